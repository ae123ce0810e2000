//! Exact decimal arithmetic.
//!
//! A value is a whole number of *units* and a *scale*, the count of decimal places: 1.50 is 150 units at scale 2.
//! A value is *undefined* when it comes from a division by zero or the like; whatever is computed from it is too.
//!
//! The scales of an expression are constants. Functions that are forced inline in optimised builds rely on that to
//! shrink to a few 64-bit instructions, and leave everything else to a cold function.

mod decimal;
mod defined;
mod double;
mod operators;
mod power;
mod quotient;
pub(crate) mod real;
mod rounding;
mod units;
mod value;
mod wide;

pub use decimal::Decimal;
pub use double::Double;
pub use quotient::Quotient;
pub use rounding::Rounding;
pub(crate) use units::{Units, power_of_ten};
pub(crate) use value::{Evaluate, Operand, Scaled};
pub use value::{Fixed, SizeError, Subscript, Value};
pub use wide::Wide;
pub(crate) use wide::{Big, big_power_of_ten};
