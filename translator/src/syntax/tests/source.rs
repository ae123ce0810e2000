//! Reference format, COPY and REPLACE, judged by the tokens that come out.

use std::path::Path;

use super::{Library, cards};
use crate::dialect::Dialect;
use crate::preprocess::preprocess;
use crate::source::{Settings, SourceMap};
use crate::syntax::token::scan;

/// `expected` is the text of each token, with `|` between them.
#[track_caller]
fn check(source: impl AsRef<[u8]>, copybooks: &[(&str, &str)], expected: &str) {
    let (dialect, mut map, mut diagnostics) = (&Dialect::GNUCOBOL, SourceMap::default(), Vec::new());
    let words = preprocess(
        Path::new("main"),
        source.as_ref(),
        &mut { *dialect },
        &Settings::default(),
        &Library(copybooks),
        &mut map,
        &mut diagnostics,
    );
    let tokens = scan(words.unwrap_or_default(), &dialect.source, &mut diagnostics).tokens;
    assert_eq!(diagnostics, []);
    assert_eq!(tokens.into_iter().map(|token| token.text).collect::<Vec<_>>().join("|"), expected);
}

#[test]
fn columns() {
    check(cards(&[" A", "* B", "/ C", &format!(" {:>65}IGNORED", "D")]), &[], "A|D");
    check("\u{feff}000100 A\r\n\tB\r\n\x1a", &[], "A|B");
    check(cards(&[&format!(" {:>65}IGNORED", "'é'")]), &[], "é");
    check(b"       '\xE9'", &[], "é");
    check(cards(&[" A '*>' *> it's"]), &[], "A|*>");
}

#[test]
fn formats() {
    check("MOVE ABC TO B\n*> note", &[], "MOVE|ABC|TO|B");
    check("       >>SOURCE FORMAT IS FREE\nA\n>>SOURCE FIXED\n123456 B", &[], "A|B");
    check("      $SET SOURCEFORMAT\"FREE\"\nA", &[], "A");
    check(format!("       >>SOURCE VARIABLE\n000100 {:>70}", "A"), &[], "A");
    check(cards(&[&format!(" {:>65}00000100", "A")]), &[], "A");
    check("PERFORM COPY C.", &[("C", "000100 A\n000200* B")], "PERFORM|A");
}

#[test]
fn conditional_compilation() {
    let check = |lines: &str, expected| check(format!(">>SOURCE FREE\n{lines}"), &[("C", ">>DEFINE N AS 2")], expected);
    check("COPY C.\n>>IF N > 1\nA\n>>ELSE\nCOPY ABSENT.\n>>END-IF\nN", "A|N");
    check(">>DEFINE S 'x'\n>> IF S = 'y'\nA\n>> ELIF S IS NOT EQUAL TO 'z' *> so\nB\n>>ELSE\nC\n>>END-IF", "B");
    check(">>IF U DEFINED\n>>IF U NOT DEFINED\nA\n>>ELSE\nB\n>>END-IF\n>>END-IF\n>>PAGE\nC", "C");
    check("COPY C.\n>>DEFINE N OFF\n$IF N = 2\nA\n$ELSE\nB\n$END\n>>IF P64 SET\nC\n>>END-IF", "B|C");
    check(">>SET CONSTANT W 12\n>>DEFINE CONSTANT T AS 'a b'\nPIC X(W) VALUE t", "PIC|X(12)|VALUE|a b");
    check("COPY C. CONSTANT FROM N", "CONSTANT|AS|2");
}

#[test]
fn continuation() {
    check(cards(&[" MO  ", "* between", "", "-    VE 1", "-    2"]), &[], "MOVE|12");
    check(cards(&[&format!(" {:>63}", "'AB"), "-    'C'"]), &[], "AB  C");
    check(cards(&[&format!(" {:>65}", "'AB'"), "-    ''C'"]), &[], "AB'C");
    check(cards(&[" 'AB'", "-    'C'"]), &[], "AB|C");
}

#[test]
fn debugging_lines() {
    check(cards(&[" A", "D B 'open", "D COPY ABSENT."]), &[], "A");
    check(cards(&[" DEBUGGING MODE", "D B", " END PROGRAM", "D C"]), &[], "DEBUGGING|MODE|B|END|PROGRAM");
}

#[test]
fn comment_entries() {
    let lines = [" PROGRAM-ID. P.", " AUTHOR. O'HARA.", "     COPY X. DATA DIVISION.", " DATA DIVISION.", " REMARKS."];
    check(cards(&lines), &[], "PROGRAM-ID|.|P|.|DATA|DIVISION|.|REMARKS|.");
}

#[test]
fn tokens() {
    check("COMPUTE A-1=B(I+1,-2)**.5-3.", &[], "COMPUTE|A-1|=|B|(|I|+|1|-2|)|**|.5|-|3|.");
    check(
        "PICTURE IS $(3),9.99CR. PIC 9,9,. PIC 99.. PIC X, A",
        &[],
        "PICTURE|IS|$(3),9.99CR|.|PIC|9,9,|.|PIC|99.|.|PIC|X|A",
    );
    check("DECIMAL-POINT COMMA 1,5 -,5 1, 2", &[], "DECIMAL-POINT|COMMA|1,5|-,5|1|2");
    check("DISPLAY \"A\"\"B\" 'C\"' X'4a' Z'D'; 100-A", &[], "DISPLAY|A\"B|C\"|4a|D\0|100-A");
}

#[test]
fn copy_replacing() {
    let check = |phrase: &str, text: &str, expected| {
        check(format!(">>SOURCE FREE\nCOPY C {phrase}."), &[("C", text), ("D", "A")], expected);
    };
    check("OF LIB SUPPRESS", "A COPY D. B", "A|A|B");
    check("REPLACING A BY B B BY C", "a B AA 'A' COPY D.", "B|C|AA|A|B");
    check("REPLACING ==A, B.== BY ====", "A\n*> note\n; B. C", "C");
    check("REPLACING X OF Y (1) BY Z IN W 'q' BY 2", "X OF Y(1) 'q' 'Q'", "Z|IN|W|2|Q");
    check("REPLACING ==:T:== BY ==WS== ==(U)== BY ==N==", ":T:-A B-:T:-(U) PIC X(3)", "WS-A|B-WS-N|PIC|X(3)");
    check("REPLACING ==:T:== BY ====", "A :T:B", "A|B");
    check("REPLACING ==N== BY ==12==", "PIC X(N)", "PIC|X(12)");
    check("REPLACING LEADING ==a-== BY ==B-== TRAILING ==-Z== BY ====", "A-X Y-Z XA-Y", "B-X|Y|XA-Y");
}

#[test]
fn replace() {
    check("REPLACE ==A== BY ==B==. A COPY C. REPLACE OFF. A", &[("C", "A")], "B|B|A");
    check("REPLACE ==A== BY ==B==. REPLACE == = == BY ==D==. A =", &[], "A|D");
    check("REPLACE ==A== BY ==B==. REPLACE ALSO ==C== BY ==D==. A C REPLACE LAST OFF. A C", &[], "B|D|B|C");
}
