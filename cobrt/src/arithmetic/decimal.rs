//! Fixed-point values of up to 38 digits.

use std::cmp::Ordering;
use std::fmt;

use super::{Big, Fixed, Operand, Quotient, Rounding, Scaled, Units, Value, Wide, power_of_ten};

/// An exact decimal of up to 38 digits: the result of `+`, `-` and `*` on fields and literals.
///
/// It never allocates. A result that needs more digits raises a [`Fault`](crate::Fault), so an expression that may
/// grow that far starts from [`wide`](Self::wide).
///
/// ```
/// use cobrt::ascii::*;
///
/// let total = dec!(19.99) * 3 - dec!(0.5);
/// assert_eq!(total.to_string(), "59.47");
/// assert_eq!(total.floor(), 59);
/// ```
#[derive(Clone, Copy)]
pub struct Decimal {
    pub(crate) units: Units,
    pub(crate) scale: u32,
}

/// A [`Decimal`] constant, with the decimal places as written.
///
/// ```
/// assert_eq!(cobrt::dec!(-0.250).to_string(), "-0.250");
/// ```
#[macro_export]
macro_rules! dec {
    ($literal:literal) => {
        const { $crate::Decimal::from_literal(stringify!($literal)) }
    };
}

impl Decimal {
    pub(super) const ONE: Self = Self::new(1, 0);

    /// `units` divided by ten to the power `scale`. `i128::MIN` stands for the undefined value.
    #[inline]
    pub const fn new(units: i128, scale: u32) -> Self {
        Self { units: Units::new(units), scale }
    }

    #[doc(hidden)]
    pub const fn from_literal(text: &str) -> Self {
        let (mut units, mut scale, mut sign, mut places_per_digit) = (0, 0, 1, 0);
        let mut rest = text.as_bytes();
        while let [byte, tail @ ..] = rest {
            match *byte {
                b'0'..=b'9' => {
                    units = units * 10 + (*byte - b'0') as i128;
                    scale += places_per_digit;
                    assert!(units < 10_i128.pow(38), "a decimal literal has at most 38 digits");
                }
                b'.' => places_per_digit = 1,
                b'-' => sign = -1,
                b'_' | b' ' => {}
                _ => panic!("a decimal literal has only a sign, digits and a point"),
            }
            rest = tail;
        }
        Self::new(sign * units, scale)
    }

    /// Units at a field's scale, which a PICTURE that ends in `P` makes negative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn at_scale(units: Units, scale: i32) -> Self {
        if scale < 0 {
            Self { units: units.shifted(scale.unsigned_abs()), scale: 0 }
        } else {
            Self { units, scale: scale.unsigned_abs() }
        }
    }

    /// The same value with no limit on its digits.
    #[inline]
    pub fn wide(self) -> Wide {
        Wide::short(self)
    }

    /// The integer part, held within the range of `i64`. An undefined value raises a [`Fault`](crate::Fault).
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn int(self) -> i64 {
        self.integer()
    }

    /// `**`: see [`Wide::pow`].
    pub fn pow(self, exponent: impl Value) -> Wide {
        self.wide().pow(exponent)
    }

    /// Drops the digits after `places` decimal places.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn truncated(self, places: i32) -> Self {
        self.rounded(places, Rounding::Truncation)
    }

    /// Rounds to at most `places` decimal places.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rounded(self, places: i32, rounding: Rounding) -> Self {
        if i64::from(self.scale) <= i64::from(places) { self } else { Quotient::from(self).rounded(places, rounding) }
    }

    /// `FUNCTION INTEGER`: the greatest integer that is not greater.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn floor(self) -> Self {
        if self.scale == 0 { self } else { Quotient::from(self).floor() }
    }

    /// The value without its sign.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn abs(self) -> Self {
        if self.units.sign().is_lt() { -self } else { self }
    }

    /// `FUNCTION MOD`: the remainder with the sign of the divisor, or zero if the divisor is zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn modulo(self, divisor: impl Fixed) -> Self {
        let (dividend, divisor, scale) = self.aligned(divisor.operand());
        let remainder = dividend.remainder(divisor);
        let has_other_sign = remainder.sign().is_ne() && remainder.sign() != divisor.sign();
        Self { units: if has_other_sign { remainder.plus(divisor) } else { remainder }, scale }
    }

    /// `FUNCTION REM`: the remainder with the sign of the dividend, or zero if the divisor is zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn remainder(self, divisor: impl Fixed) -> Self {
        let (dividend, divisor, scale) = self.aligned(divisor.operand());
        Self { units: dividend.remainder(divisor), scale }
    }

    /// Keeps `integer_digits` digits before the point, and drops those of higher order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn low_digits(self, integer_digits: i32) -> Self {
        match self.scale.saturating_add_signed(integer_digits) {
            39.. => self,
            digits => Self { units: self.units.remainder(Units::new(power_of_ten(digits) as i128)), ..self },
        }
    }

    /// The units of both values at the greater of their scales, and that scale.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn aligned(self, other: Self) -> (Units, Units, u32) {
        let scale = self.scale.max(other.scale);
        (self.units.shifted(scale - self.scale), other.units.shifted(scale - other.scale), scale)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn compare(self, other: Self) -> Ordering {
        let scale = self.scale.max(other.scale);
        match (self.units.small_shifted(scale - self.scale), other.units.small_shifted(scale - other.scale)) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => Self::compare_large(self.units, self.scale, other.units, other.scale),
        }
    }

    /// Takes the parts, which travel in registers, so that the fast path need not put its operands in memory.
    #[cold]
    #[track_caller]
    fn compare_large(left: Units, left_scale: u32, right: Units, right_scale: u32) -> Ordering {
        let (left, right) = (Self { units: left, scale: left_scale }, Self { units: right, scale: right_scale });
        match left.checked_aligned(right) {
            Some((left, right, _)) => left.cmp(&right),
            None => left.wide().compare(&right.wide()),
        }
    }

    pub(super) fn checked_aligned(self, other: Self) -> Option<(i128, i128, u32)> {
        let scale = self.scale.max(other.scale);
        let (left, right) =
            (self.units.checked_shifted(scale - self.scale), other.units.checked_shifted(scale - other.scale));
        Some((left?, right?, scale))
    }

    pub(super) fn checked_add(self, other: Self) -> Option<Self> {
        let (left, right, scale) = self.checked_aligned(other)?;
        left.checked_add(right).filter(|&sum| sum != i128::MIN).map(|sum| Self::new(sum, scale))
    }

    pub(super) fn checked_mul(self, other: Self) -> Option<Self> {
        let product = self.units.get()?.checked_mul(other.units.get()?).filter(|&product| product != i128::MIN)?;
        Some(Self::new(product, self.scale.checked_add(other.scale)?))
    }
}

impl Operand for Decimal {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn small(&self, scale: i32, rounding: Rounding) -> Option<i64> {
        match i64::from(self.scale) - i64::from(scale) {
            surplus @ ..=0 => self.units.small_shifted(surplus.unsigned_abs() as u32),
            surplus @ 1..=18 => rounding.divide_small(self.units.small()?, power_of_ten(surplus as u32) as i64),
            19.. => None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn small_sum(&self, units: i64, scale: i32) -> Option<i64> {
        match i64::from(self.scale) - i64::from(scale) {
            surplus @ ..=0 => self.units.small_shifted(surplus.unsigned_abs() as u32)?.checked_add(units),
            surplus @ 1..=18 => {
                let power = power_of_ten(surplus as u32) as i64;
                Some(units.checked_mul(power)?.checked_add(self.units.small()?)? / power)
            }
            19.. => None,
        }
    }

    fn scaled(self, scale: i32, rounding: Rounding) -> Scaled {
        Quotient::from(self).scaled(scale, rounding)
    }

    fn scaled_sum(self, other: Decimal, scale: i32) -> Scaled {
        Quotient::from(self).scaled_sum(other, scale)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_decimal(&self) -> Option<Decimal> {
        Some(*self)
    }

    #[inline]
    fn into_wide(self) -> Wide {
        self.wide()
    }
}

impl From<i64> for Decimal {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(integer: i64) -> Self {
        Self { units: Units::from_small(integer), scale: 0 }
    }
}

impl Default for Decimal {
    fn default() -> Self {
        Self::from(0)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Big::write(Big::of_decimal(*self), f)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
