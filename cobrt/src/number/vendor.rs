//! The formats that only one compiler has. Their code is out of line, so that they cost other formats nothing.

use super::digits::{read_big_endian, read_digits, write_big_endian, write_digits};
use super::layout::Layout;
use super::packed;
use super::zoned::{SignPlace, Zones};
use crate::Fault;
use crate::arithmetic::power_of_ten;

#[derive(Clone, Copy)]
pub(super) enum Vendor {
    /// One or two 48-bit words of sign and magnitude.
    Words,
    /// Four bits to a digit, from the first byte on.
    Nibbles,
    SignThenNibbles,
    NibblesThenSign,
    /// Four bits to a digit, up to the last byte.
    Comp6,
    /// Text with a real point and a floating minus.
    Databus,
    /// EBCDIC digits, whatever the character set of the program.
    Ebcdic,
}

const WORD_BYTES: usize = 6;
const MAGNITUDE_BITS: u32 = 39;
const MAGNITUDE: u64 = (1 << MAGNITUDE_BITS) - 1;
const WORD_SIGN: u64 = 1 << 46;

impl Vendor {
    #[inline(never)]
    pub(super) fn magnitude(self, layout: &Layout, bytes: &[u8]) -> u128 {
        match self {
            Self::Words => (bytes.chunks(WORD_BYTES).rev())
                .fold(0, |high, word| high << MAGNITUDE_BITS | u128::from(read_big_endian(word) & MAGNITUDE)),
            Self::Nibbles | Self::SignThenNibbles | Self::NibblesThenSign | Self::Comp6 => {
                self.digit_nibbles(layout).fold(0, |value, at| value * 10 + u128::from(nibble(bytes, at)))
            }
            Self::Databus => digit_bytes(layout).fold(0, |value, at| {
                value * 10 + if is_digit(layout, bytes[at]) { u128::from(bytes[at] & 0xF) } else { 0 }
            }),
            Self::Ebcdic => read_digits(bytes),
        }
    }

    #[inline(never)]
    pub(super) fn has_minus(self, layout: &Layout, bytes: &[u8]) -> bool {
        match self {
            Self::Words => read_big_endian(&bytes[..WORD_BYTES]) & WORD_SIGN != 0,
            Self::Nibbles | Self::SignThenNibbles | Self::NibblesThenSign | Self::Comp6 => {
                self.sign_nibble(layout).is_some_and(|at| nibble(bytes, at) == packed::sign(true, true))
            }
            Self::Databus => bytes.contains(&layout.character(b'-')),
            Self::Ebcdic => ebcdic_zones(layout).has_minus(bytes),
        }
    }

    #[inline(never)]
    pub(super) fn store(self, layout: &Layout, bytes: &mut [u8], negative: bool, mut magnitude: u128) {
        let negative = negative && magnitude != 0;
        match self {
            Self::Words => {
                for (word, sign) in bytes.chunks_mut(WORD_BYTES).zip([if negative { WORD_SIGN } else { 0 }, 0]) {
                    write_big_endian(word, sign | magnitude as u64 & MAGNITUDE);
                    magnitude >>= MAGNITUDE_BITS;
                }
            }
            Self::Nibbles | Self::SignThenNibbles | Self::NibblesThenSign | Self::Comp6 => {
                if let Self::Comp6 = self {
                    bytes[0] = 0;
                }
                for at in self.digit_nibbles(layout).rev() {
                    set_nibble(bytes, at, (magnitude % 10) as u8);
                    magnitude /= 10;
                }
                if let Some(at) = self.sign_nibble(layout) {
                    set_nibble(bytes, at, packed::sign(true, negative));
                }
            }
            Self::Databus => store_databus(layout, bytes, negative, magnitude),
            Self::Ebcdic => ebcdic_zones(layout).store(bytes, negative, magnitude),
        }
    }

    pub(super) fn is_valid(self, layout: &Layout, bytes: &[u8]) -> bool {
        match self {
            Self::Words => true,
            Self::Nibbles | Self::SignThenNibbles | Self::NibblesThenSign | Self::Comp6 => {
                self.digit_nibbles(layout).all(|at| nibble(bytes, at) <= 9)
                    && self.sign_nibble(layout).is_none_or(|at| matches!(nibble(bytes, at), 0xC | 0xD | 0xF))
            }
            Self::Databus => {
                let (integer, fraction) = bytes.split_at(integer_places(layout));
                let mut shown = integer.iter().skip_while(|&&byte| byte == layout.character(b' ')).peekable();
                shown.next_if(|&&byte| layout.signed && byte == layout.character(b'-'));
                (!fraction.is_empty() || shown.peek().is_some())
                    && fraction.first().is_none_or(|&point| point == layout.character(b'.'))
                    && shown.chain(fraction.iter().skip(1)).all(|&byte| is_digit(layout, byte))
            }
            Self::Ebcdic => ebcdic_zones(layout).is_valid(bytes),
        }
    }

    /// Whether the last four bits of the field belong to something else.
    pub(super) const fn ends_in_mid_byte(self, layout: &Layout) -> bool {
        matches!(self, Self::Nibbles | Self::SignThenNibbles | Self::NibblesThenSign)
            && (layout.digits + layout.signed as u32) % 2 == 1
    }

    fn digit_nibbles(self, layout: &Layout) -> std::ops::Range<usize> {
        let digits = layout.digits as usize;
        let first =
            usize::from(matches!(self, Self::SignThenNibbles) || matches!(self, Self::Comp6) && digits % 2 == 1);
        first..first + digits
    }

    fn sign_nibble(self, layout: &Layout) -> Option<usize> {
        layout.signed.then_some(if let Self::SignThenNibbles = self { 0 } else { layout.digits as usize })
    }
}

pub(crate) fn nibble(bytes: &[u8], at: usize) -> u8 {
    if at.is_multiple_of(2) { bytes[at / 2] >> 4 } else { bytes[at / 2] & 0xF }
}

pub(crate) fn set_nibble(bytes: &mut [u8], at: usize, value: u8) {
    let byte = &mut bytes[at / 2];
    *byte = if at.is_multiple_of(2) { *byte & 0xF | value << 4 } else { *byte & 0xF0 | value };
}

fn ebcdic_zones(layout: &Layout) -> Zones {
    Zones { sign: if layout.signed { SignPlace::Last } else { SignPlace::None }, ebcdic: true }
}

fn is_digit(layout: &Layout, byte: u8) -> bool {
    byte ^ layout.character(b'0') <= 9
}

fn integer_places(layout: &Layout) -> usize {
    layout.digits.saturating_sub(layout.scale.max(0).unsigned_abs()) as usize
}

/// The positions of a DATABUS field, without that of its point.
fn digit_bytes(layout: &Layout) -> impl Iterator<Item = usize> {
    let point = integer_places(layout);
    (0..layout.digits as usize).map(move |at| at + usize::from(at >= point))
}

/// A DATABUS minus takes the place of a digit.
pub(super) fn has_room_for_minus(layout: &Layout, magnitude: u128) -> bool {
    magnitude == 0 || integer_places(layout) > 0 && magnitude < power_of_ten(layout.digits - 1)
}

fn store_databus(layout: &Layout, bytes: &mut [u8], negative: bool, magnitude: u128) {
    if negative && !has_room_for_minus(layout, magnitude) {
        Fault::raise("R050: a negative number leaves no room for its sign in a DATABUS item");
    }
    let (digits, point, zero) = (layout.digits as usize, integer_places(layout), layout.character(b'0'));
    write_digits(&mut bytes[..digits], magnitude, zero);
    if bytes.len() > digits {
        bytes.copy_within(point..digits, point + 1);
        bytes[point] = layout.character(b'.');
    }
    let blanks = bytes[..bytes.len() - 1].iter().take_while(|&&byte| byte == zero).count();
    bytes[..blanks].fill(layout.character(b' '));
    if negative {
        bytes[blanks - 1] = layout.character(b'-');
    }
}
