//! The use of a user-defined function. It becomes a call that goes ahead of the statement, and an item for the result.

use super::operand::{Class, Sender};
use super::signature::{Formal, Signature};
use super::synthetic::{set, test};
use super::verbs::Passing;
use super::{Checked, Checker, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Block, Call, CallKind, Callee, Cond, Encoding, Kind, Place, Relation, Returning, Stmt};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, FunctionCall};

/// The calls that the operands so far depend on.
#[derive(Default)]
pub(super) struct Calls {
    block: Block,
    /// Where each has its result, since an operand may be looked at more than once.
    results: Vec<(Span, Place)>,
}

impl Checker<'_> {
    pub(super) fn user_function(&mut self, call: &FunctionCall, span: Span) -> Checked<Sender> {
        if let Some((_, result)) = self.procedures.calls.results.iter().find(|(earlier, _)| *earlier == span) {
            return Ok(Sender::Item(result.clone()));
        }
        let Signature { name, parameters, result, .. } = self.signature_of(call)?;
        if !self.procedures.is_in_statement() {
            return error(Code::InvalidOperand, span, "a user-defined function can be used only in a statement");
        }
        if let Some(surplus) = call.arguments.get(parameters.len()) {
            let message = format!("{} has only {} parameters, so this is not passed", call.name.text, parameters.len());
            self.diagnostics.push(Diagnostic::warning(Code::IgnoredText, surplus.span, message));
        }
        let (mut passing, mut arguments) = (Passing::default(), Vec::new());
        for (position, formal) in parameters.iter().enumerate() {
            arguments.push(match call.arguments.get(position).filter(|it| !matches!(it.kind, ExprKind::Omitted)) {
                Some(argument) => self.function_argument(argument, formal, &mut passing)?,
                None => self.omitted(span),
            });
        }
        let item = self.item_like(&format!("{}-RESULT", call.name.text), &result, span);
        let call = Call {
            callee: Callee::Literal(name),
            kind: CallKind::Function,
            scope: self.current,
            arguments,
            by_value: Vec::new(),
            returning: Some(Returning { item: item.clone(), from_code: None }),
            missing: None,
            success: passing.after,
            span,
        };
        let calls = &mut self.procedures.calls;
        calls.block.extend(passing.before.into_iter().chain([Stmt::Call(Box::new(call))]));
        calls.results.push((span, item.clone()));
        Ok(Sender::Item(item))
    }

    fn signature_of(&self, call: &FunctionCall) -> Checked<Signature> {
        let name = &call.name.text;
        self.signatures.find(name, self.path).cloned().ok_or_else(|| {
            let hint = match self.closest(name, self.signatures.names()) {
                Some(similar) => format!("did you mean {similar}?"),
                None => "check the spelling, or add the source that has its FUNCTION-ID".into(),
            };
            let message = format!("{name} is neither an intrinsic function nor among the sources");
            Diagnostic::error(Code::MissingFunction, call.name.span, message).with_hint(hint)
        })
    }

    /// An item that suits the parameter is passed as it is. Anything else is moved to one that does.
    fn function_argument(&mut self, argument: &Expr, formal: &Formal, passing: &mut Passing) -> Checked<Place> {
        let (sender, span) = (self.sender(argument)?, argument.span);
        if let Sender::Item(place) = &sender
            && !formal.is_by_value
            && self.suits(place, formal)
        {
            self.note_change(place.item);
            return Ok(place.clone());
        }
        if formal.is_any_length {
            let text = self.as_text(sender, span)?;
            return self.copy_of(Sender::Text(text), span, passing);
        }
        let copy = self.item_like(&formal.name, formal, span);
        passing.before.push(self.move_to(sender, copy.clone(), span)?);
        Ok(copy)
    }

    fn suits(&self, place: &Place, formal: &Formal) -> bool {
        let item = &self.unit.items[place.item];
        match (&item.kind, &formal.kind) {
            _ if !self.can_be_referenced(place.item) => false,
            (Kind::Number(given), Kind::Number(wanted)) if place.slice.is_none() => {
                let is_binary = matches!(given.encoding, Encoding::Binary { .. });
                given == wanted || (is_binary && (given.encoding, given.scale) == (wanted.encoding, wanted.scale))
            }
            (_, Kind::Number(_)) => self.class_at(place) != Class::Numeric && item.size == formal.size,
            _ => formal.is_any_length || self.unit.length_of(place).as_int().is_none_or(|it| it >= formal.size as i128),
        }
    }

    fn item_like(&mut self, name: &str, formal: &Formal, span: Span) -> Place {
        let place = self.argument_item(name, formal.kind.clone(), formal.size, span);
        self.notes.entry(place.item).or_default().is_pointer = formal.is_pointer;
        place
    }

    /// What `check` gives, and the calls that must be made each time before that is used.
    pub(super) fn with_calls<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let outer = std::mem::take(&mut self.procedures.calls);
        let checked = check(self);
        (std::mem::replace(&mut self.procedures.calls, outer).block, checked)
    }

    /// `left` AND what `right` gives, whose functions are called only if `left` holds.
    pub(super) fn both(&mut self, left: Cond, span: Span, right: impl FnOnce(&mut Self) -> Cond) -> Cond {
        let (mut calls, right) = self.with_calls(right);
        if calls.is_empty() {
            return left.and(right);
        }
        let flag = self.argument_item("DECIDED", Kind::Counter, 0, span).item;
        calls.push(Stmt::when(right, vec![set(flag, 1)]));
        self.procedures.calls.block.extend([set(flag, 0), Stmt::when(left, calls)]);
        test(flag, Relation::Equal, 1)
    }

    /// `left` OR what `right` gives, whose functions are called only if `left` does not hold.
    pub(super) fn either(&mut self, left: Cond, span: Span, right: impl FnOnce(&mut Self) -> Cond) -> Cond {
        let (calls, right) = self.with_calls(right);
        if calls.is_empty() || left == Cond::Constant(false) {
            self.procedures.calls.block.extend(calls);
            return left.or(right);
        }
        let otherwise = self.both(left.negated(), span, |this| {
            this.procedures.calls.block = calls;
            right.negated()
        });
        otherwise.negated()
    }
}
