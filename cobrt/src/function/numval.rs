//! Numbers written as text. Text that is not such a number gives zero.

use crate::charset::{Charset, CodePage};
use crate::text::unpadded_length;
use crate::{Chars, Decimal, Source, Wide};

/// `NUMVAL`: digits with an optional point, after `+` or `-`, or before `+`, `-`, `CR` or `DB`.
pub fn numval<C: Charset>(text: &Chars<C>) -> Wide {
    parse::<C>(&text.bytes, b'.', None)
}

/// [`numval`] under `DECIMAL-POINT IS COMMA`.
pub fn numval_comma<C: Charset>(text: &Chars<C>) -> Wide {
    parse::<C>(&text.bytes, b',', None)
}

/// `NUMVAL-C`: like [`numval`], and also allows `$` before the digits and commas among them.
pub fn numval_c<C: Charset>(text: &Chars<C>) -> Wide {
    numval_c_with(text, "$")
}

/// [`numval_c`] with another currency sign.
pub fn numval_c_with<C: Charset>(text: &Chars<C>, currency: impl Source<C>) -> Wide {
    parse::<C>(&text.bytes, b'.', Some(&currency.stored()))
}

/// [`numval_c`] under `DECIMAL-POINT IS COMMA`.
pub fn numval_c_comma<C: Charset>(text: &Chars<C>) -> Wide {
    numval_c_comma_with(text, "$")
}

/// [`numval_c_with`] under `DECIMAL-POINT IS COMMA`.
pub fn numval_c_comma_with<C: Charset>(text: &Chars<C>, currency: impl Source<C>) -> Wide {
    parse::<C>(&text.bytes, b',', Some(&currency.stored()))
}

#[inline]
fn parse<C: Charset>(text: &[u8], point: u8, currency: Option<&[u8]>) -> Wide {
    let text = &text[..unpadded_length(text, C::PAGE.space())];
    let separator = currency.map(|_| if point == b'.' { b',' } else { b'.' });
    // A currency sign could be made of digits.
    let is_ordinary = currency.is_none_or(|currency| currency == [C::PAGE.stored(b'$')]);
    let plain = if is_ordinary { plain::<C>(text, point, separator) } else { None };
    match plain {
        Some((units, scale)) => Decimal::new(units.into(), scale).wide(),
        None => Reader { rest: text, page: C::PAGE }.number(point, separator, currency).unwrap_or_default().wide(),
    }
}

/// The units and the scale in the usual case: spaces, then a number without a sign that is too short to overflow 64 bits.
#[inline]
fn plain<C: Charset>(text: &[u8], point: u8, separator: Option<u8>) -> Option<(i64, u32)> {
    let text = &text[text.iter().position(|&byte| byte != C::PAGE.space())?..];
    if text.len() > 18 {
        return None;
    }
    let (point, separator) = (C::PAGE.stored(point), separator.map(|separator| C::PAGE.stored(separator)));
    let (mut units, mut bytes) = (0, text.iter());
    for &byte in &mut bytes {
        match byte ^ C::PAGE.stored(b'0') {
            digit @ 0..=9 => units = units * 10 + i64::from(digit),
            _ if byte == point => break,
            _ if Some(byte) == separator => {}
            _ => return None,
        }
    }
    let scale = bytes.len() as u32;
    for digit in bytes.map(|byte| byte ^ C::PAGE.stored(b'0')) {
        units = (digit <= 9).then(|| units * 10 + i64::from(digit))?;
    }
    Some((units, scale))
}

struct Reader<'a> {
    rest: &'a [u8],
    page: &'a CodePage,
}

impl Reader<'_> {
    #[inline(never)]
    fn number(mut self, point: u8, separator: Option<u8>, currency: Option<&[u8]>) -> Option<Decimal> {
        let mut sign = self.sign();
        if let Some(currency) = currency {
            let currency = super::text::trimmed(currency, self.page.space());
            self.rest = self.rest.strip_prefix(currency).unwrap_or(self.rest);
            self.skip_spaces();
            sign = sign.or_else(|| self.sign());
        }
        let (magnitude, scale) = self.digits(point, separator)?;
        let negative = sign.or_else(|| self.sign()).unwrap_or_else(|| self.take(b"CR") || self.take(b"DB"));
        self.skip_spaces();
        self.rest.is_empty().then(|| Decimal::new(if negative { -magnitude } else { magnitude }, scale))
    }

    /// The units and the scale, unless there are more than 38 significant digits.
    fn digits(&mut self, point: u8, separator: Option<u8>) -> Option<(i128, u32)> {
        let (mut units, mut scale) = (0_i128, None);
        while let [byte, rest @ ..] = self.rest {
            match self.page.latin1(*byte) {
                digit @ b'0'..=b'9' if units < 10_i128.pow(37) => {
                    units = units * 10 + i128::from(digit - b'0');
                    scale = scale.map(|scale| scale + 1);
                }
                b'0'..=b'9' => return None,
                character if scale.is_none() && character == point => scale = Some(0),
                character if scale.is_none() && Some(character) == separator => {}
                _ => break,
            }
            self.rest = rest;
        }
        Some((units, scale.unwrap_or(0)))
    }

    /// Takes `+` or `-` and the spaces around it, and tells whether it was `-`.
    fn sign(&mut self) -> Option<bool> {
        self.skip_spaces();
        let negative = if self.take(b"-") { Some(true) } else { self.take(b"+").then_some(false) };
        self.skip_spaces();
        negative
    }

    fn skip_spaces(&mut self) {
        while self.take(b" ") {}
    }

    #[inline]
    fn take(&mut self, word: &[u8]) -> bool {
        let Some((start, rest)) = self.rest.split_at_checked(word.len()) else { return false };
        let is_there =
            start.iter().zip(word).all(|(&byte, &wanted)| self.page.latin1(byte).to_ascii_uppercase() == wanted);
        if is_there {
            self.rest = rest;
        }
        is_there
    }
}
