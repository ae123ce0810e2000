//! Exponentiation.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Big;
use super::real::{MAX_DIGITS, Real};

/// `None` if the power is undefined.
pub(super) fn power(base: &Big, exponent: &Big) -> Option<Big> {
    let base = base.reduced();
    let Big { units, scale } = &base;
    if units.is_zero() {
        return exponent.units.is_positive().then(Big::default);
    }
    let Some(whole) = exponent.to_integer() else { return approximate(&base, exponent) };
    let digits = (units.bits() * 3 / 10 + 1).max((*scale).into());
    match whole.magnitude().to_u32().filter(|&count| digits * u64::from(count) <= u64::from(MAX_DIGITS)) {
        Some(count) => {
            let power = Big { units: units.pow(count), scale: scale * count };
            if whole.is_negative() { Big::integer(1).over(&power) } else { Some(power) }
        }
        None => {
            let magnitude = approximate(&base.abs(), exponent)?;
            Some(if units.is_negative() && whole.is_odd() { magnitude.negated() } else { magnitude })
        }
    }
}

/// `None` unless the base is positive.
fn approximate(base: &Big, exponent: &Big) -> Option<Big> {
    Real::ln(base)?.times(&Real::new(exponent)).exp()
}
