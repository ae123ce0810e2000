//! Files with enough records to be saved in each of their ways, against an ordered map.

use std::collections::BTreeMap;

use cobrt::prelude::*;
use fastrand::Rng;

use crate::Sandbox;

/// A primary key, an alternate key with duplicates, and the number of the change that made it.
fn row(key: u32, group: u16, change: u32) -> Vec<u8> {
    [&key.to_be_bytes()[..], &group.to_be_bytes(), &change.to_be_bytes()].concat()
}

fn all_by(file: &IndexedFile, key: usize) -> Result<Vec<Vec<u8>>> {
    let (mut rows, mut area) = (Vec::new(), row(0, 0, 0));
    file.start(key, Relation::First, b"")?;
    while !file.read(&mut area).at_end()? {
        rows.push(area.clone());
    }
    Ok(rows)
}

/// Few changes go into the old pages and many make a table anew, whether or not the records are in memory.
#[test]
fn an_indexed_file_takes_batches_of_any_size() -> Result {
    let (mut rng, mut sandbox, mut model) = (Rng::with_seed(1), Sandbox::new(), BTreeMap::<u32, Vec<u8>>::new());
    let file = IndexedFile::new("F", "f.idx", 10, 0..4).alternate_key_with_duplicates(4..6);
    let file = file.access(Access::Dynamic).optional();
    file.open(&mut sandbox, Mode::InputOutput)?;
    let mut changes = 1..;
    for (count, reopens) in
        [(3500, false), (40, false), (300, false), (2500, true), (40, true), (2500, false), (10, true)]
    {
        for change in changes.by_ref().take(count) {
            let key = rng.u32(..4000);
            let kept = model.get(&key).map(|old| old[4..6].to_vec());
            let record = row(key, rng.u16(..1500), change);
            let is_shared = model.values().any(|other| other[4..6] == record[4..6]);
            let status = match kept {
                Some(group) if group == record[4..6] || rng.u8(..3) == 0 => {
                    file.delete(&record)?;
                    model.remove(&key);
                    continue;
                }
                Some(_) => file.rewrite(&record)?,
                None => file.write(&record)?,
            };
            assert_eq!(status == Status::DUPLICATE_ALTERNATE_KEY, is_shared, "change {change}");
            model.insert(key, record);
        }
        if reopens {
            file.close().and_then(|_| file.open(sandbox.restart(), Mode::InputOutput))?;
        } else {
            sandbox.commit()?;
        }
        let mut expected = Vec::from_iter(model.values().cloned());
        assert_eq!(all_by(&file, 0)?, expected);
        expected.sort_by(|a, b| a[4..].cmp(&b[4..]));
        assert_eq!(all_by(&file, 1)?, expected);
    }
    Ok(())
}

/// Records of one length are read into memory from both ends, until one of another length turns up.
#[test]
fn every_record_is_found_by_its_key_once_the_file_is_in_memory() -> Result {
    const COUNT: u32 = 3001;
    for short in [None, Some(0), Some(700), Some(COUNT - 2)] {
        let mut sandbox = Sandbox::new();
        let file = IndexedFile::new("F", "f.idx", 80, 0..4).varying_from(4).access(Access::Dynamic);
        let record = |key: u32| key.to_be_bytes().repeat(if short == Some(key) { 3 } else { 20 });
        file.open(&mut sandbox, Mode::Output)?;
        (0..COUNT).try_for_each(|key| file.write(&record(key)).map(drop))?;
        file.close().and_then(|_| file.open(sandbox.restart(), Mode::Input))?;
        for key in (0..COUNT).map(|step| step * 7 % COUNT) {
            let mut area = [&key.to_be_bytes()[..], &[0; 76]].concat();
            file.read_by(0, &mut area)?;
            assert_eq!(area[..file.record_length() as usize], record(key));
        }
    }
    Ok(())
}

#[test]
fn a_file_that_is_opened_again_shows_what_happened_to_it_meanwhile() -> Result {
    let (mut sandbox, mut other_run) = (Sandbox::new(), RunUnit::new());
    let path = sandbox.path("f.idx");
    let file = IndexedFile::new("F", path.to_str().unwrap(), 2, 0..1).access(Access::Dynamic);
    let store = |run: &mut RunUnit, mode, record: &[u8]| {
        file.open(run, mode)?;
        if mode == Mode::Output { file.write(record) } else { file.rewrite(record) }?;
        file.close()
    };
    let fetch = |run: &mut RunUnit| -> Result<[u8; 2]> {
        let mut record = *b"k ";
        file.open(run, Mode::Input)?;
        file.read_by(PRIMARY_KEY, &mut record)?;
        file.close()?;
        Ok(record)
    };
    store(&mut sandbox, Mode::Output, b"k1")?;
    assert_eq!(&fetch(&mut sandbox)?, b"k1");
    let backup = sandbox.bytes("f.idx");
    store(&mut other_run, Mode::InputOutput, b"k2")?;
    assert_eq!(&fetch(&mut sandbox)?, b"k2");
    store(&mut other_run, Mode::Output, b"k3")?;
    assert_eq!(&fetch(&mut sandbox)?, b"k3");
    store(&mut sandbox, Mode::InputOutput, b"k4")?;
    std::fs::write(&path, backup).unwrap();
    assert_eq!(&fetch(&mut sandbox)?, b"k1");
    Ok(())
}

/// Runs of slots lie 64 MiB apart, or nearly, so that they take each other's places in the cache.
#[test]
fn a_relative_file_outgrows_its_cache() -> Result {
    const LENGTH: usize = 1020;
    let (mut rng, mut sandbox, mut model) = (Rng::with_seed(1), Sandbox::new(), BTreeMap::new());
    let file = RelativeFile::new("F", "f.rel", LENGTH).access(Access::Dynamic).optional();
    let mut area = [0; LENGTH];
    for _ in 0..3 {
        file.open(&mut sandbox, Mode::InputOutput)?;
        for _ in 0..60 {
            let first = (65_536 * rng.i64(0..3) + rng.i64(-300..300)).max(1);
            for key in first..first + rng.i64(1..150) {
                let found = file.read_at(key, &mut area).is_ok().then_some(area);
                assert_eq!(found, model.get(&key).map(|&byte| [byte; LENGTH]), "slot {key}");
                let byte = rng.u8(..);
                match found {
                    _ if byte < 128 => continue,
                    Some(_) => file.rewrite_at(key, &[byte; LENGTH])?,
                    None => file.write_at(key, &[byte; LENGTH])?,
                };
                model.insert(key, byte);
            }
        }
        file.close()?;
    }
    Ok(())
}
