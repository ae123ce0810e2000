//! Whether a file's records vary in length, and how their lengths are stored.

use super::Declared;
use crate::dialect::files::Recording;
use crate::ir::{ItemId, Organization};
use crate::semantics::Checker;
use crate::syntax::ast::{BlockUnit, QualifiedName};

#[derive(Default)]
pub(super) struct Lengths<'a> {
    pub min: usize,
    pub max: usize,
    /// The item that holds the length of a record.
    pub item: Option<&'a QualifiedName>,
    pub has_descriptors: bool,
    pub is_spanned: bool,
    /// The first four characters of a record hold its length.
    pub is_counted: bool,
}

impl Checker<'_> {
    pub(super) fn lengths<'a>(&self, file: &Declared<'a>, organization: Organization) -> Lengths<'a> {
        let (description, max) = (file.description, self.unit.items[file.longest].size);
        let clause = description.record_size.as_ref().filter(|_| self.rules.files.heeds_record_clause);
        let fixed = Lengths { min: max, max, ..Lengths::default() };
        let least = file.records.iter().chain([&file.longest]).map(|&record| self.least_size(record));
        let min = least.chain(clause.and_then(|size| size.min).map(|min| min as usize)).min().unwrap_or(0);
        let described = Lengths { min, item: clause.and_then(|size| size.depending_on.as_ref()), ..fixed };
        let mode = description.recording_mode.as_ref().and_then(|mode| mode.text.chars().next());
        let is_sequential = organization == Organization::Sequential;
        let is_spanned = mode.map_or_else(
            || {
                description
                    .block_size
                    .is_some_and(|it| it.unit == BlockUnit::Characters && (1..max).contains(&(it.max as usize)))
            },
            |mode| mode == 'S',
        );
        let varies = match (self.rules.files.recording, mode) {
            (Recording::Depending, _) if organization != Organization::Slots => {
                let sizes = description.records.iter().filter(|entry| entry.level == 1);
                let item = sizes.filter_map(|entry| entry.clauses.size_depending_on.as_ref()).next();
                let has_range = description.block_size.is_some_and(|block| block.min.is_some());
                return match organization {
                    _ if item.is_some() => Lengths { min: 0, item, ..fixed },
                    Organization::Sequential if has_range => Lengths { min: max.min(4), is_counted: true, ..fixed },
                    Organization::Line => described,
                    _ => fixed,
                };
            }
            _ if organization == Organization::Slots => return fixed,
            _ if organization == Organization::Line => return described,
            (Recording::Described | Recording::Depending, _) => return described,
            (Recording::StatedOrSpanned, _) if organization == Organization::Isam => false,
            (_, Some(mode)) => mode != 'F',
            (Recording::Stated, None) => {
                clause.map_or(min < max, |size| size.varying || (size.min.is_some() && min < max))
            }
            (Recording::StatedOrSpanned, None) => min < max || is_spanned,
            (Recording::VariableUnlessStated, None) => is_sequential || organization == Organization::Sort,
        };
        if varies {
            Lengths { has_descriptors: is_sequential, is_spanned, ..described }
        } else {
            Lengths { item: described.item, ..fixed }
        }
    }

    /// The size of `record` when each of its tables is as short as it can be.
    fn least_size(&self, record: ItemId) -> usize {
        let spare = |&item: &ItemId| {
            let table = &self.unit.items[item];
            let occurs = table.occurs.as_ref().filter(|occurs| occurs.depending_on.is_some())?;
            let copies: usize = self
                .unit
                .tables_of(item)
                .iter()
                .rev()
                .skip(1)
                .filter_map(|&outer| Some(self.unit.items[outer].occurs.as_ref()?.min))
                .product();
            Some(table.size * (occurs.max - occurs.min) * copies)
        };
        self.unit.items[record].size.saturating_sub(self.unit.subtree(record).iter().filter_map(spare).sum())
    }
}
