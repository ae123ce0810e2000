//! The names of the fields, views and conditions of a record, and of the variants of a flag.

use super::{Catalog, condition_names, condition_wish, hosted_conditions, stem};
use crate::analysis::{Codebase, Flag, Form};
use crate::ir::{ItemId, Storage, Unit};
use crate::lower::names::{self, Case, Namespace, Wish, without_prefix, without_section};

impl Catalog {
    pub(super) fn name_members(&mut self, codebase: &Codebase, index: usize, group: ItemId) {
        let unit = &codebase.units[index];
        let is_padding = |id: &ItemId| {
            let item = &unit.items[*id];
            item.name.is_none() && item.children.is_empty() && item.conditions.is_empty() && unit.is_field(*id)
        };
        let (padding, named): (Vec<_>, Vec<_>) = unit.items[group].children.iter().copied().partition(is_padding);
        let titles = Vec::from_iter(named.iter().map(|&id| title(unit, id)));
        let shorts = without_prefix(&title(unit, group), &Vec::from_iter(titles.iter().map(String::as_str)));

        let (mut fields, mut methods) = (Namespace::default(), Namespace::reserving(names::RECORD_METHODS));
        for are_fields in [true, false] {
            let members =
                named.iter().zip(titles.iter().zip(&shorts)).filter(|(id, _)| unit.is_field(**id) == are_fields);
            let (ids, wishes): (Vec<_>, Vec<_>) = members
                .map(|(&id, (full, &short))| {
                    let chosen = self.renames.find(&qualifiers(unit, id), full);
                    let short = flag_name(codebase, index, id).unwrap_or(short);
                    let (case, noun) = if are_fields { (Case::Snake, "field") } else { (Case::Method, "view") };
                    ((index, id), Wish::new(case, noun, chosen, short, full))
                })
                .unzip();
            let granted = match are_fields {
                true => fields.grant(&wishes),
                false => methods.grant_with(&wishes, |name| [name.into(), format!("{name}_mut")]),
            };
            self.members.extend(ids.into_iter().zip(granted));
        }
        self.members.extend(padding.into_iter().map(|id| ((index, id), fields.claim(["_filler".into()]))));

        let mut conditions = hosted_conditions(unit, group);
        conditions.retain(|&id| !matches!(codebase.form(index, unit.conditions[id].item), Some(Form::Flag(_))));
        let wishes = Vec::from_iter(conditions.iter().map(|&id| condition_wish(&self.renames, unit, id)));
        let granted = condition_names(&mut methods, &wishes);
        self.conditions.extend(conditions.into_iter().map(|id| (index, id)).zip(granted));
    }

    pub(super) fn name_variants(&mut self, unit: &Unit, index: usize, item: ItemId, flag: &Flag) {
        let named = Vec::from_iter(flag.states.iter().filter_map(|it| Some(unit.conditions[it.name?].name.as_str())));
        let mut names = named.iter().zip(without_prefix(unit.items[item].label(), &named));
        let wishes = flag.states.iter().map(|state| match state.name.and_then(|_| names.next()) {
            Some((full, short)) => {
                Wish::new(Case::Camel, "value", self.renames.find(&qualifiers(unit, item), full), short, full)
            }
            None => Wish::new(Case::Camel, "value", None, "UNSET", "UNSET"),
        });
        let variants = Namespace::reserving("Self").grant(&Vec::from_iter(wishes));
        self.variants.insert((index, item), variants);
    }
}

/// The condition-name that says what it means for a `bool` to be true.
pub fn flag_name(codebase: &Codebase, index: usize, item: ItemId) -> Option<&str> {
    let Some(Form::Flag(flag)) = codebase.form(index, item) else { return None };
    Some(without_section(&codebase.units[index].conditions[flag.states[flag.truth?].name?].name))
}

/// The name of an item, or for a FILLER one that says what it is for.
pub(in crate::lower) fn title(unit: &Unit, id: ItemId) -> String {
    let item = &unit.items[id];
    let first_named = || unit.subtree(id).into_iter().find_map(|id| unit.items[id].name.as_ref());
    match (&item.name, &item.storage, item.conditions.first()) {
        (Some(name), ..) => name.clone(),
        (None, Storage::Redefines(base), _) if unit.items[*base].name.is_some() => {
            format!("{}-PARTS", unit.items[*base].label())
        }
        (None, _, Some(&condition)) => format!("{}-FLAG", unit.conditions[condition].name),
        (None, _, None) if item.occurs.is_some() => "ENTRY".into(),
        (None, _, None) => first_named().map_or("FILLER".into(), |name| format!("{name}-GROUP")),
    }
}

/// What can come before an item's name in the table of renames. A copybook is the same for every program.
pub(in crate::lower) fn qualifiers(unit: &Unit, id: ItemId) -> Vec<&str> {
    let item = &unit.items[id];
    let parent = item.parent.map(|parent| &unit.items[parent]).filter(|it| it.origin.file == item.origin.file);
    let source = if item.origin.in_copybook { stem(&item.origin.file) } else { &unit.programs[item.owner].name };
    parent.and_then(|it| it.name.as_deref()).into_iter().chain([source]).collect()
}
