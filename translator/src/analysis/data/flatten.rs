//! Dissolves the groups that only file their members under a heading, such as `01 WORK-FIELDS`.

use crate::analysis::Usage;
use crate::ir::{ItemId, Storage, Unit};

/// Words that say nothing of what a group holds.
const HEADINGS: &str = "WS W WK WORK WORKING STORAGE MISC MISCELLANEOUS VARIABLES VARS FIELDS AREA AREAS ITEMS DATA \
    PROGRAM GENERAL COMMON OTHER LOCAL GLOBAL COMP COMP3 TEMP TEMPORARY SWITCHES FLAGS INDICATORS SUBSCRIPTS INDEXES \
    CONSTANTS LITERALS AND";

/// Makes records of the members of `record`, whose layout nothing sees, if that reads better. Returns those in use.
pub(super) fn dissolve(unit: &mut Unit, usage: &mut Usage, record: ItemId) -> Vec<ItemId> {
    let group = &unit.items[record];
    let used = Vec::from_iter(group.children.iter().copied().filter(|member| usage.reached.contains(member)));
    let is_heading =
        group.name.iter().flat_map(|name| name.split('-')).all(|word| HEADINGS.split(' ').any(|it| it == word));
    let wraps_a_table =
        matches!(used[..], [only] if unit.items[only].occurs.is_some() && unit.items[only].name.is_some());
    let is_one_thing = group.occurs.is_some() || usage.written.contains(&record);
    if is_one_thing || !(is_heading || wraps_a_table) || !used.iter().all(|&member| unit.is_field(member)) {
        return Vec::new();
    }
    let comments = std::mem::take(&mut unit.items[record].comments);
    used.iter().take(1).for_each(|&first| drop(unit.items[first].comments.splice(0..0, comments.clone())));
    for member in std::mem::take(&mut unit.items[record].children) {
        (unit.items[member].parent, unit.items[member].storage) = (None, Storage::Working);
    }
    unit.items[record].size = 0;
    usage.holders.remove(&record);
    usage.holders.extend(&used);
    used
}
