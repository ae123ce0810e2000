//! The folders of one job: the root, and a work folder for data sets that are temporary or not yet finished.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use tempfile::TempDir;

use super::catalog::{self, Entry};
use super::generations;
use crate::charset::CodePage;
use crate::file::{Attempt, Problem, Status};
use crate::run::lock;

const WORK_PREFIX: &str = ".cobrt-work-";
/// A file in the work folder, which is locked for as long as its job lives.
const LOCK: &str = ".lock";

pub struct Site {
    pub root: PathBuf,
    pub spool: Option<PathBuf>,
    /// That of the job's programs.
    pub page: &'static CodePage,
    pub is_restart: bool,
    work: TempDir,
    _lock: File,
    scratch_files: AtomicUsize,
    /// The generations of each group when the job first looked.
    groups: Mutex<HashMap<String, Vec<(u32, String)>>>,
}

/// A file in the work folder, which goes when this is dropped.
pub struct Scratch(pub PathBuf);

impl Drop for Scratch {
    fn drop(&mut self) {
        fs::remove_file(&self.0).ok();
    }
}

impl Site {
    pub fn new(root: &Path, spool: Option<&Path>, page: &'static CodePage, is_restart: bool) -> io::Result<Self> {
        for folder in fs::read_dir(root)?.flatten() {
            let is_dead = || File::open(folder.path().join(LOCK)).is_ok_and(|file| file.try_lock().is_ok());
            if folder.file_name().to_string_lossy().starts_with(WORK_PREFIX) && is_dead() {
                fs::remove_dir_all(folder.path()).ok();
            }
        }
        // A job that only reads needs no permission to write in the root.
        let work = TempDir::with_prefix_in(WORK_PREFIX, root).or_else(|_| TempDir::with_prefix(WORK_PREFIX))?;
        let draft = work.path().join(".0");
        let held = File::create(&draft)?;
        held.try_lock().ok();
        fs::rename(draft, work.path().join(LOCK))?;
        spool.map(fs::create_dir_all).transpose()?;
        let (root, spool) = (root.to_owned(), spool.map(Path::to_owned));
        let (scratch_files, groups) = Default::default();
        Ok(Self { root, spool, page, is_restart, work, _lock: held, scratch_files, groups })
    }

    pub fn scratch(&self) -> Scratch {
        Scratch(self.work.path().join(format!(".{}", self.scratch_files.fetch_add(1, Relaxed))))
    }

    /// Where a data set lies until its disposition keeps it.
    pub fn draft(&self, name: &str) -> Attempt<PathBuf> {
        Ok(self.work.path().join(checked(name)?))
    }

    pub fn home(&self, name: &str) -> Attempt<PathBuf> {
        Ok(self.root.join(checked(name)?))
    }

    /// The data set, member or entry of this name. A file that was copied in may be named in lower case.
    pub fn find(&self, name: &str) -> Attempt<Option<PathBuf>> {
        let mut places = vec![self.draft(name)?, self.home(name)?];
        // Not a folder such as `src`, which a disposition could then delete.
        places.extend(Some(self.home(&name.to_lowercase())?).filter(|path| name.contains('.') && path.is_file()));
        if let (library, Some(member)) = split_member(name)
            && let Some(library) = self.find(library)?.filter(|library| library.is_dir())
        {
            places.extend([checked(member)?, &member.to_lowercase()].map(|member| library.join(member)));
        }
        for place in places {
            if catalog::exists(&place)? {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// The generations that relative numbers count from, which stay the same throughout the job.
    pub fn generations(&self, group: &str) -> Attempt<Vec<(u32, String)>> {
        let mut groups = lock(&self.groups);
        if !groups.contains_key(group) {
            groups.insert(group.into(), generations(&self.root, group)?);
        }
        Ok(groups[group].clone())
    }

    pub fn forget_generations(&self, group: &str) {
        lock(&self.groups).remove(group);
    }

    pub fn is_group(&self, name: &str) -> Attempt<bool> {
        Ok(matches!(catalog::read(&self.home(name)?)?, Some(Entry::Group { .. })))
    }
}

/// `name`, if it can only be that of a visible file in the folder that it is joined to.
pub fn checked(name: &str) -> Attempt<&str> {
    let is_special = |character: char| matches!(character, '/' | '\\' | ':') || character.is_control();
    if name.is_empty() || name.starts_with('.') || name.contains(is_special) {
        return Err(Problem::new(Status::BAD_NAME, format_args!("{name:?} cannot be the name of a data set")));
    }
    Ok(name)
}

/// The parts of `LIBRARY(MEMBER)`.
pub fn split_member(name: &str) -> (&str, Option<&str>) {
    let parts = name.strip_suffix(')').and_then(|name| name.split_once('('));
    parts.map_or((name, None), |(library, member)| (library, Some(member)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::charset::{Ascii, Charset};

    #[test]
    fn no_name_leaves_the_root() {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir(root.path().join("LIB")).unwrap();
        let site = Site::new(root.path(), None, Ascii::PAGE, false).unwrap();
        for name in ["", "..", "../A", "/A", "A/B", "A\\B", "C:A", ".catalog", "LIB(..)", "LIB(../A)", "..(A)", "LIB()"]
        {
            assert_eq!(site.find(name).unwrap_err().status, Status::BAD_NAME, "{name}");
        }
    }

    #[test]
    fn only_the_work_folders_of_dead_jobs_are_cleared() {
        let root = tempfile::tempdir().unwrap();
        let dead = root.path().join(format!("{WORK_PREFIX}dead"));
        let live = Site::new(root.path(), None, Ascii::PAGE, false).unwrap();
        fs::create_dir(&dead).unwrap();
        fs::write(dead.join(LOCK), "").unwrap();
        Site::new(root.path(), None, Ascii::PAGE, false).unwrap();
        assert_eq!((dead.exists(), live.work.path().exists()), (false, true));
    }
}
