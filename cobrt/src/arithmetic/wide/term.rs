//! An operation that is put off.

use std::sync::Arc;

use super::big::{Big, QUOTIENT_PLACES, ROOT_PLACES};
use super::estimate::Estimate;
use super::{Form, Wide};
use crate::arithmetic::Operand;
use crate::arithmetic::power::power;

/// A defined value whose digits are computed only if its estimate leaves a question open.
pub(super) struct Term {
    pub(super) estimate: Estimate,
    pub(super) operation: Operation,
    /// How many operations it takes.
    size: u32,
}

/// Bounds the memory, the stack and the repeated work of a value that is built up in a loop.
const MAX_SIZE: u32 = 64;

/// More than is cut from a quotient, and from a root.
const QUOTIENT_CUT: f64 = 2.0 / 10_u128.pow(QUOTIENT_PLACES) as f64;
const ROOT_CUT: f64 = QUOTIENT_CUT / 10_u128.pow(ROOT_PLACES - QUOTIENT_PLACES) as f64;

pub(super) enum Operation {
    Sum(Wide, Wide),
    Difference(Wide, Wide),
    Product(Wide, Wide),
    Quotient(Wide, Wide),
    Power(Wide, i32),
    Root(Wide),
}

impl Operation {
    /// The result. It is put off if it can be estimated.
    pub(super) fn result(self) -> Wide {
        let size = self.size();
        match self.estimate() {
            Some(estimate) if size <= MAX_SIZE => {
                Wide(Form::Pending(Arc::new(Term { estimate, operation: self, size })))
            }
            _ => Wide::of(self.exact()),
        }
    }

    pub(super) fn exact(&self) -> Option<Big> {
        match self {
            Self::Sum(left, right) => Some(left.exact()?.combine(&*right.exact()?, |left, right| left + right)),
            Self::Difference(left, right) => Some(left.exact()?.combine(&*right.exact()?, |left, right| left - right)),
            Self::Product(left, right) => left.exact()?.times(&*right.exact()?),
            Self::Quotient(dividend, divisor) => dividend.exact()?.over(&*divisor.exact()?),
            Self::Power(base, exponent) => power(&*base.exact()?, &Big::integer(*exponent)),
            Self::Root(square) => Some(square.exact()?.root()),
        }
    }

    fn estimate(&self) -> Option<Estimate> {
        let quotient = |dividend: Estimate, divisor| Some(dividend.over(divisor)?.give_or_take(QUOTIENT_CUT));
        match self {
            Self::Sum(left, right) => left.estimate()?.plus(right.estimate()?),
            Self::Difference(left, right) => left.estimate()?.plus(right.estimate()?.negated()),
            Self::Product(left, right) => left.estimate()?.times(right.estimate()?),
            Self::Quotient(dividend, divisor) => {
                // As whole numbers they need one division, not three.
                match dividend.as_decimal().zip(divisor.as_decimal()).and_then(|(it, by)| it.checked_aligned(by)) {
                    Some((units, by, _)) => quotient(Estimate::of_integer(units), Estimate::of_integer(by)),
                    None => quotient(dividend.estimate()?, divisor.estimate()?),
                }
            }
            Self::Power(base, exponent) => {
                let power = base.estimate()?.power(exponent.unsigned_abs())?;
                if *exponent < 0 { quotient(Estimate::ONE, power) } else { Some(power) }
            }
            Self::Root(square) => Some(square.estimate()?.root()?.give_or_take(ROOT_CUT)),
        }
    }

    fn size(&self) -> u32 {
        let size = |operand: &Wide| if let Form::Pending(term) = &operand.0 { term.size } else { 0 };
        1 + match self {
            Self::Sum(left, right)
            | Self::Difference(left, right)
            | Self::Product(left, right)
            | Self::Quotient(left, right) => size(left) + size(right),
            Self::Power(operand, _) | Self::Root(operand) => size(operand),
        }
    }
}
