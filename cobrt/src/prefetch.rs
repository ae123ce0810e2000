//! Brings records into the cache before they are needed.

use std::hint::black_box;

const CACHE_LINE: usize = 64;

/// Touches the first lines of the records of `size` bytes at `starts`. Each loop is short, so that the processor waits
/// for many loads at once.
#[inline]
pub(crate) fn touch(bytes: &[u8], starts: impl Iterator<Item = usize> + Clone, size: usize) {
    let last = size.saturating_sub(1).min(4 * CACHE_LINE);
    for offset in (0..last).step_by(CACHE_LINE).chain([last]) {
        black_box(starts.clone().fold(0, |sum, start| sum ^ bytes.get(start + offset).unwrap_or(&0)));
    }
}
