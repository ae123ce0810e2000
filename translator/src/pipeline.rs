//! The passes that follow parsing, in order.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use rayon::prelude::*;

use crate::analysis::Codebase;
use crate::diagnostics::{Code, Diagnostic};
pub use crate::emit::{Project, RUSTFMT_TOML};
use crate::inventory::{Inventory, probes};
use crate::ir::Unit;
pub use crate::lower::Renames;
use crate::syntax::ParsedFile;
use crate::{analysis, emit, jobs, semantics};

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The positions of the files that begin with a main program or are a deck to run. If there are none, they are inferred.
    pub mains: Vec<usize>,
    /// Where the manifest finds `cobrt`.
    pub runtime_path: String,
    /// What to call the package.
    pub name: String,
    /// The positions of the files that had errors when they were parsed.
    pub left_out: BTreeSet<usize>,
    /// The positions of the files whose errors hold up nothing else, unless a job calls for them.
    pub optional: BTreeSet<usize>,
    /// Whether to make a project of the other files when some have errors.
    pub keep_going: bool,
    /// Whether each paragraph reports that it was reached, for `verify`.
    #[doc(hidden)]
    pub probes: bool,
    pub renames: Renames,
}

/// The project, unless errors prevent it, and each diagnostic with the position of its file.
pub fn translate(files: &[ParsedFile], options: &Options) -> (Option<Project>, Vec<(usize, Diagnostic)>) {
    let mut left_out = options.left_out.clone();
    let (codebase, diagnostics) = analyse(files, options, &mut left_out);
    let has_any = !(codebase.flows.is_empty() && codebase.decks.is_empty());
    let is_harmless = left_out.is_subset(&options.optional)
        && (options.mains.is_empty() || !job_lacks_a_callee(&codebase, &diagnostics));
    let is_wanted = left_out.is_empty() || (has_any && (options.keep_going || is_harmless));
    let emit = || {
        let binaries = binary_names(files, &codebase);
        emit::emit(&codebase, &options.name, &options.runtime_path, &options.renames, binaries)
    };
    let project = is_wanted.then(emit);
    rayon::spawn(move || drop(codebase));
    (project, diagnostics)
}

/// What the Rust of one program will lack, and whether it needs a dispatcher.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outline {
    /// The position of its source file.
    pub file: usize,
    pub name: String,
    pub has_dispatcher: bool,
    pub unused_items: Vec<String>,
    pub unreachable_paragraphs: Vec<String>,
}

/// The programs that [`translate`] would write, and the diagnostics that it would give.
pub fn check(files: &[ParsedFile], options: &Options) -> (Vec<Outline>, Vec<(usize, Diagnostic)>) {
    let (codebase, diagnostics) = analyse(files, options, &mut options.left_out.clone());
    let outlines = codebase.flows.iter().map(|(&at, flow)| {
        let (items, program) = (&codebase.units[at.unit].items, codebase.program(at));
        Outline {
            file: at.unit,
            name: program.name.clone(),
            has_dispatcher: flow.has_dispatcher,
            unused_items: codebase.unused_items(at).into_iter().map(|id| items[id].label().into()).collect(),
            unreachable_paragraphs: flow.unreachable.iter().map(|&id| program.paragraphs[id].name.clone()).collect(),
        }
    });
    (outlines.collect(), diagnostics)
}

/// What the files that translate hold.
#[doc(hidden)]
pub fn inventory(files: &[ParsedFile], options: &Options) -> Inventory {
    let mut left_out = options.left_out.clone();
    let (codebase, _) = analyse(files, options, &mut left_out);
    let signatures = semantics::Signatures::of(files);
    let check = |(index, file)| {
        if left_out.contains(&index) { Unit::default() } else { semantics::check_with(file, &signatures).0 }
    };
    let units: Vec<_> = files.par_iter().enumerate().map(check).collect();
    let binaries = binary_names(files, &codebase);
    Inventory::of(&units, &codebase, &binaries)
}

/// Analyses the files that have no errors, and adds the others to `left_out`.
fn analyse(
    files: &[ParsedFile],
    options: &Options,
    left_out: &mut BTreeSet<usize>,
) -> (Codebase, Vec<(usize, Diagnostic)>) {
    let paths = Vec::from_iter(files.iter().map(|file| file.path.as_path()));
    let (signatures, mut diagnostics) = (semantics::Signatures::of(files), Vec::new());
    // Leaving out a file that cannot be linked changes what the others are linked to.
    loop {
        let check = |(index, file)| {
            if left_out.contains(&index) { Default::default() } else { semantics::check_with(file, &signatures) }
        };
        let checked: Vec<_> = files.par_iter().enumerate().map(check).collect();
        let (mut units, mut found) = (Vec::new(), Vec::new());
        for (index, (unit, all)) in checked.into_iter().enumerate() {
            left_out.extend(all.iter().any(Diagnostic::is_error).then_some(index));
            units.push(if left_out.contains(&index) { Unit::default() } else { unit });
            found.extend(all.into_iter().map(|one| (index, one)));
        }
        if options.probes {
            probes::insert(&mut units);
        }
        let lost = Vec::from_iter(
            left_out.iter().flat_map(|&index| program_names(&files[index]).map(move |name| (name, index))),
        );
        let decks = link_decks(files, left_out, &mut found);
        let started = Vec::from_iter(decks.iter().flat_map(|deck| deck.programs.values().copied()));
        let sources = analysis::Sources { paths: &paths, mains: &options.mains, started: &started, lost: &lost };
        let (mut codebase, mut of_links) = analysis::analyse(units, &sources);
        // A program that lies in the deck that runs it needs no binary beside the job's.
        codebase.mains.retain(|main| !(files[main.unit].is_embedded && started.contains(&main.unit)));
        codebase.decks = decks;
        let count = left_out.len();
        left_out.extend(of_links.iter().filter(|(_, it)| it.is_error()).map(|(index, _)| index));
        found.append(&mut of_links);
        let is_settled = left_out.len() == count;
        diagnostics.extend(found.into_iter().filter(|(index, _)| is_settled || left_out.contains(index)));
        if is_settled {
            return (codebase, diagnostics);
        }
    }
}

/// Whether a program that some job reaches calls one that has errors.
fn job_lacks_a_callee(codebase: &Codebase, diagnostics: &[(usize, Diagnostic)]) -> bool {
    let (mut reached, mut pending) = (HashSet::new(), Vec::from_iter(codebase.started.values().copied()));
    while let Some(at) = pending.pop() {
        if reached.insert(at) {
            pending.extend(codebase.usages[&at].calls.iter().map(|(entry, _)| entry.program));
        }
    }
    let mut callers = diagnostics.iter().filter(|(_, it)| it.code == Code::UntranslatedProgram);
    callers.any(|(file, _)| reached.iter().any(|at| at.unit == *file))
}

/// Those whose every step has its program. The others are added to `left_out`.
fn link_decks(
    files: &[ParsedFile],
    left_out: &mut BTreeSet<usize>,
    found: &mut Vec<(usize, Diagnostic)>,
) -> Vec<jobs::Linked> {
    let mut decks = Vec::new();
    for (index, file) in files.iter().enumerate() {
        if left_out.contains(&index) || !file.deck.as_ref().is_some_and(jobs::Deck::has_jobs) {
            continue;
        }
        match jobs::link(files, index, left_out) {
            Ok(deck) => decks.push(deck),
            Err(errors) => {
                left_out.insert(index);
                found.extend(errors.into_iter().map(|error| (index, error)));
            }
        }
    }
    decks
}

/// Adds to a deck's errors those of its steps' programs, so that all can be mended at once.
pub fn add_unknown_programs(files: &[ParsedFile], deck: usize, found: &mut Vec<Diagnostic>) {
    let errors = jobs::link(files, deck, &BTreeSet::new()).err().unwrap_or_default();
    found.extend(errors.into_iter().filter(|error| error.code == Code::UnknownProgram));
    found.sort_by_cached_key(|diagnostic| files[deck].source_map.reading_order(diagnostic.span));
}

/// A file that could not be parsed is taken to be named after its program.
fn program_names(file: &ParsedFile) -> impl Iterator<Item = String> {
    let declared = file.programs.iter().map(|program| program.external_name.as_ref().unwrap_or(&program.name.text));
    declared.cloned().chain((file.programs.is_empty() && file.deck.is_none()).then(|| stem(&file.path)))
}

/// Those of the main programs, and then those of the decks.
///
/// A binary is named after its file. A program gives way to a job. Where others clash, the folder is added, and
/// failing that a number.
fn binary_names(files: &[ParsedFile], codebase: &Codebase) -> Vec<String> {
    let key = |name: &str| emit::binary_name(name).replace('-', "_");
    let mut taken = HashSet::new();
    let mut names = |positions: Vec<usize>| {
        let paths = Vec::from_iter(positions.into_iter().map(|position| files[position].path.as_path()));
        let suffix = |path| if taken.contains(&key(&stem(path))) { "-program" } else { "" };
        let stems = Vec::from_iter(paths.iter().map(|path| stem(path) + suffix(path)));
        let keys = Vec::from_iter(stems.iter().map(|stem| key(stem)));
        let name = |((path, stem), own): ((&&Path, &String), &String)| {
            let folder =
                path.parent().and_then(Path::file_name).filter(|_| keys.iter().filter(|it| *it == own).count() > 1);
            let base = folder.map_or(stem.clone(), |folder| format!("{}-{stem}", folder.to_string_lossy()));
            let (mut name, mut number) = (base.clone(), 1);
            while !taken.insert(key(&name)) {
                number += 1;
                name = format!("{base}-{number}");
            }
            emit::binary_name(&name)
        };
        Vec::from_iter(paths.iter().zip(&stems).zip(&keys).map(name))
    };
    let jobs = names(codebase.decks.iter().map(|deck| deck.file).collect());
    [names(codebase.mains.iter().map(|main| main.unit).collect()), jobs].concat()
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Adds the errors of meaning to those of syntax, unless a lost declaration could make them false alarms.
pub fn add_further_errors(file: &ParsedFile, found: &mut Vec<Diagnostic>) {
    let order = |span| file.source_map.reading_order(span);
    let (mut landmarks, mut pending) = (Vec::new(), Vec::from_iter(&file.programs));
    while let Some(program) = pending.pop() {
        landmarks.push((order(program.span), false));
        landmarks.extend((!program.procedure.sections.is_empty()).then(|| (order(program.procedure.span), true)));
        pending.extend(&program.nested);
    }
    let is_in_procedures = |error: &Diagnostic| {
        landmarks
            .iter()
            .filter(|(start, _)| *start < order(error.span))
            .max()
            .is_some_and(|(_, is_procedure)| *is_procedure)
    };
    // An EXEC block brings names of its own, such as EIBCALEN, and other files bring functions.
    let has_exec = found.iter().any(|it| it.code == Code::UnsupportedSyntax && it.message.starts_with("EXEC "));
    if !has_exec && found.iter().filter(|it| it.is_error()).all(is_in_procedures) {
        found.extend(semantics::check(file).1.into_iter().filter(|it| it.code != Code::MissingFunction));
        found.sort_by_cached_key(|diagnostic| order(diagnostic.span));
    }
}
