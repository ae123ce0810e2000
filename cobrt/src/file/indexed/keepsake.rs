//! The copies of the records of files that were closed lately, in case they are opened again.

use std::hash::{BuildHasher, RandomState};
use std::sync::Mutex;

use super::entries::Entries;
use crate::run::lock;

/// The most that all the copies take.
const BYTES: usize = 64 << 20;
const FILES: usize = 8;

/// Tells one commit from every other, of any file.
pub(super) type Stamp = String;

pub(super) fn new_stamp() -> Stamp {
    format!("{:016x}{:016x}", RandomState::new().hash_one(0), RandomState::new().hash_one(1))
}

/// Oldest first.
#[derive(Default)]
pub(crate) struct Keepsake(Mutex<Vec<(Stamp, Entries)>>);

impl Keepsake {
    /// Keeps the `records` of a file that has all their changes.
    pub(super) fn keep(&self, stamp: Stamp, mut records: Entries) {
        if records.size() > BYTES {
            return;
        }
        records.settle();
        let mut kept = lock(&self.0);
        kept.push((stamp, records));
        while kept.len() > FILES || kept.iter().map(|(_, records)| records.size()).sum::<usize>() > BYTES {
            kept.remove(0);
        }
    }

    /// The records of the file whose last commit has this `stamp`.
    pub(super) fn take(&self, stamp: &str) -> Option<Entries> {
        let mut kept = lock(&self.0);
        kept.iter().position(|copy| copy.0 == stamp).map(|place| kept.remove(place).1)
    }
}
