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
mod moment;
mod numval;
mod routines;
mod text;
mod validate;

pub use bytes::{from_ascii, to_ascii, translated, with_bits};
pub use calendar::{
    date_of_integer, date_to_yyyymmdd, day_of_integer, day_to_yyyyddd, integer_of_date, integer_of_day,
    test_date_yyyymmdd, test_day_yyyyddd, year_to_yyyy,
};
pub use lists::{
    max, mean, median, midrange, min, ord_max, ord_min, present_value, range, standard_deviation, sum, variance,
};
pub use math::{acos, annuity, asin, atan, cos, e, exp, exp10, factorial, log, log10, pi, sign, sin, sqrt, tan};
pub use moment::{formatted_datetime, locale_date, locale_time, locale_time_from_seconds};
pub use numval::{numval, numval_c, numval_c_comma, numval_c_comma_with, numval_c_with, numval_comma};
pub(crate) use routines::within;
pub use routines::{
    big_endian, bit_and, bit_not, bit_or, bit_xor, justified, lower_case_first, printable, upper_case_first,
};
pub use text::{
    concatenate, lower_case, ord, reverse, stored_char_length, substitute, substitute_case, trim, trim_leading,
    trim_trailing, upper_case,
};
pub use validate::{numval_f, test_formatted_datetime, test_numval, test_numval_c, test_numval_f};
