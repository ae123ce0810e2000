//! ASCII items in an EBCDIC program, and parts of 48-bit words.

use crate::charset::Charset;
use crate::number::{read_big_endian, write_big_endian};
use crate::{Chars, Source, TextBuf};

const WORD_BITS: i64 = 48;

impl<C: Charset> Chars<C> {
    /// Recodes the characters to ASCII where they are.
    ///
    /// ```
    /// use cobrt::cp037::*;
    ///
    /// let mut wire = Text::<3>::new("A7");
    /// wire.encode_ascii();
    /// assert_eq!(wire.as_ref(), b"A7 ");
    /// assert_eq!(wire.ascii_decoded(), "A7");
    /// ```
    pub fn encode_ascii(&mut self) {
        self.as_mut().iter_mut().for_each(|byte| *byte = C::PAGE.latin1(*byte));
    }

    /// Undoes [`encode_ascii`](Self::encode_ascii).
    pub fn decode_ascii(&mut self) {
        self.as_mut().iter_mut().for_each(|byte| *byte = C::PAGE.stored(*byte));
    }

    /// The characters that these ASCII bytes stand for.
    pub fn ascii_decoded(&self) -> TextBuf<C> {
        let mut copy = self.to_owned();
        copy.decode_ascii();
        copy
    }

    /// Copies `count` bits of the word `source`, from bit `from` downward, to bit `to` of this word downward.
    /// Bit 47 is the leftmost, and it comes after bit 0. Both must have six bytes.
    ///
    /// ```
    /// use cobrt::cp037::*;
    ///
    /// let mut flags = Words::<11>::new(1);
    /// flags.chars_mut().set_bits(Words::<11>::new(0xA0).chars(), 7, 11, 4);
    /// assert_eq!(flags, 0xA01);
    /// ```
    pub fn set_bits(&mut self, source: impl Source<C>, from: i64, to: i64, count: i64) {
        let (source, mut word) = (read_big_endian(&source.stored()), read_big_endian(self.as_ref()));
        for step in 0..count.min(WORD_BITS) {
            let [from, to] = [from, to].map(|bit| bit.wrapping_sub(step).rem_euclid(WORD_BITS));
            word = word & !(1 << to) | (source >> from & 1) << to;
        }
        write_big_endian(self.as_mut(), word);
    }
}
