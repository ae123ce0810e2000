//! Indexed files against an ordered map, under random verbs.

use std::collections::BTreeMap;
use std::ops::Range;

use cobrt::prelude::*;
use fastrand::Rng;

use crate::Sandbox;
use crate::script::RELATIONS;

const LENGTH: usize = 26;
/// The primary key, which is longer than the part that the file compares first, a unique key, and one with duplicates.
const KEYS: [Range<usize>; 3] = [0..18, 18..22, 22..24];
const DUPLICATES: usize = 2;

/// A record's place in the order of a key: the value, and when it was given.
type Rank = (Vec<u8>, u64);

#[derive(Default)]
struct Model {
    records: BTreeMap<Vec<u8>, (Vec<u8>, u64)>,
    clock: u64,
    reference: usize,
    /// The last rank read or found, and whether the next `READ` may give it. `None` is before the first record.
    position: Option<(Rank, bool)>,
    is_lost: bool,
}

impl Model {
    fn order(&self, key: usize) -> BTreeMap<Rank, Vec<u8>> {
        let rank = |record: &[u8], time| (record[KEYS[key].clone()].to_vec(), if key == DUPLICATES { time } else { 0 });
        self.records.values().map(|(record, time)| (rank(record, *time), record.clone())).collect()
    }

    fn put(&mut self, record: &[u8], is_rewrite: bool) -> u8 {
        let primary = &record[KEYS[0].clone()];
        let shares = |key: usize, other: &[u8]| other[KEYS[key].clone()] == record[KEYS[key].clone()];
        let is_taken = |key| self.records.values().any(|(other, _)| !shares(0, other) && shares(key, other));
        let kept = self.records.get(primary).filter(|(old, _)| shares(DUPLICATES, old)).map(|&(_, time)| time);
        let status = match (self.records.contains_key(primary), is_rewrite) {
            (false, true) => return 23,
            (true, false) => return 22,
            _ if is_taken(1) => return 22,
            _ if kept.is_none() && is_taken(DUPLICATES) => 2,
            _ => 0,
        };
        self.clock += 1;
        self.records.insert(primary.to_vec(), (record.to_vec(), kept.unwrap_or(self.clock)));
        status
    }

    fn start(&mut self, key: usize, relation: Relation, value: &[u8]) -> u8 {
        let mut ranks = self.order(key).into_keys();
        let compare = |rank: &Rank| rank.0[..value.len()].cmp(value);
        let found = match relation {
            Relation::Equal => ranks.find(|rank| compare(rank).is_eq()),
            Relation::Greater => ranks.find(|rank| compare(rank).is_gt()),
            Relation::GreaterOrEqual => ranks.find(|rank| compare(rank).is_ge()),
            Relation::Less => ranks.rfind(|rank| compare(rank).is_lt()),
            Relation::LessOrEqual => ranks.rfind(|rank| compare(rank).is_le()),
            Relation::First => ranks.next(),
            Relation::Last => ranks.next_back(),
        };
        (self.reference, self.is_lost, self.position) = (key, found.is_none(), found.map(|rank| (rank, true)));
        if self.is_lost { 23 } else { 0 }
    }

    fn read(&mut self, is_forward: bool) -> (u8, Option<Vec<u8>>) {
        let mut order: Vec<_> = self.order(self.reference).into_iter().collect();
        if !is_forward {
            order.reverse();
        }
        order.retain(|(rank, _)| match &self.position {
            Some((at, is_included)) if rank == at => *is_included,
            Some((at, _)) => (rank > at) == is_forward,
            None => is_forward,
        });
        self.is_lost = order.is_empty();
        let Some((rank, record)) = order.first().cloned() else { return (10, None) };
        let has_duplicate = order.get(1).is_some_and(|(next, _)| next.0 == rank.0);
        self.position = Some((rank, false));
        (if has_duplicate { 2 } else { 0 }, Some(record))
    }
}

/// Few values in few places, so that keys collide, with the least and the greatest byte among them.
fn random_record(rng: &mut Rng) -> Vec<u8> {
    let mut record = vec![b'k'; rng.usize(KEYS[DUPLICATES].end..=LENGTH)];
    for at in [0, 9, 16, 17, 18, 19, 20, 21, 22, 23] {
        record[at] = [0, b'k', 0xFF][rng.usize(..3)];
    }
    record
}

fn check(seed: u64) -> Result {
    let (mut rng, mut sandbox, mut model) = (Rng::with_seed(seed), Sandbox::new(), Model::default());
    let file = IndexedFile::new("F", "f.idx", LENGTH, KEYS[0].clone()).varying_from(KEYS[DUPLICATES].end);
    let file = file.alternate_key(KEYS[1].clone()).alternate_key_with_duplicates(KEYS[2].clone());
    let file = file.access(Access::Dynamic).optional();
    file.open(&mut sandbox, Mode::InputOutput)?;
    for step in 0..4000 {
        let (record, key) = (random_record(&mut rng), rng.usize(..KEYS.len()));
        let value = &record[KEYS[key].clone()];
        let mut area = record.clone();
        area.resize(LENGTH, 0);
        let (result, (status, read)) = match rng.u8(..200) {
            0..30 => (file.write(&record), (model.put(&record, false), None)),
            30..55 => (file.rewrite(&record), (model.put(&record, true), None)),
            55..75 => (file.delete(&record), (model.records.remove(&record[KEYS[0].clone()]).map_or(23, |_| 0), None)),
            75..90 => {
                let expected =
                    if model.start(key, Relation::Equal, value) == 0 { model.read(true) } else { (23, None) };
                (file.read_by(key, &mut area), expected)
            }
            90..110 => {
                let (relation, value) = (RELATIONS[rng.usize(..7)].1, &value[..rng.usize(1..=value.len())]);
                (file.start(key, relation, value), (model.start(key, relation, value), None))
            }
            110..197 if model.is_lost => continue,
            110..170 => (file.read(&mut area), model.read(true)),
            170..197 => (file.read_previous(&mut area), model.read(false)),
            197..199 => (sandbox.commit().map(|()| Ok(Status::SUCCESS))?, (0, None)),
            199.. => {
                model = Model { records: model.records, clock: model.clock, ..Model::default() };
                file.close()?;
                (file.open(if rng.bool() { sandbox.restart() } else { &mut sandbox }, Mode::InputOutput), (0, None))
            }
        };
        assert_eq!(result.status().code(), status, "seed {seed}, step {step}");
        if let Some(expected) = read {
            assert_eq!(area[..file.record_length() as usize], expected, "seed {seed}, step {step}");
        }
    }
    Ok(())
}

#[test]
fn an_indexed_file_behaves_as_an_ordered_map() -> Result {
    (1..=4).try_for_each(check)
}
