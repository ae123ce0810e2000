//! The entries of the report section.

use super::expression::qualified_name;
use super::{Builder, spanned};
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn report_section_entry(&mut self, node: &Node, reports: &mut Vec<Report>) {
        if node.rule == Rule::report_description {
            reports.push(self.report(node));
        } else if let Some(report) = reports.last_mut() {
            report.entries.push(self.report_entry(node));
        } else {
            self.report_orphan(node, "an RD");
        }
    }

    fn report(&mut self, node: &Node) -> Report {
        let mut report = Report {
            name: node.get(Rule::name).name(),
            is_global: node.has(Rule::global_clause),
            controls: node
                .all(Rule::control_clause)
                .flat_map(|clause| clause.all(Rule::control))
                .map(control)
                .collect(),
            comments: self.comments_of(node),
            span: node.span(),
            ..Report::default()
        };
        for clause in node.all(Rule::code_clause) {
            let code = self.expr(clause.get(Rule::operand));
            self.set(&mut report.code, code, clause);
        }
        for clause in node.all(Rule::page_clause) {
            let page = self.page_limits(clause);
            self.set(&mut report.page, page, clause);
        }
        report
    }

    fn page_limits(&mut self, node: &Node) -> PageLimits {
        let (mut heading, mut first_detail, mut last_detail, mut footing) = (None, None, None, None);
        for region in node.all(Rule::page_region) {
            let slot = match region.first().rule {
                Rule::HEADING => &mut heading,
                Rule::FIRST => &mut first_detail,
                Rule::LAST => &mut last_detail,
                _ => &mut footing,
            };
            let line = self.integer(region.get(Rule::integer));
            self.set(slot, line, region);
        }
        let lines = self.integer(node.get(Rule::integer));
        PageLimits { lines, heading, first_detail, last_detail, footing, span: node.span() }
    }

    fn report_entry(&mut self, node: &Node) -> ReportEntry {
        let mut entry = ReportEntry {
            level: self.level(node, &[]),
            name: node.find(Rule::name).map(Node::name),
            clauses: self.data_clauses(node),
            comments: self.comments_of(node),
            span: node.span(),
            ..ReportEntry::default()
        };
        for clause in &node.children {
            let number = self.integer_in(clause);
            match clause.rule {
                Rule::type_clause => self.set(&mut entry.group_type, spanned(group_type(clause), clause), clause),
                Rule::line_clause => {
                    let line = match number {
                        Some(lines) if clause.has(Rule::plus) => LinePosition::Plus(lines),
                        Some(line) if !clause.has(Rule::NEXT) => LinePosition::Absolute(line),
                        line => LinePosition::NextPage(line),
                    };
                    self.set(&mut entry.line, spanned(line, clause), clause);
                }
                Rule::next_group_clause => {
                    let numbered = if clause.has(Rule::plus) { NextGroup::Plus } else { NextGroup::Absolute };
                    let next = number.map_or(NextGroup::NextPage, numbered);
                    self.set(&mut entry.next_group, spanned(next, clause), clause);
                }
                Rule::column_clause => self.set(&mut entry.column, spanned(number.unwrap_or(1), clause), clause),
                Rule::source_clause => {
                    let source = self.expr(clause.get(Rule::operand));
                    self.set(&mut entry.source, source, clause);
                }
                Rule::sum_clause => entry.sums.push(Sum {
                    operands: self.exprs(clause, Rule::identifier),
                    upon: clause.all(Rule::qualified_name).map(qualified_name).collect(),
                }),
                Rule::reset_clause => self.set(&mut entry.reset_on, control(clause.get(Rule::control)), clause),
                Rule::group_indicate_clause => self.set(&mut entry.group_indicate, clause.span(), clause),
                _ => {}
            }
        }
        entry
    }
}

fn control(node: &Node) -> Control {
    node.find(Rule::qualified_name).map_or(Control::Final, |name| Control::Item(qualified_name(name)))
}

fn group_type(node: &Node) -> GroupType {
    let is_heading = [Rule::HEADING, Rule::RH, Rule::PH, Rule::CH].into_iter().any(|rule| node.has(rule));
    let control = node.find(Rule::control).map(control);
    match (node.children[1 + usize::from(node.has(Rule::IS))].rule, is_heading) {
        (Rule::DETAIL, _) => GroupType::Detail,
        (Rule::REPORT | Rule::RH, true) => GroupType::ReportHeading,
        (Rule::REPORT | Rule::RF, false) => GroupType::ReportFooting,
        (Rule::PAGE | Rule::PH, true) => GroupType::PageHeading,
        (Rule::PAGE | Rule::PF, false) => GroupType::PageFooting,
        (_, true) => GroupType::ControlHeading(control),
        (_, false) => GroupType::ControlFooting(control),
    }
}
