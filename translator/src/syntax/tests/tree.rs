//! The shape of the syntax tree.

use super::{cards, parse, procedure, storage};
use crate::diagnostics::Diagnostic;
use crate::syntax::ast::{Program, QualifiedName, StatementKind};

/// Two ways of writing a program must give the same tree.
#[track_caller]
fn check_same(left: &str, right: &str) {
    assert_eq!(outline(left), outline(right), "{left}");
}

/// The tree must hold these pieces, in this order.
#[track_caller]
fn check(source: &str, pieces: &[&str]) {
    let outline = outline(source);
    let mut rest = outline.as_str();
    for piece in pieces {
        rest = rest.split_once(piece).unwrap_or_else(|| panic!("no `{piece}` in the rest of {outline}")).1;
    }
}

#[track_caller]
fn programs(source: &str) -> Vec<Program> {
    let (file, diagnostics) = parse(source, &[]);
    assert!(!diagnostics.iter().any(Diagnostic::is_error), "{diagnostics:?}");
    file.programs
}

/// The tree as `Debug` shows it, without spans.
#[track_caller]
fn outline(source: &str) -> String {
    let text = format!("{:?}", programs(source));
    let mut parts = text.split("Span {");
    let first = parts.next();
    first.into_iter().chain(parts.filter_map(|part| Some(part.split_once('}')?.1))).collect()
}

#[test]
fn exec_blocks_keep_their_host_variables() {
    let source = ">>SOURCE FREE
        PROGRAM-ID. P. DATA DIVISION. WORKING-STORAGE SECTION.
        EXEC SQL INCLUDE SQLCA END-EXEC
        01 A PIC X.
        PROCEDURE DIVISION.
            EXEC SQL SELECT X, 'it''s :no' INTO :REC.A:IND FROM T WHERE Y=:B END-EXEC
            EXEC CICS READ FILE('F') INTO(A OF REC) LENGTH(LENGTH OF C) KEYLENGTH(8) END-EXEC.";
    let (settings, loader) = (crate::source::Settings::default(), crate::source::DiskLoader::default());
    let dialect = crate::dialect::Dialect::IBM;
    let (file, _) = crate::syntax::parse_file("p.cbl".as_ref(), source.as_bytes(), &dialect, &settings, &loader);
    let program = &file.programs[0];
    let statements = &program.procedure.sections[0].paragraphs[0].sentences[0].statements;
    let blocks = statements.iter().filter_map(|statement| match &statement.kind {
        StatementKind::Embedded(block) => Some(block),
        _ => None,
    });
    let spelt =
        |it: &QualifiedName| Vec::from_iter([&it.name].into_iter().chain(&it.qualifiers).map(|it| &*it.text)).join("/");
    let shown = program.data.embedded.iter().chain(blocks).map(|block| {
        format!(
            "{}|{}|{}",
            block.language.text,
            block.text,
            Vec::from_iter(block.host_variables.iter().map(spelt)).join(" ")
        )
    });
    let expected = [
        "SQL|INCLUDE SQLCA|",
        "SQL|SELECT X, 'it''s :no' INTO :REC.A:IND FROM T WHERE Y=:B|A/REC IND B",
        "CICS|READ FILE('F') INTO(A OF REC) LENGTH(LENGTH OF C) KEYLENGTH(8)|A/REC C",
    ];
    assert_eq!((Vec::from_iter(shown), program.data.working_storage.len()), (expected.map(String::from).into(), 1));
}

#[test]
fn precedence_and_spellings() {
    for (left, right) in [
        ("COMPUTE X = A + B * C ** D - E", "COMPUTE X = (A + (B * (C ** D))) - E"),
        ("COMPUTE X = - A ** B ** C / + D", "COMPUTE X = (((- A) ** B) ** C) / D"),
        ("IF NOT A OR B AND NOT C = D EXIT", "IF (NOT A) OR (B AND (NOT (C = D))) EXIT"),
        ("IF (A + B) * C > (D) EXIT", "IF (((A + B) * C) IS GREATER THAN D) THEN EXIT END-IF"),
        ("IF A GREATER THAN OR EQUAL TO B OR EQUAL C EXIT", "IF A >= B OR = C EXIT"),
        ("IF A NOT = (B AND C) EXIT", "IF A NOT = B AND C EXIT"),
        ("IF A IF B EXIT ELSE GOBACK", "IF A IF B EXIT ELSE GOBACK END-IF END-IF"),
        ("DIVIDE A INTO B GIVING C REMAINDER D", "DIVIDE B BY A GIVING C REMAINDER D"),
        ("ADD A B TO C GIVING D ROUNDED", "add a, b; c giving d rounded mode nearest-away-from-zero"),
        ("MOVE 'A' & 'B' TO C OF D (I, J)", "MOVE \"AB\" TO C IN D(I J)"),
        ("MOVE ALL ZEROES TO A", "MOVE ZERO TO A"),
        ("MOVE FUNCTION MAX(A, (B), - C) TO D", "MOVE FUNCTION MAX((A) (B) (- C)) TO D"),
        ("START F KEY NOT < K", "START F KEY IS >= K"),
        ("PERFORM FOREVER EXIT END-PERFORM", "PERFORM UNTIL EXIT EXIT END-PERFORM"),
        ("CALL A USING CONTENT B C", "CALL A USING BY CONTENT B BY CONTENT C"),
        ("STRING A B DELIMITED C D INTO E", "STRING A DELIMITED C B DELIMITED C D DELIMITED SIZE INTO E"),
        (
            "INSPECT A TALLYING N FOR ALL B C M FOR CHARACTERS",
            "INSPECT A TALLYING N FOR ALL B N FOR ALL C M FOR CHARACTERS",
        ),
        ("EVALUATE A WHEN 1 WHEN OTHER EXIT", "EVALUATE A WHEN OTHER EXIT"),
        (
            "CALL A EXCEPTION DISPLAY B NOT EXCEPTION EXIT",
            "CALL A ON OVERFLOW DISPLAY B END-DISPLAY NOT ON EXCEPTION EXIT END-CALL",
        ),
    ] {
        check_same(&procedure(left), &procedure(right));
    }
}

#[test]
fn statements() {
    for (text, pieces) in [
        ("MOVE -01.50 TO A", &["sign: Some(Minus), digits: \"0150\", scale: 2"][..]),
        ("MOVE ALL X'41' & 'B' TO A", &["All(Concatenation([Bytes([65]), Text(\"B\")]))"]),
        ("MOVE A (I) (2:) TO B", &["subscripts: [", "\"I\"", "slice: Some", "length: None"]),
        ("MOVE FUNCTION SUM(A(ALL)) TO B", &["\"SUM\"", "kind: All"]),
        ("SUBTRACT A B FROM C GIVING D", &["Binary(Subtract", "\"C\"", "Binary(Add", "\"A\"", "\"B\""]),
        ("IF A > B AND NOT < C OR NOT D EXIT", &["subject: None, negated: true, operator: Less", "Not(", "Bare"]),
        ("IF A NOT ZERO OR B VOWEL EXIT", &["negated: true, class: Zero", "Named"]),
        ("EVALUATE A ALSO TRUE WHEN NOT 1 THRU 2 ALSO ANY EXIT", &["Truth(true)", "Range { negated: true", "Any"]),
        ("PERFORM 10 THRU 20 OF S 3 TIMES", &["Procedures", "\"10\"", "\"20\"", "\"S\"", "Times"]),
        ("PERFORM N (1) TIMES EXIT PERFORM CYCLE END-PERFORM", &["Inline", "PerformCycle", "Times"]),
        (
            "PERFORM P TEST AFTER VARYING I FROM 1 UNTIL A AFTER J FROM 1 BY 2 UNTIL B",
            &["after: true", "by: None", "\"J\""],
        ),
        ("READ F PREVIOUS NOT AT END EXIT", &["Previous", "at_end: Handlers { on: None, not_on: Some"]),
        ("WRITE R BEFORE PAGE EOP EXIT", &["before: true, amount: Page", "end_of_page: Handlers { on: Some"]),
        ("OPEN INPUT A REVERSED I-O B", &["Input, reversed: true", "InputOutput"]),
        ("SET A TO ON B TO OFF", &["SetSwitches", "true", "false"]),
        ("MERGE F DESCENDING K USING A B OUTPUT PROCEDURE P", &["Merge", "descending: true", "Files", "Procedure("]),
        ("ACCEPT A FROM DATE YYYYMMDD", &["DateYyyymmdd"]),
    ] {
        check(&procedure(text), pieces);
    }
}

#[test]
fn entries() {
    check(&storage("1 pic s9v9 comp-3 sign leading separate."), &["name: None", "s9v9", "Comp3", "separate: true"]);
    check(
        &storage("5 A OCCURS 1 TO 9 DEPENDING N ASCENDING K INDEXED I J."),
        &["min: Some", "\"N\"", "\"K\"", "\"J\""],
    );
    check(&storage("88 A VALUES 1 THRU 2 3 FALSE 0."), &["last: Some", "last: None", "when_false: Some"]);
    check(&storage("1 A BINARY-SHORT UNSIGNED."), &["bytes: 2, signed: false"]);
    check(
        "PROGRAM-ID. P. ENVIRONMENT DIVISION. OBJECT-COMPUTER. X MEMORY 8 WORDS SEQUENCE A SEGMENT-LIMIT 9.
         SPECIAL-NAMES. SWITCH 1 OFF B ALPHABET A 'Z' ALSO 'Y' SYMBOLIC S T ARE 1 2 IN A C01 IS C.
         FILE-CONTROL. SELECT F ASSIGN DISK 'f' RELATIVE ACCESS RANDOM RELATIVE K.
         I-O-CONTROL. RERUN ON X EVERY 5 RECORDS F SAME RECORD F G MULTIPLE FILE F POSITION 1.
         DATA DIVISION. FILE SECTION. FD F RECORD VARYING TO 9 LINAGE 9 LINES AT TOP 1 REPORT R.
         REPORT SECTION. RD R CONTROL FINAL K PAGE 60 LAST DETAIL 50.
         1 TYPE CF K LINE 2 NEXT PAGE NEXT GROUP PLUS 1. 2 COLUMN 3 PIC 9 SUM K UPON D RESET FINAL.",
        &[
            "segment_limit: Some(9)",
            "SWITCH-1",
            "on: None, off: Some",
            "C01",
            "ordinal: 2",
            "DISK",
            "Relative",
            "Random",
            "relative_key: Some",
            "\"G\"",
            "min: None, max: Some(9)",
            "top: Some",
            "Final",
            "last_detail: Some(50)",
            "ControlFooting(Some",
            "NextPage(Some(2))",
            "Plus(1)",
            "\"D\"",
            "reset_on: Some(Final)",
        ],
    );
}

#[test]
fn programs_nest() {
    let source = "PROGRAM-ID. Outer. PROGRAM-ID. B COMMON. END PROGRAM B. END PROGRAM OUTER. PROGRAM-ID. 'c'.";
    check(source, &["\"Outer\"", "nested: [Program", "is_common: true", "nested: []", "\"c\""]);
    assert_eq!(programs(source).len(), 2);
}

#[test]
fn comments_go_to_what_follows_them() {
    let source = cards(&[
        "***********",
        "* Pays.   *",
        "*         *",
        "* - weekly*",
        "*---------*",
        " PROGRAM-ID. P.",
        " DATA DIVISION. WORKING-STORAGE SECTION.",
        " 01 A PIC X. *> The grade.",
        " PROCEDURE DIVISION.",
        "*--- Start ---",
        " MAIN. IF A",
        "* Inner.",
        "     EXIT.",
    ]);
    check(
        &source,
        &["[\"The grade.\"]", "Plain), comments: [\"Inner.\"]", "[\"Start\"]", "[\"Pays.\", \"\", \"- weekly\"]"],
    );
}

#[test]
fn a_repository_lets_function_go_unsaid() {
    let program = |entry: &str, text: &str| {
        format!(
            "PROGRAM-ID. P. ENVIRONMENT DIVISION. CONFIGURATION SECTION. REPOSITORY. {entry}\nPROCEDURE DIVISION. {text}."
        )
    };
    for (entry, short, long) in [
        ("FUNCTION ALL INTRINSIC.", "MOVE trim(A TRAILING) TO B", "MOVE FUNCTION TRIM(A TRAILING) TO B"),
        ("FUNCTION ALL INTRINSIC.", "ADD LENGTH (A) LENGTH OF A TO B", "ADD FUNCTION LENGTH(A) LENGTH OF A TO B"),
        ("FUNCTION ALL INTRINSIC.", "ADD SUM(A, - B) RANDOM TO B", "ADD FUNCTION SUM(A, - B) FUNCTION RANDOM TO B"),
        ("FUNCTION ALL INTRINSIC.", "MAX. ADD FUNCTION PI TO B. GO TO MAX", "MAX. ADD FUNCTION PI TO B. GO TO MAX"),
        ("FUNCTION PI E INTRINSIC FUNCTION UNUSED.", "ADD E MAX (1) TO B", "ADD FUNCTION E MAX (1) TO B"),
    ] {
        check_same(&program(entry, short), &program("", long));
    }
}

#[test]
fn shorthands_and_slips() {
    check_same(&procedure("DISPLAY 'A'-\n  'B'-\n 'C' H'1f'."), &procedure("DISPLAY 'ABC' 31."));
    check_same("PROGRAM-ID LINES. END PROGRAM LINES.", "PROGRAM-ID. 'LINES'.");
    check_same(&procedure(">>Ddisplay 1\nEXIT."), &procedure("EXIT."));
    check_same("*> ** >>SOURCE FREE\nPROGRAM-ID. P.", "PROGRAM-ID. P.");
    check(&cards(&[" PROGRAM-ID.", " AUTHORS.", " AUTOR. O'HARA.", " DATA DIVISION."]), &["AUTHORS", "O'HARA"]);
}

#[test]
fn implied_data() {
    check_same(
        &storage("01 A VALUE 'a'. 88 Y VALUE 'y'. 02 VALUE 'abc'. 88 N VALUE 'n'. 02 B VALUE X'4142'."),
        &storage(
            "01 A VALUE 'a'. 88 Y VALUE 'y'. 02 PIC X(3) VALUE 'abc'. 88 N VALUE 'n'. 02 B PIC X(2) VALUE X'4142'.",
        ),
    );
    let program = |data| {
        format!(
            "PROGRAM-ID. P. ENVIRONMENT DIVISION. FILE-CONTROL. SELECT F ASSIGN used. SELECT G ASSIGN unused.\n\
             DATA DIVISION. WORKING-STORAGE SECTION. {data} PROCEDURE DIVISION. DISPLAY USED."
        )
    };
    check_same(&program(""), &program("01 USED PIC X(4095) VALUE 'used'."));
}
