//! Runs the grammar over one entry or sentence, and gives the builder a tree over its tokens.

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pairs;

use super::ast::Name;
use super::error;
use super::shape::{self, Shape};
use super::token::{Token, TokenKind};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{Extension, SourceRules};
use crate::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/grammar/program.pest"]
#[grammar = "syntax/grammar/environment.pest"]
#[grammar = "syntax/grammar/data.pest"]
#[grammar = "syntax/grammar/statement.pest"]
#[grammar = "syntax/grammar/io.pest"]
#[grammar = "syntax/grammar/vendor.pest"]
#[grammar = "syntax/grammar/expression.pest"]
#[grammar = "syntax/grammar/keywords.pest"]
struct Grammar;

/// How deep statements, parentheses and operators may nest, together. Every later pass recurses over them.
const MAX_DEPTH: usize = 1000;

/// An entry or a sentence.
#[derive(Clone, Copy)]
pub(super) struct Unit<'t> {
    /// Never empty. The period is left out.
    pub tokens: &'t [Token],
    /// The index of the first token in the file.
    pub start: usize,
    /// The period, or the last token if there is none.
    pub end: Span,
}

/// What one rule matched.
pub(super) struct Node<'t> {
    pub rule: Rule,
    pub tokens: &'t [Token],
    /// The index of the first token in the file.
    pub start: usize,
    pub children: Vec<Node<'t>>,
}

impl<'t> Unit<'t> {
    pub fn parse(self, rule: Rule, rules: &SourceRules) -> Result<Vec<Node<'t>>, Diagnostic> {
        let (text, offsets) = self.spell(rules);
        shape::remembered(rule, text, |text| self.run_grammar(rule, text, &offsets)).map(|shapes| self.nodes(&shapes))
    }

    fn run_grammar(self, rule: Rule, text: &str, offsets: &[usize]) -> Result<Vec<Shape>, Diagnostic> {
        let failure = match Grammar::parse(rule, text) {
            Ok(pairs) => return self.shapes(pairs, offsets, 0),
            Err(failure) => failure,
        };
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = failure.location;
        Err(match failure.variant {
            ErrorVariant::ParsingError { positives, .. } => error::explain(self, token_at(offsets, offset), &positives),
            // pest ran out of stack.
            ErrorVariant::CustomError { .. } => too_deep(self.tokens[0].span),
        })
    }

    /// The text that the grammar reads, and where each token starts in it.
    fn spell(self, rules: &SourceRules) -> (String, Vec<usize>) {
        let mut text = String::with_capacity(self.tokens.len() * 8);
        let mut offsets = Vec::with_capacity(self.tokens.len());
        text.extend(rules.has(Extension::BurroughsGrammar).then_some('!'));
        for token in self.tokens {
            offsets.push(text.len());
            text.extend((token.kind == TokenKind::Name).then_some('\''));
            // In the Burroughs `A = 7, ZERO OR 9`, only the comma shows that 7 is not being tested for zero.
            text.extend((token.follows_comma && token.is_any(&["ZERO", "ZEROS", "ZEROES"])).then_some(','));
            let start = text.len();
            text.push_str(match token.kind {
                TokenKind::Reserved | TokenKind::Name | TokenKind::Symbol => &token.text,
                TokenKind::Integer => "9",
                TokenKind::Number | TokenKind::Float => "#",
                TokenKind::Undigits => "@",
                TokenKind::Text | TokenKind::Hex => "\"",
                TokenKind::Picture => "~",
                TokenKind::Embedded => "$",
                TokenKind::Period | TokenKind::Invalid => "?",
            });
            text[start..].make_ascii_uppercase();
            if token.kind == TokenKind::Name && !shape::is_in_grammar(&text[start..]) {
                text.truncate(start);
            }
            text.push(' ');
        }
        (text, offsets)
    }

    fn nodes(self, shapes: &[Shape]) -> Vec<Node<'t>> {
        Vec::from_iter(shapes.iter().map(|Shape { rule, tokens, children }| Node {
            rule: *rule,
            tokens: &self.tokens[tokens.clone()],
            start: self.start + tokens.start,
            children: self.nodes(children),
        }))
    }

    fn shapes(self, pairs: Pairs<Rule>, offsets: &[usize], depth: usize) -> Result<Vec<Shape>, Diagnostic> {
        let mut shapes = Vec::with_capacity(pairs.len());
        let mut depth = depth;
        for pair in pairs {
            let (rule, span) = (pair.as_rule(), pair.as_span());
            let tokens = token_at(offsets, span.start())..token_at(offsets, span.end());
            // A chain of operators is flat here, but becomes a tree as deep as it is long.
            depth += usize::from(matches!(rule, Rule::operator | Rule::sign | Rule::AND | Rule::OR | Rule::NOT));
            let nests = matches!(rule, Rule::statement | Rule::group | Rule::arguments | Rule::length_of);
            if depth > MAX_DEPTH {
                return Err(too_deep(self.tokens[tokens].first().map_or(self.end, |token| token.span)));
            }
            let children = self.shapes(pair.into_inner(), offsets, depth + usize::from(nests))?;
            if rule != Rule::EOI {
                shapes.push(Shape { rule, tokens, children });
            }
        }
        Ok(shapes)
    }
}

fn token_at(offsets: &[usize], offset: usize) -> usize {
    offsets.partition_point(|&start| start < offset)
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("statements, parentheses and operators are nested more than {MAX_DEPTH} deep");
    Diagnostic::error(Code::NestingLimit, span, message).with_hint("split this sentence into several")
}

impl<'t> Node<'t> {
    pub fn all(&self, rule: Rule) -> impl Iterator<Item = &Node<'t>> {
        self.children.iter().filter(move |child| child.rule == rule)
    }

    pub fn find(&self, rule: Rule) -> Option<&Node<'t>> {
        self.all(rule).next()
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.find(rule).is_some()
    }

    /// A child that the grammar requires.
    pub fn get(&self, rule: Rule) -> &Node<'t> {
        self.nth(rule, 0)
    }

    pub fn nth(&self, rule: Rule, index: usize) -> &Node<'t> {
        self.all(rule).nth(index).unwrap_or_else(|| unreachable!("{:?} lacks {rule:?}", self.rule))
    }

    /// The first `rule` among the children that come after `keyword`.
    pub fn after(&self, keyword: Rule, rule: Rule) -> Option<&Node<'t>> {
        self.children.iter().skip_while(|child| child.rule != keyword).find(|child| child.rule == rule)
    }

    pub fn first(&self) -> &Node<'t> {
        &self.children[0]
    }

    /// The value of the first of `choices` whose rule is among the children.
    pub fn choice<T: Clone>(&self, choices: &[(Rule, T)]) -> Option<T> {
        choices.iter().find(|(rule, _)| self.has(*rule)).map(|(_, value)| value.clone())
    }

    /// As `choice`, where the grammar requires one of them.
    pub fn one_of<T: Clone>(&self, choices: &[(Rule, T)]) -> T {
        self.choice(choices).unwrap_or_else(|| self.unexpected())
    }

    /// For a node that the grammar cannot have put here.
    pub fn unexpected(&self) -> ! {
        unreachable!("the builder and the grammar disagree about {:?}", self.rule)
    }

    /// From the first token to the last that shares its line.
    pub fn span(&self) -> Span {
        let first = self.tokens.first().map(|token| token.span).unwrap_or_default();
        let line =
            self.tokens.iter().take_while(|token| (token.span.file, token.span.line) == (first.file, first.line));
        line.last().map_or(first, |last| first.to(last.span))
    }

    /// The first token as written.
    pub fn text(&self) -> &'t str {
        &self.tokens[0].text
    }

    pub fn name(&self) -> Name {
        Name { text: self.text().to_uppercase(), span: self.tokens[0].span }
    }

    pub fn names(&self) -> Vec<Name> {
        self.all(Rule::name).map(Node::name).collect()
    }
}
