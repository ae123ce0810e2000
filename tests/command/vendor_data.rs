//! What is said about the vendors' data.

use crate::vendor_language::{check, storage};

const ODD_DIGITS: &str = "01 G COMP-2. 02 A PIC 9. 02 B PIC 9.";

fn program(data: &str, statements: &str) -> String {
    storage(&format!("{data}| PROCEDURE DIVISION.| P1.|     {statements}"))
}

#[test]
fn refusals_and_misuse_name_the_cause() {
    let followed = "01 G. 02 T PIC X OCCURS 1 TO 3 DEPENDING N.| 02 N PIC 9.";
    for (dialect, cards, message) in [
        ("ibm", " CBL CODEPAGE(273)".into(), "use code page 37, 500, 1047 or 1140"),
        ("ans85", storage(followed), "or have fields after it"),
        ("ibm", storage(followed), "itself moves with a table"),
        ("ibm", storage("77 F PIC +9.9E99."), "the form +9.999E+99"),
        ("ibm", storage("77 F PIC 9 COMP-1."), "takes no PICTURE"),
        ("ibm", program("77 F COMP-1.| 77 X PIC X.", "MOVE F TO X."), "cannot be used as text"),
        ("ibm", program("01 G. 02 T PIC X OCCURS 2.", "DISPLAY T (3)."), "subscript 3 is outside"),
        ("ibm-dos", storage("77 N PIC H9."), "`H` is not a PICTURE symbol"),
        ("burroughs", storage("77 F COMP-5 VALUE 1.0E400."), "out of range"),
        ("burroughs", storage("77 N PIC 9(24) COMP."), "at most 23 digits"),
        ("burroughs", storage("77 N PIC 9 ASCII."), "cannot be numeric"),
        ("burroughs", storage("77 N PIC 9 VALUE @F@."), "an undigit literal goes only"),
        ("burroughs", storage("77 N PIC 9.| 77 V PIC 9(3) DEPENDING ON N."), "cannot vary in length"),
        ("burroughs", storage("01 A PIC X DISPLAY-1.| 01 B REDEFINES A PIC X."), "between DISPLAY-1 and another"),
        ("burroughs", storage("01 A PIC X.| 01 B REDEFINES A PIC 9 COMP-2 OCCURS 2."), "a level 01 table that shares"),
        ("burroughs", storage(&format!("{ODD_DIGITS}| 66 R RENAMES B.")), "RENAMES of an item that shares a byte"),
        ("burroughs", program(ODD_DIGITS, "CALL \"P\" USING B."), "an argument that shares a byte"),
        ("burroughs", program(ODD_DIGITS, "ADD @1@ TO B."), "an undigit literal goes only"),
        ("burroughs", program(ODD_DIGITS, "MOVE HIGH-VALUE TO B."), "cannot take this figurative"),
        ("burroughs", program("77 N PIC 9.", "MOVE SPACE TO N."), "cannot take this figurative"),
        ("datapoint", storage("77 N PIC 9PP DATABUS."), "cannot have P"),
    ] {
        check(dialect, &cards, 1, message);
    }
}

#[test]
fn assumptions_and_repairs_are_reported() {
    for (dialect, cards, message) in [
        ("ibm", program("77 N PIC 9.", "COMPUTE N = N / 3 * 3."), "intermediate results are cut"),
        ("os3", program("77 F COMP-2.", "COMPUTE F = F / 3."), "IEEE double precision"),
        ("ibm-dos", storage("01 A PIC X.| 01 B REDEFINES Z PIC X."), "A is taken to be meant, not Z"),
        ("burroughs", storage("01 G SIZE 3. 02 A PIC XX."), "G has 2 positions, not 3"),
    ] {
        check(dialect, &cards, 0, message);
    }
}
