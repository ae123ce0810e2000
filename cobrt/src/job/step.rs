//! One step: its DDs, and then a program or a utility.

use std::fmt;
use std::fs::File;
use std::sync::Arc;

use super::allocate::{Files, Target};
use super::data::{Format, Reader, Scratch};
use super::{Dd, Idcams, Item, Sort};
use crate::RunUnit;
use crate::file::Attempt;
use crate::file::allocation::Form;
use crate::run::{decode_text, run_to_end};

/// What a step returns. Its return code is that of the program or the utility, or 0 if it starts none.
///
/// ```
/// use cobrt::job::{Step, StepResult};
///
/// fn do_nothing(_: &mut Step) -> StepResult {
///     Ok(())
/// }
/// ```
pub type StepResult = Result<(), StepError>;

/// An abend, or a JCL error: a data set that cannot be found, made or disposed of.
///
/// ```
/// use cobrt::job::*;
///
/// fn open_only(step: &mut Step) -> Result<(), StepError> {
///     step.dd("MASTER", Dd::old("SHOP.MASTER"))
/// }
/// ```
#[derive(Debug)]
pub struct StepError(pub(super) Stop);

#[derive(Debug)]
pub(super) enum Stop {
    Abend { code: Box<str>, cause: String },
    Refused(String),
}

/// A step that is running.
///
/// ```
/// use cobrt::job::*;
///
/// fn greet(step: &mut Step) -> StepResult {
///     step.dd("SYSIN", Dd::cards(&["WORLD"]))?;
///     step.parm("POLITE");
///     step.run(|run| {
///         let name: cobrt::ascii::TextBuf = run.accept();
///         cobrt::display!(run, "HELLO, ", name);
///         Ok(())
///     })
/// }
/// ```
pub struct Step {
    run: RunUnit,
    pub(super) files: Files,
    pub(super) inheritance: Inheritance,
    pub(super) code: i32,
    /// A utility has given up.
    pub(super) has_failed: bool,
}

/// What a step gets from the job, and leaves for the next.
#[derive(Clone, Default)]
pub(super) struct Inheritance {
    /// Those that the job has not set are as the environment says.
    pub switches: [Option<bool>; 8],
    pub region: [u8; 11],
    pub date: Option<String>,
}

impl Step {
    pub(super) fn new(run: RunUnit, files: Files, inheritance: Inheritance) -> Self {
        Self { run, files, inheritance, code: 0, has_failed: false }
    }

    /// Allocates a DD. A name that is given again is a concatenation.
    pub fn dd(&mut self, name: &str, dd: Dd) -> StepResult {
        let allocated = self.files.allocate(name, &dd);
        allocated.map_err(|problem| StepError(Stop::Refused(format!("DD {name}: {}", problem.cause()))))
    }

    /// `PARM`, which is also the program's command line.
    pub fn parm(&mut self, text: &str) {
        self.run = std::mem::take(&mut self.run).with_arguments([text]);
    }

    /// Runs a main program. `ACCEPT` reads the DD `SYSIN`, and `DISPLAY` writes to `SYSOUT`.
    pub fn run(&mut self, program: fn(&mut RunUnit) -> crate::Result) -> StepResult {
        let mut run = std::mem::take(&mut self.run);
        run.allocator = Some(Arc::new(self.files.clone()));
        let refused = |problem: crate::file::Problem| StepError(Stop::Refused(problem.cause().into()));
        if let Some(cards) = self.cards().map_err(refused)? {
            run = run.with_input(cards);
        }
        let displayed = self.divert_display().map_err(refused)?;
        self.inheritance.give(&mut run);
        let mut failures = run_to_end(&mut run, program);
        self.inheritance.take(&mut run);
        if let Some((scratch, target)) = displayed {
            let delivered = self.files.deliver(&scratch, Format::new(Form::Lines(0), self.files.site.page), &target);
            failures.extend(delivered.err().map(|problem| format!("SYSOUT: {}", problem.cause())));
        }
        // A return code has twelve bits.
        self.code = (run.return_code.int() & 0xFFF) as i32;
        match failures.first() {
            Some(first) => Err(StepError(Stop::Abend { code: abend_code(first).into(), cause: failures.join("; ") })),
            None => Ok(()),
        }
    }

    /// `IEBGENER`: copies `SYSUT1` to `SYSUT2`. If there are `fields`, each record is made of them.
    pub fn iebgener(&mut self, fields: impl IntoIterator<Item = Item>) -> StepResult {
        self.utility(12, |files| Sort::generating(fields).run(files))
    }

    /// `SORT`, from `SORTIN` to `SORTOUT`.
    pub fn sort(&mut self, sort: Sort) -> StepResult {
        self.utility(16, |files| sort.run(files))
    }

    /// `IDCAMS`.
    pub fn idcams(&mut self) -> Idcams<'_> {
        Idcams::new(self)
    }

    fn utility(&mut self, failure_code: i32, work: impl FnOnce(&Files) -> Attempt<()>) -> StepResult {
        if let Err(problem) = work(&self.files) {
            self.files.log(problem.cause());
            (self.code, self.has_failed) = (failure_code, true);
        }
        Ok(())
    }

    /// `SYSIN` as lines. One that has other records than cards is left for the program to open.
    fn cards(&self) -> Attempt<Option<Vec<u8>>> {
        let (targets, page) = (self.files.targets("SYSIN"), self.files.site.page);
        if targets.is_empty() {
            return Ok(None);
        }
        let parts = self.files.parts(&targets, Some(&Form::Fixed(80))).unwrap_or_else(|problem| {
            self.files.log(format_args!("ACCEPT cannot read SYSIN: {}", problem.cause()));
            Vec::new()
        });
        let (mut records, mut text) = (Reader::new(parts, page, 0), Vec::new());
        while let Some(record) = records.next()? {
            decode_text(page, record, &mut text);
            text.push(b'\n');
        }
        Ok(Some(text))
    }

    /// Collects what is displayed, unless it is for standard output.
    fn divert_display(&self) -> Attempt<Option<(Scratch, Target)>> {
        let sysout = Target::Sysout("SYSOUT".into(), Default::default());
        let target = self.files.targets("SYSOUT").into_iter().next().unwrap_or(sysout);
        if matches!(target, Target::Sysout(..)) && self.files.site.spool.is_none() {
            return Ok(None);
        }
        let scratch = self.files.site.scratch();
        self.files.console.redirect(File::create(&scratch.0)?);
        Ok(Some((scratch, target)))
    }
}

/// Where DOS programs find the communication region. Those of OS/3 ask the run unit.
const COM_REG: &str = "COM-REG";

impl Inheritance {
    fn give(&self, run: &mut RunUnit) {
        for (number, is_on) in (0..).zip(self.switches) {
            run.set_switch(number, is_on.unwrap_or(run.switch(number)));
        }
        run.place(COM_REG, self.region);
        run.region = self.region;
        if let Some(date) = &self.date {
            let setting = run.variable("COB_CURRENT_DATE").unwrap_or_default().into_string().unwrap_or_default();
            let time = setting.find([' ', 'T']).map_or("", |start| &setting[start..]);
            run.set_environment("COB_CURRENT_DATE", &format!("{date}{time}"));
        }
    }

    fn take(&mut self, run: &mut RunUnit) {
        self.switches = std::array::from_fn(|number| Some(run.switch(number as i64)));
        let shared = run.external::<[u8; 11]>(COM_REG);
        self.region = if run.region == self.region { run[shared] } else { run.region };
    }
}

/// The code that z/OS gives for a failure.
fn abend_code(failure: &str) -> &str {
    let asked = failure.find("abend U").and_then(|start| failure.get(start + "abend ".len()..)?.get(.."U0000".len()));
    let known = [("data exception", "S0C7"), ("division by zero", "S0CB")];
    asked.or(known.iter().find(|(words, _)| failure.contains(words)).map(|(_, code)| *code)).unwrap_or("U4038")
}

impl fmt::Display for StepError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Stop::Abend { code, cause } if cause.ends_with(&**code) => f.write_str(cause),
            Stop::Abend { code, cause } => write!(f, "abend {code}: {cause}"),
            Stop::Refused(cause) => write!(f, "JCL error: {cause}"),
        }
    }
}

impl std::error::Error for StepError {}

impl fmt::Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Step").field(&self.files.title).finish()
    }
}
