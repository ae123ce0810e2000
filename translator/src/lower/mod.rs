//! From the IR to Rust syntax trees. This pass sees no syntax tree of COBOL, and no dialect.

mod catalog;
mod code;
mod docs;
mod job;
mod missing;
mod module;
mod names;
mod nibbles;
mod program;
mod records;
mod scope;
mod types;

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rayon::prelude::*;

use self::catalog::{Catalog, Source};
use self::module::Output;
use self::names::ident;
use crate::analysis::Codebase;
use crate::ir::{Program, ProgramRef};

pub use catalog::Crate;
pub use docs::{BLANK_LINE, COMMENT, MACRO_SUFFIX};
pub use names::Renames;

pub struct Lowered<T> {
    pub modules: Vec<Module<T>>,
    /// The `main` function of each main program, and then the file of each deck.
    pub mains: Vec<T>,
    /// Empty if all the modules are in the one library.
    pub crates: Vec<Crate>,
}

pub struct Module<T> {
    pub name: String,
    /// `programs`, `copybooks` or `missing`.
    pub folder: &'static str,
    pub program: Option<ProgramRef>,
    /// The COBOL name of the program that it is waiting for.
    pub missing: Option<String>,
    /// Each by its path from the folder.
    pub files: Vec<(String, T)>,
    /// The position of its crate, and those of the others that it needs.
    pub owner: Option<usize>,
    pub needs: BTreeSet<usize>,
    pub needs_build_time: bool,
}

/// Lowers every file and hands it to `finish` on the same thread, since syntax trees cannot leave it.
pub fn lower<T: Send>(
    codebase: &Codebase,
    library: &str,
    renames: &Renames,
    finish: impl Fn(syn::File) -> T + Sync,
) -> Lowered<T> {
    let catalog = Catalog::new(codebase, library, renames);
    let modules = Vec::from_iter(catalog.modules.ids()).into_par_iter().with_max_len(1).map(|id| {
        let (mut output, module) = (Output::new(codebase, &catalog, id), &catalog.modules[id]);
        let files = output.files().into_iter().map(|(path, file)| (path, finish(parse(file)))).collect();
        Module {
            name: module.name.clone(),
            folder: module.folder(),
            program: if let Source::Program(at) = module.source { Some(at) } else { None },
            missing: if let Source::Missing(it) = &module.source { Some(it.name.clone()) } else { None },
            files,
            owner: module.owner,
            needs: output.crates,
            needs_build_time: output.needs_build_time,
        }
    });
    let modules = modules.collect();
    let mains = codebase.mains.par_iter().map(|&at| finish(parse(main_function(codebase, &catalog, library, at))));
    let decks = codebase.decks.par_iter().map(|deck| finish(parse(job::lower(codebase, &catalog, library, deck))));
    let mains = mains.chain(decks).collect();
    Lowered { modules, mains, crates: catalog.crates }
}

fn main_function(codebase: &Codebase, catalog: &Catalog, library: &str, at: ProgramRef) -> TokenStream {
    let start = Start::of(codebase, catalog, library, at);
    let (path, call) = (&start.path, start.call(&start.name));
    let (header, blank) = (docs::inner(&[format!("Runs {}.", docs::code(&start.program.name))]), docs::blank_line());
    quote! {
        #header
        #blank
        use #path;
        #blank
        fn main() -> std::process::ExitCode {
            cobrt::main(#call)
        }
    }
}

/// How a binary names a program and starts it, as a main program or as a step of a job.
struct Start<'a> {
    program: &'a Program,
    path: TokenStream,
    name: Ident,
}

impl<'a> Start<'a> {
    fn of(codebase: &'a Codebase, catalog: &Catalog, library: &str, at: ProgramRef) -> Self {
        let names = &catalog.programs[&at];
        let (library, module, name) =
            (ident(library), ident(&catalog.modules[names.module].name), ident(&names.type_name));
        Self { program: codebase.program(at), path: quote!(#library::programs::#module::#name), name }
    }

    /// A function of the run unit, given how the binary spells the program's type.
    fn call(&self, name: &impl ToTokens) -> TokenStream {
        let absent = self.program.entries[0].parameters.iter().map(|_| quote!(cobrt::prelude::Ptr::null()));
        match absent.len() {
            0 => quote!(#name::call),
            1 if self.program.linking.has_parm => {
                let charset = ident(&format!("{:?}", self.program.charset));
                quote!(|run| {
                    let parm = run.parm::<cobrt::charset::#charset, _>();
                    #name::call(run, parm)
                })
            }
            _ => quote!(|run| #name::call(run, #(#absent),*)),
        }
    }
}

fn parse(tokens: TokenStream) -> syn::File {
    syn::parse2(tokens).unwrap_or_else(|error| panic!("lowering produced invalid Rust: {error}"))
}
