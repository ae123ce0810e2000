//! Which condition-names are methods, and of what.

use super::qualifiers;
use crate::ir::{Access, CollationId, ConditionId, ItemId, Place, Unit, Visitor};
use crate::lower::names::{Case, Namespace, Renames, Wish, without_record, without_section};

pub fn condition_wish<'a>(renames: &'a Renames, unit: &Unit, id: ConditionId) -> Wish<'a> {
    let condition = &unit.conditions[id];
    let chosen = renames.find(&qualifiers(unit, condition.item), &condition.name);
    let record = unit.items[condition.item].parent.filter(|_| unit.items[condition.item].children.is_empty());
    let record = record.map_or("", |parent| unit.items[parent].label());
    let short = without_record(record, without_section(&condition.name));
    let [short, full] = [short, &condition.name].map(|name| name.strip_prefix("IS-").unwrap_or(name));
    Wish::new(Case::Snake, "value", chosen, short, full)
}

/// What follows `is_` and `set_` in the methods of each condition-name.
pub fn condition_names(methods: &mut Namespace, wishes: &[Wish]) -> Vec<String> {
    methods.grant_with(wishes, |name| [format!("is_{name}"), format!("set_{name}")])
}

/// The condition-names that are methods of `group`: its own, and those of its single elementary items.
pub fn hosted_conditions(unit: &Unit, group: ItemId) -> Vec<ConditionId> {
    let is_single = |&id: &ItemId| unit.items[id].children.is_empty() && unit.items[id].occurs.is_none();
    let items = [group].into_iter().chain(unit.items[group].children.iter().copied().filter(is_single));
    items.flat_map(|id| unit.items[id].conditions.iter().copied()).filter(|&id| is_self_contained(unit, id)).collect()
}

/// Whether a condition-name needs nothing but its own item.
pub fn is_self_contained(unit: &Unit, condition: ConditionId) -> bool {
    struct Check(bool);

    impl Visitor for Check {
        fn visit_place(&mut self, place: &Place, _: Access) {
            self.0 &= place.slice.is_none();
        }

        fn visit_collation(&mut self, _: CollationId) {
            self.0 = false;
        }
    }

    let placement = &unit.items[unit.conditions[condition].item].placement;
    let mut check = Check(!placement.slides);
    check.cond(&unit.conditions[condition].test);
    check.0
}
