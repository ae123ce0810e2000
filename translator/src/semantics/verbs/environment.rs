//! ACCEPT and DISPLAY of arguments and environment variables.

use super::Branches;
use crate::diagnostics::Code;
use crate::ir::{Argument, Block, Cond, Place, Stmt, Text};
use crate::semantics::operand::Sender;
use crate::semantics::registers::of_run;
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::{Display, Expr, Handlers};

impl Checker<'_> {
    /// Past the last argument, the item stays as it was.
    pub(super) fn accept_argument(&mut self, to: Place, exception: &Handlers, span: Span) -> Checked<Block> {
        let mut branches = self.branches(exception);
        branches.not_on.insert(0, self.move_to(Sender::Text(of_run("take_argument", []).text()), to, span)?);
        Ok(vec![branches.unless(of_run("has_argument", []).holds())])
    }

    /// With no `name`, the variable is the one last displayed upon ENVIRONMENT-NAME. One that is not set is a space.
    pub(super) fn accept_variable(
        &mut self,
        name: Option<&Expr>,
        to: Place,
        exception: &Handlers,
        span: Span,
    ) -> Checked<Block> {
        let name = match name {
            Some(name) => Argument::Str(self.characters_of(name)?),
            None => Argument::Str(of_run("environment_name", []).text()),
        };
        let store = self.move_to(Sender::Text(of_run("environment_or_space", [name.clone()]).text()), to, span)?;
        let mut branches = self.branches(exception);
        if branches.is_empty() {
            return Ok(vec![store]);
        }
        // The test comes first, as the item may be the one that holds the name.
        branches.on.get_or_insert_default().insert(0, store.clone());
        branches.not_on.insert(0, store);
        Ok(vec![branches.unless(of_run("has_environment", [name]).holds())])
    }

    /// `None` if the DISPLAY is upon a device.
    pub(super) fn display_setting(&mut self, display: &Display, span: Span) -> Checked<Option<Block>> {
        let Some(upon) = display.upon.as_ref().filter(|upon| self.device(&upon.text).is_none()) else {
            return Ok(None);
        };
        let (method, can_fail) = match upon.text.as_str() {
            "ARGUMENT-NUMBER" => ("select_argument", true),
            "COMMAND-LINE" => ("set_command_line", false),
            "ENVIRONMENT-NAME" => ("select_environment", false),
            "ENVIRONMENT-VALUE" => ("set_selected_environment", true),
            _ => return Ok(None),
        };
        let [operand] = &display.operands[..] else {
            return error(Code::InvalidStatement, span, format!("DISPLAY UPON {} takes one operand", upon.text));
        };
        let call = match upon.text.as_str() {
            "ARGUMENT-NUMBER" => of_run(method, [Argument::Integer(self.number(operand)?)]),
            _ => of_run(method, [Argument::Str(self.setting(operand)?)]),
        };
        let branches = self.branches(&display.exception);
        Ok(Some(match can_fail && !branches.is_empty() {
            true => vec![branches.unless(call.holds())],
            false if can_fail => vec![Stmt::Runtime(call)],
            false => [Stmt::Runtime(call)].into_iter().chain(branches.not_on).collect(),
        }))
    }

    fn setting(&mut self, operand: &Expr) -> Checked<Text> {
        let sender = self.sender(operand)?;
        self.as_text(sender, operand.span)
    }
}

impl Branches {
    fn unless(self, succeeds: Cond) -> Stmt {
        match self.not_on.is_empty() {
            true => self.test(succeeds.negated()),
            false => Stmt::If { cond: succeeds, then: self.not_on, otherwise: self.on.unwrap_or_default() },
        }
    }
}
