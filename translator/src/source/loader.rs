//! How the passes, which do no I/O, obtain copybooks.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fs, io};

use foldhash::HashMap;

use super::content::{could_be_copybook, is_program};
use super::tree::{Tree, distance};

const EXTENSIONS: [&str; 7] = ["", ".cpy", ".copy", ".cbl", ".cob", ".cobol", ".inc"];

/// Finds the text that a COPY statement names.
pub trait Loader: Sync {
    /// Loads `COPY name OF library`, written in the file at `from`.
    fn load(&self, name: &str, library: Option<&str>, from: &Path) -> Result<Copybook, LoadError>;

    /// The files that a deck at `from` could mean by `name`, whatever their extension, nearest first.
    fn members(&self, _name: &str, _from: &Path) -> Vec<Copybook> {
        Vec::new()
    }
}

/// A copybook as it was found.
#[derive(Clone, Debug)]
pub struct Copybook {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// Why there is no copybook.
#[derive(Debug)]
#[non_exhaustive]
pub enum LoadError {
    Missing,
    /// These two are equally near, and they differ.
    Ambiguous(PathBuf, PathBuf),
    Unreadable(io::Error),
}

/// Looks in the given folders, beside the file that holds the COPY and then in a tree, whatever the case of the names.
#[derive(Debug, Default)]
pub struct DiskLoader {
    folders: Vec<PathBuf>,
    tree: Arc<Tree>,
    listings: Mutex<HashMap<PathBuf, Arc<Listing>>>,
}

/// The entries of a folder, by their names in lower case.
type Listing = HashMap<String, PathBuf>;

impl Loader for DiskLoader {
    fn load(&self, name: &str, library: Option<&str>, from: &Path) -> Result<Copybook, LoadError> {
        let name = name.replace('\\', "/");
        // A program often shares its name with a copybook, and only now and then is itself copied.
        let mut program = None;
        // A library is a folder if there is one. On a mainframe it was often only a DD name.
        for library in library.into_iter().chain([""]) {
            let name = Path::new(library).join(&name);
            for folder in self.folders.iter().map(PathBuf::as_path).chain(from.parent()) {
                for extension in EXTENSIONS {
                    let found = self.find(folder, Path::new(&format!("{}{extension}", name.display())));
                    let Some(path) = found.filter(|path| path.is_file() && (path != from || extension == ".cpy"))
                    else {
                        continue;
                    };
                    let found = read(&path)?;
                    if !is_program(&path, &found.bytes) {
                        return Ok(found);
                    }
                    program.get_or_insert(found);
                }
            }
            if let Some(found) = self.nearest(&name, from, false)? {
                return Ok(found);
            }
        }
        let bare = Path::new(Path::new(&name).file_name().unwrap_or_default());
        match self.nearest(bare, from, false)?.or(program) {
            Some(found) => Ok(found),
            None => self.nearest(bare, from, true)?.ok_or(LoadError::Missing),
        }
    }

    fn members(&self, name: &str, from: &Path) -> Vec<Copybook> {
        let listed = self.folders.iter().map(PathBuf::as_path).chain(from.parent()).map(|folder| self.listing(folder));
        let listed = Vec::from_iter(listed.map(|listing| Tree::new(listing.values().cloned())));
        let mut paths = Vec::new();
        for tree in listed.iter().chain([&*self.tree]) {
            let mut found = Vec::from_iter(tree.named(Path::new(name)).map(|(path, _)| path));
            found.sort_by_key(|path| (distance(from, path), *path));
            paths.append(&mut found);
        }
        let is_cobol =
            |path: &Path| EXTENSIONS[1..].iter().any(|it| path.to_string_lossy().to_lowercase().ends_with(it));
        paths.into_iter().filter(|path| *path != from && !is_cobol(path)).filter_map(|path| read(path).ok()).collect()
    }
}

impl DiskLoader {
    pub fn new(folders: Vec<PathBuf>, tree: Arc<Tree>) -> Self {
        Self { folders, tree, listings: Mutex::default() }
    }

    /// Of the tree's programs, or of its copybooks, the nearest whose path ends in `name`.
    fn nearest(&self, name: &Path, from: &Path, wants_program: bool) -> Result<Option<Copybook>, LoadError> {
        let mut found = Vec::new();
        for (path, extension) in self.tree.named(name).filter(|(path, _)| *path != from) {
            let copybook = read(path)?;
            let is_usual =
                EXTENSIONS[1..].contains(&extension.as_str()) || (extension.is_empty() && name.extension().is_some());
            if is_program(path, &copybook.bytes) == wants_program && (is_usual || could_be_copybook(&copybook.bytes)) {
                found.push(((distance(from, path), !is_usual), copybook));
            }
        }
        found.sort_by_key(|(rank, _)| *rank);
        let mut found = found.into_iter();
        let Some((best, first)) = found.next() else { return Ok(None) };
        let text = |copybook: &Copybook| super::decode(&copybook.bytes);
        match found.find(|(rank, other)| *rank == best && text(other) != text(&first)) {
            Some((_, other)) => Err(LoadError::Ambiguous(first.path, other.path)),
            None => Ok(Some(first)),
        }
    }

    fn find(&self, folder: &Path, name: &Path) -> Option<PathBuf> {
        name.iter().try_fold(folder.to_owned(), |folder, part| {
            let exact = folder.join(part);
            if exact.exists() {
                Some(exact)
            } else {
                self.listing(&folder).get(&part.to_str()?.to_lowercase()).cloned()
            }
        })
    }

    fn listing(&self, folder: &Path) -> Arc<Listing> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        let listing = listings.entry(folder.to_owned()).or_insert_with(|| {
            let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
            let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
            // Of names that differ only in case, the same one must win on every machine.
            names.sort();
            Arc::new(names.iter().map(|name| (name.to_lowercase(), folder.join(name))).collect())
        });
        Arc::clone(listing)
    }
}

fn read(path: &Path) -> Result<Copybook, LoadError> {
    Ok(Copybook { path: path.to_owned(), bytes: super::read_source(path).map_err(LoadError::Unreadable)? })
}
