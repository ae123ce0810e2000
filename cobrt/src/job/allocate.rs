//! From the DDs of a step to files, and what becomes of those when it ends.

use std::fs::{self, File};
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::conflict;
use super::data::catalog::{self, Entry};
use super::data::{Dcb, Format, Site, checked, roll_off, split_member};
use super::dd::{Claim, Dd, Disp, Source};
use crate::file::allocation::Form;
use crate::file::{Attempt, Problem, Status};
use crate::run::{Console, complain, lock};

const CARD: usize = 80;

/// The files of one step. Every clone is the same.
#[derive(Clone)]
pub(super) struct Files {
    pub site: Arc<Site>,
    /// `JOB.STEP`.
    pub title: Arc<str>,
    pub console: Arc<Console>,
    /// Whether a file that has no DD is a data set of its own name, a card reader or a printer.
    pub has_defaults: bool,
    /// What the command line says of data sets that were copied in.
    pub lengths: Arc<[(String, usize)]>,
    pub state: Arc<Mutex<State>>,
}

#[derive(Default)]
pub(super) struct State {
    /// A name comes once for each part of a concatenation.
    dds: Vec<(String, Target)>,
    holds: Vec<Hold>,
    /// The spool files that this step has started.
    pub spooled: Vec<PathBuf>,
}

#[derive(Clone)]
pub(super) enum Target {
    DataSet(DataSet),
    Sysout(String, Dcb),
    Dummy(Dcb),
    Tape(String),
    Reader,
    Unassigned,
}

#[derive(Clone)]
pub(super) struct DataSet {
    pub name: String,
    /// There may be nothing there yet.
    pub path: PathBuf,
    pub dcb: Dcb,
    pub appends: bool,
    /// The alternate key, if it is reached through a path.
    pub order: Option<Range<usize>>,
}

/// A data set that awaits its disposition.
struct Hold {
    name: String,
    path: PathBuf,
    /// Where it goes if it is kept, unless it is there already or is temporary.
    home: Option<PathBuf>,
    is_new: bool,
    normal: Disp,
    abnormal: Disp,
}

/// How a step ended, as far as its data sets go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Normal,
    /// A utility gave up, so new data sets that it did not write are dropped.
    Failed,
    Abend,
    /// It never started, so nothing changes.
    Refused,
}

impl Files {
    pub fn log(&self, message: impl std::fmt::Display) {
        self.console.flush().ok();
        complain(&format_args!("{}: {message}", self.title));
    }

    pub fn targets(&self, name: &str) -> Vec<Target> {
        lock(&self.state).dds.iter().filter(|(dd, _)| dd == name).map(|(_, target)| target.clone()).collect()
    }

    /// Adds a DD, or a further part of it.
    pub fn allocate(&self, name: &str, dd: &Dd) -> Attempt<()> {
        let targets = self.resolve(name, dd)?;
        lock(&self.state).dds.extend(targets.into_iter().map(|target| (name.to_owned(), target)));
        Ok(())
    }

    pub fn resolve(&self, dd_name: &str, dd: &Dd) -> Attempt<Vec<Target>> {
        let model = dd.model.as_ref().map(|model| self.site.find(model)).transpose()?.flatten();
        let dcb = model.map_or(Ok(dd.dcb.clone()), |model| dd.dcb.clone().or_like(&model))?;
        Ok(vec![match &dd.source {
            Source::DataSet(name, claim) => {
                let names = self.absolute_names(name, *claim, dd.generation)?;
                let data_sets = names.iter().map(|name| self.data_set(name, *claim, dd, dcb.clone()));
                return if names.is_empty() { Ok(vec![Target::Dummy(dcb)]) } else { data_sets.collect() };
            }
            Source::Cards(cards) => self.cards(dd_name, cards, dcb)?,
            Source::Sysout => Target::Sysout(dd_name.into(), dcb),
            Source::Dummy => Target::Dummy(dcb),
            Source::Tape(name) => Target::Tape(name.clone()),
            Source::Reader => Target::Reader,
            Source::Unassigned => Target::Unassigned,
        }])
    }

    /// Gives every data set its disposition, even after an error, and returns the first.
    pub fn dispose(&self, ending: Ending) -> Attempt<()> {
        let holds = std::mem::take(&mut lock(&self.state).holds);
        let named = |hold: &Hold, problem: Problem| conflict(format_args!("{}: {}", hold.name, problem.cause()));
        let results = holds.iter().rev().map(|hold| self.release(hold, ending).map_err(|error| named(hold, error)));
        Vec::from_iter(results).into_iter().collect()
    }

    fn release(&self, hold: &Hold, ending: Ending) -> Attempt<()> {
        let Hold { name, path, .. } = hold;
        let is_unwritten = || path.metadata().is_ok_and(|file| file.len() == 0);
        let disp = match ending {
            _ if !catalog::exists(path)? => return Ok(()),
            Ending::Refused if !hold.is_new => Disp::Pass,
            Ending::Refused => Disp::Delete,
            Ending::Failed if hold.is_new && is_unwritten() => Disp::Delete,
            Ending::Normal | Ending::Failed => hold.normal,
            Ending::Abend => hold.abnormal,
        };
        match (disp, &hold.home) {
            (Disp::Delete, _) => {
                catalog::remove(path)?;
                if !name.starts_with("&&") {
                    self.log(format_args!("{name} deleted"));
                }
            }
            (Disp::Keep, Some(home)) if home.exists() => return Err(conflict("another job has made it meanwhile")),
            (Disp::Keep, Some(home)) => {
                catalog::install(path, home, catalog::read(path)?.as_ref())?;
                self.log(format_args!("{name} kept"));
                roll_off(&self.site.root, name)?.iter().for_each(|old| self.log(format_args!("{old} rolled off")));
            }
            (Disp::Keep | Disp::Pass, _) => {}
        }
        Ok(())
    }

    /// A group stands for all its generations, newest first.
    fn absolute_names(&self, name: &str, claim: Claim, generation: Option<i32>) -> Attempt<Vec<String>> {
        let Some(relative) = generation else {
            if claim == Claim::New || !self.site.is_group(name)? {
                return Ok(vec![name.into()]);
            }
            let all = super::data::generations(&self.site.root, name)?;
            return Ok(all.into_iter().rev().map(|(_, name)| name).collect());
        };
        let known = self.site.generations(checked(name)?)?;
        let back = |count: u32| known.iter().rev().nth(count as usize).map(|(_, name)| name.clone());
        let found = if relative > 0 {
            let number = known.last().map_or(0, |(number, _)| *number).saturating_add(relative.unsigned_abs());
            let next = format!("{name}.G{number:04}V00");
            // The step that made it ran before the restart.
            let is_made = self.site.is_restart && claim == Claim::Existing && self.site.find(&next)?.is_none();
            if is_made {
                back(0).inspect(|it| self.log(format_args!("{name}(+{relative}) is {it}")))
            } else {
                Some(next)
            }
        } else {
            back(relative.unsigned_abs())
        };
        found.map(|name| vec![name]).ok_or_else(|| absent(&format!("{name}({relative})")))
    }

    fn data_set(&self, name: &str, claim: Claim, dd: &Dd, mut dcb: Dcb) -> Attempt<Target> {
        let (whole, member) = split_member(name);
        // A member may have been copied in as a single file.
        let (whole, member) = if self.site.home(name)?.is_file() { (name, None) } else { (whole, member) };
        let stated = self.lengths.iter().find(|(other, _)| other == name || other == whole);
        dcb.form = dcb.form.or(stated.map(|(_, length)| Form::Fixed(*length)));
        let mut path = self.hold(whole, claim, dd, &dcb, member.is_some())?;
        if let Some(member) = member {
            if !path.is_dir() {
                return Err(conflict(format_args!("{whole} is not a library")));
            }
            dcb = dcb.or_like(&path)?;
            let home = path.join(checked(member)?);
            path = self.site.find(name)?.map_or_else(|| self.site.draft(name), Ok)?;
            if !path.exists() {
                let (normal, abnormal) = (Disp::Keep, dd.abnormal.unwrap_or(Disp::Delete));
                let (name, path, home) = (name.into(), path.clone(), Some(home));
                lock(&self.state).holds.push(Hold { name, path, home, is_new: true, normal, abnormal });
            }
        }
        let (path, order) = self.base_of(path)?;
        Ok(Target::DataSet(DataSet { name: name.into(), path, dcb, appends: claim == Claim::Extended, order }))
    }

    /// Finds or makes a whole data set, and notes its disposition.
    fn hold(&self, name: &str, claim: Claim, dd: &Dd, dcb: &Dcb, has_member: bool) -> Attempt<PathBuf> {
        let (draft, found) = (self.site.draft(name)?, self.site.find(name)?);
        let is_new = found.is_none();
        // An empty folder, made ready for a library, holds nothing that could be lost.
        let is_vacant = |path: &PathBuf| fs::read_dir(path).is_ok_and(|mut files| files.next().is_none());
        match (claim, is_new) {
            (Claim::New, false) if found.as_ref().is_some_and(is_vacant) => {}
            (Claim::New, false) => return Err(conflict(format_args!("{name} exists already"))),
            (Claim::Existing, true) => return Err(absent(name)),
            (Claim::New | Claim::Extended, true) => self.create(&draft, dcb, dd.is_library || has_member)?,
            (Claim::Any, _) | (Claim::Existing | Claim::Extended, false) => {}
        }
        let path = found.unwrap_or(draft.clone());
        let home = Some(self.site.home(name)?).filter(|_| path == draft && !name.starts_with("&&"));
        let normal = dd.normal.unwrap_or(match claim {
            Claim::Any => Disp::Keep,
            _ if is_new => Disp::Delete,
            _ => Disp::Pass,
        });
        let abnormal = dd.abnormal.unwrap_or(if is_new { Disp::Delete } else { normal });
        lock(&self.state).holds.push(Hold { name: name.into(), path: path.clone(), home, is_new, normal, abnormal });
        Ok(path)
    }

    fn create(&self, path: &Path, dcb: &Dcb, is_library: bool) -> Attempt<()> {
        if is_library { fs::create_dir(path) } else { File::create(path).map(drop) }?;
        let Some(form) = dcb.form.clone() else { return Ok(()) };
        let entry = Format { has_asa: dcb.has_asa, ..Format::new(form, self.site.page) }.entry(path)?;
        Ok(entry.map_or(Ok(()), |entry| catalog::write(path, &entry))?)
    }

    /// The cluster behind a path or an alternate index, and the key of that.
    fn base_of(&self, mut path: PathBuf) -> Attempt<(PathBuf, Option<Range<usize>>)> {
        let find = |name: &str| self.site.find(name)?.ok_or_else(|| absent(name));
        if let Some(Entry::Path { target }) = catalog::read(&path)? {
            path = find(&target)?;
        }
        match catalog::read(&path)? {
            Some(Entry::Index { base, key, .. }) => Ok((find(&base)?, Some(key))),
            _ => Ok((path, None)),
        }
    }

    fn cards(&self, dd_name: &str, cards: &[String], dcb: Dcb) -> Attempt<Target> {
        let name = format!("&&{}.{dd_name}.{}", self.title, lock(&self.state).dds.len());
        let path = self.site.draft(&name)?;
        File::create(&path)?.write_all(&Vec::from_iter(cards.iter().flat_map(|card| card.bytes().chain([b'\n']))))?;
        let form = Form::Lines(cards.iter().fold(CARD, |length, card| length.max(card.chars().count())));
        let form = dcb.form.as_ref().map_or(form, |stated| Form::Lines(stated.length()));
        Format::new(form, self.site.page).entry(&path)?.map_or(Ok(()), |entry| catalog::write(&path, &entry))?;
        Ok(Target::DataSet(DataSet { name: "in-stream data".into(), path, dcb, appends: false, order: None }))
    }
}

pub(super) fn absent(name: &str) -> Problem {
    Problem::new(Status::NO_FILE, format_args!("{name} does not exist"))
}
