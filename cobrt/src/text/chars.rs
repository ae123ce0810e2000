//! The behaviour that all text shares.

use std::cmp::Ordering;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use bytemuck::{Pod, TransparentWrapper};

use super::source::encode_ascii;
use super::{Characters, Source, Stored, TextBuf};
use crate::charset::{Charset, CodePage};
use crate::show::show_stored;
use crate::storage::{view_at, view_at_mut};
use crate::{Fault, Show, Subscript};

/// Characters in the character set `C`: what `str` is to `String`. Every text field and record dereferences to it.
///
/// Positions count from 1, and the shorter side of a comparison is padded with spaces.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut date = Text::<10>::new("2024-01-31");
/// date.part_mut(6, 2).set("12");
/// assert_eq!(*date.tail(6), "12-31  ");
/// assert!(date.part(1, 4).is_numeric());
/// ```
#[repr(transparent)]
#[derive(TransparentWrapper)]
#[transparent(Slice)]
pub struct Chars<C> {
    charset: PhantomData<C>,
    pub(crate) bytes: Slice,
}

/// The derive accepts only a name for the wrapped type.
type Slice = [u8];

impl<C: Charset> Chars<C> {
    /// Stored bytes as characters.
    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> &Self {
        Self::wrap_ref(bytes)
    }

    /// Stored bytes as characters that can be changed.
    #[inline]
    pub fn from_bytes_mut(bytes: &mut [u8]) -> &mut Self {
        Self::wrap_mut(bytes)
    }

    /// `MOVE`: copies `source`, cut or padded with spaces on the right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set<S: Source<C>>(&mut self, source: S) {
        if S::REPEATS {
            fill(&mut self.bytes, &source.stored(), C::PAGE.space());
        } else if const { C::PAGE.is_ebcdic() }
            && let Some(text) = source.unencoded()
            && encode_ascii(text, C::PAGE, &mut self.bytes)
        {
            self.bytes.get_mut(text.len()..).unwrap_or_default().fill(C::PAGE.space());
        } else {
            copy_padded(&mut self.bytes, &source.stored(), C::PAGE.space());
        }
    }

    /// `FUNCTION LENGTH`
    #[inline]
    pub fn length(&self) -> i64 {
        self.bytes.len() as i64
    }

    /// Reference modification, `(start:length)`. A part that is empty or not inside raises a [`Fault`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn part(&self, start: impl Subscript, length: impl Subscript) -> &Self {
        Self::from_bytes(&self.bytes[part_range(start.position(), length.position(), self.bytes.len())])
    }

    /// [`part`](Self::part) as a receiver.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn part_mut(&mut self, start: impl Subscript, length: impl Subscript) -> &mut Self {
        let range = part_range(start.position(), length.position(), self.bytes.len());
        Self::from_bytes_mut(&mut self.bytes[range])
    }

    /// Reference modification to the end, `(start:)`. A start that is not inside raises a [`Fault`].
    #[inline]
    #[track_caller]
    pub fn tail(&self, start: impl Subscript) -> &Self {
        Self::from_bytes(&self.bytes[start_index(start.position(), self.bytes.len())..])
    }

    /// [`tail`](Self::tail) as a receiver.
    #[inline]
    #[track_caller]
    pub fn tail_mut(&mut self, start: impl Subscript) -> &mut Self {
        let start = start_index(start.position(), self.bytes.len());
        Self::from_bytes_mut(&mut self.bytes[start..])
    }

    /// The first `length` characters, which may be none: the part of an `OCCURS DEPENDING ON` group that is in use.
    #[inline]
    #[track_caller]
    pub fn first(&self, length: impl Subscript) -> &Self {
        Self::from_bytes(&self.bytes[..prefix_length(length.position(), self.bytes.len())])
    }

    /// [`first`](Self::first) as a receiver.
    #[inline]
    #[track_caller]
    pub fn first_mut(&mut self, length: impl Subscript) -> &mut Self {
        let length = prefix_length(length.position(), self.bytes.len());
        Self::from_bytes_mut(&mut self.bytes[..length])
    }

    /// The leading bytes as a field or record. Too few of them raise a [`Fault`].
    #[inline]
    #[track_caller]
    pub fn view<T: Pod>(&self) -> &T {
        view_at(&self.bytes, 0)
    }

    /// [`view`](Self::view) as a receiver.
    #[inline]
    #[track_caller]
    pub fn view_mut<T: Pod>(&mut self) -> &mut T {
        view_at_mut(&mut self.bytes, 0)
    }

    /// The text, decoded and without spaces at either end.
    pub fn trimmed(&self) -> String {
        decode(&self.bytes, C::PAGE).trim_matches(' ').to_owned()
    }

    /// `IS NUMERIC`: only digits.
    #[inline]
    pub fn is_numeric(&self) -> bool {
        self.bytes.iter().all(|byte| byte ^ C::PAGE.stored(b'0') <= 9)
    }

    /// `IS ALPHABETIC`: only the letters A to Z, in either case, and spaces.
    pub fn is_alphabetic(&self) -> bool {
        self.has_only_spaces_and(u8::is_ascii_alphabetic)
    }

    /// `IS ALPHABETIC-UPPER`
    pub fn is_alphabetic_upper(&self) -> bool {
        self.has_only_spaces_and(u8::is_ascii_uppercase)
    }

    /// `IS ALPHABETIC-LOWER`
    pub fn is_alphabetic_lower(&self) -> bool {
        self.has_only_spaces_and(u8::is_ascii_lowercase)
    }

    /// The test of a `CLASS` clause: only characters that are in `class`.
    pub fn consists_of(&self, class: impl Source<C>) -> bool {
        consists_of(&self.bytes, &class.stored())
    }

    fn has_only_spaces_and(&self, is_letter: impl Fn(&u8) -> bool) -> bool {
        self.bytes.iter().map(|&byte| C::PAGE.latin1(byte)).all(|character| character == b' ' || is_letter(&character))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn copy_padded(receiver: &mut [u8], source: &[u8], space: u8) {
    let (head, padding) = receiver.split_at_mut(source.len().min(receiver.len()));
    head.copy_from_slice(&source[..head.len()]);
    padding.fill(space);
}

/// Repeats `pattern` all through `receiver`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn fill(receiver: &mut [u8], pattern: &[u8], space: u8) {
    match *pattern {
        [] => receiver.fill(space),
        [byte] => receiver.fill(byte),
        _ => fill_with_several(receiver, pattern),
    }
}

fn fill_with_several(receiver: &mut [u8], pattern: &[u8]) {
    for chunk in receiver.chunks_mut(pattern.len()) {
        chunk.copy_from_slice(&pattern[..chunk.len()]);
    }
}

fn consists_of(bytes: &[u8], class: &[u8]) -> bool {
    let mut is_member = [false; 256];
    class.iter().for_each(|&byte| is_member[usize::from(byte)] = true);
    bytes.iter().all(|&byte| is_member[usize::from(byte)])
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
fn part_range(start: i64, length: i64, size: usize) -> Range<usize> {
    let start = start_index(start, size);
    match usize::try_from(length) {
        Ok(length @ 1..) if length <= size - start => start..start + length,
        _ => raise_outside("length", length, 1, size - start),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
fn start_index(start: i64, size: usize) -> usize {
    match usize::try_from(start.wrapping_sub(1)) {
        Ok(index) if index < size => index,
        _ => raise_outside("position", start, 1, size),
    }
}

#[inline]
#[track_caller]
fn prefix_length(length: i64, size: usize) -> usize {
    match usize::try_from(length) {
        Ok(length) if length <= size => length,
        _ => raise_outside("length", length, 0, size),
    }
}

#[cold]
#[track_caller]
fn raise_outside(what: &str, value: i64, least: usize, greatest: usize) -> ! {
    Fault::raise(format!("{what} {value} is outside {least} to {greatest}"))
}

impl<C: Charset, S: Characters<C> + ?Sized> PartialEq<S> for Chars<C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn eq(&self, other: &S) -> bool {
        if S::REPEATS {
            equals_repeated(&self.bytes, &other.stored(), C::PAGE.space())
        } else {
            equals_padded(&self.bytes, &other.stored(), C::PAGE.space())
        }
    }
}

impl<C: Charset, S: Characters<C> + ?Sized> PartialOrd<S> for Chars<C> {
    #[inline]
    fn partial_cmp(&self, other: &S) -> Option<Ordering> {
        Some(if S::REPEATS {
            compare_repeated(&self.bytes, &other.stored(), C::PAGE.space())
        } else {
            compare_padded(&self.bytes, &other.stored(), C::PAGE.space())
        })
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn equals_padded(left: &[u8], right: &[u8], space: u8) -> bool {
    let common = left.len().min(right.len());
    let rest = if left.len() > common { &left[common..] } else { &right[common..] };
    left[..common] == right[..common] && (rest.is_empty() || is_all(rest, space))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn equals_repeated(left: &[u8], pattern: &[u8], space: u8) -> bool {
    match (left, pattern) {
        ([only], [byte]) => only == byte,
        (_, [byte]) => is_all(left, *byte),
        _ => compare_repeated(left, pattern, space).is_eq(),
    }
}

fn is_all(bytes: &[u8], wanted: u8) -> bool {
    let (words, rest) = bytes.as_chunks::<8>();
    words.iter().all(|word| *word == [wanted; 8]) && rest.iter().all(|&byte| byte == wanted)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn compare_padded(left: &[u8], right: &[u8], space: u8) -> Ordering {
    if left.len() == right.len() { left.cmp(right) } else { compare_unequal_lengths(left, right, space) }
}

fn compare_unequal_lengths(left: &[u8], right: &[u8], space: u8) -> Ordering {
    let common = left.len().min(right.len());
    left[..common]
        .cmp(&right[..common])
        .then_with(|| compare_repeated(&left[common..], &[], space))
        .then_with(|| compare_repeated(&right[common..], &[], space).reverse())
}

fn compare_repeated(left: &[u8], pattern: &[u8], space: u8) -> Ordering {
    let pattern = if pattern.is_empty() { &[space] } else { pattern };
    left.iter().cmp(pattern.iter().cycle().take(left.len()))
}

impl<C> Characters<C> for Chars<C> {
    #[inline]
    fn stored(&self) -> Stored<'_> {
        Stored::borrowed(&self.bytes)
    }
}

impl<C: Charset> Show for Chars<C> {
    fn show(&self, line: &mut Vec<u8>) {
        show_stored(&self.bytes, C::PAGE, line);
    }
}

impl<C: Charset> ToOwned for Chars<C> {
    type Owned = TextBuf<C>;

    #[inline]
    fn to_owned(&self) -> TextBuf<C> {
        TextBuf::new(self)
    }
}

impl<C> AsRef<[u8]> for Chars<C> {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl<C> AsMut<[u8]> for Chars<C> {
    #[inline]
    fn as_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }
}

impl<C: Charset> fmt::Display for Chars<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&decode(&self.bytes, C::PAGE))
    }
}

impl<C: Charset> fmt::Debug for Chars<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&decode(&self.bytes, C::PAGE), f)
    }
}

/// ASCII storage is read as UTF-8 if it is that, and otherwise as ISO 8859-1.
fn decode(bytes: &[u8], page: &CodePage) -> String {
    match str::from_utf8(bytes) {
        Ok(text) if !page.is_ebcdic() => text.to_owned(),
        _ => bytes.iter().map(|&byte| page.decode(byte)).collect(),
    }
}
