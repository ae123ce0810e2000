//! The data division: from a list of entries to laid-out records.

mod constant;
mod encoding;
mod kind;
mod layout;
mod picture;
mod references;
mod varying;

pub(super) use self::kind::Inherited;
use super::function::COUNTERS;
use super::operand::Sender;
use super::scope::Symbol;
use super::{Checked, Checker, ItemNotes, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::data::Form;
use crate::ir::{Cond, ConditionId, ConditionName, FileId, Item, ItemId, Kind, Num, Occurs, Operand, Storage};
use crate::syntax::ast::{self, DataEntry, Expr, Usage};

/// The most subscripts that an item can take.
const DEEPEST_TABLE: usize = COUNTERS.len();

/// The entries whose clauses name other items, which may be declared later.
#[derive(Default)]
pub(super) struct Pending<'a> {
    items: Vec<(ItemId, &'a DataEntry)>,
    conditions: Vec<(ConditionId, &'a DataEntry)>,
}

/// An entry with those that belong to it.
struct Node<'a> {
    entry: &'a DataEntry,
    /// Items, condition-names and, for a record, RENAMES entries.
    under: Vec<Node<'a>>,
}

/// What an entry takes from its surroundings.
#[derive(Clone, Copy, Default)]
struct Context {
    inherited: Inherited,
    is_global: bool,
}

impl Checker<'_> {
    pub(super) fn data_division(&mut self, program: &ast::Program) {
        let (data, mut pending) = (&program.data, Pending::default());
        let files = self.file_section(program, &mut pending);
        let sections = [
            (&data.working_storage, Storage::Working, false),
            (&data.local_storage, Storage::Working, true),
            (&data.linkage, Storage::Linkage, false),
        ];
        for (entries, storage, is_local) in sections {
            let first = self.unit.items.next_id();
            let records = self.records(entries, None, false, &mut pending);
            self.allocate(&records, &storage, &pending);
            let holders = self
                .unit
                .items
                .iter()
                .skip(first.index())
                .filter(|(_, item)| is_local && item.storage == Storage::Working);
            self.unit.programs[self.current].locals.extend(holders.map(|(id, _)| id));
        }
        self.resolve_references(&pending);
        self.complete_files(&files, &program.environment);
    }

    /// Declares and lays out the records of one section, or of `file`.
    pub(super) fn records<'a>(
        &mut self,
        entries: &'a [DataEntry],
        file: Option<FileId>,
        is_global: bool,
        pending: &mut Pending<'a>,
    ) -> Vec<ItemId> {
        let mut records: Vec<ItemId> = Vec::new();
        // A constant may give the length of a record, and a record may use a constant.
        let mut constants: Vec<_> = entries.iter().filter(|entry| entry.level == 78).collect();
        constants.retain(|entry| self.constant(entry).is_err());
        let mut unread = entries.iter();
        for node in self.tree(entries) {
            for entry in unread.by_ref().take_while(|entry| !std::ptr::eq(*entry, node.entry)) {
                // An error is reported in the last round.
                _ = (entry.level == 78).then(|| self.constant(entry));
            }
            let context = Context { is_global: is_global || node.entry.clauses.global.is_some(), ..Context::default() };
            let record = self.declare(&node, None, &records, context, pending);
            self.notes.entry(record).or_default().file = file;
            self.lay_out(record);
            for renaming in node.under.iter().filter(|node| node.entry.level == 66) {
                let result =
                    self.renames(renaming.entry, record).map(|item| self.name(item, renaming, context, pending));
                self.reported(result);
            }
            records.push(record);
        }
        for entry in constants {
            let result = self.constant(entry);
            self.reported(result);
        }
        records
    }

    /// Gives storage to each record together with those that redefine it.
    fn allocate(&mut self, records: &[ItemId], storage: &Storage, pending: &Pending) {
        let is_view = |record: &ItemId| matches!(self.unit.items[*record].storage, Storage::Redefines(_));
        let areas: Vec<_> = records.chunk_by(|_, next| is_view(next)).collect();
        for area in areas {
            let position = pending.items.binary_search_by_key(&area[0], |(item, _)| *item);
            let storage = match position.map(|position| &pending.items[position].1.clauses) {
                Ok(clauses) if clauses.external.is_some() => {
                    Storage::External(self.unit.items[area[0]].label().to_owned())
                }
                Ok(clauses) if clauses.based.is_some() => Storage::Linkage,
                _ => storage.clone(),
            };
            self.share(area, storage);
        }
    }

    fn tree<'a>(&mut self, entries: &'a [DataEntry]) -> Vec<Node<'a>> {
        let mut roots: Vec<Node> = Vec::new();
        for entry in entries {
            let node = Node { entry, under: Vec::new() };
            match (entry.level, roots.last_mut()) {
                (78, _) => {}
                (1 | 77, _) => roots.push(node),
                (66, Some(record)) => record.under.push(node),
                (level, Some(mut parent)) if level == 88 || parent.entry.level != 77 => {
                    let holds = |last: &Node| last.entry.level < level && (level == 88 || last.entry.level < 50);
                    while parent.under.last().is_some_and(holds) {
                        let last = parent.under.len() - 1;
                        parent = &mut parent.under[last];
                    }
                    parent.under.push(node);
                }
                (level, _) => {
                    let message = format!("a level {level:02} entry must belong to a level 01 record");
                    self.diagnostics.push(Diagnostic::error(Code::InvalidLevel, entry.span, message));
                    roots.extend((level < 50).then_some(node));
                }
            }
        }
        roots
    }

    fn declare<'a>(
        &mut self,
        node: &Node<'a>,
        parent: Option<ItemId>,
        siblings: &[ItemId],
        context: Context,
        pending: &mut Pending<'a>,
    ) -> ItemId {
        let (entry, clauses) = (node.entry, &node.entry.clauses);
        let context = Context { inherited: context.inherited.with(clauses), ..context };
        let members: Vec<_> = node.under.iter().filter(|node| node.entry.level < 50).collect();
        let mut item = Item::new(
            entry.name.as_ref().map(|name| name.text.clone()),
            Kind::Group,
            self.current,
            self.origin(entry.span),
        );
        (item.parent, item.comments) = (parent, entry.comments.clone());
        if members.is_empty() {
            let kind = self
                .kind(clauses, context.inherited, entry.span)
                .or_else(|error| self.long_filler(entry, context.inherited).ok_or(error));
            (item.kind, item.size) = self.reported(kind).unwrap_or((Kind::TEXT, 1));
            item.clauses = kind::describe(clauses, context.inherited);
        } else if let Some(picture) = &clauses.picture {
            let error = Diagnostic::error(Code::InvalidClause, picture.span, "a group cannot have a PICTURE");
            self.diagnostics
                .push(error.with_hint("the entry that follows has a higher level number, which makes this a group"));
        }
        item.placement.is_any_length = clauses.any_length.is_some();
        let base = clauses.redefines.as_ref().map(|name| self.redefined(name, siblings));
        item.storage = match base.and_then(|base| self.reported(base)) {
            Some(base) => Storage::Redefines(base),
            None if parent.is_some() => Storage::Member,
            None => Storage::Working,
        };
        let (form, slack) = (self.rules.data.form(context.inherited.usage()), self.rules.data.slack);
        let notes = ItemNotes {
            span: entry.name.as_ref().map_or(entry.span, |name| name.span),
            is_pointer: members.is_empty()
                && matches!(context.inherited.usage(), Usage::Pointer | Usage::ProcedurePointer),
            is_index_data: members.is_empty() && context.inherited.usage() == Usage::Index,
            usage: context.inherited.usage.map(|usage| usage.value),
            boundary: self.boundary(&item.kind, form),
            is_synchronized: clauses.synchronized.is_some()
                || (slack.is_implied && form != Form::Index)
                || (slack.is_inherited && context.inherited.is_synchronized),
            ..ItemNotes::default()
        };
        let id = self.unit.items.add(item);
        self.notes.insert(id, notes);
        self.name(id, node, context, pending);
        if let Some(occurs) = &clauses.occurs {
            let occurs = self.occurs(occurs, id, context);
            self.unit.items[id].occurs = Some(self.reported(occurs).unwrap_or(Occurs { max: 1, ..Occurs::default() }));
        }
        let mut children = Vec::new();
        for member in members {
            children.push(self.declare(member, Some(id), &children, context, pending));
        }
        self.unit.items[id].children = children;
        let nibbles = self.count_nibbles(id);
        self.notes.entry(id).or_default().nibbles = nibbles;
        if let (Some(count), None, Some(occurs)) = (nibbles, parent, &clauses.occurs)
            && count % 2 == 1
            && clauses.redefines.is_some()
        {
            self.diagnostics.push(varying::odd_position(occurs.span, "an element of a level 01 table"));
        }
        id
    }

    /// Makes an item and its condition-names known.
    fn name<'a>(&mut self, item: ItemId, node: &Node<'a>, context: Context, pending: &mut Pending<'a>) {
        if let Some(name) = &node.entry.name {
            self.scope_mut().declare(&name.text, Symbol::Item(item), context.is_global);
        }
        pending.items.push((item, node.entry));
        for entry in node.under.iter().map(|node| node.entry).filter(|entry| entry.level == 88) {
            let name = entry.name.as_ref().map_or("FILLER", |name| &name.text);
            let declared = ConditionName {
                name: name.into(),
                comments: entry.comments.clone(),
                item,
                test: Cond::Constant(false),
                set: Vec::new(),
            };
            let condition = self.unit.conditions.add(declared);
            self.unit.items[item].conditions.push(condition);
            self.scope_mut().declare(name, Symbol::Condition(condition), context.is_global);
            pending.conditions.push((condition, entry));
        }
    }

    /// The sibling that owns the bytes which `name` has.
    fn redefined(&self, name: &ast::Name, siblings: &[ItemId]) -> Checked<ItemId> {
        let is_view = |item: ItemId| matches!(self.unit.items[item].storage, Storage::Redefines(_));
        let area = siblings.iter().rposition(|&item| !is_view(item)).map_or(&[][..], |base| &siblings[base..]);
        if area.iter().any(|&item| self.unit.items[item].name.as_ref() == Some(&name.text)) {
            return Ok(area[0]);
        }
        if let (Some(&previous), true) = (area.first(), self.rules.data.mends_redefines) {
            let message = format!("{} is taken to be meant, not {}", self.unit.items[previous].label(), name.text);
            let warning = Diagnostic::warning(Code::MendedRedefines, name.span, message);
            self.warnings.borrow_mut().push(warning.with_hint("an entry can redefine only the one just before it"));
            return Ok(previous);
        }
        Err(Diagnostic::error(
            Code::InvalidClause,
            name.span,
            format!("{} is not the entry just before this one", name.text),
        )
        .with_hint("a redefinition comes straight after what it redefines, at the same level"))
    }

    fn occurs(&mut self, occurs: &ast::Occurs, table: ItemId, context: Context) -> Checked<Occurs> {
        let mut indexes = Vec::new();
        for name in &occurs.indexes {
            let clauses = format!("index of {}", self.unit.items[table].label());
            let index = self.unit.items.add(Item {
                clauses,
                value: Some(Operand::Number(Num::int(1))),
                ..self.hidden(&name.text, Kind::Counter, name.span)
            });
            self.notes.insert(index, ItemNotes { span: name.span, table: Some(table), ..ItemNotes::default() });
            self.scope_mut().declare(&name.text, Symbol::Item(index), context.is_global);
            indexes.push(index);
        }
        let max = self.count(&occurs.max)?;
        let min = match &occurs.min {
            Some(min) => self.count(min)?,
            None if occurs.depending_on.is_some() => 1,
            None => max,
        };
        if max == 0 || min > max {
            return error(
                Code::InvalidClause,
                occurs.span,
                "a table needs a greatest size of at least 1, and no less than its least",
            );
        }
        if self.unit.tables_of(table).len() >= DEEPEST_TABLE {
            return error(Code::Limit, occurs.span, format!("tables nest at most {DEEPEST_TABLE} deep"));
        }
        Ok(Occurs { min, max, indexes, is_loose: self.rules.data.has_loose_subscripts, ..Occurs::default() })
    }

    fn count(&mut self, count: &Expr) -> Checked<usize> {
        let value = match self.sender(count)? {
            Sender::Number(number, _) => number.as_int().and_then(|value| u32::try_from(value).ok()),
            Sender::Item(_) | Sender::Text(_) => None,
        };
        value.map_or_else(
            || error(Code::InvalidClause, count.span, "this must be a whole number"),
            |value| Ok(value as usize),
        )
    }
}
