//! Intrinsic functions.

use super::operand::{Class, Sender};
use super::{Checked, Checker, error};
use crate::diagnostics::Code;
use crate::ir::{Adjustment, Argument, Element, Local, Num, Operand, Operator, Place, Receiver, Runtime, Text, Yield};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, FunctionCall};

/// What a function of `cobrt::function` takes.
#[derive(Clone, Copy)]
enum Takes {
    Numbers(usize),
    Text,
    /// This many numbers, and then a list of them.
    List(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Gives {
    Wide,
    /// With this many digits as text.
    Integer(u8),
    Text,
}

/// The functions that map straight to the runtime.
const PLAIN: &[(&str, &str, Takes, Gives)] = &[
    ("ACOS", "acos", Takes::Numbers(1), Gives::Wide),
    ("ANNUITY", "annuity", Takes::Numbers(2), Gives::Wide),
    ("ASIN", "asin", Takes::Numbers(1), Gives::Wide),
    ("ATAN", "atan", Takes::Numbers(1), Gives::Wide),
    ("COS", "cos", Takes::Numbers(1), Gives::Wide),
    ("DATE-OF-INTEGER", "date_of_integer", Takes::Numbers(1), Gives::Integer(8)),
    ("DAY-OF-INTEGER", "day_of_integer", Takes::Numbers(1), Gives::Integer(7)),
    ("E", "e", Takes::Numbers(0), Gives::Wide),
    ("EXP", "exp", Takes::Numbers(1), Gives::Wide),
    ("EXP10", "exp10", Takes::Numbers(1), Gives::Wide),
    ("FACTORIAL", "factorial", Takes::Numbers(1), Gives::Wide),
    ("INTEGER-OF-DATE", "integer_of_date", Takes::Numbers(1), Gives::Integer(9)),
    ("INTEGER-OF-DAY", "integer_of_day", Takes::Numbers(1), Gives::Integer(9)),
    ("LOCALE-DATE", "locale_date", Takes::Numbers(1), Gives::Text),
    ("LOCALE-TIME", "locale_time", Takes::Numbers(1), Gives::Text),
    ("LOCALE-TIME-FROM-SECONDS", "locale_time_from_seconds", Takes::Numbers(1), Gives::Text),
    ("LOG", "log", Takes::Numbers(1), Gives::Wide),
    ("LOG10", "log10", Takes::Numbers(1), Gives::Wide),
    ("LOWER-CASE", "lower_case", Takes::Text, Gives::Text),
    ("MEAN", "mean", Takes::List(0), Gives::Wide),
    ("MEDIAN", "median", Takes::List(0), Gives::Wide),
    ("MIDRANGE", "midrange", Takes::List(0), Gives::Wide),
    ("ORD", "ord", Takes::Text, Gives::Integer(9)),
    ("PI", "pi", Takes::Numbers(0), Gives::Wide),
    ("PRESENT-VALUE", "present_value", Takes::List(1), Gives::Wide),
    ("RANGE", "range", Takes::List(0), Gives::Wide),
    ("REVERSE", "reverse", Takes::Text, Gives::Text),
    ("SIGN", "sign", Takes::Numbers(1), Gives::Integer(9)),
    ("SIN", "sin", Takes::Numbers(1), Gives::Wide),
    ("SQRT", "sqrt", Takes::Numbers(1), Gives::Wide),
    ("STANDARD-DEVIATION", "standard_deviation", Takes::List(0), Gives::Wide),
    ("STORED-CHAR-LENGTH", "stored_char_length", Takes::Text, Gives::Integer(9)),
    ("SUM", "sum", Takes::List(0), Gives::Wide),
    ("TAN", "tan", Takes::Numbers(1), Gives::Wide),
    ("TEST-DATE-YYYYMMDD", "test_date_yyyymmdd", Takes::Numbers(1), Gives::Integer(9)),
    ("TEST-DAY-YYYYDDD", "test_day_yyyyddd", Takes::Numbers(1), Gives::Integer(9)),
    ("UPPER-CASE", "upper_case", Takes::Text, Gives::Text),
    ("VARIANCE", "variance", Takes::List(0), Gives::Wide),
];

/// The counters of nested loops over tables.
pub(super) const COUNTERS: [Local; 49] = [
    "i", "j", "k", "l", "m", "n", "o", "p", "q", "r", "s", "t", "u", "v", "w", "x", "i17", "i18", "i19", "i20", "i21",
    "i22", "i23", "i24", "i25", "i26", "i27", "i28", "i29", "i30", "i31", "i32", "i33", "i34", "i35", "i36", "i37",
    "i38", "i39", "i40", "i41", "i42", "i43", "i44", "i45", "i46", "i47", "i48", "i49",
];

impl Checker<'_> {
    pub(super) fn function(&mut self, call: &FunctionCall, span: Span) -> Checked<Sender> {
        match (self.function_value(call, span)?, &call.slice) {
            (value, None) => Ok(value),
            (Sender::Text(text), Some(slice)) => {
                Ok(Sender::Text(Text::Slice(Box::new(text), Box::new(self.slice(slice, None)?))))
            }
            (Sender::Item(result), Some(slice)) => {
                let slice = self.slice(slice, Some(self.unit.items[result.item].size))?;
                Ok(Sender::Item(Place { slice: Some(Box::new(slice)), ..result }))
            }
            (Sender::Number(..), Some(_)) => {
                error(Code::InvalidOperand, span, "only an alphanumeric function takes reference modification")
            }
        }
    }

    fn function_value(&mut self, call: &FunctionCall, span: Span) -> Checked<Sender> {
        let special = &self.scope().special;
        let (collation, comma, currency) = (special.collation, special.decimal_comma, special.currency);
        let value = |number| Ok(Sender::Number(number, None));
        let of_run = |name, arguments: Vec<_>| Runtime::new(Receiver::Run, name, arguments);
        match (call.name.text.as_str(), &call.arguments[..], collation) {
            ("ABS", [x], _) => value(self.number(x)?.adjusted(Adjustment::Abs)),
            ("INTEGER", [x], _) => Ok(Sender::integer(self.number(x)?.adjusted(Adjustment::Floor), 9)),
            ("INTEGER-PART", [x], _) => Ok(Sender::integer(self.number(x)?.adjusted(Adjustment::Truncate(0)), 9)),
            ("FRACTION-PART", [x], _) => value(self.number(x)?.apply(Operator::Remainder, Num::int(1))),
            ("MOD", [x, y], _) => Ok(Sender::integer(self.number(x)?.apply(Operator::Modulo, self.number(y)?), 9)),
            ("REM", [x, y], _) => value(self.number(x)?.apply(Operator::Remainder, self.number(y)?)),
            ("LENGTH" | "BYTE-LENGTH", [x], _) => self.length_of(x),
            ("CURRENT-DATE", [], _) => Ok(Sender::Text(of_run("current_date", Vec::new()).text())),
            ("WHEN-COMPILED", [], _) => Ok(Sender::Text(of_run("date_at", vec![Argument::BuildTime]).text())),
            ("RANDOM", [] | [_], _) => {
                let seed = self.numbers(&call.arguments)?;
                let random = of_run(if seed.is_empty() { "random" } else { "random_seeded" }, seed);
                value(Num::Call(Box::new(random), Yield::Decimal { digits: 18, scale: 18 }))
            }
            ("CHAR", [x], _) => {
                let receiver = collation.map_or(Receiver::Path("TextBuf"), Receiver::Collation);
                let character = Runtime::new(receiver, "character", [Argument::Value(self.number(x)?)]).text();
                let owned = |bytes| Runtime::new(Receiver::Path("TextBuf"), "new", [Argument::Source(bytes)]).text();
                Ok(Sender::Text(if collation.is_some() { owned(character) } else { character }))
            }
            ("ORD", [x], Some(collation)) => {
                let text = Argument::Chars(self.characters_of(x)?);
                Ok(Sender::integer(Runtime::new(Receiver::Collation(collation), "ordinal", [text]).integer(), 9))
            }
            ("TRIM", [_], _) => {
                let name = match call.side {
                    None => "trim",
                    Some(ast::Side::Leading) => "trim_leading",
                    Some(ast::Side::Trailing) => "trim_trailing",
                };
                Ok(result(name, self.texts(&call.arguments)?, Gives::Text))
            }
            ("NUMVAL", [_], _) => {
                Ok(result(if comma { "numval_comma" } else { "numval" }, self.texts(&call.arguments)?, Gives::Wide))
            }
            ("NUMVAL-C", [_] | [_, _], _) => {
                let mut texts = self.texts(&call.arguments)?;
                if let (1, Some(sign)) = (texts.len(), currency) {
                    texts.push(Argument::Chars(Text::Literal(sign.into())));
                }
                let names = [["numval_c", "numval_c_with"], ["numval_c_comma", "numval_c_comma_with"]];
                Ok(result(names[usize::from(comma)][texts.len() - 1], texts, Gives::Wide))
            }
            ("MAX", [_, ..], _) => self.extreme("max", &call.arguments, None),
            ("MIN", [_, ..], _) => self.extreme("min", &call.arguments, None),
            ("ORD-MAX", [_, ..], _) => self.extreme("ord_max", &call.arguments, Some(Gives::Integer(9))),
            ("ORD-MIN", [_, ..], _) => self.extreme("ord_min", &call.arguments, Some(Gives::Integer(9))),
            (
                "ABS" | "INTEGER" | "INTEGER-PART" | "MOD" | "REM" | "LENGTH" | "BYTE-LENGTH" | "CURRENT-DATE"
                | "WHEN-COMPILED" | "RANDOM" | "CHAR" | "TRIM" | "NUMVAL" | "NUMVAL-C" | "MAX" | "MIN" | "ORD-MAX"
                | "ORD-MIN" | "FRACTION-PART",
                ..,
            ) => wrong_count(call, span),
            _ => self.plain_function(call, span),
        }
    }

    fn plain_function(&mut self, call: &FunctionCall, span: Span) -> Checked<Sender> {
        let Some(&(_, name, takes, gives)) = PLAIN.iter().find(|row| row.0 == call.name.text) else {
            return self.later_function(call, span);
        };
        let given = &call.arguments;
        let arguments = match takes {
            Takes::Numbers(count) if given.len() == count => self.numbers(given)?,
            Takes::Text if given.len() == 1 => self.texts(given)?,
            Takes::List(leading) if given.len() > leading => {
                let mut arguments = self.numbers(&given[..leading])?;
                arguments.push(self.list(&given[leading..], true)?);
                arguments
            }
            Takes::Numbers(_) | Takes::Text | Takes::List(_) => return wrong_count(call, span),
        };
        Ok(result(name, arguments, gives))
    }

    /// MAX and its kin, which take numbers or text.
    fn extreme(&mut self, name: &'static str, arguments: &[Expr], gives: Option<Gives>) -> Checked<Sender> {
        let mut is_numeric = true;
        for argument in arguments {
            let (sender, _) = self.each_occurrence(argument)?;
            is_numeric &= matches!(self.class_of(&sender), Class::Numeric | Class::Zero);
        }
        let mut list = vec![self.list(arguments, is_numeric)?];
        let gives = gives.unwrap_or(if is_numeric { Gives::Wide } else { Gives::Text });
        if let Some(collation) = self.scope().special.collation.filter(|_| !is_numeric) {
            let call = Runtime::new(Receiver::Collation(collation), name, std::mem::take(&mut list));
            return Ok(typed(call, gives));
        }
        Ok(result(name, list, gives))
    }

    fn numbers(&mut self, arguments: &[Expr]) -> Checked<Vec<Argument>> {
        arguments.iter().map(|argument| Ok(Argument::Value(self.lenient_number(argument)?))).collect()
    }

    /// GnuCOBOL's functions and routines read a number from a literal or a function that is text.
    pub(super) fn lenient_number(&mut self, argument: &Expr) -> Checked<Num> {
        let sender = match self.sender(argument)? {
            Sender::Text(text) if !matches!(text, Text::Figurative(_)) => {
                result("numval", vec![Argument::Chars(text)], Gives::Wide)
            }
            other => other,
        };
        self.as_number(sender, argument.span)
    }

    pub(super) fn texts(&mut self, arguments: &[Expr]) -> Checked<Vec<Argument>> {
        arguments.iter().map(|argument| Ok(Argument::Chars(self.characters_of(argument)?))).collect()
    }

    fn list(&mut self, arguments: &[Expr], is_numeric: bool) -> Checked<Argument> {
        let mut elements = Vec::new();
        for argument in arguments {
            let (sender, loops) = self.each_occurrence(argument)?;
            let operand = match is_numeric {
                true => Operand::Number(self.as_number(sender, argument.span)?),
                false => Operand::Text(self.as_text(sender, argument.span)?),
            };
            let each = |element, (counter, count)| Element::Each { counter, count, element: Box::new(element) };
            elements.push(loops.into_iter().rfold(Element::One(operand), each));
        }
        Ok(Argument::List(elements))
    }

    /// The argument with a counter for each subscript that is ALL, and how far each counter goes.
    fn each_occurrence(&mut self, argument: &Expr) -> Checked<(Sender, Vec<(Local, Num)>)> {
        let is_all = |subscript: &Expr| matches!(subscript.kind, ExprKind::All);
        let reference = match &argument.kind {
            ExprKind::Reference(reference) if reference.subscripts.iter().any(is_all) => reference,
            _ => return Ok((self.sender(argument)?, Vec::new())),
        };
        let mut first = (**reference).clone();
        for subscript in first.subscripts.iter_mut().filter(|subscript| is_all(subscript)) {
            subscript.kind =
                ExprKind::Literal(ast::Literal::Number(ast::Number { sign: None, digits: "1".into(), scale: 0 }));
        }
        let mut place: Place = self.place(&first)?;
        let mut loops = Vec::new();
        for (depth, table) in self.unit.tables_of(place.item).into_iter().enumerate() {
            if is_all(&reference.subscripts[depth]) {
                place.subscripts[depth] = Num::Local(COUNTERS[depth]);
                loops.push((COUNTERS[depth], self.occurrences(table)));
            }
        }
        Ok((Sender::Item(place), loops))
    }
}

pub(super) fn result(name: &'static str, arguments: Vec<Argument>, gives: Gives) -> Sender {
    typed(Runtime::new(Receiver::Path("function"), name, arguments), gives)
}

fn typed(call: Runtime, gives: Gives) -> Sender {
    match gives {
        Gives::Wide => Sender::Number(Num::Call(Box::new(call), Yield::Wide), None),
        Gives::Integer(digits) => Sender::integer(call.integer(), digits),
        Gives::Text => Sender::Text(call.text()),
    }
}

pub(super) fn wrong_count<T>(call: &FunctionCall, span: Span) -> Checked<T> {
    let message = format!("FUNCTION {} does not take {} arguments", call.name.text, call.arguments.len());
    error(Code::InvalidOperand, span, message)
}
