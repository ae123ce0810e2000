//! Decodes and writes the full buffers of a long file on a second thread, one at a time, while the program fills the next.

use std::fs::File;
use std::io::{self, Write};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::decoder::Decoder;
use crate::charset::CodePage;
use crate::run::lock;

pub(super) struct Courier(Arc<Desk>);

/// The thread holds the lock while it writes. Channels would add to the build time of every project.
#[derive(Default)]
struct Desk {
    tray: Mutex<Tray>,
    bell: Condvar,
}

#[derive(Default)]
struct Tray {
    buffer: Vec<u8>,
    is_waiting: bool,
    is_undecoded: bool,
    failure: Option<io::Error>,
    is_closed: bool,
}

impl Desk {
    fn when(&self, is_ready: fn(&Tray) -> bool) -> MutexGuard<'_, Tray> {
        self.bell.wait_while(lock(&self.tray), |tray| !is_ready(tray)).unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self, mut file: File, mut decoder: Decoder) {
        loop {
            let tray = &mut *self.when(|tray| tray.is_waiting || tray.is_closed);
            if !std::mem::take(&mut tray.is_waiting) {
                return;
            }
            let bytes = if tray.is_undecoded { decoder.decoded(&tray.buffer) } else { &tray.buffer };
            tray.failure = file.write_all(bytes).err();
            self.bell.notify_one();
        }
    }
}

impl Courier {
    /// `None` if there is no thread to be had. The thread ends when this is dropped.
    pub fn start(file: &File, page: &'static CodePage) -> Option<Self> {
        let (desk, file) = (Arc::<Desk>::default(), file.try_clone().ok()?);
        let courier = Self(Arc::clone(&desk));
        thread::Builder::new().spawn(move || desk.serve(file, Decoder::new(page))).ok().map(|_| courier)
    }

    /// Exchanges `buffer` for another. An error is that of the buffer before.
    pub fn send(&mut self, buffer: &mut Vec<u8>, is_undecoded: bool) -> io::Result<()> {
        self.wait()?;
        let mut tray = lock(&self.0.tray);
        std::mem::swap(&mut tray.buffer, buffer);
        (tray.is_waiting, tray.is_undecoded) = (true, is_undecoded);
        drop(tray);
        self.0.bell.notify_one();
        Ok(())
    }

    /// Returns when all that was sent is written.
    pub fn wait(&mut self) -> io::Result<()> {
        self.0.when(|tray| !tray.is_waiting).failure.take().map_or(Ok(()), Err)
    }
}

/// It waits, as nothing may be written once the file's lock is given up.
impl Drop for Courier {
    fn drop(&mut self) {
        self.0.when(|tray| !tray.is_waiting).is_closed = true;
        self.0.bell.notify_one();
    }
}
