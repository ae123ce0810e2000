//! From one character set to another, field by field.

use std::ops::Range;

use anyhow::{Result, bail};

use super::{Alternative, Charset, Decoder, Guide, Occurs, Placement, Scalar};

pub struct Conversion<'a> {
    decoder: &'a Decoder,
    from: Charset,
    to: Charset,
    /// Whether ASCII gets the signs `{`, `A` to `I`, `}` and `J` to `R`, and not those of GnuCOBOL.
    pub overpunch: bool,
}

impl<'a> Conversion<'a> {
    /// Fails where the alternatives of an area would be converted differently, and no view says which to follow.
    pub fn new(decoder: &'a Decoder, from: Charset, to: Charset) -> Result<Self> {
        let mut survey = Survey { decoder, doubt: None };
        if from != to {
            decoder.layout.walk(&mut survey);
        }
        if let Some(names) = survey.doubt {
            bail!("{names} describe the same bytes, which they would convert differently; choose with a view");
        }
        Ok(Self { decoder, from, to, overpunch: false })
    }

    /// Returns what is wrong with each field that is not valid. Such a field is converted as text if it is zoned.
    pub fn apply(&self, record: &mut [u8]) -> Vec<String> {
        let original = record.to_vec();
        let decoded = self.decoder.decode(&original, self.from);
        let mut faults = decoded.faults.clone();
        self.from.translate(record, self.to);
        for place in decoded.present() {
            let scalar = self.decoder.layout.columns[place.column].scalar;
            if scalar == Scalar::Text {
                continue;
            }
            let stored = decoded.bytes(place);
            let bytes = &mut record[place.bytes.start..][..stored.len()];
            bytes.copy_from_slice(stored);
            let is_valid = match scalar {
                _ if stored.len() < place.bytes.len() => {
                    self.from.translate(bytes, if scalar.is_characters() { self.to } else { self.from });
                    false
                }
                Scalar::Number(number) => number.convert(bytes, self.from, self.to, self.overpunch).is_some(),
                Scalar::Text | Scalar::Float(_) | Scalar::Bytes => true,
            };
            faults.extend((!is_valid).then(|| decoded.fault(place)));
        }
        faults
    }
}

/// Looks for an area whose conversion is in doubt, along the alternatives that are followed by default.
struct Survey<'a> {
    decoder: &'a Decoder,
    doubt: Option<String>,
}

impl Guide for Survey<'_> {
    fn choose(&mut self, area: &[(&Alternative, Range<usize>)], _: &Placement) -> usize {
        let Decoder { layout, views, guesses } = self.decoder;
        let is_named = |it: &Alternative| views.iter().any(|view| view.name.eq_ignore_ascii_case(&it.name));
        let special = |columns: &Range<usize>| {
            let columns = layout.columns[columns.clone()].iter().filter(|column| !column.scalar.is_characters());
            Vec::from_iter(columns.map(|column| (column.bytes.clone(), column.scalar.noun())))
        };
        let named = area.iter().position(|(it, _)| is_named(it));
        let is_guessed = *guesses && std::ptr::eq(area[0].0, &layout.records()[0]);
        if named.is_none() && !is_guessed && area.iter().any(|(_, columns)| special(columns) != special(&area[0].1)) {
            self.doubt.get_or_insert(Vec::from_iter(area.iter().map(|(it, _)| it.name.as_str())).join(" and "));
        }
        named.unwrap_or(0)
    }

    fn count(&mut self, _: &Occurs, _: usize, _: usize, _: Range<usize>, _: &Placement) -> usize {
        1
    }
}
