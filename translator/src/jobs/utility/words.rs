//! From the cards of IDCAMS to its words, and from those to parameters.

use crate::jobs::cards::{self, Card, MAX_NESTING};
use crate::jobs::{Checked, malformed};
use crate::source::Span;

/// The word that ends a command.
pub const END_OF_LINE: &str = "\n";

pub struct Words {
    /// Last first.
    words: Vec<(String, Span)>,
    /// Each with how many words come before it.
    comments: Vec<(usize, String)>,
    count: usize,
    /// That of the last word taken.
    pub span: Span,
}

/// A word, and what follows it in parentheses.
#[derive(Default)]
pub struct Parameter {
    pub word: String,
    pub values: Vec<Parameter>,
}

impl Words {
    pub fn read(cards: &[Card]) -> Self {
        let (mut words, mut comments, mut is_comment, mut joins) =
            (Vec::<(String, Span)>::new(), Vec::new(), false, false);
        for card in cards {
            let (mut code, mut rest) = (String::new(), card.statement());
            while !rest.is_empty() {
                let parts = rest.split_once(if is_comment { "*/" } else { "/*" });
                let (part, after) = parts.unwrap_or((rest, ""));
                if is_comment {
                    comments.extend(cards::comment(part).map(|comment| (words.len(), comment)));
                } else {
                    code += &format!("{part} ");
                }
                (is_comment, rest) = (is_comment != parts.is_some(), after);
            }
            let code = code.trim();
            let mut new = split(code.strip_suffix(['-', '+']).unwrap_or(code)).into_iter();
            if let Some((last, _)) = words.last_mut().filter(|_| joins) {
                *last += new.next().unwrap_or_default();
            }
            words.extend(new.map(|word| (word.to_owned(), card.span)));
            joins = code.ends_with('+');
            words.extend((!code.is_empty() && !code.ends_with(['-', '+'])).then(|| (END_OF_LINE.into(), card.span)));
        }
        words.reverse();
        Self { count: words.len(), words, comments, span: Span::default() }
    }

    /// Empty at the end.
    pub fn peek(&self) -> &str {
        self.words.last().map_or("", |(word, _)| word)
    }

    pub fn take(&mut self) -> String {
        self.words.pop().map(|(word, span)| (self.span = span, word).1).unwrap_or_default()
    }

    pub fn skip(&mut self, word: &str) -> bool {
        (self.peek() == word).then(|| self.take()).is_some()
    }

    /// The comments that are not later than the next word.
    pub fn take_comments(&mut self) -> Vec<String> {
        let passed = self.comments.partition_point(|(before, _)| *before <= self.count - self.words.len());
        self.comments.drain(..passed).map(|(_, comment)| comment).collect()
    }

    /// Those up to the end of the command or, at a `depth`, up to the closing parenthesis.
    pub fn parameters(&mut self, depth: usize) -> Checked<Vec<Parameter>> {
        let mut parameters: Vec<Parameter> = Vec::new();
        while depth > 0 || !["", END_OF_LINE, "ELSE"].contains(&self.peek()) {
            match self.take().as_str() {
                ")" if depth > 0 => break,
                "(" if depth < MAX_NESTING => {
                    let values = self.parameters(depth + 1)?;
                    match parameters.last_mut() {
                        Some(last) => last.values.extend(values),
                        None => parameters.push(Parameter { word: String::new(), values }),
                    }
                }
                "" | "(" | ")" => return malformed(self.span, "the parentheses do not match, or nest too deeply"),
                END_OF_LINE => {}
                word => parameters.push(Parameter { word: word.into(), values: Vec::new() }),
            }
        }
        Ok(parameters)
    }
}

fn split(mut text: &str) -> Vec<&str> {
    const SIGNS: &str = "=<>¬^!";
    let mut words = Vec::new();
    while let Some(first) = text.trim_start_matches([' ', ',', ';']).chars().next() {
        text = text.trim_start_matches([' ', ',', ';']);
        let mut is_quoted = false;
        let end = match first {
            '(' | ')' => Some(1),
            _ if SIGNS.contains(first) => text.find(|character| !SIGNS.contains(character)),
            _ => text.find(|character| {
                is_quoted ^= character == '\'';
                !is_quoted && (" ,;()".contains(character) || SIGNS.contains(character))
            }),
        };
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        words.push(word);
        text = rest;
    }
    words
}
