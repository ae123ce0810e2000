//! Division that waits for its receiver.

use std::fmt;

use super::{Big, Decimal, Operand, Rounding, Scaled, Units, Value, Wide};

/// The result of `/`. Nothing is divided until a receiver says how many places it needs.
///
/// Adding or subtracting a fixed-point value keeps it exact and lazy; any other operation makes it [`Wide`].
/// If the divisor is zero it is undefined: storing it changes nothing, and comparing it raises a
/// [`Fault`](crate::Fault).
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut share = Zoned::<5, 2>::default();
/// share.set_rounded(dec!(200) / 3 + 1);
/// assert_eq!(share, dec!(67.67));
/// assert!(share.try_set(share / 0).is_err());
/// ```
#[derive(Clone, Copy)]
pub struct Quotient {
    pub(super) dividend: Decimal,
    pub(super) divisor: Decimal,
}

impl Quotient {
    /// Divides to at least 38 places, as [`Wide`] does.
    pub fn wide(self) -> Wide {
        self.dividend.wide().over(self.divisor.wide())
    }

    /// The integer part, held within the range of `i64`. An undefined value raises a [`Fault`](crate::Fault).
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn int(self) -> i64 {
        self.integer()
    }

    /// `**`: see [`Wide::pow`].
    pub fn pow(self, exponent: impl Value) -> Wide {
        self.wide().pow(exponent)
    }

    /// Divides to `places` decimal places.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn truncated(self, places: i32) -> Decimal {
        self.rounded(places, Rounding::Truncation)
    }

    /// Divides and rounds to `places` decimal places.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rounded(self, places: i32, rounding: Rounding) -> Decimal {
        let units = match self.small(places, rounding) {
            Some(units) => Units::from_small(units),
            None => self.large_rounded(places, rounding),
        };
        Decimal::at_scale(units, places)
    }

    /// `FUNCTION INTEGER`: the greatest integer that is not greater.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn floor(self) -> Decimal {
        if self.dividend.units.sign() == self.divisor.units.sign() {
            self.truncated(0)
        } else {
            self.rounded(0, Rounding::TowardLesser)
        }
    }

    /// The value without its sign.
    #[inline]
    pub fn abs(self) -> Self {
        Self { dividend: self.dividend.abs(), divisor: self.divisor.abs() }
    }

    /// `FUNCTION MOD`: see [`Wide::modulo`].
    pub fn modulo(self, divisor: impl Value) -> Wide {
        self.wide().modulo(divisor)
    }

    /// `FUNCTION REM`: see [`Wide::remainder`].
    pub fn remainder(self, divisor: impl Value) -> Wide {
        self.wide().remainder(divisor)
    }

    /// Keeps `integer_digits` digits before the point, and drops those of higher order.
    pub fn low_digits(self, integer_digits: i32) -> Wide {
        self.wide().low_digits(integer_digits)
    }

    #[cold]
    fn large_rounded(self, places: i32, rounding: Rounding) -> Units {
        match self.scaled(places, rounding) {
            Scaled::Units(units) => Units::or_fault(Some(units)),
            Scaled::Huge(_) => Units::or_fault(None),
            Scaled::Undefined => Units::UNDEFINED,
        }
    }

    /// The places by which to shift dividend and divisor so that their integer quotient is at `scale`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shifts(&self, scale: i32) -> (u32, u32) {
        let shift = i64::from(scale) + i64::from(self.divisor.scale) - i64::from(self.dividend.scale);
        if shift < 0 { (0, -shift as u32) } else { (shift as u32, 0) }
    }
}

impl Operand for Quotient {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn small(&self, scale: i32, rounding: Rounding) -> Option<i64> {
        let (up, down) = self.shifts(scale);
        rounding.divide_small(self.dividend.units.small_shifted(up)?, self.divisor.units.small_shifted(down)?)
    }

    fn scaled(self, scale: i32, rounding: Rounding) -> Scaled {
        let (up, down) = self.shifts(scale);
        match (self.dividend.units.checked_shifted(up), self.divisor.units.checked_shifted(down)) {
            (_, Some(0)) => Scaled::Undefined,
            (Some(units), Some(1)) => Scaled::Units(units),
            (Some(dividend), Some(divisor)) => {
                rounding.divide(&dividend, &divisor).map_or(Scaled::Undefined, Scaled::Units)
            }
            _ => long_quotient(&self.dividend.wide(), self.divisor, scale, rounding),
        }
    }

    fn scaled_sum(self, other: Decimal, scale: i32) -> Scaled {
        let truncation = Rounding::Truncation;
        match other.checked_mul(self.divisor).and_then(|addend| addend.checked_add(self.dividend)) {
            Some(dividend) => Self { dividend, ..self }.scaled(scale, truncation),
            None => long_quotient(&(other.wide() * self.divisor + self.dividend), self.divisor, scale, truncation),
        }
    }

    fn into_wide(self) -> Wide {
        self.wide()
    }
}

fn long_quotient(dividend: &Wide, divisor: Decimal, scale: i32, rounding: Rounding) -> Scaled {
    let quotient = dividend.exact().and_then(|it| it.divided(&Big::of_decimal(divisor)?, scale, rounding));
    quotient.map_or(Scaled::Undefined, |quotient| quotient.scaled(scale, rounding))
}

impl From<Decimal> for Quotient {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(dividend: Decimal) -> Self {
        Self { dividend, divisor: Decimal::ONE }
    }
}

impl fmt::Debug for Quotient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} / {}", self.dividend, self.divisor)
    }
}
