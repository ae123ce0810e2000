//! The evidence, arranged by source file.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use cob2rs::diagnostics::{Diagnostic, Severity};
use cob2rs::inventory::{Paragraph, Program};
use cob2rs::source::Span;
use cob2rs::syntax::ParsedFile;

use super::rust::{self, RustFile};
use super::{Evidence, html};
use crate::cli::output::hash;

pub struct Model<'a> {
    pub evidence: &'a Evidence<'a>,
    pub sources: Vec<Source<'a>>,
    /// From each program that calls to each that it calls.
    pub calls: Vec<(ProgramAt, ProgramAt)>,
}

/// The position of a source, and of a program in it.
pub type ProgramAt = (usize, usize);

pub struct Source<'a> {
    pub file: &'a ParsedFile,
    /// From the report's folder.
    pub page: String,
    pub diagnostics: &'a [Diagnostic],
    /// None if it does not translate.
    pub programs: Vec<Translated<'a>>,
    /// The source file, and then each of its copybooks once.
    pub texts: Vec<(&'a Path, &'a [String])>,
    /// Each with the position of its copybook among the texts.
    pub copybook_modules: Vec<(usize, RustFile<'a>)>,
}

pub struct Translated<'a> {
    pub program: &'a Program,
    pub rust: Vec<RustFile<'a>>,
    /// For each paragraph, whether a case reached it, if that is known.
    pub reached: Vec<Option<bool>>,
}

impl<'a> Model<'a> {
    /// A file that several cases hold a copy of is shown once.
    pub fn of(evidence: &'a Evidence<'a>) -> Self {
        let mut model = Self { evidence, sources: Vec::new(), calls: Vec::new() };
        let (mut known, mut pages) = (HashMap::new(), HashSet::new());
        for (number, part) in evidence.parts.iter().enumerate() {
            let mut modules = rust::Modules::of(part.project);
            let mut places = BTreeMap::new();
            for (index, (file, diagnostics)) in part.codebase.files.iter().zip(&part.codebase.diagnostics).enumerate() {
                let mut seen = HashSet::new();
                let texts = Vec::from_iter(file.source_map.texts().filter(|(path, _)| seen.insert(*path)));
                let own = part.inventory.programs.iter().enumerate().filter(|(_, program)| program.source == index);
                // A deck that only compiles is shown by way of its programs.
                if file.deck.is_some() && diagnostics.is_empty() && own.clone().next().is_none() {
                    continue;
                }
                let (names, lines) =
                    (Vec::from_iter(own.clone().map(|it| &it.1.name)), Vec::from_iter(texts.iter().map(|it| it.1)));
                let content = hash(format!("{:?}", (file.dialect.name, names, lines)).as_bytes());
                let copy =
                    known.get(&content).copied().filter(|&(other, _)| other != number).map(|(_, position)| position);
                let position = copy.unwrap_or(model.sources.len());
                let mut programs = Vec::new();
                for (at, program) in own {
                    places.insert(at, (position, programs.len()));
                    let reached =
                        evidence.coverage.map_or_else(Vec::new, |coverage| coverage.of_program(file, program));
                    programs.push(Translated { program, rust: modules.take(file, program), reached });
                }
                if copy.is_none() {
                    known.insert(content, (number, position));
                    let copybooks = texts.iter().enumerate().skip(1).filter(|_| !programs.is_empty());
                    let copybook_modules =
                        copybooks.filter_map(|(at, it)| Some((at, modules.of_copybook(it.0)?))).collect();
                    let page = page_name(&file.path, &mut pages);
                    model.sources.push(Source { file, page, diagnostics, programs, texts, copybook_modules });
                }
            }
            for (&caller, &from) in &places {
                model.calls.extend(part.inventory.programs[caller].calls.iter().map(|callee| (from, places[callee])));
            }
        }
        model.calls.sort_unstable();
        model.calls.dedup();
        model
    }
}

impl Source<'_> {
    /// Those of its programs, or failing that its own.
    pub fn title(&self) -> String {
        let declared = self.file.programs.iter().map(|it| it.external_name.as_ref().unwrap_or(&it.name.text).as_str());
        let names = Vec::from_iter(declared).join(", ");
        let own = if self.file.deck.is_some() { self.file.path.file_name() } else { self.file.path.file_stem() };
        if names.is_empty() { own.unwrap_or_default().to_string_lossy().into() } else { names }
    }

    pub fn status(&self) -> String {
        match self.diagnostics.iter().map(|diagnostic| diagnostic.severity).max() {
            Some(Severity::Error) => html::badge("bad", "blocked"),
            _ if self.programs.is_empty() => html::badge("bad", "left out"),
            Some(Severity::Warning) => html::badge("warn", "warnings"),
            Some(Severity::Note) | None => html::badge("good", "translates"),
        }
    }

    /// The id, in its page, of the line that holds `span`.
    pub fn anchor(&self, span: Span) -> String {
        let location = self.file.source_map.locate(span);
        format!("c{}-{}", self.texts.iter().position(|(path, _)| *path == location.path).unwrap_or(0), location.line)
    }

    /// Which of its texts holds `paragraph`.
    pub fn text_of(&self, paragraph: &Paragraph) -> usize {
        self.texts.iter().position(|(path, _)| path.file_name().is_some_and(|it| *it == *paragraph.file)).unwrap_or(0)
    }

    /// How many of its paragraphs were reached, and how many have a probe. `None` if that was not measured.
    pub fn coverage(&self) -> Option<(usize, usize)> {
        let known = Vec::from_iter(self.programs.iter().flat_map(|program| program.reached.iter().flatten()));
        (!known.is_empty()).then(|| (known.iter().filter(|is_reached| ***is_reached).count(), known.len()))
    }
}

fn page_name(path: &Path, taken: &mut HashSet<String>) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let stem = stem.replace(|it: char| !it.is_ascii_alphanumeric(), "-");
    let mut names = (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}-{number}") });
    format!("programs/{}.html", names.find(|name| taken.insert(name.clone())).unwrap_or_default())
}
