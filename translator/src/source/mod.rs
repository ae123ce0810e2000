//! From the bytes of a file to words that know where they came from.

mod cards;
mod comment;
mod control;
mod decode;
mod format;
mod loader;
mod map;
mod note;
mod words;

pub(crate) use cards::COMMENT_PARAGRAPHS;
pub(crate) use comment::tidy_comments;
pub(crate) use control::{control_text, packet_name, sequence_number};
pub(crate) use decode::decode;
pub(crate) use format::Format;
pub use loader::{Copybook, DiskLoader, Loader};
pub use map::{FileId, Location, SourceMap, Span};
pub(crate) use words::{Gap, Word, WordKind};

use crate::diagnostics::Diagnostic;
use crate::dialect::SourceRules;

/// Splits some lines into words. Directives among them update `format`.
pub(crate) fn read(
    lines: &[Span],
    source_map: &SourceMap,
    rules: &SourceRules,
    format: &mut Format,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Word> {
    let lines = lines.iter().map(|&start| (start, source_map.line(start)));
    words::split(&cards::classify(lines, rules, format, diagnostics), rules)
}
