//! Offsets, sizes and slack bytes, and which records share storage.

use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Item, ItemId, Kind, Storage};
use crate::semantics::Checker;

/// GnuCOBOL's limit, and twice IBM's.
pub const LARGEST_ITEM: usize = 256 << 20;

impl Checker<'_> {
    pub(in crate::semantics) fn lay_out(&mut self, record: ItemId) {
        self.lay_out_at(record, 0);
        if self.unit.items[record].extent() > LARGEST_ITEM {
            let message = format!("{} is larger than {} MiB", self.unit.items[record].label(), LARGEST_ITEM >> 20);
            self.diagnostics.push(Diagnostic::error(Code::Limit, self.notes(record).span, message));
        }
    }

    /// Returns the widest boundary that anything in `id` is aligned to.
    fn lay_out_at(&mut self, id: ItemId, offset: usize) -> usize {
        self.unit.items[id].offset = offset;
        if self.unit.items[id].kind != Kind::Group {
            return self.notes(id).alignment.unwrap_or(1);
        }
        let (mut end, mut widest) = (offset, 1);
        for child in std::mem::take(&mut self.unit.items[id].children) {
            let start = match self.unit.items[child].storage {
                Storage::Redefines(base) => self.unit.items[base].offset,
                _ => {
                    let aligned = end.next_multiple_of(self.notes(child).alignment.unwrap_or(1));
                    self.pad(id, &mut end, aligned);
                    end
                }
            };
            widest = widest.max(self.lay_out_at(child, start));
            self.unit.items[id].children.push(child);
            let child_end = start + self.unit.items[child].extent().min(LARGEST_ITEM + 1);
            match self.unit.items[child].storage {
                Storage::Redefines(_) => self.pad(id, &mut end, child_end),
                _ => end = child_end,
            }
        }
        if self.unit.items[id].occurs.is_some() {
            let padded = offset + (end - offset).next_multiple_of(widest);
            self.pad(id, &mut end, padded);
        }
        self.unit.items[id].size = end - offset;
        widest
    }

    /// Adds slack bytes to `group` until `end` reaches `wanted`.
    fn pad(&mut self, group: ItemId, end: &mut usize, wanted: usize) {
        if wanted > *end {
            let slack = Item {
                parent: Some(group),
                storage: Storage::Member,
                offset: *end,
                size: wanted - *end,
                ..Item::new(None, Kind::TEXT, self.current, self.unit.items[group].origin.clone())
            };
            let slack = self.unit.items.add(slack);
            self.unit.items[group].children.push(slack);
            *end = wanted;
        }
    }

    /// Makes `records` views of one stretch of storage, and returns the one that holds it: the first of the longest.
    pub(in crate::semantics) fn share(&mut self, records: &[ItemId], storage: Storage) -> Option<ItemId> {
        let holder = records.iter().copied().rev().max_by_key(|&record| self.unit.items[record].extent())?;
        for &record in records {
            self.unit.items[record].storage = Storage::Redefines(holder);
        }
        self.unit.items[holder].storage = storage;
        if records.iter().any(|&record| record != holder) {
            self.unit.areas.insert(holder, records.into());
        }
        Some(holder)
    }
}
