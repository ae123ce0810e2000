//! The signatures of the programs that are called but have no source.

use std::collections::{BTreeMap, BTreeSet};

use super::{Catalog, Source};
use crate::analysis::Codebase;
use crate::ir::{Call, Callee, ItemId, Place, ProgramRef, Unit};

pub struct MissingProgram {
    pub name: String,
    pub callers: BTreeSet<ProgramRef>,
    pub parameters: Vec<Parameter>,
}

pub struct Parameter {
    /// The first item that is passed here, by unit.
    pub item: Option<(usize, ItemId)>,
    /// Whether every argument has the type of that item. Otherwise the parameter is just characters.
    pub is_typed: bool,
    /// Whether some CALL leaves it out.
    pub is_optional: bool,
}

impl Catalog {
    pub(super) fn add_missing(&mut self, codebase: &Codebase) {
        let mut calls = BTreeMap::<_, Vec<_>>::new();
        for (&at, usage) in &codebase.usages {
            for call in &usage.missing {
                let Callee::Literal(name) = &call.callee else { unreachable!("linking leaves only literal callees") };
                calls.entry((name.clone(), codebase.program(at).charset)).or_default().push((at, call));
            }
        }
        for ((name, charset), calls) in calls {
            let count = calls.iter().map(|(_, call)| call.arguments.len()).max().unwrap_or_default();
            let parameters = (0..count).map(|position| self.parameter(codebase, &calls, position)).collect();
            let missing =
                MissingProgram { name: name.clone(), callers: calls.iter().map(|it| it.0).collect(), parameters };
            let module = self.add_module(&name, None, Source::Missing(missing), charset);
            self.missing.insert((name, charset), module);
        }
    }

    fn parameter(&mut self, codebase: &Codebase, calls: &[(ProgramRef, &Call)], position: usize) -> Parameter {
        let argument = |(at, call): &(ProgramRef, &Call)| {
            passed(&codebase.units[at.unit], call, position).map(|place| (at.unit, place.item, place.slice.is_some()))
        };
        let arguments = Vec::from_iter(calls.iter().filter_map(argument));
        let form = |&(unit, id, _): &(usize, ItemId, bool)| {
            let item = &codebase.units[unit].items[id];
            (&item.kind, item.size, self.type_of.get(&(unit, id)))
        };
        let item = arguments.first().map(|&(unit, id, _)| (unit, id));
        let is_typed = item.is_some() && arguments.iter().all(|it| !it.2 && form(it) == form(&arguments[0]));
        if let Some((unit, id)) = item.filter(|_| is_typed) {
            self.publish(&codebase.units[unit], unit, id);
        }
        Parameter { item, is_typed, is_optional: arguments.len() < calls.len() }
    }
}

/// The argument of `call` at `position`, unless there is none or it is OMITTED.
pub fn passed<'a>(unit: &Unit, call: &'a Call, position: usize) -> Option<&'a Place> {
    call.arguments.get(position).filter(|place| !unit.is_omitted(place))
}
