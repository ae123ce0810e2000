//! Finds the free items that keep their VALUE.

use crate::analysis::Usage;
use crate::ir::{Charset, Encoding, ItemId, Kind, Num, Operand, Text, Unit};

pub(super) fn is_constant(unit: &Unit, usage: &Usage, id: ItemId) -> bool {
    let item = &unit.items[id];
    if usage.written.contains(&id) || !item.conditions.is_empty() || !unit.tables_of(id).is_empty() {
        return false;
    }
    match (&item.kind, &item.value) {
        (Kind::Text { justified: false, .. }, Some(Operand::Text(Text::Literal(text)))) => {
            text.is_ascii() || unit.programs[item.owner].charset == Charset::Ascii
        }
        // A constant has a value but no PICTURE, and a moved minus sign can outlast the digits.
        (Kind::Number(numeric), &Some(Operand::Number(Num::Literal { units, scale }))) => {
            let limit = 10_u128.checked_pow((i32::from(numeric.digits) - numeric.scale + scale).max(0) as u32);
            !matches!(numeric.encoding, Encoding::Float(_))
                && (0..=numeric.scale).contains(&scale)
                && limit.is_some_and(|limit| units.unsigned_abs() < limit)
                && !usage.as_bytes.contains(&id)
                && !usage.formatted.contains(&id)
                && (units >= 0 || (numeric.signed && usage.moves.iter().all(|&(from, _)| from != id)))
        }
        _ => false,
    }
}
