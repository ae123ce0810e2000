//! A program's constants, its struct, how it is loaded, its entry points and its methods.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::quote;

use super::code::{Coder, string};
use super::names::ident;
use super::scope::Scope;
use super::{Output, docs};
use crate::analysis::{Form, Home};
use crate::ir::{Argument, Collation, FileId, ItemId, Organization, ProgramRef};

/// A file of a program that has a folder: its name, what it holds, and that.
pub type Part = (&'static str, &'static str, TokenStream);

/// A field of the program's struct.
struct Field {
    name: Ident,
    doc: TokenStream,
    field_type: TokenStream,
    value: TokenStream,
    /// Whether making the value needs the run unit.
    uses_run: bool,
}

/// The items of the module itself, and its other files but for the records.
pub fn lower(output: &mut Output, at: ProgramRef) -> (Vec<TokenStream>, Vec<Part>) {
    let (codebase, catalog, is_split) = (output.codebase, output.catalog, output.is_split);
    let (program, scope) = (codebase.program(at), Scope::new(codebase, catalog, at));
    let (name, mut parts) = (ident(&catalog.programs[&at].type_name), Vec::new());
    let mut coder = Coder::for_program(output, at, &scope);
    let mut methods: Vec<_> = (0..program.entries.len()).map(|entry| coder.entry(at, entry)).collect();
    match coder.take_methods() {
        procedures if is_split => {
            let procedures = docs::spaced(procedures);
            parts.push(("procedures", "The paragraphs.", quote!(impl #name { #procedures })));
        }
        procedures => methods.extend(procedures),
    }

    let mut fields: Vec<_> = scope.files.iter().map(|(&file, name)| coder.file_field(file, name)).collect();
    if is_split && !fields.is_empty() {
        parts.push(("files", "The files.", docs::spaced(fields.iter_mut().map(Field::outline).collect())));
    }
    fields
        .extend(scope.records.iter().filter_map(|(&holder, (name, home))| coder.record_field(at, holder, name, home)));
    let switches = coder.switches(at, &mut fields);
    let doc = format!("The storage of {}, which lasts from one call to the next.", docs::code(&program.name));
    let declared = fields.iter().map(|Field { name, doc, field_type, .. }| quote!(#doc #name: #field_type));
    let (doc, methods) = (docs::outer(&[doc]), docs::spaced(methods));

    let mut items = Vec::from_iter(Some(coder.constants(&scope)).filter(|all| !all.is_empty()));
    items.extend([quote!(#doc pub struct #name { #(#declared),* }), quote!(impl #name { #methods })]);
    items.push(coder.program_trait(at, &scope, &fields));
    items.extend(switches);
    items.extend(scope.collations.iter().map(|(&id, name)| collation(name, &coder.unit.collations[id])));
    (items, parts)
}

impl Field {
    /// Moves the making of the value into a function of the module `files`.
    fn outline(&mut self) -> TokenStream {
        let Self { name, doc, field_type, value, uses_run } = self;
        let (parameter, argument) = (uses_run.then(|| quote!(run: &mut RunUnit)), uses_run.then(|| quote!(run)));
        let value = std::mem::replace(value, quote!(files::#name(#argument)));
        quote!(#doc pub fn #name(#parameter) -> #field_type { #value })
    }
}

impl Coder<'_, '_> {
    fn constants(&mut self, scope: &Scope) -> TokenStream {
        let constant = |(&id, name): (&ItemId, &String)| {
            let (doc, name, (constant_type, value)) =
                (docs::item(&self.unit.items[id], true), ident(name), self.constant(id));
            quote!(#doc const #name: #constant_type = #value;)
        };
        scope.constants.iter().map(constant).collect()
    }

    fn program_trait(&mut self, at: ProgramRef, scope: &Scope, fields: &[Field]) -> TokenStream {
        let (codebase, catalog) = (self.output.codebase, self.output.catalog);
        // What only contained programs use still gets its first value here.
        let lent = codebase.usages_in_unit(at).into_iter().flat_map(|usage| &usage.holders);
        let lent = lent.filter(|&&id| self.unit.items[id].owner == at.program && !scope.records.contains_key(&id));
        let lent: BTreeMap<_, _> = lent.map(|&holder| (holder, codebase.home(at.unit, holder))).collect();
        let placed = Vec::from_iter(lent.into_iter().filter_map(|(holder, home)| {
            let Home::Placed(key) = home else { return None };
            let (record_type, value) = (self.stored_type(holder), self.first_storage(holder));
            Some(quote!(run.place::<#record_type>(#key, #value);))
        }));
        let run = if !placed.is_empty() || fields.iter().any(|it| it.uses_run) { quote!(run) } else { quote!(_) };

        let names = &catalog.programs[&at];
        let (name, cobol_name) = (ident(&names.type_name), string(&codebase.program(at).name));
        let file =
            format!("{}.rs", if self.output.is_split { "procedures" } else { &catalog.modules[names.module].name });
        let traced = self.traced.iter().map(|(rust, cobol)| {
            let cobol = string(&Vec::from_iter(cobol.iter().copied()).join(" or "));
            quote!((#rust, #cobol))
        });
        let traced = (!self.traced.is_empty()).then(|| quote!(.naming(&[#(#traced),*])));
        let (values, blank) =
            (fields.iter().map(|Field { name, value, .. }| quote!(#name: #value)), docs::blank_line());
        let is_function = codebase.program(at).is_function.then(|| quote! { const IS_FUNCTION: bool = true; });
        quote! {
            impl Program for #name {
                const NAME: &'static str = #cobol_name;
                #is_function
                const LISTING: Listing = listing!(#file) #traced;
                #blank
                fn load(#run: &mut RunUnit) -> Self {
                    #(#placed)*
                    Self { #(#values),* }
                }
            }
        }
    }

    /// The enums of the switches that the code uses. Their fields are added to `fields`.
    fn switches(&mut self, at: ProgramRef, fields: &mut Vec<Field>) -> Vec<TokenStream> {
        let (codebase, scope) = (self.output.codebase, self.scope);
        let (program, usage, names) = (codebase.program(at), &codebase.usages[&at], &self.output.catalog.programs[&at]);
        let mut enums = BTreeMap::new();
        for (id, switch) in program.switches.iter().filter(|(id, _)| usage.switches.contains_key(id)) {
            let declared = switch.copies.unwrap_or(id);
            let (name, variants) = (ident(&names.switches[declared.index()]), &scope.switches[declared.index()].1);
            let (field, first) = (ident(&scope.switches[id.index()].0), ident(&variants[&switch.targets[0]]));
            let doc = (!usage.switches[&id]).then(|| docs::allow("dead_code", "nothing reaches its GO TO"));
            let (field_type, value) = (quote!(#name), quote!(#name::#first));
            fields.push(Field { name: field, doc: quote!(#doc), field_type, value, uses_run: false });

            let spelt = variants.iter().map(|(target, variant)| {
                let is_set = *target == switch.targets[0] || usage.settings.contains(&(declared, *target));
                let (allowance, variant) =
                    ((!is_set).then(|| docs::allow("dead_code", "nothing goes there")), ident(variant));
                quote!(#allowance #variant)
            });
            let doc = docs::outer(std::slice::from_ref(&program.switches[declared].reason));
            let allowance = docs::variant_names(&name, &Vec::from_iter(variants.values().cloned()));
            enums
                .entry(declared)
                .or_insert(quote!(#doc #allowance #[derive(Clone, Copy, PartialEq)] enum #name { #(#spelt),* }));
        }
        enums.into_values().collect()
    }

    fn file_field(&mut self, id: FileId, name: &str) -> Field {
        let file = &self.unit.files[id];
        let file_type = ident(match file.organization {
            Organization::Sequential => "SequentialFile",
            Organization::Line => "LineFile",
            Organization::Relative => "RelativeFile",
            Organization::Indexed => "IndexedFile",
            Organization::Isam => "IsamFile",
            Organization::Slots => "SlotFile",
            Organization::Direct => "DirectFile",
            Organization::Sort => "SortFile",
        });
        let steps = file.setup.iter().map(|(step, arguments)| {
            let (step, arguments) = (ident(step), self.arguments(arguments));
            quote!(#step(#(#arguments),*))
        });
        let handle = quote!(#file_type::#(#steps).*);
        let shared_name = self.output.codebase.shared_name(self.unit_index, id);
        let uses_run = shared_name.is_some() || file.setup.iter().any(|(_, it)| it.contains(&Argument::Run));
        let value = match shared_name {
            Some(key) => quote!(run.shared_file(#key, #handle)),
            None => handle,
        };
        let doc = docs::outer(&docs::with_comments(&file.comments, docs::located(&file.name, &file.origin)));
        Field { name: ident(name), doc, field_type: quote!(#file_type), value, uses_run }
    }

    fn record_field(&mut self, at: ProgramRef, holder: ItemId, name: &str, home: &Home) -> Option<Field> {
        let item = &self.unit.items[holder];
        let value = match home {
            _ if matches!(self.form(holder), Some(Form::Absent | Form::Constant)) => return None,
            Home::Parameter | Home::ReturnCode => return None,
            Home::Field => self.first_storage(holder),
            Home::Placed(key) if item.owner == at.program => {
                let value = self.first_storage(holder);
                quote!(run.place(#key, #value))
            }
            Home::Lasting(key) if item.owner == at.program => {
                let value = self.first_storage(holder);
                let make = match Vec::from_iter(value.clone()).split_last() {
                    Some((TokenTree::Group(arguments), function)) if arguments.stream().is_empty() => {
                        quote!(#(#function)*)
                    }
                    _ => quote!(|| #value),
                };
                quote!(run.place_lasting(Self::NAME, #key, #make))
            }
            Home::Local => {
                let value = self.first_storage(holder);
                quote!(run.place_local(#value))
            }
            Home::Placed(key) | Home::Lasting(key) | Home::External(key) => quote!(run.external(#key)),
            Home::Bound => quote!(Ptr::null()),
        };
        let stored = self.stored_type(holder);
        let field_type = if home.is_pointer() { quote!(Ptr<#stored>) } else { stored };
        let uses_run = home.is_pointer() && *home != Home::Bound;
        Some(Field { name: ident(name), doc: self.field_doc(holder, true), field_type, value, uses_run })
    }
}

fn collation(name: &str, collation: &Collation) -> TokenStream {
    let mut order = Vec::from_iter(0..=u8::MAX);
    order.sort_by_key(|&byte| collation.weights[usize::from(byte)]);
    let value = if collation.weights[usize::from(order[255])] == u8::MAX {
        let listed = order.windows(2).rposition(|pair| pair[0] > pair[1]).map_or(0, |last| last + 1);
        let listed = Literal::byte_string(&order[..listed]);
        quote!(Collation::listing(#listed))
    } else {
        let weights = collation.weights.map(Literal::u8_unsuffixed);
        quote!(Collation::new([#(#weights),*]))
    };
    let (name, doc) = (ident(name), docs::outer(&[format!("The alphabet {}.", docs::code(&collation.name))]));
    quote!(#doc const #name: Collation = #value;)
}
