//! Sorted runs in a temporary file, and their merging.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::PathBuf;

use super::batch::{Batch, LENGTH, item_at};
use crate::file::read_at;

/// The most that is read or written at once.
const BUFFER: usize = 256 << 10;

pub(super) struct Runs {
    folder: PathBuf,
    /// It has no name, so the system removes it however the process ends.
    file: Option<File>,
    extents: Vec<Range<u64>>,
}

impl Runs {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, file: None, extents: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.extents.is_empty()
    }

    /// Empties `batch` into a new run.
    #[cold]
    pub fn add(&mut self, batch: &mut Batch) -> io::Result<()> {
        self.file = Some(self.spill(batch)?);
        Ok(())
    }

    /// Merges the runs and `last`, with buffers that share `budget`.
    pub fn merge(mut self, mut last: Batch, budget: usize) -> io::Result<Merge> {
        let (file, image_length) = (self.spill(&mut last)?, last.image_length);
        drop(last);
        let chunk = (budget / self.extents.len()).clamp(1, BUFFER);
        let mut heap = BinaryHeap::new();
        for (number, unread) in self.extents.into_iter().enumerate() {
            let mut run = Run { number, image_length, chunk, unread, buffer: Vec::new(), item: 0..0 };
            if run.advance(&file)? {
                heap.push(Box::new(run));
            }
        }
        Ok(Merge { file, heap, has_begun: false })
    }

    fn spill(&mut self, batch: &mut Batch) -> io::Result<File> {
        let mut write = || -> io::Result<File> {
            let file = self.file.take().map_or_else(|| tempfile::tempfile_in(&self.folder), Ok)?;
            let mut out = BufWriter::with_capacity(BUFFER, file);
            let start = self.extents.last().map_or(0, |extent| extent.end);
            self.extents.push(start..start + batch.drain_into(&mut out)?);
            out.flush()?;
            Ok(out.into_inner()?)
        };
        write().map_err(|error| {
            io::Error::new(error.kind(), format!("cannot write a work file in {}: {error}", self.folder.display()))
        })
    }
}

pub(super) struct Merge {
    file: File,
    /// The runs that have an item left, with the next to be returned on top.
    heap: BinaryHeap<Box<Run>>,
    /// The item on top has been returned.
    has_begun: bool,
}

impl Merge {
    pub fn next_record(&mut self) -> io::Result<Option<&[u8]>> {
        if std::mem::replace(&mut self.has_begun, true)
            && let Some(mut top) = self.heap.peek_mut()
            && !top.advance(&self.file)?
        {
            PeekMut::pop(top);
        }
        Ok(self.heap.peek().map(|run| &run.buffer[run.item.clone()][run.image_length + LENGTH..]))
    }
}

struct Run {
    /// Earlier runs hold earlier records, so they win ties.
    number: usize,
    image_length: usize,
    chunk: usize,
    unread: Range<u64>,
    buffer: Vec<u8>,
    item: Range<usize>,
}

impl Run {
    /// Moves to the next item, if there is one.
    fn advance(&mut self, file: &File) -> io::Result<bool> {
        let mut start = self.item.end;
        loop {
            if let Some(item) = item_at(&self.buffer[start..], self.image_length) {
                self.item = start..start + item.len();
                return Ok(true);
            }
            if self.unread.is_empty() {
                return Ok(false);
            }
            self.buffer.drain(..std::mem::take(&mut start));
            let (kept, more) = (self.buffer.len(), (self.unread.end - self.unread.start).min(self.chunk as u64));
            self.buffer.reserve_exact(more as usize);
            self.buffer.resize(kept + more as usize, 0);
            read_at(file, self.unread.start, &mut self.buffer[kept..])?;
            self.unread.start += more;
        }
    }

    fn rank(&self) -> (&[u8], usize) {
        // A run that has just failed to advance has no item.
        (self.buffer.get(self.item.start..self.item.start + self.image_length).unwrap_or_default(), self.number)
    }
}

impl Ord for Run {
    /// Reversed, since the heap keeps its greatest on top.
    fn cmp(&self, other: &Self) -> Ordering {
        other.rank().cmp(&self.rank())
    }
}

impl PartialOrd for Run {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Run {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Run {}
