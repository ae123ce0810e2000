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
use crate::{analysis, emit, semantics};

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The positions of the files that begin with a main program. If there are none, they are inferred.
    pub mains: Vec<usize>,
    /// Where the manifest finds `cobrt`.
    pub runtime_path: String,
    /// What to call the package.
    pub name: String,
    /// The positions of the files that had errors when they were parsed.
    pub left_out: BTreeSet<usize>,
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
    let is_wanted = left_out.is_empty() || (options.keep_going && left_out.len() < files.len());
    let emit = || {
        let binaries = binary_names(&Vec::from_iter(codebase.mains.iter().map(|main| files[main.unit].path.as_path())));
        emit::emit(&codebase, &options.name, &options.runtime_path, &options.renames, binaries)
    };
    (is_wanted.then(emit), diagnostics)
}

/// The diagnostics that [`translate`] would give.
pub fn check(files: &[ParsedFile], options: &Options) -> Vec<(usize, Diagnostic)> {
    analyse(files, options, &mut options.left_out.clone()).1
}

/// What the files that translate hold.
#[doc(hidden)]
pub fn inventory(files: &[ParsedFile], options: &Options) -> Inventory {
    let mut left_out = options.left_out.clone();
    let (codebase, _) = analyse(files, options, &mut left_out);
    let check = |(index, file)| if left_out.contains(&index) { Unit::default() } else { semantics::check(file).0 };
    let units: Vec<_> = files.par_iter().enumerate().map(check).collect();
    let binaries = binary_names(&Vec::from_iter(codebase.mains.iter().map(|main| files[main.unit].path.as_path())));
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
        let (codebase, mut of_links) =
            analysis::analyse(units, &analysis::Sources { paths: &paths, mains: &options.mains, lost: &lost });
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

/// A file that could not be parsed is taken to be named after its program.
fn program_names(file: &ParsedFile) -> impl Iterator<Item = String> {
    let declared = file.programs.iter().map(|program| program.external_name.as_ref().unwrap_or(&program.name.text));
    declared.cloned().chain(file.programs.is_empty().then(|| stem(&file.path)))
}

/// A binary is named after its file. Where those clash, the folder is added, and failing that a number.
fn binary_names(paths: &[&Path]) -> Vec<String> {
    let key = |name: &str| emit::binary_name(name).replace('-', "_");
    let keys = Vec::from_iter(paths.iter().map(|path| key(&stem(path))));
    let mut taken = HashSet::new();
    let name = |(path, own): (&&Path, &String)| {
        let folder =
            path.parent().and_then(Path::file_name).filter(|_| keys.iter().filter(|it| *it == own).count() > 1);
        let base = folder.map_or(stem(path), |folder| format!("{}-{}", folder.to_string_lossy(), stem(path)));
        let (mut name, mut number) = (base.clone(), 1);
        while !taken.insert(key(&name)) {
            number += 1;
            name = format!("{base}-{number}");
        }
        emit::binary_name(&name)
    };
    paths.iter().zip(&keys).map(name).collect()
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
