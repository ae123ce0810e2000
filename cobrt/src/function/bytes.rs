//! The vendors' verbs that work on stored bytes, whatever they stand for.

use crate::charset::Charset;
use crate::{Chars, Fault, TextBuf};

const WORD_BITS: i64 = 48;

/// `TRANSFORM FROM EBCDIC TO ASCII`: each character as its code in ISO 8859-1.
pub fn to_ascii<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    mapped(text, |byte| C::PAGE.latin1(byte))
}

/// `TRANSFORM FROM ASCII TO EBCDIC`: the reverse of [`to_ascii`].
pub fn from_ascii<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    mapped(text, |byte| C::PAGE.stored(byte))
}

/// `TRANSFORM` by a table: a byte of value `n` becomes the one at offset `n` of `table`, if it is that long.
pub fn translated<C: Charset>(text: &Chars<C>, table: &Chars<C>) -> TextBuf<C> {
    mapped(text, |byte| table.bytes.get(usize::from(byte)).copied().unwrap_or(byte))
}

/// The Burroughs `MOVE source TO word [from:to:count]`: the 48-bit `word` with `count` bits of `source` in it.
///
/// Bit 47 is the leftmost, and a field runs to the right from its first bit, round to 47 after 0.
///
/// ```
/// use cobrt::ascii::*;
///
/// let (word, source) = (Text::<6>::new(LOW_VALUES), Text::<6>::new(b"\0\0\0\0\0\xAD"));
/// assert_eq!(function::with_bits(&word, &source, 7, 11, 4), b"\0\0\0\0\x0A\0");
/// assert_eq!(function::with_bits(&word, &source, 7, 3, 8), b"\xD0\0\0\0\0\x0A");
/// ```
#[track_caller]
pub fn with_bits<C: Charset>(word: &Chars<C>, source: &Chars<C>, from: i64, to: i64, count: i64) -> TextBuf<C> {
    if !(0..WORD_BITS).contains(&from) || !(0..WORD_BITS).contains(&to) || !(0..=WORD_BITS).contains(&count) {
        Fault::raise(format!("[{from}:{to}:{count}] is not a part of a 48-bit word"));
    }
    let position = |bit: i64| (5 - bit.rem_euclid(WORD_BITS) as usize / 8, 1 << bit.rem_euclid(8));
    let mut result = word.to_owned();
    for step in 0..count {
        let ((read, tested), (written, mask)) = (position(from - step), position(to - step));
        if let (Some(source), Some(byte)) = (source.bytes.get(read), result.bytes.get_mut(written)) {
            *byte = if source & tested == 0 { *byte & !mask } else { *byte | mask };
        }
    }
    result
}

fn mapped<C: Charset>(text: &Chars<C>, change: impl Fn(u8) -> u8) -> TextBuf<C> {
    let mut changed = text.to_owned();
    changed.bytes.iter_mut().for_each(|byte| *byte = change(*byte));
    changed
}
