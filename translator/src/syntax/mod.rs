//! From the bytes of a source file to its syntax tree. This pass knows no symbols.

pub mod ast;
mod build;
mod declared;
mod error;
mod implied;
mod normalize;
mod repository;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod unit;
mod unsupported;

use std::path::{Path, PathBuf};

use crate::diagnostics::Diagnostic;
use crate::dialect::Dialect;
use crate::preprocess::preprocess;
use crate::source::{Loader, Settings, SourceMap};

/// Reads, expands and parses one source file. If any diagnostic is an error, the programs are incomplete.
pub fn parse_file(
    path: &Path,
    bytes: &[u8],
    dialect: &Dialect,
    settings: &Settings,
    loader: &dyn Loader,
) -> (ParsedFile, Vec<Diagnostic>) {
    let mut source_map = SourceMap::default();
    let mut diagnostics = Vec::new();
    let mut dialect = *dialect;
    let mut names_sort_return = false;
    let programs =
        preprocess(path, bytes, &mut dialect, settings, loader, &mut source_map, &mut diagnostics).map(|words| {
            names_sort_return = words.iter().any(|word| word.is("SORT-RETURN"));
            let mut tokens = token::scan(words, &dialect.source, &mut diagnostics);
            normalize::normalize(&mut tokens, &mut diagnostics);
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let mut programs = build::programs(&tokens, &dialect.source, &stem, &mut diagnostics);
            programs.iter_mut().for_each(|program| implied::complete(program, &tokens, &dialect, &mut diagnostics));
            programs
        });
    diagnostics.sort_by_cached_key(|diagnostic| source_map.reading_order(diagnostic.span));
    (
        ParsedFile {
            path: path.to_owned(),
            programs: programs.unwrap_or_default(),
            source_map,
            dialect,
            names_sort_return,
        },
        diagnostics,
    )
}

/// One source file, with its copybooks expanded.
#[derive(Clone, Debug)]
pub struct ParsedFile {
    pub path: PathBuf,
    /// The outermost programs, in order.
    pub programs: Vec<ast::Program>,
    pub source_map: SourceMap,
    /// As the file's own option cards have adjusted it.
    pub dialect: Dialect,
    /// Whether it could tell that a sort has failed.
    pub(crate) names_sort_return: bool,
}
