//! USE procedures, and which one a failed file verb runs.

use crate::diagnostics::Code;
use crate::ir::{
    Block, FileId, ItemId, Organization, ParagraphId, Place, ProgramId, Range, Receiver, Runtime, Stmt, Storage, Text,
    rewrite,
};
use crate::semantics::files::Medium;
use crate::semantics::report::Report;
use crate::semantics::verbs::Used;
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{self, ErrorTarget, OpenMode, Use};

/// A USE AFTER ERROR procedure, for one file or one open mode.
#[derive(Clone, Copy)]
pub(in crate::semantics) struct Declarative {
    file: Option<FileId>,
    mode: Option<OpenMode>,
    is_global: bool,
    range: Range,
    /// The items that receive the kind of error, and the block at fault.
    giving: [Option<ItemId>; 2],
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
            Use::AfterError { is_global, target, giving } => {
                let giving = self.giving(giving)?;
                let declarative = |(file, mode)| Declarative { file, mode, is_global: *is_global, range, giving };
                let declaratives = self.use_targets(target)?.into_iter().map(declarative);
                self.scope_mut().declaratives.extend(declaratives);
                Ok(())
            }
            Use::Labels(labels) => self.label_procedure(labels, range, usage.span),
            Use::FormOverflow(names) => names.iter().try_for_each(|name| self.overflow_procedure(name, range)),
            Use::BeforeReporting { group, .. } => self.before_reporting(reports, group, range),
            Use::ForDebugging(targets) => self.debugging_section(targets, range, program),
        }
    }

    /// The files, or the open mode, that a USE statement is for.
    pub(super) fn use_targets(&self, target: &ErrorTarget) -> Checked<Vec<(Option<FileId>, Option<OpenMode>)>> {
        match target {
            ErrorTarget::Mode(mode) => Ok(vec![(None, Some(*mode))]),
            ErrorTarget::Files(names) => names.iter().map(|name| Ok((Some(self.file(name)?), None))).collect(),
        }
    }

    fn giving(&mut self, names: &[ast::QualifiedName]) -> Checked<[Option<ItemId>; 2]> {
        let mut items = [None; 2];
        for (name, slot) in names.iter().zip(&mut items) {
            if !self.rules.files.cancels_on_misuse {
                return Err(unsupported(name.name.span, "USE with GIVING"));
            }
            let item = self.whole_item(name)?;
            if self.unit.items[self.unit.holder_of(item)].storage == Storage::Linkage {
                self.give_storage(&[item]);
            }
            *slot = Some(item);
        }
        Ok(items)
    }

    fn overflow_procedure(&mut self, name: &ast::Name, range: Range) -> Checked<()> {
        let file = self.used(self.file(name)?, name.span, false)?;
        if file.info.vendor.medium != Medium::Printer || file.organization != Organization::Line {
            return error(Code::VendorVerb, name.span, format!("{} is not assigned to a printer", name.text));
        }
        self.assume_form(name.span);
        self.remove_step(file.id, "skipping_at_overflow");
        self.procedures.overflow_procedures.insert(file.id, range);
        Ok(())
    }

    /// What follows a WRITE to a printer that has a USE FOR FORM-OVERFLOW, except in that procedure itself.
    pub(in crate::semantics) fn form_overflow(&self, file: &Used) -> Option<Stmt> {
        let range = *self.procedures.overflow_procedures.get(&file.id)?;
        let is_inside = self.procedures.current_section() == Some(range.first);
        (!is_inside).then(|| Stmt::when(file.call("is_end_of_page", []).holds(), vec![Stmt::Perform(range)]))
    }

    /// The procedures for an error on `file`, in order of precedence. Only the last can be for every open mode.
    pub(in crate::semantics) fn error_procedures(
        &mut self,
        file: FileId,
        span: Span,
    ) -> Checked<Vec<(Option<OpenMode>, Block)>> {
        let mut found: Vec<(Option<OpenMode>, Block)> = Vec::new();
        let is_sort = self.unit.files[file].organization == Organization::Sort;
        for program in Vec::from_iter(self.enclosing()) {
            let mut visible = self.scopes[program.index()].declaratives.clone();
            visible.retain(|it| it.is_global || program == self.current);
            if let Some(own) = visible.iter().find(|it| it.file == Some(file)) {
                found.push((None, self.recovery(program, own, file, span)?));
                break;
            }
            for by_mode in visible.iter().filter(|it| it.mode.is_some() && !is_sort) {
                if found.iter().all(|(mode, _)| *mode != by_mode.mode) {
                    found.push((by_mode.mode, self.recovery(program, by_mode, file, span)?));
                }
            }
        }
        Ok(found)
    }

    /// Fills the items of GIVING, and runs the procedure.
    fn recovery(&mut self, program: ProgramId, declarative: &Declarative, file: FileId, span: Span) -> Checked<Block> {
        let values = [
            Runtime::new(Receiver::File(file), "error_bytes", []).text(),
            Text::Item(self.file_info(file, span)?.area),
        ];
        let is_sort = self.unit.files[file].organization == Organization::Sort;
        let given = values.into_iter().zip(declarative.giving).filter(|_| !is_sort);
        let mut block = Vec::from_iter(given.filter_map(|(from, to)| Some(Stmt::Fill { from, to: Place::of(to?) })));
        block.push(Stmt::Perform(self.inherit(program, declarative.range, span)?));
        Ok(block)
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
