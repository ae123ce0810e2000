//! Moves records from and to what a DD stands for. Output is first made whole in a scratch file.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::allocate::{DataSet, Files, Target, absent};
use super::conflict;
use super::data::{Dcb, Format, Reader, Scratch, Stored, Writer, catalog, checked};
use crate::file::allocation::Form;
use crate::file::{Attempt, Mode, Problem, Status};
use crate::run::{decode_text, lock};

/// What a utility writes. Nothing but a keyed cluster changes before [`finish`](Self::finish).
pub(super) struct Output {
    pub writer: Writer,
    pub format: Format,
    /// Absent if the records go straight to their place.
    staged: Option<(Scratch, Target)>,
}

impl Output {
    pub fn finish(self, files: &Files) -> Attempt<()> {
        self.writer.close()?;
        self.staged.map_or(Ok(()), |(scratch, target)| files.deliver(&scratch, self.format, &target))
    }
}

impl DataSet {
    pub fn stored(&self, files: &Files, wanted: Option<&Form>) -> Attempt<Stored> {
        if !self.path.try_exists()? {
            return Err(absent(&self.name));
        }
        let format = Format::of(&self.path, &self.dcb, wanted, files.site.page);
        let format = format.map_err(|it| Problem::new(it.status, format_args!("{}: {}", self.name, it.cause())))?;
        Ok(Stored { name: self.name.clone(), path: self.path.clone(), format, order: self.order.clone() })
    }

    /// Its format, if it is a cluster or another keyed file.
    pub fn cluster(&self, files: &Files) -> Attempt<Option<Stored>> {
        if !self.path.is_file() {
            return Ok(None);
        }
        // With records of one byte, any other file passes for a sequential one.
        let probe = Self { dcb: Dcb { form: Some(Form::Fixed(1)), ..Dcb::default() }, ..self.clone() };
        let format = probe.stored(files, None)?.format;
        let is_cluster = format.cluster.is_some() || !format.form.is_sequential();
        is_cluster.then(|| self.stored(files, None)).transpose()
    }
}

impl Files {
    pub fn required(&self, dd: &str) -> Attempt<Vec<Target>> {
        Some(self.targets(dd)).filter(|targets| !targets.is_empty()).ok_or_else(|| no_dd(dd))
    }

    /// The parts of a concatenation, which ends at a dummy.
    pub fn parts(&self, targets: &[Target], wanted: Option<&Form>) -> Attempt<Vec<Stored>> {
        let mut parts: Vec<Stored> = Vec::new();
        for target in targets {
            let first = parts.first().map(|first| first.format.unloaded()).filter(|form| form.length() > 0);
            match target {
                Target::DataSet(data_set) => parts.push(data_set.stored(self, first.as_ref().or(wanted))?),
                Target::Dummy(_) => break,
                Target::Sysout(..) | Target::Tape(_) | Target::Reader | Target::Unassigned => {
                    return Err(Problem::new(Status::NOT_PERMITTED, "it cannot be read in this way"));
                }
            }
        }
        Ok(parts)
    }

    /// The format of a sequential copy of `parts`.
    pub fn format_of(&self, parts: &[Stored]) -> Format {
        let forms = || parts.iter().map(|part| part.format.unloaded());
        let form = match forms().map(|form| form.length()).max().unwrap_or(0) {
            0 => Form::Lines(0),
            length if forms().any(|form| form.is_varying()) => Form::Described(length),
            length => Form::Fixed(length),
        };
        Format { has_asa: parts.first().is_some_and(|part| part.format.has_asa), ..Format::new(form, self.site.page) }
    }

    /// The form that is stated or remembered for an output.
    pub fn form_of(&self, target: &Target) -> Attempt<Option<Form>> {
        Ok(match target {
            Target::DataSet(data_set) => match data_set.cluster(self)? {
                Some(cluster) => Some(cluster.format.unloaded()),
                None => data_set.dcb.clone().or_like(&data_set.path)?.form,
            },
            Target::Sysout(_, dcb) | Target::Dummy(dcb) => dcb.form.clone(),
            Target::Tape(_) | Target::Reader | Target::Unassigned => None,
        })
    }

    /// Starts an output, which has the format `inherited` unless it has one of its own. Records are added to a
    /// cluster unless `replaces`.
    pub fn output(&self, target: &Target, inherited: &Format, replaces: bool) -> Attempt<Output> {
        let (mut target, mut format, page) = (target.clone(), inherited.clone(), self.site.page);
        match &mut target {
            Target::DataSet(data_set) => {
                if let Some(cluster) = data_set.cluster(self)? {
                    if !cluster.format.form.is_sequential() {
                        let writer = Writer::new(&cluster, if replaces { Mode::Output } else { Mode::Extend }, page)?;
                        return Ok(Output { writer, format: cluster.format, staged: None });
                    }
                    data_set.appends = !replaces;
                }
                let dcb = data_set.dcb.clone().or_like(&data_set.path)?;
                (format.form, format.has_asa) = (dcb.form.unwrap_or(format.form), dcb.has_asa || format.has_asa);
            }
            Target::Sysout(_, dcb) => (format.form, format.has_asa) = (Form::Lines(0), dcb.has_asa || format.has_asa),
            Target::Dummy(_) | Target::Tape(_) | Target::Reader | Target::Unassigned => format.form = Form::Lines(0),
        }
        let scratch = self.site.scratch();
        let writer = Writer::new(&staged(&scratch, format.clone()), Mode::Output, page)?;
        Ok(Output { writer, format, staged: Some((scratch, target)) })
    }

    /// Copies a data set byte for byte, if neither it nor the output has a known format. Tells whether it did.
    pub fn copy_unknown(&self, from: &[Target], to: &[Target]) -> Attempt<bool> {
        let ([Target::DataSet(source)], [target @ Target::DataSet(copy)]) = (from, to) else { return Ok(false) };
        let is_unknown = source.dcb.form.is_none() && source.path.is_file() && source.stored(self, None).is_err();
        let is_added_to = copy.appends && copy.path.metadata().is_ok_and(|file| file.len() > 0);
        if !is_unknown || is_added_to || self.form_of(target)?.is_some() || source.cluster(self)?.is_some() {
            return Ok(false);
        }
        let scratch = self.site.scratch();
        let size = io::copy(&mut File::open(&source.path)?, &mut File::create(&scratch.0)?)?;
        catalog::install(&scratch.0, &copy.path, None)?;
        self.log(format_args!("{size} bytes copied"));
        Ok(true)
    }

    /// Hands a finished file over to its DD.
    pub fn deliver(&self, scratch: &Scratch, format: Format, target: &Target) -> Attempt<()> {
        match target {
            Target::DataSet(data_set) => self.store(scratch, format, data_set),
            Target::Sysout(dd, _) => self.print(staged(scratch, format), dd),
            Target::Dummy(_) => Ok(()),
            Target::Tape(_) | Target::Reader | Target::Unassigned => {
                Err(Problem::new(Status::NOT_PERMITTED, "it cannot be written in this way"))
            }
        }
    }

    fn store(&self, scratch: &Scratch, format: Format, data_set: &DataSet) -> Attempt<()> {
        let (path, page) = (&data_set.path, self.site.page);
        if path.is_dir() {
            return Err(conflict(format_args!("{} is a library, and no member is named", data_set.name)));
        }
        let size = path.metadata().map_or(0, |file| file.len());
        let records = Reader::new(vec![staged(scratch, format.clone())], page, 0);
        if data_set.appends && size > 0 {
            let old = data_set.stored(self, Some(&format.form))?;
            let appended = Writer::new(&old, Mode::Extend, page).and_then(|writer| records.copy_to(writer));
            if appended.is_err() && old.format.form.is_sequential() {
                File::options().write(true).open(path).and_then(|file| file.set_len(size)).ok();
            }
            return appended.and(catalog::restamp(path));
        }
        match data_set.cluster(self)? {
            Some(cluster) => self.replace(&cluster, records),
            None => Ok(catalog::install(&scratch.0, path, format.entry(&scratch.0)?.as_ref())?),
        }
    }

    /// Gives a data set other records in the same format, in one step.
    pub fn replace(&self, old: &Stored, records: Reader) -> Attempt<()> {
        let scratch = self.site.scratch();
        let new = Stored { path: scratch.0.clone(), ..old.clone() };
        records.copy_to(Writer::new(&new, Mode::Output, self.site.page)?)?;
        Ok(catalog::install(&scratch.0, &old.path, old.format.entry(&scratch.0)?.as_ref())?)
    }

    fn print(&self, lines: Stored, dd: &str) -> Attempt<()> {
        if lines.path.metadata()?.len() == 0 {
            return Ok(());
        }
        self.console.flush()?;
        let mut paper: BufWriter<Box<dyn Write>> = BufWriter::new(match &self.site.spool {
            Some(folder) => {
                let path = folder.join(checked(&format!("{}.{dd}.txt", self.title))?);
                let spooled = &mut lock(&self.state).spooled;
                let is_started = spooled.contains(&path);
                spooled.push(path.clone());
                Box::new(File::options().create(true).write(true).append(is_started).truncate(!is_started).open(path)?)
            }
            None => Box::new(io::stdout().lock()),
        });
        if matches!(lines.format.form, Form::Lines(_)) && !lines.format.has_asa {
            io::copy(&mut File::open(&lines.path)?, &mut paper)?;
            return Ok(paper.flush()?);
        }
        let (page, has_asa) = (self.site.page, lines.format.has_asa);
        let (mut records, mut text, mut is_first) = (Reader::new(vec![lines], page, 1), Vec::new(), true);
        while let Some(record) = records.next()? {
            let (control, line) = record.split_at(usize::from(has_asa).min(record.len()));
            let motion = match control.first().map(|&control| page.latin1(control)) {
                Some(b'+') => "\r",
                Some(b'0') => "\n\n",
                Some(b'-') => "\n\n\n",
                Some(b'1') => "\n\x0C",
                _ => "\n",
            };
            text.clear();
            decode_text(page, line, &mut text);
            paper.write_all(&motion.as_bytes()[usize::from(std::mem::take(&mut is_first))..])?;
            paper.write_all(text.trim_ascii_end())?;
        }
        paper.write_all(b"\n")?;
        Ok(paper.flush()?)
    }
}

pub(super) fn staged(scratch: &Scratch, format: Format) -> Stored {
    Stored { name: "the copy".into(), path: scratch.0.clone(), format, order: None }
}

pub(super) fn no_dd(name: &str) -> Problem {
    Problem::new(Status::NO_FILE, format_args!("the step has no DD named {name}"))
}
