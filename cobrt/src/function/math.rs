//! Functions of one or two numbers. Angles are in radians.

use num_bigint::BigInt;

use crate::arithmetic::real::{HALF_PI, LN_10, Real};
use crate::arithmetic::{Big, Operand};
use crate::{Value, Wide};

/// The factorial of a greater number has over 10,000 digits, and is undefined as such a power is.
const MAX_FACTORIAL: i64 = 3248;

/// `SIGN`: -1, 0 or 1.
#[track_caller]
pub fn sign(value: impl Value) -> i64 {
    crate::Decimal::default().partial_cmp(&value).map_or(0, |zero| zero.reverse() as i64)
}

/// `SQRT`, to at least 48 decimal places.
pub fn sqrt(value: impl Value) -> Wide {
    value.operand().into_wide().root()
}

/// `FACTORIAL`
pub fn factorial(value: impl Value) -> Wide {
    let value = value.operand().into_wide();
    if value.is_undefined() || value.floor() > MAX_FACTORIAL {
        Wide::UNDEFINED
    } else if value < 0 {
        Wide::default()
    } else {
        Wide::of(Some(Big::integer((1..=value.int()).product::<BigInt>())))
    }
}

/// `ANNUITY`: the payment at the end of each of `periods` that repays a loan of 1 at `rate` a period.
pub fn annuity(rate: impl Value, periods: impl Value) -> Wide {
    let (rate, periods) = (rate.operand().into_wide(), periods.operand().into_wide());
    if rate.is_undefined() || periods.is_undefined() {
        Wide::UNDEFINED
    } else if rate < 0 || periods <= 0 || periods.floor() != periods {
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
    Wide::of(Some(HALF_PI.times(&Real::integer(2)).to_big()))
}

/// `EXP`
pub fn exp(value: impl Value) -> Wide {
    Wide::of(value.operand().into_wide().exact().and_then(|value| Real::new(&value).exp()))
}

/// `EXP10`
pub fn exp10(value: impl Value) -> Wide {
    Wide::from(10).pow(value)
}

/// `LOG`: the natural logarithm.
pub fn log(value: impl Value) -> Wide {
    apply(value, Real::ln)
}

/// `LOG10`
pub fn log10(value: impl Value) -> Wide {
    apply(value, |value| Some(Real::ln(value)?.over(&LN_10)))
}

/// `SIN`
pub fn sin(angle: impl Value) -> Wide {
    apply(angle, |angle| Some(Real::new(angle).sin()))
}

/// `COS`
pub fn cos(angle: impl Value) -> Wide {
    apply(angle, |angle| Some(Real::new(angle).cos()))
}

/// `TAN`
pub fn tan(angle: impl Value) -> Wide {
    apply(angle, |angle| {
        let angle = Real::new(angle);
        let cosine = Some(angle.cos()).filter(|cosine| !cosine.is_zero())?;
        Some(angle.sin().over(&cosine))
    })
}

/// `ASIN`
pub fn asin(sine: impl Value) -> Wide {
    apply(sine, arcsine)
}

/// `ACOS`
pub fn acos(cosine: impl Value) -> Wide {
    apply(cosine, |cosine| Some(HALF_PI.clone() - arcsine(cosine)?))
}

/// `ATAN`
pub fn atan(tangent: impl Value) -> Wide {
    apply(tangent, |tangent| Some(Real::new(tangent).atan()))
}

/// asin x = 2 atan(x / (1 + sqrt(1 - x^2)))
fn arcsine(sine: &Big) -> Option<Real> {
    let sine = (sine.abs().compare(&Big::integer(1)).is_le()).then(|| Real::new(sine))?;
    let cosine = (Real::integer(1) - sine.times(&sine)).sqrt();
    Some(sine.over(&(Real::integer(1) + cosine)).atan().times(&Real::integer(2)))
}

/// `function` answers `None` outside its domain.
fn apply(argument: impl Value, function: fn(&Big) -> Option<Real>) -> Wide {
    let result = |argument: &Big| function(argument).map_or_else(Big::default, |result| result.to_big());
    Wide::of(argument.operand().into_wide().exact().as_deref().map(result))
}
