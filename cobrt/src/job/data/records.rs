//! Reads and writes the records of a data set in any form, through the files that programs use.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Format, Site, catalog};
use crate::RunUnit;
use crate::charset::CodePage;
use crate::file::allocation::{Allocator, Binding, Form, Keys, Request};
use crate::file::{
    Access, Attempt, IndexedFile, Mode, Problem, RecordFile, RelativeFile, SequentialFile, Status, Verbs,
};
use crate::job::conflict;
use crate::run::{decode_text, encode_text};

/// A file whose format is known.
#[derive(Clone)]
pub struct Stored {
    pub name: String,
    pub path: PathBuf,
    pub format: Format,
    /// The alternate key in whose order it is read.
    pub order: Option<Range<usize>>,
}

/// The records of some files, one after another, in the job's code page.
pub struct Reader {
    /// Last first.
    pending: Vec<Stored>,
    open: Option<(Stored, Source)>,
    page: &'static CodePage,
    /// Lines of no stated length are padded to this one.
    padding: usize,
    record: Vec<u8>,
}

enum Source {
    Lines(BufReader<File>),
    Records(Opened),
}

impl Reader {
    pub fn new(mut parts: Vec<Stored>, page: &'static CodePage, padding: usize) -> Self {
        parts.reverse();
        Self { pending: parts, open: None, page, padding, record: Vec::new() }
    }

    pub fn next(&mut self) -> Attempt<Option<&[u8]>> {
        loop {
            let Some((stored, source)) = &mut self.open else {
                let Some(stored) = self.pending.pop() else { return Ok(None) };
                let source = match stored.format.form {
                    Form::Lines(_) => Source::Lines(BufReader::new(File::open(&stored.path)?)),
                    _ => Source::Records(Opened::new(&stored, Mode::Input)?),
                };
                self.open = Some((stored, source));
                continue;
            };
            let (record, Format { form, page, .. }) = (&mut self.record, &stored.format);
            let is_found = match source {
                Source::Lines(lines) => {
                    record.clear();
                    let is_found = lines.read_until(b'\n', record)? > 0;
                    record.pop_if(|byte| *byte == b'\n');
                    record.pop_if(|byte| *byte == b'\r');
                    encode_text(self.page, record);
                    let length = if form.length() > 0 { form.length() } else { self.padding };
                    record.resize(trimmed(record, self.page).len().max(length), self.page.space());
                    is_found
                }
                Source::Records(opened) => {
                    let is_found = opened.read(record, form.length())?;
                    recode(record, page, self.page);
                    is_found
                }
            };
            if is_found {
                return Ok(Some(&self.record));
            }
            self.open = None;
        }
    }

    /// Writes every record that is left.
    pub fn copy_to(mut self, mut writer: Writer) -> Attempt<()> {
        while let Some(record) = self.next()? {
            writer.put(record)?;
        }
        writer.close()
    }
}

/// Takes records in the job's code page, and fits them to a file.
pub struct Writer {
    sink: Sink,
    format: Format,
    page: &'static CodePage,
    count: usize,
    record: Vec<u8>,
}

enum Sink {
    Lines(BufWriter<File>),
    Records(Opened),
}

impl Writer {
    pub fn new(stored: &Stored, mode: Mode, page: &'static CodePage) -> Attempt<Self> {
        let sink = match stored.format.form {
            Form::Lines(_) if mode == Mode::Output => Sink::Lines(BufWriter::new(File::create(&stored.path)?)),
            Form::Lines(_) => Sink::Lines(BufWriter::new(after_last_line(&stored.path)?)),
            _ => Sink::Records(Opened::new(stored, mode)?),
        };
        Ok(Self { sink, format: stored.format.clone(), page, count: 0, record: Vec::new() })
    }

    /// A record may lose blanks at its end, and nothing else.
    pub fn put(&mut self, record: &[u8]) -> Attempt<()> {
        self.count += 1;
        let (form, text) = (&self.format.form, trimmed(record, self.page));
        self.record.clear();
        let opened = match &mut self.sink {
            Sink::Lines(lines) => {
                decode_text(self.page, text, &mut self.record);
                self.record.push(b'\n');
                return Ok(lines.write_all(&self.record)?);
            }
            Sink::Records(opened) => opened,
        };
        if text.len() > form.length() {
            let (count, length, room) = (self.count, text.len(), form.length());
            return Err(conflict(format_args!("record {count} has {length} bytes, and there is room for {room}")));
        }
        let least = if self.format.unloaded().is_varying() { 1 } else { form.length() };
        self.record.extend_from_slice(record);
        self.record.resize(record.len().max(least).min(form.length()), self.page.space());
        recode(&mut self.record, self.page, self.format.page);
        Ok(opened.file.write_next(&self.record, self.record.len() as i64).map(drop)?)
    }

    /// Puts the record that was just refused in place of the one with its key.
    pub fn replace(&mut self) -> Attempt<()> {
        match &self.sink {
            Sink::Records(opened) => {
                Ok(opened.file.rewrite_record(&self.record, self.record.len() as i64).map(drop)?)
            }
            Sink::Lines(_) => Err(Status::NOT_OPEN_FOR_UPDATE.into()),
        }
    }

    pub fn close(self) -> Attempt<()> {
        match self.sink {
            Sink::Lines(mut lines) => Ok(lines.flush()?),
            Sink::Records(opened) => Ok(opened.file.close_file().map(drop)?),
        }
    }
}

/// Gives an indexed file other alternate keys, in one step.
pub fn rebuild(site: &Site, old: &Stored, keys: Keys) -> Attempt<()> {
    let scratch = site.scratch();
    let mut new = Stored { path: scratch.0.clone(), ..old.clone() };
    new.format.form = Form::Indexed(keys);
    // Programs may have written shorter records than the cluster's.
    new.format.cluster = Some(Form::Described(new.format.form.length()));
    Reader::new(vec![old.clone()], site.page, 0).copy_to(Writer::new(&new, Mode::Output, site.page)?)?;
    Ok(catalog::install(&scratch.0, &old.path, old.format.entry(&scratch.0)?.as_ref())?)
}

struct Opened {
    file: Box<dyn RecordFile>,
    /// It would close the file if it were dropped.
    _run: Box<RunUnit>,
}

/// Leads to one path, whatever the environment says.
struct Direct(PathBuf);

impl Allocator for Direct {
    fn bind(&self, _: &Request<'_>) -> Attempt<Binding> {
        Ok(Binding { path: self.0.clone(), ..Binding::default() })
    }
}

impl Opened {
    fn new(Stored { name, path, format, order }: &Stored, mode: Mode) -> Attempt<Self> {
        let mut run = Box::new(RunUnit::new());
        run.allocator = Some(Arc::new(Direct(path.clone())));
        let sequential = |length| SequentialFile::new(name, name, length);
        let file: Box<dyn RecordFile> = match &format.form {
            Form::Fixed(length) => Box::new(sequential(*length)),
            Form::Described(length) => Box::new(sequential(*length).varying_from(0).with_descriptors()),
            Form::Counted(length) => Box::new(sequential(*length).varying_from(0)),
            Form::Relative(length) => Box::new(RelativeFile::new(name, name, *length).varying_from(0)),
            Form::Indexed(keys) => return Ok(Self { file: indexed(&run, name, keys, order, mode)?, _run: run }),
            Form::Lines(_) | Form::Other => return Err(conflict(format_args!("only a program can open {name}"))),
        };
        file.open_in(&run, mode)?;
        Ok(Self { file, _run: run })
    }

    fn read(&self, record: &mut Vec<u8>, longest: usize) -> Attempt<bool> {
        let mut length = 0;
        record.resize(longest, 0);
        match self.file.read_next(record, &mut length) {
            Ok(Status::WRONG_LENGTH) => Err(conflict(format_args!("a record has more than {longest} bytes"))),
            Ok(_) => Ok(true).inspect(|_| record.truncate(length)),
            Err(error) if error.status() == Status::AT_END => Ok(false),
            Err(error) => Err(Problem::from(error)),
        }
    }
}

fn indexed(
    run: &RunUnit,
    name: &str,
    Keys { length, keys }: &Keys,
    order: &Option<Range<usize>>,
    mode: Mode,
) -> Attempt<Box<dyn RecordFile>> {
    let file = IndexedFile::new(name, name, *length, keys[0].0.clone()).varying_from(0).access(Access::Dynamic);
    let file = keys[1..].iter().cloned().fold(file, |file, (key, has_duplicates)| {
        if has_duplicates { file.alternate_key_with_duplicates(key) } else { file.alternate_key(key) }
    });
    file.open_in(run, if mode == Mode::Extend { Mode::InputOutput } else { mode })?;
    if let Some(order) = order.as_ref().filter(|_| mode == Mode::Input) {
        let number = keys.iter().position(|(key, _)| key == order);
        let number = number.ok_or_else(|| conflict(format_args!("the index of {name} has not been built")))?;
        // An empty file has no first record, and stays as it is.
        if file.read(&mut vec![0; *length]).is_ok() {
            file.start(number, crate::file::Relation::First, b"")?;
        } else {
            file.close()?;
            file.open_in(run, mode)?;
        }
    }
    Ok(Box::new(file))
}

fn after_last_line(path: &Path) -> Attempt<File> {
    let (mut file, mut last) = (File::options().read(true).append(true).open(path)?, *b"\n");
    if fs::metadata(path)?.len() > 0 {
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
    }
    if last != *b"\n" {
        file.write_all(b"\n")?;
    }
    Ok(file)
}

fn trimmed<'a>(record: &'a [u8], page: &CodePage) -> &'a [u8] {
    &record[..record.iter().rposition(|&byte| byte != page.space()).map_or(0, |last| last + 1)]
}

fn recode(record: &mut [u8], from: &CodePage, to: &CodePage) {
    if from.is_ebcdic() != to.is_ebcdic() {
        record.iter_mut().for_each(|byte| *byte = to.stored(from.latin1(*byte)));
    }
}
