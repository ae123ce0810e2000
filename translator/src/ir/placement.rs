//! Items whose length or position is known only at run time.

use std::ops::Range;

use super::{ItemId, Num, Operator, Place, Receiver, Runtime, Slice, Storage, Text, Unit};

/// How an item departs from a fixed stretch of whole bytes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Placement {
    /// It holds a table of varying length.
    pub varies: bool,
    /// It is a record with the length of whatever it is bound to. Its `size` means nothing.
    pub is_any_length: bool,
    /// It comes after a sibling of varying length, and moves with that one's end.
    pub slides: bool,
    /// It shares a byte with a neighbour, and so is no field of its parent. These are the half-bytes of the parent
    /// that its first occurrence has.
    pub nibbles: Option<Range<usize>>,
}

impl Unit {
    /// The size that one occurrence of `item` has now.
    pub fn current_size(&self, item: ItemId) -> Num {
        let varying: Vec<_> = self.members(item).filter(|&member| self.has_varying_extent(member)).collect();
        let fixed =
            varying.iter().fold(self.items[item].size, |size, &id| size.saturating_sub(self.items[id].extent()));
        let extents = varying.into_iter().map(|id| self.occurrences(id).times(self.current_size(id)));
        extents.fold(Num::int(fixed), Num::plus)
    }

    /// How many characters `place` has now.
    pub fn length_of(&self, place: &Place) -> Num {
        match place.slice.as_deref() {
            None => Num::int(self.items[place.item].size),
            Some(Slice::First(length) | Slice::Part { length: Some(length), .. }) => length.clone(),
            Some(Slice::Part { .. }) => Runtime::new(Receiver::Text(Text::Item(place.clone())), "length", []).integer(),
        }
    }

    /// Whether `place` is the whole of a record of any length.
    pub fn is_whole_of_any_length(&self, place: &Place) -> bool {
        self.items[place.item].placement.is_any_length && place.slice.as_deref().is_none_or(|it| *it == Slice::WHOLE)
    }

    /// How many occurrences `table` has now.
    pub fn occurrences(&self, table: ItemId) -> Num {
        let occurs = self.items[table].occurs.as_ref();
        occurs.map_or(Num::int(1), |occurs| occurs.depending_on.map_or(Num::int(occurs.max), Num::of))
    }

    /// How far `item` now lies from the offset that it has in its parent when all tables are full.
    pub fn slide(&self, item: ItemId) -> Num {
        let (this, mut slide) = (&self.items[item], Num::int(0));
        let siblings = this.parent.filter(|_| this.placement.slides).into_iter().flat_map(|it| self.members(it));
        for id in siblings.filter(|&id| self.items[id].offset < this.offset && self.has_varying_extent(id)) {
            let (count, earlier) = (self.occurrences(id), &self.items[id]);
            slide = slide.plus(match earlier.occurs.as_ref().filter(|_| !earlier.placement.varies) {
                Some(occurs) => count.apply(Operator::Subtract, Num::int(occurs.max)).times(Num::int(earlier.size)),
                None => count.times(self.current_size(id)).apply(Operator::Subtract, Num::int(earlier.extent())),
            });
        }
        slide
    }

    pub fn has_varying_extent(&self, item: ItemId) -> bool {
        let item = &self.items[item];
        item.placement.varies || item.occurs.as_ref().is_some_and(|occurs| occurs.depending_on.is_some())
    }

    /// Whether `item` may lie anywhere in the storage of its record.
    pub fn is_displaced(&self, item: ItemId) -> bool {
        self.ancestry(item).map(|id| &self.items[id]).any(|step| {
            step.placement.slides || step.occurs.as_ref().is_some_and(|occurs| occurs.is_loose || step.placement.varies)
        })
    }

    /// Whether `item` is reached through a copy, because it or a group above it is not whole bytes.
    pub fn shares_bytes(&self, item: ItemId) -> bool {
        self.ancestry(item).any(|id| self.items[id].placement.nibbles.is_some())
    }

    /// The children that are fields of the struct of `group`.
    pub fn fields(&self, group: ItemId) -> impl Iterator<Item = ItemId> {
        self.items[group].children.iter().copied().filter(|&child| self.is_field(child))
    }

    pub fn is_field(&self, item: ItemId) -> bool {
        self.items[item].storage == Storage::Member && self.items[item].placement.nibbles.is_none()
    }
}

impl Num {
    /// The sum, without a term that is 0.
    pub fn plus(self, other: Self) -> Self {
        match (self.as_int(), other.as_int()) {
            (Some(0), _) => other,
            (_, Some(0)) => self,
            _ => self.apply(Operator::Add, other),
        }
    }

    /// The product, without a factor that is 1.
    pub fn times(self, other: Self) -> Self {
        match (self.as_int(), other.as_int()) {
            (Some(1), _) => other,
            (_, Some(1)) => self,
            _ => self.apply(Operator::Multiply, other),
        }
    }
}
