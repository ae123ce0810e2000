//! From the paths on the command line to source files.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cob2rs::jobs::is_deck;
use cob2rs::source::{Tree, is_program, read_source};
use rayon::prelude::*;
use walkdir::{DirEntry, WalkDir};

use super::arguments::usage_error;
use super::config::Config;
use super::output;

/// What editors and compilers leave beside a source file.
const LEFTOVERS: [&str; 6] = ["~", ".bak", ".orig", ".old", ".lst", ".i"];
/// How much of a large file is read to see whether it is a program. It ends between two characters of UTF-16.
const GLANCE: u64 = 1 << 20;

pub struct Inputs {
    /// Each file once, in the order of the command line and then of their names.
    pub files: Vec<Input>,
    /// Every file in the folders.
    pub tree: Tree,
    /// For the project: that of the first file or folder.
    pub name: String,
}

pub struct Input {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    /// Whether the user named it, and not just its folder.
    pub is_named: bool,
    pub is_main: bool,
}

impl Inputs {
    pub fn read(paths: &[PathBuf], config: &Config) -> Result<Self> {
        let excluded = HashSet::from_iter(config.all().flat_map(|options| &options.exclude).map(|path| identity(path)));
        let mains = HashSet::<_>::from_iter(config.all().flat_map(|options| &options.main).map(|path| identity(path)));
        let (mut files, mut tree, mut indices) = (Vec::new(), Vec::new(), HashMap::new());
        for path in paths {
            let is_named = !path.is_dir();
            let mut programs = vec![path.clone()];
            if !is_named {
                let found = files_in(path, &excluded)?;
                let wanted = found.par_iter().map(|file| {
                    let bytes = read(file, GLANCE)?;
                    let is_job = is_deck(&bytes, mains.contains(&identity(file)));
                    Ok((is_job || is_program(file, &bytes)).then(|| file.clone()))
                });
                programs =
                    Vec::from_par_iter(wanted).into_iter().filter_map(Result::transpose).collect::<Result<_>>()?;
                tree.extend(found);
            }
            for path in programs {
                let index = *indices.entry(identity(&path)).or_insert(files.len());
                if index == files.len() {
                    let bytes = read_source(&path).with_context(|| format!("cannot read `{}`", path.display()))?;
                    files.push(Input { bytes, path, is_named, is_main: false });
                }
                files[index].is_named |= is_named;
            }
        }
        ensure!(!files.is_empty(), "`{}` holds no program and no job", paths[0].display());
        for main in config.all().flat_map(|options| &options.main) {
            let unknown = || usage_error(format!("`--main {}` is not among the files to translate", main.display()));
            files[*indices.get(&identity(main)).ok_or_else(unknown)?].is_main = true;
        }
        Ok(Self { files, tree: Tree::new(tree), name: project_name(&paths[0]) })
    }
}

fn files_in(folder: &Path, excluded: &HashSet<PathBuf>) -> Result<Vec<PathBuf>> {
    let is_passed_over = |entry: &DirEntry| {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
        let is_generated = || [output::RECORD, "CACHEDIR.TAG"].iter().any(|mark| path.join(mark).exists());
        name.starts_with('.')
            || if entry.file_type().is_dir() { is_generated() } else { LEFTOVERS.iter().any(|end| name.ends_with(end)) }
            || (!excluded.is_empty() && excluded.contains(&identity(path)))
    };
    let mut files = Vec::new();
    for entry in
        WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|it| it.depth() == 0 || !is_passed_over(it))
    {
        let path = entry.with_context(|| format!("cannot search `{}`", folder.display()))?.into_path();
        files.extend(Some(path).filter(|path| path.is_file()));
    }
    Ok(files)
}

fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes));
    read.map(|_| bytes).with_context(|| format!("cannot read `{}`", path.display()))
}

/// The same for every way of spelling a path.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn project_name(path: &Path) -> String {
    let path = if path.file_stem().is_some() { path.to_owned() } else { identity(path) };
    let stem = path.file_stem().map_or("cobol".into(), |stem| stem.to_string_lossy());
    stem.to_ascii_lowercase().replace(|character: char| !character.is_ascii_alphanumeric(), "-")
}
