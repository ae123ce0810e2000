//! The project that `translate` writes, and how it treats the folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use walkdir::WalkDir;

use crate::support::{Slot, cob2rs, repository};

fn translate(source: &Path, folder: &Path, options: &[&str]) -> Output {
    cob2rs().arg("translate").arg(source).arg("-o").arg(folder).args(options).output().unwrap()
}

fn payroll() -> PathBuf {
    repository().join("golden/payroll")
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let files = WalkDir::new(folder).into_iter().flatten().filter(|entry| entry.file_type().is_file());
    files.map(|entry| (entry.path().strip_prefix(folder).unwrap().into(), fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn the_output_is_the_same_every_time_and_stands_alone() {
    let [first, second] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    assert!([&first, &second].iter().all(|folder| translate(&payroll(), folder.path(), &[]).status.success()));
    let files = contents(first.path());
    assert!(files == contents(second.path()));
    assert!(files.contains_key(Path::new("cobrt/src/lib.rs")));
    assert!(files.values().all(|bytes| !String::from_utf8_lossy(bytes).contains(&*repository().to_string_lossy())));
    let binaries: Vec<_> = files.keys().filter(|path| path.starts_with("src/bin")).collect();
    assert_eq!(binaries, [Path::new("src/bin/main.rs")], "the programs that are called get no binary");
    let readme = String::from_utf8_lossy(&files[Path::new("README.md")]).into_owned();
    assert!(
        readme.contains("| `PAYROLL` | `main.cbl` | `src/programs/payroll.rs` | `main` | `WAGES`, `WITHHOLD` |"),
        "{readme}"
    );
    assert!(readme.contains("| `PAYROLL` | `STAFF` | line sequential | `TIMECARDS` |"), "{readme}");
    assert!(!String::from_utf8_lossy(&files[Path::new("Cargo.toml")]).contains("indexed"));
}

#[test]
fn edits_are_overwritten_only_by_force() {
    let folder = tempfile::tempdir().unwrap();
    let edited = folder.path().join("src/programs/wages.rs");
    assert!(translate(&payroll(), folder.path(), &[]).status.success());
    let original = contents(folder.path());
    fs::write(&edited, "// mine").unwrap();
    let refused = translate(&payroll(), folder.path(), &[]);
    assert_eq!(refused.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("wages.rs"));
    assert_eq!(fs::read(&edited).unwrap(), b"// mine");
    assert!(translate(&payroll(), folder.path(), &["--force"]).status.success());
    assert!(contents(folder.path()) == original);
}

#[test]
fn a_failed_translation_changes_nothing() {
    let (folder, sources) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    assert!(translate(&payroll(), folder.path(), &[]).status.success());
    let before = contents(folder.path());
    fs::write(
        sources.path().join("bad.cbl"),
        "       PROGRAM-ID. BAD.\n       PROCEDURE DIVISION.\n           GO TO X.\n",
    )
    .unwrap();
    assert_eq!(translate(sources.path(), folder.path(), &["--force"]).status.code(), Some(1));
    assert!(contents(folder.path()) == before);
}

#[test]
fn names_and_text_from_the_cobol_stay_text() {
    let sources = tempfile::tempdir().unwrap();
    let source = ">>SOURCE FREE\n*> ```\n*> */ \"# ]\nPROGRAM-ID. \"9 fn`|\".\nDATA DIVISION. WORKING-STORAGE SECTION.\n\
        01 RESULT. 02 MATCH PIC X VALUE '\\'. 02 VIEW REDEFINES MATCH PIC X. 88 ALPHABETIC-TOO VALUE '{'.\n\
        01 A-B PIC X VALUE '1'. 01 A_B PIC X VALUE '2'.\n\
        PROCEDURE DIVISION.\nLOAD. DISPLAY RESULT VIEW A-B A_B '{} \u{1c3} __comment!(x41);'.\n\
        *> \u{202e} __blank_line!();\n100. IF ALPHABETIC-TOO GO TO LOAD.\n";
    fs::write(sources.path().join("Build.cbl"), source).unwrap();
    let slot = Slot::take();
    let binary = slot.build(cob2rs().arg("translate").arg(sources.path()), "cobol-build").unwrap();
    assert_eq!(
        String::from_utf8_lossy(&Command::new(binary).output().unwrap().stdout),
        "\\\\12{} \u{1c3} __comment!(x41);\n"
    );
}

#[test]
fn run_builds_and_starts_the_readme_example() {
    let (folder, case) = (tempfile::tempdir().unwrap(), payroll());
    let mut run = cob2rs();
    run.arg("run")
        .arg(&case)
        .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"))
        .env("TIMECARDS", case.join("input/TIMECARDS"));
    let output = run.current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(output.stdout, fs::read(case.join("expected.stdout")).unwrap());
    assert!(contents(folder.path()) == contents(&case.join("expected")));
}

#[test]
fn the_docs_show_real_input_and_output() {
    let pages = [
        ("README.md", "payroll/wages.cbl", "payroll/rust/programs/wages.rs"),
        ("docs/constructs.md", "gnucobol/constructs/main.cbl", "gnucobol/constructs/rust/programs/orders.rs"),
    ];
    for (page, cobol, rust) in pages {
        let text = fs::read_to_string(repository().join(page)).unwrap();
        for (language, path) in [("cobol", cobol), ("rust", rust)] {
            let (real, fence) =
                (fs::read_to_string(repository().join("golden").join(path)).unwrap(), format!("```{language}\n"));
            let samples = Vec::from_iter(text.split(&fence).skip(1).filter_map(|rest| rest.split("```").next()));
            assert!(!samples.is_empty());
            // A blank line separates excerpts, and each is whole.
            for excerpt in samples.iter().flat_map(|sample| sample.split("\n\n")) {
                let unindented = |text: &str| String::from_iter(text.lines().map(|line| format!("{}\n", line.trim())));
                assert!(unindented(&real).contains(&unindented(excerpt)), "{page} shows what {path} lacks:\n{excerpt}");
            }
        }
    }
}
