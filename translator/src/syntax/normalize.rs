//! Rewrites the shorthands and slips that compilers accept into the tokens that the grammar expects.

use super::repository::{Meaning, Repository};
use super::token::{Token, TokenKind, Tokens};
use super::unsupported;
use crate::diagnostics::{Code, Diagnostic};

pub(super) fn normalize(tokens: &mut Tokens, diagnostics: &mut Vec<Diagnostic>) {
    let input = std::mem::take(&mut tokens.tokens);
    let output = &mut tokens.tokens;
    let mut repository = Repository::default();
    let mut comments = tokens.comments.iter_mut().map(|(position, _)| position).peekable();
    let mut index = 0;
    loop {
        while let Some(position) = comments.next_if(|position| **position <= index) {
            *position = output.len();
        }
        let rest @ [first, ..] = &input[index..] else { return };
        if let Some(length) = repository.paragraph(rest, diagnostics) {
            index += length;
            continue;
        }
        if let Some(last) = output.last_mut().filter(|last| continues_literal(last, rest)) {
            last.text += &rest[1].text;
            last.span = rest[1].span;
            index += 2;
            continue;
        }
        let mut token = first.clone();
        let after = |word| output.last().is_some_and(|last| last.kind == TokenKind::Reserved && last.is(word));
        let (is_marked, is_called) = (after("FUNCTION"), after("CALL") || after("CANCEL"));
        let lacks_period = (after("PROGRAM-ID") || after("FUNCTION-ID")) && first.kind != TokenKind::Period;
        if lacks_period {
            diagnostics.push(Diagnostic::warning(Code::MissingPeriod, first.span, "a period is assumed before this"));
            output.push(Token { kind: TokenKind::Period, text: ".".into(), ..first.clone() });
        }
        match repository.meaning(rest, &tokens.declared) {
            Some(meaning @ (Meaning::Intrinsic | Meaning::Function(_))) => {
                if !is_marked {
                    output.push(Token { kind: TokenKind::Reserved, text: "FUNCTION".into(), ..first.clone() });
                    (token.kind, token.follows_comma) = (TokenKind::Name, false);
                }
                if let Meaning::Function(outside) = meaning {
                    token.text.clone_from(outside);
                }
            }
            Some(Meaning::Program(outside)) if is_called => {
                (token.kind, token.text) = (TokenKind::Text, outside.clone())
            }
            Some(Meaning::Class) => {
                token.kind = TokenKind::Invalid;
                diagnostics.push(unsupported::error("object orientation", token.span));
            }
            None if token.kind == TokenKind::Reserved && is_program_name(output, rest) => token.kind = TokenKind::Name,
            Some(Meaning::Program(_)) | None => {}
        }
        output.push(token);
        index += 1;
    }
}

/// A literal that is followed at once by a hyphen goes on in the one that starts the next line.
fn continues_literal(last: &Token, rest: &[Token]) -> bool {
    let [hyphen, next, ..] = rest else { return false };
    [last.kind, next.kind] == [TokenKind::Text; 2]
        && hyphen.is("-")
        && last.span.touches(hyphen.span)
        && next.span.line != hyphen.span.line
}

/// Any word can name a program, as no statement spells the name without quotes.
fn is_program_name(before: &[Token], rest: &[Token]) -> bool {
    let [.., first, second] = before else { return false };
    rest.get(1).is_some_and(|next| next.kind == TokenKind::Period)
        && ((first.is_any(&["PROGRAM-ID", "FUNCTION-ID"]) && second.kind == TokenKind::Period)
            || (first.is("END") && second.is("PROGRAM")))
}
