//! `IDCAMS`: its commands and their condition codes.

mod copy;
mod entries;

pub use copy::{Listing, Selection, Subject};
pub use entries::{Cluster, Group};

use super::allocate::Files;
use super::{Step, StepResult};
use crate::file::Attempt;

/// The condition codes of a command that did all, nearly all, part and none of its work.
const DONE: i32 = 0;
const WARNING: i32 = 4;
const INCOMPLETE: i32 = 8;
const FAILED: i32 = 12;
/// No command runs after this one.
const FATAL: i32 = 16;

/// A run of `IDCAMS`. A command that fails says why in the step log, and sets the condition codes.
///
/// ```
/// use cobrt::job::*;
///
/// fn reload(step: &mut Step) -> StepResult {
///     let mut idcams = step.idcams();
///     idcams.delete("SHOP.STOCK");
///     if idcams.last_cc() <= 8 {
///         idcams.set_max_cc(0);
///     }
///     idcams.define_cluster("SHOP.STOCK", Cluster::indexed(6, 0).record_size(80, 80));
///     idcams.repro(Subject::DataSet("SHOP.STOCK.TEXT"), Subject::DataSet("SHOP.STOCK"), Selection::all());
///     idcams.finish()
/// }
/// ```
#[derive(Debug)]
pub struct Idcams<'a> {
    step: &'a mut Step,
    last: i32,
    max: i32,
}

impl<'a> Idcams<'a> {
    pub(super) fn new(step: &'a mut Step) -> Self {
        Self { step, last: DONE, max: DONE }
    }

    /// `LASTCC`.
    pub fn last_cc(&self) -> i32 {
        self.last
    }

    /// `MAXCC`.
    pub fn max_cc(&self) -> i32 {
        self.max
    }

    /// `SET LASTCC`, which can also raise `MAXCC`.
    pub fn set_last_cc(&mut self, code: i32) {
        if self.max < FATAL {
            self.last = code.clamp(DONE, FATAL);
            self.max = self.max.max(self.last);
        }
    }

    /// `SET MAXCC`. After 16, nothing more is done.
    pub fn set_max_cc(&mut self, code: i32) {
        if self.max < FATAL {
            self.max = code.clamp(DONE, FATAL);
        }
    }

    /// Makes `MAXCC` the step's return code.
    pub fn finish(self) -> StepResult {
        (self.step.code, self.step.has_failed) = (self.max, self.max >= FAILED);
        Ok(())
    }

    fn command(&mut self, title: std::fmt::Arguments<'_>, work: impl FnOnce(&Files) -> Attempt<i32>) {
        if self.max >= FATAL {
            return;
        }
        let code = work(&self.step.files).unwrap_or_else(|problem| {
            self.step.files.log(format_args!("{title}: {}", problem.cause()));
            FAILED
        });
        self.step.files.log(format_args!("{title}: condition code {code}"));
        self.set_last_cc(code);
    }
}
