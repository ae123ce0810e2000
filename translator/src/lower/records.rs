//! The definitions of types: structs with their first values, views and conditions, the enums of flags, and pictures.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::catalog::{Type, hosted_conditions};
use super::code::Coder;
use super::module::TypeMethod;
use super::names::ident;
use super::scope::Scope;
use super::{Output, docs};
use crate::analysis::{Flag, Form};
use crate::ir::{Id, ItemId, Kind, Operand, Picture, Storage, Unit};

/// The types of the module that are public or have been asked for. A group comes before its members, and asks for them.
pub fn lower_all(output: &mut Output) -> Vec<TokenStream> {
    let (catalog, units) = (output.catalog, &output.codebase.units);
    let picture = |id: Id<Type>| {
        let (unit, item) = catalog.types[id].instances[0];
        match &units[unit].items[item].kind {
            Kind::Edited { picture, .. } | Kind::EditedText(picture) => Some(picture),
            Kind::Group | Kind::Text { .. } | Kind::Number(_) | Kind::Counter => None,
        }
    };
    let is_wanted = |output: &Output, id| catalog.types[id].is_public || output.types.contains(&id);
    let (all, mut types) = (&catalog.modules[output.module].types, Vec::new());
    for &id in all.iter().filter(|&&id| picture(id).is_none()) {
        if is_wanted(output, id) {
            types.push(lower(output, &catalog.types[id]));
        }
    }
    let pictures = all.iter().filter(|&&id| is_wanted(output, id));
    let pictures =
        TokenStream::from_iter(pictures.filter_map(|&id| Some(picture_type(&catalog.types[id].name, picture(id)?))));
    types.extend((!pictures.is_empty()).then_some(pictures));
    types
}

fn lower(output: &mut Output, declared: &Type) -> TokenStream {
    let (units, scope, name) = (&output.codebase.units, Scope::default(), ident(&declared.name));
    // In a file of its own a type is `pub`, and the module decides who else sees it.
    let visibility = (declared.is_public || output.is_split).then(|| quote!(pub));
    let is_wanted = |output: &Output, method| declared.is_public || output.methods.contains(&method);
    let initialized = declared.instances.iter().find(|&&(index, item)| {
        units[index].items[item].initializer.is_some() && is_wanted(output, TypeMethod::Initialize(item))
    });
    let initialize = initialized.map(|&(index, item)| {
        let body = Coder::within(output, index, &scope, item).initializer(item);
        quote! {
            /// `INITIALIZE`: sets text to spaces and numbers to zero, and leaves FILLER alone.
            #visibility fn initialize(&mut self) { #body }
        }
    });
    let (index, item) = declared.instances[0];
    let mut coder = Coder::within(output, index, &scope, item);
    if let Some(flag) = coder.flag(item) {
        return coder.flag_enum(item, flag, &name, &visibility);
    }
    let needs_default = declared.is_public || takes_values(coder.unit, item);
    let definition = coder.record_struct(item, &name, &visibility, needs_default);
    let mut methods = Vec::new();
    for condition in hosted_conditions(coder.unit, item) {
        let Some(name) = coder.output.catalog.conditions.get(&(index, condition)) else { continue };
        for is_test in [true, false] {
            if is_wanted(coder.output, TypeMethod::Condition(condition, is_test)) {
                methods.push(coder.condition_method(condition, name, is_test, quote!(#visibility)));
            }
        }
    }
    for &view in coder.unit.items[item].children.iter().filter(|&&id| !units[index].is_field(id)) {
        for is_mutable in [false, true] {
            if is_wanted(coder.output, TypeMethod::View(view, is_mutable)) {
                let doc = docs::item(&coder.unit.items[view], !coder.has_struct(view));
                let (attributes, method) = match coder.unit.items[view].placement.nibbles {
                    Some(_) => coder.nibble_method(view, is_mutable),
                    None => (quote!(), coder.view(item, view, is_mutable)),
                };
                methods.push(quote!(#doc #attributes #visibility #method));
            }
        }
    }
    methods.extend(initialize);
    let (blank, methods) = (docs::blank_line(), docs::spaced(methods));
    let methods = (!methods.is_empty()).then(|| quote!(#blank impl #name { #methods }));
    quote!(#definition #methods)
}

/// Whether `item` starts with its VALUE clauses, as working storage does unless it is a redefinition.
fn takes_values(unit: &Unit, item: ItemId) -> bool {
    let holder = unit.holder_of(item);
    unit.items[holder].storage == Storage::Working
        && unit.ancestry(item).all(|id| unit.items[id].storage == Storage::Member || id == unit.first_record(holder))
}

fn picture_type(name: &str, picture: &Picture) -> TokenStream {
    let (name, text) = (ident(name), super::code::string(&picture.text));
    let options = [
        picture.decimal_comma.then(|| quote!(decimal_comma)),
        picture.blank_when_zero.then(|| quote!(blank_when_zero)),
        picture.currency.map(|sign| quote!(currency = #sign)),
    ];
    let options = options.into_iter().flatten();
    quote!(picture!(#name = #text #(, #options)*);)
}

impl Coder<'_, '_> {
    fn record_struct(
        &mut self,
        group: ItemId,
        name: &Ident,
        visibility: &Option<TokenStream>,
        needs_default: bool,
    ) -> TokenStream {
        let (item, blank) = (&self.unit.items[group], docs::blank_line());
        let members =
            self.unit.fields(group).filter(|&id| !matches!(self.form(id), Some(Form::Absent | Form::Constant)));
        let members = Vec::from_iter(members.map(|id| (ident(self.member(id)), id)));
        let is_plain = matches!(self.form(group), Some(Form::Plain));
        let fields = Vec::from_iter(members.iter().map(|(field, id)| {
            let (doc, field_type) = (self.field_doc(*id, is_plain), self.stored_type(*id));
            quote!(#doc #visibility #field: #field_type)
        }));
        let is_derived = members.iter().all(|&(_, id)| self.is_blank(id))
            && self.unit.members(group).all(|id| self.unit.is_field(id));
        let default = match &item.value {
            _ if !needs_default => None,
            Some(Operand::Text(text)) => {
                let source = self.source(text);
                Some(quote!(Self::filled(#source)))
            }
            _ if is_derived => None,
            _ => {
                let (names, values): (Vec<_>, Vec<_>) =
                    members.iter().map(|(name, id)| (name, self.first_value(*id))).unzip();
                Some(self.with_nibble_values(group, quote!(Self { #(#names: #values),* })))
            }
        };
        let derived = (needs_default && default.is_none()).then(|| quote!(, Default));
        let default = default.map(|value| quote!(#blank impl Default for #name { fn default() -> Self { #value } }));
        let (doc, size) = (docs::item(item, true), Literal::usize_unsuffixed(item.size));
        let definition = quote!(#visibility struct #name { #(#fields),* });
        match is_plain {
            true => quote!(#doc #[derive(Clone, Copy #derived)] #definition #default),
            false => quote! {
                #doc #[repr(C)] #[derive(Clone, Copy #derived, Pod, Zeroable)] #definition
                record!(#name, #size);
                #default
            },
        }
    }

    /// A group's comments are on its type. With `is_checked`, Rust would warn if nothing read the field.
    pub(super) fn field_doc(&self, id: ItemId, is_checked: bool) -> TokenStream {
        let item = &self.unit.items[id];
        if item.name.is_none() && item.comments.is_empty() && item.conditions.is_empty() {
            return quote!();
        }
        let has_type = self.has_struct(id) || self.flag(id).is_some_and(|flag| flag.truth.is_none());
        let (doc, usage) = (docs::item(item, !has_type), self.usage_of(id));
        let is_unread = usage.is_some_and(|usage| {
            let is_assigned = item.kind == Kind::Counter || usage.replaced.contains(&id);
            !usage.read.contains(&id) && (is_assigned || !usage.written.contains(&id))
        });
        let allowance = (is_checked && is_unread).then(|| docs::allow("dead_code", "the COBOL never reads it"));
        let truth =
            self.flag(id).and_then(|flag| flag.states[flag.truth?].name).map(|name| &self.unit.conditions[name]);
        let meaning =
            truth.map(|it| docs::outer(&docs::after_gap(&it.comments, format!("True for {}.", docs::code(&it.name)))));
        quote!(#doc #meaning #allowance)
    }

    fn flag_enum(&mut self, item: ItemId, flag: &Flag, name: &Ident, visibility: &Option<TokenStream>) -> TokenStream {
        let names = &self.output.catalog.variants[&(self.unit_index, item)];
        let variants = flag.states.iter().zip(names).enumerate().map(|(position, (state, name))| {
            let doc = state.name.map(|id| &self.unit.conditions[id]);
            let doc = doc.map(|it| docs::outer(&docs::with_comments(&it.comments, docs::code(&it.name))));
            let (default, name) = ((position == 0).then(|| quote!(#[default])), ident(name));
            quote!(#doc #default #name)
        });
        let (doc, allowance) = (docs::item(&self.unit.items[item], true), docs::variant_names(name, names));
        quote!(#doc #allowance #[derive(Clone, Copy, Default, PartialEq)] #visibility enum #name { #(#variants),* })
    }

    fn view(&mut self, group: ItemId, id: ItemId, is_mutable: bool) -> TokenStream {
        let (items, view_type) = (&self.unit.items, self.stored_type(id));
        let named = |name: &str| ident(&if is_mutable { format!("{name}_mut") } else { name.into() });
        let body = match items[id].storage {
            Storage::Redefines(base) if items[id].extent() <= items[base].extent() && self.unit.is_field(base) => {
                let (field, method) = (ident(self.member(base)), named("view"));
                quote!(self.#field.#method())
            }
            _ => {
                let (offset, method) =
                    (Literal::usize_unsuffixed(items[id].offset - items[group].offset), named("view_at"));
                quote!(self.#method(#offset))
            }
        };
        let (name, mutable) = (named(self.member(id)), is_mutable.then(|| quote!(mut)));
        quote!(fn #name(&#mutable self) -> &#mutable #view_type { #body })
    }

    fn initializer(&mut self, group: ItemId) -> TokenStream {
        self.block(self.unit.items[group].initializer.as_deref().unwrap_or_default())
    }
}
