//! `SORT` and `MERGE`: stable, and within a memory budget.
//!
//! Each record gets a *key image*, bytes that compare as its keys should. Records collect in a *batch*. A batch that
//! reaches the budget is sorted and written to a temporary file as a *run*, and the runs are merged at the end.

mod batch;
mod gather;
mod helper;
mod intake;
mod runs;
mod sorter;
mod tags;

use std::sync::{Arc, Mutex};

use intake::Intake;
use sorter::{Sorted, Sorter};

use crate::charset::CodePage;
use crate::file::{FileError, FileOutcome, FileResult, Label, Mode, Record, RecordFile, Shape, Status};
use crate::run::lock;
use crate::{RunUnit, SortKey};

/// A sort file, `SD`. `MERGE` is a sort of its files taken in order.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut run = RunUnit::new();
/// let work = SortFile::new("WORK-FILE", 5);
/// work.begin(&mut run, [SortKey::descending::<Zoned<2>>(3)])?;
/// work.release(b"ANN07")?;
/// work.release(b"BOB42")?;
/// work.sort()?;
///
/// let mut first = [0; 5];
/// work.read(&mut first)?;
/// assert_eq!(&first, b"BOB42");
/// work.end()?;
/// # Ok::<(), Halt>(())
/// ```
#[derive(Clone)]
pub struct SortFile(Arc<Mutex<Description>>);

struct Description {
    label: Arc<Label>,
    shape: Shape,
    phase: Phase,
    record_length: usize,
    is_empty: bool,
}

enum Phase {
    Idle,
    Releasing(Intake),
    Returning(Sorted),
    /// Every record has been returned.
    Drained,
    /// Records have been lost, so every verb up to the end fails.
    Failed(FileError),
}

impl SortFile {
    /// Describes a sort file by its COBOL name and the length of its longest record.
    pub fn new(name: &str, length: usize) -> Self {
        let (label, shape) = (Label::new(name, None), Shape::fixed(length));
        Self(Arc::new(Mutex::new(Description { label, shape, phase: Phase::Idle, record_length: 0, is_empty: true })))
    }

    /// `RECORD IS VARYING`: records may be as short as `min`.
    #[must_use]
    pub fn varying_from(self, min: usize) -> Self {
        lock(&self.0).shape.vary_from(min);
        self
    }

    /// The code page of the records, whose space pads the short ones.
    #[must_use]
    pub fn code_page(self, page: &'static CodePage) -> Self {
        lock(&self.0).shape.page = page;
        self
    }

    /// Starts a sort on `keys`, the major one first. A sort that a `GO TO` left unfinished is discarded.
    pub fn begin(&self, run: &mut RunUnit, keys: impl IntoIterator<Item = SortKey>) -> FileResult {
        self.begin_on(run, keys.into_iter().collect())
    }

    /// `RELEASE`. A record shorter than the file allows is padded with spaces.
    #[inline]
    pub fn release(&self, record: &(impl AsRef<[u8]> + ?Sized)) -> FileResult {
        self.release_whole(record.as_ref())
    }

    /// `RELEASE` of the first `length` bytes of `area`, for `DEPENDING ON`.
    #[inline]
    pub fn release_sized(&self, area: &(impl AsRef<[u8]> + ?Sized), length: i64) -> FileResult {
        self.release_part(Record::sized(area.as_ref(), length))
    }

    /// `USING`: opens `file`, releases all its records and closes it.
    pub fn using(&self, run: &mut RunUnit, file: &dyn RecordFile) -> FileResult {
        let released = file.open_in(run, Mode::Input).and_then(|_| self.release_all(file).and(file.close_file()));
        released.inspect_err(|error| lock(&self.0).phase = Phase::Failed(error.clone()))
    }

    /// `USING` of a file that the caller opens and closes.
    pub fn release_all(&self, file: &dyn RecordFile) -> FileResult {
        let max = lock(&self.0).shape.max;
        let released = for_each_record(
            &mut vec![0; file.shape().max],
            |area, length| file.read_next(area, length),
            |area, length| self.release_whole(&area[..length.min(max)]),
        );
        released.inspect_err(|error| lock(&self.0).phase = Phase::Failed(error.clone()))
    }

    /// Ends the releasing and sorts.
    pub fn sort(&self) -> FileResult {
        let file = &mut *lock(&self.0);
        match std::mem::replace(&mut file.phase, Phase::Idle) {
            Phase::Releasing(intake) => match intake.sort() {
                Ok(sorted) => file.phase = Phase::Returning(sorted),
                Err(error) => return Err(file.fail("SORT", error)),
            },
            phase => {
                file.phase = phase;
                return Err(file.refuse("SORT", Status::NOT_OPEN_FOR_WRITING));
            }
        }
        Ok(Status::SUCCESS)
    }

    /// Whether no record has been released since the sort began.
    pub fn is_empty(&self) -> bool {
        lock(&self.0).is_empty
    }

    /// `RETURN`.
    #[inline]
    pub fn read(&self, record: &mut (impl AsMut<[u8]> + ?Sized)) -> FileResult {
        self.read_next(record.as_mut(), &mut 0)
    }

    /// The length of the last record returned.
    pub fn record_length(&self) -> i64 {
        lock(&self.0).record_length as i64
    }

    /// `GIVING`: opens `files`, writes every record to each, padded or cut to fit, and closes them. After a failure
    /// in the sort they are left as they were.
    pub fn giving(&self, run: &mut RunUnit, files: &[&dyn RecordFile]) -> FileResult {
        lock(&self.0).returning_shape()?;
        let mut open = 0;
        let opened = files.iter().try_for_each(|file| file.open_in(run, Mode::Output).map(|_| open += 1));
        let written = opened.and_then(|()| self.write_all(files));
        files[..open].iter().map(|file| file.close_file()).fold(written, Result::and)
    }

    /// `GIVING` of files that the caller opens and closes.
    pub fn write_all(&self, files: &[&dyn RecordFile]) -> FileResult {
        let Shape { max, page, .. } = lock(&self.0).returning_shape()?;
        let shapes: Vec<Shape> = files.iter().map(|file| file.shape()).collect();
        for_each_record(
            &mut vec![0; shapes.iter().fold(max, |longest, shape| longest.max(shape.max))],
            |area, length| self.read_next(area, length),
            |area, length| {
                area[length..].fill(page.space());
                files.iter().zip(&shapes).try_fold(Status::SUCCESS, |_, (file, shape)| {
                    file.write_next(area, length.max(shape.min).min(shape.max) as i64)
                })
            },
        )
    }

    /// Ends the sort, and frees its memory and its temporary file.
    pub fn end(&self) -> FileResult {
        match std::mem::replace(&mut lock(&self.0).phase, Phase::Idle) {
            Phase::Failed(error) => Err(error),
            Phase::Idle | Phase::Releasing(_) | Phase::Returning(_) | Phase::Drained => Ok(Status::SUCCESS),
        }
    }

    /// Whether a step failed, for a program that tests `SORT-RETURN`. If so the sort ends, with the cause on standard
    /// error.
    pub fn gives_up(&self, run: &mut RunUnit, step: FileResult) -> bool {
        let Err(error) = step else { return false };
        crate::display_error!(run, error.to_string().as_str());
        lock(&self.0).phase = Phase::Idle;
        true
    }

    fn begin_on(&self, run: &RunUnit, keys: Vec<SortKey>) -> FileResult {
        let file = &mut *lock(&self.0);
        let sorter = Sorter::new(run, keys, file.shape).map_err(|problem| file.label.error("SORT", problem));
        let begun = sorter.as_ref().map(|_| Status::SUCCESS).map_err(FileError::clone);
        file.is_empty = true;
        file.phase = sorter.map(Intake::new).map_or_else(Phase::Failed, Phase::Releasing);
        begun
    }

    fn release_whole(&self, record: &[u8]) -> FileResult {
        lock(&self.0).release(Record::whole(record), 0)
    }

    fn release_part(&self, record: Record) -> FileResult {
        let mut file = lock(&self.0);
        let min = file.shape.min;
        file.release(record, min)
    }

    fn read_next(&self, area: &mut [u8], length: &mut usize) -> FileResult {
        let file = &mut *lock(&self.0);
        match &mut file.phase {
            Phase::Returning(sorted) => match sorted.next() {
                Ok(Some(record)) => {
                    *length = record.len().min(area.len());
                    area[..*length].copy_from_slice(&record[..*length]);
                    file.record_length = *length;
                    Ok(Status::SUCCESS)
                }
                Ok(None) => {
                    file.phase = Phase::Drained;
                    Err(file.label.error("RETURN", Status::AT_END))
                }
                Err(error) => Err(file.fail("RETURN", error)),
            },
            Phase::Drained => Err(file.refuse("RETURN", Status::NO_NEXT_RECORD)),
            Phase::Idle | Phase::Releasing(_) | Phase::Failed(_) => {
                Err(file.refuse("RETURN", Status::NOT_OPEN_FOR_READING))
            }
        }
    }
}

impl Description {
    fn release(&mut self, record: Record, min: usize) -> FileResult {
        let Phase::Releasing(intake) = &mut self.phase else {
            return Err(self.refuse("RELEASE", Status::NOT_OPEN_FOR_WRITING));
        };
        let record = record.within(min, self.shape.max).map_err(|problem| self.label.error("RELEASE", problem))?;
        self.is_empty = false;
        intake.push(record).map(|()| Status::SUCCESS).map_err(|error| self.fail("RELEASE", error))
    }

    fn returning_shape(&self) -> Result<Shape, FileError> {
        let is_returning = matches!(self.phase, Phase::Returning(_));
        if is_returning { Ok(self.shape) } else { Err(self.refuse("RETURN", Status::NOT_OPEN_FOR_READING)) }
    }

    /// The error for a verb that this phase does not allow.
    fn refuse(&self, verb: &'static str, status: Status) -> FileError {
        if let Phase::Failed(error) = &self.phase { error.clone() } else { self.label.error(verb, status) }
    }

    fn fail(&mut self, verb: &'static str, error: std::io::Error) -> FileError {
        let error = self.label.error(verb, error);
        self.phase = Phase::Failed(error.clone());
        error
    }
}

/// Reads to the end. Nothing can handle a damaged record or an invalid key here, so they become permanent errors.
fn for_each_record(
    area: &mut [u8],
    read: impl Fn(&mut [u8], &mut usize) -> FileResult,
    take: impl Fn(&mut [u8], usize) -> FileResult,
) -> FileResult {
    let mut length = 0;
    loop {
        let result = read(area, &mut length);
        if result.status() == Status::AT_END {
            return Ok(Status::SUCCESS);
        }
        result.and_then(|_| take(area, length)).map_err(FileError::into_permanent)?;
    }
}

impl std::fmt::Debug for SortFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("SortFile").field(&lock(&self.0).label.name).finish()
    }
}
