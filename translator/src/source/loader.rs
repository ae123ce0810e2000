//! How the passes, which do no I/O, obtain copybooks.

use std::io;
use std::path::{Path, PathBuf};

/// Finds the text that a COPY statement names.
pub trait Loader: Sync {
    /// Loads `COPY name OF library`, written in the file at `from`. Returns `None` if there is no such copybook.
    fn load(&self, name: &str, library: Option<&str>, from: &Path) -> io::Result<Option<Copybook>>;
}

/// A copybook as it was found.
#[derive(Clone, Debug)]
pub struct Copybook {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}
