//! Searching in text.
//!
//! Most fields are too short to repay setting up a vector search, so they are read eight bytes at a time instead.

/// From this length on, `memchr` is quicker.
const LONG: usize = 96;
const WORD: usize = 8;

/// The index of the first `pattern` in `text`. An empty pattern is never found.
#[inline]
pub(super) fn find(text: &[u8], pattern: &[u8]) -> Option<usize> {
    match *pattern {
        [] => None,
        [byte] => find_byte(text, byte),
        [first, .., last] => find_several(text, pattern, first, last),
    }
}

/// Looks closely only where both ends of the pattern match.
fn find_several(text: &[u8], pattern: &[u8], first: u8, last: u8) -> Option<usize> {
    let ends = text.get(pattern.len() - 1..)?;
    let starts = &text[..ends.len()];
    let is_match = |&start: &usize| text[start..].iter().zip(pattern).all(|(a, b)| a == b);
    let Some(last_word) = starts.len().checked_sub(WORD) else {
        return (0..starts.len()).find(|start| starts[*start] == first && is_match(start));
    };
    let mut at = 0;
    loop {
        let mut marks = mark(word_at(starts, at), first) & mark(word_at(ends, at), last);
        while marks != 0 {
            if let Some(start) = Some(at + first_marked(marks)).filter(is_match) {
                return Some(start);
            }
            marks &= marks - 1;
        }
        if at == last_word {
            return None;
        }
        at = last_word.min(at + WORD);
    }
}

#[inline]
fn find_byte(text: &[u8], wanted: u8) -> Option<usize> {
    if text.len() >= LONG {
        return memchr::memchr(wanted, text);
    }
    let Some(&last_word) = text.last_chunk() else { return text.iter().position(|&byte| byte == wanted) };
    for (index, word) in text.as_chunks().0.iter().enumerate() {
        if let marks @ 1.. = mark(*word, wanted) {
            return Some(index * WORD + first_marked(marks));
        }
    }
    let marks = mark(last_word, wanted);
    (marks != 0).then(|| text.len() - WORD + first_marked(marks))
}

/// How often `wanted` occurs in `text`.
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

#[inline]
fn first_marked(marks: u64) -> usize {
    marks.trailing_zeros() as usize / 8
}

/// A word with the high bit set in each byte that equals `wanted`.
#[inline]
fn mark(word: [u8; 8], wanted: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7F; 8]);
    let differences = u64::from_le_bytes(word) ^ u64::from_le_bytes([wanted; 8]);
    !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
}
