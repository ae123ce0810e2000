//! How the passes, which do no I/O, obtain copybooks.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fs, io};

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

/// Looks in the given folders and then beside the file that holds the COPY, whatever the case of the names.
#[derive(Debug, Default)]
pub struct DiskLoader {
    folders: Vec<PathBuf>,
    listings: Mutex<HashMap<PathBuf, Arc<Listing>>>,
}

/// The entries of a folder, by their names in lower case.
type Listing = HashMap<String, PathBuf>;

impl DiskLoader {
    const EXTENSIONS: [&str; 7] = ["", ".cpy", ".copy", ".cbl", ".cob", ".cobol", ".inc"];

    pub fn new(folders: Vec<PathBuf>) -> Self {
        Self { folders, listings: Mutex::default() }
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

impl Loader for DiskLoader {
    fn load(&self, name: &str, library: Option<&str>, from: &Path) -> io::Result<Option<Copybook>> {
        // A library is a folder if there is one. On a mainframe it was often only a DD name.
        for library in library.into_iter().chain([""]) {
            for folder in self.folders.iter().map(PathBuf::as_path).chain(from.parent()) {
                for extension in Self::EXTENSIONS {
                    let found = self.find(folder, &Path::new(library).join(format!("{name}{extension}")));
                    // A program often shares its name with its copybook.
                    if let Some(path) = found.filter(|path| path.is_file() && (path != from || extension == ".cpy")) {
                        return fs::read(&path).map(|bytes| Some(Copybook { path, bytes }));
                    }
                }
            }
        }
        Ok(None)
    }
}
