//! The bytes on disk. Those of sequential, line and print files are GnuCOBOL 3.1.2's.

use cobrt::charset::{Charset, Cp037};
use cobrt::prelude::*;

use crate::Sandbox;
use crate::script::{Scripted, check};

fn fixed() -> SequentialFile {
    SequentialFile::new("F", "f.dat", 4)
}

fn lines() -> LineFile {
    LineFile::new("F", "f.dat", 4)
}

#[track_caller]
fn writes(file: impl Scripted, script: &str, expected: &[u8]) {
    let mut sandbox = Sandbox::holding("f.dat", b"what was there before");
    check(&mut sandbox, &file, &format!("output; {script}; close"));
    assert_eq!(sandbox.bytes("f.dat").escape_ascii().to_string(), expected.escape_ascii().to_string());
}

#[track_caller]
fn reads(file: impl Scripted, bytes: &[u8], script: &str) {
    check(&mut Sandbox::holding("f.dat", bytes), &file, script);
}

#[test]
fn records_are_written_as_gnucobol_writes_them() {
    writes(fixed(), "write ab__; write cdef; close; extend; write ghij", b"ab  cdefghij");
    writes(fixed().varying_from(1), "write ab; after 1 abc", b"\0\x02\0\0ab\n\0\x03\0\0abc\n");
    writes(lines(), "write a___; write ____; write _b_c", b"a\n\n b c\n");
}

#[test]
fn descriptor_words_count_themselves() {
    let described = || fixed().varying_from(1).with_descriptors();
    let bytes = b"\0\x06\0\0ab\0\x08\0\0cdef";
    writes(described(), "write xy; write cdef; close; i-o; read; rewrite ab", bytes);
    reads(described(), bytes, "input; read -> 00 ab**; read -> 00 cdef; read -> 10");
    reads(described(), bytes, "reversed; read -> 00 cdef; read -> 00 ab**; read -> 10");
    let spanned = b"\0\x05\x01\0a\0\x06\x03\0bc\0\x05\x02\0d";
    reads(described(), spanned, "i-o; read -> 00 abcd; rewrite wxyz -> 44; read -> 10");
    reads(described(), b"\0\x09\0\0abcde", "input; read -> 04 abcd; read -> 10");
    reads(described(), b"\0\x08\0\0ab", "reversed -> 30; input; read -> 04 ab**");
    reads(described(), b"\0\x02\0\0ab", "input; read -> 30");
    reads(described(), b"abcdefgh", "input; read -> 30");
}

#[test]
fn long_records_are_spanned_and_read_in_reverse() {
    let (mut sandbox, lengths) = (Sandbox::new(), [70_000, 3, 32_756, 69_999, 32_757]);
    let file = SequentialFile::new("F", "f.dat", 70_000).varying_from(1).with_descriptors();
    let record = |length: usize| Vec::from_iter((0..length).map(|at| (at % 251) as u8));
    file.open(&mut sandbox, Mode::Output).unwrap();
    lengths.iter().for_each(|&length| _ = file.write(&record(length)).unwrap());
    file.close().unwrap();
    assert_eq!(sandbox.bytes("f.dat")[..4], [0x7F, 0xF8, 1, 0]);
    file.open_reversed(&mut sandbox).unwrap();
    let mut area = vec![0; 70_000];
    for length in lengths.into_iter().rev() {
        file.read(&mut area).unwrap();
        assert!(area[..file.record_length() as usize] == record(length), "{length}");
    }
    assert!(file.read(&mut area).is_at_end());
}

#[test]
fn advancing_moves_the_paper_as_in_gnucobol() {
    let script = "write a___; after 1 b___; after 2 c___; before 1 d___; after page e___; before page f___;
        after 0 g___; before 0 h___; after 1 i___; write j___";
    writes(fixed(), script, b"a   \nb   \n\nc   d   \n\x0ce   f   \x0c\rg   h   \r\ni   j   \n");
    writes(lines(), script, b"a\n\nb\n\ncd\n\x0cef\x0c\rgh\r\nij\n");
    writes(lines(), "after 1 a; before page a", b"\naa\x0c");
    writes(lines(), "after -1 a", b"a\n");
}

#[test]
fn linage_pages_are_as_in_gnucobol() {
    let page = Linage { lines: 4, footing: Some(3), top: 2, bottom: 1 };
    writes(
        fixed().linage(page),
        "page -> 00 1; write a___; page -> 00 2; write a___; page -> 00 3_end; write a___; page -> 00 4_end;
        write a___; page -> 00 1_end; write a___; write a___; after 2 b; page -> 00 1_end; after page c; page -> 00 1;
        before 2 d; page -> 00 3_end; before 5 e; after 0 f; page -> 00 1; after 1 g; page -> 00 2",
        b"\n\na\na\na\na\n\n\n\na\na\n\n\n\n\nb\n\n\n\n\n\n\nc\nd\n\ne\n\n\n\n\nf\ng\n",
    );
    writes(
        lines().linage(Linage { footing: None, ..page }),
        "after 1 a; after 1 a; after 1 a; page -> 00 4; after 1 a; page -> 00 1_end",
        b"\n\na\na\na\n\n\n\na\n",
    );
    reads(lines().linage(Linage { footing: Some(5), ..page }), b"kept", "output -> 57; input; read -> 00 kept");
}

#[test]
fn new_linage_values_wait_for_the_next_page() {
    let (mut sandbox, page) = (Sandbox::new(), Linage { lines: 2, footing: None, top: 0, bottom: 0 });
    let file = lines().linage(page);
    check(&mut sandbox, &file, "output");
    file.set_linage(Linage { lines: 9, ..page });
    check(&mut sandbox, &file, "after 2 a; page -> 00 1_end; after 8 b; page -> 00 9");
}

#[test]
fn records_are_read_as_gnucobol_reads_them() {
    reads(
        lines(),
        b"ab\nabcdefg\n\nx\ry\r\nlast",
        "input; read -> 00 ab__; read -> 00 abcd; read -> 00 ____; read -> 00 xy__; read -> 00 last; read -> 10 ****",
    );
    reads(fixed(), b"abcdef", "input; read -> 00 abcd; read -> 04 ef**; read -> 10");
    reads(
        fixed().varying_from(2),
        b"\0\x03\0\0abc\0\x01\0\0z\0\x06\0\0uvwxyz\0\x02\0\0pq\0\x04\0\0ab",
        "input; read -> 00 abc*; read -> 04 z***; read -> 04 uvwx; read -> 00 pq**; read -> 04 ab**; read -> 10",
    );
    reads(fixed().varying_from(2), b"plain text", "input; read -> 30; read -> 46");
    reads(
        fixed(),
        b"abcdefgh",
        "reversed; read -> 00 efgh; read -> 00 abcd; read -> 10; close; input; read -> 00 abcd",
    );
    reads(lines(), &[&[b'x'; 300_000][..], b"\ny"].concat(), "input; read -> 00 xxxx; read -> 00 y___");
}

#[test]
fn rewriting_and_reversing_cross_buffer_boundaries() -> Result {
    let record = |number: usize, mark: char| format!("{number:06}{mark}");
    let mut sandbox = Sandbox::holding("f.dat", (0..60_000).map(|n| record(n, '-')).collect::<String>().as_bytes());
    let (file, mut area) = (SequentialFile::new("F", "f.dat", 7), [0; 7]);
    file.open(&mut sandbox, Mode::InputOutput)?;
    for number in 0..60_000 {
        file.read(&mut area)?;
        if number % 3 == 0 {
            file.rewrite(&record(number, '+'))?;
        }
    }
    file.close()?;
    file.open_reversed(&mut sandbox)?;
    for number in (0..60_000).rev() {
        file.read(&mut area)?;
        assert_eq!(area, record(number, if number % 3 == 0 { '+' } else { '-' }).as_bytes());
    }
    Ok(())
}

#[test]
fn ebcdic_lines_are_utf8_on_disk() -> Result {
    let mut sandbox = Sandbox::holding("f.dat", "Aé1\n".as_bytes());
    let (file, mut area) = (lines().code_page(Cp037::PAGE), [0; 4]);
    file.open(&mut sandbox, Mode::Input)?;
    file.read(&mut area)?;
    assert_eq!(area, [0xC1, 0x51, 0xF1, 0x40]);
    file.close()?;
    file.open(&mut sandbox, Mode::Extend)?;
    file.write(&area)?;
    file.close()?;
    assert_eq!(sandbox.bytes("f.dat"), "Aé1\nAé1\n".as_bytes());
    Ok(())
}

#[test]
fn an_ebcdic_file_is_text_from_its_first_paper_movement() -> Result {
    let mut sandbox = Sandbox::new();
    let file = SequentialFile::new("F", "f.dat", 1).code_page(Cp037::PAGE);
    file.open(&mut sandbox, Mode::Output)?;
    file.write(&[0xC1])?;
    file.write_after(&[0xC2], Advance::Page)?;
    file.write_after(&[0x51], Advance::Lines(0))?;
    file.write_after(&[0xC3], Advance::Lines(2))?;
    file.close()?;
    assert_eq!(sandbox.bytes("f.dat"), b"\xC1\x0CB\r\xC3\xA9\n\nC\n");
    Ok(())
}

#[test]
fn a_long_ebcdic_file_is_decoded_as_a_short_one_is() -> Result {
    let (mut sandbox, mut expected) = (Sandbox::new(), String::new());
    let file = LineFile::new("F", "f.dat", 40).code_page(Cp037::PAGE);
    file.open(&mut sandbox, Mode::Output)?;
    for number in 0..20_000 {
        let line = format!("{}{}{number}", ["", "", "é"][number % 3], "Az".repeat(number % 17));
        file.write(&cobrt::cp037::Text::<40>::new(&line))?;
        expected += &(line + "\n");
    }
    file.close()?;
    assert!(sandbox.bytes("f.dat") == expected.as_bytes());
    Ok(())
}

// The fixtures are never regenerated: every release must open them.

#[test]
fn a_relative_file_of_format_1_opens() {
    let file = || RelativeFile::new("F", "f.dat", 4).varying_from(1).access(Access::Dynamic);
    let mut bytes = *include_bytes!("fixtures/format-1.rel");
    reads(file(), &bytes, "i-o; read -> 00 one*; read -> 00 four; key -> 00 4; read -> 10; write 2 two; close");
    bytes[11] = 2;
    reads(file(), &bytes, "input -> 39");
}

#[test]
fn an_indexed_file_of_format_1_opens() {
    let file = IndexedFile::new("F", "f.dat", 4, 0..1).alternate_key(1..2).alternate_key_with_duplicates(2..3);
    reads(
        file.varying_from(3).access(Access::Dynamic),
        include_bytes!("fixtures/format-1.idx"),
        "i-o; read -> 00 a2x*; read -> 00 b1x!; read -> 00 c3y*; read -> 10; read 1 *1** -> 00 b1x!;
        write d4x -> 02; read 2 **x* -> 02 b1x!; read -> 02 a2x*; read -> 00 d4x*; close",
    );
}
