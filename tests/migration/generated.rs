//! `translate --golden`, by way of the walk-through in the docs.

use std::path::Path;
use std::{env, fs};

use walkdir::WalkDir;

use crate::verify::ledger;
use crate::{Desk, check, repository};

/// Runs the `sh` blocks in order. Each `text` block must be part of what the block before it prints.
#[test]
#[cfg(unix)]
fn the_walk_through_is_true_and_its_tests_guard_the_code() {
    let (desk, example) = (Desk::new(), repository().join("docs/example"));
    for entry in WalkDir::new(&example).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
        desk.put(entry.path().strip_prefix(&example).unwrap().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    let page = fs::read_to_string(repository().join("docs/walkthrough.md")).unwrap();
    let blocks = Vec::from_iter(page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()));
    let script =
        String::from_iter(blocks.iter().map(|&(language, code)| if language == "sh" { code } else { "echo @@@\n" }));
    let shell = |script: &str, status, messages: &[&str]| {
        let tools = Path::new(env!("CARGO_BIN_EXE_cob2rs")).parent().unwrap().to_owned();
        let path = env::join_paths([tools].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
        let mut shell = desk.command("sh");
        shell.env("PATH", path).env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("walkthrough"));
        check(
            shell.env("CARGO_PROFILE_DEV_DEBUG", "0").args(["-ec", &format!("exec 2>&1\n{script}")]),
            status,
            messages,
        )
    };
    let said = shell(&script, 0, &[]);
    for ((_, shown), printed) in blocks.iter().filter(|(language, _)| *language == "text").zip(said.split("@@@")) {
        shown.lines().for_each(|line| assert!(printed.lines().any(|it| it == line), "no `{line}` in:\n{printed}"));
    }

    shell("cd posting-rs; cargo fmt --check; cargo clippy --all-targets -- -D warnings; ! grep -r probe src", 0, &[]);
    desk.edit("posting-rs/src/programs/fees.rs", "1.015", "1.016");
    shell("cd posting-rs; cargo test", 101, &["record 3 (key \"A10003\"), ACCT-BALANCE: expected -76.43, got -76.50"]);
}

#[test]
fn each_case_finds_its_binary_and_gets_a_name() {
    let desk = ledger("");
    desk.put("1st/type/main.cbl", "PROGRAM-ID. P. PROCEDURE DIVISION. DISPLAY 1.").put("1st/type/case.toml", "");
    let translate = "translate . -o out --dialect gnucobol --golden . --golden 1st";
    desk.check(translate, 1, &["1st/type", "nothing to compare"]);
    assert!(!desk.path("out").exists());
    desk.put("1st/type/expected.stdout", "1").check(translate, 0, &["3 golden cases"]);
    let tests =
        "    case_1st_type runs \"type-main\";\n    case runs \"case-main\";\n    case_type runs \"type-main\";\n";
    assert!(desk.text("out/tests/golden.rs").contains(tests), "{}", desk.text("out/tests/golden.rs"));
    assert_eq!(desk.get("out/tests/cases/case/input/RATES"), desk.get("case/input/RATES"));
}
