//! Floating-point arithmetic.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::wide::Estimate;
use super::{Big, Decimal, Operand, Rounding, Scaled, Value, Wide, power_of_ten};

/// The value of a floating-point field or expression. An operator with a `Double` on its left computes in `f64`.
///
/// A fixed-point receiver takes it as the shortest decimal that stands for it, so that 0.3 is not 0.2999….
/// It is undefined if it is not finite.
///
/// ```
/// use cobrt::ascii::*;
///
/// let third = Double::new(1) / 3;
/// assert_eq!(Zoned::<3, 2>::new(third * 3), 1);
/// ```
#[derive(Clone, Copy)]
pub struct Double(pub f64);

impl Double {
    /// The nearest to `value`.
    pub fn new(value: impl Value) -> Self {
        value.operand().into_double()
    }

    /// The same value as a decimal.
    pub fn wide(self) -> Wide {
        let text = format!("{:e}", self.0);
        Wide::of(text.split_once('e').and_then(|(mantissa, exponent)| {
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            let units = format!("{whole}{fraction}").parse::<i64>().ok()?;
            Some(Big::at_scale(units.into(), fraction.len() as i64 - exponent.parse::<i64>().ok()?))
        }))
    }

    /// The integer part, held within the range of `i64`. An undefined value raises a [`Fault`](crate::Fault).
    #[track_caller]
    pub fn int(self) -> i64 {
        self.integer()
    }

    /// `**`. It is undefined if it is not real, and for zero to a power that is not positive.
    pub fn pow(self, exponent: impl Value) -> Self {
        let Self(exponent) = Self::new(exponent);
        let is_undefined = !self.0.is_finite() || !exponent.is_finite() || self.0 == 0.0 && exponent <= 0.0;
        Self(if is_undefined { f64::NAN } else { self.0.powf(exponent) })
    }

    #[inline]
    pub(super) fn nearest(value: impl Operand) -> Self {
        // Dividing one exact `f64` by another gives the nearest.
        if let Some(Decimal { units, scale: scale @ ..=22 }) = value.as_decimal()
            && let Some(units) = units.small().filter(|units| units.unsigned_abs() < 1 << f64::MANTISSA_DIGITS)
        {
            return Self(units as f64 / power_of_ten(scale) as f64);
        }
        Self(value.into_wide().to_string().parse().unwrap_or(f64::NAN))
    }
}

impl Operand for Double {
    fn small(&self, scale: i32, rounding: Rounding) -> Option<i64> {
        // The shortest decimal is slow to find, but is nearer than the next `f64`.
        let shortest = Estimate::of_float(self.0).map(|float| float.give_or_take(self.0.abs() * f64::EPSILON));
        match shortest.and_then(|shortest| shortest.quarters(scale)) {
            Some(quarters) => rounding.divide(&quarters, &4),
            None => self.wide().small(scale, rounding),
        }
    }

    fn scaled(self, scale: i32, rounding: Rounding) -> Scaled {
        self.wide().scaled(scale, rounding)
    }

    fn scaled_sum(self, other: Decimal, scale: i32) -> Scaled {
        (self + other).scaled(scale, Rounding::Truncation)
    }

    fn into_wide(self) -> Wide {
        self.wide()
    }

    fn into_double(self) -> Double {
        self
    }

    fn into_double_toward_zero(self) -> Double {
        if self.0.is_finite() { self } else { Self(f64::NAN) }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<V: Value> $operator<V> for Double {
            type Output = Self;

            #[inline]
            fn $method(self, other: V) -> Self {
                // An infinite divisor would turn an undefined value into zero.
                let result = self.0.$method(Self::new(other).0);
                Self(if result.is_finite() { result } else { f64::NAN })
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Double {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl fmt::Display for Double {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.wide(), f)
    }
}

impl fmt::Debug for Double {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
