//! Compiles the text of a PICTURE at compile time.

use super::pattern::{Cell, Pattern, Suppression, Symbol, Zero};

/// A PICTURE of `N` characters, and the owner of the cells of its pattern.
#[doc(hidden)]
pub struct Compiled<const N: usize> {
    text: &'static str,
    point: u8,
    currency: u8,
    is_blank_when_zero: bool,
    cells: [Cell; N],
    /// Without its cells.
    pattern: Pattern<'static>,
}

impl<const N: usize> Compiled<N> {
    pub const fn new(text: &'static str) -> Self {
        let pattern = Pattern {
            cells: &[],
            digits: 0,
            scale: 0,
            digit_cells: [0; 38],
            suppression: None,
            zero: Zero::Edited,
            point: None,
        };
        Self { text, point: b'.', currency: b'$', is_blank_when_zero: false, cells: [Cell::Digit(0); N], pattern }
    }

    pub const fn decimal_comma(self) -> Self {
        Self { point: b',', ..self }
    }

    pub const fn blank_when_zero(self) -> Self {
        Self { is_blank_when_zero: true, ..self }
    }

    /// The euro sign stands where code page 1140 and ISO 8859-15 have it.
    pub const fn currency(self, symbol: char) -> Self {
        assert!(symbol == '€' || symbol <= 'ÿ', "a currency symbol is one byte");
        Self { currency: if symbol == '€' { 0xA4 } else { symbol as u8 }, ..self }
    }

    pub const fn finish(mut self) -> Self {
        let floating = floating_symbol(self.text);
        let (mut symbols, mut index) = (Symbols::new(self.text), 0);
        let (mut is_fraction, mut has_nine, mut first_kept) = (false, false, N);
        while let Some(symbol) = symbols.next() {
            let is_floating = matches!(floating, Some(floating) if floating == symbol);
            let starts_suppression =
                self.pattern.suppression.is_none() && (is_floating || matches!(symbol, b'Z' | b'*'));
            let is_nine = matches!(symbol, b'9' | b'X' | b'A');
            let is_point = symbol == self.point || symbol == b'V' || symbol == b'P' && self.pattern.digits == 0;
            has_nine |= is_nine;
            is_fraction |= is_point;
            if (is_nine || is_point) && index < first_kept {
                first_kept = index;
            }
            if starts_suppression {
                let fill = if symbol == b'*' { b'*' } else { b' ' };
                let floating = if is_floating { Some(self.inserted(symbol)) } else { None };
                self.pattern.suppression = Some(Suppression { start: index, end: N, fill, floating });
            }
            if symbol == self.point {
                self.pattern.point = Some(index);
            }
            match symbol {
                b'V' | b'S' => {}
                b'P' => self.pattern.scale += if is_fraction { 1 } else { -1 },
                _ if is_nine || matches!(symbol, b'Z' | b'*') || is_floating && !starts_suppression => {
                    self.place_digit(index, is_fraction);
                }
                CREDIT | DEBIT => {
                    let [first, second] = if symbol == CREDIT { *b"CR" } else { *b"DB" };
                    self.cells[index] = Cell::Symbol(Symbol { positive: b' ', negative: first });
                    self.cells[index + 1] = Cell::Symbol(Symbol { positive: b' ', negative: second });
                }
                _ => self.cells[index] = Cell::Symbol(self.inserted(symbol)),
            }
            index += width(symbol);
        }
        self.limit_suppression(first_kept, has_nine);
        self
    }

    pub const fn pattern(&self) -> Pattern<'_> {
        Pattern { cells: &self.cells, ..self.pattern }
    }

    const fn place_digit(&mut self, index: usize, is_fraction: bool) {
        let digit = self.pattern.digits as usize;
        self.cells[index] = Cell::Digit(digit as u8);
        if digit < self.pattern.digit_cells.len() {
            self.pattern.digit_cells[digit] = index as u16;
        }
        self.pattern.digits += 1;
        self.pattern.scale += is_fraction as i32;
    }

    const fn limit_suppression(&mut self, first_kept: usize, has_nine: bool) {
        self.pattern.zero = match self.pattern.suppression {
            _ if self.is_blank_when_zero => Zero::Spaces,
            Some(Suppression { fill: b'*', .. }) if !has_nine => Zero::Asterisks,
            Some(_) if !has_nine => Zero::Spaces,
            Some(_) | None => Zero::Edited,
        };
        match &mut self.pattern.suppression {
            Some(suppression) if suppression.start < first_kept => suppression.end = first_kept,
            suppression => *suppression = None,
        }
    }

    const fn inserted(&self, symbol: u8) -> Symbol {
        let (positive, negative) = match symbol {
            b'+' => (b'+', b'-'),
            b'-' => (b' ', b'-'),
            b'B' => (b' ', b' '),
            b'$' => (self.currency, self.currency),
            _ => (symbol, symbol),
        };
        Symbol { positive, negative }
    }
}

/// The number of characters in a field with this PICTURE.
#[doc(hidden)]
pub const fn picture_length(text: &str) -> usize {
    let (mut symbols, mut length) = (Symbols::new(text), 0);
    while let Some(symbol) = symbols.next() {
        length += width(symbol);
    }
    length
}

const fn width(symbol: u8) -> usize {
    match symbol {
        b'V' | b'S' | b'P' => 0,
        CREDIT | DEBIT => 2,
        _ => 1,
    }
}

/// A sign or currency symbol floats if it occurs more than once.
const fn floating_symbol(text: &str) -> Option<u8> {
    let (mut symbols, mut has_sign, mut has_currency) = (Symbols::new(text), false, false);
    while let Some(symbol) = symbols.next() {
        match symbol {
            b'+' | b'-' if !has_sign => has_sign = true,
            b'$' if !has_currency => has_currency = true,
            b'+' | b'-' | b'$' => return Some(symbol),
            _ => {}
        }
    }
    None
}

/// `CR` and `DB` as single symbols, outside ASCII.
const CREDIT: u8 = 0x80;
const DEBIT: u8 = 0x81;

/// The symbols of a PICTURE, with repeat counts written out.
struct Symbols<'a> {
    rest: &'a [u8],
    symbol: u8,
    repeats: usize,
}

impl<'a> Symbols<'a> {
    const fn new(text: &'a str) -> Self {
        assert!(text.is_ascii(), "a PICTURE is ASCII; write the currency symbol as `$`");
        Self { rest: text.as_bytes(), symbol: 0, repeats: 0 }
    }

    const fn next(&mut self) -> Option<u8> {
        if self.repeats == 0 {
            (self.symbol, self.rest) = match self.rest {
                [] => return None,
                [b'C', b'R', rest @ ..] => (CREDIT, rest),
                [b'D', b'B', rest @ ..] => (DEBIT, rest),
                [symbol, rest @ ..] => (*symbol, rest),
            };
            self.repeats = self.take_count();
        }
        self.repeats -= 1;
        Some(self.symbol)
    }

    const fn take_count(&mut self) -> usize {
        let [b'(', inside @ ..] = self.rest else { return 1 };
        let (mut count, mut rest) = (0, inside);
        while let [digit @ b'0'..=b'9', tail @ ..] = rest {
            (count, rest) = (count * 10 + (*digit - b'0') as usize, tail);
        }
        match rest {
            [b')', tail @ ..] if count > 0 => self.rest = tail,
            _ => panic!("a repeat count in a PICTURE is a positive integer in parentheses"),
        }
        count
    }
}
