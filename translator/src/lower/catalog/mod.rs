//! Decides which Rust modules and types there are, and what everything in them is called.

mod conditions;
mod crates;
mod members;
mod missing;
mod types;

use std::collections::BTreeMap;

pub use conditions::{condition_names, condition_wish, hosted_conditions, is_self_contained};
pub use crates::{Crate, program_size};
pub use members::flag_name;
pub(super) use members::{qualifiers, title};
pub use missing::{MissingProgram, passed};

use foldhash::HashMap;

use super::names::{self, Case, Namespace, Renames, Wish, camel, snake, without_number};
use crate::analysis::Codebase;
use crate::ir::{Arena, Charset, ConditionId, Id, ItemId, ProgramRef};

#[derive(Default)]
pub struct Catalog {
    pub modules: Arena<Module>,
    pub programs: BTreeMap<ProgramRef, ProgramNames>,
    /// The module of each program that has no source.
    pub missing: BTreeMap<(String, Charset), Id<Module>>,
    pub types: Arena<Type>,
    /// The struct of each group, the enum of each flag and the picture of each edited item, by unit.
    pub type_of: HashMap<(usize, ItemId), Id<Type>>,
    /// The field or view method of each item that has a parent.
    pub members: HashMap<(usize, ItemId), String>,
    /// What follows `is_` and `set_`, for the condition-names that are methods of a record.
    pub conditions: HashMap<(usize, ConditionId), String>,
    /// The variants of each flag that is an enum.
    pub variants: HashMap<(usize, ItemId), Vec<String>>,
    /// Empty if the codebase is small enough to be one crate.
    pub crates: Vec<Crate>,
    pub renames: Renames,
    module_names: Namespace,
    copybooks: HashMap<(String, Charset), Id<Module>>,
    shapes: HashMap<(Id<Module>, String), Id<Type>>,
}

pub struct Module {
    pub name: String,
    pub source: Source,
    pub charset: Charset,
    /// In the order in which they are declared.
    pub types: Vec<Id<Type>>,
    pub type_names: Namespace,
    /// The position of its crate, if there are several.
    pub owner: Option<usize>,
}

pub enum Source {
    Program(ProgramRef),
    Copybook(String),
    Missing(MissingProgram),
}

pub struct ProgramNames {
    pub module: Id<Module>,
    pub type_name: String,
    /// The function of each entry point.
    pub entries: Vec<String>,
    /// The enum of each switch.
    pub switches: Vec<String>,
}

pub struct Type {
    pub module: Id<Module>,
    pub name: String,
    /// The items that have it, by unit.
    pub instances: Vec<(usize, ItemId)>,
    /// Whether other modules can have it.
    pub is_public: bool,
}

impl Module {
    pub fn folder(&self) -> &'static str {
        match self.source {
            Source::Program(_) => "programs",
            Source::Copybook(_) => "copybooks",
            Source::Missing(_) => "missing",
        }
    }
}

impl Catalog {
    pub fn new(codebase: &Codebase, library: &str, renames: &Renames) -> Self {
        let module_names = Namespace::reserving(names::MODULES);
        let mut catalog = Self { module_names, renames: renames.clone(), ..Self::default() };
        codebase.flows.keys().for_each(|&at| catalog.add_program(codebase, at));
        catalog.add_types(codebase);
        catalog.add_missing(codebase);
        catalog.divide(codebase, library);
        catalog
    }

    /// The module of the program or copybook called `name`. If that is taken, it is named after its `file`.
    fn add_module(&mut self, name: &str, file: Option<&str>, source: Source, charset: Charset) -> Id<Module> {
        let noun = if matches!(source, Source::Copybook(_)) { "copybook" } else { "program" };
        let mut wish = Wish::new(Case::Snake, noun, self.renames.find(&[], name), name, name);
        if let Some(file) = file.map(stem).filter(|file| !file.eq_ignore_ascii_case(name)) {
            wish = wish.or(snake(file, noun));
        }
        let (name, type_names) = (self.module_names.grant(&[wish]).remove(0), Namespace::reserving(names::TYPES));
        self.modules.add(Module { name, source, charset, types: Vec::new(), type_names, owner: None })
    }

    fn add_program(&mut self, codebase: &Codebase, at: ProgramRef) {
        let program = codebase.program(at);
        let module = self.add_module(&program.name, Some(&program.origin.file), Source::Program(at), program.charset);
        let wish =
            Wish::new(Case::Camel, "program", self.renames.find(&[], &program.name), &program.name, &program.name);
        let types = &mut self.modules[module].type_names;
        let type_name = types.grant(&[wish]).remove(0);
        let switches = program
            .switches
            .values()
            .map(|switch| types.claim([camel(without_number(&switch.name), "paragraph")]))
            .collect();
        let others = program.entries[1..].iter().map(|entry| {
            let name = format!("call_{}", snake(&entry.name, "entry"));
            Wish::new(Case::Snake, "entry", self.renames.find(&[&program.name], &entry.name), &name, &name)
        });
        let others = Namespace::reserving(names::PROGRAM_METHODS).grant(&Vec::from_iter(others));
        let entries = ["call".into()].into_iter().chain(others).collect();
        self.programs.insert(at, ProgramNames { module, type_name, entries, switches });
    }
}

/// A file's name without its extension.
fn stem(file: &str) -> &str {
    file.rsplit_once('.').map_or(file, |(stem, _)| stem)
}
