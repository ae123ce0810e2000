//! Job control: from a deck in one of three languages to the jobs of [`model`]. This pass knows no Rust.

mod build;
mod cards;
mod dos;
mod jcl;
mod link;
pub(crate) mod model;
mod os3;
pub(crate) mod utility;

use std::ops::Range;
use std::path::Path;

pub(crate) use link::{Linked, link};

use self::cards::Card;
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::Dialect;
use crate::source::{Loader, Settings, SourceMap, Span, decode};
use crate::syntax::{ParsedFile, parse_file};

/// The jobs of one file.
#[derive(Clone, Debug, Default)]
pub struct Deck {
    pub(crate) jobs: Vec<model::Job>,
    /// Whether a file needs no statement of its own.
    pub(crate) has_standard_assignments: bool,
    sources: Vec<Source>,
    /// The load modules that it links, for other decks to run.
    modules: Vec<(String, model::Module)>,
}

/// A program among the cards of a deck.
#[derive(Clone, Debug)]
struct Source {
    /// Counted from 0.
    lines: Range<usize>,
    /// What its step says to the compiler.
    options: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Language {
    Jcl,
    Dos,
    Os3,
}

/// Whether the file holds a job. With `is_named`, steps without a JOB statement are enough.
pub fn is_deck(bytes: &[u8], is_named: bool) -> bool {
    // Most files are COBOL, and need not be decoded again. The slashes are in ASCII, EBCDIC and UTF-16.
    let has_slashes = [b"//", &[0x61, 0x61], b"/\0"].iter().any(|pair| memchr::memmem::find(bytes, *pair).is_some());
    has_slashes && decode(bytes).is_some_and(|lines| language(&lines, is_named).is_some())
}

/// Reads a file for which [`is_deck`] holds. The deck comes first, and then each program among its cards, and they
/// must stay in that order.
pub fn parse_deck(
    path: &Path,
    bytes: &[u8],
    dialect: &Dialect,
    settings: &Settings,
    loader: &dyn Loader,
) -> Vec<(ParsedFile, Vec<Diagnostic>)> {
    let lines = decode(bytes).unwrap_or_default();
    let language = language(&lines, true).unwrap_or(Language::Jcl);
    let (mut source_map, deck, diagnostics, modules) = Default::default();
    let mut reader = Reader { path, loader, source_map: &mut source_map, deck, diagnostics, modules };
    let cards = reader.open(path, lines, None);
    reader.deck.has_standard_assignments = language != Language::Jcl;
    match language {
        Language::Jcl => jcl::read(&mut reader, &cards, &settings.defines),
        Language::Dos => dos::read(&mut reader, &cards),
        Language::Os3 => os3::read(&mut reader, &cards),
    }
    let Reader { mut deck, mut diagnostics, modules, .. } = reader;
    deck.modules = modules.names;
    deck.jobs.retain(model::Job::has_work);
    if deck.jobs.is_empty() && deck.sources.is_empty() && diagnostics.is_empty() {
        let error = Diagnostic::error(Code::BuildJob, Span::default(), "this deck runs no program and no utility");
        diagnostics.push(error.with_hint("a job that only compiles and links is not needed: `cargo build` does that"));
    }
    diagnostics.sort_by_cached_key(|diagnostic| SourceMap::reading_order(&source_map, diagnostic.span));
    diagnostics.dedup();

    let program = |Source { lines, options }: &Source| {
        let mut dialect = *dialect;
        // Most options steer only the listing.
        options.iter().for_each(|option| _ = dialect.set_option(option));
        // Every other line is blank, so that spans lead to the deck's lines.
        let text = cards[lines.clone()].iter().fold("\n".repeat(lines.start), |text, card| text + &card.text + "\n");
        let (file, diagnostics) = parse_file(path, text.as_bytes(), &dialect, settings, loader);
        (ParsedFile { is_embedded: true, ..file }, diagnostics)
    };
    let programs = Vec::from_iter(deck.sources.iter().map(program));
    let file = ParsedFile { deck: Some(deck), ..ParsedFile::empty(path, source_map, *dialect) };
    [(file, diagnostics)].into_iter().chain(programs).collect()
}

impl Deck {
    /// Whether it does more than compile and link.
    pub fn has_jobs(&self) -> bool {
        !self.jobs.is_empty()
    }

    /// Its jobs' names. A job that only compiles and links is not among them.
    pub fn job_names(&self) -> impl Iterator<Item = &str> {
        self.jobs.iter().map(|job| job.name.as_str())
    }
}

fn language(lines: &[String], is_named: bool) -> Option<Language> {
    let is_aside = |line: &&String| line.trim().is_empty() || ["//*", "/*", "*"].iter().any(|it| line.starts_with(it));
    let first = lines.iter().find(|line| !is_aside(line)).filter(|line| line.starts_with("//"))?;
    let has = |operations: &[&str]| lines.iter().any(|line| operations.contains(&cards::fields(line).1));
    let is_os3 = has(&["DVC", "LFD", "FIN", "PARAM", "COBOL", "COBOLL", "COBOLLG", "SET"])
        || lines.iter().any(|line| line.trim_end() == "/$");
    match cards::fields(first) {
        ("", "JOB", _) if has(&["DD"]) => Some(Language::Jcl),
        ("", "JOB", _) if is_os3 => Some(Language::Os3),
        ("", "JOB", _) => has(&["EXEC"]).then_some(Language::Dos),
        (_, operation, _) => ((operation == "JOB" || is_named) && has(&["EXEC", "INCLUDE"])).then_some(Language::Jcl),
    }
}

/// What the readers of all the languages share.
struct Reader<'a> {
    path: &'a Path,
    loader: &'a dyn Loader,
    source_map: &'a mut SourceMap,
    deck: Deck,
    diagnostics: Vec<Diagnostic>,
    modules: build::Modules,
}

type Checked<T> = Result<T, Diagnostic>;

impl Reader<'_> {
    fn open(&mut self, path: &Path, lines: Vec<String>, named_at: Option<Span>) -> Vec<Card> {
        let file = self.source_map.add(path, lines, named_at);
        let card = |start: Span| {
            let text = self.source_map.line(start).trim_end();
            Card { span: start.over(text), text: text.into() }
        };
        self.source_map.lines(file).into_iter().map(card).collect()
    }

    /// The cards of the nearest file of this name that `suits`, from a folder named like one of `libraries` if there
    /// is such a one.
    fn member(
        &mut self,
        libraries: &[String],
        name: &str,
        span: Span,
        suits: fn(&[String]) -> bool,
    ) -> Option<Vec<Card>> {
        let rank = |path: &Path| {
            let folder = path.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy().to_uppercase();
            let is_its = |library: &String| *library == folder || library.ends_with(&format!(".{folder}"));
            libraries.iter().position(is_its).unwrap_or(libraries.len())
        };
        let whole_names = libraries.iter().map(|library| format!("{library}({name})"));
        let files = whole_names.chain([name.to_owned()]).flat_map(|name| self.loader.members(&name, self.path));
        let texts = files.filter_map(|file| Some((decode(&file.bytes).filter(|lines| suits(lines))?, file.path)));
        let (lines, path) = texts.min_by_key(|(_, path)| rank(path))?;
        Some(self.open(&path, lines, Some(span)))
    }

    /// `file:line`.
    fn origin(&self, span: Span) -> String {
        let location = self.source_map.locate(span);
        format!("{}:{}", location.path.file_name().unwrap_or_default().to_string_lossy(), location.line)
    }

    fn keep<T>(&mut self, checked: Checked<T>) -> Option<T> {
        checked.map_err(|diagnostic| self.diagnostics.push(diagnostic)).ok()
    }
}

fn malformed<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Diagnostic::error(Code::MalformedJob, span, message))
}

fn unsupported<T>(span: Span, what: impl std::fmt::Display) -> Checked<T> {
    Err(Diagnostic::error(Code::UnsupportedJob, span, format!("{what} is not supported")))
}
