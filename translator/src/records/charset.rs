//! The character sets that a file can be in.

use std::fmt;
use std::str::FromStr;

use cobrt::charset::{self, Charset as _, CodePage};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Charset {
    #[default]
    Ascii,
    Cp037,
    Cp500,
    Cp1047,
    Cp1140,
    Univac,
}

const NAMES: [(&str, Charset); 7] = [
    ("ascii", Charset::Ascii),
    ("cp037", Charset::Cp037),
    ("cp500", Charset::Cp500),
    ("cp1047", Charset::Cp1047),
    ("cp1140", Charset::Cp1140),
    ("univac", Charset::Univac),
    ("ebcdic", Charset::Cp037),
];

impl Charset {
    pub fn page(self) -> &'static CodePage {
        match self {
            Self::Ascii => charset::Ascii::PAGE,
            Self::Cp037 => charset::Cp037::PAGE,
            Self::Cp500 => charset::Cp500::PAGE,
            Self::Cp1047 => charset::Cp1047::PAGE,
            Self::Cp1140 => charset::Cp1140::PAGE,
            Self::Univac => charset::Univac::PAGE,
        }
    }

    pub fn is_ebcdic(self) -> bool {
        self != Self::Ascii
    }

    pub fn space(self) -> u8 {
        self.page().space()
    }

    /// Bytes beyond ASCII are UTF-8 if they can be, and otherwise ISO 8859-1.
    pub fn decode(self, bytes: &[u8]) -> String {
        match str::from_utf8(bytes) {
            Ok(text) if !self.is_ebcdic() => text.to_owned(),
            _ => bytes.iter().map(|&byte| self.page().decode(byte)).collect(),
        }
    }

    /// The stored form of `text`, or the first character that has none.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        if !self.is_ebcdic() {
            return Ok(text.into());
        }
        text.chars().map(|character| self.page().encode(character).ok_or(character)).collect()
    }

    /// Byte for byte, by way of ISO 8859-1, so that it can always be undone.
    pub fn translate(self, bytes: &mut [u8], to: Self) {
        let (from, to) = (self.page(), to.page());
        bytes.iter_mut().for_each(|byte| *byte = to.stored(from.latin1(*byte)));
    }

    /// `bytes` without the spaces at their end.
    pub fn trimmed(self, bytes: &[u8]) -> &[u8] {
        &bytes[..bytes.iter().rposition(|&byte| byte != self.space()).map_or(0, |last| last + 1)]
    }
}

impl FromStr for Charset {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        let names = || NAMES.map(|(name, _)| name).join(", ");
        found.map(|(_, charset)| *charset).ok_or_else(|| format!("`{name}` is not one of {}", names()))
    }
}

impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAMES.iter().find(|(_, charset)| charset == self).map_or("", |(name, _)| name))
    }
}

impl TryFrom<String> for Charset {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl From<Charset> for String {
    fn from(charset: Charset) -> Self {
        charset.to_string()
    }
}
