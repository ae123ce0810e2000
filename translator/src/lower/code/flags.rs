//! Tests and settings of the items that are held as a `bool` or an enum.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Coder, Expr, Precedence};
use crate::analysis::{Flag, Form};
use crate::ir::{Cond, ItemId, Place, Stmt};
use crate::lower::names::ident;

impl<'a> Coder<'a, '_> {
    pub fn form(&self, item: ItemId) -> Option<&'a Form> {
        self.output.codebase.form(self.unit_index, item)
    }

    pub fn flag(&self, item: ItemId) -> Option<&'a Flag> {
        if let Some(Form::Flag(flag)) = self.form(item) { Some(flag) } else { None }
    }

    /// The value of the flag `item` in the state at this position.
    pub fn state(&mut self, item: ItemId, state: usize) -> TokenStream {
        if let Some(truth) = self.flag(item).and_then(|flag| flag.truth) {
            let value = state == truth;
            return quote!(#value);
        }
        let variant = ident(&self.output.catalog.variants[&(self.unit_index, item)][state]);
        let name = self.element_type(item);
        quote!(#name::#variant)
    }

    /// `cond`, or with `holds` false its opposite, if it tests a flag.
    pub(super) fn flag_test(&mut self, cond: &Cond, holds: bool) -> Option<Expr> {
        let place = Flag::tested(cond)?;
        let (flag, item) = (self.flag(place.item)?, place.item);
        let (answers, value) = (flag.answers(self.unit, cond), self.path(place, false).value());
        let (yes, no): (Vec<_>, Vec<_>) = (0..answers.len()).partition(|&state| answers[state] == holds);
        let (operator, state) = match (flag.truth, &yes[..], &no[..]) {
            (Some(truth), ..) if yes.contains(&truth) => return Some(value),
            (Some(_), ..) => return Some(Expr::new(Precedence::Prefix, quote!(!#value))),
            (None, [_], &[only]) if !holds => (quote!(!=), only),
            (None, &[only], _) => (quote!(==), only),
            (None, _, &[only]) => (quote!(!=), only),
            (None, ..) => {
                let states = Vec::from_iter(yes.into_iter().map(|state| self.state(item, state)));
                return Some(Expr::atom(quote!(matches!(#value, #(#states)|*))));
            }
        };
        let state = self.state(item, state);
        Some(Expr::new(Precedence::Comparison, quote!(#value #operator #state)))
    }

    /// `stmt`, if it sets a flag.
    pub(super) fn flag_setting(&mut self, stmt: &Stmt) -> Option<TokenStream> {
        let (place, state) = self.set_state(stmt)?;
        let (value, to) = (self.state(place.item, state), self.receiver(place));
        Some(quote!(#to = #value;))
    }

    /// A choice between setting a `bool` and clearing it, as one assignment.
    pub(super) fn flag_choice(&mut self, cond: &Cond, then: &[Stmt], otherwise: &[Stmt]) -> Option<TokenStream> {
        let ([then], [otherwise]) = (then, otherwise) else { return None };
        let ((place, state), (other, opposite)) = (self.set_state(then)?, self.set_state(otherwise)?);
        let truth = self.flag(place.item)?.truth.filter(|_| place == other && state != opposite)?;
        let value = self.condition(&cond.clone().negated_if(state != truth));
        let (hoisted, to) = self.isolated(|this| this.receiver(place));
        Some(match hoisted[..] {
            [] => quote!(#to = #value;),
            _ => quote!(let value = #value; #(#hoisted)* #to = value;),
        })
    }

    fn set_state<'s>(&self, stmt: &'s Stmt) -> Option<(&'s Place, usize)> {
        if let Stmt::SetCondition { meaning, .. } = stmt {
            return self.set_state(meaning.first()?);
        }
        let place = Flag::changed(stmt)?;
        Some((place, self.flag(place.item)?.state_after(self.unit, stmt)))
    }

    fn receiver(&mut self, place: &Place) -> Expr {
        self.locking(vec![self.borrow_of(place.item)], |this| this.path(place, true)).value()
    }
}
