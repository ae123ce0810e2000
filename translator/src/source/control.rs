//! The cards that speak to a vendor's compiler. Most may start in any column.

use super::Span;
use super::cards::MARGIN;
use super::format::split_at_column;
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{ControlCard, SourceRules};

/// The number in columns 1 to 6.
pub(crate) fn sequence_number(line: &str) -> Option<u32> {
    line.get(..6).filter(|area| area.bytes().all(|byte| byte.is_ascii_digit()))?.parse().ok()
}

/// What follows `verb` on a card that starts with it, in any column after any sequence number.
pub(crate) fn control_text<'a>(line: &'a str, verb: &str) -> Option<&'a str> {
    let (card, _) = split_at_column(line, MARGIN);
    let after_verb = |text: &'a str| {
        let (start, rest) = text.trim_start().split_at_checked(verb.len())?;
        (start.eq_ignore_ascii_case(verb) && (rest.is_empty() || rest.starts_with([' ', '.']))).then(|| rest.trim())
    };
    after_verb(card).or_else(|| after_verb(split_at_column(card, 6).1))
}

/// The procedure that a debug packet is for, if `line` starts one.
pub(crate) fn packet_name<'a>(line: &'a str, rules: &SourceRules) -> Option<&'a str> {
    let name = if rules.obeys(ControlCard::StarDebug) && line.starts_with('*') {
        control_text(line, "*DEBUG")?
    } else if rules.obeys(ControlCard::Debug) {
        control_text(line, "DEBUG")?
    } else {
        return None;
    };
    let is_word = !name.is_empty() && name.chars().all(|character| character.is_alphanumeric() || character == '-');
    is_word.then_some(name)
}

/// Whether `line` only steers the listing or sets options that change nothing.
pub(super) fn has_no_text(line: &str, start: Span, rules: &SourceRules, diagnostics: &mut Vec<Diagnostic>) -> bool {
    if rules.obeys(ControlCard::DollarOptions)
        && let Some(options) = split_at_column(split_at_column(line, MARGIN).0, 6).1.strip_prefix('$')
    {
        diagnostics.extend(dollar_options(options, start.over(line)));
        return true;
    }
    let is_alone = |verb: &&str| matches!(control_text(line, verb), Some("" | "."));
    rules.obeys(ControlCard::Listing)
        && (["EJECT", "SKIP1", "SKIP2", "SKIP3"].iter().any(is_alone)
            || (!rules.is_ans68 && control_text(line, "TITLE").is_some_and(|title| title.starts_with(['"', '\'']))))
}

fn dollar_options(options: &str, span: Span) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut is_set = true;
    for word in options.to_ascii_uppercase().split([' ', ',']) {
        match word {
            "SET" => is_set = true,
            "RESET" | "POP" => is_set = false,
            "GLOBAL" if is_set => diagnostics.push(
                Diagnostic::error(Code::VendorFeature, span, "the option GLOBAL, for the binder, is not supported")
                    .with_hint("pass the shared items with CALL ... USING"),
            ),
            "SECGROUP" if is_set => diagnostics.push(
                Diagnostic::warning(Code::CompilerOption, span, "the option SECGROUP has no effect")
                    .with_hint("priority numbers are ignored, so an ALTERed GO TO is never reset"),
            ),
            _ => {}
        }
    }
    diagnostics
}
