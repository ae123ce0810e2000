//! The items that share a byte with a neighbour. Each is a pair of methods of its group, which copy it out and back.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::Coder;
use super::names::ident;
use super::records::field_doc;
use crate::ir::{ItemId, Storage};

impl Coder<'_, '_> {
    pub(super) fn nibble_methods(&mut self, group: ItemId) -> Vec<TokenStream> {
        let (unit, mut methods) = (self.unit, Vec::new());
        for &id in &unit.items[group].children {
            let item = &unit.items[id];
            let Some(nibbles) = &item.placement.nibbles else { continue };
            let [start, end] = [nibbles.start, nibbles.end].map(Literal::usize_unsuffixed);
            let (parameter, range) = match item.occurs.as_ref().map(|occurs| Literal::usize_unsuffixed(occurs.max)) {
                Some(max) => (quote!(, subscript: impl Value), quote!(Self::occurrence(#start..#end, #max, subscript))),
                None => (quote!(), quote!(#start..#end)),
            };
            let (name, name_mut) = (ident(self.member(id)), ident(&format!("{}_mut", self.member(id))));
            let (doc, element) = (field_doc(item), self.element_type(id));
            let track = item.occurs.is_some().then(|| quote!(#[track_caller]));
            methods.push(quote!(#doc #track pub fn #name(&self #parameter) -> #element { self.nibbles(#range) }));
            methods.push(quote! {
                #track pub fn #name_mut(&mut self #parameter) -> NibblesMut<'_, #element> { self.nibbles_mut(#range) }
            });
        }
        methods
    }

    /// `fields`, which is a value of the struct of `group`, with the first values of the items that are not fields.
    pub(super) fn with_nibble_values(&mut self, group: ItemId, fields: TokenStream) -> TokenStream {
        let (unit, mut stores) = (self.unit, Vec::new());
        for &id in &unit.items[group].children {
            let item = &unit.items[id];
            if item.storage == Storage::Member && item.placement.nibbles.is_some() {
                let (method, value) = (ident(&format!("{}_mut", self.member(id))), self.first_element(id));
                stores.push(match item.occurs.as_ref().map(|occurs| Literal::usize_unsuffixed(occurs.max)) {
                    Some(max) => quote!(for i in 1..=#max { *record.#method(i) = #value; }),
                    None => quote!(*record.#method() = #value;),
                });
            }
        }
        if stores.is_empty() { fields } else { quote!(let mut record = #fields; #(#stores)* record) }
    }
}
