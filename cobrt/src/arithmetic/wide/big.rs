//! Decimals on big integers. They define the results of [`Wide`](super::Wide).

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::iter::successors;
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::short;
use crate::arithmetic::{Decimal, Rounding, Scaled, power_of_ten};

pub(super) const QUOTIENT_PLACES: u32 = 38;
pub(super) const ROOT_PLACES: u32 = 48;

/// An operation whose result is undefined answers `None`.
#[derive(Clone, Default)]
pub(crate) struct Big {
    pub(crate) units: BigInt,
    pub(crate) scale: u32,
}

impl Big {
    pub(crate) fn integer(units: impl Into<BigInt>) -> Self {
        Self { units: units.into(), scale: 0 }
    }

    /// Units at a scale of either sign.
    pub(crate) fn at_scale(units: BigInt, scale: i64) -> Self {
        let places = scale.unsigned_abs() as u32;
        if scale < 0 { Self::integer(units * big_power_of_ten(places)) } else { Self { units, scale: places } }
    }

    pub(crate) fn of_decimal(value: Decimal) -> Option<Self> {
        // The conversion from 64 bits is much the quicker.
        let units = value.units.small().map(BigInt::from).or_else(|| value.units.get().map(BigInt::from))?;
        Some(Self { units, scale: value.scale })
    }

    /// Every binary digit of a finite `value`.
    pub(super) fn of_float(value: f64) -> Self {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        if value == 0.0 {
            return Self::default();
        }
        let units = BigInt::from(mantissa >> mantissa.trailing_zeros()) * sign;
        let exponent = i32::from(exponent) + mantissa.trailing_zeros() as i32;
        let shift = exponent.unsigned_abs();
        if exponent < 0 {
            Self { units: units * BigInt::from(5).pow(shift), scale: shift }
        } else {
            Self::integer(units << shift)
        }
    }

    pub(super) fn to_decimal(&self) -> Option<Decimal> {
        self.units.to_i128().filter(|&units| units != i128::MIN).map(|units| Decimal::new(units, self.scale))
    }

    /// The value, if it is a whole number.
    pub(crate) fn to_integer(&self) -> Option<BigInt> {
        Rounding::Prohibited.divide(&self.units, &big_power_of_ten(self.scale))
    }

    pub(crate) fn negated(&self) -> Self {
        Self { units: -&self.units, scale: self.scale }
    }

    pub(crate) fn abs(&self) -> Self {
        Self { units: self.units.abs(), scale: self.scale }
    }

    /// Applies `operation` to the units of both values at the greater of their scales.
    pub(super) fn combine(&self, other: &Self, operation: fn(&BigInt, &BigInt) -> BigInt) -> Self {
        let scale = self.scale.max(other.scale);
        Self { units: operation(&self.shifted(scale - self.scale), &other.shifted(scale - other.scale)), scale }
    }

    pub(super) fn times(&self, other: &Self) -> Option<Self> {
        Some(Self { units: &self.units * &other.units, scale: self.scale.checked_add(other.scale)? })
    }

    pub(crate) fn over(&self, divisor: &Self) -> Option<Self> {
        let places = self.scale.saturating_sub(divisor.scale) + QUOTIENT_PLACES;
        match self.to_decimal().zip(divisor.to_decimal()).and_then(|(dividend, by)| short::quotient(dividend, by)) {
            Some(quotient) => Self::of_decimal(quotient),
            None => self.divided(divisor, places as i32, Rounding::Truncation),
        }
    }

    pub(crate) fn divided(&self, divisor: &Self, places: i32, rounding: Rounding) -> Option<Self> {
        if divisor.units.is_zero() {
            return None;
        }
        let shift = i64::from(places) + i64::from(divisor.scale) - i64::from(self.scale);
        let units = rounding.divide(&*self.shifted(shift.max(0) as u32), &*divisor.shifted((-shift).max(0) as u32))?;
        Some(Self::at_scale(units, places.into()))
    }

    /// The square root, or zero for a negative value.
    pub(super) fn root(&self) -> Self {
        if self.units.is_negative() {
            return Self::default();
        }
        let scale = self.scale.div_ceil(2) + ROOT_PLACES;
        Self { units: self.shifted(2 * scale - self.scale).sqrt(), scale }
    }

    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let scale = self.scale.max(other.scale);
        self.shifted(scale - self.scale).cmp(&other.shifted(scale - other.scale))
    }

    pub(crate) fn scaled(&self, scale: i32, rounding: Rounding) -> Scaled {
        let units = match i64::from(self.scale) - i64::from(scale) {
            surplus @ 1.. => rounding.divide(&self.units, &big_power_of_ten(surplus as u32)),
            surplus => Some(self.shifted(-surplus as u32).into_owned()),
        };
        units.map_or(Scaled::Undefined, |units| units.to_i128().map_or(Scaled::Huge(units), Scaled::Units))
    }

    /// The same value without zeros at the end of its fraction.
    pub(crate) fn reduced(&self) -> Self {
        let Self { mut units, mut scale } = self.clone();
        for places in [16, 4, 1] {
            let power = power_of_ten(places) as u64;
            while scale >= places && (&units % power).is_zero() {
                units /= power;
                scale -= places;
            }
        }
        Self { units, scale }
    }

    fn shifted(&self, places: u32) -> Cow<'_, BigInt> {
        match places {
            0 => Cow::Borrowed(&self.units),
            1..=19 => Cow::Owned(&self.units * power_of_ten(places) as u64),
            20..=38 => Cow::Owned(&self.units * power_of_ten(places)),
            39.. => Cow::Owned(&self.units * big_power_of_ten(places)),
        }
    }

    /// Writes every decimal place that `value` has.
    pub(crate) fn write(value: Option<Self>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Self { units, scale }) = value else { return f.pad("undefined") };
        let (digits, places) = (units.magnitude().to_string(), scale as usize);
        let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        f.pad_integral(!units.is_negative(), "", &text)
    }
}

pub(crate) fn big_power_of_ten(exponent: u32) -> BigInt {
    static POWERS: LazyLock<Vec<BigInt>> =
        LazyLock::new(|| successors(Some(BigInt::from(1)), |power| Some(power * 10_u32)).take(128).collect());
    POWERS.get(exponent as usize).cloned().unwrap_or_else(|| BigInt::from(10).pow(exponent))
}
