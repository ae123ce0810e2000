//! References to data: subscripts, reference modification and varying lengths.

use super::operand::Class;
use super::scope::spelling;
use super::{Checked, Checker, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::FILE_ATTRIBUTE;
use crate::ir::{Item, ItemId, Kind, Num, Operator, Place, Slice, Visitor};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind};

impl Checker<'_> {
    /// The operand as something to store into.
    pub(super) fn receiver(&mut self, expr: &Expr) -> Checked<Place> {
        match &expr.kind {
            ExprKind::Reference(reference) if !self.scope().constants.contains_key(&reference.name.name.text) => {
                let place = self.place(reference)?;
                self.note_change(place.item);
                Ok(self.receiving(place))
            }
            _ => error(Code::InvalidOperand, expr.span, "only a data item can receive a value"),
        }
    }

    /// A receiver of arithmetic, which may be edited if its old value is not needed.
    pub(super) fn numeric_receiver(&mut self, expr: &Expr, may_be_edited: bool) -> Checked<Place> {
        let place = self.receiver(expr)?;
        match self.class_at(&place) {
            Class::Numeric => Ok(place),
            Class::Edited if may_be_edited => Ok(place),
            _ => error(
                Code::InvalidOperand,
                expr.span,
                format!("{} is not numeric", self.unit.items[place.item].label()),
            ),
        }
    }

    pub(super) fn place(&mut self, reference: &ast::Reference) -> Checked<Place> {
        if self.rules.language.has_bare_functions
            && !reference.subscripts.is_empty()
            && self.file(&reference.name.name).is_ok()
        {
            return Err(FILE_ATTRIBUTE.at(reference.name.name.span));
        }
        let item = match self.register(&reference.name)? {
            Some(register) => register,
            None => self.item(&reference.name)?,
        };
        let mut place = self.subscripted(item, reference)?;
        if let Some(slice) = &reference.slice {
            let whole = self.sending(place.clone()).slice;
            let Item { size, placement, .. } = &self.unit.items[item];
            let mut slice = self.slice(slice, Some(*size).filter(|_| !placement.is_any_length))?;
            if let (Slice::Part { start, length: length @ None }, Some(Slice::First(present))) =
                (&mut slice, whole.as_deref())
            {
                *length =
                    Some(present.clone().apply(Operator::Subtract, start.clone()).apply(Operator::Add, Num::int(1)));
            }
            place.slice = Some(Box::new(slice));
        }
        self.note_reference(&place, &reference.name);
        Ok(place)
    }

    pub(super) fn subscripted(&mut self, item: ItemId, reference: &ast::Reference) -> Checked<Place> {
        let tables = self.unit.tables_of(item);
        if tables.len() != reference.subscripts.len() {
            let (name, wanted, given) = (spelling(&reference.name), tables.len(), reference.subscripts.len());
            let message = format!("{name} takes {wanted} subscript{}, not {given}", if wanted == 1 { "" } else { "s" });
            return Err(Diagnostic::error(Code::Subscript, reference.name.name.span, message)
                .with_hint("give one subscript for each OCCURS clause on the item or a group above it"));
        }
        let mut place = Place::of(item);
        for (table, subscript) in tables.into_iter().zip(&reference.subscripts) {
            let number = self.number(subscript)?;
            let max = self.unit.items[table].occurs.as_ref().map_or(1, |occurs| occurs.max);
            let is_checked = !self.rules.data.has_loose_subscripts;
            if let Some(value) = number.as_int().filter(|value| is_checked && !(1..=max as i128).contains(value)) {
                return error(Code::Subscript, subscript.span, format!("subscript {value} is outside 1 to {max}"));
            }
            place.subscripts.push(self.checked_position(self.index_into(table, number)));
        }
        Ok(place)
    }

    /// Reference modification of something that has at most `size` characters.
    pub(super) fn slice(&mut self, slice: &ast::Slice, size: Option<usize>) -> Checked<Slice> {
        let start = self.number(&slice.start)?;
        let length = slice.length.as_ref().map(|length| self.number(length)).transpose()?;
        let (first, count) = (start.as_int().unwrap_or(1), length.as_ref().and_then(Num::as_int).unwrap_or(1));
        if first < 1 || count < 1 || size.is_some_and(|size| first.saturating_add(count) - 1 > size as i128) {
            return error(Code::Subscript, slice.start.span, "this reference modification reaches outside the item");
        }
        Ok(Slice::Part { start, length })
    }

    /// How many occurrences `table` has now.
    pub(super) fn occurrences(&self, table: ItemId) -> Num {
        self.unit.occurrences(table)
    }

    /// `place`, cut to its current length if that varies.
    pub(super) fn sending(&self, mut place: Place) -> Place {
        if self.unit.items[place.item].placement.is_any_length {
            place.slice.get_or_insert_with(|| Box::new(Slice::WHOLE));
        } else if place.slice.is_none() {
            let stated = self.notes.get(&place.item).and_then(|notes| notes.length).map(Num::of);
            let varies = self.unit.items[place.item].placement.varies;
            let length = stated.or_else(|| varies.then(|| self.unit.current_size(place.item)));
            place.slice = length.map(|length| Box::new(Slice::First(length)));
        }
        place
    }

    /// As [`Self::sending`], but in most dialects a group that holds its own count has its greatest length.
    pub(super) fn receiving(&self, place: Place) -> Place {
        if place.slice.is_none() && self.unit.items[place.item].placement.varies {
            let mut holds_count = false;
            (|count: &Place, _| holds_count |= self.unit.are_nested(count.item, place.item))
                .num(&self.unit.current_size(place.item));
            // What follows the group would be overwritten.
            let is_followed = self.unit.items[self.unit.record_of(place.item)].size
                > self.unit.items[place.item].offset + self.unit.items[place.item].size;
            if holds_count && !is_followed && !self.rules.data.receives_at_current_length {
                return place;
            }
        }
        self.sending(place)
    }

    /// A record that the source does not declare.
    pub(super) fn hidden(&self, name: &str, kind: Kind, span: Span) -> Item {
        Item::new(Some(name.to_owned()), kind, self.current, self.origin(span))
    }
}
