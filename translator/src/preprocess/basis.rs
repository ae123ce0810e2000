//! BASIS, which makes a library member the source, and the INSERT and DELETE cards that edit it.

use std::ops::RangeInclusive;

use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{ControlCard, SourceRules};
use crate::source::{SourceMap, Span, control_text, packet_name, sequence_number};

pub(super) struct Basis<'a> {
    pub name: String,
    pub span: Span,
    /// The cards that follow.
    pub edits: &'a [Span],
}

impl<'a> Basis<'a> {
    /// The BASIS card that starts `deck`, if one does.
    pub fn of(deck: &'a [Span], source_map: &SourceMap, rules: &SourceRules) -> Option<Self> {
        let first = deck.iter().position(|&card| !source_map.line(card).trim().is_empty())?;
        let line = source_map.line(deck[first]);
        let name = control_text(line, "BASIS").filter(|_| rules.obeys(ControlCard::Basis))?;
        let name = name.trim_matches(['"', '\'', '.']).to_owned();
        Some(Self { name, span: deck[first].over(line), edits: &deck[first + 1..] })
    }
}

/// The cards of `member` as `edits` change them, and then any debug packets.
pub(super) fn edit(
    member: &[Span],
    edits: &[Span],
    source_map: &SourceMap,
    rules: &SourceRules,
) -> Result<Vec<Span>, Diagnostic> {
    let packets =
        edits.iter().position(|&card| packet_name(source_map.line(card), rules).is_some()).unwrap_or(edits.len());
    let (mut deck, mut rest) = (Vec::new(), member);
    for &card in &edits[..packets] {
        let line = source_map.line(card);
        let error = |message: String| {
            Diagnostic::error(Code::MalformedBasis, card.over(line), message)
                .with_hint("INSERT and DELETE name sequence numbers of the member, in ascending order")
        };
        let Some((deletes, ranges)) = request(line) else {
            if rest.len() == member.len() && !line.trim().is_empty() {
                return Err(error("this card follows no INSERT or DELETE".into()));
            }
            deck.extend((rest.len() < member.len()).then_some(card));
            continue;
        };
        for range in ranges {
            let find = |cards: &[Span], number: u32| {
                let position = cards.iter().position(|&it| sequence_number(source_map.line(it)) == Some(number));
                position.ok_or_else(|| error(format!("the member has no card {number:06} after the last one edited")))
            };
            let first = find(rest, *range.start())?;
            let end = first + find(&rest[first..], *range.end())? + 1;
            deck.extend(&rest[..if deletes { first } else { end }]);
            rest = &rest[end..];
        }
    }
    deck.extend(rest.iter().chain(&edits[packets..]));
    Ok(deck)
}

/// Whether an editing card deletes, and the sequence numbers that it names. The verb DELETE names a file instead.
fn request(line: &str) -> Option<(bool, Vec<RangeInclusive<u32>>)> {
    let deleted = control_text(line, "DELETE");
    let list = deleted.or_else(|| control_text(line, "INSERT"))?;
    let ranges = list.split([',', ' ']).filter(|part| !part.is_empty()).map(|part| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        Some(first.parse().ok()?..=last.parse().ok()?)
    });
    Some((deleted.is_some(), ranges.collect::<Option<Vec<_>>>().filter(|ranges| !ranges.is_empty())?))
}
