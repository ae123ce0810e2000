//! The value of an elementary item, as text.

use cobrt::{Double, ascii, bytemuck};
use serde::{Deserialize, Serialize};

use super::{Charset, Encoding, Number, from_hex, hex};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scalar {
    /// Characters, edited or not.
    Text,
    Number(Number),
    Float(Float),
    /// Shown in hexadecimal: a pointer, or a group whose items share bytes.
    Bytes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Float {
    Short,
    Long,
    HexShort,
    HexLong,
    Word,
    DoubleWord,
}

/// Evaluates `$body` with `$name` standing for the runtime's type of a [`Float`].
macro_rules! with_type {
    ($float:expr, $name:ident => $body:expr) => {
        with_type!($float, $name, $body, Short FloatShort Long FloatLong HexShort HexShort HexLong HexLong
            Word WordFloat DoubleWord DoubleWordFloat)
    };
    ($float:expr, $name:ident, $body:expr, $($variant:ident $stored:ident)*) => {
        match $float {$(
            Float::$variant => {
                type $name = ascii::$stored;
                $body
            }
        )*}
    };
}

impl Scalar {
    /// `None` if the bytes are not valid. Text loses the spaces at its end.
    pub fn text(self, bytes: &[u8], charset: Charset) -> Option<String> {
        match self {
            Self::Text => Some(charset.decode(charset.trimmed(bytes))),
            Self::Number(number) => number.text(bytes, charset),
            Self::Float(float) => {
                let value = with_type!(float, F => bytemuck::pod_read_unaligned::<F>(bytes).value().0);
                let text = if float == Float::Short { format!("{:?}", value as f32) } else { format!("{value:?}") };
                value.is_finite().then_some(text)
            }
            Self::Bytes => Some(hex(bytes)),
        }
    }

    /// The opposite of [`text`](Self::text). An error completes a sentence about the value.
    pub fn store(self, text: &str, bytes: &mut [u8], charset: Charset) -> Result<(), String> {
        match self {
            Self::Text => {
                let stored = charset.encode(text.trim_end_matches(' '));
                let stored = stored.map_err(|character| format!("holds {character:?}, which {charset} lacks"))?;
                if stored.len() > bytes.len() {
                    return Err(format!("takes {} bytes, and the field has {}", stored.len(), bytes.len()));
                }
                bytes.fill(charset.space());
                bytes[..stored.len()].copy_from_slice(&stored);
            }
            Self::Number(number) => number.store(text, bytes, charset)?,
            Self::Float(float) => {
                let value = Double(text.trim().parse().map_err(|_| "is not a number")?);
                let stored = match float {
                    // The runtime rounds these toward zero, as a MOVE does, and not to the nearest.
                    Float::Short => {
                        Some(value.0 as f32).filter(|it| it.is_finite()).map(|it| it.to_le_bytes().to_vec())
                    }
                    Float::Long => Some(value.0.to_le_bytes().to_vec()),
                    Float::HexShort | Float::HexLong | Float::Word | Float::DoubleWord => with_type!(float, F => {
                        let mut field = F::default();
                        field.try_set(value).ok().map(|()| bytemuck::bytes_of(&field).to_vec())
                    }),
                };
                bytes.copy_from_slice(&stored.filter(|_| value.0.is_finite()).ok_or("is too large for the field")?);
            }
            Self::Bytes => {
                let stored = from_hex(text.trim()).filter(|stored| stored.len() == bytes.len());
                bytes.copy_from_slice(&stored.ok_or(format!("is not {} hexadecimal digits", 2 * bytes.len()))?);
            }
        }
        Ok(())
    }

    /// What it is, after "is not".
    pub fn noun(self) -> &'static str {
        match self {
            Self::Text | Self::Bytes => "whole",
            Self::Number(Number { encoding: Encoding::Zoned { .. } | Encoding::Ebcdic, .. }) => "a zoned number",
            Self::Number(Number { encoding: Encoding::Packed | Encoding::Comp6, .. }) => "a packed number",
            Self::Number(_) | Self::Float(_) => "a number",
        }
    }

    /// Whether its bytes depend on the character set.
    pub fn is_display(self) -> bool {
        matches!(self, Self::Text | Self::Number(Number { encoding: Encoding::Zoned { .. }, .. }))
    }

    /// Whether each of its bytes is a character and nothing more.
    pub fn is_characters(self) -> bool {
        match self {
            Self::Text => true,
            Self::Number(Number { encoding: Encoding::Zoned { separate, .. }, signed, .. }) => separate || !signed,
            Self::Number(_) | Self::Float(_) | Self::Bytes => false,
        }
    }
}
