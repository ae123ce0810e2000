//! From the IR to Rust syntax trees. This pass sees no syntax tree of COBOL, and no dialect.

mod catalog;
mod code;
mod docs;
mod names;
mod program;
mod records;
mod scope;

use std::collections::BTreeSet;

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
            Output { codebase, catalog: &catalog, module: id, imports: BTreeSet::new(), needs_build_time: false };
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
    imports: BTreeSet<Id<catalog::Module>>,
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
        });
        let imported = self.imports.iter().map(|&id| &self.catalog.modules[id]);
        let imported: BTreeSet<_> = imported.map(|it| (matches!(it.source, Source::Program(_)), &it.name)).collect();
        let imports = imported.into_iter().map(|(is_program, name)| {
            let (folder, name) = (ident(if is_program { "programs" } else { "copybooks" }), ident(name));
            quote!(use crate::#folder::#name;)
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
        let name = ident(name);
        if module == self.module {
            return quote!(#name);
        }
        self.imports.insert(module);
        let module = ident(&self.catalog.modules[module].name);
        quote!(#module::#name)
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
