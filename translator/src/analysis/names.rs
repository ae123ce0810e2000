//! The names of programs that an item or a pointer can hold.

use std::collections::BTreeSet;

use crate::ir::{Access, CallKind, Callee, Operand, Place, Stmt, Storage, Text, Unit, Visitor, walk};

/// Every value of `text`, if it is an item that only ever receives literals.
pub(super) fn known(unit: &Unit, text: &Text) -> Option<BTreeSet<String>> {
    let Text::Item(place @ Place { slice: None, .. }) = text else { return None };
    let item = &unit.items[place.item];
    let is_plain = |id| matches!(unit.items[id].storage, Storage::Member | Storage::Working);
    let has_outer_value = unit.ancestry(place.item).skip(1).any(|id| unit.items[id].value.is_some());
    if !unit.ancestry(place.item).all(is_plain) || has_outer_value || !item.children.is_empty() {
        return None;
    }
    let name = |literal: &str| literal.chars().take(item.size).collect::<String>().trim().to_owned();
    let mut names = BTreeSet::new();
    match &item.value {
        Some(Operand::Text(Text::Literal(literal))) => drop(names.insert(name(literal))),
        Some(Operand::Text(Text::Figurative(_))) | None => {}
        Some(_) => return None,
    }
    let mut is_known = true;
    for paragraph in unit.programs.values().flat_map(|program| program.paragraphs.values()) {
        walk(&paragraph.body, &mut |stmt| match stmt {
            Stmt::Move { from: Text::Literal(literal), to } if to.item == place.item && to.slice.is_none() => {
                names.insert(name(literal));
            }
            other => (|to: &Place, access: Access| {
                is_known &= !(access.writes() && unit.may_overlap(to.item, place.item));
            })
            .own_parts(other),
        });
    }
    is_known.then_some(names)
}

/// Every name in a SET TO ENTRY, if they are all known.
pub(super) fn pointed_at(units: &[Unit]) -> Option<BTreeSet<String>> {
    let mut lookups = Vec::new();
    for unit in units {
        for paragraph in unit.programs.values().flat_map(|program| program.paragraphs.values()) {
            walk(&paragraph.body, &mut |stmt| match stmt {
                Stmt::Call(call) if call.kind == CallKind::Lookup => lookups.push((unit, &call.callee)),
                _ => {}
            });
        }
    }
    let names = lookups.into_iter().map(|(unit, callee)| match callee {
        Callee::Literal(name) => Some(BTreeSet::from([name.clone()])),
        Callee::Computed(text) => known(unit, text),
    });
    Some(names.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
}
