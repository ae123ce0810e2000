//! What the kinds of number have in common.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::{Decimal, Double, Quotient, Rounding, Wide};
use crate::Fault;
use crate::number::Layout;

/// A number of any kind: `i64`, [`Number`](crate::Number), [`Decimal`], [`Quotient`], [`Wide`], [`Double`] or a
/// reference to one.
///
/// `i64` is the only primitive among them, so that a bare literal needs no suffix.
///
/// ```
/// use cobrt::ascii::*;
///
/// fn in_cents(amount: impl Value) -> i64 {
///     (Wide::from(100) * amount).int()
/// }
/// assert_eq!(in_cents(3), 300);
/// assert_eq!(in_cents(dec!(1) / 8), 12);
/// ```
pub trait Value: Evaluate {}

impl<V: Evaluate> Value for V {}

/// A [`Value`] with a fixed number of decimal places: `i64`, [`Number`](crate::Number) or [`Decimal`].
///
/// ```
/// use cobrt::{Decimal, Fixed, dec};
///
/// fn with_tax(price: impl Fixed) -> Decimal {
///     dec!(1.2) * price
/// }
/// assert_eq!(with_tax(5), 6);
/// ```
pub trait Fixed: Value<Operand = Decimal> {}

impl Fixed for i64 {}
impl Fixed for Decimal {}

/// A position, length or count. Any [`Value`] serves, and its fraction is dropped.
///
/// ```
/// use cobrt::ascii::*;
///
/// let at = Packed::<3>::new(2);
/// assert_eq!(*Text::<5>::new("COBOL").part(at + 1, at), "BO");
/// ```
pub trait Subscript: Value {
    /// The integer part, held within the range of `i64`. An undefined value raises a [`Fault`].
    #[track_caller]
    fn position(&self) -> i64;
}

impl<V: Value> Subscript for V {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self) -> i64 {
        self.operand().integer()
    }
}

/// A result did not fit its receiver or was undefined. The receiver is unchanged.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut count = Zoned::<2>::new(99);
/// assert_eq!(count.try_add(1), Err(SizeError));
/// assert_eq!(count, 99);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SizeError;

impl fmt::Display for SizeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the result is undefined or too large for its field")
    }
}

impl std::error::Error for SizeError {}

/// The private side of [`Value`]. It reduces every kind to one of four operands, which keeps generic code small.
pub trait Evaluate {
    type Operand: Operand;

    /// The layout of `field_bytes`, for a field.
    const LAYOUT: Option<&'static Layout> = None;

    fn operand(&self) -> Self::Operand;

    fn field_bytes(&self) -> &[u8] {
        &[]
    }

    /// Only an `i64` says so. That is mostly a literal, so the question costs nothing at run time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_plain_zero(&self) -> bool {
        false
    }
}

impl Evaluate for i64 {
    type Operand = Decimal;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operand(&self) -> Decimal {
        Decimal::from(*self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_plain_zero(&self) -> bool {
        *self == 0
    }
}

impl<V: Evaluate> Evaluate for &V {
    type Operand = V::Operand;

    const LAYOUT: Option<&'static Layout> = V::LAYOUT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operand(&self) -> V::Operand {
        V::operand(self)
    }

    #[inline]
    fn field_bytes(&self) -> &[u8] {
        V::field_bytes(self)
    }
}

macro_rules! evaluate_to_themselves {
    ($($kind:ty),*) => {$(
        impl Evaluate for $kind {
            type Operand = Self;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn operand(&self) -> Self {
                Clone::clone(self)
            }
        }
    )*};
}

evaluate_to_themselves!(Decimal, Quotient, Wide, Double);

/// A computed value. The `small` methods are the fast path, and answer `None` whenever 64 bits will not do.
pub trait Operand: Sized + std::ops::Neg<Output = Self> {
    const IS_WIDE: bool = false;

    /// The units of this value at `scale`.
    fn small(&self, scale: i32, rounding: Rounding) -> Option<i64>;

    /// The units at `scale` of the truncated sum of this value and `units`, which are at that scale.
    fn small_sum(&self, _units: i64, _scale: i32) -> Option<i64> {
        None
    }

    fn scaled(self, scale: i32, rounding: Rounding) -> Scaled;

    fn scaled_sum(self, other: Decimal, scale: i32) -> Scaled;

    fn as_decimal(&self) -> Option<Decimal> {
        None
    }

    fn into_wide(self) -> Wide;

    fn into_double(self) -> Double {
        Double::nearest(self)
    }

    /// The `f64` of the greatest magnitude that is not beyond the value.
    fn into_double_toward_zero(self) -> Double {
        self.into_wide().double_toward_zero()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn integer(self) -> i64 {
        match self.small(0, Rounding::Truncation) {
            Some(integer) => integer,
            None => large_integer(self),
        }
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn large_integer(value: impl Operand) -> i64 {
    match value.scaled(0, Rounding::Truncation) {
        Scaled::Units(units) => units.clamp(i64::MIN.into(), i64::MAX.into()) as i64,
        Scaled::Huge(units) if units.is_negative() => i64::MIN,
        Scaled::Huge(_) => i64::MAX,
        Scaled::Undefined => raise_undefined(),
    }
}

#[track_caller]
pub(super) fn raise_undefined() -> ! {
    Fault::raise("division by zero")
}

/// The units of a value at the scale of its receiver.
pub enum Scaled {
    Units(i128),
    Huge(BigInt),
    Undefined,
}

/// Units without the high-order part for which a receiver has no room.
pub(crate) struct Cut {
    pub(crate) negative: bool,
    pub(crate) magnitude: u128,
    pub(crate) overflowed: bool,
}

impl Scaled {
    pub(crate) fn cut(self, modulus: u128) -> Result<Cut, SizeError> {
        match self {
            Self::Units(units) => {
                let overflowed = units.unsigned_abs() >= modulus;
                let magnitude = if overflowed { units.unsigned_abs() % modulus } else { units.unsigned_abs() };
                Ok(Cut { negative: units < 0, magnitude, overflowed })
            }
            Self::Huge(units) => {
                let magnitude = (units.magnitude() % modulus).to_u128().ok_or(SizeError)?;
                Ok(Cut { negative: units.is_negative(), magnitude, overflowed: true })
            }
            Self::Undefined => Err(SizeError),
        }
    }
}
