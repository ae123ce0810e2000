//! `STRING`.

use super::search::find;
use super::{Chars, Source};
use crate::Subscript;
use crate::charset::Charset;

/// A `STRING` statement under way. Characters that it does not reach keep their values.
///
/// ```
/// use cobrt::ascii::*;
///
/// let (name, mut line) = (Text::<8>::new("ADA"), Text::<12>::default());
/// let end = line.string().push("HELLO, ").push_until(&name, SPACES).push("!").end();
/// assert_eq!(line, "HELLO, ADA!");
/// assert_eq!((end.pointer, end.overflowed), (12, false));
/// ```
#[derive(Debug)]
pub struct Joiner<'a, C: Charset> {
    receiver: &'a mut Chars<C>,
    state: Joined,
}

/// How a `STRING` statement ended.
///
/// ```
/// use cobrt::ascii::*;
///
/// assert!(Text::<2>::default().string().push("ABC").end().overflowed);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Joined {
    /// The value for `WITH POINTER`: the position after the last character written.
    pub pointer: i64,
    /// `ON OVERFLOW`: a character did not fit, or the pointer started outside the receiver.
    pub overflowed: bool,
}

impl<C: Charset> Chars<C> {
    /// `STRING ... INTO` this text.
    #[inline]
    pub fn string(&mut self) -> Joiner<'_, C> {
        self.string_at(1)
    }

    /// `STRING ... INTO` this text `WITH POINTER`.
    #[inline]
    #[track_caller]
    pub fn string_at(&mut self, pointer: impl Subscript) -> Joiner<'_, C> {
        let pointer = pointer.position();
        let overflowed = !(1..=self.length()).contains(&pointer);
        Joiner { receiver: self, state: Joined { pointer, overflowed } }
    }
}

impl<C: Charset> Joiner<'_, C> {
    /// `DELIMITED BY SIZE`
    #[inline]
    pub fn push(mut self, source: impl Source<C>) -> Self {
        self.state.append(&mut self.receiver.bytes, &source.stored());
        self
    }

    /// `DELIMITED BY`: the part of `source` before the first `delimiter`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_until(self, source: impl Source<C>, delimiter: impl Source<C>) -> Self {
        let source = source.stored();
        self.push(&source[..find(&source, &delimiter.stored()).unwrap_or(source.len())])
    }

    /// The pointer and the overflow condition.
    #[inline]
    pub fn end(self) -> Joined {
        self.state
    }
}

impl Joined {
    #[inline]
    fn append(&mut self, receiver: &mut [u8], source: &[u8]) {
        if self.overflowed {
            return;
        }
        let room = &mut receiver[self.pointer as usize - 1..];
        if let Some(place) = room.get_mut(..source.len()) {
            place.copy_from_slice(source);
            self.pointer += source.len() as i64;
        } else {
            *self = Self { pointer: self.pointer + fill_up(room, source), overflowed: true };
        }
    }
}

#[cold]
fn fill_up(room: &mut [u8], longer: &[u8]) -> i64 {
    room.copy_from_slice(&longer[..room.len()]);
    room.len() as i64
}
