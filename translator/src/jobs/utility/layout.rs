//! New records made of old ones: INREC and OUTREC, and the RECORD statement of IEBGENER.

use super::model::{Content, Field, Format, Item, Layout, Operand, Shape};
use super::operands::{Cursor, LONGEST_RECORD, format, require_number, statements};
use crate::jobs::cards::{self, Card};
use crate::jobs::model::Constant;
use crate::jobs::{Checked, malformed, unsupported};
use crate::source::Span;

pub fn layout(mut list: Cursor<'_>, overlays: bool) -> Checked<Layout> {
    let mut items = Vec::new();
    while !list.is_done() {
        let mut column = None;
        if let Some((place, rest)) = list.peek(0).split_once(':').filter(|(place, _)| !place.contains('\'')) {
            list.take();
            list.put_back(place);
            column = Some(match list.symbol() {
                Some(Operand::Field(field)) => (list.take(), field.position).1,
                _ => list.number()?,
            });
            list.put_back(rest);
        }
        let (content, shape) = content(&mut list)?;
        items.push(Item { column, content, shape });
    }
    if items.is_empty() { malformed(list.span, "this list is empty") } else { Ok(Layout { items, overlays }) }
}

/// The fields of IEBGENER's output. With none, it copies.
pub fn generate(cards: &[Card]) -> Checked<Vec<Item>> {
    let mut items = Vec::new();
    for statement in statements(cards, &["GENERATE", "RECORD"], &mut Vec::new())? {
        let span = statement.span;
        match statement.verb.as_str() {
            "GENERATE" | "LABELS" => continue,
            "RECORD" if items.is_empty() => {}
            verb => return unsupported(span, format_args!("the IEBGENER statement {verb} here")),
        }
        for (key, value) in statement.keywords() {
            let parts = cards::list(value);
            let part = |position: usize| parts.get(position).copied().unwrap_or_default();
            let number = |position, default| {
                if part(position).is_empty() {
                    Ok(default)
                } else {
                    cards::number(part(position), 1, LONGEST_RECORD, span)
                }
            };
            let content = match (key, part(2), number(0, 80)?) {
                ("FIELD", "", length) if part(1).starts_with('\'') => {
                    Content::Text(format!("{:length$.length$}", cards::unquoted(part(1))))
                }
                ("FIELD", "", length) => {
                    Content::Field(Field { name: None, position: number(1, 1)?, length, format: Format::Text })
                }
                ("FIELD", conversion, _) => {
                    return unsupported(span, format_args!("the IEBGENER conversion {conversion}"));
                }
                _ => return unsupported(span, format_args!("{key} in the IEBGENER statement RECORD")),
            };
            items.push(Item { column: Some(number(3, 1)?), content, shape: None });
        }
    }
    Ok(items)
}

fn content(list: &mut Cursor<'_>) -> Checked<(Content, Option<Shape>)> {
    let (word, span) = (list.peek(0), list.span);
    let (count, repeated) = word.split_at(word.find(|it: char| !it.is_ascii_digit()).unwrap_or(word.len()));
    let count = || if count.is_empty() { Ok(1) } else { cards::number(count, 1, 4095, span) };
    let constant = match list.symbol() {
        Some(Operand::Constant(constant)) => Some((constant, 1)),
        Some(Operand::Field(_)) => None,
        None => cards::constant(repeated).map(|constant| count().map(|count| (constant, count))).transpose()?,
    };
    let content = match (constant, repeated) {
        (Some((Constant::Text(text), count)), _) => Content::Text(text.repeat(count)),
        (Some((Constant::Bytes(bytes), count)), _) => Content::Bytes(bytes.repeat(count)),
        (None, "X") => Content::Blanks(count()?),
        (None, "Z") => Content::Zeros(count()?),
        (None, "SEQNUM") => return sequence(list),
        (None, "") if !list.is_number(1) => return Ok((Content::Rest(list.number()?), None)),
        _ => {
            let (field, format) = list.field()?;
            let shape = shape(list, &field, format.is_some())?;
            return Ok((Content::Field(field), shape));
        }
    };
    list.take();
    Ok((content, None))
}

fn sequence(list: &mut Cursor<'_>) -> Checked<(Content, Option<Shape>)> {
    list.take();
    let (length, word, mut start, mut step) = (list.number()?, list.take(), 1, 1);
    while let Some((key @ ("START" | "INCR"), value)) = cards::keyword(list.peek(0)) {
        *if key == "START" { &mut start } else { &mut step } = cards::number(value, 0, i32::MAX as usize, list.span)?;
        list.take();
    }
    Ok((Content::Sequence { start, step }, Some(stored(word, length, list.span)?)))
}

/// How a number is edited or converted. One that has a format and nothing more is edited by the mask M0.
fn shape(list: &mut Cursor<'_>, field: &Field, has_format: bool) -> Checked<Option<Shape>> {
    let (span, mut mask, mut pattern, mut to, mut signs, mut width) = (list.span, None, None, None, None, None);
    loop {
        let word = list.peek(0);
        match cards::keyword(word) {
            Some(("EDIT", value)) => pattern = Some(cards::unquoted(cards::inside(value).unwrap_or(value))),
            Some(("TO", value)) => to = Some(cards::inside(value).unwrap_or(value)),
            Some(("LENGTH", value)) => width = Some(cards::number(value, 1, 44, span)?),
            Some(("SIGNS", value)) => {
                let given = cards::list(value);
                signs = Some(
                    [0, 1, 2, 3]
                        .map(|it| given.get(it).and_then(|sign| cards::unquoted(sign).chars().next()).unwrap_or(' ')),
                );
            }
            None if word.strip_prefix('M').is_some_and(|number| number.parse::<u8>().is_ok()) => mask = Some(word),
            None if has_format && format(word, span).is_ok() => to = Some(word),
            _ => break,
        }
        list.take();
    }
    if mask.is_none() && pattern.is_none() && to.is_none() && (!has_format || field.format == Format::Text) {
        return Ok(None);
    }
    let digits = require_number(field, span)?;
    if let Some(word) = to {
        let length = match format(word, span)? {
            Format::Text | Format::Zoned => digits,
            Format::Packed => digits / 2 + 1,
            Format::Binary | Format::Signed => {
                if digits < 10 {
                    4
                } else {
                    8
                }
            }
        };
        return stored(word, width.unwrap_or(length), span).map(Some);
    }
    let (pattern, own_signs) =
        pattern.map_or_else(|| masked(mask.unwrap_or("M0"), digits, span), |pattern| Ok((pattern, None)))?;
    Ok(Some(Shape::Edited { pattern, signs: signs.or(own_signs), width }))
}

fn stored(word: &str, length: usize, span: Span) -> Checked<Shape> {
    match format(word, span)? {
        Format::Text => malformed(span, format!("{word} is not a format for a number")),
        format => Ok(Shape::Stored(format, length)),
    }
}

/// The pattern that a mask stands for, and its signs if they are not the usual ones.
fn masked(mask: &str, digits: usize, span: Span) -> Checked<(String, Option<[char; 4]>)> {
    let whole = |count: usize, separator: &str| {
        let places =
            (1..count.max(1)).rev().map(|place| format!("I{}", if place.is_multiple_of(3) { separator } else { "" }));
        String::from_iter(places) + "T"
    };
    let (money, all, with_plus) =
        (whole(digits.saturating_sub(2), ",") + ".TT", "T".repeat(digits), Some(['+', '-', ' ', ' ']));
    Ok(match mask {
        "M0" => (whole(digits, "") + "S", None),
        "M1" => (all + "S", None),
        "M2" => (money + "S", None),
        "M3" => (money + "CR", None),
        "M4" => (format!("S{money}"), with_plus),
        "M5" => (format!("S{money}S"), Some([' ', '(', ' ', ')'])),
        "M10" => (whole(digits, ""), None),
        "M11" => (all, None),
        "M12" => (format!("S{}", whole(digits, ",")), None),
        "M25" => (format!("S{}", whole(digits, "")), None),
        "M26" => (format!("S{all}"), with_plus),
        _ => return unsupported(span, format_args!("the edit mask {mask}")),
    })
}
