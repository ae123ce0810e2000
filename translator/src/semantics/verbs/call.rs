//! CALL.

use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{
    BinaryRange, Block, Call, Callee, Encoding, Kind, Num, Numeric, Place, Returning, Stmt, Storage, Text,
};
use crate::semantics::operand::{Class, Sender};
use crate::semantics::procedure::VALUE_ARGUMENT;
use crate::semantics::registers::user_intrinsic;
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, PassingMode};

impl Checker<'_> {
    pub(super) fn call(&mut self, call: &ast::Call, span: Span) -> Checked<Block> {
        let mut exception = self.branches(&call.exception);
        let (callee, mut block, mut arguments) = (self.callee(&call.program)?, Vec::new(), Vec::new());
        if let Callee::Literal(name) = &callee
            && let Some(routine) = self.call_routine(name, call)?
        {
            return Ok([routine, exception.not_on].concat());
        }
        let mut by_value = Vec::new();
        for argument in &call.using {
            let span = argument.value.span;
            self.refuse_address(&argument.value)?;
            if matches!(
                (&argument.value.kind, argument.mode),
                (ExprKind::Omitted, _) | (ExprKind::Null, PassingMode::Reference | PassingMode::Content)
            ) {
                arguments.push(Place::of(self.unbound_record("OMITTED", span)));
                continue;
            }
            let sender = self.sender(&argument.value)?;
            arguments.push(match (argument.mode, sender) {
                (PassingMode::Value, sender) if self.class_of(&sender) == Class::Numeric => {
                    by_value.push(arguments.len());
                    self.value_of(sender, span, &mut block)?
                }
                (PassingMode::Reference, Sender::Item(place)) => match &self.unit.items[place.item] {
                    item if item.kind == Kind::Counter || item.storage == Storage::ReturnCode => {
                        return Err(unsupported(span, &format!("{} as an argument BY REFERENCE", item.label())));
                    }
                    _ => self.require_whole_bytes(place.item, span, "an argument").map(|()| place)?,
                },
                (_, Sender::Number(address, _)) if matches!(argument.value.kind, ExprKind::AddressOf(_)) => {
                    self.address_argument(&argument.value, address, argument.mode, &mut block, &mut exception.not_on)?
                }
                (_, sender) => self.copy_of(sender, span, &mut block)?,
            });
        }
        let returning = call.returning.as_ref().map(|item| self.returning(item)).transpose()?;
        let (scope, missing, success) = (self.current, exception.on, exception.not_on);
        block.push(Stmt::Call(Box::new(Call {
            callee,
            scope,
            arguments,
            by_value,
            returning,
            missing,
            success,
            span,
        })));
        Ok(block)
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
        match self.as_number(sender, span)? {
            Num::Literal { scale: 1.., .. } => Err(unsupported(span, "a fraction passed BY VALUE")),
            Num::Item(place) if !self.is_integer(place.item) => Err(unsupported(span, "a fraction passed BY VALUE")),
            value => {
                let to = self.argument_item("ARGUMENT", Kind::Number(VALUE_ARGUMENT), VALUE_ARGUMENT.size(), span);
                block.push(Stmt::set(to.clone(), value));
                Ok(to)
            }
        }
    }

    /// A pointer item that holds ADDRESS OF a record. BY REFERENCE, the callee can move a record that is BASED.
    fn address_argument(
        &mut self,
        operand: &Expr,
        address: Num,
        mode: PassingMode,
        before: &mut Block,
        after: &mut Block,
    ) -> Checked<Place> {
        let (kind, size) = self.pointer_kind(operand.span)?;
        let to = self.argument_item("ADDRESS", kind, size, operand.span);
        before.push(Stmt::set(to.clone(), address));
        let movable = self.addressed_record(operand).ok().flatten().filter(|_| mode == PassingMode::Reference);
        after.splice(0..0, movable.map(|record| self.bind(record, Num::Item(to.clone()))));
        Ok(to)
    }

    /// An item that lasts for one call of this program.
    fn argument_item(&mut self, name: &str, kind: Kind, size: usize, span: Span) -> Place {
        let item = self.private(name, kind, size, span);
        self.unit.programs[self.current].locals.push(item);
        Place::of(item)
    }

    pub(super) fn callee(&mut self, name: &Expr) -> Checked<Callee> {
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

    /// A new item that `block` gives the value of `sender`, for a callee to change as it likes.
    fn copy_of(&mut self, sender: Sender, span: Span, block: &mut Block) -> Checked<Place> {
        let word = Numeric {
            digits: 9,
            scale: 0,
            signed: true,
            encoding: Encoding::Binary { bytes: 4, range: BinaryRange::Machine },
        };
        let (name, size) = match &sender {
            Sender::Item(place) if self.unit.items[place.item].kind != Kind::Counter => {
                let item = &self.unit.items[place.item];
                (format!("COPY-OF-{}", item.label()), Some(item.size))
            }
            Sender::Item(_) | Sender::Number(..) => ("ARGUMENT".into(), None),
            Sender::Text(text) => match self.constant_bytes(text) {
                Some(bytes) => ("ARGUMENT".into(), Some(bytes.len())),
                None => return Err(unsupported(span, "a function's text as an argument")),
            },
        };
        if matches!(sender, Sender::Number(Num::Literal { scale: 1.., .. }, _)) {
            return error(Code::InvalidOperand, span, "a numeric literal in a CALL must be an integer");
        }
        let to = self.argument_item(
            &name,
            size.map_or(Kind::Number(word), |_| Kind::TEXT),
            size.unwrap_or(word.size()),
            span,
        );
        block.push(match sender {
            Sender::Item(place) if size.is_some() => Stmt::Move { from: Text::Item(place), to: to.clone() },
            other => self.move_to(other, to.clone(), span)?,
        });
        Ok(to)
    }
}
