//! Files of records, compared record by record and field by field.

use std::cmp::Ordering;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::rule::Rule;
use crate::records::{Decoded, Decoder, Format, Place, Reader, Record, Scalar, counted, hex};

const MOST_RECORDS_SHOWN: usize = 10;
const MOST_FIELDS_SHOWN: usize = 8;
const MOST_BYTES_SHOWN: usize = 24;

/// The differences, in words.
pub(super) fn compare(rule: &Rule, held: &Path, own: &Path) -> Result<Vec<String>> {
    let mut comparison = Comparison { rule, decoder: rule.decoder()?, lines: Vec::new(), differing: 0 };
    for name in &rule.capture.mask_fields {
        let is_known = comparison.decoder.layout.columns.iter().any(|column| column.is_within(name));
        ensure!(is_known, "its records have no field named {name} to mask");
    }
    rule.with_records(held, &rule.captured(held)?, &rule.own, |expected| {
        rule.with_records(own, &rule.own, &rule.own, |got| {
            if rule.own.format != Format::Indexed {
                return comparison.merge(expected, got);
            }
            // Another character set puts the keys in another order.
            let mut expected: Vec<_> = expected.collect::<Result<_>>()?;
            expected.sort_by(|a, b| comparison.key(a).cmp(comparison.key(b)));
            comparison.merge(&mut expected.into_iter().map(Ok), got)
        })
    })?;
    let more = comparison.differing.saturating_sub(MOST_RECORDS_SHOWN);
    comparison.lines.extend((more > 0).then(|| format!("and {} more", counted(more, "record"))));
    Ok(comparison.lines)
}

/// For two files that differ, and whose records are not known.
pub(super) fn compare_bytes(held: &Path, own: &Path) -> Result<Vec<String>> {
    let (expected, got) = (fs::read(held)?, fs::read(own)?);
    let at = expected.iter().zip(&got).take_while(|(a, b)| a == b).count();
    let [a, b] = [&expected, &got].map(|bytes| hex(&bytes[at..bytes.len().min(at + MOST_BYTES_SHOWN)]));
    Ok(vec![
        format!(
            "from byte {}: expected X'{a}' of {} bytes in all, got X'{b}' of {}",
            at + 1,
            expected.len(),
            got.len()
        ),
        "to see its fields, name its file with `select`".to_owned(),
    ])
}

/// Whether the program's file at `path` can be read to its end.
pub(super) fn is_whole(rule: &Rule, path: &Path) -> Result<()> {
    Reader::open(path, &rule.own)?.try_for_each(|record| record.map(drop))
}

struct Comparison<'a> {
    rule: &'a Rule,
    decoder: Decoder,
    lines: Vec<String>,
    differing: usize,
}

type Records<'a> = &'a mut dyn Iterator<Item = Result<Record>>;

impl Comparison<'_> {
    /// Pairs records by their keys or slots, and otherwise by their order.
    fn merge(&mut self, expected: Records, got: Records) -> Result<()> {
        let has_slots = self.rule.own.format.has_slots();
        let numbered = |(count, record): (u64, Result<Record>)| {
            record.map(|it| (it.slot.filter(|_| has_slots).unwrap_or(count), it))
        };
        let (mut expected, mut got) = ((1..).zip(expected).map(numbered), (1..).zip(got).map(numbered));
        let mut next_expected = || expected.next().transpose().context("the case's file");
        let mut next_got = || got.next().transpose().context("the program's file");
        let (mut left, mut right) = (next_expected()?, next_got()?);
        loop {
            let order = match (&left, &right) {
                (None, None) => return Ok(()),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (Some((_, a)), Some((_, b))) if self.rule.own.format == Format::Indexed => self.key(a).cmp(self.key(b)),
                (Some((a, _)), Some((b, _))) => a.cmp(b),
            };
            let lines = match (left.as_ref().filter(|_| order.is_le()), right.as_ref().filter(|_| order.is_ge())) {
                (Some((number, a)), Some((_, b))) => self.differences(*number, a, b),
                (Some((number, a)), None) => {
                    vec![format!("{}: missing, expected {}", self.title(*number, a), self.summary(a))]
                }
                (None, Some((number, b))) => {
                    vec![format!("{}: not expected, got {}", self.title(*number, b), self.summary(b))]
                }
                (None, None) => Vec::new(),
            };
            self.differing += usize::from(!lines.is_empty());
            self.lines.extend(lines.into_iter().filter(|_| self.differing <= MOST_RECORDS_SHOWN));
            left = if order.is_le() { next_expected()? } else { left };
            right = if order.is_ge() { next_got()? } else { right };
        }
    }

    fn key<'r>(&self, record: &'r Record) -> &'r [u8] {
        self.rule.own.keys.first().and_then(|key| record.bytes.get(key.bytes.clone())).unwrap_or_default()
    }

    fn title(&self, number: u64, record: &Record) -> String {
        match self.key(record) {
            [] => format!("record {number}"),
            key => format!("record {number} (key {})", self.shown(key)),
        }
    }

    fn differences(&self, number: u64, expected: &Record, got: &Record) -> Vec<String> {
        if (&expected.bytes, &expected.ending) == (&got.bytes, &got.ending) {
            return Vec::new();
        }
        let (charset, is_line) = (self.rule.own.charset, self.rule.own.format == Format::Lines);
        let mut lengths = [expected.bytes.len(), got.bytes.len()];
        let (mut a, mut b) = (expected.bytes.clone(), got.bytes.clone());
        let common =
            if is_line { lengths[0].max(lengths[1]).max(self.rule.own.length) } else { lengths[0].min(lengths[1]) };
        a.resize(a.len().max(common), charset.space());
        b.resize(b.len().max(common), charset.space());
        let readings = self.decoder.readings(&a, charset);
        let (mut found, mut is_explained) = (Vec::new(), vec![false; common]);
        for place in readings[0].placement.places.iter().filter(|place| place.bytes.start < common) {
            let range = place.bytes.start..place.bytes.end.min(common);
            is_explained[range.clone()].fill(true);
            if a[range.clone()] != b[range.clone()] {
                found.extend(self.field_difference(&readings, place, [&a[range.clone()], &b[range]]));
                // A line is as long as its last field makes it.
                lengths = if is_line { [0; 2] } else { lengths };
            }
        }
        if let Some(at) = (0..common).find(|&at| !is_explained[at] && a[at] != b[at]) {
            let [a, b] = [&a, &b].map(|bytes| self.shown(&bytes[at..common]));
            found.push(format!(", from byte {}: expected {a}, got {b}", at + 1));
        }
        found
            .extend((lengths[0] != lengths[1]).then(|| format!(": expected {} bytes, got {}", lengths[0], lengths[1])));
        if expected.ending != got.ending {
            let [a, b] = [expected, got].map(|it| hex(it.ending.as_deref().unwrap_or(b"\n")));
            found.push(format!(": expected the line to end in X'{a}', got X'{b}'"));
        }
        let more = found.len().saturating_sub(MOST_FIELDS_SHOWN);
        found.truncate(MOST_FIELDS_SHOWN);
        found.extend((more > 0).then(|| format!(": and {} more", counted(more, "field"))));
        found.iter().map(|difference| format!("{}{difference}", self.title(number, expected))).collect()
    }

    /// `None` if it is masked.
    fn field_difference(&self, readings: &[Decoded], place: &Place, sides: [&[u8]; 2]) -> Option<String> {
        let columns = &self.decoder.layout.columns;
        let is_masked =
            |it: &Place| self.rule.capture.mask_fields.iter().any(|name| columns[it.column].is_within(name));
        let covers =
            |it: &Place| it.bytes.start <= place.bytes.start && place.bytes.end <= it.bytes.end && is_masked(it);
        // A mask must not hide a field of another kind of record, so every likely reading has to agree.
        let masking = readings.iter().filter(|reading| reading.placement.places.iter().any(covers)).count();
        let (column, is_whole) = (&columns[place.column], sides[0].len() == place.bytes.len());
        let texts = sides.map(|bytes| {
            (is_whole || column.scalar == Scalar::Text)
                .then(|| column.scalar.text(bytes, self.rule.own.charset))
                .flatten()
        });
        let masked = texts.clone().map(|text| {
            let apply =
                |text: Vec<u8>, pattern: &regex::bytes::Regex| pattern.replace_all(&text, &b"\0"[..]).into_owned();
            text.map(|text| self.rule.patterns.iter().fold(text.into_bytes(), apply))
        });
        if masking == readings.len() || texts[0] != texts[1] && masked[0] == masked[1] {
            return None;
        }
        let first = sides[0].iter().zip(sides[1]).position(|(a, b)| a != b).unwrap_or(0);
        let skipped = if sides[0].len() > 3 * MOST_BYTES_SHOWN { first.saturating_sub(8) } else { 0 };
        let [expected, got] = [0, 1].map(|side| match &texts[side] {
            _ if column.scalar == Scalar::Text => self.shown(&sides[side][skipped..]),
            Some(text) if texts[0] == texts[1] => format!("{text} as X'{}'", hex(sides[side])),
            Some(text) => text.clone(),
            None => format!("X'{}'", hex(sides[side])),
        });
        let at = if skipped > 0 { format!(" from its byte {}", skipped + 1) } else { String::new() };
        let doubt = if masking > 0 { " (to mask it, say with `views` which records have this field)" } else { "" };
        Some(format!(", {}{at}: expected {expected}, got {got}{doubt}", column.label))
    }

    /// Its first few fields.
    fn summary(&self, record: &Record) -> String {
        let decoded = self.decoder.decode(&record.bytes, self.rule.own.charset);
        let named = decoded.placement.places.iter().map(|place| (&self.decoder.layout.columns[place.column], place));
        let shown = named.filter(|(column, _)| !column.is_filler()).take(3).map(|(column, place)| {
            let number = decoded.text(place).filter(|_| column.scalar != Scalar::Text);
            format!("{} {}", column.label, number.unwrap_or_else(|| self.shown(decoded.bytes(place))))
        });
        Vec::from_iter(shown).join(", ")
    }

    /// As text if it can be read as such, and otherwise in hexadecimal.
    fn shown(&self, bytes: &[u8]) -> String {
        let charset = self.rule.own.charset;
        let trimmed = charset.trimmed(bytes);
        let text = charset.decode(&trimmed[..trimmed.len().min(3 * MOST_BYTES_SHOWN)]);
        match text.contains(char::is_control) {
            true => format!(
                "X'{}'{}",
                hex(&bytes[..bytes.len().min(MOST_BYTES_SHOWN)]),
                ellipsis(bytes.len() > MOST_BYTES_SHOWN)
            ),
            false => format!("\"{text}\"{}", ellipsis(trimmed.len() > 3 * MOST_BYTES_SHOWN)),
        }
    }
}

fn ellipsis(is_cut: bool) -> &'static str {
    if is_cut { "..." } else { "" }
}
