//! Files, sorting and the run unit, through the public API.

mod formats;
mod indexed_model;
mod run_unit;
#[cfg(target_os = "linux")]
mod safety;
mod script;
mod sorting;
mod statuses;
mod vendors;
mod volume;

use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

use cobrt::RunUnit;
use tempfile::TempDir;

/// A run unit whose files are in a folder of its own.
struct Sandbox {
    run: RunUnit,
    folder: TempDir,
}

impl Sandbox {
    fn new() -> Self {
        let mut sandbox = Self { run: RunUnit::new(), folder: TempDir::new().unwrap() };
        sandbox.restart();
        sandbox
    }

    /// Begins a new run unit, which knows nothing of the files.
    fn restart(&mut self) -> &mut RunUnit {
        self.run = RunUnit::new().capturing_output();
        self.run.set_environment("COB_FILE_PATH", self.folder.path().to_str().unwrap());
        &mut self.run
    }

    fn holding(name: &str, bytes: &[u8]) -> Self {
        let sandbox = Self::new();
        std::fs::write(sandbox.path(name), bytes).unwrap();
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }
}

impl Deref for Sandbox {
    type Target = RunUnit;

    fn deref(&self) -> &RunUnit {
        &self.run
    }
}

impl DerefMut for Sandbox {
    fn deref_mut(&mut self) -> &mut RunUnit {
        &mut self.run
    }
}
