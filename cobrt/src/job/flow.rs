//! A running job: which steps have run, and how they ended.

use std::sync::Arc;

use super::allocate::{Ending, Files};
use super::data::Site;
use super::deck::Plan;
use super::step::{Inheritance, Stop};
use super::{Step, StepError, StepResult};
use crate::RunUnit;
use crate::run::complain;

/// Runs steps, and answers the questions that `COND` and `IF` ask about them.
///
/// ```
/// use cobrt::job::*;
///
/// fn nightly(job: &mut Job) {
///     job.step("POST", |_| Ok(()));
///     if job.has_abended() || job.code("POST").is_some_and(|code| code > 4) {
///         job.step_despite_abend("UNDO", |_| Ok(()));
///     }
/// }
/// ```
pub struct Job {
    name: &'static str,
    steps: &'static [&'static str],
    /// The position of the first step to run.
    start: usize,
    /// That of the first which has been neither run nor passed over.
    next: usize,
    /// The return code or the abend code of each that has run.
    ended: Vec<(&'static str, Result<i32, String>)>,
    has_jcl_error: bool,
    inheritance: Inheritance,
    site: Arc<Site>,
    has_defaults: bool,
    lengths: Arc<[(String, usize)]>,
}

impl Job {
    pub(super) fn new(
        plan: &Plan,
        start: usize,
        site: Site,
        has_defaults: bool,
        lengths: Arc<[(String, usize)]>,
    ) -> Self {
        let (name, steps, site) = (plan.name, plan.steps, Arc::new(site));
        let (ended, inheritance) = Default::default();
        Self { name, steps, start, next: 0, ended, has_jcl_error: false, inheritance, site, has_defaults, lengths }
    }

    /// Runs a step, unless one has abended or the job was restarted after it.
    pub fn step(&mut self, name: &'static str, step: fn(&mut Step) -> StepResult) {
        if !self.has_abended() {
            self.step_despite_abend(name, step);
        }
    }

    /// Runs a step even after an abend, as with `COND=EVEN`. A JCL error still ends the job.
    pub fn step_despite_abend(&mut self, name: &'static str, step: fn(&mut Step) -> StepResult) {
        // A step that is not in the list is taken to come just before the next that is.
        let position = self.steps.iter().position(|other| *other == name);
        if self.has_jcl_error || position.unwrap_or(self.next) < self.start {
            return;
        }
        if let Some(position) = position {
            self.pass_over(position);
            self.next = position + 1;
        }
        self.execute(name, step);
    }

    /// `RC`: the highest return code so far.
    pub fn highest_code(&self) -> i32 {
        self.codes().max().unwrap_or(0)
    }

    /// The return code of each step that has ended normally.
    pub fn codes(&self) -> impl Iterator<Item = i32> {
        self.ended.iter().filter_map(|(_, ending)| ending.as_ref().ok().copied())
    }

    /// `step.RC`, if it has ended normally. For a step that calls a procedure, the highest of that.
    pub fn code(&self, step: &str) -> Option<i32> {
        self.endings(step).filter_map(|ending| ending.as_ref().ok().copied()).max()
    }

    /// `step.RUN`.
    pub fn ran(&self, step: &str) -> bool {
        self.endings(step).next().is_some()
    }

    /// `ABEND`.
    pub fn has_abended(&self) -> bool {
        self.last_abend().is_some()
    }

    /// `ABENDCC`, such as `U0100` or `S0C7`.
    pub fn last_abend(&self) -> Option<&str> {
        self.ended.iter().rev().find_map(|(_, ending)| ending.as_ref().err().map(String::as_str))
    }

    /// `step.ABENDCC`, if it has abended.
    pub fn abend(&self, step: &str) -> Option<&str> {
        self.endings(step).find_map(|ending| ending.as_ref().err().map(String::as_str))
    }

    /// Whether the job starts, or restarts, at one of these steps. That step runs whatever `IF` is around it.
    pub fn starts_in(&self, steps: &[&str]) -> bool {
        self.steps.get(self.start).is_some_and(|start| steps.contains(start))
    }

    /// `UPSI`: from switch 0 on, `1` turns one on, `0` turns it off and any other character leaves it.
    pub fn set_switches(&mut self, settings: &str) {
        for (switch, setting) in self.inheritance.switches.iter_mut().zip(settings.chars()) {
            *switch = setting.to_digit(2).map(|digit| digit == 1).or(*switch);
        }
    }

    /// `DATE`: the day that later steps see.
    pub fn set_date(&mut self, year: u16, month: u8, day: u8) {
        self.inheritance.date = Some(format!("{year:04}/{month:02}/{day:02}"));
    }

    /// `SET COMREG`: stores up to 11 bytes at the start of the communication region, and a twelfth in the switches.
    pub fn set_region(&mut self, bytes: &[u8]) {
        self.inheritance.region.iter_mut().zip(bytes).for_each(|(old, new)| *old = *new);
        if let Some(upsi) = bytes.get(self.inheritance.region.len()) {
            self.set_switches(&format!("{upsi:08b}"));
        }
    }

    /// The same with characters.
    pub fn set_region_text(&mut self, text: &str) {
        let mut bytes = Vec::from(text);
        crate::run::encode_text(self.site.page, &mut bytes);
        self.set_region(&bytes);
    }

    /// Returns the exit status.
    pub(super) fn finish(self) -> u8 {
        self.pass_over(self.steps.len());
        let (ending, status) = match self.last_abend() {
            _ if self.has_jcl_error => ("a JCL error".to_owned(), u8::MAX),
            Some(code) => (format!("abend {code}"), u8::MAX),
            None => {
                (format!("return code {}", self.highest_code()), u8::try_from(self.highest_code()).unwrap_or(u8::MAX))
            }
        };
        complain(&format_args!("{}: ended with {ending}", self.name));
        status
    }

    fn endings<'a>(&'a self, step: &str) -> impl Iterator<Item = &'a Result<i32, String>> {
        let is_meant = move |name: &str| name.strip_prefix(step).is_some_and(|it| it.is_empty() || it.starts_with('.'));
        self.ended.iter().filter(move |(name, _)| is_meant(name)).map(|(_, ending)| ending)
    }

    fn pass_over(&self, end: usize) {
        for step in self.steps.iter().take(end).skip(self.next) {
            complain(&format_args!("{}.{step}: not run", self.name));
        }
    }

    fn execute(&mut self, name: &'static str, body: fn(&mut Step) -> StepResult) {
        let run = RunUnit::new();
        let files = Files {
            site: Arc::clone(&self.site),
            title: format!("{}.{name}", self.name).into(),
            console: run.console(),
            has_defaults: self.has_defaults,
            lengths: Arc::clone(&self.lengths),
            state: Arc::default(),
        };
        let mut step = Step::new(run, files.clone(), self.inheritance.clone());
        let mut result = body(&mut step);
        let disposed = files.dispose(match &result {
            Ok(()) if step.has_failed => Ending::Failed,
            Ok(()) => Ending::Normal,
            Err(StepError(Stop::Abend { .. })) => Ending::Abend,
            Err(StepError(Stop::Refused(_))) => Ending::Refused,
        });
        if let Err(problem) = disposed {
            let error = StepError(Stop::Refused(problem.cause().into()));
            std::mem::replace(&mut result, Err(error)).unwrap_or_else(|earlier| files.log(earlier));
        }
        self.inheritance = step.inheritance;
        match result {
            Ok(()) => {
                files.log(format_args!("return code {}", step.code));
                self.ended.push((name, Ok(step.code)));
            }
            Err(error) => {
                files.log(&error);
                match error.0 {
                    Stop::Abend { code, .. } => self.ended.push((name, Err(code.into()))),
                    Stop::Refused(_) => self.has_jcl_error = true,
                }
            }
        }
    }
}

impl std::fmt::Debug for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Job").field("name", &self.name).field("ended", &self.ended).finish_non_exhaustive()
    }
}
