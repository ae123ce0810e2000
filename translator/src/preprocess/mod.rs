//! COPY and REPLACE: from one source file to the words of its programs.

mod ans68;
mod basis;
mod conditional;
mod copy;
mod options;
mod replace;
mod statement;

use std::path::Path;

use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::Dialect;
use crate::source::{Loader, Settings, SourceMap, Span, Word};

/// The words of a file, with every COPY and then every REPLACE carried out, or `None` if some text is lacking.
///
/// The file's option cards adjust `dialect`.
pub(crate) fn preprocess(
    path: &Path,
    bytes: &[u8],
    dialect: &mut Dialect,
    settings: &Settings,
    loader: &dyn Loader,
    source_map: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<Word>> {
    let is_ans68 = dialect.source.is_ans68;
    let mut copier = copy::Copier::new(dialect, settings, loader, source_map, diagnostics);
    let words = copier.source_file(path, bytes);
    let debugging_mode = copier.debugging_mode;
    let words = match words {
        Ok(words) if !is_ans68 => replace::obey_replace_statements(words, debugging_mode, &mut copier.budget),
        other => other,
    };
    let words = words.map_err(|fatal| diagnostics.push(fatal)).ok()?;
    // Parsing what is left would bury these errors under their consequences.
    diagnostics.iter().all(|diagnostic| !diagnostic.is_error()).then_some(words)
}

/// Bounds the text that one source file can grow to, and the time that it takes.
#[derive(Default)]
struct Budget {
    spent: usize,
    /// The steps that replacing has taken.
    comparisons: usize,
}

impl Budget {
    const WORDS: usize = 5_000_000;
    /// Long words and comments count as one word for this many bytes.
    const BYTES_PER_WORD: usize = 16;

    const COMPARISONS: usize = 500_000_000;

    fn check_comparisons(&self, span: Span) -> Result<(), Diagnostic> {
        if self.comparisons <= Self::COMPARISONS {
            return Ok(());
        }
        let message = format!("replacing takes more than the limit of {} comparisons", Self::COMPARISONS);
        Err(Diagnostic::error(Code::ExpansionLimit, span, message).with_hint("use fewer or shorter replacements"))
    }

    fn left(&self) -> usize {
        Self::WORDS.saturating_sub(self.spent)
    }

    fn spend(&mut self, words: usize, bytes: usize, span: Span) -> Result<(), Diagnostic> {
        self.spent += words + bytes / Self::BYTES_PER_WORD;
        if self.spent <= Self::WORDS {
            return Ok(());
        }
        let message = format!("the text of this file grows beyond the limit of {} words", Self::WORDS);
        Err(Diagnostic::error(Code::ExpansionLimit, span, message)
            .with_hint("look for copybooks or replacements that multiply each other, or split the file"))
    }
}
