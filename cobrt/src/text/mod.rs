//! Alphanumeric data and the verbs that work on it.

mod case;
mod chars;
mod collation;
mod fields;
mod inspect;
mod key;
mod search;
mod source;
mod string;
mod unstring;

pub(crate) use case::Case;
pub use chars::Chars;
pub(crate) use chars::fill;
pub use collation::Collation;
pub(crate) use fields::text_field;
pub use fields::{JustifiedText, Text, TextBuf};
pub use inspect::Scan;
pub use key::Key;
pub(crate) use search::unpadded_length;
pub use source::{All, Characters, Figurative, HIGH_VALUES, LOW_VALUES, QUOTES, SPACES, Source, Stored, ZEROS, all};
pub use string::{Joined, Joiner};
pub use unstring::{Delimiter, Field, Splitter};

/// Owned bytes, which allocate only when they are longer than any number.
pub(crate) type Bytes = smallvec::SmallVec<[u8; INLINE_BYTES]>;

pub(crate) const INLINE_BYTES: usize = 40;
