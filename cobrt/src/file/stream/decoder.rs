//! Stored text as the bytes of a text file.

use crate::charset::CodePage;
use crate::run::decode_text;

/// How much EBCDIC is decoded a byte at a time before a table of pairs is worth making.
const PAIRS_FROM: usize = 256 << 10;
/// A character outside ASCII sends only so much the slow way.
const PIECE: usize = 512;
const PAIRS: usize = 1 << u16::BITS;

pub(super) struct Decoder {
    pub page: &'static CodePage,
    count: usize,
    whole: Vec<u8>,
    /// The ISO 8859-1 characters for any two stored bytes.
    pairs: Option<Box<[[u8; 2]; PAIRS]>>,
}

impl Decoder {
    pub fn new(page: &'static CodePage) -> Self {
        Self { page, count: 0, whole: Vec::new(), pairs: None }
    }

    pub fn decoded(&mut self, stored: &[u8]) -> &[u8] {
        let mut whole = std::mem::take(&mut self.whole);
        whole.clear();
        self.append(stored, &mut whole);
        self.whole = whole;
        &self.whole
    }

    /// Appends `stored` to `out`, as UTF-8 if it is EBCDIC.
    #[inline]
    pub fn append(&mut self, stored: &[u8], out: &mut Vec<u8>) {
        if self.page.is_ebcdic() {
            stored.chunks(PIECE).for_each(|piece| self.append_ebcdic(piece, out));
        } else {
            out.extend_from_slice(stored);
        }
    }

    fn append_ebcdic(&mut self, stored: &[u8], out: &mut Vec<u8>) {
        let start = out.len();
        match &self.pairs {
            Some(pairs) if append_ascii(pairs, stored, out) => return,
            Some(_) => out.truncate(start),
            None if self.count < PAIRS_FROM => self.count += stored.len(),
            None => {
                let pairs = (0..=u16::MAX).map(|pair| pair.to_le_bytes().map(|byte| self.page.latin1(byte)));
                self.pairs = Vec::from_iter(pairs).try_into().ok();
            }
        }
        decode_text(self.page, stored, out);
    }
}

/// Tells whether it has appended the text, which must all be ASCII.
fn append_ascii(pairs: &[[u8; 2]; PAIRS], stored: &[u8], out: &mut Vec<u8>) -> bool {
    let start = out.len();
    out.resize(start + stored.len(), 0);
    let (from, to) = (stored.as_chunks(), out[start..].as_chunks_mut());
    from.0.iter().zip(to.0).for_each(|(pair, decoded)| *decoded = pairs[usize::from(u16::from_le_bytes(*pair))]);
    if let ([last], [decoded]) = (from.1, to.1) {
        *decoded = pairs[usize::from(*last)][0];
    }
    out[start..].is_ascii()
}
