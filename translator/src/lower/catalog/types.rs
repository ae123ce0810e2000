//! The types of groups, flags and edited items.
//!
//! Groups that come from one copybook entry and have the same shape are one type for the whole codebase.

use std::fmt::Write;

use foldhash::HashSet;

use super::members::{qualifiers, title};
use super::{Catalog, Module, Source, Type, hosted_conditions, stem};
use crate::analysis::{Codebase, Flag, Form};
use crate::ir::{Charset, Id, Item, ItemId, Kind, ProgramRef, Storage, Unit};
use crate::lower::names::{Case, Wish, camel, without_section};

impl Catalog {
    pub(super) fn add_types(&mut self, codebase: &Codebase) {
        let usages = Vec::from_iter(&codebase.usages);
        for programs in usages.chunk_by(|a, b| a.0.unit == b.0.unit) {
            let index = programs[0].0.unit;
            let unit = &codebase.units[index];
            let (labels, mut seen) = (unit.items.values().map(|item| item.label()).collect(), HashSet::default());
            for (at, usage) in programs {
                let entries = &unit.programs[at.program].entries;
                let parameters =
                    Vec::from_iter(entries.iter().flat_map(|it| &it.parameters).map(|&it| unit.holder_of(it)));
                for &holder in &usage.holders {
                    for record in unit.area(holder) {
                        if seen.insert(record) {
                            self.add_item(codebase, index, record, &labels);
                        }
                        if parameters.contains(&holder) || unit.items[holder].owner != at.program {
                            self.publish(unit, index, record);
                        }
                    }
                }
            }
        }
        self.name_pictures(codebase);
        for module in self.modules.values_mut() {
            module.types.sort_by_key(|&id| self.types[id].instances[0]);
        }
    }

    /// Lets other modules have the type of `item`, and those of its parts.
    pub(super) fn publish(&mut self, unit: &Unit, index: usize, item: ItemId) {
        for part in unit.subtree(item) {
            self.type_of.get(&(index, part)).into_iter().for_each(|&id| self.types[id].is_public = true);
        }
    }

    /// `labels` are the names of all the items of the unit.
    fn add_item(&mut self, codebase: &Codebase, index: usize, id: ItemId, labels: &HashSet<&str>) {
        let (unit, form) = (&codebase.units[index], codebase.form(index, id));
        let item = &unit.items[id];
        if matches!(form, Some(Form::Absent | Form::Constant)) {
            return;
        }
        item.children.iter().for_each(|&child| self.add_item(codebase, index, child, labels));
        let (shape, noun) = match (&item.kind, form) {
            (_, Some(Form::Flag(flag @ Flag { truth: None, .. }))) => {
                self.name_variants(unit, index, id, flag);
                (format!("{id:?}"), "state")
            }
            (Kind::Edited { picture, .. } | Kind::EditedText(picture), _) => (format!("{picture:?}"), "picture"),
            (Kind::Group, _) if !item.children.is_empty() => {
                self.name_members(codebase, index, id);
                (self.group_shape(index, unit, id), "record")
            }
            (Kind::Group | Kind::Text { .. } | Kind::Number(_) | Kind::Counter, _) => return,
        };
        let is_shared = form.is_none() && unit.subtree(id).into_iter().all(|id| unit.items[id].origin.in_copybook);
        let module = match is_shared {
            true => self.copybook(&item.origin.file, unit.programs[item.owner].charset),
            false => self.programs[&ProgramRef { unit: index, program: item.owner }].module,
        };
        let type_id = *self.shapes.entry((module, shape)).or_insert_with(|| {
            let full = title(unit, id);
            let short = Some(without_section(&full)).filter(|short| !labels.contains(short)).unwrap_or(&full);
            let chosen = item.name.as_ref().and_then(|name| self.renames.find(&qualifiers(unit, id), name));
            let mut wish = Wish::new(Case::Camel, noun, chosen, short, &full);
            if let Some(parent) = item.parent.filter(|_| noun == "record") {
                wish = wish.or(camel(&format!("{}-{short}", without_section(&title(unit, parent))), noun));
            }
            let name = if noun == "picture" {
                String::new()
            } else {
                self.modules[module].type_names.grant(&[wish]).remove(0)
            };
            let type_id = self.types.add(Type { module, name, instances: Vec::new(), is_public: is_shared });
            self.modules[module].types.push(type_id);
            type_id
        });
        self.types[type_id].instances.push((index, id));
        self.type_of.insert((index, id), type_id);
    }

    /// A picture has the name of its item or, if several have it, one that says what it shows.
    fn name_pictures(&mut self, codebase: &Codebase) {
        for declared in self.types.values_mut().filter(|it| it.name.is_empty()) {
            let mut items = declared.instances.iter().map(|&(unit, id)| &codebase.units[unit].items[id]);
            let Some(first) = items.next() else { continue };
            let own = first.name.as_deref().filter(|name| items.all(|other| other.label() == *name));
            let name = own.map_or_else(|| described(first), |name| without_section(name).into());
            let wish = Wish::new(Case::Camel, "picture", None, &name, &name);
            declared.name = self.modules[declared.module].type_names.grant(&[wish]).remove(0);
        }
    }

    fn copybook(&mut self, file: &str, charset: Charset) -> Id<Module> {
        let key = (file.to_owned(), charset);
        self.copybooks.get(&key).copied().unwrap_or_else(|| {
            let module = self.add_module(stem(file), None, Source::Copybook(file.into()), charset);
            self.copybooks.insert(key, module);
            module
        })
    }

    /// Text that is the same for two groups exactly when one struct can serve both.
    fn group_shape(&self, index: usize, unit: &Unit, group: ItemId) -> String {
        let item = &unit.items[group];
        if !item.origin.in_copybook {
            return format!("{group:?}");
        }
        let mut shape = format!("{:?} {} {:?}", item.name, item.origin.line, item.value);
        for &id in &item.children {
            let (child, member) = (&unit.items[id], &self.members[&(index, id)]);
            let form = (member, &child.kind, child.offset - item.offset, child.size, child.extent(), &child.value);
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

/// `SIGNED-AMOUNT-7` for `-Z(6)9.99`.
fn described(item: &Item) -> String {
    let Kind::Edited { picture, digits, scale } = &item.kind else { return format!("PATTERN-{}", item.size) };
    let sign = if picture.text.contains(['+', '-', 'C', 'D']) { "SIGNED-" } else { "" };
    let noun = match (picture.text.contains('$'), picture.text.contains('/'), *scale > 0) {
        (true, ..) => "MONEY",
        (_, true, _) => "DATE",
        (_, _, true) => "AMOUNT",
        _ => "COUNT",
    };
    format!("{sign}{noun}-{}", (i32::from(*digits) - scale).max(0))
}
