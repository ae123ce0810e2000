//! USE procedures, and which one a failed file verb runs.

use crate::ir::{FileId, Organization, ParagraphId, ProgramId, Range, Stmt, rewrite};
use crate::semantics::report::Report;
use crate::semantics::{Checked, Checker, unsupported};
use crate::source::Span;
use crate::syntax::ast::{self, ErrorTarget, OpenMode, Use};

/// A USE AFTER ERROR procedure, for one file or one open mode.
#[derive(Clone, Copy)]
pub(in crate::semantics) struct Declarative {
    file: Option<FileId>,
    mode: Option<OpenMode>,
    is_global: bool,
    range: Range,
}

impl Checker<'_> {
    pub(super) fn declarative(
        &mut self,
        section: &ast::Section,
        header: ParagraphId,
        program: &ast::Program,
        reports: &mut [Report],
    ) -> Checked<()> {
        let Some(usage) = &section.usage else { return Ok(()) };
        let range = Range { first: header, last: self.procedures.section_ends[&header] };
        match &usage.value {
            Use::AfterError { giving, .. } if !giving.is_empty() => Err(unsupported(usage.span, "USE with GIVING")),
            Use::Labels(_) => Err(unsupported(usage.span, "a label procedure")),
            Use::FormOverflow(_) => Err(unsupported(usage.span, "USE FOR FORM-OVERFLOW")),
            Use::AfterError { is_global, target, .. } => {
                let declarative = |file, mode| Declarative { file, mode, is_global: *is_global, range };
                let declaratives = match target {
                    ErrorTarget::Mode(mode) => vec![declarative(None, Some(*mode))],
                    ErrorTarget::Files(names) => names
                        .iter()
                        .map(|name| Ok(declarative(Some(self.file(name)?), None)))
                        .collect::<Checked<_>>()?,
                };
                self.scope_mut().declaratives.extend(declaratives);
                Ok(())
            }
            Use::BeforeReporting { group, .. } => self.before_reporting(reports, group, range),
            Use::ForDebugging(targets) => self.debugging_section(targets, range, program),
        }
    }

    /// The procedures for an error on `file`, in order of precedence. Only the last can be for every open mode.
    pub(in crate::semantics) fn error_procedures(
        &mut self,
        file: FileId,
        span: Span,
    ) -> Checked<Vec<(Option<OpenMode>, Range)>> {
        let mut found: Vec<(Option<OpenMode>, Range)> = Vec::new();
        let is_sort = self.unit.files[file].organization == Organization::Sort;
        for program in Vec::from_iter(self.enclosing()) {
            let mut visible = self.scopes[program.index()].declaratives.clone();
            visible.retain(|it| it.is_global || program == self.current);
            if let Some(own) = visible.iter().find(|it| it.file == Some(file)) {
                found.push((None, self.inherit(program, own.range, span)?));
                break;
            }
            for by_mode in visible.iter().filter(|it| it.mode.is_some() && !is_sort) {
                if found.iter().all(|(mode, _)| *mode != by_mode.mode) {
                    found.push((by_mode.mode, self.inherit(program, by_mode.range, span)?));
                }
            }
        }
        Ok(found)
    }

    /// Where `range` of `program` is in the current program.
    ///
    /// A containing program is borrowed for as long as it is calling, so the contained one runs its own copy of the
    /// procedures, on data that the run unit holds for both.
    pub(in crate::semantics) fn inherit(&mut self, program: ProgramId, range: Range, span: Span) -> Checked<Range> {
        if program == self.current {
            return Ok(range);
        }
        if self.unit.programs[program].switches.ids().next().is_some() {
            return Err(unsupported(span, "a GLOBAL procedure of a program that uses ALTER"));
        }
        let next = self.paragraphs().next_id();
        let base = *self.procedures.inherited.entry(program).or_insert(next);
        let moved = |id: ParagraphId| ParagraphId::at(base.index() + id.index());
        let moved_range = |range: Range| Range { first: moved(range.first), last: moved(range.last) };
        if base == next {
            for mut paragraph in Vec::from_iter(self.unit.programs[program].paragraphs.values().cloned()) {
                rewrite(&mut paragraph.body, &mut |stmt, out| {
                    out.push(match stmt {
                        Stmt::GoTo(target) => Stmt::GoTo(moved(target)),
                        Stmt::Perform(range) => Stmt::Perform(moved_range(range)),
                        other => other,
                    });
                });
                (paragraph.section_end, paragraph.is_implied) = (paragraph.section_end.map(moved), true);
                self.paragraphs().add(paragraph);
            }
        }
        Ok(moved_range(range))
    }
}
