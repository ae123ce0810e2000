//! Input past a limit is refused with a message that names the limit.

use std::fs::{self, File};
use std::path::Path;

use crate::support::cob2rs;

const HEADER: &str = "PROGRAM-ID. P. DATA DIVISION. WORKING-STORAGE SECTION. 01 N PIC 9(9).\n";

#[track_caller]
fn check(files: &[(&str, &str)], message: &str) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    check_in(folder.path(), message);
}

#[track_caller]
fn check_in(folder: &Path, message: &str) {
    let arguments = ["translate", "main.cbl", "-o", "out", "--dialect", "gnucobol", "--source-format", "free"];
    let output = cob2rs().args(arguments).current_dir(folder).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && stderr.contains(message), "{stderr:.2000}");
}

#[test]
fn large_files() {
    check(&[("main.cbl", &"\n".repeat(1_000_001))], "larger than the limit of 1000000 lines");
    check(&[("main.cbl", "COPY TABS."), ("tabs.cpy", &"\t".repeat(5 << 20))], "larger than the limit of 32 MiB");

    let folder = tempfile::tempdir().unwrap();
    File::create(folder.path().join("main.cbl")).unwrap().set_len(64 << 30).unwrap();
    check_in(folder.path(), "larger than the limit of 32 MiB");
}

#[test]
fn a_word_of_many_symbols() {
    check(&[("main.cbl", &"+".repeat(5_000_001))], "more than the limit of 5000000 words and symbols");
}

#[test]
fn long_lists() {
    let list = |word| String::from_iter((0..5001).map(|number| format!("{word} {number}\n")));
    check(&[("main.cbl", &format!("{HEADER}88 C VALUE {}.", list("")))], "more than 5000 values");
    let evaluate = format!("{HEADER}PROCEDURE DIVISION. EVALUATE N {} CONTINUE.", list("WHEN"));
    check(&[("main.cbl", &evaluate)], "more than 5000 WHEN phrases");
}

#[test]
fn many_errors() {
    for line in ["MOVE 1 TO M.\n", "MOVE ? TO N.\n", "MOVE TO.\n"] {
        let source = format!("{HEADER}PROCEDURE DIVISION.\n{}", line.repeat(1200));
        check(&[("main.cbl", &source)], "because of the 1000 errors above");
    }
}

#[test]
fn a_name_that_many_items_have_is_still_told_by_its_qualifiers() {
    let groups = String::from_iter((0..40).map(|number| format!("01 G{number}. 02 H. 03 F PIC X.\n")));
    let statements = "MOVE F OF G7 TO F OF H OF G39.\nMOVE 1 TO F OF H.\nMOVE 1 TO F OF G7 OF H.";
    let source = format!("{HEADER}{groups}PROCEDURE DIVISION.\n{statements}");
    for message in ["F OF H could be any of 40 things", "F OF G7 OF H is not defined", "the 2 errors above"] {
        check(&[("main.cbl", &source)], message);
    }
}
