//! What is remembered of each data set: a small text file of the same name, in the folder `.catalog` beside it.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use crate::file::allocation::Form;
use crate::file::{Attempt, sync_folder_of};
use crate::job::conflict;

const FOLDER: &str = ".catalog";
const HEADER: &str = "cobrt catalog 1";

#[derive(Debug, Clone, PartialEq)]
pub enum Entry {
    Records(Records),
    /// A generation data group.
    Group {
        limit: usize,
        empties: bool,
        scratches: bool,
    },
    /// An alternate index of the cluster `base`.
    Index {
        base: String,
        key: Range<usize>,
        has_duplicates: bool,
    },
    /// Another name for an index or a cluster.
    Path {
        target: String,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Records {
    /// For a keyed cluster, that of a sequential copy.
    pub form: Form,
    pub is_ebcdic: bool,
    pub has_asa: bool,
    pub is_cluster: bool,
    /// Tells whether the file has been replaced since.
    pub stamp: String,
}

/// The entry for the data set at `path`.
pub fn read(path: &Path) -> Attempt<Option<Entry>> {
    let file = entry_path(path);
    match fs::read_to_string(&file) {
        Ok(text) => text
            .strip_prefix(HEADER)
            .and_then(parse)
            .map(Some)
            .ok_or_else(|| conflict(format_args!("{} is damaged, or needs a newer runtime", file.display()))),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// Replaces the entry in one step.
pub fn write(path: &Path, entry: &Entry) -> io::Result<()> {
    let file = entry_path(path);
    fs::create_dir_all(path.with_file_name(FOLDER))?;
    let draft = file.with_file_name(format!(".{}.new", std::process::id()));
    fs::write(&draft, format!("{HEADER}\n{}\n", text(entry)))?;
    File::open(&draft)?.sync_all()?;
    fs::rename(draft, file)
}

/// The size and the time of a file.
pub fn stamp(path: &Path) -> io::Result<String> {
    let metadata = fs::metadata(path)?;
    Ok(format!("{}@{}", metadata.len(), metadata.modified()?.duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos()))
}

/// Notes that the file was changed in a way that kept its format.
pub fn restamp(path: &Path) -> Attempt<()> {
    match read(path)? {
        Some(Entry::Records(records)) => Ok(write(path, &Entry::Records(Records { stamp: stamp(path)?, ..records }))?),
        _ => Ok(()),
    }
}

/// Whether there is a data set, or an entry that needs none.
pub fn exists(path: &Path) -> Attempt<bool> {
    Ok(path.try_exists()? || !matches!(read(path)?, None | Some(Entry::Records(_))))
}

/// The names of the data sets and entries in a folder, in order.
pub fn names(folder: &Path) -> Attempt<Vec<String>> {
    let mut names = Vec::new();
    for listing in [fs::read_dir(folder), fs::read_dir(folder.join(FOLDER))].into_iter().flatten() {
        for name in listing.filter_map(|file| file.ok()?.file_name().into_string().ok()) {
            if !name.starts_with('.') && exists(&folder.join(&name))? {
                names.push(name);
            }
        }
    }
    names.sort();
    names.dedup();
    Ok(names)
}

/// Removes a data set or a library, and its entry.
pub fn remove(path: &Path) -> io::Result<()> {
    let is_folder = fs::symlink_metadata(path).is_ok_and(|metadata| metadata.is_dir());
    unless_absent(if is_folder { fs::remove_dir_all(path) } else { fs::remove_file(path) })?;
    forget(path)
}

pub fn forget(path: &Path) -> io::Result<()> {
    unless_absent(fs::remove_file(entry_path(path)))
}

/// Puts a finished file or library in place of whatever is at `to`, in one step, with `entry`.
pub fn install(from: &Path, to: &Path, entry: Option<&Entry>) -> io::Result<()> {
    // Renaming over a symbolic link would replace the link, not the file.
    let real = fs::canonicalize(to).unwrap_or_else(|_| to.to_owned());
    if let Ok(old) = fs::metadata(&real) {
        File::options().write(true).open(&real)?;
        fs::set_permissions(from, old.permissions())?;
    }
    if from.is_file() {
        File::open(from)?.sync_all()?;
    }
    // The entry goes first. If the process dies in between, its stamp shows that it is not about the old file.
    entry.map_or_else(|| forget(to), |entry| write(to, entry))?;
    match fs::rename(from, &real) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices && from.is_file() => {
            let draft = real.with_file_name(format!(".{}.new", std::process::id()));
            fs::copy(from, &draft)?;
            let copy = File::options().write(true).open(&draft)?;
            copy.set_modified(fs::metadata(from)?.modified()?)?;
            copy.sync_all()?;
            fs::rename(draft, &real)?;
        }
        renamed => renamed?,
    }
    sync_folder_of(&real);
    remove(from)
}

fn unless_absent(removed: io::Result<()>) -> io::Result<()> {
    removed.or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })
}

fn entry_path(path: &Path) -> PathBuf {
    path.with_file_name(FOLDER).join(path.file_name().unwrap_or_default())
}

fn text(entry: &Entry) -> String {
    let word = |is_set, yes, no| if is_set { yes } else { no };
    match entry {
        Entry::Records(Records { form, is_ebcdic, has_asa, is_cluster, stamp }) => {
            let kind = match form {
                Form::Described(_) => "variable",
                Form::Counted(_) => "counted",
                Form::Lines(_) => "lines",
                Form::Fixed(_) | Form::Relative(_) | Form::Indexed(_) | Form::Other => "fixed",
            };
            let (code, control) = (word(*is_ebcdic, "ebcdic", "ascii"), word(*has_asa, "asa", "plain"));
            format!("{} {kind} {} {code} {control} {stamp}", word(*is_cluster, "cluster", "records"), form.length())
        }
        Entry::Group { limit, empties, scratches } => {
            format!("group {limit} {} {}", word(*empties, "empty", "noempty"), word(*scratches, "scratch", "noscratch"))
        }
        Entry::Index { base, key, has_duplicates } => {
            format!("index {} {} {} {base}", key.start, key.end, word(*has_duplicates, "nonunique", "unique"))
        }
        Entry::Path { target } => format!("path {target}"),
    }
}

fn parse(text: &str) -> Option<Entry> {
    Some(match Vec::from_iter(text.strip_prefix('\n')?.trim_end().split(' '))[..] {
        [class @ ("records" | "cluster"), kind, length, code, control, stamp] => {
            let form = match (kind, length.parse().ok()?) {
                ("lines", length) => Form::Lines(length),
                ("fixed", length @ 1..) => Form::Fixed(length),
                ("variable", length @ 1..) => Form::Described(length),
                ("counted", length @ 1..) => Form::Counted(length),
                _ => return None,
            };
            let (is_ebcdic, has_asa, is_cluster) = (code == "ebcdic", control == "asa", class == "cluster");
            Entry::Records(Records { form, is_ebcdic, has_asa, is_cluster, stamp: stamp.into() })
        }
        ["group", limit, empty, scratch] => {
            Entry::Group { limit: limit.parse().ok()?, empties: empty == "empty", scratches: scratch == "scratch" }
        }
        ["index", start, end, unique, ref base @ ..] => {
            let key = start.parse().ok()?..end.parse().ok()?;
            Entry::Index { base: base.join(" "), key, has_duplicates: unique == "nonunique" }
        }
        ["path", ref target @ ..] => Entry::Path { target: target.join(" ") },
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_stays_readable() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("A.B");
        let records = |form, is_set| {
            Entry::Records(Records {
                form,
                is_ebcdic: is_set,
                has_asa: is_set,
                is_cluster: !is_set,
                stamp: "1@2".into(),
            })
        };
        for (line, entry) in [
            ("records fixed 133 ebcdic asa 1@2", records(Form::Fixed(133), true)),
            ("cluster variable 80 ascii plain 1@2", records(Form::Described(80), false)),
            ("group 5 noempty scratch", Entry::Group { limit: 5, empties: false, scratches: true }),
            ("index 25 36 nonunique A.C", Entry::Index { base: "A.C".into(), key: 25..36, has_duplicates: true }),
            ("path A.X", Entry::Path { target: "A.X".into() }),
        ] {
            write(&path, &entry).unwrap();
            assert_eq!(fs::read_to_string(entry_path(&path)).unwrap(), format!("cobrt catalog 1\n{line}\n"));
            assert_eq!(read(&path).unwrap(), Some(entry));
        }
        fs::write(entry_path(&path), "cobrt catalog 12\npath A.X\n").unwrap();
        assert!(read(&path).unwrap_err().cause().ends_with("needs a newer runtime"));
    }
}
