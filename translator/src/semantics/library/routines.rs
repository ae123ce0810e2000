//! A CALL of a routine in the catalog. The routine reads its arguments and returns what it changes, so arguments may
//! overlap and live anywhere.

use super::catalog::{FORKING, Field, Gives, Parameter, Routine};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Argument, Block, Local, Num, Place, Receiver, Runtime, Slice, Stmt, Text, Yield};
use crate::semantics::operand::{Class, Sender};
use crate::semantics::registers::of_run;
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, PassingMode};

const REPLY: Local = "reply";

impl Checker<'_> {
    /// `None` if no routine has this name.
    pub(in crate::semantics) fn call_routine(&mut self, name: &str, call: &ast::Call) -> Checked<Option<Block>> {
        let span = call.program.span;
        if FORKING.contains(&name) {
            return Err(unsupported(span, "process forking").with_hint("start the other process with CALL \"SYSTEM\""));
        }
        let Some(routine) = Routine::named(name) else { return Ok(None) };
        if !(routine.required()..=routine.parameters.len()).contains(&call.using.len()) {
            return error(Code::InvalidOperand, span, format!("{name} does not take {} arguments", call.using.len()));
        }
        self.unit.programs[self.current].measures_arguments |= matches!(name, "C$PARAMSIZE" | "C$NARG");
        let (mut arguments, mut outputs) = (Vec::new(), Vec::new());
        for (position, &parameter) in routine.parameters.iter().enumerate() {
            let given = call.using.get(position).filter(|given| !matches!(given.value.kind, ExprKind::Omitted));
            arguments.extend(self.routine_argument(parameter, given.map(|given| &given.value), span)?);
            outputs.push((parameter, self.routine_receiver(parameter, given)?));
        }
        let (mut block, status) = match routine.gives {
            Gives::Halt => return Ok(Some(vec![Stmt::Runtime(of_run(routine.function, arguments).fallible())])),
            Gives::Status => (Vec::new(), of_run(routine.function, arguments).integer()),
            Gives::Text => {
                let from = Runtime::new(Receiver::Path("function"), routine.function, arguments).text();
                let changed =
                    outputs.into_iter().filter_map(|(_, to)| Some(Stmt::Fill { from: from.clone(), to: to? }));
                (changed.collect(), Num::int(0))
            }
            Gives::Reply => {
                let hold = Stmt::Hold { local: REPLY, call: of_run(routine.function, arguments) };
                let signal = outputs
                    .contains(&(Parameter::Feedback, None))
                    .then(|| Stmt::Runtime(Runtime::new(Receiver::Local(REPLY), "signal", []).fallible()));
                let stores = outputs.into_iter().filter_map(|(parameter, to)| Some(self.store_reply(parameter, to?)));
                ([hold].into_iter().chain(signal).chain(stores).collect(), field("status").integer())
            }
        };
        let code = match &call.returning {
            Some(Expr { kind: ExprKind::Omitted, .. }) => {
                if let (Gives::Status, Num::Call(call, _)) = (routine.gives, status) {
                    block.push(Stmt::Runtime(*call));
                }
                return Ok(Some(block));
            }
            Some(item) => self.numeric_receiver(item, true)?,
            None => self.register_named("RETURN-CODE", span)?,
        };
        block.push(Stmt::set(code, status));
        Ok(Some(block))
    }

    /// Warns of a program that no CALL of a literal can reach.
    pub(in crate::semantics) fn warn_if_routine(&mut self, name: &str, span: Span) {
        if Routine::named(name).is_some() {
            let message = format!("CALL \"{name}\" reaches the built-in routine, and not this program");
            let warning = Diagnostic::warning(Code::Duplicate, span, message);
            self.diagnostics.push(warning.with_hint("rename the program to have it called"));
        }
    }

    fn routine_argument(
        &mut self,
        parameter: Parameter,
        given: Option<&Expr>,
        span: Span,
    ) -> Checked<Option<Argument>> {
        Ok(Some(match (parameter, given) {
            (Parameter::Ignored, Some(given)) => return self.sender(given).map(|_| None),
            (Parameter::Ignored | Parameter::Output(_) | Parameter::Feedback, _) => return Ok(None),
            (Parameter::TextOr(text), None) => Argument::Chars(Text::Literal(text.into())),
            (Parameter::IntegerOr(value), None) => Argument::Integer(Num::int(value)),
            (_, None) => return error(Code::InvalidOperand, span, "this routine needs the argument that is OMITTED"),
            (Parameter::Name, Some(given)) => Argument::Str(self.characters_of(given)?),
            (Parameter::Text | Parameter::TextOr(_) | Parameter::Changed | Parameter::AlsoChanged, Some(given)) => {
                Argument::Chars(self.characters_of(given)?)
            }
            (Parameter::Number, Some(given)) => Argument::Value(self.lenient_number(given)?),
            (Parameter::Integer | Parameter::IntegerOr(_) | Parameter::Offset, Some(given)) => {
                let sender = self.sender(given)?;
                Argument::Integer(match self.class_of(&sender) {
                    Class::Numeric | Class::Zero => self.as_number(sender, given.span)?,
                    Class::Group | Class::Alphanumeric | Class::Edited => {
                        let bytes = Argument::Chars(self.as_text(sender, given.span)?);
                        Runtime::new(Receiver::Path("function"), "big_endian", [bytes]).integer()
                    }
                })
            }
        }))
    }

    /// The item that the routine changes through this argument, if any.
    fn routine_receiver(&mut self, parameter: Parameter, given: Option<&ast::Argument>) -> Checked<Option<Place>> {
        let Some(given) = given.filter(|given| given.mode == PassingMode::Reference) else { return Ok(None) };
        let is_number = matches!(parameter, Parameter::Offset | Parameter::Output(_));
        if !is_number && !matches!(parameter, Parameter::Changed | Parameter::AlsoChanged | Parameter::Feedback) {
            return Ok(None);
        }
        match self.sender(&given.value)? {
            Sender::Item(_) if is_number => self.numeric_receiver(&given.value, false).map(Some),
            Sender::Item(place) => {
                self.note_change(place.item);
                Ok(Some(place))
            }
            Sender::Number(..) | Sender::Text(_) => Ok(None),
        }
    }

    fn store_reply(&self, parameter: Parameter, mut to: Place) -> Stmt {
        const TOKEN: usize = 12;
        match parameter {
            Parameter::Feedback => {
                if to.slice.is_none() && self.unit.items[to.item].size > TOKEN {
                    to.slice = Some(Box::new(Slice::First(Num::int(TOKEN))));
                }
                Stmt::Fill { from: field("feedback").text(), to }
            }
            Parameter::Changed => Stmt::Fill { from: field("text").text(), to },
            Parameter::AlsoChanged => Stmt::Fill { from: field("other_text").text(), to },
            Parameter::Output(Field::Seconds) => {
                Stmt::set(to, Num::Call(Box::new(field("seconds")), Yield::Decimal { digits: 15, scale: 3 }))
            }
            _ => Stmt::set(to, field("integer").integer()),
        }
    }
}

fn field(name: &'static str) -> Runtime {
    Runtime::new(Receiver::Field(REPLY), name, [])
}
