//! The syntax of COPY and REPLACE, which work on words before the grammar sees any.

use std::ops::RangeInclusive;
use std::vec;

use super::replace::{Pattern, Replacement};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::{Span, Word, WordKind};

type Result<T> = std::result::Result<T, Diagnostic>;

pub(super) struct CopyStatement {
    pub name: String,
    pub library: Option<String>,
    /// The sequence numbers of the lines to copy, if not all are.
    pub cards: Option<RangeInclusive<u32>>,
    pub replacements: Vec<Replacement>,
    pub span: Span,
}

pub(super) enum ReplaceStatement {
    Set(Vec<Replacement>),
    Also(Vec<Replacement>),
    LastOff,
    Off,
}

/// Reads what follows the word COPY or REPLACE, up to and including the period.
pub(super) struct Cursor<'a> {
    words: &'a mut vec::IntoIter<Word>,
    /// Of the last word taken.
    span: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(words: &'a mut vec::IntoIter<Word>, span: Span) -> Self {
        Self { words, span }
    }

    pub fn copy_statement(mut self) -> Result<CopyStatement> {
        let start = self.span;
        let mut name = self.text("the name of a copybook")?.text;
        while self.eat("/") {
            name = format!("{name}/{}", self.text("the rest of the title")?.text);
        }
        let span = start.to(self.span);
        let library = if self.eat("OF") || self.eat("IN") { Some(self.text("a library")?.text) } else { None };
        let (first, last) = (self.sequence_number(&["FROM"])?, self.sequence_number(&["THRU", "THROUGH"])?);
        let cards = first.or(last).map(|_| first.unwrap_or(0)..=last.unwrap_or(u32::MAX));
        if self.eat("SUPPRESS") {
            self.eat("PRINTING");
        }
        let replacements = if self.eat("REPLACING") { self.replacements()? } else { Vec::new() };
        self.period()?;
        Ok(CopyStatement { name, library, cards, replacements, span })
    }

    fn sequence_number(&mut self, keywords: &[&str]) -> Result<Option<u32>> {
        if !keywords.iter().any(|keyword| self.eat(keyword)) {
            return Ok(None);
        }
        let number = self.next_if(|word| word.text.parse::<u32>().is_ok());
        number.map(|word| word.text.parse().ok()).ok_or_else(|| self.expected("a sequence number"))
    }

    pub fn replace_statement(mut self) -> Result<ReplaceStatement> {
        let statement = if self.eat("OFF") {
            ReplaceStatement::Off
        } else if self.eat("LAST") {
            self.keyword("OFF")?;
            ReplaceStatement::LastOff
        } else if self.eat("ALSO") {
            ReplaceStatement::Also(self.replacements()?)
        } else {
            ReplaceStatement::Set(self.replacements()?)
        };
        self.period().map(|()| statement)
    }

    fn replacements(&mut self) -> Result<Vec<Replacement>> {
        let mut replacements = vec![self.replacement()?];
        while self.peek().is_some_and(|word| word.kind != WordKind::Period) {
            replacements.push(self.replacement()?);
        }
        Ok(replacements)
    }

    fn replacement(&mut self) -> Result<Replacement> {
        let leading = self.eat("LEADING");
        let trailing = !leading && self.eat("TRAILING");
        let words = self.operand()?;
        self.keyword("BY")?;
        let by = self.operand()?;
        let error = |message| Err(Diagnostic::error(Code::MalformedCopy, self.span, message));
        let pattern = match &words[..] {
            [] => return error("the text to be replaced is empty"),
            [part] if leading && by.len() <= 1 => Pattern::Leading(part.text.clone()),
            [part] if trailing && by.len() <= 1 => Pattern::Trailing(part.text.clone()),
            _ if leading || trailing => return error("LEADING and TRAILING replace one part of a word by another"),
            _ => Pattern::Words(words),
        };
        Ok(Replacement { pattern, by })
    }

    /// Pseudo-text, a literal, or a word with its qualifiers and subscripts.
    fn operand(&mut self) -> Result<Vec<Word>> {
        if self.next_if(|word| word.kind == WordKind::PseudoText).is_some() {
            let opening = self.span;
            let words = std::iter::from_fn(|| self.next_if(|word| word.kind != WordKind::PseudoText)).collect();
            let unclosed = || Diagnostic::error(Code::MalformedCopy, opening, "this pseudo-text has no closing `==`");
            return self.next_if(|_| true).map(|_| words).ok_or_else(unclosed);
        }
        let mut words = Vec::from_iter(self.next_if(|word| word.kind == WordKind::LiteralPrefix));
        words.push(self.text("pseudo-text, a word or a literal")?);
        while let Some(word) = self.next_if(|word| word.is("OF") || word.is("IN")) {
            words.extend([word, self.text("a qualifier")?]);
        }
        let mut depth = 0;
        while let Some(word) = self.next_if(|word| word.is("(") || (depth > 0 && word.kind != WordKind::Period)) {
            depth += i32::from(word.is("(")) - i32::from(word.is(")"));
            words.push(word);
        }
        Ok(words)
    }

    fn text(&mut self, what: &str) -> Result<Word> {
        self.next_if(|word| matches!(word.kind, WordKind::Plain | WordKind::Literal)).ok_or_else(|| self.expected(what))
    }

    fn keyword(&mut self, keyword: &str) -> Result<()> {
        if self.eat(keyword) { Ok(()) } else { Err(self.expected(keyword)) }
    }

    fn period(&mut self) -> Result<()> {
        self.next_if(|word| word.kind == WordKind::Period).map(drop).ok_or_else(|| self.expected("a period"))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error(Code::MalformedCopy, self.span, format!("expected {what} after this"))
    }

    fn eat(&mut self, keyword: &str) -> bool {
        self.next_if(|word| word.is(keyword)).is_some()
    }

    fn next_if(&mut self, wanted: impl Fn(&Word) -> bool) -> Option<Word> {
        self.span = self.peek().filter(|word| wanted(word))?.span;
        self.words.next()
    }

    fn peek(&mut self) -> Option<&Word> {
        while self.words.as_slice().first()?.kind == WordKind::Comment {
            self.words.next();
        }
        self.words.as_slice().first()
    }
}
