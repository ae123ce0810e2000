//! The reference formats, and how a file shows which one it is in.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// Sequence area, indicator in column 7, text up to column 72.
    Fixed,
    Free,
}

impl Format {
    /// The format that more of the lines before any directive speak for, if either.
    pub(crate) fn detect(lines: &[String]) -> Option<Format> {
        let (mut fixed, mut free) = (0, 0);
        for line in lines.iter().take_while(|line| !line.trim_start().starts_with(">>")) {
            match Self::evidence(line) {
                Some(Format::Fixed) => fixed += 1,
                Some(Format::Free) => free += 1,
                None => {}
            }
        }
        match fixed.cmp(&free) {
            Ordering::Greater => Some(Format::Fixed),
            Ordering::Less => Some(Format::Free),
            Ordering::Equal => None,
        }
    }

    fn evidence(line: &str) -> Option<Format> {
        let (sequence, rest) = split_at_column(line, 6);
        if sequence.len() == 6 && sequence.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some(Format::Fixed);
        }
        if line.trim_start().starts_with("*>") {
            return sequence.contains('*').then_some(Format::Free);
        }
        match rest.chars().next()? {
            '*' | '/' => Some(Format::Fixed),
            ' ' | '-' | 'D' | 'd' | '$' => None,
            _ => Some(Format::Free),
        }
    }

    /// The format that a `>>SOURCE` or `$SET SOURCEFORMAT` directive selects.
    pub(super) fn from_directive(directive: &str) -> Option<Format> {
        let directive = directive.split("*>").next()?.to_ascii_uppercase();
        let words = directive.split(|c: char| !c.is_ascii_alphanumeric());
        let words: Vec<_> = words.filter(|word| !matches!(*word, "" | "FORMAT" | "IS")).collect();
        match words[..] {
            ["SOURCE", "FIXED"] | ["SET", "SOURCEFORMAT", "FIXED"] => Some(Format::Fixed),
            ["SOURCE", "FREE"] | ["SET", "SOURCEFORMAT", "FREE"] => Some(Format::Free),
            _ => None,
        }
    }
}

/// Splits after `columns` characters, or at the end of a shorter line.
pub(super) fn split_at_column(line: &str, columns: usize) -> (&str, &str) {
    line.split_at(line.char_indices().nth(columns).map_or(line.len(), |(offset, _)| offset))
}
