//! Report Writer. Each report becomes a few private items and paragraphs, and its verbs perform those.
//!
//! A control's *level* is its place among the controls: FINAL is 0, and the most minor has the highest.

mod controls;
mod description;
mod page;

use super::{Checked, Checker, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Block, FileId, ItemId, Kind, ProgramId, Range, Stmt};
use crate::semantics::synthetic::set;
use crate::source::Span;
use crate::syntax::ast::{self, GroupType, LinePosition, Name, NextGroup, QualifiedName, ReportEntry};

/// A report, as the verbs see it.
#[derive(Clone)]
pub(super) struct ReportVerbs {
    name: String,
    is_global: bool,
    initiate: Range,
    terminate: Range,
    /// GENERATE of the report itself, and then of each named DETAIL group.
    generate: Vec<(String, Range)>,
}

/// A report description, checked, with the items that hold its state.
pub(super) struct Report<'a> {
    source: &'a ast::Report,
    files: Vec<FileId>,
    page: Option<Page>,
    /// The item of each level after FINAL.
    controls: Vec<ItemId>,
    groups: Vec<Group<'a>>,
    state: State,
}

#[derive(Clone, Copy)]
struct Page {
    lines: u32,
    heading: u32,
    first_detail: u32,
    last_detail: u32,
    footing: u32,
}

#[derive(Clone, Copy)]
struct State {
    line_counter: ItemId,
    page_counter: ItemId,
    /// The last line of the page that is on paper. NEXT GROUP can take LINE-COUNTER past it.
    printed: ItemId,
    /// 0 when not initiated, 1 before the first GENERATE, and 2 after it.
    stage: ItemId,
    page_has_body: ItemId,
    /// A NEXT GROUP line that is kept for the next page, or 0.
    saved_line: ItemId,
    /// The most major level that has changed.
    break_level: ItemId,
    line: ItemId,
}

struct Group<'a> {
    name: String,
    head: &'a ReportEntry,
    kind: GroupKind,
    lines: Vec<(LinePosition, Vec<Field<'a>>)>,
    /// The entries that have a SUM, printed or not, each with its counter.
    sums: Vec<(&'a ReportEntry, ItemId)>,
    /// Every SOURCE, printed or not.
    sources: Vec<&'a ast::Expr>,
    next_group: Option<NextGroup>,
    /// Is 1 while GROUP INDICATE fields are due.
    indicate: Option<ItemId>,
    /// Its USE BEFORE REPORTING procedure.
    before: Option<Range>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum GroupKind {
    ReportHeading,
    PageHeading,
    ControlHeading(usize),
    Detail,
    ControlFooting(usize),
    PageFooting,
    ReportFooting,
}

struct Field<'a> {
    entry: &'a ReportEntry,
    column: usize,
    kind: Kind,
    size: usize,
    counter: Option<ItemId>,
}

impl Checker<'_> {
    /// Checks the report section, and declares its counters.
    pub(super) fn report_section<'a>(&mut self, program: &'a ast::Program) -> Vec<Report<'a>> {
        for name in program.data.files.iter().flat_map(|file| &file.reports) {
            if !program.data.reports.iter().any(|report| report.name.text == name.text) {
                self.diagnostics.push(Diagnostic::error(
                    Code::Undefined,
                    name.span,
                    format!("{} has no RD entry", name.text),
                ));
            }
        }
        let reports: Vec<_> = program.data.reports.iter().map(|report| self.describe_report(report, program)).collect();
        reports.into_iter().filter_map(|report| self.reported(report)).collect()
    }

    /// Attaches a USE BEFORE REPORTING procedure to its group.
    pub(super) fn before_reporting(
        &self,
        reports: &mut [Report],
        name: &QualifiedName,
        procedure: Range,
    ) -> Checked<()> {
        let is_meant = |report: &&mut Report| name.qualifiers.iter().all(|it| it.text == report.source.name.text);
        let mut groups = reports
            .iter_mut()
            .filter(is_meant)
            .flat_map(|report| &mut report.groups)
            .filter(|it| it.name == name.name.text);
        match (groups.next(), groups.next()) {
            (Some(group), None) => {
                group.before = Some(procedure);
                Ok(())
            }
            _ => error(
                Code::Undefined,
                name.name.span,
                format!("{} is not one report group of this program", name.name.text),
            ),
        }
    }

    pub(super) fn report_procedures(&mut self, reports: &[Report]) {
        for report in reports {
            let verbs = self.report_verbs(report);
            let verbs = self.reported(verbs);
            self.scope_mut().reports.extend(verbs);
        }
    }

    pub(super) fn initiate(&mut self, name: &Name) -> Checked<Block> {
        self.report_verb(name, &[], |report| (report.name == name.text).then_some(report.initiate))
    }

    pub(super) fn terminate(&mut self, name: &Name) -> Checked<Block> {
        self.report_verb(name, &[], |report| (report.name == name.text).then_some(report.terminate))
    }

    pub(super) fn generate(&mut self, name: &QualifiedName) -> Checked<Block> {
        let named = |report: &ReportVerbs| {
            report.generate.iter().find(|(it, _)| *it == name.name.text).map(|(_, range)| *range)
        };
        self.report_verb(&name.name, &name.qualifiers, named)
    }

    pub(super) fn suppress(&self, span: Span) -> Checked<Block> {
        match self.scope().print_switch {
            Some(switch) => Ok(vec![set(switch, 1)]),
            None => error(Code::InvalidStatement, span, "SUPPRESS belongs in a USE BEFORE REPORTING procedure"),
        }
    }

    fn report_verb(
        &mut self,
        name: &Name,
        qualifiers: &[Name],
        pick: impl Fn(&ReportVerbs) -> Option<Range>,
    ) -> Checked<Block> {
        let in_program = |program: ProgramId| -> Vec<_> {
            let reports =
                self.scopes[program.index()].reports.iter().filter(|it| it.is_global || program == self.current);
            reports
                .filter(|it| qualifiers.iter().all(|q| q.text == it.name))
                .filter_map(&pick)
                .map(|range| (program, range))
                .collect()
        };
        let found = self.enclosing().map(in_program).find(|found| !found.is_empty()).unwrap_or_default();
        match found[..] {
            [(program, range)] => Ok(vec![Stmt::Perform(self.inherit(program, range, name.span)?)]),
            [] => error(Code::Undefined, name.span, format!("{} is not a report that this verb can use", name.text)),
            _ => error(Code::Ambiguous, name.span, format!("more than one report has a group named {}", name.text)),
        }
    }
}

impl GroupKind {
    fn of(written: &GroupType, level: impl Fn(Option<&ast::Control>) -> Checked<usize>) -> Checked<Self> {
        Ok(match written {
            GroupType::ReportHeading => Self::ReportHeading,
            GroupType::PageHeading => Self::PageHeading,
            GroupType::ControlHeading(control) => Self::ControlHeading(level(control.as_ref())?),
            GroupType::Detail => Self::Detail,
            GroupType::ControlFooting(control) => Self::ControlFooting(level(control.as_ref())?),
            GroupType::PageFooting => Self::PageFooting,
            GroupType::ReportFooting => Self::ReportFooting,
        })
    }

    fn is_body(self) -> bool {
        matches!(self, Self::ControlHeading(_) | Self::Detail | Self::ControlFooting(_))
    }

    fn words(self) -> &'static str {
        match self {
            Self::ReportHeading => "REPORT-HEADING",
            Self::PageHeading => "PAGE-HEADING",
            Self::ControlHeading(_) => "CONTROL-HEADING",
            Self::Detail => "DETAIL",
            Self::ControlFooting(_) => "CONTROL-FOOTING",
            Self::PageFooting => "PAGE-FOOTING",
            Self::ReportFooting => "REPORT-FOOTING",
        }
    }
}
