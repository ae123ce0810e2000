//! Runs every case under `golden/` through `cob2rs verify`. `docs/testing.md` describes them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use similar::TextDiff;
use walkdir::WalkDir;

#[test]
fn every_case_gives_its_expected_output() {
    let mut verify = cob2rs();
    verify.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR")).env("CARGO_NET_OFFLINE", "true");
    succeed(verify.args(["verify", "--no-coverage", "--deny-warnings"]).args(cases()));
}

#[test]
fn every_case_says_what_it_is_about_and_why_it_is_right() {
    for case in cases() {
        let settings = settings(&case);
        let has = |key: &&str| settings.get(*key).and_then(|value| value.as_str()).is_some_and(|text| !text.is_empty());
        assert!(["dialect", "about", "basis"].iter().all(has), "{}", case.display());
    }
}

/// Where a case keeps its Rust for people to read, that must be what is generated now.
#[test]
fn the_rust_that_is_kept_is_what_is_generated() {
    for case in cases().into_iter().map(|case| repository().join(case)).filter(|case| case.join("rust").is_dir()) {
        let (settings, project) = (settings(&case), tempfile::tempdir().unwrap());
        let options = settings.get("options").and_then(|it| it.as_array()).into_iter().flatten();
        let mut translate = cob2rs();
        translate.current_dir(&case).args(["translate", ".", "--exclude", "input", "--exclude", "expected", "-o"]);
        translate.arg(project.path()).args(["--dialect", settings["dialect"].as_str().unwrap()]);
        translate.args(["--main", "main.cbl"].iter().filter(|_| case.join("main.cbl").exists()));
        succeed(translate.args(options.map(|option| option.as_str().unwrap())));
        compare_rust(&project.path().join("src"), &case.join("rust"));
    }
}

fn compare_rust(generated: &Path, kept: &Path) {
    let is_module = |path: &PathBuf| {
        let is_list = path.ends_with("mod.rs") && path.components().count() == 2;
        !is_list && !path.ends_with("lib.rs") && !path.starts_with("bin")
    };
    let modules = || files_under(generated).into_iter().filter(is_module);
    if std::env::var_os("UPDATE_RUST").is_some() {
        fs::remove_dir_all(kept).unwrap();
        for path in modules() {
            fs::create_dir_all(kept.join(&path).parent().unwrap()).unwrap();
            fs::copy(generated.join(&path), kept.join(&path)).unwrap();
        }
    }
    for path in modules().chain(files_under(kept)) {
        let [old, new] = [kept, generated].map(|folder| fs::read_to_string(folder.join(&path)).unwrap_or_default());
        assert!(
            old == new,
            "{} differs\n{}\nIf this is meant, run the test again with UPDATE_RUST=1.",
            kept.join(&path).display(),
            TextDiff::from_lines(&old, &new).unified_diff().header("kept", "generated")
        );
    }
}

/// Those whose path holds the text of `CASE`, from the root of the repository.
fn cases() -> Vec<PathBuf> {
    let wanted = std::env::var("CASE").unwrap_or_default();
    let settings = files_under(&repository().join("golden")).into_iter().filter(|path| path.ends_with("case.toml"));
    let folders = settings.filter_map(|path| Some(path.parent()?.to_owned()));
    let cases = Vec::from_iter(folders.filter(|case| case.to_string_lossy().contains(&wanted)));
    assert!(!cases.is_empty(), "no case matches `{wanted}`");
    cases.into_iter().map(|case| Path::new("golden").join(case)).collect()
}

fn settings(case: &Path) -> toml::Table {
    toml::from_str(&fs::read_to_string(repository().join(case).join("case.toml")).unwrap()).unwrap()
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn cob2rs() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cob2rs"));
    command.current_dir(repository());
    command
}

#[track_caller]
fn succeed(command: &mut Command) {
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{}", Vec::from_iter(said.lines().filter(|it| !it.starts_with("ok "))).join("\n"));
}

/// Relative to `folder`, which need not exist.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let files =
        WalkDir::new(folder).sort_by_file_name().into_iter().flatten().filter(|entry| entry.file_type().is_file());
    files.map(|entry| entry.path().strip_prefix(folder).unwrap().to_owned()).collect()
}
