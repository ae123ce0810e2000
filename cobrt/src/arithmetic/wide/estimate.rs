//! Approximate arithmetic that knows how wrong it can be.

use std::cmp::Ordering;

use crate::arithmetic::{Decimal, power_of_ten};

/// A real number that lies within `error` of `high + low`, a sum that holds about 31 digits.
///
/// Whatever cannot be bounded or decided is `None`, and is left to exact arithmetic.
#[derive(Clone, Copy)]
pub(in crate::arithmetic) struct Estimate {
    /// The `f64` nearest to the sum.
    high: f64,
    low: f64,
    error: f64,
}

/// What one operation can lose, relative to its operands or result. None loses a quarter of this.
const PRECISION: f64 = 16.0 * f64::EPSILON * f64::EPSILON;

/// Within these, no product or quotient overflows, or loses what matters to underflow.
const MAGNITUDES: std::ops::Range<f64> = 1e-120..1e120;

/// Keeps an error from underflowing to zero, which would claim that the value is exact.
const LEAST_ERROR: f64 = 1e-150;

/// Makes up for the rounding in the computation of an error itself.
const MARGIN: f64 = 1.0 + 1e-12;

/// The powers of ten that an `f64` holds exactly.
const POWERS_OF_TEN: [f64; 23] = {
    let mut powers = [1.0; 23];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10.0;
        exponent += 1;
    }
    powers
};

impl Estimate {
    pub(super) const ONE: Self = Self { high: 1.0, low: 0.0, error: 0.0 };

    pub(in crate::arithmetic) fn of_float(value: f64) -> Option<Self> {
        Self::new(value, 0.0, None)
    }

    #[inline]
    pub(super) fn of_decimal(value: Decimal) -> Option<Self> {
        let units = Self::of_integer(value.units.get()?);
        if value.scale == 0 { Some(units) } else { units.over(Self::ten_to(value.scale)?) }
    }

    #[inline]
    pub(super) fn of_integer(value: i128) -> Self {
        // Pieces of 43 bits convert exactly, and far sooner than 128 bits do.
        const PIECE: u32 = 43;
        if value.unsigned_abs() < 1 << f64::MANTISSA_DIGITS {
            return Self { high: value as i64 as f64, ..Self::ONE };
        }
        let piece = |at: u32| (value >> (at * PIECE)) as i64;
        let [bottom, middle] = [0, 1].map(|at| (piece(at) & ((1 << PIECE) - 1)) as f64);
        let step = (1_u64 << PIECE) as f64;
        let (top, rest) = exact_sum(piece(2) as f64 * (step * step), middle * step);
        let (high, low) = exact_sum(top, rest + bottom);
        Self { high, low, error: high.abs() * PRECISION }
    }

    #[inline]
    fn ten_to(exponent: u32) -> Option<Self> {
        match POWERS_OF_TEN.get(exponent as usize) {
            Some(&high) => Some(Self { high, ..Self::ONE }),
            None => (exponent <= 38).then(|| Self::of_integer(power_of_ten(exponent) as i128)),
        }
    }

    /// The sum of a number and a smaller correction, which is exact if there is no `error`.
    #[inline]
    fn new(rough: f64, correction: f64, error: Option<f64>) -> Option<Self> {
        let high = rough + correction;
        let error = error.map_or(0.0, |error| error * MARGIN + LEAST_ERROR);
        let is_bounded = (high == 0.0 || MAGNITUDES.contains(&high.abs())) && error < MAGNITUDES.end;
        is_bounded.then_some(Self { high, low: correction - (high - rough), error })
    }

    /// Allows for a further error.
    pub(in crate::arithmetic) fn give_or_take(self, error: f64) -> Self {
        Self { error: (self.error + error) * MARGIN, ..self }
    }

    pub(super) fn negated(self) -> Self {
        Self { high: -self.high, low: -self.low, ..self }
    }

    #[inline]
    pub(super) fn plus(self, other: Self) -> Option<Self> {
        let (sum, rest) = exact_sum(self.high, other.high);
        let error = self.error + other.error + (self.high.abs() + other.high.abs()) * PRECISION;
        let (sum, rest) = exact_sum(sum, rest + (self.low + other.low));
        Self::new(sum, rest, (!self.is_float() || !other.is_float()).then_some(error))
    }

    #[inline]
    pub(super) fn times(self, other: Self) -> Option<Self> {
        let product = self.high * other.high;
        let rest = self.high.mul_add(other.high, -product) + (self.high * other.low + self.low * other.high);
        let inherited = self.error * (other.high.abs() + other.error) + other.error * self.high.abs();
        let error = inherited + product.abs() * PRECISION;
        Self::new(product, rest, (!self.is_float() || !other.is_float()).then_some(error))
    }

    #[inline]
    pub(super) fn over(self, divisor: Self) -> Option<Self> {
        divisor.sign().filter(|sign| sign.is_ne())?;
        let (quotient, reciprocal) = (self.high / divisor.high, 1.0 / divisor.high);
        let remainder = quotient.mul_add(-divisor.high, self.high) + (self.low - quotient * divisor.low);
        // The sign is known, so the divisor is at least half of its estimate.
        let inherited = 2.0 * (self.error + quotient.abs() * divisor.error) * reciprocal.abs();
        let is_exact = remainder == 0.0 && self.is_float() && divisor.is_float();
        Self::new(quotient, remainder * reciprocal, (!is_exact).then_some(inherited + quotient.abs() * PRECISION))
    }

    /// The power of a number that is not zero, by repeated squaring.
    pub(super) fn power(self, exponent: u32) -> Option<Self> {
        self.sign().filter(|sign| sign.is_ne())?;
        let Some(top) = exponent.checked_ilog2() else { return Some(Self::ONE) };
        let power = (0..top).rev().try_fold(self, |power, bit| {
            let square = power.times(power)?;
            if exponent >> bit & 1 == 1 { square.times(self) } else { Some(square) }
        })?;
        // A very long power is itself rounded to 48 digits.
        Some(power.give_or_take(power.high.abs() * PRECISION))
    }

    /// The square root of a positive number.
    pub(super) fn root(self) -> Option<Self> {
        self.sign().filter(|sign| sign.is_gt())?;
        let root = self.high.sqrt();
        let remainder = root.mul_add(-root, self.high) + self.low;
        Self::new(root, remainder / (2.0 * root), Some(self.error / root + root * PRECISION))
    }

    pub(super) fn sign(self) -> Option<Ordering> {
        self.high.partial_cmp(&0.0).filter(|_| self.error == 0.0 || self.high.abs() > 2.0 * self.error)
    }

    /// A count of quarters of a unit at `scale` that every mode rounds as it does the number. It is odd unless the
    /// number is exactly a multiple of half a unit.
    pub(in crate::arithmetic) fn quarters(self, scale: i32) -> Option<i64> {
        let power = Self::ten_to(scale.unsigned_abs())?;
        let units = if scale < 0 { self.over(power) } else { self.times(power) }?;
        let halves = Some(2.0 * units.high).filter(|halves| halves.abs() < (1_u64 << 61) as f64)?;
        let rest = (halves - halves as i64 as f64) + 2.0 * units.low;
        let (whole, fraction) = (halves as i64 + rest as i64, rest - rest as i64 as f64);
        if units.is_float() && fraction == 0.0 {
            return Some(2 * whole);
        }
        let error = 2.0 * units.error + rest.abs() * f64::EPSILON;
        let is_clear = fraction.abs().min(1.0 - fraction.abs()) > error * MARGIN;
        is_clear.then_some(2 * whole + if fraction < 0.0 { -1 } else { 1 })
    }

    /// The `f64` of the greatest magnitude that is not beyond the number.
    pub(super) fn float_toward_zero(self) -> Option<f64> {
        let is_beyond = self.low != 0.0 && (self.low < 0.0) != (self.high < 0.0);
        let float = if is_beyond { self.high.abs().next_down().copysign(self.high) } else { self.high };
        (self.error == 0.0 || self.low.abs() > self.error).then_some(float)
    }

    /// Whether the number is exactly `high`.
    fn is_float(self) -> bool {
        self.low == 0.0 && self.error == 0.0
    }
}

/// The rounded sum, and what the rounding lost.
#[inline]
fn exact_sum(left: f64, right: f64) -> (f64, f64) {
    let sum = left + right;
    let part = sum - left;
    (sum, (left - (sum - part)) + (right - part))
}
