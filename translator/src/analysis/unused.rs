//! What a program declares and never uses.

use super::{Codebase, Form};
use crate::ir::{ConditionId, Id, ItemId, ProgramRef};

impl Codebase {
    /// The named records, views and free items of `at` that no code reaches. Their parts are not listed again.
    pub fn unused_items(&self, at: ProgramRef) -> Vec<ItemId> {
        let (unit, usages) = (&self.units[at.unit], self.usages_in_unit(at));
        let is_reached = |id: ItemId| usages.iter().any(|usage| usage.reached.contains(&id));
        let is_unused = |&id: &ItemId| {
            let item = &unit.items[id];
            let could_go = match item.parent {
                None => {
                    let holder = unit.holder_of(id);
                    let gives_values = id == holder || id == unit.first_record(holder);
                    item.size > 0 && !(gives_values && usages.iter().any(|usage| usage.holders.contains(&holder)))
                }
                Some(parent) if unit.is_field(id) => {
                    is_reached(parent) && matches!(self.form(at.unit, id), Some(Form::Absent))
                }
                Some(parent) => is_reached(parent) && !item.origin.in_copybook,
            };
            item.owner == at.program && item.name.is_some() && could_go && !is_reached(id)
        };
        unit.items.ids().filter(is_unused).collect()
    }

    /// The condition-names that no code tests or sets, although it uses their records.
    pub fn unused_conditions(&self, at: ProgramRef) -> Vec<ConditionId> {
        let (unit, usages) = (&self.units[at.unit], self.usages_in_unit(at));
        let is_unused = |&id: &ConditionId| {
            let item = unit.conditions[id].item;
            let is_variant = matches!(self.form(at.unit, item), Some(Form::Flag(flag)) if flag.names(id));
            unit.items[item].owner == at.program
                && !is_variant
                && usages.iter().any(|usage| usage.holders.contains(&unit.holder_of(item)))
                && !usages.iter().any(|usage| usage.conditions.contains(&id))
        };
        unit.conditions.ids().filter(is_unused).collect()
    }

    /// Those of every program in the same source file as `at`.
    pub fn usages_in_unit(&self, at: ProgramRef) -> Vec<&super::Usage> {
        let onward = self.usages.range(ProgramRef { program: Id::at(0), ..at }..);
        onward.take_while(|(other, _)| other.unit == at.unit).map(|(_, usage)| usage).collect()
    }
}
