//! File descriptions: SELECT and FD together give a handle and a record area.

use super::data::Pending;
use super::scope::{Symbol, unqualified};
use super::{Checked, Checker, error, unsupported};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::files::{Assignment, Recording};
use crate::ir::{Argument, File, FileId, Item, ItemId, Kind, Num, Organization, Place, Slice, Storage, Text};
use crate::syntax::ast::{self, Access, AssignBinding, ExprKind, FileDescription, Literal, QualifiedName, Select};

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
}

pub(super) struct Declared<'a> {
    id: FileId,
    select: &'a Select,
    description: &'a FileDescription,
    records: Vec<ItemId>,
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
        for select in selects.iter().filter(|select| !descriptions.iter().any(|it| it.name.text == select.name.text)) {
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
        let organization = match select.and_then(|select| select.organization).map(|it| it.value) {
            _ if description.is_sort => Organization::Sort,
            _ if !description.reports.is_empty() && !self.rules.report.uses_carriage_control => Organization::Line,
            Some(ast::Organization::LineSequential) => Organization::Line,
            Some(ast::Organization::Relative) => Organization::Relative,
            Some(ast::Organization::Indexed) => Organization::Indexed,
            None if select.is_some_and(|select| console_constructor(select).is_some()) => Organization::Line,
            Some(ast::Organization::Sequential) | None => Organization::Sequential,
        };
        let id = self.unit.files.add(File {
            name: name.text.clone(),
            origin: self.origin(name.span),
            comments: select.iter().flat_map(|select| &select.comments).chain(&description.comments).cloned().collect(),
            owner: self.current,
            organization,
            assigned_to: String::new(),
            is_external: description.is_external,
            setup: Vec::new(),
        });
        let is_repeated =
            repeated.is_some() || self.file(name).is_ok_and(|other| self.unit.files[other].owner == self.current);
        self.scope_mut().declare(&name.text, Symbol::File(id), description.is_global);
        let records = self.records(&description.records, Some(id), description.is_global, pending);
        let Some(select) = select else {
            return error(Code::InvalidFile, name.span, format!("{} has no SELECT entry", name.text));
        };
        if is_repeated {
            return error(Code::Duplicate, name.span, format!("{} is declared twice", name.text));
        }
        let unstated = if description.reports.is_empty() { 0 } else { self.rules.report.record_length };
        let stated = description.record_size.as_ref().and_then(|size| size.max).map_or(unstated, |max| max as usize);
        let longest = match records.iter().copied().rev().max_by_key(|&record| self.unit.items[record].size) {
            Some(record) if self.unit.items[record].size >= stated => record,
            None if stated == 0 => return error(Code::InvalidFile, name.span, format!("{} has no record", name.text)),
            _ => self
                .unit
                .items
                .add(Item { size: stated, ..self.hidden(&format!("{}-AREA", name.text), Kind::TEXT, name.span) }),
        };
        Ok(Declared { id, select, description, records, longest })
    }

    /// Settles the clauses that name items, now that all are declared.
    pub(super) fn complete_files(&mut self, files: &[Declared]) {
        for file in files {
            let info = self.complete_file(file);
            let info = self.reported(info);
            self.files.extend(info.map(|info| (file.id, info)));
        }
    }

    fn complete_file(&mut self, file: &Declared) -> Checked<FileInfo> {
        let Declared { select, description, .. } = file;
        let organization = self.unit.files[file.id].organization;
        let access = select.access.map_or(Access::Sequential, |access| access.value);
        self.check_organization(file, organization, access)?;
        let max = self.unit.items[file.longest].size;
        let is_stated = self.rules.files.recording == Recording::Stated && organization != Organization::Line;
        let mode = description.recording_mode.as_ref().filter(|_| is_stated).map(|mode| mode.text.starts_with('F'));
        let has_one_size = description.record_size.as_ref().is_some_and(|size| size.min.is_none() && !size.varying);
        let is_fixed = mode.unwrap_or(is_stated && has_one_size);
        let min = if is_fixed { max } else { self.shortest_record(file) };
        let length = description.record_size.as_ref().and_then(|size| size.depending_on.as_ref());
        let key_names = select.record_key.iter().chain(select.alternate_keys.iter().map(|key| &key.name));
        let info = FileInfo {
            records: file.records.clone(),
            area: Place::of(file.longest),
            access,
            is_varying: min < max,
            length: length.map(|name| self.integer_item(name)).transpose()?,
            status: select.status.as_ref().map(|name| self.status_item(name)).transpose()?,
            name: self.assigned_item(select)?,
            relative_key: select.relative_key.as_ref().map(|name| self.integer_item(name)).transpose()?,
            keys: key_names.map(|name| self.key_item(name, &file.records)).collect::<Checked<_>>()?,
            linage: description.linage.as_ref().map(|linage| self.linage(linage)).transpose()?,
        };

        let text = |text: &str| Argument::Str(Text::Literal(text.into()));
        let integer = |value: usize| Argument::Integer(Num::int(value));
        let range = |&key: &ItemId| {
            Argument::Range(self.unit.items[key].offset, self.unit.items[key].offset + self.unit.items[key].size)
        };
        let (name, assigned) = (&select.name.text, self.assigned_name(select));
        let mut setup = vec![match console_constructor(select) {
            _ if organization == Organization::Sort => ("new", vec![text(name), integer(max)]),
            Some(constructor) => (constructor, vec![text(name), integer(max)]),
            None => (
                "new",
                [text(name), text(&assigned), integer(max)].into_iter().chain(info.keys.first().map(range)).collect(),
            ),
        }];
        setup.extend(info.is_varying.then(|| ("varying_from", vec![integer(min)])));
        if is_stated && organization == Organization::Sequential && (min < max || mode == Some(false)) {
            setup.push(("with_descriptors", Vec::new()));
        }
        if self.charset().page().is_ebcdic() && !matches!(organization, Organization::Relative | Organization::Indexed)
        {
            setup.push(("code_page", vec![Argument::Constant("CODE_PAGE")]));
        }
        setup.extend(select.optional.then(|| ("optional", Vec::new())));
        match access {
            Access::Sequential => {}
            Access::Random => setup.push(("access", vec![Argument::Constant("Access::Random")])),
            Access::Dynamic | Access::Extended => setup.push(("access", vec![Argument::Constant("Access::Dynamic")])),
        }
        for (key, item) in select.alternate_keys.iter().zip(info.keys.iter().skip(1)) {
            setup.push((
                if key.duplicates { "alternate_key_with_duplicates" } else { "alternate_key" },
                vec![range(item)],
            ));
        }
        if let Some(Kind::Number(numeric)) = info.relative_key.map(|key| &self.unit.items[key].kind) {
            setup.push(("key_digits", vec![integer(numeric.digits.into())]));
        }
        if let Some((linage, false)) = &info.linage {
            setup.push(("linage", vec![linage.clone()]));
        }
        let assigned_to = match (console_constructor(select), info.name) {
            (Some(console), _) => console.replace('_', " "),
            (None, Some(_)) => format!("the value of {assigned}"),
            (None, None) => assigned,
        };
        (self.unit.files[file.id].setup, self.unit.files[file.id].assigned_to) = (setup, assigned_to);
        Ok(info)
    }

    fn check_organization(&self, file: &Declared, organization: Organization, access: Access) -> Checked<()> {
        let (select, is_indexed) = (file.select, organization == Organization::Indexed);
        let is_relative = organization == Organization::Relative;
        let rules = [
            (is_indexed == select.record_key.is_some(), "an indexed file, and no other, has a RECORD KEY"),
            (is_indexed || select.alternate_keys.is_empty(), "only an indexed file has alternate keys"),
            (is_relative || select.relative_key.is_none(), "only a relative file has a RELATIVE KEY"),
            (
                is_indexed || is_relative || access == Access::Sequential,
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
            Some(name) if self.alphabet(name)?.is_some() => {
                Err(unsupported(name.span, "a CODE-SET other than the program's own"))
            }
            _ => Ok(()),
        }
    }

    fn shortest_record(&self, file: &Declared) -> usize {
        let least = |&record: &ItemId| match self.varying_table(record).map(|(table, _)| &self.unit.items[table]) {
            Some(table) => table.offset + table.size * table.occurs.as_ref().map_or(1, |occurs| occurs.min),
            None => self.unit.items[record].size,
        };
        let stated = file.description.record_size.as_ref().and_then(|size| size.min).map(|min| min as usize);
        file.records.iter().chain([&file.longest]).map(least).chain(stated).min().unwrap_or(0)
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

    fn key_item(&self, name: &QualifiedName, records: &[ItemId]) -> Checked<ItemId> {
        let key = self.item_within(name, records)?;
        if !self.unit.tables_of(key).is_empty() {
            return error(Code::InvalidFile, name.name.span, "a key cannot be in a table");
        }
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

    fn assigned_name(&self, select: &Select) -> String {
        let name = assigned_name(select);
        let is_word = name.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'-');
        let is_dd = self.rules.files.assignment == Assignment::DdName && is_word && select.assign.binding.is_none();
        name.rsplit_once('-').filter(|_| is_dd).map_or(&name[..], |(_, last)| last).to_owned()
    }

    fn linage(&mut self, linage: &ast::Linage) -> Checked<(Argument, bool)> {
        let mut varies = false;
        let mut lines = |lines: Option<&ast::Expr>| {
            let number = lines.map_or(Ok(Num::int(0)), |lines| self.number(lines))?;
            varies |= number.as_int().is_none();
            Ok(Argument::Integer(number))
        };
        let footing = match &linage.footing {
            Some(footing) => Argument::Variant("Some", vec![lines(Some(footing))?]),
            None => Argument::Constant("None"),
        };
        let fields = vec![
            ("lines", lines(Some(&linage.lines))?),
            ("footing", footing),
            ("top", lines(linage.top.as_ref())?),
            ("bottom", lines(linage.bottom.as_ref())?),
        ];
        Ok((Argument::Struct("Linage", fields), varies))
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

fn console_constructor(select: &Select) -> Option<&'static str> {
    match select.assign.device.as_ref().filter(|_| select.assign.target.is_none())?.text.as_str() {
        "KEYBOARD" => Some("standard_input"),
        "DISPLAY" => Some("standard_output"),
        _ => None,
    }
}

fn assigned_name(select: &Select) -> String {
    match select.assign.target.as_ref().map(|target| &target.kind) {
        Some(ExprKind::Literal(Literal::Text(name))) => name.clone(),
        Some(ExprKind::Reference(reference)) => reference.name.name.text.clone(),
        _ => select.name.text.clone(),
    }
}
