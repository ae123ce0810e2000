//! Functions that find the first character at which text stops being a number or a time. They give 0 if it is one,
//! and its length plus 1 if it ends too soon.

use super::calendar::{days_before_month, integer_of_day};
use crate::charset::Charset;
use crate::{Chars, Decimal, Fault, Source, Wide};

/// `TEST-NUMVAL`, with or without `DECIMAL-POINT IS COMMA`.
pub fn test_numval<C: Charset>(text: &Chars<C>, has_comma: bool) -> i64 {
    Cursor::over(text).verdict(|cursor| cursor.amount(has_comma, None))
}

/// `TEST-NUMVAL-C`.
pub fn test_numval_c<C: Charset>(text: &Chars<C>, currency: impl Source<C>, has_comma: bool) -> i64 {
    let currency = Cursor::over(Chars::<C>::from_bytes(&currency.stored())).text;
    Cursor::over(text).verdict(|cursor| cursor.amount(has_comma, Some(currency.trim_ascii())))
}

/// `TEST-NUMVAL-F`.
pub fn test_numval_f<C: Charset>(text: &Chars<C>, has_comma: bool) -> i64 {
    Cursor::over(text).verdict(|cursor| cursor.scientific(has_comma).map(drop))
}

/// `NUMVAL-F`: a signed number and perhaps an exponent, as in `-1.5E+3`. Other text gives zero.
pub fn numval_f<C: Charset>(text: &Chars<C>, has_comma: bool) -> Wide {
    let mut cursor = Cursor::over(text);
    let Some((end, exponent)) = cursor.scientific(has_comma).filter(|_| cursor.is_done()) else {
        return Wide::default();
    };
    let mantissa = Chars::<C>::from_bytes(&text.bytes[..end]);
    let mantissa = if has_comma { super::numval_comma(mantissa) } else { super::numval(mantissa) };
    let factor = if exponent < 0 { Decimal::new(1, 1) } else { Decimal::new(10, 0) };
    (0..exponent.abs()).fold(mantissa, |value, _| value * factor)
}

/// `TEST-FORMATTED-DATETIME`, for an ISO 8601 format such as `YYYY-MM-DDThh:mm:ss.ss+hh:mm`.
#[track_caller]
pub fn test_formatted_datetime<C: Charset>(format: &Chars<C>, text: &Chars<C>) -> i64 {
    let format = format.trimmed();
    let runs = Vec::from_iter(format.as_bytes().chunk_by(|a, b| a == b));
    let is_known = |run: &&[u8]| matches!(*run, b"YYYY" | b"MM" | b"DDD" | b"DD" | b"ww" | b"hh" | b"mm" | [b's', ..]);
    if runs.is_empty() || !runs.iter().all(|run| is_known(run) || matches!(run, [one] if b"DWTZ+-:.,".contains(one))) {
        Fault::raise(format!("{format:?} is not a format of a date or time"));
    }
    Cursor::over(text).verdict(|cursor| cursor.moment(&runs))
}

/// Each method stops at the character that it cannot take.
struct Cursor {
    /// In ISO 8859-1.
    text: Vec<u8>,
    at: usize,
}

impl Cursor {
    fn over<C: Charset>(text: &Chars<C>) -> Self {
        Self { text: text.bytes.iter().map(|&byte| C::PAGE.latin1(byte)).collect(), at: 0 }
    }

    fn verdict(mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> i64 {
        if read(&mut self).is_some() && self.is_done() { 0 } else { self.at as i64 + 1 }
    }

    fn is_done(&mut self) -> bool {
        self.skip_spaces();
        self.at == self.text.len()
    }

    fn amount(&mut self, has_comma: bool, currency: Option<&[u8]>) -> Option<()> {
        let mut is_signed = self.sign().is_some();
        if let Some(currency) = currency.filter(|currency| self.text[self.at..].starts_with(currency)) {
            self.at += currency.len();
            self.skip_spaces();
            is_signed = is_signed || self.sign().is_some();
        }
        self.mantissa(has_comma, currency.is_some())?;
        if is_signed || self.sign().is_some() {
            return Some(());
        }
        match self.take(b"CcDd") {
            Some(b'C' | b'c') => self.take(b"Rr").map(drop),
            Some(_) => self.take(b"Bb").map(drop),
            None => Some(()),
        }
    }

    /// Where the mantissa ends, and the exponent.
    fn scientific(&mut self, has_comma: bool) -> Option<(usize, i64)> {
        self.sign();
        self.mantissa(has_comma, false)?;
        let end = self.at;
        self.skip_spaces();
        if self.take(b"Ee").is_none() {
            return Some((end, 0));
        }
        let sign = self.sign()?;
        let first = self.digit()?;
        let exponent = std::iter::from_fn(|| self.digit()).take(3).fold(first, |value, digit| value * 10 + digit);
        Some((end, if sign == b'-' { -exponent } else { exponent }))
    }

    fn mantissa(&mut self, has_comma: bool, is_grouped: bool) -> Option<()> {
        const MOST_DIGITS: usize = 38;
        let (point, separator) = if has_comma { (b",", b".") } else { (b".", b",") };
        let (mut digits, mut has_point) = (0, false);
        loop {
            if digits < MOST_DIGITS && self.digit().is_some() {
                digits += 1;
            } else if !has_point && self.take(point).is_some() {
                has_point = true;
            } else if !(is_grouped && digits > 0 && !has_point && self.take(separator).is_some()) {
                break;
            }
        }
        if digits == 0 {
            self.skip_spaces();
        }
        (digits > 0).then_some(())
    }

    fn moment(&mut self, format: &[&[u8]]) -> Option<()> {
        let (mut year, mut month, mut is_fraction, mut has_no_offset) = (2000, 1, false, false);
        for &run in format {
            match run {
                b"YYYY" => year = self.field(4, 1601, 9999)?,
                b"MM" => month = self.field(2, 1, 12)?,
                b"DD" => _ = self.field(2, 1, days_before_month(year, month + 1) - days_before_month(year, month))?,
                b"DDD" => _ = self.field(3, 1, days_before_month(year, 13))?,
                b"ww" => _ = self.field(2, 1, weeks_in(year))?,
                b"D" => _ = self.field(1, 1, 7)?,
                b"hh" | b"mm" if has_no_offset => _ = self.field(2, 0, 0)?,
                b"hh" => _ = self.field(2, 0, 23)?,
                [b's', ..] if is_fraction => run.iter().try_for_each(|_| self.digit().map(drop))?,
                b"mm" | [b's', ..] => _ = self.field(2, 0, 59)?,
                b"+" => has_no_offset = self.take(b"+-0")? == b'0',
                _ => is_fraction = matches!(self.take(run)?, b'.' | b','),
            }
        }
        Some(())
    }

    /// Stops at the first digit after which the number can no longer be in range.
    fn field(&mut self, width: u32, least: i64, most: i64) -> Option<i64> {
        (0..width).rev().try_fold(0, |value, places| {
            let value = value * 10 + self.digit()?;
            let is_possible = (least / 10_i64.pow(places)..=most / 10_i64.pow(places)).contains(&value);
            self.at -= usize::from(!is_possible);
            is_possible.then_some(value)
        })
    }

    /// Takes `+` or `-`, and the spaces around it.
    fn sign(&mut self) -> Option<u8> {
        self.skip_spaces();
        self.take(b"+-").inspect(|_| self.skip_spaces())
    }

    fn digit(&mut self) -> Option<i64> {
        self.take(b"0123456789").map(|digit| i64::from(digit - b'0'))
    }

    fn skip_spaces(&mut self) {
        while self.take(b" ").is_some() {}
    }

    fn take(&mut self, choices: &[u8]) -> Option<u8> {
        self.text.get(self.at).copied().filter(|next| choices.contains(next)).inspect(|_| self.at += 1)
    }
}

/// A year has 53 weeks if it begins or ends on a Thursday. Integer date 1 is a Monday.
fn weeks_in(year: i64) -> i64 {
    let is_thursday = |day: i64| integer_of_day(year * 1000 + day) % 7 == 4;
    52 + i64::from(is_thursday(1) || is_thursday(days_before_month(year, 13)))
}
