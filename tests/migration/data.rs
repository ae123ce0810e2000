//! `cob2rs data`. The bytes in these tests follow IBM's descriptions of each usage.

use std::fs;

use crate::{Desk, ebcdic};

const STAFF: &str = "01 STAFF. 05 ID-NO PIC 99. 05 WHO PIC X(8). 05 PAY PIC S9(3)V99 COMP-3.";
const ORDER: &str =
    "01 AN-ORDER. 05 N PIC 9. 05 ITEM OCCURS 0 TO 3 DEPENDING ON N. 10 QTY PIC 9 OCCURS 2. 05 TAIL PIC X.";
const EVENT: &str = "01 EVENT. 05 KIND PIC X. 05 BODY PIC X(4). 05 SALE REDEFINES BODY. 10 CENTS PIC S9(5) COMP-3.";

fn desk(copybook: &str, file: impl AsRef<[u8]>) -> Desk {
    let desk = Desk::new();
    desk.put("c.cpy", copybook.replace(". ", ".\n")).put("in", file);
    desk
}

/// Both notations must give back the same bytes. Returns the JSON and the CSV.
#[track_caller]
fn round_trip(desk: &Desk, options: &str, only_for_export: &str) -> [String; 2] {
    ["jsonl", "csv"].map(|notation| {
        desk.check(&format!("data export in -c c.cpy -o out.{notation} {options} {only_for_export}"), 0, &[]);
        desk.check(&format!("data import out.{notation} -c c.cpy -o back {options}"), 0, &[]);
        assert!(desk.get("back") == desk.get("in"), "{options} {notation}\n{}", desk.text(&format!("out.{notation}")));
        desk.text(&format!("out.{notation}"))
    })
}

#[test]
fn each_usage_has_its_value() {
    let nines = [&[0x09][..], &[0x99; 18], &[0x9D]].concat();
    let (ibm, gnu) = ("--charset cp037", "--dialect gnucobol");
    for (picture, options, bytes, json) in [
        ("PIC S9V99", ibm, &b"\xF1\xF2\xD0"[..], "-1.20"),
        ("PIC S99 SIGN LEADING", ibm, b"\xD1\xF2", "-12"),
        ("PIC S99 SIGN TRAILING SEPARATE", ibm, b"\xF1\xF2\x60", "-12"),
        ("PIC S99", gnu, b"1r", "-12"),
        ("PIC S99", gnu, b"1K", r#"-12,"@exact":{"F":"314B"}"#),
        ("PIC 99PP", gnu, b"12", "1200"),
        ("PIC VPP9", gnu, b"7", "0.007"),
        ("PIC S9(3) COMP-3", ibm, b"\x12\x3C", "123"),
        ("PIC 9(3) COMP-3", ibm, b"\x12\x3F", "123"),
        ("PIC S9(3) COMP-3", gnu, b"\x12\x3F", r#"123,"@exact":{"F":"123F"}"#),
        ("PIC S9(3) COMP-3", gnu, b"\x00\x0D", r#"0,"@exact":{"F":"000D"}"#),
        ("PIC S9(38) COMP-3", gnu, &nines, "\"-99999999999999999999999999999999999999\""),
        ("PIC S99 COMP", ibm, b"\xFF\xFE", "-2"),
        ("PIC S99 COMP", gnu, b"\xFE", "-2"),
        ("PIC S9(4) COMP", ibm, b"\x80\x00", "-32768"),
        ("PIC 9(4) COMP-5", gnu, b"\x01\x02", "513"),
        ("PIC 9(18) COMP", ibm, &[0xFF; 8], "\"18446744073709551615\""),
        ("COMP-1", ibm, b"\xC2\x76\xA0\x00", "-118.625"),
        ("COMP-1", gnu, &0.1_f32.to_le_bytes(), "0.1"),
        ("COMP-2", gnu, &1e300_f64.to_le_bytes(), "1e300"),
        ("PIC X(4)", ibm, b"\xC1\x00\x4A\x40", r#""A\u0000¢""#),
        ("PIC X(3)", gnu, "é ".as_bytes(), "\"é\""),
        ("PIC X(2)", gnu, b"\xE9 ", r#""é""#),
        ("PIC ZZ9.9", gnu, b" 12.5", "\" 12.5\""),
    ] {
        let [exported, _] =
            round_trip(&desk(&format!("05 F {picture}."), bytes), &format!("{options} --format fixed"), "");
        let has_note = exported.contains("@exact") && !json.contains("@exact") && !json.contains('é');
        assert!(exported.starts_with(&format!("{{\"F\":{json}")) && !has_note, "{picture}: {exported}");
    }
}

#[test]
fn tables_and_views_shape_the_export() {
    let orders = desk(ORDER, [&b"\0\x0A\0\0"[..], &ebcdic("21234X"), b"\0\x06\0\0", &ebcdic("0Y")].concat());
    let [json, csv] = round_trip(&orders, "--charset cp037 --format rdw", "");
    assert_eq!(json, "{\"N\":2,\"ITEM\":[{\"QTY\":[1,2]},{\"QTY\":[3,4]}],\"TAIL\":\"X\"}\n{\"N\":0,\"TAIL\":\"Y\"}\n");
    assert_eq!(
        csv,
        "N,QTY(1 1),QTY(1 2),QTY(2 1),QTY(2 2),QTY(3 1),QTY(3 2),TAIL,_exact\n2,1,2,3,4,,,X,\n0,,,,,,,Y,\n"
    );
    orders.check(
        "data show in -c c.cpy --charset cp037 --vertical --limit 1",
        0,
        &["as rdw", "record 1\n  N         2\n"],
    );

    let events = desk(EVENT, b"TNOTES\x00\x12\x5D!");
    let [json, _] = round_trip(&events, "", "--view SALE:KIND=R,S");
    assert_eq!(
        json,
        "{\"KIND\":\"T\",\"BODY\":\"NOTE\"}\n{\"KIND\":\"S\",\"SALE\":{\"CENTS\":-125},\"@exact\":{\"@5\":\"21\"}}\n"
    );
    let table = "     #  KIND  BODY  CENTS\n     1  T     NOTE\n     2  S            -125\n";
    events.check("data show in -c c.cpy --view SALE:KIND=S", 0, &[table]);
    events.check("data show in -c c.cpy --view REFUND", 2, &["no view named REFUND", "BODY, SALE"]);

    let mixed =
        desk("01 HEAD. 05 T PIC X. 05 DAY-NO PIC 9. 01 LINE-ITEM. 05 T PIC X. 05 WHAT PIC X(3).", "H7\r\nLABC\nL  \nL");
    mixed.check("data export in -c c.cpy", 2, &["the records HEAD, LINE-ITEM"]);
    let [json, _] = round_trip(&mixed, "--format lines", "--view LINE-ITEM:T=L");
    assert!(json.contains("\n{\"LINE-ITEM\":{\"T\":\"L\",\"WHAT\":\"ABC\"}}\n"), "{json}");
}

#[test]
fn any_bytes_survive_a_round_trip() {
    let copybook = "01 R. 05 A PIC X(3). 05 FILLER PIC X. 05 B PIC S99. 05 C PIC S9(2) COMP-3. 05 K PIC X. 05 U PIC X(4). \
        05 V REDEFINES U PIC 9(3) COMP-3. 05 W REDEFINES U COMP-1. 05 FILLER PIC 9. 05 H COMP-2. 05 N PIC 9. \
        05 T OCCURS 0 TO 2 DEPENDING ON N. 10 X PIC X. 10 Y PIC S9(4) COMP.";
    let mut random = fastrand::Rng::with_seed(6);
    for (charset, usual) in [
        ("ascii", &b"012 \0=';,\"\r-@p{\x1C\x0D\xC3\xA9"[..]),
        ("cp1140", b"\xF0\xF1\xF2\x40\0\x7E\x7D\x5E\xD0\xC1\x1C\x0F\x9F"),
    ] {
        for format in ["fixed", "rdw", "lines"] {
            let mut file = Vec::new();
            for _ in 0..300 {
                let length = if format == "fixed" { 29 } else { random.usize(..33) };
                let mut byte =
                    || if random.u8(..8) == 0 { random.u8(0x26..) } else { usual[random.usize(..usual.len())] };
                file.extend([0, length as u8 + 4, 0, 0].iter().filter(|_| format == "rdw"));
                file.extend((0..length).map(|_| byte()));
                file.extend((format == "lines").then_some(if charset == "ascii" { b'\n' } else { 0x15 }));
            }
            let options = format!("--charset {charset} --format {format}");
            round_trip(&desk(copybook, file), &options, "--keep-invalid --view V:K=0 --view W:K=1");
        }
    }
}

#[test]
fn an_edit_wins_over_a_note() {
    let desk = desk(STAFF, b"01ADA\0\0\0\0\0\x00\x15\x0F");
    round_trip(&desk, "", "");
    desk.edit("out.csv", "1.50", "1.5").check("data import out.csv -c c.cpy -o back", 0, &[]);
    assert_eq!(desk.get("back"), desk.get("in"));
    desk.edit("out.csv", "ADA,1.5", "EVE,-2").check("data import out.csv -c c.cpy -o back", 0, &[]);
    assert_eq!(desk.get("back"), b"01EVE     \x00\x20\x0D");
}

#[test]
fn text_cannot_run_as_a_formula() {
    let desk = desk("05 A PIC X(6). 05 B PIC S9.", "=1+1  0+A1   q-2    0@SUM()0 =1   0\t=1   0'=1   0'TIS  0A;=1  0");
    let [_, csv] = round_trip(&desk, "", "");
    let cells = Vec::from_iter(csv.lines().skip(1).map(|line| line.split(',').next().unwrap()));
    assert_eq!(cells, ["'=1+1", "'+A1", "'-2", "'@SUM()", "' =1", "' =1", "''=1", "'TIS", "A;'=1"]);
    assert!(csv.contains(",-1,"));
}

#[test]
fn csv_is_read_as_spreadsheets_save_it() {
    let utf16 = Vec::from_iter("\u{FEFF}ID-NO\tWHO\tPAY\r\n7\tÉ;A\t-1.5\r\n".encode_utf16().flat_map(u16::to_le_bytes));
    for csv in [
        "\u{FEFF}ID-NO;WHO;PAY\r\n7;\"É;A\";-1,5\r\n;;\r\n".as_bytes(),
        "sep=;\r\n\"Pay\";\"who\"; id-no ;\r\n-1.50;\"É;A\";07;\r\n".as_bytes(),
        "ID-NO,WHO,PAY\r7,É;A,\"-1,50\"".as_bytes(),
        "ID-NO, WHO, PAY\n7, É;A, -1.5\n".as_bytes(),
        &utf16,
    ] {
        let desk = desk(STAFF, csv);
        desk.check("data import in -c c.cpy -o out --charset cp037", 0, &["1 record"]);
        assert_eq!(desk.get("out"), b"\xF0\xF7\x71\x5E\xC1\x40\x40\x40\x40\x40\x00\x15\x0D");
    }
}

#[test]
fn what_does_not_fit_is_refused_and_nothing_is_written() {
    for (input, message) in [
        ("ID-NO,WHO,PAY\n1,A,1\n100,A,1", "line 3, record 2, ID-NO: \"100\" is too large"),
        ("ID-NO,WHO,PAY\n-1,A,1", "is negative, and the field has no sign"),
        ("ID-NO,WHO,PAY\n1,A,0.125", "PAY: \"0.125\" has more decimal places"),
        ("ID-NO;WHO;PAY\n1;A;1.000", "a decimal mark or a thousands separator"),
        ("ID-NO,WHO,PAY\n1,A,1.2E+2", "may have lost digits"),
        ("ID-NO,WHO,PAY\n1,A,1 2", "not a plain decimal number"),
        ("ID-NO;WHO;PAY\n1;A;1 000,50", "\"1000.50\" is too large"),
        ("ID-NO,WHO,PAY\n1,A,", "PAY: it is empty"),
        ("ID-NO,WHO,PAY\n1,ABCDEFGHI,1", "takes 9 bytes, and the field has 8"),
        ("ID-NO,WHO,PAY\n1,Ω,1", "which cp037 lacks"),
        ("ID-NO,WHO,PAY\n1,A,1,5", "its column has no name"),
        ("ID-NO,WHO,PAY\n1,A", "it has 2 cells"),
        ("ID-NO,WHO\n1,A", "PAY: it is missing"),
        ("ID-NO,WHO,PAY,PAY\n", "two columns are named PAY"),
        ("1,A,1", "no field \"1\""),
        (r#"{"ID-NO":1,"WHO":"A","PAY":1,"AGE":3}"#, "AGE: the copybook has no such field"),
        (r#"{"ID-NO":1,"WHO":"A","PAY":1,"PAY":2}"#, "PAY: it is given twice"),
        (r#"{"ID-NO":1,"WHO":true,"PAY":1}"#, "WHO: it must be a string"),
        (r#"{"ID-NO":1,"WHO":"A","PAY":1,"@exact":{"@0":"41"}}"#, "the note @0 makes no sense"),
        (r#"{"ID-NO":1,"#, "not JSON"),
    ] {
        let desk = desk(STAFF, input);
        desk.put("out", "old").check("data import in -c c.cpy -o out --charset cp037", 1, &[message]);
        assert_eq!((desk.text("out").as_str(), fs::read_dir(desk.path("")).unwrap().count()), ("old", 3));
    }
    desk(ORDER, r#"{"N":0,"ITEM":[{"QTY":[1,2]}],"TAIL":""}"#).check(
        "data import in -c c.cpy -o out --dialect ibm",
        1,
        &["beyond the count"],
    );
}

#[test]
fn a_bad_field_is_named_with_its_record_and_bytes() {
    let desk = desk(STAFF, b"01ADA     \x00\x15\x0C0XEVE     \x00\xA5\x0C");
    let faults = ["record 2, ID-NO: X'3058' is not a zoned number", "record 2, PAY: X'00A50C' is not a packed number"];
    for command in ["show in", "export in -o out", "convert in -o out --to-charset cp037"] {
        desk.check(&format!("data {command} -c c.cpy"), 1, &faults);
        assert!(!desk.path("out").exists());
    }
    desk.check("data export in -c c.cpy --length 14", 1, &["record 2: the file ends after 12 of its 14 bytes"]);
    desk.check("data export in -c c.cpy --format rdw", 1, &["record 1: X'30314144' is not a record descriptor word"]);
    desk.put("in", [ebcdic("01ADA     "), vec![0, 0, 12]].concat()).check(
        "data show in -c c.cpy",
        1,
        &["looks like EBCDIC"],
    );
}

#[test]
fn conversion_leaves_packed_and_binary_fields_alone() {
    let mainframe = b"\xC1\x40\xF1\xD2\x40\x4C\xF0\x40";
    let desk = desk("05 A PIC XX. 05 B PIC S99. 05 C PIC S999 COMP-3. 05 D PIC S9(4) COMP.", mainframe);
    for (option, ascii) in [("", b"A 1r\x40\x4C\xF0\x40"), ("--overpunch", b"A 1K\x40\x4C\xF0\x40")] {
        desk.check(&format!("data convert in -c c.cpy -o out --charset cp037 --to-charset ascii {option}"), 0, &[]);
        assert_eq!(desk.get("out"), ascii);
        desk.check("data convert out -c c.cpy -o back --to-charset cp037", 0, &[]);
        assert_eq!(desk.get("back"), mainframe);
    }
    let events = self::desk(EVENT, b"TNOTES\x00\x12\x5D ");
    events.check("data convert in -c c.cpy -o out --to-charset cp037", 2, &["BODY and SALE describe the same bytes"]);
    events.check("data convert in -c c.cpy -o out --to-charset cp037 --view SALE:KIND=S", 0, &[]);
    assert_eq!(events.get("out"), [&ebcdic("TNOTES")[..], b"\x00\x12\x5D\x40"].concat());
}

#[test]
fn indexed_and_relative_files_are_loaded_and_unloaded() {
    let (ada, eve) = (&b"01ADA     \x00\x15\x0C"[..], &b"02EVE     \x00\x15\x0C"[..]);
    let desk = desk(STAFF, [eve, ada].concat());
    desk.check(
        "data load in -c c.cpy -o keyed --key ID-NO --alternate-key PAY",
        1,
        &["record 2: an earlier record has its key"],
    );
    desk.check("data load in -c c.cpy -o keyed --key 13:2", 2, &["not within a record of 13 bytes"]);
    desk.check("data load in -c c.cpy -o keyed --key ID-NO --duplicate-key PAY", 0, &[]);
    let loaded = desk.get("keyed");
    desk.check("data unload keyed -o out", 0, &["indexed, 13 bytes, key 1:2, key 11:3 with duplicates"]);
    assert!(desk.get("out") == [ada, eve].concat() && desk.get("keyed") == loaded);
    desk.put("cut", &loaded[..600]).check("data unload cut -o out", 1, &["cannot read `cut`"]);

    let json = "{\"@slot\":3,\"ID-NO\":1,\"WHO\":\"ADA\",\"PAY\":1.50}\n";
    desk.put("in", json).check("data import in -c c.cpy -o slots --relative", 0, &[]);
    desk.check("data unload slots -o out --format fixed", 1, &["in slot 3", "keeps no empty slots"]);
    desk.check("data unload slots -o out", 0, &["gnucobol-relative"]);
    assert_eq!(desk.get("out"), [&[0; 42][..], &13_u64.to_le_bytes(), ada].concat());
    desk.check("data load out -o again --relative --length 13", 0, &[]);
    desk.check("data export again -c c.cpy", 0, &[json]);
}

#[test]
#[cfg(unix)]
fn the_input_is_never_the_output() {
    let desk = desk(STAFF, b"01ADA     \x00\x15\x0C");
    let before = [desk.get("in"), desk.get("c.cpy")];
    fs::hard_link(desk.path("in"), desk.path("hard")).unwrap();
    std::os::unix::fs::symlink("in", desk.path("soft")).unwrap();
    for output in ["in", "./in", "hard", "soft", "c.cpy"] {
        for command in ["export", "import", "convert --to-format rdw", "load --relative"] {
            desk.check(&format!("data {command} in -c c.cpy -o {output}"), 1, &["the same file"]);
        }
    }
    assert_eq!([desk.get("in"), desk.get("c.cpy")], before);
}

#[test]
fn a_layout_may_come_from_a_program_or_need_replacing() {
    let desk = desk("01 :P:-REC. 05 :P:-CODE PIC XX.", b"A1\x12\x05\x0C");
    desk.check("data export in -c c.cpy", 1, &["cannot lay out"]);
    desk.check("data export in -c c.cpy --replacing :P:=IN --length 5", 0, &["{\"IN-CODE\":\"A1\""]);
    desk.put("main.cbl", include_str!("ledger.cbl")).check("data export in -c main.cbl", 1, &["--record"]);
    desk.check("data export in -c main.cbl --record rate", 0, &["{\"RATE-CODE\":\"A1\",\"RATE-AMOUNT\":120.50}"]);
}
