//! The quotients and powers that are exact in a [`Decimal`]. What is computed from them then stays small.

use std::iter::successors;

use crate::arithmetic::{Decimal, Units};

/// The quotient if it is exact in 64 bits, as one by 100 is.
pub(super) fn quotient(dividend: Decimal, divisor: Decimal) -> Option<Decimal> {
    let by = divisor.units.small().filter(|&by| by != 0)?;
    let fives = successors(Some(by), |rest| (rest % 5 == 0).then_some(rest / 5)).count() as u32 - 1;
    let places = fives.max(by.trailing_zeros());
    let shifted = dividend.units.small_shifted(places)?;
    let units = (shifted.checked_rem(by)? == 0).then(|| Units::from_small(shifted / by))?;
    match dividend.scale.checked_add(places)?.checked_sub(divisor.scale) {
        Some(scale) => Some(Decimal { units, scale }),
        None => Some(Decimal::new(units.checked_shifted(divisor.scale - dividend.scale - places)?, 0)),
    }
}

/// A power of anything but zero, if it is sure to fit.
pub(super) fn power(base: Decimal, exponent: u32) -> Option<Decimal> {
    let (mut units, mut scale) = (base.units.small().filter(|&units| units != 0 && base.scale <= 38)?, base.scale);
    while scale > 0 && units % 10 == 0 {
        (units, scale) = (units / 10, scale - 1);
    }
    let fits = (units.unsigned_abs().ilog2() + 1).saturating_mul(exponent) < i128::BITS;
    fits.then(|| Decimal::new(i128::from(units).pow(exponent), scale * exponent))
}
