//! The sources, parsed: where every command starts.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use cob2rs::diagnostics::{Diagnostic, Severity};
use cob2rs::dialect::{Dialect, Inference};
use cob2rs::inventory::Inventory;
use cob2rs::jobs::{is_deck, parse_deck};
use cob2rs::pipeline;
use cob2rs::source::DiskLoader;
use cob2rs::syntax::{ParsedFile, parse_file};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;

use super::arguments::Sources;
use super::config::Config;
use super::inputs::{Input, Inputs, identity};
use super::say;

pub struct Codebase {
    pub files: Vec<ParsedFile>,
    /// Those of each file.
    pub diagnostics: Vec<Vec<Diagnostic>>,
    pub options: pipeline::Options,
}

impl Codebase {
    pub fn read(sources: &Sources) -> Result<Self> {
        let config = Config::read(sources)?;
        let Inputs { files: inputs, tree, name } = Inputs::read(&sources.paths, &config)?;
        let scopes = Vec::from_iter(inputs.iter().map(|input| config.scope(&input.path)));
        let undecided = inputs.iter().zip(&scopes).filter(|(_, scope)| config.options(scope).dialect.is_none());
        let inferred = inferred_dialect(&Vec::from_iter(undecided.map(|(input, _)| input)));
        let (tree, mut readers) = (Arc::new(tree), BTreeMap::new());
        for scope in HashSet::<&Path>::from_iter(scopes.iter().copied()) {
            let options = config.options(scope);
            let dialect = options.adjust(*options.dialect.unwrap_or(inferred))?;
            readers.insert(scope, (dialect, options.settings(), DiskLoader::new(options.copy_folders, tree.clone())));
        }

        let bar = progress(ProgressBar::new(inputs.len() as u64), "Reading {wide_bar} {pos}/{len}");
        let parse = |(input, scope): (&Input, &&Path)| {
            let (dialect, settings, loader) = &readers[scope];
            let parsed = if is_deck(&input.bytes, true) {
                parse_deck(&input.path, &input.bytes, dialect, settings, loader)
            } else {
                vec![parse_file(&input.path, &input.bytes, dialect, settings, loader)]
            };
            bar.inc(1);
            parsed
        };
        let parsed: Vec<_> = inputs.par_iter().zip(&scopes).with_max_len(1).map(parse).collect();

        // A program that another file copies is a part of that file.
        let copied = HashSet::<_>::from_iter(parsed.iter().flatten().flat_map(|(file, _)| file.source_map.copybooks()));
        let copied = HashSet::<_>::from_iter(copied.into_iter().map(identity));
        let mut codebase = Self { files: Vec::new(), diagnostics: Vec::new(), options: pipeline::Options::default() };
        codebase.options.name = name;
        codebase.options.renames = config.renames()?;
        let has_main = inputs.iter().any(|input| input.is_main);
        let is_for_jobs = has_main && inputs.iter().all(|input| !input.is_main || is_deck(&input.bytes, true));
        for (input, parsed) in inputs.iter().zip(parsed) {
            let is_wanted = input.is_named || input.is_main || inputs.len() == 1;
            if is_wanted || !copied.contains(&identity(&input.path)) {
                codebase.options.optional.extend(
                    (is_for_jobs && !is_wanted && !is_deck(&input.bytes, true)).then_some(codebase.files.len()),
                );
                codebase.push(parsed, input.is_main, is_wanted, has_main && !input.is_main);
            }
        }
        for &index in codebase.options.left_out.iter().filter(|&&index| codebase.files[index].deck.is_some()) {
            pipeline::add_unknown_programs(&codebase.files, index, &mut codebase.diagnostics[index]);
        }
        let files = codebase.files.par_iter().zip(&mut codebase.diagnostics);
        files
            .filter(|(_, found)| found.iter().any(Diagnostic::is_error))
            .for_each(|(file, found)| pipeline::add_further_errors(file, found));
        Ok(codebase)
    }

    /// Adds what one input holds. Of a deck that `is_passed_over`, only the programs without errors are kept.
    fn push(
        &mut self,
        parsed: Vec<(ParsedFile, Vec<Diagnostic>)>,
        mut is_main: bool,
        is_wanted: bool,
        is_passed_over: bool,
    ) {
        for (file, found) in parsed {
            let (index, has_errors) = (self.files.len(), found.iter().any(Diagnostic::is_error));
            if is_passed_over && (file.deck.is_some() || (file.is_embedded && has_errors)) {
                continue;
            }
            self.options.mains.extend(is_main.then_some(index));
            // A deck that only compiles stands for its first program.
            is_main &= file.deck.as_ref().is_some_and(|deck| !deck.has_jobs());
            self.options.left_out.extend(has_errors.then_some(index));
            self.options.optional.extend((!is_wanted && (file.deck.is_some() || file.is_embedded)).then_some(index));
            self.files.push(file);
            self.diagnostics.push(found);
        }
    }

    /// Of each file that is not needed, keeps the first error as a warning, and returns those files. If there is no
    /// project, their errors may be the cause, so only decks are forgiven, and only beside other errors.
    pub fn forgive(&mut self, has_project: bool) -> Vec<String> {
        let first_error = |found: &[Diagnostic]| found.iter().find(|it| it.is_error()).cloned();
        let mut needed = (0..self.files.len()).filter(|index| !self.options.optional.contains(index));
        let has_cause = needed.any(|index| first_error(&self.diagnostics[index]).is_some());
        let mut paths = Vec::new();
        for &index in &self.options.optional {
            let file = &self.files[index];
            let is_forgiven = has_project || (has_cause && (file.deck.is_some() || file.is_embedded));
            if let Some(first) = first_error(&self.diagnostics[index]).filter(|_| is_forgiven) {
                self.diagnostics[index] = vec![Diagnostic { severity: Severity::Warning, ..first }];
                paths.push(file.path.display().to_string());
            }
        }
        paths.dedup();
        paths
    }

    /// The project, unless errors prevent it.
    pub fn translate(&mut self) -> Option<pipeline::Project> {
        let (project, found) = pipeline::translate(&self.files, &self.options);
        self.add(found);
        project
    }

    pub fn inventory(&self) -> Inventory {
        pipeline::inventory(&self.files, &self.options)
    }

    pub fn add(&mut self, diagnostics: Vec<(usize, Diagnostic)>) {
        diagnostics.into_iter().for_each(|(file, diagnostic)| self.diagnostics[file].push(diagnostic));
    }

    pub fn each_diagnostic(&self) -> impl Iterator<Item = (&ParsedFile, &Diagnostic)> {
        self.files.iter().zip(&self.diagnostics).flat_map(|(file, all)| all.iter().map(move |one| (file, one)))
    }

    /// The files that have errors.
    pub fn blocked(&self) -> impl Iterator<Item = &Path> {
        let files = self.files.iter().zip(&self.diagnostics);
        files.filter(|(_, found)| found.iter().any(Diagnostic::is_error)).map(|(file, _)| file.path.as_path())
    }
}

/// Shows on a terminal that `work` is going on.
pub fn with_spinner<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    let spinner = progress(ProgressBar::new_spinner(), &format!("{activity} {{spinner}} {{elapsed}}"));
    spinner.enable_steady_tick(Duration::from_millis(100));
    work()
}

fn progress(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Says which dialect it chooses, and why, if there are files to choose for.
fn inferred_dialect(files: &[&Input]) -> &'static Dialect {
    let (dialect, reason) = match Dialect::infer(files.iter().map(|file| &file.bytes[..])) {
        Some(Inference { dialect, file, line, clue, .. }) => {
            (dialect, format!("because of `{clue}` at {}:{line}", files[file].path.display()))
        }
        None => (&Dialect::GNUCOBOL, "as nothing points to another dialect".into()),
    };
    if !files.is_empty() {
        say(format_args!("Reading the source as {}, {reason}. `--dialect` overrides this.", dialect.name));
    }
    dialect
}
