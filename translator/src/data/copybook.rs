//! The record descriptions in a copybook, as the translator lays them out.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use cob2rs::diagnostics::Diagnostic;
use cob2rs::dialect::Dialect;
use cob2rs::inventory::records_of;
use cob2rs::source::{DiskLoader, Format, Settings, Tree, is_program};
use cob2rs::syntax::parse_file;

use super::arguments::Source;
use crate::cli::arguments::usage_error;
use crate::records::{Charset, Field};

/// What a copybook that starts below level 01 is put under.
const ENCLOSING: &str = "WHOLE-RECORD";

/// Those that `--record` names, or all; and the character set of the dialect's machine.
pub fn records(path: &Path, source: &Source, dialect: &Dialect) -> Result<(Vec<Field>, Charset)> {
    let bytes = fs::read(path).with_context(|| format!("cannot read `{}`", path.display()))?;
    let (all, charset) = if is_program(path, &bytes) && !source.record.is_empty() {
        check(path, &bytes, source.source_format, source, dialect)?
    } else {
        let attempt = |format| {
            let check = |start: &str| {
                check(&path.with_file_name("copybook"), &program(path, start, source)?, format, source, dialect)
            };
            let is_needless = |error: &anyhow::Error| error.to_string().contains(ENCLOSING);
            check("").or_else(|error| {
                check(&format!("01 {ENCLOSING}.")).map_err(|other| if is_needless(&other) { error } else { other })
            })
        };
        // With no program around it, a short copybook may give no clue that it is in free format.
        let outcome = attempt(source.source_format)
            .or_else(|error| attempt(source.source_format.or(Some(Format::Free))).map_err(|_| error));
        ensure!(
            outcome.is_ok() || !is_program(path, &bytes),
            "`{}` is a program; name its record with --record",
            path.display()
        );
        outcome?
    };
    ensure!(!all.is_empty(), "`{}` describes no record", path.display());
    let named = |name: &String| {
        let names = || Vec::from_iter(all.iter().map(|record| record.name.as_str())).join(", ");
        let found = all.iter().find_map(|record| record.find(name));
        let found = found
            .ok_or_else(|| usage_error(format!("`{}` has no {name}; its records are {}", path.display(), names())))?;
        Ok(Field { occurs: None, redefines: false, slides: false, ..found.clone() })
    };
    Ok((if source.record.is_empty() { all } else { source.record.iter().map(named).collect::<Result<_>>()? }, charset))
}

/// A program that copies `path` after the entry `start`, and is valid in every source format.
fn program(path: &Path, start: &str, source: &Source) -> Result<Vec<u8>> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().replace('"', "\"\"");
    let heading =
        ["IDENTIFICATION DIVISION.", "PROGRAM-ID. LAYOUT.", "DATA DIVISION.", "WORKING-STORAGE SECTION.", start];
    let mut lines = Vec::from(heading.map(str::to_owned));
    lines.extend(["    COPY".to_owned(), format!("    \"{name}\"")]);
    lines.extend((!source.replacing.is_empty()).then(|| "    REPLACING".to_owned()));
    for pair in &source.replacing {
        let (old, new) =
            pair.split_once('=').ok_or_else(|| usage_error(format!("`--replacing {pair}` is not OLD=NEW")))?;
        lines.extend([format!("    =={old}== BY"), format!("    =={new}==")]);
    }
    lines.extend(["    .", "PROCEDURE DIVISION."].map(str::to_owned));
    Ok(lines.iter().flat_map(|line| format!("{:7}{line}\n", "").into_bytes()).collect())
}

fn check(
    path: &Path,
    bytes: &[u8],
    format: Option<Format>,
    source: &Source,
    dialect: &Dialect,
) -> Result<(Vec<Field>, Charset)> {
    let mut settings = Settings::default();
    settings.format = format;
    let beside = Path::new(".").join(path.parent().unwrap_or(path));
    let loader = DiskLoader::new([vec![beside], source.copy_folders.clone()].concat(), Arc::new(Tree::new(Vec::new())));
    let (file, mut diagnostics) = parse_file(path, bytes, dialect, &settings, &loader);
    if !diagnostics.iter().any(Diagnostic::is_error) {
        let (records, charset, found) = records_of(&file);
        diagnostics = found;
        if !diagnostics.iter().any(Diagnostic::is_error) {
            return Ok((records, charset));
        }
    }
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).take(3);
    bail!(
        "cannot lay out the records\n{}",
        Vec::from_iter(errors.map(|it| it.render(&file.source_map, false))).join("\n")
    )
}
