//! From the IR to Rust syntax trees. This pass sees no syntax tree of COBOL, and no dialect.

mod catalog;
mod code;
mod docs;
mod names;
mod nibbles;
mod program;
mod records;
mod scope;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;
use rayon::prelude::*;

use self::catalog::{Catalog, Source};
use self::names::ident;
use crate::analysis::Codebase;
use crate::ir::{Charset, Id, ProgramRef};

pub use docs::{BLANK_LINE, COMMENT, MACRO_SUFFIX};

/// One file of Rust.
pub struct Module<T> {
    pub name: String,
    pub is_program: bool,
    pub content: T,
    pub needs_build_time: bool,
}

/// Lowers every module and hands it to `finish` on the same thread, since syntax trees cannot leave it.
/// Also gives the `main` function of each main program, for a library crate named `library`.
pub fn lower<T: Send>(
    codebase: &Codebase,
    library: &str,
    finish: impl Fn(syn::File) -> T + Sync,
) -> (Vec<Module<T>>, Vec<T>) {
    let catalog = Catalog::new(codebase);
    let modules = Vec::from_iter(catalog.modules.ids()).into_par_iter().map(|id| {
        let mut output =
            Output { codebase, catalog: &catalog, module: id, imports: BTreeMap::new(), needs_build_time: false };
        let file = output.file();
        let module = &catalog.modules[id];
        let is_program = matches!(module.source, Source::Program(_));
        Module {
            name: module.name.clone(),
            is_program,
            content: finish(parse(file)),
            needs_build_time: output.needs_build_time,
        }
    });
    let mains =
        codebase.mains.iter().map(|&at| finish(parse(main_function(codebase, &catalog, library, at)))).collect();
    (modules.collect(), mains)
}

/// The module being written.
struct Output<'a> {
    codebase: &'a Codebase,
    catalog: &'a Catalog,
    module: Id<catalog::Module>,
    /// The module of each type that is imported by name.
    imports: BTreeMap<String, Id<catalog::Module>>,
    needs_build_time: bool,
}

impl Output<'_> {
    fn file(&mut self) -> TokenStream {
        let module = &self.catalog.modules[self.module];
        let (header, program) = match &module.source {
            Source::Program(at) => (docs::program(self.codebase, *at), program::lower(self, *at)),
            Source::Copybook(file) => {
                (docs::inner(&[format!("The records of the copybook {}.", docs::code(file))]), quote!())
            }
        };
        let types: Vec<_> = module.types.iter().map(|&id| records::lower(self, id)).collect();
        let prelude = ident(match module.charset {
            Charset::Ascii => "ascii",
            Charset::Cp037 => "cp037",
            Charset::Cp500 => "cp500",
            Charset::Cp1047 => "cp1047",
            Charset::Cp1140 => "cp1140",
            Charset::Univac => "univac",
        });
        let mut imported = BTreeMap::<_, BTreeSet<_>>::new();
        for (name, &from) in &self.imports {
            let from = &self.catalog.modules[from];
            imported.entry((from.folder(), &from.name)).or_default().insert(ident(name));
        }
        let imports = imported.into_iter().map(|((folder, module), names)| {
            let (folder, module) = (ident(folder), ident(module));
            quote!(use crate::#folder::#module::{#(#names),*};)
        });
        let blank = docs::blank_line();
        let imports = (!self.imports.is_empty()).then(|| quote!(#blank #(#imports)*));
        quote! {
            #header
            #blank
            use cobrt::#prelude::*;
            #imports
            #program
            #(#blank #types)*
        }
    }

    /// How this module names `name` of `module`.
    fn path(&mut self, module: Id<catalog::Module>, name: &str) -> TokenStream {
        let (short, modules) = (ident(name), &self.catalog.modules);
        if module == self.module
            || (modules[self.module].type_names.is_free(name)
                && *self.imports.entry(name.into()).or_insert(module) == module)
        {
            return quote!(#short);
        }
        let folder = ident(modules[module].folder());
        let module = ident(&modules[module].name);
        quote!(crate::#folder::#module::#short)
    }

    fn program_path(&mut self, at: ProgramRef) -> TokenStream {
        let names = &self.catalog.programs[&at];
        self.path(names.module, &names.type_name)
    }
}

fn main_function(codebase: &Codebase, catalog: &Catalog, library: &str, at: ProgramRef) -> TokenStream {
    let (names, program) = (&catalog.programs[&at], codebase.program(at));
    let (library, module, name) = (ident(library), ident(&catalog.modules[names.module].name), ident(&names.type_name));
    let absent = program.entries[0].parameters.iter().map(|_| quote!(cobrt::prelude::Ptr::null()));
    let call = match absent.len() {
        0 => quote!(#name::call),
        1 if program.linking.has_parm => {
            let charset = ident(&format!("{:?}", program.charset));
            quote!(|run| {
                let parm = run.parm::<cobrt::charset::#charset, _>();
                #name::call(run, parm)
            })
        }
        _ => quote!(|run| #name::call(run, #(#absent),*)),
    };
    let (header, blank) = (docs::inner(&[format!("Runs {}.", docs::code(&program.name))]), docs::blank_line());
    quote! {
        #header
        #blank
        use #library::programs::#module::#name;
        #blank
        fn main() -> std::process::ExitCode {
            cobrt::main(#call)
        }
    }
}

fn parse(tokens: TokenStream) -> syn::File {
    syn::parse2(tokens.clone()).unwrap_or_else(|error| panic!("lowering produced invalid Rust ({error}): {tokens}"))
}
