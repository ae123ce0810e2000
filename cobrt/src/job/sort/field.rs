//! The fields of a record, as `SORT` names them.

use crate::charset::CodePage;
use crate::file::Attempt;
use crate::job::conflict;

/// Some bytes of a record: a position that counts from 1, a length and a format. In a record of variable length,
/// the descriptor word takes the positions 1 to 4.
///
/// ```
/// use cobrt::job::Field;
///
/// const BALANCE: Field = Field::packed(18, 6); // 18,6,PD
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Field {
    pub(super) offset: usize,
    pub(super) length: usize,
    pub(super) kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Text,
    Zoned,
    Packed,
    Binary,
    Signed,
}

/// A field to sort by, and its direction.
///
/// ```
/// use cobrt::job::*;
///
/// let largest_first: Key = Field::zoned(7, 5).descending();
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Key {
    pub(super) field: Field,
    is_descending: bool,
}

/// The most digits that a number may have.
const LIMIT: i128 = 10_i128.pow(36);

impl Field {
    /// `CH`.
    pub const fn text(position: usize, length: usize) -> Self {
        Self::new(position, length, Kind::Text)
    }

    /// `ZD`.
    pub const fn zoned(position: usize, length: usize) -> Self {
        Self::new(position, length, Kind::Zoned)
    }

    /// `PD`.
    pub const fn packed(position: usize, length: usize) -> Self {
        Self::new(position, length, Kind::Packed)
    }

    /// `BI`: binary without a sign.
    pub const fn binary(position: usize, length: usize) -> Self {
        Self::new(position, length, Kind::Binary)
    }

    /// `FI`: binary with a sign.
    pub const fn signed(position: usize, length: usize) -> Self {
        Self::new(position, length, Kind::Signed)
    }

    /// `A`.
    pub const fn ascending(self) -> Key {
        Key { field: self, is_descending: false }
    }

    /// `D`.
    pub const fn descending(self) -> Key {
        Key { field: self, is_descending: true }
    }

    pub(super) const fn new(position: usize, length: usize, kind: Kind) -> Self {
        Self { offset: position.saturating_sub(1), length, kind }
    }

    pub(super) fn end(self) -> usize {
        self.offset + self.length
    }

    pub(super) fn bytes(self, record: &[u8]) -> Attempt<&[u8]> {
        record.get(self.offset..self.end()).ok_or_else(|| {
            let (position, length) = (self.offset + 1, self.length);
            conflict(format_args!("the field {position},{length} lies outside a record of {} bytes", record.len()))
        })
    }

    /// A digit is read from its four bits, whatever they are.
    pub(super) fn value(self, record: &[u8], page: &CodePage) -> Attempt<i128> {
        let bytes = self.bytes(record)?;
        let Some((&last, leading)) = bytes.split_last() else { return Ok(0) };
        let decimal = |value: i128, digit: u8| value % LIMIT * 10 + i128::from(digit);
        let is_minus = |sign: u8| sign % 2 == 1 && sign != 0xF;
        let (magnitude, is_negative) = match self.kind {
            Kind::Zoned => {
                let (digit, is_negative) = match last {
                    _ if page.is_ebcdic() => (last & 0xF, is_minus(last >> 4)),
                    b'{' | b'}' => (0, last == b'}'),
                    b'A'..=b'R' => ((last - b'A') % 9 + 1, last >= b'J'),
                    _ => (last & 0xF, last >> 4 == 7),
                };
                (decimal(leading.iter().map(|byte| byte & 0xF).fold(0, decimal), digit), is_negative)
            }
            Kind::Packed => {
                let digits = leading.iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
                (digits.chain([last >> 4]).fold(0, decimal), is_minus(last & 0xF))
            }
            Kind::Text | Kind::Binary | Kind::Signed => {
                let start = if self.kind == Kind::Signed && bytes[0] >= 0x80 { -1 } else { 0 };
                return Ok(bytes.iter().fold(start, |value, &byte| value << 8 | i128::from(byte)));
            }
        };
        Ok(if is_negative { -magnitude } else { magnitude })
    }

    pub(super) fn fits(self, value: i128) -> bool {
        let power = |base: u128, exponent: usize| base.saturating_pow(exponent as u32);
        match self.kind {
            Kind::Zoned => value.unsigned_abs() < power(10, self.length),
            Kind::Packed => value.unsigned_abs() < power(10, (2 * self.length).saturating_sub(1)),
            Kind::Text | Kind::Binary => value >= 0 && value.unsigned_abs() < power(256, self.length),
            Kind::Signed => value.max(!value).unsigned_abs() < power(256, self.length) / 2,
        }
    }

    /// Stores the low-order digits of `value` in `bytes`, which are this field's.
    pub(super) fn store(self, value: i128, bytes: &mut [u8], page: &CodePage) {
        let mut rest = value.unsigned_abs();
        let mut digit = || {
            let digit = (rest % 10) as u8;
            rest /= 10;
            digit
        };
        for (place, byte) in bytes.iter_mut().rev().enumerate() {
            *byte = match self.kind {
                Kind::Zoned if place == 0 && value < 0 => digit() | if page.is_ebcdic() { 0xD0 } else { 0x70 },
                Kind::Zoned => page.stored(b'0' + digit()),
                Kind::Packed if place == 0 => digit() << 4 | if value < 0 { 0xD } else { 0xC },
                Kind::Packed => digit() | digit() << 4,
                Kind::Text | Kind::Binary => (value.abs() >> (8 * place).min(127)) as u8,
                Kind::Signed => (value >> (8 * place).min(127)) as u8,
            };
        }
    }

    /// Whether it holds only digits, and a valid sign.
    pub(super) fn holds_number(self, record: &[u8], page: &CodePage) -> Attempt<bool> {
        let Some((&last, leading)) = self.bytes(record)?.split_last() else { return Ok(false) };
        let is_digit = |byte: &u8| page.latin1(*byte).is_ascii_digit();
        Ok(match self.kind {
            Kind::Packed => {
                leading.iter().all(|byte| byte >> 4 <= 9 && byte & 0xF <= 9)
                    && last >> 4 <= 9
                    && matches!(last & 0xF, 0xC | 0xD | 0xF)
            }
            Kind::Zoned => {
                let is_signed = matches!(page.latin1(last), b'{' | b'}' | b'A'..=b'R')
                    || (!page.is_ebcdic() && matches!(last, b'p'..=b'y'));
                leading.iter().all(is_digit) && (is_digit(&last) || is_signed)
            }
            Kind::Text | Kind::Binary | Kind::Signed => leading.iter().all(is_digit) && is_digit(&last),
        })
    }
}

impl Key {
    /// How many bytes [`append_image`](Self::append_image) adds.
    pub(super) fn image_length(self) -> usize {
        if matches!(self.field.kind, Kind::Text | Kind::Binary) { self.field.length } else { size_of::<i128>() }
    }

    /// Adds bytes that compare as the keys should.
    pub(super) fn append_image(self, record: &[u8], page: &CodePage, image: &mut Vec<u8>) -> Attempt<()> {
        let start = image.len();
        match self.field.kind {
            Kind::Text | Kind::Binary => image.extend_from_slice(self.field.bytes(record)?),
            Kind::Zoned | Kind::Packed | Kind::Signed => {
                image.extend((self.field.value(record, page)? ^ i128::MIN).to_be_bytes())
            }
        }
        if self.is_descending {
            image[start..].iter_mut().for_each(|byte| *byte = !*byte);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::charset::{Ascii, Charset, Cp037};

    #[test]
    fn numbers_have_the_bytes_of_their_formats() {
        for (field, page, bytes, value) in [
            (Field::zoned(1, 3), Cp037::PAGE, &b"\xF1\xF2\xD3"[..], -123),
            (Field::zoned(1, 3), Ascii::PAGE, b"12s", -123),
            (Field::packed(1, 2), Cp037::PAGE, b"\x12\x3C", 123),
            (Field::binary(1, 2), Cp037::PAGE, b"\xFF\xFE", 65534),
            (Field::signed(1, 2), Cp037::PAGE, b"\xFF\xFE", -2),
        ] {
            let mut stored = vec![0; bytes.len()];
            field.store(value, &mut stored, page);
            assert_eq!((field.value(bytes, page).unwrap(), &stored[..]), (value, bytes));
        }
        assert_eq!(Field::zoned(1, 3).value(b"12L", Ascii::PAGE).unwrap(), -123);
        assert_eq!([-129, -128, 127, 128].map(|value| Field::signed(1, 1).fits(value)), [false, true, true, false]);
    }
}
