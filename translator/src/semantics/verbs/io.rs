//! The file verbs, and what follows their success or failure.

use super::Branches;
use crate::diagnostics::Code;
use crate::dialect::files::{Lock, Transfer};
use crate::ir::{
    Argument, Block, Cond, FileId, Handling, Io, ItemId, Num, Organization, Outcome, Place, Receiver, Runtime, Stmt,
    Text,
};
use crate::semantics::files::{FileInfo, Medium};
use crate::semantics::operand::Sender;
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{
    self, Access, CloseOption, Direction, Expr, Handlers, Name, OpenMode, QualifiedName, StartPosition,
};

/// The file of one statement.
pub(in crate::semantics) struct Used {
    pub id: FileId,
    pub info: FileInfo,
    pub organization: Organization,
    pub span: Span,
}

impl Used {
    pub fn call(&self, name: &'static str, arguments: impl Into<Vec<Argument>>) -> Runtime {
        Runtime::new(Receiver::File(self.id), name, arguments)
    }

    /// The RELATIVE KEY, where it says which record a verb is for.
    pub(super) fn slot(&self) -> Option<Argument> {
        self.info
            .relative_key
            .filter(|_| self.info.access != Access::Sequential)
            .map(|key| Argument::Integer(Num::of(key)))
    }

    /// Tells the RELATIVE KEY which record was reached in sequence.
    pub(super) fn report_slot(&self) -> Option<Stmt> {
        self.info.relative_key.map(|key| Stmt::set(Place::of(key), self.call("key", []).integer()))
    }

    pub(super) fn set_linage(&self) -> Option<Stmt> {
        let (linage, _) = self.info.linage.clone().filter(|(_, varies)| *varies)?;
        Some(Stmt::Runtime(self.call("set_linage", [linage])))
    }

    pub fn assign(&self) -> Option<Stmt> {
        let (name, item) =
            self.info.name.map(|it| ("assign", it)).or(self.info.vendor.title.map(|it| ("assign_title", it)))?;
        Some(Stmt::Runtime(self.call(name, [Argument::Str(Text::Item(Place::of(item)))])))
    }

    pub fn require(&self, holds: bool, rule: &str) -> Checked<()> {
        if holds { Ok(()) } else { error(Code::InvalidStatement, self.span, rule) }
    }

    pub(super) fn is_keyed(&self) -> bool {
        self.organization.is_keyed()
    }

    fn is_standard_keyed(&self) -> bool {
        matches!(self.organization, Organization::Relative | Organization::Indexed)
    }
}

impl Checker<'_> {
    pub(in crate::semantics) fn used(&self, id: FileId, span: Span, is_sort: bool) -> Checked<Used> {
        let used = Used { id, info: self.file_info(id, span)?, organization: self.unit.files[id].organization, span };
        let rule = if is_sort { "this verb needs a file with an SD entry" } else { "this verb cannot use a sort file" };
        used.require(is_sort == (used.organization == Organization::Sort), rule)?;
        Ok(used)
    }

    pub(super) fn named_file(&self, name: &Name, is_sort: bool) -> Checked<Used> {
        self.used(self.file(name)?, name.span, is_sort)
    }

    /// The file of `record`, and the move that FROM asks for.
    pub(super) fn record_of_file(
        &mut self,
        record: &QualifiedName,
        from: Option<&Expr>,
        is_sort: bool,
    ) -> Checked<(Used, ItemId, Block)> {
        let item = self.item(record)?;
        let Some(file) = self.notes(item).file else {
            return error(Code::WrongKind, record.name.span, format!("{} is not a record of a file", record.name.text));
        };
        let mut block = Vec::new();
        if let Some(from) = from {
            let to = self.receiving(Place::of(item));
            block.push(match self.sender(from)? {
                Sender::Item(from) if self.rules.files.transfer == Transfer::Group => {
                    Stmt::Fill { from: Text::Item(from), to }
                }
                sender => self.move_to(sender, to, from.span)?,
            });
        }
        self.note_reference(&Place::of(item), record);
        self.note_change(item);
        block.extend(self.debug_references(false));
        Ok((self.used(file, record.name.span, is_sort)?, item, block))
    }

    pub(super) fn open(&mut self, open: &ast::Open) -> Checked<Block> {
        let file = self.named_file(&open.file, false)?;
        file.require(
            !open.reversed || file.organization == Organization::Sequential,
            "only a sequential file can be REVERSED",
        )?;
        if open.reversed && self.has_label_procedures(&file, open.mode) {
            self.assume(file.span, "a tape that is read backwards still shows its header labels first");
        }
        let name = if open.no_rewind && file.info.vendor.is_on_reel { "open_in_place" } else { "open" };
        let call = match open.reversed {
            true => file.call("open_reversed", [Argument::Run]),
            false => file.call(name, [Argument::Run, mode_constant(open.mode)]),
        };
        let (before, after) = (self.before_opening(&file, open.mode)?, self.after_opening(&file, open.mode)?);
        let mut block: Block = file.assign().into_iter().chain(file.set_linage()).chain(before).collect();
        block.extend(self.operation(&file, call, None, after)?);
        Ok(block)
    }

    pub(super) fn close(&mut self, close: &ast::Close) -> Checked<Block> {
        let file = self.named_file(&close.file, false)?;
        let name = match close.option {
            Some(CloseOption::Lock) if self.can_lock(&file) => "close_with_lock",
            Some(CloseOption::Unit) => "close_reel",
            Some(CloseOption::NoRewind) if file.info.vendor.is_on_reel => "close_in_place",
            Some(CloseOption::NoRewind) if !self.rules.files.all_follow_vendor => "close_no_rewind",
            Some(CloseOption::Purge) => "close_with_purge",
            None | Some(CloseOption::Lock | CloseOption::NoRewind | CloseOption::Release | CloseOption::Crunch) => {
                "close"
            }
        };
        let mut block = if close.option == Some(CloseOption::Unit) { Vec::new() } else { self.trailer_labels(&file) };
        block.extend(self.operation(&file, file.call(name, []), None, Vec::new())?);
        Ok(block)
    }

    fn can_lock(&self, file: &Used) -> bool {
        match self.rules.files.lock {
            Lock::All => true,
            Lock::Tapes => file.info.vendor.medium == Medium::Tape,
            Lock::None => false,
        }
    }

    pub(super) fn read(&mut self, read: &ast::Read) -> Checked<Block> {
        let (mut at_end, mut invalid_key) = (self.branches(&read.at_end), self.branches(&read.invalid_key));
        let file = self.named_file(&read.file, false)?;
        let is_sequential = match file.info.access {
            Access::Sequential => true,
            Access::Random => false,
            Access::Dynamic | Access::Extended => read.direction.is_some() || !at_end.is_empty(),
        };
        if self.rules.files.merges_read_phrases
            && if is_sequential { at_end.is_empty() } else { invalid_key.is_empty() }
        {
            std::mem::swap(&mut at_end, &mut invalid_key);
        }
        file.require(
            !is_sequential || (invalid_key.is_empty() && read.key.is_none()),
            "a sequential READ takes AT END, not a key",
        )?;
        file.require(
            is_sequential || (at_end.is_empty() && read.direction.is_none()),
            "a random READ takes INVALID KEY, not NEXT or AT END",
        )?;
        let area = Argument::CharsMut(file.info.area.clone());
        let mut after = self.after_reading(&file, read.into.as_ref())?;
        if is_sequential {
            let is_backward = read.direction == Some(Direction::Previous);
            file.require(
                !is_backward || file.is_standard_keyed(),
                "only an indexed or relative file can be read backwards",
            )?;
            after.splice(0..0, file.report_slot().or(file.report_address()));
            let call = file.call(if is_backward { "read_previous" } else { "read" }, [area]);
            return self.operation(&file, call, Some((Outcome::AtEnd, at_end)), after);
        }
        let mut block = Vec::new();
        let call = match (file.slot(), &read.key) {
            (Some(slot), _) => file.call("read_at", [slot, area]),
            (None, _) if !file.is_standard_keyed() => {
                block.extend(file.set_key());
                file.call("read_by_key", [area])
            }
            (None, None) => file.call("read_by", [key_constant(0), area]),
            (None, Some(key)) => file.call("read_by", [self.key_number(&file, key)?.0, area]),
        };
        block.extend(self.operation(&file, call, Some((Outcome::InvalidKey, invalid_key)), after)?);
        Ok(block)
    }

    pub(super) fn after_reading(&mut self, file: &Used, into: Option<&Expr>) -> Checked<Block> {
        let length = file.call("record_length", []).integer();
        let mut block = Vec::from_iter(file.info.length.map(|item| Stmt::set(Place::of(item), length.clone())));
        if let Some(into) = into {
            let is_padded = file.organization == Organization::Line && file.info.length.is_none();
            let (record, to) = (file.info.area.clone(), self.receiver(into)?);
            let transfer = self.rules.files.transfer;
            let record = if file.info.is_varying && !is_padded && transfer != Transfer::WholeArea {
                file.info.first(length)
            } else {
                record
            };
            block.push(match file.info.records.len() {
                1 if transfer != Transfer::Group => self.move_to(Sender::Item(record), to, into.span)?,
                _ => Stmt::Fill { from: Text::Item(record), to },
            });
        }
        block.extend(self.debug_file(file.id, Some(&file.info.area)));
        Ok(block)
    }

    /// Which of the file's keys begins where `name` does, and the item.
    pub(super) fn key_number(&self, file: &Used, name: &QualifiedName) -> Checked<(Argument, ItemId)> {
        let (id, items, keys) = (self.item_within(name, &file.info.records)?, &self.unit.items, &file.info.keys);
        let fits = |exactly: bool| {
            keys.iter().position(|&key| {
                items[key].offset == items[id].offset
                    && items[key].size >= items[id].size
                    && (!exactly || items[key].size == items[id].size)
            })
        };
        match keys
            .iter()
            .position(|&key| key == id)
            .or(fits(true))
            .or(fits(false))
            .filter(|_| self.unit.tables_of(id).is_empty())
        {
            Some(number) => Ok((key_constant(number), id)),
            None => {
                error(Code::InvalidStatement, name.name.span, format!("{} is not a key of this file", name.name.text))
            }
        }
    }

    /// The call that outputs `record`. `names` are the verb plain, with a length, with a slot, and with both.
    pub(super) fn output(&self, file: &Used, record: ItemId, names: [&'static str; 4]) -> Runtime {
        let (mut arguments, length) = (Vec::from_iter(file.slot()), file.info.length);
        let name = names[2 * arguments.len() + usize::from(length.is_some())];
        arguments
            .push(Argument::Chars(Text::Item(length.map_or(self.written(file, record), |_| file.info.area.clone()))));
        arguments.extend(length.map(|length| Argument::Integer(Num::of(length))));
        file.call(name, arguments)
    }

    /// The bytes that go out for `record`. Where records have one length, that is the whole area.
    pub(super) fn written(&self, file: &Used, record: ItemId) -> Place {
        let is_longest = self.unit.items[record].size == self.unit.items[file.info.area.item].size;
        match file.info.is_varying {
            true => self.sending(Place::of(record)),
            false if is_longest => Place::of(record),
            false => file.info.area.clone(),
        }
    }

    pub(super) fn rewrite(
        &mut self,
        record: &QualifiedName,
        from: Option<&Expr>,
        invalid_key: &Handlers,
    ) -> Checked<Block> {
        let invalid_key = self.branches(invalid_key);
        let (file, record, mut block) = self.record_of_file(record, from, false)?;
        block.extend(self.before_writing(&file, false)?);
        let has_slots = file.organization == Organization::Slots;
        let call = if has_slots && self.rules.files.slots.is_some_and(|slots| slots.rewrite_ignores_key) {
            file.call("rewrite", [Argument::Chars(Text::Item(self.written(&file, record)))])
        } else if file.is_updated_by_write() {
            self.output(&file, record, ["write", "write_sized", "write_at", "write_sized_at"])
        } else {
            self.output(&file, record, ["rewrite", "rewrite_sized", "rewrite_at", "rewrite_sized_at"])
        };
        let after = Vec::from_iter(file.report_slot().filter(|_| has_slots && file.slot().is_none()));
        block.extend(self.operation(&file, call, Some((Outcome::InvalidKey, invalid_key)), after)?);
        Ok(block)
    }

    pub(super) fn delete(&mut self, name: &Name, invalid_key: &Handlers) -> Checked<Block> {
        let invalid_key = self.branches(invalid_key);
        let file = self.named_file(name, false)?;
        file.require(file.is_standard_keyed(), "DELETE needs an indexed or relative file of the standard's kind")?;
        let call = match (file.organization, file.slot()) {
            (Organization::Indexed, _) => file.call("delete", [Argument::Chars(Text::Item(file.info.area.clone()))]),
            (_, Some(slot)) => file.call("delete_at", [slot]),
            (_, None) => file.call("delete", []),
        };
        self.operation(&file, call, Some((Outcome::InvalidKey, invalid_key)), Vec::new())
    }

    pub(super) fn start(&mut self, start: &ast::Start) -> Checked<Block> {
        let invalid_key = self.branches(&start.invalid_key);
        let file = self.named_file(&start.file, false)?;
        if file.organization == Organization::Isam {
            let mut block = Vec::from_iter(self.start_key(&file, start)?);
            block.extend(self.operation(
                &file,
                file.call("start", []),
                Some((Outcome::InvalidKey, invalid_key)),
                Vec::new(),
            )?);
            return Ok(block);
        }
        file.require(file.is_standard_keyed(), "START needs an indexed or relative file")?;
        let (relation, key) = match &start.position {
            None => ("Relation::Equal", None),
            Some(StartPosition::First) => ("Relation::First", None),
            Some(StartPosition::Generic { value, .. }) => return Err(unsupported(value.span, "START with USING KEY")),
            Some(StartPosition::Last) => ("Relation::Last", None),
            Some(StartPosition::Key(relation, key)) => (relation_constant(*relation), Some(key)),
        };
        let relation = Argument::Constant(relation);
        let arguments = match (file.info.keys.first(), key) {
            (Some(&primary), key) => {
                let (number, item) = key.map_or(Ok((key_constant(0), primary)), |key| self.key_number(&file, key))?;
                vec![number, relation, Argument::Chars(Text::Item(Place::of(item)))]
            }
            (None, Some(key)) => vec![relation, Argument::Integer(Num::of(self.integer_item(key)?))],
            (None, None) => {
                file.require(
                    file.info.relative_key.is_some() || start.position.is_some(),
                    "START needs a RELATIVE KEY",
                )?;
                vec![relation, Argument::Integer(file.info.relative_key.map_or(Num::int(0), Num::of))]
            }
        };
        self.operation(&file, file.call("start", arguments), Some((Outcome::InvalidKey, invalid_key)), Vec::new())
    }

    /// `call`, and then the phrase for its outcome, or `success`, or the USE procedure.
    pub(in crate::semantics) fn operation(
        &mut self,
        file: &Used,
        call: Runtime,
        phrase: Option<(Outcome, Branches)>,
        mut success: Block,
    ) -> Checked<Block> {
        let expected = phrase.and_then(|(outcome, branches)| {
            success.extend(branches.not_on);
            Some((outcome, branches.on?))
        });
        let (has_status, procedures) = (file.info.status.is_some(), self.error_procedures(file.id, file.span)?);
        let io = Box::new(Io { call, status: file.info.status.clone() });
        if procedures.is_empty() && (!has_status || success.is_empty()) {
            return Ok(match expected {
                Some((outcome, then)) => vec![Stmt::If { cond: Cond::Io(io, outcome), then, otherwise: success }],
                None => [Stmt::Io(io, Handling::Plain)].into_iter().chain(success).collect(),
            });
        }
        let unhandled = Vec::from_iter((!has_status).then_some(Stmt::RequireSuccess));
        let mut failure = procedures.into_iter().rfold(unhandled, |otherwise, (mode, then)| match mode {
            None => then,
            Some(mode) => {
                vec![Stmt::If { cond: file.call("is_in", [mode_constant(mode)]).holds(), then, otherwise }]
            }
        });
        let rules = self.rules.files;
        let may_cancel = rules.cancels_on_misuse || (rules.lock == Lock::Tapes && self.can_lock(file));
        if may_cancel && !has_status && file.organization != Organization::Sort {
            let cond = file.call("is_recoverable", []).holds();
            failure = vec![Stmt::If { cond, then: failure, otherwise: vec![Stmt::RequireSuccess] }];
        }
        if has_status && expected.is_none() {
            return Ok(vec![Stmt::If { cond: Cond::Io(io, Outcome::Success), then: success, otherwise: failure }]);
        }
        let was = |name| Runtime::new(Receiver::Local(Handling::OUTCOME), name, []).holds();
        let mut choice = Stmt::If { cond: was("is_success"), then: success, otherwise: failure };
        if let Some((outcome, then)) = expected {
            choice = Stmt::If { cond: was(outcome.test()), then, otherwise: vec![choice] };
        }
        Ok(vec![Stmt::Io(io, Handling::Keep), choice])
    }
}

pub(in crate::semantics) fn mode_constant(mode: OpenMode) -> Argument {
    Argument::Constant(match mode {
        OpenMode::Input => "Mode::Input",
        OpenMode::Output => "Mode::Output",
        OpenMode::InputOutput => "Mode::InputOutput",
        OpenMode::Extend => "Mode::Extend",
    })
}

fn key_constant(number: usize) -> Argument {
    match number {
        0 => Argument::Constant("PRIMARY_KEY"),
        _ => Argument::Variant("alternate_key", vec![Argument::Integer(Num::int(number))]),
    }
}

fn relation_constant(relation: ast::Relation) -> &'static str {
    match relation {
        ast::Relation::Equal | ast::Relation::NotEqual => "Relation::Equal",
        ast::Relation::Less => "Relation::Less",
        ast::Relation::LessOrEqual => "Relation::LessOrEqual",
        ast::Relation::Greater => "Relation::Greater",
        ast::Relation::GreaterOrEqual => "Relation::GreaterOrEqual",
    }
}
