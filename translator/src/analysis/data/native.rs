//! Chooses the free numbers that can be machine integers.
//!
//! A move can carry more than a value: between like pictures it copies invalid digits, and between signed decimal
//! items it keeps the sign of a zero. The two ends of such a move are native together or not at all.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::Form;
use crate::analysis::Usage;
use crate::ir::{BinaryRange, Encoding, ItemId, Kind, Numeric, Operand, Unit};

const MOST_DIGITS: u8 = 18;
/// A machine integer takes eight bytes, which would make a larger table several times its size.
const MOST_OCCURRENCES: usize = 1 << 18;

pub(super) fn choose(
    unit: &Unit,
    usage: &Usage,
    free: &BTreeSet<ItemId>,
    forms: &HashMap<ItemId, Form>,
) -> BTreeSet<ItemId> {
    let is_field = |id: &ItemId| !forms.contains_key(id);
    let mut native = BTreeSet::from_iter(free.iter().copied().filter(|id| is_field(id) && is_fit(unit, usage, *id)));
    let mut tied = HashMap::<_, Vec<_>>::default();
    for &(from, to) in usage.moves.iter().filter(|(from, to)| is_field(from) && carries_bytes(unit, *from, *to)) {
        tied.entry(from).or_default().push(to);
        tied.entry(to).or_default().push(from);
    }
    let mut excluded: Vec<_> = tied.keys().copied().filter(|item| !native.contains(item)).collect();
    while let Some(item) = excluded.pop() {
        excluded.extend(tied[&item].iter().filter(|other| native.remove(other)));
    }
    native
}

fn is_fit(unit: &Unit, usage: &Usage, id: ItemId) -> bool {
    let item = &unit.items[id];
    let Kind::Number(numeric) = item.kind else { return false };
    let counts = unit.ancestry(id).filter_map(|id| Some(unit.items[id].occurs.as_ref()?.max));
    numeric.digits <= MOST_DIGITS
        && counts.fold(1, usize::saturating_mul) <= MOST_OCCURRENCES
        && !matches!(
            numeric.encoding,
            Encoding::Binary { range: BinaryRange::Full | BinaryRange::Uncut | BinaryRange::Machine, .. }
        )
        && !matches!(numeric.encoding, Encoding::Databus | Encoding::Float(_))
        && !matches!(numeric.encoding, Encoding::Zoned { separate: true, .. })
        && !matches!(item.value, Some(Operand::Text(_)))
        && !usage.as_bytes.contains(&id)
        && !(has_negative_zero(numeric) && usage.displayed.contains(&id))
}

fn carries_bytes(unit: &Unit, from: ItemId, to: ItemId) -> bool {
    let (&Kind::Number(from), &Kind::Number(to)) = (&unit.items[from].kind, &unit.items[to].kind) else { return false };
    from == to || (has_negative_zero(from) && has_negative_zero(to))
}

fn has_negative_zero(numeric: Numeric) -> bool {
    numeric.signed && matches!(numeric.encoding, Encoding::Zoned { .. } | Encoding::Packed | Encoding::CheckedPacked)
}
