//! The CBL and PROCESS cards.

use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{ControlCard, Dialect, OptionError};
use crate::source::{SourceMap, Span, control_text};

/// Takes the option cards from the front of `deck`, and adjusts `dialect` as they say.
pub(super) fn obey_cards(
    deck: &mut Vec<Span>,
    source_map: &SourceMap,
    dialect: &mut Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if !dialect.source.obeys(ControlCard::Options) {
        return;
    }
    let mut in_front = true;
    deck.retain(|&card| {
        let line = source_map.line(card);
        let Some(options) = ["CBL", "PROCESS"].iter().find_map(|verb| control_text(line, verb)).filter(|_| in_front)
        else {
            in_front &=
                line.chars().skip(6).find(|&character| character != ' ').is_none_or(|first| "*/".contains(first));
            return true;
        };
        for option in split(options.trim_end_matches('.')) {
            let Err(error) = dialect.set_option(option) else { continue };
            let diagnostic = Diagnostic::error(Code::CompilerOption, card.over(line), error.to_string());
            diagnostics.push(match error {
                OptionError::Unknown(_) => Diagnostic::warning(diagnostic.code, diagnostic.span, diagnostic.message)
                    .with_hint("it is ignored; check its spelling"),
                OptionError::Unsupported { instead, .. } => diagnostic.with_hint(instead),
            });
        }
        false
    });
}

/// The options of a list, which are separated by commas or spaces outside parentheses.
fn split(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let is_separator = move |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && matches!(character, ',' | ' ')
    };
    list.split(is_separator).filter(|option| !option.is_empty())
}
