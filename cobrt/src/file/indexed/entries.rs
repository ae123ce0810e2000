//! The entries of one table that are held in memory: the changes since the last commit, and perhaps all the others.
//!
//! The time here goes to cache misses and to the allocator, so entries lie end to end in one buffer. Each way of
//! finding them is brought up to date only when it is used: a load in key order needs none, and only a scan needs order.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hasher};
use std::ops::Bound;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use smallvec::SmallVec;

use crate::prefetch::touch;

/// A byte of flags, then the length of the value. The key and the value follow.
const HEADER: usize = 1 + size_of::<u32>();
/// The table has yet to learn of it.
const CHANGED: u8 = 1;
/// Its key has no value.
const REMOVED: u8 = 2;
/// A later entry has its key.
const SUPERSEDED: u8 = 4;

/// Roughly what an entry takes in a hash table.
const HASHED_SIZE: usize = 16;
/// The bytes of a key that are compared without following a pointer.
const HEAD: usize = 16;

/// How many entries are fetched together, so that their cache misses overlap.
pub(super) const PREFETCH: usize = 32;

/// A key and its value, which is `None` for a removal.
pub(super) type Pair<'a> = (&'a [u8], Option<&'a [u8]>);

/// Where an entry starts in the buffer, which is far smaller than 4 GiB.
type Place = u32;

#[derive(Default)]
pub(super) struct Entries {
    buffer: Buffer,
    greatest: Option<Place>,
    by_key: Finder,
    by_prefix: Finder,
    changed: Vec<Place>,
    changed_size: usize,
    /// The first `ordered` of `changed`.
    order: BTreeMap<OrderedKey, Place>,
    ordered: usize,
}

impl Entries {
    /// Roughly the memory that an entry takes if it is unchanged.
    pub fn size_of(key: &[u8], value: &[u8]) -> usize {
        HEADER + key.len() + value.len() + HASHED_SIZE
    }

    pub fn size(&self) -> usize {
        self.buffer.bytes.len() + self.buffer.count * HASHED_SIZE
    }

    pub fn change_count(&self) -> usize {
        self.changed.len()
    }

    /// Roughly the memory that the changes take, once they are in order.
    pub fn changed_size(&self) -> usize {
        self.changed_size
    }

    /// The keys of the changes, in the order in which they were made.
    pub fn changed_keys(&self) -> impl Iterator<Item = &[u8]> {
        self.changed.iter().map(|&place| self.buffer.key(place))
    }

    pub fn keys(&self) -> impl Iterator<Item = &[u8]> {
        self.buffer.places_from(0).map(|place| self.buffer.key(place))
    }

    /// Whether an entry has been looked for, which it has not in a load in key order.
    pub fn was_searched(&self) -> bool {
        self.by_key.count + self.by_prefix.count > 0
    }

    /// Whether `key` is greater than all that are here.
    pub fn is_beyond(&self, key: &[u8]) -> bool {
        self.greatest_key().is_none_or(|greatest| key > greatest)
    }

    pub fn greatest_key(&self) -> Option<&[u8]> {
        self.greatest.map(|place| self.buffer.key(place))
    }

    pub fn get(&mut self, key: &[u8]) -> Option<Option<&[u8]>> {
        self.find(key).map(|place| self.buffer.value(place))
    }

    /// Whether the latest entry that starts with `prefix` still has a value. All prefixes must have one length.
    pub fn latest_with(&mut self, prefix: &[u8]) -> Option<bool> {
        let place = self.by_prefix.find(&self.buffer, prefix)?;
        Some(self.buffer.flags(place) & (REMOVED | SUPERSEDED) == 0)
    }

    pub fn set(&mut self, key: &[u8], value: Option<&[u8]>) {
        let place = match self.find(key) {
            Some(old) if value.is_none_or(|value| self.buffer.overwrite(old, value)) => old,
            Some(old) => {
                *self.buffer.flags_mut(old) = SUPERSEDED;
                self.push(key, value.unwrap_or_default())
            }
            None => self.push(key, value.unwrap_or_default()),
        };
        self.mark(place, if value.is_some() { CHANGED } else { CHANGED | REMOVED });
    }

    /// [`set`](Self::set) of a key that has never been here.
    pub fn add(&mut self, key: &[u8], value: &[u8]) {
        let place = self.push(key, value);
        self.mark(place, CHANGED);
    }

    /// Touches the entries with these keys.
    pub fn prefetch<'a>(&self, keys: impl Iterator<Item = &'a [u8]>) {
        let hashes = SmallVec::<[_; PREFETCH]>::from_iter(keys.map(|key| self.by_key.hash(key)));
        let places = SmallVec::<[_; PREFETCH]>::from_iter(hashes.iter().filter_map(|&hash| self.by_key.guess(hash)));
        let Some(&first) = places.first() else { return };
        touch(&self.buffer.bytes, places.iter().map(|&place| place as usize), self.buffer.size_at(first));
    }

    /// The `count` entries of a table whose values all have one length. `fill` writes them in key order, each with
    /// [`Self::spell`], and tells whether they fitted.
    pub fn uniform<E>(
        count: usize,
        key_length: usize,
        value_length: usize,
        fill: impl FnOnce(&mut [u8], usize) -> Result<bool, E>,
    ) -> Result<Option<Self>, E> {
        let size = HEADER + key_length + value_length;
        let mut bytes = vec![0; count * size];
        let greatest = bytes.len().checked_sub(size).map(|place| place as Place);
        Ok(fill(&mut bytes, size)?.then(|| Self {
            buffer: Buffer { bytes, key_length, count },
            greatest,
            ..Self::default()
        }))
    }

    /// Writes an unchanged entry, if it fills `room` exactly.
    pub fn spell(key: &[u8], value: &[u8], room: &mut [u8]) -> bool {
        let fits = room.len() == HEADER + key.len() + value.len();
        if fits {
            room[1..HEADER].copy_from_slice(&(value.len() as u32).to_ne_bytes());
            room[HEADER..][..key.len()].copy_from_slice(key);
            room[HEADER + key.len()..].copy_from_slice(value);
        }
        fits
    }

    /// Adds an entry of the table, whose key is the greatest so far.
    pub fn push_unchanged(&mut self, key: &[u8], value: &[u8]) {
        self.greatest = Some(self.buffer.push(key, value));
    }

    /// Notes that the table has the changes.
    pub fn settle(&mut self) {
        self.changed.drain(..).for_each(|place| *self.buffer.flags_mut(place) &= !CHANGED);
        (self.changed_size, self.order, self.ordered) = (0, BTreeMap::new(), 0);
    }

    /// The changes with these keys, in order.
    pub fn changes_within(&mut self, keys: (Bound<&[u8]>, Bound<&[u8]>)) -> impl DoubleEndedIterator<Item = Pair<'_>> {
        for &place in &self.changed[self.ordered..] {
            self.order.insert(OrderedKey::new(self.buffer.key(place)), place);
        }
        self.ordered = self.changed.len();
        let changes =
            (self.ordered > 0).then(|| self.order.range((keys.0.map(OrderedKey::new), keys.1.map(OrderedKey::new))));
        changes.unwrap_or_default().map(|(_, &place)| self.buffer.pair(place))
    }

    pub fn sorted_changes(&self) -> impl Iterator<Item = Pair<'_>> {
        self.sorted(self.changed.iter().copied())
    }

    pub fn all_sorted(&self) -> impl Iterator<Item = Pair<'_>> {
        self.sorted(self.buffer.places_from(0))
    }

    fn sorted(&self, places: impl Iterator<Item = Place>) -> impl Iterator<Item = Pair<'_>> {
        let key = |place| self.buffer.key(place);
        let current = places.filter(|&place| self.buffer.flags(place) & SUPERSEDED == 0);
        let mut tags = Vec::from_iter(current.map(|place| (head(key(place)), place)));
        let number = |[high, low]: [u64; 2]| u128::from(high) << 64 | u128::from(low);
        if self.buffer.key_length <= HEAD {
            tags.sort_unstable_by_key(|tag| number(tag.0));
        } else {
            tags.sort_unstable_by(|a, b| number(a.0).cmp(&number(b.0)).then_with(|| key(a.1).cmp(key(b.1))));
        }
        tags.into_iter().map(|(_, place)| self.buffer.pair(place))
    }

    fn push(&mut self, key: &[u8], value: &[u8]) -> Place {
        if self.is_beyond(key) {
            self.greatest = Some(self.buffer.end());
        }
        self.buffer.push(key, value)
    }

    fn mark(&mut self, place: Place, flags: u8) {
        if std::mem::replace(self.buffer.flags_mut(place), flags) & CHANGED == 0 {
            self.changed.push(place);
            self.changed_size += self.buffer.size_at(place) + HASHED_SIZE + OrderedKey::size(self.buffer.key_length);
        }
    }

    fn find(&mut self, key: &[u8]) -> Option<Place> {
        if self.is_beyond(key) { None } else { self.by_key.find(&self.buffer, key) }
    }
}

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    key_length: usize,
    count: usize,
}

impl Buffer {
    fn end(&self) -> Place {
        self.bytes.len() as Place
    }

    fn push(&mut self, key: &[u8], value: &[u8]) -> Place {
        let place = self.end();
        (self.key_length, self.count) = (key.len(), self.count + 1);
        self.bytes.push(0);
        self.bytes.extend_from_slice(&(value.len() as u32).to_ne_bytes());
        self.bytes.extend_from_slice(key);
        self.bytes.extend_from_slice(value);
        place
    }

    /// Replaces a value, if the new one is as long.
    fn overwrite(&mut self, place: Place, value: &[u8]) -> bool {
        let (start, fits) = (self.value_start(place), self.value_length(place) == value.len());
        if fits {
            self.bytes[start..start + value.len()].copy_from_slice(value);
        }
        fits
    }

    fn places_from(&self, first: Place) -> impl Iterator<Item = Place> {
        let within = |place| (place < self.end()).then_some(place);
        std::iter::successors(within(first), move |&place| within(place + self.size_at(place) as Place))
    }

    fn flags(&self, place: Place) -> u8 {
        self.bytes[place as usize]
    }

    fn flags_mut(&mut self, place: Place) -> &mut u8 {
        &mut self.bytes[place as usize]
    }

    fn key(&self, place: Place) -> &[u8] {
        &self.bytes[place as usize + HEADER..self.value_start(place)]
    }

    fn value(&self, place: Place) -> Option<&[u8]> {
        (self.flags(place) & REMOVED == 0).then(|| &self.bytes[self.value_start(place)..][..self.value_length(place)])
    }

    fn pair(&self, place: Place) -> Pair<'_> {
        (self.key(place), self.value(place))
    }

    fn size_at(&self, place: Place) -> usize {
        HEADER + self.key_length + self.value_length(place)
    }

    fn value_start(&self, place: Place) -> usize {
        place as usize + HEADER + self.key_length
    }

    fn value_length(&self, place: Place) -> usize {
        bytemuck::pod_read_unaligned::<u32>(&self.bytes[place as usize + 1..place as usize + HEADER]) as usize
    }
}

/// Finds the latest entry whose key starts with some bytes, of which there are always as many.
#[derive(Default)]
struct Finder {
    /// With the hash, so that growing reads no entry.
    places: HashTable<(u32, Place)>,
    hasher: RandomState,
    /// The first entry that it does not know, and how many come before that.
    next: Place,
    count: usize,
}

impl Finder {
    fn find(&mut self, buffer: &Buffer, start: &[u8]) -> Option<Place> {
        if self.count < buffer.count {
            self.catch_up(buffer, start.len());
        }
        let hash = self.hash(start);
        let found = self.places.find(spread(hash), |known| known.0 == hash && buffer.key(known.1).starts_with(start));
        found.map(|known| known.1)
    }

    /// Where an entry with this hash probably is.
    fn guess(&self, hash: u32) -> Option<Place> {
        self.places.find(spread(hash), |known| known.0 == hash).map(|known| known.1)
    }

    fn catch_up(&mut self, buffer: &Buffer, length: usize) {
        self.places.reserve(buffer.count - self.count, |known| spread(known.0));
        for place in buffer.places_from(self.next) {
            let start = &buffer.key(place)[..length];
            let hash = self.hash(start);
            let is_same = |known: &(u32, Place)| known.0 == hash && buffer.key(known.1).starts_with(start);
            self.places.entry(spread(hash), is_same, |known| spread(known.0)).insert((hash, place));
        }
        (self.next, self.count) = (buffer.end(), buffer.count);
    }

    fn hash(&self, bytes: &[u8]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(bytes);
        (hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
    }
}

/// The hash table reads both ends of a word.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// A key that orders as its bytes do, among keys of one length.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OrderedKey {
    head: [u64; HEAD / 8],
    /// Boxed twice to take one word, since most keys have none.
    tail: Option<Box<Box<[u8]>>>,
}

impl OrderedKey {
    fn new(key: &[u8]) -> Self {
        Self { head: head(key), tail: (key.len() > HEAD).then(|| Box::new(key[HEAD..].into())) }
    }

    /// What a key takes in a tree whose nodes are two thirds full, and in its two allocations.
    fn size(length: usize) -> usize {
        size_of::<(Self, Place)>() * 3 / 2 + if length > HEAD { length + 48 } else { 0 }
    }
}

fn head(key: &[u8]) -> [u64; HEAD / 8] {
    let (mut head, length) = ([[0; 8]; HEAD / 8], key.len().min(HEAD));
    head.as_flattened_mut()[..length].copy_from_slice(&key[..length]);
    head.map(u64::from_be_bytes)
}
