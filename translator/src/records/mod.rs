//! Record files as data: their forms on disk, and the fields in their records. `verify` and `data` both rest on this.
//!
//! `translate --golden` copies this folder into generated projects, so it may use nothing else of the translator.

mod catalog;
mod charset;
mod convert;
mod field;
mod form;
mod layout;
mod number;
mod read;
mod scalar;
mod view;
mod write;

pub use catalog::{Catalog, Declaration};
pub use charset::Charset;
pub use convert::Conversion;
pub use field::{Field, Kind, Occurs};
pub use form::{Form, Format, Key, Record};
pub use layout::{Alternative, Column, Guide, Layout, Place, Placement, Step};
pub use number::{Encoding, Number};
pub use read::Reader;
pub use scalar::{Float, Scalar};
pub use view::{Decoded, Decoder, View};
pub use write::Writer;

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

pub fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let nibbles: Vec<u32> = digits.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    nibbles.len().is_multiple_of(2).then(|| nibbles.chunks(2).map(|pair| (pair[0] * 16 + pair[1]) as u8).collect())
}

/// "1 record", "2 records".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
