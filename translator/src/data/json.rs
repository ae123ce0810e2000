//! JSON Lines: an object for each record, in which a group is an object and a table is an array.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::io::{self, BufRead, Read, Write};

use anyhow::{Result, ensure};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::row::{NOTES, Row, SLOT};
use crate::records::{Column, Layout, Number, Scalar, Step};

/// Most readers of JSON hold a number in a double, which keeps no more digits than this.
const EXACT_DIGITS: usize = 15;
const LONGEST_LINE: u64 = 256 << 20;

pub fn write(out: &mut impl Write, layout: &Layout, row: &Row) -> io::Result<()> {
    let mut text = Vec::from(*b"{");
    if let Some(slot) = row.slot {
        write!(text, "\"{SLOT}\":{slot}")?;
    }
    let mut open: &[Step] = &[];
    for (&column, value) in &row.values {
        let Column { path, scalar, .. } = &layout.columns[column];
        let shared = path.iter().zip(open).take_while(|(a, b)| a == b).count();
        close(&mut text, open, shared + 1);
        for (depth, step) in path.iter().enumerate().skip(shared) {
            match step {
                _ if depth == shared => text.extend((text.len() > 1).then_some(b',')),
                Step::Name(_) => text.push(b'{'),
                Step::Index(_) => text.push(b'['),
            }
            if let Step::Name(name) = step {
                serde_json::to_writer(&mut text, name)?;
                text.push(b':');
            }
        }
        match scalar {
            Scalar::Number(_) | Scalar::Float(_) if value.is_empty() => text.extend(b"null"),
            Scalar::Number(number) if is_exact(*number, value) => text.extend(value.bytes()),
            Scalar::Float(_) => text.extend(value.bytes()),
            Scalar::Number(_) | Scalar::Text | Scalar::Bytes => serde_json::to_writer(&mut text, value)?,
        }
        open = path;
    }
    close(&mut text, open, 1);
    if !row.notes.is_empty() {
        write!(text, "{}\"{NOTES}\":", if text.len() > 1 { "," } else { "" })?;
        serde_json::to_writer(&mut text, &row.notes)?;
    }
    text.extend(b"}\n");
    out.write_all(&text)
}

/// Ends the objects and arrays that hold the steps of `path` from `depth` on.
fn close(text: &mut Vec<u8>, path: &[Step], depth: usize) {
    text.extend(path.iter().skip(depth).rev().map(|step| if matches!(step, Step::Name(_)) { b'}' } else { b']' }));
}

fn is_exact(number: Number, value: &str) -> bool {
    usize::from(number.digits) <= EXACT_DIGITS
        && value.trim_matches(['-', '0', '.']).replace('.', "").len() <= EXACT_DIGITS
}

/// Hands `take` the number of each line, and its row or what is wrong with it.
pub fn read(
    mut input: impl BufRead,
    layout: &Layout,
    mut take: impl FnMut(u64, Result<Row, String>) -> Result<()>,
) -> Result<()> {
    let columns =
        HashMap::from_iter(layout.columns.iter().enumerate().map(|(index, column)| (&column.path[..], index)));
    let mut line = Vec::new();
    for number in 1.. {
        line.clear();
        if input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)? == 0 {
            break;
        }
        ensure!((line.len() as u64) < LONGEST_LINE, "line {number} has no end");
        if !line.trim_ascii().is_empty() {
            let mut reading = Reading { layout, columns: &columns, path: Vec::new(), row: Row::default() };
            let value =
                serde_json::from_slice(&line).map_err(|error| format!("column {}: this is not JSON", error.column()));
            take(number, value.and_then(|value| reading.add(value)).map(|()| reading.row))?;
        }
    }
    Ok(())
}

struct Reading<'a> {
    layout: &'a Layout,
    columns: &'a HashMap<&'a [Step], usize>,
    path: Vec<Step>,
    row: Row,
}

impl Reading<'_> {
    /// Values stay raw text, so that a number keeps all its digits.
    fn add(&mut self, value: &RawValue) -> Result<(), String> {
        const DEEPEST: usize = 128;
        let (text, place) = (value.get(), Place(self.path.clone()));
        let invalid = |error: serde_json::Error| format!("{place}: {error}");
        let members = match (text.as_bytes()[0], &self.path[..]) {
            (_, [Step::Name(name)]) if name == SLOT => {
                return serde_json::from_str(text).map(|it| self.row.slot = it).map_err(invalid);
            }
            (_, [Step::Name(name)]) if name == NOTES => {
                return serde_json::from_str(text).map(|it| self.row.notes = it).map_err(invalid);
            }
            (b'{', path) if path.len() < DEEPEST => {
                let Members(members) = serde_json::from_str(text).map_err(invalid)?;
                let step = |name: String| Step::Name(if name.starts_with('@') { name } else { name.to_uppercase() });
                Vec::from_iter(members.into_iter().map(|(name, value)| (step(name), value)))
            }
            (_, []) => return Err("the record: it must be an object".to_owned()),
            (b'[', path) if path.len() < DEEPEST => {
                let elements: Vec<&RawValue> = serde_json::from_str(text).map_err(invalid)?;
                elements.into_iter().enumerate().map(|(index, value)| (Step::Index(index), value)).collect()
            }
            (first, path) => {
                let column =
                    *self.columns.get(path).ok_or_else(|| format!("{place}: the copybook has no such field"))?;
                let value = match first {
                    b'"' => serde_json::from_str(text).map_err(invalid)?,
                    b'n' => String::new(),
                    b't' | b'f' | b'[' | b'{' => return Err(format!("{place}: it must be a string or a number")),
                    _ if matches!(self.layout.columns[column].scalar, Scalar::Number(_)) => without_exponent(text),
                    _ => text.to_owned(),
                };
                self.row.values.insert(column, value);
                return Ok(());
            }
        };
        let mut seen = HashSet::new();
        for (step, member) in members {
            self.path.push(step.clone());
            if !seen.insert(step) {
                return Err(format!("{}: it is given twice", Place(self.path.clone())));
            }
            self.add(member)?;
            self.path.pop();
        }
        Ok(())
    }
}

/// Some writers of JSON turn 0.00001 into 1e-05. Up to 15 digits, a double gives back just what was written.
fn without_exponent(number: &str) -> String {
    let is_short =
        number.split_once(['e', 'E']).is_some_and(|(digits, _)| digits.replace(['-', '.'], "").len() <= EXACT_DIGITS);
    number
        .parse()
        .ok()
        .filter(|value: &f64| is_short && value.is_normal())
        .map_or(number.to_owned(), |value| value.to_string())
}

struct Place(Vec<Step>);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(depth, step)| match step {
            Step::Name(name) => write!(f, "{}{name}", if depth > 0 { "." } else { "" }),
            Step::Index(index) => write!(f, "({})", index + 1),
        })
    }
}

/// The members of an object, with any that are repeated.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
