//! Probes: calls that tell which paragraphs a run reaches. Only the build that `verify` makes for that has them.

use crate::ir::{Argument, Num, Paragraph, Receiver, Runtime, Stmt, Unit};

/// A probe is `PROBE_CRATE::PROBE_FUNCTION(number)`. Whoever builds the project supplies that crate.
pub const PROBE_CRATE: &str = "cob2rs_probe";
pub const PROBE_FUNCTION: &str = "reached";

/// Numbers them in the order of the source, as the inventory does.
pub(crate) fn insert(units: &mut [Unit]) {
    let paragraphs =
        units.iter_mut().flat_map(|unit| unit.programs.values_mut()).flat_map(|it| it.paragraphs.values_mut());
    for (number, paragraph) in paragraphs.filter(|paragraph| takes_probe(paragraph)).enumerate() {
        let call = Runtime::new(Receiver::Path(PROBE_CRATE), PROBE_FUNCTION, [Argument::Integer(Num::int(number))]);
        paragraph.body.insert(0, Stmt::Runtime(call));
    }
}

pub(super) fn takes_probe(paragraph: &Paragraph) -> bool {
    let is_empty = paragraph.body.iter().all(|stmt| stmt.is_remark() || *stmt == Stmt::FallThrough);
    paragraph.origin.is_some() && !paragraph.is_implied && !(paragraph.section_end.is_some() && is_empty)
}
