//! The vendors' files. What translated programs see of them is in `golden/`; here are the formats and the failures.

use cobrt::prelude::*;

use crate::Sandbox;
use crate::script::check;

/// Format 1, which every later release must open: `abcd` as `K` on track 7, then `efgh` as `L` on track 2.
const DIRECT: &[u8] = b"COBRTDIR\0\0\0\x01\0\0\0\x07\0\0\0\x01\0\0\0\x04Kabcd\0\0\0\x02\0\0\0\x01\0\0\0\x04Lefgh";
/// Format 1, likewise: the header `UHL1` and the trailer `UTL1`.
const LABELS: &[u8] = b"COBRTLBL\0\0\0\x01H\0\0\0\x04UHL1T\0\0\0\x04UTL1";

fn direct(length: usize, disk: Disk) -> DirectFile {
    DirectFile::new("F", "f.dat", length, disk)
}

fn slots(vendor: Vendor) -> SlotFile {
    SlotFile::new(vendor, "F", "f.dat", 4).access(Access::Random)
}

#[test]
fn a_direct_file_keeps_its_format() {
    let mut sandbox = Sandbox::new();
    let file = direct(4, Disk::Ibm2311).access(Access::Random);
    check(&mut sandbox, &file, "output; key 7 K; write abcd; key 2 L; write efgh; key 2000 M; write ijkl -> 24; close");
    assert_eq!(sandbox.bytes("f.dat"), DIRECT);
    check(
        &mut sandbox,
        &direct(4, Disk::Ibm2311),
        "input; read -> 00 efgh; read -> 00 abcd; read -> 10; close; i-o -> 37",
    );
    check(
        &mut sandbox,
        &direct(5, Disk::Ibm2311).access(Access::Random),
        "i-o; key 7 K; keyed -> 04 abcd; rewrite vwxyz -> 44",
    );
}

#[test]
fn a_file_that_is_not_a_whole_direct_file_is_refused() {
    let newer = [b"COBRTDIR\0\0\0\x02", &DIRECT[12..]].concat();
    for (bytes, status) in
        [(&b""[..], 39), (b"some other kind of file", 39), (&newer, 39), (&DIRECT[..20], 30), (&DIRECT[..27], 30)]
    {
        check(&mut Sandbox::holding("f.dat", bytes), &direct(4, Disk::Ibm2311), &format!("input -> {status}"));
    }
}

#[test]
fn a_track_holds_what_the_manual_says() {
    // The manual's own example is 12 records of 208 bytes. The others are the most that one record can be.
    let cases = [
        (Disk::Ibm2311, 208, 12),
        (Disk::Ibm2311, 3605, 1),
        (Disk::Ibm2311, 3606, 0),
        (Disk::Ibm2314, 7249, 1),
        (Disk::Ibm2321, 1985, 0),
    ];
    for (disk, size, count) in cases {
        let (mut sandbox, file) = (Sandbox::new(), direct(size - 1, disk).access(Access::Random));
        check(&mut sandbox, &file, "output; key 0 K");
        let statuses = Vec::from_iter((0..=count).map(|_| file.write(&vec![0; size - 1]).status()));
        assert_eq!(statuses.iter().position(|&status| status == Status::NO_ROOM), Some(count), "{disk:?} {size}");
    }
}

#[test]
fn an_actual_address_comes_back_with_its_record_number() {
    let (mut sandbox, mut key) = (Sandbox::new(), [0; 9]);
    let file = direct(4, Disk::Ibm2321).actual_addresses().access(Access::Random);
    check(&mut sandbox, &file, "output");
    file.set_key(b"\0\0\x09\x13\x09\x04\x13\x55K");
    check(&mut sandbox, &file, "write abcd; write efgh");
    file.set_key(b"\0\0\x09\x13\x09\x05\0\0K");
    check(&mut sandbox, &file, "write ijkl -> 24; close");
    let file = file.access(Access::Sequential);
    check(&mut sandbox, &file, "input; read; read -> 00 efgh");
    file.copy_key(&mut key);
    assert_eq!(&key, b"\0\0\x09\x13\x09\x04\x13\x02K");
}

#[test]
fn labels_keep_their_format_and_go_with_their_data() {
    let (mut sandbox, file) = (Sandbox::new(), SequentialFile::new("F", "f.dat", 4).vendor(Vendor::IbmDos));
    check(&mut sandbox, &file, "output; header UHL1; write abcd; trailer UTL1; close");
    assert_eq!(sandbox.bytes("f.dat.labels"), LABELS);
    let script = "input; header -> 00 UHL1; header -> 10; trailer -> 10; read; read -> 10; trailer -> 00 UTL1; header UHL2 -> 48";
    check(&mut sandbox, &file, &format!("{script}; close; output; close; input; header -> 10; close"));
    std::fs::write(sandbox.path("f.dat.labels"), &LABELS[..19]).unwrap();
    check(&mut sandbox, &file, "input; header -> 39");
}

#[test]
fn slots_refuse_wild_keys_and_other_lengths() {
    for vendor in [Vendor::Os3, Vendor::Burroughs, Vendor::Datapoint] {
        let script =
            "output; write -1 abcd -> 24; write 9223372036854775807 abcd -> 24; write 99999999999 abcd -> 24; close";
        check(&mut Sandbox::new(), &slots(vendor), script);
        check(&mut Sandbox::holding("f.dat", b"abcde"), &slots(vendor), "input -> 39");
    }
    check(&mut Sandbox::new(), &slots(Vendor::Datapoint), "output; write 1 \x7F\x7F\x7F\x7F -> 92");
}

#[test]
fn an_extent_must_be_a_number() {
    let mut sandbox = Sandbox::holding("f.dat", b"abcd");
    sandbox.set_environment("COB_EXTENT_f.dat", "many");
    check(&mut sandbox, &slots(Vendor::Os3), "output -> 39");
    check(&mut sandbox, &SequentialFile::new("F", "f.dat", 4).vendor(Vendor::Os3), "output -> 39");
    assert_eq!(sandbox.bytes("f.dat"), b"abcd");
}

#[test]
fn a_print_file_cannot_be_read_as_records() {
    let file = SequentialFile::new("F", "f.dat", 4).vendor(Vendor::Ibm).printer().control_byte(ControlByte::Added);
    check(&mut Sandbox::new(), &file, "output; write abcd; close; input -> 39");
}

#[test]
fn an_isam_file_is_an_indexed_file() {
    let (mut sandbox, file) = (Sandbox::new(), IsamFile::new(Vendor::Os3, "F", "f.dat", 4, 0..2));
    check(
        &mut sandbox,
        &file,
        "output; write bbcd; write bbxx -> 22; write aaxx -> 21; close; output; write cccd; close",
    );
    check(
        &mut sandbox,
        &IndexedFile::new("F", "f.dat", 4, 0..2),
        "input; read -> 00 bbcd; read -> 00 cccd; read -> 10",
    );
}
