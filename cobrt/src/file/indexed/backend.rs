//! The file as redb sees it.

use std::fs::File;
use std::io;
use std::sync::Mutex;

use redb::backends::FileBackend;
use redb::{BackendError, StorageBackend};

use super::outbox::Outbox;
use super::shadow::Shadow;
use crate::run::lock;

/// A file that we have locked already. It offers redb no locking, which would release our lock.
#[derive(Debug)]
pub(super) struct Backend {
    file: FileBackend,
    writes: Writes,
}

#[derive(Debug)]
enum Writes {
    /// For input.
    Shadowed(Mutex<Shadow>),
    Gathered(Mutex<Outbox>),
}

impl Backend {
    pub fn new(file: &File, is_input: bool) -> io::Result<Self> {
        let writes = if is_input {
            Writes::Shadowed(Mutex::new(Shadow::new(file.metadata()?.len())))
        } else {
            Writes::Gathered(Mutex::new(Outbox::new(file.try_clone()?)))
        };
        Ok(Self { file: FileBackend::new(file.try_clone()?), writes })
    }

    /// The file, with all that has been written to it.
    fn settled(&self, outbox: &Mutex<Outbox>) -> Result<&FileBackend, BackendError> {
        lock(outbox).send()?;
        Ok(&self.file)
    }
}

impl StorageBackend for Backend {
    fn len(&self) -> Result<u64, BackendError> {
        match &self.writes {
            Writes::Shadowed(shadow) => Ok(lock(shadow).length()),
            Writes::Gathered(outbox) => self.settled(outbox)?.len(),
        }
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> Result<(), BackendError> {
        match &self.writes {
            Writes::Shadowed(shadow) => {
                let visible = lock(shadow).visible(offset, out.len())?;
                self.file.read(offset, &mut out[..visible])?;
                lock(shadow).overlay(offset, out, visible);
                Ok(())
            }
            Writes::Gathered(outbox) => {
                let is_waiting = lock(outbox).read(offset, out)?;
                if is_waiting { Ok(()) } else { self.file.read(offset, out) }
            }
        }
    }

    fn set_len(&self, length: u64) -> Result<(), BackendError> {
        match &self.writes {
            Writes::Shadowed(shadow) => lock(shadow).set_length(length),
            Writes::Gathered(outbox) => self.settled(outbox)?.set_len(length)?,
        }
        Ok(())
    }

    fn sync_data(&self) -> Result<(), BackendError> {
        match &self.writes {
            Writes::Shadowed(_) => Ok(()),
            Writes::Gathered(outbox) => self.settled(outbox)?.sync_data(),
        }
    }

    fn write(&self, offset: u64, data: &[u8]) -> Result<(), BackendError> {
        match &self.writes {
            Writes::Shadowed(shadow) => lock(shadow).write(offset, data),
            Writes::Gathered(outbox) => lock(outbox).write(offset, data)?,
        }
        Ok(())
    }

    fn close(&self) -> Result<(), BackendError> {
        match &self.writes {
            Writes::Shadowed(_) => Ok(()),
            Writes::Gathered(outbox) => self.settled(outbox).map(drop),
        }
    }
}
