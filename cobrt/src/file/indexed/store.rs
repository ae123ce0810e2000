//! What an indexed file needs of a database.

use std::ops::Bound;

use crate::file::Direction;
use crate::file::status::Attempt;

/// Numbered ordered maps from bytes to bytes, which change together. All keys of one map have the same length.
pub(super) trait Store: Send {
    /// Copies the value under `key` into `value`, if there is one.
    fn get(&mut self, index: usize, key: &[u8], value: &mut Vec<u8>) -> Attempt<bool>;
    /// Copies the nearest entry at or beyond `from` into `entry`, if there is one.
    fn seek(&mut self, index: usize, direction: Direction, from: Bound<&[u8]>, entry: &mut Entry) -> Attempt<bool>;
    /// Whether a key starts with the first `length` bytes of `least`, which is the least key that could. A map is
    /// always asked about the same length.
    fn has_prefix(&mut self, index: usize, least: &[u8], length: usize) -> Attempt<bool>;
    /// Begins the changes of one verb. Only here, and in `commit`, are all maps in step and may be saved.
    fn begin_change(&mut self) -> Attempt<()>;
    /// Inserts, replaces or removes. It cannot fail, so a verb is never half done.
    fn set(&mut self, index: usize, key: &[u8], value: Option<&[u8]>);
    /// The same for a key that the map has never had.
    fn add(&mut self, index: usize, key: &[u8], value: &[u8]) {
        self.set(index, key, Some(value));
    }
    /// A number greater than any that this file has had.
    fn next_serial(&mut self) -> u64;
    fn commit(&mut self) -> Attempt<()>;
    fn close(self: Box<Self>) -> Attempt<()>;
}

#[derive(Default)]
pub(super) struct Entry {
    pub key: Vec<u8>,
    pub value: Vec<u8>,
}

/// Overwrites a buffer that is kept to save allocations.
#[inline]
pub(super) fn assign(buffer: &mut Vec<u8>, bytes: &[u8]) {
    buffer.clear();
    buffer.extend_from_slice(bytes);
}
