//! How large a number can be, and so which Rust type can hold it exactly.

use crate::ir::{Adjustment, Encoding, Kind, Numeric, Operator, Yield};

/// The base 10 logarithms of the largest `i64` and `i128`, rounded down.
const I64_DIGITS: f64 = 18.9;
const I128_DIGITS: f64 = 38.2;
/// A sum with a quotient stays a fraction only while that cannot differ from dividing to 38 places first.
const DIVISOR_DIGITS: f64 = 19.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    /// An `i64`.
    Integer(Bound),
    /// A field or a `Decimal`.
    Decimal(Bound),
    Quotient(Bound, Bound),
    Wide,
    Double,
}

/// The logarithm of the greatest magnitude, in units of the last place, and the number of places.
#[derive(Clone, Copy, PartialEq)]
pub struct Bound {
    digits: f64,
    scale: i32,
}

impl Bound {
    /// Positions, lengths and counts are far below this.
    const COUNTER: Self = Self { digits: 12.0, scale: 0 };

    fn new(digits: f64, scale: i32) -> Self {
        Self { digits: digits + f64::from((-scale).max(0)), scale: scale.max(0) }
    }

    fn rescaled(self, scale: i32) -> Self {
        Self::new(self.digits + f64::from(scale - self.scale), scale)
    }

    fn sum(self, other: Self) -> Self {
        let scale = self.scale.max(other.scale);
        Self {
            digits: (10f64.powf(self.rescaled(scale).digits) + 10f64.powf(other.rescaled(scale).digits)).log10(),
            scale,
        }
    }

    fn product(self, other: Self) -> Self {
        Self { digits: self.digits + other.digits, scale: self.scale + other.scale }
    }

    fn fitting(self) -> Option<Self> {
        (self.digits <= I128_DIGITS).then_some(self)
    }
}

impl Width {
    pub const COUNTER: Self = Self::Integer(Bound::COUNTER);

    pub fn of_literal(units: i128, scale: i32) -> Self {
        let bound = Bound::new((units.unsigned_abs().max(1) as f64).log10(), scale);
        if scale == 0 && bound.digits <= I64_DIGITS { Self::Integer(bound) } else { Self::Decimal(bound) }
    }

    /// A constant is bounded by its PICTURE, so that its value can be changed.
    pub fn of_constant(numeric: Numeric) -> Self {
        let bound = Bound::new(numeric.digits.into(), numeric.scale);
        if numeric.is_machine_integer() { Self::Integer(bound) } else { Self::Decimal(bound) }
    }

    pub fn of_item(kind: &Kind) -> Self {
        // Invalid decimal data can have 15 in every place.
        let decimal = |digits: usize| digits as f64 + 0.23;
        Self::Decimal(match *kind {
            Kind::Number(numeric) => Bound::new(
                match numeric.encoding {
                    Encoding::Native => numeric.digits.into(),
                    Encoding::Binary { bytes, .. } => f64::from(bytes) * 256f64.log10(),
                    Encoding::Words => numeric.size() as f64 / 6.0 * 39.0 * 2f64.log10(),
                    Encoding::Zoned { .. }
                    | Encoding::Comp6
                    | Encoding::Nibbles { .. }
                    | Encoding::Databus
                    | Encoding::Ebcdic => decimal(numeric.digits.into()),
                    Encoding::Packed | Encoding::CheckedPacked => decimal(numeric.size() * 2 - 1),
                    Encoding::Float(format) if format.is_ieee() => return Self::Wide,
                    Encoding::Float(_) => return Self::Double,
                },
                numeric.scale,
            ),
            Kind::Edited { digits, scale, .. } => Bound::new(decimal(digits.into()), scale),
            Kind::Counter | Kind::Group | Kind::Text { .. } | Kind::EditedText(_) => return Self::COUNTER,
        })
    }

    pub fn of_result(result: Yield) -> Self {
        match result {
            Yield::Integer => Self::COUNTER,
            Yield::Decimal { digits, scale } => Self::Decimal(Bound::new(digits.into(), scale)),
            Yield::Wide => Self::Wide,
        }
    }

    /// The same number as a `Decimal`, if it is an `i64`.
    pub fn as_decimal(self) -> Self {
        if let Self::Integer(bound) = self { Self::Decimal(bound) } else { self }
    }

    /// Whether Rust's own operator on two `i64`s gives the exact result, and how large that is.
    pub fn in_integers(self, operator: Operator, right: Self) -> Option<Self> {
        let (Self::Integer(_), Self::Integer(_), Operator::Add | Operator::Subtract | Operator::Multiply) =
            (self, right, operator)
        else {
            return None;
        };
        match self.combined(operator, right)? {
            Self::Decimal(bound) if bound.digits <= I64_DIGITS => Some(Self::Integer(bound)),
            _ => None,
        }
    }

    /// The result of `cobrt`'s operator, or `None` if that could overflow and an operand must first be made wide.
    pub fn combined(self, operator: Operator, right: Self) -> Option<Self> {
        use Operator::{Add, Divide, Modulo, Multiply, Power, Remainder, Subtract};
        Some(match (self.as_decimal(), operator, right.as_decimal()) {
            (Self::Double, Modulo | Remainder, _) => return None,
            (Self::Double, ..) => Self::Double,
            (Self::Decimal(a), Add | Subtract, Self::Decimal(b)) => Self::Decimal(a.sum(b).fitting()?),
            (Self::Decimal(a), Multiply, Self::Decimal(b)) => Self::Decimal(a.product(b).fitting()?),
            (Self::Decimal(a), Divide, Self::Decimal(b)) => Self::Quotient(a, b),
            (Self::Decimal(a), Modulo | Remainder, Self::Decimal(b)) => {
                Self::Decimal(b.rescaled(a.sum(b).fitting()?.scale))
            }
            (Self::Decimal(_), Modulo | Remainder, _)
            | (Self::Quotient(..), Modulo | Remainder, Self::Quotient(..) | Self::Wide) => return None,
            (Self::Quotient(n, d), Add | Subtract, Self::Decimal(x))
            | (Self::Decimal(x), Add | Subtract, Self::Quotient(n, d)) => {
                Self::Quotient(n.sum(x.product(d)).fitting().filter(|_| d.digits <= DIVISOR_DIGITS)?, d)
            }
            (_, Add | Subtract | Multiply | Divide | Power | Modulo | Remainder, _) => Self::Wide,
        })
    }

    /// As [`Self::combined`], for the methods of one operand.
    pub fn adjusted(self, adjustment: Adjustment) -> Option<Self> {
        let places = match adjustment {
            Adjustment::Float => return Some(Self::Double),
            Adjustment::OrAbort(_) => return Some(self.as_decimal()),
            _ if self == Self::Double => return None,
            Adjustment::Abs => return Some(self.as_decimal()),
            Adjustment::LowDigits(digits) => {
                let Self::Decimal(bound) = self.as_decimal() else { return Some(Self::Wide) };
                return Some(Self::Decimal(Bound {
                    digits: bound.digits.min(f64::from(digits + bound.scale)),
                    ..bound
                }));
            }
            Adjustment::Floor => 0,
            Adjustment::Truncate(places) | Adjustment::Round(places, _) => places,
        };
        let bound = match self {
            Self::Integer(bound) | Self::Decimal(bound) => bound.rescaled(places.min(bound.scale)),
            Self::Quotient(n, d) => Bound::new(n.digits + f64::from(d.scale - n.scale + places), places),
            Self::Wide | Self::Double => return Some(Self::Wide),
        };
        // Rounding can add one to the last place.
        Some(Self::Decimal(bound.sum(Bound { digits: 0.0, scale: bound.scale }).fitting()?))
    }
}
