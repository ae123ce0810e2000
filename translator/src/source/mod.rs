//! From the bytes of a file to words that know where they came from.

mod cards;
mod comment;
mod decode;
mod format;
mod loader;
mod map;
mod words;

pub(crate) use cards::COMMENT_PARAGRAPHS;
pub(crate) use comment::tidy_comments;
pub(crate) use decode::decode;
pub(crate) use format::Format;
pub use loader::{Copybook, DiskLoader, Loader};
pub use map::{FileId, Location, SourceMap, Span};
pub(crate) use words::{Gap, Word, WordKind};

use crate::diagnostics::Diagnostic;

/// Splits the lines of a file into words. Directives in the file update `format`.
pub(crate) fn read(
    lines: &[String],
    file: FileId,
    format: &mut Format,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Word> {
    words::split(&cards::classify(lines, file, format, diagnostics))
}
