//! The clauses that need other items or finished layouts: VALUE, DEPENDING ON, KEY, RENAMES and level 88.

use super::Pending;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{ConditionId, Item, ItemId, Kind, Operand, Place, Storage};
use crate::semantics::operand::{Class, Sender};
use crate::semantics::{Checked, Checker, ItemNotes, error, unsupported};
use crate::syntax::ast::{self, DataEntry};

impl Checker<'_> {
    pub(super) fn resolve_references(&mut self, pending: &Pending) {
        let mut results = Vec::new();
        for &(item, entry) in &pending.items {
            results.extend(entry.clauses.occurs.iter().map(|occurs| self.table_references(item, occurs)));
            results.extend(entry.clauses.value.iter().map(|value| self.value(item, value, entry)));
        }
        results.extend(pending.conditions.iter().map(|&(condition, entry)| self.condition_values(condition, entry)));
        self.diagnostics.extend(results.into_iter().filter_map(Result::err));
    }

    fn table_references(&mut self, table: ItemId, occurs: &ast::Occurs) -> Checked<()> {
        let keys = occurs.keys.iter().map(|key| Ok((self.item_within(&key.name, &[table])?, key.descending)));
        let keys = keys.collect::<Checked<_>>()?;
        let depending_on = occurs.depending_on.as_ref().map(|name| self.integer_item(name)).transpose()?;
        if depending_on.is_some() {
            let is_followed = |id: ItemId| {
                let item = &self.unit.items[id];
                item.storage == Storage::Member
                    && item.parent.is_some_and(|parent| self.unit.members(parent).last() != Some(id))
            };
            if self.unit.tables_of(table).len() > 1 || self.unit.ancestry(table).any(is_followed) {
                return Err(unsupported(
                    occurs.span,
                    "a table of varying length that is inside another, or is followed by more fields,",
                ));
            }
        }
        if let Some(declared) = &mut self.unit.items[table].occurs {
            (declared.keys, declared.depending_on) = (keys, depending_on);
        }
        Ok(())
    }

    /// A numeric item that takes no subscript.
    pub(in crate::semantics) fn integer_item(&self, name: &ast::QualifiedName) -> Checked<ItemId> {
        let item = self.item(name)?;
        if !self.unit.items[item].is_numeric() || !self.unit.tables_of(item).is_empty() {
            return error(
                Code::InvalidClause,
                name.name.span,
                format!("{} must be numeric, and not in a table", name.name.text),
            );
        }
        Ok(item)
    }

    fn value(&mut self, item: ItemId, clause: &ast::ValueClause, entry: &DataEntry) -> Checked<()> {
        let [ast::ValueRange { first, last: None }] = &clause.ranges[..] else {
            return error(Code::InvalidClause, clause.span, "only a level 88 entry can have several values");
        };
        let sender = self.sender(first)?;
        if matches!(sender, Sender::Item(_)) {
            return error(Code::InvalidClause, first.span, "a VALUE must be a literal");
        }
        let value = match (self.class_at(&Place::of(item)), self.class_of(&sender), sender) {
            (Class::Numeric, Class::Zero, sender) | (Class::Numeric | Class::Edited, Class::Numeric, sender) => {
                Operand::Number(self.as_number(sender, first.span)?)
            }
            (.., sender) => Operand::Text(self.as_text(sender, first.span)?),
        };
        let is_nested_view =
            |id: ItemId| self.unit.items[id].parent.is_some() && self.unit.items[id].storage != Storage::Member;
        if self.unit.ancestry(item).any(is_nested_view) {
            let warning = Diagnostic::warning(Code::IgnoredValue, entry.span, "a VALUE under REDEFINES has no effect");
            self.diagnostics.push(warning.with_hint("move it to the entry that is redefined"));
        }
        self.unit.items[item].value = Some(value);
        Ok(())
    }

    fn condition_values(&mut self, condition: ConditionId, entry: &DataEntry) -> Checked<()> {
        let Some(clause) = &entry.clauses.value else {
            return error(Code::InvalidClause, entry.span, "a level 88 entry needs a VALUE");
        };
        let scope = self.scope_mut();
        scope.true_values.insert(condition, clause.ranges.clone());
        scope.false_values.extend(clause.when_false.clone().map(|value| (condition, value)));
        let place = Place::of(self.unit.conditions[condition].item);
        self.unit.conditions[condition].test = self.condition_test(condition, &place)?;
        self.unit.conditions[condition].set = self.condition_setter(&clause.ranges[0].first, &place)?;
        Ok(())
    }

    pub(super) fn renames(&mut self, entry: &DataEntry, record: ItemId) -> Checked<ItemId> {
        let (Some(name), Some(renames)) = (&entry.name, &entry.clauses.renames) else {
            return error(Code::InvalidClause, entry.span, "a level 66 entry needs a name and RENAMES");
        };
        let first = self.item_within(&renames.first, &[record])?;
        let last = renames.last.as_ref().map(|last| self.item_within(last, &[record])).transpose()?;
        if [first].into_iter().chain(last).any(|item| !self.unit.tables_of(item).is_empty()) {
            return error(Code::InvalidClause, entry.span, "RENAMES cannot name an item in a table");
        }
        let (first, end) = (&self.unit.items[first], &self.unit.items[last.unwrap_or(first)]);
        let Some(size) = (end.offset + end.size).checked_sub(first.offset).filter(|&size| size > 0) else {
            return error(Code::InvalidClause, entry.span, "the item after THRU must come after the first");
        };
        let through = last.map_or(String::new(), |_| format!(" THRU {}", end.label()));
        let item = self.unit.items.add(Item {
            comments: entry.comments.clone(),
            clauses: format!("RENAMES {}{through}", first.label()),
            parent: Some(record),
            storage: Storage::Renames,
            offset: first.offset,
            size,
            ..self.hidden(&name.text, if last.is_some() { Kind::Group } else { first.kind.clone() }, name.span)
        });
        self.notes.insert(item, ItemNotes { span: name.span, ..ItemNotes::default() });
        self.unit.items[record].children.push(item);
        Ok(item)
    }
}
