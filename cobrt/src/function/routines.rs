//! The called routines that only compute. Each gives the new contents of the item that the routine changes.

use super::text::trimmed;
use crate::charset::Charset;
use crate::{Chars, Fault, TextBuf};

/// `CBL_AND`, on the first `length` bytes.
#[track_caller]
pub fn bit_and<C: Charset>(source: &Chars<C>, target: &Chars<C>, length: i64) -> TextBuf<C> {
    combined(source, target, length, |a, b| a & b)
}

/// `CBL_OR`.
#[track_caller]
pub fn bit_or<C: Charset>(source: &Chars<C>, target: &Chars<C>, length: i64) -> TextBuf<C> {
    combined(source, target, length, |a, b| a | b)
}

/// `CBL_XOR`.
#[track_caller]
pub fn bit_xor<C: Charset>(source: &Chars<C>, target: &Chars<C>, length: i64) -> TextBuf<C> {
    combined(source, target, length, |a, b| a ^ b)
}

/// `CBL_NOT`.
#[track_caller]
pub fn bit_not<C: Charset>(target: &Chars<C>, length: i64) -> TextBuf<C> {
    combined(target, target, length, |a, _| !a)
}

/// `CBL_TOUPPER`.
#[track_caller]
pub fn upper_case_first<C: Charset>(target: &Chars<C>, length: i64) -> TextBuf<C> {
    combined(&super::upper_case(target), target, length, |a, _| a)
}

/// `CBL_TOLOWER`.
#[track_caller]
pub fn lower_case_first<C: Charset>(target: &Chars<C>, length: i64) -> TextBuf<C> {
    combined(&super::lower_case(target), target, length, |a, _| a)
}

/// `CBL_GC_PRINTABLE`: with the first character of `mark` for each that is not printable ASCII.
pub fn printable<C: Charset>(text: &Chars<C>, mark: &Chars<C>) -> TextBuf<C> {
    let (mut shown, mark) = (text.to_owned(), *mark.bytes.first().unwrap_or(&C::PAGE.space()));
    shown.bytes.iter_mut().filter(|byte| !matches!(C::PAGE.latin1(**byte), b' '..=b'~')).for_each(|byte| *byte = mark);
    shown
}

/// `C$JUSTIFY`: to the left if `side` begins with `L`, to the centre if with `C`, and otherwise to the right.
pub fn justified<C: Charset>(text: &Chars<C>, side: &Chars<C>) -> TextBuf<C> {
    let words = trimmed(&text.bytes, C::PAGE.space());
    let room = text.bytes.len() - words.len();
    let start = match side.bytes.first().map(|&side| C::PAGE.latin1(side)) {
        Some(b'L') => 0,
        Some(b'C') => room / 2,
        _ => room,
    };
    let mut moved = TextBuf::padded(" ", text.length());
    moved.bytes[start..][..words.len()].copy_from_slice(words);
    moved
}

/// The number that an alphanumeric argument stands for: its last eight bytes, most significant first.
pub fn big_endian<C: Charset>(bytes: &Chars<C>) -> i64 {
    bytes.bytes.iter().fold(0, |value, &byte| value << 8 | i64::from(byte))
}

#[track_caller]
fn combined<C: Charset>(source: &Chars<C>, target: &Chars<C>, length: i64, combine: fn(u8, u8) -> u8) -> TextBuf<C> {
    let (length, mut result) = (within(length, source).min(within(length, target)), target.to_owned());
    result.bytes[..length].iter_mut().zip(&source.bytes).for_each(|(byte, &other)| *byte = combine(other, *byte));
    result
}

/// A routine's count of bytes, which must not reach past `item`. A negative one is zero.
#[track_caller]
pub(crate) fn within<C: Charset>(length: i64, item: &Chars<C>) -> usize {
    if length > item.length() {
        Fault::raise(format!("a length of {length} reaches outside an argument of {} bytes", item.length()));
    }
    length.max(0) as usize
}
