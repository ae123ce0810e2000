//! The items that share a byte with a neighbour. Each is a pair of methods of its group, which copy it out and back.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::Coder;
use super::module::TypeMethod;
use super::names::ident;
use crate::ir::{ItemId, Storage};

impl Coder<'_, '_> {
    /// The attributes and the rest of one of the two.
    pub(super) fn nibble_method(&mut self, id: ItemId, is_mutable: bool) -> (TokenStream, TokenStream) {
        let item = &self.unit.items[id];
        let nibbles = item.placement.nibbles.clone().unwrap_or_default();
        let [start, end] = [nibbles.start, nibbles.end].map(Literal::usize_unsuffixed);
        let (parameter, range) = match item.occurs.as_ref().map(|occurs| Literal::usize_unsuffixed(occurs.max)) {
            Some(max) => (quote!(, subscript: impl Value), quote!(Self::occurrence(#start..#end, #max, subscript))),
            None => (quote!(), quote!(#start..#end)),
        };
        let (name, name_mut) = (ident(self.member(id)), ident(&format!("{}_mut", self.member(id))));
        let (track, element) = (item.occurs.is_some().then(|| quote!(#[track_caller])), self.element_type(id));
        let method = match is_mutable {
            true => quote!(fn #name_mut(&mut self #parameter) -> NibblesMut<'_, #element> { self.nibbles_mut(#range) }),
            false => quote!(fn #name(&self #parameter) -> #element { self.nibbles(#range) }),
        };
        (quote!(#track), method)
    }

    /// `fields`, which is a value of the struct of `group`, with the first values of the items that are not fields.
    pub(super) fn with_nibble_values(&mut self, group: ItemId, fields: TokenStream) -> TokenStream {
        let (unit, mut stores) = (self.unit, Vec::new());
        for &id in &unit.items[group].children {
            let item = &unit.items[id];
            if item.storage == Storage::Member && item.placement.nibbles.is_some() {
                let (method, value) = (ident(&format!("{}_mut", self.member(id))), self.first_element(id));
                self.output.methods.insert(TypeMethod::View(id, true));
                stores.push(match item.occurs.as_ref().map(|occurs| Literal::usize_unsuffixed(occurs.max)) {
                    Some(max) => quote!(for i in 1..=#max { *record.#method(i) = #value; }),
                    None => quote!(*record.#method() = #value;),
                });
            }
        }
        if stores.is_empty() { fields } else { quote!(let mut record = #fields; #(#stores)* record) }
    }
}
