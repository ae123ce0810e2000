//! Building what the translator writes.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn cob2rs() -> Command {
    Command::new(env!("CARGO_BIN_EXE_cob2rs"))
}

/// A build folder that no other test is using. It lasts between runs, so that `cobrt` is compiled once.
pub struct Slot {
    folder: PathBuf,
    _lock: File,
}

impl Slot {
    pub fn take() -> Self {
        let try_number = |number: u32| {
            let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(number.to_string());
            fs::create_dir_all(&folder).unwrap();
            let lock = File::create(folder.join("lock")).unwrap();
            lock.try_lock().ok().map(|()| Self { folder, _lock: lock })
        };
        (0..).find_map(try_number).unwrap()
    }

    pub fn project(&self) -> PathBuf {
        self.folder.join("translated")
    }

    /// Runs `translate` into this slot and builds the result, which must give no warning.
    pub fn build(&self, translate: &mut Command, binary: &str) -> Result<PathBuf, String> {
        fs::remove_dir_all(self.project()).ok();
        let translated = translate
            .arg("-o")
            .arg(self.project())
            .arg("--runtime-path")
            .arg(repository().join("cobrt"))
            .output()
            .unwrap();
        if !translated.status.success() {
            return Err(String::from_utf8_lossy(&translated.stderr).into());
        }
        // The workspace's own versions are already downloaded.
        fs::copy(repository().join("Cargo.lock"), self.project().join("Cargo.lock")).unwrap();
        self.rebuild(binary)
    }

    /// Builds the project as it now is.
    pub fn rebuild(&self, binary: &str) -> Result<PathBuf, String> {
        let target = self.folder.join("target");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--offline"]).current_dir(self.project());
        let built = cargo
            .env("CARGO_TARGET_DIR", &target)
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_PROFILE_DEV_DEBUG", "0")
            .output()
            .unwrap();
        match built.status.success() && built.stderr.is_empty() {
            true => Ok(target.join("debug").join(binary)),
            false => Err(String::from_utf8_lossy(&built.stderr).into()),
        }
    }
}
