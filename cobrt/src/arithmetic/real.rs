//! Transcendental functions, by series in binary fixed point.
//!
//! The working precision is twice that of the results. Rounding a result therefore absorbs the error of the series,
//! and gives the exact answer whenever that is a short decimal.

use std::ops::{Add, Neg, Sub};
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Big, Rounding, big_power_of_ten};

/// A power beyond ten to this is undefined, and one below its reciprocal is zero. That bounds time and memory.
pub(super) const MAX_DIGITS: u32 = 10_000;

const FRACTION_BITS: u32 = 320;
const RELIABLE_PLACES: u32 = 88;
const SIGNIFICANT_DIGITS: u32 = 48;

/// A real number, times two to the power `FRACTION_BITS`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Real(BigInt);

static LN_2: LazyLock<Real> = LazyLock::new(|| Real::integer(2).ln_near_one());
pub(crate) static LN_10: LazyLock<Real> = LazyLock::new(|| Real::ln_of_integer(&10.into()));
pub(crate) static HALF_PI: LazyLock<Real> = LazyLock::new(|| Real(Real::integer(1).atan().0 * 2));

impl Real {
    pub(crate) fn new(value: &Big) -> Self {
        Self((&value.units << FRACTION_BITS) / big_power_of_ten(value.scale))
    }

    pub(crate) fn integer(value: i64) -> Self {
        Self(BigInt::from(value) << FRACTION_BITS)
    }

    pub(crate) fn to_big(&self) -> Big {
        self.times_power_of_ten(0)
    }

    fn times_power_of_ten(&self, exponent: i64) -> Big {
        let units = (&self.0 * big_power_of_ten(RELIABLE_PLACES)) / Self::integer(1).0;
        let digits = units.magnitude().to_string().len() as u32;
        // At least a few digits go, so that noise around zero comes out as zero.
        let surplus = digits.saturating_sub(SIGNIFICANT_DIGITS).max(4);
        let units = Rounding::NearestEven.divide(&units, &big_power_of_ten(surplus)).unwrap_or_default();
        Big::at_scale(units, i64::from(RELIABLE_PLACES) - i64::from(surplus) - exponent).reduced()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// The product, truncated toward zero so that the terms of a series reach zero.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let magnitude = (self.0.magnitude() * other.0.magnitude()) >> FRACTION_BITS;
        Self(BigInt::from_biguint(self.0.sign() * other.0.sign(), magnitude))
    }

    /// The quotient by a divisor other than zero.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        Self((&self.0 << FRACTION_BITS) / &divisor.0)
    }

    /// The square root of a number that is not negative.
    pub(crate) fn sqrt(&self) -> Self {
        Self((&self.0 << FRACTION_BITS).sqrt())
    }

    /// `None` if the result is too large.
    pub(crate) fn exp(&self) -> Option<Big> {
        let (tens, rest) = self.0.div_mod_floor(&LN_10.0);
        let Some(tens) = tens.to_i64().filter(|tens| tens.unsigned_abs() <= u64::from(MAX_DIGITS)) else {
            return tens.is_negative().then(Big::default);
        };
        // The series is quick on a small argument, and squaring undoes each halving.
        const HALVINGS: u32 = 10;
        let small = Self(rest >> HALVINGS);
        let root = Self::series(Self::integer(1), |term, n| Self(term.times(&small).0 / n));
        Some((0..HALVINGS).fold(root, |root, _| root.times(&root)).times_power_of_ten(tens))
    }

    /// The natural logarithm, if `value` is positive.
    pub(crate) fn ln(value: &Big) -> Option<Self> {
        value.units.is_positive().then(|| Self::ln_of_integer(&value.units) - Self(&LN_10.0 * value.scale))
    }

    fn ln_of_integer(value: &BigInt) -> Self {
        // Dividing by this power of two leaves a number between 2/3 and 4/3.
        let twos = (value * 3_u32).bits() - 2;
        Self((value << FRACTION_BITS) >> twos).ln_near_one() + Self(&LN_2.0 * twos)
    }

    /// ln x = 2 atanh((x - 1) / (x + 1))
    fn ln_near_one(self) -> Self {
        let ratio = (self.clone() - Self::integer(1)).over(&(self + Self::integer(1)));
        let square = ratio.times(&ratio);
        Self(Self::odd_series(ratio, &square).0 * 2)
    }

    pub(crate) fn sin(&self) -> Self {
        let angle = Self(&self.0 % (&HALF_PI.0 * 4));
        let factor = -angle.times(&angle);
        Self::series(angle, |term, n| Self(term.times(&factor).0 / (2 * n * (2 * n + 1))))
    }

    pub(crate) fn cos(&self) -> Self {
        (self.clone() + HALF_PI.clone()).sin()
    }

    pub(crate) fn atan(&self) -> Self {
        // Each step halves the angle: atan x = 2 atan(x / (1 + sqrt(1 + x^2))).
        const HALVINGS: u32 = 4;
        let halve = |x: Self, _| x.over(&(Self::integer(1) + (Self::integer(1) + x.times(&x)).sqrt()));
        let small = (0..HALVINGS).fold(self.clone(), halve);
        let factor = -small.times(&small);
        Self(Self::odd_series(small, &factor).0 << HALVINGS)
    }

    /// x + x f / 3 + x f^2 / 5 + ...
    fn odd_series(x: Self, factor: &Self) -> Self {
        let mut power = x.clone();
        Self::series(x, |_, n| {
            power = power.times(factor);
            Self(&power.0 / (2 * n + 1))
        })
    }

    /// Sums terms until they vanish. `next` makes the nth term from the one before it.
    fn series(first: Self, mut next: impl FnMut(&Self, u32) -> Self) -> Self {
        let (mut sum, mut term, mut n) = (BigInt::ZERO, first, 0);
        while !term.is_zero() {
            sum += &term.0;
            n += 1;
            term = next(&term, n);
        }
        Self(sum)
    }
}

impl Add for Real {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Real {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for Real {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}
