//! The open files of a run unit, so that every way of ending it closes them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::{FileError, FileResult, Mode};
use crate::run::lock;

/// A connector of any organisation.
pub(crate) trait AnyFile: Send + Sync {
    fn is_open(&self) -> bool;
    fn commit(&self) -> FileResult;
    fn close(&self) -> FileResult;
    /// Closes the file if it is open, and blocks every later verb, so that none sees it closed.
    fn close_for_ever(&self) -> FileResult;
}

/// Files in the order opened. Some may have been closed since.
///
/// A thread may lock a file while it holds the registry, never the other way round.
#[derive(Default)]
pub(crate) struct Registry(Mutex<Vec<Entry>>);

struct Entry {
    file: Arc<dyn AnyFile>,
    /// The canonical path, for a regular file only.
    path: Option<PathBuf>,
    mode: Mode,
}

impl Registry {
    pub(super) fn add(&self, file: Arc<dyn AnyFile>, path: &Path, mode: Mode) {
        let path = path.canonicalize().ok().filter(|path| path.is_file());
        lock(&self.0).push(Entry { file, path, mode });
    }

    /// Whether a file of this run unit is open on `path`. Closed files are forgotten on the way.
    pub(super) fn has_open(&self, path: &Path) -> bool {
        let mut entries = lock(&self.0);
        entries.retain(|entry| entry.file.is_open());
        path.canonicalize().is_ok_and(|path| entries.iter().any(|entry| entry.path.as_ref() == Some(&path)))
    }

    pub fn commit(&self) -> Result<(), FileError> {
        let files = lock(&self.0).iter().map(|entry| Arc::clone(&entry.file)).collect();
        for_each_open(files, |file| file.commit())
    }

    pub fn close_all(&self) -> Result<(), FileError> {
        self.close_if(|_| true)
    }

    /// Closes the files whose every handle has been dropped.
    pub fn close_abandoned(&self) -> Result<(), FileError> {
        self.close_if(|entry| Arc::strong_count(&entry.file) == 1)
    }

    fn close_if(&self, is_chosen: impl Fn(&Entry) -> bool) -> Result<(), FileError> {
        // Entries stay until they are closed, so that a signal meanwhile waits for the closing.
        let files =
            lock(&self.0).iter().filter(|entry| is_chosen(entry)).map(|entry| Arc::clone(&entry.file)).collect();
        let closed = for_each_open(files, |file| file.close());
        lock(&self.0).retain(|entry| entry.file.is_open());
        closed
    }

    /// Closes the files being written, from another thread, in a process about to die. Input files have nothing to
    /// save. Pipes and devices may block for ever, so they come last, after a call of `before_devices`.
    #[cfg(unix)]
    pub fn close_for_ever(&self, before_devices: impl FnOnce()) -> Vec<FileError> {
        let entries = lock(&self.0);
        let close = |regular: bool| {
            let written =
                entries.iter().filter(move |entry| entry.mode != Mode::Input && entry.path.is_some() == regular);
            written.filter_map(|entry| entry.file.close_for_ever().err())
        };
        let mut errors: Vec<FileError> = close(true).collect();
        before_devices();
        errors.extend(close(false));
        std::mem::forget(entries);
        errors
    }
}

/// Visits every open file, even after an error, and returns the first error.
fn for_each_open(files: Vec<Arc<dyn AnyFile>>, verb: fn(&dyn AnyFile) -> FileResult) -> Result<(), FileError> {
    let results: Vec<FileResult> = files.iter().filter(|file| file.is_open()).map(|file| verb(&**file)).collect();
    results.into_iter().try_for_each(|result| result.map(drop))
}
