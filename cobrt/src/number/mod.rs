//! Numeric fields.

mod characters;
mod digits;
pub mod format;
mod layout;
mod mainframe;
mod packed;
mod vendor;
mod zoned;

use std::fmt;
use std::ops::{AddAssign, Neg, SubAssign};

use bytemuck::{Pod, Zeroable, bytes_of, bytes_of_mut};

pub(crate) use characters::parse_moved_text;
pub(crate) use digits::{digit_word, read_big_endian, write_big_endian, write_digits};
use format::Format;
pub(crate) use layout::{Layout, Overflow};
pub(crate) use vendor::{nibble, set_nibble};

use crate::arithmetic::{Evaluate, Operand, Units};
use crate::charset::Charset;
use crate::{
    Characters, Chars, Decimal, Fixed, Rounding, Show, SizeError, Source, Storage, Stored, TextBuf, Value, Wide,
};

/// A numeric field: exactly the bytes that COBOL would store, with PICTURE and USAGE in the type.
///
/// It is named through the aliases of a prelude, such as [`Zoned`](crate::ascii::Zoned) and
/// [`SignedPacked`](crate::ascii::SignedPacked). Invalid bytes never panic: a digit is read from its four bits.
///
/// ```
/// use cobrt::ascii::*;
///
/// let rate = SignedPacked::<5, 2>::new(dec!(12.5)); // PIC S9(3)V99 COMP-3
/// assert_eq!(rate.as_ref(), [0x01, 0x25, 0x0C]);
///
/// let mut pay = Zoned::<6, 2>::default(); // PIC 9(4)V99
/// pay.set_rounded(rate * dec!(37.75));
/// pay += 1;
/// assert_eq!(pay.as_ref(), b"047288");
/// ```
#[repr(transparent)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Number<F>(F::Bytes)
where
    F: Format;

impl<F: Format> Number<F> {
    /// A field to which `value` has been moved.
    #[inline]
    pub fn new(value: impl Value) -> Self {
        let mut number = Self::default();
        number.set(value);
        number
    }

    /// Stores `value`, dropping the digits at either end for which there is no room.
    ///
    /// An unsigned field takes the magnitude. An undefined value changes nothing. Another field is moved as by `MOVE`:
    /// its minus sign survives even if no digit does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set<V: Value>(&mut self, value: V) {
        if const { F::LAYOUT.is_same(V::LAYOUT) } {
            bytes_of_mut(self).copy_from_slice(value.field_bytes());
        } else if value.is_plain_zero() {
            self.store_zero();
        } else {
            _ = self.assign(value.operand(), Rounding::Truncation, Overflow::Cut);
            if const { F::LAYOUT.takes_sign_from(V::LAYOUT) }
                && let Some(sender) = V::LAYOUT
                && sender.has_minus(value.field_bytes())
            {
                F::LAYOUT.set_minus(bytes_of_mut(self));
            }
        }
    }

    /// `ROUNDED`: like [`set`](Self::set), but rounds to the nearest, and a half away from zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_rounded(&mut self, value: impl Value) {
        _ = self.assign(value.operand(), Rounding::NearestAwayFromZero, Overflow::Cut);
    }

    /// `ON SIZE ERROR`: stores `value` unless it is undefined or its integer part does not fit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_set(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.assign(value.operand(), Rounding::Truncation, Overflow::Refuse)
    }

    /// `ROUNDED` with `ON SIZE ERROR`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_set_rounded(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.assign(value.operand(), Rounding::NearestAwayFromZero, Overflow::Refuse)
    }

    /// `ADD` with `ON SIZE ERROR`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_add(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.increase(value.operand(), Overflow::Refuse)
    }

    /// `SUBTRACT` with `ON SIZE ERROR`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_sub(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.increase(-value.operand(), Overflow::Refuse)
    }

    /// `MOVE` of text. A leading sign and a point count, spaces and commas are skipped, and anything else gives zero.
    pub fn set_text<S: Source<F::Charset>>(&mut self, text: S) {
        F::LAYOUT.store_text(bytes_of_mut(self), &text.stored(), S::REPEATS, F::Charset::PAGE);
    }

    /// The value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value(&self) -> Decimal {
        self.check();
        let units = if const { F::LAYOUT.is_small() } { Units::from_small(self.load()) } else { self.load_large() };
        Decimal::at_scale(units, F::LAYOUT.scale)
    }

    /// The value, with no limit on the digits of what is computed from it.
    pub fn wide(&self) -> Wide {
        self.value().wide()
    }

    /// The integer part, held within the range of `i64`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn int(&self) -> i64 {
        self.value().int()
    }

    /// `**`: see [`Wide::pow`].
    pub fn pow(&self, exponent: impl Value) -> Wide {
        self.value().pow(exponent)
    }

    /// See [`Decimal::truncated`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn truncated(&self, places: i32) -> Decimal {
        self.value().truncated(places)
    }

    /// See [`Decimal::rounded`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rounded(&self, places: i32, rounding: Rounding) -> Decimal {
        self.value().rounded(places, rounding)
    }

    /// See [`Decimal::floor`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn floor(&self) -> Decimal {
        self.value().floor()
    }

    /// See [`Decimal::abs`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn abs(&self) -> Decimal {
        self.value().abs()
    }

    /// See [`Decimal::modulo`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn modulo(&self, divisor: impl Fixed) -> Decimal {
        self.value().modulo(divisor)
    }

    /// See [`Decimal::remainder`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn remainder(&self, divisor: impl Fixed) -> Decimal {
        self.value().remainder(divisor)
    }

    /// See [`Decimal::low_digits`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn low_digits(&self, integer_digits: i32) -> Decimal {
        self.value().low_digits(integer_digits)
    }

    /// `IS NUMERIC`: whether the digits and the sign are valid for this format.
    #[inline]
    pub fn is_numeric(&self) -> bool {
        F::LAYOUT.is_valid(bytes_of(self))
    }

    /// The digits as text, without sign or point.
    pub fn unsigned_chars(&self) -> TextBuf<F::Charset> {
        TextBuf::new(self)
    }

    /// Lets `change` work on the digits as text, as `INSPECT` does, and keeps the sign.
    pub fn with_unsigned_chars<R>(&mut self, change: impl FnOnce(&mut Chars<F::Charset>) -> R) -> R {
        let mut digits = F::LAYOUT.digit_characters(bytes_of(self));
        let result = change(Chars::from_bytes_mut(&mut digits));
        F::LAYOUT.replace_digit_characters(bytes_of_mut(self), &digits);
        result
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn assign<V: Operand>(&mut self, value: V, rounding: Rounding, overflow: Overflow) -> Result<(), SizeError> {
        if const { V::IS_WIDE } {
            self.assign_apart(value, rounding, overflow)
        } else {
            self.assign_inline(value, rounding, overflow)
        }
    }

    /// Nothing about a wide value is constant, so inlining would only slow the build.
    #[inline(never)]
    fn assign_apart(&mut self, value: impl Operand, rounding: Rounding, overflow: Overflow) -> Result<(), SizeError> {
        self.assign_inline(value, rounding, overflow)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn assign_inline(&mut self, value: impl Operand, rounding: Rounding, overflow: Overflow) -> Result<(), SizeError> {
        match value.small(F::LAYOUT.scale, rounding) {
            Some(units) => self.store_checked(units, overflow),
            None => match value.as_decimal() {
                Some(Decimal { units, scale }) => {
                    F::LAYOUT.assign_parts(bytes_of_mut(self), units, scale, rounding, overflow)
                }
                None => F::LAYOUT.assign(bytes_of_mut(self), value, rounding, overflow),
            },
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn increase(&mut self, value: impl Operand, overflow: Overflow) -> Result<(), SizeError> {
        self.check();
        if const { F::LAYOUT.is_small() }
            && let Some(units) = value.small_sum(self.load(), F::LAYOUT.scale)
        {
            return self.store_checked(units, overflow);
        }
        match value.as_decimal() {
            Some(Decimal { units, scale }) => F::LAYOUT.increase_by_parts(bytes_of_mut(self), units, scale, overflow),
            None => F::LAYOUT.increase(bytes_of_mut(self), value, overflow),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store_checked(&mut self, units: i64, overflow: Overflow) -> Result<(), SizeError> {
        if matches!(overflow, Overflow::Refuse) && !F::LAYOUT.holds(units < 0, units.unsigned_abs().into()) {
            return Err(SizeError);
        }
        self.store(units);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(&self) {
        if const { F::LAYOUT.is_checked } {
            packed::check(bytes_of(self));
        }
    }

    /// `load` and `store` are the kernels of this format: the general code, specialised by a constant layout.
    /// Inlining all but the shortest would make optimised builds several times slower.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(&self) -> i64 {
        if const { F::LAYOUT.is_quick_to_load() } {
            return self.load_inline();
        }
        // The shifts change nothing, but show the range, which removes most checks for overflow that follow.
        let spare = const { F::LAYOUT.spare_sign_bits() };
        self.load_apart() << spare >> spare
    }

    #[inline]
    fn load_inline(&self) -> i64 {
        F::LAYOUT.load(bytes_of(self)) as i64
    }

    #[inline(never)]
    fn load_apart(&self) -> i64 {
        F::LAYOUT.load(bytes_of(self)) as i64
    }

    #[inline(never)]
    fn characters_apart(&self) -> Stored<'static> {
        Stored::owned(F::LAYOUT.integer_characters(bytes_of(self)))
    }

    #[inline(never)]
    fn load_large(&self) -> Units {
        Units::new(F::LAYOUT.load(bytes_of(self)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(&mut self, units: i64) {
        if const { F::LAYOUT.is_quick_to_store() } { self.store_inline(units) } else { self.store_apart(units) }
    }

    #[inline]
    fn store_inline(&mut self, units: i64) {
        F::LAYOUT.store_small(bytes_of_mut(self), units);
    }

    /// This folds to a constant, which is cheap to inline whatever the format.
    #[inline]
    fn store_zero(&mut self) {
        F::LAYOUT.store_small(bytes_of_mut(self), 0);
    }

    #[inline(never)]
    fn store_apart(&mut self, units: i64) {
        F::LAYOUT.store_small(bytes_of_mut(self), units);
    }
}

impl<F: Format> Default for Number<F> {
    #[inline]
    fn default() -> Self {
        let mut zero = Self::zeroed();
        zero.store_zero();
        zero
    }
}

impl<F: Format, V: Value> AddAssign<V> for Number<F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_assign(&mut self, value: V) {
        _ = self.increase(value.operand(), Overflow::Cut);
    }
}

impl<F: Format, V: Value> SubAssign<V> for Number<F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sub_assign(&mut self, value: V) {
        _ = self.increase(value.operand().neg(), Overflow::Cut);
    }
}

impl<F: Format> Evaluate for Number<F> {
    type Operand = Decimal;

    const LAYOUT: Option<&'static Layout> = Some(F::LAYOUT);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operand(&self) -> Decimal {
        self.value()
    }

    #[inline]
    fn field_bytes(&self) -> &[u8] {
        bytes_of(self)
    }
}

impl<F: Format> Fixed for Number<F> {}

impl<F: Format> From<Number<F>> for Decimal {
    #[inline]
    fn from(number: Number<F>) -> Self {
        number.value()
    }
}

impl<F: Format> Storage for Number<F> {
    type Charset = F::Charset;

    const NUMBER: Option<&'static Layout> = Some(F::LAYOUT);
}

/// `MOVE` to text: the digits of the PICTURE, without sign or point.
impl<F: Format> Characters<F::Charset> for Number<F> {
    #[inline]
    fn stored(&self) -> Stored<'_> {
        if const { F::LAYOUT.is_text() } { Stored::borrowed(bytes_of(self)) } else { self.characters_apart() }
    }
}

impl<F: Format> Show for Number<F> {
    fn show(&self, line: &mut Vec<u8>) {
        F::LAYOUT.show(bytes_of(self), F::Charset::PAGE, line);
    }
}

impl<F: Format> AsRef<[u8]> for Number<F> {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        bytes_of(self)
    }
}

impl<F: Format> AsMut<[u8]> for Number<F> {
    #[inline]
    fn as_mut(&mut self) -> &mut [u8] {
        bytes_of_mut(self)
    }
}

impl<F: Format> fmt::Display for Number<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.value(), f)
    }
}

impl<F: Format> fmt::Debug for Number<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
