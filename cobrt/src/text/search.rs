//! Searching in text.
//!
//! Most fields are too short to repay setting up a vector search, so they are read eight bytes at a time instead.

/// From this length on, `memchr` is quicker.
const LONG: usize = 96;

/// The index of the first `pattern` in `text`. An empty pattern is never found.
#[inline]
pub(super) fn find(text: &[u8], pattern: &[u8]) -> Option<usize> {
    match *pattern {
        [] => None,
        [byte] => find_byte(text, byte),
        [first, ref rest @ ..] => find_several(text, first, rest),
    }
}

fn find_several(text: &[u8], first: u8, rest: &[u8]) -> Option<usize> {
    let starts = &text[..text.len().checked_sub(rest.len())?];
    let mut start = 0;
    loop {
        start += find_byte(&starts[start..], first)?;
        if text[start + 1..].iter().zip(rest).all(|(a, b)| a == b) {
            return Some(start);
        }
        start += 1;
    }
}

#[inline]
fn find_byte(text: &[u8], wanted: u8) -> Option<usize> {
    if text.len() >= LONG {
        return memchr::memchr(wanted, text);
    }
    let (words, rest) = text.as_chunks();
    for (index, word) in words.iter().enumerate() {
        if let marks @ 1.. = mark(*word, wanted) {
            return Some(index * 8 + marks.trailing_zeros() as usize / 8);
        }
    }
    rest.iter().position(|&byte| byte == wanted).map(|index| words.len() * 8 + index)
}

/// How often `wanted` occurs in `text`.
pub(super) fn count(text: &[u8], wanted: u8) -> usize {
    if text.len() >= LONG {
        return memchr::memchr_iter(wanted, text).count();
    }
    let (words, rest) = text.as_chunks();
    let lanes: u64 = words.iter().map(|word| mark(*word, wanted) >> 7).sum();
    (lanes.wrapping_mul(u64::from_le_bytes([1; 8])) >> 56) as usize
        + rest.iter().filter(|&&byte| byte == wanted).count()
}

/// A word with the high bit set in each byte that equals `wanted`.
#[inline]
fn mark(word: [u8; 8], wanted: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7F; 8]);
    let differences = u64::from_le_bytes(word) ^ u64::from_le_bytes([wanted; 8]);
    !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
}
