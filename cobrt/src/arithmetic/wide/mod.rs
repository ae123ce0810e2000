//! Decimals of any size.
//!
//! A receiver keeps few of the digits of a long quotient or power. So an operation is put off and estimated, with a
//! bound on the error, and big integers are used only if the estimate is too near a point where rounding changes.
//! The result is the same either way.

mod big;
mod estimate;
mod short;
mod term;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

pub(crate) use self::big::{Big, big_power_of_ten};
pub(super) use self::estimate::Estimate;
use self::term::{Operation, Term};
use super::value::raise_undefined;
use super::{Decimal, Double, Fixed, Operand, Quotient, Rounding, Scaled, Units, Value, power};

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
pub struct Wide(Form);

#[derive(Clone)]
enum Form {
    /// The only form that can be undefined.
    Short(Decimal),
    Float(f64),
    Pending(Arc<Term>),
    Big(Arc<Big>),
}

impl Wide {
    pub(crate) const UNDEFINED: Self = Self::short(Decimal { units: Units::UNDEFINED, scale: 0 });

    #[inline]
    pub(super) const fn short(value: Decimal) -> Self {
        Self(Form::Short(value))
    }

    /// `value` with every binary digit that it has.
    #[inline]
    pub(crate) fn of_float(value: f64) -> Self {
        if value.is_finite() { Self(Form::Float(value)) } else { Self::UNDEFINED }
    }

    /// `None` is undefined.
    pub(crate) fn of(value: Option<Big>) -> Self {
        let Some(value) = value else { return Self::UNDEFINED };
        value.to_decimal().map_or_else(|| Self(Form::Big(Arc::new(value))), Self::short)
    }

    /// All the digits, unless the value is undefined.
    pub(crate) fn exact(&self) -> Option<Cow<'_, Big>> {
        match &self.0 {
            Form::Short(value) => Big::of_decimal(*value).map(Cow::Owned),
            Form::Float(value) => Some(Cow::Owned(Big::of_float(*value))),
            Form::Pending(term) => term.operation.exact().map(Cow::Owned),
            Form::Big(value) => Some(Cow::Borrowed(value)),
        }
    }

    fn estimate(&self) -> Option<Estimate> {
        match &self.0 {
            Form::Short(value) => Estimate::of_decimal(*value),
            Form::Float(value) => Estimate::of_float(*value),
            Form::Pending(term) => Some(term.estimate),
            Form::Big(_) => None,
        }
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
        self.power(&exponent.operand().into_wide())
    }

    /// Drops the digits after `places` decimal places.
    pub fn truncated(&self, places: i32) -> Self {
        self.rounded(places, Rounding::Truncation)
    }

    /// Rounds to at most `places` decimal places.
    pub fn rounded(&self, places: i32, rounding: Rounding) -> Self {
        let units = match self.as_decimal() {
            Some(value) if i64::from(value.scale) <= i64::from(places) => return self.clone(),
            Some(value) => value.small(places, rounding),
            // An even count may stand for a value with fewer places, which it keeps.
            None => self.quarters(places).filter(i64::is_odd).and_then(|quarters| rounding.divide(&quarters, &4)),
        };
        match units {
            Some(units) if places >= 0 => Self::short(Decimal::at_scale(Units::from_small(units), places)),
            _ => Self::of(self.exact().and_then(|value| match i64::from(value.scale) <= i64::from(places) {
                true => Some(value.into_owned()),
                false => value.divided(&Big::integer(1), places, rounding),
            })),
        }
    }

    /// `FUNCTION INTEGER`: the greatest integer that is not greater.
    pub fn floor(&self) -> Self {
        self.rounded(0, Rounding::TowardLesser)
    }

    /// The value without its sign.
    pub fn abs(&self) -> Self {
        if !self.is_undefined() && *self < 0 { self.clone().negated() } else { self.clone() }
    }

    /// `FUNCTION MOD`: the remainder with the sign of the divisor, or zero if the divisor is zero.
    pub fn modulo(&self, divisor: impl Value) -> Self {
        let exact = |a: &BigInt, b: &BigInt| if b.is_zero() { BigInt::ZERO } else { a.mod_floor(b) };
        self.left_by(&divisor.operand().into_wide(), Decimal::modulo, exact)
    }

    /// `FUNCTION REM`: the remainder with the sign of the dividend, or zero if the divisor is zero.
    pub fn remainder(&self, divisor: impl Value) -> Self {
        let exact = |a: &BigInt, b: &BigInt| if b.is_zero() { BigInt::ZERO } else { a % b };
        self.left_by(&divisor.operand().into_wide(), Decimal::remainder, exact)
    }

    /// Keeps `integer_digits` digits before the point, and drops those of higher order.
    pub fn low_digits(&self, integer_digits: i32) -> Self {
        self.remainder(Self::of(Some(Big::at_scale(1.into(), -i64::from(integer_digits)))))
    }

    pub(crate) fn is_undefined(&self) -> bool {
        self.as_decimal().is_some_and(|value| value.units == Units::UNDEFINED)
    }

    pub(super) fn plus(self, other: Self) -> Self {
        self.if_short(&other, Decimal::checked_add).unwrap_or_else(|| Operation::Sum(self, other).result())
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.if_short(&other, |left, right| left.checked_add(-right))
            .unwrap_or_else(|| Operation::Difference(self, other).result())
    }

    pub(super) fn times(self, other: Self) -> Self {
        self.if_short(&other, Decimal::checked_mul).unwrap_or_else(|| Operation::Product(self, other).result())
    }

    pub(super) fn over(self, divisor: Self) -> Self {
        self.if_short(&divisor, short::quotient).unwrap_or_else(|| Operation::Quotient(self, divisor).result())
    }

    pub(super) fn negated(self) -> Self {
        Self::default().minus(self)
    }

    /// The square root, or zero for a negative value.
    pub(crate) fn root(self) -> Self {
        Operation::Root(self).result()
    }

    fn power(&self, exponent: &Self) -> Self {
        let whole = exponent.small(0, Rounding::Truncation).filter(|&whole| *exponent == whole);
        let Some(whole) = whole.and_then(|whole| i32::try_from(whole).ok()) else {
            return Self::of(self.exact().and_then(|base| power::power(&base, &*exponent.exact()?)));
        };
        let short = self.as_decimal().and_then(|base| short::power(base, whole.try_into().ok()?));
        short.map_or_else(|| Operation::Power(self.clone(), whole).result(), Self::short)
    }

    #[track_caller]
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let estimated = || self.estimate()?.plus(other.estimate()?.negated())?.sign();
        let exact = || Some(self.exact()?.compare(&*other.exact()?));
        let Some(order) = estimated().or_else(exact) else { raise_undefined() };
        order
    }

    pub(super) fn double_toward_zero(&self) -> Double {
        Double(self.estimate().and_then(Estimate::float_toward_zero).unwrap_or_else(|| {
            let exact = Self::of(self.exact().map(Cow::into_owned));
            let Double(nearest) = Double::new(&exact);
            let is_beyond = nearest.is_finite() && Self::of_float(nearest.abs()) > exact.abs();
            if is_beyond { nearest.abs().next_down().copysign(nearest) } else { nearest }
        }))
    }

    #[inline]
    fn if_short(&self, other: &Self, operation: impl FnOnce(Decimal, Decimal) -> Option<Decimal>) -> Option<Self> {
        operation(self.as_decimal()?, other.as_decimal()?).map(Self::short)
    }

    fn left_by(
        &self,
        divisor: &Self,
        short: fn(Decimal, Decimal) -> Decimal,
        exact: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        self.if_short(divisor, |dividend, divisor| dividend.checked_aligned(divisor).map(|_| short(dividend, divisor)))
            .unwrap_or_else(|| Self::of(self.exact().and_then(|it| Some(it.combine(&*divisor.exact()?, exact)))))
    }

    fn quarters(&self, scale: i32) -> Option<i64> {
        self.estimate()?.quarters(scale)
    }
}

impl Operand for Wide {
    const IS_WIDE: bool = true;

    #[inline]
    fn small(&self, scale: i32, rounding: Rounding) -> Option<i64> {
        match self.as_decimal() {
            Some(value) => value.small(scale, rounding),
            None => rounding.divide(&self.quarters(scale)?, &4),
        }
    }

    #[inline]
    fn small_sum(&self, units: i64, scale: i32) -> Option<i64> {
        match self.as_decimal() {
            Some(value) => value.small_sum(units, scale),
            None => Some(units.checked_mul(4)?.checked_add(self.quarters(scale)?)? / 4),
        }
    }

    #[inline]
    fn as_decimal(&self) -> Option<Decimal> {
        if let Form::Short(value) = self.0 { Some(value) } else { None }
    }

    fn scaled(self, scale: i32, rounding: Rounding) -> Scaled {
        self.exact().map_or(Scaled::Undefined, |value| value.scaled(scale, rounding))
    }

    fn scaled_sum(self, other: Decimal, scale: i32) -> Scaled {
        (self + other).scaled(scale, Rounding::Truncation)
    }

    #[inline]
    fn into_wide(self) -> Wide {
        self
    }

    fn into_double(self) -> Double {
        match self.0 {
            Form::Float(value) => Double(value),
            _ => Double::nearest(self),
        }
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
        Big::write(self.exact().map(|value| value.reduced()), f)
    }
}

impl fmt::Debug for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
