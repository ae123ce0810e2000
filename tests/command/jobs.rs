//! Job decks in a tree: which get a binary, and what is said of the others. `golden/jobs` runs them.

use std::fs;

use serde_json::json;

use crate::codebase::{Tree, check, run};
use crate::support::{cob2rs, repository};

const PAY: (&str, &str) = ("pay.cbl", "PAY: GOBACK.");
const NIGHTLY: (&str, &str) = ("NIGHTLY.jcl", "//NIGHTLY JOB\n//PAY EXEC PGM=PAY");
const TSO: (&str, &str) = ("tso.jcl", "//TSO JOB\n//RUN EXEC PGM=IKJEFT01");
const EMBEDDED: &str =
    "//GO JOB\n//GO EXEC IGYWCLG\n//COBOL.SYSIN DD *\n       PROGRAM-ID. P.\n       PROCEDURE DIVISION.\n";

/// Translates with `arguments`, and expects an exit status, some binaries and a part of standard error.
#[track_caller]
fn translate(tree: Tree, arguments: &str, status: i32, binaries: &[&str], said: &str) {
    let (folder, output) = run(tree, &format!("translate -o out {arguments}"));
    let stderr = String::from_utf8_lossy(&output.stderr);
    let written = fs::read_dir(folder.path().join("out/src/bin")).into_iter().flatten().flatten();
    let mut written = Vec::from_iter(written.map(|file| file.file_name().to_string_lossy().replace(".rs", "")));
    written.sort();
    assert_eq!(
        (output.status.code(), written),
        (Some(status), binaries.iter().map(|&it| it.into()).collect()),
        "{stderr}"
    );
    assert!(stderr.contains(said), "{stderr}");
}

#[test]
fn a_deck_that_was_only_found_holds_nothing_up() {
    let tree = [PAY, NIGHTLY, TSO];
    translate(&tree, ".", 0, &["nightly", "pay"], "warning[E0903]: the program IKJEFT01");
    translate(&tree, ". --main NIGHTLY.jcl", 0, &["nightly"], "");
    translate(&tree, ". --main pay.cbl", 0, &["pay"], "");
    translate(&tree, ". --main tso.jcl", 1, &[], "error[E0903]");
    translate(&tree, ". tso.jcl", 1, &[], "error[E0903]");
    translate(&tree, ". tso.jcl --keep-going", 1, &["nightly", "pay"], "error[E0903]");
    translate(&[TSO, NIGHTLY], ".", 1, &[], "error[E0903]");
    check(&tree, "", &[("/decks/0/names", json!(["NIGHTLY"])), ("/decks/1/translates", json!(false))]);
}

#[test]
fn a_job_is_held_up_only_by_the_programs_that_it_reaches() {
    let (broken, caller) = (("tax.cbl", "TAX: ADD 1 TO NOTHING."), ("pay.cbl", "PAY: CALL 'TAX'."));
    translate(&[PAY, broken, NIGHTLY], ". --main NIGHTLY.jcl", 0, &["nightly"], "warning[E0301]");
    translate(&[caller, broken, NIGHTLY], ". --main NIGHTLY.jcl", 1, &[], "error[E0301]");
    translate(&[PAY, broken, NIGHTLY], ".", 1, &[], "error[E0301]");
}

#[test]
fn a_program_gives_way_to_the_job_of_its_name() {
    translate(&[PAY, ("PAY.JCL", NIGHTLY.1)], ".", 0, &["pay", "pay-program"], "");
}

#[test]
fn programs_in_a_deck_have_its_lines() {
    let (good, bad) = (format!("{EMBEDDED}           GOBACK."), format!("{EMBEDDED}           ADD 1 TO NOTHING."));
    translate(&[("go.jcl", &good)], ".", 0, &["go"], "");
    translate(&[("make.jcl", &good.replace("IGYWCLG", "IGYWCL"))], ". --main make.jcl", 0, &["make"], "");
    translate(&[("go.jcl", &bad)], ".", 1, &[], "go.jcl:6:21");
    translate(&[("go.jcl", &bad), PAY], ".", 0, &["pay"], "go.jcl:6:21");
}

#[test]
fn what_cannot_be_translated_is_named() {
    let step = |program: &str, rest: &str| format!("//J JOB\n//S EXEC PGM={program}\n{rest}");
    let dd = |operands: &str| step("IEFBR14", &format!("//D DD {operands}"));
    for (deck, said) in [
        (dd("DSN=../ETC,DISP=OLD"), "E0905]: `../ETC`"),
        (dd("DSN='/etc/passwd',DISP=OLD"), "E0905]: `/etc/passwd`"),
        (dd("DSN=LIB(../X),DISP=OLD"), "E0905]: `LIB(../X)`"),
        (step("IEFBR14", "// SET UP='..'\n//D DD DSN=&UP"), "E0905]: `..`"),
        (dd("DSN=&HLQ..DATA"), "a symbol has no value"),
        (step("IDCAMS", "//SYSIN DD *\n DELETE ../X"), "E0905]: `../X`"),
        ("// JOB J\n// DLBL F,'../X'\n// EXEC P\n/&".into(), "E0905]: `../X`"),
        ("// JOB J\n// DVC 50 // LBL /X // LFD F\n// EXEC P\n/&".into(), "E0905]: `/X`"),
        (dd("PATH='/tmp/x'"), "E0902]: the DD parameter PATH"),
        (dd("DSN=A,DISP=(NEW,CATLOG)"), "E0901]: `CATLOG`"),
        (dd("DSN=A,"), "E0901]: this statement is incomplete"),
        (dd("DSN=*.NONE"), "E0901]: there is no earlier DD *.NONE"),
        (step("IEFBR14,COND=(0,NE,LATER)", ""), "E0901]: there is no earlier step named LATER"),
        (step("IEFBR14", "// IF RC = 0 THEN"), "E0901]: this IF has no ENDIF"),
        (step("IEFBR14", "// XMIT DEST=X"), "E0902]: the statement `XMIT`"),
        (step("IDCAMS", "//SYSIN DD *\n ALTER A NEWNAME(B)"), "E0902]: the IDCAMS command ALTER"),
        (step("SORT", "//SYSIN DD *\n JOINKEYS FILE=F1"), "E0902]: the sort statement JOINKEYS"),
        (step("SORT", "//SYSIN DD DSN=A.CNTL(B),DISP=SHR"), "E0904]: the control statements in A.CNTL(B)"),
        ("//J JOB\n//S EXEC NOWHERE".into(), "E0904]: the procedure NOWHERE"),
        ("//J JOB\n//P PROC\n//A EXEC P\n//B EXEC P\n// PEND\n//S EXEC P".into(), "nest more than 15 deep"),
        ("//J JOB\n//S EXEC IGYWC\n//COBOL.SYSIN DD DSN=A(B),DISP=SHR".into(), "E0906]"),
        ("// JOB J\n// RSTRT SYS001,1\n// EXEC P\n/&".into(), "E0902]: the statement RSTRT"),
        ("// JOB J\n// EXEC ASSEMBLY\n/&".into(), "E0903]: the program ASSEMBLY"),
    ] {
        translate(&[("j.jcl", &deck)], "j.jcl", 1, &[], said);
    }
}

#[test]
fn damaged_decks_never_make_the_translator_panic() {
    let mut random = fastrand::Rng::with_seed(9);
    let folder = tempfile::tempdir().unwrap();
    let mut cases =
        Vec::from_iter(fs::read_dir(repository().join("golden/jobs")).unwrap().map(|case| case.unwrap().path()));
    cases.sort();
    for program in ["conditions/say", "data-sets/put", "data-sets/show", "idcams/staff"] {
        let path = repository().join(format!("golden/jobs/{program}.cbl"));
        fs::copy(&path, folder.path().join(path.file_name().unwrap())).unwrap();
    }
    for (number, case) in cases.iter().cycle().take(200).enumerate() {
        let mut deck = Vec::from_iter(fs::read_to_string(case.join("main.jcl")).unwrap().chars());
        for _ in 0..3 {
            let (at, other) =
                (random.usize(..deck.len()), random.choice(Vec::from_iter("(),'=.&*0 \né".chars())).unwrap());
            deck.splice(at..at + random.usize(..2), random.bool().then_some(other));
        }
        fs::write(folder.path().join(format!("deck{number}.jcl")), String::from_iter(deck)).unwrap();
    }
    let output =
        cob2rs().args(["translate", ".", "-o", "out", "--dialect", "ibm"]).current_dir(&folder).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{}", Vec::from_iter(stderr.lines().rev().take(5)).join("\n"));
}

#[test]
fn completions_know_the_options() {
    let output = cob2rs().args(["completions", "bash"]).output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains("--keep-going"));
}
