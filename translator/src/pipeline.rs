//! The passes that follow parsing, in order.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::diagnostics::{Code, Diagnostic};
pub use crate::emit::Project;
use crate::syntax::ParsedFile;
use crate::{analysis, emit, semantics};

#[derive(Debug, Clone, Default)]
pub struct Options {
    /// The positions of the files that begin with a main program. If there are none, they are inferred.
    pub mains: Vec<usize>,
    /// Where the manifest finds `cobrt`.
    pub runtime_path: String,
    /// What to call the package.
    pub name: String,
}

/// The project, unless there are errors, and each diagnostic with the position of its file.
pub fn translate(files: &[ParsedFile], options: &Options) -> (Option<Project>, Vec<(usize, Diagnostic)>) {
    let (units, found): (Vec<_>, Vec<_>) = files.par_iter().map(semantics::check).unzip();
    let mut diagnostics: Vec<_> =
        found.into_iter().enumerate().flat_map(|(file, all)| all.into_iter().map(move |one| (file, one))).collect();
    let has_errors = |diagnostics: &[(usize, Diagnostic)]| diagnostics.iter().any(|(_, it)| it.is_error());
    if has_errors(&diagnostics) {
        return (None, diagnostics);
    }
    let (codebase, found) = analysis::analyse(units, &options.mains);
    diagnostics.extend(found);

    let stem = |file: usize| files[file].path.file_stem().unwrap_or_default().to_string_lossy();
    let binaries: Vec<_> = codebase.mains.iter().map(|main| emit::binary_name(&stem(main.unit))).collect();
    let mut owners = BTreeMap::new();
    for (binary, main) in binaries.iter().zip(&codebase.mains) {
        if let Some(other) = owners.insert(binary.replace('-', "_"), main.unit) {
            let message =
                format!("this program and {} would both have the binary `{binary}`", files[other].path.display());
            let error = Diagnostic::error(Code::Duplicate, files[main.unit].programs[0].name.span, message);
            diagnostics.push((main.unit, error.with_hint("rename one of the files, or choose with --main")));
        }
    }
    let project =
        (!has_errors(&diagnostics)).then(|| emit::emit(&codebase, &options.name, &options.runtime_path, binaries));
    (project, diagnostics)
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
    if found.iter().filter(|it| it.is_error()).all(is_in_procedures) {
        found.extend(semantics::check(file).1);
        found.sort_by_cached_key(|diagnostic| order(diagnostic.span));
    }
}
