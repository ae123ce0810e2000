//! ACCEPT and DISPLAY.

use crate::diagnostics::Code;
use crate::ir::{
    Argument, BinaryRange, Block, Encoding, Kind, Num, Numeric, Operand, Place, Receiver, Runtime, Stmt, Storage, Text,
};
use crate::semantics::operand::{Class, Sender};
use crate::semantics::special_names::Device;
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{Accept, AcceptSource, Display, Expr, ExprKind, Literal, Name, Sign, Spanned};

impl Checker<'_> {
    pub(super) fn accept(&mut self, accept: &Accept, span: Span) -> Checked<Block> {
        let to = self.receiver(&accept.target)?;
        let of_run = |name| Runtime::new(Receiver::Run, name, []);
        let integer = |name, digits| Sender::integer(of_run(name).integer(), digits);
        let sender = match &accept.source {
            AcceptSource::Device(device) => {
                if let Some(statement) = self.accept_from(device.as_ref(), &to, span)? {
                    return Ok(vec![statement]);
                }
                self.expect_device(device.as_ref(), &[Device::CARDS, Device::Console], "ACCEPT from")?;
                let item = &self.unit.items[to.item];
                match item.kind {
                    // A reply that is too long for a number loses its end, not its start.
                    Kind::Number(numeric) if numeric.is_zoned() && to.slice.is_none() => Sender::Text(
                        Runtime::new(Receiver::Run, "accept_up_to", [Argument::Integer(Num::int(item.size))]).text(),
                    ),
                    _ => Sender::Text(of_run("accept").text()),
                }
            }
            AcceptSource::Date => integer("date", 6),
            AcceptSource::DateYyyymmdd => integer("date_yyyymmdd", 8),
            AcceptSource::Day => integer("day", 5),
            AcceptSource::DayYyyyddd => integer("day_yyyyddd", 7),
            AcceptSource::DayOfWeek => integer("day_of_week", 1),
            AcceptSource::Time => self.time(),
            AcceptSource::CommandLine => Sender::Text(of_run("command_line").text()),
            AcceptSource::ArgumentNumber => integer("argument_count", 9),
            AcceptSource::ArgumentValue => return self.accept_argument(to, &accept.exception, span),
            AcceptSource::Environment(name) => return self.accept_variable(Some(name), to, &accept.exception, span),
            AcceptSource::EnvironmentValue => return self.accept_variable(None, to, &accept.exception, span),
        };
        Ok(vec![self.move_to(sender, to, span)?])
    }

    pub(super) fn display(&mut self, display: &Display, span: Span) -> Checked<Block> {
        if let Some(block) = self.display_setting(display, span)? {
            return Ok(block);
        }
        if !self.branches(&display.exception).is_empty() {
            return Err(unsupported(span, "ON EXCEPTION on DISPLAY"));
        }
        if let Some(statement) = self.display_upon(display, span)? {
            return Ok(vec![statement]);
        }
        let device = self.expect_device(
            display.upon.as_ref(),
            &[Device::Output, Device::Console, Device::Errors],
            "DISPLAY upon",
        )?;
        let operands: Vec<_> = display.operands.iter().map(|operand| self.displayed(operand)).collect();
        let operands = operands.into_iter().filter_map(|operand| self.reported(operand)).collect();
        Ok(vec![Stmt::Display { operands, to_error: device == Device::Errors, newline: !display.no_advancing }])
    }

    /// The device named, or the first of those `allowed`.
    fn expect_device(&self, name: Option<&Name>, allowed: &[Device], verb: &str) -> Checked<Device> {
        let Some(name) = name else { return Ok(allowed[0]) };
        match self.device(&name.text) {
            Some(device) if allowed.contains(&device) => Ok(device),
            Some(_) => error(Code::WrongKind, name.span, format!("a program cannot {verb} {}", name.text)),
            None if matches!(name.text.as_str(), "COLUMNS" | "COLS" | "CRT") => {
                Err(unsupported(name.span, "screen I/O"))
            }
            None => Err(unsupported(name.span, &format!("{verb} {}", name.text))),
        }
    }

    pub(super) fn displayed(&mut self, operand: &Expr) -> Checked<Operand> {
        let has_comma = self.scope().special.decimal_comma;
        if let ExprKind::Literal(Literal::Number(number)) = &operand.kind {
            let mut written = format!("{:0>1$}", number.digits, number.scale as usize);
            if number.scale > 0 {
                written.insert(written.len() - number.scale as usize, if has_comma { ',' } else { '.' });
            }
            let sign = number.sign.map_or("", |sign| if sign == Sign::Minus { "-" } else { "+" });
            return Ok(Operand::Text(Text::Literal(format!("{sign}{written}"))));
        }
        let sender = self.sender(operand)?;
        if let Sender::Item(place) = &sender
            && let Some(form) = self.vendor_form(place, operand.span)?
        {
            return Ok(Operand::Text(form));
        }
        let shown = |receiver, name, arguments: Vec<_>| Operand::Text(Runtime::new(receiver, name, arguments).text());
        let is_index = |place: &Place| {
            let item = &self.unit.items[place.item];
            place.slice.is_none()
                && (item.kind == Kind::Counter
                    || item.storage == Storage::ReturnCode
                    || self.notes(place.item).is_index_data)
        };
        let scale = |place: &Place| self.unit.items[place.item].scale();
        Ok(match sender {
            Sender::Number(Num::Literal { .. }, Some(text)) => Operand::Text(text),
            Sender::Number(number, Some(Text::Formatted(_, format))) => shown(
                Receiver::Prelude,
                "ZeroPadded",
                vec![Argument::Value(number), Argument::Integer(Num::int(format.digits))],
            ),
            Sender::Item(place) if is_index(&place) => {
                shown(Receiver::Path("SignedZoned::<9>"), "new", vec![Argument::Value(Num::Item(place))])
            }
            Sender::Item(place) if has_comma && self.class_at(&place) == Class::Numeric && scale(&place) > 0 => {
                shown(Receiver::Prelude, "DecimalComma", vec![Argument::Value(Num::Item(place))])
            }
            other => self.as_operand(other),
        })
    }

    /// The characters that DISPLAY shows for a numeric item, where they are not GnuCOBOL's.
    fn vendor_form(&self, place: &Place, span: Span) -> Checked<Option<Text>> {
        let (item, rules) = (&self.unit.items[place.item], self.rules.data.shown);
        let (Kind::Number(numeric), None) = (&item.kind, &place.slice) else { return Ok(None) };
        Ok(match (item.float(), rules.floats) {
            (Some(_), _) if numeric.is_display() => Some(Text::Item(place.clone())),
            (Some(_), Some(pictures)) => {
                self.assume(span, "DISPLAY shows a floating-point item in the form that docs/dialects gives");
                let point = if self.scope().special.decimal_comma { "," } else { "." };
                let value = pictures[usize::from(item.size > 4)].replace('.', point);
                Some(Text::Formatted(
                    Box::new(Num::Item(place.clone())),
                    self.external_float(&Spanned { value, span })?,
                ))
            }
            (Some(_), None) => Some(Runtime::new(Receiver::Item(place.clone()), "shown", []).text()),
            (None, _) if item.storage == Storage::ReturnCode => rules.method.map(|_| {
                let halfword = Numeric { digits: 4, scale: 0, signed: false, encoding: Encoding::ZONED };
                Text::Formatted(Box::new(Num::Item(place.clone())), halfword)
            }),
            (None, _) => {
                let is_full = matches!(numeric.encoding, Encoding::Binary { range: BinaryRange::Full, .. });
                let method = rules.method.filter(|_| numeric.signed || numeric.scale != 0 || is_full);
                method.map(|method| Runtime::new(Receiver::Item(place.clone()), method, []).text())
            }
        })
    }

    pub(super) fn set_environment(&mut self, name: &Expr, value: &Expr) -> Checked<Block> {
        let arguments = [Argument::Str(self.characters_of(name)?), Argument::Str(self.characters_of(value)?)];
        Ok(vec![Stmt::Runtime(Runtime::new(Receiver::Run, "set_environment", arguments))])
    }
}
