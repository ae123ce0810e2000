//! From the bytes of a file to tokens that know where they came from.

mod loader;
mod map;

pub use loader::{Copybook, Loader};
pub use map::{FileId, Location, SourceMap, Span};
