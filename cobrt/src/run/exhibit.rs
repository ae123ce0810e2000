//! `EXHIBIT`, and `DISPLAY` on a printer that folds long lines.

use std::cell::RefCell;
use std::collections::HashMap;

use super::RunUnit;
use crate::Show;

/// What each `EXHIBIT CHANGED` statement saw when it last ran.
pub(super) type Exhibited = RefCell<HashMap<&'static str, Vec<Vec<u8>>>>;

/// A form of `EXHIBIT`. Those that show changes hold a text that tells the statement from all others.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut run = RunUnit::new().capturing_output();
/// for count in [1, 1, 2] {
///     run.exhibit(Exhibit::ChangedNamed("main.cbl:9"), None, &[Shown::Item("N", &Zoned::<2>::new(count))]);
/// }
/// assert_eq!(run.take_output(), b"N = 01\nN = 02\n");
/// ```
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Exhibit {
    /// `name = value` for every item.
    Named,
    /// The same for the items that have changed. With nothing to show there is no line.
    ChangedNamed(&'static str),
    /// Values alone, with spaces for those that have not changed.
    Changed(&'static str),
}

/// An operand of `EXHIBIT`.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut run = RunUnit::new().capturing_output();
/// run.exhibit(Exhibit::Named, None, &[Shown::Literal(&"AT"), Shown::Item("N", &Zoned::<2>::new(7))]);
/// assert_eq!(run.take_output(), b"AT N = 07\n");
/// ```
#[derive(Clone, Copy)]
pub enum Shown<'a> {
    /// An item and its name.
    Item(&'a str, &'a dyn Show),
    /// A literal, which is always shown.
    Literal(&'a dyn Show),
}

impl RunUnit {
    /// `EXHIBIT`: shows the operands one space apart, on lines of at most `width` characters.
    #[track_caller]
    pub fn exhibit(&self, form: Exhibit, width: Option<usize>, operands: &[Shown]) {
        let values: Vec<_> = operands.iter().map(|(Shown::Item(_, it) | Shown::Literal(it))| shown(&[*it])).collect();
        let before = match form {
            Exhibit::Named => None,
            Exhibit::ChangedNamed(key) | Exhibit::Changed(key) => {
                self.exhibited.borrow_mut().insert(key, values.clone())
            }
        };
        let parts = operands.iter().zip(values).enumerate().filter_map(|(position, (operand, value))| {
            let is_same = before.as_ref().and_then(|before| before.get(position)) == Some(&value);
            match (operand, form, is_same) {
                (Shown::Literal(_), ..) | (_, Exhibit::Changed(_), false) => Some(value),
                (_, Exhibit::Changed(_), true) => Some(vec![b' '; character_starts(&value).len()]),
                (_, _, true) => None,
                (Shown::Item(name, _), _, false) => Some(shown(&[name, &" = ", &&value[..]])),
            }
        });
        let parts = Vec::from_iter(parts);
        if !parts.is_empty() {
            self.display_folded(width.unwrap_or(usize::MAX), &[&&parts.join(&b' ')[..]]);
        }
    }

    /// `DISPLAY` on lines of at most `width` characters.
    #[track_caller]
    pub fn display_folded(&self, width: usize, operands: &[&dyn Show]) {
        let text = shown(operands);
        let mut start = 0;
        for end in character_starts(&text).into_iter().step_by(width.max(1)).skip(1).chain([text.len()]) {
            crate::display!(self, text[start..end]);
            start = end;
        }
    }
}

fn shown(operands: &[&dyn Show]) -> Vec<u8> {
    let mut text = Vec::new();
    operands.iter().for_each(|operand| operand.show(&mut text));
    text
}

/// Text from an EBCDIC program is UTF-8 by now. In any other, a byte is a character.
fn character_starts(text: &[u8]) -> Vec<usize> {
    match std::str::from_utf8(text) {
        Ok(text) => text.char_indices().map(|(start, _)| start).collect(),
        Err(_) => (0..text.len()).collect(),
    }
}
