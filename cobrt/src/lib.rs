//! The runtime of Rust programs translated from COBOL.
//!
//! It also serves on its own, wherever Rust must read, compute or print exactly what a COBOL program would. Import
//! the prelude for the character set of the data: [`ascii`], or [`cp037`], [`cp500`], [`cp1047`], [`cp1140`] or
//! [`univac`] for EBCDIC. The code is the same for all of them, string literals included.
//!
//! # Records
//!
//! A field is its stored bytes, and its PICTURE is its type. A group is a `#[repr(C)]` struct of fields, to which
//! [`record!`](ascii::record) adds the behaviour of text. Its derives need `bytemuck` among the dependencies.
//!
//! ```
//! use cobrt::ascii::*;
//!
//! #[repr(C)]
//! #[derive(Clone, Copy, Pod, Zeroable)]
//! struct Employee {
//!     name: Text<8>,            // PIC X(8)
//!     hours: Zoned<4, 1>,       // PIC 9(3)V9
//!     rate: SignedPacked<5, 2>, // PIC S9(3)V99 COMP-3
//! }
//! record!(Employee, 15);
//! picture!(Money = "$$,$$9.99");
//!
//! let Employee { name, hours, rate } = Employee::filled(b"HOPPER  0425\x03\x12\x5C");
//! let mut pay = Edited::<Money>::default();
//! pay.set_rounded(rate * (40 + (hours - 40) * dec!(1.5)));
//! assert_eq!(format!("{name}{pay}"), "HOPPER  $1,367.19");
//! ```
//!
//! | COBOL | Rust |
//! |---|---|
//! | `PIC X(20)`, `JUSTIFIED` | [`Text<20>`](Text), [`JustifiedText<20>`](JustifiedText) |
//! | `PIC 9(3)V99`, `PIC S9(3)V99` | [`Zoned<5, 2>`](format::Zoned), [`SignedZoned<5, 2>`](format::SignedZoned) |
//! | `PIC S9(7) COMP-3` | [`SignedPacked<7>`](format::SignedPacked) |
//! | `PIC S9(4) COMP`, `COMP-5` | [`Binary<i16, 4>`](format::Binary), [`Comp5<i16, 4>`](format::Comp5) |
//! | `COMP-1`, `COMP-2` | [`Float`], in a [`mod@format`] of the machine |
//! | `PIC ZZ9.99`, `PIC XX/XX` | [`Edited<P>`](Edited), [`EditedText<P>`](EditedText), with [`picture!`] |
//! | `OCCURS 12` | [`Table<T, 12>`](Table) |
//! | `REDEFINES` | [`Storage::view`] |
//!
//! # Arithmetic
//!
//! Operators are exact. Digits are lost only when a [`Number`] receives a result: `set` truncates, `set_rounded`
//! rounds, and their `try_` forms report a [`SizeError`] instead of dropping high-order digits.
//!
//! | Expression | Kind | |
//! |---|---|---|
//! | `a + b`, `a - b`, `a * b`, `dec!(1.5)` | [`Decimal`] | Up to 38 digits, without allocation |
//! | `a / b`, `a / b + c` | [`Quotient`] | Divided when stored, to the places that the receiver needs |
//! | `a.wide() * b`, `a / b * c`, `a.pow(b)` | [`Wide`] | Any number of digits |
//! | `Double::new(a) / b` | [`Double`] | Floating point, for the dialects that compute in it |
//!
//! # Text
//!
//! Text fields and records dereference to [`Chars`], which has `MOVE` from any [`Source`], comparison, reference
//! modification, the class tests, `INSPECT` ([`Scan`]), `STRING` ([`Joiner`]) and `UNSTRING` ([`Splitter`]).
//! The intrinsic functions are in [`function`].
//!
//! # Errors
//!
//! Invalid data in a numeric field never panics, and [`Number::is_numeric`] detects it. A subscript or part that is
//! out of range, or a comparison with a division by zero, raises a [`Fault`], which unwinds and names the line.
//!
//! Behaviour is that of ANS-85, and of GnuCOBOL 3.1.2 where the standard leaves a choice.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod arithmetic;
pub mod charset;
mod edit;
pub mod file;
mod float;
pub mod function;
mod halt;
#[cfg(feature = "jobs")]
pub mod job;
mod number;
#[cfg(any(feature = "indexed", feature = "sort"))]
mod prefetch;
pub mod prelude;
mod reach;
mod run;
mod search;
mod show;
#[cfg(feature = "sort")]
mod sort;
mod sort_key;
#[cfg(feature = "sources")]
#[doc(hidden)]
pub mod sources;
mod storage;
mod table;
mod text;

pub use arithmetic::{Decimal, Double, Fixed, Quotient, Rounding, SizeError, Subscript, Value, Wide};
#[doc(hidden)]
pub use bytemuck;
pub use charset::preludes::{ascii, cp037, cp500, cp1047, cp1140, univac};
pub use edit::{Compiled, Edited, EditedText, Pattern, Picture, picture_length};
pub use float::Float;
pub use halt::{Failure, Fault, Halt, Result};
pub use number::{Number, format};
pub use reach::{NibblesMut, Reach};
#[doc(hidden)]
pub use run::Line;
pub use run::{Exhibit, Listing, Program, Ptr, Reply, RunUnit, Shown, main};
pub use search::{Probe, Sought, search_all};
pub use show::{DecimalComma, Show, ZeroPadded};
#[cfg(feature = "sort")]
pub use sort::SortFile;
pub use sort_key::SortKey;
pub use storage::Storage;
pub use table::Table;
pub use text::{
    All, Characters, Chars, Collation, Delimiter, Field, Figurative, HIGH_VALUES, Joined, Joiner, JustifiedText, Key,
    LOW_VALUES, QUOTES, SPACES, Scan, Source, Splitter, Stored, Text, TextBuf, ZEROS, all,
};
