//! Where each module goes, and the files that declare them.
//!
//! Every crate has the same layout. If there are several, the project's own library only names their modules again, so
//! a module has the same path from outside however the codebase is divided.

use std::collections::BTreeMap;

use crate::analysis::Codebase;
use crate::ir::Unit;
use crate::lower::{Lowered, Module};

/// Tables nested this deep are within the compiler's usual recursion limit.
const ORDINARY_TABLE_DEPTH: usize = 16;

const FOLDERS: [(&str, &str); 3] = [
    ("copybooks", "The records that programs share, one module for each copybook."),
    ("missing", "The programs that are called but had no source. Each is a function for you to write."),
    ("programs", "The programs, one module for each."),
];

pub fn files(codebase: &Codebase, lowered: &Lowered<String>) -> BTreeMap<String, String> {
    // Each level of a table is three types deep.
    let is_deep = |unit: &Unit| unit.items.ids().any(|item| unit.tables_of(item).len() > ORDINARY_TABLE_DEPTH);
    let limit = if codebase.units.iter().any(is_deep) { "#![recursion_limit = \"256\"]\n" } else { "" };
    let mut files = BTreeMap::new();
    for owner in (0..lowered.crates.len()).map(Some).chain([None]) {
        let root = root(lowered, owner);
        let mut declared = String::new();
        for (folder, about) in FOLDERS {
            let line = |module: &Module<String>| match module.owner {
                _ if module.owner == owner => Some(format!("pub mod {};\n", module.name)),
                Some(other) if owner.is_none() => {
                    Some(format!("pub use {}::{folder}::{};\n", lowered.crates[other].library, module.name))
                }
                _ => None,
            };
            let mut lines = Vec::from_iter(lowered.modules.iter().filter(|it| it.folder == folder).filter_map(line));
            lines.sort();
            if !lines.is_empty() {
                files.insert(format!("{root}src/{folder}/mod.rs"), format!("//! {about}\n\n{}", lines.concat()));
                declared += &format!("pub mod {folder};\n");
            }
        }
        let about = "Translated from COBOL. The project's `README.md` lists the programs.";
        files.insert(
            format!("{root}src/lib.rs"),
            format!("//! {about}\n\n#![forbid(unsafe_code)]\n{limit}\n{declared}"),
        );
    }
    for module in &lowered.modules {
        let root = root(lowered, module.owner);
        files.extend(
            module.files.iter().map(|(path, text)| (format!("{root}src/{}/{path}", module.folder), text.clone())),
        );
        if module.needs_build_time {
            files.insert(format!("{root}build.rs"), include_str!("build_script.rs.txt").into());
        }
    }
    files
}

/// The path of the first file of `module`.
pub fn path(lowered: &Lowered<String>, module: &Module<String>) -> String {
    format!("{}src/{}/{}", root(lowered, module.owner), module.folder, module.files[0].0)
}

/// The folder of a crate, with its last slash.
pub fn root(lowered: &Lowered<String>, owner: Option<usize>) -> String {
    owner.map_or(String::new(), |owner| format!("crates/{}/", lowered.crates[owner].name))
}
