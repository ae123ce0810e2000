//! The COPY statement.

use std::path::Path;

use super::basis::{self, Basis};
use super::conditional::{Branches, Variables};
use super::replace::replace;
use super::statement::{CopyStatement, Cursor};
use super::{Budget, ans68, options};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{Dialect, Extension};
use crate::source::{
    self, Copybook, Directive, Format, LoadError, Loader, Settings, SourceMap, Span, Word, WordKind, sequence_number,
};

const MAX_DEPTH: usize = 50;
/// What finding a copybook costs, in words, so that empty ones cannot multiply without end.
const LOOKUP_COST: usize = 50;

pub(super) struct Copier<'a> {
    dialect: &'a mut Dialect,
    settings: &'a Settings,
    variables: Variables,
    loader: &'a dyn Loader,
    source_map: &'a mut SourceMap,
    diagnostics: &'a mut Vec<Diagnostic>,
    pub budget: Budget,
    /// Whether `DEBUGGING MODE` has been seen. Until then a COPY on a debugging line is a comment.
    pub debugging_mode: bool,
}

impl<'a> Copier<'a> {
    pub fn new(
        dialect: &'a mut Dialect,
        settings: &'a Settings,
        loader: &'a dyn Loader,
        source_map: &'a mut SourceMap,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let variables = Variables::new(&settings.defines);
        Self {
            dialect,
            settings,
            variables,
            loader,
            source_map,
            diagnostics,
            budget: Budget::default(),
            debugging_mode: false,
        }
    }

    /// The words of the source file and of those it copies. An `Err` is a fault that ends the reading.
    pub fn source_file(&mut self, path: &Path, bytes: &[u8]) -> Result<Vec<Word>, Diagnostic> {
        let mut format = self.settings.format.unwrap_or(Format::Fixed);
        let mut deck = self.open(path, bytes, &mut format, None)?;
        options::obey_cards(&mut deck, self.source_map, self.dialect, self.diagnostics);
        if let Some(Basis { name, span, edits }) = Basis::of(&deck, self.source_map, &self.dialect.source) {
            let Some(member) = self.load(&name, None, span, path) else { return Ok(Vec::new()) };
            let mut lines = self.open(&member.path, &member.bytes, &mut format, None)?;
            options::obey_cards(&mut lines, self.source_map, self.dialect, self.diagnostics);
            deck = basis::edit(&lines, edits, self.source_map, &self.dialect.source)?;
        }
        let words = self.expand(&deck, path, format);
        self.source_map.deck = deck;
        words
    }

    /// Records a file, and returns the start of each of its lines.
    fn open(
        &mut self,
        path: &Path,
        bytes: &[u8],
        format: &mut Format,
        copied_at: Option<Span>,
    ) -> Result<Vec<Span>, Diagnostic> {
        let span = copied_at.unwrap_or_default();
        let lines = self.decode(path, bytes, span).and_then(|lines| {
            // A line takes about as much memory as a word.
            self.budget.spend(LOOKUP_COST + lines.len(), bytes.len(), span).map(|()| lines)
        });
        // Even a file that cannot be read needs an entry for its diagnostic to point at.
        let lines = lines.inspect_err(|_| _ = self.source_map.add(path, Vec::new(), copied_at))?;
        let mut overrun = None;
        if self.dialect.source.detects_free_format && self.settings.format.is_none() {
            *format = Format::detect(&lines).unwrap_or(*format);
            overrun = Format::overrun(&lines).filter(|_| *format == Format::Fixed);
        }
        let file = self.source_map.add(path, lines, copied_at);
        let lines = self.source_map.lines(file);
        if let Some(line) = overrun.map(|index| lines[index]) {
            *format = Format::Variable;
            let message = "text runs past column 72, so this file is read in variable format";
            let warning = Diagnostic::warning(Code::AssumedFormat, line.over(self.source_map.line(line)), message);
            self.diagnostics
                .push(warning.with_hint("`--source-format` settles the format, and `--tab-width` the tabs"));
        }
        Ok(lines)
    }

    fn decode(&self, path: &Path, bytes: &[u8], span: Span) -> Result<Vec<String>, Diagnostic> {
        if let Some(limit) = source::exceeded_limit(bytes, self.settings.tab_width) {
            let message = format!("`{}` is larger than the limit of {limit}", path.display());
            return Err(Diagnostic::error(Code::ExpansionLimit, span, message).with_hint("split the file"));
        }
        source::decode_with(bytes, self.settings.tab_width, self.dialect.rules.charset.page()).ok_or_else(|| {
            Diagnostic::error(Code::UnreadableSource, span, format!("`{}` is not a text file", path.display()))
                .with_hint("source must be in UTF-8, UTF-16, Latin-1 or EBCDIC")
        })
    }

    fn expand(&mut self, lines: &[Span], path: &Path, mut format: Format) -> Result<Vec<Word>, Diagnostic> {
        let rules = self.dialect.source;
        let words = source::read(lines, self.source_map, &rules, format, self.budget.left(), self.diagnostics);
        let copied_at = lines.first().and_then(|&line| self.source_map.copy_chain(line).next());
        self.budget.spend(words.len(), 0, copied_at.unwrap_or_default())?;
        if rules.has(Extension::ConversionMode) && ans68::has_quoted_name(&words) {
            self.dialect.enter_conversion_mode();
        }

        let mut expanded: Vec<Word> = Vec::with_capacity(words.len());
        let mut words = words.into_iter();
        let mut branches = Branches::default();
        while let Some(word) = words.next() {
            if let Some(directive) = (word.kind == WordKind::Directive).then(|| Directive::parse(&word.text)).flatten()
            {
                format = directive.format().unwrap_or(format);
                self.diagnostics.extend(branches.obey(&directive, word.span, &mut self.variables).err());
                continue;
            }
            if !branches.is_active() {
                continue;
            }
            let is_copy = word.is("COPY") || (self.dialect.source.is_converted && word.is("INCLUDE"));
            if !is_copy || (word.on_debugging_line && !self.debugging_mode) {
                self.debugging_mode |= word.is("MODE") && expanded.last().is_some_and(|last| last.is("DEBUGGING"));
                self.variables.substitute(word, &mut expanded);
                continue;
            }
            match Cursor::new(&mut words, word.span).copy_statement() {
                Ok(statement) if rules.is_ans68 => ans68::attach(&mut expanded, self.copy(&statement, path, format)?),
                Ok(statement) => expanded.append(&mut self.copy(&statement, path, format)?),
                Err(diagnostic) => self.diagnostics.push(diagnostic),
            }
        }
        self.diagnostics.extend(branches.unclosed());
        Ok(expanded)
    }

    fn copy(&mut self, statement: &CopyStatement, from: &Path, mut format: Format) -> Result<Vec<Word>, Diagnostic> {
        let CopyStatement { name, library, cards, span, .. } = statement;
        let Some(Copybook { path, bytes }) = self.load(name, library.as_deref(), *span, from) else {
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
        let mut lines = self.open(&path, &bytes, &mut format, Some(*span))?;
        if let Some(cards) = cards {
            lines.retain(|&line| sequence_number(self.source_map.line(line)).is_some_and(|it| cards.contains(&it)));
        }
        let words = self.expand(&lines, &path, format)?;
        replace(words, &statement.replacements, &mut self.budget)
    }

    fn load(&mut self, name: &str, library: Option<&str>, span: Span, from: &Path) -> Option<Copybook> {
        let error = |message| Diagnostic::error(Code::MissingCopybook, span, message);
        self.diagnostics.push(match self.loader.load(name, library, from) {
            Ok(copybook) => return Some(copybook),
            Err(LoadError::Missing) => {
                error(format!("cannot find the copybook `{name}`")).with_hint(advice(name)).about(name)
            }
            Err(LoadError::Ambiguous(one, other)) => {
                let message = format!("the copybook `{name}` could be `{}` or `{}`", one.display(), other.display());
                Diagnostic::error(Code::AmbiguousCopybook, span, message).with_hint("choose its folder with `-I DIR`")
            }
            Err(LoadError::Unreadable(cause)) => error(format!("cannot read the copybook `{name}`: {cause}")),
        });
        None
    }
}

/// What to do about a missing copybook.
fn advice(name: &str) -> String {
    let products = [("DFH", "CICS"), ("CMQ", "MQ"), ("SQLCA", "embedded SQL")];
    match products.iter().find(|(prefix, _)| name.to_ascii_uppercase().starts_with(prefix)) {
        Some((_, product)) => {
            format!("it comes with {product}, which is not supported; `-I DIR` names a folder of copybooks")
        }
        None => "name its folder with `-I DIR`".into(),
    }
}
