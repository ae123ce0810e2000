//! From Rust syntax trees to the files of a Cargo project. Nothing here touches the disk.

mod library;
mod manifest;
mod print;
mod readme;

use std::collections::BTreeMap;

use crate::analysis::Codebase;
use crate::lower::{self, Renames};

/// The width that the project's code is laid out for.
pub const RUSTFMT_TOML: &str = "max_width = 120\nuse_small_heuristics = \"Max\"\n";

/// The files of a Cargo project, by path.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Project {
    pub files: BTreeMap<String, String>,
    pub binaries: Vec<String>,
    /// Those of them that are jobs.
    pub jobs: Vec<String>,
    /// Each program that is called but has no source, with the file in which to write it.
    pub missing: Vec<(String, String)>,
}

/// `binaries` names each of the codebase's main programs, and then each deck.
pub fn emit(codebase: &Codebase, name: &str, runtime_path: &str, renames: &Renames, binaries: Vec<String>) -> Project {
    let package = manifest::Package::new(name, &binaries);
    let lowered = lower::lower(codebase, &package.library, renames, print::print);
    let missing = lowered.modules.iter().filter_map(|it| Some((it.missing.clone()?, library::path(&lowered, it))));
    let missing = Vec::from_iter(missing);

    let mut files = library::files(codebase, &lowered);
    files.extend(package.manifests(codebase, &lowered, runtime_path));
    files.insert("README.md".into(), readme::readme(codebase, &lowered, &package.name, &binaries));
    files.insert("rustfmt.toml".into(), RUSTFMT_TOML.into());
    files.insert(".gitignore".into(), "/target\n".into());
    files.extend(binaries.iter().zip(lowered.mains).map(|(binary, main)| (format!("src/bin/{binary}.rs"), main)));
    Project { files, jobs: binaries[codebase.mains.len()..].into(), binaries, missing }
}

pub use manifest::binary_name;
