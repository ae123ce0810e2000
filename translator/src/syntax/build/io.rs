//! The statements of input and output.

use super::Builder;
use super::condition::relation;
use super::control::procedure_range;
use super::data::sort_keys;
use super::expression::qualified_name;
use crate::diagnostics::Code;
use crate::dialect::Extension;
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn accept(&mut self, node: &Node) -> Accept {
        let source = node.find(Rule::source).or(node.find(Rule::fallible_source));
        Accept {
            target: self.expr(node.get(Rule::identifier)),
            source: source.map_or(AcceptSource::Device(None), |source| self.accept_source(source)),
            exception: self.handlers(node, Rule::exception_phrase),
        }
    }

    fn accept_source(&mut self, node: &Node) -> AcceptSource {
        match node.first().rule {
            Rule::DATE if node.has(Rule::YYYYMMDD) => AcceptSource::DateYyyymmdd,
            Rule::DATE => AcceptSource::Date,
            Rule::DAY if node.has(Rule::YYYYDDD) => AcceptSource::DayYyyyddd,
            Rule::DAY => AcceptSource::Day,
            Rule::DAY_OF_WEEK => AcceptSource::DayOfWeek,
            Rule::TIME => AcceptSource::Time,
            Rule::COMMAND_LINE => AcceptSource::CommandLine,
            Rule::ARGUMENT_NUMBER => AcceptSource::ArgumentNumber,
            Rule::ARGUMENT_VALUE => AcceptSource::ArgumentValue,
            Rule::ENVIRONMENT => AcceptSource::Environment(self.expr(node.get(Rule::operand))),
            Rule::ENVIRONMENT_VALUE => AcceptSource::EnvironmentValue,
            _ => AcceptSource::Device(Some(node.name())),
        }
    }

    pub(super) fn display(&mut self, node: &Node) -> Display {
        let mut upon = None;
        node.all(Rule::name).for_each(|device| self.set(&mut upon, device.name(), device));
        Display {
            operands: self.exprs(node, Rule::operand),
            upon,
            no_advancing: node.has(Rule::ADVANCING),
            exception: self.handlers(node, Rule::exception_phrase),
        }
    }

    pub(super) fn read(&mut self, node: &Node) -> Read {
        Read {
            file: file(node),
            direction: node.choice(&[(Rule::NEXT, Direction::Next), (Rule::PREVIOUS, Direction::Previous)]),
            into: self.expr_in(node, Rule::identifier),
            key: node.find(Rule::qualified_name).map(qualified_name),
            at_end: self.handlers(node, Rule::at_end_phrase),
            invalid_key: self.handlers(node, Rule::invalid_key_phrase),
        }
    }

    pub(super) fn write(&mut self, node: &Node) -> Write {
        Write {
            record: record(node),
            from: self.expr_in(node, Rule::operand),
            advancing: node.find(Rule::advancing_phrase).map(|phrase| Advancing {
                before: phrase.has(Rule::BEFORE),
                amount: self.expr_in(phrase, Rule::operand).map_or(Advance::Page, |amount| {
                    if phrase.has(Rule::POSITIONING) {
                        Advance::Positioning(amount)
                    } else if phrase.has(Rule::CHANNEL) {
                        Advance::Channel(amount)
                    } else {
                        Advance::By(amount)
                    }
                }),
            }),
            end_of_page: self.handlers(node, Rule::end_of_page_phrase),
            invalid_key: self.handlers(node, Rule::invalid_key_phrase),
        }
    }

    pub(super) fn rewrite(&mut self, node: &Node) -> StatementKind {
        StatementKind::Rewrite {
            record: record(node),
            from: self.expr_in(node, Rule::operand),
            invalid_key: self.handlers(node, Rule::invalid_key_phrase),
        }
    }

    pub(super) fn insert(&mut self, node: &Node) -> StatementKind {
        StatementKind::Insert {
            record: record(node),
            from: self.expr_in(node, Rule::operand),
            invalid_key: self.handlers(node, Rule::invalid_key_phrase),
        }
    }

    pub(super) fn delete(&mut self, node: &Node) -> StatementKind {
        StatementKind::Delete { file: file(node), invalid_key: self.handlers(node, Rule::invalid_key_phrase) }
    }

    pub(super) fn start(&mut self, node: &Node) -> Start {
        let position = match node.find(Rule::relational_operator) {
            Some(operator) => {
                let key = qualified_name(node.get(Rule::qualified_name));
                Some(StartPosition::Key(self.key_relation(operator, node.has(Rule::NOT)), key))
            }
            None => node.choice(&[(Rule::FIRST, StartPosition::First), (Rule::LAST, StartPosition::Last)]),
        };
        let generic = node.find(Rule::generic_key).map(|phrase| StartPosition::Generic {
            key: qualified_name(phrase.get(Rule::qualified_name)),
            value: self.expr(phrase.get(Rule::operand)),
        });
        Start {
            file: file(node),
            position: position.or(generic),
            invalid_key: self.handlers(node, Rule::invalid_key_phrase),
        }
    }

    fn key_relation(&mut self, node: &Node, negated: bool) -> Relation {
        let relation = match relation(node) {
            relation if !negated => relation,
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Less => Relation::GreaterOrEqual,
            Relation::LessOrEqual => Relation::Greater,
            Relation::Greater => Relation::LessOrEqual,
            Relation::GreaterOrEqual => Relation::Less,
        };
        if relation == Relation::NotEqual {
            self.error(Code::Syntax, node.span(), "START cannot look for a key that is not equal");
        }
        relation
    }

    pub(super) fn sort(&mut self, node: &Node) -> StatementKind {
        let Some(input) = node.find(Rule::sort_input) else { return table_sort(node.get(Rule::table_sort)) };
        let sort = Sort {
            file: file(node),
            keys: sort_keys(node),
            duplicates_in_order: node.has(Rule::DUPLICATES),
            collating_sequence: node.find(Rule::collating_sequence).map(|phrase| phrase.get(Rule::name).name()),
            input: sort_end(input),
            output: sort_end(node.get(Rule::sort_output)),
        };
        if node.has(Rule::SORT) {
            return StatementKind::Sort(sort);
        }
        if !input.has(Rule::USING) {
            self.error(Code::Syntax, input.span(), "MERGE takes its input from the files named by USING");
        }
        StatementKind::Merge(sort)
    }

    pub(super) fn release(&mut self, node: &Node) -> StatementKind {
        StatementKind::Release { record: record(node), from: self.expr_in(node, Rule::operand) }
    }

    pub(super) fn return_statement(&mut self, node: &Node) -> StatementKind {
        if !node.has(Rule::name) {
            if !self.rules.has(Extension::BareReturn) {
                self.error(Code::Syntax, node.span(), "RETURN needs the name of a sort file");
            }
            return StatementKind::Exit(Exit::Program { returning: None });
        }
        StatementKind::Return {
            file: file(node),
            into: self.expr_in(node, Rule::identifier),
            at_end: self.handlers(node, Rule::at_end_phrase),
        }
    }
}

fn table_sort(node: &Node) -> StatementKind {
    let keys = node.all(Rule::table_key).flat_map(|phrase| {
        let names = phrase.all(Rule::qualified_name).map(|name| Some(qualified_name(name)));
        let whole = (!phrase.has(Rule::qualified_name)).then_some(None);
        names.chain(whole).map(|name| (name, phrase.has(Rule::DESCENDING)))
    });
    StatementKind::SortTable(TableSort {
        table: qualified_name(node.get(Rule::qualified_name)),
        keys: keys.collect(),
        collating_sequence: node.find(Rule::collating_sequence).map(|phrase| phrase.get(Rule::name).name()),
    })
}

pub(super) fn open(node: &Node) -> Vec<Open> {
    let mut files = Vec::new();
    let mut mode = OpenMode::Input;
    for child in &node.children[1..] {
        if child.rule == Rule::open_mode {
            mode = open_mode(child);
        } else {
            let (reversed, no_rewind) = (child.has(Rule::REVERSED), child.has(Rule::REWIND));
            files.push(Open { file: child.name(), mode, reversed, no_rewind });
        }
    }
    files
}

pub(super) fn open_mode(node: &Node) -> OpenMode {
    node.one_of(&[
        (Rule::INPUT, OpenMode::Input),
        (Rule::OUTPUT, OpenMode::Output),
        (Rule::I_O, OpenMode::InputOutput),
        (Rule::EXTEND, OpenMode::Extend),
    ])
}

pub(super) fn close(node: &Node) -> Close {
    let option = node.choice(&[
        (Rule::REEL, CloseOption::Unit),
        (Rule::UNIT, CloseOption::Unit),
        (Rule::REWIND, CloseOption::NoRewind),
        (Rule::LOCK, CloseOption::Lock),
        (Rule::RELEASE, CloseOption::Release),
        (Rule::CRUNCH, CloseOption::Crunch),
        (Rule::PURGE, CloseOption::Purge),
    ]);
    Close { file: node.name(), option }
}

fn sort_end(node: &Node) -> SortEnd {
    match node.find(Rule::procedure_range) {
        Some(range) => SortEnd::Procedure(procedure_range(range)),
        None => SortEnd::Files(node.names()),
    }
}

fn file(statement: &Node) -> Name {
    statement.get(Rule::name).name()
}

fn record(statement: &Node) -> QualifiedName {
    qualified_name(statement.get(Rule::qualified_name))
}
