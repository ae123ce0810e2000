//! Tests of the front end, from bytes to the syntax tree.

mod errors;
mod source;
mod tree;

use std::path::Path;

use super::{ParsedFile, parse_file};
use crate::diagnostics::Diagnostic;
use crate::dialect::Dialect;
use crate::source::{Copybook, LoadError, Loader, Settings};

/// Copybooks by name.
struct Library<'a>(&'a [(&'a str, &'a str)]);

impl Loader for Library<'_> {
    fn load(&self, name: &str, _: Option<&str>, _: &Path) -> Result<Copybook, LoadError> {
        let found = self.0.iter().find(|(known, _)| *known == name);
        let (name, text) = found.ok_or(LoadError::Missing)?;
        Ok(Copybook { path: format!("{name}.cpy").into(), bytes: text.as_bytes().to_vec() })
    }
}

fn parse(source: impl AsRef<[u8]>, copybooks: &[(&str, &str)]) -> (ParsedFile, Vec<Diagnostic>) {
    parse_file(Path::new("main.cbl"), source.as_ref(), &Dialect::GNUCOBOL, &Settings::default(), &Library(copybooks))
}

/// A program in free format whose procedure division, from line 2 on, is `text`.
fn procedure(text: &str) -> String {
    format!("PROGRAM-ID. P. PROCEDURE DIVISION.\n{text}")
}

/// A program in free format whose working storage, from line 2 on, is `text`.
fn storage(text: &str) -> String {
    format!("PROGRAM-ID. P. DATA DIVISION. WORKING-STORAGE SECTION.\n{text}")
}

/// Lines that start with their indicator, as a fixed-format file.
fn cards(lines: &[&str]) -> String {
    lines.iter().map(|line| format!("000100{line}\n")).collect()
}
