//! Reading a record through a layout: which alternatives it follows, and how long its tables are.

use std::ops::Range;
use std::str::FromStr;

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::{Alternative, Charset, Field, Guide, Layout, Occurs, Place, Placement, Scalar, hex};

/// `NAME`, or `NAME:FIELD=VALUE,VALUE`: an alternative to follow, always or when a field has one of these values.
#[derive(Debug, Clone, Deserialize)]
#[serde(try_from = "String")]
pub struct View {
    pub name: String,
    condition: Option<(String, Vec<String>)>,
}

pub struct Decoder {
    pub layout: Layout,
    pub views: Vec<View>,
    /// Whether, where no view applies, a record follows the description that fits it best, and not the first.
    pub guesses: bool,
}

/// A record, with the places of its fields.
pub struct Decoded<'a> {
    pub placement: Placement,
    /// What is wrong with the counts of its tables.
    pub faults: Vec<String>,
    layout: &'a Layout,
    bytes: &'a [u8],
    charset: Charset,
}

impl Decoder {
    pub fn new(records: &[Field], views: &[View]) -> Result<Self> {
        let layout = Layout::new(records)?;
        for View { name, condition } in views {
            let alternatives = layout.choices().into_iter().flatten().chain(layout.records());
            let names = Vec::from_iter(alternatives.map(|it| it.name.as_str()));
            let is_known = names.iter().any(|it| it.eq_ignore_ascii_case(name));
            ensure!(is_known, "there is no view named {name}; choose among {}", names.join(", "));
            if let Some((field, _)) = condition {
                ensure!(
                    layout.has_column(field),
                    "the view {name} depends on {field}, which is not an elementary item"
                );
            }
        }
        Ok(Self { layout, views: views.to_vec(), guesses: false })
    }

    /// The columns that some record may have, given the views.
    pub fn reachable(&self) -> Vec<usize> {
        self.layout.columns_where(&|area, position| {
            let place = |view: &View| area.iter().position(|it| it.name.eq_ignore_ascii_case(&view.name));
            let fallback = self.views.iter().filter(|view| view.condition.is_none()).find_map(place).unwrap_or(0);
            position == fallback
                || self.views.iter().any(|view| view.condition.is_some() && place(view) == Some(position))
        })
    }

    pub fn decode<'a>(&'a self, bytes: &'a [u8], charset: Charset) -> Decoded<'a> {
        self.readings(bytes, charset).swap_remove(0)
    }

    /// The ways to read a record that are not ruled out, the best first. There are several only when it guesses.
    pub fn readings<'a>(&'a self, bytes: &'a [u8], charset: Charset) -> Vec<Decoded<'a>> {
        let read = |record| {
            let decoded =
                Decoded { placement: Placement::default(), faults: Vec::new(), layout: &self.layout, bytes, charset };
            let mut reading = Reading { decoded, views: &self.views, record };
            reading.decoded.placement = self.layout.walk(&mut reading);
            reading.decoded
        };
        if !self.guesses || self.layout.records().len() < 2 {
            return vec![read(0)];
        }
        let misfit = |it: &Decoded| {
            let invalid = it.placement.places.iter().filter(|place| it.text(place).is_none()).count();
            let leaves_data = !charset.trimmed(bytes.get(it.placement.end..).unwrap_or_default()).is_empty();
            (invalid + it.faults.len(), leaves_data || it.placement.end > bytes.len())
        };
        let mut all = Vec::from_iter((0..self.layout.records().len()).map(read).map(|it| (misfit(&it), it)));
        all.sort_by_key(|(misfit, it)| (*misfit, usize::MAX - it.placement.places.len()));
        let best = all[0].0;
        all.into_iter().filter(|(misfit, _)| *misfit == best).map(|(_, decoded)| decoded).collect()
    }
}

impl<'a> Decoded<'a> {
    /// The fields that start before the record ends.
    pub fn present(&self) -> impl Iterator<Item = &Place> {
        self.placement.places.iter().filter(|place| place.bytes.start < self.bytes.len())
    }

    /// What is wrong with the counts of its tables, and with each field that it has.
    pub fn all_faults(&self) -> Vec<String> {
        let is_bad = |it: &&Place| self.layout.columns[it.column].scalar != Scalar::Text && self.text(it).is_none();
        self.faults.iter().cloned().chain(self.present().filter(is_bad).map(|place| self.fault(place))).collect()
    }

    /// As many of the field's bytes as the record has.
    pub fn bytes(&self, place: &Place) -> &'a [u8] {
        &self.bytes[place.bytes.start.min(self.bytes.len())..place.bytes.end.min(self.bytes.len())]
    }

    /// `None` if it is not valid. The end of the record may cut text, but not a number.
    pub fn text(&self, place: &Place) -> Option<String> {
        let (scalar, bytes) = (self.layout.columns[place.column].scalar, self.bytes(place));
        (scalar == Scalar::Text || bytes.len() == place.bytes.len()).then(|| scalar.text(bytes, self.charset))?
    }

    /// Says of a field that has no [`text`](Self::text) what is wrong with it.
    pub fn fault(&self, place: &Place) -> String {
        let (column, bytes) = (&self.layout.columns[place.column], self.bytes(place));
        let noun =
            if bytes.len() < place.bytes.len() { "whole, as the record ends in it" } else { column.scalar.noun() };
        format!("{}: X'{}' is not {noun}", column.label, hex(bytes))
    }
}

struct Reading<'a> {
    decoded: Decoded<'a>,
    views: &'a [View],
    /// The record description to follow if no view names one.
    record: usize,
}

impl Reading<'_> {
    fn place_of(&self, name: &str, near: usize, so_far: &Placement) -> Option<Place> {
        let column = self.decoded.layout.column_named(name, near)?;
        let placed = so_far.places.binary_search_by_key(&column, |place| place.column).ok();
        let bytes = placed.map_or(&self.decoded.layout.columns[column].bytes, |at| &so_far.places[at].bytes);
        Some(Place { column, bytes: bytes.clone() })
    }

    fn has_value(&self, place: &Place, value: &str) -> bool {
        let (scalar, charset) = (self.decoded.layout.columns[place.column].scalar, self.decoded.charset);
        let mut wanted = vec![0; place.bytes.len()];
        let is_stored = scalar.store(value, &mut wanted, charset).is_ok();
        is_stored && self.decoded.text(place) == scalar.text(&wanted, charset)
    }
}

impl Guide for Reading<'_> {
    fn choose(&mut self, area: &[(&Alternative, Range<usize>)], so_far: &Placement) -> usize {
        let follows = |view: &View| {
            let at = area.iter().position(|(it, _)| it.name.eq_ignore_ascii_case(&view.name))?;
            let Some((field, values)) = &view.condition else { return Some(at) };
            let place = self.place_of(field, area[at].1.end.saturating_sub(1), so_far)?;
            values.iter().any(|value| self.has_value(&place, value)).then_some(at)
        };
        let is_outermost = std::ptr::eq(area[0].0, &self.decoded.layout.records()[0]);
        self.views.iter().find_map(follows).unwrap_or(if is_outermost { self.record } else { 0 })
    }

    fn count(
        &mut self,
        occurs: &Occurs,
        offset: usize,
        size: usize,
        columns: Range<usize>,
        so_far: &Placement,
    ) -> usize {
        let fitting = self.decoded.bytes.len().saturating_sub(offset) / size.max(1);
        let name = occurs.depending_on.as_deref().unwrap_or_default();
        let Some(place) = self.place_of(name, columns.start, so_far) else { return fitting };
        let count = self.decoded.text(&place).map(|text| text.parse().ok().filter(|count| *count <= occurs.max));
        if count == Some(None) {
            let (label, bytes) = (&self.decoded.layout.columns[place.column].label, hex(self.decoded.bytes(&place)));
            self.decoded.faults.push(format!("{label}: X'{bytes}' is not a count from 0 to {}", occurs.max));
        }
        count.flatten().unwrap_or(0)
    }
}

impl FromStr for View {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((name, condition)) = text.split_once(':') else {
            return Ok(Self { name: text.trim().to_owned(), condition: None });
        };
        let (field, values) = condition.split_once('=').ok_or("a view is NAME, or NAME:FIELD=VALUE")?;
        let condition = Some((field.trim().to_owned(), values.split(',').map(str::to_owned).collect()));
        Ok(Self { name: name.trim().to_owned(), condition })
    }
}

impl TryFrom<String> for View {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}
