//! Translates, builds and runs every case under `golden/`. `docs/testing.md` describes the format.

mod support;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use rayon::prelude::*;
use serde::Deserialize;
use similar::TextDiff;
use support::{Slot, cob2rs, repository};
use walkdir::WalkDir;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    dialect: String,
    about: String,
    basis: String,
    #[serde(default)]
    exit: i32,
    #[serde(default)]
    args: Vec<String>,
    #[serde(default)]
    env: BTreeMap<String, String>,
    /// More options for `translate`.
    #[serde(default)]
    options: Vec<String>,
    /// Each must be part of standard error.
    #[serde(default)]
    stderr: Vec<String>,
}

#[test]
fn every_case_gives_its_expected_output() {
    let (golden, wanted) = (repository().join("golden"), std::env::var("CASE").unwrap_or_default());
    let folders = files_under(&golden).into_iter().filter(|path| path.ends_with("case.toml"));
    let cases: Vec<_> = folders
        .filter_map(|path| Some(path.parent()?.to_owned()))
        .filter(|case| case.to_string_lossy().contains(&wanted))
        .collect();
    assert!(!cases.is_empty(), "no case matches `{wanted}`");
    let failed =
        |case: &PathBuf| check(&golden.join(case)).err().map(|reason| format!("golden/{}: {reason}", case.display()));
    let failures: Vec<_> = cases.par_iter().filter_map(failed).collect();
    assert!(failures.is_empty(), "{} of {} cases failed\n\n{}", failures.len(), cases.len(), failures.join("\n\n"));
}

fn check(case: &Path) -> Result<(), String> {
    let settings: Settings =
        toml::from_str(&fs::read_to_string(case.join("case.toml")).unwrap()).map_err(|it| it.to_string())?;
    assert!(
        !settings.about.is_empty() && !settings.basis.is_empty(),
        "a case says what it is about and why it is right"
    );
    let (slot, folder) = (Slot::take(), tempfile::tempdir().unwrap());
    let programs = files_under(case).into_iter().filter(|path| path.extension().is_some_and(|it| it == "cbl"));
    let mut translate = cob2rs();
    translate.current_dir(case).arg("translate").args(programs).args([
        "--main",
        "main.cbl",
        "--dialect",
        &settings.dialect,
    ]);
    let binary = slot.build(translate.args(&settings.options), "main")?;
    compare_rust(&slot.project().join("src"), &case.join("rust"))?;

    for path in files_under(&case.join("input")) {
        fs::create_dir_all(folder.path().join(&path).parent().unwrap()).unwrap();
        fs::copy(case.join("input").join(&path), folder.path().join(&path)).unwrap();
    }
    let stdin = fs::File::open(case.join("stdin")).map_or(Stdio::null(), Stdio::from);
    let output = Command::new(binary)
        .args(&settings.args)
        .envs(&settings.env)
        .current_dir(&folder)
        .stdin(stdin)
        .output()
        .unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    if output.status.code() != Some(settings.exit) || !settings.stderr.iter().all(|part| stderr.contains(part)) {
        return Err(format!("{}, with this on standard error: {stderr}", output.status));
    }
    same("stdout", &listing(&fs::read(case.join("expected.stdout")).unwrap()), &listing(&output.stdout))?;
    files_under(&case.join("expected"))
        .iter()
        .try_for_each(|path| same_file(&case.join("expected"), folder.path(), path))
}

/// Where a case keeps its Rust for people to read, that must be what is generated now.
fn compare_rust(generated: &Path, kept: &Path) -> Result<(), String> {
    let modules = || {
        files_under(generated)
            .into_iter()
            .filter(|path| !path.ends_with("lib.rs") && !path.ends_with("mod.rs") && !path.starts_with("bin"))
    };
    if !kept.is_dir() {
        return Ok(());
    }
    if std::env::var_os("UPDATE_RUST").is_some() {
        fs::remove_dir_all(kept).unwrap();
        for path in modules() {
            fs::create_dir_all(kept.join(&path).parent().unwrap()).unwrap();
            fs::copy(generated.join(&path), kept.join(&path)).unwrap();
        }
    }
    let outcome = modules().chain(files_under(kept)).try_for_each(|path| same_file(kept, generated, &path));
    outcome.map_err(|difference| format!("{difference}\nIf this is meant, run the test again with UPDATE_RUST=1."))
}

fn same_file(expected: &Path, got: &Path, path: &Path) -> Result<(), String> {
    let read = |folder: &Path| {
        fs::read(folder.join(path)).map_err(|error| format!("{}: {error}", folder.join(path).display()))
    };
    same(&path.to_string_lossy(), &read(expected)?, &read(got)?)
}

fn same(what: &str, expected: &[u8], got: &[u8]) -> Result<(), String> {
    let visible = |bytes: &[u8]| {
        bytes.split(|&byte| byte == b'\n').map(|line| format!("{}\n", line.escape_ascii())).collect::<String>()
    };
    if expected == got {
        return Ok(());
    }
    let (expected, got) = (visible(expected), visible(got));
    Err(format!("{what} differs\n{}", TextDiff::from_lines(&expected, &got).unified_diff().header("expected", "got")))
}

/// Without the spaces at the ends of lines and the empty lines at the end, which editors tend to drop.
fn listing(text: &[u8]) -> Vec<u8> {
    text.trim_ascii_end()
        .split(|&byte| byte == b'\n')
        .map(|line| &line[..line.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)])
        .collect::<Vec<_>>()
        .join(&b'\n')
}

/// Relative to `folder`, which need not exist.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let files =
        WalkDir::new(folder).sort_by_file_name().into_iter().flatten().filter(|entry| entry.file_type().is_file());
    files.map(|entry| entry.path().strip_prefix(folder).unwrap().to_owned()).collect()
}
