//! INSPECT, STRING and UNSTRING.

use proc_macro2::TokenStream;
use quote::quote;

use super::place::Path;
use super::text::Form;
use super::{Coder, Expr};
use crate::ir::{Access, Num, Place, Scan, Stmt, Strings, Text, Visitor};
use crate::lower::names::ident;

impl Coder<'_, '_> {
    pub(super) fn strings(&mut self, strings: &Strings) -> TokenStream {
        let fields = ident(Strings::FIELDS);
        match strings {
            Strings::Tally { subject, scans } => self.tally(subject, scans),
            Strings::Replace { subject, scans } => self.edit(subject, "replace", |this| {
                let scans = scans.iter().map(|(scan, by)| this.scan(scan).call("by", this.source(by)));
                quote!([#(#scans),*])
            }),
            Strings::Convert { subject, from, to, within } => {
                let is_bounded = within.before.is_some() || within.after.is_some();
                self.edit(subject, if is_bounded { "convert_within" } else { "convert" }, |this| {
                    let (from, to, within) =
                        (this.source(from), this.source(to), is_bounded.then(|| this.scan(within)).into_iter());
                    quote!(#from, #to #(, #within)*)
                })
            }
            Strings::Join { into, pointer, parts, keep } => self.locking(vec![self.borrow_of(into.item)], |this| {
                let into = this.characters(into, true).receiver();
                let mut chain = match pointer {
                    Some(pointer) => into.call("string_at", this.value(pointer)),
                    None => into.call("string", quote!()),
                };
                for (part, delimiter) in parts {
                    let (part, until) = (this.source(part), delimiter.iter().map(|it| this.source(it)));
                    chain =
                        chain.call(if delimiter.is_some() { "push_until" } else { "push" }, quote!(#part #(, #until)*));
                }
                let end = ident(Strings::END);
                if *keep { quote!(let #end = #chain.end();) } else { quote!(#chain;) }
            }),
            Strings::Split { source, delimiters, pointer, body } => {
                self.split(source, delimiters, pointer.as_ref(), body)
            }
            Strings::NextInto(to) => {
                let to = self.locking(vec![self.borrow_of(to.item)], |this| this.characters(to, true)).borrowed(true);
                quote!(#fields.next_into(#to);)
            }
            Strings::Next { size, body } => {
                let next = size
                    .as_ref()
                    .map(|size| self.integer(size))
                    .map_or(quote!(next_field()), |size| quote!(next_sized(#size)));
                let (field, body) = (ident(Strings::FIELD), self.block(body));
                quote!(if let Some(#field) = #fields.#next { #body })
            }
        }
    }

    fn tally(&mut self, subject: &Text, scans: &[(Scan, Place)]) -> TokenStream {
        let subject = self.chars(subject).receiver();
        let lowered: Vec<_> = scans.iter().map(|(scan, _)| self.scan(scan)).collect();
        if let ([(_, counter)], [scan]) = (scans, &lowered[..])
            && counter.subscripts.is_empty()
            && let Path { tokens, is_direct: true, is_reference: false } = self.path(counter, true)
        {
            return quote!(#tokens += #subject.count(#scan););
        }
        let names: Vec<_> = scans.iter().map(|_| self.temporary("found")).collect();
        let counts = match (&names[..], &lowered[..]) {
            ([name], [scan]) => quote!(let #name = #subject.count(#scan);),
            _ => quote!(let [#(#names),*] = #subject.tally([#(#lowered),*]);),
        };
        let additions = scans.iter().zip(names).map(|((_, counter), name)| {
            let lock = vec![self.borrow_of(counter.item)];
            let (hoisted, counter) = self.isolated(|this| this.locking(lock, |this| this.path(counter, true)).value());
            quote!(#(#hoisted)* #counter += #name;)
        });
        quote!(#counts #(#additions)*)
    }

    /// Calls a method that changes the characters of `subject`, keeping the sign of a number.
    fn edit(&mut self, subject: &Place, method: &str, arguments: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let call = self.locking(vec![self.borrow_of(subject.item)], |this| {
            let (method, arguments) = (ident(method), arguments(this));
            match this.unit.has_embedded_sign(subject) {
                true => this
                    .path(subject, true)
                    .receiver()
                    .call("with_unsigned_chars", quote!(|field| field.#method(#arguments))),
                false => this.characters(subject, true).receiver().call(&method.to_string(), arguments),
            }
        });
        quote!(#call;)
    }

    fn scan(&mut self, scan: &Scan) -> Expr {
        let (kind, pattern) = (ident(scan.kind), scan.pattern.as_ref().map(|pattern| self.source(pattern)));
        let bounds = [("after", &scan.after), ("before", &scan.before)]
            .into_iter()
            .filter_map(|(name, bound)| Some((name, bound.as_ref()?)));
        bounds
            .fold(Expr::atom(quote!(Scan::#kind(#pattern))), |scan, (name, bound)| scan.call(name, self.source(bound)))
    }

    fn split(
        &mut self,
        source: &Text,
        delimiters: &[(Text, bool)],
        pointer: Option<&Num>,
        body: &[Stmt],
    ) -> TokenStream {
        let mut locks = Vec::new();
        (|place: &Place, access: Access| locks.extend(access.writes().then(|| self.borrow_of(place.item)))).block(body);
        let source = match self.locking(locks, |this| this.text(source)) {
            Form::Stored(path) => path.receiver(),
            other => {
                let owned = self.with_chars(other);
                self.hoist("text", owned.tokens)
            }
        };
        let delimiters = delimiters.iter().map(|(delimiter, all)| {
            let (kind, delimiter) = (ident(if *all { "all" } else { "one" }), self.source(delimiter));
            quote!(Delimiter::#kind(#delimiter))
        });
        let mut fields = source.call("unstring", quote!([#(#delimiters),*]));
        if let Some(pointer) = pointer {
            fields = fields.call("starting_at", self.value(pointer));
        }
        let (name, body) = (ident(Strings::FIELDS), self.block(body));
        quote!(let mut #name = #fields; #body)
    }
}
