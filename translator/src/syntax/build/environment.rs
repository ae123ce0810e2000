//! The entries of the environment division.

use super::expression::{literal, qualified_name};
use super::{Builder, spanned};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn object_computer(&mut self, node: &Node, environment: &mut Environment) {
        for clause in node.all(Rule::collating_sequence) {
            self.set(&mut environment.collating_sequence, clause.get(Rule::name).name(), clause);
        }
        environment.segment_limit = node.find(Rule::segment_limit).and_then(|clause| self.integer_in(clause));
    }

    pub(super) fn special_name(&mut self, node: &Node, environment: &mut Environment) {
        match node.rule {
            Rule::mnemonic => environment.mnemonics.push(self.mnemonic(node)),
            Rule::alphabet_clause => environment.alphabets.push(alphabet(node)),
            Rule::symbolic_clause => self.symbolic_characters(node, &mut environment.symbolic_characters),
            Rule::class_clause => environment.classes.push(ClassDefinition {
                name: node.get(Rule::name).name(),
                members: node.all(Rule::literal_range).map(literal_range).collect(),
            }),
            Rule::currency_clause => self.set(&mut environment.currency_sign, literal(node.get(Rule::literal)), node),
            Rule::decimal_point_clause => environment.decimal_point_is_comma = true,
            _ => node.unexpected(),
        }
    }

    fn mnemonic(&mut self, node: &Node) -> Mnemonic {
        let mut system_name = node.first().name();
        if let Some(number) = self.integer_in(node) {
            system_name.text = format!("{}-{number}", system_name.text);
        }
        let (mut on, mut off) = (None, None);
        for status in node.all(Rule::switch_status) {
            self.set(if status.has(Rule::ON) { &mut on } else { &mut off }, status.get(Rule::name).name(), status);
        }
        Mnemonic { system_name, name: node.all(Rule::name).nth(1).map(Node::name), on, off }
    }

    fn symbolic_characters(&mut self, node: &Node, characters: &mut Vec<SymbolicCharacter>) {
        let alphabet = node.find(Rule::name).map(Node::name);
        for list in node.all(Rule::symbolic_list) {
            if list.all(Rule::name).count() != list.all(Rule::integer).count() {
                self.error(Code::Syntax, list.span(), "each symbolic character needs exactly one ordinal position");
            }
            for (name, ordinal) in list.names().into_iter().zip(list.all(Rule::integer)) {
                characters.push(SymbolicCharacter { name, ordinal: self.integer(ordinal), alphabet: alphabet.clone() });
            }
        }
    }

    pub(super) fn select(&mut self, node: &Node) -> Option<Select> {
        let (mut assign, mut organization, mut access) = (None, None, None);
        let (mut relative_key, mut record_key, mut status) = (None, None, None);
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
                Rule::status_clause => self.set(&mut status, key(clause), clause),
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
            alternate_keys: node.all(Rule::alternate_key).map(alternate).collect(),
            status,
            comments: self.comments_of(node),
            span: node.span(),
        })
    }

    fn assign(&mut self, node: &Node) -> Assign {
        let mut targets = node.children.iter().filter(|child| matches!(child.rule, Rule::literal | Rule::identifier));
        let target = targets.next().map(|target| self.expr(target));
        if let Some(extra) = targets.next() {
            let message = "only the first name in ASSIGN has any effect";
            self.diagnostics.push(Diagnostic::warning(Code::IgnoredText, extra.span(), message));
        }
        let binding = node.choice(&[
            (Rule::EXTERNAL, AssignBinding::External),
            (Rule::DYNAMIC, AssignBinding::Dynamic),
            (Rule::USING, AssignBinding::Dynamic),
            (Rule::VARYING, AssignBinding::Dynamic),
        ]);
        Assign { device: node.find(Rule::device).map(Node::name), target, binding }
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
    let modes =
        [(Rule::SEQUENTIAL, Access::Sequential), (Rule::RANDOM, Access::Random), (Rule::DYNAMIC, Access::Dynamic)];
    spanned(node.one_of(&modes), node)
}

fn alphabet(node: &Node) -> Alphabet {
    let entry = |entry: &Node| AlphabetEntry {
        range: literal_range(entry.first()),
        also: entry.all(Rule::literal).map(literal).collect(),
    };
    let kind = match node.children.last().map(|last| (last.rule, last)) {
        Some((Rule::NATIVE, _)) => AlphabetKind::Native,
        Some((Rule::STANDARD_1 | Rule::STANDARD_2, _)) => AlphabetKind::Standard,
        Some((Rule::name, name)) => AlphabetKind::Named(name.name()),
        _ => AlphabetKind::Literal(node.all(Rule::alphabet_entry).map(entry).collect()),
    };
    Alphabet { name: node.get(Rule::name).name(), kind }
}

fn literal_range(node: &Node) -> ValueRange {
    ValueRange { first: literal(node.first()), last: node.after(Rule::THRU, Rule::literal).map(literal) }
}
