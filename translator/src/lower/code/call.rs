//! CALL: lending records to another program.

use proc_macro2::TokenStream;
use quote::quote;

use super::place::Path;
use super::{Borrow, Coder};
use crate::ir::{EntryRef, ItemId, Num, Operator, Place, Slice};
use crate::lower::names::ident;

impl Coder<'_, '_> {
    pub(super) fn enter(&mut self, entry: EntryRef, arguments: &[Place]) -> TokenStream {
        let (codebase, catalog) = (self.output.codebase, self.output.catalog);
        let callee = &codebase.units[entry.program.unit];
        let parameters = &codebase.program(entry.program).entries[entry.entry].parameters;
        let locks = arguments.iter().map(|argument| self.borrow_of(argument.item)).chain([Borrow::Run]).collect();
        let passed: Vec<_> = self.locking(locks, |this| {
            let pass = |(position, &parameter): (usize, &ItemId)| match arguments.get(position) {
                None => quote!(Ptr::null()),
                Some(argument) if this.unit.is_omitted(argument) => quote!(Ptr::null()),
                Some(argument) if callee.items[parameter].placement.is_any_length => this.pass_characters(argument),
                Some(argument) if this.borrow_of(argument.item) == Borrow::Run => this.address(argument, false),
                Some(argument) => this.lend(argument, entry.program.unit, callee.holder_of(parameter)),
            };
            parameters.iter().enumerate().map(pass).collect()
        });
        let (program, run) = (self.output.program_path(entry.program), self.run());
        let function = ident(&catalog.programs[&entry.program].entries[entry.entry]);
        let call = self.tried(quote!(#program::#function(#run #(, #passed)*)));
        quote!(#call;)
    }

    /// The argument for a parameter of ANY LENGTH.
    fn pass_characters(&mut self, argument: &Place) -> TokenStream {
        if self.borrow_of(argument.item) != Borrow::Run {
            return self.characters(argument, true).borrowed(true);
        }
        let pointer = self.address(argument, true);
        if self.unit.is_whole_of_any_length(argument) {
            return pointer;
        }
        let length = self.position(&self.unit.length_of(argument));
        quote!(#pointer.with_length(#length))
    }

    /// `&mut` of the argument, seen as the type of `parameter` in `unit`.
    fn lend(&mut self, argument: &Place, unit: usize, parameter: ItemId) -> TokenStream {
        let path = self.path(argument, true);
        if let Some(Slice::Part { start, .. }) = argument.slice.as_deref() {
            let offset = self.position(&start.clone().apply(Operator::Subtract, Num::int(1)));
            return path.through("view_at", true, offset.tokens).tokens;
        }
        let form = |index: usize, id: ItemId| {
            let item = &self.output.codebase.units[index].items[id];
            let charset = self.output.codebase.units[index].programs[item.owner].charset;
            (&item.kind, item.size, charset, self.output.catalog.type_of.get(&(index, id)))
        };
        let is_table = self.output.codebase.units[unit].items[parameter].occurs.is_some();
        let is_same = !is_table && form(self.unit_index, argument.item) == form(unit, parameter);
        if is_same { path.borrowed(true) } else { path.through("view", true, quote!()).tokens }
    }

    /// A pointer to the argument, which lies in the run unit. With `is_untyped`, no parameter says what it points at.
    pub(super) fn address(&mut self, argument: &Place, is_untyped: bool) -> TokenStream {
        let holder = self.unit.holder_of(argument.item);
        let (run, field) = (self.run(), ident(&self.scope.records[&holder].0));
        let start = match argument.slice.as_deref() {
            _ if self.unit.is_whole_of_any_length(argument) => None,
            Some(Slice::Part { start, .. }) => Some(Slice::Part { start: start.clone(), length: None }),
            Some(Slice::First(_)) | None => None,
        };
        let pointer = if self.unit.items[argument.item].offset == 0 && argument.subscripts.is_empty() && start.is_none()
        {
            if is_untyped {
                return quote!(self.#field);
            }
            quote!(#run.cast(self.#field))
        } else {
            let mut part = self.descend(
                Path { tokens: quote!(record), is_reference: true, is_direct: true },
                None,
                argument,
                false,
            );
            if let Some(start) = start {
                let is_chars = self.unit.items[holder].placement.is_any_length;
                part = self.sliced(if is_chars { part } else { part.through("chars", false, quote!()) }, &start, false);
            }
            let part = part.borrowed(false);
            quote!(#run.address(self.#field, |record| #part))
        };
        let (name, annotation) = (self.temporary("argument"), is_untyped.then(|| quote!(: Ptr<u8>)));
        self.frame.hoisted.push(quote!(let #name #annotation = #pointer;));
        name
    }
}
