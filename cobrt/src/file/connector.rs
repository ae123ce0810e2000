//! The rules that files of every organisation share: open modes, the order of verbs and record lengths.

use std::path::Path;
use std::sync::{Arc, Mutex};

#[cfg(feature = "jobs")]
use super::allocation::{Allocator, Binding, Form, Request};
use super::registry::AnyFile;
use super::status::{Attempt, Label, Problem};
use super::{Access, Direction, FileResult, Mode, Status, name};
use crate::RunUnit;
use crate::charset::{Ascii, Charset, CodePage};
use crate::run::lock;

/// An open file of one organisation. The connector has checked the mode and the record's length before each call.
pub(super) trait Organization: Send + Sized + 'static {
    /// The clauses that only this organisation has.
    type Options: Send;
    /// Whether it is a vendor's indexed file.
    #[cfg(feature = "vendor")]
    const IS_ISAM: bool = false;

    fn open(opening: &Opening<'_>, options: &Self::Options) -> Attempt<Self>;
    /// Whether an `OPEN` in this mode makes a file that is neither there nor optional.
    fn is_created_by(_: Mode, _: &Self::Options) -> bool {
        false
    }
    /// What a job must provide, and whether it is for a printer.
    #[cfg(feature = "jobs")]
    fn form(_: &Self::Options, _: Shape) -> (Form, bool) {
        (Form::Other, false)
    }
    /// Whether it has been written as text.
    #[cfg(feature = "jobs")]
    fn has_text(&self) -> bool {
        false
    }
    /// Whether it decides for itself when a `READ` or a `REWRITE` is out of turn.
    fn checks_order(&self) -> bool {
        false
    }
    /// Whether it takes a sequential `WRITE` under I-O.
    fn takes_write_in_update(&self) -> bool {
        false
    }
    /// Copies as much of the next record as fits into `area`.
    fn read(&mut self, direction: Direction, area: &mut [u8]) -> Attempt<Found>;
    fn write(&mut self, record: &[u8]) -> Attempt;
    fn rewrite(&mut self, record: &[u8]) -> Attempt;
    /// Makes what was written durable.
    fn commit(&mut self) -> Attempt<()>;
    fn close(self) -> Attempt<()>;
}

/// What an `OPEN` asks of an organisation.
pub(super) struct Opening<'a> {
    pub run: &'a RunUnit,
    pub path: &'a Path,
    pub mode: Mode,
    /// The file is to start empty: the mode is output, or it is optional and absent.
    pub is_new: bool,
    /// Another connector of the same run unit has it open.
    pub is_open_here: bool,
    pub shape: Shape,
    #[cfg(any(feature = "indexed", feature = "vendor"))]
    pub access: Access,
    #[cfg(feature = "vendor")]
    pub assigned: &'a str,
    #[cfg(feature = "vendor")]
    pub habits: Option<&'static super::vendor::Habits>,
    #[cfg(feature = "jobs")]
    pub binding: &'a Binding,
}

/// The record lengths of a file and the code page of its text.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub(crate) min: usize,
    pub(crate) max: usize,
    pub(crate) is_varying: bool,
    pub(crate) page: &'static CodePage,
}

impl Shape {
    pub(crate) fn fixed(length: usize) -> Self {
        Self { min: length, max: length, is_varying: false, page: Ascii::PAGE }
    }

    pub(crate) fn vary_from(&mut self, min: usize) {
        (self.min, self.is_varying) = (min, true);
    }

    #[inline]
    pub(crate) fn admits(&self, length: usize) -> bool {
        (self.min..=self.max).contains(&length)
    }
}

/// A record to be written: an area and how much of it counts.
#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    area: &'a [u8],
    length: i64,
}

impl<'a> Record<'a> {
    #[inline]
    pub fn whole(area: &'a [u8]) -> Self {
        Self { area, length: area.len() as i64 }
    }

    #[inline]
    pub fn sized(area: &'a [u8], length: i64) -> Self {
        Self { area, length }
    }

    /// Its bytes, or status 44.
    #[inline]
    pub fn within(self, min: usize, max: usize) -> Attempt<&'a [u8]> {
        let length = usize::try_from(self.length).ok().filter(|length| (min..=max).contains(length));
        length.and_then(|length| self.area.get(..length)).ok_or_else(move || bad_length(self.length, min, max))
    }
}

#[cold]
fn bad_length(length: i64, min: usize, max: usize) -> Problem {
    Problem::new(Status::BAD_LENGTH, format_args!("the record's length, {length}, is outside {min} to {max}"))
}

/// A record that was read.
pub(super) struct Found {
    pub length: usize,
    pub status: Status,
}

impl Found {
    #[inline]
    pub fn copy(record: &[u8], area: &mut [u8]) -> Self {
        let length = record.len().min(area.len());
        area[..length].copy_from_slice(&record[..length]);
        Self { length, status: Status::SUCCESS }.checked(length == record.len())
    }

    /// Status 04 unless the record has an allowed length.
    #[inline]
    pub fn checked(self, is_allowed: bool) -> Self {
        if is_allowed { self } else { Self { status: Status::WRONG_LENGTH, ..self } }
    }
}

/// The state of one `SELECT`.
pub(super) struct Connector<O: Organization> {
    pub assigned: String,
    pub shape: Shape,
    pub access: Access,
    pub is_optional: bool,
    pub options: O::Options,
    /// The open mode, or that of the `OPEN` which has just failed.
    pub mode: Option<Mode>,
    pub record_length: usize,
    #[cfg(feature = "vendor")]
    pub customs: Option<Box<super::vendor::Customs>>,
    pub label: Arc<Label>,
    #[cfg(feature = "jobs")]
    binding: Binding,
    state: State<O>,
    position: Position,
    has_just_read: bool,
}

enum State<O> {
    Closed,
    ClosedWithLock,
    /// An optional file that is open for input but does not exist.
    Absent,
    Open(O),
    /// Records that were accepted may not have reached the disk, so every verb up to the `CLOSE` fails.
    Broken(Problem),
}

/// Whether a sequential `READ` may follow.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Valid,
    /// Only in the other direction.
    Ended(Direction),
    Lost,
}

/// Opens the file and tells the run unit about it.
pub(super) fn open<O: Organization>(file: &Arc<Mutex<Connector<O>>>, run: &RunUnit, mode: Mode) -> FileResult {
    let assigned = lock(file).assigned.clone();
    let path = match () {
        #[cfg(feature = "jobs")]
        () if let Some(allocator) = run.allocator().filter(|_| !is_console(assigned.as_ref())) => {
            lock(file).bind(run, allocator, mode)?
        }
        () => {
            let path = name::resolve(&assigned, |name| run.variable(name));
            #[cfg(feature = "vendor")]
            let path = path.map(|path| lock(file).locate(run, path, mode));
            path
        }
    };
    let is_open_here = path.as_ref().is_some_and(|path| run.files().has_open(path));
    let status = lock(file).open(run, path.as_deref(), mode, is_open_here)?;
    if let Some(path) = path {
        run.files().add(Arc::clone(file) as _, &path, mode);
    }
    Ok(status)
}

impl<O: Organization> Connector<O> {
    pub fn shared(name: &str, assigned: &str, shape: Shape, options: O::Options) -> Arc<Mutex<Self>> {
        Arc::new(Mutex::new(Self {
            assigned: assigned.to_owned(),
            shape,
            access: Access::Sequential,
            is_optional: false,
            options,
            mode: None,
            record_length: 0,
            #[cfg(feature = "vendor")]
            customs: None,
            label: Label::new(name, None),
            #[cfg(feature = "jobs")]
            binding: Binding::default(),
            state: State::Closed,
            position: Position::Valid,
            has_just_read: false,
        }))
    }

    pub fn is_open(&self) -> bool {
        !matches!(self.state, State::Closed | State::ClosedWithLock)
    }

    pub fn organization(&mut self) -> Option<&mut O> {
        if let State::Open(organization) = &mut self.state { Some(organization) } else { None }
    }

    /// The path that the job gives for this `OPEN`.
    #[cfg(feature = "jobs")]
    fn bind(
        &mut self,
        run: &RunUnit,
        job: &dyn Allocator,
        mode: Mode,
    ) -> Result<Option<std::path::PathBuf>, super::FileError> {
        if !matches!(self.state, State::Closed) {
            return Ok(None);
        }
        let name = self.assigned.trim_end_matches([' ', '\0']).to_owned();
        let on_reel = self.locate(run, name.as_str().into(), Mode::Input);
        let (form, is_printer) = O::form(&self.options, self.shape);
        (self.mode, self.label) = (Some(mode), Label::new(&self.label.name, None));
        let bound = job.bind(&Request { name: &name, on_reel: &on_reel, mode, form, is_printer });
        match bound {
            Ok(binding) => Ok(Some(binding.path.clone()).inspect(|_| self.binding = binding)),
            Err(problem) => self.concluded("OPEN", Err(problem)).map(|_| None),
        }
    }

    fn open(&mut self, run: &RunUnit, path: Option<&Path>, mode: Mode, is_open_here: bool) -> FileResult {
        self.has_just_read = false;
        if self.is_open() {
            return self.concluded("OPEN", Err(Status::ALREADY_OPEN.into()));
        }
        self.mode = Some(mode);
        self.position = Position::Valid;
        let shown = path.map(Path::to_owned);
        #[cfg(feature = "jobs")]
        let shown = self.binding.shown.take().or(shown);
        self.label = Label::new(&self.label.name, shown);
        let connected = self.connect(run, path, mode, is_open_here);
        self.concluded("OPEN", connected)
    }

    fn connect(&mut self, run: &RunUnit, path: Option<&Path>, mode: Mode, is_open_here: bool) -> Attempt {
        if let State::ClosedWithLock = self.state {
            return Err(Status::CLOSED_WITH_LOCK.into());
        }
        let path = path.ok_or(Status::BAD_NAME)?;
        let is_absent = mode != Mode::Output && !is_console(path) && !path.try_exists()?;
        if is_absent && !self.is_optional && !O::is_created_by(mode, &self.options) {
            return Err(Status::NO_FILE.into());
        }
        self.state = if is_absent && mode == Mode::Input {
            State::Absent
        } else {
            let is_new = is_absent || mode == Mode::Output;
            let opening = Opening {
                run,
                path,
                mode,
                is_new,
                is_open_here,
                shape: self.shape,
                #[cfg(any(feature = "indexed", feature = "vendor"))]
                access: self.access,
                #[cfg(feature = "vendor")]
                assigned: &self.assigned,
                #[cfg(feature = "vendor")]
                habits: self.customs.as_ref().map(|customs| customs.habits),
                #[cfg(feature = "jobs")]
                binding: &self.binding,
            };
            State::Open(O::open(&opening, &self.options)?)
        };
        Ok(if is_absent { Status::OPTIONAL_ABSENT } else { Status::SUCCESS })
    }

    pub fn close(&mut self) -> FileResult {
        self.require("CLOSE", self.is_open(), Status::NOT_OPEN)?;
        let closed = match std::mem::replace(&mut self.state, State::Closed) {
            #[cfg(feature = "jobs")]
            State::Open(organization) if let Some(on_close) = self.binding.on_close.take() => {
                let has_text = organization.has_text();
                organization.close().and_then(|()| on_close(has_text))
            }
            State::Open(organization) => organization.close(),
            State::Broken(problem) => Err(problem),
            State::Absent | State::Closed | State::ClosedWithLock => Ok(()),
        };
        self.concluded("CLOSE", closed.map(|()| Status::SUCCESS)).inspect(|_| self.mode = None)
    }

    pub fn close_with_lock(&mut self) -> FileResult {
        self.close().inspect(|_| self.state = State::ClosedWithLock)
    }

    pub fn close_reel(&mut self) -> FileResult {
        self.require("CLOSE", self.is_open(), Status::NOT_OPEN)?;
        self.concluded("CLOSE", Ok(Status::NOT_A_REEL))
    }

    /// A sequential `READ`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&mut self, direction: Direction, area: &mut [u8]) -> FileResult {
        self.require("READ", self.is_readable(), Status::NOT_OPEN_FOR_READING)?;
        let has_next = self.position != Position::Lost && self.position != Position::Ended(direction);
        self.require("READ", has_next || self.is_open_and(O::checks_order), Status::NO_NEXT_RECORD)?;
        self.fetch(Status::AT_END, Position::Ended(direction), |organization| organization.read(direction, area))
    }

    /// A `READ` by key.
    pub fn read_with(&mut self, read: impl FnOnce(&mut O) -> Attempt<Found>) -> FileResult {
        self.require("READ", self.is_readable(), Status::NOT_OPEN_FOR_READING)?;
        self.fetch(Status::NOT_FOUND, Position::Lost, read)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fetch(
        &mut self,
        if_absent: Status,
        at_end: Position,
        read: impl FnOnce(&mut O) -> Attempt<Found>,
    ) -> FileResult {
        self.position = Position::Lost;
        let mut length = self.record_length;
        let result = self.attempt("READ", if_absent, |organization| {
            let found = read(organization)?;
            length = found.length;
            Ok(found.status)
        });
        self.record_length = length;
        let status = result.inspect_err(|error| match error.status() {
            Status::WRONG_LENGTH => self.position = Position::Valid,
            Status::AT_END => self.position = at_end,
            _ => {}
        })?;
        (self.position, self.has_just_read) = (Position::Valid, true);
        Ok(status)
    }

    pub fn start(&mut self, verb: &'static str, start: impl FnOnce(&mut O) -> Attempt) -> FileResult {
        self.require(verb, self.is_readable(), Status::NOT_OPEN_FOR_READING)?;
        self.position = Position::Lost;
        self.attempt(verb, Status::NOT_FOUND, start).inspect(|_| self.position = Position::Valid)
    }

    /// A verb that any open mode allows.
    #[cfg(feature = "vendor")]
    pub fn perform(&mut self, verb: &'static str, perform: impl FnOnce(&mut O) -> Attempt) -> FileResult {
        self.require(verb, self.is_open(), Status::NOT_OPEN)?;
        self.attempt(verb, Status::NOT_FOUND, perform)
    }

    /// A `WRITE` of a record that is at least `min` long.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(&mut self, record: Record, min: usize, write: impl FnOnce(&mut O, &[u8]) -> Attempt) -> FileResult {
        let other_mode = if self.access == Access::Sequential { Mode::Extend } else { Mode::InputOutput };
        let is_writable = self.is_in(Mode::Output)
            || self.is_in(other_mode)
            || (self.is_in(Mode::InputOutput) && self.is_open_and(O::takes_write_in_update));
        self.require("WRITE", is_writable, Status::NOT_OPEN_FOR_WRITING)?;
        let max = self.shape.max;
        self.attempt("WRITE", Status::NOT_OPEN_FOR_WRITING, move |organization| {
            write(organization, record.within(min, max)?)
        })
    }

    pub fn rewrite(&mut self, record: Record, rewrite: impl FnOnce(&mut O, &[u8]) -> Attempt) -> FileResult {
        let Shape { min, max, .. } = self.shape;
        self.update("REWRITE", |organization| rewrite(organization, record.within(min, max)?))
    }

    /// A `REWRITE` or `DELETE`.
    pub fn update(&mut self, verb: &'static str, update: impl FnOnce(&mut O) -> Attempt) -> FileResult {
        let has_record = self.has_just_read || self.access != Access::Sequential || self.is_open_and(O::checks_order);
        self.require(verb, self.is_in(Mode::InputOutput), Status::NOT_OPEN_FOR_UPDATE)?;
        self.require(verb, has_record, Status::NO_RECORD_READ)?;
        self.attempt(verb, Status::NOT_FOUND, update)
    }

    fn is_open_and(&self, test: impl FnOnce(&O) -> bool) -> bool {
        matches!(&self.state, State::Open(organization) if test(organization))
    }

    pub fn is_in(&self, mode: Mode) -> bool {
        self.is_open() && self.mode == Some(mode)
    }

    pub fn is_readable(&self) -> bool {
        self.is_in(Mode::Input) || self.is_in(Mode::InputOutput)
    }

    /// Begins a verb, which may go on only if `condition` holds.
    #[inline]
    fn require(&mut self, verb: &'static str, condition: bool, otherwise: Status) -> FileResult {
        self.has_just_read = false;
        if condition { Ok(Status::SUCCESS) } else { self.refuse(verb, otherwise) }
    }

    #[cold]
    fn refuse(&mut self, verb: &'static str, status: Status) -> FileResult {
        if !self.is_open() {
            self.mode = None;
        }
        self.concluded(verb, Err(status.into()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(&mut self, verb: &'static str, if_absent: Status, run: impl FnOnce(&mut O) -> Attempt) -> FileResult {
        let problem = match &mut self.state {
            State::Open(organization) => match run(organization) {
                Ok(status) => return self.concluded(verb, Ok(status)),
                Err(problem) => problem,
            },
            State::Broken(problem) => problem.clone(),
            State::Absent | State::Closed | State::ClosedWithLock => if_absent.into(),
        };
        self.fail(verb, problem)
    }

    #[cold]
    fn fail(&mut self, verb: &'static str, problem: Problem) -> FileResult {
        if problem.status.code() / 10 == 3 && self.mode != Some(Mode::Input) {
            self.state = State::Broken(problem.clone());
        }
        self.concluded(verb, Err(problem))
    }

    /// Ends a verb.
    #[inline]
    pub fn concluded(&mut self, verb: &'static str, attempt: Attempt) -> FileResult {
        #[cfg(feature = "vendor")]
        let attempt = if self.customs.is_some() { self.observe(verb, attempt) } else { attempt };
        attempt.map_err(|problem| self.label.error(verb, problem))
    }
}

/// The names of standard input and output, which go through the run unit's console.
pub(super) const CONSOLE_PATHS: [&str; 2] = ["/dev/stdin", "/dev/stdout"];

pub(super) fn is_console(path: &Path) -> bool {
    CONSOLE_PATHS.iter().any(|console| path == Path::new(console))
}

impl<O: Organization> AnyFile for Mutex<Connector<O>> {
    fn is_open(&self) -> bool {
        lock(self).is_open()
    }

    fn commit(&self) -> FileResult {
        let mut connector = lock(self);
        if connector.is_in(Mode::Input) {
            return Ok(Status::SUCCESS);
        }
        connector.attempt("COMMIT", Status::NOT_OPEN, |organization| organization.commit().map(|()| Status::SUCCESS))
    }

    fn close(&self) -> FileResult {
        lock(self).close()
    }

    fn close_for_ever(&self) -> FileResult {
        let mut connector = lock(self);
        let closed = if connector.is_open() { connector.close() } else { Ok(Status::SUCCESS) };
        std::mem::forget(connector);
        closed
    }
}
