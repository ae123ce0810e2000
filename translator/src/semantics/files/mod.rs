//! File descriptions: SELECT and FD together give a handle and a record area.

mod assign;
mod clauses;
mod handle;
mod recording;

pub(super) use self::assign::Medium;
use self::assign::Placement;
use self::clauses::VendorClauses;
use super::data::Pending;
use super::scope::{Symbol, unqualified};
use super::{Checked, Checker, error, unsupported};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::files::{Assignment, PageEnd, Recording};
use crate::ir::{Argument, File, FileId, Item, ItemId, Kind, Num, Organization, Place, Slice, Storage};
use crate::syntax::ast::{self, Access, AssignBinding, Environment, ExprKind, FileDescription, QualifiedName, Select};

/// What the verbs need to know of a file.
#[derive(Clone)]
pub(super) struct FileInfo {
    pub records: Vec<ItemId>,
    /// The whole record area.
    pub area: Place,
    pub access: Access,
    pub is_varying: bool,
    pub length: Option<ItemId>,
    pub status: Option<Place>,
    /// The item that holds its name.
    pub name: Option<ItemId>,
    pub relative_key: Option<ItemId>,
    /// The primary key, then the alternates.
    pub keys: Vec<ItemId>,
    /// The page's shape, and whether items give any of it.
    pub linage: Option<(Argument, bool)>,
    pub vendor: VendorClauses,
}

pub(super) struct Declared<'a> {
    id: FileId,
    select: &'a Select,
    description: &'a FileDescription,
    placement: Placement,
    records: Vec<ItemId>,
    /// The records that are user labels, and not data.
    labels: Vec<ItemId>,
    /// The first of its longest records.
    longest: ItemId,
}

impl Checker<'_> {
    pub(super) fn file_section<'a>(
        &mut self,
        program: &'a ast::Program,
        pending: &mut Pending<'a>,
    ) -> Vec<Declared<'a>> {
        let (selects, descriptions) = (&program.environment.files, &program.data.files);
        let is_described = |select: &Select| descriptions.iter().any(|it| it.name.text == select.name.text);
        let takes_checkpoints = |select: &Select| {
            let names = [assign::target(select), select.name.text.clone(), select.name.text.chars().take(8).collect()];
            program.environment.rerun_receivers.iter().any(|receiver| names.contains(&receiver.text))
        };
        for select in selects.iter().filter(|select| !is_described(select) && !takes_checkpoints(select)) {
            let message = format!("{} has no FD or SD entry", select.name.text);
            self.diagnostics.push(Diagnostic::error(Code::InvalidFile, select.name.span, message));
        }
        let mut files = Vec::new();
        for description in descriptions {
            let declared = self.declare_file(selects, description, pending);
            files.extend(self.reported(declared));
        }

        let mut areas: Vec<Vec<&Declared>> = files.iter().map(|file| vec![file]).collect();
        for names in &program.environment.same_record_areas {
            self.diagnostics.extend(names.iter().filter_map(|name| self.file(name).err()).collect::<Vec<_>>());
            let is_named = |file: &&Declared| names.iter().any(|name| name.text == file.select.name.text);
            let merged = areas.extract_if(.., |area| area.iter().any(is_named)).flatten().collect();
            areas.push(merged);
        }
        for area in areas {
            let records: Vec<_> =
                area.iter().flat_map(|file| file.records.iter().copied().chain([file.longest])).collect();
            let external = area.iter().find(|file| file.description.is_external);
            let storage = external
                .map_or(Storage::FileArea, |file| Storage::External(format!("{} record", file.select.name.text)));
            self.share(&records, storage);
        }
        files
    }

    fn declare_file<'a>(
        &mut self,
        selects: &'a [Select],
        description: &'a FileDescription,
        pending: &mut Pending<'a>,
    ) -> Checked<Declared<'a>> {
        let name = &description.name;
        let mut matching = selects.iter().filter(|select| select.name.text == name.text);
        let (select, repeated) = (matching.next(), matching.next());
        let placement = select.map(|select| self.placement(select, description));
        let placement = placement.and_then(|placement| self.reported(placement)).unwrap_or_default();
        let organization = match select {
            _ if description.is_sort => Organization::Sort,
            _ if !description.reports.is_empty() && !self.rules.report.uses_carriage_control => Organization::Line,
            Some(select) => self.organization(select, placement.medium),
            None => Organization::Sequential,
        };
        let id = self.unit.files.add(File {
            name: name.text.clone(),
            origin: self.origin(name.span),
            comments: select.iter().flat_map(|select| &select.comments).chain(&description.comments).cloned().collect(),
            owner: self.current,
            organization,
            assigned_to: String::new(),
            is_external: description.is_external,
            records: Vec::new(),
            name_item: None,
            setup: Vec::new(),
        });
        let is_repeated =
            repeated.is_some() || self.file(name).is_ok_and(|other| self.unit.files[other].owner == self.current);
        self.scope_mut().declare(&name.text, Symbol::File(id), description.is_global);
        let mut records = self.records(&description.records, Some(id), description.is_global, pending);
        let is_label = |record: &mut ItemId| {
            description.label_records.iter().any(|it| it.text == self.unit.items[*record].label())
        };
        let labels = Vec::from_iter(records.extract_if(.., is_label));
        let Some(select) = select else {
            return error(Code::InvalidFile, name.span, format!("{} has no SELECT entry", name.text));
        };
        if is_repeated {
            return error(Code::Duplicate, name.span, format!("{} is declared twice", name.text));
        }
        let unstated = if description.reports.is_empty() { 0 } else { self.rules.report.record_length };
        let clause = description
            .record_size
            .as_ref()
            .filter(|_| self.rules.files.heeds_record_clause || records.is_empty() || !description.reports.is_empty());
        let stated = clause.and_then(|size| size.max).map_or(unstated, |max| max as usize);
        let longest = match records.iter().copied().rev().max_by_key(|&record| self.unit.items[record].size) {
            Some(record) if self.unit.items[record].size >= stated => record,
            None if stated == 0 => return error(Code::InvalidFile, name.span, format!("{} has no record", name.text)),
            _ => self
                .unit
                .items
                .add(Item { size: stated, ..self.hidden(&format!("{}-AREA", name.text), Kind::TEXT, name.span) }),
        };
        Ok(Declared { id, select, description, placement, records, labels, longest })
    }

    /// Settles the clauses that name items, now that all are declared.
    pub(super) fn complete_files(&mut self, files: &[Declared], environment: &Environment) {
        for file in files {
            let info = self.complete_file(file, files, environment);
            let info = self.reported(info);
            self.files.extend(info.map(|info| (file.id, info)));
        }
    }

    fn complete_file(&mut self, file: &Declared, files: &[Declared], environment: &Environment) -> Checked<FileInfo> {
        let Declared { select, description, .. } = file;
        let organization = self.unit.files[file.id].organization;
        let has_slots = organization == Organization::Slots;
        let is_random = has_slots && self.rules.files.slots.is_some_and(|slots| slots.imply_random_access);
        let access = select.access.map_or(if is_random { Access::Random } else { Access::Sequential }, |it| it.value);
        self.check_organization(file, organization, access)?;
        let lengths = self.lengths(file, organization);
        let relative_key = select.relative_key.as_ref().or(select.actual_key.as_ref().filter(|_| has_slots));
        let key_names = select.record_key.iter().chain(select.alternate_keys.iter().map(|key| &key.name));
        let info = FileInfo {
            records: file.records.clone(),
            area: Place::of(file.longest),
            access,
            is_varying: lengths.min < lengths.max
                || (lengths.has_descriptors && self.rules.files.recording == Recording::Stated),
            length: lengths.item.map(|name| self.integer_item(name)).transpose()?,
            status: select.status.as_ref().map(|name| self.status_item(name)).transpose()?,
            name: self.assigned_item(select)?,
            relative_key: relative_key.map(|name| self.integer_item(name)).transpose()?,
            keys: key_names.map(|name| self.key_item(name, &file.records)).collect::<Checked<_>>()?,
            linage: description.linage.as_ref().map(|linage| self.linage(linage)).transpose()?,
            vendor: self.vendor_clauses(file, files, environment)?,
        };
        self.check_vendor_keys(file, access, &info.vendor, info.keys.first().copied())?;
        let assigned_to = match (file.placement.medium, info.name.or(info.vendor.title)) {
            (Medium::Console(console), _) => console.replace('_', " "),
            (_, Some(item)) => format!("the value of {}", self.unit.items[item].label()),
            (_, None) => file.placement.name.clone(),
        };
        let setup = self.handle(file, &info, &lengths, environment);
        (self.unit.files[file.id].setup, self.unit.files[file.id].assigned_to) = (setup, assigned_to);
        (self.unit.files[file.id].records, self.unit.files[file.id].name_item) = (info.records.clone(), info.name);
        Ok(info)
    }

    fn check_organization(&self, file: &Declared, organization: Organization, access: Access) -> Checked<()> {
        let (select, is_indexed) = (file.select, matches!(organization, Organization::Indexed | Organization::Isam));
        let is_relative = organization == Organization::Relative;
        let rules = [
            (is_indexed == select.record_key.is_some(), "an indexed file, and no other, has a RECORD KEY"),
            (is_indexed || select.alternate_keys.is_empty(), "only an indexed file has alternate keys"),
            (
                is_relative || organization == Organization::Slots || select.relative_key.is_none(),
                "only a relative file has a RELATIVE KEY",
            ),
            (
                organization.is_keyed() || access == Access::Sequential,
                "only an indexed or relative file has this access mode",
            ),
            (
                !is_relative || access == Access::Sequential || select.relative_key.is_some(),
                "this access mode needs a RELATIVE KEY",
            ),
            (
                file.description.linage.is_none() || organization <= Organization::Line,
                "only a sequential file has LINAGE",
            ),
        ];
        if let Some((_, broken)) = rules.into_iter().find(|(holds, _)| !holds) {
            return error(Code::InvalidFile, select.name.span, broken);
        }
        match &file.description.code_set {
            Some(name) if self.rules.files.heeds_code_set && self.alphabet(name)?.is_some() => {
                Err(unsupported(name.span, "a CODE-SET other than the program's own"))
            }
            _ => Ok(()),
        }
    }

    fn status_item(&self, name: &QualifiedName) -> Checked<Place> {
        let item = self.item(name)?;
        if self.unit.items[item].size != 2 || !self.unit.tables_of(item).is_empty() {
            return error(
                Code::InvalidFile,
                name.name.span,
                "a FILE STATUS item has two characters, and is not in a table",
            );
        }
        Ok(Place::of(item))
    }

    pub(super) fn whole_item(&self, name: &QualifiedName) -> Checked<ItemId> {
        let item = self.item(name)?;
        if !self.unit.tables_of(item).is_empty() || self.unit.items[item].kind == Kind::Counter {
            return error(
                Code::InvalidFile,
                name.name.span,
                format!("{} must be data, and not in a table", name.name.text),
            );
        }
        Ok(item)
    }

    fn key_item(&self, name: &QualifiedName, records: &[ItemId]) -> Checked<ItemId> {
        let key = self.item_within(name, records)?;
        if !self.unit.tables_of(key).is_empty() {
            return error(Code::InvalidFile, name.name.span, "a key cannot be in a table");
        }
        self.require_whole_bytes(key, name.name.span, "a key")?;
        Ok(key)
    }

    fn assigned_item(&self, select: &Select) -> Checked<Option<ItemId>> {
        let Some(ExprKind::Reference(reference)) = select.assign.target.as_ref().map(|target| &target.kind) else {
            return Ok(None);
        };
        match select.assign.binding {
            Some(AssignBinding::External) => Ok(None),
            Some(AssignBinding::Dynamic) => self.item(&reference.name).map(Some),
            None if self.rules.files.assignment != Assignment::Path => Ok(None),
            None => {
                Ok(self.item(&reference.name).ok().filter(|&item| self.notes(self.unit.record_of(item)).file.is_none()))
            }
        }
    }

    fn linage(&mut self, linage: &ast::Linage) -> Checked<(Argument, bool)> {
        let mut number = |lines: Option<&ast::Expr>| lines.map(|lines| self.number(lines)).transpose();
        let (footing, top, bottom) =
            (number(linage.footing.as_ref())?, number(linage.top.as_ref())?, number(linage.bottom.as_ref())?);
        let (lines, top, bottom) =
            (self.number(&linage.lines)?, top.unwrap_or(Num::int(0)), bottom.unwrap_or(Num::int(0)));
        // Before ANS-74, the last line of the page raised END-OF-PAGE.
        let footing = footing.or((self.rules.files.printing.page_end != PageEnd::Invalid).then(|| lines.clone()));
        let varies = [&lines, &top, &bottom].into_iter().chain(&footing).any(|number| number.as_int().is_none());
        Ok((page_of(lines, footing, top, bottom), varies))
    }

    pub(super) fn file_info(&self, file: FileId, span: crate::source::Span) -> Checked<FileInfo> {
        let message = || format!("{} cannot be used, because its description has an error", self.unit.files[file].name);
        self.files.get(&file).cloned().ok_or_else(|| Diagnostic::error(Code::InvalidFile, span, message()))
    }

    /// The file whose LINAGE-COUNTER `name` is.
    pub(super) fn linage_file(&self, name: &QualifiedName) -> Checked<FileId> {
        let has_linage = |file: &FileId| self.files.get(file).is_some_and(|info| info.linage.is_some());
        let is_visible = |file: &FileId| {
            let name = ast::Name { text: self.unit.files[*file].name.clone(), span: name.name.span };
            self.candidates(&unqualified(&name)).contains(&Symbol::File(*file))
        };
        let files: Vec<_> = match name.qualifiers.first() {
            Some(qualifier) => vec![self.file(qualifier)?],
            None => self.unit.files.ids().filter(is_visible).collect(),
        };
        match Vec::from_iter(files.into_iter().filter(has_linage))[..] {
            [only] => Ok(only),
            _ => error(Code::Ambiguous, name.name.span, "LINAGE-COUNTER must belong to exactly one file with LINAGE"),
        }
    }
}

impl FileInfo {
    /// The first `length` characters of the record area.
    pub fn first(&self, length: Num) -> Place {
        Place { slice: Some(Box::new(Slice::First(length))), ..self.area.clone() }
    }
}

/// A `Linage`.
pub(super) fn page_of(lines: Num, footing: Option<Num>, top: Num, bottom: Num) -> Argument {
    let footing =
        footing.map_or(Argument::Constant("None"), |it| Argument::Variant("Some", vec![Argument::Integer(it)]));
    let [lines, top, bottom] = [lines, top, bottom].map(Argument::Integer);
    Argument::Struct("Linage", vec![("lines", lines), ("footing", footing), ("top", top), ("bottom", bottom)])
}
