//! Editing of a short field in two machine words, with no step for each character.
//!
//! A `u128` here is text, its first character in the lowest byte.

use super::pattern::{Cell, Pattern, Suppression, Zero};
use crate::charset::CodePage;
use crate::number::write_digits;

const WIDTH: usize = size_of::<u128>();

/// For each count, that many bytes of ones.
static FIRST_BYTES: [u128; WIDTH + 1] = {
    let (mut masks, mut count) = ([0; WIDTH + 1], 1);
    while count <= WIDTH {
        masks[count] = masks[count - 1] << 8 | 0xFF;
        count += 1;
    }
    masks
};

pub(super) struct Template {
    /// The digits that have so many inserted characters before them.
    digits_by_offset: [u128; WIDTH],
    /// The field with zeros for its digits, if the value is not negative and if it is.
    blanks: [u128; 2],
}

impl Template {
    /// `None` if the field is too long.
    pub(super) const fn new(pattern: &Pattern<'_>, page: &CodePage) -> Option<Self> {
        if pattern.cells.len() > WIDTH {
            return None;
        }
        let (mut template, mut index) = (Self { digits_by_offset: [0; WIDTH], blanks: [0; 2] }, 0);
        while index < pattern.cells.len() {
            let (positive, negative) = match pattern.cells[index] {
                Cell::Digit(digit) => {
                    template.digits_by_offset[index - digit as usize] |= 0xFF << (8 * digit);
                    (b'0', b'0')
                }
                Cell::Symbol(symbol) => (symbol.positive, symbol.negative),
            };
            template.blanks[0] |= (page.stored(positive) as u128) << (8 * index);
            template.blanks[1] |= (page.stored(negative) as u128) << (8 * index);
            index += 1;
        }
        Some(template)
    }

    /// [`Pattern::edit`], for the pattern and the page of this template.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn edit(&self, pattern: &Pattern<'_>, field: &mut [u8], page: &CodePage, units: i64) {
        if units == 0 && !matches!(pattern.zero, Zero::Edited) {
            return pattern.blank_out(field, page);
        }
        let mut digits = [0; WIDTH];
        write_digits(&mut digits[..pattern.digits as usize], units.unsigned_abs().into(), 0);
        let (digits, mut placed) = (u128::from_le_bytes(digits), 0);
        for offset in 0..=field.len() - pattern.digits as usize {
            placed |= (digits & self.digits_by_offset[offset]) << (8 * offset);
        }
        let text = placed | if units < 0 { self.blanks[1] } else { self.blanks[0] };
        let Some(Suppression { start, end, fill, floating }) = pattern.suppression else {
            return field.copy_from_slice(&text.to_le_bytes()[..field.len()]);
        };
        let significant = end.min(placed.trailing_zeros() as usize / 8);
        let suppressed = FIRST_BYTES[significant] & u128::MAX << (8 * start);
        let text = text ^ (text ^ u128::from_le_bytes([page.stored(fill); WIDTH])) & suppressed;
        field.copy_from_slice(&text.to_le_bytes()[..field.len()]);
        if let Some(symbol) = floating {
            field[significant - 1] = symbol.stored(page, units < 0);
        }
    }
}
