//! The I-O statuses and positioning rules of ANS-85.

use cobrt::prelude::*;

use crate::Sandbox;
use crate::script::{Scripted, check};

#[track_caller]
fn gives(file: impl Scripted, script: &str) {
    check(&mut Sandbox::new(), &file, script);
}

macro_rules! every_organization {
    ($($name:ident: $file:expr;)*) => {$(
        #[test]
        fn $name() {
            gives($file, "close -> 42; read -> 47; write aaaa -> 48; rewrite aaaa -> 49");
            gives($file, "input -> 35; i-o -> 35; extend -> 35; close -> 42");
            gives($file, "output; output -> 41; read -> 47; rewrite aaaa -> 49; write aaa -> 44; write aaaaa -> 44");
            gives($file, "output; close reel -> 07; close no-rewind -> 07; input; close lock; input -> 38");
            gives($file.optional(), "input -> 05; read -> 10; read -> 46; close; extend -> 05; close; input");
            gives($file.optional(), "i-o -> 05; read -> 10; close; i-o");
            gives(
                $file,
                "output; write aaaa; close; extend; write bbbb; close; input; write cccc -> 48; close;
                i-o; write cccc -> 48; rewrite aaaa -> 43; read -> 00 aaaa; rewrite aaa!; rewrite aaaa -> 43;
                read -> 00 bbbb; read -> 10; rewrite bbbb -> 43; read -> 46; close; input; read -> 00 aaa!;
                close; output; close; input; read -> 10",
            );
            let mut sandbox = Sandbox::new();
            std::fs::create_dir(sandbox.path("f.dat")).unwrap();
            check(&mut sandbox, &$file, "input -> 37; output -> 37");
            for (name, script) in [(" ", "output -> 31"), ("no-folder/f.dat", "input -> 35; output -> 30")] {
                let file = $file;
                file.assign(name);
                gives(file, script);
            }
        }
    )*};
}

every_organization! {
    sequential_files_follow_the_common_rules: SequentialFile::new("F", "f.dat", 4);
    relative_files_follow_the_common_rules: relative();
}

every_organization! {
    indexed_files_follow_the_common_rules: indexed();
}

#[test]
fn a_sequential_rewrite_keeps_the_length() {
    let file = SequentialFile::new("F", "f.dat", 4).varying_from(2);
    gives(file, "output; write ab; close; i-o; read; rewrite abc -> 44; close; reversed -> 37");
    gives(LineFile::new("F", "f.dat", 4), "output; close; i-o -> 37");
}

#[test]
fn the_mode_picks_the_use_procedure() {
    let (mut sandbox, file) = (Sandbox::new(), relative());
    for (step, mode) in [
        ("extend -> 35", Some(Mode::Extend)),
        ("read -> 47", None),
        ("output; input -> 41", Some(Mode::Output)),
        ("close", None),
    ] {
        check(&mut sandbox, &file, step);
        assert_eq!(file.mode(), mode, "after {step}");
    }
}

fn relative() -> RelativeFile {
    RelativeFile::new("F", "f.dat", 4)
}

#[test]
fn relative_slots_are_found_by_number() {
    gives(
        relative().access(Access::Dynamic),
        "output; write 0 zero -> 24; write 9223372036854775807 huge -> 24; write 2 bbbb; write 5 eeee; write 9000 zzzz;
        write 2 xxxx -> 22; close; i-o; previous -> 10; read -> 00 bbbb; key -> 00 2; read 3 -> 23; read -> 46;
        read 5 -> 00 eeee; read -> 00 zzzz; read -> 10; previous -> 00 zzzz; previous -> 00 eeee;
        rewrite 3 xxxx -> 23; delete 3 -> 23; delete 0 -> 23; start > 2; delete 5; read -> 00 zzzz;
        start = 5 -> 23; read -> 46; start >= 0; read -> 00 bbbb; start < 9000; read -> 00 bbbb;
        start <= 99999; previous -> 00 zzzz; start < 2 -> 23; start last 0; read -> 00 zzzz",
    );
    gives(relative().optional().access(Access::Dynamic), "input -> 05; read 1 -> 23; start first 0 -> 23");
    gives(
        relative(),
        "output; write aaaa; write bbbb; key -> 00 2; close; i-o; delete -> 43; read; read; delete; close;
        extend; write cccc; key -> 00 2",
    );
}

#[test]
fn a_slot_number_must_fit_the_relative_key() {
    let mut sandbox = Sandbox::new();
    check(&mut sandbox, &relative().access(Access::Random), "output; write 9 nine; write 10 ten_; close");
    check(
        &mut sandbox,
        &relative().key_digits(1),
        "input; read; read -> 14; read -> 46; close; extend; write more -> 24",
    );
}

#[test]
fn a_relative_file_larger_than_its_cache_keeps_every_record() -> Result {
    let (mut sandbox, file) = (Sandbox::new(), relative().access(Access::Random));
    // With slots of 8 bytes, these keys compete for one place in the cache.
    let keys = [1, 2, 0, 3].map(|multiple| (multiple << 23) + 7_i64);
    file.open(&mut sandbox, Mode::Output)?;
    keys.iter().try_for_each(|&key| file.write_at(key, &(key as u32).to_be_bytes()).map(drop))?;
    check(&mut sandbox, &file, "close; input; read 8 -> 23");
    for key in keys {
        let mut area = [0; 4];
        file.read_at(key, &mut area)?;
        assert_eq!(i64::from(u32::from_be_bytes(area)), key);
    }
    Ok(())
}

#[test]
fn a_relative_file_must_match_its_description() {
    let mut sandbox = Sandbox::holding("f.dat", b"a line of text that is no header\n");
    check(&mut sandbox, &relative(), "input -> 39; i-o -> 39; output; write aaaa; close");
    check(&mut sandbox, &RelativeFile::new("F", "f.dat", 5), "input -> 39");
    let bytes = sandbox.bytes("f.dat");
    check(&mut Sandbox::holding("f.dat", &bytes[..bytes.len() - 1]), &relative(), "input -> 30");
}

fn indexed() -> IndexedFile {
    IndexedFile::new("F", "f.dat", 4, 0..2)
}

#[test]
fn sequential_access_keeps_primary_keys_in_order() {
    gives(
        indexed(),
        "output; write bb..; write bb.. -> 21; write aa.. -> 21; write cc..; close; extend; write bc.. -> 21;
        write dd..; close; i-o; read; rewrite cc.. -> 21; delete bb.. -> 43; read -> 00 cc..; delete any.;
        start 0 first -; read -> 00 bb..; read -> 00 dd..",
    );
}

#[test]
fn duplicates_come_in_the_order_they_were_made() {
    gives(
        indexed().alternate_key_with_duplicates(2..3).alternate_key(3..4).access(Access::Dynamic),
        "output; write ccx1; write aax2 -> 02; write bby3; write bbz4 -> 22; write ddz3 -> 22; close;
        i-o; read 1 **x* -> 02 ccx1; read -> 00 aax2; read -> 00 bby3; rewrite ccx5; rewrite ccx2 -> 22;
        rewrite ccy5 -> 02; read -> 00 ccy5; previous -> 00 bby3;
        start 1 <= y; previous -> 02 ccy5",
    );
}

#[test]
fn an_indexed_file_must_match_its_description() {
    let mut sandbox = Sandbox::new();
    check(&mut sandbox, &indexed().alternate_key(3..4).alternate_key(2..3), "output; write aabc; close");
    let reordered = indexed().alternate_key(2..3).alternate_key(3..4).access(Access::Random);
    for other in [
        indexed(),
        indexed().alternate_key(2..3).alternate_key_with_duplicates(3..4),
        IndexedFile::new("F", "f.dat", 4, 0..1).alternate_key(2..3).alternate_key(3..4),
        IndexedFile::new("F", "f.dat", 5, 0..2).alternate_key(2..3).alternate_key(3..4),
    ] {
        check(&mut sandbox, &other, "input -> 39; i-o -> 39");
    }
    check(&mut sandbox, &reordered, "input; read 1 **b* -> 00 aabc");
    gives(IndexedFile::new("F", "f.dat", 4, 3..5), "output -> 39");
    for bytes in [&b""[..], b"a line of text\n"] {
        let mut sandbox = Sandbox::holding("f.dat", bytes);
        check(&mut sandbox, &indexed(), "input -> 39; i-o -> 39; extend -> 39");
        assert_eq!(sandbox.bytes("f.dat"), bytes);
    }
}
