//! The vendors' clauses that name items: keys, limits, titles and user labels.

use super::Declared;
use super::assign::{Medium, TITLE, value_of};
use super::handle::technique;
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::files::{Assignment, Limits};
use crate::ir::{Argument, ItemId, Organization, Storage};
use crate::semantics::scope::unqualified;
use crate::semantics::{Checked, Checker, error};
use crate::syntax::ast::{Access, Environment, ExprKind, Select};

/// What the verbs need to know of a vendor's file.
#[derive(Clone, Default)]
pub(in crate::semantics) struct VendorClauses {
    pub medium: Medium,
    pub is_on_reel: bool,
    /// Another SELECT of the program has the same name, and so may read what this one prints.
    pub has_twin: bool,
    /// The NOMINAL KEY of an indexed file, or the ACTUAL KEY of a direct one.
    pub argument: Option<ItemId>,
    /// The item that holds its title.
    pub title: Option<ItemId>,
    /// The ranges of FILE-LIMITS.
    pub limits: Vec<Argument>,
    /// APPLY FILE-PREPARATION.
    pub is_prepared: bool,
    /// The area of its user labels.
    pub label: Option<ItemId>,
}

impl Checker<'_> {
    pub(super) fn vendor_clauses(
        &mut self,
        file: &Declared,
        files: &[Declared],
        environment: &Environment,
    ) -> Checked<VendorClauses> {
        let (select, rules) = (file.select, self.rules.files);
        let organization = self.unit.files[file.id].organization;
        let argument = match organization {
            Organization::Isam => select.nominal_key.as_ref().or(select.actual_key.as_ref()),
            Organization::Direct => select.actual_key.as_ref(),
            _ => None,
        };
        let title = value_of(file.description, TITLE).filter(|_| rules.assignment == Assignment::SizeAndDevice);
        let title = match title.map(|title| &title.kind) {
            Some(ExprKind::Reference(title)) => Some(self.whole_item(&title.name)?),
            _ => None,
        };
        let is_limited =
            organization == Organization::Slots && rules.slots.is_some_and(|it| it.limits != Limits::Never);
        let mut limits = Vec::new();
        for range in select.limits.iter().filter(|_| is_limited) {
            let ends = [&range.first].into_iter().chain(&range.last).map(|end| self.number(end).map(Argument::Integer));
            let ends = ends.collect::<Checked<Vec<_>>>()?;
            limits
                .push(Argument::Variant(if ends.len() == 2 { "SlotRange::Between" } else { "SlotRange::From" }, ends));
        }
        let is_twin = |other: &Declared| {
            other.id != file.id
                && other.placement.name == file.placement.name
                && self.unit.files[other.id].organization == organization
        };
        Ok(VendorClauses {
            medium: file.placement.medium,
            is_on_reel: file.placement.is_on_reel && organization == Organization::Sequential,
            has_twin: files.iter().any(is_twin),
            argument: argument.map(|name| self.whole_item(name)).transpose()?,
            title,
            limits,
            is_prepared: organization == Organization::Slots
                && technique(environment, select, "FILE-PREPARATION").is_some(),
            label: self.label_area(file)?,
        })
    }

    /// Checks that the file has the keys which its organisation needs, and no others.
    pub(super) fn check_vendor_keys(
        &self,
        file: &Declared,
        access: Access,
        clauses: &VendorClauses,
        key: Option<ItemId>,
    ) -> Checked<()> {
        let (select, organization) = (file.select, self.unit.files[file.id].organization);
        let size = |item: Option<ItemId>| item.map(|item| self.unit.items[item].size);
        let (is_random, is_isam) = (access != Access::Sequential, organization == Organization::Isam);
        let address = if matches!(clauses.medium, Medium::Tracks(_, 'A' | 'U')) { 8 } else { 4 };
        let (fault, hint) = match organization {
            Organization::Isam if clauses.argument.is_some() && size(clauses.argument) != size(key) => {
                ("the search argument and the RECORD KEY differ in length", "give both the same PICTURE")
            }
            Organization::Direct if is_random && clauses.argument.is_none() => {
                ("random access needs an ACTUAL KEY", "add one, or make the access sequential")
            }
            Organization::Direct if size(clauses.argument).is_some_and(|size| size <= address) => (
                "the ACTUAL KEY is too short",
                "it holds the address of a track, in 8 bytes for A and U or in 4 for D and W, and then an identifier",
            ),
            Organization::Slots if is_random && select.actual_key.is_none() && select.relative_key.is_none() => {
                ("random access needs an ACTUAL KEY", "add one, or make the access sequential")
            }
            Organization::Indexed | Organization::Relative | Organization::Sequential | Organization::Line
                if self.has_foreign_key(select) =>
            {
                (
                    "this dialect has no such key for this kind of file",
                    "use RECORD KEY or RELATIVE KEY, or choose the program's own dialect with --dialect",
                )
            }
            _ if is_isam && !select.alternate_keys.is_empty() => (
                "an indexed file of this dialect has one key",
                "remove ALTERNATE RECORD KEY, or translate with --dialect ans85",
            ),
            _ => return Ok(()),
        };
        Err(Diagnostic::error(Code::InvalidKey, select.name.span, fault).with_hint(hint))
    }

    /// OS/3 lets a sequential file have an ACTUAL KEY, to no effect.
    fn has_foreign_key(&self, select: &Select) -> bool {
        select.nominal_key.is_some() || (select.actual_key.is_some() && !self.rules.files.all_follow_vendor)
    }

    /// Makes the records that LABEL RECORDS names share an area, and returns the longest.
    fn label_area(&mut self, file: &Declared) -> Checked<Option<ItemId>> {
        let mut records = Vec::new();
        for name in &file.description.label_records {
            let own = file.labels.iter().copied().find(|&it| self.unit.items[it].label() == name.text);
            let record = own.map_or_else(|| self.item(&unqualified(name)), Ok)?;
            if self.unit.items[record].parent.is_some() {
                return error(Code::WrongKind, name.span, format!("{} is not a record", name.text));
            }
            records.push(record);
        }
        let can_be_labelled = matches!(
            self.unit.files[file.id].organization,
            Organization::Sequential | Organization::Line | Organization::Slots | Organization::Direct
        );
        Ok(self.give_storage(&records).filter(|_| can_be_labelled && self.rules.files.has_user_labels))
    }

    /// Makes `records`, which may be in the LINKAGE SECTION, share storage of the program's own.
    pub(in crate::semantics) fn give_storage(&mut self, records: &[ItemId]) -> Option<ItemId> {
        let mut all = Vec::from_iter(records.iter().flat_map(|&record| self.unit.area(self.unit.holder_of(record))));
        all.sort();
        all.dedup();
        self.unit.areas.retain(|holder, _| !all.contains(holder));
        self.share(&all, Storage::Working)
    }
}
