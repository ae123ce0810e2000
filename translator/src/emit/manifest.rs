//! `Cargo.toml`, and the names that Cargo accepts.

use std::collections::BTreeSet;
use std::path::Path;

use super::library;
use crate::analysis::Codebase;
use crate::ir::{File, Organization};
use crate::lower::Lowered;

/// What Cargo keeps for its own folders beside the binaries.
const NOT_BINARIES: [&str; 4] = ["build", "deps", "examples", "incremental"];

const PROFILES: &str = r#"
# A bad subscript ends the run by unwinding, so `panic = "abort"` would lose buffered records.
[profile.release]
lto = "thin"

[workspace]
exclude = ["cobrt"]
"#;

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

    /// Those of the project and of each of its crates, by path.
    pub fn manifests(
        &self,
        codebase: &Codebase,
        lowered: &Lowered<String>,
        runtime_path: &str,
    ) -> Vec<(String, String)> {
        let used = codebase
            .usages
            .iter()
            .flat_map(|(at, usage)| usage.files.iter().map(|&file| &codebase.units[at.unit].files[file]));
        let flags = codebase.units.iter().any(|unit| unit.tests_error_flags).then_some("vendor");
        let jobs = codebase.decks.first().map(|_| "jobs");
        let features: BTreeSet<_> =
            used.flat_map(features).copied().chain(flags).chain(jobs).map(|name| format!("\"{name}\"")).collect();
        let features = match Vec::from_iter(features).join(", ") {
            list if list.is_empty() => list,
            list => format!(", features = [{list}]"),
        };
        let runtime = |root: &str| {
            let path = toml_edit::Value::from(Path::new(root).join(runtime_path).to_string_lossy().as_ref());
            format!("bytemuck = \"1\"\ncobrt = {{ path = {path}{features} }}\n")
        };
        let name = |owner: usize| lowered.crates[owner].library.replace('_', "-");
        let dependency = |folder: &str, owner| {
            format!("{} = {{ path = \"{folder}/{}\" }}\n", name(owner), lowered.crates[owner].name)
        };
        let mut manifests = Vec::new();
        for owner in 0..lowered.crates.len() {
            let modules = lowered.modules.iter().filter(|module| module.owner == Some(owner));
            let needs = BTreeSet::from_iter(modules.flat_map(|module| &module.needs).map(|&it| dependency("..", it)));
            let manifest = package(&name(owner)) + &runtime("../..") + &String::from_iter(needs);
            manifests.push((library::root(lowered, Some(owner)) + "Cargo.toml", manifest));
        }
        let all = BTreeSet::from_iter((0..lowered.crates.len()).map(|owner| dependency("crates", owner)));
        manifests.push(("Cargo.toml".into(), package(&self.name) + &runtime("") + &String::from_iter(all) + PROFILES));
        manifests
    }
}

/// A manifest as far as its list of dependencies.
fn package(name: &str) -> String {
    format!(
        "[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\npublish = false\n\n[dependencies]\n"
    )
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
