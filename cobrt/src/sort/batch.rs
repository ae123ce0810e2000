//! Records that are sorted in memory.
//!
//! An *item* is a key image, the record's length and the record. Batches and runs are both items end to end.

use std::io::{self, Write};

use super::tags::{Images, Tag};
use crate::prefetch::touch;

pub(super) const LENGTH: usize = size_of::<u32>();
/// How many records are touched together before they are returned, so that their cache misses overlap.
const READ_AHEAD: usize = 32;

pub(super) struct Batch {
    pub image_length: usize,
    items: Vec<u8>,
    tags: Vec<Tag>,
    returned: usize,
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
    pub fn push(&mut self, image: &[u8], record: &[u8]) {
        let offset = self.items.len();
        self.items.extend_from_slice(image);
        append_record(&mut self.items, record);
        self.tags.push(Tag::new(&self.items[offset..], self.image_length, offset));
    }

    pub fn sort(&mut self) {
        Images { items: &self.items, length: self.image_length }.sort(&mut self.tags);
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
        let (items, tags) = (&self.items, &self.tags[self.returned..]);
        let next = tags.first()?;
        if self.returned.is_multiple_of(READ_AHEAD) {
            touch(items, tags.iter().take(READ_AHEAD).map(|tag| tag.offset()), items.len() / self.count());
        }
        self.returned += 1;
        item_at(&items[next.offset()..], self.image_length)
    }
}

/// Appends the part of an item that follows its key image.
#[inline]
pub(super) fn append_record(items: &mut Vec<u8>, record: &[u8]) {
    items.extend_from_slice(&(record.len() as u32).to_ne_bytes());
    items.extend_from_slice(record);
}

/// The item that `bytes` start with, if they hold all of it.
#[inline]
pub(super) fn item_at(bytes: &[u8], image_length: usize) -> Option<&[u8]> {
    let length = u32::from_ne_bytes(*bytes.get(image_length..)?.first_chunk()?);
    bytes.get(..image_length + LENGTH + length as usize)
}
