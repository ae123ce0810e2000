//! CSV that is safe to open in a spreadsheet, and CSV as spreadsheets save it.

use std::io::{BufRead, Cursor, Read, Write};

use anyhow::{Context, Result, bail, ensure};
use csv::{ByteRecord, ReaderBuilder, Terminator, WriterBuilder};

use super::arguments::Mark;
use super::row::{NOTES, Row, SLOT};
use crate::cli::say;
use crate::records::{Layout, Scalar, counted};

/// What a formula starts with, in ASCII and in full width.
const FORMULA: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// Put before text, it tells a spreadsheet that it is text.
const GUARD: char = '\'';
const DELIMITERS: [u8; 4] = *b",;\t|";

pub struct Writer<'a, W: Write> {
    out: csv::Writer<W>,
    layout: &'a Layout,
    columns: Vec<usize>,
    has_slots: bool,
}

impl<'a, W: Write> Writer<'a, W> {
    pub fn new(out: W, layout: &'a Layout, columns: Vec<usize>, has_slots: bool) -> Result<Self> {
        let out = WriterBuilder::new().terminator(Terminator::Any(b'\n')).from_writer(out);
        let mut writer = Self { out, layout, columns, has_slots };
        let labels = Vec::from_iter(writer.columns.iter().map(|&column| guarded(&layout.columns[column].label)));
        writer.line(heading(SLOT), labels, heading(NOTES))?;
        Ok(writer)
    }

    pub fn write(&mut self, row: &Row) -> Result<()> {
        let cell = |column: &usize| match row.values.get(column) {
            Some(text) if self.layout.columns[*column].scalar == Scalar::Text => guarded(text),
            value => value.cloned().unwrap_or_default(),
        };
        let notes = Vec::from_iter(row.notes.iter().map(|(key, value)| format!("{key}={value}"))).join("/");
        self.line(row.slot.unwrap_or_default().to_string(), self.columns.iter().map(cell).collect(), guarded(&notes))
    }

    fn line(&mut self, slot: String, cells: Vec<String>, notes: String) -> Result<()> {
        let written = self.out.write_record(self.has_slots.then_some(slot).into_iter().chain(cells).chain([notes]));
        written.map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error.into(),
            other => anyhow::anyhow!("{other:?}"),
        })
    }

    pub fn finish(mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }
}

/// `@exact` would be a formula, so in CSV it is `_exact`, which no COBOL name can be.
fn heading(name: &str) -> String {
    name.replace('@', "_")
}

/// Spreadsheets lose control characters. One that splits at semicolons must not find a formula after one, either.
pub fn tame(text: String) -> String {
    let text = text.replace(char::is_control, " ");
    let starts_formula = |part: &str| part.trim_start_matches([' ', '"']).starts_with(FORMULA);
    let parts = text.trim_end_matches(' ').split(';').enumerate();
    Vec::from_iter(
        parts.map(|(index, it)| if index > 0 && starts_formula(it) { format!("{GUARD}{it}") } else { it.to_owned() }),
    )
    .join(";")
}

fn needs_guard(text: &str) -> bool {
    text.trim_start_matches(GUARD).trim_start().starts_with(FORMULA)
}

fn guarded(text: &str) -> String {
    if needs_guard(text) { format!("{GUARD}{text}") } else { text.to_owned() }
}

fn unguarded(text: &str) -> &str {
    text.strip_prefix(GUARD).filter(|rest| needs_guard(rest)).unwrap_or(text)
}

enum Heading {
    Field(usize),
    Slot,
    Notes,
    /// An empty one, as a delimiter at the end of a line gives.
    None,
}

/// Hands `take` the number of each line, and its row or what is wrong with it.
pub fn read(
    mut input: impl BufRead,
    layout: &Layout,
    mark: Option<Mark>,
    mut take: impl FnMut(u64, Result<Row, String>) -> Result<()>,
) -> Result<()> {
    let (mut first, mut skipped) = (Vec::new(), 0);
    let is_preamble = |line: &[u8]| line.trim_ascii().is_empty() || line.starts_with(b"sep=");
    while input.by_ref().take(1 << 26).read_until(b'\n', &mut first)? > 0 && is_preamble(&first) {
        (first, skipped) = (Vec::new(), skipped + 1);
    }
    ensure!(!first.is_empty(), "it is empty, and must start with a line of field names");
    let names = first.split(|&byte| byte == b'\r').next().unwrap_or_default();
    let delimiter =
        DELIMITERS.into_iter().rev().max_by_key(|it| names.iter().filter(|byte| *byte == it).count()).unwrap_or(b',');
    let mut reader =
        ReaderBuilder::new().delimiter(delimiter).flexible(true).from_reader(Cursor::new(first).chain(input));
    let headings = headings(reader.byte_headers()?, layout).with_context(|| format!("line {}", skipped + 1))?;
    // Where the names follow a comma and a space, the space is no part of any value.
    let is_spaced = headings.len() > 1 && reader.byte_headers()?.iter().skip(1).all(|name| name.starts_with(b" "));
    let mut cells = ByteRecord::new();
    // Spreadsheets leave rows of empty cells. Only in an export of nothing but text is such a row a blank record.
    let has_notes = headings.iter().any(|heading| matches!(heading, Heading::Notes));
    let is_text =
        |heading: &Heading| !matches!(heading, Heading::Field(at) if layout.columns[*at].scalar != Scalar::Text);
    let can_be_blank = has_notes && headings.iter().all(is_text);
    let mut blanks = 0;
    while reader.read_byte_record(&mut cells)? {
        let number = cells.position().map_or(0, csv::Position::line) + skipped;
        if cells.iter().all(|cell| cell.trim_ascii().is_empty()) && !can_be_blank {
            blanks += 1;
            continue;
        }
        if is_spaced {
            cells = cells
                .iter()
                .enumerate()
                .map(|(index, it)| it.strip_prefix(b" ").filter(|_| index > 0).unwrap_or(it))
                .collect();
        }
        take(number, row(&cells, &headings, layout, Decimal { mark, delimiter }))?;
    }
    if blanks > 0 {
        say(format_args!("Passed over {}.", counted(blanks, "empty row")));
    }
    Ok(())
}

fn headings(names: &ByteRecord, layout: &Layout) -> Result<Vec<Heading>> {
    let names = Vec::from_iter(names.iter().map(|name| unguarded(String::from_utf8_lossy(name).trim()).to_uppercase()));
    let of = |(index, name): (usize, &String)| {
        ensure!(name.is_empty() || !names[..index].contains(name), "two columns are named {name}");
        Ok(match layout.column_labelled(name) {
            Some(column) => Heading::Field(column),
            None if name.is_empty() => Heading::None,
            None if name.eq_ignore_ascii_case(&heading(SLOT)) => Heading::Slot,
            None if name.eq_ignore_ascii_case(&heading(NOTES)) => Heading::Notes,
            None => {
                let examples =
                    Vec::from_iter(layout.columns.iter().take(3).map(|column| column.label.as_str())).join(", ");
                bail!("the copybook has no field {name:?}; the first line must name the fields, such as {examples}")
            }
        })
    };
    names.iter().enumerate().map(of).collect()
}

fn row(cells: &ByteRecord, headings: &[Heading], layout: &Layout, decimal: Decimal) -> Result<Row, String> {
    let named = headings.iter().rposition(|heading| matches!(heading, Heading::Field(_))).map_or(0, |last| last + 1);
    if cells.len() < named {
        return Err(format!("the row: it has {} cells, and the first line has {}", cells.len(), headings.len()));
    }
    let mut row = Row::default();
    for (index, cell) in cells.iter().enumerate() {
        let text = str::from_utf8(cell)
            .map_err(|_| format!("cell {}: it is not UTF-8; save the file as CSV UTF-8", index + 1))?;
        match headings.get(index).unwrap_or(&Heading::None) {
            Heading::Field(column) => {
                let (label, scalar) = (&layout.columns[*column].label, layout.columns[*column].scalar);
                let value = match scalar {
                    Scalar::Text => unguarded(text).to_owned(),
                    Scalar::Bytes => text.trim().to_owned(),
                    Scalar::Number(_) | Scalar::Float(_) => {
                        decimal.normalized(text.trim(), scalar).map_err(|fault| format!("{label}: {text:?} {fault}"))?
                    }
                };
                row.values.insert(*column, value);
            }
            Heading::Slot | Heading::Notes | Heading::None if text.trim().is_empty() => {}
            Heading::Slot => {
                row.slot = Some(text.trim().parse().map_err(|_| format!("{SLOT}: {text:?} is not a number"))?)
            }
            Heading::Notes => {
                let notes = unguarded(text.trim()).split('/').map(|note| note.split_once('=').unwrap_or((note, "?")));
                row.notes = notes.map(|(key, value)| (key.to_owned(), value.to_owned())).collect();
            }
            Heading::None => return Err(format!("cell {}: it has a value, and its column has no name", index + 1)),
        }
    }
    Ok(row)
}

#[derive(Clone, Copy)]
struct Decimal {
    mark: Option<Mark>,
    delimiter: u8,
}

impl Decimal {
    /// The number with a point and no separators, unless it could be read in two ways.
    fn normalized(self, text: &str, scalar: Scalar) -> Result<String, &'static str> {
        let is_grouped = |whole: &str, separator: char| {
            let mut groups = whole.trim_start_matches(['+', '-']).split(separator);
            groups.next().is_some_and(|it| (1..=3).contains(&it.len()) && !it.starts_with('0'))
                && groups.all(|it| it.len() == 3)
        };
        if matches!(scalar, Scalar::Number(_)) && text.to_uppercase().contains("E+") {
            return Err("has an exponent, and may have lost digits; have the spreadsheet show them all");
        }
        let spaced = text.replace(['\u{A0}', '\u{202F}'], " ");
        let is_spaced = is_grouped(spaced.split(['.', ',']).next().unwrap_or_default(), ' ');
        let text = &if is_spaced { spaced.replace(' ', "") } else { spaced };
        let has_three_places = !matches!(scalar, Scalar::Number(number) if number.scale < 3);
        let own = if self.delimiter == b';' { ',' } else { '.' };
        let mark = match (self.mark, text.rfind(['.', ',']).map(|at| char::from(text.as_bytes()[at]))) {
            (Some(Mark::Point), _) | (None, None) => '.',
            (Some(Mark::Comma), _) => ',',
            (None, Some(last)) if is_grouped(text, last) && !(last == own && has_three_places) => {
                return Err("may have a decimal mark or a thousands separator; say which with `--decimal`");
            }
            (None, Some(last)) => last,
        };
        let (separator, (whole, fraction)) =
            (if mark == '.' { ',' } else { '.' }, text.split_at(text.find(mark).unwrap_or(text.len())));
        if fraction.contains(separator) || whole.contains(separator) && !is_grouped(whole, separator) {
            return Err("has a separator in the wrong place");
        }
        Ok(whole.replace(separator, "") + &fraction.replacen(mark, ".", 1))
    }
}
