//! From cards to statements, each with its comments and its in-stream data.

use crate::jobs::cards::{self, Card, WIDTH, split_at_column};
use crate::jobs::{Checked, Reader, malformed};
use crate::source::Span;

/// The operation of what stands for the comments after the last statement.
pub const COMMENT: &str = "*";
/// Operations that have only a remark.
const BARE: [&str; 3] = ["ELSE", "ENDIF", "PEND"];
/// Where a continued string goes on, counted from 0.
const STRING_COLUMN: usize = 15;

#[derive(Clone, Debug, Default)]
pub struct Statement {
    pub span: Span,
    pub name: String,
    pub operation: String,
    pub operands: String,
    pub comments: Vec<String>,
    pub data: Option<Vec<Card>>,
}

pub fn read(reader: &mut Reader<'_>, mut cards: &[Card]) -> Vec<Statement> {
    let (mut statements, mut comments, mut has_ended) = (Vec::<Statement>::new(), Vec::new(), false);
    let mut is_remark_open = false;
    while let Some((card, rest)) = cards.split_first() {
        let text = card.statement();
        let (name, operation, _) = cards::fields(text);
        let is_remark = std::mem::take(&mut is_remark_open) && text.starts_with("// ") && !is_operation(operation);
        has_ended = (has_ended && operation != "JOB") || text == "//";
        if has_ended || text.is_empty() || text.starts_with("/*") {
            cards = rest;
        } else if text.starts_with("//*") || is_remark {
            comments.extend(cards::comment(&text[2..]));
            cards = rest;
        } else if text.starts_with("//") {
            cards = rest;
            let (name, operation, comments) = (name.into(), operation.into(), std::mem::take(&mut comments));
            let mut statement = Statement { span: card.span, name, operation, comments, ..Statement::default() };
            let last = statement.take_operands(card, &mut cards);
            is_remark_open = last.as_ref().is_ok_and(|card| card.statement().chars().count() >= WIDTH);
            if reader.keep(last).is_some() {
                statement.take_data(&mut cards);
                statements.push(statement);
            }
        } else {
            // Data with no DD before it is the step's SYSIN.
            let (name, operation, operands) = ("SYSIN".into(), "DD".into(), "*".into());
            let mut statement = Statement { span: card.span, name, operation, operands, ..Statement::default() };
            statement.take_data(&mut cards);
            statements.extend((!statements.is_empty()).then_some(statement));
        }
    }
    statements.extend((!comments.is_empty()).then(|| Statement {
        operation: COMMENT.into(),
        comments,
        ..Statement::default()
    }));
    statements
}

fn is_operation(word: &str) -> bool {
    BARE.contains(&word) || ["JOB", "EXEC", "DD", "IF", "SET", "PROC", "INCLUDE", "JCLLIB"].contains(&word)
}

impl Statement {
    /// Returns the statement's last card.
    fn take_operands<'a>(&mut self, mut card: &'a Card, rest: &mut &'a [Card]) -> Checked<&'a Card> {
        let (mut text, mut is_quoted) = (cards::fields(card.statement()).2.to_owned(), false);
        if BARE.contains(&self.operation.as_str()) {
            self.comments.extend(cards::comment(&text));
            return Ok(card);
        }
        loop {
            let is_complete = if self.operation == "IF" {
                self.add_expression(&text)
            } else {
                self.add_operands(&text, card, &mut is_quoted)
            };
            if is_complete {
                return Ok(card);
            }
            let remarks = rest.iter().take_while(|card| card.text.starts_with("//*")).count();
            self.comments.extend(rest[..remarks].iter().filter_map(|card| cards::comment(&card.statement()[2..])));
            let Some(next) = rest.get(remarks).filter(|next| next.text.starts_with("// ")) else {
                return malformed(card.span, "this statement is incomplete, and the next card does not continue it");
            };
            (card, *rest) = (next, &rest[remarks + 1..]);
            let (margin, string) = split_at_column(card.statement(), STRING_COLUMN);
            text = if is_quoted && margin[2..].trim().is_empty() { string } else { card.statement()[2..].trim_start() }
                .into();
        }
    }

    /// Tells whether the operands end on this card.
    fn add_operands(&mut self, text: &str, card: &Card, is_quoted: &mut bool) -> bool {
        let (operands, remark) = cards::operands(text, is_quoted);
        self.comments.extend(cards::comment(remark).filter(|remark| remark.chars().count() > 1));
        if *is_quoted {
            // The string takes every column up to 71.
            let room = (WIDTH - 1 + operands.chars().count()).saturating_sub(card.statement().chars().count());
            self.operands += &format!("{:room$}", split_at_column(operands, room).0);
            return false;
        }
        self.operands += operands;
        !operands.ends_with(',')
    }

    fn add_expression(&mut self, text: &str) -> bool {
        let spaced = format!(" {} ", text.replace(')', ") "));
        let (expression, remark) =
            spaced.split_once(" THEN ").map_or((&spaced[..], None), |(it, remark)| (it, Some(remark)));
        self.operands += expression;
        self.comments.extend(remark.and_then(cards::comment));
        remark.is_some()
    }

    fn take_data(&mut self, rest: &mut &[Card]) {
        let operands = cards::split(&self.operands);
        let Some(&kind @ ("*" | "DATA")) = operands.first().filter(|_| self.operation == "DD") else { return };
        let delimiter = operands.iter().find_map(|operand| operand.strip_prefix("DLM=")).map(cards::unquoted);
        let delimiter = delimiter.filter(|it| !it.is_empty()).unwrap_or("/*".into());
        let is_statement = |card: &Card| kind == "*" && card.text.starts_with("//");
        let end =
            rest.iter().position(|card| card.text.starts_with(&delimiter) || is_statement(card)).unwrap_or(rest.len());
        self.data = Some(rest[..end].into());
        *rest = &rest[end + usize::from(rest.get(end).is_some_and(|card| card.text.starts_with(&delimiter)))..];
    }
}
