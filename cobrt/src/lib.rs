//! The runtime of Rust programs translated from COBOL.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod arithmetic;
pub mod charset;
mod edit;
pub mod file;
pub mod function;
mod halt;
mod number;
pub mod prelude;
mod run;
mod show;
#[cfg(feature = "sort")]
mod sort;
#[cfg(feature = "sources")]
#[doc(hidden)]
pub mod sources;
mod storage;
mod table;
mod text;

pub use arithmetic::{Decimal, Fixed, Quotient, Rounding, SizeError, Subscript, Value, Wide};
#[doc(hidden)]
pub use bytemuck;
pub use charset::preludes::{ascii, cp037, cp500, cp1047, cp1140};
pub use edit::{Compiled, Edited, EditedText, Pattern, Picture, picture_length};
pub use halt::{Failure, Fault, Halt, Result};
pub use number::{Number, format};
#[doc(hidden)]
pub use run::Line;
pub use run::{Program, Ptr, RunUnit, main};
pub use show::{DecimalComma, Show};
#[cfg(feature = "sort")]
pub use sort::{SortFile, SortKey};
pub use storage::Storage;
pub use table::Table;
pub use text::{
    All, Chars, Collation, Delimiter, Field, Figurative, HIGH_VALUES, Joined, Joiner, JustifiedText, LOW_VALUES,
    QUOTES, SPACES, Scan, Source, Splitter, Stored, Text, TextBuf, ZEROS, all,
};
