//! Fixed-point numbers, from their bytes to decimal text and back.
//!
//! Unlike a running program, this tells valid data from invalid, and takes every sign that some machine writes.

use serde::{Deserialize, Serialize};

use super::Charset;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Number {
    pub digits: u8,
    /// The value is the digits times ten to the minus `scale`.
    pub scale: i32,
    pub signed: bool,
    pub encoding: Encoding,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Encoding {
    Zoned {
        leading: bool,
        separate: bool,
    },
    /// Zoned in EBCDIC, whatever the character set of the file.
    Ebcdic,
    Packed,
    /// Packed, with no sign.
    Comp6,
    BigEndian,
    LittleEndian,
    /// Burroughs words of sign and magnitude.
    Words,
    /// Burroughs digits of four bits, from the first byte on. A sign takes four more.
    Nibbles {
        sign_last: bool,
    },
}

/// Whether it is negative, and its magnitude in units of the last place.
type Units = (bool, u128);

/// How a digit with a sign looks once a mainframe's file has been converted as if it were all text.
const OVERPUNCHED: [&[u8; 10]; 2] = [b"{ABCDEFGHI", b"}JKLMNOPQR"];
const WORD_BITS: u32 = 39;
const WORD_SIGN: u128 = 1 << 46;

impl Number {
    /// The value with all its decimal places, or `None` if the bytes are not a number. Zero has no sign.
    pub fn text(self, bytes: &[u8], charset: Charset) -> Option<String> {
        let (negative, magnitude) = self.load(bytes, charset).filter(|&(negative, _)| self.signed || !negative)?;
        let places = self.scale.max(0) as usize;
        let mut text = format!("{magnitude:00$}", places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        } else if magnitude > 0 {
            text += &"0".repeat(self.scale.unsigned_abs() as usize);
        }
        Some(if negative && magnitude > 0 { format!("-{text}") } else { text })
    }

    /// Stores decimal text exactly, or says why it cannot.
    pub fn store(self, text: &str, bytes: &mut [u8], charset: Charset) -> Result<(), &'static str> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let mut digits = format!("{whole}{fraction}");
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err("is not a plain decimal number");
        }
        let kept = (whole.len() as i64 + i64::from(self.scale)).max(0) as usize;
        if digits.bytes().skip(kept).any(|digit| digit != b'0') {
            return Err("has more decimal places than the field");
        }
        digits = format!("0{digits:0<kept$.kept$}");
        let magnitude: u128 = digits.parse().map_err(|_| "is too large for the field")?;
        let negative = text.starts_with('-') && magnitude > 0;
        if negative && !self.signed {
            return Err("is negative, and the field has no sign");
        }
        self.save((negative, magnitude), bytes, charset).ok_or("is too large for the field")
    }

    /// Changes a zoned number to another character set, and leaves any other alone. `None` if it is not valid.
    pub(super) fn convert(self, bytes: &mut [u8], from: Charset, to: Charset, overpunch: bool) -> Option<()> {
        let units = self.load(bytes, from).filter(|&(negative, _)| self.signed || !negative);
        let Encoding::Zoned { leading, separate } = self.encoding else { return units.map(drop) };
        let original = bytes.to_vec();
        from.translate(bytes, to);
        let (negative, _) = units?;
        let at = if leading { 0 } else { bytes.len() - 1 };
        let (_, digit) = signed_digit(original[at], from).filter(|_| !separate).unwrap_or_default();
        let is_between_ebcdic = from.is_ebcdic() && to.is_ebcdic();
        match (separate, self.signed) {
            (true, _) => {}
            _ if is_between_ebcdic => bytes[at] = original[at],
            (_, true) if overpunch && !to.is_ebcdic() => bytes[at] = OVERPUNCHED[usize::from(negative)][digit as usize],
            (_, signed) => bytes[at] = zone(to, signed, negative) | digit,
        }
        Some(())
    }

    fn load(self, bytes: &[u8], charset: Charset) -> Option<Units> {
        let nibbles = || Vec::from_iter(bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xF]));
        match self.encoding {
            Encoding::Zoned { leading, separate } => load_zoned(bytes, charset, leading, separate),
            Encoding::Ebcdic => load_zoned(bytes, Charset::Cp037, false, false),
            Encoding::Packed => {
                let mut digits = nibbles();
                Some((is_minus(digits.pop()?)?, magnitude_of(digits)?))
            }
            Encoding::Comp6 => Some((false, magnitude_of(nibbles())?)),
            Encoding::Nibbles { sign_last } => {
                let mut digits = nibbles();
                digits.truncate(usize::from(self.digits) + usize::from(self.signed));
                let negative = self.signed && is_minus(digits.remove(if sign_last { digits.len() - 1 } else { 0 }))?;
                Some((negative, magnitude_of(digits)?))
            }
            Encoding::BigEndian => Some(self.load_binary(big_endian(bytes.iter()), bytes.len())),
            Encoding::LittleEndian => Some(self.load_binary(big_endian(bytes.iter().rev()), bytes.len())),
            Encoding::Words => {
                let words = Vec::from_iter(bytes.chunks(6).map(|word| big_endian(word.iter())));
                let magnitude = words.iter().rev().fold(0, |high, word| high << WORD_BITS | (word % (1 << WORD_BITS)));
                Some((words[0] & WORD_SIGN != 0, magnitude))
            }
        }
    }

    fn load_binary(self, word: u128, size: usize) -> Units {
        let negative = self.signed && word >> (8 * size - 1) == 1;
        (negative, if negative { (1 << (8 * size)) - word } else { word })
    }

    /// A binary field takes all that its bytes can hold, as files do hold such values.
    fn save(self, (negative, magnitude): Units, bytes: &mut [u8], charset: Charset) -> Option<()> {
        let (size, width) = (bytes.len(), usize::from(self.digits));
        let digits = Vec::from_iter(format!("{magnitude:0width$}").bytes().map(|digit| digit - b'0'));
        let digits = Some(digits).filter(|digits| digits.len() == width);
        let sign = [zone(Charset::Cp037, self.signed, negative) >> 4];
        let padding = |used: usize| vec![0; 2 * size - used];
        let packed = |parts: [&[u8]; 3]| Vec::from_iter(parts.concat().chunks(2).map(|pair| pair[0] << 4 | pair[1]));
        let stored = match self.encoding {
            Encoding::Zoned { leading, separate } => self.zoned(digits?, negative, charset, leading, separate),
            Encoding::Ebcdic => self.zoned(digits?, negative, Charset::Cp037, false, false),
            Encoding::Packed => packed([&padding(width + 1), &digits?, &sign]),
            Encoding::Comp6 => packed([&padding(width), &digits?, &[]]),
            Encoding::Nibbles { sign_last } => {
                let (digits, sign) = (digits?, &sign[..usize::from(self.signed)]);
                let padding = padding(width + sign.len());
                packed(if sign_last { [&digits, sign, &padding] } else { [sign, &digits, &padding] })
            }
            Encoding::BigEndian | Encoding::LittleEndian => {
                (magnitude < (1 << (8 * size - usize::from(self.signed))) + u128::from(negative)).then_some(())?;
                let mut word =
                    if negative { magnitude.wrapping_neg() } else { magnitude }.to_le_bytes()[..size].to_vec();
                if self.encoding == Encoding::BigEndian {
                    word.reverse();
                }
                word
            }
            Encoding::Words => {
                (magnitude >> (WORD_BITS * size as u32 / 6) == 0).then_some(())?;
                let low = (magnitude % (1 << WORD_BITS)) | if negative { WORD_SIGN } else { 0 };
                [low, magnitude >> WORD_BITS].iter().flat_map(|it| it.to_be_bytes()[10..].to_vec()).take(size).collect()
            }
        };
        bytes.copy_from_slice(&stored);
        Some(())
    }

    fn zoned(self, digits: Vec<u8>, negative: bool, charset: Charset, leading: bool, separate: bool) -> Vec<u8> {
        let mut bytes = Vec::from_iter(digits.iter().map(|digit| zone(charset, false, false) | digit));
        if separate {
            let sign = charset.page().stored(if negative { b'-' } else { b'+' });
            bytes.insert(if leading { 0 } else { digits.len() }, sign);
        } else {
            let at = if leading { 0 } else { digits.len() - 1 };
            bytes[at] = zone(charset, self.signed, negative) | digits[at];
        }
        bytes
    }
}

fn load_zoned(bytes: &[u8], charset: Charset, leading: bool, separate: bool) -> Option<Units> {
    let (&sign, rest) = if leading { bytes.split_first()? } else { bytes.split_last()? };
    let mut digits = Vec::from_iter(rest.iter().map(|byte| byte ^ zone(charset, false, false)));
    let negative = match charset.page().latin1(sign) {
        b'+' if separate => false,
        b'-' if separate => true,
        _ => {
            let (negative, digit) = signed_digit(sign, charset).filter(|_| !separate)?;
            digits.insert(if leading { 0 } else { rest.len() }, digit);
            negative
        }
    };
    Some((negative, magnitude_of(digits)?))
}

/// Whether a digit that may hold a sign is negative, and the digit.
fn signed_digit(byte: u8, charset: Charset) -> Option<(bool, u8)> {
    let punched = |negative: bool| {
        Some((negative, OVERPUNCHED[usize::from(negative)].iter().position(|&letter| letter == byte)? as u8))
    };
    match byte {
        _ if charset.is_ebcdic() => Some((is_minus(byte >> 4)?, byte & 0xF)),
        b'0'..=b'9' | b'p'..=b'y' => Some((byte >= b'p', byte & 0xF)),
        _ => punched(false).or_else(|| punched(true)),
    }
}

/// The high half of a digit's byte.
fn zone(charset: Charset, signed: bool, negative: bool) -> u8 {
    match (charset.is_ebcdic(), signed, negative) {
        (true, false, _) => 0xF0,
        (true, true, false) => 0xC0,
        (true, true, true) => 0xD0,
        (false, true, true) => 0x70,
        (false, ..) => 0x30,
    }
}

fn is_minus(sign: u8) -> Option<bool> {
    (sign > 9).then_some(matches!(sign, 0xB | 0xD))
}

fn magnitude_of(digits: Vec<u8>) -> Option<u128> {
    digits
        .into_iter()
        .try_fold(0_u128, |value, digit| value.checked_mul(10)?.checked_add((digit <= 9).then_some(digit)?.into()))
}

fn big_endian<'a>(bytes: impl Iterator<Item = &'a u8>) -> u128 {
    bytes.fold(0, |word, &byte| word << 8 | u128::from(byte))
}
