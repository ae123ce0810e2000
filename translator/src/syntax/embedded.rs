//! Reads an EXEC block, which the grammar sees as one token.

use super::ast::{Embedded, Name, QualifiedName};
use crate::source::{Gap, Span, Word, WordKind};

const LANGUAGES: [&str; 7] = ["SQL", "SQLIMS", "CICS", "DLI", "ADO", "HTML", "ORACLE"];

pub(super) fn is_language(word: &Word) -> bool {
    LANGUAGES.iter().any(|language| word.is(language))
}

/// `words` follow the language, and are taken up to END-EXEC.
pub(super) fn read(exec: Span, language: &Word, words: impl Iterator<Item = Word>) -> Embedded {
    let words = words.take_while(|word| !word.is("END-EXEC")).filter(|word| word.kind != WordKind::Comment);
    let (words, language) = (Vec::from_iter(words), name(&language.text, language.span));
    let variable = if language.text.starts_with("SQL") { sql_variable } else { option_argument };
    Embedded {
        text: text(&words),
        host_variables: (0..words.len()).filter_map(|start| variable(&words[start..])).collect(),
        span: exec.to(language.span),
        language,
    }
}

fn text(words: &[Word]) -> String {
    let spelt = words.iter().map(|word| {
        let gap = match word.gap {
            Gap::None => "",
            Gap::Space => " ",
            Gap::Comma => ", ",
        };
        match word.kind {
            WordKind::Literal => format!("{gap}'{}'", word.text.replace('\'', "''")),
            _ => format!("{gap}{}", word.text),
        }
    });
    String::from_iter(spelt).trim_start().to_owned()
}

/// `:ITEM` or `:GROUP.ITEM`.
fn sql_variable(words: &[Word]) -> Option<QualifiedName> {
    let [colon, word, ..] = words else { return None };
    let path = word.text.split(|it: char| !it.is_alphanumeric() && !"-_.".contains(it)).next()?;
    let mut names = path.rsplit('.').map(|part| name(part, word.span));
    let name = names.next().filter(|_| colon.is(":") && is_name(word))?;
    Some(QualifiedName { name, qualifiers: names.collect() })
}

/// `(ITEM OF GROUP`, with or without LENGTH OF or ADDRESS OF.
fn option_argument(words: &[Word]) -> Option<QualifiedName> {
    let (word, rest) = match words {
        [open, register, of, word, rest @ ..]
            if open.is("(") && (register.is("LENGTH") || register.is("ADDRESS")) && of.is("OF") =>
        {
            (word, rest)
        }
        [open, word, rest @ ..] if open.is("(") => (word, rest),
        _ => return None,
    };
    let qualifiers = rest.chunks_exact(2).take_while(|pair| pair[0].is("OF") || pair[0].is("IN"));
    let qualifiers = qualifiers.map(|pair| name(&pair[1].text, pair[1].span)).collect();
    is_name(word).then(|| QualifiedName { name: name(&word.text, word.span), qualifiers })
}

fn is_name(word: &Word) -> bool {
    word.kind == WordKind::Plain && word.text.contains(char::is_alphabetic)
}

fn name(text: &str, span: Span) -> Name {
    Name { text: text.to_uppercase(), span }
}
