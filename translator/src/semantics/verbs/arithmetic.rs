//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use super::Branches;
use crate::ir::{
    Adjustment, BinaryRange, Block, Cond, Encoding, Kind, Local, Num, Operand, Operator, Place, Rounding, Stmt, Store,
    Update,
};
use crate::semantics::operand::{Class, Sender, operator_of};
use crate::semantics::{Checked, Checker};
use crate::syntax::ast::{self, Arithmetic, Expr, Target};

const SIZE_ERROR: Local = "size_error";

impl Checker<'_> {
    pub(super) fn arithmetic(&mut self, operation: &Arithmetic, size_error: Branches) -> Checked<Block> {
        let (mut block, is_guarded) = (Vec::new(), !size_error.is_empty());
        let stores = match operation {
            Arithmetic::Update { operator, operands, targets } => {
                let operands = operands.iter().map(|operand| self.number(operand)).collect::<Checked<Vec<_>>>()?;
                let sum =
                    operands.into_iter().reduce(|sum, next| sum.apply(Operator::Add, next)).unwrap_or(Num::int(0));
                let stores = self.stores(Some(operator_of(*operator)), sum, targets, is_guarded, &mut block)?;
                stores.into_iter().map(|store| if is_guarded { store } else { self.wrapping(store) }).collect()
            }
            Arithmetic::Giving { value, targets, .. } => {
                let value = match self.sender(value)? {
                    // A lone edited item is de-edited, as by a move.
                    Sender::Item(place) if self.class_at(&place) == Class::Edited => Num::Item(place),
                    other => self.as_number(other, value.span)?,
                };
                self.stores(None, value, targets, is_guarded, &mut block)?
            }
            Arithmetic::Corresponding { operator, source, target } => {
                let mut pairs = self.corresponding(source, &target.item)?;
                pairs.retain(|(from, to)| self.class_at(from) == Class::Numeric && self.class_at(to) == Class::Numeric);
                let store = |(from, to)| self.store(to, Some(operator_of(*operator)), Num::Item(from), target.rounding);
                pairs.into_iter().map(store).collect()
            }
            Arithmetic::Remainder { dividend, divisor, quotient, remainder } => {
                return self.divide([dividend, divisor], quotient, remainder, size_error);
            }
        };
        block.extend(checked(stores, size_error));
        Ok(block)
    }

    fn stores(
        &mut self,
        operator: Option<Operator>,
        value: Num,
        targets: &[Target],
        is_guarded: bool,
        block: &mut Block,
    ) -> Checked<Vec<Store>> {
        let places = targets.iter().map(|target| self.numeric_receiver(&target.item, operator.is_none()));
        let places = places.collect::<Checked<Vec<_>>>()?;
        let receivers: Vec<_> =
            places.iter().zip(targets).map(|(to, target)| (to, target.rounding.is_some())).collect();
        let finished = |value| if is_guarded { value } else { self.unguarded(value) };
        let computed = finished(self.computed(value, &receivers, targets[0].item.span));
        let value = self.once(computed.clone(), &places, block);
        let store = |(to, target): (Place, &Target)| {
            let unasked = self.rounds_unasked(&computed, &to).then_some(ast::Rounding::NearestAwayFromZero);
            let store = self.store(to, operator, value.clone(), target.rounding.or(unasked));
            Store { value: finished(store.value), ..store }
        };
        Ok(places.into_iter().zip(targets).map(store).collect())
    }

    /// GnuCOBOL adds a short integer to an unsigned machine integer as the machine does: 0 less 1 is the greatest.
    fn wrapping(&self, store: Store) -> Store {
        let integer = |place: &Place| match self.unit.items[place.item].kind {
            Kind::Number(numeric) if numeric.scale == 0 && self.is_integer(place.item) => Some(numeric),
            _ => None,
        };
        let may_be_negative = match &store.value {
            Num::Literal { units, scale: 0 } if i32::try_from(*units).is_ok() => Some(*units < 0),
            Num::Item(place) => integer(place).filter(|it| it.digits <= 9 || it.size() <= 4).map(|it| it.signed),
            _ => None,
        };
        let operator = match (store.update, may_be_negative) {
            (Update::Subtract, Some(_)) => Operator::Subtract,
            (Update::Add, Some(true)) => Operator::Add,
            _ => return store,
        };
        let Some(Encoding::Binary { bytes, range: BinaryRange::Machine }) =
            integer(&store.to).filter(|it| !it.signed).map(|it| it.encoding)
        else {
            return store;
        };
        let result = Num::Item(store.to.clone()).apply(operator, store.value);
        Store { update: Update::Set, value: result.apply(Operator::Modulo, Num::int(1_i128 << (8 * bytes))), ..store }
    }

    /// `value`, worked out beforehand if several `receivers` need it.
    pub(super) fn once(&self, value: Num, receivers: &[Place], block: &mut Block) -> Num {
        let earlier = &receivers[..receivers.len().saturating_sub(1)];
        if earlier.is_empty()
            || (matches!(value, Num::Literal { .. } | Num::Item(_)) && !self.depends_on(&value, earlier))
        {
            return value;
        }
        block.push(Stmt::Let { local: "value", value: Operand::Number(value) });
        Num::Local("value")
    }

    /// Stores `value`, or with an operator combines it with what `to` holds.
    fn store(&self, to: Place, operator: Option<Operator>, value: Num, rounding: Option<ast::Rounding>) -> Store {
        let (update, value) = match (operator, rounding) {
            (None, _) => (Update::Set, value),
            (Some(Operator::Add), None) => (Update::Add, value),
            (Some(Operator::Subtract), None) => (Update::Subtract, value),
            (Some(operator), _) => (Update::Set, Num::Item(to.clone()).apply(operator, value)),
        };
        let mode = match rounding {
            None | Some(ast::Rounding::Truncation) => return Store { to, update, value, rounded: false },
            Some(ast::Rounding::NearestAwayFromZero) => return Store { to, update, value, rounded: true },
            Some(ast::Rounding::AwayFromZero) => Rounding::AwayFromZero,
            Some(ast::Rounding::NearestEven) => Rounding::NearestEven,
            Some(ast::Rounding::NearestTowardZero) => Rounding::NearestTowardZero,
            Some(ast::Rounding::Prohibited) => Rounding::Prohibited,
            Some(ast::Rounding::TowardGreater) => Rounding::TowardGreater,
            Some(ast::Rounding::TowardLesser) => Rounding::TowardLesser,
        };
        let value = value.adjusted(Adjustment::Round(self.unit.items[to.item].scale(), mode));
        Store { to, update, value, rounded: false }
    }

    /// The remainder is what the quotient leaves before it is rounded, and is not stored after a size error on that.
    fn divide(
        &mut self,
        operands: [&Expr; 2],
        quotient: &Target,
        remainder: &Expr,
        size_error: Branches,
    ) -> Checked<Block> {
        let (dividend, divisor) = (self.number(operands[0])?, self.number(operands[1])?);
        let (to, left_to) = (self.numeric_receiver(&quotient.item, true)?, self.numeric_receiver(remainder, true)?);
        let exact = dividend.clone().apply(Operator::Divide, divisor.clone());
        let stored = if size_error.is_empty() { self.unguarded(exact.clone()) } else { exact.clone() };
        // The remainder operator gives 0 for a zero divisor, where the item must keep its value.
        let is_safe = !size_error.is_empty()
            || self.rules.data.arithmetic.aborts_on_zero_divisor
            || divisor.as_int().is_some_and(|divisor| divisor != 0);
        let mut left = match self.unit.items[to.item].scale() {
            0 if is_safe => dividend.apply(Operator::Remainder, divisor),
            scale => {
                let taken = exact.adjusted(Adjustment::Truncate(scale)).apply(Operator::Multiply, divisor);
                dividend.apply(Operator::Subtract, taken)
            }
        };
        let mut block = Vec::new();
        if self.depends_on(&left, std::slice::from_ref(&to)) {
            let value = Operand::Number(std::mem::replace(&mut left, Num::Local("remainder")));
            block.push(Stmt::Let { local: "remainder", value });
        }
        let stores = [self.store(to, None, stored, quotient.rounding), self.store(left_to, None, left, None)];
        if size_error.is_empty() {
            block.extend(stores.map(Stmt::Store));
        } else {
            let [first, second] = stores.map(|store| Cond::SizeError(Box::new(store)));
            block.push(size_error.test(first.or(second)));
        }
        Ok(block)
    }
}

fn checked(stores: Vec<Store>, size_error: Branches) -> Block {
    if size_error.is_empty() {
        return stores.into_iter().map(Stmt::Store).collect();
    }
    let mut tries: Vec<_> = stores.into_iter().map(|store| Cond::SizeError(Box::new(store))).collect();
    if tries.len() <= 1 {
        return vec![size_error.test(tries.pop().unwrap_or(Cond::Constant(false)))];
    }
    let flags =
        tries.into_iter().enumerate().map(|(index, when)| Stmt::Flag { local: SIZE_ERROR, when, declare: index == 0 });
    flags.chain([size_error.test(Cond::Local(SIZE_ERROR))]).collect()
}
