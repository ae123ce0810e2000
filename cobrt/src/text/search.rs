//! Searching in text.
//!
//! Most fields are too short to repay setting up a vector search, so they are read eight bytes at a time instead.

/// From this length on, `memchr` is quicker.
const LONG: usize = 96;
const WORD: usize = 8;

/// The index of the first `pattern` in `text`. An empty pattern is never found.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find(text: &[u8], pattern: &[u8]) -> Option<usize> {
    match *pattern {
        [] => None,
        [byte] => find_byte(text, byte),
        _ => find_several(text, pattern),
    }
}

#[inline(never)]
fn find_byte(text: &[u8], wanted: u8) -> Option<usize> {
    match text.len() {
        LONG.. => memchr::memchr(wanted, text),
        WORD.. => first_marked(text.len(), |at| mark(word_at(text, at), wanted), |_| true),
        _ => text.iter().position(|&byte| byte == wanted),
    }
}

/// Looks closely only where both ends of the pattern match.
#[inline]
fn find_several(text: &[u8], pattern: &[u8]) -> Option<usize> {
    match *pattern {
        [first, ref inside @ .., last] if text.len() >= pattern.len() - 1 + WORD => {
            let ends = &text[pattern.len() - 1..];
            first_marked(
                ends.len(),
                |at| mark(word_at(text, at), first) & mark(word_at(ends, at), last),
                |start| text[start + 1..][..inside.len()].iter().zip(inside).all(|(a, b)| a == b),
            )
        }
        _ => find_in_short(text, pattern),
    }
}

fn find_in_short(text: &[u8], pattern: &[u8]) -> Option<usize> {
    text.windows(pattern.len()).position(|window| window.iter().zip(pattern).all(|(a, b)| a == b))
}

/// The first of `length` places that has a mark and is wanted. The last word may overlap the one before it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_marked(length: usize, marks_from: impl Fn(usize) -> u64, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
    let (mut at, last) = (0, length - WORD);
    loop {
        let mut marks = marks_from(at);
        while marks != 0 {
            let place = at + marks.trailing_zeros() as usize / 8;
            if is_wanted(place) {
                return Some(place);
            }
            marks &= marks - 1;
        }
        if at == last {
            return None;
        }
        at = last.min(at + WORD);
    }
}

/// How often `wanted` occurs in `text`.
#[inline]
pub(super) fn count(text: &[u8], wanted: u8) -> usize {
    if text.len() >= LONG {
        return memchr::memchr_iter(wanted, text).count();
    }
    let Some(&last_word) = text.last_chunk() else { return text.iter().filter(|&&byte| byte == wanted).count() };
    let (words, rest) = text.as_chunks();
    let in_rest = mark(last_word, wanted).unbounded_shr(8 * (WORD - rest.len()) as u32);
    let lanes = words.iter().fold(in_rest >> 7, |lanes, word| lanes + (mark(*word, wanted) >> 7));
    (lanes.wrapping_mul(u64::from_le_bytes([1; WORD])) >> 56) as usize
}

/// The length of `text` without the `padding` at its end.
#[inline]
pub(crate) fn unpadded_length(mut text: &[u8], padding: u8) -> usize {
    while let Some((rest, word)) = text.split_last_chunk() {
        match u64::from_le_bytes(*word) ^ u64::from_le_bytes([padding; WORD]) {
            0 => text = rest,
            others => return text.len() - others.leading_zeros() as usize / 8,
        }
    }
    text.iter().rposition(|&byte| byte != padding).map_or(0, |last| last + 1)
}

#[inline]
fn word_at(text: &[u8], start: usize) -> [u8; WORD] {
    bytemuck::pod_read_unaligned(&text[start..start + WORD])
}

/// A word with the high bit set in each byte that equals `wanted`.
#[inline]
fn mark(word: [u8; 8], wanted: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7F; 8]);
    let differences = u64::from_le_bytes(word) ^ u64::from_le_bytes([wanted; 8]);
    !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
}
