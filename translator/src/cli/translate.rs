//! `cob2rs translate`, and the part of it that `cob2rs run` shares.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, bail};

use super::arguments::{Sources, Translate, usage_error};
use super::codebase::{Codebase, with_spinner};
use super::inputs::identity;
use super::output::{self, Files};
use super::{runtime, rustfmt, say};
use crate::records::counted;
use crate::verify::add_cases;

pub fn translate(arguments: &Translate) -> Result<ExitCode> {
    let Translate { sources, runtime_path, report, golden, .. } = arguments;
    let place = |path: &Path| std::path::absolute(identity(path)).ok();
    if report.as_deref().is_some_and(|report| place(report) == place(&arguments.output)) {
        return Err(usage_error("the report needs a folder of its own".into()));
    }
    let Translation { mut files, binaries, left_out, missing, codebase, .. } =
        Translation::of(sources, runtime_path.as_deref(), arguments.keep_going, report.as_deref())?;
    let cases = (!golden.is_empty()).then(|| add_cases(golden, &codebase, &binaries, &mut files)).transpose()?;
    // The process is about to end, which frees the syntax trees far sooner.
    std::mem::forget(codebase);
    output::write(&arguments.output, &files, arguments.force)?;
    let binaries = if binaries.is_empty() { "no binary".to_owned() } else { binaries.join(", ") };
    say(format_args!("Wrote `{}`. There, `cargo build` makes {binaries}.", arguments.output.display()));
    if let Some(count) = cases {
        say(format_args!("`cargo test` runs {}.", counted(count, "golden case")));
    }
    if !missing.is_empty() {
        let lines = missing.iter().map(|(name, path)| format!("\n  {}: {path}", name.escape_debug()));
        say(format_args!(
            "These are called but have no source. Each has a function for you to write:{}",
            String::from_iter(lines)
        ));
    }
    if left_out.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    say(format_args!("Left out, because of the errors above:\n  {}", left_out.join("\n  ")));
    Ok(ExitCode::FAILURE)
}

/// A whole project, not yet on disk.
pub struct Translation {
    pub files: Files,
    pub binaries: Vec<String>,
    /// Those of them that are jobs.
    pub jobs: Vec<String>,
    /// The source files that have errors.
    pub left_out: Vec<String>,
    /// Each program that is called but has no source, with the file in which to write it.
    pub missing: Vec<(String, String)>,
    pub codebase: Codebase,
}

impl Translation {
    /// Prints the diagnostics. With no `runtime_path`, the project holds a copy of the runtime.
    pub fn of(
        sources: &Sources,
        runtime_path: Option<&Path>,
        keep_going: bool,
        report_folder: Option<&Path>,
    ) -> Result<Self> {
        let runtime = runtime_path.map_or(Ok(runtime::FOLDER.to_owned()), locate_runtime)?;
        let mut codebase = Codebase::read(sources)?;
        codebase.options.runtime_path = runtime;
        codebase.options.keep_going = keep_going;
        let project = with_spinner("Translating", || codebase.translate());
        let forgiven = codebase.forgive(project.is_some());
        let errors = report(&codebase);
        let mut left_out = Vec::from_iter(codebase.blocked().map(|path| path.display().to_string()));
        let Some(mut project) = project else {
            report_folder.map(|folder| crate::report::write_for(folder, &codebase, None)).transpose()?;
            let errors = if errors == 1 { "error".to_owned() } else { format!("{errors} errors") };
            let advice = match codebase.files.len() - left_out.len() {
                0 => "",
                _ => {
                    "\n`cob2rs check` ranks the causes, and `cob2rs translate --keep-going` writes the other programs."
                }
            };
            bail!("nothing was translated, because of the {errors} above{advice}");
        };

        left_out.dedup();
        if !forgiven.is_empty() {
            say(format_args!(
                "warning: these files are left out; `cob2rs check` lists all the causes:\n  {}",
                forgiven.join("\n  ")
            ));
        }
        for name in codebase.options.renames.without_effect() {
            let name = name.escape_debug();
            say(format_args!(
                "warning: the rename of {name} has no effect: nothing in the Rust has that name, or the new one is taken"
            ));
        }
        if let Err(error) = with_spinner("Formatting", || rustfmt::format(&mut project.files)) {
            say(format_args!("warning: {error:#}; the Rust is complete, and `cargo fmt` will lay it out"));
        }
        report_folder.map(|folder| crate::report::write_for(folder, &codebase, Some(&project))).transpose()?;
        let mut files: Files = project.files.into_iter().map(|(path, text)| (path, text.into_bytes())).collect();
        if runtime_path.is_none() {
            files.append(&mut runtime::files()?);
        }
        Ok(Self { files, binaries: project.binaries, jobs: project.jobs, left_out, missing: project.missing, codebase })
    }
}

/// An absolute path, which means the same from within the project.
fn locate_runtime(folder: &Path) -> Result<String> {
    let absolute = folder.canonicalize().ok().filter(|folder| folder.join("Cargo.toml").is_file());
    absolute
        .and_then(|folder| folder.into_os_string().into_string().ok())
        .ok_or_else(|| usage_error(format!("`--runtime-path {}` is not the folder of a crate", folder.display())))
}

/// Prints the diagnostics, and counts the errors.
fn report(codebase: &Codebase) -> usize {
    let colored = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut errors = 0;
    for (file, diagnostic) in codebase.each_diagnostic() {
        say(format_args!("{}\n", diagnostic.render(&file.source_map, colored)));
        errors += usize::from(diagnostic.is_error());
    }
    errors
}
