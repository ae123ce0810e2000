//! Conditions, abbreviations included, and the rules of comparison.

use super::ascii::is_raw;
use super::figurative::needs_item;
use super::operand::{Class, Sender};
use super::scope::Symbol;
use super::{Checked, Checker, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Argument, Cond, ConditionId, Kind, Num, Place, Receiver, Relation, Runtime, Text};
use crate::source::Span;
use crate::syntax::ast::{self, ConditionKind, Expr, ExprKind};

/// What an abbreviated condition leaves out.
#[derive(Default)]
pub(super) struct Implied {
    pub subject: Option<Sender>,
    pub relation: Option<Relation>,
}

impl Checker<'_> {
    /// Reports its own errors, so that the statements that it guards are still checked.
    pub(super) fn condition(&mut self, condition: &ast::Condition) -> Cond {
        self.condition_with(condition, &mut Implied::default())
    }

    pub(super) fn condition_with(&mut self, condition: &ast::Condition, implied: &mut Implied) -> Cond {
        let span = condition.span;
        let simple = match &condition.kind {
            ConditionKind::Not(inner) => return self.condition_with(inner, implied).negated(),
            ConditionKind::And(a, b) => {
                let left = self.condition_with(a, implied);
                return self.both(left, span, |this| this.condition_with(b, implied));
            }
            ConditionKind::Or(a, b) => {
                let left = self.condition_with(a, implied);
                return self.either(left, span, |this| this.condition_with(b, implied));
            }
            ConditionKind::Relation { subject: Some(subject), negated, operator, object } if needs_item(subject) => {
                *implied = Implied::default();
                let relation = relation_of(*operator).mirrored();
                let test = self.sender(object).and_then(|item| self.compare_with(item, relation, subject));
                test.map(|test| test.negated_if(*negated))
            }
            ConditionKind::Relation { subject, negated, operator, object } => {
                let relation = relation_of(*operator);
                let is_carried = *negated && (subject.is_some() || self.rules.language.carries_abbreviated_not);
                if *negated && !is_carried && self.rules.language.is_reconstructed {
                    self.assume(span, "this NOT does not carry on to later abbreviations");
                }
                implied.relation = Some(if is_carried { relation.negated() } else { relation });
                let test =
                    self.subject(subject.as_ref(), implied, span).and_then(|_| self.abbreviated(object, implied));
                test.map(|test| test.negated_if(*negated && !is_carried))
            }
            ConditionKind::Class { subject, negated, class } => self
                .subject(subject.as_ref(), implied, span)
                .and_then(|subject| self.class_test(subject, class, span))
                .map(|test| test.negated_if(*negated)),
            ConditionKind::Bare(operand) => self.bare(operand, implied),
        };
        self.reported(simple).unwrap_or(Cond::Constant(true))
    }

    fn subject(&mut self, subject: Option<&Expr>, implied: &mut Implied, span: Span) -> Checked<Sender> {
        if let Some(subject) = subject {
            // After an error, the abbreviations that follow should not give one each.
            implied.subject = Some(Sender::ZERO);
            implied.subject = Some(self.sender(subject)?);
        }
        implied.subject.clone().map_or_else(|| error(Code::InvalidCondition, span, "this condition has no subject"), Ok)
    }

    fn abbreviated(&mut self, object: &Expr, implied: &Implied) -> Checked<Cond> {
        if let (Some(subject), Some(relation)) = (&implied.subject, implied.relation) {
            return self.compare_with(subject.clone(), relation, object);
        }
        self.sender(object)?;
        Err(Diagnostic::error(Code::InvalidCondition, object.span, "this is a value, not a condition")
            .with_hint("compare it with something, or name a level 88 entry"))
    }

    fn bare(&mut self, operand: &Expr, implied: &Implied) -> Checked<Cond> {
        if let Some((condition, place)) = self.condition_name(operand)? {
            let meaning = self.condition_test(condition, &place)?;
            return Ok(Cond::Named { condition, place, meaning: Box::new(meaning) });
        }
        if let Some(status) = self.switch_condition(operand) {
            return Ok(status);
        }
        if let (Some(subject), ExprKind::Reference(reference)) = (&implied.subject, &operand.kind)
            && self.scope().special.classes.contains_key(&reference.name.name.text)
        {
            return self.class_test(subject.clone(), &ast::Class::Named(reference.name.name.clone()), operand.span);
        }
        self.abbreviated(operand, implied)
    }

    pub(super) fn is_condition_name(&self, operand: &Expr) -> bool {
        let ExprKind::Reference(reference) = &operand.kind else { return false };
        self.switch_condition(operand).is_some()
            || matches!(self.candidates(&reference.name).first(), Some(Symbol::Condition(_)))
    }

    fn switch_condition(&self, operand: &Expr) -> Option<Cond> {
        let ExprKind::Reference(reference) = &operand.kind else { return None };
        let switch = self.scope().special.switch_conditions.get(&reference.name.name.text).cloned();
        switch.filter(|_| self.candidates(&reference.name).is_empty())
    }

    /// The level 88 entry that `operand` names, if it does, and the place of its item.
    pub(super) fn condition_name(&mut self, operand: &Expr) -> Checked<Option<(ConditionId, Place)>> {
        let ExprKind::Reference(reference) = &operand.kind else { return Ok(None) };
        if !self.candidates(&reference.name).iter().any(|symbol| matches!(symbol, Symbol::Condition(_))) {
            return Ok(None);
        }
        let Symbol::Condition(condition) = self.resolve(&reference.name)? else { return Ok(None) };
        Ok(Some((condition, self.subscripted(self.unit.conditions[condition].item, reference)?)))
    }

    pub(super) fn condition_test(&mut self, condition: ConditionId, place: &Place) -> Checked<Cond> {
        let subject = Sender::Item(self.sending(place.clone()));
        let ranges = self.scope().true_values.get(&condition).cloned().unwrap_or_default();
        ranges.iter().try_fold(Cond::Constant(false), |test, range| Ok(test.or(self.within(&subject, range)?)))
    }

    /// Whether `subject` equals a value, or lies between two.
    pub(super) fn within(&mut self, subject: &Sender, range: &ast::ValueRange) -> Checked<Cond> {
        let mut test = |relation, bound: &Expr| self.compare_with(subject.clone(), relation, bound);
        match &range.last {
            None => test(Relation::Equal, &range.first),
            Some(last) => Ok(test(Relation::GreaterOrEqual, &range.first)?.and(test(Relation::LessOrEqual, last)?)),
        }
    }

    pub(super) fn compare(&self, left: Sender, relation: Relation, right: Sender, span: Span) -> Checked<Cond> {
        let is_numeric = |sender| matches!(self.class_of(sender), Class::Numeric | Class::Zero);
        if is_numeric(&left) && is_numeric(&right) {
            let (left, right) = (self.as_number(left, span)?, self.as_number(right, span)?);
            return Ok(match (left.as_int(), right.as_int()) {
                (Some(left), Some(right)) => Cond::Constant(relation.accepts(left.cmp(&right))),
                _ => {
                    let index = |side: Num, other: &Num| match other {
                        Num::Item(data) if self.notes(data.item).is_index_data => self.converted_index(side, data.item),
                        _ => side,
                    };
                    self.number_comparison(index(left.clone(), &right), relation, index(right, &left), span)
                }
            });
        }
        if let (Sender::Item(left), Sender::Item(right)) = (&left, &right)
            && self.is_ascii(left)
            && self.is_ascii(right)
        {
            return Ok(self.ascii_comparison(left, relation, right));
        }
        let (left, right) = (self.compared(&left, &right, span)?, self.compared(&right, &left, span)?);
        let collation = self.scope().special.collation;
        Ok(match (self.constant_bytes(&left), self.constant_bytes(&right)) {
            (Some(a), Some(b)) => {
                let length = a.len().max(b.len());
                Cond::Constant(relation.accepts(self.weights(&left, a, length).cmp(&self.weights(&right, b, length))))
            }
            (Some(_), None) => Cond::Texts(right, relation.mirrored(), left, collation),
            (None, _) => Cond::Texts(left, relation, right, collation),
        })
    }

    /// The characters of `sender`. A test for SPACES and the like is about a number's bytes, not its digits.
    fn compared(&self, sender: &Sender, other: &Sender, span: Span) -> Checked<Text> {
        if let (Sender::Item(place), Sender::Text(constant)) = (sender, other)
            && is_raw(constant)
            && self.unit.items[place.item].kind != Kind::Counter
        {
            return Ok(Text::Item(place.clone()));
        }
        match (self.as_text(sender.clone(), span)?, other) {
            (Text::Digits(place), _) if self.rules.data.compares_zones && self.unit.has_embedded_sign(&place) => {
                Ok(Text::Item(place))
            }
            (Text::Digits(place), Sender::Text(Text::Figurative(_))) => Ok(Text::Item(place)),
            (text, _) => Ok(text),
        }
    }

    /// The rank of each character of a constant, made `length` long.
    fn weights(&self, constant: &Text, bytes: Vec<u8>, length: usize) -> Vec<u8> {
        let filler = if is_repeating(constant) { bytes.clone() } else { vec![self.charset().page().space()] };
        let collation = self.scope().special.collation.map(|id| &self.unit.collations[id].weights);
        let padded = bytes.into_iter().chain(filler.into_iter().cycle()).take(length);
        padded.map(|byte| collation.map_or(byte, |weights| weights[usize::from(byte)])).collect()
    }

    fn class_test(&self, subject: Sender, class: &ast::Class, span: Span) -> Checked<Cond> {
        let sign =
            |relation| Ok(self.number_comparison(self.as_number(subject.clone(), span)?, relation, Num::int(0), span));
        let (name, arguments) = match class {
            ast::Class::Positive => return sign(Relation::Greater),
            ast::Class::Negative => return sign(Relation::Less),
            ast::Class::Zero => return self.compare(subject, Relation::Equal, Sender::ZERO, span),
            ast::Class::Numeric if self.needs_preferred_sign(&subject) => {
                ("is_numeric_with_preferred_sign", Vec::new())
            }
            ast::Class::Omitted => {
                let Sender::Item(place) = subject else {
                    return error(Code::InvalidCondition, span, "only a parameter can be OMITTED");
                };
                return Ok(Cond::Numbers(self.omitted_address(place), Relation::Equal, Num::int(0)));
            }
            ast::Class::Numeric => ("is_numeric", Vec::new()),
            ast::Class::Alphabetic if self.rules.language.alphabetic_is_upper_case => {
                ("is_alphabetic_upper", Vec::new())
            }
            ast::Class::Alphabetic => ("is_alphabetic", Vec::new()),
            ast::Class::AlphabeticLower => ("is_alphabetic_lower", Vec::new()),
            ast::Class::AlphabeticUpper => ("is_alphabetic_upper", Vec::new()),
            ast::Class::Named(name) => match self.scope().special.classes.get(&name.text) {
                Some(members) => ("consists_of", vec![Argument::Source(self.text_of_bytes(members))]),
                None => return error(Code::Undefined, name.span, format!("{} is not a class", name.text)),
            },
        };
        let is_number = self.class_of(&subject) == Class::Numeric && matches!(class, ast::Class::Numeric);
        let receiver = match subject {
            Sender::Item(place) if self.unit.items[place.item].size == 0 => return Ok(Cond::Constant(is_number)),
            Sender::Number(..) if is_number => return Ok(Cond::Constant(true)),
            Sender::Item(place) if is_number => Receiver::Item(place),
            Sender::Item(place) => Receiver::Text(self.text_at(place)),
            other => Receiver::Text(self.as_text(other, span)?),
        };
        Ok(Runtime::new(receiver, name, arguments).holds())
    }

    fn needs_preferred_sign(&self, subject: &Sender) -> bool {
        let Sender::Item(Place { item, slice: None, .. }) = subject else { return false };
        let item = &self.unit.items[*item];
        self.rules.data.needs_preferred_signs
            && matches!(item.kind, Kind::Number(it) if it.signed)
            && item.float().is_none()
    }

    /// A literal with these stored bytes, legible if they allow it.
    fn text_of_bytes(&self, bytes: &[u8]) -> Text {
        let text: String = bytes.iter().map(|&byte| self.charset().page().decode(byte)).collect();
        if text.chars().all(|it| it.is_ascii_graphic() || it == ' ') {
            Text::Literal(text)
        } else {
            Text::Bytes(bytes.into())
        }
    }
}

pub(super) fn is_repeating(text: &Text) -> bool {
    matches!(text, Text::Figurative(_) | Text::All(_))
}

pub(super) fn relation_of(relation: ast::Relation) -> Relation {
    match relation {
        ast::Relation::Equal => Relation::Equal,
        ast::Relation::NotEqual => Relation::NotEqual,
        ast::Relation::Less => Relation::Less,
        ast::Relation::LessOrEqual => Relation::LessOrEqual,
        ast::Relation::Greater => Relation::Greater,
        ast::Relation::GreaterOrEqual => Relation::GreaterOrEqual,
    }
}
