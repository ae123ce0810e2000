//! `cob2rs translate`, and the part of it that `cob2rs run` shares.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use cob2rs::diagnostics::Diagnostic;
use cob2rs::dialect::{Dialect, Inference, OptionError};
use cob2rs::source::DiskLoader;
use cob2rs::syntax::{ParsedFile, parse_file};
use rayon::prelude::*;

use super::arguments::{Sources, Translate, usage_error};
use super::inputs::Inputs;
use super::output::{self, Files};
use super::{runtime, say};
use cob2rs::pipeline;

pub fn translate(arguments: &Translate) -> Result<()> {
    let Translation { files, binaries } = Translation::of(&arguments.sources, arguments.runtime_path.as_deref())?;
    output::write(&arguments.output, &files, arguments.force)?;
    let binaries = if binaries.is_empty() { "no binary".to_owned() } else { binaries.join(", ") };
    say(format_args!("Wrote `{}`. There, `cargo build` makes {binaries}.", arguments.output.display()));
    Ok(())
}

/// A whole project, not yet on disk.
pub struct Translation {
    pub files: Files,
    pub binaries: Vec<String>,
}

impl Translation {
    /// Prints the diagnostics as it goes. With no `runtime_path`, the project holds a copy of the runtime.
    pub fn of(sources: &Sources, runtime_path: Option<&Path>) -> Result<Self> {
        let runtime = runtime_path.map_or(Ok(runtime::FOLDER.to_owned()), locate_runtime)?;
        let Inputs { files, mains, name } = Inputs::read(sources)?;
        let dialect = dialect(sources, &files)?;
        let loader = DiskLoader::new(sources.copy_folders.clone());
        let (parsed, mut diagnostics): (Vec<_>, Vec<Vec<_>>) =
            files.into_par_iter().map(|(path, bytes)| parse_file(&path, &bytes, &dialect, &loader)).unzip();
        if diagnostics.iter().flatten().any(Diagnostic::is_error) {
            parsed.par_iter().zip(&mut diagnostics).for_each(|(file, found)| pipeline::add_further_errors(file, found));
        }
        report(parsed.iter().zip(&diagnostics).flat_map(|(file, all)| all.iter().map(move |one| (file, one))))?;

        let (project, diagnostics) =
            pipeline::translate(&parsed, &pipeline::Options { mains, runtime_path: runtime, name });
        report(diagnostics.iter().map(|(index, diagnostic)| (&parsed[*index], diagnostic)))?;
        let project = project.ok_or_else(|| anyhow!("nothing was translated"))?;

        let mut files: Files = project.files.into_iter().map(|(path, text)| (path, text.into_bytes())).collect();
        if runtime_path.is_none() {
            files.append(&mut runtime::files()?);
        }
        Ok(Self { files, binaries: project.binaries })
    }
}

/// The dialect that is named or inferred, as the options adjust it.
fn dialect(sources: &Sources, files: &[(PathBuf, Vec<u8>)]) -> Result<Dialect> {
    let mut dialect = *sources.dialect.unwrap_or_else(|| inferred_dialect(files));
    if let Some(charset) = &sources.charset {
        dialect.set_charset(charset)?;
    }
    for option in sources.options.iter().map(String::as_str).chain(sources.loose_subscripts.then_some("NOSSRANGE")) {
        dialect.set_option(option).map_err(|error| match &error {
            OptionError::Unsupported { instead, .. } => usage_error(format!("{error}: {instead}")),
            _ => usage_error(error.to_string()),
        })?;
    }
    Ok(dialect)
}

/// Says which dialect it chooses, and why.
fn inferred_dialect(files: &[(PathBuf, Vec<u8>)]) -> &'static Dialect {
    let (dialect, reason) = match Dialect::infer(files.iter().map(|(_, bytes)| &bytes[..])) {
        Some(Inference { dialect, file, line, clue, .. }) => {
            (dialect, format!("because of `{clue}` at {}:{line}", files[file].0.display()))
        }
        None => (&Dialect::GNUCOBOL, "as nothing points to another dialect".into()),
    };
    say(format_args!("Reading the source as {}, {reason}. `--dialect` overrides this.", dialect.name));
    dialect
}

/// An absolute path, which means the same from within the project.
fn locate_runtime(folder: &Path) -> Result<String> {
    let absolute = folder.canonicalize().ok().filter(|folder| folder.join("Cargo.toml").is_file());
    absolute
        .and_then(|folder| folder.into_os_string().into_string().ok())
        .ok_or_else(|| usage_error(format!("`--runtime-path {}` is not the folder of a crate", folder.display())))
}

/// Prints the diagnostics, and fails if any is an error.
fn report<'a>(diagnostics: impl Iterator<Item = (&'a ParsedFile, &'a Diagnostic)>) -> Result<()> {
    let colored = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut errors = 0;
    for (file, diagnostic) in diagnostics {
        say(format_args!("{}\n", diagnostic.render(&file.source_map, colored)));
        errors += usize::from(diagnostic.is_error());
    }
    match errors {
        0 => Ok(()),
        1 => Err(anyhow!("nothing was translated, because of the error above")),
        _ => Err(anyhow!("nothing was translated, because of the {errors} errors above")),
    }
}
