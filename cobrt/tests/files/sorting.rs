//! `SORT` and `MERGE`.

use std::cmp::Reverse;

use cobrt::ascii::*;
use fastrand::Rng;

use crate::Sandbox;

/// Sorts random records on a text key of `N` bytes and a descending signed one, against the standard stable sort.
fn check<const N: usize>(count: u32, budget: &str) -> Result {
    let mut rng = Rng::with_seed(count.into());
    let mut record = |serial: u32| {
        let mut text = [b'a'; N];
        (text[0], text[N - 1]) = (rng.u8(b'a'..b'd'), rng.u8(b'a'..b'd'));
        (text, rng.i64(-40..40) * 25_000, serial)
    };
    let mut records: Vec<_> = (0..count).map(&mut record).collect();
    let bytes = |(text, amount, serial): &([u8; N], i64, u32)| {
        let padding = &[b'.'; 3][..*serial as usize % 4];
        [&text[..], bytemuck::bytes_of(&SignedPacked::<7>::new(*amount)), &serial.to_be_bytes(), padding].concat()
    };

    let mut sandbox = Sandbox::new();
    sandbox.set_environment("COB_SORT_MEMORY", budget);
    let work = SortFile::new("WORK", N + 11).varying_from(N + 8);
    work.begin(&mut sandbox, [SortKey::ascending::<Text<N>>(0), SortKey::descending::<SignedPacked<7>>(N)])?;
    records.iter().try_for_each(|record| work.release(&bytes(record)).map(drop))?;
    work.sort()?;
    records.sort_by_key(|&(text, amount, _)| (text, Reverse(amount)));
    let mut area = vec![0; N + 11];
    for record in &records {
        work.read(&mut area)?;
        assert_eq!(area[..work.record_length() as usize], bytes(record));
    }
    assert_eq!(
        [work.read(&mut area).status(), work.read(&mut area).status()],
        [Status::AT_END, Status::NO_NEXT_RECORD]
    );
    Ok(())
}

#[test]
fn sorting_is_stable_in_memory_and_on_disk() -> Result {
    check::<2>(0, "1M")?;
    check::<2>(25_000, "64M")?;
    check::<2>(25_000, "64K")?;
    check::<30>(25_000, "64M")?;
    check::<30>(5_000, "64K")?;
    check::<8>(45_000, "64M")?;
    check::<120>(2_000, "64M")
}

#[test]
fn a_work_file_that_fails_late_fails_the_sort() -> Result {
    // The budget is reached only after the second thread has begun to take the records.
    for count in [40_000, 400_000] {
        let mut sandbox = Sandbox::new();
        let absent = sandbox.path("absent");
        sandbox.set_environment("TMPDIR", absent.to_str().unwrap());
        sandbox.set_environment("COB_SORT_MEMORY", "1M");
        let work = SortFile::new("WORK", 4);
        work.begin(&mut sandbox, [SortKey::ascending::<Text<4>>(0)])?;
        let released = (0..count).try_for_each(|serial: u32| work.release(&serial.to_le_bytes()).map(drop));
        let message = released.and_then(|()| work.sort()).unwrap_err().to_string();
        assert!(message.contains("status 30, cannot write a work file in "), "{message}");
        assert_eq!(work.end().status(), Status::PERMANENT_ERROR);
    }
    Ok(())
}

#[track_caller]
fn orders(key: SortKey, records: &[&[u8]], expected: &[usize]) {
    let (work, mut area) = (SortFile::new("WORK", records[0].len()), records[0].to_vec());
    work.begin(&mut RunUnit::new(), [key]).unwrap();
    records.iter().try_for_each(|record| work.release(record).map(drop)).unwrap();
    work.sort().unwrap();
    for &index in expected {
        work.read(&mut area).unwrap();
        assert_eq!(area, records[index]);
    }
}

#[test]
fn numbers_sort_by_value_and_text_by_its_collation() {
    const VOWELS_FIRST: Collation = Collation::listing(b"AEIOU");
    orders(SortKey::ascending::<SignedZoned<2>>(0), &[b"01", b"00", b"0p", b"9y", b"0q"], &[3, 4, 1, 2, 0]);
    orders(SortKey::ascending::<Comp5<i16, 4>>(0), &[&[0, 1], &[2, 0], &[0, 0x80], &[0xFF, 0x7F]], &[2, 1, 0, 3]);
    orders(SortKey::ascending::<Binary<u16, 2>>(0), &[&[0xFF, 0xFF], &[0, 9], &[1, 0]], &[1, 2, 0]);
    orders(SortKey::ascending::<Zoned<1>>(0), &[b"9", b" ", b"1"], &[1, 2, 0]);
    orders(SortKey::descending::<Text<1>>(0).collated(&VOWELS_FIRST), &[b"A", b"B", b"U"], &[1, 2, 0]);
}

#[test]
fn merging_takes_equal_records_in_the_order_of_their_files() -> Result {
    let mut sandbox = Sandbox::holding("a.txt", b"1a\n3a-too-long\n");
    std::fs::write(sandbox.path("b.dat"), b"1b2b").unwrap();
    let work = SortFile::new("WORK", 3);
    work.begin(&mut sandbox, [SortKey::ascending::<Text<1>>(0)])?;
    work.using(&mut sandbox, &LineFile::new("A", "a.txt", 20))?;
    work.using(&mut sandbox, &SequentialFile::new("B", "b.dat", 2))?;
    work.sort()?;
    work.giving(&mut sandbox, &[&SequentialFile::new("C", "c.dat", 4), &LineFile::new("A", "a.txt", 2)])?;
    work.end()?;
    assert_eq!(sandbox.bytes("c.dat"), b"1a  1b  2b  3a- ");
    assert_eq!(sandbox.bytes("a.txt"), b"1a\n1b\n2b\n3a\n");
    Ok(())
}

#[test]
fn a_failed_sort_leaves_its_output_alone() -> Result {
    let mut sandbox = Sandbox::holding("f.dat", b"bbaac");
    let (work, file) = (SortFile::new("WORK", 2), SequentialFile::new("F", "f.dat", 2));
    assert_eq!(work.release(b"aa").status(), Status::NOT_OPEN_FOR_WRITING);
    work.begin(&mut sandbox, [SortKey::ascending::<Text<2>>(0)])?;
    let results = [work.using(&mut sandbox, &file), work.sort(), work.giving(&mut sandbox, &[&file]), work.end()];
    assert_eq!(results.map(|result| result.status()), [Status::PERMANENT_ERROR; 4]);
    assert_eq!((sandbox.bytes("f.dat"), file.mode()), (b"bbaac".to_vec(), None));

    sandbox.set_environment("COB_SORT_MEMORY", "lots");
    let message = work.begin(&mut sandbox, []).unwrap_err().to_string();
    assert_eq!(message, r#"SORT WORK: status 30, COB_SORT_MEMORY is "lots", not a size like "64M""#);
    Ok(())
}
