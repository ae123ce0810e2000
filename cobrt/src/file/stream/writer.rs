//! Turns records and paper movements into the bytes of a sequential file.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::courier::Courier;
use super::decoder::Decoder;
use super::linage::Pages;
use super::organization::{BUFFER, Format};
use super::{Advance, Advancing, descriptor};
use crate::charset::CodePage;
use crate::file::disk::{self, DiskFile};
use crate::file::status::Attempt;
use crate::run::Console;
use crate::text::unpadded_length;

/// So many full buffers show that a file is long enough for a second thread.
const COURIER_FROM: usize = 8;

pub(super) struct Writer {
    pub pages: Option<Pages>,
    /// Before the sink, so that it is dropped first.
    courier: Option<Courier>,
    full_buffers: usize,
    sink: Sink,
    buffer: Vec<u8>,
    /// How much the buffer collects before it goes to the sink.
    threshold: usize,
    format: Format,
    decoder: Decoder,
    /// The buffer holds only EBCDIC text, paper movements included. It is quicker to decode all at once.
    is_undecoded: bool,
    /// It holds lines, or has been written with `ADVANCING`.
    pub is_text: bool,
    /// The last movement came before its record, so `CLOSE` ends the line.
    owes_newline: bool,
}

pub(super) enum Sink {
    File(DiskFile, PathBuf),
    /// A pipe, a terminal or the like, which cannot be made durable.
    Device(DiskFile),
    Console(Arc<Console>),
}

impl Sink {
    pub fn file(file: DiskFile, path: &Path) -> io::Result<Self> {
        Ok(if file.metadata()?.is_file() { Self::File(file, path.to_owned()) } else { Self::Device(file) })
    }
}

impl Writer {
    pub fn new(sink: Sink, format: Format, page: &'static CodePage, pages: Option<Pages>) -> Attempt<Self> {
        let threshold = match &sink {
            Sink::Console(_) => 0,
            Sink::Device(device) if device.is_terminal() => 0,
            Sink::File(..) | Sink::Device(_) => BUFFER,
        };
        let top_margin = pages.as_ref().map_or(0, Pages::top_margin);
        let mut writer = Self {
            pages,
            courier: None,
            full_buffers: 0,
            sink,
            buffer: Vec::new(),
            threshold,
            format,
            decoder: Decoder::new(page),
            is_undecoded: false,
            is_text: false,
            owes_newline: false,
        };
        if format == Format::Lines {
            writer.begin_text()?;
        }
        writer.newlines(top_margin)?;
        Ok(writer)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(&mut self, record: &[u8], advancing: Option<Advancing>) -> Attempt<()> {
        let default = (self.format == Format::Lines).then_some(Advancing::Before(Advance::Lines(1)));
        if advancing.is_some() && !self.is_text {
            self.begin_text()?;
        }
        match advancing.or(default) {
            None => self.put(record),
            Some(Advancing::Before(advance)) => {
                self.owes_newline = false;
                self.put(record);
                self.advance(advance)?;
            }
            Some(Advancing::After(advance)) => {
                self.owes_newline = self.pages.is_none();
                self.advance(advance)?;
                self.put(record);
            }
        }
        Ok(self.flush_if_full()?)
    }

    #[cold]
    fn begin_text(&mut self) -> io::Result<()> {
        if self.decoder.page.is_ebcdic() && self.format != Format::Variable {
            self.flush()?;
            self.is_undecoded = true;
        }
        self.is_text = true;
        Ok(())
    }

    pub fn commit(&mut self) -> io::Result<()> {
        self.flush()?;
        match &self.sink {
            Sink::File(file, path) => file.sync_data().map(|()| disk::sync_folder_of(path)),
            Sink::Device(_) => Ok(()),
            Sink::Console(console) => console.flush(),
        }
    }

    pub fn close(mut self) -> io::Result<()> {
        if self.owes_newline {
            self.put_control(b'\n');
        }
        self.flush()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, mut record: &[u8]) {
        match self.format {
            Format::Fixed => {}
            Format::Variable => {
                let [c, d, a, b] = (record.len() as u32).to_be_bytes();
                self.buffer.extend_from_slice(&[a, b, c, d]);
            }
            Format::Described if self.is_text => {}
            Format::Described => return descriptor::write(record, &mut self.buffer),
            Format::Lines => record = &record[..unpadded_length(record, self.decoder.page.space())],
        }
        if self.is_text && !self.is_undecoded {
            self.decoder.append(record, &mut self.buffer);
        } else {
            self.buffer.extend_from_slice(record);
        }
        if self.pages.is_some() {
            self.put_control(b'\n');
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, advance: Advance) -> Attempt<()> {
        let lines = match advance {
            Advance::Page | Advance::Channel(1) => None,
            Advance::Lines(lines) => Some(lines),
            Advance::Channel(_) | Advance::Overflow | Advance::Pocket(_) => Some(1),
        };
        match (&mut self.pages, lines) {
            (Some(pages), _) => {
                let lines = pages.advance(lines)?;
                self.newlines(lines)?;
            }
            (None, None) => self.put_control(b'\x0C'),
            (None, Some(0)) => self.put_control(b'\r'),
            (None, Some(1)) => self.put_control(b'\n'),
            (None, Some(lines)) => self.newlines(lines)?,
        }
        Ok(())
    }

    #[inline]
    fn put_control(&mut self, ascii: u8) {
        self.buffer.push(if self.is_undecoded { self.decoder.page.stored(ascii) } else { ascii });
    }

    #[inline]
    fn newlines(&mut self, count: i64) -> io::Result<()> {
        (0..count).try_for_each(|_| {
            self.put_control(b'\n');
            self.flush_if_full()
        })
    }

    #[inline]
    fn flush_if_full(&mut self) -> io::Result<()> {
        if self.buffer.len() > self.threshold { self.pass_on() } else { Ok(()) }
    }

    fn pass_on(&mut self) -> io::Result<()> {
        self.full_buffers += 1;
        if let (COURIER_FROM, Sink::File(file, _)) = (self.full_buffers, &self.sink) {
            self.courier = Courier::start(file, self.decoder.page);
        }
        let Some(courier) = &mut self.courier else { return self.flush() };
        courier.send(&mut self.buffer, self.is_undecoded)?;
        self.buffer.clear();
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.courier.as_mut().map_or(Ok(()), Courier::wait)?;
        let bytes = if self.is_undecoded { self.decoder.decoded(&self.buffer) } else { &self.buffer };
        match &mut self.sink {
            Sink::File(file, _) | Sink::Device(file) => file.0.write_all(bytes)?,
            Sink::Console(console) => console.write(bytes)?,
        }
        self.buffer.clear();
        Ok(())
    }
}
