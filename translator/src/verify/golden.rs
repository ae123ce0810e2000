//! `translate --golden`: cases as tests of the generated project.
//!
//! The project gets the data of each case, a catalog of the files of each binary, and a crate made of this
//! translator's own `harness` and `records`.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cob2rs::inventory::Inventory;
use cob2rs::pipeline::RUSTFMT_TOML;
use include_dir::{Dir, include_dir};
use toml_edit::{DocumentMut, InlineTable, Item, table, value};

use super::find_cases;
use super::harness::{Case, EXPECTED, Expectation, INPUT, Rules, SETTINGS, STDIN, STDOUT, files_under, folders_under};
use super::subject::binary_of;
use crate::cli::codebase::Codebase;
use crate::cli::inputs::identity;
use crate::cli::output::Files;
use crate::cli::say;

const HARNESS: &str = "tests/harness";
const SOURCES: [(&str, Dir); 2] = [
    ("harness", include_dir!("$CARGO_MANIFEST_DIR/src/verify/harness")),
    ("records", include_dir!("$CARGO_MANIFEST_DIR/src/records")),
];
const DEPENDENCIES: [&str; 8] = ["anyhow", "regex", "serde", "serde_json", "similar", "tempfile", "toml", "walkdir"];

/// Adds the cases in `folders` to the `files` of a project, and returns how many there are.
pub fn add_cases(folders: &[PathBuf], codebase: &Codebase, binaries: &[String], files: &mut Files) -> Result<usize> {
    let inventory = &codebase.inventory();
    let (mut tests, mut taken, mut used) = (String::new(), HashSet::new(), BTreeSet::new());
    for root in folders {
        for folder in find_cases(std::slice::from_ref(root))? {
            let name = unique_name(root, &folder, &mut taken);
            let mut add = || -> Result<String> {
                let case = Case::read(&folder)?;
                let binary = binary_of(&case, codebase, inventory, binaries)?;
                check(&case, codebase, inventory, &binary)?;
                files.append(&mut data_of(&case, &format!("tests/cases/{name}"))?);
                Ok(binary)
            };
            let binary = add().with_context(|| format!("the case `{}`", folder.display()))?;
            tests += &format!("    {name} runs \"{binary}\";\n");
            used.insert(binary);
        }
    }
    for binary in used {
        files.insert(format!("tests/catalogs/{binary}.json"), serde_json::to_vec_pretty(&inventory.catalog(&binary))?);
    }
    for (module, folder) in &SOURCES {
        files.extend(
            folder.files().map(|it| (format!("{HARNESS}/src/{module}/{}", it.path().display()), it.contents().into())),
        );
    }
    let texts = [
        ("tests/golden.rs".to_owned(), include_str!("templates/golden.rs.txt").replace("CASES\n", &tests)),
        ("tests/README.md".to_owned(), include_str!("templates/README.md").to_owned()),
        (
            "tests/cases/.gitattributes".to_owned(),
            "# Every byte counts, so line ends are never converted.\n* -text\n".to_owned(),
        ),
        (format!("{HARNESS}/src/lib.rs"), include_str!("templates/lib.rs.txt").to_owned()),
        (format!("{HARNESS}/rustfmt.toml"), RUSTFMT_TOML.to_owned()),
        (format!("{HARNESS}/Cargo.toml"), harness_manifest(&codebase.options.runtime_path)?),
        ("Cargo.toml".to_owned(), with_harness(&String::from_utf8_lossy(&files["Cargo.toml"]))?),
    ];
    files.extend(texts.map(|(path, text)| (path, text.into_bytes())));
    Ok(taken.len())
}

/// Finds now what would keep the test from ever passing.
fn check(case: &Case, codebase: &Codebase, inventory: &Inventory, binary: &str) -> Result<()> {
    let catalog = inventory.catalog(binary);
    let rules = Rules::new(case, &catalog)?;
    ensure!(!Expectation::of(&rules)?.is_empty(&rules)?, "it expects no output, so there is nothing to compare");
    let main = inventory.reached_from(binary).first().map(|program| codebase.files[program.source].dialect.name);
    if let Some((own, main)) = case.settings.dialect.as_deref().zip(main).filter(|(own, main)| own != main) {
        say(format_args!(
            "warning: the case `{}` is for {own}, and its program was translated as {main}",
            case.folder.display()
        ));
    }
    Ok(())
}

/// All of a case but its COBOL.
fn data_of(case: &Case, target: &str) -> Result<Files> {
    let mut names = Vec::from_iter(
        [SETTINGS, STDIN, STDOUT].map(str::to_owned).into_iter().filter(|it| case.folder.join(it).is_file()),
    );
    let mut files = Files::new();
    for part in [INPUT, EXPECTED] {
        let folder = case.folder.join(part);
        let held = files_under(&folder)?;
        for empty in
            folders_under(&folder).iter().filter(|inner| !held.iter().any(|name| Path::new(name).starts_with(inner)))
        {
            files.insert(Path::new(target).join(part).join(empty).join(".gitkeep").display().to_string(), Vec::new());
        }
        names.extend(held.iter().map(|name| format!("{part}/{name}")));
    }
    for name in names {
        files.insert(
            format!("{target}/{name}"),
            fs::read(case.folder.join(&name)).with_context(|| format!("cannot read {name}"))?,
        );
    }
    Ok(files)
}

/// For both the test and its folder: the case's path below `root`, as an identifier.
fn unique_name(root: &Path, folder: &Path, taken: &mut HashSet<String>) -> String {
    let below = folder.strip_prefix(root).ok().filter(|path| path.file_name().is_some()).map(Path::to_owned);
    let path = below.unwrap_or_else(|| identity(folder).file_name().unwrap_or_default().into());
    let path = path.to_string_lossy().to_lowercase();
    let words =
        Vec::from_iter(path.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty())).join("_");
    let is_usable = syn::parse_str::<syn::Ident>(&words).is_ok() && !["gen", "main", "test"].contains(&words.as_str());
    let base = if is_usable { words } else { format!("case_{words}").trim_end_matches('_').to_owned() };
    let mut names = (1..).map(|number| if number == 1 { base.clone() } else { format!("{base}_{number}") });
    names.find(|name| taken.insert(name.clone())).unwrap_or(base)
}

/// It asks for the versions that the translator itself is built with.
fn harness_manifest(runtime: &str) -> Result<String> {
    let own: DocumentMut = include_str!("../../Cargo.toml").parse()?;
    let runtime = if Path::new(runtime).is_absolute() { runtime.to_owned() } else { format!("../../{runtime}") };
    let mut manifest: DocumentMut = format!(
        "[package]\nname = \"golden-harness\"\nversion = \"{}\"\nedition = \"2024\"\nlicense = \"{}\"\npublish = false\n\n\
         [dependencies]\ncobrt = {{ path = {}, features = [\"indexed\"] }}\n",
        env!("CARGO_PKG_VERSION"),
        env!("CARGO_PKG_LICENSE"),
        toml_edit::Value::from(runtime)
    )
    .parse()?;
    for name in DEPENDENCIES {
        manifest["dependencies"][name] = own["dependencies"][name].clone();
    }
    manifest["target"] = own["target"].clone();
    Ok(manifest.to_string())
}

fn with_harness(manifest: &str) -> Result<String> {
    let mut manifest: DocumentMut = manifest.parse()?;
    manifest.entry("dev-dependencies").or_insert_with(table)["golden-harness"] =
        value(InlineTable::from_iter([("path", HARNESS)]));
    if let Item::Value(toml_edit::Value::Array(excluded)) =
        manifest["workspace"]["exclude"].or_insert(value(toml_edit::Array::new()))
    {
        excluded.push(HARNESS);
    }
    Ok(manifest.to_string())
}
