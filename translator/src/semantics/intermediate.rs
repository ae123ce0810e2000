//! What a dialect's arithmetic keeps of each intermediate result, and when it is done in floating point.
//!
//! A fixed-point result has *places* on both sides of its point, and loses the digits beyond them. The *finest* places
//! of a statement, IBM's `dmax`, are the most decimal places among its receivers and operands.

use super::Checker;
use crate::dialect::data::Intermediates;
use crate::ir::{Adjustment, Argument, Cond, Kind, Num, Operator, Place, Receiver, Relation, Runtime, Yield};
use crate::source::Span;

#[derive(Clone, Copy)]
struct Places {
    integer: i32,
    decimal: i32,
}

/// The rules for one expression.
#[derive(Clone, Copy)]
struct Precision {
    style: Intermediates,
    finest: i32,
    span: Span,
}

/// The decimal places of a power on OS/3.
const UNIVAC_POWER_PLACES: i32 = 12;
/// More than any exponent that leaves a digit to keep.
const LARGEST_EXPONENT: i128 = 1000;

impl Checker<'_> {
    /// `value` as it is computed for `receivers`, each of which may be ROUNDED.
    pub(super) fn computed(&self, value: Num, receivers: &[(&Place, bool)], span: Span) -> Num {
        let rules = self.rules.data.arithmetic;
        let has_floating_receiver = receivers.iter().any(|(place, _)| self.is_floating_item(place));
        if self.is_floating(&value) || (has_floating_receiver && rules.floats_for_receiver) {
            if matches!(value, Num::Binary(..)) {
                self.assume(span, "floating-point arithmetic gives what IEEE double precision gives");
            }
            return self.floated(value);
        }
        let Some(style) = rules.intermediates.filter(|_| !has_real_function(&value)) else { return value };
        let fixed = receivers.iter().filter(|(place, _)| !self.is_floating_item(place));
        let needed = fixed.map(|(place, rounded)| self.unit.items[place.item].scale() + i32::from(*rounded));
        let precision = Precision { style, finest: needed.fold(self.finest(&value, style), i32::max), span };
        match value {
            // A receiver keeps no more than the last result does, so that one need not be cut first.
            Num::Binary(operator, left, right) if !has_floating_receiver && operator != Operator::Power => {
                let is_nested = [&left, &right].into_iter().any(|side| matches!(**side, Num::Binary(..)));
                let ((left, a), (right, b)) = (self.cut(*left, precision), self.cut(*right, precision));
                let exact = self.result_places(a, operator, (&right, b), precision);
                let (kept, value) = (self.kept(exact, precision), left.apply(operator, right));
                let is_narrow = |(place, _): &(&Place, bool)| self.item_places(place).integer <= kept.integer;
                match is_nested && kept.integer < exact.integer && !receivers.iter().all(is_narrow) {
                    true => value.adjusted(Adjustment::LowDigits(kept.integer)),
                    false => value,
                }
            }
            other => self.cut(other, precision).0,
        }
    }

    pub(super) fn number_comparison(&self, left: Num, relation: Relation, right: Num, span: Span) -> Cond {
        let is_ieee = |place: &Place| self.unit.items[place.item].float().is_some_and(|format| format.is_ieee());
        let roughly = |place, relation, other| {
            let order = Runtime::new(Receiver::Item(place), "compare_roughly", [Argument::Value(other)]);
            Cond::Numbers(order.integer(), relation, Num::int(0))
        };
        let sides = match (left, right) {
            (Num::Item(place), other) if is_ieee(&place) => return roughly(place, relation, other),
            (other, Num::Item(place)) if is_ieee(&place) => return roughly(place, relation.mirrored(), other),
            (left, right) => [left, right],
        };
        let [left, right] = match self.rules.data.arithmetic.intermediates {
            None => sides,
            Some(Intermediates::Ibm) if sides.iter().any(|side| self.is_floating(side)) => {
                sides.map(|side| self.floated(side))
            }
            Some(style) => {
                let both = sides.iter().map(|side| self.finest(side, style)).fold(0, i32::max);
                sides.map(|side| {
                    let finest = if style == Intermediates::Ibm { both } else { self.finest(&side, style) };
                    match () {
                        () if self.is_floating(&side) => self.floated(side),
                        () if has_real_function(&side) => side,
                        () => self.cut(side, Precision { style, finest, span }).0,
                    }
                })
            }
        };
        Cond::Numbers(left, relation, right)
    }

    /// `value`, made to end the run where the dialect does so for want of a SIZE ERROR phrase.
    pub(super) fn unguarded(&self, value: Num) -> Num {
        let rules = self.rules.data.arithmetic;
        let may_be_zero = |divisor: &Num| !matches!(divisor, Num::Literal { units, .. } if *units != 0);
        let may_be_fraction = |exponent: &Num| exponent.as_int().is_none();
        if rules.aborts_on_zero_divisor && has_operation(&value, Operator::Divide, &may_be_zero) {
            value.adjusted(Adjustment::OrAbort("division by zero"))
        } else if rules.aborts_on_unreal_power && has_operation(&value, Operator::Power, &may_be_fraction) {
            value.adjusted(Adjustment::OrAbort("R100: a power has no real value"))
        } else {
            value
        }
    }

    /// Whether storing `value` in `to` rounds it, though the program does not say so.
    pub(super) fn rounds_unasked(&self, value: &Num, to: &Place) -> bool {
        self.rules.data.arithmetic.rounds_floats && self.is_floating(value) && !self.is_floating_item(to)
    }

    /// GnuCOBOL computes with its floating-point items in decimal.
    fn is_floating_item(&self, place: &Place) -> bool {
        self.unit.items[place.item].float().is_some_and(|format| !format.is_ieee())
    }

    fn is_floating(&self, number: &Num) -> bool {
        match number {
            Num::Float(_) | Num::Adjust(Adjustment::Float, _) => true,
            Num::Item(place) => self.is_floating_item(place),
            Num::Negate(inner) | Num::Adjust(_, inner) => self.is_floating(inner),
            Num::Binary(Operator::Power, _, exponent)
                if self.rules.data.arithmetic.intermediates == Some(Intermediates::Ibm)
                    && self.finest(exponent, Intermediates::Univac) > 0 =>
            {
                true
            }
            Num::Binary(_, left, right) => self.is_floating(left) || self.is_floating(right),
            Num::Literal { .. } | Num::Local(_) | Num::Call(..) => false,
        }
    }

    /// `number` with every operation in floating point.
    fn floated(&self, number: Num) -> Num {
        match number {
            Num::Negate(inner) => Num::Negate(Box::new(self.floated(*inner))),
            Num::Binary(operator, left, right) => {
                let (left, right) = (self.floated(*left), self.floated(*right));
                let left = if self.is_floating(&left) { left } else { left.adjusted(Adjustment::Float) };
                left.apply(operator, right)
            }
            other => other,
        }
    }

    /// The most decimal places among the operands that count.
    fn finest(&self, number: &Num, style: Intermediates) -> i32 {
        match number {
            Num::Binary(Operator::Power, left, _) => self.finest(left, style),
            Num::Binary(Operator::Divide, left, _) if style == Intermediates::Ibm => self.finest(left, style),
            Num::Binary(_, left, right) => self.finest(left, style).max(self.finest(right, style)),
            Num::Negate(inner) => self.finest(inner, style),
            operand => self.operand_places(operand).decimal,
        }
    }

    /// `number` with each result cut to its places, and the places of the last.
    fn cut(&self, number: Num, precision: Precision) -> (Num, Places) {
        match number {
            Num::Negate(inner) => {
                let (inner, places) = self.cut(*inner, precision);
                (Num::Negate(Box::new(inner)), places)
            }
            Num::Binary(operator, left, right) if !matches!(operator, Operator::Modulo | Operator::Remainder) => {
                let ((left, a), (right, b)) = (self.cut(*left, precision), self.cut(*right, precision));
                let exact = self.result_places(a, operator, (&right, b), precision);
                let (kept, is_whole_power) = (self.kept(exact, precision), right.as_int().is_some_and(|it| it >= 0));
                let is_inexact = match operator {
                    Operator::Power => !is_whole_power || precision.style == Intermediates::Univac,
                    other => other == Operator::Divide,
                };
                let mut value = left.apply(operator, right);
                if is_inexact || kept.decimal < exact.decimal {
                    self.assume(precision.span, "intermediate results are cut to the places that docs/dialects gives");
                    value = value.adjusted(Adjustment::Truncate(kept.decimal));
                }
                if kept.integer < exact.integer {
                    value = value.adjusted(Adjustment::LowDigits(kept.integer));
                }
                (value, kept)
            }
            operand => {
                let places = self.operand_places(&operand);
                (operand, places)
            }
        }
    }

    /// The places of a result, before the limit on its digits.
    fn result_places(&self, a: Places, operator: Operator, (right, b): (&Num, Places), precision: Precision) -> Places {
        let Precision { style, finest, .. } = precision;
        let longest = |decimal| (self.rules.data.arithmetic.most_digits - decimal, decimal);
        let (integer, decimal) = match (operator, style) {
            (Operator::Add | Operator::Subtract, _) => (a.integer.max(b.integer) + 1, a.decimal.max(b.decimal)),
            (Operator::Multiply, _) => (a.integer + b.integer, a.decimal + b.decimal),
            (Operator::Divide, Intermediates::Ibm) => (a.integer + b.decimal, finest.max(a.decimal - b.decimal)),
            (Operator::Divide, Intermediates::Univac) => (a.integer + b.decimal, finest),
            (Operator::Power, Intermediates::Ibm) => match right.as_int() {
                Some(0) => (1, 0),
                Some(count @ 1..=LARGEST_EXPONENT) => (a.integer * count as i32, a.decimal * count as i32),
                _ => longest(finest),
            },
            (Operator::Power, Intermediates::Univac) => longest(UNIVAC_POWER_PLACES),
            (Operator::Modulo | Operator::Remainder, _) => (b.integer, a.decimal.max(b.decimal)),
        };
        Places { integer, decimal }
    }

    fn kept(&self, exact: Places, Precision { style, finest, .. }: Precision) -> Places {
        let most = self.rules.data.arithmetic.most_digits;
        let decimal = match () {
            () if exact.integer + exact.decimal <= most => return exact,
            () if style == Intermediates::Univac || exact.decimal <= finest => exact.decimal,
            () => finest.max(most - exact.integer),
        };
        Places { integer: most - decimal, decimal }
    }

    /// A function counts as one operand, whatever its arguments.
    fn operand_places(&self, operand: &Num) -> Places {
        const COUNT: Places = Places { integer: 9, decimal: 0 };
        match operand {
            Num::Literal { units, scale } => {
                places(units.unsigned_abs().checked_ilog10().map_or(1, |power| power as i32 + 1), *scale)
            }
            Num::Item(place) => self.item_places(place),
            Num::Call(_, Yield::Decimal { digits, scale }) => places((*digits).into(), *scale),
            Num::Adjust(Adjustment::Floor | Adjustment::Truncate(0), _) => Places { integer: 18, decimal: 0 },
            Num::Negate(inner) | Num::Adjust(_, inner) => self.operand_places(inner),
            Num::Binary(_, left, right) => {
                let (a, b) = (self.operand_places(left), self.operand_places(right));
                Places { integer: a.integer + b.integer, decimal: a.decimal.max(b.decimal) }
            }
            Num::Float(_) | Num::Local(_) | Num::Call(_, Yield::Integer | Yield::Wide) => COUNT,
        }
    }

    fn item_places(&self, place: &Place) -> Places {
        match self.unit.items[place.item].kind {
            Kind::Number(numeric) => places(numeric.digits.into(), numeric.scale),
            Kind::Edited { digits, scale, .. } => places(digits.into(), scale),
            Kind::Counter | Kind::Group | Kind::Text { .. } | Kind::EditedText(_) => places(9, 0),
        }
    }
}

fn places(digits: i32, scale: i32) -> Places {
    Places { integer: (digits - scale).max(0), decimal: scale.max(0) }
}

/// Whether `number` uses a function such as SQRT, whose result has no fixed places.
fn has_real_function(number: &Num) -> bool {
    match number {
        Num::Call(_, result) => *result == Yield::Wide,
        Num::Negate(inner) | Num::Adjust(_, inner) => has_real_function(inner),
        Num::Binary(_, left, right) => has_real_function(left) || has_real_function(right),
        Num::Literal { .. } | Num::Float(_) | Num::Item(_) | Num::Local(_) => false,
    }
}

/// Whether `number` applies `wanted`, not yet guarded, to a right operand that passes `test`.
fn has_operation(number: &Num, wanted: Operator, test: &impl Fn(&Num) -> bool) -> bool {
    match number {
        Num::Adjust(Adjustment::OrAbort(_), _) => false,
        Num::Negate(inner) | Num::Adjust(_, inner) => has_operation(inner, wanted, test),
        Num::Binary(operator, left, right) => {
            (*operator == wanted && test(right)) || [left, right].iter().any(|side| has_operation(side, wanted, test))
        }
        Num::Literal { .. } | Num::Float(_) | Num::Item(_) | Num::Local(_) | Num::Call(..) => false,
    }
}
