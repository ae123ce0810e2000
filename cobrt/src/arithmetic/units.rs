//! The integer inside a `Decimal`.

use std::cmp::Ordering;

use crate::Fault;

/// A 128-bit integer or "undefined", split so that a value that fits 64 bits is cheap to recognise.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Units {
    low: i64,
    /// The value is `low + excess * 2^64`.
    excess: i64,
}

impl Units {
    pub(crate) const UNDEFINED: Self = Self::new(i128::MIN);

    #[inline]
    pub(crate) const fn new(value: i128) -> Self {
        let low = value as i64;
        Self { low, excess: (value.wrapping_sub(low as i128) >> 64) as i64 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn from_small(low: i64) -> Self {
        Self { low, excess: 0 }
    }

    /// The outcome of a checked operation.
    pub(crate) fn or_fault(value: Option<i128>) -> Self {
        match value {
            Some(value) if value != i128::MIN => Self::new(value),
            _ => Fault::raise("a result has more than 38 digits; start the expression from `.wide()`"),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn small(self) -> Option<i64> {
        if self.excess == 0 { Some(self.low) } else { None }
    }

    /// The value, unless it is undefined.
    #[inline]
    pub(crate) fn get(self) -> Option<i128> {
        (self != Self::UNDEFINED).then_some((i128::from(self.excess) << 64).wrapping_add(self.low.into()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn plus(self, other: Self) -> Self {
        match self.low.overflowing_add(other.low) {
            (sum, false) if self.excess | other.excess == 0 => Self::from_small(sum),
            _ => self.large_sum(other),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn minus(self, other: Self) -> Self {
        match self.low.overflowing_sub(other.low) {
            (difference, false) if self.excess | other.excess == 0 => Self::from_small(difference),
            _ => self.large_difference(other),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn times(self, other: Self) -> Self {
        match self.low.overflowing_mul(other.low) {
            (product, false) if self.excess | other.excess == 0 => Self::from_small(product),
            _ => self.large_product(other),
        }
    }

    /// Multiplies by ten to the power `places`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn shifted(self, places: u32) -> Self {
        match self.small_shifted(places) {
            _ if places == 0 => self,
            Some(shifted) => Self::from_small(shifted),
            None => self.large_shifted(places),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn small_shifted(self, places: u32) -> Option<i64> {
        if self.excess == 0 && places <= 18 { self.low.checked_mul(power_of_ten(places) as i64) } else { None }
    }

    /// `None` if the result is undefined or does not fit.
    pub(crate) fn checked_shifted(self, places: u32) -> Option<i128> {
        if let Some(shifted) = self.small_shifted(places) {
            return Some(shifted.into());
        }
        match self.get()? {
            0 => Some(0),
            value => value.checked_mul(*POWERS_OF_TEN.get(places as usize)? as i128),
        }
    }

    /// What is left by a division that truncates; zero if the divisor is zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn remainder(self, divisor: Self) -> Self {
        match self.excess | divisor.excess {
            0 => Self::from_small(self.low.checked_rem(divisor.low).unwrap_or(0)),
            _ => self.large_remainder(divisor),
        }
    }

    /// How the value compares with zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sign(self) -> Ordering {
        if self.excess == 0 { self.low.cmp(&0) } else { self.get().unwrap_or(0).cmp(&0) }
    }

    #[cold]
    fn large_sum(self, other: Self) -> Self {
        self.combine(other, i128::checked_add)
    }

    #[cold]
    fn large_difference(self, other: Self) -> Self {
        self.combine(other, i128::checked_sub)
    }

    #[cold]
    fn large_product(self, other: Self) -> Self {
        self.combine(other, i128::checked_mul)
    }

    #[cold]
    fn large_remainder(self, divisor: Self) -> Self {
        self.combine(divisor, |dividend, divisor| dividend.checked_rem(divisor).or(Some(0)))
    }

    #[cold]
    fn large_shifted(self, places: u32) -> Self {
        if self == Self::UNDEFINED { self } else { Self::or_fault(self.checked_shifted(places)) }
    }

    fn combine(self, other: Self, operation: impl Fn(i128, i128) -> Option<i128>) -> Self {
        match (self.get(), other.get()) {
            (Some(left), Some(right)) => Self::or_fault(operation(left, right)),
            _ => Self::UNDEFINED,
        }
    }
}

/// Ten to the power `exponent`, which is at most 38.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn power_of_ten(exponent: u32) -> u128 {
    POWERS_OF_TEN[exponent as usize]
}

const POWERS_OF_TEN: &[u128; 39] = &{
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};
