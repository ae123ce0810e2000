//! From the bytes of a file to words that know where they came from.

mod cards;
mod comment;
mod content;
mod control;
mod decode;
mod directive;
mod format;
mod limits;
mod loader;
mod map;
mod note;
mod settings;
mod tree;
mod words;

pub(crate) use cards::COMMENT_PARAGRAPHS;
pub(crate) use comment::tidy_comments;
pub use content::is_program;
pub(crate) use control::{control_text, packet_name, sequence_number};
pub(crate) use decode::{decode, decode_with};
pub(crate) use directive::{Directive, Operand};
pub use format::Format;
pub(crate) use limits::exceeded_limit;
pub use limits::read_source;
pub use loader::{Copybook, DiskLoader, LoadError, Loader};
pub use map::{FileId, Location, SourceMap, Span};
pub use settings::Settings;
pub use tree::Tree;
pub(crate) use tree::distance;
pub(crate) use words::{Gap, Word, WordKind};

use crate::diagnostics::Diagnostic;
use crate::dialect::SourceRules;

/// Splits some lines into words. They start in `format`, which a directive may change. It stops soon after
/// `most_words`.
pub(crate) fn read(
    lines: &[Span],
    source_map: &SourceMap,
    rules: &SourceRules,
    format: Format,
    most_words: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Word> {
    let lines = lines.iter().map(|&start| (start, source_map.line(start)));
    words::split(&cards::classify(lines, rules, format, diagnostics), rules, most_words)
}
