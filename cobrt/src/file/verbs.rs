//! The clauses and verbs that every file type has.

use super::connector::Shape;
use super::{FileResult, Mode};
use crate::RunUnit;

/// A file of any organisation, as `SORT` takes them in `USING` and `GIVING`.
///
/// ```
/// use cobrt::prelude::*;
///
/// let (archive, listing) = (SequentialFile::new("OLD", "old.dat", 80), LineFile::new("LIST", "list.txt", 80));
/// let outputs: [&dyn RecordFile; 2] = [&archive, &listing];
/// ```
pub trait RecordFile: Verbs {}

/// The verbs in a form that `dyn` allows. Other crates cannot name this trait, which seals [`RecordFile`].
pub trait Verbs {
    fn shape(&self) -> Shape;
    fn open_in(&self, run: &RunUnit, mode: Mode) -> FileResult;
    /// Reads the next record into `area`, and its length into `length`.
    fn read_next(&self, area: &mut [u8], length: &mut usize) -> FileResult;
    fn write_next(&self, area: &[u8], length: i64) -> FileResult;
    fn rewrite_record(&self, area: &[u8], length: i64) -> FileResult;
    fn close_file(&self) -> FileResult;
}

/// Implements the common methods for a newtype around `Arc<Mutex<Connector<_>>>`.
///
/// Generic methods only turn their record into a slice, so that callers compile next to nothing.
macro_rules! common_verbs {
    ($file:ident) => {
        const _: () = {
            use $crate::RunUnit;
            use $crate::charset::CodePage;
            use $crate::file::connector::{self, Organization, Record, Shape};
            use $crate::file::verbs::{RecordFile, Verbs};
            use $crate::file::{Direction, FileResult, Mode, Status};
            use $crate::run::lock;

            impl $file {
                /// `RECORD IS VARYING`: records may be as short as `min`.
                #[must_use]
                pub fn varying_from(self, min: usize) -> Self {
                    lock(&self.0).shape.vary_from(min);
                    self
                }

                /// `SELECT OPTIONAL`: an absent file reads as empty, and is created by I-O and EXTEND.
                #[must_use]
                pub fn optional(self) -> Self {
                    lock(&self.0).is_optional = true;
                    self
                }

                /// The code page of the records. EBCDIC lines are converted to and from UTF-8.
                #[must_use]
                pub fn code_page(self, page: &'static CodePage) -> Self {
                    lock(&self.0).shape.page = page;
                    self
                }

                /// Replaces the `ASSIGN` name for the next `OPEN`.
                pub fn assign(&self, name: &str) {
                    lock(&self.0).assigned = name.into();
                }

                /// `OPEN`.
                pub fn open(&self, run: &mut RunUnit, mode: Mode) -> FileResult {
                    self.open_in(run, mode)
                }

                /// `OPEN WITH NO REWIND`, which is status 07 on a disk.
                pub fn open_no_rewind(&self, run: &mut RunUnit, mode: Mode) -> FileResult {
                    self.open(run, mode)
                        .map(|status| if status == Status::SUCCESS { Status::NOT_A_REEL } else { status })
                }

                /// `CLOSE`.
                pub fn close(&self) -> FileResult {
                    lock(&self.0).close()
                }

                /// `CLOSE WITH LOCK`: the file cannot be opened again.
                pub fn close_with_lock(&self) -> FileResult {
                    lock(&self.0).close_with_lock()
                }

                /// `CLOSE REEL` or `UNIT`: status 07, and the file stays open.
                pub fn close_reel(&self) -> FileResult {
                    lock(&self.0).close_reel()
                }

                /// `CLOSE WITH NO REWIND`, which is status 07 on a disk.
                pub fn close_no_rewind(&self) -> FileResult {
                    self.close().map(|_| Status::NOT_A_REEL)
                }

                /// The open mode, or that of an `OPEN` or `CLOSE` which has just failed. It picks the `USE` procedure.
                pub fn mode(&self) -> Option<Mode> {
                    lock(&self.0).mode
                }

                /// Whether [`mode`](Self::mode) is `mode`.
                pub fn is_in(&self, mode: Mode) -> bool {
                    self.mode() == Some(mode)
                }

                /// `READ NEXT`.
                #[inline]
                pub fn read(&self, record: &mut (impl AsMut<[u8]> + ?Sized)) -> FileResult {
                    self.read_next(record.as_mut(), &mut 0)
                }

                /// The length of the last record read.
                pub fn record_length(&self) -> i64 {
                    lock(&self.0).record_length as i64
                }

                /// `WRITE`. The record's length must be one that the file allows.
                #[inline]
                pub fn write(&self, record: &(impl AsRef<[u8]> + ?Sized)) -> FileResult {
                    self.write_sized(record, record.as_ref().len() as i64)
                }

                /// `WRITE` of the first `length` bytes of `area`, for `DEPENDING ON`.
                #[inline]
                pub fn write_sized(&self, area: &(impl AsRef<[u8]> + ?Sized), length: i64) -> FileResult {
                    self.write_next(area.as_ref(), length)
                }

                /// `REWRITE`.
                #[inline]
                pub fn rewrite(&self, record: &(impl AsRef<[u8]> + ?Sized)) -> FileResult {
                    self.rewrite_sized(record, record.as_ref().len() as i64)
                }

                /// `REWRITE` with the first `length` bytes of `area`, for `DEPENDING ON`.
                #[inline]
                pub fn rewrite_sized(&self, area: &(impl AsRef<[u8]> + ?Sized), length: i64) -> FileResult {
                    self.rewrite_record(area.as_ref(), length)
                }
            }

            impl RecordFile for $file {}

            impl Verbs for $file {
                fn shape(&self) -> Shape {
                    lock(&self.0).shape
                }

                fn open_in(&self, run: &RunUnit, mode: Mode) -> FileResult {
                    connector::open(&self.0, run, mode)
                }

                fn read_next(&self, area: &mut [u8], length: &mut usize) -> FileResult {
                    let mut connector = lock(&self.0);
                    let status = connector.read(Direction::Forward, area)?;
                    *length = connector.record_length;
                    Ok(status)
                }

                fn write_next(&self, area: &[u8], length: i64) -> FileResult {
                    let mut connector = lock(&self.0);
                    let min = connector.shape.min;
                    connector.write(Record::sized(area, length), min, Organization::write)
                }

                fn rewrite_record(&self, area: &[u8], length: i64) -> FileResult {
                    lock(&self.0).rewrite(Record::sized(area, length), Organization::rewrite)
                }

                fn close_file(&self) -> FileResult {
                    self.close()
                }
            }

            impl std::fmt::Debug for $file {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    f.debug_tuple(stringify!($file)).field(&lock(&self.0).assigned).finish()
                }
            }
        };
    };
}

/// Implements the methods that relative and indexed files have in common.
macro_rules! keyed_verbs {
    ($file:ident) => {
        impl $file {
            /// `ACCESS MODE`.
            #[must_use]
            pub fn access(self, access: $crate::file::Access) -> Self {
                $crate::run::lock(&self.0).access = access;
                self
            }

            /// `READ PREVIOUS`.
            #[inline]
            pub fn read_previous(&self, record: &mut (impl AsMut<[u8]> + ?Sized)) -> $crate::file::FileResult {
                self.read_backward(record.as_mut())
            }

            fn read_backward(&self, area: &mut [u8]) -> $crate::file::FileResult {
                $crate::run::lock(&self.0).read($crate::file::Direction::Backward, area)
            }
        }
    };
}

pub(super) use {common_verbs, keyed_verbs};
