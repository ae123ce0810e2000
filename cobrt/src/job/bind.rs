//! Gives each `OPEN` of a program a file in the form that it expects: the data set itself if that has the form, and
//! otherwise a stand-in.

use std::path::PathBuf;

use super::allocate::{DataSet, Files, Target};
use super::data::{Dcb, Format, Reader, Scratch, Stored, Writer, catalog};
use super::transfer::{no_dd, staged};
use super::{Dd, conflict};
use crate::file::allocation::{Allocator, Binding, Form, Request};
use crate::file::{Attempt, Mode, Problem, Status};

impl Allocator for Files {
    fn bind(&self, request: &Request<'_>) -> Attempt<Binding> {
        let targets = self.targets_of(request)?;
        let is_written = matches!(request.mode, Mode::Output | Mode::Extend);
        let Some(first) = targets.first() else {
            return if is_written {
                Err(no_dd(request.name))
            } else {
                Ok(self.nothing(format!("no DD {}", request.name)))
            };
        };
        let binding = match first {
            Target::Unassigned => return Err(Problem::new(Status::NOT_PERMITTED, "its unit is not assigned")),
            Target::Reader if matches!(request.form, Form::Lines(_)) && !is_written => direct("/dev/stdin".into()),
            Target::Reader if !is_written => self.for_reading(request, &self.targets("SYSIN"))?,
            Target::DataSet(data_set) if !is_written && !data_set.path.exists() && request.mode == Mode::Input => {
                direct(data_set.path.clone())
            }
            Target::DataSet(data_set) if !request.form.is_sequential() => self.for_keys(request, data_set)?,
            _ if is_written => self.for_writing(request, first)?,
            _ => self.for_reading(request, &targets)?,
        };
        let shown = match first {
            Target::DataSet(data_set) => self.site.home(&data_set.name).ok(),
            _ => None,
        };
        Ok(Binding { shown, ..binding })
    }
}

impl Files {
    fn targets_of(&self, request: &Request<'_>) -> Attempt<Vec<Target>> {
        let name = request.name.to_uppercase();
        let mut targets = self.targets(&name);
        if targets.is_empty() {
            // In `UT-S-SALES`, only the last part is the name of the DD.
            targets = self.targets(name.rsplit('-').next().unwrap_or_default());
        }
        let on_reel = request.on_reel.to_string_lossy();
        let dd = match targets.first() {
            Some(Target::Tape(tape)) => Dd::labelled(&on_reel.replacen(request.name, tape, 1)),
            None if self.has_defaults => match (&request.form, request.mode) {
                (Form::Lines(_), Mode::Input) if !self.targets("SYSIN").is_empty() => Dd::reader(),
                (Form::Lines(_), Mode::Output) if request.is_printer => Dd::sysout(),
                _ => Dd::labelled(&on_reel),
            },
            _ => return Ok(targets),
        };
        self.resolve(&name, &dd)
    }

    /// A file that does not exist, which an optional one may be.
    fn nothing(&self, shown: String) -> Binding {
        Binding { shown: Some(shown.into()), ..direct(self.site.scratch().0.clone()) }
    }

    fn for_reading(&self, request: &Request<'_>, targets: &[Target]) -> Attempt<Binding> {
        if let [Target::DataSet(data_set)] = targets
            && !data_set.path.exists()
        {
            return Ok(direct(data_set.path.clone()));
        }
        let (parts, page) = (self.parts(targets, Some(&request.form))?, self.site.page);
        for Stored { name, format, .. } in parts.iter().filter(|part| part.format.cluster.is_none()) {
            require_length(name, &format.form, request, false)?;
        }
        if let [only] = &parts[..]
            && only.format.page == page
            && is_same(&only.format.form, &request.form)
        {
            let path = only.path.clone();
            let restamp = Box::new(move |_| catalog::restamp(&path));
            let on_close = (request.mode == Mode::InputOutput).then_some(restamp as _);
            return Ok(Binding { on_close, ..direct(only.path.clone()) });
        }
        self.stand_in(request, parts)
    }

    /// A copy of `parts`. What the program changes in it goes back when it is closed.
    fn stand_in(&self, request: &Request<'_>, parts: Vec<Stored>) -> Attempt<Binding> {
        let (scratch, page, files) = (self.site.scratch(), self.site.page, self.clone());
        let original = match &parts[..] {
            _ if request.mode == Mode::Input => None,
            [] => None,
            [only] => Some(only.clone()),
            _ => return Err(Problem::new(Status::NOT_PERMITTED, "a concatenation cannot be updated")),
        };
        let mut copy = staged(&scratch, Format::new(request.form.clone(), page));
        if request.form != Form::Other {
            let names = Vec::from_iter(parts.iter().map(|part| part.name.as_str())).join(", ");
            let copied = Reader::new(parts, page, 0).copy_to(Writer::new(&copy, Mode::Output, page)?);
            copied.map_err(|problem| conflict(format_args!("{names}: {}", problem.cause())))?;
        }
        copy.name = request.name.into();
        Ok(closing(scratch, move |_, _| {
            original.map_or(Ok(()), |original| files.replace(&original, Reader::new(vec![copy], page, 0)))
        }))
    }

    fn for_writing(&self, request: &Request<'_>, target: &Target) -> Attempt<Binding> {
        let (mut target, files, scratch) = (target.clone(), self.clone(), self.site.scratch());
        let is_lines = matches!(request.form, Form::Lines(_));
        let (dcb, is_text) = match &mut target {
            Target::DataSet(data_set) => {
                data_set.appends |= request.mode == Mode::Extend;
                let mut dcb = data_set.dcb.clone().or_like(&data_set.path)?;
                // What only a later step reads must stay in records.
                dcb.has_asa |= request.is_printer && data_set.name.starts_with("&&");
                let binding_form = if data_set.appends { &dcb.form } else { &data_set.dcb.form };
                if let (Some(form), None) = (binding_form, data_set.cluster(self)?) {
                    require_length(&data_set.name, form, request, dcb.has_asa)?;
                }
                let is_text = request.is_printer && !dcb.has_asa;
                (dcb, is_text)
            }
            Target::Sysout(_, dcb) if dcb.has_asa && !request.is_printer => (dcb.clone(), false),
            _ => (Dcb::default(), true),
        };
        if request.form.is_sequential() {
            std::fs::File::create(&scratch.0)?;
        }
        let (form, is_printer, has_asa) = (request.form.clone(), request.is_printer, dcb.has_asa);
        let binding = closing(scratch, move |scratch, has_text| {
            let mut format = Format::new(if has_text { Form::Lines(0) } else { form }, files.site.page);
            format.has_asa = has_asa && (!has_text || (is_lines && !is_printer));
            files.deliver(scratch, format, &target)
        });
        Ok(Binding { has_asa, is_text, ..binding })
    }

    /// An indexed, relative or direct file is worked on where it lies, unless it was copied in as plain records.
    fn for_keys(&self, request: &Request<'_>, data_set: &DataSet) -> Attempt<Binding> {
        let mut binding = Binding { extents: data_set.dcb.extents.clone(), ..direct(data_set.path.clone()) };
        let is_empty = !data_set.path.metadata().is_ok_and(|file| file.len() > 0);
        let cluster = match data_set.cluster(self) {
            // Another SELECT may have it open. Whether the two can share it is for the file to say.
            Err(problem) if problem.status == Status::IN_USE => return Ok(binding),
            cluster => cluster?,
        };
        match (cluster.map(|cluster| cluster.format.form), &request.form) {
            (Some(Form::Indexed(keys)), Form::Indexed(declared)) => {
                let wanted = data_set.order.as_ref().unwrap_or(&keys.keys[0].0);
                if declared.keys[0].0 != *wanted {
                    let (name, declared) = (&data_set.name, &declared.keys[0].0);
                    return Err(conflict(format_args!(
                        "{name} has the key {wanted:?}; the program expects {declared:?}"
                    )));
                }
                binding.keys = Some(keys);
            }
            (None, Form::Indexed(_) | Form::Relative(_)) if request.mode != Mode::Output && data_set.path.exists() => {
                if !is_empty || request.mode == Mode::Input {
                    return self.stand_in(request, vec![data_set.stored(self, Some(&request.form))?]);
                }
                let format = Format::new(request.form.clone(), self.site.page);
                let empty = Stored { name: data_set.name.clone(), path: data_set.path.clone(), format, order: None };
                Writer::new(&empty, Mode::Output, self.site.page)?.close()?;
                catalog::forget(&data_set.path)?;
            }
            (None, _) if request.mode == Mode::Output => catalog::forget(&data_set.path)?,
            _ => {}
        }
        Ok(binding)
    }
}

fn direct(path: PathBuf) -> Binding {
    Binding { path, ..Binding::default() }
}

fn closing(scratch: Scratch, on_close: impl FnOnce(&Scratch, bool) -> Attempt<()> + Send + 'static) -> Binding {
    let binding = direct(scratch.0.clone());
    Binding { on_close: Some(Box::new(move |has_text| on_close(&scratch, has_text))), ..binding }
}

fn is_same(stored: &Form, wanted: &Form) -> bool {
    stored == wanted || (wanted.is_varying() && std::mem::discriminant(stored) == std::mem::discriminant(wanted))
}

/// Fixed records must be as long as the program says. A print line may differ by its control character.
fn require_length(name: &str, form: &Form, request: &Request<'_>, has_asa: bool) -> Attempt<()> {
    match (form, &request.form) {
        (Form::Fixed(stored), Form::Fixed(wanted))
            if stored.abs_diff(*wanted) > usize::from(has_asa || request.is_printer) =>
        {
            Err(conflict(format_args!("{name} has records of {stored} bytes; the program expects {wanted}")))
        }
        _ => Ok(()),
    }
}
