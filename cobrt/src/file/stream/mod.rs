//! Sequential, line-sequential and print files, in GnuCOBOL's formats.

mod courier;
mod decoder;
mod descriptor;
#[cfg(feature = "vendor")]
mod device;
mod input;
mod linage;
mod organization;
mod reader;
mod reversal;
mod writer;

use std::sync::{Arc, Mutex};

#[cfg(feature = "vendor")]
pub use device::ControlByte;
pub use linage::Linage;
#[cfg(feature = "vendor")]
pub(super) use organization::open_file;
use organization::{Options, Stream};

use super::connector::{CONSOLE_PATHS, Connector, Record, Shape};
use super::verbs::common_verbs;
use super::{FileResult, Mode};
use crate::RunUnit;
use crate::run::lock;

/// `ORGANIZATION IS SEQUENTIAL`: records end to end, each after its length if that varies.
///
/// ```
/// use cobrt::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("calls.dat").display().to_string();
///
/// let mut run = RunUnit::new();
/// let calls = SequentialFile::new("CALL-FILE", &path, 4);
/// calls.open(&mut run, Mode::Output)?;
/// calls.write(b"0042")?;
/// calls.close()?;
///
/// let mut call = [0; 4];
/// calls.open(&mut run, Mode::Input)?;
/// calls.read(&mut call)?;
/// assert_eq!(&call, b"0042");
/// assert!(calls.read(&mut call).at_end()?);
/// # Ok::<(), Halt>(())
/// ```
#[derive(Clone)]
pub struct SequentialFile(Arc<Mutex<Connector<Stream>>>);

impl SequentialFile {
    /// Describes a file by its COBOL name, its `ASSIGN` name and the length of its longest record.
    pub fn new(name: &str, assigned: &str, length: usize) -> Self {
        Self(Connector::shared(name, assigned, Shape::fixed(length), Options::default()))
    }

    /// IBM's `RECORDING MODE` V, U and S: each record follows a record descriptor word.
    #[must_use]
    pub fn with_descriptors(self) -> Self {
        lock(&self.0).options.has_descriptors = true;
        self
    }
}

/// `ORGANIZATION IS LINE SEQUENTIAL`: a text file. Lines lose their trailing spaces and get them back when read.
///
/// ```
/// use cobrt::prelude::*;
///
/// let mut run = RunUnit::new().capturing_output();
/// let report = LineFile::standard_output("REPORT", 10);
/// report.open(&mut run, Mode::Output)?;
/// report.write(b"TOTAL     ")?;
/// assert_eq!(run.take_output(), b"TOTAL\n");
/// # Ok::<(), Halt>(())
/// ```
#[derive(Clone)]
pub struct LineFile(Arc<Mutex<Connector<Stream>>>);

impl LineFile {
    /// Describes a file by its COBOL name, its `ASSIGN` name and the length of its longest record.
    pub fn new(name: &str, assigned: &str, length: usize) -> Self {
        let shape = Shape { min: 0, ..Shape::fixed(length) };
        Self(Connector::shared(name, assigned, shape, Options { is_text: true, ..Options::default() }))
    }

    /// `ASSIGN TO KEYBOARD`: the lines that `ACCEPT` would read.
    pub fn standard_input(name: &str, length: usize) -> Self {
        Self::new(name, CONSOLE_PATHS[0], length)
    }

    /// `ASSIGN TO CONSOLE`: either of the standard streams, by the open mode.
    pub fn console(name: &str, length: usize) -> Self {
        Self::standard_input(name, length)
    }

    /// `ASSIGN TO DISPLAY`: lines in step with those of `DISPLAY`.
    pub fn standard_output(name: &str, length: usize) -> Self {
        Self::new(name, CONSOLE_PATHS[1], length)
    }
}

/// How far `WRITE ... ADVANCING` moves the paper.
///
/// ```
/// use cobrt::prelude::*;
///
/// let mut run = RunUnit::new().capturing_output();
/// let report = LineFile::standard_output("REPORT", 10);
/// report.open(&mut run, Mode::Output)?;
/// report.write_after(b"TITLE", Advance::Page)?;
/// report.write_after(b"TOTAL", Advance::Lines(2))?;
/// report.close()?;
/// assert_eq!(run.take_output(), b"\x0CTITLE\n\nTOTAL\n");
/// # Ok::<(), Halt>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advance {
    /// That many lines; 0 overprints.
    Lines(i64),
    /// To the top of the next page.
    Page,
    /// To a channel of the carriage tape, which in a text file is a new page for channel 1, and else one line.
    Channel(i64),
    /// To the channel that marks the foot of the page.
    Overflow,
    /// Into a pocket of the card punch.
    Pocket(i64),
}

/// The `ADVANCING` phrase.
#[derive(Clone, Copy)]
enum Advancing {
    Before(Advance),
    After(Advance),
}

macro_rules! stream_verbs {
    ($($file:ident),*) => {$(
        common_verbs!($file);

        impl $file {
            /// The `LINAGE` clause, which makes this a text file of logical pages.
            #[must_use]
            pub fn linage(self, linage: Linage) -> Self {
                self.set_linage(linage);
                self
            }

            /// Gives the `LINAGE` values for the next `OPEN` or the next page.
            pub fn set_linage(&self, linage: Linage) {
                let mut connector = lock(&self.0);
                connector.options.linage = Some(linage);
                if let Some(pages) = connector.organization().and_then(Stream::pages) {
                    pages.next = linage;
                }
            }

            /// `LINAGE-COUNTER`, which is 0 while the file is not open for output.
            pub fn linage_counter(&self) -> i64 {
                lock(&self.0).organization().and_then(Stream::pages).map_or(0, |pages| pages.counter)
            }

            /// Whether the last `WRITE` raised `END-OF-PAGE`.
            pub fn is_end_of_page(&self) -> bool {
                lock(&self.0).organization().is_some_and(Stream::is_at_page_end)
            }

            /// `OPEN INPUT ... REVERSED`, which needs records of one length or with descriptors, or gives status 37.
            pub fn open_reversed(&self, run: &mut RunUnit) -> FileResult {
                lock(&self.0).options.is_reversed = true;
#[cfg(feature = "vendor")]
lock(&self.0).wind(super::vendor::Start::Reversed);
                let opened = self.open(run, Mode::Input);
                lock(&self.0).options.is_reversed = false;
                opened
            }

            /// `WRITE ... AFTER ADVANCING`. The record may be shorter than the file's.
            #[inline]
            pub fn write_after(&self, record: &(impl AsRef<[u8]> + ?Sized), advance: Advance) -> FileResult {
                print(&self.0, record.as_ref(), Advancing::After(advance))
            }

            /// `WRITE ... BEFORE ADVANCING`. The record may be shorter than the file's.
            #[inline]
            pub fn write_before(&self, record: &(impl AsRef<[u8]> + ?Sized), advance: Advance) -> FileResult {
                print(&self.0, record.as_ref(), Advancing::Before(advance))
            }
        }
    )*};
}

stream_verbs!(SequentialFile, LineFile);

fn print(file: &Mutex<Connector<Stream>>, record: &[u8], advancing: Advancing) -> FileResult {
    lock(file).write(Record::whole(record), 0, |stream, record| stream.put(record, Some(advancing)))
}
