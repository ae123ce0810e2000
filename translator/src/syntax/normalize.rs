//! Rewrites the shorthands and slips that compilers accept into the tokens that the grammar expects.

use super::repository::Repository;
use super::token::{Token, TokenKind, Tokens};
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
        let (is_marked, lacks_period) = (after("FUNCTION"), after("PROGRAM-ID") && first.kind != TokenKind::Period);
        if lacks_period {
            diagnostics.push(Diagnostic::warning(Code::MissingPeriod, first.span, "a period is assumed before this"));
            output.push(Token { kind: TokenKind::Period, text: ".".into(), ..first.clone() });
        }
        match repository.implies_function(rest, &tokens.declared) {
            Ok(true) if !is_marked => {
                output.push(Token { kind: TokenKind::Reserved, text: "FUNCTION".into(), ..first.clone() });
                (token.kind, token.follows_comma) = (TokenKind::Name, false);
            }
            Ok(_) if token.kind == TokenKind::Reserved && is_program_name(output, rest) => token.kind = TokenKind::Name,
            Ok(_) => {}
            Err(diagnostic) => {
                token.kind = TokenKind::Invalid;
                diagnostics.push(diagnostic);
            }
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
        && ((first.is("PROGRAM-ID") && second.kind == TokenKind::Period) || (first.is("END") && second.is("PROGRAM")))
}
