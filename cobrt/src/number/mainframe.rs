//! How mainframe compilers show, test and receive numbers.

use bytemuck::bytes_of;

use super::digits::{read_digits, write_digits};
use super::format::Format;
use super::layout::{Encoding, Layout, Range};
use super::zoned::SignPlace;
use crate::charset::Charset;
use crate::text::Bytes;
use crate::{Chars, Decimal, Fault, Number, TextBuf};

impl<F: Format> Number<F> {
    /// What IBM's `DISPLAY` shows: the digits with no point, and the sign punched over one of them. A zoned field
    /// shows the sign that it has; any other shows only a minus.
    ///
    /// ```
    /// use cobrt::cp037::*;
    ///
    /// assert_eq!(SignedZoned::<3>::new(125).overpunched(), "12E");
    /// assert_eq!(SignedPacked::<3, 1>::new(dec!(-4.2)).overpunched(), "04K");
    /// ```
    pub fn overpunched(&self) -> TextBuf<F::Charset> {
        let (layout, bytes) = (F::LAYOUT, bytes_of(self));
        let (mut digits, negative) = (layout.shown_digits(bytes), layout.has_minus(bytes));
        let punched = match layout.encoding {
            Encoding::Zoned(SignPlace::First) if !layout.ebcdic => digits.first_mut(),
            Encoding::Zoned(SignPlace::Last) if !layout.ebcdic => digits.last_mut(),
            Encoding::Zoned(_) => return TextBuf::new(bytes),
            _ => digits.last_mut().filter(|_| negative),
        };
        let letters = if negative { b"}JKLMNOPQR" } else { b"{ABCDEFGHI" };
        if let Some(digit) = punched.filter(|digit| **digit ^ layout.character(b'0') <= 9) {
            *digit = F::Charset::PAGE.stored(letters[usize::from(*digit & 0xF)]);
        }
        TextBuf::new(&digits[..])
    }

    /// What Univac's `DISPLAY` shows: the digits with no point, and then the sign if the PICTURE has one.
    ///
    /// ```
    /// use cobrt::cp500::*;
    ///
    /// assert_eq!(SignedPacked::<3, 1>::new(dec!(-3.2)).with_trailing_sign(), "032-");
    /// ```
    pub fn with_trailing_sign(&self) -> TextBuf<F::Charset> {
        let (layout, bytes) = (F::LAYOUT, bytes_of(self));
        let mut digits = layout.shown_digits(bytes);
        digits.extend(layout.signed.then(|| layout.character(if layout.has_minus(bytes) { b'-' } else { b'+' })));
        TextBuf::new(&digits[..])
    }

    /// `IS NUMERIC` under IBM's `NUMPROC(PFD)`, which refuses the sign `F` in a signed field.
    pub fn is_numeric_with_preferred_sign(&self) -> bool {
        let (layout, bytes) = (F::LAYOUT, bytes_of(self));
        let sign = match layout.encoding {
            Encoding::Zoned(SignPlace::First) => Some(bytes[0] >> 4),
            Encoding::Zoned(SignPlace::Last) => Some(bytes[bytes.len() - 1] >> 4),
            Encoding::Packed if layout.signed => Some(bytes[bytes.len() - 1] & 0xF),
            _ => None,
        };
        self.is_numeric() && sign != Some(0xF)
    }
}

impl Layout {
    /// The digits of the PICTURE, or as many as the bytes can hold if they are the only limit.
    fn shown_digits(&self, bytes: &[u8]) -> Bytes {
        if !matches!(self.encoding, Encoding::BigEndian(Range::Whole)) {
            return self.digit_characters(bytes);
        }
        let mut digits = Bytes::from_elem(0, self.max.ilog10() as usize + 1);
        write_digits(&mut digits, self.load(bytes).unsigned_abs(), self.character(b'0'));
        digits
    }
}

/// More than any receiver has.
const MOVED_DIGITS: usize = 31;

impl<C: Charset> Chars<C> {
    /// The characters as an unsigned integer, as a mainframe moves them to a number: each gives its low four bits,
    /// so a space is a zero. Only the last 31 count.
    ///
    /// ```
    /// use cobrt::cp037::*;
    ///
    /// assert_eq!(Text::<4>::new(" 12").digit_value(), 120);
    /// ```
    pub fn digit_value(&self) -> Decimal {
        let bytes: &[u8] = self.as_ref();
        Decimal::new(read_digits(&bytes[bytes.len().saturating_sub(MOVED_DIGITS)..]) as i128, 0)
    }

    /// [`digit_value`](Self::digit_value), but anything except digits and spaces raises a [`Fault`] that begins with
    /// `code`.
    #[track_caller]
    pub fn digit_value_or_abort(&self, code: &str) -> Decimal {
        let bytes: &[u8] = self.as_ref();
        if !bytes.iter().all(|&byte| matches!(C::PAGE.latin1(byte), b'0'..=b'9' | b' ')) {
            Fault::raise(format!("{code}: \"{self}\" is not a number"));
        }
        self.digit_value()
    }
}
