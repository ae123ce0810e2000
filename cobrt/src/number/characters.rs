//! Numeric fields as characters: `MOVE` to and from text, and `DISPLAY`.

use super::digits::{read_digits, write_digits};
use super::layout::{Encoding, Layout};
use super::vendor::Vendor;
use super::zoned::SignPlace;
use crate::arithmetic::power_of_ten;
use crate::charset::CodePage;
use crate::show::show_stored;
use crate::text::{Bytes, INLINE_BYTES, fill};

impl Layout {
    /// Whether a `MOVE` to text sends the bytes as they are.
    pub(super) const fn is_text(&self) -> bool {
        matches!(self.encoding, Encoding::Zoned(SignPlace::None)) && self.scale >= 0
    }

    /// What a `MOVE` to text sends: the digits, and a zero for each trailing `P`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn integer_characters(&self, bytes: &[u8]) -> Bytes {
        let mut characters = self.digit_characters(bytes);
        if self.scale < 0 {
            characters.resize(characters.len() + self.scale.unsigned_abs() as usize, self.zero());
        }
        characters
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn digit_characters(&self, bytes: &[u8]) -> Bytes {
        let mut buffer = [0; INLINE_BYTES];
        let characters = &mut buffer[..self.digits as usize];
        if let Encoding::Zoned(sign) = self.encoding {
            self.zones(sign).read_characters(bytes, characters);
        } else {
            let (magnitude, limit) = (self.load(bytes).unsigned_abs(), power_of_ten(self.digits));
            write_digits(characters, if magnitude < limit { magnitude } else { magnitude % limit }, self.zero());
        }
        Bytes::from_buf_and_len(buffer, self.digits as usize)
    }

    pub(super) fn replace_digit_characters(&self, bytes: &mut [u8], characters: &[u8]) {
        if let Encoding::Zoned(sign) = self.encoding {
            self.zones(sign).write_characters(bytes, characters);
        } else {
            self.store(bytes, self.has_minus(bytes), read_digits(characters) % self.modulus());
        }
    }

    #[inline]
    fn zero(&self) -> u8 {
        self.zones(SignPlace::None).plain()
    }

    pub(super) fn store_text(&self, bytes: &mut [u8], text: &[u8], repeats: bool, page: &CodePage) {
        let digits = if self.has_whole_range() && !repeats { 38 } else { self.digits };
        let (negative, magnitude) = parse_moved_text(text, repeats, page, digits, self.scale);
        self.store(bytes, negative, magnitude);
    }

    pub(super) fn show(&self, bytes: &[u8], page: &CodePage, line: &mut Vec<u8>) {
        if let Encoding::Vendor(Vendor::Databus) = self.encoding {
            return show_stored(bytes, page, line);
        }
        let units = self.load(bytes);
        let sign = self.signed.then_some(if units < 0 { b'-' } else { b'+' });
        let (before, after) = match self.encoding {
            Encoding::Zoned(SignPlace::After) => (None, sign),
            _ => (sign, None),
        };
        line.extend(before);
        if let Encoding::LittleEndian = self.encoding {
            // As in GnuCOBOL, COMP-5 shows the digits that its bytes can hold, and no point.
            let start = line.len();
            line.resize(start + (u64::MAX >> (64 - 8 * bytes.len())).ilog10() as usize + 1, 0);
            write_digits(&mut line[start..], units.unsigned_abs(), b'0');
        } else {
            let (digits, places) = (self.integer_characters(bytes), self.scale.max(0) as usize);
            let (integer, fraction) = digits.split_at(digits.len().saturating_sub(places));
            show_stored(integer, page, line);
            if places > 0 {
                line.push(b'.');
                line.resize(line.len() + places - fraction.len(), b'0');
                show_stored(fraction, page, line);
            }
        }
        line.extend(after);
    }
}

/// The sign and the magnitude that a `MOVE` of `text` gives a receiver of `digits` digits at `scale`.
///
/// As in GnuCOBOL, a stray character gives zero, unless it lies among digits for which there is no room.
pub(crate) fn parse_moved_text(text: &[u8], repeats: bool, page: &CodePage, digits: u32, scale: i32) -> (bool, u128) {
    if repeats {
        let mut filled = Bytes::from_elem(0, digits as usize);
        fill(&mut filled, text, page.space());
        return parse_moved_text(&filled, false, page, digits, 0);
    }
    let mut characters = text.iter().map(|&byte| page.latin1(byte)).skip_while(u8::is_ascii_whitespace).peekable();
    let negative = characters.next_if(|sign| matches!(sign, b'+' | b'-')) == Some(b'-');
    let integer_digits =
        characters.clone().take_while(|&character| character != b'.').filter(u8::is_ascii_digit).count();
    // How many digits are still to come, down to the receiver's last.
    let mut wanted = integer_digits as i64 + i64::from(scale);
    let (mut magnitude, mut has_point) = (0, false);
    for character in characters {
        match character {
            _ if wanted <= 0 => break,
            b'.' if !has_point => has_point = true,
            b'0'..=b'9' => {
                if wanted <= i64::from(digits) {
                    magnitude = magnitude * 10 + u128::from(character - b'0');
                }
                wanted -= 1;
            }
            _ if wanted > i64::from(digits) || character == b',' || character.is_ascii_whitespace() => {}
            _ => return (false, 0),
        }
    }
    (negative, magnitude * power_of_ten(wanted.clamp(0, digits.into()) as u32))
}
