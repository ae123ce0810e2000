//! Arithmetic expressions, and storing them.

use proc_macro2::TokenStream;
use quote::quote;

use super::place::unsuffixed;
use super::width::Width;
use super::{Coder, Expr, Precedence};
use crate::analysis::{Form, Home};
use crate::ir::{Adjustment, ItemId, Kind, Num, Operator, Receiver, Store, Update};
use crate::lower::names::ident;

impl Coder<'_, '_> {
    pub(super) fn number(&mut self, number: &Num) -> (Expr, Width) {
        match number {
            Num::Literal { units, scale } => literal(*units, *scale),
            Num::Item(place) if self.frame.searching == Some(place.item) => (Expr::atom(quote!(i)), Width::COUNTER),
            Num::Item(place) => {
                let (path, kind) = (self.path(place, false), &self.unit.items[place.item].kind);
                if let (true, Kind::Number(numeric)) = (self.scope.constants.contains_key(&place.item), kind) {
                    return (path.value(), Width::of_constant(*numeric));
                }
                let width = Width::of_item(kind);
                let value = match (kind, width) {
                    (Kind::Edited { .. }, _) | (_, Width::Double) => path.receiver().call("value", quote!()),
                    (_, Width::Wide) => path.receiver().call("wide", quote!()),
                    _ => path.value(),
                };
                (value, width)
            }
            Num::Float(value) => {
                let (sign, magnitude) = (value.is_sign_negative().then(|| quote!(-)), format!("{:?}", value.abs()));
                let magnitude = magnitude.parse::<TokenStream>().unwrap_or_default();
                (Expr::atom(quote!(Double(#sign #magnitude))), Width::Double)
            }
            Num::Local(local) => {
                let (name, width) = (ident(local), self.frame.locals.get(local).copied().unwrap_or(Width::COUNTER));
                (Expr::atom(if width == Width::Wide { quote!(#name.clone()) } else { quote!(#name) }), width)
            }
            Num::Negate(inner) => {
                let (inner, width) = self.number(inner);
                let inner = inner.at(Precedence::Postfix);
                (Expr::new(Precedence::Prefix, quote!(-#inner)), width)
            }
            Num::Binary(operator, left, right) => {
                let (first, second) = (self.number(left), self.number(right));
                let result = binary(first, *operator, second);
                self.lint_arithmetic(left, *operator, right, matches!(result.1, Width::Integer(_)));
                result
            }
            Num::Adjust(adjustment, inner) => adjusted(self.number(inner), *adjustment),
            Num::Call(call, result) => {
                let value = self.runtime(call);
                // The call may change the run unit while the rest of the expression reads it.
                let must_go_first =
                    call.receiver == Receiver::Run && self.scope.records.values().any(|(_, home)| home.is_pointer());
                (if must_go_first { self.hoist("amount", value) } else { value }, Width::of_result(*result))
            }
        }
    }

    /// `number` as an argument.
    pub fn value(&mut self, number: &Num) -> TokenStream {
        let (value, collides) = self.watching(|this| match number {
            Num::Local(local) if this.frame.locals.get(local) == Some(&Width::Wide) => {
                let name = ident(local);
                Expr::new(Precedence::Prefix, quote!(&#name))
            }
            _ => this.number(number).0,
        });
        if collides { self.hoist("amount", value) } else { value }.tokens
    }

    /// `number` as an `i64`.
    pub(super) fn integer(&mut self, number: &Num) -> Expr {
        let (value, collides) = self.watching(|this| match this.number(number) {
            (value, Width::Integer(_)) => value,
            (value, _) => undereferenced(value).call("int", quote!()),
        });
        if collides { self.hoist("amount", value) } else { value }
    }

    pub(super) fn wide(&mut self, number: &Num) -> Expr {
        widened(self.number(number))
    }

    pub(super) fn store(&mut self, store: &Store) -> TokenStream {
        let (kind, lock) = (&self.unit.items[store.to.item].kind, self.borrow_of(store.to.item));
        let is_whole = matches!(kind, Kind::Number(it) if it.nibbles().is_none_or(|count| count % 2 == 0));
        let is_copy = is_whole
            && self.unit.items[store.to.item].float().is_none()
            && self.is_read(store.to.item)
            && matches!(&store.value, Num::Item(from) if self.unit.items[from.item].kind == *kind && self.form(from.item).is_none());
        let operator = match store.update {
            Update::Set if is_copy || *kind == Kind::Counter => quote!(=),
            Update::Set => {
                let call = self.store_call(store, if store.rounded { "set_rounded" } else { "set" });
                return quote!(#call;);
            }
            Update::Add => quote!(+=),
            Update::Subtract => quote!(-=),
        };
        let to = self.locking(vec![lock], |this| this.path(&store.to, true));
        let is_safe = to.is_direct || store.update == Update::Set;
        let value = self.locking(Vec::from_iter((!is_safe).then_some(lock)), |this| match kind {
            Kind::Counter => this.integer(&store.value).tokens,
            _ => this.value(&store.value),
        });
        let to = to.value();
        quote!(#to #operator #value;)
    }

    /// Whether `=` can set `item`. Rust warns of a field that is only ever assigned to.
    pub(super) fn is_read(&self, item: ItemId) -> bool {
        let it = &self.unit.items[item];
        let is_checked = match it.parent {
            Some(parent) => matches!(self.form(parent), Some(Form::Plain)),
            None => matches!(self.scope.records.get(&item), Some((_, Home::Field))),
        };
        !is_checked || self.usage_of(item).is_none_or(|usage| usage.read.contains(&item))
    }

    /// Tries the store, and tells whether it gave a size error.
    pub(super) fn size_error(&mut self, store: &Store) -> Expr {
        if self.unit.items[store.to.item].kind == Kind::Counter {
            let store = self.store(store);
            return Expr::atom(quote!({ #store false }));
        }
        let method = match store.update {
            Update::Set if store.rounded => "try_set_rounded",
            Update::Set => "try_set",
            Update::Add => "try_add",
            Update::Subtract => "try_sub",
        };
        self.store_call(store, method).call("is_err", quote!())
    }

    fn store_call(&mut self, store: &Store, method: &str) -> Expr {
        let lock = self.borrow_of(store.to.item);
        let to = self.locking(vec![lock], |this| this.path(&store.to, true));
        let value = self.locking(Vec::from_iter((!to.is_direct).then_some(lock)), |this| this.value(&store.value));
        to.receiver().call(method, value)
    }
}

fn literal(units: i128, scale: i32) -> (Expr, Width) {
    let width = Width::of_literal(units, scale);
    let places = scale.max(0) as usize;
    let mut digits = format!("{:0>1$}", units.unsigned_abs(), places + 1);
    if places > 0 {
        digits.insert(digits.len() - places, '.');
    }
    let sign = (units < 0).then(|| quote!(-));
    let digits = digits.parse().unwrap_or_else(|_| unsuffixed(0));
    let value = match width {
        Width::Integer(_) if units < 0 => Expr::new(Precedence::Prefix, quote!(-#digits)),
        Width::Integer(_) => Expr::atom(quote!(#digits)),
        _ => Expr::atom(quote!(dec!(#sign #digits))),
    };
    (value, width)
}

/// `*reference` without its star, since a method call needs none.
fn undereferenced(value: Expr) -> Expr {
    let mut tokens = value.tokens.clone().into_iter();
    match tokens.next() {
        Some(proc_macro2::TokenTree::Punct(star))
            if star.as_char() == '*' && value.precedence == Precedence::Prefix =>
        {
            Expr::atom(tokens.collect())
        }
        _ => value,
    }
}

/// The value as something that has `cobrt`'s methods and operators.
fn decimal((value, width): (Expr, Width)) -> Expr {
    if matches!(width, Width::Integer(_)) { Expr::atom(quote!(Decimal::from(#value))) } else { undereferenced(value) }
}

fn widened((value, width): (Expr, Width)) -> Expr {
    match width {
        Width::Wide => value,
        Width::Integer(_) => Expr::atom(quote!(Wide::from(#value))),
        Width::Decimal(_) | Width::Quotient(..) | Width::Double => undereferenced(value).call("wide", quote!()),
    }
}

fn binary(mut left: (Expr, Width), operator: Operator, (right, right_width): (Expr, Width)) -> (Expr, Width) {
    if right_width == Width::Double && left.1 != Width::Double {
        left = adjusted(left, Adjustment::Float);
    }
    let both_integers = matches!((left.1, right_width), (Width::Integer(_), Width::Integer(_)));
    let width = match (left.1.in_integers(operator, right_width), left.1.combined(operator, right_width)) {
        (Some(width), _) => width,
        (None, Some(width)) if both_integers => {
            left = (decimal(left), width);
            width
        }
        (None, Some(width)) => width,
        (None, None) => {
            left = (widened(left), Width::Wide);
            Width::Wide
        }
    };
    let (symbol, precedence, tighter) = match operator {
        Operator::Add => (quote!(+), Precedence::Sum, Precedence::Product),
        Operator::Subtract => (quote!(-), Precedence::Sum, Precedence::Product),
        Operator::Multiply => (quote!(*), Precedence::Product, Precedence::Prefix),
        Operator::Divide => (quote!(/), Precedence::Product, Precedence::Prefix),
        Operator::Power => return (decimal(left).call("pow", right), width),
        Operator::Modulo => return (decimal(left).call("modulo", right), width),
        Operator::Remainder => return (decimal(left).call("remainder", right), width),
    };
    let (left, right) = (left.0.at(precedence), right.at(tighter));
    (Expr::new(precedence, quote!(#left #symbol #right)), width)
}

fn adjusted(inner: (Expr, Width), adjustment: Adjustment) -> (Expr, Width) {
    let (value, width) = match inner.1.adjusted(adjustment) {
        Some(width) if adjustment == Adjustment::Float => (inner.0, width),
        Some(width) => (decimal(inner), width),
        None => (widened(inner), Width::Wide),
    };
    let value = match adjustment {
        Adjustment::Float => Expr::atom(quote!(Double::new(#value))),
        Adjustment::OrAbort(message) => value.call("or_abort", message),
        Adjustment::Abs => value.call("abs", quote!()),
        Adjustment::Floor => value.call("floor", quote!()),
        Adjustment::Truncate(places) => value.call("truncated", unsuffixed(places)),
        Adjustment::LowDigits(digits) => value.call("low_digits", unsuffixed(digits)),
        Adjustment::Round(places, mode) => {
            let (places, mode) = (unsuffixed(places), ident(&format!("{mode:?}")));
            value.call("rounded", quote!(#places, Rounding::#mode))
        }
    };
    (value, width)
}
