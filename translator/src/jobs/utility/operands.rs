//! The statements of SORT and IEBGENER, and the fields and constants in their lists.

use std::collections::HashMap;

use super::model::{Field, Format, Operand};
use crate::jobs::cards::{self, Card};
use crate::jobs::{Checked, malformed, unsupported};
use crate::source::Span;

pub const LONGEST_RECORD: usize = 32_760;

pub struct Statement {
    pub span: Span,
    pub verb: String,
    pub operands: String,
}

/// The statements up to any END. A word in column 1 is a label, unless it is among `verbs`.
pub fn statements(cards: &[Card], verbs: &[&str], comments: &mut Vec<String>) -> Checked<Vec<Statement>> {
    let (mut statements, mut is_open) = (Vec::<Statement>::new(), false);
    for card in cards.iter().filter(|card| !card.statement().is_empty()) {
        let mut text = card.statement();
        if text.starts_with('*') {
            comments.extend(cards::comment(text));
            continue;
        }
        if !is_open {
            let (first, rest) = cards::word(text);
            let (verb, rest) =
                if text.starts_with(' ') || verbs.contains(&first) { (first, rest) } else { cards::word(rest) };
            if verb == "END" {
                break;
            }
            statements.push(Statement {
                span: card.span,
                verb: if verb.is_empty() { first } else { verb }.into(),
                operands: String::new(),
            });
            text = rest;
        }
        let (operands, remark) = cards::operands(text.trim_start(), &mut false);
        comments.extend(cards::comment(remark).filter(|remark| remark.len() > 1));
        statements.last_mut().into_iter().for_each(|statement| statement.operands += operands);
        is_open = operands.ends_with([',', ':']);
    }
    statements.iter().try_for_each(|it| cards::require_balance(&it.operands, it.span))?;
    Ok(statements)
}

impl Statement {
    /// Each operand as a keyword and its value, which may follow `=` or stand in parentheses.
    pub fn keywords(&self) -> Vec<(&str, &str)> {
        let pair = |operand| {
            cards::keyword(operand).unwrap_or_else(|| operand.split_at(operand.find('(').unwrap_or(operand.len())))
        };
        cards::split(&self.operands).into_iter().map(pair).collect()
    }
}

/// What SYMNAMES defines.
#[derive(Default)]
pub struct Symbols(HashMap<String, Operand>);

impl Symbols {
    pub fn read(cards: &[Card]) -> Checked<Self> {
        let (mut symbols, mut last, mut next) = (Self::default(), (1, 1, Format::Text), 1);
        for Card { text, span } in
            cards.iter().filter(|card| !card.text.trim().is_empty() && !card.text.starts_with('*'))
        {
            let number =
                |word: &str, same| if word == "=" { Ok(same) } else { cards::number(word, 1, LONGEST_RECORD, *span) };
            let (name, value) = match cards::split(cards::operands(text.trim_start(), &mut false).0)[..] {
                [verb @ ("SKIP" | "POSITION"), word] => {
                    let at = if let Some(Operand::Field(field)) = symbols.0.get(word) {
                        field.position
                    } else {
                        number(word, 1)?
                    };
                    next = if verb == "SKIP" { next + at } else { at };
                    continue;
                }
                [name, value] if let Some(constant) = cards::constant(value) => (name, Operand::Constant(constant)),
                [name, position, length, ref rest @ ..] => {
                    let position = if position == "*" { next } else { number(position, last.0)? };
                    let format = rest
                        .first()
                        .map_or(Ok(Format::Text), |&word| if word == "=" { Ok(last.2) } else { format(word, *span) })?;
                    last = (position, number(length, last.1)?, format);
                    next = position + last.1;
                    (name, Operand::Field(Field { name: Some(name.into()), position, length: last.1, format }))
                }
                _ => {
                    return malformed(
                        *span,
                        "a symbol is a name, and then a constant or a position, a length and a format",
                    );
                }
            };
            symbols.0.insert(name.into(), value);
        }
        Ok(symbols)
    }
}

/// A place in a list.
pub struct Cursor<'a> {
    /// Last first.
    words: Vec<&'a str>,
    pub symbols: &'a Symbols,
    /// What FORMAT says.
    pub default: Option<&'a str>,
    pub span: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(list: &'a str, symbols: &'a Symbols, default: Option<&'a str>, span: Span) -> Self {
        Self { words: cards::list(list).into_iter().rev().collect(), symbols, default, span }
    }

    pub fn peek(&self, ahead: usize) -> &'a str {
        self.words.iter().rev().nth(ahead).copied().unwrap_or_default()
    }

    pub fn take(&mut self) -> &'a str {
        self.words.pop().unwrap_or_default()
    }

    pub fn put_back(&mut self, word: &'a str) {
        self.words.push(word);
    }

    pub fn is_done(&self) -> bool {
        self.words.is_empty()
    }

    pub fn is_number(&self, ahead: usize) -> bool {
        self.peek(ahead).parse::<u32>().is_ok()
    }

    pub fn number(&mut self) -> Checked<usize> {
        cards::number(self.take(), 1, LONGEST_RECORD, self.span)
    }

    pub fn symbol(&self) -> Option<Operand> {
        self.symbols.0.get(self.peek(0)).cloned()
    }

    /// A symbol, or a position and a length, and then the word for its format if one is given there or by FORMAT.
    pub fn field(&mut self) -> Checked<(Field, Option<&'a str>)> {
        let mut field = match self.symbol() {
            Some(Operand::Field(field)) => (self.take(), field).1,
            _ if self.is_number(0) => {
                Field { name: None, position: self.number()?, length: self.number()?, format: Format::Text }
            }
            _ => return unsupported(self.span, format_args!("`{}` in the place of a field", self.peek(0))),
        };
        let is_format = FORMATS.split(' ').any(|word| word == self.peek(0))
            || self.peek(0).starts_with("Y2")
            || self.peek(0).starts_with("Y4");
        let word = if is_format { Some(self.take()) } else { self.default.filter(|_| field.name.is_none()) };
        if let Some(stated) =
            word.map(|word| format(word, self.span)).transpose()?.filter(|stated| *stated != field.format)
        {
            (field.name, field.format) = (None, stated);
        }
        Ok((field, word))
    }

    /// The same where the format matters.
    pub fn typed_field(&mut self) -> Checked<(Field, Option<&'a str>)> {
        let is_symbol = self.symbol().is_some();
        let (field, word) = self.field()?;
        if word.is_none() && !is_symbol {
            return malformed(self.span, format!("the field {},{} has no format", field.position, field.length));
        }
        if !matches!(field.format, Format::Text | Format::Binary) {
            require_number(&field, self.span)?;
        }
        Ok((field, word))
    }
}

const FORMATS: &str =
    "CH ZD PD BI FI SS AC AQ FL FS CSF UFF SFF CSL LS CST TS CLO OL CTO OT ASL AST PD0 D1 D2 ZDF ZDC PDC PDF";

pub fn format(word: &str, span: Span) -> Checked<Format> {
    Ok(match word {
        "CH" | "SS" => Format::Text,
        "ZD" | "ZDF" | "CTO" | "OT" => Format::Zoned,
        "PD" | "PDC" => Format::Packed,
        "BI" => Format::Binary,
        "FI" => Format::Signed,
        _ => return unsupported(span, format_args!("the sort format {word}")),
    })
}

/// The most digits that a field can hold, if it is a number.
pub fn require_number(field: &Field, span: Span) -> Checked<usize> {
    match (field.format, field.length) {
        (Format::Zoned, length @ ..=32) => Ok(length),
        (Format::Packed, length @ ..=16) => Ok(2 * length - 1),
        (Format::Binary | Format::Signed, length @ ..=8) => Ok([3, 5, 8, 10, 13, 15, 17, 20][length - 1]),
        _ => malformed(
            span,
            format!("the field {},{} is not a number, or is too long for one", field.position, field.length),
        ),
    }
}
