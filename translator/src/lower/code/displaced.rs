//! The path to an item that slides, or that a subscript may put outside its table.

use quote::quote;

use super::Coder;
use super::place::Path;
use crate::ir::{ItemId, Num, Operator, Place};

impl Coder<'_, '_> {
    /// Goes from the record that holds the storage to the last step towards `place` whose position is computed.
    /// Returns that step too, if there is one.
    pub(super) fn displaced(&mut self, holder: Path, place: &Place, is_mutable: bool) -> (Path, Option<ItemId>) {
        let unit = self.unit;
        let (mut anchor, mut distance, mut subscripts, mut loose) = (None, Num::int(0), Vec::new(), Vec::new());
        let (mut given, mut is_shifted) = (place.subscripts.iter(), false);
        let steps: Vec<_> = unit.ancestry(place.item).collect();
        for id in steps.into_iter().rev().take_while(|&id| unit.items[id].placement.nibbles.is_none()) {
            let item = &unit.items[id];
            let mut is_computed = item.placement.slides;
            distance = distance.plus(unit.slide(id));
            if let Some(subscript) = item.occurs.as_ref().and_then(|_| given.next()) {
                let before = subscript.clone().apply(Operator::Subtract, Num::int(1));
                is_shifted |= item.placement.varies;
                if self.may_stray(id, subscript) {
                    (is_computed, distance) = (true, distance.plus(before.times(unit.current_size(id))));
                    subscripts.push(Num::int(1));
                    loose.push(subscript);
                } else {
                    if item.placement.varies {
                        let change = unit.current_size(id).apply(Operator::Subtract, Num::int(item.size));
                        (is_computed, distance) = (true, distance.plus(before.times(change)));
                    }
                    subscripts.push(subscript.clone());
                }
            }
            is_shifted |= item.placement.slides;
            anchor = is_computed.then_some((id, subscripts.len())).or(anchor);
        }
        let Some((anchor, depth)) = anchor else { return (holder, None) };
        let (method, position, depth) = match loose[..] {
            [subscript] if !is_shifted => ("reach", subscript, depth - 1),
            _ => ("shifted", &distance, depth),
        };
        let record = Path { tokens: quote!(record), is_reference: true, is_direct: true };
        let part = self.walk(record, None, anchor, &subscripts[..depth], false).borrowed(false);
        let position = self.position(position);
        (holder.through(method, is_mutable, quote!(|record| #part, #position)), Some(anchor))
    }

    /// Whether `subscript` may rightly lead outside `table`, which it cannot if the table is all of its record.
    fn may_stray(&self, table: ItemId, subscript: &Num) -> bool {
        let item = &self.unit.items[table];
        item.occurs.as_ref().is_some_and(|occurs| {
            occurs.is_loose
                && subscript.as_int().is_none_or(|value| !(1..=occurs.max as i128).contains(&value))
                && item.extent() < self.unit.items[self.unit.holder_of(table)].extent()
        })
    }
}
