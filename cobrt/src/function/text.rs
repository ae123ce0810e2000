//! Functions of text.

use crate::charset::Charset;
use crate::text::{Case, unpadded_length};
use crate::{Chars, TextBuf};

/// `ORD`: the place of the first character in the native collating sequence, from 1.
pub fn ord<C: Charset>(text: &Chars<C>) -> i64 {
    i64::from(*text.bytes.first().unwrap_or(&C::PAGE.space())) + 1
}

/// `UPPER-CASE`, of the letters a to z.
#[inline]
pub fn upper_case<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    with_case(text, Case::Upper)
}

/// `LOWER-CASE`, of the letters A to Z.
#[inline]
pub fn lower_case<C: Charset>(text: &Chars<C>) -> TextBuf<C> {
    with_case(text, Case::Lower)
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

/// `STORED-CHAR-LENGTH`: the length without trailing spaces.
pub fn stored_char_length<C: Charset>(text: &Chars<C>) -> i64 {
    without_trailing(&text.bytes, C::PAGE.space()).len() as i64
}

/// `CONCATENATE`
pub fn concatenate<C: Charset>(parts: impl IntoIterator<Item = TextBuf<C>>) -> TextBuf<C> {
    let mut whole = Vec::new();
    parts.into_iter().for_each(|part| whole.extend_from_slice(&part.bytes));
    TextBuf::new(whole)
}

/// `SUBSTITUTE`. `pairs` has each text to find, and then its replacement. At each position the first that fits wins.
pub fn substitute<C: Charset>(text: &Chars<C>, pairs: impl IntoIterator<Item = TextBuf<C>>) -> TextBuf<C> {
    replaced(text, pairs, Chars::to_owned)
}

/// `SUBSTITUTE-CASE`: [`substitute`], finding letters in either case.
pub fn substitute_case<C: Charset>(text: &Chars<C>, pairs: impl IntoIterator<Item = TextBuf<C>>) -> TextBuf<C> {
    replaced(text, pairs, upper_case)
}

fn replaced<C: Charset>(
    text: &Chars<C>,
    pairs: impl IntoIterator<Item = TextBuf<C>>,
    fold: fn(&Chars<C>) -> TextBuf<C>,
) -> TextBuf<C> {
    let mut pairs = pairs.into_iter();
    let pairs = Vec::from_iter(std::iter::from_fn(|| Some((fold(&pairs.next()?), pairs.next()?))));
    let (folded, mut result, mut at) = (fold(text), Vec::new(), 0);
    while at < text.bytes.len() {
        let found = pairs.iter().find(|(old, _)| !old.bytes.is_empty() && folded.bytes[at..].starts_with(&old.bytes));
        result.extend_from_slice(found.map_or(&text.bytes[at..=at], |(_, new)| &new.bytes));
        at += found.map_or(1, |(old, _)| old.bytes.len());
    }
    TextBuf::new(result)
}

pub(super) fn trimmed(bytes: &[u8], space: u8) -> &[u8] {
    without_leading(without_trailing(bytes, space), space)
}

fn without_leading(bytes: &[u8], space: u8) -> &[u8] {
    &bytes[bytes.iter().position(|&byte| byte != space).unwrap_or(bytes.len())..]
}

fn without_trailing(bytes: &[u8], space: u8) -> &[u8] {
    &bytes[..unpadded_length(bytes, space)]
}

#[inline]
fn with_case<C: Charset>(text: &Chars<C>, case: Case) -> TextBuf<C> {
    let mut changed = text.to_owned();
    case.apply::<C>(&mut changed.bytes);
    changed
}
