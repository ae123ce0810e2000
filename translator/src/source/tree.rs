//! The files of a codebase by name, and how far apart they lie.

use std::path::{self, Path, PathBuf};

use foldhash::HashMap;

/// The files among which copybooks are looked for.
#[derive(Debug, Default)]
pub struct Tree {
    /// By name in lower case, both with the extension and without. Each comes with what its key leaves out.
    files: HashMap<String, Vec<(PathBuf, String)>>,
}

impl Tree {
    pub fn new(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let mut files = HashMap::<_, Vec<_>>::default();
        for path in paths {
            let name = lower_name(&path);
            if let Some(dot) = name.rfind('.') {
                files.entry(name[..dot].to_owned()).or_default().push((path.clone(), name[dot..].to_owned()));
            }
            files.entry(name).or_default().push((path, String::new()));
        }
        Self { files }
    }

    /// The files whose paths end in `name`, each with the extension that must be added to it.
    pub(super) fn named(&self, name: &Path) -> impl Iterator<Item = (&Path, &String)> {
        let in_folder = move |path: &Path| {
            let mut folders = path.iter().rev().skip(1);
            name.iter().rev().skip(1).all(|wanted| folders.next().is_some_and(|it| it.eq_ignore_ascii_case(wanted)))
        };
        let files = self.files.get(&lower_name(name)).into_iter().flatten();
        files.filter(move |(path, _)| in_folder(path)).map(|(path, extension)| (path.as_path(), extension))
    }
}

/// How many folders up, and then how many down, lead from one file to another.
pub(crate) fn distance(from: &Path, to: &Path) -> (usize, usize) {
    let [from, to] = [from, to].map(|file| path::absolute(file).unwrap_or_else(|_| file.to_owned()));
    let [from, to] = [&from, &to].map(|file| Vec::from_iter(file.parent().unwrap_or(file)));
    let shared = from.iter().zip(&to).take_while(|(ours, theirs)| ours == theirs).count();
    (from.len() - shared, to.len() - shared)
}

fn lower_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}
