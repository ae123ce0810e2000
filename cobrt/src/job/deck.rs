//! A deck of jobs as a whole process.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use super::Job;
use super::data::Site;
use crate::charset::{Charset, CodePage};
use crate::run::{complain, on_large_stack};

const OPTIONS: &str = "
Options:
  --root DIR                   The folder of the data sets [default: $COB_FILE_PATH, or the current folder]
  --spool DIR                  Write each SYSOUT to a file there [default: $COB_SPOOL_PATH, or standard output]
  --restart STEP               Start at this step, which may be written JOB.STEP
  --record-length NAME=LENGTH  The length of the records of a data set that was copied in; may be repeated
  -h, --help                   Print this

The exit status is the highest return code, or 255 after an abend or a JCL error.";

const WRONG_USAGE: u8 = 2;

/// The jobs of one source file, which run in order. See the [module](super) for a whole example.
///
/// ```no_run
/// # use cobrt::{charset::Cp037, job::*};
/// fn main() -> std::process::ExitCode {
///     Deck::new::<Cp037>().job("NOTHING", &["IDLE"], |job| job.step("IDLE", |_| Ok(()))).main()
/// }
/// ```
#[derive(Debug)]
#[must_use]
pub struct Deck {
    page: &'static CodePage,
    jobs: Vec<Plan>,
    has_defaults: bool,
}

#[derive(Debug)]
pub(super) struct Plan {
    pub name: &'static str,
    pub steps: &'static [&'static str],
    flow: fn(&mut Job),
    restart: Option<&'static str>,
}

#[derive(Default)]
struct Options {
    root: Option<PathBuf>,
    spool: Option<PathBuf>,
    restart: Option<String>,
    lengths: Vec<(String, usize)>,
    wants_help: bool,
}

impl Deck {
    /// A deck whose programs and utilities have their data in `C`.
    pub fn new<C: Charset>() -> Self {
        Self { page: C::PAGE, jobs: Vec::new(), has_defaults: false }
    }

    /// Adds a job. `steps` names all that `flow` may run, in order.
    pub fn job(mut self, name: &'static str, steps: &'static [&'static str], flow: fn(&mut Job)) -> Self {
        self.jobs.push(Plan { name, steps, flow, restart: None });
        self
    }

    /// `RESTART`: the last job added starts at this step, unless the command line names another.
    pub fn restart(mut self, step: &'static str) -> Self {
        self.jobs.last_mut().into_iter().for_each(|job| job.restart = Some(step));
        self
    }

    /// As under DOS and OS/3, a file needs no DD. It is then the card reader, the printer or the data set of its name.
    pub fn with_standard_assignments(self) -> Self {
        Self { has_defaults: true, ..self }
    }

    /// Runs the jobs as the command line says.
    #[must_use]
    pub fn main(self) -> ExitCode {
        on_large_stack(&|| ExitCode::from(self.run(std::env::args_os().skip(1))))
    }

    /// Runs the jobs with these arguments, and returns the exit status.
    pub fn run(&self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
        let started = Options::parse(arguments.into_iter().map(Into::into)).and_then(|options| self.start(options));
        started.unwrap_or_else(|message| {
            complain(&format_args!("error: {message}\n`--help` lists the options and the steps."));
            WRONG_USAGE
        })
    }

    fn start(&self, options: Options) -> Result<u8, String> {
        if options.wants_help {
            let jobs = self.jobs.iter().map(|job| format!("Runs the job {}: {}\n", job.name, job.steps.join(" ")));
            std::io::Write::write_all(&mut std::io::stdout(), (String::from_iter(jobs) + OPTIONS + "\n").as_bytes())
                .ok();
            return Ok(0);
        }
        let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let root = options.root.or_else(|| variable("COB_FILE_PATH")).unwrap_or(".".into());
        let spool = options.spool.or_else(|| variable("COB_SPOOL_PATH"));
        let (first, mut restart) = match &options.restart {
            Some(name) => (self.jobs.iter().enumerate().find_map(|(index, job)| Some((index, Some(job.find(name)?)))))
                .ok_or_else(|| format!("there is no step named {name}"))?,
            None => (0, None),
        };
        let (lengths, mut status): (Arc<[_]>, _) = (options.lengths.into(), 0);
        for plan in &self.jobs[first..] {
            let start = restart.take().or_else(|| plan.find(plan.restart?)).unwrap_or(0);
            let site = Site::new(&root, spool.as_deref(), self.page, start > 0).map_err(|error| {
                let spool = spool.as_ref().map_or(String::new(), |spool| format!(" or `{}`", spool.display()));
                format!("cannot use the folder `{}`{spool}: {error}", root.display())
            })?;
            let mut job = Job::new(plan, start, site, self.has_defaults, Arc::clone(&lengths));
            (plan.flow)(&mut job);
            status = status.max(job.finish());
        }
        Ok(status)
    }
}

impl Plan {
    /// A step that calls a procedure stands for the first step of that.
    fn find(&self, name: &str) -> Option<usize> {
        let name = name.to_uppercase();
        let position = |name: &str| {
            self.steps
                .iter()
                .position(|step| step.strip_prefix(name).is_some_and(|it| it.is_empty() || it.starts_with('.')))
        };
        position(&name).or_else(|| position(name.strip_prefix(self.name)?.strip_prefix('.')?))
    }
}

impl Options {
    fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Self, String> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            let argument = argument.to_string_lossy();
            let (name, joined) = argument.split_once('=').map_or((&*argument, None), |(name, it)| (name, Some(it)));
            let mut value =
                || joined.map(OsString::from).or_else(|| arguments.next()).ok_or(format!("{name} needs a value"));
            match name {
                "--root" => options.root = Some(value()?.into()),
                "--spool" => options.spool = Some(value()?.into()),
                "--restart" => options.restart = Some(value()?.to_string_lossy().into_owned()),
                "--record-length" => {
                    let value = value()?.to_string_lossy().into_owned();
                    let stated = value.rsplit_once('=').and_then(|(name, length)| {
                        Some((name.to_owned(), usize::from(length.parse::<std::num::NonZeroU16>().ok()?.get())))
                    });
                    options.lengths.push(stated.ok_or(format!("`{value}` is not like SHOP.SALES=80"))?);
                }
                "-h" | "--help" => options.wants_help = true,
                _ => return Err(format!("`{argument}` is not an option of a job")),
            }
        }
        Ok(options)
    }
}
