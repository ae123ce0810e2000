//! CALL of a function that stands for a program with no source.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Borrow, Coder};
use crate::ir::{Call, Callee, Place};
use crate::lower::catalog::{Source, passed};

impl Coder<'_, '_> {
    pub(super) fn call_missing(&mut self, call: &Call) -> TokenStream {
        let (catalog, unit) = (self.output.catalog, self.unit);
        let Callee::Literal(name) = &call.callee else { unreachable!("linking leaves only literal callees") };
        let module = catalog.missing[&(name.clone(), self.program().charset)];
        let Source::Missing(program) = &catalog.modules[module].source else { unreachable!("it has no source") };
        let places = Vec::from_iter((0..program.parameters.len()).map(|position| passed(unit, call, position)));
        let locks = Vec::from_iter(places.iter().flatten().map(|it| self.borrow_of(it.item)).chain([Borrow::Run]));

        let (mut arguments, mut lent, mut copies_back) = (Vec::new(), vec![Borrow::Run], quote!());
        for (parameter, place) in program.parameters.iter().zip(places) {
            let Some(place) = place else {
                arguments.push(quote!(None));
                continue;
            };
            let borrow = self.borrow_of(place.item);
            let argument = if lent.iter().any(|other| self.collide(*other, borrow)) {
                self.copy_for_call(place, parameter.is_typed, &mut copies_back)
            } else {
                lent.push(borrow);
                let path = self.locking(locks.clone(), |this| match parameter.is_typed {
                    true => this.path(place, true),
                    false => this.characters(place, true),
                });
                path.borrowed(true)
            };
            arguments.push(if parameter.is_optional { quote!(Some(#argument)) } else { argument });
        }
        let (module, run) = (self.output.import_module(module), self.run());
        let result = quote!(#module::call(#run #(, #arguments)*));
        let Some(missing) = &call.missing else {
            let (result, success) = (self.tried(result), self.block(&call.success));
            return quote!(#result; #copies_back #success);
        };
        let is_missing = self.tried(quote!(Halt::is_missing(#result)));
        if *missing == call.success {
            let either = self.block(missing);
            return quote!(#is_missing; #copies_back #either);
        }
        let (before, test) = match copies_back.is_empty() {
            true => (quote!(), is_missing),
            false => (quote!(let is_missing = #is_missing; #copies_back), quote!(is_missing)),
        };
        match [missing, &call.success].map(|block| self.block(block)) {
            [missing, success] if success.is_empty() => quote!(#before if #test { #missing }),
            [missing, success] if missing.is_empty() => quote!(#before if !#test { #success }),
            [missing, success] => quote!(#before if #test { #missing } else { #success }),
        }
    }

    /// An argument that `&mut` cannot lend beside the others is copied there and back.
    fn copy_for_call(&mut self, place: &Place, is_typed: bool, copies_back: &mut TokenStream) -> TokenStream {
        let (name, original) = (self.temporary("argument"), self.bytes(place).receiver());
        self.frame.hoisted.push(quote!(let mut #name = #original.to_owned();));
        let lock = vec![self.borrow_of(place.item)];
        let (hoisted, original) = self.isolated(|this| this.locking(lock, |this| this.bytes_mut(place)).receiver());
        copies_back.extend(quote!(#(#hoisted)* #original.set(#name);));
        if is_typed { quote!(#name.view_mut()) } else { quote!(&mut #name) }
    }

    fn bytes(&mut self, place: &Place) -> super::place::Path {
        let path = self.characters(place, false);
        let is_chars = place.slice.is_some() || self.unit.items[place.item].is_numeric();
        if is_chars { path } else { path.through("chars", false, quote!()) }
    }
}
