//! Conditions, and the methods that condition-names become.

use proc_macro2::TokenStream;
use quote::quote;

use super::text::Form;
use super::{Coder, Expr, Precedence};
use crate::ir::{CollationId, Cond, ConditionId, Num, Outcome, Place, Relation, Text};
use crate::lower::docs;
use crate::lower::module::TypeMethod;
use crate::lower::names::ident;

/// The parts of a shorter chain of tests are each tried as a `matches!`.
const LONG_CHAIN: usize = 16;

impl Coder<'_, '_> {
    pub(super) fn condition(&mut self, cond: &Cond) -> Expr {
        let (test, holds) = if let Cond::Not(inner) = cond { (&**inner, false) } else { (cond, true) };
        if let Some(test) = self.flag_test(test, holds).or_else(|| self.as_matches(cond)) {
            return test;
        }
        self.lint_condition(cond);
        match cond {
            Cond::Constant(value) => Expr::atom(quote!(#value)),
            Cond::Not(inner) => {
                let inner = self.condition(inner).at(Precedence::Prefix);
                Expr::new(Precedence::Prefix, quote!(!#inner))
            }
            Cond::And(left, right) => self.connected(left, Precedence::And, right),
            Cond::Or(left, right) => self.connected(left, Precedence::Or, right),
            Cond::Numbers(left @ Num::Literal { .. }, relation, right) if !matches!(right, Num::Literal { .. }) => {
                comparison(&self.number(right).0, relation.mirrored(), &self.number(left).0)
            }
            Cond::Numbers(left, relation, right) => comparison(&self.number(left).0, *relation, &self.number(right).0),
            Cond::Texts(left, relation, right, None) => self.text_comparison(left, *relation, right),
            Cond::Texts(left, relation, right, Some(collation)) => self.collated(left, *relation, right, *collation),
            Cond::Named { condition, place, meaning } => {
                self.condition_call(*condition, place, true).unwrap_or_else(|| self.condition(meaning))
            }
            Cond::Local(local) => {
                let name = ident(local);
                Expr::atom(quote!(#name))
            }
            Cond::Call(call) => self.runtime(call),
            Cond::SizeError(store) => self.size_error(store),
            Cond::Io(io, outcome) if io.status.is_some() => self.io(io).call(outcome.test(), quote!()),
            Cond::Io(io, outcome) => {
                let test =
                    self.io(io).call(if *outcome == Outcome::AtEnd { "at_end" } else { "invalid_key" }, quote!());
                Expr::atom(self.tried(test))
            }
        }
    }

    /// A condition that may not be evaluated, and so keeps what it hoists.
    pub(super) fn lazy_condition(&mut self, cond: &Cond) -> Expr {
        match self.isolated(|this| this.condition(cond)) {
            (hoisted, cond) if hoisted.is_empty() => cond,
            (hoisted, cond) => Expr::atom(quote!({ #(#hoisted)* #cond })),
        }
    }

    fn connected(&mut self, left: &Cond, precedence: Precedence, right: &Cond) -> Expr {
        // A reader should not have to know that `&&` binds more tightly than `||`.
        let operand =
            |side: Expr| if side.precedence == precedence { side.tokens } else { side.at(Precedence::Comparison) };
        // A long chain leans to the left, and is taken in one go.
        let (mut first, mut others) = (left, vec![right]);
        while let (Cond::And(left, right), Precedence::And) | (Cond::Or(left, right), Precedence::Or) =
            (first, precedence)
            && others.len() + chain_length(first, LONG_CHAIN) >= LONG_CHAIN
        {
            first = left;
            others.push(right);
        }
        let operator = if precedence == Precedence::And { quote!(&&) } else { quote!(||) };
        let first = operand(self.condition(first));
        let others = Vec::from_iter(others.into_iter().rev().map(|other| operand(self.lazy_condition(other))));
        Expr::new(precedence, quote!(#first #(#operator #others)*))
    }

    fn text_comparison(&mut self, left: &Text, relation: Relation, right: &Text) -> Expr {
        let left = self.chars(left);
        // A method gives a shared reference, which compares with a literal as it is. A variable may be `&mut`.
        let is_shared = !left.is_direct && matches!(right, Text::Literal(_));
        let right = match self.text(right) {
            Form::Sender(value) => value,
            other => self.with_chars(other).value(),
        };
        comparison(&if is_shared { left.receiver() } else { left.value() }, relation, &right)
    }

    fn collated(&mut self, left: &Text, relation: Relation, right: &Text, collation: CollationId) -> Expr {
        let (order, left, right) =
            (ident(&self.scope.collations[&collation]), self.chars(left).borrowed(false), self.source(right));
        let test = ident(match relation {
            Relation::Equal => "is_eq",
            Relation::NotEqual => "is_ne",
            Relation::Less => "is_lt",
            Relation::LessOrEqual => "is_le",
            Relation::Greater => "is_gt",
            Relation::GreaterOrEqual => "is_ge",
        });
        Expr::atom(quote!(#order.compare(#left, #right).#test()))
    }

    /// The call that tests or sets a condition-name, if it has methods.
    pub(super) fn condition_call(&mut self, condition: ConditionId, place: &Place, is_test: bool) -> Option<Expr> {
        if let Some(name) = self.scope.conditions.get(&condition) {
            self.conditions.insert((condition, is_test));
            return Some(Expr::atom(quote!(self)).call(&method_name(name, is_test), quote!()));
        }
        let name = self.output.catalog.conditions.get(&(self.unit_index, condition))?;
        self.output.methods.insert(TypeMethod::Condition(condition, is_test));
        let host = if self.has_struct(place.item) { place.item } else { self.unit.items[place.item].parent? };
        let locks = Vec::from_iter((!is_test).then(|| self.borrow_of(host)));
        let host = self.locking(locks, |this| this.path(&place.beside(host), !is_test));
        Some(host.receiver().call(&method_name(name, is_test), quote!()))
    }

    pub fn condition_method(
        &mut self,
        id: ConditionId,
        name: &str,
        is_test: bool,
        visibility: TokenStream,
    ) -> TokenStream {
        let (condition, name) = (&self.unit.conditions[id], ident(&method_name(name, is_test)));
        if is_test {
            let (doc, test) = (
                docs::outer(&docs::with_comments(&condition.comments, docs::code(&condition.name))),
                self.condition(&condition.test),
            );
            let allowances = self.allowances();
            quote!(#doc #allowances #visibility fn #name(&self) -> bool { #test })
        } else {
            let (doc, body) = (docs::code(&format!("SET {} TO TRUE", condition.name)), self.block(&condition.set));
            let doc = docs::outer(&[doc]);
            quote!(#doc #visibility fn #name(&mut self) { #body })
        }
    }
}

/// How many tests lie along the left side of `cond`, as far as `most`.
fn chain_length(cond: &Cond, most: usize) -> usize {
    let lefts = std::iter::successors(Some(cond), |cond| match cond {
        Cond::And(left, _) | Cond::Or(left, _) => Some(left),
        _ => None,
    });
    lefts.take(most).count()
}

fn method_name(condition: &str, is_test: bool) -> String {
    format!("{}_{condition}", if is_test { "is" } else { "set" })
}

fn comparison(left: &Expr, relation: Relation, right: &Expr) -> Expr {
    let operator = match relation {
        Relation::Equal => quote!(==),
        Relation::NotEqual => quote!(!=),
        Relation::Less => quote!(<),
        Relation::LessOrEqual => quote!(<=),
        Relation::Greater => quote!(>),
        Relation::GreaterOrEqual => quote!(>=),
    };
    Expr::new(Precedence::Comparison, quote!(#left #operator #right))
}
