//! What is known of a table without asking redb. It outlasts a commit.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::entries::Entries;

/// A filter takes 8 MiB. With 5 million keys it is unsure of about one absent key in a hundred.
const FILTER_WORDS: usize = 1 << 20;
/// A table gets a filter only if it is growing by this many changes to a commit.
const FILTER_FROM: usize = 2_000;

pub(super) struct Memory {
    pub entries: Entries,
    /// Whether `entries` has all that the table has.
    pub is_whole: bool,
    /// The most that a copy of the table may take.
    pub limit: usize,
    /// That of the table's keys, without a serial number.
    value_length: usize,
    /// Has every key of the table. Each `WRITE` of a load in no order asks for keys that are absent.
    filter: Option<Filter>,
}

impl Memory {
    pub fn new(limit: usize, value_length: usize) -> Self {
        Self { entries: Entries::default(), is_whole: false, limit, value_length, filter: None }
    }

    /// Whether the table is sure to lack a key that is not among the entries, whatever its serial number.
    pub fn rules_out(&self, key: &[u8]) -> bool {
        self.is_whole || self.filter.as_ref().is_some_and(|filter| !filter.may_have(&key[..self.value_length]))
    }

    /// Notes that the table has the changes, and forgets the entries unless they are a copy within the limit.
    pub fn settle(&mut self) {
        let Self { entries, filter, value_length, .. } = self;
        let is_kept = self.is_whole && entries.size() <= self.limit;
        if let Some(filter) = filter {
            entries.changed_keys().for_each(|key| filter.add(&key[..*value_length]));
        } else if self.is_whole && !is_kept && entries.was_searched() && entries.change_count() >= FILTER_FROM {
            let filter = filter.insert(Filter { words: vec![0; FILTER_WORDS], hasher: RandomState::default() });
            entries.keys().for_each(|key| filter.add(&key[..*value_length]));
        }
        if is_kept {
            entries.settle();
        } else {
            (*entries, self.is_whole) = (Entries::default(), false);
        }
    }
}

/// A Bloom filter in which the bits of a key share a word, so that it costs one cache miss.
struct Filter {
    words: Vec<u64>,
    hasher: RandomState,
}

impl Filter {
    fn add(&mut self, key: &[u8]) {
        let (word, bits) = self.place(key);
        self.words[word] |= bits;
    }

    fn may_have(&self, key: &[u8]) -> bool {
        let (word, bits) = self.place(key);
        self.words[word] & bits == bits
    }

    fn place(&self, key: &[u8]) -> (usize, u64) {
        let hash = self.hasher.hash_one(key);
        let bits = [40, 46, 52, 58].iter().fold(0, |bits, shift| bits | 1 << (hash >> shift & 63));
        (hash as usize % FILTER_WORDS, bits)
    }
}
