//! Joins neighbouring FILLERs, so that a heading reads as it is printed.

use foldhash::HashSet;

use crate::analysis::Codebase;
use crate::ir::{Figurative, Item, ItemId, Kind, Operand, Placement, Storage, Text, Unit};

/// The longest literal that joining may make.
const MOST_CHARACTERS: usize = 80;

pub(super) fn merge(codebase: &mut Codebase) {
    let reached = codebase.usages.iter().flat_map(|(at, usage)| usage.reached.iter().map(|&item| (at.unit, item)));
    let reached = HashSet::<_>::from_iter(reached);
    for (index, unit) in codebase.units.iter_mut().enumerate() {
        let mut redefined = HashSet::<_>::from_iter(unit.areas.values().flatten().copied());
        for item in unit.items.values() {
            if let Storage::Redefines(base) = item.storage {
                redefined.insert(base);
            }
        }
        for group in unit.items.ids().rev() {
            // The FILLERs of a group that is redefined are the rows of a table, and read best one to a line.
            if !unit.items[group].children.is_empty() && !redefined.contains(&group) {
                join_members(unit, group, |id| !redefined.contains(&id) && !reached.contains(&(index, id)));
            }
        }
    }
}

fn join_members(unit: &mut Unit, group: ItemId, is_unused: impl Fn(ItemId) -> bool) {
    let text = |unit: &Unit, id: ItemId| padded_text(&unit.items[id]).filter(|_| is_unused(id));
    let mut kept = Vec::<ItemId>::new();
    for id in std::mem::take(&mut unit.items[group].children) {
        let joined = kept.last().and_then(|&last| Some((last, text(unit, last)? + &text(unit, id)?)));
        match joined.filter(|(_, text)| text.trim_end().len() <= MOST_CHARACTERS && unit.items[id].comments.is_empty())
        {
            Some((last, text)) => set_text(&mut unit.items[last], &text),
            None => kept.push(id),
        }
    }
    let whole = &unit.items[group];
    if let [only] = kept[..]
        && let Some(text) = text(unit, only)
        && (whole.storage == Storage::Working || whole.storage == Storage::Member)
        && (whole.value.is_none() && whole.initializer.is_none() && whole.placement == Placement::default())
    {
        let comments = std::mem::take(&mut unit.items[only].comments);
        unit.items[group].comments.extend(comments);
        return set_text(&mut unit.items[group], &text);
    }
    unit.items[group].children = kept;
}

/// The characters with which a plain FILLER starts.
fn padded_text(item: &Item) -> Option<String> {
    let is_plain = item.name.is_none()
        && item.kind == Kind::TEXT
        && item.storage == Storage::Member
        && item.placement == Placement::default()
        && item.occurs.is_none()
        && item.conditions.is_empty()
        && (1..=u16::MAX.into()).contains(&item.size);
    let text = match item.value.as_ref().filter(|_| is_plain) {
        None if is_plain => "",
        Some(Operand::Text(Text::Figurative(Figurative::Spaces))) => "",
        Some(Operand::Text(Text::Literal(text))) if text.is_ascii() && text.len() <= item.size => text,
        _ => return None,
    };
    Some(format!("{text:0$}", item.size))
}

fn set_text(item: &mut Item, text: &str) {
    (item.kind, item.size, item.clauses) = (Kind::TEXT, text.len(), format!("PIC X({})", text.len()));
    item.value = Some(text.trim_end()).filter(|it| !it.is_empty()).map(|it| Operand::Text(Text::Literal(it.into())));
}
