//! Turns records and paper movements into the bytes of a sequential file.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decoder::Decoder;
use super::linage::Pages;
use super::organization::{BUFFER, Format};
use super::{Advance, Advancing, descriptor};
use crate::charset::CodePage;
use crate::file::disk::{self, DiskFile};
use crate::file::status::Attempt;
use crate::run::Console;
use crate::text::unpadded_length;

pub(super) struct Writer {
    pub pages: Option<Pages>,
    sink: Sink,
    buffer: Vec<u8>,
    /// How much the buffer collects before it goes to the sink.
    threshold: usize,
    format: Format,
    decoder: Decoder,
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
        let is_text = format == Format::Lines;
        let mut writer = Self {
            pages,
            sink,
            buffer: Vec::new(),
            threshold,
            format,
            decoder: Decoder::new(page),
            is_text,
            owes_newline: false,
        };
        writer.newlines(top_margin)?;
        Ok(writer)
    }

    #[inline]
    pub fn write(&mut self, record: &[u8], advancing: Option<Advancing>) -> Attempt<()> {
        let default = (self.format == Format::Lines).then_some(Advancing::Before(Advance::Lines(1)));
        match advancing.or(default) {
            None => self.put(record),
            Some(Advancing::Before(advance)) => {
                (self.is_text, self.owes_newline) = (true, false);
                self.put(record);
                self.advance(advance)?;
            }
            Some(Advancing::After(advance)) => {
                (self.is_text, self.owes_newline) = (true, self.pages.is_none());
                self.advance(advance)?;
                self.put(record);
            }
        }
        Ok(self.flush_if_full()?)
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
            self.buffer.push(b'\n');
        }
        self.flush()
    }

    #[inline]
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
        if self.is_text {
            self.decoder.append(record, &mut self.buffer);
        } else {
            self.buffer.extend_from_slice(record);
        }
        if self.pages.is_some() {
            self.buffer.push(b'\n');
        }
    }

    #[inline]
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
            (None, None) => self.buffer.push(b'\x0C'),
            (None, Some(0)) => self.buffer.push(b'\r'),
            (None, Some(lines)) => self.newlines(lines)?,
        }
        Ok(())
    }

    #[inline]
    fn newlines(&mut self, count: i64) -> io::Result<()> {
        (0..count).try_for_each(|_| {
            self.buffer.push(b'\n');
            self.flush_if_full()
        })
    }

    #[inline]
    fn flush_if_full(&mut self) -> io::Result<()> {
        if self.buffer.len() > self.threshold { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::File(file, _) | Sink::Device(file) => file.0.write_all(&self.buffer)?,
            Sink::Console(console) => console.write(&self.buffer)?,
        }
        self.buffer.clear();
        Ok(())
    }
}
