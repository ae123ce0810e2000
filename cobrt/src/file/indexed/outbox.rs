//! A file open for writing, as redb sees it. Its writes are held until it asks for them to be durable.
//!
//! redb writes pages one at a time and in no order. Sorted and joined, they reach the disk in less than half the time.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, IoSlice, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::Mutex;

use redb::backends::FileBackend;
use redb::{BackendError, StorageBackend};

use crate::run::lock;

const CAPACITY: usize = 64 << 20;

/// It offers redb no locking, which would release our own lock on the file.
#[derive(Debug)]
pub(super) struct Outbox {
    file: FileBackend,
    writes: Mutex<Writes>,
}

impl Outbox {
    pub fn new(file: &File) -> io::Result<Self> {
        let writes = Mutex::new(Writes { file: file.try_clone()?, waiting: BTreeMap::new(), bytes: Vec::new() });
        Ok(Self { file: FileBackend::new(file.try_clone()?), writes })
    }

    /// The file, with all that has been written to it.
    fn settled(&self) -> io::Result<&FileBackend> {
        lock(&self.writes).send().map(|()| &self.file)
    }
}

impl StorageBackend for Outbox {
    fn len(&self) -> Result<u64, BackendError> {
        self.settled()?.len()
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> Result<(), BackendError> {
        let is_waiting = lock(&self.writes).read(offset, out)?;
        if is_waiting { Ok(()) } else { self.file.read(offset, out) }
    }

    fn set_len(&self, length: u64) -> Result<(), BackendError> {
        self.settled()?.set_len(length)
    }

    fn sync_data(&self) -> Result<(), BackendError> {
        self.settled()?.sync_data()
    }

    fn write(&self, offset: u64, data: &[u8]) -> Result<(), BackendError> {
        Ok(lock(&self.writes).write(offset, data)?)
    }

    fn close(&self) -> Result<(), BackendError> {
        Ok(lock(&self.writes).send()?)
    }
}

#[derive(Debug)]
struct Writes {
    file: File,
    /// Where in `bytes` the writes are, by their offsets. None overlaps another.
    waiting: BTreeMap<u64, Range<usize>>,
    bytes: Vec<u8>,
}

impl Writes {
    /// Fills `out` if those bytes are waiting. If not, the file has them.
    fn read(&mut self, offset: u64, out: &mut [u8]) -> io::Result<bool> {
        Ok(self.find(offset, out.len())?.map(|place| out.copy_from_slice(&self.bytes[place])).is_some())
    }

    fn write(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        if let Some(place) = self.find(offset, data.len())? {
            self.bytes[place].copy_from_slice(data);
            return Ok(());
        }
        if self.bytes.len() + data.len() > CAPACITY {
            self.send()?;
        }
        self.waiting.insert(offset, self.bytes.len()..self.bytes.len() + data.len());
        self.bytes.extend_from_slice(data);
        Ok(())
    }

    /// Writes all that is waiting.
    fn send(&mut self) -> io::Result<()> {
        let writes = Vec::from_iter(std::mem::take(&mut self.waiting));
        for run in writes.chunk_by(|(offset, place), next| offset + place.len() as u64 == next.0) {
            let mut parts = Vec::from_iter(run.iter().map(|(_, place)| IoSlice::new(&self.bytes[place.clone()])));
            write_parts(&self.file, run[0].0, &mut parts)?;
        }
        self.bytes.clear();
        Ok(())
    }

    /// The place of a write to just these bytes. If one covers them in another way, all is sent.
    fn find(&mut self, offset: u64, length: usize) -> io::Result<Option<Range<usize>>> {
        match self.waiting.range(..offset.saturating_add(length as u64)).next_back() {
            Some((&start, place)) if (start, place.len()) == (offset, length) => Ok(Some(place.clone())),
            Some((&start, place)) if start + place.len() as u64 > offset => self.send().map(|()| None),
            Some(_) | None => Ok(None),
        }
    }
}

fn write_parts(mut file: &File, offset: u64, mut parts: &mut [IoSlice<'_>]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    IoSlice::advance_slices(&mut parts, 0);
    while !parts.is_empty() {
        match file.write_vectored(parts) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(written) => IoSlice::advance_slices(&mut parts, written),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
