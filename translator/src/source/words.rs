//! From cards to text words, the units that COPY and REPLACE compare.
//!
//! A word remembers whether it touched the one before, so that `:TAG:-NAME` and `X(5)` can be put together again.

use super::Span;
use super::cards::{Card, CardKind, MARGIN};
use super::note::Note;
use crate::dialect::{Extension, SourceRules};

#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub kind: WordKind,
    /// As written. For a literal, what lies between its quotes, with doubled quotes made single.
    pub text: String,
    pub gap: Gap,
    pub on_debugging_line: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordKind {
    Plain,
    Literal,
    /// The `X` of `X"41"`, or another such letter. Its literal follows.
    LiteralPrefix,
    Period,
    /// `==`
    PseudoText,
    Comment,
    /// A whole line that starts with `>>` or `$`.
    Directive,
    /// The card that starts a debug packet. The name of its procedure follows.
    Packet,
    /// The faults below are reported only if the word turns out to be part of the program.
    UnclosedLiteral,
    StrayContinuation,
}

/// What separates a word from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    Space,
    /// A comma or a semicolon.
    Comma,
}

impl Word {
    pub(crate) fn is(&self, keyword: &str) -> bool {
        self.kind == WordKind::Plain && self.text.eq_ignore_ascii_case(keyword)
    }
}

pub(super) fn split(cards: &[Card], rules: &SourceRules, most_words: usize) -> Vec<Word> {
    let mut splitter = Splitter {
        rules,
        most_words,
        note: None,
        words: Vec::new(),
        line: Vec::new(),
        quote: None,
        debugging: false,
        gap: Gap::Space,
    };
    let mut comments = Vec::new();
    for card in cards {
        match card.kind {
            // These wait, as a comment may lie between a line and its continuation.
            CardKind::Comment => comments.push(card),
            CardKind::Continuation => splitter.continue_line(card),
            CardKind::Directive => {
                splitter.finish_line(&mut comments);
                splitter.push_aside(WordKind::Directive, card.text, card.start);
            }
            CardKind::Packet => {
                splitter.finish_line(&mut comments);
                splitter.note = None;
                let header = [(WordKind::Packet, "*DEBUG"), (WordKind::Plain, card.text)];
                for (kind, text) in [(WordKind::Period, ".")].iter().chain(&header).chain(&[(WordKind::Period, ".")]) {
                    splitter.push_aside(*kind, text, card.start);
                }
            }
            CardKind::Code | CardKind::Debugging => {
                splitter.finish_line(&mut comments);
                splitter.debugging = card.kind == CardKind::Debugging;
                splitter.append(card, 0);
            }
        }
    }
    splitter.finish_line(&mut comments);
    splitter.words
}

struct Splitter<'a> {
    rules: &'a SourceRules,
    most_words: usize,
    /// The commentary that is being read.
    note: Option<Note>,
    words: Vec<Word>,
    /// A line and its continuations.
    line: Vec<(char, Span)>,
    /// The delimiter of the literal that is open at the end of `line`.
    quote: Option<char>,
    debugging: bool,
    gap: Gap,
}

impl Splitter<'_> {
    fn append(&mut self, card: &Card, skip: usize) {
        let columns = usize::from(card.start.start)..;
        for (column, (offset, character)) in columns.zip(card.text.char_indices()).skip(skip) {
            match (self.quote, character) {
                (None, '"' | '\'') => self.quote = Some(character),
                (Some(quote), _) if quote == character => self.quote = None,
                // It goes ahead of the words of its line, which is what it speaks of.
                (None, '*') if card.text[offset..].starts_with("*>") => {
                    return self.push_aside(WordKind::Comment, &card.text[offset + 2..], card.start);
                }
                _ => {}
            }
            self.line.push((character, card.start.at_column(column)));
        }
    }

    fn continue_line(&mut self, card: &Card) {
        let text = card.text.trim_start_matches(' ');
        let indent = card.text.len() - text.len();
        if self.quote.is_none() {
            while self.line.pop_if(|(character, _)| *character == ' ').is_some() {}
        }
        let last = self.line.last().copied();
        let Some((last, span)) = last.filter(|_| self.quote.is_none_or(|quote| text.starts_with(quote))) else {
            return self.push_aside(WordKind::StrayContinuation, "", card.start.at_column(6));
        };
        let end = usize::from(span.end);
        if self.quote.is_some() {
            self.line.extend((end..MARGIN).map(|column| (' ', span.at_column(column))));
            self.append(card, indent + 1);
        } else if !is_quote(last) || !text.starts_with(last) {
            self.append(card, indent);
        } else if end == MARGIN && text[1..].starts_with(last) {
            // The margin fell between the halves of a doubled quote.
            self.append(card, indent + 1);
        } else {
            self.line.push((' ', span));
            self.append(card, indent);
        }
    }

    fn finish_line(&mut self, comments: &mut Vec<&Card>) {
        let mut line = std::mem::take(&mut self.line);
        let mut rest = &line[..];
        self.note.take_if(|note| note.ends_before(rest));
        while !rest.is_empty() && self.words.len() <= self.most_words {
            let length = match self.note {
                Some(note) => self.take_note(note, rest),
                None => self.take_word(rest),
            };
            rest = &rest[length..];
        }
        line.clear();
        self.line = line;
        self.quote = None;
        self.note.take_if(|note| *note == Note::Line);
        self.gap = self.gap.max(Gap::Space);
        for comment in comments.drain(..) {
            self.push_aside(WordKind::Comment, comment.text, comment.start);
        }
    }

    /// Takes what `rest` has of a note, and returns its length.
    fn take_note(&mut self, note: Note, rest: &[(char, Span)]) -> usize {
        let end = note.end_in(rest);
        let (text, span) = (&rest[..end.unwrap_or(rest.len())], rest[0].1);
        self.push_aside(WordKind::Comment, &String::from_iter(text.iter().map(|&(character, _)| character)), span);
        self.note.take_if(|_| end.is_some());
        text.len()
    }

    /// Takes the word or separator that starts `rest`, and returns its length.
    fn take_word(&mut self, rest: &[(char, Span)]) -> usize {
        let at = |index: usize| rest.get(index).map_or(' ', |&(character, _)| character);
        let is_delimiter = |index| at(index) == '=' && at(index + 1) == '=';
        let is_separator = |index| matches!(at(index), '.' | ',') && (at(index + 1) == ' ' || is_delimiter(index + 1));
        let (kind, length) = match at(0) {
            '"' | '\'' => return self.take_literal(rest),
            character if character.is_whitespace() => {
                self.gap = self.gap.max(Gap::Space);
                return 1;
            }
            character if character == ';' || (character == ',' && is_separator(0)) => {
                self.gap = Gap::Comma;
                return 1;
            }
            '.' if is_separator(0) => (WordKind::Period, 1),
            '=' if is_delimiter(0) => (WordKind::PseudoText, 2),
            '(' | ')' | ':' | ',' => (WordKind::Plain, 1),
            _ => {
                let ends_word = |&index: &usize| match at(index) {
                    '(' | ')' | ':' | ';' | '"' | '\'' => true,
                    ',' => !at(index + 1).is_ascii_digit(),
                    character => character.is_whitespace() || is_separator(index) || is_delimiter(index),
                };
                let length = (1..rest.len()).find(ends_word).unwrap_or(rest.len());
                let is_prefix = is_quote(at(length)) && is_literal_prefix(&rest[..length]);
                (if is_prefix { WordKind::LiteralPrefix } else { WordKind::Plain }, length)
            }
        };
        let text: String = rest[..length].iter().map(|&(character, _)| character).collect();
        self.note = Note::begun_by(&text, &self.words, self.rules);
        // A note ends the sentence that it is in.
        self.push(if self.note.is_some() { WordKind::Period } else { kind }, text, &rest[..length]);
        length
    }

    fn take_literal(&mut self, rest: &[(char, Span)]) -> usize {
        let is_mixed = self.rules.has(Extension::MixedQuotes);
        let quote = match rest[0].0 {
            own if !is_mixed || rest[1..].iter().any(|&(character, _)| character == own) => own,
            '"' => '\'',
            _ => '"',
        };
        let mut text = String::new();
        let mut length = 1;
        while let Some(&(character, _)) = rest.get(length) {
            length += 1;
            if character == quote {
                if is_mixed || rest.get(length).is_none_or(|&(next, _)| next != quote) {
                    self.push(WordKind::Literal, text, &rest[..length]);
                    return length;
                }
                length += 1;
            }
            text.push(character);
        }
        self.push(WordKind::UnclosedLiteral, text, &rest[..1]);
        length
    }

    fn push(&mut self, kind: WordKind, text: String, characters: &[(char, Span)]) {
        let span = characters[0].1.to(characters[characters.len() - 1].1);
        let gap = std::mem::replace(&mut self.gap, Gap::None);
        self.words.push(Word { kind, text, gap, on_debugging_line: self.debugging, span });
    }

    /// Adds a word that is no part of the text of the line.
    fn push_aside(&mut self, kind: WordKind, text: &str, span: Span) {
        self.words.push(Word { kind, text: text.to_owned(), gap: Gap::Space, on_debugging_line: false, span });
    }
}

fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'')
}

fn is_literal_prefix(word: &[(char, Span)]) -> bool {
    let letters = || word.iter().map(|(character, _)| character.to_ascii_uppercase());
    ["X", "Z", "H", "N", "B", "G", "L", "NX", "BX"].iter().any(|prefix| letters().eq(prefix.chars()))
}
