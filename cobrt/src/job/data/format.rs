//! The record format of a data set: remembered, stated by its DD, or told from its bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::catalog::{self, Entry, Records};
use crate::charset::{Ascii, Charset, CodePage, Cp037};
use crate::file::allocation::{Form, Keys};
use crate::file::{Attempt, StoredShape};
use crate::job::conflict;

/// How much of a file is looked at.
const SAMPLE: u64 = 1 << 20;
const LONGEST_RECORD: usize = 32_760;
const CARD: usize = 80;

/// What a DD says of the records.
#[derive(Debug, Clone, Default)]
pub struct Dcb {
    pub form: Option<Form>,
    pub has_asa: bool,
    pub extents: Vec<std::ops::Range<u32>>,
}

#[derive(Debug, Clone)]
pub struct Format {
    pub form: Form,
    /// That of the records. Lines are UTF-8 on disk, whatever it is.
    pub page: &'static CodePage,
    pub has_asa: bool,
    /// For a VSAM cluster, the form of a sequential copy.
    pub cluster: Option<Form>,
}

impl Form {
    pub(in crate::job) fn length(&self) -> usize {
        match self {
            Self::Fixed(length)
            | Self::Described(length)
            | Self::Counted(length)
            | Self::Lines(length)
            | Self::Relative(length) => *length,
            Self::Indexed(keys) => keys.length,
            Self::Other => 0,
        }
    }

    pub(in crate::job) fn is_sequential(&self) -> bool {
        matches!(self, Self::Fixed(_) | Self::Described(_) | Self::Counted(_) | Self::Lines(_))
    }

    pub(in crate::job) fn is_varying(&self) -> bool {
        matches!(self, Self::Described(_) | Self::Counted(_))
    }
}

impl Format {
    pub fn new(form: Form, page: &'static CodePage) -> Self {
        Self { form, page, has_asa: false, cluster: None }
    }

    /// That of the file at `path`, in a job whose programs use `page`. `wanted` is what its reader hopes for.
    pub fn of(path: &Path, dcb: &Dcb, wanted: Option<&Form>, page: &'static CodePage) -> Attempt<Self> {
        if path.is_dir() {
            return Err(conflict("it is a library, and no member is named"));
        }
        let mut sample = Vec::new();
        File::open(path)?.take(SAMPLE).read_to_end(&mut sample)?;
        let records = remembered(path)?;
        let mut format = Self::new(Form::Other, page);
        format.has_asa = dcb.has_asa || records.as_ref().is_some_and(|records| records.has_asa);
        format.cluster = records.as_ref().filter(|records| records.is_cluster).map(|records| records.form.clone());
        (format.form, format.page) = match records {
            _ if let Some(StoredShape { length, keys }) = StoredShape::starting_with(&sample, path)? => {
                (if keys.is_empty() { Form::Relative(length) } else { Form::Indexed(Keys { length, keys }) }, page)
            }
            _ if sample.starts_with(b"COBRTDIR") => (Form::Other, page),
            Some(Records { form, is_ebcdic, stamp, .. })
                if stamp == catalog::stamp(path)? && (is_ebcdic == page.is_ebcdic() || is_lines(&form)) =>
            {
                (form, page)
            }
            _ => {
                let stated = dcb.form.clone().or(records.map(|records| records.form));
                let size = usize::try_from(path.metadata()?.len()).unwrap_or(usize::MAX);
                recognise(&sample, size, stated.filter(|form| form.length() > 0), wanted, page)?
            }
        };
        Ok(format)
    }

    /// The form that a sequential copy has, unless its DD states another.
    pub fn unloaded(&self) -> Form {
        match self.form {
            Form::Lines(0) | Form::Fixed(_) | Form::Described(_) | Form::Other => self.form.clone(),
            Form::Counted(length) => Form::Described(length),
            Form::Lines(_) | Form::Relative(_) | Form::Indexed(_) => {
                self.cluster.clone().unwrap_or(Form::Fixed(self.form.length()))
            }
        }
    }

    /// What to remember of the finished file at `path`. Keyed files describe themselves.
    pub fn entry(&self, path: &Path) -> Attempt<Option<Entry>> {
        let Some(form) = Some(self.form.clone()).filter(Form::is_sequential).or(self.cluster.clone()) else {
            return Ok(None);
        };
        let (is_ebcdic, has_asa, is_cluster) = (self.page.is_ebcdic(), self.has_asa, self.cluster.is_some());
        Ok(Some(Entry::Records(Records { form, is_ebcdic, has_asa, is_cluster, stamp: catalog::stamp(path)? })))
    }
}

impl Dcb {
    /// Fills in what is remembered of the data set at `path`.
    pub fn or_like(mut self, path: &Path) -> Attempt<Self> {
        if let Some(records) = remembered(path)?.filter(|records| self.form.is_none() && !is_lines(&records.form)) {
            (self.form, self.has_asa) = (Some(records.form), self.has_asa || records.has_asa);
        }
        Ok(self)
    }
}

fn remembered(path: &Path) -> Attempt<Option<Records>> {
    Ok(if let Some(Entry::Records(records)) = catalog::read(path)? { Some(records) } else { None })
}

fn is_lines(form: &Form) -> bool {
    matches!(form, Form::Lines(_))
}

/// The form and the code of a file that was copied in.
fn recognise(
    sample: &[u8],
    size: usize,
    stated: Option<Form>,
    wanted: Option<&Form>,
    page: &'static CodePage,
) -> Attempt<(Form, &'static CodePage)> {
    let expected = stated.as_ref().or(wanted).filter(|form| form.length() > 0);
    let length = expected.filter(|form| !form.is_varying()).map(Form::length);
    let fixed = length.filter(|&length| size.is_multiple_of(length)).map(Form::Fixed);
    if is_ascii_text(sample) {
        let has_lines = sample.contains(&b'\n');
        return match fixed {
            Some(fixed) if !has_lines && size > 0 => Ok((fixed, Ascii::PAGE)),
            _ if has_lines || size <= expected.map_or(CARD, Form::length) => {
                Ok((Form::Lines(stated.filter(|form| !form.is_varying()).map_or(0, |form| form.length())), page))
            }
            _ => Err(misfit(size, length)),
        };
    }
    let is_ebcdic_text = sample.iter().all(|&byte| byte >= 0x40 && byte != 0xFF) && sample.contains(&0x40);
    let page = if is_ebcdic_text && !page.is_ebcdic() { Cp037::PAGE } else { page };
    match (expected, fixed) {
        (_, Some(fixed)) if stated.is_some() => Ok((fixed, page)),
        _ if has_descriptors(sample, size) => {
            Ok((Form::Described(expected.filter(|form| form.is_varying()).map_or(LONGEST_RECORD, Form::length)), page))
        }
        (_, Some(fixed)) => Ok((fixed, page)),
        (Some(form @ Form::Counted(_)), None) => Ok((form.clone(), page)),
        (Some(Form::Described(_)), None) => Err(conflict("its records do not follow record descriptor words")),
        _ => Err(misfit(size, length)),
    }
}

fn misfit(size: usize, length: Option<usize>) -> crate::file::Problem {
    match length {
        Some(length) => conflict(format_args!("its {size} bytes are not a whole number of records of {length}")),
        None => conflict("the length of its records is not known; state it on the DD, or with `--record-length`"),
    }
}

/// Whether it is UTF-8, or lines of ISO 8859-1. The space of EBCDIC is the `@` of ASCII.
fn is_ascii_text(sample: &[u8]) -> bool {
    let count = |wanted: u8| sample.iter().filter(|&&byte| byte == wanted).count();
    let is_utf8 = str::from_utf8(sample).map_or_else(|error| error.error_len().is_none(), |_| true);
    sample.iter().all(|byte| *byte >= b' ' || b"\t\n\x0C\r".contains(byte))
        && (sample.is_empty() || count(b'@') * 2 < sample.len())
        && (is_utf8 || (sample.contains(&b'\n') && count(b' ') > count(b'@')))
}

fn has_descriptors(sample: &[u8], size: usize) -> bool {
    let mut at = 0;
    while let Some(&[high, low, 0..=3, 0]) = sample.get(at..at + 4) {
        match usize::from(u16::from_be_bytes([high, low])) {
            0..=4 => return false,
            length => at += length,
        }
    }
    at == size || (at < size && at + 4 > sample.len() && sample.len() < size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_that_were_copied_in_are_recognised() {
        let check = |bytes: &[u8], wanted, expected: Option<(Form, bool)>| {
            let found = recognise(bytes, bytes.len(), None, Some(&wanted), Cp037::PAGE).ok();
            assert_eq!(found.map(|(form, page)| (form, page.is_ebcdic())), expected, "{bytes:?}");
        };
        check(b"AB\r\nC\n", Form::Fixed(3), Some((Form::Lines(0), true)));
        check(b"ABCDEF", Form::Fixed(3), Some((Form::Fixed(3), false)));
        check(b"AB", Form::Fixed(3), Some((Form::Lines(0), true)));
        check(b"\xC1\x0A\x0C\xC2\x40\x40", Form::Fixed(3), Some((Form::Fixed(3), true)));
        check(b"@@@@@@", Form::Fixed(3), Some((Form::Fixed(3), true)));
        check(b"\0\x05\0\0\xC1\0\x06\0\0\xC1\xC2", Form::Described(9), Some((Form::Described(9), true)));
        check(b"\xC1\xC2\xC3\xC4", Form::Fixed(3), None);
        check(b"\xC1\xC2\xC3\xC4", Form::Described(9), None);
    }
}
