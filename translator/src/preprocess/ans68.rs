//! The COPY of ANS-68, which follows the name of an entry and supplies the rest of it.

use crate::source::{Word, WordKind};

const INDICATORS: [&str; 4] = ["FD", "SD", "RD", "SELECT"];

/// Adds the words of a member to those before its COPY statement.
pub(super) fn attach(text: &mut Vec<Word>, mut member: Vec<Word>) {
    let is_code = |word: &&Word| word.kind != WordKind::Comment;
    let entry: Vec<_> = text.iter().rev().filter(is_code).take_while(|word| word.kind != WordKind::Period).collect();
    let start = member.iter().position(|word| is_code(&word));
    if let (Some(&own), Some(start)) = (entry.last().filter(|_| entry.len() > 1), start) {
        let first = &member[start];
        let is_same = match (level(own), level(first)) {
            (Some(1 | 77), Some(1 | 77)) => true,
            _ => INDICATORS.iter().any(|indicator| own.is(indicator) && first.is(indicator)),
        };
        if is_same {
            let name = start + 1 + usize::from(member.get(start + 1).is_some_and(|word| word.is("OPTIONAL")));
            member.drain(start..member.len().min(name + 1));
        } else if level(first).is_some() && (level(own).is_some() || own.is("FD") || own.is("SD")) {
            text.push(Word { kind: WordKind::Period, text: ".".into(), ..*entry[0] });
        }
    }
    text.append(&mut member);
}

fn level(word: &Word) -> Option<u8> {
    word.text.parse().ok().filter(|_| word.kind == WordKind::Plain)
}

/// Whether the PROGRAM-ID is a literal.
pub(super) fn has_quoted_name(words: &[Word]) -> bool {
    let mut rest = words.iter().skip_while(|word| !word.is("PROGRAM-ID")).skip(1);
    rest.find(|word| !matches!(word.kind, WordKind::Period | WordKind::Comment))
        .is_some_and(|name| name.kind == WordKind::Literal)
}
