//! The constants of Burroughs COBOL whose value depends on the item that they meet.

use super::operand::{Class, Sender};
use super::{Checked, Checker, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Cond, Encoding, Kind, Num, Numeric, Place, Relation, Stmt, Text};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Figurative, Literal, Usage};

/// What a constant is to one item.
pub(super) enum Fitted {
    Value(Sender),
    /// The bytes that the item takes, and the number that they are if they compare as one.
    Bytes(Text, Option<Num>),
}

const WORD_BITS: u32 = 39;
const FULL_WORD: [u8; 6] = [0x00, 0x7F, 0xFF, 0xFF, 0xFF, 0xFF];

impl Checker<'_> {
    /// MOVE of `source`, if it is such a constant for `to`.
    pub(super) fn fitted_move(&self, source: &Expr, to: &Place) -> Checked<Option<Stmt>> {
        Ok(match self.fitted_sender(source, to)? {
            Some(Fitted::Value(sender)) => Some(self.move_to(sender, to.clone(), source.span)?),
            Some(Fitted::Bytes(from, _)) => Some(Stmt::Fill { from, to: to.clone() }),
            None => None,
        })
    }

    /// Compares `subject` with any operand.
    pub(super) fn compare_with(&mut self, subject: Sender, relation: Relation, object: &Expr) -> Checked<Cond> {
        let fitted = if let Sender::Item(place) = &subject { self.fitted(object, place)? } else { None };
        let value = match (fitted, &subject) {
            (Some(Fitted::Value(value)), _) => value,
            (Some(Fitted::Bytes(_, Some(number))), _) => Sender::Number(number, None),
            (Some(Fitted::Bytes(bytes, None)), Sender::Item(place)) => {
                return Ok(Cond::Texts(Text::Item(place.clone()), relation, bytes, None));
            }
            _ => self.sender(object)?,
        };
        self.compare(subject, relation, value, object.span)
    }

    /// As [`Self::fitted`], for a MOVE or a VALUE.
    pub(super) fn fitted_sender(&self, source: &Expr, to: &Place) -> Checked<Option<Fitted>> {
        let (ExprKind::Literal(Literal::Figurative(figurative)), Class::Numeric | Class::Edited, true) =
            (&source.kind, self.class_at(to), self.rules.data.has_numeric_figuratives)
        else {
            return self.fitted(source, to);
        };
        let (item, is_bcl) = (&self.unit.items[to.item], self.notes(to.item).usage == Some(Usage::Display1));
        let is_display = !matches!(item.kind, Kind::Number(numeric) if !numeric.is_zoned());
        let digit = match figurative {
            Figurative::Zero | Figurative::UpperBound | Figurative::LowerBound => return self.fitted(source, to),
            Figurative::HighValue if is_display && !is_bcl => 9,
            Figurative::LowValue if is_display && !is_bcl => 0,
            Figurative::Quote if is_display => 7 + 2 * i128::from(is_bcl),
            Figurative::Space if self.class_at(to) == Class::Edited => return Ok(None),
            Figurative::Space | Figurative::HighValue | Figurative::LowValue | Figurative::Quote => {
                let message = format!("{} cannot take this figurative constant", item.label());
                return Err(Diagnostic::error(Code::InvalidOperand, source.span, message)
                    .with_hint("use ZERO, LOWER-BOUND or UPPER-BOUND"));
            }
        };
        let integer_digits = (i32::from(digits_of(&item.kind)) - item.scale()).max(0);
        Ok(Some(number(Num::int(nines(integer_digits.unsigned_abs()) / 9 * digit))))
    }

    /// `None` if `constant` is the same to every item.
    fn fitted(&self, constant: &Expr, place: &Place) -> Checked<Option<Fitted>> {
        let ExprKind::Literal(literal) = &constant.kind else { return Ok(None) };
        let kind = &self.unit.items[place.item].kind;
        let is_digit_group = *kind == Kind::Group && self.nibble_size(place.item).is_some();
        Ok(match (literal, undigits(literal)) {
            (_, Some((digits, repeats))) => Some(self.undigit_bytes(digits, repeats, place, constant.span)?),
            (Literal::Figurative(Figurative::Zero | Figurative::LowerBound), _) if is_digit_group => {
                Some(self.undigit_bytes("0", true, place, constant.span)?)
            }
            (Literal::Figurative(Figurative::UpperBound), _) if is_digit_group => {
                Some(self.undigit_bytes("9", true, place, constant.span)?)
            }
            (Literal::Figurative(Figurative::UpperBound), _) => self.upper_bound(place, constant.span)?,
            (Literal::Figurative(Figurative::LowerBound), _) => match kind {
                Kind::Number(_) | Kind::Edited { .. } => Some(number(Num::int(0))),
                Kind::Text { alphabetic: true, .. } => Some(Fitted::Value(Sender::SPACES)),
                _ => (self.notes(place.item).usage == Some(Usage::Display1)).then_some(Fitted::Value(Sender::SPACES)),
            },
            _ => None,
        })
    }

    fn upper_bound(&self, place: &Place, span: Span) -> Checked<Option<Fitted>> {
        let item = &self.unit.items[place.item];
        let all = |character: &str| Fitted::Value(Sender::Text(Text::All(Box::new(Text::Literal(character.into())))));
        let scaled = |units: i128| match item.scale() {
            scale @ 0.. => Num::Literal { units, scale },
            scale => Num::int(units.saturating_mul(10_i128.pow(scale.unsigned_abs()))),
        };
        Ok(match item.kind {
            _ if item.float().is_some() => {
                return error(Code::InvalidOperand, span, "a floating-point item has no UPPER-BOUND");
            }
            Kind::Number(Numeric { encoding: Encoding::Words, .. }) => {
                let words = item.size / FULL_WORD.len();
                let largest = scaled((1 << (WORD_BITS * words as u32)) - 1);
                Some(Fitted::Bytes(Text::Bytes(FULL_WORD.repeat(words)), Some(largest)))
            }
            Kind::Number(_) | Kind::Edited { .. } => Some(number(scaled(nines(digits_of(&item.kind).into())))),
            Kind::Text { alphabetic: true, .. } => Some(all("Z")),
            _ => (self.notes(place.item).usage == Some(Usage::Display1)).then(|| all("9")),
        })
    }

    fn undigit_bytes(&self, digits: &str, repeats: bool, place: &Place, span: Span) -> Checked<Fitted> {
        let is_plain = !matches!(self.unit.items[place.item].kind, Kind::Number(it) if it.signed || it.scale != 0);
        let Some(count) = self.nibble_size(place.item).filter(|_| is_plain) else {
            return Err(misplaced_undigits(span));
        };
        let values = digits.chars().filter_map(|digit| digit.to_digit(16)).map(|value| value as u8);
        let mut nibbles: Vec<_> = match repeats {
            true => values.cycle().take(count).collect(),
            false => std::iter::repeat_n(0, count).chain(values).skip(digits.len()).collect(),
        };
        nibbles.resize(count.next_multiple_of(2), 0);
        Ok(Fitted::Bytes(Text::Bytes(nibbles.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()), None))
    }
}

/// Whether `operand` is a constant that has no value until it meets an item.
pub(super) fn needs_item(operand: &Expr) -> bool {
    let ExprKind::Literal(literal) = &operand.kind else { return false };
    undigits(literal).is_some()
        || matches!(literal, Literal::Figurative(Figurative::UpperBound | Figurative::LowerBound))
}

/// The digits of an undigit literal, and whether ALL comes before it.
fn undigits(literal: &Literal) -> Option<(&str, bool)> {
    match literal {
        Literal::Undigits(digits) => Some((digits, false)),
        Literal::All(inner) => undigits(inner).map(|(digits, _)| (digits, true)),
        _ => None,
    }
}

pub(super) fn misplaced_undigits(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidOperand, span, "an undigit literal goes only with an unsigned integer in COMP-2")
        .with_hint("write it in a VALUE, in a MOVE, or in a comparison with such an item")
}

fn number(value: Num) -> Fitted {
    Fitted::Value(Sender::Number(value, None))
}

fn nines(count: u32) -> i128 {
    10_i128.pow(count) - 1
}

fn digits_of(kind: &Kind) -> u8 {
    match *kind {
        Kind::Number(Numeric { digits, .. }) | Kind::Edited { digits, .. } => digits,
        Kind::Counter | Kind::Group | Kind::Text { .. } | Kind::EditedText(_) => 0,
    }
}
