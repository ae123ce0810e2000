//! Sorts tags in place of items.
//!
//! A tag holds a few bytes of a key image. Tags that tie get the next few bytes and are sorted again, so an item is
//! fetched once for each such round, and not for each comparison.

use std::thread;

/// How much of a key image a tag holds.
const PART: usize = 12;
/// Below this many records, a second thread costs more than it saves.
pub(super) const PARALLEL_FROM: usize = 20_000;
/// Images that tie as far as this are compared whole, which bounds the rounds.
const DEEPEST: usize = 8 * PART;

/// Part of a key image, and in the last 32 bits the item's offset, which keeps equal records in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tag(u128);

impl Tag {
    /// For the item at `offset`, the rest of whose image is the first `length` of `bytes`.
    #[inline]
    pub fn new(bytes: &[u8], length: usize, offset: usize) -> Self {
        let word = bytes.first_chunk().copied().unwrap_or_else(|| {
            let mut word = [0; size_of::<u128>()];
            word[..bytes.len()].copy_from_slice(bytes);
            word
        });
        Self(u128::from_be_bytes(word) & !(u128::MAX >> (8 * length.min(PART))) | u128::from(offset as u32))
    }

    #[inline]
    pub fn offset(self) -> usize {
        self.0 as u32 as usize
    }

    fn ties(&self, other: &Self) -> bool {
        self.0 >> u32::BITS == other.0 >> u32::BITS
    }
}

/// The key images of a batch.
#[derive(Clone, Copy)]
pub(super) struct Images<'a> {
    pub items: &'a [u8],
    pub length: usize,
}

impl Images<'_> {
    /// Sorts tags that hold the starts of their images.
    pub fn sort(self, tags: &mut [Tag]) {
        self.sort_from(0, tags);
    }

    /// Sorts tags that hold the bytes from `depth` on, of images that are equal before that.
    fn sort_from(self, depth: usize, tags: &mut [Tag]) {
        if tags.len() < PARALLEL_FROM || tags.is_sorted() {
            tags.sort_unstable();
        } else {
            let (low, _, high) = tags.select_nth_unstable(tags.len() / 2);
            on_two_threads(low, high, <[Tag]>::sort_unstable);
        }
        let depth = depth + PART;
        if depth >= self.length || tags.is_empty() {
            return;
        }
        let break_ties = |tags: &mut [Tag]| {
            tags.chunk_by_mut(Tag::ties).filter(|tied| tied.len() > 1).for_each(|tied| self.break_tie(depth, tied));
        };
        let middle = tags[tags.len() / 2];
        match tags.partition_point(|tag| *tag < middle && !tag.ties(&middle)) {
            split if split < PARALLEL_FROM / 2 => break_ties(tags),
            split => {
                let (low, high) = tags.split_at_mut(split);
                on_two_threads(low, high, break_ties);
            }
        }
    }

    fn break_tie(self, depth: usize, tags: &mut [Tag]) {
        let (rest, length) = (|tag: &Tag| &self.items[tag.offset() + depth..], self.length - depth);
        if depth >= DEEPEST {
            return tags.sort_unstable_by_key(|tag| (&rest(tag)[..length], tag.offset()));
        }
        tags.iter_mut().for_each(|tag| *tag = Tag::new(rest(tag), length, tag.offset()));
        self.sort_from(depth, tags);
    }
}

fn on_two_threads(low: &mut [Tag], high: &mut [Tag], work: impl Fn(&mut [Tag]) + Sync) {
    let had_helper = thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, || work(low));
        work(high);
        helper.is_ok()
    });
    if !had_helper {
        work(low);
    }
}
