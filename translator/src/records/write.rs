//! Writes a new file of records. Nothing is cut or renumbered: what does not fit is an error.

use std::fs::File;
use std::io::{BufWriter, Seek, SeekFrom, Write};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use cobrt::RunUnit;
use cobrt::file::{IndexedFile, Mode, RelativeFile};

use super::form::run_unit;
use super::{Form, Format, Record, hex};

/// The longest record that z/OS keeps whole.
const LONGEST_SEGMENT: usize = 32_756;

pub struct Writer {
    sink: Sink,
    form: Form,
    last_slot: u64,
    /// The last line had no ending, which is right only for the last of all.
    is_line_open: bool,
}

enum Sink {
    Stream(BufWriter<File>),
    Relative { file: RelativeFile, _run: Box<RunUnit> },
    Indexed { file: IndexedFile, _run: Box<RunUnit> },
}

impl Writer {
    pub fn create(path: &Path, form: &Form) -> Result<Self> {
        let sink = match form.format {
            Format::Relative => {
                let (file, mut _run) = (form.relative_file(), Box::new(run_unit(path)?));
                file.open(&mut _run, Mode::Output)?;
                Sink::Relative { file, _run }
            }
            Format::Indexed => {
                let (file, mut _run) = (form.indexed_file()?, Box::new(run_unit(path)?));
                file.open(&mut _run, Mode::Output)?;
                Sink::Indexed { file, _run }
            }
            Format::Fixed | Format::Rdw | Format::Varying | Format::Lines | Format::Slots => {
                Sink::Stream(BufWriter::with_capacity(1 << 16, File::create(path)?))
            }
        };
        Ok(Self { sink, form: form.clone(), last_slot: 0, is_line_open: false })
    }

    /// A record with no slot takes the next.
    pub fn write(&mut self, Record { bytes, slot, ending }: &Record) -> Result<()> {
        let (Form { format, length, .. }, next) = (&self.form, self.last_slot.saturating_add(1));
        let slot = slot.unwrap_or(next);
        ensure!(
            format.has_slots() || slot == next,
            "it is in slot {slot}, and the format {format} keeps no empty slots"
        );
        let is_bounded = format.has_slots() || matches!(format, Format::Fixed | Format::Indexed);
        if is_bounded && bytes.len() > *length || *format == Format::Fixed && bytes.len() < *length {
            bail!("it has {} bytes, and the file's records have {length}", bytes.len());
        }
        self.last_slot = slot;
        let out = match &mut self.sink {
            Sink::Stream(out) => out,
            Sink::Relative { file, .. } => {
                return match file.write_at(slot.try_into()?, bytes) {
                    Err(error) if error.status().code() == 22 => bail!("an earlier record has its slot, {slot}"),
                    Err(error) if error.status().code() == 24 => bail!("there is no slot {slot}"),
                    written => Ok(written.map(drop)?),
                };
            }
            Sink::Indexed { file, .. } => {
                return match file.write(bytes) {
                    Err(error) if error.status().code() == 22 => bail!("an earlier record has its key"),
                    Err(error) if error.status().code() == 44 => bail!("it is too short to hold its keys"),
                    written => Ok(written.map(drop)?),
                };
            }
        };
        match format {
            Format::Rdw => {
                let count = bytes.len().div_ceil(LONGEST_SEGMENT).max(1);
                for index in 0..count {
                    let segment = &bytes[index * LONGEST_SEGMENT..bytes.len().min((index + 1) * LONGEST_SEGMENT)];
                    let [high, low] = (segment.len() as u16 + 4).to_be_bytes();
                    out.write_all(&[high, low, u8::from(index > 0) << 1 | u8::from(index + 1 < count), 0])?;
                    out.write_all(segment)?;
                }
            }
            Format::Varying => {
                let [c, d, a, b] = u32::try_from(bytes.len())?.to_be_bytes();
                out.write_all(&[&[a, b, c, d], &bytes[..]].concat())?;
            }
            Format::Lines => {
                let ends = self.form.line_ends();
                let newline = [ends[0]];
                if let Some(at) = bytes.iter().position(|byte| ends.contains(byte)) {
                    bail!("byte {} is X'{}', which would end the line", at + 1, hex(&bytes[at..=at]));
                }
                out.write_all(&newline[..usize::from(self.is_line_open)])?;
                out.write_all(bytes)?;
                out.write_all(ending.as_deref().unwrap_or(&newline))?;
                self.is_line_open = ending.as_ref().is_some_and(Vec::is_empty);
            }
            Format::Slots => {
                ensure!(slot >= next, "its slot, {slot}, is not above that of the record before");
                ensure!(!bytes.is_empty(), "it is empty, and would be taken for an empty slot");
                if slot > next {
                    out.seek(SeekFrom::Start((slot - 1).saturating_mul(*length as u64 + 8)))?;
                }
                out.write_all(
                    &[&(bytes.len() as u64).to_le_bytes(), &bytes[..], &vec![0; length - bytes.len()]].concat(),
                )?;
            }
            Format::Fixed | Format::Relative | Format::Indexed => out.write_all(bytes)?,
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        match self.sink {
            Sink::Stream(mut out) => out.flush()?,
            Sink::Relative { file, _run } => drop(file.close()?),
            Sink::Indexed { file, _run } => drop(file.close()?),
        }
        Ok(())
    }
}
