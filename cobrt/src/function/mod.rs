//! The intrinsic functions.
//!
//! Numeric results are computed in decimal. Those that cannot be exact have 48 significant digits. An argument
//! outside a function's domain gives zero, as in GnuCOBOL, and an undefined one gives an undefined result.
//!
//! `INTEGER`, `MOD`, `REM` and `ABS` are methods of the numbers, `LENGTH` is [`Chars::length`](crate::Chars::length),
//! and `CHAR` is [`TextBuf::character`](crate::TextBuf::character).
//!
//! ```
//! use cobrt::ascii::*;
//!
//! let payment = function::annuity(dec!(0.005), 360) * 200_000;
//! assert_eq!(payment.truncated(2), dec!(1199.10));
//! assert_eq!(function::date_of_integer(function::integer_of_date(20240228) + 2), 20240301);
//! assert_eq!(function::numval_c(&Text::<12>::new("$1,234.50 CR")), dec!(-1234.5));
//! ```

mod bytes;
mod calendar;
mod lists;
mod math;
mod numval;
mod text;

pub use bytes::{from_ascii, to_ascii, translated, with_bits};
pub use calendar::{date_of_integer, day_of_integer, integer_of_date, integer_of_day};
pub use lists::{
    max, mean, median, midrange, min, ord_max, ord_min, present_value, range, standard_deviation, sum, variance,
};
pub use math::{acos, annuity, asin, atan, cos, e, exp, exp10, factorial, log, log10, pi, sign, sin, sqrt, tan};
pub use numval::{numval, numval_c, numval_c_comma, numval_c_comma_with, numval_c_with, numval_comma};
pub use text::{lower_case, ord, reverse, trim, trim_leading, trim_trailing, upper_case};
