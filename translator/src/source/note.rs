//! NOTE, whose text is commentary: it is not split into words, as it may hold lone quotes.

use super::cards::starts_with_word;
use super::{Span, Word, WordKind};
use crate::dialect::{Extension, SourceRules};

/// Sentences of one word, which look like the header of a paragraph.
const LONE_VERBS: [&str; 4] = ["EXIT", "GOBACK", "RETURN", "DECLARATIVES"];

/// How far commentary runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Note {
    Line,
    Sentence,
    Paragraph,
}

impl Note {
    pub fn begun_by(word: &str, before: &[Word], rules: &SourceRules) -> Option<Self> {
        if !rules.is_ans68 {
            return None;
        }
        let mut before = before.iter().rev().filter(|word| word.kind != WordKind::Comment);
        let before = [before.next(), before.next(), before.next()];
        let is_period = |word: Option<&Word>| word.is_none_or(|word| word.kind == WordKind::Period);
        let sentence = before[1].filter(|_| is_period(before[0]));
        let is_burroughs = rules.has(Extension::BurroughsGrammar);
        if is_burroughs && is_period(before[1]) && before[2].is_some_and(|word| word.is("PROGRAM-ID")) {
            // What follows the first word of the program's name.
            return (word != "." && !word.eq_ignore_ascii_case("DIVISION")).then_some(Self::Line);
        }
        if is_burroughs && word.eq_ignore_ascii_case("PREPARED") {
            let follows_header = before[2].is_some_and(|word| word.is("DATA"));
            return sentence.filter(|word| follows_header && word.is("DIVISION")).map(|_| Self::Sentence);
        }
        let header =
            sentence.filter(|name| name.kind == WordKind::Plain && (is_period(before[2]) || name.span.in_area_a()));
        let is_first = header.is_some_and(|name| !LONE_VERBS.iter().any(|verb| name.is(verb)));
        word.eq_ignore_ascii_case("NOTE").then_some(if is_first { Self::Paragraph } else { Self::Sentence })
    }

    /// Whether `line` starts with the header that ends the note.
    pub fn ends_before(self, line: &[(char, Span)]) -> bool {
        let mut text = line.iter().skip_while(|(character, _)| *character == ' ').peekable();
        if self != Self::Paragraph || !text.peek().is_some_and(|(_, span)| span.in_area_a()) {
            return false;
        }
        let text: String = text.map(|&(character, _)| character).collect();
        let rest =
            text.trim_start_matches(|character: char| character.is_alphanumeric() || character == '-').trim_start();
        rest.starts_with('.') || ["SECTION", "DECLARATIVES"].iter().any(|word| starts_with_word(rest, word))
    }

    /// How many characters of `line` the note takes, if it ends there.
    pub fn end_in(self, line: &[(char, Span)]) -> Option<usize> {
        let is_end = |&end: &usize| line[end - 1].0 == '.' && line.get(end).is_none_or(|&(next, _)| next == ' ');
        match self {
            Self::Line => Some(line.len()),
            Self::Sentence => (1..=line.len()).find(is_end),
            Self::Paragraph => None,
        }
    }
}
