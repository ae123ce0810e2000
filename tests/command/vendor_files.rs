//! What is said about the vendors' files.

use crate::vendor_language::check;

/// A program with one file `F`, whose record `R` holds the key `K`.
fn program(select: &str, description: &str, procedure: &str) -> String {
    format!(
        " PROGRAM-ID. P.| ENVIRONMENT DIVISION.| FILE-CONTROL. SELECT F|     {select}.| DATA DIVISION.| FILE SECTION.|\
         \x20FD F {description}.| 01 R. 02 K PIC XXX.| WORKING-STORAGE SECTION.| 77 W PIC XX.| 77 N PIC 9.|\
         \x20PROCEDURE DIVISION.| {procedure}"
    )
}

#[test]
fn clauses_that_cannot_work_are_refused() {
    for (dialect, select, description, message) in [
        ("ibm-dos", "ASSIGN TO MASTER", "", "MASTER is not a system-name"),
        ("ibm-dos", "ASSIGN TO SYS010-DA-2311-X", "", "is not a system-name"),
        ("ibm-dos", "ASSIGN TO SYS010-DA-3330-D", "", "3330 is not a disk whose tracks"),
        ("ibm-dos", "ASSIGN TO SYS010-DA-2311-D ACCESS RANDOM", "", "needs an ACTUAL KEY"),
        ("ibm-dos", "ASSIGN TO SYS010-DA-2311-A ACTUAL KEY W", "", "ACTUAL KEY is too short"),
        ("ibm-dos", "ASSIGN SYS010-DA-2311-I RECORD KEY K NOMINAL KEY W", "", "differ in length"),
        ("ibm-dos", "ASSIGN TO SYS010-UT-2400-S NOMINAL KEY W", "", "no such key"),
        ("ibm-dos", "ASSIGN TO SYS010-UT-2400-S", "LABEL RECORD IS K", "K is not a record"),
        ("os3", "ASSIGN TO SYS010-UT-2400-S", "", "IBM's form of ASSIGN"),
        ("os3", "ASSIGN TO 'F' DRUM", "", "DRUM is not a device of OS/3"),
        ("os3", "ASSIGN DISC ORGANIZATION RELATIVE ACCESS RANDOM", "", "needs an ACTUAL KEY"),
        ("burroughs", "ASSIGN TO REMOTE", "", "REMOTE is not supported"),
        ("burroughs", "ASSIGN TO READER-SORTER", "", "READER-SORTER is not supported"),
        ("burroughs", "ASSIGN TO PACKED DISK", "", "PACKED is not supported"),
        ("burroughs", "ASSIGN TO DRUM", "", "DRUM is not a Burroughs device"),
        ("datapoint", "ASSIGN TO SPECIAL-PLOT-1", "", "an assembler routine"),
        ("datapoint", "ASSIGN TO DISK", "VALUE OF MAIN-NAME IS W", "must be a nonnumeric literal"),
    ] {
        check(dialect, &program(select, description, "A. STOP RUN."), 1, message);
    }
}

#[test]
fn verbs_that_cannot_work_are_refused() {
    let (tape, indexed) = ("ASSIGN TO SYS010-UT-2400-S", "ASSIGN TO DISK RECORD KEY K");
    let overflow = "DECLARATIVES. D SECTION. USE FOR FORM-OVERFLOW ON F.| END DECLARATIVES. M SECTION.";
    for (dialect, select, procedure, message) in [
        ("ibm-dos", tape, "A. WRITE R AFTER POSITIONING 4.", "not a carriage control"),
        ("ibm-dos", tape, "A. WRITE R AFTER POSITIONING W.", "not a carriage control"),
        ("ibm-dos", tape, "A. GO TO MORE-LABELS.", "only for a label procedure"),
        ("ibm-dos", "ASSIGN TO SYS010-DA-2311-D", "A. WRITE R.", "only random access can write"),
        ("ibm-dos", "ASSIGN SYS010-DA-2311-I RECORD KEY K", "A. START F KEY > K.", "finds only an equal key"),
        ("os3", "ASSIGN TO TAPE", "A. INSERT R.", "INSERT needs an indexed file"),
        ("os3", "ASSIGN TO TAPE", overflow, "F is not assigned to a printer"),
        ("burroughs", "ASSIGN TO DISK", "A. MOVE F (AREASIZE) TO N.", "a file attribute"),
        ("datapoint", indexed, "A. OPEN OUTPUT F.", "OPEN OUTPUT of an indexed file"),
        ("datapoint", indexed, "A. WRITE R.", "WRITE to an indexed file in sequential access"),
    ] {
        check(dialect, &program(select, "", procedure), 1, message);
    }
}

#[test]
fn assumptions_get_a_note() {
    let printer = program("ASSIGN TO SYS005-UR-1403-S", "", "A. WRITE R AFTER 1 AT EOP STOP RUN.");
    check("ibm-dos", &printer, 0, "marks line 60");
    check("burroughs", &program("ASSIGN TO PRINTER", "", "A. WRITE R AFTER CHANNEL 5."), 0, "moves one line");
}
