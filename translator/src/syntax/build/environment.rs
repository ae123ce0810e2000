//! The entries of the configuration section.

use super::Builder;
use super::expression::{literal, title};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn object_computer(&mut self, node: &Node, environment: &mut Environment) {
        for clause in node.all(Rule::collating_sequence) {
            self.set(&mut environment.collating_sequence, clause.get(Rule::name).name(), clause);
        }
        environment.segment_limit = node.find(Rule::segment_limit).and_then(|clause| self.integer_in(clause));
        if let Some(debugger) = node.find(Rule::debugger) {
            self.diagnostics.push(
                Diagnostic::warning(Code::IgnoredText, debugger.span(), "the console debugger is left out")
                    .with_hint("the program runs as if P had been typed; use a debugger for Rust instead"),
            );
        }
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
            Rule::quote_clause => environment.quote_is_apostrophe = true,
            Rule::named_literal => environment.named_literals.push((node.get(Rule::name).name(), title(node.first()))),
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
        Mnemonic {
            system_name,
            name: node.children[1..].iter().find(|child| child.rule == Rule::name).map(Node::name),
            on,
            off,
        }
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
}

fn alphabet(node: &Node) -> Alphabet {
    let entry = |entry: &Node| AlphabetEntry {
        range: literal_range(entry.first()),
        also: entry.all(Rule::literal).map(literal).collect(),
    };
    let kind = match node.children.last().map(|last| (last.rule, last)) {
        Some((Rule::NATIVE, _)) => AlphabetKind::Native,
        Some((Rule::STANDARD_1 | Rule::STANDARD_2, _)) => AlphabetKind::Standard,
        Some((Rule::name | Rule::ASCII | Rule::BCL, name)) => AlphabetKind::Named(name.name()),
        _ => AlphabetKind::Literal(node.all(Rule::alphabet_entry).map(entry).collect()),
    };
    Alphabet { name: node.get(Rule::name).name(), kind }
}

fn literal_range(node: &Node) -> ValueRange {
    ValueRange { first: literal(node.first()), last: node.after(Rule::THRU, Rule::literal).map(literal) }
}
