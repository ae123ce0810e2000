//! Decides which Rust types there are, in which module, and what everything in them is called.
//!
//! Groups that come from one copybook entry and have the same shape are one type for the whole codebase.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use super::names::{self, Namespace, camel, snake, snakes};
use crate::analysis::Codebase;
use crate::ir::{
    Access, Arena, Charset, CollationId, ConditionId, Id, ItemId, Kind, Place, ProgramRef, Storage, Unit, Visitor,
};

#[derive(Default)]
pub struct Catalog {
    pub modules: Arena<Module>,
    pub programs: BTreeMap<ProgramRef, ProgramNames>,
    pub types: Arena<Type>,
    /// The struct of each group, and the picture of each edited item, by unit.
    pub type_of: HashMap<(usize, ItemId), Id<Type>>,
    /// The field or view method of each item that has a parent.
    pub members: HashMap<(usize, ItemId), String>,
    /// What follows `is_` and `set_`, for the condition-names that are methods of a record.
    pub conditions: HashMap<(usize, ConditionId), String>,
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
}

pub enum Source {
    Program(ProgramRef),
    Copybook(String),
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
}

impl Module {
    pub fn folder(&self) -> &'static str {
        match self.source {
            Source::Program(_) => "programs",
            Source::Copybook(_) => "copybooks",
        }
    }
}

impl Catalog {
    pub fn new(codebase: &Codebase) -> Self {
        let mut catalog = Self::default();
        let mut module_names = Namespace::reserving(names::MODULES);
        for &at in codebase.flows.keys() {
            catalog.add_program(codebase, at, &mut module_names);
        }
        for (at, usage) in &codebase.usages {
            let unit = &codebase.units[at.unit];
            for record in usage.holders.iter().flat_map(|&holder| unit.area(holder)) {
                if !catalog.type_of.contains_key(&(at.unit, record)) {
                    catalog.add_item(at.unit, unit, record, &mut module_names);
                }
            }
        }
        for module in catalog.modules.values_mut() {
            module.types.sort_by_key(|&id| catalog.types[id].instances[0]);
        }
        catalog
    }

    fn add_module(&mut self, name: String, source: Source, charset: Charset) -> Id<Module> {
        self.modules.add(Module {
            name,
            source,
            charset,
            types: Vec::new(),
            type_names: Namespace::reserving(names::TYPES),
        })
    }

    fn add_program(&mut self, codebase: &Codebase, at: ProgramRef, module_names: &mut Namespace) {
        let program = codebase.program(at);
        let module =
            self.add_module(module_names.claim(snakes(&program.name, "program")), Source::Program(at), program.charset);
        let types = &mut self.modules[module].type_names;
        let plain = camel(&program.name, "program");
        let type_name = types.claim([plain.clone(), format!("{plain}Program")]);
        let switches =
            program.switches.values().map(|switch| types.claim([camel(&switch.name, "paragraph")])).collect();
        let mut methods = Namespace::reserving(names::PROGRAM_METHODS);
        let others =
            program.entries[1..].iter().map(|entry| methods.claim([format!("call_{}", snake(&entry.name, "entry"))]));
        let entries = ["call".into()].into_iter().chain(others).collect();
        self.programs.insert(at, ProgramNames { module, type_name, entries, switches });
    }

    fn add_item(&mut self, index: usize, unit: &Unit, id: ItemId, module_names: &mut Namespace) {
        let item = &unit.items[id];
        item.children.iter().for_each(|&child| self.add_item(index, unit, child, module_names));
        let shape = match &item.kind {
            Kind::Edited { picture, .. } | Kind::EditedText(picture) => format!("{picture:?}"),
            Kind::Group if !item.children.is_empty() => {
                self.name_members(index, unit, id);
                self.group_shape(index, unit, id)
            }
            Kind::Group | Kind::Text { .. } | Kind::Number(_) | Kind::Counter => return,
        };
        let own = ProgramRef { unit: index, program: item.owner };
        let module = if unit.subtree(id).into_iter().all(|id| unit.items[id].origin.in_copybook) {
            self.copybook(&item.origin.file, unit.programs[item.owner].charset, module_names)
        } else {
            self.programs[&own].module
        };
        let type_id = *self.shapes.entry((module, shape)).or_insert_with(|| {
            let noun = if item.kind == Kind::Group { "Record" } else { "Picture" };
            let plain = camel(item.label(), noun);
            let qualified =
                item.parent.map(|parent| camel(&format!("{}-{}", unit.items[parent].label(), item.label()), noun));
            let wanted = item.name.iter().map(|_| plain.clone()).chain(qualified).chain([format!("{plain}{noun}")]);
            let name = self.modules[module].type_names.claim(wanted);
            let type_id = self.types.add(Type { module, name, instances: Vec::new() });
            self.modules[module].types.push(type_id);
            type_id
        });
        self.types[type_id].instances.push((index, id));
        self.type_of.insert((index, id), type_id);
    }

    fn copybook(&mut self, file: &str, charset: Charset, module_names: &mut Namespace) -> Id<Module> {
        let key = (file.to_owned(), charset);
        self.copybooks.get(&key).copied().unwrap_or_else(|| {
            let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
            let module =
                self.add_module(module_names.claim(snakes(stem, "copybook")), Source::Copybook(file.into()), charset);
            self.copybooks.insert(key, module);
            module
        })
    }

    fn name_members(&mut self, index: usize, unit: &Unit, group: ItemId) {
        let (mut fields, mut methods) = (Namespace::reserving(""), Namespace::reserving(names::RECORD_METHODS));
        for &child in &unit.items[group].children {
            let item = &unit.items[child];
            let name = match (unit.is_field(child), &item.name) {
                (true, None) => fields.claim(["filler".into()]),
                (true, Some(name)) => fields.claim(snakes(name, "field")),
                _ => methods.claim_with(snakes(item.label(), "view"), |name| [name.into(), format!("{name}_mut")]),
            };
            self.members.insert((index, child), name);
        }
        for condition in hosted_conditions(unit, group) {
            self.conditions.insert((index, condition), claim_condition(&mut methods, &unit.conditions[condition].name));
        }
    }

    /// Text that is the same for two groups exactly when one struct can serve both.
    fn group_shape(&self, index: usize, unit: &Unit, group: ItemId) -> String {
        let item = &unit.items[group];
        if !item.origin.in_copybook {
            return format!("{group:?}");
        }
        let mut shape = format!("{:?} {} {:?}", item.name, item.origin.line, item.value);
        for &id in &item.children {
            let child = &unit.items[id];
            let form = (&child.name, &child.kind, child.offset - item.offset, child.size, child.extent(), &child.value);
            let _ = write!(shape, "{form:?} {} {:?}", child.storage == Storage::Member, self.type_of.get(&(index, id)));
        }
        for condition in hosted_conditions(unit, group).into_iter().map(|id| &unit.conditions[id]) {
            let code =
                format!("{:?}", (&condition.name, &unit.items[condition.item].name, &condition.test, &condition.set));
            shape += &code.replace(&format!("item: {:?},", condition.item), "");
        }
        shape
    }
}

/// What follows `is_` and `set_` in the methods of a condition-name.
pub fn claim_condition(methods: &mut Namespace, name: &str) -> String {
    let name = name.strip_prefix("IS-").unwrap_or(name);
    methods.claim_with(snakes(name, "value"), |name| [format!("is_{name}"), format!("set_{name}")])
}

/// The condition-names that are methods of `group`: its own, and those of its single elementary items.
pub fn hosted_conditions(unit: &Unit, group: ItemId) -> Vec<ConditionId> {
    let is_single = |&id: &ItemId| unit.items[id].children.is_empty() && unit.items[id].occurs.is_none();
    let items = [group].into_iter().chain(unit.items[group].children.iter().copied().filter(is_single));
    items.flat_map(|id| unit.items[id].conditions.iter().copied()).filter(|&id| is_self_contained(unit, id)).collect()
}

/// Whether a condition-name needs nothing but its own item.
pub fn is_self_contained(unit: &Unit, condition: ConditionId) -> bool {
    struct Check(bool);

    impl Visitor for Check {
        fn visit_place(&mut self, place: &Place, _: Access) {
            self.0 &= place.slice.is_none();
        }

        fn visit_collation(&mut self, _: CollationId) {
            self.0 = false;
        }
    }

    let placement = &unit.items[unit.conditions[condition].item].placement;
    let mut check = Check(!placement.slides);
    check.cond(&unit.conditions[condition].test);
    check.0
}
