//! What the flags, the copybook and the file itself say of a record file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cob2rs::dialect::Dialect;

use super::arguments::{Keys, Source};
use super::copybook;
use crate::cli::arguments::usage_error;
use crate::cli::say;
use crate::records::{Charset, Decoder, Field, Form, Format, Key, Reader, Record};

/// How many records must be well formed for a format to be taken as the file's.
const SAMPLE: usize = 200;

pub struct Description<'a> {
    source: &'a Source,
    /// With no copybook, it has no records.
    pub decoder: Decoder,
    pub charset: Charset,
    /// Whether the records differ in length, by the copybook.
    pub varies: bool,
}

impl<'a> Description<'a> {
    /// `target` is the character set of another file with the same layout.
    pub fn new(source: &'a Source, target: Option<Charset>) -> Result<Self> {
        let is_ebcdic = source.charset.into_iter().chain(target).any(Charset::is_ebcdic);
        let dialect = source.dialect.unwrap_or(if is_ebcdic { &Dialect::IBM } else { &Dialect::GNUCOBOL });
        let lay_out =
            |dialect| source.copybook.as_ref().map(|path| copybook::records(path, source, dialect)).transpose();
        let (records, usual) = lay_out(dialect)?.unwrap_or_default();
        if source.dialect.is_none() {
            let other = lay_out(if is_ebcdic { &Dialect::GNUCOBOL } else { &Dialect::IBM }).ok().flatten();
            if other.is_some_and(|(other, _)| other != records) {
                say(format_args!(
                    "Laying out the records as {}. Other compilers differ; `--dialect` names one.",
                    dialect.name
                ));
            }
        }
        let charset = source.charset.unwrap_or(if source.dialect.is_some() { usual } else { Charset::Ascii });
        let decoder = Decoder::new(&records, &source.view).map_err(|error| usage_error(error.to_string()))?;
        let varies = records.iter().any(Field::varies) || records.windows(2).any(|pair| pair[0].size != pair[1].size);
        Ok(Self { source, decoder, charset, varies })
    }

    /// For reading the fields of records.
    pub fn require_layout(&self) -> Result<()> {
        self.require_copybook()?;
        let names = Vec::from_iter(self.decoder.layout.records().iter().map(|record| record.name.as_str()));
        if names.len() > 1
            && !self.source.view.iter().any(|view| names.iter().any(|it| it.eq_ignore_ascii_case(&view.name)))
        {
            let advice = "choose with --record NAME, or for each record with --view NAME:FIELD=VALUE";
            return Err(usage_error(format!("the copybook has the records {}; {advice}", names.join(", "))));
        }
        Ok(())
    }

    pub fn require_copybook(&self) -> Result<()> {
        self.source
            .copybook
            .as_ref()
            .map(drop)
            .ok_or_else(|| usage_error("this needs --copybook, to describe the records".into()))
    }

    /// A sequential form, with the length that is stated or else that of the layout.
    pub fn form(&self, format: Format) -> Form {
        Form::new(format, self.source.length.map_or(self.decoder.layout.size(), |length| length as usize), self.charset)
    }

    /// The form of the input, as a record file.
    pub fn input(&self) -> Result<Form> {
        let path = &self.source.input;
        let metadata = path.metadata().with_context(|| format!("cannot read `{}`", path.display()))?;
        ensure!(!metadata.is_dir(), "`{}` is a folder", path.display());
        let form = match (Form::stored_at(path, self.charset)?, self.source.format) {
            (Some(stored), _) => stored,
            (None, Some(format)) if format.is_native() => {
                bail!("`{}` is not in the format {format} of cobrt", path.display())
            }
            (None, Some(format)) => self.form(format),
            (None, None) => self.form(self.detect(path)?),
        };
        if form.length == 0 && matches!(form.format, Format::Fixed | Format::Slots) {
            return Err(usage_error("the length of a record is not known; give --copybook or --length".into()));
        }
        if self.source.charset.is_none() && self.source.dialect.is_none() && path.is_file() {
            self.refuse_ebcdic(&form)?;
        }
        Ok(form)
    }

    fn detect(&self, path: &Path) -> Result<Format> {
        let mut start = Vec::new();
        if path.is_file() {
            File::open(path)?.take(1 << 16).read_to_end(&mut start)?;
        }
        let page = self.charset.page();
        let ends = self.form(Format::Lines).line_ends();
        let is_plain = |byte: &u8| ends.contains(byte) || !matches!(page.latin1(*byte), 0..=8 | 14..=25 | 27..=31);
        let has_text_only = self.decoder.layout.columns.iter().all(|column| column.scalar.is_display());
        let is_well_formed = |format| {
            let fits =
                |record: Result<Record>| record.is_ok_and(|it| format != Format::Varying || !it.bytes.is_empty());
            Reader::open(path, &self.form(format)).is_ok_and(|reader| {
                let mut sample = reader.take(SAMPLE).peekable();
                sample.peek().is_some() && sample.all(fits)
            })
        };
        let format = match start.is_empty() {
            true => None,
            false if has_text_only && start.iter().any(|byte| ends.contains(byte)) && start.iter().all(is_plain) => {
                Some(Format::Lines)
            }
            false => [Format::Rdw, Format::Varying, Format::Slots].into_iter().find(|&format| is_well_formed(format)),
        };
        if let Some(format) = format {
            say(format_args!("Reading `{}` as {format}. `--format` overrides this.", path.display()));
        }
        Ok(format.unwrap_or(Format::Fixed))
    }

    /// Read as ASCII, the text of an EBCDIC file would be garbled without any error.
    fn refuse_ebcdic(&self, form: &Form) -> Result<()> {
        let (mut ebcdic, mut all) = (0, 0);
        for record in Reader::open(&self.source.input, form)?.take(SAMPLE).map_while(Result::ok) {
            let decoded = self.decoder.decode(&record.bytes, Charset::Cp037);
            let places =
                decoded.placement.places.iter().filter(|it| self.decoder.layout.columns[it.column].scalar.is_display());
            for &byte in places.flat_map(|place| decoded.bytes(place)).filter(|&&byte| byte != 0) {
                let character = Charset::Cp037.page().latin1(byte);
                (ebcdic, all) = (ebcdic + usize::from(character.is_ascii_alphanumeric() || character == b' '), all + 1);
            }
        }
        ensure!(
            4 * ebcdic <= 3 * all,
            "`{}` looks like EBCDIC; name its code page, as in `--charset cp037`, or insist with `--charset ascii`",
            self.source.input.display()
        );
        Ok(())
    }

    /// `form`, made indexed or relative if `keys` say so.
    pub fn keyed(&self, form: Form, keys: &Keys) -> Result<Form> {
        let unique = keys.key.iter().chain(&keys.alternate_key).map(|key| (key, false));
        let all = unique.chain(keys.duplicate_key.iter().map(|key| (key, true)));
        let all = all.map(|(key, has_duplicates)| Ok(Key { bytes: self.key(key, form.length)?, has_duplicates }));
        let form = match (all.collect::<Result<Vec<_>>>()?, keys.relative) {
            (_, true) => Form { format: Format::Relative, keys: Vec::new(), ..form },
            (keys, _) if keys.is_empty() => form,
            (keys, _) => Form { format: Format::Indexed, keys, ..form },
        };
        match form.format {
            Format::Indexed if form.keys.is_empty() => Err(usage_error("an indexed file needs --key".into())),
            Format::Fixed | Format::Slots | Format::Indexed | Format::Relative if form.length == 0 => {
                Err(usage_error("the length of a record is not known; give --copybook or --length".into()))
            }
            _ => Ok(form),
        }
    }

    fn key(&self, key: &str, length: usize) -> Result<std::ops::Range<usize>> {
        let stated = key.split_once(':').and_then(|(start, size)| {
            let start = start.parse::<usize>().ok()?.checked_sub(1)?;
            Some(start..start.checked_add(size.parse().ok()?)?)
        });
        let columns =
            self.decoder.layout.columns.iter().skip_while(|it| !it.is_within(key)).take_while(|it| it.is_within(key));
        let named = columns.map(|column| column.bytes.clone()).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        let bytes = stated.or(named).ok_or_else(|| {
            usage_error(format!("the key `{key}` is neither a field of the copybook nor START:LENGTH"))
        })?;
        let is_inside = !bytes.is_empty() && (bytes.end <= length || length == 0);
        is_inside
            .then_some(bytes)
            .ok_or_else(|| usage_error(format!("the key `{key}` is not within a record of {length} bytes")))
    }
}

/// Each record with its number: its slot, or else its place in the file.
pub fn numbered(path: &Path, form: &Form) -> Result<impl Iterator<Item = Result<(u64, Record)>>> {
    let described = format!("cannot read `{}` as {}", path.display(), summary(form));
    let number = move |(count, record): (u64, Result<Record>)| {
        record.map(|record| (record.slot.unwrap_or(count), record)).with_context(|| described.clone())
    };
    Ok((1..).zip(Reader::open(path, form)?).map(number))
}

/// Such as "fixed, 80 bytes".
pub fn summary(Form { format, length, keys, .. }: &Form) -> String {
    let mut text = format.to_string();
    if !matches!(format, Format::Lines | Format::Rdw | Format::Varying) {
        text += &format!(", {length} bytes");
    }
    for Key { bytes, has_duplicates } in keys.iter().filter(|_| *format == Format::Indexed) {
        text += &format!(
            ", key {}:{}{}",
            bytes.start + 1,
            bytes.len(),
            if *has_duplicates { " with duplicates" } else { "" }
        );
    }
    text
}
