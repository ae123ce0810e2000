//! Files by name, and as streams of bytes. The return codes are GnuCOBOL's.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use super::Reply;
use crate::charset::Charset;
use crate::function::within;
use crate::{Chars, RunUnit, TextBuf};

const AT_END: i64 = 10;
const WRITE_FAILED: i64 = 30;
const NOT_FOUND: i64 = 35;
const FAILED: i64 = 128;
const INVALID: i64 = -1;
const BAD_ARGUMENT: i64 = 129;

/// The open files. A handle is a position here, counted from 1.
#[derive(Default)]
pub(in crate::run) struct ByteStreams(Vec<Option<File>>);

impl ByteStreams {
    fn add(&mut self, file: File) -> i32 {
        let free = self.0.iter().position(Option::is_none).unwrap_or(self.0.len());
        self.0.resize_with(self.0.len().max(free + 1), || None);
        self.0[free] = Some(file);
        free as i32 + 1
    }

    fn slot<C>(&mut self, handle: &Chars<C>) -> Option<&mut Option<File>> {
        let number = u32::from_le_bytes(*handle.bytes.first_chunk()?);
        self.0.get_mut(number.checked_sub(1)? as usize)
    }

    fn at<C>(&mut self, handle: &Chars<C>, offset: i64) -> Option<&mut File> {
        let file = self.slot(handle)?.as_mut()?;
        file.seek(SeekFrom::Start(offset.try_into().ok()?)).ok()?;
        Some(file)
    }
}

impl RunUnit {
    /// `CBL_OPEN_FILE`, to read (1), write afresh (2) or do both (3). The reply's text is the handle.
    #[track_caller]
    pub fn open_bytes<C: Charset>(&mut self, name: &str, access: i64, handle: &Chars<C>) -> Reply {
        self.open_stream(name, access, handle, false)
    }

    /// `CBL_CREATE_FILE`. The reply's text is the handle.
    #[track_caller]
    pub fn create_bytes<C: Charset>(&mut self, name: &str, access: i64, handle: &Chars<C>) -> Reply {
        self.open_stream(name, access, handle, true)
    }

    /// `CBL_READ_FILE`. The reply's text is the buffer. Its integer is the offset or, with flag 128, the file's size.
    #[track_caller]
    pub fn read_bytes<C: Charset>(
        &mut self,
        handle: &Chars<C>,
        offset: i64,
        count: i64,
        flags: i64,
        buffer: &Chars<C>,
    ) -> Reply {
        let mut reply = Reply { status: INVALID, text: buffer.bytes.to_vec(), integer: offset, ..Reply::default() };
        let (count, mut bytes) = (within(count, buffer), Vec::new());
        let Some(file) = self.byte_streams.at(handle, offset) else { return reply };
        if Read::take(&*file, count as u64).read_to_end(&mut bytes).is_ok() {
            reply.text[..bytes.len()].copy_from_slice(&bytes);
            reply.status = if bytes.is_empty() && count > 0 { AT_END } else { 0 };
        }
        if flags & 128 != 0 {
            match file.metadata() {
                Ok(metadata) => reply.integer = metadata.len() as i64,
                Err(_) => reply.status = INVALID,
            }
        }
        reply
    }

    /// `CBL_WRITE_FILE`.
    #[track_caller]
    pub fn write_bytes<C: Charset>(&mut self, handle: &Chars<C>, offset: i64, count: i64, buffer: &Chars<C>) -> i64 {
        let bytes = &buffer.bytes[..within(count, buffer)];
        self.byte_streams.at(handle, offset).map_or(INVALID, |file| code(file.write_all(bytes), WRITE_FAILED))
    }

    /// `CBL_CLOSE_FILE`.
    pub fn close_bytes<C: Charset>(&mut self, handle: &Chars<C>) -> i64 {
        self.byte_streams.slot(handle).and_then(Option::take).map_or(INVALID, |_| 0)
    }

    /// `CBL_CHECK_FILE_EXIST`. The reply's text is the size in eight bytes, and then the day, month, year in two
    /// bytes, hour, minute, second and a zero.
    #[track_caller]
    pub fn file_details<C: Charset>(&self, name: &str, details: &Chars<C>) -> Reply {
        let found = fs::metadata(path(name)).ok().and_then(|metadata| {
            let changed = Timestamp::try_from(metadata.modified().ok()?).ok()?;
            let time = ZonedDateTime::new(changed, TimeZone::system()).datetime();
            let date = [time.day(), time.month()].map(i8::cast_unsigned);
            let clock = [time.hour(), time.minute(), time.second(), 0].map(i8::cast_unsigned);
            Some([&metadata.len().to_be_bytes()[..], &date, &time.year().to_be_bytes(), &clock].concat())
        });
        found.map_or_else(|| overlaid(details, &[], NOT_FOUND), |found| overlaid(details, &found, 0))
    }

    /// `CBL_DELETE_FILE`.
    pub fn delete_file(&self, name: &str) -> i64 {
        code(fs::remove_file(path(name)), FAILED)
    }

    /// `CBL_COPY_FILE`.
    pub fn copy_file(&self, from: &str, to: &str) -> i64 {
        code(File::open(path(from)).and_then(|mut from| io::copy(&mut from, &mut File::create(path(to))?)), INVALID)
    }

    /// `CBL_RENAME_FILE`.
    pub fn rename_file(&self, from: &str, to: &str) -> i64 {
        code(fs::rename(path(from), path(to)), FAILED)
    }

    /// `CBL_CREATE_DIR`.
    pub fn create_directory(&self, name: &str) -> i64 {
        code(fs::create_dir(path(name)), FAILED)
    }

    /// `CBL_DELETE_DIR`, of an empty directory.
    pub fn delete_directory(&self, name: &str) -> i64 {
        code(fs::remove_dir(path(name)), FAILED)
    }

    /// `CBL_CHANGE_DIR`, for the whole process and so for every run unit in it.
    pub fn change_directory(&self, name: &str) -> i64 {
        code(std::env::set_current_dir(path(name)), FAILED)
    }

    /// `CBL_GET_CURRENT_DIR`. The reply's text has the name in its first `length` bytes, in quotes if it has a space.
    #[track_caller]
    pub fn current_directory<C: Charset>(&self, flags: i64, length: i64, name: &Chars<C>) -> Reply {
        if flags != 0 || length < 1 {
            return overlaid(name, &[], if length < 1 { FAILED } else { BAD_ARGUMENT });
        }
        let directory = std::env::current_dir().ok().map(|directory| directory.to_string_lossy().into_owned());
        let quoted = directory.map(|it| TextBuf::<C>::new(if it.contains(' ') { format!("\"{it}\"") } else { it }));
        let fitting = quoted.filter(|quoted| quoted.length() <= length);
        let status = if fitting.is_some() { 0 } else { FAILED };
        let text = TextBuf::<C>::padded(fitting.unwrap_or_else(|| TextBuf::new("")), within(length, name) as i64);
        overlaid(name, &text.bytes, status)
    }

    #[track_caller]
    fn open_stream<C: Charset>(&mut self, name: &str, access: i64, handle: &Chars<C>, is_new: bool) -> Reply {
        // The higher bits ask for large files, which these always are.
        let access @ 1..=3 = access & 0x3F else { return overlaid(handle, &[0xFF; 4], INVALID) };
        let is_new = is_new || access == 2;
        let mut options = OpenOptions::new();
        options.read(access != 2).write(access != 1 || is_new).create(is_new).truncate(is_new);
        match options.open(path(name)) {
            Ok(file) => overlaid(handle, &self.byte_streams.add(file).to_le_bytes(), 0),
            Err(_) => overlaid(handle, &[0xFF; 4], NOT_FOUND),
        }
    }
}

/// A name ends at a NUL, and may be in quotes.
fn path(name: &str) -> &str {
    name.split('\0').next().unwrap_or_default().trim_end_matches(' ').trim_matches('"')
}

fn code<T>(outcome: io::Result<T>, failure: i64) -> i64 {
    outcome.map_or(failure, |_| 0)
}

/// A reply whose text is `item` with `start` as its first bytes.
#[track_caller]
pub(super) fn overlaid<C: Charset>(item: &Chars<C>, start: &[u8], status: i64) -> Reply {
    let text = [start, &item.bytes[within(start.len() as i64, item)..]].concat();
    Reply { status, text, ..Reply::default() }
}
