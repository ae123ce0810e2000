//! What the fuzz targets share. Whatever the input, the translator must not panic, hang or run out of memory.

use std::path::Path;

use cob2rs::diagnostics::Diagnostic;
use cob2rs::dialect::Dialect;
use cob2rs::pipeline;
use cob2rs::source::{Copybook, Format, LoadError, Loader, Settings};
use cob2rs::syntax::{ParsedFile, parse_file};

/// As much as the command gives its threads.
const STACK_SIZE: usize = 512 << 20;

/// Copybooks in memory. Any name finds one of them, by its last character.
pub struct Copybooks<'a>(pub &'a [&'a [u8]]);

impl Loader for Copybooks<'_> {
    fn load(&self, name: &str, _: Option<&str>, _: &Path) -> Result<Copybook, LoadError> {
        let last = usize::from(name.bytes().last().unwrap_or(0));
        let number = last.checked_rem(self.0.len()).ok_or(LoadError::Missing)?;
        Ok(Copybook { path: format!("{number}.cpy").into(), bytes: self.0[number].to_vec() })
    }
}

/// The length of an input chooses its dialect, so that any COBOL file serves as a seed.
pub fn dialect_for(input: &[u8]) -> &'static Dialect {
    Dialect::ALL[input.len() % Dialect::ALL.len()]
}

/// Parses `source` and renders what is said of it. The file is returned if it has no errors.
pub fn parse(source: &[u8], dialect: &Dialect, format: Option<Format>, copybooks: &Copybooks) -> Option<ParsedFile> {
    let mut settings = Settings::default();
    settings.format = format;
    let (file, diagnostics) = parse_file(Path::new("main.cbl"), source, dialect, &settings, copybooks);
    diagnostics.iter().for_each(|diagnostic| drop(diagnostic.render(&file.source_map, false)));
    (!diagnostics.iter().any(Diagnostic::is_error)).then_some(file)
}

/// Runs the later passes, as far as the text of the Rust.
pub fn translate(file: ParsedFile) {
    let (_, diagnostics) = pipeline::translate(std::slice::from_ref(&file), &pipeline::Options::default());
    diagnostics.iter().for_each(|(_, diagnostic)| drop(diagnostic.render(&file.source_map, false)));
}

/// Runs `work` with the stack that the limits on nesting assume.
pub fn on_deep_stack(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| drop(std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work)));
}
