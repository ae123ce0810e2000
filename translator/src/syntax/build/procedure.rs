//! Sections, paragraphs and sentences.

use super::expression::qualified_name;
use super::io::open_mode;
use super::{Builder, spanned};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn procedure_header(&mut self, node: &Node, division: &mut ProcedureDivision) {
        division.using = parameters(node);
        division.chaining = node.find(Rule::chaining_phrase).map(Node::names).unwrap_or_default();
        division.returning = node.find(Rule::name).map(Node::name);
        division.span = node.span();
    }

    /// Adds a header, a USE statement or a sentence to the sections so far.
    pub(super) fn procedure_unit(&mut self, nodes: &[Node], sections: &mut Vec<Section>, in_declaratives: bool) {
        let (node, span) = (&nodes[0], nodes[0].span());
        if node.has(Rule::SECTION) {
            let segment = node.after(Rule::SECTION, Rule::integer).map(|number| self.integer(number));
            let comments = self.comments_before(node);
            return sections.push(Section { name: Some(node.name()), segment, comments, span, ..Section::default() });
        }
        let section = last_or_push(sections, || Section { span, ..Section::default() });
        match node.rule {
            Rule::procedure_header => {
                let comments = self.comments_before(node);
                section.paragraphs.push(Paragraph { name: Some(node.name()), sentences: Vec::new(), comments, span });
            }
            Rule::use_statement if in_declaratives && section.name.is_some() && section.paragraphs.is_empty() => {
                self.set(&mut section.usage, spanned(use_statement(node), node), node);
            }
            Rule::use_statement => {
                self.error(Code::Misplaced, span, "USE must directly follow a section header in the declaratives");
            }
            _ => {
                let statements = nodes.iter().map(|statement| self.statement(statement)).collect();
                let paragraph = last_or_push(&mut section.paragraphs, || Paragraph { span, ..Paragraph::default() });
                paragraph.sentences.push(Sentence { statements, span });
            }
        }
    }

    pub(super) fn require_use_statements(&mut self, declaratives: &[Section]) {
        // After an error, the likely cause is that the statement was refused.
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            // Later sections without one are routines that the others perform.
            for section in declaratives.iter().take(1).filter(|section| section.usage.is_none()) {
                self.error(Code::Misplaced, section.span, "a declarative starts with a section header and USE");
            }
        }
    }
}

fn last_or_push<T>(items: &mut Vec<T>, first: impl FnOnce() -> T) -> &mut T {
    if items.is_empty() {
        items.push(first());
    }
    let last = items.len() - 1;
    &mut items[last]
}

/// The USING phrase of a procedure division header or an ENTRY statement.
pub(super) fn parameters(node: &Node) -> Vec<Parameter> {
    let mut mode = PassingMode::Reference;
    let mut parameters = Vec::new();
    for child in node.all(Rule::parameters).flat_map(|phrase| &phrase.children) {
        match child.rule {
            Rule::REFERENCE => mode = PassingMode::Reference,
            Rule::VALUE => mode = PassingMode::Value,
            Rule::name => parameters.push(Parameter { name: child.name(), mode }),
            _ => {}
        }
    }
    parameters
}

fn use_statement(node: &Node) -> Use {
    let is_global = node.has(Rule::GLOBAL);
    if let Some(debugging) = node.find(Rule::use_debugging) {
        Use::ForDebugging(debugging.all(Rule::debug_target).map(debug_target).collect())
    } else if let Some(reporting) = node.find(Rule::use_reporting) {
        Use::BeforeReporting { is_global, group: qualified_name(reporting.get(Rule::qualified_name)) }
    } else if let Some(overflow) = node.find(Rule::use_overflow) {
        Use::FormOverflow(overflow.names())
    } else if let Some(labels) = node.find(Rule::use_labels) {
        Use::Labels(LabelUse {
            beginning: !labels.has(Rule::ENDING),
            ending: !labels.has(Rule::BEGINNING),
            of_volume: labels.has(Rule::REEL) || labels.has(Rule::UNIT),
            target: files_or_mode(labels),
        })
    } else {
        let error = node.get(Rule::use_error);
        let giving = error.all(Rule::error_details).flat_map(|details| details.all(Rule::qualified_name));
        Use::AfterError { is_global, target: files_or_mode(error), giving: giving.map(qualified_name).collect() }
    }
}

fn files_or_mode(node: &Node) -> ErrorTarget {
    node.find(Rule::open_mode).map(open_mode).map_or_else(|| ErrorTarget::Files(node.names()), ErrorTarget::Mode)
}

fn debug_target(node: &Node) -> DebugTarget {
    match (node.find(Rule::procedure_name), node.find(Rule::qualified_name)) {
        (Some(name), _) => DebugTarget::Name(qualified_name(name)),
        (_, Some(item)) => DebugTarget::AllReferences(qualified_name(item)),
        (None, None) => DebugTarget::AllProcedures,
    }
}
