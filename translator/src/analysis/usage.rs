//! What the reachable code of a program touches.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::Flow;
use crate::ir::{
    Access, Call, CollationId, Cond, ConditionId, EntryRef, FileId, ItemId, Kind, Num, Operand, ParagraphId, Place,
    ProgramId, ProgramRef, Stmt, Store, Subject, SwitchId, Unit, Update, Visitor,
};

#[derive(Debug, Default)]
pub struct Usage {
    /// The records that own the bytes it uses.
    pub holders: BTreeSet<ItemId>,
    pub files: BTreeSet<FileId>,
    pub collations: BTreeSet<CollationId>,
    pub calls: Vec<(EntryRef, Vec<Place>)>,
    /// The CALLs of programs that have no source.
    pub missing: Vec<Call>,
    pub cancelled: BTreeSet<ProgramRef>,
    pub(super) conditions: HashSet<ConditionId>,
    /// The items that it names, and the groups above them.
    pub reached: HashSet<ItemId>,
    /// Those that it does more with than set.
    pub read: HashSet<ItemId>,
    /// The records that get their first value again, or a new address.
    pub replaced: HashSet<ItemId>,
    /// The values that it gives to switches.
    pub settings: HashSet<(SwitchId, Option<ParagraphId>)>,
    /// The switches that it uses, and whether it reads each.
    pub switches: HashMap<SwitchId, bool>,
    pub written: HashSet<ItemId>,
    /// The items whose bytes matter, not only their value.
    pub(super) as_bytes: HashSet<ItemId>,
    /// The numbers whose PICTURE shows, as when they are moved to text.
    pub(super) formatted: HashSet<ItemId>,
    /// The senders and receivers of numeric moves.
    pub(super) moves: Vec<(ItemId, ItemId)>,
    /// The records whose address is taken or set.
    pub(super) addressed: BTreeSet<ItemId>,
    pub(super) displayed: HashSet<ItemId>,
}

impl Usage {
    pub(super) fn of(unit: &Unit, program: ProgramId, flow: &Flow) -> Self {
        let mut collector = Collector { unit, usage: Self::default(), reads: HashMap::default() };
        flow.visit(unit, &mut collector);
        let Collector { mut usage, reads, .. } = collector;
        for (item, _) in reads.into_iter().filter(|(_, count)| *count > 0) {
            usage.read.extend(unit.ancestry(item).chain([unit.holder_of(item)]));
        }
        for &parameter in unit.programs[program].entries.iter().flat_map(|entry| &entry.parameters) {
            usage.holders.insert(unit.holder_of(parameter));
            for items in [&mut usage.reached, &mut usage.written, &mut usage.as_bytes] {
                items.insert(parameter);
            }
        }
        usage
    }
}

struct Collector<'a> {
    unit: &'a Unit,
    usage: Usage,
    /// How often each item is named, other than as the receiver of an assignment.
    reads: HashMap<ItemId, isize>,
}

impl Collector<'_> {
    fn note_assignment(&mut self, item: ItemId) {
        *self.reads.entry(item).or_default() -= 1;
        // The groups above it are read on the way to it, and so are a table and whatever is redefined.
        let (it, holder) = (&self.unit.items[item], self.unit.holder_of(item));
        let on_the_way = it.parent.into_iter().chain(it.occurs.is_some().then_some(item));
        on_the_way.chain((holder != item).then_some(holder)).for_each(|id| *self.reads.entry(id).or_default() += 1);
    }
}

impl Visitor for Collector<'_> {
    fn visit_stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Enter { entry, arguments } => self.usage.calls.push((*entry, arguments.clone())),
            Stmt::Call(call) => {
                self.usage.missing.push(Call { missing: None, success: Vec::new(), ..(**call).clone() })
            }
            Stmt::SetCondition { condition, .. } => drop(self.usage.conditions.insert(*condition)),
            Stmt::Unload(program) => drop(self.usage.cancelled.insert(*program)),
            Stmt::SetSwitch(switch, target) => {
                self.usage.settings.insert((*switch, *target));
                self.usage.switches.entry(*switch).or_default();
            }
            Stmt::CopySwitch { from, to } => {
                self.usage.switches.insert(*from, true);
                self.usage.switches.entry(*to).or_default();
            }
            Stmt::Match { subject: Subject::Switch(switch), .. } => drop(self.usage.switches.insert(*switch, true)),
            Stmt::Move { to, .. } | Stmt::Store(Store { to, update: Update::Set, .. }) => self.note_assignment(to.item),
            Stmt::Reset(record) | Stmt::Bind { record, .. } => {
                self.usage.replaced.insert(*record);
                self.note_assignment(*record);
            }
            _ => {}
        }
    }

    fn visit_place(&mut self, place: &Place, access: Access) {
        if self.unit.is_omitted(place) {
            return;
        }
        let unit = self.unit;
        *self.reads.entry(place.item).or_default() += 1;
        self.usage.written.extend(access.writes().then_some(place.item));
        self.usage.as_bytes.extend(matches!(access, Access::ReadBytes | Access::WriteBytes).then_some(place.item));
        self.usage.holders.insert(unit.holder_of(place.item));
        for id in unit.ancestry(place.item) {
            if !self.usage.reached.insert(id) {
                break;
            }
            self.num(&unit.slide(id));
            if unit.items[id].placement.varies && unit.items[id].occurs.is_some() {
                self.num(&unit.current_size(id));
            }
        }
    }

    fn visit_cond(&mut self, cond: &Cond) {
        if let Cond::Named { condition, .. } = cond {
            self.usage.conditions.insert(*condition);
        }
    }

    /// The bytes of a valid unsigned zoned number are just its digits.
    fn characters(&mut self, place: &Place) {
        let is_digits = matches!(self.unit.items[place.item].kind, Kind::Number(it) if it.is_zoned() && !it.signed && (0..=it.digits.into()).contains(&it.scale));
        if is_digits && place.slice.is_none() {
            self.visit_digits(place);
            return self.place(place, Access::Read);
        }
        self.place(place, Access::ReadBytes);
    }

    fn visit_key(&mut self, item: ItemId) {
        self.visit_place(&Place::of(item), Access::ReadBytes);
        *self.reads.entry(item).or_default() -= 1;
    }

    fn visit_shown(&mut self, operand: &Operand) {
        if let Operand::Number(Num::Item(place)) = operand {
            self.usage.displayed.insert(place.item);
            self.usage.formatted.insert(place.item);
        }
    }

    fn visit_digits(&mut self, place: &Place) {
        self.usage.formatted.insert(place.item);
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
