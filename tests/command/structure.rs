//! How a project is divided and what things in it are called.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::codebase::check;
use crate::support::{Slot, cob2rs};

fn write(folder: &Path, files: &[(String, String)]) {
    files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
}

fn free(name: &str, source: &str) -> (String, String) {
    (name.into(), format!(">>SOURCE FREE\n{source}\n"))
}

fn stdout(binary: &Path) -> String {
    String::from_utf8_lossy(&Command::new(binary).output().unwrap().stdout).into()
}

#[test]
fn a_large_codebase_is_several_crates_that_share_its_copybooks() {
    let steps = "PERFORM STEP.\n".repeat(4_200);
    let adder = |name: &str, call: &str| {
        let data = "DATA DIVISION. LINKAGE SECTION. COPY SUM.";
        let code = format!("PROCEDURE DIVISION USING THE-SUM.\n{steps}{call} GOBACK.\nSTEP. ADD 1 TO SUM-VALUE.");
        free(&format!("{name}.cbl"), &format!("PROGRAM-ID. {name}. {data} {code}"))
    };
    let main = "PROGRAM-ID. MAIN. DATA DIVISION. WORKING-STORAGE SECTION. COPY SUM. PROCEDURE DIVISION.\n\
        CALL 'A' USING THE-SUM. CALL 'B' USING THE-SUM. DISPLAY SUM-VALUE.";
    let (sources, slot) = (tempfile::tempdir().unwrap(), Slot::take());
    let calls = "CALL 'C' USING THE-SUM. CALL 'GONE' USING THE-SUM ON EXCEPTION CONTINUE END-CALL.";
    let files = [adder("A", calls), adder("B", calls), adder("C", ""), free("main.cbl", main)];
    write(sources.path(), &files);
    write(sources.path(), &[free("SUM.cpy", "01 THE-SUM. 05 SUM-VALUE PIC 9(5).")]);
    let binary = slot.build(cob2rs().arg("translate").arg(sources.path()), "main").unwrap();
    assert_eq!(stdout(&binary), "16800\n");
    for path in ["copybooks/src/copybooks/sum.rs", "a/src/programs/a/procedures.rs", "c/src/programs/c/mod.rs"] {
        assert!(slot.project().join("crates").join(path).exists(), "{path}");
    }
}

#[test]
fn a_very_long_paragraph_is_several_methods_that_do_the_same() {
    // Most of these need a Rust variable, which must stay with its uses.
    let verbs = "ADD A TO A B MOVE 1 TO A P DIVIDE 7 BY 2 GIVING Q REMAINDER R ADD R TO B\n\
        STRING 'a,b' DELIMITED SIZE INTO T POINTER P UNSTRING T DELIMITED ',' INTO U V TALLYING N\n\
        ADD 9 TO Q R ON SIZE ERROR ADD 1 TO N END-ADD END-ADD\n";
    let round = format!("{} IF LAP = 2 EXIT PERFORM END-IF\n", verbs.repeat(6)).repeat(10);
    let main = format!(
        "PROGRAM-ID. TALL. DATA DIVISION. WORKING-STORAGE SECTION. 01 A PIC 9 VALUE 1. 01 B PIC 999. 01 N PIC 999.\n\
         01 P PIC 9. 01 Q PIC 9. 01 R PIC 9. 01 LAP PIC 9. 01 T PIC XXX. 01 G. 05 U PIC X. 05 V PIC X.\n\
         01 H. 05 CELL PIC 9 OCCURS 3. PROCEDURE DIVISION.\n\
         LONG. PERFORM VARYING LAP FROM 1 BY 1 UNTIL LAP > 2\n{round}END-PERFORM DISPLAY B ' ' N ' ' G.\n\
         LONGER. {0} MOVE 1 TO CELL (P) {0} DISPLAY H.",
        "ADD 1 TO B\n".repeat(350)
    );
    let (sources, slot) = (tempfile::tempdir().unwrap(), Slot::take());
    write(sources.path(), &[free("main.cbl", &main)]);
    let output = Command::new(slot.build(cob2rs().arg("translate").arg(sources.path()), "main").unwrap()).output();
    let [printed, fault] = output.map(|it| [it.stdout, it.stderr]).unwrap().map(|it| String::from_utf8(it).unwrap());
    // The verbs run 66 times, and each time add 2 to B and 3 to N.
    assert_eq!(printed, "132 198 ab\n");
    assert!(fault.contains("CELL: subscript 4 is outside 1 to 3, in LONGER (main.cbl:197,"), "{fault}");
    let rust = fs::read_to_string(slot.project().join("src/programs/tall/procedures.rs")).unwrap();
    assert!(rust.contains("fn long_part_2(") && rust.contains("#[inline(never)]\n    fn longer_part_1("), "{rust}");
}

#[test]
fn a_program_with_no_source_is_a_function_to_write() {
    let main = "PROGRAM-ID. MAIN. DATA DIVISION. WORKING-STORAGE SECTION.\n\
        01 N PIC 99 VALUE 5. 01 G. 05 A PIC X VALUE 'a'. 05 B PIC XX VALUE 'bb'. PROCEDURE DIVISION.\n\
        CALL 'ASM' USING N G A ON EXCEPTION DISPLAY 'NOT YET' NOT ON EXCEPTION DISPLAY N G.\n\
        CALL 'ASM' USING N B. DISPLAY N G.";
    let (sources, slot) = (tempfile::tempdir().unwrap(), Slot::take());
    write(sources.path(), &[free("main.cbl", main)]);
    let binary = slot.build(cob2rs().arg("translate").arg(sources.path()), "main").unwrap();
    let output = Command::new(&binary).output().unwrap();
    assert_eq!((output.stdout.as_slice(), output.status.code()), (&b"NOT YET\n"[..], Some(1)));
    assert!(String::from_utf8_lossy(&output.stderr).contains("ASM"));

    let path = slot.project().join("src/missing/asm.rs");
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains("_n: &mut Zoned<2>, _g: &mut Chars, _a: Option<&mut Text<1>>"), "{text}");
    let body = "*_n += 1; _g.tail_mut(2).set(\"x\"); if let Some(a) = _a { a.set(\"A\") } Ok(())";
    fs::write(&path, text.replace("Err(Halt::missing(\"ASM\"))", body)).unwrap();
    assert_eq!(stdout(&slot.rebuild("main").unwrap()), "06Ax \n07Axx\n");
}

#[test]
fn a_table_of_renames_overrides_any_name() {
    let main = "PROGRAM-ID. P1. DATA DIVISION. WORKING-STORAGE SECTION. COPY C1.\n\
        01 X1 PIC 9 VALUE 3. 01 X2 PIC 9. 88 Y2 VALUE 1. PROCEDURE DIVISION.\n\
        A1. ADD X1 TO X2. IF Y2 OR Y3 DISPLAY R1.";
    let table = "[rename]\nP1 = 'Ledger'\nC1 = 'shared'\nR1 = 'CustomerRecord'\n'R1.F1' = 'code'\nY3 = 'closed'\n\
        X1 = 'step'\n'p1.x2' = 'count'\nY2 = 'first'\nA1 = 'post'\nMISSPELT = 'nothing'";
    let (sources, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let copybook = free("C1.cpy", "01 R1. 05 F1 PIC X. 88 Y3 VALUE 'C'.");
    write(sources.path(), &[free("main.cbl", main), copybook, ("cob2rs.toml".into(), table.into())]);
    let translate = || cob2rs().arg("translate").arg(sources.path()).arg("-o").arg(out.path()).output().unwrap();
    let warnings = String::from_utf8_lossy(&translate().stderr).into_owned();
    assert!(warnings.contains("MISSPELT") && warnings.matches("has no effect").count() == 1, "{warnings}");
    let rust = ["programs/ledger.rs", "copybooks/shared.rs"]
        .map(|it| fs::read_to_string(out.path().join("src").join(it)).unwrap())
        .concat();
    for part in [
        "struct Ledger",
        "fn post(",
        "self.count += STEP;",
        "self.is_first() || self.customer_record.is_closed()",
        "struct CustomerRecord",
        "pub code:",
    ] {
        assert!(rust.contains(part), "{part} is not in {rust}");
    }
    write(sources.path(), &[("cob2rs.toml".into(), "[rename]\nX1 = 'fn'".into())]);
    assert_eq!(translate().status.code(), Some(2));
}

#[test]
fn check_reports_dispatchers_and_what_is_left_out() {
    let tree = [
        ("a.cbl", "A: IF RETURN-CODE = 1 GO TO Y. X. DISPLAY 1. Y. DISPLAY 2. IF RETURN-CODE = 2 GO TO X."),
        ("b.cbl", "B: X. DISPLAY 1. GO TO X. Y. DISPLAY 2."),
    ];
    let expected = [
        ("/programs/0/dispatchers", json!(["A"])),
        ("/programs/1/dispatchers", json!([])),
        ("/programs/1/unreachable_paragraphs", json!(["Y"])),
    ];
    check(&tree, "", &expected);
}
