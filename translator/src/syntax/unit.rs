//! Cuts the tokens of a file into entries and sentences, so that an error in one does not hide the others.

use super::token::{Token, TokenKind};
use super::tree::Unit;
use crate::diagnostics::{Code, Diagnostic};

const SECTIONS: &[&str] = &["CONFIGURATION", "INPUT-OUTPUT", "FILE", "WORKING-STORAGE", "LOCAL-STORAGE", "LINKAGE"];

pub(super) fn units<'t>(tokens: &'t [Token], diagnostics: &mut Vec<Diagnostic>) -> Vec<Unit<'t>> {
    let mut units = Vec::new();
    let mut start = 0;
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == TokenKind::Period {
            units.extend((start < index).then(|| Unit { tokens: &tokens[start..index], start, end: token.span }));
        } else if is_boundary(&tokens[index + 1..]) {
            let unit = Unit { tokens: &tokens[start..=index], start, end: token.span };
            if !has_invalid_token(unit) {
                diagnostics.push(Diagnostic::warning(
                    Code::MissingPeriod,
                    token.span,
                    "a period is assumed after this",
                ));
            }
            units.push(unit);
        } else {
            continue;
        }
        start = index + 1;
    }
    units
}

pub(super) fn has_invalid_token(unit: Unit) -> bool {
    unit.tokens.iter().any(|token| token.kind == TokenKind::Invalid)
}

/// Whether what comes before `rest` must end there, with a period or without.
fn is_boundary(rest: &[Token]) -> bool {
    match rest {
        [] => true,
        [first, second, ..] if second.kind == TokenKind::Reserved => {
            (second.is("DIVISION") && first.kind == TokenKind::Reserved)
                || (second.is("SECTION") && first.is_any(SECTIONS))
                || (first.is("END") && second.is_any(&["PROGRAM", "DECLARATIVES"]))
        }
        _ => false,
    }
}
