//! Packed decimal: two digits to a byte, then a sign in the last four bits.

use super::digits::{from_bcd, read_big_endian, split, to_bcd, write_big_endian};

const PLUS: u8 = 0xC;
const MINUS: u8 = 0xD;
const UNSIGNED: u8 = 0xF;

/// The last eight bytes hold 15 digits and the sign; each eight before them hold 16 digits.
const TEN_TO_15: u64 = 10_u64.pow(15);
const TEN_TO_16: u64 = 10_u64.pow(16);

/// With an even number of `digits`, the four bits in front of them are ignored.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn magnitude(bytes: &[u8], digits: u32) -> u128 {
    let digits = digits as usize;
    let (high, low) = bytes.split_at(bytes.len().saturating_sub(8));
    let last = value(read_big_endian(low) >> 4, digits.min(15));
    if high.is_empty() {
        return last;
    }
    let (top, middle) = high.split_at(high.len().saturating_sub(8));
    let first = if top.is_empty() { 0 } else { value(read_big_endian(top), digits - 31) };
    (first * u128::from(TEN_TO_16) + value(read_big_endian(middle), (digits - 15).min(16))) * u128::from(TEN_TO_15)
        + last
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn value(bcd: u64, count: usize) -> u128 {
    from_bcd(bcd & u64::MAX >> (64 - 4 * count), count).into()
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn store(bytes: &mut [u8], sign: u8, magnitude: u128) {
    let (high, low) = bytes.split_at_mut(bytes.len().saturating_sub(8));
    let (above, last) = if high.is_empty() { (0, magnitude as u64) } else { split(magnitude, TEN_TO_15) };
    write_big_endian(low, to_bcd(last, 2 * low.len() - 1) << 4 | u64::from(sign));
    if !high.is_empty() {
        let (top, middle) = high.split_at_mut(high.len().saturating_sub(8));
        let (first, next) = if top.is_empty() { (0, above as u64) } else { split(above, TEN_TO_16) };
        write_big_endian(middle, to_bcd(next, 2 * middle.len()));
        if !top.is_empty() {
            write_big_endian(top, to_bcd(first as u64, 2 * top.len()));
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn sign(signed: bool, negative: bool) -> u8 {
    match (signed, negative) {
        (false, _) => UNSIGNED,
        (true, false) => PLUS,
        (true, true) => MINUS,
    }
}

/// Mainframes also read the sign `B` as minus.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn has_minus(bytes: &[u8], ebcdic: bool) -> bool {
    let sign = bytes[bytes.len() - 1] & 0xF;
    sign == MINUS || ebcdic && sign == 0xB
}

pub(super) fn set_minus(bytes: &mut [u8]) {
    let last = &mut bytes[bytes.len() - 1];
    *last = *last & 0xF0 | MINUS;
}

/// Mainframes also accept the sign `F` in a signed field.
pub(super) fn is_valid(bytes: &[u8], signed: bool, ebcdic: bool) -> bool {
    let Some((last, pairs)) = bytes.split_last() else { return false };
    let has_valid_sign = match last & 0xF {
        PLUS | MINUS => signed,
        UNSIGNED => !signed || ebcdic,
        _ => false,
    };
    has_valid_sign && last >> 4 <= 9 && pairs.iter().all(|pair| pair >> 4 <= 9 && pair & 0xF <= 9)
}

/// The machine takes any sign from `A` up.
pub(super) fn check(bytes: &[u8]) {
    let Some((last, pairs)) = bytes.split_last() else { return };
    if last & 0xF <= 9 || last >> 4 > 9 || pairs.iter().any(|pair| pair >> 4 > 9 || pair & 0xF > 9) {
        let hex: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        crate::Fault::raise(format!("data exception: X'{hex}' is not a packed number"));
    }
}
