//! CALL.

use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{
    Argument, BinaryRange, Block, Call, CallKind, Callee, Encoding, ItemId, Kind, Num, Numeric, Place, Returning,
    Slice, Stmt, Storage, Text,
};
use crate::semantics::operand::{Class, Sender};
use crate::semantics::procedure::value_argument;
use crate::semantics::registers::{of_run, user_intrinsic};
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, PassingMode};

/// What goes before a call to make its arguments, and what goes after it.
#[derive(Default)]
pub(in crate::semantics) struct Passing {
    pub before: Block,
    pub after: Block,
}

impl Checker<'_> {
    pub(super) fn call(&mut self, call: &ast::Call, span: Span) -> Checked<Block> {
        let mut exception = self.branches(&call.exception);
        let (callee, kind) = match self.callee(&call.program)? {
            Callee::Computed(Text::Item(place)) if self.notes(place.item).is_pointer => {
                let name = of_run("entry_name", [Argument::Value(Num::Item(place))]).text();
                (Callee::Computed(name), CallKind::Pointer)
            }
            callee => (callee, CallKind::Program),
        };
        if let Callee::Literal(name) = &callee
            && let Some(routine) = self.call_routine(name, call)?
        {
            return Ok([routine, exception.not_on].concat());
        }
        let (mut passing, mut arguments, mut by_value) = (Passing::default(), Vec::new(), Vec::new());
        for (position, argument) in call.using.iter().enumerate() {
            let (place, is_by_value) = self.argument(argument, &mut passing)?;
            arguments.push(place);
            by_value.extend(is_by_value.then_some(position));
        }
        let returning = match &call.returning {
            Some(Expr { kind: ExprKind::Omitted, span }) => {
                self.keep_return_code(*span, &mut passing).map(|()| None)?
            }
            Some(address @ Expr { kind: ExprKind::AddressOf(_), span }) => {
                let (kind, size) = self.pointer_kind(*span)?;
                let item = self.argument_item("ADDRESS", kind, size, *span);
                let record = self.addressed_record(address)?;
                exception.not_on.splice(0..0, record.map(|record| self.bind(record, Num::Item(item.clone()))));
                Some(Returning { item, from_code: None })
            }
            item => item.as_ref().map(|item| self.returning(item)).transpose()?,
        };
        let Passing { before: mut block, after } = passing;
        block.push(Stmt::Call(Box::new(Call {
            callee,
            kind,
            scope: self.current,
            arguments,
            by_value,
            returning,
            missing: exception.on.map(|missing| [after.clone(), missing].concat()),
            success: [after, exception.not_on].concat(),
            span,
        })));
        Ok(block)
    }

    /// What is passed, and whether it is a number BY VALUE.
    fn argument(&mut self, argument: &ast::Argument, passing: &mut Passing) -> Checked<(Place, bool)> {
        let ast::Argument { mode, value: value @ Expr { kind, span } } = argument;
        self.refuse_address(value)?;
        if matches!(
            (kind, mode),
            (ExprKind::Omitted, _) | (ExprKind::Null, PassingMode::Reference | PassingMode::Content)
        ) {
            return Ok((self.omitted(*span), false));
        }
        let place = match (mode, self.sender(value)?) {
            (PassingMode::Value, sender) if matches!(self.class_of(&sender), Class::Numeric | Class::Zero) => {
                return Ok((self.value_of(sender, *span, &mut passing.before)?, true));
            }
            (PassingMode::Reference, Sender::Item(place)) if self.can_be_referenced(place.item) => place,
            (PassingMode::Reference, Sender::Item(place)) => {
                self.require_whole_bytes(place.item, *span, "an argument")?;
                let copy = self.copy_of(Sender::Number(Num::Item(place.clone()), None), *span, passing)?;
                passing.after.push(Stmt::set(place, Num::Item(copy.clone())));
                copy
            }
            (_, Sender::Number(address, _)) if matches!(kind, ExprKind::AddressOf(_)) => {
                self.address_argument(value, address, *mode, passing)?
            }
            (_, sender) => self.copy_of(sender, *span, passing)?,
        };
        Ok((place, false))
    }

    /// Whether `item` has bytes that a callee can be given.
    pub(in crate::semantics) fn can_be_referenced(&self, id: ItemId) -> bool {
        let item = &self.unit.items[id];
        item.kind != Kind::Counter && item.storage != Storage::ReturnCode && !self.unit.shares_bytes(id)
    }

    fn keep_return_code(&mut self, span: Span, passing: &mut Passing) -> Checked<()> {
        let code = self.register_named("RETURN-CODE", span)?;
        let kept = self.argument_item("KEPT-RETURN-CODE", Kind::Counter, 0, span);
        passing.before.push(Stmt::set(kept.clone(), Num::Item(code.clone())));
        passing.after.push(Stmt::set(code, Num::Item(kept)));
        Ok(())
    }

    /// A program with no RETURNING item returns its RETURN-CODE, and the caller's own stays as it was.
    fn returning(&mut self, item: &Expr) -> Checked<Returning> {
        let (item, span) = (self.receiver(item)?, item.span);
        if self.class_at(&item) != Class::Numeric || self.notes(item.item).is_pointer {
            return Ok(Returning { item, from_code: None });
        }
        let code = self.register_named("RETURN-CODE", span)?;
        let kept = self.argument_item("KEPT-RETURN-CODE", Kind::Counter, 0, span);
        let restore = (item != code).then(|| Stmt::set(code.clone(), Num::Item(kept.clone())));
        let after = [Stmt::set(item.clone(), Num::Item(code.clone()))].into_iter().chain(restore).collect();
        Ok(Returning { item, from_code: Some((vec![Stmt::set(kept, Num::Item(code))], after)) })
    }

    fn value_of(&mut self, sender: Sender, span: Span, block: &mut Block) -> Checked<Place> {
        let value = self.as_number(sender, span)?;
        let is_integer = match &value {
            Num::Item(place) => self.is_integer(place.item),
            other => !matches!(other, Num::Literal { scale: 1.., .. } | Num::Float(_)),
        };
        let to = self.argument_item("ARGUMENT", value_argument(is_integer), size_of::<i64>(), span);
        block.push(Stmt::set(to.clone(), value));
        Ok(to)
    }

    /// A pointer item that holds ADDRESS OF a record. BY REFERENCE, the callee can move a record that is BASED.
    fn address_argument(
        &mut self,
        operand: &Expr,
        address: Num,
        mode: PassingMode,
        passing: &mut Passing,
    ) -> Checked<Place> {
        let (kind, size) = self.pointer_kind(operand.span)?;
        let to = self.argument_item("ADDRESS", kind, size, operand.span);
        passing.before.push(Stmt::set(to.clone(), address));
        let movable = self.addressed_record(operand).ok().flatten().filter(|_| mode == PassingMode::Reference);
        passing.after.extend(movable.map(|record| self.bind(record, Num::Item(to.clone()))));
        Ok(to)
    }

    /// An item that lasts for one call of this program.
    pub(in crate::semantics) fn argument_item(&mut self, name: &str, kind: Kind, size: usize, span: Span) -> Place {
        let item = self.private(name, kind, size, span);
        self.unit.programs[self.current].locals.insert(item);
        Place::of(item)
    }

    pub(in crate::semantics) fn callee(&mut self, name: &Expr) -> Checked<Callee> {
        if let (ExprKind::Reference(word), true) = (&name.kind, self.rules.language.calls_bare_words) {
            return Ok(Callee::Literal(word.name.name.text.clone()));
        }
        let text = self.characters_of(name).map_err(|error| match &name.kind {
            ExprKind::Reference(word) if error.code == Code::Undefined && self.rules.language.has_bare_functions => {
                user_intrinsic(&word.name.name)
            }
            _ => error,
        });
        Ok(match text? {
            Text::Literal(name) => Callee::Literal(name.trim().to_owned()),
            computed => Callee::Computed(computed),
        })
    }

    /// A file or a procedure is passed as a machine address, which only an assembler routine can use.
    fn refuse_address(&self, argument: &Expr) -> Checked<()> {
        let ExprKind::Reference(reference) = &argument.kind else { return Ok(()) };
        let name = &reference.name;
        if self.item(name).is_ok() || (self.file(&name.name).is_err() && self.procedure(name).is_err()) {
            return Ok(());
        }
        Err(Diagnostic::error(
            Code::VendorFeature,
            argument.span,
            "a file or procedure as an argument is not supported",
        )
        .with_hint("rewrite the assembler routine that takes it in COBOL, and pass it data items"))
    }

    /// A new item with the value of `sender`, for a callee to change as it likes.
    pub(in crate::semantics) fn copy_of(
        &mut self,
        sender: Sender,
        span: Span,
        passing: &mut Passing,
    ) -> Checked<Place> {
        let (name, from, size) = match sender {
            Sender::Item(place) if self.unit.items[place.item].kind != Kind::Counter => {
                let item = &self.unit.items[place.item];
                let size = match place.slice.as_deref() {
                    Some(Slice::Part { .. }) => self.unit.length_of(&place).as_int().map(|size| size as usize),
                    Some(Slice::First(_)) | None => Some(item.size),
                };
                (format!("COPY-OF-{}", item.label()), Text::Item(place), size)
            }
            Sender::Text(text) => {
                let size = self.constant_bytes(&text).map(|bytes| bytes.len());
                ("ARGUMENT".into(), text, size)
            }
            Sender::Number(Num::Literal { scale: 1.., .. }, _) => {
                return error(Code::InvalidOperand, span, "a numeric literal in a CALL must be an integer");
            }
            number @ (Sender::Item(_) | Sender::Number(..)) => {
                let encoding = Encoding::Binary { bytes: 4, range: BinaryRange::Machine };
                let word = Numeric { digits: 9, scale: 0, signed: true, encoding };
                let to = self.argument_item("ARGUMENT", Kind::Number(word), word.size(), span);
                passing.before.push(self.move_to(number, to.clone(), span)?);
                return Ok(to);
            }
        };
        let Some(size) = size else { return Ok(self.copy_of_any_length(&name, from, span, passing)) };
        let to = self.argument_item(&name, Kind::TEXT, size, span);
        passing.before.push(Stmt::Move { from, to: to.clone() });
        Ok(to)
    }

    /// Text whose length is known only at run time is lent from the run unit.
    fn copy_of_any_length(&mut self, name: &str, text: Text, span: Span, passing: &mut Passing) -> Place {
        let record = self.unbound_record(name, span);
        self.unit.items[record].placement.is_any_length = true;
        passing.before.push(Stmt::Bind { record, pointer: of_run("allocate_text", [Argument::Source(text)]) });
        passing.after.push(Stmt::Runtime(of_run("free", [Argument::Pointer(Place::of(record))])));
        self.sending(Place::of(record))
    }
}
