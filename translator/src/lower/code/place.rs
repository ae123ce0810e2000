//! The path from `self`, a parameter or the run unit to an item.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Borrow, Coder, Expr, Precedence, This};
use crate::analysis::{Home, borrowed_item};
use crate::ir::{Charset, ItemId, Kind, Num, Place, Slice, Storage};
use crate::lower::module::TypeMethod;
use crate::lower::names::ident;

/// An item, as a Rust place or as a reference to one.
pub(super) struct Path {
    pub tokens: TokenStream,
    pub is_reference: bool,
    /// Only fields lead to it, so Rust lets a method's arguments read what the method borrows.
    pub is_direct: bool,
}

impl Path {
    pub fn receiver(&self) -> Expr {
        Expr::atom(self.tokens.clone())
    }

    pub fn value(&self) -> Expr {
        let tokens = &self.tokens;
        if self.is_reference { Expr::new(Precedence::Prefix, quote!(*#tokens)) } else { self.receiver() }
    }

    pub fn borrowed(&self, is_mutable: bool) -> TokenStream {
        let tokens = &self.tokens;
        match (self.is_reference, is_mutable) {
            // A parameter is `&mut`, which a generic argument would move.
            (true, false) if self.is_direct => quote!(&*#tokens),
            (true, _) => quote!(#tokens),
            (false, true) => quote!(&mut #tokens),
            (false, false) => quote!(&#tokens),
        }
    }

    pub fn through(self, method: &str, is_mutable: bool, arguments: TokenStream) -> Self {
        let (tokens, method) = (self.tokens, accessor(method, is_mutable));
        Self { tokens: quote!(#tokens.#method(#arguments)), is_reference: true, is_direct: false }
    }
}

fn accessor(name: &str, is_mutable: bool) -> proc_macro2::Ident {
    ident(&if is_mutable { format!("{name}_mut") } else { name.into() })
}

impl Coder<'_, '_> {
    /// What reaching `item` borrows.
    pub(super) fn borrow_of(&self, item: ItemId) -> Borrow {
        match self.scope.records.get(&self.unit.holder_of(item)) {
            Some((_, home)) if home.is_pointer() || *home == Home::ReturnCode => Borrow::Run,
            _ => Borrow::Item(borrowed_item(self.unit, item)),
        }
    }

    /// The item of `place`, without its slice.
    pub(super) fn path(&mut self, place: &Place, is_mutable: bool) -> Path {
        if let Some(name) = self.scope.constants.get(&place.item).map(|name| ident(name)) {
            return Path { tokens: quote!(#name), is_reference: false, is_direct: true };
        }
        let (start, top) = match self.this {
            This::Record(group) => (Path { tokens: quote!(self), is_reference: true, is_direct: true }, Some(group)),
            This::Program(_) => (self.holder(self.unit.holder_of(place.item)), None),
        };
        self.frame.borrows.push(self.borrow_of(place.item));
        self.descend(start, top, place, is_mutable)
    }

    fn holder(&mut self, holder: ItemId) -> Path {
        let (name, home) = &self.scope.records[&holder];
        let name = ident(name);
        let tokens = match home {
            Home::Field => quote!(self.#name),
            Home::Parameter => {
                self.frame.needs.parameters.insert(holder);
                quote!(#name)
            }
            Home::ReturnCode => self.run().into_iter().chain(quote!(.return_code)).collect(),
            Home::Placed(_) | Home::Lasting(_) | Home::Local | Home::External(_) | Home::Bound => {
                self.run().into_iter().chain(quote!([self.#name])).collect()
            }
        };
        Path {
            tokens,
            is_reference: *home == Home::Parameter,
            is_direct: matches!(home, Home::Field | Home::Parameter),
        }
    }

    /// Goes from `top`, or with `None` from the record that holds the storage, down to the item of `place`.
    pub(super) fn descend(&mut self, path: Path, top: Option<ItemId>, place: &Place, is_mutable: bool) -> Path {
        let (path, top) = if top.is_none() { self.displaced(path, place, is_mutable) } else { (path, top) };
        let steps = self.unit.ancestry(place.item).take_while(|&id| Some(id) != top);
        let tables = steps.filter(|&id| self.unit.items[id].occurs.is_some()).count();
        self.walk(path, top, place.item, &place.subscripts[place.subscripts.len() - tables..], is_mutable)
    }

    /// Goes down to `end` by fixed positions. A table for which no subscript is left is reached as a whole.
    pub(super) fn walk(
        &mut self,
        mut path: Path,
        top: Option<ItemId>,
        end: ItemId,
        subscripts: &[Num],
        is_mutable: bool,
    ) -> Path {
        let steps: Vec<_> = self.unit.ancestry(end).take_while(|&id| Some(id) != top).collect();
        let mut subscripts = subscripts.iter();
        for id in steps.into_iter().rev() {
            let (item, tokens) = (&self.unit.items[id], path.tokens.clone());
            if item.parent.is_some() && !self.unit.is_field(id) {
                self.output.methods.insert(TypeMethod::View(id, is_mutable));
            }
            if item.placement.nibbles.is_some() {
                let subscript = item.occurs.as_ref().and_then(|_| subscripts.next()).map(|it| self.position(it));
                path =
                    Path { is_reference: is_mutable, ..path.through(self.member(id), is_mutable, quote!(#subscript)) };
                continue;
            }
            match (&item.storage, item.parent) {
                (Storage::Member, _) => {
                    let field = ident(self.member(id));
                    path = Path { tokens: quote!(#tokens.#field), is_reference: false, ..path };
                }
                (_, Some(_)) => path = path.through(self.member(id), is_mutable, quote!()),
                (&Storage::Redefines(holder), None) => {
                    let (view_type, method) = (self.stored_type(id), accessor("view", is_mutable));
                    if view_type.to_string() != self.stored_type(holder).to_string() {
                        path = Path {
                            tokens: quote!(#tokens.#method::<#view_type>()),
                            is_reference: true,
                            is_direct: false,
                        };
                    }
                }
                (_, None) => {}
            }
            if let Some(subscript) = item.occurs.as_ref().and_then(|_| subscripts.next()) {
                if subscript.as_int().is_none() {
                    self.trace(id);
                }
                let (table, subscript) = (&path.tokens, self.position(subscript));
                path = Path { tokens: quote!(#table[#subscript]), is_reference: false, is_direct: false };
            }
        }
        path
    }

    /// Lets a failure at run time give the COBOL name of `id`.
    fn trace(&mut self, id: ItemId) {
        let (scope, item) = (self.scope, &self.unit.items[id]);
        let own = scope.constants.get(&id).or_else(|| self.output.catalog.members.get(&(self.unit_index, id)));
        let rust = own.or_else(|| Some(&scope.records.get(&self.unit.holder_of(id))?.0));
        if let Some(rust) =
            rust.filter(|rust| item.name.is_some() && !rust.replace('_', "-").eq_ignore_ascii_case(item.label()))
        {
            self.traced.entry(rust.clone()).or_default().insert(item.label());
        }
    }

    /// A subscript, a start or a length.
    pub(super) fn position(&mut self, number: &Num) -> Expr {
        match self.watching(|this| this.number(number).0) {
            (position, true) => self.hoist("index", position),
            (position, false) => position,
        }
    }

    /// The characters of `place`, as something that derefs to `Chars`.
    pub(super) fn characters(&mut self, place: &Place, is_mutable: bool) -> Path {
        let mut path = self.path_for_text(place, is_mutable);
        let item = &self.unit.items[place.item];
        if item.is_native() {
            let tokens = path.receiver().call("unsigned_chars", quote!()).tokens;
            return Path { tokens, is_reference: false, is_direct: false };
        }
        if matches!(item.kind, Kind::Number(_)) || (is_mutable && item.placement.nibbles.is_some()) {
            path = path.through("chars", is_mutable, quote!());
        }
        match &place.slice {
            Some(slice) if !self.unit.is_whole_of_any_length(place) => {
                if !slice.is_constant() {
                    self.trace(place.item);
                }
                self.sliced(path, slice, is_mutable)
            }
            Some(_) | None => path,
        }
    }

    /// As [`Self::path`], where the character set matters. The run unit's RETURN-CODE is in ASCII for every program.
    pub(super) fn path_for_text(&mut self, place: &Place, is_mutable: bool) -> Path {
        let path = self.path(place, is_mutable);
        if self.unit.items[place.item].storage != Storage::ReturnCode || self.program().charset == Charset::Ascii {
            return path;
        }
        let (tokens, method, own_type) = (path.tokens, accessor("view", is_mutable), self.element_type(place.item));
        Path { tokens: quote!(#tokens.#method::<#own_type>()), is_reference: true, is_direct: false }
    }

    pub(super) fn sliced(&mut self, path: Path, slice: &Slice, is_mutable: bool) -> Path {
        let (method, positions) = match slice {
            Slice::Part { start, length: Some(length) } => ("part", vec![start, length]),
            Slice::Part { start, length: None } => ("tail", vec![start]),
            Slice::First(length) => ("first", vec![length]),
        };
        let positions = positions.into_iter().map(|position| self.position(position));
        path.through(method, is_mutable, quote!(#(#positions),*))
    }

    /// The characters of `place` for a change that ignores its picture.
    pub(super) fn bytes_mut(&mut self, place: &Place) -> Path {
        let path = self.characters(place, true);
        let has_own_set = matches!(
            self.unit.items[place.item].kind,
            Kind::Edited { .. } | Kind::EditedText(_) | Kind::Text { justified: true, .. }
        );
        if has_own_set && place.slice.is_none() { path.through("chars", true, quote!()) } else { path }
    }
}

pub(super) fn unsuffixed(value: impl TryInto<i128>) -> Literal {
    Literal::i128_unsuffixed(value.try_into().unwrap_or(i128::MAX))
}
