//! The form in which `DISPLAY` writes each kind of operand.

use crate::charset::{Charset, CodePage};
use crate::{Decimal, Double, Quotient, Source, Stored, Wide};

/// An operand of `DISPLAY`. A numeric field shows its sign, all its digits and its point, as in GnuCOBOL.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut line = Vec::new();
/// "DUE ".show(&mut line);
/// SignedPacked::<5, 2>::new(dec!(-12.5)).show(&mut line);
/// assert_eq!(line, b"DUE -012.50");
/// ```
pub trait Show {
    /// Appends the bytes for the console. EBCDIC is decoded to UTF-8.
    fn show(&self, line: &mut Vec<u8>);
}

/// Shows a number, or moves text to one, as `DECIMAL-POINT IS COMMA` asks.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut line = Vec::new();
/// DecimalComma(Zoned::<3, 1>::new(5)).show(&mut line);
/// assert_eq!(line, b"05,0");
///
/// let mut price = Zoned::<6, 2>::default();
/// price.set_text(DecimalComma("1.234,5"));
/// assert_eq!(price, dec!(1234.5));
/// ```
#[derive(Debug, Clone, Copy)]
pub struct DecimalComma<T>(pub T);

impl<T: Show> Show for DecimalComma<T> {
    fn show(&self, line: &mut Vec<u8>) {
        let start = line.len();
        self.0.show(line);
        line[start..].iter_mut().filter(|byte| **byte == b'.').for_each(|point| *point = b',');
    }
}

/// Shows a number with at least so many digits, as `DISPLAY` shows the result of an integer function.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut line = Vec::new();
/// ZeroPadded(-42, 5).show(&mut line);
/// assert_eq!(line, b"-00042");
/// ```
#[derive(Debug, Clone, Copy)]
pub struct ZeroPadded<T>(pub T, pub usize);

impl<T: Show> Show for ZeroPadded<T> {
    fn show(&self, line: &mut Vec<u8>) {
        let before = line.len();
        self.0.show(line);
        let start = before + usize::from(line.get(before) == Some(&b'-'));
        line.splice(start..start, std::iter::repeat_n(b'0', self.1.saturating_sub(line.len() - start)));
    }
}

/// The characters, with points and commas exchanged.
impl<C: Charset, T: Source<C>> crate::Characters<C> for DecimalComma<T> {
    const REPEATS: bool = T::REPEATS;

    fn stored(&self) -> Stored<'_> {
        let exchanged = |&byte| match C::PAGE.latin1(byte) {
            b'.' => C::PAGE.stored(b','),
            b',' => C::PAGE.stored(b'.'),
            _ => byte,
        };
        Stored::owned(self.0.stored().iter().map(exchanged).collect())
    }
}

pub(crate) fn show_stored(bytes: &[u8], page: &CodePage, line: &mut Vec<u8>) {
    if !page.is_ebcdic() {
        return line.extend_from_slice(bytes);
    }
    line.reserve(bytes.len());
    for &byte in bytes {
        match page.latin1(byte) {
            ascii @ ..0x80 => line.push(ascii),
            _ => line.extend_from_slice(page.decode(byte).encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

impl Show for [u8] {
    fn show(&self, line: &mut Vec<u8>) {
        line.extend_from_slice(self);
    }
}

impl<const N: usize> Show for [u8; N] {
    fn show(&self, line: &mut Vec<u8>) {
        self.as_slice().show(line);
    }
}

impl Show for str {
    fn show(&self, line: &mut Vec<u8>) {
        self.as_bytes().show(line);
    }
}

impl Show for String {
    fn show(&self, line: &mut Vec<u8>) {
        self.as_bytes().show(line);
    }
}

impl Show for Quotient {
    fn show(&self, line: &mut Vec<u8>) {
        self.wide().show(line);
    }
}

macro_rules! show_as_displayed {
    ($($kind:ty),*) => {$(
        impl Show for $kind {
            fn show(&self, line: &mut Vec<u8>) {
                self.to_string().show(line);
            }
        }
    )*};
}

show_as_displayed!(i64, Decimal, Wide, Double);

impl<T: Show + ?Sized> Show for &T {
    fn show(&self, line: &mut Vec<u8>) {
        T::show(self, line);
    }
}

impl<T: Show + ?Sized> Show for &mut T {
    fn show(&self, line: &mut Vec<u8>) {
        T::show(self, line);
    }
}
