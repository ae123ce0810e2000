//! Names the features that are recognised but not translated.

use foldhash::HashSet;

use super::token::{Token, TokenKind};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::Refusal;
use crate::source::Span;

pub(crate) const NATIONAL: &str = "national data";

/// Each feature, and the words that give it away when they lie at a syntax error.
const FEATURES: &[(&str, &[&str])] = &[
    ("the communication module", &["SEND", "RECEIVE", "ENABLE", "DISABLE", "PURGE", "MESSAGE COUNT"]),
    (
        "screen I/O",
        &[
            "SCREEN SECTION",
            "CRT STATUS",
            "UPON CRT",
            "ACCEPT OMITTED",
            "CURSOR IS",
            "FROM LINES",
            "FROM ESCAPE",
            "WITH BLANK",
        ],
    ),
    (NATIONAL, &["NATIONAL", "DISPLAY-1"]),
    ("file sharing and locking", &["SHARING", "LOCK", "UNLOCK"]),
    ("ANY NUMERIC", &["ANY NUMERIC"]),
    ("a key that is left out of its index", &["SUPPRESS WHEN"]),
    ("a locale", &["LOCALE", "CLASSIFICATION"]),
    ("XML processing", &["XML"]),
    ("JSON processing", &["JSON"]),
    ("object orientation", &["INVOKE", "CLASS-ID", "OBJECT REFERENCE"]),
    ("ROLLBACK", &["ROLLBACK"]),
    ("ENTER", &["ENTER"]),
    ("EXAMINE", &["EXAMINE"]),
    ("EXHIBIT", &["EXHIBIT"]),
    ("TRANSFORM", &["TRANSFORM"]),
    ("NOTE", &["NOTE"]),
    ("SEEK", &["SEEK"]),
    ("OTHERWISE", &["OTHERWISE"]),
    ("TRACE", &["READY TRACE", "RESET TRACE"]),
    ("DELETE FILE", &["DELETE FILE"]),
    ("AFTER POSITIONING", &["AFTER POSITIONING"]),
    ("ACTUAL KEY", &["ACTUAL KEY"]),
    ("NOMINAL KEY", &["NOMINAL KEY"]),
    ("APPLY", &["APPLY"]),
    ("this form of partial word", &["[", "]"]),
    ("BASIS", &["BASIS"]),
    ("a compiler option card", &["CBL", "PROCESS"]),
    ("a listing directive", &["EJECT", "SKIP1", "SKIP2", "SKIP3"]),
];

const SCREEN_PHRASES: &[&str] = &["AT", "LINE", "COLUMN", "POSITION", "WITH"];

pub(super) fn error(feature: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::UnsupportedSyntax, span, format!("{feature} is not supported"))
        .with_hint("rewrite this in standard COBOL, or move it to a subprogram that is not translated")
}

/// The feature that explains a syntax error at `position`, if one does.
pub(super) fn recognize(tokens: &[Token], position: usize) -> Option<Diagnostic> {
    // A word that is not reserved passes for a name, so the error shows up to two tokens later.
    let mut candidates = (position.saturating_sub(2)..tokens.len().min(position + 1)).rev();
    let listed = candidates.find_map(|start| {
        let was_accepted = start < position && tokens[start].kind == TokenKind::Reserved;
        let matches = |phrase: &&str| {
            let mut words = phrase.split(' ').zip(start..);
            (phrase.contains(' ') || !was_accepted)
                && words.all(|(word, index)| tokens.get(index).is_some_and(|token| token.is(word)))
        };
        let (feature, _) = FEATURES.iter().find(|(_, phrases)| phrases.iter().any(matches))?;
        Some(error(feature, tokens[start].span))
    });
    listed.or_else(|| screen_phrase(tokens, position))
}

fn screen_phrase(tokens: &[Token], position: usize) -> Option<Diagnostic> {
    let mut reserved = tokens.iter().take(position + 1).rev().filter(|token| token.kind == TokenKind::Reserved);
    let phrase = reserved.next().filter(|token| token.is_any(SCREEN_PHRASES))?;
    let verb =
        reserved.find(|token| !token.is_any(&["SPACE", "SPACES", "ALL", "OF", "IN", "FUNCTION", "LOW-VALUES"]))?;
    verb.is_any(&["DISPLAY", "ACCEPT"]).then(|| error("screen I/O", phrase.span))
}

/// The first of the dialect's refusals that an entry or a sentence gives away. A name that the file declares gives none.
pub(super) fn refusal(tokens: &[Token], refusals: &[Refusal], declared: &HashSet<String>) -> Option<Diagnostic> {
    let fits = |token: &Token, pattern: &str| match pattern {
        "_" => true,
        "9" => token.kind == TokenKind::Integer,
        _ if token.kind == TokenKind::Name && declared.contains(&token.text.to_ascii_uppercase()) => false,
        _ => token.is(pattern),
    };
    let starts = |start: usize, phrase: &str| {
        phrase.split(' ').zip(start..).all(|(pattern, index)| match pattern.strip_prefix('!') {
            Some(others) => tokens.get(index).is_some_and(|token| !others.split('|').any(|other| token.is(other))),
            None => tokens.get(index).is_some_and(|token| fits(token, pattern)),
        })
    };
    (0..tokens.len()).find_map(|start| {
        let (refusal, phrase) =
            refusals.iter().find_map(|it| Some((it, it.phrases.iter().find(|phrase| starts(start, phrase))?)))?;
        let span = tokens[start + usize::from(phrase.starts_with(['!', '_']))].span;
        Some(refusal.at(span))
    })
}
