//! The types of records: structs, their first values, views, conditions and pictures.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::catalog::{Type, hosted_conditions};
use super::code::Coder;
use super::names::ident;
use super::scope::Scope;
use super::{Output, docs};
use crate::ir::{
    BinaryRange, Encoding, FloatFormat, Id, Item, ItemId, Kind, Notation, Numeric, Operand, Picture, Storage, Unit,
};

pub fn lower(output: &mut Output, id: Id<Type>) -> TokenStream {
    let (declared, units) = (&output.catalog.types[id], &output.codebase.units);
    let (index, item) = declared.instances[0];
    let scope = Scope::default();
    match &units[index].items[item].kind {
        Kind::Edited { picture, .. } | Kind::EditedText(picture) => picture_type(&declared.name, picture),
        _ => {
            let name = ident(&declared.name);
            let needs_default = declared.instances.iter().any(|&(index, item)| takes_values(&units[index], item));
            let initialized =
                declared.instances.iter().find(|&&(index, item)| units[index].items[item].initializer.is_some());
            let initialize =
                initialized.map(|&(index, item)| Coder::within(output, index, &scope, item).initializer(item));
            let mut coder = Coder::within(output, index, &scope, item);
            let definition = coder.record_struct(item, &name, needs_default);
            let mut methods = coder.nibble_methods(item);
            methods.extend(coder.views(item));
            for condition in hosted_conditions(coder.unit, item) {
                let name = &coder.output.catalog.conditions[&(index, condition)];
                methods
                    .extend([true, false].map(|is_test| coder.condition_method(condition, name, is_test, quote!(pub))));
            }
            methods.extend(initialize);
            let (blank, methods) = (docs::blank_line(), docs::spaced(methods));
            let methods = (!methods.is_empty()).then(|| quote!(#blank impl #name { #methods }));
            quote!(#definition #methods)
        }
    }
}

/// Whether `item` starts with its VALUE clauses, as working storage does unless it is a redefinition.
fn takes_values(unit: &Unit, item: ItemId) -> bool {
    let holder = unit.holder_of(item);
    unit.items[holder].storage == Storage::Working
        && unit.ancestry(item).all(|id| unit.items[id].storage == Storage::Member || id == unit.first_record(holder))
}

fn picture_type(name: &str, picture: &Picture) -> TokenStream {
    let (name, text) = (ident(name), &picture.text);
    let options = [
        picture.decimal_comma.then(|| quote!(decimal_comma)),
        picture.blank_when_zero.then(|| quote!(blank_when_zero)),
        picture.currency.map(|sign| quote!(currency = #sign)),
    ];
    let options = options.into_iter().flatten();
    quote!(picture!(#name = #text #(, #options)*);)
}

impl Coder<'_, '_> {
    fn record_struct(&mut self, group: ItemId, name: &proc_macro2::Ident, needs_default: bool) -> TokenStream {
        let (unit, blank) = (self.unit, docs::blank_line());
        let item = &unit.items[group];
        let members: Vec<_> = unit.fields(group).map(|id| (ident(self.member(id)), id)).collect();
        let fields = members.iter().map(|(field, id)| {
            let (doc, field_type) = (field_doc(&unit.items[*id]), self.stored_type(*id));
            quote!(#doc pub #field: #field_type)
        });
        let fields: Vec<_> = fields.collect();
        let default = match &item.value {
            _ if !needs_default => None,
            Some(Operand::Text(text)) => {
                let source = self.source(text);
                Some(quote!(Self::filled(#source)))
            }
            _ if unit
                .members(group)
                .all(|id| unit.is_field(id) && (unit.items[id].value.is_none() || self.has_struct(id))) =>
            {
                None
            }
            _ => {
                let (names, values): (Vec<_>, Vec<_>) =
                    members.iter().map(|(name, id)| (name, self.first_value(*id))).unzip();
                Some(self.with_nibble_values(group, quote!(Self { #(#names: #values),* })))
            }
        };
        let derived = (needs_default && default.is_none()).then(|| quote!(, Default));
        let default = default.map(|value| quote!(#blank impl Default for #name { fn default() -> Self { #value } }));
        let doc = docs::outer(&docs::with_comments(&item.comments, docs::located(item.label(), &item.origin)));
        let is_native = |id: ItemId| matches!(unit.items[id].kind, Kind::Number(it) if it.encoding == Encoding::Native);
        if unit.subtree(group).into_iter().any(is_native) {
            return quote!(#doc #[derive(Clone, Copy #derived)] pub struct #name { #(#fields),* } #default);
        }
        let size = Literal::usize_unsuffixed(item.size);
        quote! {
            #doc
            #[repr(C)]
            #[derive(Clone, Copy #derived, Pod, Zeroable)]
            pub struct #name { #(#fields),* }
            record!(#name, #size);
            #default
        }
    }

    fn views(&mut self, group: ItemId) -> Vec<TokenStream> {
        let (items, mut methods) = (&self.unit.items, Vec::new());
        let is_view = |&&id: &&ItemId| items[id].storage != Storage::Member && items[id].placement.nibbles.is_none();
        for &id in items[group].children.iter().filter(is_view) {
            let (view, view_type) = (&items[id], self.stored_type(id));
            let offset = Literal::usize_unsuffixed(view.offset - items[group].offset);
            let (summary, shared, exclusive) = match view.storage {
                Storage::Redefines(base) if view.extent() <= items[base].extent() && self.unit.is_field(base) => {
                    let field = ident(self.member(base));
                    (
                        format!("REDEFINES {}", items[base].label()),
                        quote!(self.#field.view()),
                        quote!(self.#field.view_mut()),
                    )
                }
                Storage::Redefines(base) => (
                    format!("REDEFINES {}", items[base].label()),
                    quote!(self.view_at(#offset)),
                    quote!(self.view_at_mut(#offset)),
                ),
                _ => (String::new(), quote!(self.view_at(#offset)), quote!(self.view_at_mut(#offset))),
            };
            let summary = [view.label(), &summary, &view.clauses]
                .into_iter()
                .filter(|it| !it.is_empty())
                .collect::<Vec<_>>()
                .join(" ");
            let doc = docs::outer(&docs::with_comments(
                if self.has_struct(id) { &[] } else { &view.comments },
                docs::code(&summary),
            ));
            let (name, name_mut) = (ident(self.member(id)), ident(&format!("{}_mut", self.member(id))));
            methods.push(quote!(#doc pub fn #name(&self) -> &#view_type { #shared }));
            methods.push(quote!(pub fn #name_mut(&mut self) -> &mut #view_type { #exclusive }));
        }
        methods
    }

    fn initializer(&mut self, group: ItemId) -> TokenStream {
        let body = self.block(self.unit.items[group].initializer.as_deref().unwrap_or_default());
        quote! {
            /// Sets text to spaces and numbers to zero, and leaves FILLER alone.
            pub fn initialize(&mut self) { #body }
        }
    }

    pub fn has_struct(&self, item: ItemId) -> bool {
        !self.unit.items[item].children.is_empty() && self.unit.items[item].kind == Kind::Group
    }

    /// The type of all the occurrences of `item`.
    pub fn stored_type(&mut self, item: ItemId) -> TokenStream {
        let element = self.element_type(item);
        match &self.unit.items[item].occurs {
            Some(occurs) => {
                let count = Literal::usize_unsuffixed(occurs.max);
                quote!(Table<#element, #count>)
            }
            None => element,
        }
    }

    pub fn element_type(&mut self, id: ItemId) -> TokenStream {
        let item = &self.unit.items[id];
        let (name, size) = (self.type_name(id), Literal::usize_unsuffixed(item.size));
        match &item.kind {
            Kind::Group if self.has_struct(id) => name,
            Kind::Counter => name,
            _ if item.placement.is_any_length => quote!(Chars),
            Kind::Group | Kind::Text { .. } => quote!(#name<#size>),
            Kind::Number(numeric) => number_type(*numeric, quote!()),
            Kind::Edited { .. } | Kind::EditedText(_) => {
                let picture = self.declared_type(id);
                quote!(#name<#picture>)
            }
        }
    }

    /// The type of one occurrence, without its parameters.
    fn type_name(&mut self, id: ItemId) -> TokenStream {
        let name = ident(match &self.unit.items[id].kind {
            Kind::Group if self.has_struct(id) => return self.declared_type(id),
            Kind::Group | Kind::Text { justified: false, .. } => "Text",
            Kind::Text { justified: true, .. } => "JustifiedText",
            Kind::EditedText(_) => "EditedText",
            Kind::Edited { .. } => "Edited",
            Kind::Number(numeric) => number_type_name(*numeric),
            Kind::Counter => "i64",
        });
        quote!(#name)
    }

    fn declared_type(&mut self, item: ItemId) -> TokenStream {
        let declared = &self.output.catalog.types[self.output.catalog.type_of[&(self.unit_index, item)]];
        self.output.path(declared.module, &declared.name)
    }

    /// The value with which all the occurrences of `id` start.
    pub fn first_value(&mut self, id: ItemId) -> TokenStream {
        let item = &self.unit.items[id];
        match item.occurs {
            Some(_) if item.value.is_none() || self.has_struct(id) => quote!(Table::default()),
            Some(_) => {
                let element = self.first_element(id);
                quote!(Table::repeat(#element))
            }
            None => self.first_element(id),
        }
    }

    pub(super) fn first_element(&mut self, id: ItemId) -> TokenStream {
        let (item, name) = (&self.unit.items[id], self.type_name(id));
        match item.value.as_ref().filter(|_| !self.has_struct(id)) {
            None => quote!(#name::default()),
            Some(Operand::Number(number)) if item.kind == Kind::Counter => self.value(number),
            Some(Operand::Number(number)) => {
                let value = self.value(number);
                quote!(#name::new(#value))
            }
            Some(Operand::Text(text)) => {
                let source = self.source(text);
                if matches!(item.kind, Kind::Text { justified: false, .. }) {
                    quote!(#name::new(#source))
                } else {
                    quote!(#name::filled(#source))
                }
            }
        }
    }

    /// The value with which the storage of `holder` starts.
    pub fn first_storage(&mut self, holder: ItemId) -> TokenStream {
        let first = self.unit.first_record(holder);
        let name = if self.unit.items[holder].occurs.is_some() { quote!(Table) } else { self.type_name(holder) };
        match self.unit.items[holder].storage {
            Storage::FileArea => quote!(#name::zeroed()),
            _ if first == holder => self.first_value(holder),
            _ => {
                let (first_type, value) = (self.stored_type(first), self.first_value(first));
                quote!({
                    let first: #first_type = #value;
                    #name::filled(first.chars())
                })
            }
        }
    }
}

/// The documentation of a field. A group's comments are on its type.
pub fn field_doc(item: &Item) -> TokenStream {
    match item.clauses.as_str() {
        "" => quote!(),
        clauses => docs::outer(&docs::with_comments(&item.comments, docs::code(clauses))),
    }
}

/// `separator` goes before the parameters: nothing in a type, and `::` in an expression.
pub fn number_type(numeric: Numeric, separator: TokenStream) -> TokenStream {
    let (name, digits) = (ident(number_type_name(numeric)), Literal::u8_unsuffixed(numeric.digits));
    let integer = match numeric.encoding {
        Encoding::Binary { bytes, .. } => {
            let integer = |bits: u8| ident(&format!("{}{bits}", if numeric.signed { 'i' } else { 'u' }));
            let (whole, byte, count) = (integer(bytes * 8), integer(8), Literal::u8_unsuffixed(bytes));
            Some(if bytes.is_power_of_two() { quote!(#whole) } else { quote!([#byte; #count]) })
        }
        Encoding::Float(FloatFormat::External(Notation { sign, integer_digits, point, exponent_sign })) => {
            let [size, whole] = [numeric.size(), integer_digits.into()].map(Literal::usize_unsuffixed);
            return quote!(#name #separator <#size, #sign, #whole, #point, #exponent_sign>);
        }
        Encoding::Float(_) => return quote!(#name),
        _ => None,
    };
    let (integer, scale) =
        (integer.into_iter(), (numeric.scale != 0).then(|| Literal::i32_unsuffixed(numeric.scale)).into_iter());
    quote!(#name #separator <#(#integer,)* #digits #(, #scale)*>)
}

fn number_type_name(numeric: Numeric) -> &'static str {
    match (numeric.encoding, numeric.signed) {
        (Encoding::Zoned { .. }, false) => "Zoned",
        (Encoding::Zoned { leading: false, separate: false }, true) => "SignedZoned",
        (Encoding::Zoned { leading: true, separate: false }, true) => "LeadingZoned",
        (Encoding::Zoned { leading: true, separate: true }, true) => "LeadingSeparate",
        (Encoding::Zoned { leading: false, separate: true }, true) => "TrailingSeparate",
        (Encoding::Packed, false) => "Packed",
        (Encoding::Packed, true) => "SignedPacked",
        (Encoding::Binary { range: BinaryRange::Picture, .. }, _) => "Binary",
        (Encoding::Binary { range: BinaryRange::Full, .. }, _) => "FullBinary",
        (Encoding::Binary { range: BinaryRange::Machine, .. }, _) => "Comp5",
        (Encoding::Binary { range: BinaryRange::Uncut, .. }, _) => "UncutBinary",
        (Encoding::CheckedPacked, false) => "CheckedPacked",
        (Encoding::CheckedPacked, true) => "SignedCheckedPacked",
        (Encoding::Comp6, _) => "Comp6",
        (Encoding::Words, false) => "Words",
        (Encoding::Words, true) => "SignedWords",
        (Encoding::Nibbles { .. }, false) => "Nibbles",
        (Encoding::Nibbles { sign_last: false }, true) => "SignedNibbles",
        (Encoding::Nibbles { sign_last: true }, true) => "TrailingNibbles",
        (Encoding::Databus, false) if numeric.scale > 0 => "DatabusPoint",
        (Encoding::Databus, true) if numeric.scale > 0 => "SignedDatabusPoint",
        (Encoding::Databus, false) => "Databus",
        (Encoding::Databus, true) => "SignedDatabus",
        (Encoding::Ebcdic, false) => "EbcdicZoned",
        (Encoding::Ebcdic, true) => "SignedEbcdicZoned",
        (Encoding::Float(FloatFormat::FloatShort), _) => "FloatShort",
        (Encoding::Float(FloatFormat::FloatLong), _) => "FloatLong",
        (Encoding::Float(FloatFormat::HexShort), _) => "HexShort",
        (Encoding::Float(FloatFormat::HexLong), _) => "HexLong",
        (Encoding::Float(FloatFormat::WordFloat), _) => "WordFloat",
        (Encoding::Float(FloatFormat::DoubleWordFloat), _) => "DoubleWordFloat",
        (Encoding::Float(FloatFormat::External(_)), _) => "ExternalFloat",
        (Encoding::Native, false) => "Native",
        (Encoding::Native, true) => "SignedNative",
    }
}
