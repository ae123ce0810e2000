//! Text as something to `match` on.

use super::{Bytes, Chars, unpadded_length};
use crate::charset::Charset;

/// Characters without the spaces at their end, which a comparison ignores. It borrows nothing.
///
/// ```
/// use cobrt::cp037::*;
///
/// let mut code = Text::<6>::new("ADD");
/// match code.key().as_str() {
///     "ADD" | "NEW" => code.set("ADDED"),
///     _ => code.set(SPACES),
/// }
/// assert_eq!(code, "ADDED");
/// ```
#[derive(Debug, Clone)]
pub struct Key(Bytes);

impl Key {
    /// The characters if all are ASCII, and otherwise text that is not ASCII either.
    #[inline]
    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or("\u{FFFD}")
    }
}

impl<C: Charset> Chars<C> {
    /// The first character, or a space if there is none.
    #[inline]
    pub fn character(&self) -> char {
        self.bytes.first().map_or(' ', |&byte| if C::PAGE.is_ebcdic() { C::PAGE.latin1(byte) } else { byte }.into())
    }

    /// The characters for a `match`.
    #[inline]
    pub fn key(&self) -> Key {
        let length = unpadded_length(&self.bytes, C::PAGE.space());
        let mut bytes = Bytes::from_slice(&self.bytes[..length]);
        if C::PAGE.is_ebcdic() {
            bytes.iter_mut().for_each(|byte| *byte = C::PAGE.latin1(*byte));
        }
        Key(bytes)
    }
}
