//! Items of varying length, and those that slide after them.

use super::Pending;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{ItemId, Kind, Storage};
use crate::semantics::{Checked, Checker};
use crate::source::Span;
use crate::syntax::ast::DataEntry;

impl Checker<'_> {
    /// Marks the groups whose length follows that of `table`, and what comes after it in them.
    pub(super) fn spread_variation(&mut self, table: ItemId, span: Span) -> Checked<()> {
        let (mut step, mut moves_others) = (table, false);
        while let (Some(parent), Storage::Member) = (self.unit.items[step].parent, &self.unit.items[step].storage) {
            let offset = self.unit.items[step].offset;
            for sibling in self.unit.items[parent].children.clone() {
                let slides =
                    self.unit.items[sibling].offset > offset && self.unit.items[sibling].storage != Storage::Renames;
                self.unit.items[sibling].placement.slides |= slides;
                moves_others |= slides && self.unit.items[sibling].storage == Storage::Member;
            }
            moves_others |= self.unit.items[parent].occurs.is_some();
            self.unit.items[parent].placement.varies = true;
            step = parent;
        }
        if self.unit.shares_bytes(table) {
            return Err(odd_position(span, "a table of varying length"));
        }
        if moves_others && !self.rules.data.slides {
            let message = "in this dialect a table of varying length cannot be inside another, or have fields after it";
            return Err(Diagnostic::error(Code::VaryingLayout, span, message)
                .with_hint("put it last in its record, or use `--dialect ibm` if the program is for that compiler"));
        }
        Ok(())
    }

    /// A count that slides must be found before its table is.
    pub(super) fn check_counts(&mut self, pending: &Pending) {
        for &(table, entry) in &pending.items {
            let items = &self.unit.items;
            let Some(count) = items[table].occurs.as_ref().and_then(|occurs| occurs.depending_on) else { continue };
            let is_earlier =
                self.unit.record_of(count) == self.unit.record_of(table) && items[count].offset < items[table].offset;
            if !is_earlier && self.unit.ancestry(count).any(|id| items[id].placement.slides) {
                let message = format!("{} counts this table, but itself moves with a table", items[count].label());
                let error = Diagnostic::error(Code::VaryingLayout, entry.span, message);
                self.diagnostics.push(error.with_hint("declare the count before the tables"));
            }
        }
    }

    /// The SIZE clause, and DEPENDING on it or on the PICTURE.
    pub(super) fn stated_size(&mut self, id: ItemId, entry: &DataEntry) -> Checked<()> {
        if let Some(name) = &entry.clauses.size_depending_on {
            if self.unit.items[id].is_numeric() {
                return Err(Diagnostic::error(Code::VaryingLayout, name.name.span, "a number cannot vary in length")
                    .with_hint("describe it with PICTURE X, and move it to a numeric item"));
            }
            self.notes.entry(id).or_default().length = Some(self.integer_item(name)?);
        }
        let item = &self.unit.items[id];
        let size = self.nibble_size(id).unwrap_or(item.size);
        if let Some(stated) = entry.clauses.size.filter(|it| !item.is_numeric() && it.value as usize != size) {
            let message = format!("{} has {size} positions, not {}", item.label(), stated.value);
            let warning = Diagnostic::warning(Code::WrongSize, stated.span, message);
            self.diagnostics.push(warning.with_hint("the clause is ignored"));
        }
        Ok(())
    }

    pub(super) fn check_any_length(&self, id: ItemId, entry: &DataEntry) -> Checked<()> {
        let item = &self.unit.items[id];
        let is_lone_text = matches!(item.kind, Kind::Text { justified: false, .. })
            && item.storage == Storage::Linkage
            && item.occurs.is_none()
            && self.unit.area(id).len() == 1;
        match entry.clauses.any_length.filter(|_| !is_lone_text || entry.clauses.based.is_some()) {
            Some(span) => Err(Diagnostic::error(Code::InvalidClause, span, "this item cannot have ANY LENGTH")
                .with_hint("it must be a level 01 PIC X in the LINKAGE SECTION, with no OCCURS or REDEFINES")),
            None => Ok(()),
        }
    }

    /// Refuses `item` for a use that needs it to start on a byte.
    pub(in crate::semantics) fn require_whole_bytes(&self, item: ItemId, span: Span, role: &str) -> Checked<()> {
        if self.unit.shares_bytes(item) { Err(odd_position(span, role)) } else { Ok(()) }
    }
}

pub(super) fn odd_position(span: Span, role: &str) -> Diagnostic {
    Diagnostic::error(Code::SharedByte, span, format!("{role} that shares a byte with a neighbour is not supported"))
        .with_hint("give the COMP-2 items an even number of digits, or move the value to an item of its own")
}
