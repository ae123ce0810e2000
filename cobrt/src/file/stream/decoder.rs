//! Stored text as the bytes of a text file.

use crate::charset::CodePage;
use crate::run::decode_text;

/// How much EBCDIC is decoded a byte at a time before a table of pairs is worth making.
const PAIRS_FROM: usize = 256 << 10;
const PAIRS: usize = 1 << u16::BITS;

pub(super) struct Decoder {
    pub page: &'static CodePage,
    decoded: usize,
    /// The ISO 8859-1 characters for any two stored bytes.
    pairs: Option<Box<[[u8; 2]; PAIRS]>>,
}

impl Decoder {
    pub fn new(page: &'static CodePage) -> Self {
        Self { page, decoded: 0, pairs: None }
    }

    /// Appends `stored` to `out`, as UTF-8 if it is EBCDIC.
    #[inline]
    pub fn append(&mut self, stored: &[u8], out: &mut Vec<u8>) {
        if self.page.is_ebcdic() { self.append_ebcdic(stored, out) } else { out.extend_from_slice(stored) }
    }

    fn append_ebcdic(&mut self, stored: &[u8], out: &mut Vec<u8>) {
        let start = out.len();
        match &self.pairs {
            Some(pairs) if append_ascii(pairs, stored, out) => return,
            Some(_) => out.truncate(start),
            None if self.decoded < PAIRS_FROM => self.decoded += stored.len(),
            None => {
                let pairs = (0..=u16::MAX).map(|pair| pair.to_le_bytes().map(|byte| self.page.latin1(byte)));
                self.pairs = Vec::from_iter(pairs).try_into().ok();
            }
        }
        decode_text(self.page, stored, out);
    }
}

/// Tells whether it has appended the text, which needs eight characters or more, all of them ASCII.
fn append_ascii(pairs: &[[u8; 2]; PAIRS], stored: &[u8], out: &mut Vec<u8>) -> bool {
    let Some(last) = stored.last_chunk() else { return false };
    let (start, mut all_bits) = (out.len(), 0);
    out.resize(start + stored.len(), 0);
    let mut decode = |word: &[u8; 8], decoded: &mut [u8]| {
        for (pair, decoded) in word.as_chunks().0.iter().zip(decoded.as_chunks_mut().0) {
            *decoded = pairs[usize::from(u16::from_le_bytes(*pair))];
            all_bits |= u16::from_le_bytes(*decoded);
        }
    };
    let room = &mut out[start..];
    stored.as_chunks().0.iter().zip(room.as_chunks_mut::<8>().0).for_each(|(word, decoded)| decode(word, decoded));
    decode(last, &mut room[stored.len() - last.len()..]);
    all_bits.to_le_bytes().is_ascii()
}
