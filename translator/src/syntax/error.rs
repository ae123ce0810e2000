//! Says in plain words why the grammar refused an entry or a sentence.

use super::token::{Token, TokenKind};
use super::tree::{Rule, Unit};
use super::unsupported;
use crate::diagnostics::{Code, Diagnostic};

/// More alternatives than this go into the hint.
const MAX_IN_MESSAGE: usize = 3;

/// `position` is the index of the first token that fits nothing, and `expected` is what would have fitted.
pub(super) fn explain(unit: Unit, position: usize, expected: &[Rule]) -> Diagnostic {
    if let Some(diagnostic) = unsupported::recognize(unit.tokens, position) {
        return diagnostic;
    }
    let token = unit.tokens.get(position);
    let span = token.map_or(unit.end, |token| token.span);
    let found = token.map_or("the end of the sentence".to_owned(), describe_token);
    let mut alternatives: Vec<String> =
        expected.iter().filter(|&&rule| rule != Rule::embedded_block).map(|&rule| describe_rule(rule)).collect();
    alternatives.sort();
    alternatives.dedup();

    let diagnostic = match alternatives.len() {
        0 => Diagnostic::error(Code::Syntax, span, format!("did not expect {found}")),
        1..=MAX_IN_MESSAGE => {
            Diagnostic::error(Code::Syntax, span, format!("expected {}, found {found}", list(&alternatives)))
        }
        _ => Diagnostic::error(Code::Syntax, span, format!("did not expect {found}"))
            .with_hint(format!("expected {}", list(&alternatives))),
    };
    let wants_name = [Rule::name, Rule::operand, Rule::identifier].iter().any(|rule| expected.contains(rule));
    match token {
        Some(token) if token.kind == TokenKind::Reserved && wants_name => {
            diagnostic.with_label(span, "this reserved word cannot be a name")
        }
        _ => diagnostic,
    }
}

fn describe_token(token: &Token) -> String {
    match token.kind {
        TokenKind::Text | TokenKind::Hex => "a literal".to_owned(),
        TokenKind::Embedded => "an EXEC block".to_owned(),
        _ => format!("`{}`", token.text),
    }
}

fn describe_rule(rule: Rule) -> String {
    let name = format!("{rule:?}");
    match rule {
        Rule::EOI => "a period".to_owned(),
        Rule::string => "a nonnumeric literal".to_owned(),
        Rule::arguments => "subscripts".to_owned(),
        Rule::parameters => "USING".to_owned(),
        Rule::test => "a condition".to_owned(),
        Rule::predicate => "a comparison".to_owned(),
        _ if name.starts_with(char::is_uppercase) => name.trim_end_matches('_').replace('_', "-"),
        _ if name.starts_with(['a', 'e', 'i', 'o']) => format!("an {}", name.replace('_', " ")),
        _ => format!("a {}", name.replace('_', " ")),
    }
}

fn list(alternatives: &[String]) -> String {
    match alternatives {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => alternatives.concat(),
    }
}
