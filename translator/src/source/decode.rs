//! From bytes to lines of characters, one character to a column.

const TAB_WIDTH: usize = 8;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const CTRL_Z: char = '\x1A';

/// Reads UTF-8, or Latin-1 if the bytes are not UTF-8. Returns `None` for a file with a NUL, which is neither.
pub(crate) fn decode(bytes: &[u8]) -> Option<Vec<String>> {
    if bytes.contains(&0) {
        return None;
    }
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    let text = String::from_utf8(bytes.to_vec()).unwrap_or_else(|_| bytes.iter().copied().map(char::from).collect());
    Some(text.trim_end_matches(CTRL_Z).lines().map(expand_tabs).collect())
}

fn expand_tabs(line: &str) -> String {
    let line = line.trim_end_matches('\r').trim_start_matches('\x0C');
    let mut expanded = String::with_capacity(line.len());
    let mut column = 0;
    for (index, piece) in line.split('\t').enumerate() {
        if index > 0 {
            let width = TAB_WIDTH - column % TAB_WIDTH;
            expanded.extend(std::iter::repeat_n(' ', width));
            column += width;
        }
        expanded.push_str(piece);
        column += piece.chars().count();
    }
    expanded
}
