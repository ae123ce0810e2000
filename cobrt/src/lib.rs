//! The runtime of Rust programs translated from COBOL.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod charset;
mod halt;

pub use halt::{Failure, Fault, Halt, Result};
