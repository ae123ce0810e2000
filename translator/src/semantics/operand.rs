//! Literals, references and arithmetic expressions.

use super::figurative::misplaced_undigits;
use super::scope::Symbol;
use super::{Checked, Checker, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Encoding, Figurative, Kind, Num, Numeric, Operand, Operator, Place, Receiver, Runtime, Slice, Text};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, Literal};

pub(super) const MOST_DIGITS: u8 = 38;

/// An operand that is read.
#[derive(Clone, Debug)]
pub(super) enum Sender {
    Item(Place),
    /// A number, and the characters that it has as text, if any.
    Number(Num, Option<Text>),
    Text(Text),
}

/// How an operand takes part in moves and comparisons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Group,
    Alphanumeric,
    Edited,
    Numeric,
    /// The figurative constant, which is whatever it needs to be.
    Zero,
}

impl Sender {
    pub const SPACES: Self = Self::Text(Text::Figurative(Figurative::Spaces));
    pub const ZERO: Self = Self::Text(Text::Figurative(Figurative::Zeros));

    /// An integer that has `digits` digits as text.
    pub fn integer(value: Num, digits: u8) -> Self {
        let format = Numeric { digits, scale: 0, signed: false, encoding: Encoding::ZONED };
        Self::Number(value.clone(), Some(Text::Formatted(Box::new(value), format)))
    }

    pub fn count(value: usize) -> Self {
        Self::Number(Num::int(value), Some(Text::Literal(value.to_string())))
    }
}

impl Checker<'_> {
    pub(super) fn sender(&mut self, expr: &Expr) -> Checked<Sender> {
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, expr.span),
            ExprKind::Reference(reference) => self.reference(reference, expr.span),
            ExprKind::Function(call) => self.function(call, expr.span),
            ExprKind::LengthOf(operand) => self.length_of(operand),
            ExprKind::AddressOf(operand) => Ok(Sender::Number(self.address_of(operand)?, None)),
            ExprKind::Null => Ok(Sender::Number(Num::int(0), Some(Text::Figurative(Figurative::LowValues)))),
            ExprKind::Omitted => error(Code::InvalidOperand, expr.span, "only an argument can be OMITTED"),
            ExprKind::All => {
                error(Code::InvalidOperand, expr.span, "ALL is a subscript only in the argument of a function")
            }
            ExprKind::Negate(operand) => Ok(Sender::Number(
                match self.number(operand)? {
                    Num::Literal { units, scale } => Num::Literal { units: -units, scale },
                    other => Num::Negate(Box::new(other)),
                },
                None,
            )),
            ExprKind::Binary(operator, left, right) => {
                Ok(Sender::Number(self.number(left)?.apply(operator_of(*operator), self.number(right)?), None))
            }
        }
    }

    fn reference(&mut self, reference: &ast::Reference, span: Span) -> Checked<Sender> {
        let name = &reference.name;
        if let Some(literal) = self.scope().constants.get(&name.name.text) {
            return self.literal(literal, span);
        }
        if name.name.text == "LINAGE-COUNTER" {
            let counter = Runtime::new(Receiver::File(self.linage_file(name)?), "linage_counter", []);
            return Ok(Sender::integer(counter.integer(), 5));
        }
        if name.name.text == "NUMBER-OF-CALL-PARAMETERS" && self.candidates(name).is_empty() {
            return Ok(Sender::integer(self.about_arguments("parameter_count", Vec::new()), 9));
        }
        if let Some(value) = self.predefined(reference, span)? {
            return Ok(value);
        }
        let place = self.place(reference)?;
        Ok(Sender::Item(self.sending(place)))
    }

    pub(super) fn literal(&self, literal: &Literal, span: Span) -> Checked<Sender> {
        if let Literal::Float { mantissa, exponent } = literal {
            return Ok(Sender::Number(self.float_literal(mantissa, *exponent, span)?, None));
        }
        let Literal::Number(number) = literal else { return Ok(Sender::Text(self.text_literal(literal, span)?)) };
        let is_short = number.digits.trim_start_matches('0').len().max(number.scale as usize) <= MOST_DIGITS.into();
        let Some(units) = number.digits.parse::<i128>().ok().filter(|_| is_short) else {
            return error(Code::Limit, span, format!("a number has at most {MOST_DIGITS} digits"));
        };
        let units = if number.sign == Some(ast::Sign::Minus) { -units } else { units };
        Ok(Sender::Number(
            Num::Literal { units, scale: number.scale as i32 },
            Some(Text::Literal(number.digits.clone())),
        ))
    }

    fn float_literal(&self, mantissa: &ast::Number, exponent: i32, span: Span) -> Checked<Num> {
        let sign = if mantissa.sign == Some(ast::Sign::Minus) { "-" } else { "" };
        let (units, power) = (format!("{sign}{}", mantissa.digits), i64::from(exponent) - i64::from(mantissa.scale));
        let value = match self.rules.data.arithmetic.has_floating_literals {
            true => format!("{units}e{power}").parse().ok().filter(|value: &f64| value.is_finite()).map(Num::Float),
            false if power.unsigned_abs() + mantissa.digits.len() as u64 > MOST_DIGITS.into() => None,
            false => {
                let units = (units + &"0".repeat(power.max(0) as usize)).parse().ok();
                units.map(|units| Num::Literal { units, scale: (-power).max(0) as i32 })
            }
        };
        value.map_or_else(|| error(Code::Limit, span, "this floating-point literal is out of range"), Ok)
    }

    pub(super) fn text_literal(&self, literal: &Literal, span: Span) -> Checked<Text> {
        Ok(match literal {
            Literal::Number(number) => Text::Literal(number.digits.clone()),
            Literal::Text(text) => match self.charset().encode(text) {
                Ok(_) if text.is_empty() => Text::Literal(" ".into()),
                Ok(_) => Text::Literal(text.clone()),
                Err(missing) => {
                    return error(
                        Code::InvalidOperand,
                        span,
                        format!("the program's character set has no `{missing}`"),
                    );
                }
            },
            Literal::Float { .. } => return error(Code::InvalidOperand, span, "a floating-point literal is not text"),
            Literal::Undigits(_) => return Err(misplaced_undigits(span)),
            Literal::Bytes(bytes) => Text::Bytes(bytes.clone()),
            Literal::Concatenation(parts) => {
                let parts = parts.iter().map(|part| self.text_literal(part, span)).collect::<Checked<Vec<_>>>()?;
                Text::Bytes(parts.iter().filter_map(|part| self.constant_bytes(part)).flatten().collect())
            }
            Literal::Figurative(figurative) => self.figurative(*figurative),
            Literal::All(inner) => Text::All(Box::new(self.text_literal(inner, span)?)),
            Literal::AllSymbolic(name) => match self.scope().constants.get(name) {
                Some(all @ Literal::All(_)) => self.text_literal(all, span)?,
                Some(other) => Text::All(Box::new(self.text_literal(other, span)?)),
                None => {
                    return error(Code::Undefined, span, format!("{name} is not a constant or a symbolic character"));
                }
            },
        })
    }

    fn figurative(&self, figurative: ast::Figurative) -> Text {
        let weights = self.scope().special.collation.map(|id| &self.unit.collations[id].weights);
        let ranked = || weights.into_iter().flat_map(|weights| weights.iter().zip(0..=u8::MAX));
        let (constant, native, collated) = match figurative {
            ast::Figurative::Zero => return Text::Figurative(Figurative::Zeros),
            ast::Figurative::Space => return Text::Figurative(Figurative::Spaces),
            ast::Figurative::Quote if self.scope().special.quote_is_apostrophe => {
                return Text::All(Box::new(Text::Literal("'".into())));
            }
            ast::Figurative::Quote => return Text::Figurative(Figurative::Quotes),
            ast::Figurative::UpperBound => return Text::Figurative(Figurative::HighValues),
            ast::Figurative::LowerBound => return Text::Figurative(Figurative::LowValues),
            ast::Figurative::HighValue => (Figurative::HighValues, u8::MAX, ranked().max()),
            ast::Figurative::LowValue => (Figurative::LowValues, 0, ranked().min()),
        };
        match collated {
            Some((_, byte)) if byte != native => Text::All(Box::new(Text::Bytes(vec![byte]))),
            _ => Text::Figurative(constant),
        }
    }

    /// The stored bytes of a literal, or of one repetition of a figurative constant.
    pub(super) fn constant_bytes(&self, text: &Text) -> Option<Vec<u8>> {
        self.charset().constant(text)
    }

    pub(super) fn class_of(&self, sender: &Sender) -> Class {
        match sender {
            Sender::Item(place) => self.class_at(place),
            Sender::Number(..) => Class::Numeric,
            Sender::Text(Text::Figurative(Figurative::Zeros)) => Class::Zero,
            Sender::Text(_) => Class::Alphanumeric,
        }
    }

    pub(super) fn class_at(&self, place: &Place) -> Class {
        match (place.slice.as_deref(), &self.unit.items[place.item].kind) {
            (Some(Slice::Part { .. }), _) | (None, Kind::Text { .. } | Kind::EditedText(_)) => Class::Alphanumeric,
            (Some(Slice::First(_)), Kind::Text { .. }) => Class::Alphanumeric,
            (Some(Slice::First(_)), _) | (None, Kind::Group) => Class::Group,
            (None, Kind::Edited { .. }) => Class::Edited,
            (None, Kind::Number(_) | Kind::Counter) => Class::Numeric,
        }
    }

    pub(super) fn number(&mut self, expr: &Expr) -> Checked<Num> {
        let sender = self.sender(expr)?;
        self.as_number(sender, expr.span)
    }

    pub(super) fn as_number(&self, sender: Sender, span: Span) -> Checked<Num> {
        match (self.class_of(&sender), sender) {
            (Class::Zero, _) => Ok(Num::int(0)),
            (Class::Numeric, Sender::Item(place)) => Ok(Num::Item(place)),
            (_, Sender::Number(number, _)) => Ok(number),
            _ => Err(Diagnostic::error(Code::InvalidOperand, span, "this is not numeric")
                .with_hint("MOVE it to a numeric item first, or use FUNCTION NUMVAL")),
        }
    }

    /// The operand's characters as they are stored.
    pub(super) fn characters_of(&mut self, expr: &Expr) -> Checked<Text> {
        match self.sender(expr)? {
            Sender::Item(place) if self.unit.items[place.item].kind != Kind::Counter => Ok(self.text_at(place)),
            other => self.as_text(other, expr.span),
        }
    }

    /// The characters that the operand has when it is moved to, or compared with, alphanumeric data.
    pub(super) fn as_text(&self, sender: Sender, span: Span) -> Checked<Text> {
        match sender {
            Sender::Item(place) => match self.unit.items[place.item].kind {
                Kind::Counter => self.as_text(Sender::integer(Num::Item(place), 9), span),
                Kind::Number(numeric @ Numeric { encoding: Encoding::Float(_), .. }) => match numeric.is_display() {
                    true => Ok(Text::Item(place)),
                    false => self.as_text(Sender::Number(Num::Item(place), None), span),
                },
                Kind::Number(numeric)
                    if place.slice.is_none() && (numeric.signed || numeric.scale < 0 || !numeric.is_zoned()) =>
                {
                    Ok(Text::Digits(place))
                }
                _ => Ok(self.text_at(place)),
            },
            Sender::Number(_, Some(text)) | Sender::Text(text) => Ok(text),
            Sender::Number(_, None) => {
                Err(Diagnostic::error(Code::InvalidOperand, span, "this number cannot be used as text")
                    .with_hint("give it to a numeric or edited item first"))
            }
        }
    }

    pub(super) fn as_operand(&self, sender: Sender) -> Operand {
        match sender {
            Sender::Item(place) if self.class_at(&place) == Class::Numeric => Operand::Number(Num::Item(place)),
            Sender::Item(place) => Operand::Text(self.text_at(place)),
            Sender::Number(number, _) => Operand::Number(number),
            Sender::Text(text) => Operand::Text(text),
        }
    }

    pub(super) fn length_of(&mut self, operand: &Expr) -> Checked<Sender> {
        // The length of a table's element needs no subscript.
        if let ExprKind::Reference(reference) = &operand.kind
            && reference.subscripts.is_empty()
            && reference.slice.is_none()
            && let [Symbol::Item(item)] = self.candidates(&reference.name)[..]
            && self.sending(Place::of(item)).slice.is_none()
        {
            return Ok(Sender::count(self.unit.items[item].size));
        }
        let text = self.characters_of(operand)?;
        let length = match &text {
            Text::Item(place) => self.unit.length_of(place),
            _ => match self.constant_bytes(&text) {
                Some(bytes) => Num::int(bytes.len()),
                None => Runtime::new(Receiver::Text(text), "length", []).integer(),
            },
        };
        Ok(length.as_int().map_or_else(|| Sender::integer(length, 9), |length| Sender::count(length as usize)))
    }
}

pub(super) fn operator_of(operator: ast::Operator) -> Operator {
    match operator {
        ast::Operator::Add => Operator::Add,
        ast::Operator::Subtract => Operator::Subtract,
        ast::Operator::Multiply => Operator::Multiply,
        ast::Operator::Divide => Operator::Divide,
        ast::Operator::Power => Operator::Power,
    }
}
