//! The types that own text.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::marker::PhantomData;

use bytemuck::{Pod, Zeroable};

use super::chars::compare_padded;
use super::{Bytes, Chars, SPACES, Source};
use crate::charset::Charset;
use crate::{Storage, Subscript};

/// `PIC X(N)` or `PIC A(N)`. Its methods are those of [`Chars`].
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut name = Text::<5>::new("ADA");
/// assert_eq!(name.as_ref(), b"ADA  ");
/// name.set("LOVELACE");
/// assert_eq!(name, "LOVEL");
/// ```
#[repr(transparent)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Text<C, const N: usize>([u8; N], PhantomData<C>);

impl<C: Charset, const N: usize> Text<C, N> {
    /// A field to which `source` has been moved.
    #[inline]
    pub fn new(source: impl Source<C>) -> Self {
        let mut text = Self([0; N], PhantomData);
        text.set(source);
        text
    }

    /// The same for a `const`. In EBCDIC, `text` must be ASCII.
    pub const fn constant(text: &str) -> Self {
        assert!(text.is_ascii() || !C::PAGE.is_ebcdic(), "a constant in EBCDIC has only ASCII characters");
        let (mut bytes, mut index) = ([C::PAGE.space(); N], 0);
        while index < N && index < text.len() {
            bytes[index] = C::PAGE.stored(text.as_bytes()[index]);
            index += 1;
        }
        Self(bytes, PhantomData)
    }
}

/// `PIC X(N) JUSTIFIED RIGHT`
///
/// ```
/// use cobrt::ascii::*;
///
/// assert_eq!(JustifiedText::<5>::new("ADA"), "  ADA");
/// assert_eq!(JustifiedText::<5>::new("LOVELACE"), "ELACE");
/// ```
#[repr(transparent)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct JustifiedText<C, const N: usize>([u8; N], PhantomData<C>);

impl<C: Charset, const N: usize> JustifiedText<C, N> {
    /// A field to which `source` has been moved.
    pub fn new(source: impl Source<C>) -> Self {
        let mut text = Self([0; N], PhantomData);
        text.set(source);
        text
    }

    /// `MOVE`: copies `source`, cut or padded with spaces on the left.
    #[inline]
    pub fn set<S: Source<C>>(&mut self, source: S) {
        if S::REPEATS {
            Chars::set(self, source);
        } else {
            copy_justified(&mut self.0, &source.stored(), C::PAGE.space());
        }
    }
}

#[inline]
fn copy_justified(receiver: &mut [u8], source: &[u8], space: u8) {
    let (padding, tail) = receiver.split_at_mut(receiver.len().saturating_sub(source.len()));
    padding.fill(space);
    tail.copy_from_slice(&source[source.len() - tail.len()..]);
}

macro_rules! fixed_length {
    ($($name:ident)*) => {$(
        impl<C: Charset, const N: usize> Default for $name<C, N> {
            #[inline]
            fn default() -> Self {
                Self::new(SPACES)
            }
        }

        impl<C: Charset, const N: usize> Storage for $name<C, N> {
            type Charset = C;
        }

        text_field!([C: Charset, const N: usize,] $name<C, N>);
    )*};
}

/// Makes a tuple struct whose first field is its bytes behave as text.
macro_rules! text_field {
    ([$($generics:tt)*] $type:ty) => {
        $crate::__behave_as_text!([$($generics)*] $type, C, |this| this.0.as_ref(), this.0.as_mut());

        impl<$($generics)*> fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&**self, f)
            }
        }
    };
}
pub(crate) use text_field;

fixed_length!(Text JustifiedText);

/// Text whose length is known only at run time, such as the result of a function. A short one does not allocate.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut line = Text::<6>::new("ABCDEF");
/// let copy: TextBuf = line.part(1, 4).to_owned();
/// line.tail_mut(3).set(copy);
/// assert_eq!(line, "ABABCD");
/// ```
#[derive(Clone, Default)]
pub struct TextBuf<C>(Bytes, PhantomData<C>);

impl<C: Charset> TextBuf<C> {
    /// A copy of `source`.
    #[inline]
    pub fn new(source: impl Source<C>) -> Self {
        Self(source.stored().into_owned(), PhantomData)
    }

    /// A copy of `source`, padded with spaces or cut to `length`.
    pub fn padded(source: impl Source<C>, length: impl Subscript) -> Self {
        let mut text = Self(Bytes::from_elem(0, usize::try_from(length.position()).unwrap_or(0)), PhantomData);
        text.set(source);
        text
    }

    /// `FUNCTION CHAR`: the character with this ordinal, from 1 to 256, or else the first character.
    pub fn character(ordinal: impl Subscript) -> Self {
        Self::new([u8::try_from(ordinal.position().saturating_sub(1)).unwrap_or(0)])
    }
}

text_field!([C: Charset,] TextBuf<C>);

impl<C: Charset> Borrow<Chars<C>> for TextBuf<C> {
    fn borrow(&self) -> &Chars<C> {
        self
    }
}

impl<C: Charset> Eq for TextBuf<C> {}

impl<C: Charset> Ord for TextBuf<C> {
    fn cmp(&self, other: &Self) -> Ordering {
        compare_padded(&self.0, &other.0, C::PAGE.space())
    }
}
