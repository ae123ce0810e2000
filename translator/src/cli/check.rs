//! `cob2rs check`: what a codebase holds, and what keeps it from being translated.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use cob2rs::diagnostics::{Code, Diagnostic, Severity};
use cob2rs::jobs::Deck;
use cob2rs::pipeline::{self, Outline};
use cob2rs::syntax::ParsedFile;
use serde::Serialize;

use super::arguments::{Check, ReportFormat};
use super::codebase::{Codebase, with_spinner};

/// The codes whose messages each name a different feature. Any other code is one blocker.
const BY_MESSAGE: [Code; 7] = [
    Code::Syntax,
    Code::UnsupportedSyntax,
    Code::Unsupported,
    Code::UnsupportedDirective,
    Code::VendorFeature,
    Code::UnsupportedJob,
    Code::UnknownProgram,
];

pub fn check(arguments: &Check) -> Result<ExitCode> {
    let mut codebase = Codebase::read(&arguments.sources)?;
    let (outlines, found) = with_spinner("Checking", || pipeline::check(&codebase.files, &codebase.options));
    codebase.add(found);
    if let Some(folder) = &arguments.report {
        crate::report::write_for(folder, &codebase, None)?;
    }
    let report = Report::of(&codebase, &outlines);
    let text = match arguments.format {
        ReportFormat::Text => report.to_string(),
        ReportFormat::Json => serde_json::to_string_pretty(&report)? + "\n",
    };
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error).context("cannot write the report"),
        _ => Ok(if report.blockers.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }),
    }
}

#[derive(Serialize)]
struct Report {
    programs: Vec<Program>,
    decks: Vec<Program>,
    copybooks: BTreeSet<String>,
    missing_copybooks: Vec<Missing>,
    missing_callees: Vec<Missing>,
    blockers: Vec<Blocker>,
}

#[derive(Serialize)]
struct Program {
    path: String,
    names: Vec<String>,
    dialect: &'static str,
    lines: usize,
    translates: bool,
    /// The programs in it that need one.
    dispatchers: Vec<String>,
    unused_items: Vec<String>,
    unreachable_paragraphs: Vec<String>,
    diagnostics: Vec<Finding>,
}

#[derive(Serialize)]
struct Finding {
    severity: &'static str,
    code: String,
    message: String,
    path: String,
    line: u32,
    column: u32,
}

#[derive(Serialize)]
struct Missing {
    name: String,
    programs: BTreeSet<String>,
}

#[derive(Serialize)]
struct Blocker {
    first: Finding,
    programs: Vec<String>,
    /// How many of them have no other blocker.
    alone: usize,
    /// Whether some have another message than the first.
    #[serde(skip)]
    varies: bool,
}

impl Report {
    fn of(codebase: &Codebase, outlines: &[Outline]) -> Self {
        let in_file = |file| {
            &outlines[outlines.partition_point(|it| it.file < file)..outlines.partition_point(|it| it.file <= file)]
        };
        let files = |of_jobs: bool| {
            codebase
                .files
                .iter()
                .zip(&codebase.diagnostics)
                .enumerate()
                .filter(move |(_, (file, _))| file.deck.is_some() == of_jobs)
        };
        let copybooks = files(false).flat_map(|(_, (file, _))| file.source_map.copybooks());
        let program = |(index, (file, found)): (usize, (&ParsedFile, &Vec<Diagnostic>))| Program {
            path: file.path.display().to_string(),
            names: (file.programs.iter().map(|program| program.name.text.as_str()))
                .chain(file.deck.iter().flat_map(Deck::job_names))
                .map(String::from)
                .collect(),
            dialect: file.dialect.name,
            lines: file.source_map.line_count(),
            translates: !found.iter().any(Diagnostic::is_error),
            dispatchers: in_file(index).iter().filter(|it| it.has_dispatcher).map(|it| it.name.clone()).collect(),
            unused_items: in_file(index).iter().flat_map(|it| it.unused_items.clone()).collect(),
            unreachable_paragraphs: in_file(index).iter().flat_map(|it| it.unreachable_paragraphs.clone()).collect(),
            diagnostics: found.iter().map(|diagnostic| Finding::of(file, diagnostic)).collect(),
        };
        Self {
            programs: files(false).map(program).collect(),
            decks: files(true).map(program).collect(),
            copybooks: copybooks.map(|path| path.display().to_string()).collect(),
            missing_copybooks: missing(codebase, Code::MissingCopybook),
            missing_callees: missing(codebase, Code::MissingProgram),
            blockers: blockers(codebase),
        }
    }
}

impl Finding {
    fn of(file: &ParsedFile, diagnostic: &Diagnostic) -> Self {
        let location = file.source_map.locate(diagnostic.span);
        Self {
            severity: match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Note => "note",
            },
            code: diagnostic.code.to_string(),
            message: diagnostic.message.clone(),
            path: location.path.display().to_string(),
            line: location.line,
            column: location.column,
        }
    }
}

fn missing(codebase: &Codebase, code: Code) -> Vec<Missing> {
    let mut users = BTreeMap::<_, BTreeSet<_>>::new();
    for (file, diagnostic) in codebase.each_diagnostic().filter(|(_, diagnostic)| diagnostic.code == code) {
        if let Some(name) = &diagnostic.subject {
            users.entry(name.clone()).or_default().insert(file.path.display().to_string());
        }
    }
    let mut missing = Vec::from_iter(users.into_iter().map(|(name, programs)| Missing { name, programs }));
    missing.sort_by_key(|it| Reverse(it.programs.len()));
    missing
}

fn blockers(codebase: &Codebase) -> Vec<Blocker> {
    let mut blockers = BTreeMap::new();
    for (file, found) in codebase.files.iter().zip(&codebase.diagnostics) {
        let mut kinds = BTreeMap::new();
        for error in found.iter().filter(|diagnostic| diagnostic.is_error()) {
            kinds.entry((error.code, BY_MESSAGE.contains(&error.code).then_some(&error.message))).or_insert(error);
        }
        for (&kind, error) in &kinds {
            let new = || Blocker { first: Finding::of(file, error), programs: Vec::new(), alone: 0, varies: false };
            let blocker = blockers.entry(kind).or_insert_with(new);
            blocker.programs.push(file.path.display().to_string());
            blocker.varies |= blocker.first.message != error.message;
            blocker.alone += usize::from(kinds.len() == 1);
        }
    }
    let mut blockers = Vec::from_iter(blockers.into_values());
    blockers.sort_by_key(|it| Reverse((it.programs.len(), it.alone)));
    blockers
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let translating = self.programs.iter().filter(|program| program.translates).count();
        let sound = self.decks.iter().filter(|deck| deck.translates).count();
        let decks = [
            ("Job decks", self.decks.len()),
            ("  that translate", sound),
            ("  that are blocked", self.decks.len() - sound),
        ];
        let programs = [
            ("Program files", self.programs.len()),
            ("  that translate", translating),
            ("  that are blocked", self.programs.len() - translating),
            ("Lines in them", self.programs.iter().map(|program| program.lines).sum()),
            ("Copybooks in use", self.copybooks.len()),
        ];
        for (what, count) in programs.into_iter().chain(decks.into_iter().filter(|_| !self.decks.is_empty())) {
            writeln!(f, "{what:18} {count:8}")?;
        }
        let total = |count: fn(&Program) -> usize| self.programs.iter().map(count).sum::<usize>();
        let structured = total(|it| usize::from(it.translates && it.dispatchers.is_empty()));
        if let Some(share) = (100 * structured).checked_div(translating) {
            writeln!(f, "\nOf those that translate, {structured} ({share}%) need no dispatcher.")?;
            let (items, paragraphs) = (total(|it| it.unused_items.len()), total(|it| it.unreachable_paragraphs.len()));
            writeln!(f, "Unused items: {items}. Unreachable paragraphs: {paragraphs}. `--format json` names them.")?;
        }
        for (what, missing) in [("copybook", &self.missing_copybooks), ("callee", &self.missing_callees)] {
            if !missing.is_empty() {
                writeln!(f, "\nPrograms  Missing {what}")?;
            }
            missing.iter().try_for_each(|it| writeln!(f, "{:8}  {}", it.programs.len(), it.name.escape_debug()))?;
        }
        if !self.blockers.is_empty() {
            writeln!(f, "\nPrograms  Alone  Blocker, where it first occurs")?;
        }
        for Blocker { first: Finding { code, message, path, line, .. }, programs, alone, varies } in &self.blockers {
            let message = message.replace(char::is_control, " ") + if *varies { ", and the like" } else { "" };
            writeln!(f, "{:8}  {alone:5}  {code} {message}\n{:23}{path}:{line}", programs.len(), "")?;
        }
        Ok(())
    }
}
