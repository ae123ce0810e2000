//! An open sequential file, which is either being read or being written.

use std::fs::OpenOptions;

use super::Advancing;
#[cfg(feature = "vendor")]
use super::device::{self, Device};
use super::input::Input;
use super::linage::{Linage, Pages};
use super::reader::Reader;
use super::writer::{Sink, Writer};
use crate::file::connector::{Found, Opening, Organization, is_console};
use crate::file::disk::DiskFile;
use crate::file::status::{Attempt, Problem};
use crate::file::{Direction, Mode, Status, disk};
#[cfg(feature = "jobs")]
use crate::file::{allocation::Form, connector::Shape};

pub(super) enum Stream {
    Reading(Reader),
    Writing(Writer),
    #[cfg(feature = "vendor")]
    Device(Box<Device>),
}

#[derive(Default)]
pub(super) struct Options {
    pub is_text: bool,
    pub has_descriptors: bool,
    pub is_reversed: bool,
    pub linage: Option<Linage>,
    #[cfg(feature = "vendor")]
    pub device: device::Options,
}

/// How records are told apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Fixed,
    /// Each follows a header of [`HEADER`] bytes: its length, big-endian, with the low 16 bits first.
    Variable,
    /// Each follows one of IBM's record descriptor words.
    Described,
    Lines,
}

pub(super) const HEADER: usize = 4;

/// Large enough that system calls cost little, and small enough to stay in the processor's cache.
pub(super) const BUFFER: usize = 128 << 10;

impl Stream {
    pub fn pages(&mut self) -> Option<&mut Pages> {
        match self {
            Self::Reading(_) => None,
            Self::Writing(writer) => writer.pages.as_mut(),
            #[cfg(feature = "vendor")]
            Self::Device(device) => device.stream.pages(),
        }
    }

    pub fn is_at_page_end(&mut self) -> bool {
        match self {
            #[cfg(feature = "vendor")]
            Self::Device(device) if device.is_at_page_end() => true,
            _ => self.pages().is_some_and(|pages| pages.is_at_end),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put(&mut self, record: &[u8], advancing: Option<Advancing>) -> Attempt {
        match self {
            Self::Reading(_) => Err(Status::NOT_OPEN_FOR_WRITING.into()),
            Self::Writing(writer) => writer.write(record, advancing).map(|()| Status::SUCCESS),
            #[cfg(feature = "vendor")]
            Self::Device(device) => device.put(record, advancing),
        }
    }

    /// Opens the file with no regard to its vendor.
    pub fn plain(opening: &Opening<'_>, options: &Options) -> Attempt<Self> {
        let Opening { run, path, mode, shape, .. } = *opening;
        let format = match (options.is_text || options.linage.is_some(), shape.is_varying) {
            (true, _) => Format::Lines,
            (false, _) if options.has_descriptors => Format::Described,
            (false, true) => Format::Variable,
            (false, false) => Format::Fixed,
        };
        #[cfg(feature = "jobs")]
        let format = if opening.binding.is_text { Format::Lines } else { format };
        let refuse = |cause| Err(Problem::new(Status::NOT_PERMITTED, cause));
        match mode {
            Mode::Output | Mode::Extend => {
                let pages = options.linage.map(Pages::new).transpose()?;
                let sink = if is_console(path) {
                    Sink::Console(run.console())
                } else {
                    Sink::file(open_file(opening)?, path)?
                };
                Writer::new(sink, format, shape.page, pages).map(Self::Writing)
            }
            Mode::InputOutput if format == Format::Lines => refuse("a text file cannot be opened for I-O"),
            Mode::Input if options.is_reversed && !matches!(format, Format::Fixed | Format::Described) => {
                refuse("only records of one length can be read in reverse")
            }
            Mode::Input if options.is_reversed => {
                Reader::reversed(open_file(opening)?, format, shape).map(Self::Reading)
            }
            Mode::Input if is_console(path) => {
                Ok(Self::Reading(Reader::new(Input::console(run.console()), format, shape)))
            }
            Mode::Input | Mode::InputOutput => {
                Ok(Self::Reading(Reader::new(Input::file(open_file(opening)?), format, shape)))
            }
        }
    }
}

impl Organization for Stream {
    type Options = Options;

    fn open(opening: &Opening<'_>, options: &Options) -> Attempt<Self> {
        #[cfg(feature = "vendor")]
        if let Some(habits) = opening.habits {
            return Device::open(opening, habits, options).map(|device| Self::Device(Box::new(device)));
        }
        Self::plain(opening, options)
    }

    #[cfg(feature = "jobs")]
    fn form(options: &Options, shape: Shape) -> (Form, bool) {
        let form = match (options.is_text || options.linage.is_some(), shape.is_varying) {
            (true, _) => Form::Lines,
            (false, _) if options.has_descriptors => Form::Described,
            (false, true) => Form::Counted,
            (false, false) => Form::Fixed,
        };
        (form(shape.max + options.device.added_length()), options.linage.is_some() || options.device.moves_paper())
    }

    #[cfg(feature = "jobs")]
    fn has_text(&self) -> bool {
        match self {
            Self::Reading(_) => false,
            Self::Writing(writer) => writer.is_text,
            #[cfg(feature = "vendor")]
            Self::Device(device) => device.stream.has_text(),
        }
    }

    #[cfg(feature = "vendor")]
    fn takes_write_in_update(&self) -> bool {
        matches!(self, Self::Device(device) if device.write_updates())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, _: Direction, area: &mut [u8]) -> Attempt<Found> {
        match self {
            Self::Reading(reader) => reader.read(area),
            Self::Writing(_) => Err(Status::NOT_OPEN_FOR_READING.into()),
            #[cfg(feature = "vendor")]
            Self::Device(device) => device.read(area),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, record: &[u8]) -> Attempt {
        self.put(record, None)
    }

    fn rewrite(&mut self, record: &[u8]) -> Attempt {
        match self {
            Self::Reading(reader) => reader.rewrite(record),
            Self::Writing(_) => Err(Status::NOT_OPEN_FOR_UPDATE.into()),
            #[cfg(feature = "vendor")]
            Self::Device(device) => device.rewrite(record),
        }
    }

    fn commit(&mut self) -> Attempt<()> {
        Ok(match self {
            Self::Reading(reader) => reader.input.commit(),
            Self::Writing(writer) => writer.commit(),
            #[cfg(feature = "vendor")]
            Self::Device(device) => return device.stream.commit(),
        }?)
    }

    fn close(self) -> Attempt<()> {
        Ok(match self {
            Self::Reading(mut reader) => reader.input.write_back(),
            Self::Writing(writer) => writer.close(),
            #[cfg(feature = "vendor")]
            Self::Device(device) => return device.stream.close(),
        }?)
    }
}

pub(in crate::file) fn open_file(opening: &Opening<'_>) -> Attempt<DiskFile> {
    let Opening { path, mode, is_new, is_open_here, shape, .. } = *opening;
    let file = OpenOptions::new()
        .read(matches!(mode, Mode::Input | Mode::InputOutput))
        .write(mode != Mode::Input)
        .append(mode == Mode::Extend)
        .create(is_new)
        .open(path)
        .map(DiskFile)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(Problem::new(Status::NOT_PERMITTED, "it is a folder"));
    }
    if shape.max == 0 {
        return Err(Problem::new(Status::CONFLICTING_ATTRIBUTES, "its records have no length"));
    }
    if metadata.is_file() {
        // Programs do open one sequential file under two names, so the lock keeps out only other run units.
        if !is_open_here {
            disk::lock(&file, path, mode)?;
        }
        // Only now, since emptying a file that turns out to be in use would destroy it.
        if mode == Mode::Output {
            file.set_len(0)?;
        }
    }
    Ok(file)
}
