//! The vendors' clauses and verbs for sequential files. Each needs the file to have a `vendor`.

use std::sync::Mutex;

use super::carriage::{Carriage, ControlByte, Motion};
use crate::RunUnit;
use crate::file::connector::{Connector, Record};
use crate::file::status::{Attempt, Problem};
use crate::file::stream::organization::Stream;
use crate::file::stream::{Advance, Advancing, LineFile, SequentialFile};
use crate::file::vendor::{Start, label_verbs, vendor_verbs};
use crate::file::{FileResult, Mode, Status};
use crate::run::lock;

vendor_verbs!(standard SequentialFile, LineFile);
label_verbs!(SequentialFile, LineFile);

impl SequentialFile {
    /// The most records that one `OPEN` can write to a vendor's file. One more is status 24.
    #[must_use]
    pub fn capacity(self, records: i64) -> Self {
        lock(&self.0).options.device.capacity = Some(records.max(0));
        self
    }

    /// `APPLY ASCII`: a vendor's tape holds ASCII, whatever the code page of the program.
    #[must_use]
    pub fn recorded_in_ascii(self) -> Self {
        lock(&self.0).options.device.is_ascii = true;
        self
    }

    /// The first four characters of a record of a vendor's file say how much of it to write.
    #[must_use]
    pub fn length_in_record(self) -> Self {
        lock(&self.0).options.device.is_counted = true;
        self
    }

    /// The assigned name is that of a vendor's tape, and the file is the one that the tape is at when it is opened.
    #[must_use]
    pub fn on_reel(self) -> Self {
        lock(&self.0).put_on_reel(None);
        self
    }

    /// `MULTIPLE FILE TAPE`: the assigned name is that of a vendor's tape, and the file is at this position on it.
    #[must_use]
    pub fn on_reel_at(self, position: i64) -> Self {
        lock(&self.0).put_on_reel(Some(position));
        self
    }

    /// `OPEN WITH NO REWIND` of a file [on a reel](Self::on_reel).
    pub fn open_in_place(&self, run: &mut RunUnit, mode: Mode) -> FileResult {
        lock(&self.0).wind(Start::InPlace);
        self.open(run, mode)
    }

    /// `CLOSE WITH NO REWIND` of a file [on a reel](Self::on_reel).
    pub fn close_in_place(&self) -> FileResult {
        lock(&self.0).close_in_place()
    }
}

impl LineFile {
    /// The width of a vendor's cards. The rest of a longer record is not punched, and reads as spaces.
    #[must_use]
    pub fn card_columns(self, columns: usize) -> Self {
        lock(&self.0).options.device.columns = Some(columns);
        self
    }

    /// A vendor's printer goes on to the next form after its overflow mark.
    #[must_use]
    pub fn skipping_at_overflow(self) -> Self {
        lock(&self.0).options.device.skips_at_overflow = true;
        self
    }
}

macro_rules! carriage_verbs {
    ($($file:ident),*) => {$(
        impl $file {
            /// A vendor's file is text for a printer. A plain `WRITE` is `AFTER ADVANCING 1`, and line 60 is the end
            /// of the page.
            #[must_use]
            pub fn printer(self) -> Self {
                lock(&self.0).options.device.is_printer = true;
                self
            }

            /// The records of a vendor's file have carriage control.
            #[must_use]
            pub fn control_byte(self, control: ControlByte) -> Self {
                lock(&self.0).options.device.control = Some(control);
                self
            }

            /// `WRITE ... AFTER POSITIONING` an ASA control character.
            pub fn write_positioned(
                &self,
                record: &(impl AsRef<[u8]> + ?Sized),
                control: &(impl AsRef<[u8]> + ?Sized),
            ) -> FileResult {
                write_positioned(&self.0, record.as_ref(), control.as_ref())
            }

            /// Stores the control character of the last `WRITE` in the byte that `record` reserves for it.
            pub fn copy_control(&self, record: &mut (impl AsMut<[u8]> + ?Sized)) {
                copy_control(&self.0, record.as_mut());
            }

            /// `WRITE ... AFTER ADVANCING` of a report's line, which has no control byte and is cut to fit.
            pub fn print_line(&self, line: &(impl AsRef<[u8]> + ?Sized), advance: Advance) -> FileResult {
                print_line(&self.0, &[], line.as_ref(), advance)
            }

            /// The same for a report with a `CODE`, which goes before the control byte.
            pub fn print_coded_line(
                &self,
                code: &(impl AsRef<[u8]> + ?Sized),
                line: &(impl AsRef<[u8]> + ?Sized),
                advance: Advance,
            ) -> FileResult {
                print_line(&self.0, code.as_ref(), line.as_ref(), advance)
            }
        }
    )*};
}

carriage_verbs!(SequentialFile, LineFile);

fn write_positioned(file: &Mutex<Connector<Stream>>, record: &[u8], control: &[u8]) -> FileResult {
    let mut connector = lock(file);
    let motion = Motion::Control(control.first().map_or(b' ', |&control| connector.shape.page.latin1(control)));
    connector.write(Record::whole(record), 0, |stream, record| {
        with_carriage(stream, |carriage, stream| carriage.write(stream, record, Some(motion)))
    })
}

fn copy_control(file: &Mutex<Connector<Stream>>, record: &mut [u8]) {
    if let Some(Stream::Device(device)) = lock(file).organization()
        && let Some(control) = device.carriage.as_ref().and_then(Carriage::reserved_control)
        && let Some(first) = record.first_mut()
    {
        *first = control;
    }
}

fn print_line(file: &Mutex<Connector<Stream>>, code: &[u8], line: &[u8], advance: Advance) -> FileResult {
    let motion = Motion::Advancing(Advancing::After(advance));
    lock(file).write(Record::whole(&[]), 0, |stream, _| {
        with_carriage(stream, |carriage, stream| carriage.print(stream, code, line, motion))
    })
}

fn with_carriage(stream: &mut Stream, verb: impl FnOnce(&mut Carriage, &mut Stream) -> Attempt) -> Attempt {
    if let Stream::Device(device) = stream
        && let Some(carriage) = &mut device.carriage
    {
        return verb(carriage, &mut device.stream);
    }
    Err(Problem::new(Status::NOT_OPEN_FOR_WRITING, "the file is not open for output with carriage control"))
}
