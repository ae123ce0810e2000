//! The format of a relative file, behind a write-back cache.
//!
//! The file is a header and then slots of one size. A slot is the record area followed by a *mark*: 0 if the slot is
//! empty, or else the record's length plus 1. The mark comes last so that a write which is cut short leaves a new
//! slot empty. Numbers are 32 bits and big-endian.

use std::io;
use std::ops::Range;
use std::path::Path;

use crate::file::disk::DiskFile;
use crate::file::status::{Attempt, Problem};
use crate::file::{Mode, Status, disk};

const MAGIC: &[u8; 8] = b"COBRTREL";
const VERSION: u32 = 1;
/// The magic bytes, the version and the length of the record area.
const HEADER: usize = 16;
const MARK: usize = 4;

const BLOCK_BYTES: usize = 4 << 10;
/// The most blocks that are read ahead in one call.
const READ_AHEAD: usize = 32;
const CACHE_BYTES: usize = 64 << 20;
/// No slot lies beyond this offset, which common file systems can all reach.
const LARGEST_FILE: u64 = 1 << 43;

pub(super) struct Slots {
    file: DiskFile,
    slot_size: usize,
    /// A block holds 2 to this power slots.
    block_shift: u32,
    /// Block `n` can only be in frame `n` modulo `frame_count`, a power of two.
    frames: Vec<Frame>,
    frame_count: u64,
    /// The bytes of the frames end to end, so that neighbouring blocks move in one call. Those unused take no memory.
    cache: Vec<u8>,
    /// The block after the last that was loaded.
    expected: u64,
    count: u64,
    count_on_disk: u64,
    is_committed: bool,
}

#[derive(Default)]
struct Frame {
    /// The block that it holds.
    number: Option<u64>,
    is_changed: bool,
}

impl Slots {
    pub fn create(path: &Path, length: usize) -> Attempt<Self> {
        let stated = u32::try_from(length).map_err(|_| Status::CONFLICTING_ATTRIBUTES)?;
        let header = [&MAGIC[..], &VERSION.to_be_bytes(), &stated.to_be_bytes()].concat();
        let (file, ()) = disk::replace(path, |file| Ok(disk::write_at(file, 0, &header)?))?;
        Ok(Self::new(file, length, 0))
    }

    pub fn open(path: &Path, mode: Mode, length: usize) -> Attempt<Self> {
        let file = disk::open_locked(path, mode)?;
        let conflict = |cause: &str| Err(Problem::new(Status::CONFLICTING_ATTRIBUTES, cause));
        let mut header = [0; HEADER];
        let body = file.metadata()?.len().checked_sub(HEADER as u64);
        if body.is_some() {
            disk::read_at(&file, 0, &mut header)?;
        }
        let (version, stated, slot_size) = (number(&header[8..]), number(&header[12..]), (length + MARK) as u64);
        match body.filter(|_| header.starts_with(MAGIC)) {
            None => conflict("it is not a relative file"),
            Some(_) if version != VERSION as usize => {
                conflict(&format!("its format, {version}, needs a newer runtime"))
            }
            Some(_) if stated != length => conflict(&format!("its records have {stated} bytes, not {length}")),
            Some(body) if body.is_multiple_of(slot_size) => Ok(Self::new(file, length, body / slot_size)),
            Some(_) => Err(Problem::new(Status::PERMANENT_ERROR, "the file ends in the middle of a record")),
        }
    }

    fn new(file: DiskFile, length: usize, count: u64) -> Self {
        let slot_size = length + MARK;
        let block_shift = (BLOCK_BYTES / slot_size).max(1).ilog2();
        let frame_count = 1 << (CACHE_BYTES / (slot_size << block_shift)).max(1).ilog2();
        Self {
            file,
            slot_size,
            block_shift,
            frames: Vec::new(),
            frame_count,
            cache: vec![0; frame_count as usize * (slot_size << block_shift)],
            expected: 0,
            count,
            count_on_disk: count,
            is_committed: true,
        }
    }

    /// The highest slot that has ever held a record.
    pub fn count(&self) -> i64 {
        self.count as i64
    }

    #[inline]
    pub fn get(&mut self, key: i64) -> Attempt<Option<&[u8]>> {
        if !(1..=self.count()).contains(&key) {
            return Ok(None);
        }
        let (area, mark) = self.slot(key as u64 - 1, false)?;
        let Some(length) = number(mark).checked_sub(1) else { return Ok(None) };
        let damaged = || Problem::new(Status::PERMANENT_ERROR, format_args!("slot {key} is damaged"));
        area.get(..length).ok_or_else(damaged).map(Some)
    }

    pub fn set(&mut self, key: i64, record: Option<&[u8]>) -> Attempt {
        if key < 1 || (key as u64).saturating_mul(self.slot_size as u64) > LARGEST_FILE {
            return Err(Status::KEY_OUT_OF_BOUNDS.into());
        }
        let (area, mark) = self.slot(key as u64 - 1, true)?;
        let (used, unused) = area.split_at_mut(record.map_or(0, <[u8]>::len));
        used.copy_from_slice(record.unwrap_or_default());
        unused.fill(0);
        mark.copy_from_slice(&record.map_or(0, |record| record.len() as u32 + 1).to_be_bytes());
        self.count = self.count.max(key as u64);
        self.is_committed = false;
        Ok(Status::SUCCESS)
    }

    pub fn commit(&mut self) -> Attempt<()> {
        if !self.is_committed {
            (0..self.frames.len()).try_for_each(|frame| self.write_back(frame))?;
            self.file.sync_data()?;
            self.is_committed = true;
        }
        Ok(())
    }

    /// The record area and the mark of the slot at `index`, which counts from 0.
    #[inline]
    fn slot(&mut self, index: u64, will_change: bool) -> io::Result<(&mut [u8], &mut [u8])> {
        let number = index >> self.block_shift;
        let frame = (number & (self.frame_count - 1)) as usize;
        if self.frames.get(frame).is_none_or(|block| block.number != Some(number)) {
            self.load(frame, number)?;
        }
        self.frames[frame].is_changed |= will_change;
        let start = (index & ((self.frame_count << self.block_shift) - 1)) as usize * self.slot_size;
        Ok(self.cache[start..start + self.slot_size].split_at_mut(self.slot_size - MARK))
    }

    /// Loads a block, and some that follow it if the file is being read in order or is filling the cache.
    #[cold]
    fn load(&mut self, first: usize, number: u64) -> io::Result<()> {
        let reach = (first + READ_AHEAD).min(self.frame_count as usize);
        self.frames.resize_with(self.frames.len().max(reach), Frame::default);
        let blocks_on_disk = self.count_on_disk.div_ceil(1 << self.block_shift);
        let is_filling = blocks_on_disk <= self.frame_count && first > 0 && self.frames[first - 1].number.is_some();
        let is_wanted = |&(frame, block): &(usize, u64)| {
            (number == self.expected || is_filling)
                && block < blocks_on_disk
                && self.frames[frame].number != Some(block)
        };
        let frames = first..first + 1 + (first + 1..reach).zip(number + 1..).take_while(is_wanted).count();

        frames.clone().try_for_each(|frame| self.write_back(frame))?;
        self.frames[frames.clone()].fill_with(Frame::default);
        let ((offset, length), bytes) = (self.extent(number, frames.len()), self.bytes(&frames));
        let (stored, beyond) = self.cache[bytes].split_at_mut(length);
        beyond.fill(0);
        if length > 0 {
            disk::read_at(&self.file, offset, stored)?;
        }
        self.expected = number + frames.len() as u64;
        frames.zip(number..).for_each(|(frame, block)| self.frames[frame].number = Some(block));
        Ok(())
    }

    /// Writes a block if it has changed, with the changed blocks that follow it.
    fn write_back(&mut self, first: usize) -> io::Result<()> {
        let Frame { number: Some(number), is_changed: true } = self.frames[first] else { return Ok(()) };
        let follows = |(frame, block): &(&Frame, u64)| frame.is_changed && frame.number == Some(*block);
        let frames = first..first + self.frames[first..].iter().zip(number..).take_while(follows).count();
        // Growing first, in one step, means that the file never ends inside a slot.
        if ((number + frames.len() as u64) << self.block_shift).min(self.count) > self.count_on_disk {
            self.file.set_len(self.offset(self.count))?;
            self.count_on_disk = self.count;
        }
        let (offset, length) = self.extent(number, frames.len());
        disk::write_at(&self.file, offset, &self.cache[self.bytes(&frames)][..length])?;
        self.frames[frames].iter_mut().for_each(|frame| frame.is_changed = false);
        Ok(())
    }

    /// The offset of some blocks, and how many of their bytes are in the file.
    fn extent(&self, number: u64, blocks: usize) -> (u64, usize) {
        let first = number << self.block_shift;
        let slots = self.count_on_disk.saturating_sub(first).min((blocks as u64) << self.block_shift);
        (self.offset(first), slots as usize * self.slot_size)
    }

    /// The part of the cache that belongs to some frames.
    fn bytes(&self, frames: &Range<usize>) -> Range<usize> {
        let block_size = self.slot_size << self.block_shift;
        frames.start * block_size..frames.end * block_size
    }

    fn offset(&self, index: u64) -> u64 {
        HEADER as u64 + index * self.slot_size as u64
    }
}

/// The length of the record area, if `header` is that of a relative file.
#[cfg(feature = "indexed")]
pub(in crate::file) fn stated_length(header: &[u8]) -> Option<usize> {
    (header.len() >= HEADER && header.starts_with(MAGIC)).then(|| number(&header[12..]))
}

#[inline]
fn number(bytes: &[u8]) -> usize {
    bytes.first_chunk().map_or(0, |&bytes| u32::from_be_bytes(bytes) as usize)
}
