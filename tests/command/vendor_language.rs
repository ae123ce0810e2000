//! What is said about the vendors' source text and verbs.

use std::fs;
use std::process::Command;

const MEMBER: &str = "000100 PROGRAM-ID. P.\n000200 PROCEDURE DIVISION.\n000300     STOP RUN.\n";

/// Translates `cards`, which are separated by `|` and start in column 7. Standard error must hold `message`.
#[track_caller]
pub fn check(dialect: &str, cards: &str, status: i32, message: &str) {
    let folder = tempfile::tempdir().unwrap();
    let source: String = cards.split('|').map(|card| format!("      {card}\n")).collect();
    fs::write(folder.path().join("main.cbl"), source).unwrap();
    fs::write(folder.path().join("member.cpy"), MEMBER).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_cob2rs"));
    command.args(["translate", "main.cbl", "-o", "out", "--dialect", dialect]).current_dir(&folder);
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{cards}\n{stderr}");
    assert!(stderr.contains(message), "{cards}\n{stderr}");
}

fn environment(text: &str) -> String {
    format!(" PROGRAM-ID. P.| ENVIRONMENT DIVISION.| {text}")
}

pub fn storage(text: &str) -> String {
    format!(" PROGRAM-ID. P.| DATA DIVISION.| WORKING-STORAGE SECTION.| {text}")
}

fn procedure(text: &str) -> String {
    storage(&format!("77 X PIC XX.| 77 N PIC 9 COMP-3.| PROCEDURE DIVISION.| A.|     {text}"))
}

#[test]
fn refusals_name_the_feature() {
    for (dialect, cards, feature) in [
        ("ibm", " CBL INTDATE(LILIAN)".into(), "`INTDATE(LILIAN)` is not supported"),
        ("ibm-dos", storage("77 S PIC 9D88D7 DISPLAY-ST."), "sterling currency"),
        ("ibm-dos", procedure("CALL 'OVRLAY'."), "a routine in assembler"),
        ("ibm-dos", procedure("CALL 'P' USING A."), "a file or procedure as an argument"),
        ("ibm-dos", procedure("ENTER FORTRAN."), "ENTER of another language"),
        ("os3", storage("77 S PIC 9(2)D88D7."), "sterling currency"),
        ("os3", procedure("ON 1 AND EVERY 2 DISPLAY X."), "the ON statement"),
        ("os3", procedure("DISPLAY X UPON SYSPUNCH."), "SYSPUNCH is not"),
        ("os3", procedure("CALL ASMSUB."), "a routine in assembler"),
        ("os3", environment("FILE-CONTROL. SELECT F ASSIGN 'F' UTILITY 2400."), "IBM's form of ASSIGN"),
        ("os3", environment("FILE-CONTROL. SELECT F ORGANIZATION IS DIRECT."), "ORGANIZATION IS DIRECT is"),
        ("os3", environment("I-O-CONTROL. APPLY FULL TO FORM-OVERFLOW ON F."), "TO FORM-OVERFLOW is"),
        ("burroughs", "$ SET GLOBAL".into(), "the option GLOBAL"),
        ("burroughs", storage("77 G PIC X GLOBAL."), "GLOBAL, for the binder"),
        ("burroughs", storage("77 G PIC X RECEIVED BY REFERENCE."), "RECEIVED BY is"),
        ("burroughs", storage("01 G RECORD AREA."), "direct I/O"),
        ("burroughs", storage("77 G EVENT."), "an event or a lock"),
        ("burroughs", storage("77 G LOCK."), "an event or a lock"),
        ("burroughs", storage("77 G CP."), "tasking"),
        ("burroughs", storage("77 G INDEX FILE."), "a switch file"),
        ("burroughs", storage("LOCAL-STORAGE SECTION."), "LOCAL-STORAGE with LD"),
        ("burroughs", storage("DATA-BASE SECTION."), "the DMS data base"),
        ("burroughs", environment("FILE-CONTROL. SELECT LOCAL F ASSIGN DISK."), "a LOCAL file"),
        ("burroughs", environment("SPECIAL-NAMES. \"A\"/\"B\" IS T.| PROCEDURE DIVISION. CALL T."), "code file"),
        ("burroughs", procedure("CHECKPOINT TO DISK."), "checkpoint and restart"),
        ("burroughs", procedure("MONITOR X."), "DUMP or MONITOR"),
        ("burroughs", procedure("EXIT PROGRAM RETURN HERE."), "the HERE phrase"),
        ("burroughs", procedure("OPEN INPUT F REEL-NUMBER 2."), "REEL-NUMBER is"),
        ("burroughs", procedure("WRITE R TO AUXILIARY."), "stacker"),
        ("burroughs", procedure("USE AFTER RECORD SIZE ERROR ON F."), "RECORD SIZE ERROR is"),
        ("burroughs", procedure("USE AFTER STANDARD LABEL PROCEDURE ON F."), "a label procedure"),
        ("burroughs", procedure("SET F (TITLE) TO X."), "a file attribute"),
        ("burroughs", procedure("COMPUTE N = GAMMA (N)."), "a user intrinsic is not"),
        ("burroughs", procedure("CALL SQUEEZE USING X."), "a user intrinsic is not"),
        ("burroughs", procedure("EXIT PERFORM HERE."), "the HERE phrase"),
        ("burroughs", procedure("FIND D AT N = 1."), "the DMS data base"),
        ("burroughs", procedure("CALL X WITH A."), "tasking"),
        ("burroughs", procedure("LOCK (X)."), "an event or a lock"),
        ("burroughs", procedure("ALLOW INTERRUPT."), "an interrupt"),
        ("burroughs", procedure("MOVE TIME(7) TO N."), "this form of TIME"),
        ("burroughs", procedure("MOVE X TO X [7:7:8]."), "a partial word of this"),
        ("burroughs", procedure("MOVE N [7:8] TO N."), "this form of partial word"),
        ("datapoint", procedure("ENTER ASSEMBLER SUB."), "ENTER of another language"),
    ] {
        check(dialect, &cards, 1, feature);
    }
}

#[test]
fn misuse_is_an_error() {
    check("ibm-dos", " BASIS MEMBER| INSERT 000300| DELETE 000200", 1, "no card 000200 after the last one edited");
    check("ibm-dos", " BASIS MEMBER|     STOP RUN.", 1, "follows no INSERT or DELETE");
    check("ibm-dos", &procedure("EXAMINE X TALLYING ALL 'AB'."), 1, "one character");
    check("ibm-dos", &procedure("EXAMINE N TALLYING ALL 1."), 1, "USAGE DISPLAY");
    check("ibm-dos", &procedure("TRANSFORM X FROM 'ABC' TO 'DE'."), 1, "it must have one, or the 3");
    check("ibm-dos", &procedure("MOVE X TO CURRENT-DATE."), 1, "can only be read");
    check("ibm-dos", &procedure("ON 1 AND EVERY 0 GOBACK."), 1, "integers from 1");
    check("ibm-dos", &procedure("IF N = 1 ENTRY 'E'."), 1, "ENTRY cannot be inside");
    check("ibm-dos", &procedure("ENTRY 'P'."), 1, "already has an entry point");
    check("ibm-dos", &procedure("GOBACK.| DEBUG B|     EXHIBIT X."), 1, "no paragraph or section B");
    check("os3", &procedure("TRANSFORM X CHARACTERS ON X."), 1, "256 characters");
    check("ans85", &procedure("RETURN."), 1, "needs the name of a sort file");
    check("ans85", &procedure("IF N = 1, 2 OR 3 EXIT."), 1, "E0201");
}

#[test]
fn what_is_passed_over_gets_a_warning() {
    check("ibm", " CBL TRUNK(BIN)| PROGRAM-ID. P.", 0, "`TRUNK(BIN)` is not a known compiler option");
    check("ibm-dos", &procedure("MOVE 1 TO N| B.|     GOBACK."), 0, "a period is assumed");
    check("os3", &storage("77 X PIC X.| 77 X PIC X.| PROCEDURE DIVISION. DISPLAY X."), 0, "its first definition");
    check("burroughs", "$ SET SECGROUP| ID DIVISION.", 0, "SECGROUP has no effect");
    check("datapoint", &environment("OBJECT-COMPUTER. D, USING DEBUGGER."), 0, "debugger is left out");
}

#[test]
fn a_declared_name_is_not_refused() {
    check("burroughs", &storage("77 EVENT PIC X.| PROCEDURE DIVISION.| DUMP. DISPLAY EVENT."), 0, "Wrote");
}

#[test]
fn assumptions_get_a_note() {
    check("ibm-dos", &procedure("IF N = 1 AND NOT < 2 OR 3 GOBACK."), 0, "this NOT does not carry on");
    let loops = "PERFORM A VARYING N FROM 1 BY 1 UNTIL N > 2|     AFTER TALLY FROM N BY 1 UNTIL TALLY > 2.";
    check("ibm-dos", &procedure(loops), 0, "an inner counter is reset before");
    check("os3", &procedure("READY TRACE."), 0, "a trace numbers lines");
}
