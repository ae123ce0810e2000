//! Text, compared line by line.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail};
use regex::bytes::NoExpand;
use similar::TextDiff;

use super::rule::Rule;
use crate::records::{Form, Format, Reader, counted, hex};

const MOST_LINES_SHOWN: usize = 40;
const MASK: &[u8] = b"<masked>";
const PAGE: u8 = 0x0C;

/// A line diff, which is empty if they agree. With `is_lenient`, spaces at the ends of lines do not count.
pub(super) fn compare(rule: &Rule, held: &Path, got: Vec<u8>, is_lenient: bool) -> Result<Vec<String>> {
    let expected =
        if rule.is_stated() { text_of(held, &rule.captured(held)?, rule.capture.asa)? } else { fs::read(held)? };
    let [expected, got] = [expected, got].map(|text| {
        let text = if rule.capture.asa { paginated(&text) } else { text };
        let text = if is_lenient || rule.is_stated() { trimmed(&text) } else { text };
        let masked = |line: &[u8]| {
            rule.patterns.iter().fold(line.to_vec(), |line, it| it.replace_all(&line, NoExpand(MASK)).into())
        };
        if rule.patterns.is_empty() {
            text
        } else {
            Vec::from_iter(text.split(|&byte| byte == b'\n').map(masked)).join(&b'\n')
        }
    });
    if expected == got {
        return Ok(Vec::new());
    }
    let (expected, got) = (visible(&expected), visible(&got));
    let diff = TextDiff::configure().timeout(Duration::from_secs(5)).diff_lines(&expected, &got);
    let diff = diff.unified_diff().context_radius(2).header("expected", "got").to_string();
    let mut lines =
        Vec::from_iter(diff.lines().take(MOST_LINES_SHOWN).map(|line| line.chars().take(400).collect::<String>()));
    let more = diff.lines().count() - lines.len();
    lines.extend((more > 0).then(|| format!("and {} more", counted(more, "line"))));
    Ok(lines)
}

/// The file as UTF-8 text. ASA characters become the paper movements that `WRITE AFTER ADVANCING` gives.
pub(super) fn text_of(path: &Path, form: &Form, has_asa: bool) -> Result<Vec<u8>> {
    if form.format == Format::Lines && !form.charset.is_ebcdic() && !has_asa {
        return Ok(fs::read(path)?);
    }
    let mut text = Vec::new();
    for (number, record) in (1..).zip(Reader::open(path, form)?) {
        let stored = record?.bytes;
        let line = if form.charset.is_ebcdic() { form.charset.decode(&stored).into() } else { stored.clone() };
        let (movement, rest): (&[u8], _) = match line.split_first().unwrap_or((&b' ', &[])) {
            _ if !has_asa => (if number == 1 { b"" } else { b"\n" }, &line[..]),
            (b'+', rest) => (b"\r", rest),
            (b'0', rest) => (b"\n\n", rest),
            (b'-', rest) => (b"\n\n\n", rest),
            (b'1', rest) => (&[PAGE], rest),
            (b' ' | b'2'..=b'9' | b'A'..=b'C', rest) => (b"\n", rest),
            _ => bail!("record {number} starts with X'{}', which is not an ASA control character", hex(&stored[..1])),
        };
        text.extend([movement, rest].concat());
    }
    Ok(text)
}

/// What paper cannot show: the blank lines before a new page, and whatever movement comes before the first line.
fn paginated(text: &[u8]) -> Vec<u8> {
    let first = text.iter().position(|byte| !byte.is_ascii_whitespace()).unwrap_or(text.len());
    let start = text[..first].iter().rposition(|&byte| byte != b' ').map_or(0, |movement| movement + 1);
    Vec::from_iter(text[start..].split(|&byte| byte == PAGE).map(<[u8]>::trim_ascii_end)).join(&[b'\n', PAGE][..])
}

/// Without the spaces at the ends of lines and the empty lines at the end, which editors and transfers tend to drop.
fn trimmed(text: &[u8]) -> Vec<u8> {
    let mut kept = Vec::with_capacity(text.len());
    for &byte in text.iter().chain(b"\n") {
        let is_padding = |last: &mut u8| *last == b' ' || *last == b'\r' && byte == b'\n';
        while matches!(byte, b'\n' | b'\r' | PAGE) && kept.pop_if(is_padding).is_some() {}
        kept.push(byte);
    }
    while kept.pop_if(|last| *last == b'\n').is_some() {}
    kept.extend((!kept.is_empty()).then_some(b'\n'));
    kept
}

/// Shows control characters, bytes that are not UTF-8, and the end of a line that has spaces before it.
fn visible(text: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' if shown.ends_with(' ') => shown += "␊\n",
                '\n' => shown.push('\n'),
                _ if character.is_control() => shown += &format!("\\x{:02X}", u32::from(character)),
                _ => shown.push(character),
            }
        }
        shown.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    shown
}
