//! `UNSTRING`.

use std::marker::PhantomData;
use std::ops::Range;

use super::search::find;
use super::{Bytes, Chars, Source};
use crate::Subscript;
use crate::charset::Charset;

/// An `UNSTRING` statement under way. Each call takes one field, until the text is used up.
///
/// ```
/// use cobrt::ascii::*;
///
/// let line = Text::<12>::new("ADA;36;LEEDS");
/// let (mut name, mut age) = (Text::<5>::default(), Zoned::<3>::default());
/// let mut fields = line.unstring([Delimiter::one(";")]);
/// fields.next_into(&mut name);
/// if let Some(field) = fields.next_field() {
///     age.set_text(field.text);
/// }
/// assert!(name == "ADA" && age == 36);
/// assert_eq!((fields.count(), fields.pointer(), fields.overflowed()), (2, 8, true));
/// ```
#[derive(Debug)]
pub struct Splitter<'a, C: Charset, const N: usize> {
    text: &'a Chars<C>,
    delimiters: [Delimiter<C>; N],
    pointer: i64,
    has_bad_start: bool,
    count: i64,
}

/// An operand of `DELIMITED BY`.
///
/// ```
/// use cobrt::ascii::*;
///
/// let line = Text::<6>::new("A    B");
/// let mut words = line.unstring([Delimiter::all(SPACES)]);
/// words.next_field();
/// assert_eq!(*words.next_field().unwrap().text, "B");
/// ```
#[derive(Debug, Clone)]
pub struct Delimiter<C> {
    pattern: Bytes,
    repeats: bool,
    charset: PhantomData<C>,
}

/// What `UNSTRING` found for one receiver.
///
/// ```
/// use cobrt::ascii::*;
///
/// let sum = Text::<5>::new("12+30");
/// let field = sum.unstring([Delimiter::one("-"), Delimiter::one("+")]).next_field().unwrap();
/// assert!(*field.text == "12" && *field.delimiter == "+");
/// ```
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Field<'a, C: Charset> {
    /// The characters for `INTO`. Their length is the value for `COUNT IN`.
    pub text: &'a Chars<C>,
    /// The value for `DELIMITER IN`, which is empty at the end of the text.
    pub delimiter: &'a Chars<C>,
}

impl<C: Charset> Delimiter<C> {
    /// Each occurrence of `pattern` ends a field.
    #[inline]
    pub fn one(pattern: impl Source<C>) -> Self {
        Self { pattern: pattern.stored().into_owned(), repeats: false, charset: PhantomData }
    }

    /// `ALL`: occurrences that follow one another count as one.
    #[inline]
    pub fn all(pattern: impl Source<C>) -> Self {
        Self { repeats: true, ..Self::one(pattern) }
    }
}

impl<C: Charset> Chars<C> {
    /// `UNSTRING` this text. Where several delimiters match at one place, the first listed wins.
    #[inline]
    pub fn unstring<const N: usize>(&self, delimiters: [Delimiter<C>; N]) -> Splitter<'_, C, N> {
        Splitter { text: self, delimiters, pointer: 1, has_bad_start: false, count: 0 }
    }
}

impl<'a, C: Charset, const N: usize> Splitter<'a, C, N> {
    /// `WITH POINTER`. A pointer outside the text gives no fields, and an overflow.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn starting_at(mut self, pointer: impl Subscript) -> Self {
        self.pointer = pointer.position();
        self.has_bad_start = self.rest().is_none();
        self
    }

    /// The characters up to the next delimiter.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_field(&mut self) -> Option<Field<'a, C>> {
        let rest = self.rest()?;
        let (delimiter, consumed) = first_delimiter(rest, &self.delimiters);
        Some(self.take(&rest[..delimiter.start], &rest[delimiter], consumed))
    }

    /// The next `length` characters, or as many as remain.
    #[inline]
    pub fn next_sized(&mut self, length: i64) -> Option<Field<'a, C>> {
        let rest = self.rest()?;
        let length = length.clamp(0, rest.len() as i64) as usize;
        Some(self.take(&rest[..length], &[], length))
    }

    /// Moves the next field, if there is one, to `receiver`. Without delimiters it is as long as the receiver.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_into(&mut self, receiver: &mut Chars<C>) {
        if let Some(field) = if N == 0 { self.next_sized(receiver.length()) } else { self.next_field() } {
            receiver.set(field.text);
        }
    }

    /// The value for `WITH POINTER`: the position of the first character not yet examined.
    pub fn pointer(&self) -> i64 {
        self.pointer
    }

    /// What `TALLYING IN` adds: the number of fields taken.
    pub fn count(&self) -> i64 {
        self.count
    }

    /// `ON OVERFLOW`: characters remain, or the pointer started outside the text.
    pub fn overflowed(&self) -> bool {
        self.has_bad_start || self.rest().is_some()
    }

    #[inline]
    fn rest(&self) -> Option<&'a [u8]> {
        let start = usize::try_from(self.pointer).ok()?.checked_sub(1)?;
        self.text.bytes.get(start..).filter(|rest| !rest.is_empty())
    }

    #[inline]
    fn take(&mut self, text: &'a [u8], delimiter: &'a [u8], consumed: usize) -> Field<'a, C> {
        self.pointer += consumed as i64;
        self.count += 1;
        Field { text: Chars::from_bytes(text), delimiter: Chars::from_bytes(delimiter) }
    }
}

/// Where the first delimiter is, and where the next field starts.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_delimiter<C>(text: &[u8], delimiters: &[Delimiter<C>]) -> (Range<usize>, usize) {
    if let [Delimiter { pattern, repeats: false, .. }] = delimiters {
        let found = find(text, pattern).map_or(text.len()..text.len(), |start| start..start + pattern.len());
        return (found.clone(), found.end);
    }
    first_of_any(text, delimiters)
}

fn first_of_any<C>(text: &[u8], delimiters: &[Delimiter<C>]) -> (Range<usize>, usize) {
    let (mut start, mut found) = (text.len(), None);
    for delimiter in delimiters {
        // Only a match that starts earlier than the best so far is of use.
        let window = (start + delimiter.pattern.len()).saturating_sub(1).min(text.len());
        if let Some(index) = find(&text[..window], &delimiter.pattern) {
            (start, found) = (index, Some(delimiter));
        }
    }
    let Some(Delimiter { pattern, repeats, .. }) = found else { return (start..start, start) };
    let end = start + pattern.len();
    let more = text[end..].chunks(pattern.len()).take_while(|chunk| *repeats && chunk.iter().eq(pattern)).count();
    (start..end, end + more * pattern.len())
}
