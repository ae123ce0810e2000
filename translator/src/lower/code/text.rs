//! Text operands, in the form that each position needs.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::place::Path;
use super::{Coder, Expr};
use crate::ir::{Argument, Figurative, Kind, Receiver, Text};
use crate::lower::names::ident;
use crate::lower::types::number_type;

pub(super) enum Form {
    /// Derefs to `Chars`.
    Stored(Path),
    /// A `TextBuf` that is not yet in a variable.
    Owned(Expr),
    /// A `TextBuf` whose character set Rust must infer.
    Inferred(Expr),
    /// Can be sent, but has no `Chars`: a literal, or a number's digits.
    Sender(Expr),
}

impl Coder<'_, '_> {
    /// Hoists `text` if it borrows what is locked.
    pub(super) fn text(&mut self, text: &Text) -> Form {
        let (form, collides) = self.watching(|this| this.text_form(text));
        match form {
            form if !collides => form,
            Form::Stored(path) => {
                let is_sized = matches!(text, Text::Item(place) if place.slice.is_none() && !matches!(self.unit.items[place.item].kind, Kind::Number(_)));
                let copy = if is_sized { path.value() } else { path.receiver().call("to_owned", quote!()) };
                variable(self.hoist("sender", copy))
            }
            Form::Owned(value) => variable(self.hoist("sender", value)),
            Form::Inferred(value) => variable(self.hoist_typed(&value)),
            Form::Sender(value) => Form::Sender(self.hoist("sender", value)),
        }
    }

    fn text_form(&mut self, text: &Text) -> Form {
        let sender = |tokens| Form::Sender(Expr::atom(tokens));
        match text {
            Text::Literal(text) => sender(string(text)),
            Text::Bytes(bytes) => {
                let bytes = Literal::byte_string(bytes);
                sender(quote!(#bytes))
            }
            Text::Figurative(figurative) => sender(match figurative {
                Figurative::Spaces => quote!(SPACES),
                Figurative::Zeros => quote!(ZEROS),
                Figurative::HighValues => quote!(HIGH_VALUES),
                Figurative::LowValues => quote!(LOW_VALUES),
                Figurative::Quotes => quote!(QUOTES),
            }),
            Text::All(inner) => {
                let inner = self.source(inner);
                sender(quote!(all(#inner)))
            }
            Text::Item(place) if self.unit.items[place.item].is_native() => {
                Form::Owned(self.characters(place, false).value())
            }
            Text::Item(place) => Form::Stored(self.characters(place, false)),
            Text::Digits(place) => Form::Sender(self.path_for_text(place, false).value()),
            Text::Formatted(number, format) => {
                let is_digits = !format.signed && format.scale >= 0 && format.is_zoned();
                let (format, value) = (number_type(*format, quote!(::)), self.value(number));
                match is_digits {
                    true => sender(quote!(#format::new(#value))),
                    false => Form::Owned(Expr::atom(quote!(#format::new(#value).chars().to_owned()))),
                }
            }
            Text::Local(local) => {
                let name = ident(local);
                variable(Expr::atom(quote!(#name)))
            }
            Text::Slice(inner, slice) => {
                let whole = match self.text_form(inner) {
                    // A slice borrows, and what it borrows must outlast the statement's temporaries.
                    Form::Owned(value) => self.hoist("text", value),
                    other => self.with_chars(other).receiver(),
                };
                Form::Stored(self.sliced(
                    Path { tokens: whole.tokens, is_reference: false, is_direct: true },
                    slice,
                    false,
                ))
            }
            Text::Call(call) => match (self.runtime(call), &call.receiver) {
                (value, Receiver::Run) => Form::Inferred(value),
                (value, Receiver::Path("function")) if matches!(call.arguments[..], [Argument::Value(_)]) => {
                    Form::Inferred(value)
                }
                (value, Receiver::Field(_)) => {
                    Form::Stored(Path { tokens: value.tokens, is_reference: true, is_direct: false })
                }
                (value, _) => Form::Owned(value),
            },
        }
    }

    fn hoist_typed(&mut self, value: &Expr) -> Expr {
        let name = self.temporary("text");
        self.frame.hoisted.push(quote!(let #name: TextBuf = #value;));
        Expr::atom(name)
    }

    pub(super) fn with_chars(&mut self, form: Form) -> Path {
        let tokens = match form {
            Form::Stored(path) => return path,
            Form::Owned(value) => value.tokens,
            Form::Inferred(value) => self.hoist_typed(&value).tokens,
            Form::Sender(value) => quote!(TextBuf::new(#value)),
        };
        Path { tokens, is_reference: false, is_direct: false }
    }

    /// `text` as something with the methods of `Chars`.
    pub(super) fn chars(&mut self, text: &Text) -> Path {
        let form = self.text(text);
        self.with_chars(form)
    }

    /// `text` as an argument that is sent.
    pub fn source(&mut self, text: &Text) -> TokenStream {
        if let Text::Item(place) = text
            && self.unit.items[place.item].is_native()
        {
            return self.source(&Text::Digits(place.clone()));
        }
        match self.text(text) {
            Form::Stored(path) => path.borrowed(false),
            Form::Owned(value) | Form::Inferred(value) | Form::Sender(value) => value.tokens,
        }
    }

    /// `text` for an operator or a macro, which borrows it anyway.
    pub(super) fn operand(&mut self, text: &Text) -> Expr {
        match self.text(text) {
            Form::Sender(value) => value,
            other => self.with_chars(other).receiver(),
        }
    }

    /// `text` without its padding, as a `&str`.
    pub(super) fn trimmed(&mut self, text: &Text) -> TokenStream {
        if let Text::Literal(text) = text {
            return string(text);
        }
        let trimmed = self.chars(text).receiver().call("trimmed", quote!());
        quote!(&#trimmed)
    }
}

fn variable(name: Expr) -> Form {
    Form::Stored(Path { tokens: name.tokens, is_reference: false, is_direct: true })
}

/// A string literal in which nothing can be taken for a marker.
pub fn string(text: &str) -> TokenStream {
    let escaped = Literal::string(text).to_string().replace(crate::lower::MACRO_SUFFIX, "\\u{1c3}");
    escaped.parse().unwrap_or_else(|_| quote!(#text))
}
