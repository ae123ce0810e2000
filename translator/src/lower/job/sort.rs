//! The control statements of a sort as calls.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::{flag, number, option, text};
use crate::jobs::model::{Constant, Relation};
use crate::jobs::utility::model::{Content, Field, Filter, Format, Item, Layout, Operand, Shape, Sort, Test};
use crate::lower::docs;
use crate::lower::names::{Namespace, ident, snake};

/// The constants for its symbols, and the statements that run it.
pub fn lower(sort: &Sort) -> (TokenStream, TokenStream) {
    let mut fields = Fields::default();
    let keys = Vec::from_iter(sort.keys.iter().map(|(field, is_descending)| {
        let field = fields.field(field);
        if *is_descending { quote!(#field.descending()) } else { quote!(#field.ascending()) }
    }));
    let mut chain = match (keys.is_empty(), sort.is_merge) {
        (true, _) => quote!(Sort::copy()),
        (false, true) => quote!(Sort::merge([#(#keys),*])),
        (false, false) => quote!(Sort::by([#(#keys),*])),
    };
    chain.extend([
        option("skip", sort.skipped.map(number)),
        option("stop_after", sort.limit.map(number)),
        flag("allow_short_records", sort.allows_short_records),
        fields.filter(sort.filter.as_ref()),
        fields.layout("inrec", sort.before.as_ref()),
        fields.sums(sort.sums.as_deref()),
        fields.layout("outrec", sort.after.as_ref()),
    ]);
    for file in &sort.files {
        let dd = text(&file.dd);
        let methods = [
            fields.filter(file.filter.as_ref()),
            flag("save", file.saves),
            fields.layout("outrec", file.layout.as_ref()),
        ];
        chain.extend(quote!(.file(OutFile::new(#dd) #(#methods)*)));
    }
    let constants = fields.constants.iter().map(|(field, name)| {
        let value = unnamed(field);
        quote!(const #name: Field = #value;)
    });
    let comments = docs::comment(&sort.comments);
    (constants.collect(), quote!(#comments let sort = #chain; step.sort(sort)))
}

/// Writes what names fields. Those of SYMNAMES become constants.
pub struct Fields {
    constants: Vec<(Field, Ident)>,
    names: Namespace,
}

impl Default for Fields {
    fn default() -> Self {
        Self { constants: Vec::new(), names: Namespace::reserving("") }
    }
}

impl Fields {
    pub fn items(&mut self, items: &[Item]) -> TokenStream {
        let items = items.iter().map(|item| self.item(item));
        quote!([#(#items),*])
    }

    fn field(&mut self, field: &Field) -> TokenStream {
        let Some(name) = &field.name else { return unnamed(field) };
        if self.constants.iter().all(|(other, _)| other != field) {
            self.constants.push((field.clone(), ident(&self.names.claim([snake(name, "field")]).to_uppercase())));
        }
        let constant = self.constants.iter().find(|(other, _)| other == field).map(|(_, name)| name);
        quote!(#constant)
    }

    fn sums(&mut self, sums: Option<&[Field]>) -> TokenStream {
        let fields = Vec::from_iter(sums.into_iter().flatten().map(|field| self.field(field)));
        if fields.is_empty() { flag("drop_duplicates", sums.is_some()) } else { quote!(.sum([#(#fields),*])) }
    }

    fn filter(&mut self, filter: Option<&Filter>) -> TokenStream {
        filter
            .map(|it| option(if it.omits { "omit" } else { "include" }, Some(self.test(&it.test))))
            .unwrap_or_default()
    }

    fn test(&mut self, test: &Test) -> TokenStream {
        let (field, call, holds) = match test {
            Test::Compare(field, relation, operand) => {
                let method = match relation {
                    Relation::Equal => "equals",
                    Relation::Unequal => "differs_from",
                    Relation::Less => "below",
                    Relation::AtMost => "at_most",
                    Relation::Greater => "above",
                    Relation::AtLeast => "at_least",
                };
                (field, option(method, Some(self.operand(operand))), true)
            }
            Test::Overlaps(field, operand, holds) => (field, option("overlaps", Some(self.operand(operand))), *holds),
            Test::Numeric(field, holds) => (field, flag("is_numeric", true), *holds),
            Test::All(tests) | Test::Any(tests) => {
                let method = if matches!(test, Test::All(_)) { quote!(and) } else { quote!(or) };
                return tests
                    .iter()
                    .map(|test| self.test(test))
                    .reduce(|all, next| quote!(#all.#method(#next)))
                    .unwrap_or_default();
            }
        };
        [self.field(field), call, flag("negated", !holds)].into_iter().collect()
    }

    fn operand(&mut self, operand: &Operand) -> TokenStream {
        let literal = match operand {
            Operand::Field(field) => return self.field(field),
            Operand::Constant(Constant::Text(it)) => text(it),
            Operand::Constant(Constant::Bytes(it)) => Literal::byte_string(it),
            Operand::Constant(Constant::Number(it)) => Literal::i128_unsuffixed(*it),
        };
        quote!(#literal)
    }

    fn layout(&mut self, method: &str, layout: Option<&Layout>) -> TokenStream {
        let Some(Layout { items, overlays }) = layout else { return TokenStream::new() };
        option(&format!("{method}{}", if *overlays { "_overlay" } else { "" }), Some(self.items(items)))
    }

    fn item(&mut self, Item { column, content, shape }: &Item) -> TokenStream {
        let (constructor, arguments) = match content {
            Content::Field(field) => ("field", vec![self.field(field)]),
            Content::Rest(position) => ("rest", tokens([number(*position)])),
            Content::Text(it) => ("text", tokens([text(it)])),
            Content::Bytes(it) => ("bytes", tokens([Literal::byte_string(it)])),
            Content::Blanks(count) => ("blanks", tokens([number(*count)])),
            Content::Zeros(count) => ("zeros", tokens([number(*count)])),
            Content::Sequence { start, step } => ("sequence", tokens([number(*start), number(*step)])),
        };
        let shape = shape.as_ref().map(|shape| match shape {
            Shape::Stored(format, length) => option(format_name(*format), Some(number(*length))),
            Shape::Edited { pattern, signs, width } => match (text(pattern), signs, option("width", width.map(number)))
            {
                (pattern, Some(signs), width) => quote!(.edited_with_signs(#pattern, [#(#signs),*]) #width),
                (pattern, None, width) => quote!(.edited(#pattern) #width),
            },
        });
        let (constructor, column) = (ident(constructor), option("at", column.map(number)));
        quote!(Item::#constructor(#(#arguments),*) #shape #column)
    }
}

fn tokens<const N: usize>(literals: [Literal; N]) -> Vec<TokenStream> {
    literals.iter().map(|literal| quote!(#literal)).collect()
}

fn unnamed(field: &Field) -> TokenStream {
    let (format, position, length) = (ident(format_name(field.format)), number(field.position), number(field.length));
    quote!(Field::#format(#position, #length))
}

fn format_name(format: Format) -> &'static str {
    match format {
        Format::Text => "text",
        Format::Zoned => "zoned",
        Format::Packed => "packed",
        Format::Binary => "binary",
        Format::Signed => "signed",
    }
}
