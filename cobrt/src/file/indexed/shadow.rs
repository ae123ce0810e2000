//! A file open for input, as redb sees it.
//!
//! It takes the few writes that redb makes when it opens, recovers and closes a database. Readers thus leave the file
//! alone, and any number of them, with no permission to write, can open one whose writer was killed.

use std::fs::File;
use std::io;
use std::sync::Mutex;

use redb::backends::FileBackend;
use redb::{BackendError, StorageBackend};

use crate::run::lock;

/// It offers redb no locking, which would release our own lock on the file.
#[derive(Debug)]
pub(super) struct Shadow {
    file: FileBackend,
    changes: Mutex<Changes>,
}

#[derive(Debug)]
struct Changes {
    length: u64,
    /// How much of the file still shows through.
    visible: u64,
    /// Offsets and bytes, oldest first.
    writes: Vec<(u64, Vec<u8>)>,
}

impl Shadow {
    pub fn new(file: &File) -> io::Result<Self> {
        let length = file.metadata()?.len();
        let changes = Mutex::new(Changes { length, visible: length, writes: Vec::new() });
        Ok(Self { file: FileBackend::new(file.try_clone()?), changes })
    }
}

impl StorageBackend for Shadow {
    fn len(&self) -> Result<u64, BackendError> {
        Ok(lock(&self.changes).length)
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> Result<(), BackendError> {
        let end = offset.saturating_add(out.len() as u64);
        // The lock is not held while the file is read, which two threads may do at once.
        let Changes { length, visible, .. } = *lock(&self.changes);
        if end > length {
            return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
        }
        let (stored, grown) = out.split_at_mut(visible.min(end).saturating_sub(offset) as usize);
        self.file.read(offset, stored)?;
        grown.fill(0);
        for (start, bytes) in &lock(&self.changes).writes {
            let (from, to) = (offset.max(*start), end.min(start + bytes.len() as u64));
            if from < to {
                let overlap = |base: u64| (from - base) as usize..(to - base) as usize;
                out[overlap(offset)].copy_from_slice(&bytes[overlap(*start)]);
            }
        }
        Ok(())
    }

    fn set_len(&self, length: u64) -> Result<(), BackendError> {
        let changes = &mut *lock(&self.changes);
        (changes.length, changes.visible) = (length, changes.visible.min(length));
        changes.writes.iter_mut().for_each(|(start, bytes)| bytes.truncate(length.saturating_sub(*start) as usize));
        Ok(())
    }

    fn sync_data(&self) -> Result<(), BackendError> {
        Ok(())
    }

    fn write(&self, offset: u64, data: &[u8]) -> Result<(), BackendError> {
        lock(&self.changes).writes.push((offset, data.to_vec()));
        Ok(())
    }
}
