//! What is known of one file of a case: the form that the program gives it, and the form in which the case holds it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use regex::bytes::Regex;

use super::case::{Capture, Case, EXPECTED, INPUT, SETTINGS};
use crate::records::{Catalog, Charset, Conversion, Declaration, Decoder, Field, Form, Format, Reader, Record, Writer};

pub struct Rules<'a> {
    pub case: &'a Case,
    pub catalog: &'a Catalog,
}

#[derive(Clone)]
pub struct Rule {
    pub capture: Capture,
    /// The form that the program gives it. Text has the format of lines.
    pub own: Form,
    /// `None` for a stream, and for a file that no SELECT is known to stand for.
    pub declared: Option<Declaration>,
    pub(super) patterns: Vec<Regex>,
    /// Whether the program's storage is EBCDIC, which makes its text UTF-8.
    pub is_from_ebcdic: bool,
}

impl<'a> Rules<'a> {
    pub fn new(case: &'a Case, catalog: &'a Catalog) -> Result<Self> {
        let assigned = catalog.files.iter().filter_map(|file| file.assigned.as_deref());
        let variables = assigned.flat_map(|name| name.split(['/', '\\'])).map(|name| name.trim_start_matches('$'));
        variables.into_iter().try_for_each(|name| case.confine(&name.replace('.', "_")))?;
        Ok(Self { case, catalog })
    }

    /// Fails if `case.toml` describes a file that is not there, which is most likely a slip of the pen.
    pub fn check_names(&self) -> Result<()> {
        let is_held =
            |name: &&String| [INPUT, EXPECTED].iter().any(|it| self.case.folder.join(it).join(name).is_file());
        match self.case.settings.files.keys().find(|name| !is_held(name)) {
            Some(name) => bail!("{SETTINGS} describes `{name}`, which is in neither {INPUT}/ nor {EXPECTED}/"),
            None => Ok(()),
        }
    }

    pub fn of_stream(&self, capture: &Capture) -> Result<Rule> {
        self.rule(capture.clone(), Form::new(Format::Lines, 0, Charset::Ascii), None)
    }

    /// For the file `name`, which the case holds at `held` and the program has at `own`. Neither need exist.
    pub fn of_file(&self, name: &str, held: &Path, own: &Path) -> Result<Rule> {
        let capture = self.case.settings.files.get(name).cloned().unwrap_or_default();
        let stored = Form::stored_at(own, self.catalog.charset)?;
        let is_meant = |file: &&Declaration| match &capture.select {
            Some(select) => file.name.eq_ignore_ascii_case(select),
            None => file.assigned.as_ref().is_some_and(|it| self.case.path_of(it) == Path::new(name)),
        };
        let mut declared = most_telling(self.catalog.files.iter().filter(is_meant));
        if let (Some(select), None) = (&capture.select, &declared) {
            bail!("no program has a file named {select}");
        }
        if declared.is_none() && own.is_file() {
            declared = self.guess(own, stored.as_ref(), &capture)?;
        }
        let assigned = declared.as_ref().and_then(|file| file.assigned.as_ref());
        let is_spooled =
            assigned.and_then(|it| self.case.settings.env.get(&format!("COB_ASA_{it}"))).is_some_and(|it| it != "0");
        if let Some(file) =
            declared.as_mut().filter(|it| it.form.format != Format::Lines && (is_spooled || !it.is_printed))
            && let Some(added) = file.control_bytes
        {
            (file.is_printed, file.records) = (false, Vec::new());
            file.form.length += added;
        }
        let text = |length| Form::new(Format::Lines, length, Charset::Ascii);
        let form = match (stored, &declared) {
            (Some(stored), _) => {
                Form { charset: declared.as_ref().map_or(stored.charset, |it| it.form.charset), ..stored }
            }
            (None, Some(file)) if file.is_printed || file.form.format == Format::Lines => text(file.form.length),
            (None, Some(file)) => file.form.clone(),
            (None, None) if capture.format.is_none() && capture.length.is_none() => text(0),
            (None, None) if capture.asa || is_text(if own.is_file() { own } else { held })? => text(0),
            (None, None) => {
                Form::new(capture.format.unwrap_or(Format::Fixed), capture.length.unwrap_or(0), self.catalog.charset)
            }
        };
        self.rule(capture, form, declared)
    }

    /// The file that `path` is likely to be, when its name was settled only as the program or job ran.
    fn guess(&self, path: &Path, stored: Option<&Form>, capture: &Capture) -> Result<Option<Declaration>> {
        let (size, is_text) = (path.metadata()?.len(), is_text(path)?);
        let fits = |file: &&Declaration| {
            let Form { format, length, keys, .. } = &file.form;
            let is_elsewhere =
                file.assigned.as_ref().is_some_and(|it| path.with_file_name(self.case.path_of(it)).exists());
            let has_masked =
                capture.mask_fields.iter().all(|name| file.records.iter().any(|it| it.find(name).is_some()));
            has_masked
                && match stored {
                    Some(stored) => {
                        (stored.format, stored.length, stored.keys.first()) == (*format, *length, keys.first())
                    }
                    None if is_text || file.is_printed || is_elsewhere => false,
                    None => *format == Format::Fixed && size.is_multiple_of(*length as u64),
                }
        };
        let fitting = Vec::from_iter(self.catalog.files.iter().filter(fits));
        let agree = fitting.windows(2).all(|pair| pair[0].form.length == pair[1].form.length);
        Ok(most_telling(fitting.into_iter()).filter(|_| agree))
    }

    fn rule(&self, capture: Capture, own: Form, declared: Option<Declaration>) -> Result<Rule> {
        let patterns = self.case.settings.mask_patterns.iter().chain(&capture.mask_patterns);
        let patterns =
            patterns.map(|it| Regex::new(it).with_context(|| format!("the mask `{it}` is not a regular expression")));
        let is_from_ebcdic = declared.as_ref().map_or(self.catalog.charset, |it| it.form.charset).is_ebcdic();
        Ok(Rule { patterns: patterns.collect::<Result<_>>()?, capture, own, declared, is_from_ebcdic })
    }
}

impl Rule {
    /// Whether the case says that it holds the file in a form of its own.
    pub fn is_stated(&self) -> bool {
        let Capture { charset, format, length, asa, .. } = self.capture;
        charset.is_some() || format.is_some() || length.is_some() || asa
    }

    pub fn is_printed(&self) -> bool {
        self.declared.as_ref().map_or(self.own.format == Format::Lines, |file| file.is_printed)
    }

    /// Whether it is compared line by line, and not field by field.
    pub(super) fn is_text(&self) -> bool {
        let has_numbers = self.declared.iter().flat_map(|file| &file.records).any(Field::has_number);
        let is_prose = self.own.format == Format::Lines && !has_numbers && self.capture.mask_fields.is_empty();
        self.is_printed() || self.capture.asa || is_prose
    }

    /// The form of the case's file at `path`, which need not exist yet.
    pub fn captured(&self, path: &Path) -> Result<Form> {
        let Self { capture, own, .. } = self;
        let charset = capture.charset.unwrap_or(own.charset);
        if let Some(stored) = Form::stored_at(path, charset)? {
            return Ok(stored);
        }
        let mut form =
            Form { format: own.format, length: capture.length.unwrap_or(own.length), charset, keys: own.keys.clone() };
        let unloaded = if self.declared.as_ref().is_some_and(|file| file.varies) { Format::Rdw } else { Format::Fixed };
        let slots = Form { format: Format::Slots, ..form.clone() };
        form.format = match (capture.format, own.format) {
            (Some(format), _) => format,
            (None, Format::Relative) if !path.exists() || Reader::open(path, &slots)?.all(|it| it.is_ok()) => {
                Format::Slots
            }
            (None, Format::Relative | Format::Indexed) => unloaded,
            (None, _) if capture.length.is_some() => Format::Fixed,
            (None, Format::Varying) if charset.is_ebcdic() && capture.charset.is_some() => Format::Rdw,
            (None, Format::Lines) if !charset.is_ebcdic() => Format::Lines,
            (None, _) if self.is_text() && start_of(path)?.iter().any(|byte| form.line_ends().contains(byte)) => {
                Format::Lines
            }
            (None, Format::Lines) => Format::Fixed,
            (None, format) => format,
        };
        if form.format == Format::Fixed && capture.length.is_none() {
            ensure!(own.length > 0, "{SETTINGS} must give the `length` of its records, or their `format`");
            let has_added_control = path.metadata().is_ok_and(|it| it.len().is_multiple_of(own.length as u64 + 1));
            form.length += usize::from(capture.asa && self.is_printed() && has_added_control);
        }
        Ok(form)
    }

    pub(super) fn decoder(&self) -> Result<Decoder> {
        let whole = [Field::text("the record", self.own.length.max(1))];
        let records =
            self.declared.as_ref().map(|file| &file.records[..]).filter(|it| !it.is_empty()).unwrap_or(&whole);
        Ok(Decoder { guesses: true, ..Decoder::new(records, &self.capture.views)? })
    }

    /// Makes the program's file from the one that the case holds.
    pub fn load(&self, held: &Path, own: &Path) -> Result<()> {
        if self.is_stated() || self.own.format.is_native() {
            let captured = self.captured(held)?;
            let is_unknown =
                self.declared.is_none() && self.own.format != Format::Lines && captured.charset != self.own.charset;
            ensure!(
                !is_unknown,
                "no SELECT is known to stand for it, so its fields cannot be converted; name one with `select`"
            );
            return self.transfer(held, &captured, own, &self.own);
        }
        copy(held, own)
    }

    /// Writes the records of one file to another, of another form.
    pub fn transfer(&self, source: &Path, from: &Form, target: &Path, to: &Form) -> Result<()> {
        if from == to {
            return copy(source, target);
        }
        let mut writer = Writer::create(target, to)?;
        self.with_records(source, from, to, |records| {
            (1..)
                .zip(records)
                .try_for_each(|(number, it)| writer.write(&it?).with_context(|| format!("record {number}")))
        })?;
        writer.finish()
    }

    /// Hands `take` the records of a file, as they would be in the form `to`.
    pub(super) fn with_records<T>(
        &self,
        path: &Path,
        from: &Form,
        to: &Form,
        take: impl FnOnce(&mut dyn Iterator<Item = Result<Record>>) -> Result<T>,
    ) -> Result<T> {
        let becomes_utf8 = to.format == Format::Lines && from.charset.is_ebcdic() && self.is_from_ebcdic;
        let decoder = (from.charset != to.charset && !becomes_utf8).then(|| self.decoder()).transpose()?;
        let conversion = decoder.as_ref().map(|it| Conversion::new(it, from.charset, to.charset)).transpose()?;
        let is_padded = to.format != Format::Lines && !self.declared.as_ref().is_some_and(|it| it.varies)
            || to.format == Format::Fixed;
        let adapt = |mut record: Record| {
            if from.format == Format::Lines && is_padded && record.bytes.len() < to.length {
                record.bytes.resize(to.length, from.charset.space());
            }
            match &conversion {
                // Data that is not valid is the program's to deal with, or shows as a difference.
                Some(conversion) => drop(conversion.apply(&mut record.bytes)),
                None if becomes_utf8 => record.bytes = from.charset.decode(&record.bytes).into(),
                None => {}
            }
            if to.format == Format::Lines && self.is_stated() {
                record.bytes.truncate(to.charset.trimmed(&record.bytes).len());
            }
            Record { ending: record.ending.filter(|_| !self.is_stated()), ..record }
        };
        take(&mut Reader::open(path, from)?.map(|record| record.map(adapt)))
    }
}

fn most_telling<'a>(files: impl Iterator<Item = &'a Declaration>) -> Option<Declaration> {
    files.max_by_key(|file| (file.is_printed, file.records.iter().map(Field::detail).sum::<usize>())).cloned()
}

/// Unlike `fs::copy`, this does not make the copy of a read-only file read-only.
fn copy(from: &Path, to: &Path) -> Result<()> {
    io::copy(&mut File::open(from)?, &mut File::create(to)?)?;
    Ok(())
}

fn start_of(path: &Path) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    if path.exists() {
        File::open(path)?.take(1 << 16).read_to_end(&mut start)?;
    }
    Ok(start)
}

/// Whether a line diff would make no sense of it.
pub(super) fn is_binary(path: &Path) -> Result<bool> {
    let start = start_of(path)?;
    let is_garbled = str::from_utf8(&start).is_err_and(|error| error.error_len().is_some());
    Ok(start.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
        || is_garbled && !start.contains(&b'\n'))
}

fn is_text(path: &Path) -> Result<bool> {
    Ok(start_of(path)?.contains(&b'\n') && !is_binary(path)?)
}

/// Whether two files have the same bytes.
pub fn are_equal(a: &Path, b: &Path) -> Result<bool> {
    if fs::metadata(a)?.len() != fs::metadata(b)?.len() {
        return Ok(false);
    }
    let mut files = [File::open(a)?, File::open(b)?];
    let mut blocks = [Vec::new(), Vec::new()];
    loop {
        for (file, block) in files.iter_mut().zip(&mut blocks) {
            block.clear();
            file.take(1 << 16).read_to_end(block)?;
        }
        if blocks[0] != blocks[1] || blocks[0].is_empty() {
            return Ok(blocks[0] == blocks[1]);
        }
    }
}
