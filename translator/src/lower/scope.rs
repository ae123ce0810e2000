//! The names inside one program's struct and its `impl`.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::catalog::{self, Catalog, condition_names, condition_wish, flag_name, is_self_contained, qualifiers};
use super::names::{self, Case, Namespace, Renames, Wish, number_last, snake, without_number, without_section};
use crate::analysis::{Codebase, Flow, Form, Home};
use crate::ir::{CollationId, ConditionId, FileId, ItemId, Method, ParagraphId, Program, ProgramRef, Role, Stmt, Unit};

#[derive(Default)]
pub struct Scope {
    /// The field or parameter of each record that holds storage.
    pub records: BTreeMap<ItemId, (String, Home)>,
    pub constants: BTreeMap<ItemId, String>,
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
        let (mut scope, mut fields) = (Self::default(), Namespace::default());
        scope.name_storage(codebase, &catalog.renames, at, &mut fields);

        let mut constants = Namespace::reserving(names::CONSTANTS);
        let is_constant = |id: &ItemId| matches!(codebase.form(at.unit, *id), Some(Form::Constant));
        let items = Vec::from_iter(usage.holders.iter().flat_map(|&holder| unit.subtree(holder)).filter(is_constant));
        let wishes =
            Vec::from_iter(items.iter().map(|&id| item_wish(&catalog.renames, unit, id, Case::Upper, "value")));
        scope.constants = items.into_iter().zip(constants.grant(&wishes)).collect();
        for &id in &usage.collations {
            let name = &unit.collations[id].name;
            let wish = Wish::new(Case::Upper, "alphabet", catalog.renames.find(&[&program.name], name), name, name);
            scope.collations.insert(id, constants.grant(&[wish]).remove(0));
        }
        for switch in program.switches.values() {
            let names = switch.targets.iter().map(|target| target.map_or("UNSET", |id| title(program, id)));
            let wishes = names.map(|name| paragraph_wish(&catalog.renames, program, name, Case::Camel));
            let variants = Namespace::reserving("Self").grant(&Vec::from_iter(wishes));
            let field = fields.claim([snake(without_number(&switch.name), "paragraph")]);
            scope.switches.push((field, switch.targets.iter().copied().zip(variants).collect()));
        }

        let mut methods =
            Namespace::reserving(&format!("{} {}", names::PROGRAM_METHODS, catalog.programs[&at].entries.join(" ")));
        scope.methods = method_names(program, &codebase.flows[&at], &catalog.renames, &mut methods);
        let is_own = |&id: &ConditionId| {
            let (item, holder) = (&unit.items[unit.conditions[id].item], unit.holder_of(unit.conditions[id].item));
            matches!(scope.records.get(&holder), Some((_, Home::Field)))
                && codebase.form(at.unit, holder).is_none()
                && (item.parent.is_none() && item.children.is_empty() && item.occurs.is_none())
                && is_self_contained(unit, id)
        };
        let conditions = Vec::from_iter(unit.conditions.ids().filter(is_own));
        let wishes = Vec::from_iter(conditions.iter().map(|&id| condition_wish(&catalog.renames, unit, id)));
        scope.conditions = conditions.into_iter().zip(condition_names(&mut methods, &wishes)).collect();
        scope
    }

    fn name_storage(&mut self, codebase: &Codebase, renames: &Renames, at: ProgramRef, fields: &mut Namespace) {
        let (unit, usage) = (&codebase.units[at.unit], &codebase.usages[&at]);
        let homes = usage.holders.iter().map(|&holder| (holder, codebase.home(at.unit, holder)));
        let (passed, kept): (Vec<_>, Vec<_>) =
            homes.partition(|(_, home)| matches!(home, Home::Parameter | Home::Bound));

        let wishes = Vec::from_iter(passed.iter().map(|&(id, _)| item_wish(renames, unit, id, Case::Snake, "arg")));
        for ((holder, home), name) in passed.into_iter().zip(Namespace::of_parameters().grant(&wishes)) {
            let name = if home == Home::Bound { fields.claim([name]) } else { name };
            self.records.insert(holder, (name, home));
        }
        let files = usage.files.iter().map(|&file| {
            let name = &unit.files[file].name;
            Wish::new(Case::Snake, "file", renames.find(&[&codebase.program(at).name], name), name, name)
        });
        let records = kept.iter().map(|&(id, _)| match flag_name(codebase, at.unit, id) {
            Some(meaning) => item_wish(renames, unit, id, Case::Snake, "item").shortened(snake(meaning, "item")),
            None => item_wish(renames, unit, id, Case::Snake, "item"),
        });
        let mut names = fields.grant(&Vec::from_iter(files.chain(records))).into_iter();
        self.files = usage.files.iter().copied().zip(&mut names).collect();
        self.records.extend(kept.into_iter().zip(names).map(|((holder, home), name)| (holder, (name, home))));
    }
}

fn item_wish<'a>(renames: &'a Renames, unit: &Unit, id: ItemId, case: Case, noun: &str) -> Wish<'a> {
    let name = catalog::title(unit, id);
    Wish::new(case, noun, renames.find(&qualifiers(unit, id), &name), without_section(&name), &name)
}

fn paragraph_wish<'a>(renames: &'a Renames, program: &Program, name: &str, case: Case) -> Wish<'a> {
    Wish::new(case, "do", renames.find(&[&program.name], name), without_number(name), &number_last(name))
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
fn method_names(program: &Program, flow: &Flow, renames: &Renames, namespace: &mut Namespace) -> Vec<String> {
    let title = |id| title(program, id);
    let stem =
        |method: &Method| title(heading(&method.body).filter(|_| !is_section(program, method)).unwrap_or(method.first));
    let whole = flow.live.iter().map(|&id| &flow.methods[id]).filter(|it| !matches!(it.role, Role::Stretch(_)));
    let stems = Vec::from_iter(BTreeSet::from_iter(whole.map(stem)));
    let wishes = Vec::from_iter(stems.iter().map(|name| paragraph_wish(renames, program, name, Case::Method)));
    let mut plain = HashMap::<_, _>::from_iter(
        stems.into_iter().zip(namespace.grant(&wishes)).map(|(stem, name)| (stem, (name, true))),
    );

    let mut names = vec![String::new(); flow.methods.ids().count()];
    let mut stretches = HashMap::<_, u32>::default();
    for &id in &flow.live {
        let method = &flow.methods[id];
        if let Role::Stretch(owner) = method.role {
            let number = stretches.entry(owner).or_default();
            *number += 1;
            names[id.index()] =
                namespace.claim([format!("{}_part_{number}", names[owner.index()].trim_end_matches('_'))]);
            continue;
        }
        let is_own = method.role != Role::Recursive && (heading(&method.body).is_some() || is_section(program, method));
        let Some((plain, is_free)) = plain.get_mut(stem(method)) else { continue };
        let longer = match method.role {
            Role::Range(last) if last != method.first && program.paragraphs[last].origin.is_some() => {
                format!("{plain}_thru_{}", snake(without_number(title(last)), "p"))
            }
            Role::Range(_) | Role::Part if is_own => format!("{plain}_paragraph"),
            Role::Part if matches!(method.body.first(), Some(Stmt::Loop { .. })) => format!("{plain}_loop"),
            Role::Range(_) | Role::Part | Role::Onward | Role::Stretch(_) => format!("{plain}_onward"),
            Role::Recursive => format!("{plain}_nested"),
        };
        let is_unnamed = program.paragraphs[method.first].origin.is_none() && method.role == Role::Onward;
        names[id.index()] = match is_own && std::mem::take(is_free) {
            true => plain.clone(),
            false => namespace.claim(is_unnamed.then(|| "procedure".into()).into_iter().chain([longer])),
        };
    }
    names
}
