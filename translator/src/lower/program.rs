//! A program's struct, how it is loaded, its entry points and its methods.

use std::collections::BTreeMap;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::Coder;
use super::names::ident;
use super::records::field_doc;
use super::scope::Scope;
use super::{Output, docs};
use crate::analysis::Home;
use crate::ir::{Argument, Collation, FileId, ItemId, Organization, ProgramRef};

/// A field of the program's struct.
struct Field {
    name: proc_macro2::Ident,
    doc: TokenStream,
    field_type: TokenStream,
    value: TokenStream,
}

pub fn lower(output: &mut Output, at: ProgramRef) -> TokenStream {
    let (codebase, catalog) = (output.codebase, output.catalog);
    let (program, names, scope) = (codebase.program(at), &catalog.programs[&at], Scope::new(codebase, catalog, at));
    let mut coder = Coder::for_program(output, at, &scope);
    let mut methods: Vec<_> = (0..program.entries.len()).map(|entry| coder.entry(at, entry)).collect();
    methods.extend(coder.take_methods());

    let mut fields: Vec<_> = scope.files.iter().map(|(&file, name)| coder.file_field(file, name)).collect();
    fields
        .extend(scope.records.iter().filter_map(|(&holder, (name, home))| coder.record_field(at, holder, name, home)));
    let mut declarations = Vec::new();
    for (id, switch) in program.switches.iter() {
        let declared = switch.copies.unwrap_or(id).index();
        let (name, variants) = (ident(&names.switches[declared]), &scope.switches[declared].1);
        let (field, first) = (ident(&scope.switches[id.index()].0), ident(&variants[&switch.targets[0]]));
        fields.push(Field { name: field, doc: quote!(), field_type: quote!(#name), value: quote!(#name::#first) });
        if switch.copies.is_none() {
            let (doc, variants) =
                (docs::outer(std::slice::from_ref(&switch.reason)), variants.values().map(|it| ident(it)));
            declarations.push(quote!(#doc #[derive(Clone, Copy)] pub enum #name { #(#variants),* }));
        }
    }
    declarations.extend(scope.collations.iter().map(|(&id, name)| collation(name, &coder.unit.collations[id])));

    // What only contained programs use still gets its first value here.
    let lent = codebase.usages.iter().filter(|(other, _)| other.unit == at.unit).flat_map(|(_, usage)| &usage.holders);
    let lent =
        lent.filter(|&&holder| coder.unit.items[holder].owner == at.program && !scope.records.contains_key(&holder));
    let lent: BTreeMap<_, _> = lent.map(|&holder| (holder, codebase.home(at.unit, holder))).collect();
    let placed = lent.into_iter().filter_map(|(holder, home)| {
        let Home::Placed(key) = home else { return None };
        let (record_type, value) = (coder.stored_type(holder), coder.first_storage(holder));
        Some(quote!(run.place::<#record_type>(#key, #value);))
    });
    let placed: Vec<_> = placed.collect();
    let uses_run = !placed.is_empty()
        || scope.records.values().any(|(_, home)| home.is_pointer() && *home != Home::Bound)
        || scope.files.keys().any(|&file| codebase.shared_name(at.unit, file).is_some())
        || scope
            .files
            .keys()
            .any(|&file| coder.unit.files[file].setup.iter().any(|(_, it)| it.contains(&Argument::Run)));
    let run = if uses_run { quote!(run) } else { quote!(_) };

    let (name, cobol_name, blank) = (ident(&names.type_name), &program.name, docs::blank_line());
    let doc =
        docs::outer(&[format!("The storage of {}, which lasts from one call to the next.", docs::code(cobol_name))]);
    let source = format!("{}.rs", catalog.modules[names.module].name);
    let declared = fields.iter().map(|Field { name, doc, field_type, .. }| quote!(#doc pub #name: #field_type));
    let values = fields.iter().map(|Field { name, value, .. }| quote!(#name: #value));
    let methods = docs::spaced(methods);
    let is_function = program.is_function.then(|| {
        quote!(
            const IS_FUNCTION: bool = true;
        )
    });
    quote! {
        #blank
        #doc
        pub struct #name { #(#declared),* }
        #blank
        impl #name { #methods }
        #blank
        impl Program for #name {
            const NAME: &'static str = #cobol_name;
            #is_function
            const SOURCE: &'static str = include_str!(#source);
            const SOURCE_PATH: &'static str = file!();
            #blank
            fn load(#run: &mut RunUnit) -> Self {
                #(#placed)*
                Self { #(#values),* }
            }
        }
        #(#blank #declarations)*
    }
}

impl Coder<'_, '_> {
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
        let value = match self.output.codebase.shared_name(self.unit_index, id) {
            Some(key) => quote!(run.shared_file(#key, #handle)),
            None => handle,
        };
        let doc = docs::outer(&docs::with_comments(&file.comments, docs::located(&file.name, &file.origin)));
        Field { name: ident(name), doc, field_type: quote!(#file_type), value }
    }

    fn record_field(&mut self, at: ProgramRef, holder: ItemId, name: &str, home: &Home) -> Option<Field> {
        let item = &self.unit.items[holder];
        let value = match home {
            Home::Parameter | Home::ReturnCode => return None,
            Home::Field => self.first_storage(holder),
            Home::Placed(key) if item.owner == at.program => {
                let value = self.first_storage(holder);
                quote!(run.place(#key, #value))
            }
            Home::Lasting(key) if item.owner == at.program => {
                let value = self.first_storage(holder);
                quote!(run.place_lasting(Self::NAME, #key, || #value))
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
        Some(Field { name: ident(name), doc: field_doc(item), field_type, value })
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
