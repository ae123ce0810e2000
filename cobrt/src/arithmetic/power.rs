//! Exponentiation.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Wide;
use super::real::{MAX_DIGITS, Real};

/// `None` if the power is undefined.
pub(super) fn power(base: &Wide, exponent: &Wide) -> Option<Wide> {
    let base = base.reduced();
    let (units, scale) = base.parts()?;
    let (exponent_units, _) = exponent.parts()?;
    if units.is_zero() {
        return exponent_units.is_positive().then(Wide::default);
    }
    let Some(whole) = exponent.as_integer() else {
        return if units.is_positive() { approximate(&base, exponent) } else { None };
    };
    let digits = (units.bits() * 3 / 10 + 1).max(scale.into());
    match whole.magnitude().to_u32().filter(|&count| digits * u64::from(count) <= u64::from(MAX_DIGITS)) {
        Some(count) => {
            let power = Wide::new(units.pow(count), scale * count);
            Some(if whole.is_negative() { 1 / power } else { power })
        }
        None => {
            let magnitude = approximate(&base.abs(), exponent)?;
            Some(if units.is_negative() && whole.is_odd() { -magnitude } else { magnitude })
        }
    }
}

fn approximate(positive_base: &Wide, exponent: &Wide) -> Option<Wide> {
    Real::ln(positive_base)?.times(&Real::new(exponent)?).exp()
}
