//! Writes a project into a folder that may hold someone's work.
//!
//! A *record* in the folder lists the hash of each file as it was last written. A file is *ours* while it still has
//! that hash. Only files that are ours are replaced or removed, unless the user insists.

use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::{fs, io};

use anyhow::{Context, Result, bail};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

/// Contents by path within the project.
pub type Files = BTreeMap<String, Vec<u8>>;

pub const RECORD: &str = ".cob2rs-files";

pub fn write(folder: &Path, files: &Files, force: bool) -> Result<()> {
    write_or_advise(folder, files, (!force).then_some("Choose another folder, or pass --force to lose them."))
}

/// With `advice` to give, it stops short of losing a file that is not ours.
pub fn write_or_advise(folder: &Path, files: &Files, advice: Option<&str>) -> Result<()> {
    let plan = Plan::new(folder, files)?;
    if let Some(advice) = advice.filter(|_| !plan.not_ours.is_empty()) {
        bail!(
            "these files in `{}` were edited, or were not written by cob2rs:\n  {}\n\
             Nothing was written. {advice}",
            folder.display(),
            plan.not_ours.join("\n  ")
        );
    }
    plan.carry_out(folder).with_context(|| format!("cannot write to `{}`", folder.display()))
}

pub fn hash(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The text of the record, in the format of `sha256sum`.
pub fn record(files: &Files) -> String {
    files.par_iter().map(|(path, bytes)| format!("{}  {path}\n", hash(bytes))).collect()
}

#[derive(Default)]
struct Plan {
    /// Files that are already right are left out, so that they keep their times and cargo does not rebuild them.
    changed: Vec<(String, Vec<u8>)>,
    stale: Vec<String>,
    not_ours: Vec<String>,
}

impl Plan {
    fn new(folder: &Path, files: &Files) -> Result<Self> {
        let old_record = read(&folder.join(RECORD))?.unwrap_or_default();
        let old_record = String::from_utf8_lossy(&old_record);
        let entries = old_record.lines().filter_map(|line| line.split_once("  "));
        let hashes: BTreeMap<_, _> =
            entries.map(|(hash, path)| (path, hash)).filter(|(path, _)| is_inside(path)).collect();

        let mut plan = Plan::default();
        let no_longer_written = hashes.keys().copied().filter(|path| !files.contains_key(*path));
        for path in files.keys().map(String::as_str).chain(no_longer_written) {
            let (present, wanted) = (read(&folder.join(path))?, files.get(path));
            if present.as_ref() == wanted {
                continue;
            }
            if present.is_some_and(|bytes| hashes.get(path) != Some(&hash(&bytes).as_str())) {
                plan.not_ours.push(path.to_owned());
            }
            match wanted {
                Some(bytes) => plan.changed.push((path.to_owned(), bytes.clone())),
                None => plan.stale.push(path.to_owned()),
            }
        }
        let record = record(files);
        if record != old_record {
            plan.changed.push((RECORD.to_owned(), record.into_bytes()));
        }
        Ok(plan)
    }

    /// Everything is written to one side first, so that a full disk changes no file of the project.
    fn carry_out(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        let staging = tempfile::Builder::new().prefix(".cob2rs-").tempdir_in(folder)?;
        let staged = |index: usize| staging.path().join(index.to_string());
        self.changed.par_iter().enumerate().try_for_each(|(index, (_, bytes))| fs::write(staged(index), bytes))?;
        for path in &self.stale {
            fs::remove_file(folder.join(path))?;
            // Removing a folder fails, as it should, at the first that still holds something.
            _ = Path::new(path).ancestors().skip(1).try_for_each(|parent| fs::remove_dir(folder.join(parent)));
        }
        for (index, (path, _)) in self.changed.iter().enumerate() {
            let path = folder.join(path);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::rename(staged(index), path)?;
        }
        Ok(())
    }
}

fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        result => result.map(Some).with_context(|| format!("cannot use `{}`", path.display())),
    }
}

/// The record is a file that anyone may have edited.
fn is_inside(path: &str) -> bool {
    Path::new(path).components().all(|component| matches!(component, Component::Normal(_)))
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    type Tree<'a> = &'a [(&'a str, &'a str)];

    fn files(tree: Tree) -> Files {
        tree.iter().map(|(path, text)| (path.to_string(), text.as_bytes().to_vec())).collect()
    }

    /// Writes `first`, makes the user's `edits`, writes `second`, and compares what is then in the folder.
    #[track_caller]
    fn check(first: Tree, edits: Tree, second: Tree, force: bool, expected: Result<Tree, Tree>) {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        write(folder, &files(first), false).unwrap();
        edits.iter().for_each(|(path, text)| fs::write(folder.join(path), text).unwrap());
        assert_eq!(write(folder, &files(second), force).is_ok(), expected.is_ok());

        let paths = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
        let found = paths.filter(|path| path.is_file() && !path.ends_with(RECORD));
        let name = |path: &Path| path.strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/");
        let (Ok(expected) | Err(expected)) = expected;
        assert_eq!(found.map(|path| (name(&path), fs::read(&path).unwrap())).collect::<Files>(), files(expected));
    }

    #[test]
    fn our_files_are_replaced_and_removed() {
        let second = &[("a", "2"), ("e/f", "2")];
        check(&[("a", "1"), ("b/c", "1")], &[("d", "mine")], second, false, Ok(&[second[0], second[1], ("d", "mine")]));
    }

    #[test]
    fn other_files_are_lost_only_by_force() {
        let (ours, mine, new) = (&[("a", "1")], &[("a", "mine")], &[("a", "2"), ("b", "2")]);
        check(ours, mine, new, false, Err(mine));
        check(&[], mine, new, false, Err(mine));
        check(ours, mine, &[], false, Err(mine));
        check(ours, mine, new, true, Ok(new));
    }

    #[test]
    fn an_unchanged_file_keeps_its_time() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        write(folder.path(), &files(&[("a", "1")]), false).unwrap();
        fs::File::options().write(true).open(&path).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
        write(folder.path(), &files(&[("a", "1"), ("b", "2")]), false).unwrap();
        assert_eq!(path.metadata().unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
    }

    #[test]
    fn the_record_cannot_reach_outside_the_folder() {
        let parent = tempfile::tempdir().unwrap();
        let (folder, neighbour) = (parent.path().join("out"), parent.path().join("a"));
        fs::create_dir(&folder).unwrap();
        fs::write(&neighbour, "1").unwrap();
        fs::write(folder.join(RECORD), record(&files(&[("../a", "1")]))).unwrap();
        write(&folder, &Files::new(), true).unwrap();
        assert!(neighbour.exists());
    }
}
