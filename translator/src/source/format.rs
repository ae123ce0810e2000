//! The reference formats, and how a file shows which one it is in.

use std::cmp::Ordering;
use std::str::FromStr;

use super::cards::{CARD_WIDTH, MARGIN};
use super::directive::Directive;

/// Which columns of a line hold what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Sequence area, indicator in column 7, text up to column 72.
    Fixed,
    /// The same, with text up to the end of the line.
    Variable,
    Free,
}

impl Format {
    /// The format that more of the lines speak for, if either.
    pub(crate) fn detect(lines: &[String]) -> Option<Format> {
        let votes = |format| undeclared(lines).iter().filter(|line| Self::evidence(line) == Some(format)).count();
        match votes(Format::Fixed).cmp(&votes(Format::Free)) {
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
            ' ' | '-' | 'D' | 'd' | '$' | '>' => None,
            _ => Some(Format::Free),
        }
    }

    /// The index of the first line that column 72 would cut, if such lines outnumber those with an identification area.
    pub(crate) fn overrun(lines: &[String]) -> Option<usize> {
        let indicator = |line: &String| line.chars().nth(6).unwrap_or(' ');
        let code = undeclared(lines).iter().enumerate();
        let code = Vec::from_iter(code.filter(|(_, line)| !"*/".contains(indicator(line)) && !line.trim().is_empty()));
        let (mut cut, mut identified) = (Vec::new(), 0);
        for (position, &(index, line)) in code.iter().enumerate() {
            let (card, beyond) = split_at_column(line.trim_end(), MARGIN);
            let is_continued = code.get(position + 1).is_some_and(|(_, next)| indicator(next) == '-');
            if !is_continued && is_cut(split_at_column(card, 7).1, beyond) {
                cut.push(index);
            } else if is_identification(beyond) && !card.contains("*>") {
                identified += 1;
            }
        }
        cut.first().copied().filter(|_| cut.len() > identified)
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name.to_ascii_lowercase().as_str() {
            "fixed" => Ok(Self::Fixed),
            "variable" => Ok(Self::Variable),
            "free" => Ok(Self::Free),
            _ => Err(format!("there is no format `{name}`; choose fixed, variable or free")),
        }
    }
}

/// The lines before any directive that selects a format.
fn undeclared(lines: &[String]) -> &[String] {
    let selects = |text: &str| Directive::parse(text).is_some_and(|directive| directive.format().is_some());
    let end = lines.iter().position(|line| {
        selects(line) || (!line.trim_start().starts_with("*>") && selects(split_at_column(line, 6).1))
    });
    &lines[..end.unwrap_or(lines.len())]
}

/// Whether a literal or a word that starts in `text` ends in `beyond`.
fn is_cut(text: &str, beyond: &str) -> bool {
    let mut quote = None;
    for (offset, character) in text.char_indices() {
        match (quote, character) {
            (None, '"' | '\'') => quote = Some(character),
            (None, '*') if text[offset..].starts_with("*>") => return false,
            _ => quote = quote.filter(|&open| open != character),
        }
    }
    let in_word = |character: char| character.is_alphanumeric() || "-()".contains(character);
    let is_name = beyond.len() <= CARD_WIDTH - MARGIN && beyond.chars().all(char::is_alphanumeric);
    match quote {
        Some(quote) => beyond.contains(quote),
        None => text.ends_with(in_word) && beyond.starts_with(in_word) && !is_name && !is_identification(beyond),
    }
}

fn is_identification(beyond: &str) -> bool {
    beyond.len() == CARD_WIDTH - MARGIN && beyond.ends_with(|last: char| last.is_ascii_alphanumeric())
}

/// Splits after `columns` characters, or at the end of a shorter line.
pub(super) fn split_at_column(line: &str, columns: usize) -> (&str, &str) {
    line.split_at(line.char_indices().nth(columns).map_or(line.len(), |(offset, _)| offset))
}
