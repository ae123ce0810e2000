//! The file as redb sees it.

use std::fs::File;
use std::io;
use std::sync::Mutex;

use redb::backends::FileBackend;
use redb::{BackendError, StorageBackend};

use crate::run::lock;

/// A file that we have locked already. It offers redb no locking, which would release our lock.
#[derive(Debug)]
pub(super) struct Backend {
    file: FileBackend,
    /// Present for input.
    shadow: Option<Mutex<Shadow>>,
}

/// Takes the few writes that redb makes when it opens, recovers and closes a database. Readers thus leave the file
/// alone, and any number of them, with no permission to write, can open one whose writer was killed.
#[derive(Debug)]
struct Shadow {
    length: u64,
    /// How much of the file still shows through.
    visible: u64,
    /// Offsets and bytes, oldest first.
    writes: Vec<(u64, Vec<u8>)>,
}

impl Backend {
    pub fn new(file: &File, is_input: bool) -> io::Result<Self> {
        let length = file.metadata()?.len();
        let shadow = is_input.then(|| Mutex::new(Shadow { length, visible: length, writes: Vec::new() }));
        Ok(Self { file: FileBackend::new(file.try_clone()?), shadow })
    }
}

impl StorageBackend for Backend {
    fn len(&self) -> Result<u64, BackendError> {
        self.shadow.as_ref().map_or_else(|| self.file.len(), |shadow| Ok(lock(shadow).length))
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> Result<(), BackendError> {
        let Some(shadow) = self.shadow.as_ref().map(lock) else { return self.file.read(offset, out) };
        let end = offset.saturating_add(out.len() as u64);
        if end > shadow.length {
            return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
        }
        let (stored, grown) = out.split_at_mut(shadow.visible.min(end).saturating_sub(offset) as usize);
        self.file.read(offset, stored)?;
        grown.fill(0);
        for (start, bytes) in &shadow.writes {
            let (from, to) = (offset.max(*start), end.min(start + bytes.len() as u64));
            if from < to {
                let overlap = |base: u64| (from - base) as usize..(to - base) as usize;
                out[overlap(offset)].copy_from_slice(&bytes[overlap(*start)]);
            }
        }
        Ok(())
    }

    fn set_len(&self, length: u64) -> Result<(), BackendError> {
        let Some(mut shadow) = self.shadow.as_ref().map(lock) else { return self.file.set_len(length) };
        (shadow.length, shadow.visible) = (length, shadow.visible.min(length));
        shadow.writes.iter_mut().for_each(|(start, bytes)| bytes.truncate(length.saturating_sub(*start) as usize));
        Ok(())
    }

    fn sync_data(&self) -> Result<(), BackendError> {
        if self.shadow.is_some() { Ok(()) } else { self.file.sync_data() }
    }

    fn write(&self, offset: u64, data: &[u8]) -> Result<(), BackendError> {
        let Some(shadow) = &self.shadow else { return self.file.write(offset, data) };
        lock(shadow).writes.push((offset, data.to_vec()));
        Ok(())
    }
}
