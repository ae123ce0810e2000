//! Calls into `cobrt`.

use proc_macro2::TokenStream;
use quote::quote;

use super::place::unsuffixed;
use super::{Borrow, Coder, Expr};
use crate::ir::{Argument, Element, FileId, Io, Num, Operand, Receiver, Runtime};
use crate::lower::names::ident;

impl Coder<'_, '_> {
    pub(super) fn runtime(&mut self, call: &Runtime) -> Expr {
        let name = ident(call.name);
        let receiver = match &call.receiver {
            Receiver::Prelude => quote!(),
            Receiver::Path(path) => {
                let path = constant(path);
                quote!(#path::)
            }
            Receiver::Field(local) => {
                let local = ident(local);
                return Expr::atom(quote!(#local.#name));
            }
            Receiver::Run => dotted(self.run()),
            Receiver::File(file) => dotted(self.file(*file)),
            Receiver::Collation(collation) => dotted(constant(&self.scope.collations[collation])),
            Receiver::Text(text) => dotted(self.chars(text).tokens),
            Receiver::Item(place) => dotted(self.path(place, false).tokens),
            Receiver::Local(local) => dotted(constant(local)),
        };
        // Rust lets the arguments read the run unit, so long as they have done with it when the call begins.
        let is_copied = |it: &Argument| matches!(it, Argument::Value(Num::Item(place)) | Argument::Integer(Num::Item(place)) if place.subscripts.is_empty());
        let locks = (call.receiver == Receiver::Run && !call.arguments.iter().all(is_copied)).then_some(Borrow::Run);
        let locks = Vec::from_iter(locks);
        let arguments = self.locking(locks, |this| this.arguments(&call.arguments));
        let expression = quote!(#receiver #name(#(#arguments),*));
        Expr::atom(if call.can_fail { self.tried(expression) } else { expression })
    }

    pub(super) fn io(&mut self, io: &Io) -> Expr {
        let call = self.runtime(&io.call);
        match &io.status {
            Some(status) => call.call("report", self.path(status, true).borrowed(true)),
            None => call,
        }
    }

    fn file(&self, file: FileId) -> TokenStream {
        let name = ident(&self.scope.files[&file]);
        quote!(self.#name)
    }

    pub fn arguments(&mut self, arguments: &[Argument]) -> Vec<TokenStream> {
        arguments.iter().map(|argument| self.argument(argument)).collect()
    }

    fn argument(&mut self, argument: &Argument) -> TokenStream {
        match argument {
            Argument::Value(number) => self.value(number),
            Argument::Integer(number) => self.integer(number).tokens,
            Argument::Bool(value) => quote!(#value),
            Argument::Range(start, end) => {
                let (start, end) = (unsuffixed(*start), unsuffixed(*end));
                quote!(#start..#end)
            }
            Argument::Source(text) => self.source(text),
            Argument::Chars(text) => self.chars(text).borrowed(false),
            Argument::CharsMut(place) => {
                self.locking(vec![self.borrow_of(place.item)], |this| this.characters(place, true)).borrowed(true)
            }
            Argument::Str(text) => self.trimmed(text),
            Argument::Shown(operand) => {
                let shown = self.shown(std::slice::from_ref(operand)).remove(0);
                quote!(&#shown)
            }
            Argument::List(elements) => self.list(elements),
            Argument::Constant(path) => constant(path),
            Argument::Variant(path, parts) => {
                let (path, parts) = (constant(path), self.arguments(parts));
                quote!(#path(#(#parts),*))
            }
            Argument::Struct(path, fields) => {
                let (names, values): (Vec<_>, Vec<_>) =
                    fields.iter().map(|(name, value)| (ident(name), self.argument(value))).unzip();
                let path = constant(path);
                quote!(#path { #(#names: #values),* })
            }
            Argument::Array(parts) => {
                let parts = self.arguments(parts);
                quote!([#(#parts),*])
            }
            Argument::Slice(parts) => {
                let parts = self.arguments(parts);
                quote!(&[#(#parts),*])
            }
            Argument::Run => self.run(),
            Argument::Pointer(place) => self.address(place, true),
            Argument::BuildTime => {
                self.output.needs_build_time = true;
                quote!(env!("BUILD_TIME"))
            }
            Argument::File(file) => quote!(&).into_iter().chain(self.file(*file)).collect(),
            Argument::Files(files) => {
                let files = files.iter().map(|&file| self.file(file));
                quote!(&[#(&#files),*])
            }
            Argument::SortKey { item, descending, collation } => {
                // The key of a table counts from the start of an element.
                let start = self.unit.tables_of(*item).last().map_or(0, |&table| self.unit.items[table].offset);
                let (key_type, offset) = (self.element_type(*item), unsuffixed(self.unit.items[*item].offset - start));
                let direction = ident(if *descending { "descending" } else { "ascending" });
                let order = collation.iter().map(|collation| ident(&self.scope.collations[collation]));
                quote!(SortKey::#direction::<#key_type>(#offset) #(.collated(&#order))*)
            }
        }
    }

    fn list(&mut self, elements: &[Element]) -> TokenStream {
        let is_one = |element: &Element| matches!(element, Element::One(_));
        let mut runs = Vec::new();
        for run in elements.chunk_by(|a, b| is_one(a) && is_one(b)) {
            let parts = run.iter().map(|element| self.element(element));
            runs.push(if is_one(&run[0]) { (true, quote!([#(#parts),*])) } else { (false, parts.collect()) });
        }
        let ((is_array, first), rest) = (&runs[0], runs[1..].iter().map(|(_, run)| run));
        let into_iter = (*is_array && runs.len() > 1).then(|| quote!(.into_iter()));
        quote!(#first #into_iter #(.chain(#rest))*)
    }

    fn element(&mut self, element: &Element) -> TokenStream {
        match element {
            Element::One(Operand::Number(number)) => self.wide(number).tokens,
            Element::One(Operand::Text(text)) => {
                let source = self.source(text);
                quote!(TextBuf::new(#source))
            }
            Element::Each { counter, count, element } => {
                self.frame.locals.remove(counter);
                let (counter, count, inner) = (ident(counter), self.integer(count), self.element(element));
                match **element {
                    Element::One(_) => quote!((1..=#count).map(|#counter| #inner)),
                    Element::Each { .. } => quote!((1..=#count).flat_map(|#counter| Vec::from_iter(#inner))),
                }
            }
        }
    }
}

fn dotted(receiver: TokenStream) -> TokenStream {
    quote!(#receiver.)
}

/// A path that the translator spells itself.
fn constant(path: &str) -> TokenStream {
    path.parse().unwrap_or_else(|error| panic!("`{path}` is not Rust: {error}"))
}
