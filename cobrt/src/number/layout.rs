//! A format as plain data, and the loading and storing that it directs.
//!
//! All formats share this code. Debug builds and rare cases call it as it is; an optimised build inlines it once into
//! the kernel of each format, where the layout is a constant.

use bytemuck::pod_read_unaligned;

use super::digits::{read_big_endian, write_big_endian};
use super::packed;
use super::vendor::{self, Vendor};
use super::zoned::{SignPlace, Zones};
use crate::arithmetic::{Operand, Scaled, Units, power_of_ten};
use crate::charset::{Charset, CodePage, Cp037};
use crate::{Decimal, Rounding, SizeError};

/// How the units of a field are held in its bytes.
pub struct Layout {
    pub(super) encoding: Encoding,
    pub(crate) digits: u32,
    pub(crate) scale: i32,
    pub(super) signed: bool,
    size: usize,
    pub(super) ebcdic: bool,
    /// The greatest positive number of units.
    pub(super) max: u128,
    /// Whether computing with invalid data raises a fault.
    pub(super) is_checked: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Zoned(SignPlace),
    Packed,
    BigEndian(Range),
    LittleEndian,
    Native,
    Vendor(Vendor),
}

/// What limits a binary field.
#[derive(Clone, Copy)]
pub(super) enum Range {
    Digits,
    Whole,
    /// Holds all that fits, but a size error is judged by the digits.
    Uncut,
}

/// What to do with a value that is too large.
#[derive(Clone, Copy)]
pub(crate) enum Overflow {
    Cut,
    Refuse,
}

impl Layout {
    pub(super) const fn new(
        encoding: Encoding,
        digits: usize,
        scale: i32,
        signed: bool,
        size: usize,
        page: &CodePage,
    ) -> Self {
        assert!(digits <= 18 || !matches!(encoding, Encoding::Native), "a native field has at most 18 digits");
        assert!(scale <= 38 && digits as i32 - scale <= 38, "a numeric field has at most 38 digits, counting each P");
        let digits = digits as u32;
        let mut layout = Self {
            encoding,
            digits,
            scale,
            signed,
            size,
            ebcdic: page.is_ebcdic(),
            max: power_of_ten(digits) - 1,
            is_checked: false,
        };
        if layout.is_binary() {
            let max = (1 << (size * 8 - signed as usize)) - 1;
            if layout.is_limited_by_size() || max < layout.max {
                layout.max = max;
            }
        }
        layout
    }

    pub(super) const fn checked(self) -> Self {
        Self { is_checked: true, ..self }
    }

    /// The stored form of a digit, sign, point or space.
    pub(super) fn character(&self, ascii: u8) -> u8 {
        if self.ebcdic { Cp037::PAGE.stored(ascii) } else { ascii }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn is_binary(&self) -> bool {
        !matches!(self.encoding, Encoding::Zoned(_) | Encoding::Packed | Encoding::Vendor(_))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn is_limited_by_size(&self) -> bool {
        matches!(self.encoding, Encoding::BigEndian(Range::Whole) | Encoding::LittleEndian)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn has_whole_range(&self) -> bool {
        self.is_limited_by_size() || matches!(self.encoding, Encoding::BigEndian(Range::Uncut))
    }

    /// Whether the units fit `i64`, whatever the bytes are.
    pub(super) const fn is_small(&self) -> bool {
        match self.encoding {
            Encoding::Vendor(Vendor::Words) => self.size < 8,
            Encoding::Zoned(_) | Encoding::Packed | Encoding::Vendor(_) => self.digits <= 18,
            Encoding::BigEndian(_) | Encoding::LittleEndian => self.signed || self.size < 8,
            Encoding::Native => true,
        }
    }

    /// How many bytes of two's complement hold the units, even if every digit is an invalid 15.
    pub(crate) const fn signed_width(&self) -> usize {
        let is_words = matches!(self.encoding, Encoding::Vendor(Vendor::Words));
        let bits = if self.is_binary() || is_words { self.size * 8 } else { self.max.ilog2() as usize + 2 };
        if bits < i128::BITS as usize { bits / 8 + 1 } else { size_of::<i128>() }
    }

    /// How many high bits of the units, as `i64`, repeat the sign, even if every digit is an invalid 15.
    pub(super) const fn spare_sign_bits(&self) -> u32 {
        (2 * self.max).leading_zeros().saturating_sub(65)
    }

    pub(super) const fn is_quick_to_load(&self) -> bool {
        self.is_binary()
            || matches!(self.encoding, Encoding::Vendor(_))
            || matches!(self.encoding, Encoding::Zoned(SignPlace::None)) && self.size <= 8
    }

    pub(super) const fn is_quick_to_store(&self) -> bool {
        self.is_binary() || matches!(self.encoding, Encoding::Zoned(SignPlace::None)) && self.size <= 2
    }

    /// Whether a `MOVE` from `sender` is a copy of bytes.
    pub(super) const fn is_same(&self, sender: Option<&Self>) -> bool {
        let Some(sender) = sender else { return false };
        let same_encoding = match (self.encoding, sender.encoding) {
            (Encoding::Zoned(a), Encoding::Zoned(b)) => a as u8 == b as u8,
            (Encoding::BigEndian(a), Encoding::BigEndian(b)) => a as u8 == b as u8,
            (Encoding::Vendor(a), Encoding::Vendor(b)) => a as u8 == b as u8 && !a.ends_in_mid_byte(self),
            (Encoding::Packed, Encoding::Packed)
            | (Encoding::LittleEndian, Encoding::LittleEndian)
            | (Encoding::Native, Encoding::Native) => true,
            _ => false,
        };
        same_encoding
            && self.digits == sender.digits
            && self.scale == sender.scale
            && self.signed == sender.signed
            && self.size == sender.size
            && self.ebcdic == sender.ebcdic
    }

    /// Whether two fields are in the order of their `digit_word`s, so that comparing them needs no conversion.
    pub(crate) const fn orders_as_words(left: Option<&Self>, right: Option<&Self>) -> bool {
        let Some(left) = left else { return false };
        matches!(left.encoding, Encoding::Zoned(SignPlace::None)) && left.size <= 8 && left.is_same(right)
    }

    /// Whether a `MOVE` from `sender` can leave a negative zero.
    pub(super) const fn takes_sign_from(&self, sender: Option<&Self>) -> bool {
        self.signed && !self.is_binary() && matches!(sender, Some(Self { signed: true, .. }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn zones(&self, sign: SignPlace) -> Zones {
        Zones { sign, ebcdic: self.ebcdic }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn load(&self, bytes: &[u8]) -> i128 {
        let magnitude = match self.encoding {
            Encoding::Zoned(sign) => self.zones(sign).magnitude(bytes),
            Encoding::Packed => packed::magnitude(bytes, self.digits),
            Encoding::Vendor(format) => format.magnitude(self, bytes),
            Encoding::BigEndian(_) => return self.extend(read_big_endian(bytes) << self.spare_bits()),
            Encoding::LittleEndian => return self.extend(read_big_endian(bytes).swap_bytes()),
            Encoding::Native => return self.load_native(bytes).into(),
        };
        if self.has_minus(bytes) { -(magnitude as i128) } else { magnitude as i128 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_native(&self, bytes: &[u8]) -> i64 {
        match (self.size, self.signed) {
            (4, true) => pod_read_unaligned::<i32>(bytes).into(),
            (4, false) => pod_read_unaligned::<u32>(bytes).into(),
            _ => pod_read_unaligned(bytes),
        }
    }

    /// The value of a binary field that sits at the top of `word`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn extend(&self, word: u64) -> i128 {
        if self.signed { (word.cast_signed() >> self.spare_bits()).into() } else { (word >> self.spare_bits()).into() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn spare_bits(&self) -> usize {
        64 - self.size * 8
    }

    /// Whether the sign is minus, as it can be for zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_minus(&self, bytes: &[u8]) -> bool {
        self.signed
            && match self.encoding {
                Encoding::Zoned(sign) => self.zones(sign).has_minus(bytes),
                Encoding::Packed => packed::has_minus(bytes, self.ebcdic),
                Encoding::Vendor(format) => format.has_minus(self, bytes),
                Encoding::BigEndian(_) => bytes[0] >= 0x80,
                Encoding::LittleEndian => bytes[bytes.len() - 1] >= 0x80,
                Encoding::Native => self.load_native(bytes) < 0,
            }
    }

    pub(super) fn set_minus(&self, bytes: &mut [u8]) {
        match self.encoding {
            Encoding::Zoned(sign) => self.zones(sign).set_sign(bytes, true),
            Encoding::Packed => packed::set_minus(bytes),
            Encoding::BigEndian(_) | Encoding::LittleEndian | Encoding::Native | Encoding::Vendor(_) => {}
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn holds(&self, negative: bool, magnitude: u128) -> bool {
        if let Encoding::Vendor(Vendor::Databus) = self.encoding
            && negative
            && self.signed
        {
            return vendor::has_room_for_minus(self, magnitude);
        }
        magnitude <= self.max + u128::from(negative && self.signed && self.is_limited_by_size())
    }

    /// Stores `units` without their excess high-order digits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store_small(&self, bytes: &mut [u8], units: i64) {
        let mut kept = units;
        if !self.has_whole_range() && self.digits <= 18 {
            let limit = power_of_ten(self.digits) as i64;
            if !(if self.signed { 1 - limit } else { 0 }..limit).contains(&units) {
                std::hint::cold_path();
                kept = if self.signed { units % limit } else { (units % limit).abs() };
            }
        } else if !self.signed {
            return self.store(bytes, false, units.unsigned_abs().into());
        }
        if self.is_binary() {
            self.store_word(bytes, kept.cast_unsigned());
        } else {
            self.store(bytes, units < 0, kept.unsigned_abs().into());
        }
    }

    /// Stores a magnitude that is below the `modulus`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store(&self, bytes: &mut [u8], negative: bool, magnitude: u128) {
        let negative = negative && self.signed;
        match self.encoding {
            Encoding::Zoned(sign) => self.zones(sign).store(bytes, negative, magnitude),
            Encoding::Packed => packed::store(bytes, packed::sign(self.signed, negative), magnitude),
            Encoding::Vendor(format) => format.store(self, bytes, negative, magnitude),
            Encoding::BigEndian(_) | Encoding::LittleEndian | Encoding::Native => {
                self.store_word(bytes, if negative { (magnitude as u64).wrapping_neg() } else { magnitude as u64 });
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store_word(&self, bytes: &mut [u8], word: u64) {
        match self.encoding {
            Encoding::Native if self.size == 4 => bytes.copy_from_slice(&(word as u32).to_ne_bytes()),
            Encoding::Native => bytes.copy_from_slice(&word.to_ne_bytes()),
            Encoding::LittleEndian => bytes.copy_from_slice(&word.to_le_bytes()[..self.size]),
            Encoding::BigEndian(_) | Encoding::Zoned(_) | Encoding::Packed | Encoding::Vendor(_) => {
                write_big_endian(bytes, word)
            }
        }
    }

    /// Storing keeps the remainder of the magnitude by this.
    pub(super) fn modulus(&self) -> u128 {
        if self.has_whole_range() { 1 << 64 } else { power_of_ten(self.digits) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn assign(
        &self,
        bytes: &mut [u8],
        value: impl Operand,
        rounding: Rounding,
        overflow: Overflow,
    ) -> Result<(), SizeError> {
        self.store_scaled(bytes, value.scaled(self.scale, rounding), overflow)
    }

    /// The parts of a `Decimal` travel in registers, so the fast path of the caller need not put it in memory.
    #[cold]
    #[inline(never)]
    pub(super) fn assign_parts(
        &self,
        bytes: &mut [u8],
        units: Units,
        scale: u32,
        rounding: Rounding,
        overflow: Overflow,
    ) -> Result<(), SizeError> {
        self.assign(bytes, Decimal { units, scale }, rounding, overflow)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn increase(&self, bytes: &mut [u8], value: impl Operand, overflow: Overflow) -> Result<(), SizeError> {
        let sum = value.scaled_sum(self.value(bytes), self.scale);
        self.store_scaled(bytes, sum, overflow)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn increase_by_parts(
        &self,
        bytes: &mut [u8],
        units: Units,
        scale: u32,
        overflow: Overflow,
    ) -> Result<(), SizeError> {
        self.increase(bytes, Decimal { units, scale }, overflow)
    }

    fn value(&self, bytes: &[u8]) -> Decimal {
        Decimal::at_scale(Units::new(self.load(bytes)), self.scale)
    }

    fn store_scaled(&self, bytes: &mut [u8], units: Scaled, overflow: Overflow) -> Result<(), SizeError> {
        let cut = units.cut(self.modulus())?;
        if matches!(overflow, Overflow::Refuse) && (cut.overflowed || !self.holds(cut.negative, cut.magnitude)) {
            return Err(SizeError);
        }
        self.store(bytes, cut.negative, cut.magnitude);
        Ok(())
    }

    pub(super) fn is_valid(&self, bytes: &[u8]) -> bool {
        match self.encoding {
            Encoding::Zoned(sign) => self.zones(sign).is_valid(bytes),
            Encoding::Packed => packed::is_valid(bytes, self.signed, self.ebcdic),
            Encoding::Vendor(format) => format.is_valid(self, bytes),
            Encoding::BigEndian(_) | Encoding::LittleEndian | Encoding::Native => true,
        }
    }
}
