//! SORT of a table.

use crate::diagnostics::Code;
use crate::ir::{Argument, Block, ItemId, Local, Num, Operand, Place, Receiver, Runtime, Stmt};
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::TableSort;

const COUNT: Local = "occurrences";

impl Checker<'_> {
    pub(super) fn sort_table(&mut self, sort: &TableSort) -> Checked<Block> {
        let (table, span) = (self.item(&sort.table)?, sort.table.name.span);
        let keys = self.table_keys(sort, table, span)?;
        let group = self.group_of_table(table, span)?;
        self.note_change(table);
        let item = &self.unit.items[table];
        let (start, mut count, mut block) =
            (item.offset - self.unit.items[group].offset, self.occurrences(table), vec![]);
        // The count may lie in the group, which the sort borrows.
        if count.as_int().is_none() {
            block.push(Stmt::Let { local: COUNT, value: Operand::Number(count) });
            count = Num::Local(COUNT);
        }
        let first = Argument::Range(start, start + item.size);
        let arguments = [Argument::CharsMut(Place::of(group)), first, Argument::Integer(count), Argument::Slice(keys)];
        block.push(Stmt::Runtime(Runtime::new(Receiver::Path("SortKey"), "sort_table", arguments)));
        Ok(block)
    }

    /// Those of the statement, or else those of the OCCURS clause.
    fn table_keys(&self, sort: &TableSort, table: ItemId, span: Span) -> Checked<Vec<Argument>> {
        let Some(occurs) = &self.unit.items[table].occurs else {
            return error(Code::WrongKind, span, format!("{} has no OCCURS clause", sort.table.name.text));
        };
        let stated = sort.keys.iter().map(|(name, descending)| {
            Ok((name.as_ref().map_or(Ok(table), |name| self.item_within(name, &[table]))?, *descending))
        });
        let keys = if sort.keys.is_empty() { occurs.keys.clone() } else { stated.collect::<Checked<_>>()? };
        if keys.is_empty() {
            return error(Code::InvalidStatement, span, "neither the SORT nor the OCCURS clause gives a key");
        }
        let collation =
            sort.collating_sequence.as_ref().map_or(Ok(self.scope().special.collation), |name| self.alphabet(name))?;
        let key = |(item, descending)| {
            if self.unit.tables_of(item).last() != Some(&table) {
                return error(Code::InvalidStatement, span, "a sort key cannot be in an inner table");
            }
            self.require_whole_bytes(item, span, "a sort key")?;
            let collation = collation.filter(|_| !self.unit.items[item].is_numeric());
            Ok(Argument::SortKey { item, descending, collation })
        };
        keys.into_iter().map(key).collect()
    }

    /// The group in which the table has a fixed place.
    fn group_of_table(&self, table: ItemId, span: Span) -> Checked<ItemId> {
        let item = &self.unit.items[table];
        let Some(group) = item.parent.filter(|_| self.unit.tables_of(table).len() == 1) else {
            return Err(unsupported(span, "SORT of a table that is in another, or in no group,"));
        };
        self.require_whole_bytes(table, span, "a sorted table")?;
        let moves_it = |other: ItemId| {
            let it = &self.unit.items[other];
            other != table
                && it.offset < item.offset + item.size
                && it.occurs.as_ref().is_some_and(|occurs| occurs.depending_on.is_some())
        };
        if self.unit.subtree(group).into_iter().any(moves_it) {
            return Err(unsupported(span, "SORT of a table that holds or follows one of varying length"));
        }
        Ok(group)
    }
}
