//! `REPRO` and `PRINT`.

use std::fmt::{self, Write};
use std::ops::Range;

use super::{DONE, INCOMPLETE, Idcams, WARNING};
use crate::charset::CodePage;
use crate::file::allocation::Form;
use crate::file::{Attempt, Status};
use crate::job::allocate::{Files, Target};
use crate::job::data::{Dcb, Format, Reader, Stored};
use crate::job::{Dd, conflict};
use crate::run::encode_text;

/// `REPRO` gives up at this many records that it cannot write.
const ERROR_LIMIT: usize = 4;

/// What a command reads or writes.
///
/// ```
/// use cobrt::job::Subject;
///
/// let (infile, outdataset) = (Subject::Dd("MASTER"), Subject::DataSet("SHOP.MASTER.COPY"));
/// ```
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// `INFILE` or `OUTFILE`.
    Dd(&'a str),
    /// `INDATASET` or `OUTDATASET`.
    DataSet(&'a str),
}

/// Which records a command takes, and how `REPRO` treats those that are there already.
///
/// ```
/// use cobrt::job::Selection;
///
/// let second_ten = Selection::all().skip(10).count(10).replace();
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[must_use]
pub struct Selection {
    skip: usize,
    count: Option<usize>,
    lowest: Option<String>,
    highest: Option<String>,
    replaces: bool,
    reuses: bool,
}

/// How `PRINT` shows a record.
///
/// ```
/// let both = cobrt::job::Listing::Dump;
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Listing {
    /// As text, with a period for what cannot be printed.
    Character,
    /// In hexadecimal.
    Hex,
    /// Both, side by side.
    Dump,
}

impl Selection {
    /// Every record.
    pub fn all() -> Self {
        Self::default()
    }

    /// `SKIP`.
    pub fn skip(self, skip: usize) -> Self {
        Self { skip, ..self }
    }

    /// `COUNT`.
    pub fn count(self, count: usize) -> Self {
        Self { count: Some(count), ..self }
    }

    /// `FROMKEY`, which may be only the start of a key.
    pub fn starting_at(self, key: &str) -> Self {
        Self { lowest: Some(key.into()), ..self }
    }

    /// `TOKEY`, likewise.
    pub fn ending_at(self, key: &str) -> Self {
        Self { highest: Some(key.into()), ..self }
    }

    /// `REPLACE`: a record takes the place of one with its key.
    pub fn replace(self) -> Self {
        Self { replaces: true, ..self }
    }

    /// `REUSE`: the cluster is emptied first.
    pub fn reuse(self) -> Self {
        Self { reuses: true, ..self }
    }

    /// Hands `take` each record with its number in the input, and returns how many there were.
    fn each(
        &self,
        (parts, page, padding): (Vec<Stored>, &'static CodePage, usize),
        mut take: impl FnMut(usize, &[u8]) -> Attempt<()>,
    ) -> Attempt<usize> {
        let [lowest, highest] = [&self.lowest, &self.highest].map(|key| {
            let mut key = Vec::from(key.as_deref().unwrap_or_default());
            encode_text(page, &mut key);
            key
        });
        let key = match parts.first().and_then(key_of) {
            None if self.lowest.is_some() || self.highest.is_some() => return Err(conflict("the input has no keys")),
            key => key.unwrap_or_default(),
        };
        let (mut records, mut number, mut taken) = (Reader::new(parts, page, padding), 0, 0);
        while self.count.is_none_or(|count| taken < count)
            && let Some(record) = records.next()?
        {
            number += 1;
            let key = record.get(key.clone()).unwrap_or_default();
            if key[..highest.len().min(key.len())] > highest[..] {
                break;
            }
            if number > self.skip && *key >= *lowest {
                take(number, record)?;
                taken += 1;
            }
        }
        Ok(taken)
    }
}

impl Idcams<'_> {
    /// `REPRO`.
    pub fn repro(&mut self, from: Subject<'_>, to: Subject<'_>, selection: Selection) {
        self.command(format_args!("REPRO {from} to {to}"), |files| {
            let (target, page) = (to.targets(files)?.remove(0), files.site.page);
            if selection == Selection::all()
                && files.copy_unknown(&from.targets(files)?, std::slice::from_ref(&target))?
            {
                return Ok(DONE);
            }
            let wanted = files.form_of(&target)?;
            let parts = files.parts(&from.targets(files)?, wanted.as_ref())?;
            // A cluster is loaded in the order of its keys, and later takes records in any order.
            let mut load_key = None;
            if let Target::DataSet(data_set) = &target
                && let Some(cluster) = data_set.cluster(files)?
                && (selection.reuses || Reader::new(vec![cluster.clone()], page, 0).next()?.is_none())
            {
                load_key = key_of(&Stored { order: None, ..cluster });
            }
            let padding = load_key.as_ref().map_or(0, |key| key.end);
            let mut output = files.output(&target, &files.format_of(&parts), selection.reuses)?;
            let (mut last_key, mut errors) = (Vec::new(), 0);
            let taken = selection.each((parts, page, padding), |number, record| {
                let key = load_key.clone().and_then(|key| record.get(key)).unwrap_or_default();
                let fault = if *key < *last_key {
                    "is out of sequence"
                } else {
                    last_key = key.to_vec();
                    match output.writer.put(record) {
                        Err(problem) if problem.status == Status::DUPLICATE_KEY => {
                            if selection.replaces && output.writer.replace().is_ok() {
                                return Ok(());
                            }
                            "has a duplicate key"
                        }
                        written => return written,
                    }
                };
                files.log(format_args!("record {number} {fault}"));
                errors += 1;
                if errors < ERROR_LIMIT { Ok(()) } else { Err(conflict("too many records were refused")) }
            })?;
            output.finish(files)?;
            files.log(format_args!("{} records copied", taken - errors));
            Ok(match (errors, taken) {
                (1.., _) => INCOMPLETE,
                (0, 0) if selection.count.is_some() || selection.skip > 0 => WARNING,
                (0, _) => DONE,
            })
        });
    }

    /// `PRINT` to the DD `output`. With no record to print, the condition code is 4.
    pub fn print(&mut self, from: Subject<'_>, output: &str, listing: Listing, selection: Selection) {
        self.command(format_args!("PRINT {from}"), |files| {
            let (parts, page, mut taken) = (files.parts(&from.targets(files)?, None)?, files.site.page, 0);
            let key = parts.first().and_then(key_of);
            print_lines(files, Some(output), |print| {
                taken = selection.each((parts, page, 0), |number, record| {
                    match key.clone().and_then(|key| record.get(key)) {
                        Some(key) if listing == Listing::Character => {
                            print(&format!("KEY OF RECORD - {}", text(key, page)))
                        }
                        Some(key) => print(&format!("KEY OF RECORD - {}", hex(key))),
                        None => print(&format!("RECORD SEQUENCE NUMBER - {number}")),
                    }?;
                    listing.lines(record, page).iter().try_for_each(|line| print(line))
                })?;
                Ok(())
            })?;
            Ok(if taken == 0 { WARNING } else { DONE })
        });
    }
}

impl Listing {
    fn lines(self, record: &[u8], page: &CodePage) -> Vec<String> {
        let dump = |(row, bytes): (usize, &[u8])| {
            let words = Vec::from_iter(bytes.chunks(4).map(hex)).join(" ");
            format!("{:06X}  {words:71}  *{:32}*", row * 32, text(bytes, page))
        };
        match self {
            Self::Character => record.chunks(120).map(|bytes| text(bytes, page)).collect(),
            Self::Hex => record.chunks(60).map(hex).collect(),
            Self::Dump => record.chunks(32).enumerate().map(dump).collect(),
        }
    }
}

impl Subject<'_> {
    pub(super) fn targets(self, files: &Files) -> Attempt<Vec<Target>> {
        match self {
            Self::Dd(name) => files.required(name),
            Self::DataSet(name) => files.resolve(name, &Dd::old(name)),
        }
    }
}

impl fmt::Display for Subject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Dd(name) | Self::DataSet(name)) = self;
        f.write_str(name)
    }
}

/// Lets `write` add lines to a listing, which goes to `SYSPRINT` unless another DD is named.
pub(super) fn print_lines(
    files: &Files,
    dd: Option<&str>,
    write: impl FnOnce(&mut dyn FnMut(&str) -> Attempt<()>) -> Attempt<()>,
) -> Attempt<()> {
    let (dd, page) = (dd.unwrap_or("SYSPRINT"), files.site.page);
    let mut target = files.targets(dd).into_iter().next().unwrap_or(Target::Sysout(dd.into(), Dcb::default()));
    if let Target::DataSet(data_set) = &mut target {
        data_set.appends = true;
    }
    let mut output = files.output(&target, &Format::new(Form::Lines(0), page), false)?;
    let control = if output.format.has_asa { " " } else { "" };
    write(&mut |line| {
        let mut record = format!("{control}{line}").into_bytes();
        encode_text(page, &mut record);
        output.writer.put(&record)
    })?;
    output.finish(files)
}

/// The key in whose order it is read.
fn key_of(stored: &Stored) -> Option<Range<usize>> {
    let Form::Indexed(keys) = &stored.format.form else { return None };
    stored.order.clone().or(Some(keys.keys[0].0.clone()))
}

fn text(bytes: &[u8], page: &CodePage) -> String {
    let shown = bytes.iter().map(|&byte| page.decode(byte));
    shown.map(|character| if matches!(character, ' '..='~') { character } else { '.' }).collect()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        write!(text, "{byte:02X}").ok();
        text
    })
}
