//! From bytes to lines of characters, one character to a column.

use cobrt::charset::{Charset, CodePage, Cp037};

use super::Settings;
use super::cards::CARD_WIDTH;

/// Enough of a file to tell what it is.
const GLANCE: usize = 1 << 20;
const CTRL_Z: char = '\x1A';
const NEXT_LINE: char = '\u{85}';
const EBCDIC_LINE_ENDS: [u8; 2] = [0x15, 0x25];

/// The first lines of a file whose settings are not known yet, or `None` if it is not text.
pub(crate) fn decode(bytes: &[u8]) -> Option<Vec<String>> {
    decode_with(&bytes[..bytes.len().min(GLANCE)], Settings::TAB_WIDTH, Cp037::PAGE)
}

/// EBCDIC is read in the code page of `storage` if that is EBCDIC too, so that literals keep their bytes.
pub(crate) fn decode_with(bytes: &[u8], tab_width: u8, storage: &CodePage) -> Option<Vec<String>> {
    let text = match utf16_order(bytes) {
        Some(order) => utf16(bytes, order)?,
        None if is_ebcdic(bytes) => ebcdic(bytes, if storage.is_ebcdic() { storage } else { Cp037::PAGE }),
        None => {
            let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
            String::from_utf8(bytes.to_vec()).unwrap_or_else(|_| bytes.iter().copied().map(char::from).collect())
        }
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches([CTRL_Z, '\0', '\r', '\n']);
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (!text.contains('\0')).then(|| lines.map(|line| expand_tabs(line, tab_width.max(1).into())).collect())
}

type ByteOrder = fn([u8; 2]) -> u16;

/// Without a byte order mark, UTF-16 shows in the zero half of every ASCII character.
fn utf16_order(bytes: &[u8]) -> Option<ByteOrder> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn utf16(bytes: &[u8], order: ByteOrder) -> Option<String> {
    let (pairs, [] | [0x1A]) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(order)).collect::<Result<_, _>>().ok()
}

/// The space of EBCDIC is the `@` of ASCII, and the space of ASCII is a control in EBCDIC.
fn is_ebcdic(bytes: &[u8]) -> bool {
    let count = |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).count();
    str::from_utf8(bytes).is_err() && count(0x40) > 10 * count(b' ')
}

/// Card images have no line ends.
fn ebcdic(bytes: &[u8], page: &CodePage) -> String {
    let text = |bytes: &[u8]| String::from_iter(bytes.iter().map(|&byte| page.decode(byte)));
    if bytes.iter().take(4 * CARD_WIDTH).any(|byte| EBCDIC_LINE_ENDS.contains(byte)) {
        text(bytes).replace(NEXT_LINE, "\n")
    } else {
        bytes.chunks(CARD_WIDTH).map(|card| text(card) + "\n").collect()
    }
}

fn expand_tabs(line: &str, tab_width: usize) -> String {
    let line = line.trim_start_matches('\x0C');
    if !line.contains('\t') {
        return line.into();
    }
    let mut expanded = String::with_capacity(line.len());
    let mut column = 0;
    for (index, piece) in line.split('\t').enumerate() {
        if index > 0 {
            let width = tab_width - column % tab_width;
            expanded.extend(std::iter::repeat_n(' ', width));
            column += width;
        }
        expanded.push_str(piece);
        column += piece.chars().count();
    }
    expanded
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(bytes: impl IntoIterator<Item = u8>) {
        let lines = decode(&Vec::from_iter(bytes)).unwrap();
        assert_eq!(Vec::from_iter(lines.iter().map(|line| line.trim_end())), ["A é", "", " B"]);
    }

    #[test]
    fn line_ends() {
        for text in ["A é\n\n B", "A é\r\r B\r", "\u{feff}A é\r\n\r\n B\r\n\x1a\r\n", "A é\r\r\n\n B\n\0\0"] {
            check(text.bytes());
        }
    }

    #[test]
    fn encodings() {
        check(*b"A \xE9\n\n B");
        for text in ["A é\r\n\r\n B", "\u{feff}A é\n\n B"] {
            check(text.encode_utf16().flat_map(u16::to_le_bytes));
            check(text.encode_utf16().flat_map(u16::to_be_bytes));
        }
        check(*b"\xC1\x40\x51\x15\x15\x40\xC2\x15");
        let cards = [&b"\xC1\x40\x51"[..], b"", b"\x40\xC2"];
        check(cards.iter().flat_map(|card| card.iter().copied().chain([0x40; 80]).take(80)));
    }
}
