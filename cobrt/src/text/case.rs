//! The case of the letters A to Z.

use crate::charset::{Charset, CodePage};

const LETTERS: usize = 26;

#[derive(Clone, Copy)]
pub(crate) enum Case {
    Upper,
    Lower,
}

impl Case {
    /// The case to which `INSPECT CONVERTING` changes letters, if its operands are the two alphabets, as they mostly are.
    #[inline]
    pub fn converted_to<C: Charset>(from: &[u8], to: &[u8]) -> Option<Self> {
        let (upper, lower) = (const { alphabet(C::PAGE, b'A') }, const { alphabet(C::PAGE, b'a') });
        if from == lower && to == upper {
            Some(Self::Upper)
        } else {
            (from == upper && to == lower).then_some(Self::Lower)
        }
    }

    /// Gives the letters of `text` this case. Inlined, its blocks would be taken apart into bytes.
    #[inline(never)]
    pub fn apply<C: Charset>(self, text: &mut [u8]) {
        let other_a = match self {
            Self::Upper => b'a',
            Self::Lower => b'A',
        };
        match text.len() {
            16.. => change_by_blocks::<C, 16>(text, other_a),
            8.. => change_by_blocks::<C, 8>(text, other_a),
            _ => change_by_blocks::<C, 1>(text, other_a),
        }
    }
}

/// Changes the letters that have the case of `a`. Ranges, unlike a table, let a block be changed in one step.
#[inline]
fn change_by_blocks<C: Charset, const N: usize>(text: &mut [u8], a: u8) {
    let case_bit = C::PAGE.stored(b'a') ^ C::PAGE.stored(b'A');
    let a = C::PAGE.stored(a);
    let change = |byte: u8| {
        let place = byte.wrapping_sub(a);
        // EBCDIC has the alphabet in three runs: A to I, J to R and S to Z.
        let is_letter = if const { C::PAGE.is_ebcdic() } {
            (place < 9) | (place.wrapping_sub(0x10) < 9) | (place.wrapping_sub(0x21) < 8)
        } else {
            place < LETTERS as u8
        };
        byte ^ if is_letter { case_bit } else { 0 }
    };
    let changed = |mut block: [u8; N]| {
        block.iter_mut().for_each(|byte| *byte = change(*byte));
        block
    };
    // The last block may overlap the one before it.
    let Some(last) = text.last_chunk().copied().map(changed) else { return };
    text.as_chunks_mut().0.iter_mut().for_each(|block| *block = changed(*block));
    let start = text.len() - N;
    text[start..].copy_from_slice(&last);
}

const fn alphabet(page: &CodePage, a: u8) -> [u8; LETTERS] {
    let (mut letters, mut index) = ([0; LETTERS], 0);
    while index < LETTERS {
        letters[index] = page.stored(a + index as u8);
        index += 1;
    }
    letters
}
