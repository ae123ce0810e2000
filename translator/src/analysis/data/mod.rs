//! Chooses the plainest Rust that can stand for each item.
//!
//! An item is *free* if nothing can see where it lies: it is in a record of its program alone, and no group above it is
//! used as bytes, redefined or shared with other programs through a copybook. A free item need not be stored as COBOL
//! would store it. It can be a constant, a flag or a machine integer, or be left out.

mod constants;
mod fillers;
mod flags;
mod flatten;
pub(super) mod holders;
mod native;

use std::collections::BTreeSet;

pub use flags::Flag;
use foldhash::HashMap;
use rayon::prelude::*;

use super::{Codebase, Flow, Home, Usage};
use crate::ir::{Encoding, ItemId, Kind, ProgramRef, Storage, Unit};

/// How an item is held, where that is not as a field with COBOL's bytes.
#[derive(Debug)]
pub enum Form {
    /// Nothing uses it, or it is a group that has only such items and constants.
    Absent,
    Constant,
    Flag(Flag),
    /// A group whose members are free, and which therefore has no byte layout.
    Plain,
}

pub(super) fn choose(codebase: &mut Codebase) {
    fillers::merge(codebase);
    dissolve_headings(codebase);
    let of_program = |(&at, usage): (&ProgramRef, &Usage)| {
        let unit = &codebase.units[at.unit];
        let free = private_records(codebase, at).into_iter().flat_map(|record| free_items(unit, usage, record));
        let free = BTreeSet::from_iter(free);
        let forms = forms(unit, usage, &codebase.flows[&at], &free);
        let natives = native::choose(unit, usage, &free, &forms);
        (at.unit, forms, natives)
    };
    for (unit, forms, natives) in Vec::from_par_iter(codebase.usages.par_iter().map(of_program)) {
        codebase.forms.extend(forms.into_iter().map(|(item, form)| ((unit, item), form)));
        for item in natives {
            if let Kind::Number(numeric) = &mut codebase.units[unit].items[item].kind {
                numeric.encoding = Encoding::Native;
            }
        }
    }
}

fn private_records(codebase: &Codebase, at: ProgramRef) -> Vec<ItemId> {
    let unit = &codebase.units[at.unit];
    let is_private = |holder: &ItemId| {
        codebase.home(at.unit, *holder) == Home::Field
            && unit.items[*holder].storage == Storage::Working
            && !unit.areas.contains_key(holder)
    };
    codebase.usages[&at].holders.iter().copied().filter(is_private).collect()
}

fn dissolve_headings(codebase: &mut Codebase) {
    for at in Vec::from_iter(codebase.usages.keys().copied()) {
        let mut pending = private_records(codebase, at);
        let (unit, Some(usage)) = (&mut codebase.units[at.unit], codebase.usages.get_mut(&at)) else { continue };
        while let Some(record) = pending.pop() {
            if free_items(unit, usage, record).len() > 1 {
                pending.extend(flatten::dissolve(unit, usage, record));
            }
        }
    }
}

fn forms(unit: &Unit, usage: &Usage, flow: &Flow, free: &BTreeSet<ItemId>) -> HashMap<ItemId, Form> {
    let (mut forms, mut flags) = (HashMap::default(), flags::find(unit, flow, free));
    // From the last, so that a group comes after its members.
    for &id in free.iter().rev() {
        let item = &unit.items[id];
        let is_gone = |member| matches!(forms.get(member), Some(Form::Absent | Form::Constant));
        let is_plain = item.children.iter().any(|member| free.contains(member));
        let form = if !usage.reached.contains(&id) {
            Form::Absent
        } else if is_plain {
            let is_empty = item.children.iter().filter(|member| usage.reached.contains(member)).all(is_gone);
            if is_empty && !usage.written.contains(&id) { Form::Absent } else { Form::Plain }
        } else if constants::is_constant(unit, usage, id) {
            Form::Constant
        } else if let Some(flag) = flags.remove(&id) {
            Form::Flag(flag)
        } else {
            continue;
        };
        forms.insert(id, form);
    }
    forms
}

fn free_items(unit: &Unit, usage: &Usage, record: ItemId) -> Vec<ItemId> {
    let is_computed = |id: ItemId| unit.is_displaced(id) || unit.items[id].placement.nibbles.is_some();
    if unit.subtree(record).into_iter().any(is_computed) {
        return Vec::new();
    }
    let (mut free, mut pending) = (Vec::new(), vec![record]);
    while let Some(id) = pending.pop() {
        free.push(id);
        let group = &unit.items[id];
        let views = group.children.iter().filter(|view| !unit.is_field(**view) && usage.reached.contains(view));
        let bases = views.map(|&view| match unit.items[view].storage {
            Storage::Redefines(base) if unit.items[view].extent() <= unit.items[base].extent() => {
                Some(base).filter(|&base| unit.is_field(base))
            }
            _ => None,
        });
        let is_seen = usage.as_bytes.contains(&id) || group.value.is_some() || group.origin.in_copybook;
        if let Some(bases) = bases.collect::<Option<Vec<_>>>().filter(|_| !is_seen) {
            pending.extend(unit.fields(id).filter(|member| !bases.contains(member)));
        }
    }
    free
}
