//! Cuts the tokens of a file into entries and sentences, so that an error in one does not hide the others.

use super::token::{Token, TokenKind};
use super::tree::Unit;
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{Extension, SourceRules};

const SECTIONS: &[&str] = &["CONFIGURATION", "INPUT-OUTPUT", "FILE", "WORKING-STORAGE", "LOCAL-STORAGE", "LINKAGE"];
/// What follows one of these is an operand, wherever it starts.
const AWAIT_A_NAME: &[&str] = &["TO", "PERFORM", "THRU", "THROUGH", "OF", "IN", "FROM", "GIVING", "VALUE"];

pub(super) fn units<'t>(tokens: &'t [Token], rules: &SourceRules, diagnostics: &mut Vec<Diagnostic>) -> Vec<Unit<'t>> {
    let mut units = Vec::new();
    let mut start = 0;
    let assumes_periods = rules.has(Extension::AssumedPeriods);
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == TokenKind::Period {
            units.extend((start < index).then(|| Unit { tokens: &tokens[start..index], start, end: token.span }));
        } else if is_boundary(&tokens[index + 1..])
            || (assumes_periods && starts_in_area_a(token, &tokens[index + 1..]))
        {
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
                || (first.is("END") && second.is_any(&["PROGRAM", "FUNCTION", "DECLARATIVES"]))
        }
        _ => false,
    }
}

/// Whether `rest` starts a line with the header of a procedure, a file description or a record, in its proper area.
fn starts_in_area_a(last: &Token, rest: &[Token]) -> bool {
    let [first, second, ..] = rest else { return false };
    let is_header = second.kind == TokenKind::Period || second.is("SECTION");
    first.span.in_area_a()
        && (first.span.file, first.span.line) != (last.span.file, last.span.line)
        && !last.is_any(AWAIT_A_NAME)
        && match first.kind {
            TokenKind::Name => is_header,
            TokenKind::Integer => is_header || matches!(first.text.as_str(), "01" | "77"),
            _ => first.is_any(&["FD", "SD", "RD", "SPECIAL-NAMES", "OBJECT-COMPUTER", "FILE-CONTROL", "I-O-CONTROL"]),
        }
}
