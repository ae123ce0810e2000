//! Where a record only gives its VALUEs to one that redefines it, makes that one the field.

use foldhash::HashSet;

use crate::ir::{Access, Place, Storage, Unit, Visitor};

pub fn choose(unit: &mut Unit) {
    if unit.areas.is_empty() {
        return;
    }
    let mut used = HashSet::default();
    let mut note = |place: &Place, _: Access| _ = used.insert(unit.record_of(place.item));
    for program in unit.programs.values() {
        program.paragraphs.values().for_each(|paragraph| note.block(&paragraph.body));
    }
    for (old, records) in std::mem::take(&mut unit.areas) {
        let size = unit.items[old].extent();
        let is_free = unit.items[old].storage == Storage::Working && !used.contains(&old);
        let better =
            records.iter().copied().find(|id| is_free && used.contains(id) && unit.items[*id].extent() == size);
        let is_local = unit.programs[unit.items[old].owner].locals.contains(&old);
        let holder = better.filter(|_| !is_local).unwrap_or(old);
        for &record in records.iter().filter(|_| holder != old) {
            unit.items[record].storage = if record == holder { Storage::Working } else { Storage::Redefines(holder) };
        }
        unit.areas.insert(holder, records);
    }
}
