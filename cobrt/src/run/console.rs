//! `DISPLAY` and `ACCEPT`.

use std::io::{self, BufRead, Cursor, IsTerminal, Write};
use std::sync::Mutex;

use super::{RunUnit, lock};
use crate::charset::{Charset, CodePage};
use crate::{Fault, Show, TextBuf};

const BUFFER: usize = 32 << 10;

/// `DISPLAY`: shows the operands, which implement [`Show`], on one line of standard output.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut run = RunUnit::new().capturing_output();
/// display_inline!(run, "TOTAL");
/// display!(run, " ", Zoned::<3>::new(42));
/// assert_eq!(run.take_output(), b"TOTAL 042\n");
/// ```
#[macro_export]
macro_rules! display {
    ($run:expr $(, $operand:expr)* $(,)?) => { $crate::display_inline!($run $(, $operand)*, "\n") };
}

/// `DISPLAY ... WITH NO ADVANCING`.
#[macro_export]
macro_rules! display_inline {
    ($run:expr $(, $operand:expr)* $(,)?) => { $run.line()$(.show(&$operand))*.print(&$run) };
}

/// `DISPLAY ... UPON SYSERR`.
#[macro_export]
macro_rules! display_error {
    ($run:expr $(, $operand:expr)* $(,)?) => { $crate::display_error_inline!($run $(, $operand)*, "\n") };
}

/// `DISPLAY ... UPON SYSERR WITH NO ADVANCING`.
#[macro_export]
macro_rules! display_error_inline {
    ($run:expr $(, $operand:expr)* $(,)?) => { $run.line()$(.show(&$operand))*.print_error(&$run) };
}

/// The text of a `DISPLAY` in the making. It does not borrow the run unit, so that operands can.
#[doc(hidden)]
pub struct Line(Vec<u8>);

impl Line {
    #[inline]
    pub fn show(mut self, operand: &(impl Show + ?Sized)) -> Self {
        operand.show(&mut self.0);
        self
    }

    #[track_caller]
    pub fn print(self, run: &RunUnit) {
        if let Err(error) = run.console.write(&self.0) {
            Fault::raise(output_failure(error));
        }
        run.spare_line.set(self.0);
    }

    #[track_caller]
    pub fn print_error(self, run: &RunUnit) {
        if let Err(error) = run.console.flush() {
            Fault::raise(output_failure(error));
        }
        if let Err(error) = run.console.write_error(&self.0) {
            Fault::raise(format!("cannot write to standard error: {error}"));
        }
    }
}

impl RunUnit {
    /// Keeps what the programs display, for [`take_output`](Self::take_output) and
    /// [`take_error_output`](Self::take_error_output).
    #[must_use]
    pub fn capturing_output(self) -> Self {
        lock(&self.console.output).target = Target::Captured;
        self
    }

    /// Gives the programs these bytes in place of standard input.
    #[must_use]
    pub fn with_input(self, input: impl Into<Vec<u8>>) -> Self {
        *lock(&self.console.input) = Some(Cursor::new(input.into()));
        self
    }

    /// The standard output captured since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        let mut output = lock(&self.console.output);
        if output.target == Target::Captured { std::mem::take(&mut output.pending) } else { Vec::new() }
    }

    /// The standard error captured since the last call.
    pub fn take_error_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut lock(&self.console.output).errors)
    }

    /// `ACCEPT`: the next line of standard input, which is empty at the end.
    #[track_caller]
    pub fn accept<C: Charset>(&self) -> TextBuf<C> {
        if let Err(error) = self.console.flush() {
            Fault::raise(output_failure(error));
        }
        let mut line = Vec::new();
        if let Err(error) = self.console.with_input(|input| input.read_until(b'\n', &mut line)) {
            Fault::raise(format!("cannot read standard input: {error}"));
        }
        line.pop_if(|byte| *byte == b'\n');
        line.pop_if(|byte| *byte == b'\r');
        text(line)
    }

    /// Like [`accept`](Self::accept), but a line of more than `length` characters loses its end.
    #[track_caller]
    pub fn accept_up_to<C: Charset>(&self, length: i64) -> TextBuf<C> {
        let line = self.accept::<C>();
        line.first(length.clamp(0, line.length())).to_owned()
    }

    #[doc(hidden)]
    pub fn line(&self) -> Line {
        let mut line = self.spare_line.take();
        line.clear();
        Line(line)
    }
}

/// The standard streams. Input and output lock separately, so that a signal can flush while a program waits to read.
#[derive(Default)]
pub(crate) struct Console {
    output: Mutex<Output>,
    /// Supplied in place of standard input.
    input: Mutex<Option<Cursor<Vec<u8>>>>,
}

#[derive(Default)]
struct Output {
    target: Target,
    pending: Vec<u8>,
    /// Takes the place of standard output.
    #[cfg(feature = "jobs")]
    file: Option<std::fs::File>,
    /// Captured standard error.
    errors: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Terminal,
    Stream,
    Captured,
}

impl Default for Target {
    fn default() -> Self {
        if io::stdout().is_terminal() { Self::Terminal } else { Self::Stream }
    }
}

impl Console {
    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let mut output = lock(&self.output);
        output.pending.extend_from_slice(bytes);
        if output.target == Target::Terminal || output.pending.len() >= BUFFER { output.flush() } else { Ok(()) }
    }

    pub fn flush(&self) -> io::Result<()> {
        lock(&self.output).flush()
    }

    /// Sends what is displayed to `file`, and not to standard output.
    #[cfg(feature = "jobs")]
    pub fn redirect(&self, file: std::fs::File) {
        let mut output = lock(&self.output);
        (output.target, output.file) = (Target::Stream, Some(file));
    }

    /// Flushes, and blocks all later output, in a process about to die.
    #[cfg(unix)]
    pub(super) fn flush_for_ever(&self) -> io::Result<()> {
        let mut output = lock(&self.output);
        let flushed = output.flush();
        std::mem::forget(output);
        flushed
    }

    /// Reads no further than the end of a line, leaving the rest for `ACCEPT`.
    pub fn read_line_part(&self, room: &mut [u8]) -> io::Result<usize> {
        self.flush()?;
        self.with_input(|input| {
            let available = input.fill_buf()?;
            let count = memchr::memchr(b'\n', available).map_or(available.len(), |at| at + 1).min(room.len());
            room[..count].copy_from_slice(&available[..count]);
            input.consume(count);
            Ok(count)
        })
    }

    fn write_error(&self, bytes: &[u8]) -> io::Result<()> {
        let mut output = lock(&self.output);
        if output.target == Target::Captured { output.errors.write_all(bytes) } else { io::stderr().write_all(bytes) }
    }

    pub(super) fn with_input<T>(&self, read: impl FnOnce(&mut dyn BufRead) -> T) -> T {
        match &mut *lock(&self.input) {
            Some(supplied) => read(supplied),
            None => read(&mut io::stdin().lock()),
        }
    }
}

impl Output {
    fn flush(&mut self) -> io::Result<()> {
        if self.target == Target::Captured || self.pending.is_empty() {
            return Ok(());
        }
        #[cfg(feature = "jobs")]
        if let Some(file) = &mut self.file {
            return file.write_all(self.pending.drain(..).as_slice());
        }
        let mut stdout = io::stdout().lock();
        let written = stdout.write_all(&self.pending).and_then(|()| stdout.flush());
        self.pending.clear();
        written
    }
}

pub(super) fn output_failure(error: io::Error) -> String {
    format!("cannot write to standard output: {error}")
}

/// Text from outside the program, in its stored form.
pub(super) fn text<C: Charset>(mut bytes: Vec<u8>) -> TextBuf<C> {
    encode_text(C::PAGE, &mut bytes);
    TextBuf::new(&bytes[..])
}

/// Converts UTF-8 to EBCDIC, if that is the code page. Bytes that are not UTF-8 count as ISO 8859-1, and a character
/// that the page lacks becomes SUB.
#[inline]
pub(crate) fn encode_text(page: &CodePage, text: &mut Vec<u8>) {
    const SUBSTITUTE: u8 = 0x1A;
    if !page.is_ebcdic() {
        return;
    }
    if text.is_ascii() {
        text.iter_mut().for_each(|byte| *byte = page.stored(*byte));
        return;
    }
    for chunk in std::mem::take(text).utf8_chunks() {
        text.extend(chunk.valid().chars().map(|character| page.encode(character).unwrap_or(page.stored(SUBSTITUTE))));
        text.extend(chunk.invalid().iter().map(|&byte| page.stored(byte)));
    }
}

/// Appends stored text to `out`, as UTF-8 if the code page is EBCDIC.
#[inline]
pub(crate) fn decode_text(page: &CodePage, stored: &[u8], out: &mut Vec<u8>) {
    if !page.is_ebcdic() {
        return out.extend_from_slice(stored);
    }
    let start = out.len();
    out.extend(stored.iter().map(|&byte| page.latin1(byte)));
    if !out[start..].is_ascii() {
        out.truncate(start);
        out.extend(stored.iter().map(|&byte| page.decode(byte)).collect::<String>().bytes());
    }
}
