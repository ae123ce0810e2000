//! Cards, and the lists of operands that every job language and utility punches on them.

use super::model::Constant;
use super::{Checked, malformed};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

/// The columns that a statement may use, with that of the continuation mark.
pub const WIDTH: usize = 72;
/// How deeply parentheses, conditions and commands may nest.
pub const MAX_NESTING: usize = 32;

#[derive(Clone, Debug)]
pub struct Card {
    pub span: Span,
    pub text: String,
}

impl Card {
    /// The text without its sequence field. Text that plainly runs on through column 72 has none.
    pub fn statement(&self) -> &str {
        let (text, field) = split_at_column(&self.text, WIDTH);
        let is_number = field.len() == 8
            && field.ends_with(|it: char| it.is_ascii_digit())
            && field.chars().all(char::is_alphanumeric);
        if is_number || text.ends_with(' ') { text.trim_end() } else { &self.text }
    }
}

pub fn split_at_column(text: &str, column: usize) -> (&str, &str) {
    text.split_at(text.char_indices().nth(column).map_or(text.len(), |(offset, _)| offset))
}

/// The name, the operation and the rest of a card that starts with `//`.
pub fn fields(text: &str) -> (&str, &str, &str) {
    let Some(text) = text.strip_prefix("//").filter(|text| !text.starts_with('*')) else { return ("", "", "") };
    let (name, rest) = text.split_once(' ').unwrap_or((text, ""));
    let (operation, rest) = word(rest);
    (name, operation, rest)
}

/// The first word, and what follows the blanks after it.
pub fn word(text: &str) -> (&str, &str) {
    let (word, rest) = text.trim_start().split_once(' ').unwrap_or((text.trim_start(), ""));
    (word, rest.trim_start())
}

/// Splits `text` at its first blank outside apostrophes, into operands and a remark. It may start and end within them.
pub fn operands<'a>(text: &'a str, is_quoted: &mut bool) -> (&'a str, &'a str) {
    let is_end = |character| {
        *is_quoted ^= character == '\'';
        character == ' ' && !*is_quoted
    };
    let (operands, remark) = text.split_once(is_end).unwrap_or((text, ""));
    (operands, remark.trim())
}

/// The parts between the commas that are outside parentheses and apostrophes.
pub fn split(text: &str) -> Vec<&str> {
    let (mut depth, mut is_quoted) = (0, false);
    let is_separator = |character| {
        is_quoted ^= character == '\'';
        depth += i32::from(!is_quoted && character == '(') - i32::from(!is_quoted && character == ')');
        character == ',' && depth == 0 && !is_quoted
    };
    if text.is_empty() { Vec::new() } else { text.split(is_separator).collect() }
}

/// What is between the parentheses, if `text` is in any.
pub fn inside(text: &str) -> Option<&str> {
    text.strip_prefix('(')?.strip_suffix(')')
}

/// The parts of a list in parentheses, or else `text` alone.
pub fn list(text: &str) -> Vec<&str> {
    split(inside(text).unwrap_or(text))
}

/// The two sides of `KEYWORD=value`.
pub fn keyword(operand: &str) -> Option<(&str, &str)> {
    operand.split_once('=').filter(|(key, _)| !key.contains(['(', '\'']))
}

pub fn unquoted(text: &str) -> String {
    text.strip_prefix('\'').and_then(|text| text.strip_suffix('\'')).map_or(text.into(), |text| text.replace("''", "'"))
}

pub fn require_balance(text: &str, span: Span) -> Checked<()> {
    let mut depth = 0;
    for character in text.split('\'').step_by(2).flat_map(str::chars) {
        depth += isize::from(character == '(') - isize::from(character == ')');
        if !(0..=MAX_NESTING as isize).contains(&depth) {
            break;
        }
    }
    match (depth, text.matches('\'').count() % 2) {
        (_, 1) => malformed(span, "an apostrophe is not closed"),
        (0, _) => Ok(()),
        _ => malformed(span, "the parentheses do not match, or nest too deeply"),
    }
}

/// A number from `least` to `most`.
pub fn number(text: &str, least: usize, most: usize, span: Span) -> Checked<usize> {
    match text.parse() {
        Ok(number) if (least..=most).contains(&number) => Ok(number),
        _ => malformed(span, format!("`{text}` is not a number from {least} to {most}")),
    }
}

/// `'text'`, `C'text'`, `X'hex'` or a decimal number.
pub fn constant(text: &str) -> Option<Constant> {
    let (kind, _) = match text.split_once('\'') {
        Some(parts) if parts.1.ends_with('\'') => parts,
        _ => return text.parse().ok().filter(|_| text.len() <= 32).map(Constant::Number),
    };
    let content = unquoted(&text[kind.len()..]);
    match kind {
        "" | "C" => Some(Constant::Text(content)),
        "X" => {
            let byte = |at| u8::from_str_radix(content.get(at..at + 2)?, 16).ok();
            (0..content.len()).step_by(2).map(byte).collect::<Option<_>>().map(Constant::Bytes)
        }
        _ => None,
    }
}

/// The text of a comment card without the border around it, unless it is only border.
pub fn comment(text: &str) -> Option<String> {
    let text = text.trim_end_matches("*/").trim_matches([' ', '*']);
    text.contains(char::is_alphanumeric).then(|| text.trim_matches([' ', '-', '=']).to_owned())
}

/// `name`, if it is that of a file in the folder of the data sets and of nothing outside it.
pub fn file_name(name: &str, span: Span) -> Checked<String> {
    let is_special = |character: char| "/\\:()*&".contains(character) || character.is_control();
    if name.is_empty() || name.len() > 200 || name.starts_with('.') || name.contains(is_special) {
        return Err(bad_name(name, span));
    }
    Ok(name.into())
}

/// `name`, if it is qualifiers with periods between them, and perhaps a member.
pub fn data_set_name(name: &str, span: Span) -> Checked<String> {
    let (whole, member) = name.strip_suffix(')').and_then(|it| it.split_once('(')).unwrap_or((name, "A"));
    let is_valid = whole.strip_prefix("&&").unwrap_or(whole).split('.').chain([member]).all(is_name);
    if is_valid && name.len() <= 200 { Ok(name.into()) } else { Err(bad_name(name, span)) }
}

pub fn is_name(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|character| character.is_ascii_alphanumeric() || "@#$-_".contains(character))
}

fn bad_name(name: &str, span: Span) -> Diagnostic {
    let hint = match name.trim_start_matches('&').contains('&') || (name.starts_with('&') && !name.starts_with("&&")) {
        true => "a symbol has no value; give it one with a SET statement, or with `-D NAME=VALUE`",
        false => "a data set is a file in one folder, so its name cannot be a path",
    };
    Diagnostic::error(Code::InvalidDataSet, span, format!("`{name}` cannot be the name of a data set")).with_hint(hint)
}
