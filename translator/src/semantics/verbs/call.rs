//! CALL.

use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{BinaryRange, Block, Call, Callee, Encoding, Item, Kind, Num, Numeric, Place, Stmt, Storage, Text};
use crate::semantics::operand::Sender;
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, PassingMode};

impl Checker<'_> {
    pub(super) fn call(&mut self, call: &ast::Call, span: Span) -> Checked<Block> {
        let exception = self.branches(&call.exception);
        if let Some(returning) = &call.returning {
            return Err(unsupported(returning.span, "CALL with RETURNING"));
        }
        let (callee, mut block, mut arguments) = (self.callee(&call.program)?, Vec::new(), Vec::new());
        for argument in &call.using {
            let span = argument.value.span;
            self.refuse_address(&argument.value)?;
            arguments.push(match (argument.mode, self.sender(&argument.value)?) {
                (PassingMode::Value, _) => return Err(unsupported(span, "an argument BY VALUE")),
                (PassingMode::Reference, Sender::Item(place)) => match &self.unit.items[place.item] {
                    item if item.kind == Kind::Counter || item.storage == Storage::ReturnCode => {
                        return Err(unsupported(span, &format!("{} as an argument BY REFERENCE", item.label())));
                    }
                    _ => self.require_whole_bytes(place.item, span, "an argument").map(|()| place)?,
                },
                (_, sender) => self.copy_of(sender, span, &mut block)?,
            });
        }
        let call =
            Call { callee, scope: self.current, arguments, missing: exception.on, success: exception.not_on, span };
        block.push(Stmt::Call(Box::new(call)));
        Ok(block)
    }

    pub(super) fn callee(&mut self, name: &Expr) -> Checked<Callee> {
        if let (ExprKind::Reference(word), true) = (&name.kind, self.rules.language.calls_bare_words) {
            return Ok(Callee::Literal(word.name.name.text.clone()));
        }
        Ok(match self.characters_of(name)? {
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
        let item = self.hidden(&name, size.map_or(Kind::Number(word), |_| Kind::TEXT), span);
        let to = Place::of(self.unit.items.add(Item {
            size: size.unwrap_or(item.size),
            clauses: "BY CONTENT".into(),
            ..item
        }));
        block.push(match sender {
            Sender::Item(place) if size.is_some() => Stmt::Move { from: Text::Item(place), to: to.clone() },
            other => self.move_to(other, to.clone(), span)?,
        });
        Ok(to)
    }
}
