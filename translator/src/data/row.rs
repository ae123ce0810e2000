//! A record as the values of its fields, and back.
//!
//! Values do not always determine bytes: a sign has several forms, and bytes may lie outside every field. So an export
//! rebuilds each record from its row, and adds *notes* until the result is the record. A note on a field holds only
//! while it agrees with the field's value, so that an edit always wins.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Result, ensure};

use crate::records::{
    Alternative, Charset, Decoded, Form, Format, Guide, Layout, Occurs, Place, Placement, Record, Scalar, from_hex, hex,
};

/// The columns that are not fields.
pub const SLOT: &str = "@slot";
pub const NOTES: &str = "@exact";

/// The notes that are not on a field. Any other that starts with `@` holds the bytes from that position on.
const CHARSET: &str = "@charset";
const LENGTH: &str = "@length";
const ENDING: &str = "@end";
const LONGEST_RECORD: usize = 1 << 24;

#[derive(Default)]
pub struct Row {
    /// By column. That of a field which is not valid is empty.
    pub values: BTreeMap<usize, String>,
    pub slot: Option<u64>,
    pub notes: BTreeMap<String, String>,
}

pub struct Codec<'a> {
    pub layout: &'a Layout,
    pub form: &'a Form,
    /// Whether the records differ in length, by the copybook.
    pub varies: bool,
    /// What the notation can hold of a text.
    pub tame: fn(String) -> String,
}

impl Codec<'_> {
    pub fn row(&self, record: &Record, decoded: &Decoded) -> Result<Row> {
        let (charset, mut row) = (self.form.charset, Row { slot: record.slot, ..Row::default() });
        for place in &decoded.placement.places {
            row.values.insert(place.column, decoded.text(place).map(self.tame).unwrap_or_default());
        }
        row.notes.extend(record.ending.as_ref().map(|ending| (ENDING.to_owned(), hex(ending))));
        let is_exact = |row: &Row| self.record(row).is_ok_and(|rebuilt| rebuilt.bytes == record.bytes);
        // A row of nothing but empty cells would be taken for no record, unless it is all text.
        let is_blank =
            row.values.values().all(String::is_empty) && self.layout.columns.iter().any(|it| it.scalar != Scalar::Text);
        row.notes.extend(is_blank.then(|| (LENGTH.to_owned(), record.bytes.len().to_string())));
        if is_exact(&row) {
            return Ok(row);
        }
        let mut notes = Vec::new();
        let mut note_gap = |range: Range<usize>| {
            let bytes =
                charset.trimmed(record.bytes.get(range.start..range.end.min(record.bytes.len())).unwrap_or_default());
            notes.extend((!bytes.is_empty()).then(|| (format!("@{}", range.start + 1), hex(bytes))));
        };
        let end = decoded.placement.places.iter().fold(0, |end, place| {
            note_gap(end..place.bytes.start);
            place.bytes.end
        });
        note_gap(end..record.bytes.len());
        for place in decoded.present() {
            let (column, bytes, mut usual) =
                (&self.layout.columns[place.column], decoded.bytes(place), vec![0; place.bytes.len()]);
            let is_stored = column.scalar.store(&row.values[&place.column], &mut usual, charset).is_ok();
            if !is_stored || usual.strip_prefix(bytes).is_none_or(|rest| !charset.trimmed(rest).is_empty()) {
                notes.push((column.label.clone(), hex(bytes)));
            }
        }
        notes.extend((!notes.is_empty() && charset.is_ebcdic()).then(|| (CHARSET.to_owned(), charset.to_string())));
        row.notes.extend(notes);
        if !is_exact(&row) {
            row.notes.insert(LENGTH.to_owned(), record.bytes.len().to_string());
            ensure!(is_exact(&row), "importing it would not give the same bytes; try another view");
        }
        Ok(row)
    }

    /// Each error starts with the name of its field.
    pub fn record(&self, row: &Row) -> Result<Record, Vec<String>> {
        let notes =
            Notes::of(row, self.layout).map_err(|key| vec![format!("{NOTES}: the note {key} makes no sense")])?;
        let mut builder = Builder { layout: self.layout, row, notes: &notes, faults: Vec::new() };
        let placement = self.layout.walk(&mut builder);
        let (mut faults, charset) = (builder.faults, self.form.charset);
        let end = notes.gaps.iter().map(|(start, bytes)| start + bytes.len()).fold(placement.end, usize::max);
        let mut bytes = vec![charset.space(); end];
        for (start, gap) in &notes.gaps {
            bytes[*start..][..gap.len()].copy_from_slice(gap);
            notes.charset.translate(&mut bytes[*start..][..gap.len()], charset);
        }
        let mut needed = notes.gaps.iter().map(|(start, bytes)| start + bytes.len()).max().unwrap_or(0);
        for place in &placement.places {
            match self.store(row, &notes, place, &mut bytes[place.bytes.clone()]) {
                Ok(0) => {}
                Ok(used) => needed = needed.max(place.bytes.start + used),
                Err(fault) => faults.push(format!("{}: {fault}", self.layout.columns[place.column].label)),
            }
        }
        let is_placed = |column: usize| placement.places.binary_search_by_key(&column, |place| place.column).is_ok();
        let unplaced = row.values.iter().find(|(column, value)| !value.is_empty() && !is_placed(**column));
        faults.extend(unplaced.map(|(column, _)| {
            let cause = "it has a value, but lies beyond the count of its table or in a second view of the same bytes";
            format!("{}: {cause}", self.layout.columns[*column].label)
        }));
        if !faults.is_empty() {
            return Err(faults);
        }
        let usual = match self.form.format {
            Format::Lines => 0,
            Format::Rdw | Format::Varying => end,
            Format::Slots | Format::Relative | Format::Indexed if self.varies => end,
            Format::Fixed | Format::Slots | Format::Relative | Format::Indexed => self.form.length,
        };
        bytes.resize(
            notes.length.filter(|_| self.form.format != Format::Fixed).unwrap_or(usual).max(needed),
            charset.space(),
        );
        let is_ending = |ending: &Vec<u8>| ending.last().is_none_or(|last| self.form.line_ends().contains(last));
        Ok(Record { bytes, slot: row.slot, ending: notes.ending.clone().filter(is_ending) })
    }

    /// Returns how many of the field's bytes the record must have.
    fn store(&self, row: &Row, notes: &Notes, place: &Place, bytes: &mut [u8]) -> Result<usize, String> {
        let (column, charset) = (&self.layout.columns[place.column], self.form.charset);
        let (scalar, value) = (column.scalar, row.values.get(&place.column).map(String::as_str));
        if let Some(mut noted) = notes.fields.get(&place.column).cloned().filter(|noted| noted.len() <= bytes.len()) {
            let is_whole = noted.len() == bytes.len() || scalar == Scalar::Text;
            let meaning =
                is_whole.then(|| scalar.text(&noted, notes.charset)).flatten().map(self.tame).unwrap_or_default();
            // A spreadsheet may have spelt the same number in another way.
            let given = value.unwrap_or_default();
            let respelt = scalar.store(given, bytes, charset).ok().and_then(|()| scalar.text(bytes, charset));
            if meaning == given || respelt.is_some_and(|given| meaning == given) {
                notes.charset.translate(&mut noted, if scalar.is_display() { charset } else { notes.charset });
                bytes.fill(charset.space());
                bytes[..noted.len()].copy_from_slice(&noted);
                return Ok(noted.len());
            }
        }
        let is_beyond = notes.length.is_some_and(|length| length <= place.bytes.start);
        match value {
            None | Some("") if is_beyond || column.is_filler() => Ok(0),
            None => Err("it is missing".to_owned()),
            Some("") if scalar != Scalar::Text => Err("it is empty, and must be a number".to_owned()),
            Some(value) => {
                scalar.store(value, bytes, charset).map_err(|fault| format!("{value:?} {fault}"))?;
                Ok(if scalar.is_display() { charset.trimmed(bytes).len() } else { bytes.len() })
            }
        }
    }
}

#[derive(Default)]
struct Notes {
    /// That of the bytes in the other notes.
    charset: Charset,
    length: Option<usize>,
    ending: Option<Vec<u8>>,
    gaps: Vec<(usize, Vec<u8>)>,
    fields: BTreeMap<usize, Vec<u8>>,
}

impl Notes {
    /// An error is the key of the note at fault.
    fn of<'a>(row: &'a Row, layout: &Layout) -> Result<Self, &'a str> {
        let mut notes = Self::default();
        let position = |text: &str| text.parse().ok().filter(|position| *position <= LONGEST_RECORD);
        for (key, value) in &row.notes {
            let mut add = || {
                match (key.as_str(), key.strip_prefix('@')) {
                    (CHARSET, _) => notes.charset = value.parse().ok()?,
                    (LENGTH, _) => notes.length = Some(position(value)?),
                    (ENDING, _) => notes.ending = Some(from_hex(value).filter(|bytes| bytes.len() <= 2)?),
                    (_, Some(start)) => notes.gaps.push((position(start)?.checked_sub(1)?, from_hex(value)?)),
                    (label, None) => drop(notes.fields.insert(layout.column_labelled(label)?, from_hex(value)?)),
                }
                Some(())
            };
            add().ok_or(key.as_str())?;
        }
        Ok(notes)
    }
}

/// Follows the alternatives that a row has values for.
struct Builder<'a> {
    layout: &'a Layout,
    row: &'a Row,
    notes: &'a Notes,
    faults: Vec<String>,
}

impl Builder<'_> {
    /// The last of these columns that has a value or a note.
    fn last_used(&self, columns: Range<usize>) -> Option<usize> {
        let valued =
            self.row.values.range(columns.clone()).rfind(|(_, value)| !value.is_empty()).map(|(column, _)| *column);
        valued.max(self.notes.fields.range(columns).next_back().map(|(column, _)| *column))
    }
}

impl Guide for Builder<'_> {
    fn choose(&mut self, area: &[(&Alternative, Range<usize>)], _: &Placement) -> usize {
        let first = |test: &dyn Fn(Range<usize>) -> bool| area.iter().position(|(_, columns)| test(columns.clone()));
        let given = |columns| self.row.values.range(columns).map(|(column, _)| self.layout.columns[*column].scalar);
        (first(&|columns| self.last_used(columns).is_some()))
            .or_else(|| {
                first(&|columns| given(columns.clone()).count() > 0 && given(columns).all(|it| it == Scalar::Text))
            })
            .or_else(|| first(&|columns| given(columns).count() > 0))
            .unwrap_or(0)
    }

    fn count(&mut self, occurs: &Occurs, offset: usize, size: usize, columns: Range<usize>, _: &Placement) -> usize {
        let name = occurs.depending_on.as_deref().unwrap_or_default();
        let Some(value) =
            self.layout.column_named(name, columns.start).and_then(|counter| self.row.values.get(&counter))
        else {
            let last = self.last_used(columns.start..columns.start + columns.len() * occurs.max);
            let fitting = self.notes.length.map_or(0, |length| length.saturating_sub(offset) / size.max(1));
            return last.map_or(0, |last| (last - columns.start) / columns.len() + 1).max(fitting);
        };
        let count = value.trim().parse().ok().filter(|count| *count <= occurs.max);
        // An export of a record with a bad count has the table's bytes in a note.
        if count.is_none() && !value.is_empty() && self.row.notes.is_empty() {
            self.faults.push(format!("{name}: {value:?} is not a count from 0 to {}", occurs.max));
        }
        count.unwrap_or(0)
    }
}
