//! `Cargo.toml`, and the names that Cargo accepts.

use std::collections::BTreeSet;

use crate::analysis::Codebase;
use crate::ir::{File, Organization};

/// What Cargo keeps for its own folders beside the binaries.
const NOT_BINARIES: [&str; 4] = ["build", "deps", "examples", "incremental"];

pub struct Package {
    pub name: String,
    pub library: String,
}

impl Package {
    pub fn new(wanted: &str, binaries: &[String]) -> Self {
        let name = wanted.to_lowercase();
        let name = Vec::from_iter(name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty()))
            .join("-");
        let library = name.replace('-', "_");
        let is_taken = [
            "alloc",
            "build",
            "deps",
            "examples",
            "incremental",
            "bytemuck",
            "cobrt",
            "core",
            "proc_macro",
            "std",
            "test",
        ]
        .contains(&library.as_str())
            || binaries.iter().any(|binary| binary.replace('-', "_") == library);
        let is_usable =
            !is_taken && syn::parse_str::<syn::Ident>(&library).is_ok() && !["gen", "try"].contains(&library.as_str());
        let name = if is_usable { name } else { format!("app-{name}").trim_end_matches('-').to_owned() };
        Self { library: name.replace('-', "_"), name }
    }

    pub fn manifest(&self, codebase: &Codebase, runtime_path: &str) -> String {
        let used = codebase
            .usages
            .iter()
            .flat_map(|(at, usage)| usage.files.iter().map(|&file| &codebase.units[at.unit].files[file]));
        let flags = codebase.units.iter().any(|unit| unit.tests_error_flags).then_some("vendor");
        let features: BTreeSet<_> =
            used.flat_map(features).copied().chain(flags).map(|name| format!("\"{name}\"")).collect();
        let features = match Vec::from_iter(features).join(", ") {
            list if list.is_empty() => list,
            list => format!(", features = [{list}]"),
        };
        let (name, path) = (&self.name, toml_edit::Value::from(runtime_path));
        format!(
            r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2024"
publish = false

[dependencies]
bytemuck = "1"
cobrt = {{ path = {path}{features} }}

# A bad subscript ends the run by unwinding, so `panic = "abort"` would lose buffered records.
[profile.release]
lto = "thin"

[workspace]
exclude = ["cobrt"]
"#
        )
    }
}

fn features(file: &File) -> &'static [&'static str] {
    let has_vendor = file.setup.iter().any(|(step, _)| *step == "vendor");
    match file.organization {
        Organization::Sort => &["sort"],
        Organization::Indexed if !has_vendor => &["indexed"],
        Organization::Indexed | Organization::Isam => &["indexed", "vendor"],
        Organization::Sequential | Organization::Line | Organization::Relative if !has_vendor => &[],
        Organization::Sequential
        | Organization::Line
        | Organization::Relative
        | Organization::Slots
        | Organization::Direct => &["vendor"],
    }
}

/// The stem of a source file in lower case, changed no more than Cargo demands.
pub fn binary_name(stem: &str) -> String {
    let name = stem.to_lowercase().replace(|it: char| !it.is_ascii_alphanumeric() && it != '-', "_");
    if name.is_empty() || name.starts_with('-') || NOT_BINARIES.contains(&name.as_str()) {
        format!("cobol-{name}")
    } else {
        name
    }
}
