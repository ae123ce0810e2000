//! Chooses the numbers that can be machine integers, because nothing can see their bytes.
//!
//! A move can carry more than a value: between like pictures it copies invalid digits, and between signed decimal
//! items it keeps the sign of a zero. The two ends of such a move are native together or not at all.

use std::collections::{BTreeSet, HashMap};

use super::{Codebase, Home, Usage};
use crate::ir::{BinaryRange, Encoding, ItemId, Kind, Numeric, Operand, Storage, Unit};

const MOST_DIGITS: u8 = 18;

pub(super) fn choose(codebase: &mut Codebase) {
    let mut chosen = Vec::new();
    for (at, usage) in &codebase.usages {
        let unit = &codebase.units[at.unit];
        let is_private = |holder: &&ItemId| {
            codebase.home(at.unit, **holder) == Home::Field
                && unit.items[**holder].storage == Storage::Working
                && !unit.areas.contains_key(holder)
        };
        let mut native: BTreeSet<_> =
            usage.holders.iter().filter(is_private).flat_map(|&record| candidates(unit, usage, record)).collect();

        let mut tied = HashMap::<_, Vec<_>>::new();
        for &(from, to) in usage.moves.iter().filter(|(from, to)| carries_bytes(unit, *from, *to)) {
            tied.entry(from).or_default().push(to);
            tied.entry(to).or_default().push(from);
        }
        let mut excluded: Vec<_> = tied.keys().copied().filter(|item| !native.contains(item)).collect();
        while let Some(item) = excluded.pop() {
            excluded.extend(tied[&item].iter().filter(|other| native.remove(other)));
        }
        chosen.extend(native.into_iter().map(|item| (at.unit, item)));
    }
    for (unit, item) in chosen {
        if let Kind::Number(numeric) = &mut codebase.units[unit].items[item].kind {
            numeric.encoding = Encoding::Native;
        }
    }
}

/// The numbers in `record` that its own uses leave free.
fn candidates(unit: &Unit, usage: &Usage, record: ItemId) -> Vec<ItemId> {
    let all = unit.subtree(record);
    let fixes_layout = |&id: &ItemId| {
        let item = &unit.items[id];
        let is_group = item.kind == Kind::Group;
        item.occurs.is_some()
            || item.placement.nibbles.is_some()
            || (id != record && item.storage != Storage::Member)
            || (is_group && (usage.as_bytes.contains(&id) || item.value.is_some() || !item.conditions.is_empty()))
            || (is_group && item.origin.in_copybook)
    };
    if all.iter().any(fixes_layout) {
        return Vec::new();
    }
    let is_free = |id: &ItemId| {
        let item = &unit.items[*id];
        let Kind::Number(numeric) = item.kind else { return false };
        numeric.digits <= MOST_DIGITS
            && !matches!(
                numeric.encoding,
                Encoding::Binary { range: BinaryRange::Full | BinaryRange::Uncut | BinaryRange::Machine, .. }
            )
            && !matches!(numeric.encoding, Encoding::Databus | Encoding::Float(_))
            && !matches!(numeric.encoding, Encoding::Zoned { separate: true, .. })
            && !matches!(item.value, Some(Operand::Text(_)))
            && !usage.as_bytes.contains(id)
            && !(has_negative_zero(numeric) && usage.displayed.contains(id))
    };
    all.into_iter().filter(is_free).collect()
}

fn carries_bytes(unit: &Unit, from: ItemId, to: ItemId) -> bool {
    let (&Kind::Number(from), &Kind::Number(to)) = (&unit.items[from].kind, &unit.items[to].kind) else { return false };
    from == to || (has_negative_zero(from) && has_negative_zero(to))
}

fn has_negative_zero(numeric: Numeric) -> bool {
    numeric.signed && matches!(numeric.encoding, Encoding::Zoned { .. } | Encoding::Packed | Encoding::CheckedPacked)
}
