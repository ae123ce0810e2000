//! Whole trees that nobody has prepared.

use std::fs;
use std::process::Output;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::cob2rs;

pub type Tree<'a> = &'a [(&'a str, &'a str)];

/// Runs in a folder that holds `tree`. In a file, `name:` stands for the headers of a program.
pub fn run(tree: Tree, arguments: &str) -> (TempDir, Output) {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in tree {
        let path = folder.path().join(path);
        let program =
            text.split_once(": ").map(|(name, body)| format!("PROGRAM-ID. {name}. PROCEDURE DIVISION.\n{body}"));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, program.as_deref().unwrap_or(text)).unwrap();
    }
    let output = cob2rs().args(arguments.split(' ')).current_dir(&folder).output().unwrap();
    (folder, output)
}

/// Each of `expected` is a JSON pointer into the report of `cob2rs check`, and the value there.
#[track_caller]
pub fn check(tree: Tree, flags: &str, expected: &[(&str, Value)]) {
    let (_, output) = run(tree, format!("check . --format json {flags}").trim_end());
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    for (pointer, value) in expected {
        assert_eq!(report.pointer(pointer).unwrap_or(&Value::Null), value, "{pointer} in {report:#}");
    }
    assert_eq!(output.status.success(), report["blockers"] == json!([]));
}

#[test]
fn the_nearest_copybook_wins() {
    let tree = [
        ("a/src/PAY", "PAY: COPY rate. COPY TAX. COPY 'lib\\far.cpy'."),
        ("a/src/rate.cbl", "RATE: GOBACK."),
        ("a/books/Rate.CPY", "CONTINUE."),
        ("a/jobs/tax.jcl", "//TAX JOB"),
        ("b/rate.cpy", "WRONG WRONG."),
        ("b/tax.txt", "CONTINUE."),
        ("b/LIB/far.cpy", "CONTINUE."),
    ];
    let copybooks = json!(["./a/books/Rate.CPY", "./b/LIB/far.cpy", "./b/tax.txt"]);
    check(&tree, "", &[("/copybooks", copybooks), ("/blockers", json!([]))]);
}

#[test]
fn equally_near_copybooks_must_agree() {
    let tree = |other| [("p.cbl", "P: COPY C."), ("a/c.cpy", "CONTINUE.\n"), ("b/c.cpy", other)];
    check(&tree("CONTINUE.\r\n"), "", &[("/blockers", json!([]))]);
    check(&tree("GOBACK."), "", &[("/blockers/0/first/code", json!("E0802"))]);
    check(&tree("GOBACK."), "-I b", &[("/copybooks", json!(["b/c.cpy"]))]);
}

#[test]
fn a_copied_program_is_a_copybook() {
    let tree = [("p.cbl", "P: CALL 'Q'. COPY Q. END PROGRAM P."), ("q.cpy", "Q: GOBACK. END PROGRAM Q.")];
    check(&tree, "", &[("/programs/0/diagnostics", json!([])), ("/programs/1", Value::Null)]);
}

const MIXED: Tree = &[
    ("a.cbl", "A: COPY GONE."),
    ("b.cbl", "B: MOVE 1 TO X."),
    ("c.cbl", "C: MOVE 1 TO Y. MOVE TO."),
    ("d.cbl", "D: CALL 'B'. CALL 'ASM'."),
];

#[test]
fn blockers_are_ranked() {
    let expected = [
        ("/missing_copybooks", json!([{ "name": "GONE", "programs": ["./a.cbl"] }])),
        ("/missing_callees", json!([{ "name": "ASM", "programs": ["./d.cbl"] }])),
        ("/blockers/0/programs", json!(["./b.cbl", "./c.cbl"])),
        ("/blockers/0/alone", json!(1)),
        ("/programs/3/translates", json!(true)),
    ];
    check(MIXED, "", &expected);
    let text = String::from_utf8(run(MIXED, "check .").1.stdout).unwrap();
    assert!(text.contains("       2      1  E0301 X is not defined, and the like"), "{text}");
}

#[test]
fn keep_going_writes_the_rest() {
    for (flag, is_written) in [("", false), (" --keep-going", true)] {
        let (folder, output) = run(MIXED, &format!("translate . -o out{flag}"));
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(folder.path().join("out/src/bin/d.rs").exists(), is_written);
        assert_eq!(String::from_utf8_lossy(&output.stderr).ends_with("./a.cbl\n  ./b.cbl\n  ./c.cbl\n"), is_written);
    }
}

#[test]
fn names_may_repeat_in_different_folders() {
    let (main, sub) = ("MAIN: CALL 'SUB'.", "SUB: GOBACK.");
    let tree = [("a/main.cbl", main), ("a/lib/sub.cbl", sub), ("b/main.cbl", main), ("b/sub.cbl", sub)];
    let (_, output) = run(&tree, "translate . -o out");
    assert!(String::from_utf8_lossy(&output.stderr).ends_with("makes a-main, b-main.\n"), "{output:?}");

    let code = "/programs/2/diagnostics/0/code";
    check(&[tree[1], ("b/lib/sub.cbl", sub), ("main.cbl", main)], "", &[(code, json!("E0402"))]);
    check(&[tree[1], ("b/lib/sub.cbl", "SUB: GO TO X."), tree[2]], "", &[(code, json!("E0805"))]);
}

#[test]
fn a_folder_overrides_the_file_and_a_flag_overrides_both() {
    let config =
        "dialect = 'ans85'\nsource-format = 'free'\nexclude = ['z']\n[folder.b]\ndialect = 'ibm'\ndefine = ['N=2']";
    let program = "P: >>IF N = 2\nCOPY GONE.\n>>END-IF";
    let tree = [("cob2rs.toml", config), ("a/p.cbl", program), ("b/c/p.cbl", program), ("z/p.cbl", program)];
    let dialects =
        |a, b| [("/programs/0/dialect", json!(a)), ("/programs/1/dialect", json!(b)), ("/programs/2", Value::Null)];
    check(&tree, "", &dialects("ans85", "ibm"));
    check(&tree, "--dialect gnucobol", &dialects("gnucobol", "gnucobol"));
    check(&tree, "", &[("/missing_copybooks/0/programs", json!(["./b/c/p.cbl"]))]);
    check(&tree, "-D n=3", &[("/blockers", json!([]))]);
}

#[test]
fn a_wrong_file_of_options_ends_with_2() {
    for (config, message) in
        [("dialekt = 1", "unknown field"), ("dialect = 'x'", "no such"), ("[folder.x]", "not there")]
    {
        let (_, output) = run(&[("cob2rs.toml", config), ("p.cbl", "P: GOBACK.")], "check .");
        assert!(
            output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains(message),
            "{output:?}"
        );
    }
}

#[test]
fn job_control_in_the_tree_points_to_ibm() {
    let program = ("src/pay.cbl", "PAY: IF 1 = 1 CONTINUE END-IF.");
    check(&[program], "", &[("/programs/0/dialect", json!("gnucobol"))]);
    check(&[program, ("jcl/PAY", "//PAY JOB 1\n//RUN EXEC PGM=PAY")], "", &[("/programs/0/dialect", json!("ibm"))]);
}

#[test]
fn ibm_levels_a_redefinition() {
    let source = "PROGRAM-ID. P. DATA DIVISION. WORKING-STORAGE SECTION. 01 A. 05 B PIC XX. 06 C REDEFINES B PIC 99.";
    let code = "/programs/0/diagnostics/0/code";
    check(&[("p.cbl", source)], "--dialect ibm", &[(code, json!("E0807")), ("/blockers", json!([]))]);
    check(&[("p.cbl", source)], "--dialect gnucobol", &[(code, json!("E0309"))]);
}
