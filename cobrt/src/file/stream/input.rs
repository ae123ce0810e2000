//! A read buffer whose bytes can be replaced in place, for `REWRITE`.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Arc;

use super::organization::BUFFER;
use crate::file::disk::{self, DiskFile};
use crate::run::Console;

pub(super) struct Input {
    source: Source,
    buffer: Vec<u8>,
    /// The part of the buffer that is filled and not yet taken.
    unread: Range<usize>,
    /// The part of the buffer that differs from the file.
    changed: Option<Range<usize>>,
    /// Where the buffer starts in the file.
    offset: u64,
}

enum Source {
    File(DiskFile),
    Console(Arc<Console>),
}

impl Input {
    pub fn file(file: DiskFile) -> Self {
        Self::new(Source::File(file))
    }

    pub fn console(console: Arc<Console>) -> Self {
        Self::new(Source::Console(console))
    }

    fn new(source: Source) -> Self {
        Self { source, buffer: vec![0; BUFFER], unread: 0..0, changed: None, offset: 0 }
    }

    /// The next `length` bytes, or fewer at the end of the file.
    #[inline]
    pub fn take(&mut self, length: usize) -> io::Result<&[u8]> {
        while self.unread.len() < length && self.fill(length)? {}
        Ok(self.advance(length.min(self.unread.len())))
    }

    /// Some bytes up to and including the next newline. Empty only at the end of the file.
    #[inline]
    pub fn take_line_part(&mut self) -> io::Result<&[u8]> {
        if self.unread.is_empty() {
            self.fill(1)?;
        }
        let unread = &self.buffer[self.unread.clone()];
        Ok(self.advance(memchr::memchr(b'\n', unread).map_or(unread.len(), |at| at + 1)))
    }

    /// Passes over `length` bytes, and tells whether there were that many.
    pub fn skip(&mut self, mut length: usize) -> io::Result<bool> {
        while length > 0 {
            match self.take(length.min(BUFFER))?.len() {
                0 => return Ok(false),
                taken => length -= taken,
            }
        }
        Ok(true)
    }

    /// Replaces the bytes just taken.
    pub fn replace_taken(&mut self, bytes: &[u8]) {
        let taken = self.unread.start - bytes.len()..self.unread.start;
        self.buffer[taken.clone()].copy_from_slice(bytes);
        self.changed.get_or_insert(taken.clone()).end = taken.end;
    }

    /// Writes at the end of the file, all of which has been taken.
    #[cfg(feature = "vendor")]
    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_back()?;
        if let Source::File(file) = &self.source {
            disk::write_at(file, self.position(), bytes)?;
        }
        self.seek(self.position() + bytes.len() as u64)
    }

    pub fn write_back(&mut self) -> io::Result<()> {
        if let (Some(changed), Source::File(file)) = (self.changed.take(), &mut self.source) {
            disk::write_at(file, self.offset + changed.start as u64, &self.buffer[changed])?;
            file.0.seek(SeekFrom::Start(self.offset + self.unread.end as u64))?;
        }
        Ok(())
    }

    pub fn commit(&mut self) -> io::Result<()> {
        self.write_back()?;
        match &self.source {
            Source::File(file) if file.metadata()?.is_file() => file.sync_data(),
            Source::File(_) | Source::Console(_) => Ok(()),
        }
    }

    /// The offset of the next byte to be taken.
    pub fn position(&self) -> u64 {
        self.offset + self.unread.start as u64
    }

    pub fn seek(&mut self, offset: u64) -> io::Result<()> {
        if let Source::File(file) = &mut self.source {
            self.offset = file.0.seek(SeekFrom::Start(offset))?;
            self.unread = 0..0;
        }
        Ok(())
    }

    #[inline]
    fn advance(&mut self, length: usize) -> &[u8] {
        self.unread.start += length;
        &self.buffer[self.unread.start - length..self.unread.start]
    }

    /// Reads more, with room for `wanted` unread bytes. False at the end of the file.
    #[cold]
    fn fill(&mut self, wanted: usize) -> io::Result<bool> {
        self.write_back()?;
        self.buffer.copy_within(self.unread.clone(), 0);
        self.offset += self.unread.start as u64;
        self.unread = 0..self.unread.len();
        self.buffer.resize(self.buffer.len().max(wanted), 0);
        let room = &mut self.buffer[self.unread.end..];
        let count = loop {
            let read = match &mut self.source {
                Source::File(file) => file.0.read(room),
                Source::Console(console) => console.read_line_part(room),
            };
            match read {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                read => break read?,
            }
        };
        self.unread.end += count;
        Ok(count > 0)
    }
}
