//! The entries of the input-output section.

use super::expression::qualified_name;
use super::{Builder, spanned};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn select(&mut self, node: &Node) -> Option<Select> {
        let (mut assign, mut organization, mut access) = (None, None, None);
        let (mut relative_key, mut record_key, mut status) = (None, None, None);
        let (mut actual_key, mut nominal_key, mut limits) = (None, None, Vec::new());
        let key = |clause: &Node| qualified_name(clause.get(Rule::qualified_name));
        for clause in &node.children {
            match clause.rule {
                Rule::assign_clause => {
                    let value = self.assign(clause);
                    self.set(&mut assign, value, clause);
                }
                Rule::organization_clause => self.set(&mut organization, organization_clause(clause), clause),
                Rule::access_clause => self.set(&mut access, access_clause(clause), clause),
                Rule::relative_key => self.set(&mut relative_key, key(clause), clause),
                Rule::record_key => self.set(&mut record_key, key(clause), clause),
                Rule::actual_key => self.set(&mut actual_key, key(clause), clause),
                Rule::nominal_key => self.set(&mut nominal_key, key(clause), clause),
                Rule::limits_clause => limits.extend(clause.all(Rule::limit_range).map(|range| self.range(range))),
                Rule::status_clause => {
                    self.set(&mut status, key(clause), clause);
                    self.ignore(clause.all(Rule::qualified_name).nth(1), "a second status item is never set");
                }
                _ => {}
            }
        }
        let name = node.get(Rule::name).name();
        if assign.is_none() {
            self.error(Code::Syntax, name.span, format!("the file `{}` has no ASSIGN clause", name.text));
        }
        let alternate = |clause: &Node| AlternateKey { name: key(clause), duplicates: clause.has(Rule::DUPLICATES) };
        Some(Select {
            name,
            optional: node.has(Rule::OPTIONAL) && !node.has(Rule::NOT),
            assign: assign?,
            organization,
            access,
            relative_key,
            record_key,
            actual_key,
            nominal_key,
            limits,
            alternate_keys: node.all(Rule::alternate_key).map(alternate).collect(),
            status,
            comments: self.comments_of(node),
            span: node.span(),
        })
    }

    fn assign(&mut self, node: &Node) -> Assign {
        let mut targets = node.children.iter().filter(|child| matches!(child.rule, Rule::literal | Rule::identifier));
        let target = targets.next().map(|target| self.expr(target));
        self.ignore(targets.next().filter(|_| !self.rules.is_ans68), "only the first name in ASSIGN has any effect");
        let words = node.children.iter().filter(|child| matches!(child.rule, Rule::device | Rule::identifier));
        let counts = node.find(Rule::unit_count).into_iter().flat_map(|count| &count.children);
        let counts = counts.map(|count| self.integer(count)).collect();
        let binding = node.choice(&[
            (Rule::EXTERNAL, AssignBinding::External),
            (Rule::DYNAMIC, AssignBinding::Dynamic),
            (Rule::USING, AssignBinding::Dynamic),
            (Rule::VARYING, AssignBinding::Dynamic),
        ]);
        Assign {
            device: node.find(Rule::device).map(Node::name),
            target,
            binding,
            words: words.map(Node::name).collect(),
            counts,
        }
    }

    fn ignore(&mut self, node: Option<&Node>, message: &str) {
        self.diagnostics.extend(node.map(|node| Diagnostic::warning(Code::IgnoredText, node.span(), message)));
    }

    pub(super) fn io_control_clause(&mut self, node: &Node, environment: &mut Environment) {
        match node.rule {
            Rule::same_clause => environment.same_record_areas.extend(node.has(Rule::RECORD).then(|| node.names())),
            Rule::rerun_clause => {
                environment.rerun_receivers.extend(node.find(Rule::name).or(node.find(Rule::string)).map(Node::name));
            }
            Rule::multiple_file_clause => {
                let mut files: Vec<(Name, Option<u32>)> = Vec::new();
                for child in &node.children {
                    match (child.rule, files.last_mut()) {
                        (Rule::name, _) => files.push((child.name(), None)),
                        (Rule::integer, Some((_, position))) => *position = Some(self.integer(child)),
                        _ => {}
                    }
                }
                environment.multiple_file_tapes.push(files);
            }
            Rule::apply_clause => {
                let after_on = node.children.iter().skip_while(|child| child.rule != Rule::ON);
                let technique = &node.tokens[1];
                environment.techniques.push(Technique {
                    name: Name { text: technique.text.to_uppercase(), span: technique.span },
                    amount: self.integer_in(node),
                    files: after_on.filter(|child| child.rule == Rule::name).map(Node::name).collect(),
                });
            }
            _ => node.unexpected(),
        }
    }
}

fn organization_clause(node: &Node) -> Spanned<Organization> {
    let organization = node.one_of(&[
        (Rule::LINE, Organization::LineSequential),
        (Rule::SEQUENTIAL, Organization::Sequential),
        (Rule::RELATIVE, Organization::Relative),
        (Rule::INDEXED, Organization::Indexed),
    ]);
    spanned(organization, node)
}

fn access_clause(node: &Node) -> Spanned<Access> {
    let modes = [
        (Rule::EXTENDED, Access::Extended),
        (Rule::SEQUENTIAL, Access::Sequential),
        (Rule::RANDOM, Access::Random),
        (Rule::DYNAMIC, Access::Dynamic),
    ];
    spanned(node.one_of(&modes), node)
}
