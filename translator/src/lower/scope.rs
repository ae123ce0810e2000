//! The names inside one program's struct and its `impl`.

use std::collections::BTreeMap;

use super::catalog::{Catalog, claim_condition, is_self_contained};
use super::names::{self, Namespace, camel, snake, snakes, without_number};
use crate::analysis::{Codebase, Home};
use crate::ir::{CollationId, ConditionId, FileId, ItemId, Method, ParagraphId, Program, ProgramRef, Role, Stmt};

#[derive(Default)]
pub struct Scope {
    /// The field or parameter of each record that holds storage.
    pub records: BTreeMap<ItemId, (String, Home)>,
    pub files: BTreeMap<FileId, String>,
    pub collations: BTreeMap<CollationId, String>,
    /// The field of each switch, and its variants.
    pub switches: Vec<(String, BTreeMap<Option<ParagraphId>, String>)>,
    pub methods: Vec<String>,
    /// The condition-names of elementary records, which are methods of the program.
    pub conditions: BTreeMap<ConditionId, String>,
}

impl Scope {
    pub fn new(codebase: &Codebase, catalog: &Catalog, at: ProgramRef) -> Self {
        let (unit, program, usage) = (&codebase.units[at.unit], codebase.program(at), &codebase.usages[&at]);
        let (mut scope, mut fields) = (Self::default(), Namespace::reserving(""));
        let mut parameters = Namespace::reserving(names::LOCALS);
        for &file in &usage.files {
            scope.files.insert(file, fields.claim(snakes(&unit.files[file].name, "file")));
        }
        for &holder in &usage.holders {
            let (home, label) = (codebase.home(at.unit, holder), unit.items[holder].label());
            let is_temporary = |name: &String| {
                names::TEMPORARIES.contains(&name.trim_end_matches(|it: char| it.is_ascii_digit() || it == '_'))
            };
            let as_parameter = snakes(label, "arg").into_iter().filter(|name| !is_temporary(name));
            let name = match home {
                Home::Parameter => parameters.claim(as_parameter),
                Home::Bound => fields.claim([parameters.claim(as_parameter)]),
                _ => fields.claim(snakes(label, "item")),
            };
            scope.records.insert(holder, (name, home));
        }
        let mut constants = Namespace::reserving(names::CONSTANTS);
        for &id in &usage.collations {
            scope.collations.insert(id, constants.claim([snake(&unit.collations[id].name, "alphabet").to_uppercase()]));
        }
        for switch in program.switches.values() {
            let mut variants = Namespace::reserving("Self");
            let name = |target: Option<ParagraphId>| {
                target.map_or("Unset".into(), |id| camel(title(program, id), "paragraph"))
            };
            let variants = switch.targets.iter().map(|&target| (target, variants.claim([name(target)]))).collect();
            scope.switches.push((fields.claim([snake(&switch.name, "paragraph")]), variants));
        }

        let mut methods =
            Namespace::reserving(&format!("{} {}", names::PROGRAM_METHODS, catalog.programs[&at].entries.join(" ")));
        scope.methods = method_names(program, &Vec::from_iter(codebase.flows[&at].methods.values()), &mut methods);
        for (id, condition) in unit.conditions.iter() {
            let item = &unit.items[condition.item];
            let is_field = matches!(scope.records.get(&unit.holder_of(condition.item)), Some((_, Home::Field)));
            if is_field
                && item.parent.is_none()
                && item.children.is_empty()
                && item.occurs.is_none()
                && is_self_contained(unit, id)
            {
                scope.conditions.insert(id, claim_condition(&mut methods, &condition.name));
            }
        }
        scope
    }
}

/// The paragraph whose own statements begin `body`.
pub fn heading(body: &[Stmt]) -> Option<ParagraphId> {
    match body.first()? {
        Stmt::Heading(id) => Some(*id),
        Stmt::Loop { body, .. } | Stmt::Block { body, .. } => heading(body),
        _ => None,
    }
}

pub fn is_section(program: &Program, method: &Method) -> bool {
    matches!(method.role, Role::Range(last) if program.paragraphs[method.first].section_end == Some(last))
}

/// The name of a paragraph, or of the next one if it is only a place between two.
fn title(program: &Program, id: ParagraphId) -> &str {
    let mut onward = program.paragraphs.values().skip(id.index());
    onward.find(|paragraph| !paragraph.name.is_empty()).map_or("END", |paragraph| &paragraph.name)
}

/// A paragraph's own method gets its plain name, and those that merely begin there say what else they do.
fn method_names(program: &Program, methods: &[&Method], namespace: &mut Namespace) -> Vec<String> {
    let title = |id| title(program, id);
    let stem =
        |method: &Method| title(heading(&method.body).filter(|_| !is_section(program, method)).unwrap_or(method.first));
    let mut owners = BTreeMap::<_, Vec<_>>::new();
    for paragraph in methods.iter().map(|method| stem(method)) {
        owners.entry(without_number(paragraph)).or_default().push(paragraph);
    }
    // A number is dropped only if no other paragraph would then have the same name.
    let short = |name| match owners.get(without_number(name)) {
        Some(names) if names.iter().any(|other| *other != name) => snake(name, "p"),
        _ => snake(without_number(name), "p"),
    };
    let is_own = |method: &Method| {
        method.role != Role::Recursive && (heading(&method.body).is_some() || is_section(program, method))
    };
    let mut order = Vec::from_iter(0..methods.len());
    order.sort_by_key(|&index| !is_own(methods[index]));
    let mut names = vec![String::new(); methods.len()];
    for index in order {
        let (method, plain) = (methods[index], short(stem(methods[index])));
        let longer = match method.role {
            Role::Range(last) if last != method.first && program.paragraphs[last].origin.is_some() => {
                format!("{plain}_thru_{}", short(title(last)))
            }
            Role::Range(_) | Role::Part if is_own(method) => format!("{plain}_paragraph"),
            Role::Part if matches!(method.body.first(), Some(Stmt::Loop { .. })) => format!("{plain}_loop"),
            Role::Range(_) | Role::Part | Role::Onward => format!("{plain}_onward"),
            Role::Recursive => format!("{plain}_nested"),
        };
        let is_unnamed = program.paragraphs[method.first].origin.is_none() && method.role == Role::Onward;
        let wanted = [is_own(method).then_some(plain), is_unnamed.then(|| "procedure".into()), Some(longer)];
        names[index] = namespace.claim(wanted.into_iter().flatten());
    }
    names
}
