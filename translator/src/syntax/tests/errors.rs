//! What is said about bad input.

use super::{cards, parse, procedure, storage};

/// Each expected diagnostic is its line, its code and the start of its message.
#[track_caller]
fn check(source: &str, copybooks: &[(&str, &str)], expected: &[&str]) {
    let (file, diagnostics) = parse(source, copybooks);
    let actual: Vec<_> = diagnostics
        .iter()
        .map(|found| format!("{} {} {}", file.source_map.locate(found.span).line, found.code, found.message))
        .collect();
    let agree = actual.len() == expected.len() && actual.iter().zip(expected).all(|(a, e)| a.starts_with(e));
    assert!(agree, "{actual:#?}");
    for diagnostic in &diagnostics {
        assert!(diagnostic.render(&file.source_map, false).contains(&diagnostic.code.to_string()));
    }
}

#[test]
fn source_text() {
    check(&cards(&[" PROGRAM-ID. P.", "X A"]), &[], &["2 E0001 `X` in column 7"]);
    check(&procedure("DISPLAY A ? B."), &[], &["2 E0002"]);
    check(&procedure("DISPLAY 'A."), &[], &["2 E0003"]);
    check(&procedure("DISPLAY X'4'."), &[], &["2 E0004"]);
    check(&cards(&["-A"]), &[], &["1 E0005"]);
    check(&procedure(">>EVALUATE A"), &[], &["2 E0006 the directive `>>EVALUATE`"]);
    check(&procedure(">>IF A\n>>END-IF\n>>ELSE\n>>IF A SET"), &[], &["2 E0803", "4 E0803", "5 E0803"]);
    check(&procedure("$SET NOTRUNC"), &[], &["2 E0804"]);
    check(&cards(&[" PROGRAM-ID. P. PROCEDURE DIVISION.", &format!(" DISPLAY '{:70}'.", "")]), &[], &["2 E0801"]);
    check("PR\0G", &[], &["1 E0007"]);
    check("", &[], &["1 E0206 this file holds no program"]);
}

#[test]
fn repository() {
    let program =
        |entry| format!("PROGRAM-ID. P. ENVIRONMENT DIVISION. REPOSITORY. {entry}.\nPROCEDURE DIVISION. DISPLAY F(1).");
    check(&program("CLASS F"), &[], &["2 E0202 object orientation"]);
    check(&program("FUNCTION F G"), &[], &["1 E0201"]);
}

#[test]
fn copybooks() {
    check(&storage("COPY A.\nCOPY B."), &[], &["2 E0101 cannot find the copybook `A`", "3 E0101"]);
    check(&storage("COPY A REPLACING ==X BY Y."), &[], &["2 E0102 this pseudo-text has no closing"]);
    check(&storage("REPLACE ==== BY ==A==."), &[], &["2 E0102 the text to be replaced is empty"]);
    check(&storage("COPY A."), &[("A", "COPY B."), ("B", "\nCOPY A.")], &["2 E0103 the copybook `A` copies itself"]);
}

#[test]
fn expansion_is_bounded() {
    let (tenfold, long_word) = ("COPY B. ".repeat(10), "X".repeat(1000));
    let replacing = format!("COPY A REPLACING Y BY =={}==.", format!("{long_word} ").repeat(1000));
    check(&storage(&replacing), &[("A", &tenfold), ("B", &"Y ".repeat(10))], &["1 E0104"]);
}

#[test]
fn every_sentence_is_checked() {
    let expected = [
        "2 E0201 expected a name, found the end",
        "3 E0201 expected USE, a header or a statement, found `MOEV`",
        "4 E0201 this inline PERFORM has no END-PERFORM",
        "5 E0201 expected a value, found a condition",
    ];
    check(&procedure("MOVE A TO.\nMOEV A TO B.\nPERFORM UNTIL A EXIT.\nCOMPUTE A = (B > C)."), &[], &expected);
    check(&storage("01 A PIC X PIC 9.\n50 B.\n01 COUNT."), &[], &["2 E0205", "3 E0209", "4 E0201"]);
}

#[test]
fn structure() {
    check("PROGRAM-ID. P\nPROCEDURE DIVISION. EXIT", &[], &["1 E0207", "2 E0207"]);
    check(&procedure("DATA DIVISION. 01 A."), &[], &["2 E0204"]);
    check(&procedure("END PROGRAM Q."), &[], &["2 E0206 the program to end here is `P`"]);
    check(&procedure("PROGRAM-ID. Q."), &[], &["2 E0206 `Q` starts inside `P`"]);
    check(&procedure("USE AFTER ERROR PROCEDURE ON F."), &[], &["2 E0204"]);
    check(&procedure("DECLARATIVES. S SECTION. END DECLARATIVES."), &[], &["2 E0204"]);
    check(&procedure("IF A ELSE EXIT."), &[], &["2 E0210"]);
    check(&storage("COMMUNICATION SECTION. CD C FOR INPUT. 01 A PIC X."), &[], &["2 E0208"]);
}

#[test]
fn unsupported_features_are_named() {
    for (source, feature) in [
        (procedure("EXEC SQL SELECT A.B INTO :C END-EXEC."), "EXEC SQL"),
        (procedure("MOVE A TO B RECEIVE C MESSAGE INTO D."), "the communication module"),
        (procedure("MOVE A TO B EXAMINE A TALLYING ALL 1."), "EXAMINE"),
        (procedure("DISPLAY A AT 0101."), "screen I/O"),
        (procedure("MOVE 1.5E3 TO A."), "a floating-point literal"),
        (storage("SCREEN SECTION. 01 A BLANK SCREEN."), "screen I/O"),
    ] {
        check(&source, &[], &[&format!("2 E0202 {feature}")]);
    }
}

#[test]
fn nesting_is_bounded() {
    for (start, repeated) in [("", "IF A "), ("COMPUTE A = ", "1 + "), ("IF ", "NOT ")] {
        let source = procedure(&format!("{start}{} A {}.", repeated.repeat(1500), "EXIT"));
        let deep = std::thread::Builder::new().stack_size(256 << 20);
        deep.spawn(move || check(&source.replace("A  A", "A"), &[], &["2 E0203"])).unwrap().join().unwrap();
    }
    check(&procedure(&format!("IF {}.", "(".repeat(100_000))), &[], &["2 E0203"]);
}

/// Each of these would take 2^40 steps if a failure made pest try the enclosing levels again.
#[test]
fn errors_deep_inside_do_not_backtrack() {
    let nestings = [
        ("", "IF A EXIT ELSE "),
        ("", "PERFORM IF A CONTINUE "),
        ("", "ADD 1 TO A SIZE ERROR "),
        ("IF ", "(A AND NOT "),
        ("IF ", "(A = "),
        ("MOVE ", "A(1 + "),
        ("MOVE ", "FUNCTION F(A "),
    ];
    for (start, repeated) in nestings {
        let source = procedure(&format!("{start}{} TO.", repeated.repeat(40)));
        let deep = std::thread::Builder::new().stack_size(64 << 20);
        deep.spawn(move || check(&source, &[], &["2 E0201"])).unwrap().join().unwrap();
    }
}

#[test]
fn rendering_shows_the_line_and_the_copy_chain() {
    let (file, diagnostics) = parse(storage("COPY A."), &[("A", "COPY B."), ("B", "01 NAME PIC X PIC 9.")]);
    let expected = "\
error[E0205]: this repeats an earlier clause
 --> B.cpy:1:15
  |
1 | 01 NAME PIC X PIC 9.
  |               ^^^^^
  |
 ::: A.cpy:1:1
  |
1 | COPY B.
  | ------ copied here
  |
 ::: main.cbl:2:1
  |
2 | COPY A.
  | ------ copied here
  |
  = help: remove one of them, or look for a missing period between them";
    assert_eq!(diagnostics[0].render(&file.source_map, false), expected);
}
