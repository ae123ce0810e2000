//! The COBOL that a case puts on trial, translated.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Parser;
use cob2rs::inventory::Inventory;
use cob2rs::jobs::is_deck;
use cob2rs::source::is_program;
use rayon::prelude::*;

use super::Verify;
use super::build::{self, Order, Package};
use super::harness::{Case, EXPECTED, INPUT, SETTINGS, STDIN, STDOUT, is_inside};
use crate::cli::arguments::Sources;
use crate::cli::codebase::Codebase;
use crate::cli::config::Options;
use crate::cli::inputs::identity;
use crate::records::counted;

const DEFAULT_MAIN: &str = "main";

pub struct Subject {
    pub codebase: Codebase,
    pub options: Options,
    pub inventory: Inventory,
    binaries: Vec<String>,
    /// `None` if it does not translate.
    pub delivered: Option<Package>,
    pub probed: Option<Package>,
}

/// A case, with the position of its subject and the binary that it runs.
pub struct Trial {
    pub case: Case,
    pub subject: usize,
    pub binary: String,
}

/// A case's `options`, which are those of `translate` that say how to read the source.
#[derive(Parser)]
#[command(name = "options", no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    options: Options,
}

/// Translates once for all the cases that share their sources and options.
pub fn prepare(folders: &[PathBuf], arguments: &Verify) -> (Vec<Subject>, Vec<Result<Trial>>) {
    let cases = Vec::from_iter(folders.iter().map(|folder| Case::read(folder)));
    let shares = |case: &Case| !arguments.source.is_empty() && main_files(case).is_empty();
    let key = |case: &Case| {
        let is_alone = !shares(case)
            || case.settings.options.iter().any(|it| case.folder.join(it.trim_start_matches("-I")).exists());
        (is_alone.then(|| case.folder.clone()), case.settings.dialect.clone(), case.settings.options.clone())
    };
    let firsts = BTreeMap::from_iter(cases.iter().flatten().map(|case| (key(case), case)));
    let translate = |(key, case): (_, &Case)| (key, Subject::of(case, arguments, shares(case)));
    let translated: Vec<_> = firsts.into_par_iter().map(translate).collect();

    let (mut subjects, mut positions) = (Vec::new(), BTreeMap::new());
    for (key, subject) in translated {
        positions.insert(key, subject.map(|subject| subjects.push(subject)).map(|()| subjects.len() - 1));
    }
    let trial = |case: Case| {
        let subject = *positions[&key(&case)].as_ref().map_err(|error| anyhow!("{error:#}"))?;
        Ok(Trial { binary: subjects[subject].binary(&case)?, case, subject })
    };
    let trials = cases.into_iter().map(|case| case.and_then(trial)).collect();
    (subjects, trials)
}

impl Subject {
    fn of(case: &Case, arguments: &Verify, is_shared: bool) -> Result<Self> {
        let mut options = options_of(case, &arguments.options)?;
        let no_config = tempfile::NamedTempFile::new()?;
        let sources = if is_shared {
            Sources { paths: arguments.source.clone(), config: None, options: options.clone() }
        } else {
            options.main.extend(main_files(case));
            options.exclude.extend([INPUT, EXPECTED, STDIN, STDOUT, "rust"].map(|name| case.folder.join(name)));
            // Nothing outside the case, such as a cob2rs.toml in the current folder, may bear on it.
            let config =
                Some(case.folder.join("cob2rs.toml")).filter(|it| it.is_file()).unwrap_or(no_config.path().into());
            Sources { paths: vec![case.folder.clone()], config: Some(config), options: options.clone() }
        };
        let mut codebase = Codebase::read(&sources).map_err(|error| match error.downcast_ref::<clap::Error>() {
            Some(usage) => first_line(usage),
            None if !is_shared && main_files(case).is_empty() => {
                anyhow!("{error:#}; `--source` names COBOL that is kept elsewhere")
            }
            None => error,
        })?;
        (codebase.options.runtime_path, codebase.options.keep_going) = (build::RUNTIME.into(), arguments.keep_going);
        let name = std::mem::replace(&mut codebase.options.name, build::PLACEHOLDER.into());
        let mut subject = Self {
            inventory: codebase.inventory(),
            codebase,
            options,
            binaries: Vec::new(),
            delivered: None,
            probed: None,
        };
        if let Some(project) = subject.codebase.translate() {
            (subject.delivered, subject.binaries) = (Some(Package::new(&project, false)?), project.binaries);
            subject.probed = (!arguments.no_coverage).then(|| with_probes(&mut subject.codebase)).transpose()?;
        }
        subject.codebase.forgive(subject.delivered.is_some());
        subject.codebase.options.name = name;
        Ok(subject)
    }

    /// The binary that `case` runs.
    fn binary(&self, case: &Case) -> Result<String> {
        let errors = self.codebase.each_diagnostic().filter(|(_, diagnostic)| diagnostic.is_error()).take(5);
        let errors = Vec::from_iter(errors.map(|(file, error)| error.render(&file.source_map, false))).join("\n");
        let blocked = self.codebase.blocked().count();
        let advice =
            if blocked < self.codebase.files.len() { "\n`--keep-going` runs the programs that translate." } else { "" };
        ensure!(self.delivered.is_some(), "it does not translate\n{errors}{advice}");
        let found = binary_of(case, &self.codebase, &self.inventory, &self.binaries);
        if blocked > 0 {
            found.with_context(|| format!("{} left out for errors", counted(blocked, "file")))
        } else {
            found
        }
    }
}

fn with_probes(codebase: &mut Codebase) -> Result<Package> {
    let diagnostics = codebase.diagnostics.clone();
    codebase.options.probes = true;
    let project = codebase.translate();
    (codebase.options.probes, codebase.diagnostics) = (false, diagnostics);
    Package::new(&project.context("it does not translate with probes")?, true)
}

impl Trial {
    pub fn orders<'a>(&'a self, subjects: &'a [Subject]) -> impl Iterator<Item = Order<'a>> {
        let Subject { delivered, probed, .. } = &subjects[self.subject];
        delivered.iter().chain(probed).map(|project| Order { project, binary: &self.binary })
    }
}

/// Those of the command line, overridden by the case's own.
fn options_of(case: &Case, general: &Options) -> Result<Options> {
    let dialect = case.settings.dialect.iter().map(|name| format!("--dialect={name}"));
    let flags = Flags::try_parse_from(dialect.chain(case.settings.options.iter().cloned()));
    let mut own = flags.map_err(|error| first_line(&error)).context(SETTINGS)?.options;
    for path in own.copy_folders.iter_mut().chain(&mut own.main).chain(&mut own.exclude) {
        ensure!(is_inside(path), "{SETTINGS}: `{}` leads out of the case; give it on the command line", path.display());
        *path = case.folder.join(&path);
    }
    let (main, exclude) = ([&general.main[..], &own.main].concat(), [&general.exclude[..], &own.exclude].concat());
    let mut options = general.clone().overridden_by(own);
    (options.main, options.exclude) = (main, exclude);
    Ok(options)
}

fn first_line(error: &clap::Error) -> anyhow::Error {
    anyhow!("{}", error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: "))
}

/// The files of the case that are named as its main is. A job deck comes before a program.
fn main_files(case: &Case) -> Vec<PathBuf> {
    let wanted = case.settings.main.as_deref().unwrap_or(DEFAULT_MAIN);
    let holds = |path: &Path, is_kind: &dyn Fn(&[u8]) -> bool| fs::read(path).is_ok_and(|bytes| is_kind(&bytes));
    let is_named = |path: &PathBuf| path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(wanted));
    let present = fs::read_dir(&case.folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let named = BTreeSet::from_iter(present.filter(is_named).chain([case.folder.join(wanted)]));
    let decks = Vec::from_iter(named.iter().filter(|path| holds(path, &|bytes| is_deck(bytes, true))).cloned());
    if decks.is_empty() {
        named.into_iter().filter(|path| holds(path, &|bytes| is_program(path, bytes))).collect()
    } else {
        decks
    }
}

/// The one that the case names, that is made from its own main program or from a copy of that, or the only one.
pub fn binary_of(case: &Case, codebase: &Codebase, inventory: &Inventory, binaries: &[String]) -> Result<String> {
    let own = Vec::from_iter(main_files(case).iter().filter_map(|path| fs::read(path).ok()));
    let wanted = case.settings.main.as_deref().unwrap_or(DEFAULT_MAIN);
    let stem = Path::new(wanted).file_stem().unwrap_or_default().to_string_lossy();
    // Jobs come last, and win over a program that lies in the same deck.
    let mains = || {
        inventory
            .programs
            .iter()
            .rev()
            .filter_map(|it| Some((it, &codebase.files[it.source].path, it.binary.as_ref()?)))
    };
    let copies = Vec::from_iter(mains().filter(|(_, path, _)| fs::read(path).is_ok_and(|bytes| own.contains(&bytes))));
    let folder = identity(&case.folder);
    let is_within = |path: &Path| identity(path).starts_with(&folder);
    let in_folder = format!("{}-{stem}", folder.file_name().unwrap_or_default().to_string_lossy());
    let named = |name: &str| binaries.iter().find(|binary| binary.eq_ignore_ascii_case(name));
    // Among files that were left out, the only binary may not be the one that is meant.
    let is_only = binaries.len() == 1 && case.settings.main.is_none() && codebase.blocked().next().is_none();
    let found = (copies.iter().find(|(_, path, _)| is_within(path)).or(copies.first()).map(|(.., binary)| *binary))
        .or_else(|| named(&stem).or_else(|| named(&in_folder)))
        .or_else(|| mains().find(|(program, ..)| program.name.eq_ignore_ascii_case(wanted)).map(|(.., binary)| binary))
        .or(binaries.first().filter(|_| is_only));
    found.cloned().with_context(|| match binaries {
        [] => "there is no main program to run".to_owned(),
        _ => format!("`main` in {SETTINGS} must name one of {}", binaries.join(", ")),
    })
}
