//! The character sets that storage can be in.

pub(crate) mod preludes;
mod tables;

use bytemuck::{Pod, Zeroable};

/// A character set, chosen at the type level so that fields take ordinary string literals.
///
/// ```
/// use cobrt::charset::{Ascii, Charset, Cp500};
///
/// fn blank<C: Charset>() -> u8 {
///     C::PAGE.space()
/// }
/// assert_eq!([blank::<Ascii>(), blank::<Cp500>()], [0x20, 0x40]);
/// ```
pub trait Charset: Pod + Default + Send + Sync {
    /// Its conversion tables.
    const PAGE: &'static CodePage;
}

/// The mapping between stored bytes and characters.
///
/// ```
/// use cobrt::charset::{Charset, Cp037};
///
/// assert_eq!(Cp037::PAGE.encode('A'), Some(0xC1));
/// assert_eq!(Cp037::PAGE.decode(0x40), ' ');
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct CodePage {
    latin1: [u8; 256],
    stored: [u8; 256],
    /// The euro sign takes the place of the currency sign `¤`.
    has_euro: bool,
}

impl CodePage {
    const fn new(latin1: [u8; 256], has_euro: bool) -> Self {
        let mut stored = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            stored[latin1[byte] as usize] = byte as u8;
            byte += 1;
        }
        Self { latin1, stored, has_euro }
    }

    const fn identity() -> Self {
        let mut latin1 = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            latin1[byte] = byte as u8;
            byte += 1;
        }
        Self::new(latin1, false)
    }

    /// EBCDIC text is converted to and from UTF-8 at the console and in text files; ASCII bytes pass unchanged.
    #[inline]
    pub const fn is_ebcdic(&self) -> bool {
        self.space() != b' '
    }

    /// The stored form of a space.
    #[inline]
    pub const fn space(&self) -> u8 {
        self.stored(b' ')
    }

    /// The stored form of an ASCII or ISO 8859-1 character.
    #[inline]
    pub const fn stored(&self, latin1: u8) -> u8 {
        self.stored[latin1 as usize]
    }

    /// The same as a slice, which a comparison with a constant character folds away.
    #[inline]
    pub(crate) fn stored_slice(&self, latin1: u8) -> &[u8] {
        std::slice::from_ref(&self.stored[usize::from(latin1)])
    }

    /// The ISO 8859-1 character that a stored byte stands for.
    #[inline]
    pub const fn latin1(&self, stored: u8) -> u8 {
        self.latin1[stored as usize]
    }

    /// The stored form of `character`, if this code page has it.
    pub fn encode(&self, character: char) -> Option<u8> {
        match character {
            '€' if self.has_euro => Some(self.stored(0xA4)),
            '¤' if self.has_euro => None,
            _ => u8::try_from(character).ok().map(|latin1| self.stored(latin1)),
        }
    }

    /// The character that a stored byte stands for.
    pub fn decode(&self, stored: u8) -> char {
        match self.latin1(stored) {
            0xA4 if self.has_euro => '€',
            latin1 => latin1.into(),
        }
    }
}

const fn exchanged(mut table: [u8; 256], a: usize, b: usize) -> [u8; 256] {
    table.swap(a, b);
    table
}

macro_rules! charsets {
    ($($(#[$doc:meta])* $name:ident = $page:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// ```
        #[doc = concat!("let name = cobrt::Text::<cobrt::charset::", stringify!($name), r#", 4>::new("ADA");"#)]
        /// assert_eq!(name.to_string(), "ADA ");
        /// ```
        #[repr(C)]
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Pod, Zeroable)]
        pub struct $name;

        impl Charset for $name {
            const PAGE: &'static CodePage = &$page;
        }
    )*};
}

charsets! {
    /// ASCII. Bytes above 127 are kept as they come, so UTF-8 and ISO 8859-1 text both pass through.
    Ascii = CodePage::identity();
    /// EBCDIC code page 037, United States and Canada.
    Cp037 = CodePage::new(*tables::CP037, false);
    /// EBCDIC code page 500, international.
    Cp500 = CodePage::new(*tables::CP500, false);
    /// The EBCDIC of Univac's OS/3, which is code page 500 with `|` and `¦` exchanged.
    Univac = CodePage::new(exchanged(*tables::CP500, 0x6A, 0xBB), false);
    /// EBCDIC code page 1047, open systems.
    Cp1047 = CodePage::new(*tables::CP1047, false);
    /// EBCDIC code page 1140, which is 037 with the euro sign.
    Cp1140 = CodePage::new(*tables::CP037, true);
}
