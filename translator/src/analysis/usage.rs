//! What the reachable code of a program touches.

use std::collections::BTreeSet;

use super::Flow;
use crate::ir::{
    Access, CollationId, EntryRef, FileId, ItemId, Num, Operand, Place, ProgramId, Stmt, Store, Unit, Update, Visitor,
    walk,
};

#[derive(Debug, Default)]
pub struct Usage {
    /// The records that own the bytes it uses.
    pub holders: BTreeSet<ItemId>,
    pub files: BTreeSet<FileId>,
    pub collations: BTreeSet<CollationId>,
    pub calls: Vec<(EntryRef, Vec<Place>)>,
    /// The items whose bytes matter, not only their value.
    pub(super) as_bytes: BTreeSet<ItemId>,
    /// The senders and receivers of numeric moves.
    pub(super) moves: Vec<(ItemId, ItemId)>,
    /// The records whose address is taken or set.
    pub(super) addressed: BTreeSet<ItemId>,
    pub(super) displayed: BTreeSet<ItemId>,
}

impl Usage {
    pub(super) fn of(unit: &Unit, program: ProgramId, flow: &Flow) -> Self {
        let mut collector = Collector { unit, usage: Self::default() };
        for method in flow.methods.values() {
            walk(&method.body, &mut |stmt| collector.note(stmt));
        }
        for &parameter in unit.programs[program].entries.iter().flat_map(|entry| &entry.parameters) {
            collector.visit_place(&Place::of(parameter), Access::WriteBytes);
        }
        collector.usage
    }
}

struct Collector<'a> {
    unit: &'a Unit,
    usage: Usage,
}

impl Collector<'_> {
    fn note(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Enter { entry, arguments } => self.usage.calls.push((*entry, arguments.clone())),
            Stmt::Display { operands, .. } => {
                let numbers = operands.iter().filter_map(|operand| match operand {
                    Operand::Number(Num::Item(place)) => Some(place.item),
                    Operand::Number(_) | Operand::Text(_) => None,
                });
                self.usage.displayed.extend(numbers);
            }
            _ => {}
        }
        self.own_parts(stmt);
    }
}

impl Visitor for Collector<'_> {
    fn visit_place(&mut self, place: &Place, access: Access) {
        self.usage.holders.insert(self.unit.holder_of(place.item));
        let unit = self.unit;
        for id in unit.ancestry(place.item) {
            self.num(&unit.slide(id));
            if unit.items[id].placement.varies && unit.items[id].occurs.is_some() {
                self.num(&unit.current_size(id));
            }
        }
        if matches!(access, Access::ReadBytes | Access::WriteBytes) {
            self.usage.as_bytes.insert(place.item);
        }
    }

    fn visit_store(&mut self, store: &Store) {
        if let (Update::Set, Num::Item(from)) = (store.update, &store.value) {
            self.usage.moves.push((from.item, store.to.item));
        }
    }

    fn visit_address(&mut self, place: &Place) {
        self.usage.addressed.insert(self.unit.holder_of(place.item));
    }

    fn visit_file(&mut self, file: FileId) {
        self.usage.files.insert(file);
    }

    fn visit_collation(&mut self, collation: CollationId) {
        self.usage.collations.insert(collation);
    }
}
