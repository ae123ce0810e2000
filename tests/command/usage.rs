//! How the command finds its input, and how it ends when that is wrong.

use std::fs;
use std::process::Command;

const FILES: &[(&str, &str)] = &[
    ("app/main.CBL", "PROGRAM-ID. MAIN. PROCEDURE DIVISION. COPY near. COPY FAR OF lib. COPY PLAIN OF SYSLIB."),
    ("app/NEAR.cob", "MOVE NEAR-BY."),
    ("app/deep/sub.cob", "PROGRAM-ID. SUB. PROCEDURE DIVISION. MOVE BELOW."),
    ("app/.hidden/old.cbl", "PROGRAM-ID."),
    ("books/far.cpy", "MOVE OUTSIDE-THE-LIBRARY."),
    ("books/LIB/Far.CPY", "MOVE FAR-OFF."),
    ("deck/job.cbl", "BASIS PAYROLL"),
    ("books/plain", "CONTINUE."),
];

/// Runs in a folder that holds `FILES`. Standard error must hold each of `messages`.
#[track_caller]
fn check(arguments: &str, status: i32, messages: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in FILES {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_cob2rs"));
    let output = command.args(arguments.split_whitespace()).current_dir(&folder).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{stderr}");
    assert!(messages.iter().all(|message| stderr.contains(message)), "{stderr}");
    assert!(!folder.path().join("out").exists());
}

#[test]
fn wrong_usage_ends_with_2() {
    check("", 2, &["Usage"]);
    check("translate app", 2, &["--output"]);
    check("translate app -o out --dialect os4", 2, &["no such dialect", "ans85, gnucobol"]);
    check("translate app -o out --dialect pl1", 2, &["no such dialect"]);
    check("translate app -o out --option FAST", 2, &["`FAST` is not a known compiler option"]);
    check("translate app -o out --option OUT=M", 2, &["`OUT=M` is not supported", "batch program"]);
    check("translate app -o out -I absent", 2, &["`-I absent` is not a folder"]);
    check("translate app -o out --main books/plain", 2, &["not among the files"]);
    check("translate app -o out --runtime-path app", 2, &["not the folder of a crate"]);
}

#[test]
fn bad_input_ends_with_1() {
    check("translate absent.cbl -o out", 1, &["cannot read `absent.cbl`"]);
    check("translate books -o out", 1, &["holds no program"]);
    check("run app/main.CBL", 1, &["cannot find the copybook `FAR`", "-I DIR"]);
}

#[test]
fn programs_and_copybooks_are_found_whatever_their_case() {
    check("translate app ./app/main.CBL -I books -o out", 1, &["NEAR-BY", "FAR-OFF", "BELOW", "the 3 errors"]);
}

#[test]
fn the_inferred_dialect_is_announced() {
    check("translate deck -o out", 1, &["as ibm-dos, because of `BASIS` at deck/job.cbl:1", "copybook `PAYROLL`"]);
    check("translate app/deep -o out", 1, &["as gnucobol, as nothing points to another"]);
}
