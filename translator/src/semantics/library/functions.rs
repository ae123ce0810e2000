//! The intrinsic functions that came after 1989 and need more than a row of a table.

use std::ops::Range;

use crate::ir::{Argument, Element, Num, Operand, Operator, Text};
use crate::semantics::function::{Gives, result, wrong_count};
use crate::semantics::operand::Sender;
use crate::semantics::registers::of_run;
use crate::semantics::{Checked, Checker, unsupported};
use crate::source::Span;
use crate::syntax::ast::{Expr, FunctionCall};
use crate::syntax::{NATIONAL, is_intrinsic};

const POSITION: Gives = Gives::Integer(9);

impl Checker<'_> {
    pub(in crate::semantics) fn later_function(&mut self, call: &FunctionCall, span: Span) -> Checked<Sender> {
        let special = &self.scope().special;
        let (comma, currency) = (Argument::Bool(special.decimal_comma), special.currency.unwrap_or('$'));
        let given = &call.arguments[..];
        let takes = |is_right: bool| if is_right { Ok(()) } else { wrong_count(call, span) };
        let mut of_number_text = |name, gives| {
            takes(given.len() == 1)?;
            Ok(result(name, vec![Argument::Chars(self.characters_of(&given[0])?), comma.clone()], gives))
        };
        match call.name.text.as_str() {
            "NUMVAL-F" => of_number_text("numval_f", Gives::Wide),
            "TEST-NUMVAL" => of_number_text("test_numval", POSITION),
            "TEST-NUMVAL-F" => of_number_text("test_numval_f", POSITION),
            "TEST-NUMVAL-C" => {
                takes(matches!(given.len(), 1 | 2))?;
                let text = Argument::Chars(self.characters_of(&given[0])?);
                let sign = given.get(1).map_or(Ok(Text::Literal(currency.into())), |sign| self.characters_of(sign))?;
                Ok(result("test_numval_c", vec![text, Argument::Source(sign), comma], POSITION))
            }
            "TEST-FORMATTED-DATETIME" => {
                takes(given.len() == 2)?;
                Ok(result("test_formatted_datetime", self.texts(given)?, POSITION))
            }
            "CONCAT" | "CONCATENATE" => {
                takes(!given.is_empty())?;
                Ok(result("concatenate", vec![self.stored_texts(given)?], Gives::Text))
            }
            name @ ("SUBSTITUTE" | "SUBSTITUTE-CASE") => {
                takes(given.len() >= 3 && given.len() % 2 == 1)?;
                let arguments = vec![Argument::Chars(self.characters_of(&given[0])?), self.stored_texts(&given[1..])?];
                Ok(result(if name == "SUBSTITUTE" { "substitute" } else { "substitute_case" }, arguments, Gives::Text))
            }
            "CONTENT-LENGTH" => {
                takes(given.len() == 1)?;
                Ok(Sender::integer(of_run("content_length", [Argument::Value(self.number(&given[0])?)]).integer(), 9))
            }
            "CONTENT-OF" => {
                takes(matches!(given.len(), 1 | 2))?;
                let length = given.get(1).map_or(Ok(Num::int(0)), |length| self.number(length))?;
                Ok(Sender::Text(of_run("content_of", [self.number(&given[0])?, length].map(Argument::Value)).text()))
            }
            "YEAR-TO-YYYY" => self.windowed("year_to_yyyy", 4, call, span),
            "DAY-TO-YYYYDDD" => self.windowed("day_to_yyyyddd", 7, call, span),
            "DATE-TO-YYYYMMDD" => self.windowed("date_to_yyyymmdd", 8, call, span),
            "MODULE-SOURCE" => {
                takes(given.is_empty())?;
                Ok(Sender::Text(Text::Literal(self.unit.programs[self.current].origin.file.clone())))
            }
            "MODULE-ID" => {
                takes(given.is_empty())?;
                Ok(Sender::Text(Text::Literal(self.unit.programs[self.current].name.clone())))
            }
            "MODULE-FORMATTED-DATE" => {
                takes(given.is_empty())?;
                Ok(Sender::Text(of_run("worded_date_at", [Argument::BuildTime]).text()))
            }
            "SECONDS-PAST-MIDNIGHT" => {
                takes(given.is_empty())?;
                Ok(Sender::integer(of_run("seconds_past_midnight", []).integer(), 9))
            }
            "FORMATTED-CURRENT-DATE" => {
                takes(given.len() == 1)?;
                Ok(Sender::Text(of_run("formatted_current_date", self.texts(given)?).text()))
            }
            "FORMATTED-DATE" => self.formatted(call, 0..1, span),
            "FORMATTED-TIME" => self.formatted(call, 1..3, span),
            "FORMATTED-DATETIME" => self.formatted(call, 0..3, span),
            "NATIONAL-OF" | "DISPLAY-OF" | "CHAR-NATIONAL" => Err(unsupported(call.name.span, NATIONAL)),
            name if is_intrinsic(name) => Err(unsupported(call.name.span, &format!("FUNCTION {name}"))),
            _ => self.user_function(call, span),
        }
    }

    /// A format, and then these of the day, the seconds and the offset from UTC, which may be left out.
    fn formatted(&mut self, call: &FunctionCall, taken: Range<usize>, span: Span) -> Checked<Sender> {
        let counts = taken.len() - usize::from(taken.contains(&2))..=taken.len();
        let Some((format, given)) = call.arguments.split_first().filter(|(_, given)| counts.contains(&given.len()))
        else {
            return wrong_count(call, span);
        };
        let mut values = [1, 0, 0].map(Num::int);
        for (value, given) in values[taken].iter_mut().zip(given) {
            *value = self.number(given)?;
        }
        let arguments = [Argument::Chars(self.characters_of(format)?)].into_iter().chain(values.map(Argument::Value));
        Ok(result("formatted_datetime", arguments.collect(), Gives::Text))
    }

    fn stored_texts(&mut self, arguments: &[Expr]) -> Checked<Argument> {
        let texts = arguments.iter().map(|argument| Ok(Element::One(Operand::Text(self.characters_of(argument)?))));
        Ok(Argument::List(texts.collect::<Checked<_>>()?))
    }

    /// The window of years ends 50 after the present one, unless the arguments say otherwise.
    fn windowed(&mut self, name: &'static str, digits: u8, call: &FunctionCall, span: Span) -> Checked<Sender> {
        let (date, rest) = match &call.arguments[..] {
            [date, rest @ ..] if rest.len() <= 2 => (self.number(date)?, rest),
            _ => return wrong_count(call, span),
        };
        let ahead = rest.first().map_or(Ok(Num::int(50)), |years| self.number(years))?;
        let year = rest.get(1).map_or(Ok(of_run("year", []).integer()), |year| self.number(year))?;
        let arguments = vec![Argument::Value(date), Argument::Value(year.apply(Operator::Add, ahead))];
        Ok(result(name, arguments, Gives::Integer(digits)))
    }
}
