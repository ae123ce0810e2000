//! The files of one module, and what they import.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;
use proc_macro2::TokenStream;
use quote::quote;

use super::catalog::{Catalog, Module, Source, Type, program_size};
use super::names::ident;
use super::{docs, missing, program, records};
use crate::analysis::Codebase;
use crate::ir::{Charset, ConditionId, Id, ItemId, ProgramRef};

/// A program of more statements and items than this gets a folder, with a file for each kind of thing.
const LARGE_PROGRAM: usize = 350;

/// The module being written.
pub struct Output<'a> {
    pub codebase: &'a Codebase,
    pub catalog: &'a Catalog,
    pub module: Id<Module>,
    /// Whether it is a folder.
    pub is_split: bool,
    /// The other crates that it names.
    pub crates: BTreeSet<usize>,
    pub needs_build_time: bool,
    /// The types and the methods of types that its code has asked for. A private one is written only if it is here.
    pub types: BTreeSet<Id<Type>>,
    pub methods: HashSet<TypeMethod>,
    /// The module of each type that is imported by name.
    imports: BTreeMap<String, Id<Module>>,
    imported_modules: BTreeSet<Id<Module>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum TypeMethod {
    /// And whether it is the mutable one.
    View(ItemId, bool),
    /// And whether it is the test.
    Condition(ConditionId, bool),
    Initialize(ItemId),
}

impl<'a> Output<'a> {
    pub fn new(codebase: &'a Codebase, catalog: &'a Catalog, module: Id<Module>) -> Self {
        let is_split =
            matches!(catalog.modules[module].source, Source::Program(at) if program_size(codebase, at) > LARGE_PROGRAM);
        let (crates, types, methods, imports, imported_modules) = Default::default();
        Self {
            codebase,
            catalog,
            module,
            is_split,
            crates,
            needs_build_time: false,
            types,
            methods,
            imports,
            imported_modules,
        }
    }

    /// Each by its path from the folder of its kind.
    pub fn files(&mut self) -> Vec<(String, TokenStream)> {
        let (module, blank) = (&self.catalog.modules[self.module], docs::blank_line());
        let (mut parts, mut code) = (Vec::new(), Vec::new());
        match &module.source {
            Source::Program(at) => (code, parts) = program::lower(self, *at),
            Source::Missing(program) => code.push(missing::lower(self, program)),
            Source::Copybook(_) => {}
        }
        let named = self.types.clone();
        let types = records::lower_all(self);
        let mut declarations = quote!();
        if self.is_split && types.len() > 2 {
            parts.push(("records", "The records.", docs::spaced(types)));
            let own = module.types.iter().map(|id| (named.contains(id), &self.catalog.types[*id]));
            let (public, private): (Vec<_>, Vec<_>) =
                own.filter(|(is_named, it)| *is_named || it.is_public).partition(|(_, it)| it.is_public);
            for (visibility, types) in [(quote!(pub), public), (quote!(), private)] {
                let names = Vec::from_iter(types.iter().map(|(_, it)| ident(&it.name)));
                declarations.extend((!names.is_empty()).then(|| quote!(#visibility use self::records::{#(#names),*};)));
            }
        } else {
            code.extend(types);
        }
        let header = match &module.source {
            Source::Program(at) => docs::program(self, *at),
            Source::Missing(program) => missing::header(self.codebase, program),
            Source::Copybook(file) => docs::inner(&[format!("The records of the copybook {}.", docs::code(file))]),
        };
        let children = parts.iter().map(|(name, ..)| ident(name));
        let (imports, prelude) = (self.imports(), prelude(module.charset));
        let sections =
            [header, quote!(#(mod #children;)*), quote!(use cobrt::#prelude::*;), quote!(#declarations #imports)];
        let top = docs::spaced(sections.into_iter().chain(code).filter(|it| !it.is_empty()).collect());
        if !self.is_split {
            return vec![(format!("{}.rs", module.name), top)];
        }
        let parts = parts.into_iter().map(|(name, about, code)| {
            let header = docs::inner(&[about.into()]);
            (format!("{}/{name}.rs", module.name), quote!(#header #blank use super::*; #blank #code))
        });
        [(format!("{}/mod.rs", module.name), top)].into_iter().chain(parts).collect()
    }

    fn imports(&mut self) -> TokenStream {
        let mut names = BTreeMap::<_, Vec<_>>::new();
        self.imports.iter().for_each(|(name, &from)| names.entry(from).or_default().push(ident(name)));
        let mut imports = quote!();
        for (from, names) in names {
            let path = self.module_path(from);
            imports.extend(quote!(use #path::{#(#names),*};));
        }
        for module in self.imported_modules.clone() {
            let path = self.module_path(module);
            imports.extend(quote!(use #path;));
        }
        imports
    }

    fn module_path(&mut self, id: Id<Module>) -> TokenStream {
        let module = &self.catalog.modules[id];
        let other = module.owner.filter(|&owner| Some(owner) != self.catalog.modules[self.module].owner);
        self.crates.extend(other);
        let root = ident(other.map_or("crate", |owner| &self.catalog.crates[owner].library));
        let (folder, name) = (ident(module.folder()), ident(&module.name));
        quote!(#root::#folder::#name)
    }

    /// How this module names `name` of `module`.
    pub fn path(&mut self, module: Id<Module>, name: &str) -> TokenStream {
        let short = ident(name);
        if module == self.module
            || (self.catalog.modules[self.module].type_names.is_free(name)
                && *self.imports.entry(name.into()).or_insert(module) == module)
        {
            return quote!(#short);
        }
        let module = self.import_module(module);
        quote!(#module::#short)
    }

    /// The name by which this module knows another.
    pub fn import_module(&mut self, module: Id<Module>) -> proc_macro2::Ident {
        self.imported_modules.insert(module);
        ident(&self.catalog.modules[module].name)
    }

    pub fn program_path(&mut self, at: ProgramRef) -> TokenStream {
        let names = &self.catalog.programs[&at];
        self.path(names.module, &names.type_name)
    }

    pub fn type_path(&mut self, id: Id<Type>) -> TokenStream {
        self.types.insert(id);
        self.path(self.catalog.types[id].module, &self.catalog.types[id].name)
    }
}

fn prelude(charset: Charset) -> proc_macro2::Ident {
    ident(match charset {
        Charset::Ascii => "ascii",
        Charset::Cp037 => "cp037",
        Charset::Cp500 => "cp500",
        Charset::Cp1047 => "cp1047",
        Charset::Cp1140 => "cp1140",
        Charset::Univac => "univac",
    })
}
