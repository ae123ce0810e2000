//! The interface between the command line and the passes that follow parsing.

use std::collections::BTreeMap;

use cob2rs::diagnostics::{Code, Diagnostic};
use cob2rs::source::Span;
use cob2rs::syntax::ParsedFile;

pub struct Options {
    pub mains: Vec<usize>,
    pub runtime_path: String,
    pub name: String,
}

pub struct Project {
    pub files: BTreeMap<String, String>,
    pub binaries: Vec<String>,
}

/// Refuses every project: this build has no passes after the parser.
pub fn translate(_: &[ParsedFile], options: &Options) -> (Option<Project>, Vec<(usize, Diagnostic)>) {
    let Options { mains, runtime_path, name } = options;
    let message = format!("this build cannot generate the project `{name}` for the runtime at `{runtime_path}`");
    (
        None,
        vec![(
            mains.first().copied().unwrap_or(0),
            Diagnostic::error(Code::UnsupportedSyntax, Span::default(), message),
        )],
    )
}
