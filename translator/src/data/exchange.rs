//! `export` and `import`: between a record file and JSON Lines or CSV.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use same_file::Handle;

use super::arguments::{Export, Import, Notation};
use super::description::{Description, numbered, summary};
use super::output::{Output, spare_inputs};
use super::row::{Codec, Row};
use super::{Faults, csv, json};
use crate::cli::say;
use crate::records::{Form, Format, Writer, counted};

pub fn export(arguments: &Export) -> Result<()> {
    let source = &arguments.source;
    let description = Description::new(source, None)?;
    description.require_layout()?;
    let (form, decoder) = (description.input()?, &description.decoder);
    let usual = if arguments.output.as_deref().is_some_and(is_csv) { Notation::Csv } else { Notation::Jsonl };
    let notation = arguments.to.unwrap_or(usual);
    let output = arguments.output.as_ref().map(|path| Output::new(path, source)).transpose()?;
    let mut out: BufWriter<Box<dyn Write>> = BufWriter::new(match &output {
        Some(output) => Box::new(File::create(output.draft())?),
        None => spare_inputs(Handle::stdout().ok(), source).map(|()| Box::new(io::stdout().lock()))?,
    });

    let (codec, mut faults, mut count) =
        (codec(&description, &form, notation), Faults::new(&source.input, arguments.keep_invalid), 0);
    let mut each_row = |write: &mut dyn FnMut(&Row) -> Result<()>| -> Result<()> {
        for record in numbered(&source.input, &form)? {
            let (number, record) = record?;
            let decoded = decoder.decode(&record.bytes, form.charset);
            faults.add("record", number, decoded.all_faults());
            if !faults.are_fatal() {
                write(&codec.row(&record, &decoded).with_context(|| format!("record {number}"))?)?;
                count += 1;
            }
        }
        Ok(())
    };
    match notation {
        Notation::Jsonl => each_row(&mut |row| Ok(json::write(&mut out, &decoder.layout, row)?))?,
        Notation::Csv => {
            let mut writer = csv::Writer::new(&mut out, &decoder.layout, decoder.reachable(), form.format.has_slots())?;
            each_row(&mut |row| writer.write(row))?;
            writer.finish()?;
        }
    }
    out.flush()?;
    let outcome = if output.is_some() { "nothing was written" } else { "the export is not whole" };
    faults.finish(&format!(", so {outcome}; `--keep-invalid` exports the bytes of such fields"))?;
    if let Some((output, path)) = output.zip(arguments.output.as_ref()) {
        output.commit()?;
        say(format_args!("Wrote {} to `{}`.", counted(count, "record"), path.display()));
    }
    Ok(())
}

pub fn import(arguments: &Import) -> Result<()> {
    let source = &arguments.source;
    let description = Description::new(source, None)?;
    description.require_copybook()?;
    let form = description.keyed(description.form(source.format.unwrap_or(Format::Fixed)), &arguments.keys)?;
    let unreadable = || format!("cannot import `{}`", source.input.display());
    let mut input = text_of(File::open(&source.input).with_context(unreadable)?).with_context(unreadable)?;
    let start = input.fill_buf()?.trim_ascii_start();
    ensure!(
        !start.starts_with(b"["),
        "`{}` is one JSON array; it must have one object on each line",
        source.input.display()
    );
    let is_json = start.starts_with(b"{") || start.is_empty() && !is_csv(&source.input);
    let notation = arguments.from.unwrap_or(if is_json { Notation::Jsonl } else { Notation::Csv });

    let output = Output::new(&arguments.output, source)?;
    let failure = || format!("cannot write `{}` as {}", arguments.output.display(), summary(&form));
    let mut writer = Writer::create(&output.draft(), &form).with_context(failure)?;
    let (codec, mut faults, mut count) = (codec(&description, &form, notation), Faults::new(&source.input, false), 0);
    let take = |line: u64, row: Result<Row, String>| {
        count += 1;
        match row.map_err(|fault| vec![fault]).and_then(|row| codec.record(&row)) {
            Ok(record) => writer.write(&record).with_context(|| format!("line {line}")).with_context(failure)?,
            Err(found) => faults.add(&format!("line {line}, record"), count, found),
        }
        Ok(())
    };
    match notation {
        Notation::Jsonl => json::read(input, codec.layout, take),
        Notation::Csv => csv::read(input, codec.layout, arguments.decimal, take),
    }
    .with_context(unreadable)?;
    faults.finish(", so nothing was written")?;
    writer.finish().with_context(failure)?;
    output.commit()?;
    let (count, path) = (counted(count as usize, "record"), arguments.output.display());
    say(format_args!("Wrote {count} to `{path}` ({}, {}).", summary(&form), form.charset));
    Ok(())
}

fn is_csv(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"))
}

fn codec<'a>(description: &'a Description, form: &'a Form, notation: Notation) -> Codec<'a> {
    let tame = if notation == Notation::Csv { csv::tame } else { std::convert::identity };
    Codec { layout: &description.decoder.layout, form, varies: description.varies, tame }
}

/// The file as UTF-8, without a byte-order mark. Such a mark also tells UTF-16.
fn text_of(file: File) -> Result<impl BufRead> {
    let decoded = encoding_rs_io::DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(file);
    let mut input = BufReader::with_capacity(1 << 16, decoded);
    ensure!(
        !input.fill_buf()?.iter().take(4).any(|byte| *byte == 0),
        "it is not text in UTF-8, nor in UTF-16 with a byte-order mark"
    );
    Ok(input)
}
