//! The COPY statement.

use std::path::Path;

use super::Budget;
use super::replace::replace;
use super::statement::{CopyStatement, Cursor};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::Dialect;
use crate::source::{self, Copybook, Format, Loader, SourceMap, Span, Word};

const MAX_DEPTH: usize = 50;
/// What finding a copybook costs, in words, so that empty ones cannot multiply without end.
const LOOKUP_COST: usize = 50;

pub(super) struct Copier<'a> {
    dialect: &'a Dialect,
    loader: &'a dyn Loader,
    source_map: &'a mut SourceMap,
    diagnostics: &'a mut Vec<Diagnostic>,
    pub budget: Budget,
    /// Whether `DEBUGGING MODE` has been seen. Until then a COPY on a debugging line is a comment.
    pub debugging_mode: bool,
}

impl<'a> Copier<'a> {
    pub fn new(
        dialect: &'a Dialect,
        loader: &'a dyn Loader,
        source_map: &'a mut SourceMap,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self { dialect, loader, source_map, diagnostics, budget: Budget { spent: 0 }, debugging_mode: false }
    }

    /// The words of a file and of those it copies. An `Err` is a fault that ends the reading.
    pub fn include(
        &mut self,
        path: &Path,
        bytes: &[u8],
        mut format: Format,
        copied_at: Option<Span>,
    ) -> Result<Vec<Word>, Diagnostic> {
        let span = copied_at.unwrap_or_default();
        let lines = self.budget.spend(LOOKUP_COST, bytes.len(), span).and_then(|()| decode(path, bytes, span));
        // Even a file that cannot be read needs an entry for its diagnostic to point at.
        let lines = lines.inspect_err(|_| _ = self.source_map.add(path, Vec::new(), copied_at))?;
        if self.dialect.source.detects_free_format {
            format = Format::detect(&lines).unwrap_or(format);
        }
        let file = self.source_map.add(path, lines, copied_at);
        let words = source::read(self.source_map.lines(file), file, &mut format, self.diagnostics);
        self.budget.spend(words.len(), 0, span)?;

        let mut expanded: Vec<Word> = Vec::with_capacity(words.len());
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            if !word.is("COPY") || (word.on_debugging_line && !self.debugging_mode) {
                self.debugging_mode |= word.is("MODE") && expanded.last().is_some_and(|last| last.is("DEBUGGING"));
                expanded.push(word);
                continue;
            }
            match Cursor::new(&mut words, word.span).copy_statement() {
                Ok(statement) => expanded.append(&mut self.copy(&statement, path, format)?),
                Err(diagnostic) => self.diagnostics.push(diagnostic),
            }
        }
        Ok(expanded)
    }

    fn copy(&mut self, statement: &CopyStatement, from: &Path, format: Format) -> Result<Vec<Word>, Diagnostic> {
        let CopyStatement { name, span, .. } = statement;
        let Some(Copybook { path, bytes }) = self.load(statement, from) else {
            return self.budget.spend(LOOKUP_COST, 0, *span).map(|()| Vec::new());
        };
        let chain: Vec<Span> = std::iter::once(*span).chain(self.source_map.copy_chain(*span)).collect();
        if chain.iter().any(|&copy| self.source_map.locate(copy).path == path) {
            return Err(Diagnostic::error(Code::RecursiveCopy, *span, format!("the copybook `{name}` copies itself"))
                .with_hint("remove one COPY statement of the cycle"));
        }
        if chain.len() > MAX_DEPTH {
            let message = format!("COPY statements are nested more than {MAX_DEPTH} deep");
            return Err(Diagnostic::error(Code::ExpansionLimit, *span, message));
        }
        let words = self.include(&path, &bytes, format, Some(*span))?;
        replace(words, &statement.replacements, &mut self.budget)
    }

    fn load(&mut self, statement: &CopyStatement, from: &Path) -> Option<Copybook> {
        let CopyStatement { name, library, span, .. } = statement;
        let error = |message| Diagnostic::error(Code::MissingCopybook, *span, message);
        self.diagnostics.push(match self.loader.load(name, library.as_deref(), from) {
            Ok(Some(copybook)) => return Some(copybook),
            Ok(None) => error(format!("cannot find the copybook `{name}`")).with_hint("name its folder with `-I DIR`"),
            Err(cause) => error(format!("cannot read the copybook `{name}`: {cause}")),
        });
        None
    }
}

fn decode(path: &Path, bytes: &[u8], span: Span) -> Result<Vec<String>, Diagnostic> {
    source::decode(bytes).ok_or_else(|| {
        Diagnostic::error(Code::UnreadableSource, span, format!("`{}` is not a text file", path.display()))
            .with_hint("source must be in UTF-8 or Latin-1; convert UTF-16 or EBCDIC first")
    })
}
