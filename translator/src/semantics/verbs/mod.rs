//! Statements, one family of verbs to a file.

mod arithmetic;
mod call;
mod console;
mod debugging;
mod environment;
mod evaluate;
mod examine;
mod initialize;
mod io;
mod keyed;
mod moves;
mod operator;
mod perform;
mod print;
mod search;
mod sort;
mod strings;
mod table_sort;

pub(super) use self::call::Passing;
pub(super) use self::io::{Used, mode_constant};
pub(super) use self::perform::until;
use super::procedure::Procedures;
use super::{Checked, Checker, error};
use crate::diagnostics::Code;
use crate::ir::{Block, Cond, Pattern, Receiver, Runtime, Stmt, Subject};
use crate::source::Span;
use crate::syntax::ast::{self, Exit, Handlers, StatementKind as Kind};

/// The statements of a phrase such as AT END, if it is written, and of its NOT form.
#[derive(Default)]
pub(super) struct Branches {
    on: Option<Block>,
    not_on: Block,
}

impl Branches {
    fn is_empty(&self) -> bool {
        self.on.is_none() && self.not_on.is_empty()
    }

    fn test(self, cond: Cond) -> Stmt {
        Stmt::If { cond, then: self.on.unwrap_or_default(), otherwise: self.not_on }
    }
}

impl Checker<'_> {
    pub(super) fn block(&mut self, statements: &[ast::Statement]) -> Block {
        let mut block = Vec::new();
        for statement in statements {
            if !statement.comments.is_empty() {
                block.push(Stmt::Comment(statement.comments.clone()));
            }
            block.extend(self.debugged(statement, |this| {
                let (mut calls, result) = this.with_calls(|this| this.statement(&statement.kind, statement.span));
                calls.extend(this.reported(result).unwrap_or_default());
                calls
            }));
        }
        block
    }

    fn branches(&mut self, handlers: &Handlers) -> Branches {
        // NOT ON SIZE ERROR alone still guards the store, even if it has nothing to do.
        let not_on = handlers.not_on.as_ref().map(|block| self.block(block));
        Branches {
            on: handlers.on.as_ref().map(|block| self.block(block)),
            not_on: not_on
                .map_or(Vec::new(), |block| if block.is_empty() { vec![Stmt::Comment(Vec::new())] } else { block }),
        }
    }

    fn each<T>(&mut self, parts: &[T], mut check: impl FnMut(&mut Self, &T) -> Checked<Block>) -> Checked<Block> {
        let results: Vec<_> = parts.iter().map(|part| check(self, part)).collect();
        Ok(results.into_iter().filter_map(|result| self.reported(result)).flatten().collect())
    }

    fn statement(&mut self, kind: &Kind, span: Span) -> Checked<Block> {
        match kind {
            Kind::Accept(accept) => self.accept(accept, span),
            Kind::Allocate(allocate) => self.allocate_statement(allocate),
            Kind::Free(operands) => self.each(operands, Self::free),
            Kind::Alter(pairs) => {
                self.each(pairs, |this, (paragraph, target)| Ok(vec![this.alter(paragraph, target)?]))
            }
            Kind::Arithmetic { operation, size_error } => {
                let size_error = self.branches(size_error);
                self.arithmetic(operation, size_error)
            }
            Kind::Call(call) => self.call(call, span),
            Kind::Cancel(names) => self
                .each(names, |this, name| Ok(vec![Stmt::Cancel { callee: this.callee(name)?, scope: this.current }])),
            Kind::Close(files) => self.each(files, Self::close),
            Kind::Commit => Ok(vec![Stmt::Runtime(Runtime::new(Receiver::Run, "commit", []).fallible())]),
            Kind::Continue => Ok(Vec::new()),
            Kind::Delete { file, invalid_key } => self.delete(file, invalid_key),
            Kind::Display(display) => self.display(display, span),
            // The parser has refused it.
            Kind::Embedded(_) => Ok(Vec::new()),
            Kind::Entry { name, using } => self.entry(name, using, span),
            Kind::Evaluate(evaluate) => self.evaluate(evaluate),
            Kind::Examine(examine) => self.examine(examine, span),
            Kind::Exhibit(exhibit) => self.exhibit(exhibit),
            Kind::Exit(exit) => self.exit(exit, span),
            Kind::Generate(name) => self.generate(name),
            Kind::Initiate(reports) => self.each(reports, Self::initiate),
            Kind::Suppress => self.suppress(span),
            Kind::Terminate(reports) => self.each(reports, Self::terminate),
            Kind::Goback { returning } => self.leave(returning.as_ref(), Stmt::Goback),
            Kind::GoTo(Some(target)) => self.go_to(target),
            Kind::GoTo(None) => {
                let origin = self.origin(span);
                Ok(vec![Stmt::abort(format!(
                    "{}the GO TO at {}:{} was reached before any ALTER",
                    self.rules.language.unaltered_code, origin.file, origin.line
                ))])
            }
            Kind::GoToDepending { targets, selector } => self.go_to_depending(targets, selector),
            Kind::If { condition, then, otherwise } => Ok(vec![Stmt::If {
                cond: self.condition(condition),
                then: self.block(then),
                otherwise: self.block(otherwise),
            }]),
            Kind::Initialize(initialize) => self.initialize(initialize),
            Kind::Insert { record, from, invalid_key } => self.insert(record, from.as_ref(), invalid_key),
            Kind::Inspect(inspect) => self.inspect(inspect),
            Kind::Merge(sort) | Kind::Sort(sort) => self.sort(sort),
            Kind::Move { source, targets } => self.move_statement(source, targets),
            Kind::MoveBits { source, target, bits } => self.move_bits(source, target, bits),
            Kind::MoveCorresponding { source, targets } => {
                self.each(targets, |this, to| this.move_corresponding(source, to))
            }
            Kind::On(on) => self.on(on, span),
            Kind::NextSentence => Ok(vec![Stmt::Break(Procedures::SENTENCE)]),
            Kind::Open(files) => self.each(files, Self::open),
            Kind::Perform { body, repeat } => self.perform(body, repeat),
            Kind::Read(read) => self.read(read),
            Kind::Release { record, from } => self.release(record, from.as_ref()),
            Kind::Return { file, into, at_end } => self.return_statement(file, into.as_ref(), at_end),
            Kind::Rewrite { record, from, invalid_key } => self.rewrite(record, from.as_ref(), invalid_key),
            Kind::Search(search) => self.search(search),
            Kind::Seek(file) => self.seek(file),
            Kind::Set { targets, action } => self.set(targets, action),
            Kind::SetEnvironment { name, value } => self.set_environment(name, value),
            Kind::SetSwitches(switches) => self.each(switches, |this, (name, on)| this.set_switch(name, *on)),
            Kind::SortTable(sort) => self.sort_table(sort),
            Kind::Start(start) => self.start(start),
            Kind::StopLiteral(literal) => self.stop_literal(literal),
            Kind::StopRun { returning: None } if self.rules.language.stop_run_returns => Ok(vec![Stmt::Goback]),
            Kind::StopRun { returning } => self.leave(returning.as_ref(), Stmt::StopRun),
            Kind::String(string) => self.string(string),
            Kind::Trace { ready } => Ok(self.trace(*ready, span)),
            Kind::Transform(transform) => self.transform(transform),
            Kind::Unstring(unstring) => self.unstring(unstring),
            Kind::Write(write) => self.write(write),
        }
    }

    fn exit(&mut self, exit: &Exit, span: Span) -> Checked<Block> {
        match (exit, self.procedures.performs.last()) {
            (Exit::Plain, _) => Ok(Vec::new()),
            (Exit::Program { returning }, _) => {
                Ok(vec![Stmt::when(Cond::is_called(), self.leave(returning.as_ref(), Stmt::Goback)?)])
            }
            (Exit::Perform, Some(&(end, _))) | (Exit::PerformCycle, Some(&(_, end))) => Ok(vec![Stmt::Break(end)]),
            (Exit::Perform | Exit::PerformCycle, None) => {
                error(Code::InvalidStatement, span, "EXIT PERFORM is only for an inline PERFORM")
            }
            (Exit::Paragraph, _) => Ok(vec![Stmt::Break(Procedures::PARAGRAPH)]),
            (Exit::Section, _) => Ok(self.exit_section()),
        }
    }

    fn leave(&mut self, code: Option<&ast::Expr>, how: Stmt) -> Checked<Block> {
        match code {
            Some(code) => Ok(vec![Stmt::set(self.register_named("RETURN-CODE", code.span)?, self.number(code)?), how]),
            None => Ok(vec![how]),
        }
    }

    fn go_to_depending(&mut self, targets: &[ast::QualifiedName], selector: &ast::Expr) -> Checked<Block> {
        let mut arms: Vec<(Vec<Pattern>, Block)> = Vec::new();
        for (target, position) in targets.iter().zip(1..) {
            let jump = vec![Stmt::GoTo(self.procedure(target)?)];
            match arms.iter_mut().find(|(_, body)| *body == jump) {
                Some((patterns, _)) => patterns.push(Pattern::Integer(position)),
                None => arms.push((vec![Pattern::Integer(position)], jump)),
            }
        }
        Ok(vec![Stmt::Match { subject: Subject::Integer(self.number(selector)?), arms, otherwise: Some(Vec::new()) }])
    }
}
