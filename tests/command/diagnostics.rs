//! What is said about standard COBOL that is wrong.

use std::fs;

use crate::support::{cob2rs, repository};

const DATA: &str = "01 TOTAL PIC 9(4). 01 WORDS-SEEN PIC X(4). 88 IS-DONE VALUE 'Y'.
    01 ROWS. 02 ROW PIC X OCCURS 3. 02 TWIN PIC X. 01 OTHERS. 02 TWIN PIC X.";

/// Translates a free-format program, which must fail with each of `messages` in order and write nothing.
#[track_caller]
fn check(data: &str, procedure: &str, messages: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let source = format!(
        ">>SOURCE FREE\nPROGRAM-ID. P.\nDATA DIVISION. WORKING-STORAGE SECTION.\n{data}\nPROCEDURE DIVISION.\n{procedure}\n"
    );
    fs::write(folder.path().join("main.cbl"), &source).unwrap();
    fs::write(folder.path().join("inner.cpy"), "       01 BAD PIC Q.\n").unwrap();
    let output = cob2rs()
        .args(["translate", "main.cbl", "-o", "out", "--dialect", "gnucobol"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{source}\n{stderr}");
    let found = messages.iter().try_fold(&*stderr, |rest, message| Some(rest.split_once(message)?.1));
    assert!(found.is_some() && stderr.contains("help:"), "{source}\n{stderr}");
    assert!(!folder.path().join("out").exists());
}

#[test]
fn bad_declarations() {
    for (data, message) in [
        ("01 A.", "E0309]: this elementary item has no PICTURE"),
        ("01 A PIC X. 02 B PIC X.", "E0309]: a group cannot have a PICTURE"),
        ("05 A PIC X.", "E0307]"),
        ("01 A PIC 9Z9.", "E0308]: PICTURE 9Z9 is not valid"),
        ("01 A PIC X COMP-3.", "this USAGE needs a numeric PICTURE"),
        ("01 A PIC X. 01 B PIC X. 01 C REDEFINES A PIC X.", "A is not the entry just before"),
        ("01 A. 02 B PIC X(9999) OCCURS 99999999.", "E0306]: A is larger than 256 MiB"),
        ("01 A. 02 B PIC X OCCURS 1 TO 3 DEPENDING ON N.", "E0301]: N is not defined"),
        ("01 A PIC 9. 88 B VALUE 1. 66 C RENAMES D.", "E0301]: D is not defined"),
    ] {
        check(data, "STOP RUN.", &[message]);
    }
}

#[test]
fn bad_statements() {
    for (procedure, message) in [
        ("MOVE 1 TO TOTL.", "did you mean TOTAL?"),
        ("MOVE 1 TO TWIN.", "E0302]"),
        ("MOVE 1 TO ROW.", "E0312]: ROW takes 1 subscript, not 0"),
        ("MOVE 1 TO ROW (4).", "subscript 4 is outside 1 to 3"),
        ("DISPLAY WORDS-SEEN (3:3).", "reaches outside the item"),
        ("ADD WORDS-SEEN TO TOTAL.", "E0311]: this is not numeric"),
        ("MOVE 1 TO IS-DONE.", "E0304]: IS-DONE is not a data item"),
        ("IF TOTAL DISPLAY 1.", "E0313]"),
        ("GO TO NOWHERE.", "there is no paragraph or section NOWHERE"),
        ("A. DISPLAY 1. B. ALTER A TO B.", "A cannot be altered"),
        ("SEARCH ROW WHEN TOTAL = 1 CONTINUE.", "ROW cannot be searched"),
        ("OPEN INPUT TOTAL.", "TOTAL is not a file"),
        ("INSPECT WORDS-SEEN REPLACING ALL 'AB' BY 'C'.", "this has 1 characters"),
        ("DISPLAY FUNCTION SQRT (1, 2).", "does not take 2 arguments"),
        ("DISPLAY FUNCTION NO-SUCH (1).", "E0317]: NO-SUCH is neither an intrinsic function nor among"),
        ("DISPLAY FUNCTION LOCALE-COMPARE (1 2).", "E0305]: FUNCTION LOCALE-COMPARE is not supported"),
        ("RECEIVE QUEUE-1 MESSAGE INTO TOTAL.", "communication"),
    ] {
        check(DATA, procedure, &[message]);
    }
}

#[test]
fn every_error_is_reported_in_order() {
    check(
        DATA,
        "IF ONE = 1 MOVE 1 TO TWO.\nMOVE TO.\nPERFORM THREE.",
        &["ONE is not", "TWO is not", "E0201", "THREE", "4 errors"],
    );
}

#[test]
fn an_error_in_a_copybook_shows_the_copy() {
    check(
        ">>SOURCE FIXED\n       COPY inner.\n       >>SOURCE FREE",
        "STOP RUN.",
        &["inner.cpy:1", "main.cbl:5", "copied here"],
    );
}

#[test]
fn bad_uses_of_the_library() {
    for (procedure, message) in [
        ("CALL 'CBL_GC_FORK'.", "process forking is not supported"),
        ("CALL 'CBL_COPY_FILE' USING WORDS-SEEN.", "CBL_COPY_FILE does not take 1 arguments"),
        ("CALL 'SYSTEM' USING OMITTED.", "needs the argument that is OMITTED"),
        ("CALL 'CEEGMT' USING WORDS-SEEN TOTAL OMITTED.", "WORDS-SEEN is not numeric"),
        ("DISPLAY 'A' 'B' UPON ENVIRONMENT-NAME.", "takes one operand"),
        ("DISPLAY FUNCTION SUBSTITUTE('A' 'B').", "does not take 2 arguments"),
        ("SORT TOTAL ASCENDING.", "TOTAL has no OCCURS clause"),
        ("SORT ROW.", "neither the SORT nor the OCCURS clause gives a key"),
        ("SORT ROW ASCENDING TOTAL.", "TOTAL is not part of ROW"),
    ] {
        check(DATA, procedure, &[message]);
    }
}

#[test]
fn each_feature_that_is_left_out_is_named() {
    for (data, procedure, feature) in [
        ("EXEC SQL INCLUDE SQLCA END-EXEC 01 A PIC X.", "DISPLAY SQLCODE.", "EXEC SQL"),
        ("", "EXEC CICS RETURN END-EXEC.", "EXEC CICS"),
        ("", "EXEC DLI GU SEGMENT(A) END-EXEC.", "EXEC DLI"),
        ("", "CALL 'MQOPEN'.", "MQ"),
        ("SCREEN SECTION. 01 A LINE 1 VALUE 'A'.", "STOP RUN.", "screen I/O"),
        ("01 A PIC X.", "DISPLAY A AT 0101.", "screen I/O"),
        ("", "ACCEPT OMITTED.", "screen I/O"),
        ("01 A PIC 99.", "ACCEPT A FROM LINES.", "screen I/O"),
        ("", "DISPLAY SPACE AT 0101 WITH ERASE EOS.", "screen I/O"),
        ("01 A PIC N(4).", "STOP RUN.", "national data"),
        ("01 A PIC 9 USAGE NATIONAL.", "STOP RUN.", "national data"),
        ("", "DISPLAY N'A'.", "national data"),
        ("", "DISPLAY FUNCTION NATIONAL-OF('A').", "national data"),
        ("01 A PIC X.", "XML GENERATE A FROM A.", "XML processing"),
        ("01 A PIC X.", "JSON PARSE A INTO A.", "JSON processing"),
    ] {
        check(data, procedure, &[&format!("{feature} is not supported"), "the error above"]);
    }
}

#[test]
fn bad_types_and_lengths() {
    let doubling = (1..30).map(|n| format!("01 T{n} TYPEDEF. 02 A TYPE T{0}. 02 B TYPE T{0}.\n", n - 1));
    for (data, message) in [
        ("01 A TYPE MONEY.", "MONEY is not a USAGE or a TYPEDEF that comes before this"),
        ("01 A SAME AS B. 01 B PIC X.", "B is not an entry that comes before this"),
        ("01 A. 02 B TYPEDEF PIC X.", "only a level 01 entry can be a TYPEDEF"),
        ("78 A VALUE A & 'X'.", "A is not a constant"),
        ("01 A PIC 9 VALUE 1 + 1.", "only the VALUE of a level 78 entry can be an expression"),
        ("01 A PIC X ANY LENGTH.", "this item cannot have ANY LENGTH"),
        (&format!("01 T0 TYPEDEF PIC X. {}", String::from_iter(doubling)), "types add more than 200000 entries"),
    ] {
        check(data, "STOP RUN.", &[message]);
    }
}

#[test]
fn every_code_is_in_the_manual() {
    let [codes, manual] = ["translator/src/diagnostics/code.rs", "docs/diagnostics.md"]
        .map(|path| fs::read_to_string(repository().join(path)).unwrap());
    let numbers: Vec<u16> =
        codes.lines().filter_map(|line| line.split_once(" = ")?.1.strip_suffix(',')?.parse().ok()).collect();
    let missing: Vec<_> = numbers.iter().filter(|number| !manual.contains(&format!("E{number:04}"))).collect();
    assert!(!numbers.is_empty() && missing.is_empty(), "{missing:?}");
}
