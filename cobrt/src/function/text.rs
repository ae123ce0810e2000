//! Functions of text.

use crate::charset::Charset;
use crate::{Chars, TextBuf};

/// `ORD`: the place of the first character in the native collating sequence, from 1.
pub fn ord<C: Charset>(text: &Chars<C>) -> i64 {
    i64::from(*text.bytes.first().unwrap_or(&C::PAGE.space())) + 1
}

/// `UPPER-CASE`, of the letters a to z.
pub fn upper_case<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    change_case(text, b'a')
}

/// `LOWER-CASE`, of the letters A to Z.
pub fn lower_case<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    change_case(text, b'A')
}

/// `REVERSE`
pub fn reverse<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    let mut reversed = text.to_owned();
    reversed.bytes.reverse();
    reversed
}

/// `TRIM`: without spaces at either end. Nothing is left of text that is all spaces.
pub fn trim<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    TextBuf::new(trimmed(&text.bytes, C::PAGE.space()))
}

/// `TRIM` with `LEADING`.
pub fn trim_leading<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    TextBuf::new(without_leading(&text.bytes, C::PAGE.space()))
}

/// `TRIM` with `TRAILING`.
pub fn trim_trailing<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    TextBuf::new(without_trailing(&text.bytes, C::PAGE.space()))
}

pub(super) fn trimmed(bytes: &[u8], space: u8) -> &[u8] {
    without_leading(without_trailing(bytes, space), space)
}

fn without_leading(bytes: &[u8], space: u8) -> &[u8] {
    &bytes[bytes.iter().position(|&byte| byte != space).unwrap_or(bytes.len())..]
}

fn without_trailing(bytes: &[u8], space: u8) -> &[u8] {
    &bytes[..bytes.iter().rposition(|&byte| byte != space).map_or(0, |last| last + 1)]
}

/// Changes the letters that have the case of `a`. Ranges, unlike a table, let the loop work on many bytes at once.
#[inline]
fn change_case<C: Charset>(text: &Chars<C>, a: u8) -> TextBuf<C> {
    let case_bit = C::PAGE.stored(b'a') ^ C::PAGE.stored(b'A');
    // EBCDIC has the alphabet in three runs: A to I, J to R and S to Z.
    let runs = [(0, 9), (9, 9), (18, 8)].map(|(offset, length)| (C::PAGE.stored(a + offset), length));
    let mut changed = text.to_owned();
    for byte in &mut changed.bytes {
        let is_letter = runs.iter().fold(false, |found, &(first, length)| found | (byte.wrapping_sub(first) < length));
        *byte ^= if is_letter { case_bit } else { 0 };
    }
    changed
}
