//! The generated project of every case is formatted, clean under clippy, and not much longer than its COBOL.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;
use walkdir::WalkDir;

#[test]
#[ignore = "takes minutes, and needs rustfmt and clippy"]
fn every_case_gives_tidy_rust() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let settings =
        ["golden", "../shared/cases"].map(|folder| files_under(&repository.join(folder), &["toml"])).concat();
    let cases = settings.par_iter().filter(|path| path.ends_with("case.toml")).map(|path| path.parent().unwrap());
    let outcomes =
        Vec::from_par_iter(cases.map(|case| check(repository, case).map_err(|it| format!("{}: {it}", case.display()))));
    let failures = Vec::from_iter(outcomes.iter().filter_map(|outcome| outcome.clone().err()));
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));

    let mut ratios = Vec::from_iter(outcomes.into_iter().flatten().flatten());
    ratios.sort_by(f64::total_cmp);
    let median = ratios[ratios.len() / 2];
    println!("{median:.2} lines of Rust for each line of COBOL, in the median of {} cases", ratios.len());
    assert!(median <= 2.0);
}

/// Gives the lines of Rust for each line of COBOL, unless the case is a job.
fn check(repository: &Path, case: &Path) -> Result<Option<f64>, String> {
    // Each thread keeps one folder, in which the runtime is checked once.
    let folder =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("style-{}", rayon::current_thread_index().unwrap_or(0)));
    let project = folder.join("translated");
    fs::remove_dir_all(&project).ok();
    let settings: toml::Table = toml::from_str(&fs::read_to_string(case.join("case.toml")).unwrap()).unwrap();
    let options = settings.get("options").and_then(|it| it.as_array()).into_iter().flatten();
    let is_program = case.join("main.cbl").exists() && !case.join("main.jcl").exists();
    let mut translate = Command::new(env!("CARGO_BIN_EXE_cob2rs"));
    translate
        .current_dir(case)
        .args(["translate", ".", "--exclude", "input", "--exclude", "expected", "-o"])
        .arg(&project);
    translate
        .args(["--dialect", settings["dialect"].as_str().unwrap(), "--runtime-path"])
        .arg(repository.join("cobrt"));
    translate.args(["--main", if is_program { "main.cbl" } else { "main.jcl" }]);
    succeed(translate.args(options.map(|option| option.as_str().unwrap())))?;

    fs::copy(repository.join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    for arguments in ["fmt --check", "clippy --quiet --offline -- -D warnings"] {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments.split(' ')).current_dir(&project);
        succeed(cargo.env("CARGO_TARGET_DIR", folder.join("target")).env("CARGO_INCREMENTAL", "0"))?;
    }
    let rust = text_of(&project, &["rs"]);
    if rust.contains("#![allow") || rust.contains("#![expect") || text_of(&project, &["toml"]).contains("[lints") {
        return Err("a lint is allowed for a whole module".into());
    }
    let cobol = text_of(case, &["cbl", "cpy"]);
    Ok(is_program.then(|| count(&rust, is_rust_code) / count(&cobol, is_cobol_code)))
}

fn count(text: &str, is_code: fn(&str) -> bool) -> f64 {
    text.lines().filter(|line| line.contains(char::is_alphanumeric) && is_code(line)).count() as f64
}

fn is_rust_code(line: &str) -> bool {
    !["//", "#[", "#![", "use ", "pub use "].iter().any(|start| line.trim_start().starts_with(start))
}

fn is_cobol_code(line: &str) -> bool {
    !line.trim_start().starts_with('*') && !matches!(line.chars().nth(6), Some('*' | '/'))
}

fn succeed(command: &mut Command) -> Result<(), String> {
    let output = command.output().unwrap();
    if output.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into())
    }
}

fn text_of(folder: &Path, extensions: &[&str]) -> String {
    let texts = files_under(folder, extensions).into_iter().map(|path| fs::read(path).unwrap());
    texts.map(|bytes| String::from_utf8_lossy(&bytes).into_owned() + "\n").collect()
}

fn files_under(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let paths = WalkDir::new(folder).sort_by_file_name().into_iter().flatten().map(|entry| entry.into_path());
    paths
        .filter(|path| extensions.iter().any(|it| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(it))))
        .collect()
}
