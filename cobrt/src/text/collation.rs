//! Collating sequences.

use std::cmp::Ordering;

use super::{Chars, Source};
use crate::Subscript;
use crate::charset::Charset;

/// An `ALPHABET` used as a collating sequence: a weight for each stored byte.
///
/// ```
/// use cobrt::ascii::*;
///
/// const RANKS: Collation = Collation::listing(b"JQKA");
/// assert!(RANKS.compare(&Text::<1>::new("A"), "K").is_gt());
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Collation {
    weights: [u8; 256],
}

impl Collation {
    /// Bytes of the same weight compare as equal.
    pub const fn new(weights: [u8; 256]) -> Self {
        Self { weights }
    }

    /// The stored bytes of `first` in that order, then all others in their native order.
    pub const fn listing(first: &[u8]) -> Self {
        let (mut weights, mut is_placed) = ([0; 256], [false; 256]);
        let (mut index, mut weight) = (0, 0_u8);
        while index < first.len() + 256 {
            let byte = if index < first.len() { first[index] as usize } else { index - first.len() };
            if !is_placed[byte] {
                (weights[byte], is_placed[byte]) = (weight, true);
                weight = weight.wrapping_add(1);
            }
            index += 1;
        }
        Self { weights }
    }

    /// The weight of each stored byte.
    pub const fn weights(&self) -> &[u8; 256] {
        &self.weights
    }

    /// Compares by weight, with the shorter side padded with spaces.
    pub fn compare<C: Charset, S: Source<C>>(&self, left: &Chars<C>, right: S) -> Ordering {
        self.compare_bytes(&left.bytes, &right.stored(), S::REPEATS, C::PAGE.space())
    }

    /// `FUNCTION ORD`: the place of the first character of `text` in this sequence, from 1.
    pub fn ordinal<C: Charset>(&self, text: &Chars<C>) -> i64 {
        i64::from(self.weight(*text.bytes.first().unwrap_or(&C::PAGE.space()))) + 1
    }

    /// `FUNCTION CHAR`: the stored byte at this place in the sequence, or else the lowest.
    pub fn character(&self, ordinal: impl Subscript) -> [u8; 1] {
        let ordinal = ordinal.position();
        let found = (0..=u8::MAX).min_by_key(|&byte| (i64::from(self.weight(byte)) + 1 != ordinal, self.weight(byte)));
        [found.unwrap_or_default()]
    }

    fn compare_bytes(&self, left: &[u8], right: &[u8], repeats: bool, space: u8) -> Ordering {
        let length = if repeats { left.len() } else { left.len().max(right.len()) };
        let period = if repeats { right.len().max(1) } else { length };
        let weight = |bytes: &[u8], index: usize| self.weight(*bytes.get(index).unwrap_or(&space));
        let right_weights = (0..period).cycle().take(length).map(|index| weight(right, index));
        (0..length).map(|index| weight(left, index)).cmp(right_weights)
    }

    fn weight(&self, byte: u8) -> u8 {
        self.weights[usize::from(byte)]
    }
}
