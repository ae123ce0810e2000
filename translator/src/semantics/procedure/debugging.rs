//! USE FOR DEBUGGING: after each statement that a debugging section watches comes a PERFORM of that section.

use foldhash::{HashMap, HashSet};

use crate::diagnostics::Code;
use crate::ir::{
    Block, Figurative, FileId, ItemId, Kind, ParagraphId, Place, Range, Receiver, Runtime, Stmt, Text, rewrite,
};
use crate::semantics::scope::{Symbol, spelling};
use crate::semantics::synthetic::{entry, set_text};
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::{self, DebugTarget, QualifiedName, Side, SignClause, SortEnd, Spanned, StatementKind};

const SHORTEST_CONTENTS: usize = 30;

#[derive(Default)]
pub(in crate::semantics) struct Debugging {
    /// The headers of the debugging sections.
    sections: HashSet<ParagraphId>,
    all_procedures: Option<Range>,
    procedures: HashMap<ParagraphId, Range>,
    files: HashMap<FileId, Range>,
    /// Each item, and whether ALL REFERENCES to it count.
    items: HashMap<ItemId, (Range, bool)>,
    register: Option<Register>,
    /// The watched items that the current statement has named so far.
    references: Vec<Reference>,
}

/// DEBUG-ITEM, and how control came to the next procedure.
#[derive(Clone, Copy)]
struct Register {
    whole: ItemId,
    line: ItemId,
    name: ItemId,
    subscripts: [ItemId; 3],
    contents: ItemId,
    last_line: ItemId,
    cause: ItemId,
}

pub(in crate::semantics) struct Reference {
    place: Place,
    name: String,
    is_changed: bool,
}

impl Checker<'_> {
    /// Registers what `section` watches. Without DEBUGGING MODE it is only a comment.
    pub(super) fn debugging_section(
        &mut self,
        targets: &[DebugTarget],
        section: Range,
        program: &ast::Program,
    ) -> Checked<()> {
        self.procedures.debugging.sections.insert(section.first);
        for target in targets.iter().filter(|_| self.scope().special.debugging_mode).collect::<Vec<_>>() {
            match target {
                DebugTarget::AllProcedures => self.procedures.debugging.all_procedures = Some(section),
                DebugTarget::AllReferences(name) => {
                    _ = self.procedures.debugging.items.insert(self.item(name)?, (section, true))
                }
                DebugTarget::Name(name)
                    if program.data.communication_names.iter().any(|it| it.text == name.name.text) => {}
                DebugTarget::Name(name) => self.watch(name, section)?,
            }
        }
        Ok(())
    }

    fn watch(&mut self, name: &QualifiedName, section: Range) -> Checked<()> {
        if self.candidates(name).is_empty() {
            let procedure = self.procedure(name)?;
            self.procedures.debugging.procedures.insert(procedure, section);
            return Ok(());
        }
        match self.resolve(name)? {
            Symbol::Item(item) => _ = self.procedures.debugging.items.insert(item, (section, false)),
            Symbol::File(file) => _ = self.procedures.debugging.files.insert(file, section),
            Symbol::Condition(_) => {
                return error(Code::WrongKind, name.name.span, "a condition-name cannot be watched");
            }
        }
        Ok(())
    }

    pub(super) fn declare_debug_item(&mut self, span: Span) {
        let debugging = &self.procedures.debugging;
        if debugging.sections.is_empty() || !self.scope().special.debugging_mode {
            return;
        }
        let areas = debugging.files.keys().filter_map(|file| self.files.get(file)).map(|file| file.area.item);
        let longest = areas
            .chain(debugging.items.keys().copied())
            .map(|item| self.unit.items[item].size)
            .fold(SHORTEST_CONTENTS, usize::max);
        let mut entries = vec![entry(1, "DEBUG-ITEM", "", span)];
        let contents = format!("X({longest})");
        let fields = [
            ("LINE", "X(6)"),
            ("NAME", "X(30)"),
            ("SUB-1", "S9(4)"),
            ("SUB-2", "S9(4)"),
            ("SUB-3", "S9(4)"),
            ("CONTENTS", &contents),
        ];
        for (name, picture) in fields {
            let mut field = entry(2, &format!("DEBUG-{name}"), picture, span);
            field.clauses.sign = picture
                .starts_with('S')
                .then_some(Spanned { value: SignClause { side: Side::Leading, separate: true }, span });
            entries.extend([field, entry(2, "", "X", span)]);
        }
        entries.pop();
        let items = self.declare_record(&entries, false);
        self.procedures.debugging.register = Some(Register {
            whole: items[0],
            line: items[1],
            name: items[3],
            subscripts: [items[5], items[7], items[9]],
            contents: items[11],
            last_line: self.private("DEBUG-LAST-LINE", Kind::TEXT, 6, span),
            cause: self.private("DEBUG-CAUSE", Kind::TEXT, 13, span),
        });
    }

    fn is_in_debugging_section(&self, paragraph: ParagraphId) -> bool {
        self.procedures.section_of(paragraph).is_some_and(|header| self.procedures.debugging.sections.contains(&header))
    }

    pub(super) fn is_commented_out(&self, paragraph: ParagraphId) -> bool {
        self.is_in_debugging_section(paragraph) && !self.scope().special.debugging_mode
    }

    /// The register, unless there is no debugging here.
    fn watching(&self) -> Option<Register> {
        self.procedures
            .debugging
            .register
            .filter(|_| self.procedures.paragraph.is_some_and(|id| !self.is_in_debugging_section(id)))
    }

    fn watcher_of(&self, procedure: ParagraphId) -> Option<Range> {
        let debugging = &self.procedures.debugging;
        debugging.procedures.get(&procedure).copied().or(debugging.all_procedures)
    }

    /// Fills DEBUG-ITEM with `name` and `details`, and runs `section`.
    fn debug_call(&self, section: Range, name: &str, details: impl FnOnce(Register) -> Block) -> Block {
        let Some(register) = self.watching() else { return Vec::new() };
        let mut then = vec![
            Stmt::Move { from: Text::Figurative(Figurative::Spaces), to: Place::of(register.whole) },
            copy(Place::of(register.last_line), register.line),
            set_text(register.name, name),
        ];
        then.extend(details(register));
        then.push(Stmt::Perform(section));
        vec![Stmt::when(Runtime::new(Receiver::Run, "is_debugging", []).holds(), then)]
    }

    pub(in crate::semantics) fn note_reference(&mut self, place: &Place, name: &QualifiedName) {
        if self.procedures.debugging.items.contains_key(&place.item) {
            let place = place.beside(place.item);
            self.procedures.debugging.references.push(Reference { place, name: spelling(name), is_changed: false });
        }
    }

    /// Marks the reference that was just noted as a receiver.
    pub(in crate::semantics) fn note_change(&mut self, item: ItemId) {
        if let Some(last) = self.procedures.debugging.references.last_mut().filter(|last| last.place.item == item) {
            last.is_changed = true;
        }
    }

    /// The calls for the references noted so far, one for each item. With `all`, reading an item is enough.
    pub(in crate::semantics) fn debug_references(&mut self, all: bool) -> Block {
        let references = std::mem::take(&mut self.procedures.debugging.references);
        let (mut seen, mut block) = (HashSet::default(), Vec::new());
        for Reference { place, name, is_changed } in references {
            let (section, all_references) = self.procedures.debugging.items[&place.item];
            if (all || all_references || is_changed) && seen.insert(place.item) {
                block.extend(self.debug_call(section, &name, |register| {
                    let subscripts = register
                        .subscripts
                        .into_iter()
                        .zip(&place.subscripts)
                        .map(|(to, it)| Stmt::set(Place::of(to), it.clone()));
                    let has_bytes = self.unit.items[place.item].kind != Kind::Counter;
                    subscripts.chain(has_bytes.then(|| copy(place.clone(), register.contents))).collect()
                }));
            }
        }
        block
    }

    /// The call for a verb on `file`, which shows `record` if it has read one.
    pub(in crate::semantics) fn debug_file(&self, file: FileId, record: Option<&Place>) -> Block {
        let Some(&section) = self.procedures.debugging.files.get(&file) else { return Vec::new() };
        self.debug_call(section, &self.unit.files[file].name, |register| {
            Vec::from_iter(record.map(|it| copy(it.clone(), register.contents)))
        })
    }

    /// What `check` makes of `statement`, with its debugging.
    pub(in crate::semantics) fn debugged(
        &mut self,
        statement: &ast::Statement,
        check: impl FnOnce(&mut Self) -> Block,
    ) -> Block {
        let Some(register) = self.watching() else { return check(self) };
        let outer = std::mem::take(&mut self.procedures.debugging.references);
        let mut block = check(self);
        let mut calls = self.debug_references(false);
        self.procedures.debugging.references = outer;
        let files = match &statement.kind {
            StatementKind::Open(files) => files.iter().map(|it| &it.file).collect(),
            StatementKind::Close(files) => files.iter().map(|it| &it.file).collect(),
            StatementKind::Delete { file, .. } | StatementKind::Start(ast::Start { file, .. }) => vec![file],
            _ => Vec::new(),
        };
        calls.extend(
            files.into_iter().filter_map(|name| self.file(name).ok()).flat_map(|file| self.debug_file(file, None)),
        );
        if let StatementKind::Alter(pairs) = &statement.kind {
            for (altered, target) in pairs {
                let section = self.procedure(altered).ok().and_then(|altered| self.watcher_of(altered));
                calls.extend(section.into_iter().flat_map(|it| {
                    self.debug_call(it, &spelling(altered), |register| {
                        vec![set_text(register.contents, spelling(target))]
                    })
                }));
            }
        }
        self.mark_causes(&mut block, &statement.kind, register.cause);
        append_to_each_way(&mut block, &calls);
        block.insert(0, set_text(register.last_line, format!("{:>6}", self.origin(statement.span).line)));
        block
    }

    /// Says before each transfer of control what kind it is.
    fn mark_causes(&self, block: &mut Block, kind: &StatementKind, cause: ItemId) {
        let is_procedure =
            |end: &SortEnd, range| matches!(end, SortEnd::Procedure(it) if self.range(it).is_ok_and(|it| it == range));
        let performed = |range| match kind {
            StatementKind::Perform { .. } => "PERFORM LOOP",
            StatementKind::Sort(sort) if is_procedure(&sort.input, range) => "SORT INPUT",
            StatementKind::Sort(sort) if is_procedure(&sort.output, range) => "SORT OUTPUT",
            StatementKind::Merge(merge) if is_procedure(&merge.output, range) => "MERGE OUTPUT",
            _ => "USE PROCEDURE",
        };
        rewrite(block, &mut |stmt, out| {
            // A nested statement has marked its own.
            let is_marked = matches!(out.last(), Some(Stmt::Move { to, .. }) if to.item == cause);
            match stmt {
                _ if is_marked => {}
                Stmt::Perform(range) if !self.is_in_debugging_section(range.first) => {
                    out.push(set_text(cause, performed(range)))
                }
                Stmt::GoTo(_) | Stmt::Abort(_) => out.push(set_text(cause, " ")),
                _ => {}
            }
            out.push(stmt);
        });
    }

    /// Puts a call at the start of each watched procedure.
    pub(super) fn debug_procedures(&mut self, start: ParagraphId) {
        let Some(register) = self.procedures.debugging.register else { return };
        for id in self.paragraphs().ids() {
            self.procedures.paragraph = Some(id);
            let paragraph = &self.unit.programs[self.current].paragraphs[id];
            // Entering an unwatched section is entering its first paragraph.
            let is_bare_header =
                paragraph.section_end.is_some() && paragraph.body.is_empty() && self.watcher_of(id).is_none();
            if is_bare_header || paragraph.origin.is_none() || paragraph.is_implied || self.is_in_debugging_section(id)
            {
                continue;
            }
            let section = self
                .procedures
                .section_of(id)
                .filter(|&header| header != id && self.procedures.names[&paragraph.name].len() > 1);
            let name = section.map_or(paragraph.name.clone(), |header| {
                format!("{} OF {}", paragraph.name, self.unit.programs[self.current].paragraphs[header].name)
            });
            let cause = |register: Register| vec![copy(Place::of(register.cause), register.contents)];
            let call = self.watcher_of(id).map_or(Vec::new(), |section| self.debug_call(section, &name, cause));
            self.paragraphs()[id].body.splice(0..0, call.into_iter().chain([set_text(register.cause, "FALL THROUGH")]));
        }
        let line =
            self.paragraphs().values().skip(start.index()).find_map(|it| it.origin.as_ref()).map_or(0, |it| it.line);
        self.paragraphs()[start].body =
            vec![set_text(register.cause, "START PROGRAM"), set_text(register.last_line, format!("{line:>6}"))];
    }
}

fn copy(from: Place, to: ItemId) -> Stmt {
    Stmt::Move { from: Text::Item(from), to: Place::of(to) }
}

/// Puts `calls` where the statement's own work is done: at its end, or at the start of each branch that it chooses.
fn append_to_each_way(block: &mut Block, calls: &[Stmt]) {
    match block.last_mut() {
        _ if calls.is_empty() => {}
        Some(choice @ (Stmt::If { .. } | Stmt::Match { .. })) => {
            choice.blocks_mut().into_iter().for_each(|branch| drop(branch.splice(0..0, calls.iter().cloned())));
        }
        _ => block.extend(calls.iter().cloned()),
    }
}
