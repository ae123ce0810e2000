//! The records of a file, one at a time.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cobrt::RunUnit;
use cobrt::file::{FileResult, IndexedFile, Mode, RelativeFile};

use super::form::run_unit;
use super::{Form, Format, Record, hex};

/// Bounds the memory that a file of another format can take.
const LONGEST_RECORD: usize = 16 << 20;

pub struct Reader {
    source: Source,
    form: Form,
    /// How many records have been read, or for slots how many of those.
    count: u64,
    has_failed: bool,
}

enum Source {
    Stream(BufReader<File>),
    Relative { file: RelativeFile, _run: Box<RunUnit> },
    Indexed { file: IndexedFile, _run: Box<RunUnit> },
}

impl Reader {
    pub fn open(path: &Path, form: &Form) -> Result<Self> {
        ensure!(form.length > 0 || form.format != Format::Fixed, "the length of a record is not known");
        let open = || -> Result<Source> {
            if !form.format.is_native() {
                return Ok(Source::Stream(BufReader::with_capacity(1 << 16, File::open(path)?)));
            }
            let mut _run = Box::new(run_unit(path)?);
            if form.format == Format::Relative {
                let file = form.relative_file();
                file.open(&mut _run, Mode::Input)?;
                return Ok(Source::Relative { file, _run });
            }
            let file = form.indexed_file()?;
            file.open(&mut _run, Mode::Input)?;
            Ok(Source::Indexed { file, _run })
        };
        let source = open().with_context(|| format!("cannot read `{}`", path.display()))?;
        Ok(Self { source, form: form.clone(), count: 0, has_failed: false })
    }

    fn read(&mut self) -> Result<Option<Record>> {
        let form = &self.form;
        let area = || vec![0; form.length];
        let found = |result: FileResult, mut bytes: Vec<u8>, length: i64, slot| match result {
            Err(error) if error.status().is_at_end() => Ok(None),
            Err(error) => Err(error.into()),
            Ok(_) => {
                bytes.truncate(length as usize);
                Ok(Some(Record { bytes, slot, ending: None }))
            }
        };
        let input = match &mut self.source {
            Source::Stream(input) => input,
            Source::Relative { file, .. } => {
                let mut bytes = area();
                return found(file.read(&mut bytes), bytes, file.record_length(), Some(file.key() as u64));
            }
            Source::Indexed { file, .. } => {
                let mut bytes = area();
                return found(file.read(&mut bytes), bytes, file.record_length(), None);
            }
        };
        while !input.fill_buf()?.is_empty() {
            let bytes = match form.format {
                Format::Lines => return line(input, form).map(Some),
                Format::Rdw => segments(input)?,
                Format::Varying => {
                    let header = take(input, 4)?;
                    let length = u32::from_be_bytes([header[2], header[3], header[0], header[1]]) as usize;
                    ensure!(length <= form.length.max(0xFFFF), "X'{}' is not the length of a record", hex(&header));
                    take(input, length)?
                }
                Format::Slots => {
                    let (header, mut bytes) = (take(input, 8)?, take(input, form.length)?);
                    let length = header.iter().rev().fold(0, |length, &byte| length << 8 | u64::from(byte));
                    ensure!(length <= form.length as u64, "X'{}' is not the length of a record", hex(&header));
                    if length == 0 {
                        self.count += 1;
                        continue;
                    }
                    bytes.truncate(length as usize);
                    return Ok(Some(Record { bytes, slot: Some(self.count + 1), ending: None }));
                }
                Format::Fixed | Format::Relative | Format::Indexed => take(input, form.length)?,
            };
            return Ok(Some(Record { bytes, ..Record::default() }));
        }
        Ok(None)
    }
}

impl Iterator for Reader {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let record = self.read();
        self.count += 1;
        self.has_failed = record.is_err();
        record.with_context(|| format!("record {}", self.count)).transpose()
    }
}

fn take(input: &mut impl Read, length: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(length.min(LONGEST_RECORD));
    input.take(length as u64).read_to_end(&mut bytes)?;
    ensure!(bytes.len() == length, "the file ends after {} of its {length} bytes", bytes.len());
    Ok(bytes)
}

/// A record after a descriptor word, or in several segments that each have one.
fn segments(input: &mut impl Read) -> Result<Vec<u8>> {
    let (mut bytes, mut has_previous) = (Vec::new(), 0);
    loop {
        let word = take(input, 4)?;
        let length = usize::from(u16::from_be_bytes([word[0], word[1]]));
        if length < 4 || word[2] & !1 != has_previous || word[3] != 0 || bytes.len() > LONGEST_RECORD {
            bail!("X'{}' is not a record descriptor word", hex(&word));
        }
        bytes.append(&mut take(input, length - 4)?);
        if word[2] & 1 == 0 {
            return Ok(bytes);
        }
        has_previous = 2;
    }
}

fn line(input: &mut impl BufRead, form: &Form) -> Result<Record> {
    let ends = form.line_ends();
    let is_end = |byte: &u8| ends.contains(byte);
    let (mut bytes, mut ending) = (Vec::new(), Vec::new());
    while ending.is_empty() {
        let buffer = input.fill_buf()?;
        if buffer.is_empty() {
            break;
        }
        let length = buffer.iter().position(is_end).unwrap_or(buffer.len());
        bytes.extend(&buffer[..length]);
        ending.extend(buffer.get(length));
        input.consume(length + ending.len());
        ensure!(bytes.len() <= LONGEST_RECORD, "the line has no end, so this is not a file of lines");
    }
    if !ending.is_empty() && bytes.pop_if(|byte| *byte == b'\r').is_some() {
        ending.insert(0, b'\r');
    }
    Ok(Record { bytes, slot: None, ending: Some(ending).filter(|ending| *ending != ends[..1]) })
}
