//! Carries out a sort, on the `SortFile` that programs use. Each record goes through it behind the image of its keys.

use std::borrow::Cow;

use super::item::Layout;
use super::{Field, OutFile, Sort, Test, Utility};
use crate::charset::CodePage;
use crate::file::allocation::Form;
use crate::file::{Attempt, FileOutcome, Status};
use crate::job::allocate::Files;
use crate::job::conflict;
use crate::job::data::{Format, Reader, Stored};
use crate::job::transfer::Output;
use crate::{RunUnit, SortFile, SortKey};

const DESCRIPTOR: usize = 4;
/// The longest line of text that can be sorted.
const LONGEST_LINE: usize = 32_760;

/// The outputs, and what is done to a record on its way to them.
struct Outlets<'a> {
    sort: &'a Sort,
    page: &'static CodePage,
    /// How many bytes of descriptor word come before each record.
    prefix: usize,
    outlets: Vec<Outlet<'a>>,
    /// The keys and the record of the total that is being made.
    total: Option<(Vec<u8>, Vec<u8>)>,
    count: i128,
    overflows: usize,
}

struct Outlet<'a> {
    /// `None` for `SORTOUT`.
    file: Option<&'a OutFile>,
    output: Output,
    count: i128,
    cut: usize,
}

impl Sort {
    pub(in crate::job) fn run(&self, files: &Files) -> Attempt<()> {
        let page = files.site.page;
        let is_copy = self.utility == Utility::Generate && self.after.is_none();
        if is_copy && files.copy_unknown(&files.targets("SYSUT1"), &files.targets("SYSUT2"))? {
            return Ok(());
        }
        let inputs = self.inputs(files)?;
        let format = files.format_of(&inputs.concat());
        let prefix = if format.form.is_varying() && self.utility != Utility::Generate { DESCRIPTOR } else { 0 };
        let middle = changed(&format.form, self.before.as_ref(), prefix, page)?;
        let last = Format { form: changed(&middle, self.after.as_ref(), prefix, page)?, ..format.clone() };
        let mut outlets = Outlets::new(self, files, &last, prefix)?;

        let image_length = self.keys.iter().map(|key| key.image_length()).sum();
        let longest = if middle.length() == 0 { LONGEST_LINE } else { middle.length() + prefix };
        let work = SortFile::new("SORTWK", image_length + longest).varying_from(image_length);
        work.begin(&mut RunUnit::new(), [SortKey::prefix(image_length)])?;
        let padding =
            if format.form.length() == 0 { self.reach() } else { format.form.length() * usize::from(prefix == 0) };
        let (mut read, mut accepted, mut entry) = (0, 0, Vec::new());
        for parts in inputs {
            let (mut records, mut last_image) = (Reader::new(parts, page, padding), Vec::new());
            while self.limit.is_none_or(|limit| accepted < limit)
                && let Some(record) = records.next()?
            {
                read += 1;
                let record = if prefix == 0 { Cow::from(record) } else { described(record).into() };
                let Some(record) = self.admit(record, read, accepted, page)? else { continue };
                accepted += 1;
                if self.keys.is_empty() {
                    outlets.write(record.into_owned())?;
                    continue;
                }
                entry.clear();
                let padded = self.padded(&record);
                self.keys.iter().try_for_each(|key| key.append_image(&padded, page, &mut entry))?;
                if self.utility == Utility::Merge && std::mem::replace(&mut last_image, entry.clone()) > entry {
                    return Err(conflict(format_args!("record {read} of the merge is out of sequence")));
                }
                entry.extend_from_slice(&record);
                work.release_sized(&entry, entry.len() as i64)?;
            }
        }
        work.sort()?;
        entry.resize(image_length + longest, 0);
        while let result = work.read(&mut entry)
            && result.status() != Status::AT_END
        {
            result?;
            let (image, record) = entry[..work.record_length() as usize].split_at(image_length);
            outlets.take(image, record)?;
        }
        outlets.finish(files, read)
    }

    fn inputs(&self, files: &Files) -> Attempt<Vec<Vec<Stored>>> {
        let is_unchanged = self.before.is_none() && self.after.is_none();
        let stated = files.targets(self.output_name()).first().map(|target| files.form_of(target)).transpose()?;
        let wanted = stated.flatten().filter(|_| is_unchanged);
        let mut names = match self.utility {
            Utility::Sort => vec!["SORTIN".to_owned()],
            Utility::Generate => vec!["SYSUT1".to_owned()],
            Utility::Merge => {
                (0..100).flat_map(|number| [format!("SORTIN{number:02}"), format!("SORTIN{number}")]).collect()
            }
        };
        names.dedup();
        if self.utility == Utility::Merge {
            names.retain(|name| !files.targets(name).is_empty());
            names.extend(names.is_empty().then(|| "SORTIN01".to_owned()));
        }
        names.iter().map(|name| files.parts(&files.required(name)?, wanted.as_ref())).collect()
    }

    fn output_name(&self) -> &'static str {
        if self.utility == Utility::Generate { "SYSUT2" } else { "SORTOUT" }
    }

    /// The record as `INREC` leaves it, if it is selected.
    fn admit<'a>(
        &self,
        record: Cow<'a, [u8]>,
        read: usize,
        accepted: usize,
        page: &CodePage,
    ) -> Attempt<Option<Cow<'a, [u8]>>> {
        if read <= self.skipped
            || !self.test.as_ref().map_or(Ok(true), |test| test.holds(&self.padded(&record), page))?
        {
            return Ok(None);
        }
        let changed = self.before.as_ref().map(|layout| layout.apply(&record, accepted as i128, page)).transpose()?;
        Ok(Some(changed.map_or(record, Cow::from)))
    }

    fn padded<'a>(&self, record: &'a [u8]) -> Cow<'a, [u8]> {
        if !self.pads_short_records {
            return record.into();
        }
        [record, &vec![0; self.reach().saturating_sub(record.len())]].concat().into()
    }

    /// How far into a record any statement looks.
    fn reach(&self) -> usize {
        let fields = self.keys.iter().map(|key| key.field).chain(self.sums.iter().flatten().copied()).map(Field::end);
        let tests = self.test.iter().chain(self.files.iter().flat_map(|file| &file.test)).map(Test::reach);
        let layouts = self.before.iter().chain(&self.after).chain(self.files.iter().flat_map(|file| &file.layout));
        fields.chain(tests).chain(layouts.map(Layout::reach)).max().unwrap_or(0)
    }
}

impl<'a> Outlets<'a> {
    fn new(sort: &'a Sort, files: &Files, format: &Format, prefix: usize) -> Attempt<Self> {
        let (page, name) = (files.site.page, sort.output_name());
        let is_plain =
            sort.files.is_empty() || !(files.targets(name).is_empty() || sort.files.iter().any(|it| it.dd == name));
        let outlet = |file: Option<&'a OutFile>| {
            let form = changed(&format.form, file.and_then(|file| file.layout.as_ref()), prefix, page)?;
            let target = files.required(file.map_or(name, |file| &file.dd))?.remove(0);
            Ok(Outlet {
                file,
                output: files.output(&target, &Format { form, ..format.clone() }, false)?,
                count: 0,
                cut: 0,
            })
        };
        let mut wanted = Vec::from_iter(is_plain.then_some(None).into_iter().chain(sort.files.iter().map(Some)));
        wanted.sort_by_key(|file| file.is_some_and(|file| file.saves));
        let outlets = wanted.into_iter().map(outlet).collect::<Attempt<_>>()?;
        Ok(Self { sort, page, prefix, outlets, total: None, count: 0, overflows: 0 })
    }

    /// Takes the next record in order.
    fn take(&mut self, image: &[u8], record: &[u8]) -> Attempt<()> {
        let Some(fields) = &self.sort.sums else { return self.write(record.into()) };
        if let Some((_, total)) = self.total.as_mut().filter(|(keys, _)| keys == image) {
            let add = |field: &Field| Ok(field.value(total, self.page)? + field.value(record, self.page)?);
            let sums = fields.iter().map(add).collect::<Attempt<Vec<_>>>()?;
            if fields.iter().zip(&sums).all(|(field, &sum)| field.fits(sum)) {
                for (field, sum) in fields.iter().zip(sums) {
                    field.store(sum, &mut total[field.offset..field.end()], self.page);
                }
                return Ok(());
            }
            self.overflows += 1;
        }
        self.total.replace((image.into(), record.into())).map_or(Ok(()), |(_, total)| self.write(total))
    }

    fn write(&mut self, mut record: Vec<u8>) -> Attempt<()> {
        let (page, mut is_taken) = (self.page, false);
        if let Some(layout) = &self.sort.after {
            record = layout.apply(&record, self.count, page)?;
        }
        self.count += 1;
        for Outlet { file, output, count, cut } in &mut self.outlets {
            let mut record = Cow::from(&record);
            if let Some(file) = file {
                if (file.saves && is_taken) || !file.test.as_ref().map_or(Ok(true), |test| test.holds(&record, page))? {
                    continue;
                }
                is_taken |= !file.saves;
                if let Some(layout) = &file.layout {
                    record = layout.apply(&record, *count, page)?.into();
                }
            }
            let mut data = record.get(self.prefix..).unwrap_or_default();
            if let (Form::Fixed(length), Utility::Sort | Utility::Merge) = (&output.format.form, self.sort.utility) {
                let (kept, lost) = data.split_at(data.len().min(*length));
                *cut += usize::from(lost.iter().any(|&byte| byte != page.space()));
                data = kept;
            }
            output.writer.put(data)?;
            *count += 1;
        }
        Ok(())
    }

    fn finish(mut self, files: &Files, read: usize) -> Attempt<()> {
        self.total.take().map_or(Ok(()), |(_, total)| self.write(total))?;
        if self.overflows > 0 {
            files.log(format_args!("{} records were not summed, since a total would have overflowed", self.overflows));
        }
        for Outlet { file, output, count, cut } in self.outlets {
            let name = file.map_or(self.sort.output_name(), |file| &file.dd);
            output.finish(files)?;
            let cut = if cut > 0 { format!(", of which {cut} were cut to fit") } else { String::new() };
            files.log(format_args!("{read} records read, {count} written to {name}{cut}"));
        }
        Ok(())
    }
}

/// The form of records once `layout` has changed them.
fn changed(form: &Form, layout: Option<&Layout>, prefix: usize, page: &CodePage) -> Attempt<Form> {
    let Some(layout) = layout.filter(|layout| form.length() > 0 || !layout.is_open()) else { return Ok(form.clone()) };
    let length = if form.length() == 0 { layout.reach() } else { form.length() + prefix };
    let length = layout.apply(&vec![0; length], 0, page)?.len().saturating_sub(prefix).max(1);
    Ok(if form.is_varying() { Form::Described(length) } else { Form::Fixed(length) })
}

fn described(record: &[u8]) -> Vec<u8> {
    [&((record.len() + DESCRIPTOR) as u16).to_be_bytes()[..], &[0, 0], record].concat()
}
