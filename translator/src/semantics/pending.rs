//! The vendors' clauses that are parsed, and that no other part of this pass reads.

use super::{Checker, unsupported};
use crate::source::Span;
use crate::syntax::ast::{self, Usage};

impl Checker<'_> {
    pub(super) fn refuse_pending(&mut self, program: &ast::Program) {
        let found = data(program);
        self.diagnostics.extend(found.into_iter().map(|(span, feature)| unsupported(span, feature)));
    }
}

type Found = Vec<(Span, &'static str)>;

fn data(program: &ast::Program) -> Found {
    let ast::DataDivision { files, working_storage, linkage, .. } = &program.data;
    let mut found = Found::new();
    for entry in files.iter().flat_map(|file| &file.records).chain(working_storage).chain(linkage) {
        let clauses = &entry.clauses;
        found.extend(clauses.size.map(|size| (size.span, "the SIZE clause")));
        found.extend(clauses.size_depending_on.iter().map(|name| (name.name.span, "an item of varying length")));
        let is_pending = |usage| matches!(usage, Usage::Display1 | Usage::Ascii | Usage::Ebcdic | Usage::Databus);
        found.extend(clauses.usage.filter(|usage| is_pending(usage.value)).map(|usage| (usage.span, "this USAGE")));
    }
    found
}
