//! The clauses that need other items or finished layouts: VALUE, DEPENDING ON, KEY, RENAMES and level 88.

use super::Pending;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{ConditionId, Figurative, Item, ItemId, Kind, Operand, Place, Storage, Text};
use crate::semantics::figurative::Fitted;
use crate::semantics::operand::{Class, Sender};
use crate::semantics::{Checked, Checker, ItemNotes, error};
use crate::syntax::ast::{self, DataEntry, Usage};

impl Checker<'_> {
    pub(super) fn resolve_references(&mut self, pending: &Pending) {
        let mut results = Vec::new();
        for &(item, entry) in &pending.items {
            results.extend(entry.clauses.occurs.iter().map(|occurs| self.table_references(item, occurs)));
            results.extend(entry.clauses.value.iter().map(|value| self.value(item, value, entry)));
            results.extend([
                self.stated_size(item, entry),
                self.check_any_length(item, entry),
                self.check_redefinition(item, entry),
            ]);
            self.encode_value(item);
        }
        self.check_counts(pending);
        results.extend(pending.conditions.iter().map(|&(condition, entry)| self.condition_values(condition, entry)));
        self.diagnostics.extend(results.into_iter().filter_map(Result::err));
    }

    fn table_references(&mut self, table: ItemId, occurs: &ast::Occurs) -> Checked<()> {
        let keys = occurs.keys.iter().map(|key| Ok((self.item_within(&key.name, &[table])?, key.descending)));
        let keys = keys.collect::<Checked<_>>()?;
        let depending_on = occurs.depending_on.as_ref().map(|name| self.integer_item(name)).transpose()?;
        if let Some(declared) = &mut self.unit.items[table].occurs {
            (declared.keys, declared.depending_on) = (keys, depending_on);
        }
        depending_on.map_or(Ok(()), |_| self.spread_variation(table, occurs.span))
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
        let sender = match self.fitted_sender(first, &Place::of(item))? {
            Some(Fitted::Value(sender)) => sender,
            Some(Fitted::Bytes(bytes, _)) => Sender::Text(bytes),
            None => self.sender(first)?,
        };
        let (size, is_justified) = (self.unit.items[item].size, entry.clauses.justified.is_some());
        if matches!(sender, Sender::Item(_)) {
            return error(Code::InvalidClause, first.span, "a VALUE must be a literal");
        }
        let value = match (self.class_at(&Place::of(item)), self.class_of(&sender), sender) {
            (Class::Numeric, Class::Zero, sender) | (Class::Numeric | Class::Edited, Class::Numeric, sender) => {
                Operand::Number(self.as_number(sender, first.span)?)
            }
            (.., Sender::Text(Text::Literal(text))) if is_justified && self.rules.data.justifies_values => {
                Operand::Text(Text::Literal(format!("{text:>size$}")))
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

    fn encode_value(&mut self, id: ItemId) {
        let item = &self.unit.items[id];
        let value = match &item.value {
            _ if !self.is_ascii(&Place::of(id)) => return,
            Some(Operand::Text(value)) => self.ascii_value(value, item.size),
            None if item.children.is_empty()
                && self.unit.ancestry(id).all(|it| self.unit.items[it].value.is_none()) =>
            {
                self.ascii_value(&Text::Figurative(Figurative::Spaces), item.size)
            }
            Some(Operand::Number(_)) | None => return,
        };
        self.unit.items[id].value = Some(Operand::Text(value));
    }

    /// DISPLAY-1 had six bits to a character and has eight here, so no other usage can see it as it was.
    fn check_redefinition(&self, item: ItemId, entry: &DataEntry) -> Checked<()> {
        let Some(name) = &entry.clauses.redefines else { return Ok(()) };
        let base = match self.unit.items[item].storage {
            Storage::Redefines(base) if self.unit.items[item].parent.is_some() => base,
            _ => self.unit.first_record(self.unit.holder_of(item)),
        };
        let items = [base, item].into_iter().flat_map(|id| self.unit.subtree(id));
        let (bcl, others): (Vec<_>, Vec<_>) = items
            .filter(|&id| self.unit.items[id].children.is_empty())
            .partition(|id| self.notes.get(id).is_some_and(|notes| notes.usage == Some(Usage::Display1)));
        if bcl.is_empty() || others.is_empty() {
            return Ok(());
        }
        Err(Diagnostic::error(
            Code::VendorFeature,
            name.span,
            "REDEFINES between DISPLAY-1 and another usage is not supported",
        )
        .with_hint("give both the same usage, or keep them apart and MOVE one to the other"))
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
        for item in [first].into_iter().chain(last) {
            self.require_whole_bytes(item, entry.span, "RENAMES of an item")?;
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
