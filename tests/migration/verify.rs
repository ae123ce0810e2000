//! `cob2rs verify`. Nearly every test runs `ledger.cbl`, which is therefore built once for each dialect.

use std::fs;

use crate::{Desk, check, ebcdic, repository};

const VERIFY: &str = "verify case --no-coverage";
const PASSED: &str = "1 passed, 0 failed, 0 errors";

/// The program with the outputs that GnuCOBOL gives, and `settings`.
pub fn ledger(settings: &str) -> Desk {
    let desk = Desk::new();
    let slot = |code: &[u8]| [&[0; 10][..], &2_u64.to_le_bytes(), code].concat();
    desk.put("case/main.cbl", include_str!("ledger.cbl"))
        .put("case/case.toml", format!("dialect = \"gnucobol\"\n{settings}"))
        .put("case/input/RATES", b"B2\x00\x07\x5DA1\x12\x05\x0C")
        .put("case/expected.stdout", "DONE AT 04050607\n")
        .put("case/expected/FLAT", b"A1\x12\x05\x0C20010203B2\x00\x07\x5D20010203")
        .put("case/expected/KEYED", b"A1YORK\x12\x05\x0CB2YORK\x00\x07\x5D")
        .put("case/expected/SLOTS", [slot(b"A1"), slot(b"B2")].concat())
        .put("case/expected/NOTES", b"\0\x02\0\0A1\0\x04\0\0B2  ")
        .put("case/expected/PAPER", "\x0CRATES   \n\nA1      \n\nB2      \n");
    desk
}

/// Changes one file of the case, which must then fail with `message`.
#[track_caller]
fn check_change(file: &str, old: &[u8], new: &[u8], message: &str) {
    ledger("").edit(&format!("case/{file}"), old, new).check(VERIFY, 1, &["FAIL", message, "0 passed, 1 failed"]);
}

#[test]
fn a_case_that_matches_passes_and_names_what_it_did_not_reach() {
    let reached =
        "reached 3 of 4 paragraphs. No case reached these:\n  LEDGER in ./case/main.cbl: 1 of 4\n    OBEY, main.cbl:69";
    ledger("").check("verify .", 0, &["stdout, exit status and 5 files", reached, PASSED]);
}

#[test]
fn a_global_declarative_is_reached_from_a_nested_program() {
    let case = repository().join("golden/ans85/shared-storage");
    let mut verify = Desk::new().command(env!("CARGO_BIN_EXE_cob2rs"));
    assert!(!check(verify.current_dir(case).args(["verify", "."]), 0, &["The cases reached"]).contains("TELL"));
}

#[test]
fn one_changed_byte_fails() {
    check_change("expected.stdout", b"07", b"08", "-DONE AT 04050608\n        +DONE AT 04050607");
    check_change("expected/FLAT", b"\x5D", b"\x4D", "FLAT:\n        record 2, ACCT-BALANCE: expected -0.74, got -0.75");
    check_change("expected/KEYED", b"\x0C", b"\x1C", "record 1 (key \"A1\"), KEYED-SUM: expected 120.51, got 120.50");
    check_change("expected/KEYED", b"\x0C", b"\x0F", "expected 120.50 as X'12050F', got 120.50 as X'12050C'");
    check_change("expected/SLOTS", b"B2", b"B3", "record 4, SLOT-CODE: expected \"B3\", got \"B2\"");
    check_change("expected/NOTES", b"B2 ", b"B2!", "record 2, NOTE-TEXT: expected \"B2!\", got \"B2\"");
    check_change("expected/PAPER", b"A1 ", b"A1", "-A1     ␊\n        +A1      ␊");
}

#[test]
fn a_record_too_many_or_too_few_fails() {
    check_change(
        "expected/KEYED",
        b"A1",
        b"A0",
        "(key \"A0\"): missing, expected KEYED-ID \"A0\", KEYED-TOWN \"YORK\"",
    );
    check_change("expected/FLAT", b"B2\x00\x07\x5D20010203", b"", "record 2: not expected, got ACCT-ID \"B2\"");
    check_change("expected/NOTES", b"\x04\0\0B2 ", b"\x03\0\0B2", "record 2: expected 3 bytes, got 4");
    check_change("expected/SLOTS", &[0; 10], b"", "record 1: missing");
}

#[test]
fn every_file_and_the_exit_status_count() {
    ledger("exit = 4").check(VERIFY, 1, &["exit status:\n        expected 4, got 0"]);
    ledger("stderr = ['OOPS']").check(VERIFY, 1, &["expected it to hold \"OOPS\""]);
    ledger("").put("case/expected/a/b", "").check(VERIFY, 1, &["a/b:\n        it was not written"]);
    ledger("args = ['echo >> NEW']").check(VERIFY, 1, &["NEW:\n        it was written, and is not in expected/"]);
    ledger("args = ['echo >> NEW']\nignore = ['N*W']").check(VERIFY, 0, &[PASSED]);
    ledger("args = ['echo 2 >> OLD']").put("case/input/OLD", "1\n").check(VERIFY, 1, &["it was changed", "+2"]);
    ledger("args = ['rm OLD']").put("case/input/OLD", "1\n").check(VERIFY, 1, &["it was removed"]);
}

#[test]
fn a_case_of_only_stdout_says_which_files_it_passes_over() {
    let desk = ledger("");
    fs::remove_dir_all(desk.path("case/expected")).unwrap();
    desk.check(VERIFY, 0, &["not compared, as there is no expected/: FLAT, KEYED, NOTES, PAPER, SLOTS"]);
    desk.put("case/expected.stdout", "\n").check(VERIFY, 1, &["ERROR", "nothing to compare", "1 error"]);
}

#[test]
fn a_mask_hides_only_what_it_names() {
    let masks = "clock = '2031/12/24'\n[stdout]\nmask-patterns = ['AT \\d+']\n[files.FLAT]\nmask-fields = ['acct-day']";
    ledger(masks).check(VERIFY, 0, &[PASSED]);
    ledger(masks).edit("case/expected/FLAT", b"\x0C", b"\x1C").check(VERIFY, 1, &["ACCT-BALANCE"]);
    ledger(masks).edit("case/expected.stdout", "DONE", "GONE").check(VERIFY, 1, &["-GONE <masked>"]);
    ledger("clock = '2031/12/24'").check(
        VERIFY,
        1,
        &["+DONE AT 00000000", "ACCT-DAY: expected 20010203, got 20311224"],
    );
    ledger("clock = '2031/12/24 04:05:06.07'\nmask-patterns = ['^20\\d{6}$']").check(VERIFY, 0, &[PASSED]);
}

#[test]
fn a_fault_in_a_case_is_an_error() {
    for (settings, message) in [
        ("exits = 1", "unknown field `exits`"),
        ("[files.FLAT]\nmask-fields = ['DAY']", "no field named DAY"),
        ("[files.PAPER]\nmask-fields = ['PAPER-LINE']", "compared as text"),
        ("[files.FLAP]", "in neither input/ nor expected/"),
        ("[files.FLAT]\nselect = 'FLAP'", "no program has a file named FLAP"),
        ("[files.FLAT]\nlength = 12", "record 3: the file ends after 2 of its 12 bytes"),
        ("[files.PAPER]\nasa = true", "not an ASA control character"),
        ("mask-patterns = ['(']", "not a regular expression"),
        ("main = 'other'", "must name one of main"),
        ("options = ['--fast']", "--fast"),
        ("[files.'../FLAT']", "leads out of the case"),
        ("main = '../main.cbl'", "leads out of the case"),
        ("options = ['-I', '..']", "leads out of the case"),
        ("[env]\nDD_FLAT = '../FLAT'", "leads out of the scratch folder"),
        ("[env]\nFLAT = '../FLAT'", "leads out of the scratch folder"),
        ("[env]\nCOB_FILE_PATH = '..'", "leads out of the scratch folder"),
    ] {
        ledger(settings).check(VERIFY, 1, &["ERROR case", message]);
    }
    ledger("").edit("case/main.cbl", "TO SLOT", "TO SLOP").check(VERIFY, 1, &["does not translate", "SLOP"]);
    Desk::new().check("verify .", 1, &["holds no case"]);
}

#[test]
#[cfg(target_os = "linux")]
fn at_the_time_limit_the_whole_process_group_is_ended() {
    let desk = ledger("");
    let script = format!("echo $$ > {}; exec sleep 600", desk.path("pid").display());
    desk.put("case/case.toml", format!("dialect = 'gnucobol'\ntimeout = 3\nargs = ['{script}']"));
    desk.check(VERIFY, 1, &["expected 0, got no end within the time limit of 3 s"]);
    // Its pipes are closed, so it has ended, though no one may have waited for it yet.
    let command_line = fs::read(format!("/proc/{}/cmdline", desk.text("pid").trim())).unwrap_or_default();
    assert!(!command_line.starts_with(b"sleep"));
}

/// What a mainframe would leave of the same run.
fn captured(dialect: &str, charset: &str) -> Desk {
    let files =
        ["RATES", "FLAT", "KEYED", "NOTES", "SLOTS"].map(|name| format!("[files.{name}]\n{charset}\n")).concat();
    let printed = "charset = 'cp037'\nasa = true";
    let desk = ledger("");
    let record = |start: &str, packed: &[u8], end: &str| [&ebcdic(start), packed, &ebcdic(end)].concat();
    let both =
        |a: &str, b: &str, end: &str| [record(a, b"\x12\x05\x0C", end), record(b, b"\x00\x07\x5D", end)].concat();
    desk.put(
        "case/case.toml",
        format!("dialect = '{dialect}'\n[stdout]\n{printed}\nformat = 'rdw'\n[files.PAPER]\n{printed}\n{files}"),
    )
    .put("case/input/RATES", both("A1", "B2", ""))
    .put("case/expected.stdout", record("", b"\0\x15\0\0", " DONE AT 04050607"))
    .put("case/expected/FLAT", both("A1", "B2", "20010203"))
    .put("case/expected/KEYED", both("A1YORK", "B2YORK", ""))
    .put("case/expected/NOTES", [record("", b"\0\x06\0\0", "A1"), record("", b"\0\x08\0\0", "B2  ")].concat())
    .put("case/expected/PAPER", ebcdic("1RATES   0A1      0B2      "))
    .edit("case/expected/SLOTS", "A1", ebcdic("A1"))
    .edit("case/expected/SLOTS", "B2", ebcdic("B2"));
    desk
}

#[test]
fn outputs_may_be_held_in_ebcdic_and_with_asa_control() {
    for (dialect, charset) in [("ibm", ""), ("gnucobol", "charset = 'cp037'")] {
        captured(dialect, charset).check(VERIFY, 0, &[PASSED]);
        let desk = captured(dialect, charset);
        desk.edit("case/expected/PAPER", ebcdic("0B2"), ebcdic("-B2")).edit(
            "case/expected/KEYED",
            ebcdic("YORK"),
            ebcdic("CORK"),
        );
        desk.check(VERIFY, 1, &["PAPER:", "KEYED-TOWN: expected \"CORK\", got \"YORK\""]);
    }
}

#[test]
fn cases_may_share_their_source_and_report_to_ci() {
    let desk = ledger("main = 'MAIN'");
    fs::rename(desk.path("case/main.cbl"), desk.path("main.cbl")).unwrap();
    desk.put("a&b/case.toml", "dialect = 'gnucobol'")
        .put("a&b/expected.stdout", "<\x01>")
        .put("lost/expected.stdout", "1");
    let counts = "3 cases: 1 passed, 1 failed, 1 error";
    desk.check("verify . --source main.cbl --no-coverage --junit out/junit.xml", 1, &[counts, "cannot read case.toml"]);
    let xml = desk.text("out/junit.xml");
    for part in [
        r#"tests="3" failures="1" errors="1""#,
        r#"name="./a&amp;b""#,
        "-&lt;\\x01&gt;",
        "<failure message=",
        "<error message=",
    ] {
        assert!(xml.contains(part), "{xml}");
    }
    desk.check(VERIFY, 1, &["`--source` names COBOL"]);
}

#[test]
fn a_job_can_be_the_main_and_its_data_sets_are_shown_by_field() {
    let program = "PROGRAM-ID. MAIN. ENVIRONMENT DIVISION. FILE-CONTROL. SELECT F ASSIGN TO OUT.\n\
        DATA DIVISION. FILE SECTION. FD F. 01 R. 05 PART PIC XX.\n\
        WORKING-STORAGE SECTION. 01 SUMS. 05 TOTAL PIC S9(3) COMP-3.\n\
        PROCEDURE DIVISION. GO-ON. OPEN OUTPUT F. MOVE 12 TO TOTAL. MOVE SUMS TO PART. WRITE R. CLOSE F. GOBACK.\n";
    let desk = Desk::new();
    desk.put("case/case.toml", "dialect = 'ibm'\noptions = ['--source-format', 'free']")
        .put("case/main.cbl", program)
        .put("case/main.jcl", "//NIGHT JOB\n//SUM EXEC PGM=MAIN\n//OUT DD DSN=SHOP.LIB(SUM),DISP=(NEW,CATLG)\n")
        .put("case/expected/SHOP.LIB/SUM", b"\x01\x3C");
    desk.check("verify case --report report", 1, &["record 1, TOTAL: expected 13, got 12", "reached 1 of 1"]);
    let index = desk.text("report/index.html");
    assert!(
        index.contains("node job")
            && index.contains("2 of 2")
            && desk.text("report/programs/main-2.html").contains("NIGHT")
    );
    desk.check("translate case --dialect ibm --source-format free -o out --golden case", 0, &[]);
    assert!(desk.text("out/tests/golden.rs").contains("case runs \"main\";"));
}

#[test]
fn a_file_of_unknown_form_is_compared_by_its_bytes() {
    let desk = ledger("args = ['printf \"\\1\\2\" > ODD']");
    desk.put("case/expected/ODD", b"\x01\x03\x04").check(
        VERIFY,
        1,
        &["from byte 2: expected X'0304' of 3 bytes in all, got X'02' of 2"],
    );
}

#[test]
fn a_missing_gnucobol_is_explained() {
    let desk = ledger("");
    let mut verify = desk.command(env!("CARGO_BIN_EXE_cob2rs"));
    check(
        verify.args(["verify", "case", "--against", "cobc"]).env("COBC", desk.path("absent")),
        1,
        &["apt-get install gnucobol3"],
    );
}

const AGAINST: &str = "verify case --no-coverage --against cobc --profile debug";

#[test]
#[ignore = "needs GnuCOBOL"]
fn gnucobol_can_be_the_other_side() {
    let desk = ledger("");
    desk.put("case/expected.stdout", "not used").check(AGAINST, 0, &[" s, GnuCOBOL ", "and 5 files", PASSED]);
    captured("ibm", "").check(AGAINST, 0, &["and 5 files", PASSED]);
    // Only GnuCOBOL is given this other amount.
    let amount = ">>IF PEER DEFINED\n           ADD 1 TO KEYED-SUM\n       >>END-IF\n           ADD 2";
    desk.edit("case/main.cbl", "ADD 2", amount);
    desk.check(&format!("{AGAINST} --cobc-option -DPEER=1"), 1, &["(key \"B2\"), KEYED-SUM: expected 0.25, got -0.75"]);
}

#[test]
#[ignore = "needs GnuCOBOL"]
fn recording_loses_nothing_unless_forced() {
    let (desk, written) = (ledger("# Kept."), ledger(""));
    let record = "verify case --no-coverage --record";
    desk.edit("case/expected/FLAT", "A1", "A9").put("case/expected/OLD", "1");
    fs::remove_file(desk.path("case/expected/KEYED")).unwrap();
    desk.check(record, 1, &["nothing was recorded", "expected/FLAT, expected/OLD", "--force"]);
    assert!(desk.get("case/expected/FLAT").starts_with(b"A9") && !desk.path("case/expected/KEYED").exists());

    desk.check(&format!("{record} --force"), 0, &["replaced or removed expected/FLAT, expected/OLD"]);
    assert!(
        desk.text("case/case.toml").contains("# Kept.") && desk.text("case/case.toml").contains("output of GnuCOBOL")
    );
    fs::remove_dir_all(desk.path("case/expected")).unwrap();
    desk.check(record, 0, &["recorded expected/FLAT"]);
    for name in ["FLAT", "KEYED", "NOTES", "PAPER", "SLOTS"].map(|name| format!("case/expected/{name}")) {
        assert_eq!(desk.get(&name), written.get(&name), "{name}");
    }
    desk.check(VERIFY, 0, &[PASSED]);
}
