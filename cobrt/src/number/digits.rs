//! Conversion between integers and decimal digits, a machine word of digits at a time.
//!
//! *BCD* has a digit in each four bits of a word, the least significant lowest.

const LOW_NIBBLES: u64 = 0x0F0F_0F0F_0F0F_0F0F;
const LOW_BYTES: u64 = 0x00FF_00FF_00FF_00FF;
const LOW_HALVES: u64 = 0x0000_FFFF_0000_FFFF;
const TEN_TO_8: u64 = 100_000_000;

static BCD: [u16; 10_000] = {
    let mut table = [0; 10_000];
    let mut value = 1;
    while value < table.len() {
        table[value] = table[value / 10] << 4 | (value % 10) as u16;
        value += 1;
    }
    table
};

/// Two digits, a byte for each.
static PAIRS: [u16; 100] = {
    let (mut table, mut value) = ([0; 100], 0);
    while value < table.len() {
        table[value] = (((value / 10) << 8) | (value % 10)) as u16;
        value += 1;
    }
    table
};

/// Reads up to eight bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_big_endian(bytes: &[u8]) -> u64 {
    if let (5..8, Some(high), Some(low)) = (bytes.len(), bytes.first_chunk(), bytes.last_chunk()) {
        // Two loads that overlap, in place of three.
        return u64::from(u32::from_be_bytes(*high)) << (8 * (bytes.len() - 4)) | u64::from(u32::from_be_bytes(*low));
    }
    let mut word = [0; 8];
    word[..bytes.len()].copy_from_slice(bytes);
    u64::from_be_bytes(word) >> (64 - 8 * bytes.len())
}

/// Up to eight digits that have a byte each, without their zones.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn digit_word(bytes: &[u8]) -> u64 {
    read_big_endian(bytes) & LOW_NIBBLES
}

/// Writes the low bytes of `word`, up to eight of them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_big_endian(bytes: &mut [u8], word: u64) {
    bytes.copy_from_slice(&(word << (64 - 8 * bytes.len())).to_be_bytes()[..bytes.len()]);
}

/// The value of `count` digits of BCD. Each step joins neighbouring lanes into one of twice the width.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn from_bcd(bcd: u64, count: usize) -> u64 {
    let mut lanes = bcd - (bcd >> 4 & LOW_NIBBLES) * (0x10 - 10);
    if count > 2 {
        lanes -= (lanes >> 8 & LOW_BYTES) * (0x100 - 100);
    }
    if count > 4 {
        lanes -= (lanes >> 16 & LOW_HALVES) * (0x1_0000 - 10_000);
    }
    if count > 8 {
        lanes -= (lanes >> 32) * (0x1_0000_0000 - TEN_TO_8);
    }
    lanes
}

/// The BCD of a value of at most `count` digits, and at most 16.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn to_bcd(value: u64, count: usize) -> u64 {
    if count <= 8 || value < TEN_TO_8 {
        eight_to_bcd(value as u32, count)
    } else {
        eight_to_bcd((value / TEN_TO_8) as u32, count - 8) << 32 | eight_to_bcd((value % TEN_TO_8) as u32, 8)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn eight_to_bcd(value: u32, count: usize) -> u64 {
    if count <= 4 { four_to_bcd(value) } else { four_to_bcd(value / 10_000) << 16 | four_to_bcd(value % 10_000) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn four_to_bcd(value: u32) -> u64 {
    // `min` changes nothing, but is cheaper than a bounds check.
    BCD[value.min(9999) as usize].into()
}

/// The value of digits that have a byte each, read from the low four bits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_digits(bytes: &[u8]) -> u128 {
    let (high, low) = bytes.split_at(bytes.len().saturating_sub(8));
    let (top, middle) = high.split_at(high.len().saturating_sub(8));
    let above = if top.is_empty() { 0 } else { read_many(top) };
    (above * u128::from(TEN_TO_8) + u128::from(read_eight(middle))) * u128::from(TEN_TO_8) + u128::from(read_eight(low))
}

#[inline]
fn read_many(bytes: &[u8]) -> u128 {
    bytes.rchunks(8).rev().fold(0, |above, chunk| above * u128::from(TEN_TO_8) + u128::from(read_eight(chunk)))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_eight(bytes: &[u8]) -> u64 {
    match *bytes {
        [] => 0,
        [units] => u64::from(units & 0xF),
        [tens, units] => u64::from(tens & 0xF) * 10 + u64::from(units & 0xF),
        _ => {
            // The first digit is lowest, so one multiplication adds each lane to ten times its predecessor.
            let mut word = [0; 8];
            word[..bytes.len()].copy_from_slice(bytes);
            let width = bytes.len().next_power_of_two();
            let digits = (u64::from_le_bytes(word) & LOW_NIBBLES) << (8 * (width - bytes.len()));
            let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & LOW_BYTES;
            let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16;
            if width == 4 { fours & 0xFFFF } else { (fours & LOW_HALVES).wrapping_mul(10_000 << 32 | 1) >> 32 }
        }
    }
}

/// Writes a value that fits as a digit to a byte, with `zone` in the high four bits of each.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_digits(bytes: &mut [u8], value: u128, zone: u8) {
    write_marked_digits(bytes, value, zone, 0);
}

/// The same, and flips the bits of `mark` in the last byte. Writing that byte again would stall the next load.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write_marked_digits(bytes: &mut [u8], value: u128, zone: u8, mark: u8) {
    let zones = u64::from_ne_bytes([zone; 8]);
    let (high, low) = bytes.split_at_mut(bytes.len().saturating_sub(8));
    if high.is_empty() {
        return write_eight(low, value as u32, zones ^ u64::from(mark));
    }
    let (above, last) = split(value, TEN_TO_8);
    write_eight(low, last as u32, zones ^ u64::from(mark));
    if high.len() <= 8 { write_eight(high, above as u32, zones) } else { write_many(high, above, zones) }
}

#[inline]
fn write_many(bytes: &mut [u8], mut value: u128, zones: u64) {
    for chunk in bytes.rchunks_mut(8) {
        let (above, last) = split(value, TEN_TO_8);
        write_eight(chunk, last as u32, zones);
        value = above;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_eight(bytes: &mut [u8], value: u32, zones: u64) {
    let digits = match bytes.len() {
        1 => value.into(),
        2 => PAIRS[value.min(99) as usize].into(),
        count => {
            let fours = if count <= 4 {
                four_to_bcd(value)
            } else {
                four_to_bcd(value / 10_000) << 32 | four_to_bcd(value % 10_000)
            };
            let pairs = (fours | fours << 8) & LOW_BYTES;
            (pairs | pairs << 4) & LOW_NIBBLES
        }
    };
    write_big_endian(bytes, digits | zones);
}

/// Quotient and remainder, in 64 bits when they will do.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn split(value: u128, divisor: u64) -> (u128, u64) {
    match u64::try_from(value) {
        Ok(value) => ((value / divisor).into(), value % divisor),
        Err(_) => (value / u128::from(divisor), (value % u128::from(divisor)) as u64),
    }
}
