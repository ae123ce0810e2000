//! Editing and de-editing by a compiled PICTURE.
//!
//! Editing first writes every digit and inserted character, then blanks out the *suppressed* characters: those from
//! the first `Z`, `*` or floating symbol up to the first significant digit, `9` or decimal point.

use crate::arithmetic::{Operand, Units, power_of_ten};
use crate::charset::CodePage;
use crate::number::{Overflow, write_digits};
use crate::{Decimal, Rounding, SizeError};

/// A PICTURE, ready for use. Its characters are ISO 8859-1.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    pub(super) cells: &'a [Cell],
    pub(super) digits: u32,
    pub(super) scale: i32,
    /// The index of the cell of each digit, from the left.
    pub(super) digit_cells: [u16; 38],
    pub(super) suppression: Option<Suppression>,
    pub(super) zero: Zero,
    pub(super) point: Option<usize>,
}

/// One character position.
#[derive(Clone, Copy)]
pub(super) enum Cell {
    /// The digit with this index from the left, or a character of the sender of an alphanumeric-edited field.
    Digit(u8),
    Symbol(Symbol),
}

/// A character that may depend on the sign.
#[derive(Clone, Copy)]
pub(super) struct Symbol {
    pub(super) positive: u8,
    pub(super) negative: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Suppression {
    pub(super) start: usize,
    /// The first cell that is never suppressed.
    pub(super) end: usize,
    pub(super) fill: u8,
    /// What goes in the last suppressed cell.
    pub(super) floating: Option<Symbol>,
}

/// How a value of zero looks.
#[derive(Clone, Copy)]
pub(super) enum Zero {
    Edited,
    Spaces,
    /// Asterisks everywhere but at the decimal point.
    Asterisks,
}

impl Symbol {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stored(self, page: &CodePage, negative: bool) -> u8 {
        if negative { page.stored(self.negative) } else { page.stored(self.positive) }
    }

    fn means_minus(self, character: u8) -> bool {
        self.negative != self.positive && character == self.negative
    }
}

impl Pattern<'_> {
    /// Edits a magnitude that fits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn edit(&self, field: &mut [u8], page: &CodePage, negative: bool, magnitude: u128) {
        if magnitude == 0 && !matches!(self.zero, Zero::Edited) {
            return self.blank_out(field, page);
        }
        let negative = negative && magnitude != 0;
        let digits = &mut [0; 38][..self.digits as usize];
        write_digits(digits, magnitude, page.stored(b'0'));
        for (byte, cell) in field.iter_mut().zip(self.cells) {
            *byte = match *cell {
                Cell::Digit(index) => digits[usize::from(index)],
                Cell::Symbol(symbol) => symbol.stored(page, negative),
            };
        }
        self.suppress(field, page, negative, magnitude);
    }

    /// Shows a zero that is not [`Zero::Edited`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn blank_out(&self, field: &mut [u8], page: &CodePage) {
        let has_asterisks = matches!(self.zero, Zero::Asterisks);
        field.fill(page.stored(if has_asterisks { b'*' } else { b' ' }));
        if let Some(point) = self.point.filter(|_| has_asterisks)
            && let Cell::Symbol(symbol) = self.cells[point]
        {
            field[point] = symbol.stored(page, false);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn suppress(&self, field: &mut [u8], page: &CodePage, negative: bool, magnitude: u128) {
        let Some(Suppression { start, end, fill, floating }) = self.suppression else { return };
        let exponent = u64::try_from(magnitude).map_or_else(|_| magnitude.checked_ilog10(), u64::checked_ilog10);
        let significant = match exponent {
            Some(exponent) => end.min(self.digit_cells[(self.digits - 1 - exponent) as usize].into()),
            None => end,
        };
        // Going over every cell that may be suppressed needs no branch on the value.
        for (byte, index) in field[start..end].iter_mut().zip(start..) {
            *byte = if index < significant { page.stored(fill) } else { *byte };
        }
        if let Some(symbol) = floating {
            field[significant - 1] = symbol.stored(page, negative);
        }
    }

    #[inline(never)]
    pub(super) fn edit_large(&self, field: &mut [u8], page: &CodePage, negative: bool, magnitude: u128) {
        self.edit(field, page, negative, magnitude);
    }

    #[cold]
    #[inline(never)]
    pub(super) fn assign(
        &self,
        field: &mut [u8],
        page: &CodePage,
        value: impl Operand,
        rounding: Rounding,
        overflow: Overflow,
    ) -> Result<(), SizeError> {
        let cut = value.scaled(self.scale, rounding).cut(power_of_ten(self.digits))?;
        if cut.overflowed && matches!(overflow, Overflow::Refuse) {
            return Err(SizeError);
        }
        self.edit_large(field, page, cut.negative, cut.magnitude);
        Ok(())
    }

    /// Whatever is not a digit counts as zero in a digit's place.
    pub(super) fn value(&self, field: &[u8], page: &CodePage, digits: u32) -> Decimal {
        let characters = || field.iter().map(|&byte| page.latin1(byte));
        let floating = self.suppression.and_then(|suppression| suppression.floating);
        let negative = characters().zip(self.cells).any(|(character, cell)| {
            floating.is_some_and(|symbol| symbol.means_minus(character))
                || matches!(cell, Cell::Symbol(symbol) if symbol.means_minus(character))
        });
        let magnitude = self.digit_cells[..digits as usize].iter().fold(0, |above, &index| {
            let digit = char::from(page.latin1(field[usize::from(index)])).to_digit(10);
            above * 10 + i128::from(digit.unwrap_or(0))
        });
        Decimal::at_scale(Units::new(if negative { -magnitude } else { magnitude }), self.scale)
    }

    pub(super) fn edit_text(&self, field: &mut [u8], page: &CodePage, source: &[u8], repeats: bool) {
        let mut source = source.iter().cycle().take(if repeats { field.len() } else { source.len() });
        for (byte, cell) in field.iter_mut().zip(self.cells) {
            *byte = match cell {
                Cell::Digit(_) => source.next().copied().unwrap_or(page.space()),
                Cell::Symbol(symbol) => symbol.stored(page, false),
            };
        }
    }
}
