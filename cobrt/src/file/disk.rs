//! Opening, locking and replacing files in the operating system.

use std::ffi::OsString;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::ops::Deref;
use std::path::Path;

use super::status::{Attempt, Problem};
use super::{Mode, Status};

/// An open file that gives up its lock when dropped. Closing alone would not, while a child process that is being
/// started still shares the descriptor.
pub(super) struct DiskFile(pub File);

impl Deref for DiskFile {
    type Target = File;

    fn deref(&self) -> &File {
        &self.0
    }
}

impl Drop for DiskFile {
    fn drop(&mut self) {
        self.0.unlock().ok();
    }
}

/// Opens the existing file of a relative or indexed organisation, and locks it for `mode`.
pub(super) fn open_locked(path: &Path, mode: Mode) -> Attempt<DiskFile> {
    require_regular(path)?;
    let file = DiskFile(OpenOptions::new().read(true).write(mode != Mode::Input).open(path)?);
    lock(&file, path, mode)?;
    Ok(file)
}

/// Puts the file that `build` makes in place of whatever is at `path`, in one step, and returns it locked. A process
/// that is killed meanwhile leaves the old file, and a draft beside it that the next call reuses.
pub(super) fn replace<T>(path: &Path, build: impl FnOnce(&File) -> Attempt<T>) -> Attempt<(DiskFile, T)> {
    // Renaming over a symbolic link would replace the link, not the file.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    require_regular(&path)?;
    let mut name = OsString::from(".");
    name.extend([path.file_name().ok_or(Status::BAD_NAME)?, ".new".as_ref()]);
    let draft_path = path.with_file_name(name);
    require_regular(&draft_path)?;
    let draft = DiskFile(OpenOptions::new().read(true).write(true).create(true).truncate(false).open(&draft_path)?);
    lock(&draft, &draft_path, Mode::Output)?;

    let publish = || -> Attempt<T> {
        let old = if path.exists() { Some(open_locked(&path, Mode::Output)?) } else { None };
        draft.set_len(0)?;
        if let Some(old) = &old {
            copy_ownership(old, &draft)?;
        }
        let built = build(&draft)?;
        draft.sync_all()?;
        fs::rename(&draft_path, &path)?;
        sync_folder_of(&path);
        Ok(built)
    };
    // If the draft cannot be removed either, the first error is still the one to report.
    let built = publish().inspect_err(|_| drop(fs::remove_file(&draft_path)))?;
    Ok((draft, built))
}

/// Takes a shared lock for input and an exclusive one otherwise, without waiting. It lasts until the file is closed.
pub(super) fn lock(file: &File, path: &Path, mode: Mode) -> Attempt<()> {
    let locked = if mode == Mode::Input { file.try_lock_shared() } else { file.try_lock() };
    match locked {
        // Another process replaced the file between our opening and locking it.
        Ok(()) if !is_at(file, path)? => Err(Status::IN_USE.into()),
        Ok(()) => Ok(()),
        Err(TryLockError::WouldBlock) => Err(Status::IN_USE.into()),
        Err(TryLockError::Error(error)) if error.kind() == ErrorKind::Unsupported => Ok(()),
        Err(TryLockError::Error(error)) => Err(error.into()),
    }
}

/// Makes the name of a new file durable. Not every system lets a folder be opened or synchronised.
pub(crate) fn sync_folder_of(path: &Path) {
    if let Ok(folder) = File::open(path.with_file_name(".")) {
        folder.sync_all().ok();
    }
}

fn require_regular(path: &Path) -> Attempt<()> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => Err(Problem::new(Status::NOT_PERMITTED, "it is not a regular file")),
        Ok(_) | Err(_) => Ok(()),
    }
}

fn copy_ownership(from: &File, to: &File) -> io::Result<()> {
    let metadata = from.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user may give a file away, and only a member may give it to a group.
        fchown(to, Some(metadata.uid()), Some(metadata.gid())).or_else(|_| fchown(to, None, Some(metadata.gid()))).ok();
    }
    to.set_permissions(metadata.permissions())
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let opened = file.metadata()?;
    Ok(fs::metadata(path).is_ok_and(|named| (named.dev(), named.ino()) == (opened.dev(), opened.ino())))
}

#[cfg(not(unix))]
fn is_at(_: &File, _: &Path) -> io::Result<bool> {
    Ok(true)
}

/// Fills `bytes` from `offset`. It moves the file's position.
pub(crate) fn read_at(mut file: &File, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(bytes)
}

/// Writes `bytes` at `offset`. It moves the file's position.
pub(super) fn write_at(mut file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    file.write_all(bytes)
}
