//! From Rust syntax trees to the files of a Cargo project. Nothing here touches the disk.

mod manifest;
mod print;
mod readme;

use std::collections::BTreeMap;

use crate::analysis::Codebase;
use crate::ir::Unit;
use crate::lower::{self, Module};

/// Tables nested this deep are within the compiler's usual recursion limit.
const ORDINARY_TABLE_DEPTH: usize = 16;

/// The files of a Cargo project, by path.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Project {
    pub files: BTreeMap<String, String>,
    pub binaries: Vec<String>,
}

/// `binaries` names each of the codebase's main programs.
pub fn emit(codebase: &Codebase, name: &str, runtime_path: &str, binaries: Vec<String>) -> Project {
    let package = manifest::Package::new(name, &binaries);
    let (modules, mains) = lower::lower(codebase, &package.library, print::print);
    let mut files = BTreeMap::new();
    let mut folders = String::new();
    for (folder, is_program, about) in
        [("copybooks", false, "The records that programs share"), ("programs", true, "The programs")]
    {
        let members: BTreeMap<_, _> =
            modules.iter().filter(|it| it.is_program == is_program).map(|it| (&it.name, &it.content)).collect();
        if !members.is_empty() {
            let list: String = members.keys().map(|name| format!("pub mod {name};\n")).collect();
            files.insert(format!("src/{folder}/mod.rs"), format!("//! {about}, one module for each.\n\n{list}"));
            files.extend(
                members.into_iter().map(|(name, content)| (format!("src/{folder}/{name}.rs"), content.clone())),
            );
            folders += &format!("pub mod {folder};\n");
        }
    }
    // Each level of a table is three types deep.
    let is_deep = |unit: &Unit| unit.items.ids().any(|item| unit.tables_of(item).len() > ORDINARY_TABLE_DEPTH);
    let limit = if codebase.units.iter().any(is_deep) { "#![recursion_limit = \"256\"]\n" } else { "" };
    files.insert(
        "src/lib.rs".into(),
        format!(
            "//! Translated from COBOL. `README.md` lists the programs.\n\n#![forbid(unsafe_code)]\n{limit}\n{folders}"
        ),
    );
    files.extend(binaries.iter().zip(mains).map(|(binary, main)| (format!("src/bin/{binary}.rs"), main)));
    if modules.iter().any(|Module { needs_build_time, .. }| *needs_build_time) {
        files.insert("build.rs".into(), include_str!("build_script.rs.txt").into());
    }
    files.insert("Cargo.toml".into(), package.manifest(codebase, runtime_path));
    files.insert("README.md".into(), readme::readme(codebase, &package.name, &binaries));
    files.insert(".gitignore".into(), "/target\n".into());
    Project { files, binaries }
}

pub use manifest::binary_name;
