//! Probes: calls that tell which paragraphs a run reaches. Only the build that `verify` makes for that has them.

use std::collections::HashMap;

use crate::ir::{Argument, Num, Paragraph, Receiver, Runtime, Stmt, Unit};

/// A probe is `PROBE_CRATE::PROBE_FUNCTION(number)`. Whoever builds the project supplies that crate.
pub const PROBE_CRATE: &str = "cob2rs_probe";
pub const PROBE_FUNCTION: &str = "reached";

/// Numbers them in the order of the source, as the inventory does.
pub(crate) fn insert(units: &mut [Unit]) {
    let mut numbers = 0_usize..;
    for unit in units {
        // A nested program runs its own copy of a GLOBAL declarative, which counts as the original.
        let mut originals = HashMap::new();
        for paragraph in unit.programs.values_mut().flat_map(|program| program.paragraphs.values_mut()) {
            let identity = (paragraph.name.clone(), paragraph.origin.clone());
            let number = match takes_probe(paragraph) {
                true => numbers.next().inspect(|&number| _ = originals.insert(identity, number)),
                false => originals.get(&identity).copied(),
            };
            let probe = |number| {
                Runtime::new(Receiver::Path(PROBE_CRATE), PROBE_FUNCTION, [Argument::Integer(Num::int(number))])
            };
            paragraph.body.splice(0..0, number.map(probe).map(Stmt::Runtime));
        }
    }
}

pub(super) fn takes_probe(paragraph: &Paragraph) -> bool {
    let is_empty = paragraph.body.iter().all(|stmt| stmt.is_remark() || *stmt == Stmt::FallThrough);
    paragraph.origin.is_some() && !paragraph.is_implied && !(paragraph.section_end.is_some() && is_empty)
}
