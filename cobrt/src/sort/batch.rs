//! Records that are sorted in memory.
//!
//! An *item* is a key image, the record's length and the record. Batches and runs are both items end to end.

use std::cmp::Ordering;
use std::io::{self, Write};
use std::thread;

pub(super) const LENGTH: usize = size_of::<u32>();
/// How much of the key image a tag holds.
const HEAD: usize = 20;
/// Below this many records, a second thread costs more than it saves.
pub(super) const PARALLEL_FROM: usize = 20_000;
/// How many records are touched together before they are returned, so that their cache misses overlap.
const READ_AHEAD: usize = 32;

pub(super) struct Batch {
    pub image_length: usize,
    items: Vec<u8>,
    tags: Vec<Tag>,
    returned: usize,
}

/// What is sorted in place of an item. Most comparisons need nothing else.
#[derive(Clone, Copy)]
struct Tag {
    /// The head of the key image, and in the last 32 bits the item's offset, which keeps equal records in order.
    words: [u64; 3],
}

impl Tag {
    fn offset(self) -> usize {
        self.words[2] as u32 as usize
    }

    fn head(self) -> (u128, u64) {
        (u128::from(self.words[0]) << 64 | u128::from(self.words[1]), self.words[2])
    }
}

impl Batch {
    pub fn new(image_length: usize) -> Self {
        Self { image_length, items: Vec::new(), tags: Vec::new(), returned: 0 }
    }

    pub fn count(&self) -> usize {
        self.tags.len()
    }

    /// The memory in use.
    #[inline]
    pub fn size(&self) -> usize {
        self.items.len() + size_of_val(&self.tags[..])
    }

    #[inline]
    pub fn push(&mut self, record: &[u8], append_image: impl FnOnce(&mut Vec<u8>)) {
        let offset = self.items.len();
        append_image(&mut self.items);
        let mut words = [[0; 8]; 3];
        let (tag, head) = (words.as_flattened_mut(), self.image_length.min(HEAD));
        tag[..head].copy_from_slice(&self.items[offset..offset + head]);
        tag[HEAD..].copy_from_slice(&(offset as u32).to_be_bytes());
        self.tags.push(Tag { words: words.map(u64::from_be_bytes) });
        self.items.extend_from_slice(&(record.len() as u32).to_ne_bytes());
        self.items.extend_from_slice(record);
    }

    pub fn sort(&mut self) {
        if self.image_length <= HEAD {
            return sort_in_parallel(&mut self.tags, &|a, b| a.head().cmp(&b.head()));
        }
        let head = |tag: &Tag| (tag.head().0, tag.head().1 >> 32);
        let tail = |tag: &Tag| &self.items[tag.offset() + HEAD..tag.offset() + self.image_length];
        sort_in_parallel(&mut self.tags, &|a, b| {
            head(a).cmp(&head(b)).then_with(|| tail(a).cmp(tail(b))).then(a.offset().cmp(&b.offset()))
        });
    }

    #[inline]
    pub fn next_record(&mut self) -> Option<&[u8]> {
        let start = self.image_length + LENGTH;
        self.next_item().map(|item| &item[start..])
    }

    /// Writes the items in order and empties the batch. Returns the number of bytes.
    pub fn drain_into(&mut self, out: &mut impl Write) -> io::Result<u64> {
        self.sort();
        while let Some(item) = self.next_item() {
            out.write_all(item)?;
        }
        let size = self.items.len();
        self.items.clear();
        self.tags.clear();
        self.returned = 0;
        Ok(size as u64)
    }

    #[inline]
    pub fn next_item(&mut self) -> Option<&[u8]> {
        let tags = &self.tags[self.returned..];
        if self.returned.is_multiple_of(READ_AHEAD) {
            let touch = |sum: u8, tag: &Tag| {
                item_at(&self.items[tag.offset()..], self.image_length)
                    .map_or(sum, |item| sum ^ item[0] ^ item[item.len() - 1])
            };
            std::hint::black_box(tags.iter().take(READ_AHEAD).fold(0, touch));
        }
        let tag = tags.first()?;
        self.returned += 1;
        item_at(&self.items[tag.offset()..], self.image_length)
    }
}

/// The item that `bytes` start with, if they hold all of it.
#[inline]
pub(super) fn item_at(bytes: &[u8], image_length: usize) -> Option<&[u8]> {
    let length = u32::from_ne_bytes(*bytes.get(image_length..)?.first_chunk()?);
    bytes.get(..image_length + LENGTH + length as usize)
}

/// Splits at the median and sorts the halves on two threads.
fn sort_in_parallel(tags: &mut [Tag], order: &(impl Fn(&Tag, &Tag) -> Ordering + Sync)) {
    if tags.is_sorted_by(|a, b| order(a, b).is_le()) {
        return;
    }
    if tags.len() < PARALLEL_FROM {
        return tags.sort_unstable_by(order);
    }
    let (low, _, high) = tags.select_nth_unstable_by(tags.len() / 2, order);
    let is_low_sorted = thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, || low.sort_unstable_by(order));
        high.sort_unstable_by(order);
        helper.is_ok()
    });
    if !is_low_sorted {
        low.sort_unstable_by(order);
    }
}
