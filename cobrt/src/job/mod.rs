//! Job control: steps, data sets and the utilities that batch jobs lean on.
//!
//! A [`Deck`] is a whole process. Each of its jobs is a function that takes a [`Job`] and says which steps run, and
//! each step is a function that takes a [`Step`], gives it its [`Dd`]s and starts a program or a utility.
//!
//! ```no_run
//! use cobrt::charset::Cp037;
//! use cobrt::job::*;
//!
//! fn main() -> std::process::ExitCode {
//!     Deck::new::<Cp037>().job("NIGHTLY", &["ORDER", "LIST"], nightly).main()
//! }
//!
//! fn nightly(job: &mut Job) {
//!     job.step("ORDER", order);
//!     if job.highest_code() == 0 {
//!         job.step("LIST", list);
//!     }
//! }
//!
//! fn order(step: &mut Step) -> StepResult {
//!     step.dd("SORTIN", Dd::shared("SHOP.SALES").fixed(80))?;
//!     step.dd("SORTOUT", Dd::new("&&SORTED").then(Disp::Pass))?;
//!     step.sort(Sort::by([Field::text(1, 6).ascending()]))
//! }
//!
//! fn list(step: &mut Step) -> StepResult {
//!     step.dd("SYSUT1", Dd::old("&&SORTED").then(Disp::Delete))?;
//!     step.dd("SYSUT2", Dd::sysout())?;
//!     step.iebgener([])
//! }
//! ```

mod allocate;
mod bind;
mod data;
mod dd;
mod deck;
mod flow;
mod idcams;
mod sort;
mod step;
mod transfer;

pub use dd::{Dd, Disp};
pub use deck::Deck;
pub use flow::Job;
pub use idcams::{Cluster, Group, Idcams, Listing, Selection, Subject};
pub use sort::{Field, Item, Key, Operand, OutFile, Sort, Test};
pub use step::{Step, StepError, StepResult};

use crate::file::{FileError, Problem, Status};

/// The error for a data set that does not suit what is asked of it.
fn conflict(cause: impl std::fmt::Display) -> Problem {
    Problem::new(Status::CONFLICTING_ATTRIBUTES, cause)
}

impl From<FileError> for Problem {
    fn from(error: FileError) -> Self {
        Self::new(error.status(), error)
    }
}
