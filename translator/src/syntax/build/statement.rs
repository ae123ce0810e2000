//! Chooses the builder for each verb, and builds the simple ones.

use super::Builder;
use super::expression::qualified_name;
use super::procedure::parameters;
use super::{control, io};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn statement(&mut self, node: &Node) -> Statement {
        let comments = self.comments_before(node);
        Statement { kind: self.statement_kind(node.first()), comments, span: node.span() }
    }

    fn statement_kind(&mut self, node: &Node) -> StatementKind {
        match node.rule {
            Rule::accept_statement => StatementKind::Accept(self.accept(node)),
            Rule::add_statement => self.arithmetic(node, ArithmeticVerb::Add),
            Rule::alter_statement => control::alter(node),
            Rule::allocate_statement => StatementKind::Allocate(self.allocate(node)),
            Rule::free_statement => StatementKind::Free(self.exprs(node, Rule::operand)),
            Rule::call_statement => StatementKind::Call(self.call(node)),
            Rule::cancel_statement => StatementKind::Cancel(self.exprs(node, Rule::operand)),
            Rule::close_statement => StatementKind::Close(node.all(Rule::closed_file).map(io::close).collect()),
            Rule::COMMIT => StatementKind::Commit,
            Rule::compute_statement => self.arithmetic(node, ArithmeticVerb::Compute),
            Rule::CONTINUE | Rule::enter_statement => StatementKind::Continue,
            Rule::delete_statement => self.delete(node),
            Rule::display_statement => StatementKind::Display(self.display(node)),
            Rule::divide_statement => self.arithmetic(node, ArithmeticVerb::Divide),
            Rule::embedded_block => StatementKind::Embedded(self.embedded_block(node)),
            Rule::entry_statement => {
                StatementKind::Entry { name: self.expr(node.get(Rule::operand)), using: parameters(node) }
            }
            Rule::evaluate_statement => StatementKind::Evaluate(self.evaluate(node)),
            Rule::examine_statement => StatementKind::Examine(self.examine(node)),
            Rule::exhibit_statement => StatementKind::Exhibit(self.exhibit(node)),
            Rule::exit_statement => StatementKind::Exit(self.exit(node)),
            Rule::generate_statement => StatementKind::Generate(qualified_name(node.get(Rule::qualified_name))),
            Rule::go_statement => self.go_to(node),
            Rule::goback_statement => StatementKind::Goback { returning: self.returning(node) },
            Rule::if_statement => self.if_statement(node),
            Rule::initialize_statement => StatementKind::Initialize(self.initialize(node)),
            Rule::initiate_statement => StatementKind::Initiate(node.names()),
            Rule::insert_statement => self.insert(node),
            Rule::inspect_statement => StatementKind::Inspect(self.inspect(node)),
            Rule::move_statement => self.move_statement(node),
            Rule::multiply_statement => self.arithmetic(node, ArithmeticVerb::Multiply),
            Rule::next_sentence => StatementKind::NextSentence,
            Rule::on_statement => StatementKind::On(self.on(node)),
            Rule::open_statement => StatementKind::Open(io::open(node)),
            Rule::perform_statement => self.perform(node),
            Rule::read_statement => StatementKind::Read(self.read(node)),
            Rule::release_statement => self.release(node),
            Rule::return_statement => self.return_statement(node),
            Rule::rewrite_statement => self.rewrite(node),
            Rule::search_statement => StatementKind::Search(self.search(node)),
            Rule::seek_statement => StatementKind::Seek(node.get(Rule::name).name()),
            Rule::set_statement => self.set_statement(node),
            Rule::sort_statement => self.sort(node),
            Rule::start_statement => StatementKind::Start(self.start(node)),
            Rule::stop_statement => match self.expr_in(node, Rule::literal) {
                Some(literal) => StatementKind::StopLiteral(literal),
                None => StatementKind::StopRun { returning: self.exit_status(node) },
            },
            Rule::string_statement => StatementKind::String(self.string(node)),
            Rule::subtract_statement => self.arithmetic(node, ArithmeticVerb::Subtract),
            Rule::suppress_statement => StatementKind::Suppress,
            Rule::terminate_statement => StatementKind::Terminate(node.names()),
            Rule::trace_statement => StatementKind::Trace { ready: node.has(Rule::READY) },
            Rule::transform_statement => StatementKind::Transform(self.transform(node)),
            Rule::unstring_statement => StatementKind::Unstring(self.unstring(node)),
            Rule::write_statement => StatementKind::Write(self.write(node)),
            _ => node.unexpected(),
        }
    }

    pub(super) fn block(&mut self, block: &Node) -> Block {
        block.children.iter().map(|statement| self.statement(statement)).collect()
    }

    /// A block of `owner` that the standard does not allow to be empty.
    pub(super) fn branch(&mut self, owner: &Node, block: &Node) -> Block {
        if block.children.is_empty() {
            self.diagnostics.push(
                Diagnostic::warning(Code::EmptyBranch, owner.span(), "a branch of this has no statement")
                    .with_hint("write CONTINUE if nothing is to be done"),
            );
        }
        self.block(block)
    }

    pub(super) fn handlers(&mut self, statement: &Node, phrase: Rule) -> Handlers {
        let mut handlers = Handlers::default();
        let Some(phrase) = statement.find(phrase) else { return handlers };
        for part in phrase.children.split_inclusive(|child| child.rule == Rule::block) {
            let slot =
                if matches!(part[0].rule, Rule::NOT | Rule::ELSE) { &mut handlers.not_on } else { &mut handlers.on };
            *slot = part.last().map(|block| self.branch(phrase, block));
        }
        handlers
    }

    fn move_statement(&mut self, node: &Node) -> StatementKind {
        let (source, targets) = (self.expr(node.get(Rule::operand)), self.exprs(node, Rule::identifier));
        if let Some(field) = node.find(Rule::bit_field) {
            self.move_bits(source, targets, field)
        } else if node.has(Rule::CORRESPONDING) {
            StatementKind::MoveCorresponding { source, targets }
        } else {
            StatementKind::Move { source, targets }
        }
    }

    fn initialize(&mut self, node: &Node) -> Initialize {
        let category = |category: &Node| {
            category.one_of(&[
                (Rule::ALPHABETIC, Category::Alphabetic),
                (Rule::ALPHANUMERIC, Category::Alphanumeric),
                (Rule::ALPHANUMERIC_EDITED, Category::AlphanumericEdited),
                (Rule::NUMERIC, Category::Numeric),
                (Rule::NUMERIC_EDITED, Category::NumericEdited),
            ])
        };
        Initialize {
            targets: self.exprs(node, Rule::identifier),
            with_filler: node.has(Rule::FILLER),
            to_value: match node.find(Rule::valued_categories) {
                Some(phrase) if phrase.has(Rule::ALL) => Category::ALL.into(),
                phrase => phrase.into_iter().flat_map(|it| it.all(Rule::category)).map(category).collect(),
            },
            replacing: node.all(Rule::category).map(category).zip(self.exprs(node, Rule::operand)).collect(),
            to_default: node.has(Rule::DEFAULT),
        }
    }

    fn set_statement(&mut self, node: &Node) -> StatementKind {
        if node.has(Rule::ENVIRONMENT) {
            let (name, value) = (self.expr(node.nth(Rule::operand, 0)), self.expr(node.nth(Rule::operand, 1)));
            return StatementKind::SetEnvironment { name, value };
        }
        if node.has(Rule::switch_setting) {
            let settings = node.all(Rule::switch_setting);
            let switches = settings.flat_map(|to| to.all(Rule::name).map(|name| (name.name(), to.has(Rule::ON))));
            return StatementKind::SetSwitches(switches.collect());
        }
        let action = match (self.expr_in(node, Rule::operand), self.expr_in(node, Rule::expression)) {
            _ if let Some(entry) = node.find(Rule::entry_point) => {
                SetAction::ToEntry(self.expr(entry.get(Rule::operand)))
            }
            (Some(value), _) => SetAction::To(value),
            (_, Some(step)) if node.has(Rule::UP) => SetAction::UpBy(step),
            (_, Some(step)) => SetAction::DownBy(step),
            (None, None) => SetAction::ToTruth(node.has(Rule::TRUE)),
        };
        let targets = node.children.iter().filter(|child| matches!(child.rule, Rule::identifier | Rule::address_of));
        StatementKind::Set { targets: targets.map(|target| self.expr(target)).collect(), action }
    }
}
