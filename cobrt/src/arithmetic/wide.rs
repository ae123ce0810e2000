//! Decimals of any size.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::iter::successors;
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::value::raise_undefined;
use super::{Decimal, Fixed, Operand, Quotient, Rounding, Scaled, Units, Value, power, power_of_ten};

/// A decimal with no limit on its digits. An operator with a `Wide` on either side gives a `Wide`.
///
/// `/` truncates after 38 decimal places, or more if the dividend has more places than the divisor.
///
/// ```
/// use cobrt::ascii::*;
///
/// let growth = dec!(1.05).pow(30);
/// assert_eq!((growth * 1000).rounded(2, Rounding::NearestEven), dec!(4321.94));
/// ```
#[derive(Clone)]
pub struct Wide {
    /// `None` if the value is undefined.
    units: Option<BigInt>,
    scale: u32,
}

const QUOTIENT_PLACES: u32 = 38;

impl Wide {
    pub(crate) const UNDEFINED: Self = Self { units: None, scale: 0 };

    #[inline]
    pub(crate) fn new(units: BigInt, scale: u32) -> Self {
        Self { units: Some(units), scale }
    }

    /// Units at a scale of either sign.
    pub(crate) fn at_scale(units: BigInt, scale: i64) -> Self {
        let places = scale.unsigned_abs() as u32;
        if scale < 0 { Self::new(units * big_power_of_ten(places), 0) } else { Self::new(units, places) }
    }

    /// The units and the scale, unless the value is undefined.
    pub(crate) fn parts(&self) -> Option<(&BigInt, u32)> {
        Some((self.units.as_ref()?, self.scale))
    }

    /// A copy of the value.
    pub fn wide(&self) -> Self {
        self.clone()
    }

    /// The integer part, held within the range of `i64`. An undefined value raises a [`Fault`](crate::Fault).
    #[track_caller]
    pub fn int(&self) -> i64 {
        self.clone().integer()
    }

    /// `**`. An integer exponent gives the exact power if that has at most 10,000 digits. Any other power is right to
    /// 48 significant digits, and so is exact when it needs no more.
    ///
    /// The result is undefined if it is not real or is beyond 10<sup>10,000</sup>, and for zero to a power that is not
    /// positive.
    pub fn pow(&self, exponent: impl Value) -> Self {
        power::power(self, &exponent.operand().into_wide()).unwrap_or(Self::UNDEFINED)
    }

    /// Drops the digits after `places` decimal places.
    pub fn truncated(&self, places: i32) -> Self {
        self.rounded(places, Rounding::Truncation)
    }

    /// Rounds to at most `places` decimal places.
    pub fn rounded(&self, places: i32, rounding: Rounding) -> Self {
        if i64::from(self.scale) <= i64::from(places) {
            self.clone()
        } else {
            self.divided(&Self::from(1), places, rounding)
        }
    }

    /// `FUNCTION INTEGER`: the greatest integer that is not greater.
    pub fn floor(&self) -> Self {
        self.rounded(0, Rounding::TowardLesser)
    }

    /// The value without its sign.
    pub fn abs(&self) -> Self {
        Self { units: self.units.as_ref().map(BigInt::abs), scale: self.scale }
    }

    /// `FUNCTION MOD`: the remainder with the sign of the divisor, or zero if the divisor is zero.
    pub fn modulo(&self, divisor: impl Value) -> Self {
        self.combine(&divisor.operand().into_wide(), |a, b| if b.is_zero() { BigInt::ZERO } else { a.mod_floor(b) })
    }

    /// `FUNCTION REM`: the remainder with the sign of the dividend, or zero if the divisor is zero.
    pub fn remainder(&self, divisor: impl Value) -> Self {
        self.combine(&divisor.operand().into_wide(), |a, b| if b.is_zero() { BigInt::ZERO } else { a % b })
    }

    /// Keeps `integer_digits` digits before the point, and drops those of higher order.
    pub fn low_digits(&self, integer_digits: i32) -> Self {
        self.remainder(Self::at_scale(1.into(), -i64::from(integer_digits)))
    }

    pub(crate) fn is_undefined(&self) -> bool {
        self.units.is_none()
    }

    /// The value, if it is a whole number.
    pub(crate) fn as_integer(&self) -> Option<BigInt> {
        Rounding::Prohibited.divide(self.units.as_ref()?, &big_power_of_ten(self.scale))
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        self.combine(other, |left, right| left + right)
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.combine(other, |left, right| left - right)
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        match (&self.units, &other.units, self.scale.checked_add(other.scale)) {
            (Some(left), Some(right), Some(scale)) => Self::new(left * right, scale),
            _ => Self::UNDEFINED,
        }
    }

    pub(super) fn over(&self, divisor: &Self) -> Self {
        let places = self.scale.saturating_sub(divisor.scale) + QUOTIENT_PLACES;
        self.short_quotient(divisor).unwrap_or_else(|| self.divided(divisor, places as i32, Rounding::Truncation))
    }

    /// The quotient if it is exact in 64 bits, as one by 100 is. What is computed from it then stays small.
    fn short_quotient(&self, divisor: &Self) -> Option<Self> {
        let (dividend, by) = (self.units.as_ref()?.to_i64()?, divisor.units.as_ref()?.to_i64()?);
        let fives = successors(Some(by), |rest| (*rest != 0 && rest % 5 == 0).then_some(rest / 5)).count() as u32 - 1;
        let places = fives.max(by.trailing_zeros());
        let shifted = dividend.checked_mul(10_i64.checked_pow(places)?)?;
        let scale = i64::from(self.scale) + i64::from(places) - i64::from(divisor.scale);
        (shifted.checked_rem(by)? == 0).then(|| Self::at_scale((shifted / by).into(), scale))
    }

    pub(super) fn negated(self) -> Self {
        Self { units: self.units.map(|units| -units), scale: self.scale }
    }

    pub(super) fn divided(&self, divisor: &Self, places: i32, rounding: Rounding) -> Self {
        let shift = i64::from(places) + i64::from(divisor.scale) - i64::from(self.scale);
        match (self.shifted(shift.max(0) as u32), divisor.shifted((-shift).max(0) as u32)) {
            (Some(dividend), Some(divisor)) if !divisor.is_zero() => rounding
                .divide(&*dividend, &*divisor)
                .map_or(Self::UNDEFINED, |units| Self::at_scale(units, places.into())),
            _ => Self::UNDEFINED,
        }
    }

    #[track_caller]
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let scale = self.scale.max(other.scale);
        match (self.shifted(scale - self.scale), other.shifted(scale - other.scale)) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => raise_undefined(),
        }
    }

    /// Applies `operation` to the units of both values at the greater of their scales.
    fn combine(&self, other: &Self, operation: impl FnOnce(&BigInt, &BigInt) -> BigInt) -> Self {
        let scale = self.scale.max(other.scale);
        match (self.shifted(scale - self.scale), other.shifted(scale - other.scale)) {
            (Some(left), Some(right)) => Self::new(operation(&left, &right), scale),
            _ => Self::UNDEFINED,
        }
    }

    fn shifted(&self, places: u32) -> Option<Cow<'_, BigInt>> {
        let units = self.units.as_ref()?;
        Some(match places {
            0 => Cow::Borrowed(units),
            1..=19 => Cow::Owned(units * power_of_ten(places) as u64),
            20..=38 => Cow::Owned(units * power_of_ten(places)),
            39.. => Cow::Owned(units * big_power_of_ten(places)),
        })
    }

    /// The same value without zeros at the end of its fraction.
    pub(super) fn reduced(&self) -> Self {
        let Some((mut units, mut scale)) = self.parts().map(|(units, scale)| (units.clone(), scale)) else {
            return Self::UNDEFINED;
        };
        for places in [16, 4, 1] {
            let power = power_of_ten(places) as u64;
            while scale >= places && (&units % power).is_zero() {
                units /= power;
                scale -= places;
            }
        }
        Self::new(units, scale)
    }

    pub(super) fn write_all_places(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(units) = &self.units else { return f.pad("undefined") };
        let (digits, places) = (units.magnitude().to_string(), self.scale as usize);
        let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        f.pad_integral(!units.is_negative(), "", &text)
    }
}

/// The conversion from 64 bits is much the quicker.
#[inline]
pub(super) fn big_integer(value: i128) -> BigInt {
    i64::try_from(value).map_or_else(|_| value.into(), BigInt::from)
}

pub(crate) fn big_power_of_ten(exponent: u32) -> BigInt {
    static POWERS: LazyLock<Vec<BigInt>> =
        LazyLock::new(|| successors(Some(BigInt::from(1)), |power| Some(power * 10_u32)).take(128).collect());
    POWERS.get(exponent as usize).cloned().unwrap_or_else(|| BigInt::from(10).pow(exponent))
}

impl Operand for Wide {
    #[inline]
    fn small(&self, scale: i32, rounding: Rounding) -> Option<i64> {
        self.as_decimal()?.small(scale, rounding)
    }

    #[inline]
    fn small_sum(&self, units: i64, scale: i32) -> Option<i64> {
        self.as_decimal()?.small_sum(units, scale)
    }

    /// Most values fit 64 bits, such as those of `NUMVAL`.
    #[inline]
    fn as_decimal(&self) -> Option<Decimal> {
        Some(Decimal { units: Units::from_small(self.units.as_ref()?.to_i64()?), scale: self.scale })
    }

    fn scaled(self, scale: i32, rounding: Rounding) -> Scaled {
        let surplus = i64::from(self.scale) - i64::from(scale);
        let units = match &self.units {
            Some(units) if surplus > 0 => rounding.divide(units, &big_power_of_ten(surplus as u32)),
            _ => self.shifted((-surplus).max(0) as u32).map(Cow::into_owned),
        };
        units.map_or(Scaled::Undefined, |units| units.to_i128().map_or(Scaled::Huge(units), Scaled::Units))
    }

    fn scaled_sum(self, other: Decimal, scale: i32) -> Scaled {
        (self + other).scaled(scale, Rounding::Truncation)
    }

    #[inline]
    fn into_wide(self) -> Wide {
        self
    }
}

impl<V: Fixed> From<V> for Wide {
    #[inline]
    fn from(value: V) -> Self {
        value.operand().wide()
    }
}

impl From<Quotient> for Wide {
    fn from(quotient: Quotient) -> Self {
        quotient.wide()
    }
}

impl From<&Wide> for Wide {
    fn from(value: &Wide) -> Self {
        value.clone()
    }
}

impl Default for Wide {
    fn default() -> Self {
        Self::from(0)
    }
}

/// The shortest form: zeros at the end of the fraction are left out.
impl fmt::Display for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reduced().write_all_places(f)
    }
}

impl fmt::Debug for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
