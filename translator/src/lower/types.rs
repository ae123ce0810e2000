//! The Rust type of an item, and the value with which it starts.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::Coder;
use super::names::ident;
use crate::ir::{
    BinaryRange, Encoding, Figurative, FloatFormat, ItemId, Kind, Notation, Num, Numeric, Operand, Storage, Text,
};

impl Coder<'_, '_> {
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
            _ if self.flag(id).is_some() => name,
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
            _ if self.flag(id).is_some_and(|flag| flag.truth.is_some()) => "bool",
            _ if self.flag(id).is_some() || self.has_struct(id) => return self.declared_type(id),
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
        self.output.type_path(self.output.catalog.type_of[&(self.unit_index, item)])
    }

    /// The type and the value of an item that never changes.
    pub fn constant(&mut self, id: ItemId) -> (TokenStream, TokenStream) {
        match (&self.unit.items[id].kind, &self.unit.items[id].value) {
            (&Kind::Number(numeric), &Some(Operand::Number(Num::Literal { units, scale }))) => {
                let units = units * 10_i128.pow((numeric.scale - scale).unsigned_abs());
                let value = self.value(&Num::Literal { units, scale: numeric.scale });
                match (numeric.is_machine_integer(), i64::try_from(units)) {
                    (true, _) => (quote!(i64), value),
                    (false, Ok(_)) if !value.to_string().starts_with("dec") => (quote!(Decimal), quote!(dec!(#value))),
                    (false, _) => (quote!(Decimal), value),
                }
            }
            (_, Some(Operand::Text(Text::Literal(text)))) => {
                let text = super::code::string(text);
                (self.element_type(id), quote!(Text::constant(#text)))
            }
            _ => unreachable!("a constant has a literal for its VALUE"),
        }
    }

    /// Whether `id` starts as the `Default` of its type.
    pub fn is_blank(&self, id: ItemId) -> bool {
        let item = &self.unit.items[id];
        match (self.flag(id), &item.kind, &item.value) {
            (Some(flag), ..) => flag.truth != Some(0),
            (_, Kind::Text { .. }, Some(Operand::Text(Text::Figurative(Figurative::Spaces)))) => true,
            (_, Kind::Number(_), Some(Operand::Number(Num::Literal { units: 0, .. }))) => true,
            (_, _, value) => value.is_none() || self.has_struct(id),
        }
    }

    /// The value with which all the occurrences of `id` start.
    pub fn first_value(&mut self, id: ItemId) -> TokenStream {
        let item = &self.unit.items[id];
        match item.occurs {
            Some(_) if self.is_blank(id) => {
                quote!(Table::default())
            }
            Some(_) => {
                let element = self.first_element(id);
                quote!(Table::repeat(#element))
            }
            None => self.first_element(id),
        }
    }

    pub(super) fn first_element(&mut self, id: ItemId) -> TokenStream {
        if self.flag(id).is_some() {
            return self.state(id, 0);
        }
        let (item, name) = (&self.unit.items[id], self.type_name(id));
        match item.value.as_ref().filter(|_| !self.is_blank(id)) {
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
            _ if self.has_struct(first) && self.unit.items[first].occurs.is_none() => {
                let value = self.first_value(first);
                quote!(#name::filled(&#value))
            }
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
