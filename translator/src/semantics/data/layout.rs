//! Offsets, sizes and slack bytes, and which records share storage.
//!
//! Positions in a group count half-bytes, because a Burroughs COMP-2 item may start or end in the middle of a byte.

use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Item, ItemId, Kind, Storage};
use crate::semantics::Checker;

/// GnuCOBOL's limit, and twice IBM's.
pub const LARGEST_ITEM: usize = 256 << 20;

impl Checker<'_> {
    pub(in crate::semantics) fn lay_out(&mut self, record: ItemId) {
        self.lay_out_at(record, 0, false);
        if self.unit.items[record].extent() > LARGEST_ITEM {
            let message = format!("{} is larger than {} MiB", self.unit.items[record].label(), LARGEST_ITEM >> 20);
            self.diagnostics.push(Diagnostic::error(Code::Limit, self.notes(record).span, message));
        }
    }

    /// Returns the widest boundary that anything in `id` is aligned to. With `is_pinned`, no slack may come first.
    fn lay_out_at(&mut self, id: ItemId, offset: usize, is_pinned: bool) -> usize {
        self.unit.items[id].offset = offset;
        let (notes, slack) = (self.notes(id), self.rules.data.slack);
        if self.unit.items[id].kind != Kind::Group {
            let by_chance = |boundary| slack.keeps_chance_alignment && offset.is_multiple_of(boundary);
            return notes.boundary.filter(|&boundary| notes.is_synchronized || by_chance(boundary)).unwrap_or(1);
        }
        let children = std::mem::take(&mut self.unit.items[id].children);
        // `filled` is the offset up to which the group has fields.
        let (mut end, mut filled, mut base, mut widest) = (2 * offset, offset, 2 * offset, 1);
        for (position, &child) in children.iter().enumerate() {
            let (is_member, nibbles) = (self.unit.items[child].storage == Storage::Member, self.nibble_size(child));
            let is_first = is_pinned && position == 0;
            if is_member {
                let notes = self.notes(child);
                let boundary = notes.boundary.filter(|_| notes.is_synchronized && !is_first).unwrap_or(1);
                base = if nibbles.is_some() { end } else { end.next_multiple_of(2 * boundary) };
            }
            widest = widest.max(self.lay_out_at(child, base / 2, is_first || !is_member && slack.spares_redefinitions));
            let item = &self.unit.items[child];
            let (size, count) = (nibbles.unwrap_or(2 * item.size), item.occurs.as_ref().map_or(1, |occurs| occurs.max));
            let child_end = base + size.saturating_mul(count).min(2 * LARGEST_ITEM + 2);
            let has_neighbour = || {
                let mut later = children[position + 1..].iter();
                let next = later.find(|&&next| self.unit.items[next].storage == Storage::Member);
                next.is_some_and(|&next| self.nibble_size(next).is_some())
            };
            if base % 2 == 1 || size % 2 == 1 && (count > 1 || has_neighbour()) {
                self.unit.items[child].placement.nibbles = Some(base - 2 * offset..base - 2 * offset + size);
            } else if is_member {
                self.pad(id, &mut filled, base / 2);
                filled = child_end.div_ceil(2);
            }
            self.unit.items[id].children.push(child);
            end = end.max(child_end);
        }
        let size = end.div_ceil(2) - offset;
        let size = if self.unit.items[id].occurs.is_some() { size.next_multiple_of(widest) } else { size };
        self.pad(id, &mut filled, offset + size);
        self.unit.items[id].size = size;
        widest
    }

    /// The half-bytes of one occurrence of an item that has nothing but COMP-2 digits.
    pub(in crate::semantics) fn nibble_size(&self, id: ItemId) -> Option<usize> {
        self.notes.get(&id).and_then(|notes| notes.nibbles)
    }

    /// Works out [`Self::nibble_size`] for an item whose children have theirs.
    pub(super) fn count_nibbles(&self, id: ItemId) -> Option<usize> {
        let item = &self.unit.items[id];
        if let Kind::Number(numeric) = item.kind {
            return numeric.nibbles();
        }
        let (mut base, mut end) = (0_usize, 0_usize);
        for &child in &item.children {
            let (is_member, occurs) =
                (self.unit.items[child].storage == Storage::Member, &self.unit.items[child].occurs);
            base = if is_member { end } else { base };
            let extent = self.nibble_size(child)?.saturating_mul(occurs.as_ref().map_or(1, |occurs| occurs.max));
            end = end.max(base + extent.min(2 * LARGEST_ITEM + 2));
        }
        (end > 0).then_some(end)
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
