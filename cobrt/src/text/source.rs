//! What can be moved to text or compared with it.

use std::ops::Deref;

use super::{Bytes, INLINE_BYTES, TextBuf};
use crate::charset::{Charset, CodePage};
use crate::format::Format;
use crate::{DecimalComma, Number, Show};

/// A sender of characters in the character set `C`.
///
/// String literals are encoded, byte strings are taken as stored, fields and records send their bytes, and a
/// [`Number`](crate::Number) sends its digits. [`Figurative`] constants and [`all`] repeat to fill the receiver.
/// A field or a record is sent by reference, so that a large one is not copied on the way.
///
/// ```
/// use cobrt::cp037::*;
///
/// let mut code = Text::<3>::new("A1");
/// assert_eq!(code.as_ref(), [0xC1, 0xF1, 0x40]);
/// code.set(Packed::<2>::new(7));
/// assert_eq!(code, "07");
/// ```
pub trait Source<C>: Characters<C> {}

/// What can be compared with text: any [`Source`], and the fields and records themselves.
///
/// ```
/// use cobrt::{Characters, ascii::*, charset::Ascii};
///
/// fn is_code(field: &Chars, code: impl Characters<Ascii>) -> bool {
///     *field == code
/// }
/// assert!(is_code(&Text::<4>::new("A1"), Text::<2>::new("A1")));
/// ```
pub trait Characters<C> {
    /// Whether the characters repeat to fill their receiver.
    #[doc(hidden)]
    const REPEATS: bool = false;

    /// One occurrence of the characters, as they are stored in `C`.
    #[doc(hidden)]
    fn stored(&self) -> Stored<'_>;

    /// The characters, if they have yet to be encoded.
    #[doc(hidden)]
    #[inline]
    fn unencoded(&self) -> Option<&str> {
        None
    }
}

impl<C, S: Characters<C> + ?Sized> Source<C> for &S {}
impl<C, S: Characters<C> + ?Sized> Source<C> for &mut S {}
impl<C: Charset> Source<C> for String {}
impl<C> Source<C> for Vec<u8> {}
impl<C, const N: usize> Source<C> for [u8; N] {}
impl<C: Charset> Source<C> for Figurative {}
impl<C, S: Source<C>> Source<C> for All<S> {}
impl<C: Charset> Source<C> for TextBuf<C> {}
impl<C: Charset, S: Source<C>> Source<C> for DecimalComma<S> {}
impl<F: Format> Source<F::Charset> for Number<F> {}

/// The bytes of a [`Source`].
#[doc(hidden)]
pub struct Stored<'a>(Holder<'a>);

enum Holder<'a> {
    Borrowed(&'a [u8]),
    Owned(Bytes),
}

impl<'a> Stored<'a> {
    #[inline]
    pub fn borrowed(bytes: &'a [u8]) -> Self {
        Self(Holder::Borrowed(bytes))
    }

    #[inline]
    pub(crate) fn owned(bytes: Bytes) -> Self {
        Self(Holder::Owned(bytes))
    }

    #[inline]
    pub(crate) fn into_owned(self) -> Bytes {
        match self.0 {
            Holder::Borrowed(bytes) => Bytes::from_slice(bytes),
            Holder::Owned(bytes) => bytes,
        }
    }
}

impl Deref for Stored<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match &self.0 {
            Holder::Borrowed(bytes) => bytes,
            Holder::Owned(bytes) => bytes,
        }
    }
}

/// In EBCDIC, a character that the code page lacks becomes the substitute character, `0x3F`.
impl<C: Charset> Characters<C> for str {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stored(&self) -> Stored<'_> {
        if const { !C::PAGE.is_ebcdic() } {
            Stored::borrowed(self.as_bytes())
        } else if let [ascii] = *self.as_bytes() {
            Stored::borrowed(C::PAGE.stored_slice(ascii))
        } else {
            Stored::owned(encode(self, C::PAGE))
        }
    }

    #[inline]
    fn unencoded(&self) -> Option<&str> {
        C::PAGE.is_ebcdic().then_some(self)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn encode(text: &str, page: &CodePage) -> Bytes {
    let mut bytes = [0; INLINE_BYTES];
    if text.len() <= INLINE_BYTES && encode_ascii(text, page, &mut bytes) {
        Bytes::from_buf_and_len(bytes, text.len())
    } else {
        encode_any(text, page)
    }
}

/// Encodes as much of `text` as fits `room`, and tells whether that was all ASCII, as it has to be. For a short literal,
/// the optimiser runs this loop at compile time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn encode_ascii(text: &str, page: &CodePage, room: &mut [u8]) -> bool {
    let mut all_bits = 0;
    for (stored, &byte) in room.iter_mut().zip(text.as_bytes()) {
        *stored = page.stored(byte);
        all_bits |= byte;
    }
    all_bits.is_ascii()
}

fn encode_any(text: &str, page: &CodePage) -> Bytes {
    const SUBSTITUTE: u8 = 0x3F;
    if text.is_ascii() {
        let mut bytes = Bytes::from_slice(text.as_bytes());
        bytes.iter_mut().for_each(|byte| *byte = page.stored(*byte));
        bytes
    } else {
        text.chars().map(|character| page.encode(character).unwrap_or(SUBSTITUTE)).collect()
    }
}

impl<C: Charset> Characters<C> for String {
    fn stored(&self) -> Stored<'_> {
        Characters::<C>::stored(self.as_str())
    }
}

impl<C> Characters<C> for [u8] {
    #[inline]
    fn stored(&self) -> Stored<'_> {
        Stored::borrowed(self)
    }
}

impl<C> Characters<C> for Vec<u8> {
    fn stored(&self) -> Stored<'_> {
        Stored::borrowed(self)
    }
}

impl<C, const N: usize> Characters<C> for [u8; N] {
    #[inline]
    fn stored(&self) -> Stored<'_> {
        Stored::borrowed(self)
    }
}

impl<C, S: Characters<C> + ?Sized> Characters<C> for &S {
    const REPEATS: bool = S::REPEATS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stored(&self) -> Stored<'_> {
        S::stored(self)
    }

    #[inline]
    fn unencoded(&self) -> Option<&str> {
        S::unencoded(self)
    }
}

impl<C, S: Characters<C> + ?Sized> Characters<C> for &mut S {
    const REPEATS: bool = S::REPEATS;

    #[inline]
    fn stored(&self) -> Stored<'_> {
        S::stored(self)
    }
}

/// A figurative constant. It fills its receiver, and is one character where there is no length to fill.
///
/// ```
/// use cobrt::ascii::*;
///
/// assert_eq!(Text::<3>::new(ZEROS), "000");
/// assert!(Text::<3>::new("ABC") < HIGH_VALUES);
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Figurative {
    ascii: u8,
    ebcdic: u8,
}

/// `SPACES`
pub const SPACES: Figurative = Figurative { ascii: b' ', ebcdic: 0x40 };
/// `ZEROS`
pub const ZEROS: Figurative = Figurative { ascii: b'0', ebcdic: 0xF0 };
/// `QUOTES`
pub const QUOTES: Figurative = Figurative { ascii: b'"', ebcdic: 0x7F };
/// `HIGH-VALUES`
pub const HIGH_VALUES: Figurative = Figurative { ascii: 0xFF, ebcdic: 0xFF };
/// `LOW-VALUES`
pub const LOW_VALUES: Figurative = Figurative { ascii: 0, ebcdic: 0 };

impl<C: Charset> Characters<C> for Figurative {
    const REPEATS: bool = true;

    #[inline]
    fn stored(&self) -> Stored<'_> {
        Stored::borrowed(std::slice::from_ref(if const { C::PAGE.is_ebcdic() } { &self.ebcdic } else { &self.ascii }))
    }
}

impl Show for Figurative {
    fn show(&self, line: &mut Vec<u8>) {
        line.push(self.ascii);
    }
}

/// `ALL literal`: the characters of `pattern`, repeated to fill the receiver.
#[inline]
pub const fn all<S>(pattern: S) -> All<S> {
    All(pattern)
}

/// The result of [`all`].
///
/// ```
/// use cobrt::ascii::*;
///
/// assert_eq!(Text::<5>::new(all("-=")), "-=-=-");
/// ```
#[derive(Debug, Clone, Copy)]
pub struct All<S>(S);

impl<C, S: Source<C>> Characters<C> for All<S> {
    const REPEATS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stored(&self) -> Stored<'_> {
        self.0.stored()
    }
}

impl<S: Show> Show for All<S> {
    fn show(&self, line: &mut Vec<u8>) {
        self.0.show(line);
    }
}
