//! From the bytes of a source file to its syntax tree. This pass knows no symbols.

pub mod ast;
mod build;
mod declared;
mod embedded;
mod error;
mod implied;
mod normalize;
mod repository;
mod shape;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod types;
mod unit;
mod unsupported;

use std::path::{Path, PathBuf};

pub(crate) use self::repository::is_intrinsic;
pub(crate) use self::unsupported::NATIONAL;
use crate::diagnostics::{Diagnostic, limit_errors};
use crate::dialect::Dialect;
use crate::preprocess::preprocess;
use crate::source::{Loader, Settings, SourceMap, Word};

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
    let mut sort_return = SortReturn::Unnamed;
    let programs =
        preprocess(path, bytes, &mut dialect, settings, loader, &mut source_map, &mut diagnostics).map(|words| {
            sort_return = SortReturn::of(&words);
            let mut tokens = token::scan(words, &dialect.source, &mut diagnostics);
            normalize::normalize(&mut tokens, &mut diagnostics);
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let mut programs = build::programs(&tokens, &dialect.source, &stem, &mut diagnostics);
            types::expand(&mut programs, &mut diagnostics);
            programs.iter_mut().for_each(|program| implied::complete(program, &tokens, &dialect, &mut diagnostics));
            programs
        });
    diagnostics.sort_by_cached_key(|diagnostic| source_map.reading_order(diagnostic.span));
    limit_errors(&mut diagnostics);
    let programs = programs.unwrap_or_default();
    (ParsedFile { programs, sort_return, ..ParsedFile::empty(path, source_map, dialect) }, diagnostics)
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
    pub(crate) sort_return: SortReturn,
    /// Its jobs, if it is job control. It then has no programs.
    pub deck: Option<crate::jobs::Deck>,
    /// Whether it is only some cards of a deck, which comes before it among the files.
    pub is_embedded: bool,
}

impl ParsedFile {
    pub(crate) fn empty(path: &Path, source_map: SourceMap, dialect: Dialect) -> Self {
        let (path, programs, sort_return) = (path.to_owned(), Vec::new(), SortReturn::Unnamed);
        Self { path, programs, source_map, dialect, sort_return, deck: None, is_embedded: false }
    }
}

/// What a source file does with SORT-RETURN, which bears on sorts that come before the use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SortReturn {
    Unnamed,
    /// It could tell that a sort has failed.
    Named,
    /// It could call a sort off.
    Stored,
}

impl SortReturn {
    fn of(words: &[Word]) -> Self {
        let uses = words.windows(2).filter(|pair| pair[1].is("SORT-RETURN"));
        let is_stored = |pair: &[Word]| ["TO", "GIVING", "COMPUTE"].iter().any(|it| pair[0].is(it));
        uses.map(|pair| if is_stored(pair) { Self::Stored } else { Self::Named }).max().unwrap_or(Self::Unnamed)
    }
}
