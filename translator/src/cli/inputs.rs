//! From the paths on the command line to source files.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use super::arguments::{Sources, usage_error};

const PROGRAM_EXTENSIONS: [&str; 3] = ["cbl", "cob", "cobol"];

pub struct Inputs {
    /// Each file once, in the order of the command line and then of their names.
    pub files: Vec<(PathBuf, Vec<u8>)>,
    /// The indices of the files that `--main` names.
    pub mains: Vec<usize>,
    /// For the project: that of the first file or folder.
    pub name: String,
}

impl Inputs {
    pub fn read(sources: &Sources) -> Result<Self> {
        if let Some(folder) = sources.copy_folders.iter().find(|folder| !folder.is_dir()) {
            return Err(usage_error(format!("`-I {}` is not a folder", folder.display())));
        }
        let mut files = Vec::new();
        let mut indices = HashMap::new();
        for path in &sources.paths {
            for file in if path.is_dir() { programs_in(path)? } else { vec![read(path)?] } {
                indices.entry(identity(&file.0)).or_insert_with(|| {
                    files.push(file);
                    files.len() - 1
                });
            }
        }
        let mut mains = Vec::new();
        for main in &sources.mains {
            let unknown = || usage_error(format!("`--main {}` is not among the files to translate", main.display()));
            mains.push(*indices.get(&identity(main)).ok_or_else(unknown)?);
        }
        mains.sort_unstable();
        mains.dedup();
        Ok(Self { files, mains, name: project_name(&sources.paths[0]) })
    }
}

fn programs_in(folder: &Path) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let mut programs = Vec::new();
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    for entry in
        entries.filter_entry(|entry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b"."))
    {
        let path = entry.with_context(|| format!("cannot search `{}`", folder.display()))?.into_path();
        let extension = path.extension().unwrap_or_default();
        if PROGRAM_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) && !path.is_dir() {
            programs.extend(Some(read(&path)?).filter(|(_, bytes)| !is_copybook(bytes)));
        }
    }
    ensure!(!programs.is_empty(), "`{}` holds no program in a .cbl, .cob or .cobol file", folder.display());
    Ok(programs)
}

/// Copybooks often have the extension of a program. What is not text is not passed over, so that it gets its error.
fn is_copybook(bytes: &[u8]) -> bool {
    let holds = |word: &[u8]| bytes.windows(word.len()).any(|window| window.eq_ignore_ascii_case(word));
    // A Burroughs program need not name itself, and a deck may take its program from a library.
    let is_deck = || {
        let text = String::from_utf8_lossy(bytes);
        let mut words =
            text.lines().take(10).flat_map(|line| line.split(' ').find(|word| word.contains(char::is_alphabetic)));
        words.any(|first| first == "BASIS")
    };
    !["PROGRAM-ID", "FUNCTION-ID", "IDENTIFICATION DIVISION", " ID DIVISION", "\0"]
        .iter()
        .any(|word| holds(word.as_bytes()))
        && !is_deck()
}

fn read(path: &Path) -> Result<(PathBuf, Vec<u8>)> {
    let bytes = fs::read(path).with_context(|| format!("cannot read `{}`", path.display()))?;
    Ok((path.to_owned(), bytes))
}

/// The same for every way of spelling a path.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn project_name(path: &Path) -> String {
    let path = if path.file_stem().is_some() { path.to_owned() } else { identity(path) };
    let stem = path.file_stem().map_or("cobol".into(), |stem| stem.to_string_lossy());
    stem.to_ascii_lowercase().replace(|character: char| !character.is_ascii_alphanumeric(), "-")
}
