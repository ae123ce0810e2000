//! `show`: records as a table.

use std::io::{self, BufWriter, Write};

use anyhow::Result;
use same_file::Handle;

use super::Faults;
use super::arguments::Show;
use super::description::{Description, numbered};
use super::output::spare_inputs;
use crate::records::{Column, Scalar, hex};

/// The records from which the columns take their widths.
const SAMPLE: usize = 200;

/// A record's number, and the text of each column that it has.
type Line = (u64, Vec<(usize, String)>);

pub fn show(arguments: &Show) -> Result<()> {
    let source = &arguments.source;
    let description = Description::new(source, None)?;
    description.require_layout()?;
    spare_inputs(Handle::stdout().ok(), source)?;
    let (form, decoder) = (description.input()?, &description.decoder);
    let mut faults = Faults::new(&source.input, false);
    let records =
        numbered(&source.input, &form)?.enumerate().filter(|(index, it)| *index >= arguments.skip || it.is_err());
    let mut lines = records.take(arguments.limit.unwrap_or(usize::MAX)).map(|(_, record)| -> Result<Line> {
        let (number, record) = record?;
        let decoded = decoder.decode(&record.bytes, form.charset);
        faults.add("record", number, decoded.all_faults());
        let text = |place| match decoded.text(place) {
            Some(text) => text.replace(char::is_control, "·"),
            None => format!("X'{}'", hex(decoded.bytes(place))),
        };
        Ok((number, decoded.present().map(|place| (place.column, text(place))).collect()))
    });

    let (columns, mut out) = (&decoder.layout.columns, BufWriter::new(io::stdout().lock()));
    if arguments.vertical {
        lines.try_for_each(|line| -> Result<()> { Ok(write_vertically(&mut out, columns, &line?)?) })?;
    } else {
        let sample = Vec::from_iter(lines.by_ref().take(SAMPLE));
        let mut shown = decoder.reachable();
        if shown.iter().any(|&column| !columns[column].is_filler()) {
            shown.retain(|&column| !columns[column].is_filler());
        }
        let mut widths = Vec::from_iter(columns.iter().map(|column| column.label.chars().count()));
        for (column, text) in sample.iter().flatten().flat_map(|(_, cells)| cells) {
            widths[*column] = widths[*column].max(text.chars().count());
        }
        let mut write = |number: &str, cells: &[(usize, String)]| {
            let mut line = format!("{number:>6}");
            for &column in &shown {
                let text = cells.binary_search_by_key(&column, |cell| cell.0).map_or("", |at| &cells[at].1);
                let padding = " ".repeat(widths[column].saturating_sub(text.chars().count()));
                line.extend(if columns[column].scalar == Scalar::Text {
                    ["  ", text, &padding]
                } else {
                    ["  ", &padding, text]
                });
            }
            writeln!(out, "{}", line.trim_end())
        };
        write("#", &Vec::from_iter(shown.iter().map(|&column| (column, columns[column].label.clone()))))?;
        for line in sample.into_iter().chain(lines) {
            let (number, cells) = line?;
            write(&number.to_string(), &cells)?;
        }
    }
    out.flush()?;
    faults.finish("")
}

fn write_vertically(out: &mut impl Write, columns: &[Column], (number, cells): &Line) -> io::Result<()> {
    let width = cells.iter().map(|(column, _)| columns[*column].label.len()).max().unwrap_or(0);
    writeln!(out, "record {number}")?;
    cells.iter().try_for_each(|(column, text)| {
        writeln!(out, "{}", format!("  {:width$}  {text}", columns[*column].label).trim_end())
    })
}
