//! `convert`, `load` and `unload`: from one record file to another.

use anyhow::{Context, Result, bail};

use super::Faults;
use super::arguments::Transfer;
use super::description::{Description, numbered, summary};
use super::output::Output;
use crate::cli::arguments::usage_error;
use crate::cli::say;
use crate::records::{Conversion, Form, Format, Writer, counted};

#[derive(Clone, Copy)]
pub enum Purpose {
    Convert,
    Load,
    Unload,
}

pub fn transfer(arguments: &Transfer, purpose: Purpose) -> Result<()> {
    let source = &arguments.source;
    let description = Description::new(source, arguments.to_charset)?;
    let from = description.input()?;
    let to = target(arguments, purpose, &description, &from)?;
    let mut conversion = None;
    if from.charset != to.charset {
        description.require_layout()?;
        let checked = Conversion::new(&description.decoder, from.charset, to.charset);
        conversion.insert(checked.map_err(|error| usage_error(format!("{error}, as in `--view NAME`")))?).overpunch =
            arguments.overpunch;
    }

    let output = Output::new(&arguments.output, source)?;
    let failure = || format!("cannot write `{}` as {}", arguments.output.display(), summary(&to));
    let mut writer = Writer::create(&output.draft(), &to).with_context(failure)?;
    let (mut faults, mut count) = (Faults::new(&source.input, arguments.keep_invalid), 0);
    let (was_line, is_line) = (from.format == Format::Lines, to.format == Format::Lines);
    let is_padded = to.format == Format::Fixed || was_line && !is_line && !description.varies && to.length > 0;
    for record in numbered(&source.input, &from)? {
        let (number, mut record) = record?;
        if is_padded && (was_line || description.varies) && record.bytes.len() < to.length {
            record.bytes.resize(to.length, from.charset.space());
        }
        faults.add("record", number, conversion.iter().flat_map(|it| it.apply(&mut record.bytes)));
        if is_line && !was_line {
            record.bytes.truncate(to.charset.trimmed(&record.bytes).len());
        }
        record.ending = record.ending.filter(|_| from.charset.is_ebcdic() == to.charset.is_ebcdic());
        writer.write(&record).with_context(|| format!("record {number}")).with_context(failure)?;
        count += 1;
    }
    faults.finish(", so nothing was written; `--keep-invalid` goes on regardless")?;
    writer.finish().with_context(failure)?;
    output.commit()?;
    let origin = if from.format.is_native() { format!(" The input is {}.", summary(&from)) } else { String::new() };
    say(format_args!(
        "Wrote {} to `{}` ({}).{origin}",
        counted(count, "record"),
        arguments.output.display(),
        summary(&to)
    ));
    Ok(())
}

fn target(arguments: &Transfer, purpose: Purpose, description: &Description, from: &Form) -> Result<Form> {
    let Transfer { source, keys, .. } = arguments;
    // An indexed or relative input tells its own format, which leaves `--format` to mean that of the output.
    let stated = arguments.to_format.or(source.format.filter(|format| from.format.is_native() && !format.is_native()));
    let format = match (purpose, stated) {
        (Purpose::Unload, _) if !from.format.is_native() => {
            bail!("`{}` is not an indexed or relative file of cobrt", source.input.display())
        }
        (_, Some(format)) => format,
        (Purpose::Unload, None) => lossless_format(arguments, from)?,
        (Purpose::Convert | Purpose::Load, None) => from.format,
    };
    let to = description
        .keyed(Form { format, charset: arguments.to_charset.unwrap_or(from.charset), ..from.clone() }, keys)?;
    match purpose {
        Purpose::Load if !to.format.is_native() => Err(usage_error("`load` needs --key or --relative".into())),
        Purpose::Unload if to.format.is_native() => {
            Err(usage_error("`unload` writes a sequential file; `convert` writes any".into()))
        }
        Purpose::Convert if to == *from => Err(usage_error(format!(
            "the input is {} and {} already; give --to-charset or --to-format",
            from.format, from.charset
        ))),
        Purpose::Convert | Purpose::Load | Purpose::Unload => Ok(to),
    }
}

/// The simplest that keeps the length and the slot of every record.
fn lossless_format(arguments: &Transfer, from: &Form) -> Result<Format> {
    let mut format = Format::Fixed;
    for (count, record) in (1..).zip(numbered(&arguments.source.input, from)?) {
        let (number, record) = record?;
        if number != count {
            return Ok(Format::Slots);
        }
        format = if record.bytes.len() == from.length { format } else { Format::Rdw };
    }
    Ok(format)
}
