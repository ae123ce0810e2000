//! Functions of one or two numbers. Angles are in radians.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::arithmetic::real::{HALF_PI, LN_10, Real};
use crate::arithmetic::{Operand, big_power_of_ten};
use crate::{Value, Wide};

/// The factorial of a greater number has over 10,000 digits, and is undefined as such a power is.
const MAX_FACTORIAL: u32 = 3248;

/// `SIGN`: -1, 0 or 1.
#[track_caller]
pub fn sign(value: impl Value) -> i64 {
    crate::Decimal::default().partial_cmp(&value).map_or(0, |zero| zero.reverse() as i64)
}

/// `SQRT`, to at least 48 decimal places.
pub fn sqrt(value: impl Value) -> Wide {
    apply(value, |value| {
        let (units, scale) = value.parts().filter(|(units, _)| !units.is_negative())?;
        let places = scale.div_ceil(2) + 48;
        Some(Wide::new((units * big_power_of_ten(2 * places - scale)).sqrt(), places))
    })
}

/// `FACTORIAL`
pub fn factorial(value: impl Value) -> Wide {
    apply(value, |value| {
        let count = value.floor().as_integer().filter(|count| !count.is_negative())?;
        let count = count.to_u32().filter(|&count| count <= MAX_FACTORIAL);
        Some(count.map_or(Wide::UNDEFINED, |count| Wide::new((1..=count).product::<BigInt>(), 0)))
    })
}

/// `ANNUITY`: the payment at the end of each of `periods` that repays a loan of 1 at `rate` a period.
pub fn annuity(rate: impl Value, periods: impl Value) -> Wide {
    let (rate, periods) = (rate.operand().into_wide(), periods.operand().into_wide());
    if rate.is_undefined() || periods.is_undefined() {
        Wide::UNDEFINED
    } else if rate < 0 || !periods.as_integer().is_some_and(|periods| periods.is_positive()) {
        Wide::default()
    } else if rate == 0 {
        1 / periods
    } else {
        let growth = (&rate + 1).pow(periods);
        // With growth beyond all bounds, only the interest is paid.
        if growth.is_undefined() { rate } else { rate * &growth / (growth - 1) }
    }
}

/// `E`
pub fn e() -> Wide {
    exp(1)
}

/// `PI`
pub fn pi() -> Wide {
    HALF_PI.times(&Real::integer(2)).to_wide()
}

/// `EXP`
pub fn exp(value: impl Value) -> Wide {
    apply(value, |value| Some(Real::new(value)?.exp().unwrap_or(Wide::UNDEFINED)))
}

/// `EXP10`
pub fn exp10(value: impl Value) -> Wide {
    Wide::from(10).pow(value)
}

/// `LOG`: the natural logarithm.
pub fn log(value: impl Value) -> Wide {
    apply(value, |value| Some(Real::ln(value)?.to_wide()))
}

/// `LOG10`
pub fn log10(value: impl Value) -> Wide {
    apply(value, |value| Some(Real::ln(value)?.over(&LN_10).to_wide()))
}

/// `SIN`
pub fn sin(angle: impl Value) -> Wide {
    apply(angle, |angle| Some(Real::new(angle)?.sin().to_wide()))
}

/// `COS`
pub fn cos(angle: impl Value) -> Wide {
    apply(angle, |angle| Some(Real::new(angle)?.cos().to_wide()))
}

/// `TAN`
pub fn tan(angle: impl Value) -> Wide {
    apply(angle, |angle| {
        let angle = Real::new(angle)?;
        let cosine = Some(angle.cos()).filter(|cosine| !cosine.is_zero())?;
        Some(angle.sin().over(&cosine).to_wide())
    })
}

/// `ASIN`
pub fn asin(sine: impl Value) -> Wide {
    apply(sine, |sine| Some(arcsine(sine)?.to_wide()))
}

/// `ACOS`
pub fn acos(cosine: impl Value) -> Wide {
    apply(cosine, |cosine| Some((HALF_PI.clone() - arcsine(cosine)?).to_wide()))
}

/// `ATAN`
pub fn atan(tangent: impl Value) -> Wide {
    apply(tangent, |tangent| Some(Real::new(tangent)?.atan().to_wide()))
}

/// asin x = 2 atan(x / (1 + sqrt(1 - x^2)))
fn arcsine(sine: &Wide) -> Option<Real> {
    let sine = Real::new(sine).filter(|_| sine.abs() <= 1)?;
    let cosine = (Real::integer(1) - sine.times(&sine)).sqrt();
    Some(sine.over(&(Real::integer(1) + cosine)).atan().times(&Real::integer(2)))
}

/// `function` answers `None` outside its domain.
fn apply(argument: impl Value, function: fn(&Wide) -> Option<Wide>) -> Wide {
    let argument = argument.operand().into_wide();
    if argument.is_undefined() { argument } else { function(&argument).unwrap_or_default() }
}
