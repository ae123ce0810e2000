//! TYPEDEF, TYPE and SAME AS. An entry that names a type or another entry gets a copy of its description.

use std::rc::Rc;

use foldhash::HashMap;

use super::ast::{DataClauses, DataEntry, Program, QualifiedName};
use super::unsupported;
use crate::diagnostics::{Code, Diagnostic};

/// In one source file. Types that are made of types multiply.
const MAX_COPIED_ENTRIES: usize = 200_000;
const DEEPEST_LEVEL: u8 = 49;

pub(super) fn expand(programs: &mut [Program], diagnostics: &mut Vec<Diagnostic>) {
    let mut expander = Expander { copied: 0, diagnostics };
    programs.iter_mut().for_each(|program| expander.program(program, Types::default()));
}

/// Each type's own entry, and then those that belong to it.
type Types = HashMap<String, Rc<[DataEntry]>>;

struct Expander<'a> {
    copied: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Expander<'_> {
    fn program(&mut self, program: &mut Program, mut types: Types) {
        let data = &mut program.data;
        let records = data.files.iter_mut().map(|file| &mut file.records);
        let mut earlier: Vec<&[DataEntry]> = Vec::new();
        for section in records.chain([&mut data.working_storage, &mut data.local_storage, &mut data.linkage]) {
            *section = self.section(std::mem::take(section), &earlier, &mut types);
            earlier.push(section);
        }
        program.nested.iter_mut().for_each(|nested| self.program(nested, types.clone()));
    }

    fn section(&mut self, entries: Vec<DataEntry>, earlier: &[&[DataEntry]], types: &mut Types) -> Vec<DataEntry> {
        let mut done: Vec<DataEntry> = Vec::with_capacity(entries.len());
        // Where the TYPEDEF that is being read starts.
        let mut definition = None;
        let mut entries = entries.into_iter().peekable();
        while let Some(mut entry) = entries.next() {
            definition = entry.clauses.typedef.map(|_| done.len()).or(definition);
            let members = match self.model(&entry, earlier, &done, types) {
                _ if self.copied > MAX_COPIED_ENTRIES => Ok(Vec::new()),
                Ok(model) => model.map_or(Ok(Vec::new()), |model| self.adopt(&mut entry, &model)),
                Err(error) => Err(error),
            };
            done.push(entry);
            done.extend(std::iter::from_fn(|| entries.next_if(|next| next.level == 88)));
            done.extend(members.map_err(|error| self.diagnostics.push(error)).into_iter().flatten());
            if let Some(start) = definition.take_if(|_| entries.peek().is_none_or(|next| matches!(next.level, 1 | 77)))
            {
                let (constants, described): (Vec<_>, Vec<_>) = done.drain(start..).partition(|it| it.level == 78);
                let name = described.first().and_then(|first| first.name.clone());
                types.extend(name.map(|name| (name.text, described.into())));
                done.extend(constants);
            }
        }
        done
    }

    /// The entries that `entry` is to copy, if it names any.
    fn model(
        &self,
        entry: &DataEntry,
        earlier: &[&[DataEntry]],
        done: &[DataEntry],
        types: &Types,
    ) -> Result<Option<Rc<[DataEntry]>>, Diagnostic> {
        let (name, found, what) = match &entry.clauses {
            DataClauses { typedef: Some(span), .. } if !matches!(entry.level, 1 | 77) => {
                return Err(Diagnostic::error(Code::Misplaced, *span, "only a level 01 entry can be a TYPEDEF")
                    .with_hint("declare the type by itself, and name it here with TYPE"));
            }
            DataClauses { type_name: Some(name), .. } if name.text == "NATIONAL" => {
                return Err(unsupported::error(unsupported::NATIONAL, name.span));
            }
            DataClauses { type_name: Some(name), .. } => (name, types.get(&name.text).cloned(), "a USAGE or a TYPEDEF"),
            DataClauses { same_as: Some(other), .. } => {
                let found = earlier.iter().copied().chain([done]).rev().find_map(|section| description(section, other));
                (&other.name, found.map(Rc::from), "an entry")
            }
            _ => return Ok(None),
        };
        let message = || format!("{} is not {what} that comes before this", name.text);
        found.map(Some).ok_or_else(|| Diagnostic::error(Code::Undefined, name.span, message()))
    }

    /// Gives `entry` the clauses of the first of `model`, and returns the others with levels that put them under it.
    fn adopt(&mut self, entry: &mut DataEntry, model: &[DataEntry]) -> Result<Vec<DataEntry>, Diagnostic> {
        self.copied += model.len();
        if self.copied > MAX_COPIED_ENTRIES {
            let message = format!("types add more than {MAX_COPIED_ENTRIES} entries to this file");
            return Err(
                Diagnostic::error(Code::ExpansionLimit, entry.span, message).with_hint("use OCCURS for what repeats")
            );
        }
        let (own, given) = (std::mem::take(&mut entry.clauses), model[0].clauses.clone());
        entry.clauses = DataClauses {
            picture: own.picture.or(given.picture),
            usage: own.usage.or(given.usage),
            sign: own.sign.or(given.sign),
            synchronized: own.synchronized.or(given.synchronized),
            justified: own.justified.or(given.justified),
            blank_when_zero: own.blank_when_zero.or(given.blank_when_zero),
            value: own.value.or(given.value),
            type_name: None,
            same_as: None,
            ..own
        };
        let mut members = Vec::from_iter(model[1..].iter().filter(|it| !matches!(it.level, 66 | 78)).cloned());
        if entry.level == 77 && members.iter().any(|member| member.level != 88) {
            entry.level = 1;
        }
        let mut open = Vec::new();
        for member in members.iter_mut().filter(|member| member.level != 88) {
            open.retain(|&level| level < member.level);
            open.push(member.level);
            member.level = entry.level + open.len() as u8;
            if member.level > DEEPEST_LEVEL {
                let message = format!("with its type, this entry goes deeper than level {DEEPEST_LEVEL}");
                return Err(Diagnostic::error(Code::NestingLimit, entry.span, message));
            }
        }
        Ok(members)
    }
}

/// The last entry that `name` fits, with those that belong to it.
fn description<'a>(section: &'a [DataEntry], name: &QualifiedName) -> Option<&'a [DataEntry]> {
    let is_named = |entry: &DataEntry, text: &str| entry.name.as_ref().is_some_and(|name| name.text == text);
    let fits = |position: &usize| {
        let mut level = section[*position].level;
        let mut groups = section[..*position].iter().rev().filter(|entry| {
            let is_above = entry.level < level;
            level = level.min(entry.level);
            is_above
        });
        is_named(&section[*position], &name.name.text)
            && name.qualifiers.iter().all(|qualifier| groups.any(|group| is_named(group, &qualifier.text)))
    };
    let start = (0..section.len()).rev().filter(|&it| !matches!(section[it].level, 66 | 78 | 88)).find(fits)?;
    let belongs = |entry: &&DataEntry| entry.level > section[start].level && entry.level != 77;
    Some(&section[start..=start + section[start + 1..].iter().take_while(belongs).count()])
}
