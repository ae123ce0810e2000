//! What each line is: code, a continuation, a comment or a directive.

use super::format::{Format, split_at_column};
use super::{Directive, Span, control};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{Extension, SourceRules};

const INDICATOR: usize = 6;
const AREA_A_WIDTH: usize = 4;
/// The number of the last column of program text in fixed format.
pub(super) const MARGIN: usize = 72;
pub(super) const CARD_WIDTH: usize = 80;

pub(crate) const COMMENT_PARAGRAPHS: [&str; 6] =
    ["AUTHOR", "INSTALLATION", "DATE-WRITTEN", "DATE-COMPILED", "SECURITY", "REMARKS"];

const AFTER_SOURCE_COMPUTER: [&str; 5] = ["OBJECT-COMPUTER", "SPECIAL-NAMES", "SECTION", "FILE-CONTROL", "DIVISION"];

/// The program text of one line that is not blank.
#[derive(Clone, Copy, Debug)]
pub(super) struct Card<'a> {
    pub kind: CardKind,
    pub text: &'a str,
    /// The first character of `text`.
    pub start: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CardKind {
    Code,
    Debugging,
    Continuation,
    Comment,
    Directive,
    /// Starts a debug packet. The text is the name of its procedure.
    Packet,
}

pub(super) fn classify<'a>(
    lines: impl ExactSizeIterator<Item = (Span, &'a str)>,
    rules: &SourceRules,
    mut format: Format,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Card<'a>> {
    let mut cards = Vec::with_capacity(lines.len());
    let mut entries = CommentEntries {
        ignores_areas: rules.is_ans68,
        skips_computer: rules.has(Extension::BurroughsGrammar),
        ..CommentEntries::default()
    };
    for (start, text) in lines {
        if let Some(name) = control::packet_name(text, rules) {
            cards.push(Card { kind: CardKind::Packet, text: name, start: start.over(text) });
            continue;
        }
        if control::has_no_text(text, start, rules, diagnostics) {
            continue;
        }
        let card = match format {
            Format::Fixed => fixed_card(text, start, MARGIN),
            Format::Variable => fixed_card(text, start, usize::MAX),
            Format::Free => Ok(Card { kind: CardKind::Code, text, start }),
        };
        match card.map(|card| mark_directive(card, &mut format)) {
            Ok(card) if matches!(card.kind, CardKind::Comment | CardKind::Directive) => cards.push(card),
            Ok(card) if !card.text.trim().is_empty() => cards.push(entries.mark(card, format, diagnostics)),
            Ok(_) => {}
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
    }
    cards
}

fn fixed_card(line: &str, start: Span, margin: usize) -> Result<Card<'_>, Diagnostic> {
    let card = |kind, text, column| Ok(Card { kind, text, start: start.at_column(column) });
    let (sequence, rest) = split_at_column(line, INDICATOR);
    let starts_early = sequence.contains(['>', '$', '*']);
    if starts_early
        && (Directive::parse(line).is_some() || (line.trim_start().starts_with("*>") && !rest.starts_with([' ', '*'])))
    {
        return card(CardKind::Code, line, 0);
    }
    let (indicator, rest) = split_at_column(rest, 1);
    let (text, identification) = split_at_column(rest, margin - INDICATOR - 1);
    match indicator {
        "" | " " => card(CardKind::Code, text, INDICATOR + 1),
        "-" => card(CardKind::Continuation, text, INDICATOR + 1),
        "D" | "d" => card(CardKind::Debugging, text, INDICATOR + 1),
        // What runs past the end of a card is more comment, not an identification area.
        "*" | "/" if identification.trim_end().len() > CARD_WIDTH - MARGIN => {
            card(CardKind::Comment, rest, INDICATOR + 1)
        }
        "*" | "/" => card(CardKind::Comment, text, INDICATOR + 1),
        "$" | ">" if indicator == "$" || text.starts_with('>') => {
            card(CardKind::Code, &line[sequence.len()..][..1 + text.len()], INDICATOR)
        }
        _ => {
            let message = format!("`{}` in column 7 is not an indicator", indicator.escape_debug());
            Err(Diagnostic::error(Code::InvalidIndicator, start.at_column(INDICATOR), message)
                .with_hint("program text starts in column 8; for free format, pass `--source-format free`"))
        }
    }
}

/// Only the directives that say how to read lines are obeyed here. The rest must wait for the copybooks before them.
fn mark_directive<'a>(card: Card<'a>, format: &mut Format) -> Card<'a> {
    let text = card.text.trim_start_matches(' ');
    let Some(directive) = Directive::parse(text).filter(|_| card.kind == CardKind::Code) else { return card };
    let column = usize::from(card.start.start) + card.text.len() - text.len();
    if text.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(">>D"))
        && !["DEFINE", "DISPLAY"].contains(&directive.verb.as_str())
    {
        return Card { kind: CardKind::Debugging, text: &text[3..], start: card.start.at_column(column + 3) };
    }
    *format = directive.format().unwrap_or(*format);
    let end = card.start.at_column(column + text.trim_end().chars().count() - 1);
    Card { kind: CardKind::Directive, text, start: card.start.at_column(column).to(end) }
}

/// Finds the paragraphs of the identification division that hold free text.
#[derive(Default)]
struct CommentEntries {
    /// Whether an entry runs to the next header, in whichever area.
    ignores_areas: bool,
    /// Whether SOURCE-COMPUTER is a comment entry too.
    skips_computer: bool,
    in_computer: bool,
    in_identification: bool,
    in_entry: bool,
    /// Whether the last line held PROGRAM-ID alone.
    awaits_name: bool,
}

impl CommentEntries {
    fn mark<'a>(&mut self, card: Card<'a>, format: Format, diagnostics: &mut Vec<Diagnostic>) -> Card<'a> {
        let text = card.text.trim_start_matches(' ');
        let starts_with_any = |words: &[&str]| words.iter().any(|word| starts_with_word(text, word));
        let in_area_b = format != Format::Free && card.text.len() - text.len() >= AREA_A_WIDTH;
        let continues = if self.ignores_areas { !is_header(text) } else { in_area_b };
        if !(self.in_entry && continues) {
            let may_be_misspelt = self.in_identification && !self.awaits_name;
            if starts_with_any(&["IDENTIFICATION", "ID DIVISION", "PROGRAM-ID", "FUNCTION-ID"]) {
                self.in_identification = true;
            }
            if self.in_identification {
                let code = text.split("*>").next().unwrap_or_default();
                self.in_identification =
                    starts_with_any(&COMMENT_PARAGRAPHS) || !code.split(' ').any(ends_identification);
            }
            self.in_entry = self.in_identification && starts_with_any(&COMMENT_PARAGRAPHS);
            if may_be_misspelt
                && !self.in_entry
                && let Some(name) = misspelt_paragraph(text)
            {
                let message = format!("`{name}` is no paragraph of COBOL, and is taken as a comment");
                diagnostics.push(Diagnostic::warning(Code::IgnoredText, card.start, message));
                (self.in_identification, self.in_entry) = (true, true);
            }
            self.awaits_name = starts_with_any(&["PROGRAM-ID", "FUNCTION-ID"])
                && !text.trim_end_matches([' ', '.']).contains([' ', '.']);
        }
        self.in_computer = (self.in_computer || (self.skips_computer && starts_with_word(text, "SOURCE-COMPUTER")))
            && !text.split(' ').any(|word| AFTER_SOURCE_COMPUTER.iter().any(|header| starts_with_word(word, header)));
        if self.in_computer {
            return Card { kind: CardKind::Code, text: "", ..card };
        }
        if self.in_entry { Card { kind: CardKind::Comment, ..card } } else { card }
    }
}

/// The word that starts `text`, if it looks like the header of a comment entry.
fn misspelt_paragraph(text: &str) -> Option<&str> {
    let name = text.split(['.', ' ', ':']).next()?;
    let upper = name.to_ascii_uppercase();
    let is_near = |known: &&str| strsim::levenshtein(known, &upper) <= 2;
    (upper.starts_with("DATE-") || COMMENT_PARAGRAPHS.iter().any(is_near)).then_some(name)
}

/// Whether `text` starts with a header that can follow a comment entry.
fn is_header(text: &str) -> bool {
    let sentence = Vec::from_iter(text.split('.').next().unwrap_or_default().split_ascii_whitespace());
    match sentence[..] {
        [name, kind] | [name, kind, _, _, ..] if kind.eq_ignore_ascii_case("DIVISION") => {
            ends_identification(name) && sentence.get(2).is_none_or(|word| word.eq_ignore_ascii_case("USING"))
        }
        _ => starts_with_word(text, "PROGRAM-ID"),
    }
}

/// Whether `word` shows that a later division has begun.
fn ends_identification(word: &str) -> bool {
    ["ENVIRONMENT", "DATA", "PROCEDURE", "SECTION"].iter().any(|keyword| starts_with_word(word, keyword))
}

pub(super) fn starts_with_word(text: &str, word: &str) -> bool {
    text.split_at_checked(word.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(word) && (rest.is_empty() || rest.starts_with([' ', '.']))
    })
}
