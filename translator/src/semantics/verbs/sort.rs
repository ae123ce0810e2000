//! SORT, MERGE, RELEASE and RETURN. The sort is stable, so a merge is a sort of its files in order.

use super::io::Used;
use crate::diagnostics::Code;
use crate::ir::{Argument, Block, Cond, Handling, Io, Label, Num, Outcome, ParagraphId, Place, Range, Relation, Stmt};
use crate::semantics::procedure::labelled;
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::SortReturn;
use crate::syntax::ast::{Close, Expr, Handlers, Name, Open, OpenMode, ProcedureRange, QualifiedName, Sort, SortEnd};

/// SORT-RETURN after a sort that did not finish.
const FAILED: u8 = 16;

/// One SORT or MERGE statement.
struct Job {
    file: Used,
    /// SORT-RETURN, where it reports the outcome.
    register: Option<Place>,
    end: Label,
}

impl Job {
    /// An input procedure can call the sort off through SORT-RETURN.
    fn stop_if_asked(&self) -> Option<Stmt> {
        let is_asked = is_failed(self.register.clone()?);
        Some(Stmt::when(is_asked, vec![Stmt::Runtime(self.file.call("end", []).fallible()), Stmt::Break(self.end)]))
    }
}

fn is_failed(register: Place) -> Cond {
    Cond::Numbers(Num::Item(register), Relation::Equal, Num::int(FAILED))
}

impl Checker<'_> {
    pub(super) fn sort(&mut self, sort: &Sort) -> Checked<Block> {
        let file = self.named_file(&sort.file, true)?;
        let collation =
            sort.collating_sequence.as_ref().map_or(Ok(self.scope().special.collation), |name| self.alphabet(name))?;
        let mut keys = Vec::new();
        for key in &sort.keys {
            let item = self.item_within(&key.name, &file.info.records)?;
            if !self.unit.tables_of(item).is_empty() {
                return error(Code::InvalidStatement, key.name.name.span, "a sort key cannot be in a table");
            }
            self.require_whole_bytes(item, key.name.name.span, "a sort key")?;
            let collation = collation.filter(|_| !self.unit.items[item].is_numeric());
            keys.push(Argument::SortKey { item, descending: key.descending, collation });
        }
        let has_register = self.rules.files.has_sort_return && self.sort_return >= SortReturn::Named;
        let register = has_register.then(|| self.register_named("SORT-RETURN", file.span)).transpose()?;
        let job = Job { file, register, end: self.procedures.label("sort") };
        let file = &job.file;
        let mut block = Vec::from_iter(job.register.clone().map(|register| Stmt::set(register, Num::int(0))));
        block.extend(self.step(&job, file, "begin", vec![Argument::Run, Argument::Array(keys)])?);
        match &sort.input {
            SortEnd::Procedure(range) => {
                block.push(self.sort_procedure(range, file.span)?);
                block.extend(job.stop_if_asked());
            }
            SortEnd::Files(names) => {
                for name in names {
                    block.extend(self.transfer(&job, std::slice::from_ref(name), OpenMode::Input)?);
                }
            }
        }
        if let Some(message) = self.rules.files.empty_sort {
            block.push(Stmt::when(file.call("is_empty", []).holds(), vec![Stmt::abort(message)]));
        }
        block.extend(self.step(&job, file, "sort", Vec::new())?);
        match &sort.output {
            SortEnd::Procedure(range) => block.push(self.sort_procedure(range, file.span)?),
            SortEnd::Files(names) => block.extend(self.transfer(&job, names, OpenMode::Output)?),
        }
        block.extend(self.step(&job, file, "end", Vec::new())?);
        Ok(labelled(job.end, block))
    }

    /// Performs an input or output procedure. If it can be called off, the PERFORM ends at the sorts' exit, which
    /// the dialect's exit cells let a GO TO reach from any depth.
    fn sort_procedure(&mut self, range: &ProcedureRange, span: Span) -> Checked<Stmt> {
        let perform = Stmt::Perform(self.range(range)?);
        let Some(last) = self.sort_exit(span) else { return Ok(perform) };
        let name = format!("SORT-{}", range.first.name.text);
        let first = self.routine(&name, span, vec![perform, Stmt::GoTo(last)]).first;
        Ok(Stmt::Perform(Range { first, last }))
    }

    fn sort_exit(&mut self, span: Span) -> Option<ParagraphId> {
        let can_call_off = self.rules.files.has_sort_return && self.sort_return == SortReturn::Stored;
        if can_call_off && self.procedures.sort_exit.is_none() {
            let exit = self.routine("SORT-EXIT", span, Vec::new()).last;
            self.unit.programs[self.current].paragraphs[exit.next()].body =
                vec![Stmt::abort("RELEASE or RETURN outside a sort")];
            self.procedures.sort_exit = Some(exit);
        }
        self.procedures.sort_exit
    }

    /// What RELEASE and RETURN do first.
    fn leave_if_called_off(&mut self, span: Span) -> Checked<Option<Stmt>> {
        let Some(exit) = self.sort_exit(span) else { return Ok(None) };
        Ok(Some(Stmt::when(is_failed(self.register_named("SORT-RETURN", span)?), vec![Stmt::GoTo(exit)])))
    }

    /// USING one file, or GIVING several. The runtime opens and closes them, unless label procedures must run then.
    fn transfer(&mut self, job: &Job, names: &[Name], mode: OpenMode) -> Checked<Block> {
        let files = names.iter().map(|name| self.named_file(name, false)).collect::<Checked<Vec<_>>>()?;
        let answerable = if let [only] = &files[..] { only } else { &job.file };
        let (whole, middle, operand) = match mode {
            OpenMode::Input => ("using", "release_all", Argument::File(answerable.id)),
            _ => ("giving", "write_all", Argument::Files(files.iter().map(|file| file.id).collect())),
        };
        let mut block = Vec::new();
        if files.iter().any(|file| self.has_label_procedures(file, mode)) {
            block.extend(self.each(names, |this, name| {
                this.open(&Open { file: name.clone(), mode, reversed: false, no_rewind: false })
            })?);
            block.extend(self.step(job, answerable, middle, vec![operand])?);
            block.extend(self.each(names, |this, name| this.close(&Close { file: name.clone(), option: None }))?);
            return Ok(block);
        }
        for file in &files {
            block.extend(file.assign().into_iter().chain(self.before_opening(file, mode)?));
        }
        block.extend(self.step(job, answerable, whole, vec![Argument::Run, operand])?);
        Ok(block)
    }

    /// A step of the sort. If it fails, the USE procedure of `answerable` runs, or else SORT-RETURN tells of it, or else
    /// the run ends: a status item alone would let the program carry on with records missing.
    fn step(&mut self, job: &Job, answerable: &Used, name: &'static str, arguments: Vec<Argument>) -> Checked<Block> {
        let has_procedure =
            self.error_procedures(answerable.id, answerable.span)?.iter().any(|(mode, _)| mode.is_none());
        let call = job.file.call(name, arguments);
        match job.register.clone().filter(|_| matches!(name, "using" | "sort" | "giving")) {
            _ if has_procedure => self.operation(answerable, call, None, Vec::new()),
            Some(register) => {
                let has_failed =
                    job.file.call("gives_up", [Argument::Run, Argument::Constant(Handling::OUTCOME)]).holds();
                let leave = vec![Stmt::set(register, Num::int(FAILED)), Stmt::Break(job.end)];
                Ok(vec![Stmt::Io(Box::new(Io { call, status: None }), Handling::Keep), Stmt::when(has_failed, leave)])
            }
            None => Ok(vec![Stmt::Runtime(call.fallible())]),
        }
    }

    pub(super) fn release(&mut self, record: &QualifiedName, from: Option<&Expr>) -> Checked<Block> {
        let (file, record, mut block) = self.record_of_file(record, from, true)?;
        block.extend(self.leave_if_called_off(file.span)?);
        block.push(Stmt::Runtime(
            self.output(&file, record, ["release", "release_sized", "release", "release_sized"]).fallible(),
        ));
        Ok(block)
    }

    pub(super) fn return_statement(&mut self, name: &Name, into: Option<&Expr>, at_end: &Handlers) -> Checked<Block> {
        let at_end = self.branches(at_end);
        let file = self.named_file(name, true)?;
        let after = self.after_reading(&file, into)?;
        let call = file.call("read", [Argument::CharsMut(file.info.area.clone())]);
        let mut block = Vec::from_iter(self.leave_if_called_off(file.span)?);
        block.extend(self.operation(&file, call, Some((Outcome::AtEnd, at_end)), after)?);
        Ok(block)
    }
}
