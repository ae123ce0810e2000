//! The modes of the `ROUNDED` phrase.

use std::cmp::Ordering;

use num_integer::Integer;
use num_traits::Signed;

/// What becomes of the digits for which there is no room: the modes of `ROUNDED MODE`.
///
/// ```
/// use cobrt::ascii::*;
///
/// assert_eq!(dec!(2.5).rounded(0, Rounding::NearestAwayFromZero), 3);
/// assert_eq!(dec!(2.5).rounded(0, Rounding::NearestEven), 2);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    /// Any lost digit increases the magnitude.
    AwayFromZero,
    /// To the nearest, and a half away from zero. This is plain `ROUNDED`.
    NearestAwayFromZero,
    /// To the nearest, and a half to an even digit.
    NearestEven,
    /// To the nearest, and a half toward zero.
    NearestTowardZero,
    /// A lost digit makes the value undefined, so that storing it is a size error.
    Prohibited,
    /// Toward positive infinity.
    TowardGreater,
    /// Toward negative infinity.
    TowardLesser,
    /// The digits are dropped.
    Truncation,
}

impl Rounding {
    /// The rounded quotient by a divisor other than zero, or `None` if rounding is needed and prohibited.
    pub(super) fn divide<T: Integer + Signed>(self, dividend: &T, divisor: &T) -> Option<T> {
        let (quotient, remainder) = dividend.div_rem(divisor);
        if remainder.is_zero() {
            return Some(quotient);
        }
        let negative = dividend.is_negative() != divisor.is_negative();
        let against_half = || remainder.abs().cmp(&(divisor.abs() - remainder.abs()));
        let away = match self {
            Self::AwayFromZero => true,
            Self::NearestAwayFromZero => against_half().is_ge(),
            Self::NearestEven => match against_half() {
                Ordering::Equal => quotient.is_odd(),
                unequal => unequal.is_gt(),
            },
            Self::NearestTowardZero => against_half().is_gt(),
            Self::Prohibited => return None,
            Self::TowardGreater => !negative,
            Self::TowardLesser => negative,
            Self::Truncation => false,
        };
        Some(match (away, negative) {
            (false, _) => quotient,
            (true, false) => quotient + T::one(),
            (true, true) => quotient - T::one(),
        })
    }

    /// The same in 64 bits. `None` leaves the case to the general path, as it does the rarer modes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn divide_small(self, dividend: i64, divisor: i64) -> Option<i64> {
        match self {
            Self::Truncation => dividend.checked_div(divisor),
            Self::NearestAwayFromZero => {
                let half = (divisor.unsigned_abs() / 2) as i64;
                dividend.checked_add(if dividend < 0 { -half } else { half })?.checked_div(divisor)
            }
            _ => None,
        }
    }
}
