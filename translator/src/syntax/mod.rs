//! From tokens to the syntax tree. This pass knows no symbols.

pub mod ast;

use std::path::PathBuf;

use crate::dialect::Dialect;
use crate::source::SourceMap;

/// One source file, with its copybooks expanded.
#[derive(Clone, Debug)]
pub struct ParsedFile {
    pub path: PathBuf,
    /// The outermost programs, in order.
    pub programs: Vec<ast::Program>,
    pub source_map: SourceMap,
    pub dialect: &'static Dialect,
}
