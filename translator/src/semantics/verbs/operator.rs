//! The vendors' forms of ACCEPT, DISPLAY and STOP: cards, switches as characters, and the operator.

use crate::diagnostics::Code;
use crate::dialect::{Input, Stop};
use crate::ir::{Argument, Block, Num, Operand, Operator, Place, Receiver, Runtime, Stmt, Text};
use crate::semantics::condition::is_repeating;
use crate::semantics::device::Device;
use crate::semantics::operand::Sender;
use crate::semantics::registers::of_run;
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::{Display, Expr, Name};

/// The most that a DISPLAY can set.
const REGION_SIZE: usize = 12;

impl Checker<'_> {
    /// ACCEPT from a device, unless it is of a line that is moved as text.
    pub(super) fn accept_from(&self, name: Option<&Name>, to: &Place, span: Span) -> Checked<Option<Stmt>> {
        let size = self.unit.items[to.item].size;
        let cards = |name, count: usize, width| of_run(name, [integer(count), integer(width)]);
        let length = self.known_length(to).unwrap_or(size);
        let bytes = |from| Stmt::Fill { from, to: to.clone() };
        let device = name.map_or(Some(Device::CARDS), |name| self.device(&name.text));
        Ok(Some(match (device, self.rules.language.input) {
            (Some(Device::Date), _) => {
                self.move_to(Sender::integer(of_run("date", []).integer(), 6), to.clone(), span)?
            }
            (Some(Device::Time), _) => self.move_to(self.time(), to.clone(), span)?,
            (Some(Device::CommunicationRegion), _) => bytes(of_run("communication_region", []).text()),
            (Some(Device::AllSwitches), _) => bytes(of_run("switches", [integer(0), integer(8)]).text()),
            (Some(Device::Switch(number)), Input::Cards { .. }) => {
                bytes(of_run("switches", [integer(number.into()), integer(1)]).text())
            }
            (Some(Device::Input(width)), Input::Cards { .. }) => {
                bytes(cards("accept_cards", length.div_ceil(width), width).fallible().text())
            }
            (Some(Device::Console), Input::Cards { longest_reply }) => {
                bytes(cards("accept_cards", 1, longest_reply.unwrap_or(size)).fallible().text())
            }
            (Some(Device::Input(width)), Input::Records) => {
                let records = bytes(cards("accept_cards_or_blanks", length.div_ceil(width), width).text());
                Stmt::when(of_run("has_input", []).holds(), vec![records])
            }
            (Some(Device::Console), Input::Records) => bytes(of_run("accept", []).text()),
            _ => return Ok(None),
        }))
    }

    /// The length of a reference modification, where it is a literal.
    fn known_length(&self, place: &Place) -> Option<usize> {
        let mut slice = place.slice.clone()?;
        slice.parts_mut().1?.as_int()?.try_into().ok()
    }

    /// What ACCEPT FROM TIME gives.
    pub(super) fn time(&self) -> Sender {
        let time = match self.rules.language.has_hundredths {
            true => of_run("time", []).integer(),
            false => of_run("time_of_day", []).integer().apply(Operator::Multiply, Num::int(100)),
        };
        Sender::integer(time, 8)
    }

    /// DISPLAY upon a device, unless it is of one line of any length.
    pub(super) fn display_upon(&mut self, display: &Display, span: Span) -> Checked<Option<Stmt>> {
        let rules = &self.rules.language;
        let default = rules.displays_on_printer.then_some(Device::Output);
        let (name, mut arguments) =
            match (display.upon.as_ref().map_or(default, |it| self.device(&it.text)), rules.printer_width) {
                (Some(Device::Output), Some(width)) => {
                    let shown = display.operands.iter().map(|operand| self.displayed(operand).map(Argument::Shown));
                    let arguments =
                        [Argument::Integer(Num::int(width)), Argument::Slice(shown.collect::<Checked<_>>()?)];
                    return Ok(Some(Stmt::Runtime(of_run("display_folded", arguments))));
                }
                (Some(Device::CommunicationRegion), _) => ("set_communication_region", Vec::new()),
                (Some(Device::AllSwitches), _) => ("set_switches", vec![integer(0), integer(8)]),
                (Some(Device::Switch(number)), Some(_)) => ("set_switches", vec![integer(number.into()), integer(1)]),
                _ => return Ok(None),
            };
        let [operand] = &display.operands[..] else {
            return error(Code::InvalidStatement, span, "DISPLAY upon switches or SYSCOM takes one operand");
        };
        let value = match self.characters_of(operand)? {
            text if is_repeating(&text) => {
                Text::Bytes(self.constant_bytes(&text).unwrap_or_default().repeat(REGION_SIZE))
            }
            text => text,
        };
        // A copy, since the operand may lie in the run unit that is to change.
        arguments
            .push(Argument::Chars(Runtime::new(Receiver::Path("TextBuf"), "new", [Argument::Source(value)]).text()));
        Ok(Some(Stmt::Runtime(of_run(name, arguments))))
    }

    pub(super) fn stop_literal(&mut self, literal: &Expr) -> Checked<Block> {
        let (operands, stop): (Vec<Operand>, _) = (vec![self.displayed(literal)?], self.rules.language.stop_literal);
        let mut block = vec![Stmt::Display { operands, to_error: stop == Stop::DisplayAsError, newline: true }];
        block.extend((stop == Stop::DisplayAndAsk).then(|| Stmt::Runtime(of_run("ask_to_continue", []).fallible())));
        Ok(block)
    }
}

fn integer(value: usize) -> Argument {
    Argument::Integer(Num::int(value))
}
