//! File descriptions and data entries.

use super::expression::{qualified_name, title};
use super::{Builder, MAX_ALTERNATIVES, spanned};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::*;
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn file_section_entry(&mut self, node: &Node, files: &mut Vec<FileDescription>) {
        if node.rule == Rule::file_description {
            files.push(self.file_description(node));
        } else if let Some(file) = files.last_mut() {
            file.records.push(self.data_entry(node));
        } else {
            self.report_orphan(node, "an FD or SD");
        }
    }

    /// After an error, the likely cause is that the entry's description was refused.
    pub(super) fn report_orphan(&mut self, entry: &Node, description: &str) {
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            self.error(Code::Misplaced, entry.span(), format!("this entry must follow {description} entry"));
        }
    }

    fn file_description(&mut self, node: &Node) -> FileDescription {
        let mut file = FileDescription {
            name: node.get(Rule::name).name(),
            is_sort: node.has(Rule::SD),
            is_external: node.has(Rule::external_clause),
            is_global: node.has(Rule::global_clause),
            comments: self.comments_of(node),
            span: node.span(),
            ..FileDescription::default()
        };
        for clause in &node.children {
            match clause.rule {
                Rule::record_clause => {
                    let size = self.record_size(clause);
                    self.set(&mut file.record_size, size, clause);
                }
                Rule::linage_clause => {
                    let linage = self.linage(clause);
                    self.set(&mut file.linage, linage, clause);
                }
                Rule::recording_clause => {
                    let mode = clause.find(Rule::STANDARD).unwrap_or_else(|| clause.get(Rule::name));
                    self.set(&mut file.recording_mode, mode.name(), clause);
                }
                Rule::block_clause => {
                    let size = self.block_size(clause);
                    self.set(&mut file.block_size, size, clause);
                }
                Rule::label_clause => file.label_records.extend(clause.names()),
                Rule::code_set_clause => self.set(&mut file.code_set, clause.get(Rule::name).name(), clause),
                Rule::value_of_clause => {
                    file.value_of.extend(clause.all(Rule::label_value).map(|value| self.label_value(value)));
                }
                Rule::report_clause => file.reports.extend(clause.names()),
                _ => {}
            }
        }
        file
    }

    fn label_value(&mut self, node: &Node) -> (Name, Expr) {
        let name = if node.has(Rule::IDENTIFICATION) { Name { text: "ID".into(), ..node.name() } } else { node.name() };
        (name, self.expr_in(node, Rule::operand).unwrap_or_else(|| title(node.get(Rule::title))))
    }

    /// The numbers of `m TO n`, or of `n` alone.
    fn size_range(&mut self, node: &Node) -> (Option<u32>, u32) {
        let first = self.integer(node.get(Rule::integer));
        match node.find(Rule::upper_bound).and_then(|bound| self.integer_in(bound)) {
            Some(second) => (Some(first), second),
            None => (None, first),
        }
    }

    fn block_size(&mut self, node: &Node) -> BlockSize {
        let (min, max) = self.size_range(node);
        let unit = node.choice(&[(Rule::RECORDS, BlockUnit::Records), (Rule::WORDS, BlockUnit::Words)]);
        BlockSize { min, max, unit: unit.unwrap_or(BlockUnit::Characters) }
    }

    fn record_size(&mut self, node: &Node) -> RecordSize {
        let varying = node.has(Rule::VARYING);
        let first = self.integer_in(node);
        let second = node.find(Rule::upper_bound).and_then(|bound| self.integer_in(bound));
        let (min, max) = if varying || second.is_some() { (first, second) } else { (None, first) };
        let depending_on = node.find(Rule::qualified_name).map(qualified_name);
        RecordSize { varying, min, max, depending_on, span: node.span() }
    }

    fn linage(&mut self, node: &Node) -> Linage {
        let (mut footing, mut top, mut bottom) = (None, None, None);
        for area in node.all(Rule::linage_area) {
            let slot = match (area.has(Rule::FOOTING), area.has(Rule::TOP)) {
                (true, _) => &mut footing,
                (_, true) => &mut top,
                _ => &mut bottom,
            };
            let lines = self.expr(area.get(Rule::operand));
            self.set(slot, lines, area);
        }
        Linage { lines: self.expr(node.get(Rule::operand)), footing, top, bottom }
    }

    pub(super) fn data_entry(&mut self, node: &Node) -> DataEntry {
        DataEntry {
            level: if node.has(Rule::constant_clause) { 78 } else { self.level(node, &[66, 77, 78, 88]) },
            name: node.find(Rule::name).map(Node::name),
            clauses: self.data_clauses(node),
            comments: self.comments_of(node),
            span: node.span(),
        }
    }

    pub(super) fn level(&mut self, entry: &Node, special: &[u8]) -> u8 {
        let number = entry.first();
        let level = number.text().parse().ok().filter(|level| (1..=49).contains(level) || special.contains(level));
        level.unwrap_or_else(|| {
            self.error(Code::NumberOutOfRange, number.span(), format!("{} is not a level number here", number.text()));
            1
        })
    }

    pub(super) fn data_clauses(&mut self, entry: &Node) -> DataClauses {
        let mut clauses = DataClauses::default();
        for node in &entry.children {
            if let (Rule::picture_clause | Rule::size_clause, Some(item)) = (node.rule, node.find(Rule::qualified_name))
            {
                self.set(&mut clauses.size_depending_on, qualified_name(item), item);
            }
            match node.rule {
                Rule::picture_clause => {
                    let picture = node.get(Rule::picture_string);
                    self.set(&mut clauses.picture, spanned(picture.text().to_owned(), picture), node);
                }
                Rule::size_clause => {
                    let (_, size) = self.size_range(node);
                    self.set(&mut clauses.size, spanned(size, node), node);
                }
                Rule::value_clause => {
                    let value = self.value_clause(node);
                    self.set(&mut clauses.value, value, node);
                }
                Rule::computed_value if entry.first().text() != "78" => {
                    self.error(Code::Syntax, node.span(), "only the VALUE of a level 78 entry can be an expression");
                }
                Rule::constant_clause | Rule::computed_value => {
                    self.ignores_precedence = node.rule == Rule::computed_value;
                    let range = ValueRange { first: self.expr(node.get(Rule::expression)), last: None };
                    self.ignores_precedence = false;
                    self.set(
                        &mut clauses.value,
                        ValueClause { ranges: vec![range], when_false: None, span: node.span() },
                        node,
                    );
                }
                Rule::any_length_clause => self.set(&mut clauses.any_length, node.span(), node),
                Rule::typedef_clause => self.set(&mut clauses.typedef, node.span(), node),
                Rule::type_reference => self.set(&mut clauses.type_name, node.get(Rule::name).name(), node),
                Rule::same_as_clause => {
                    self.set(&mut clauses.same_as, qualified_name(node.get(Rule::qualified_name)), node);
                }
                Rule::BASED => self.set(&mut clauses.based, node.span(), node),
                Rule::occurs_clause => {
                    let occurs = self.occurs(node);
                    self.set(&mut clauses.occurs, occurs, node);
                }
                Rule::renames_clause => {
                    let first = qualified_name(node.get(Rule::qualified_name));
                    let last = node.after(Rule::THRU, Rule::qualified_name).map(qualified_name);
                    self.set(&mut clauses.renames, Renames { first, last }, node);
                }
                Rule::sign_clause => {
                    let side = if node.has(Rule::LEADING) { Side::Leading } else { Side::Trailing };
                    let sign = SignClause { side, separate: node.has(Rule::SEPARATE) };
                    self.set(&mut clauses.sign, spanned(sign, node), node);
                }
                Rule::usage_clause => self.set(&mut clauses.usage, spanned(usage(node.get(Rule::usage)), node), node),
                Rule::redefines_clause => self.set(&mut clauses.redefines, node.get(Rule::name).name(), node),
                Rule::external_clause => self.set(&mut clauses.external, node.span(), node),
                Rule::global_clause => self.set(&mut clauses.global, node.span(), node),
                Rule::synchronized_clause => self.set(&mut clauses.synchronized, node.span(), node),
                Rule::justified_clause => self.set(&mut clauses.justified, node.span(), node),
                Rule::blank_clause => self.set(&mut clauses.blank_when_zero, node.span(), node),
                _ => {}
            }
        }
        clauses
    }

    fn value_clause(&mut self, node: &Node) -> ValueClause {
        self.limit_list(node, node.all(Rule::value_range).count(), "values");
        let ranges = node.all(Rule::value_range).take(MAX_ALTERNATIVES).map(|range| self.range(range));
        ValueClause { ranges: ranges.collect(), when_false: self.expr_in(node, Rule::operand), span: node.span() }
    }

    pub(super) fn range(&mut self, node: &Node) -> ValueRange {
        ValueRange { first: self.expr(node.first()), last: self.expr_after(node, Rule::THRU, Rule::operand) }
    }

    fn occurs(&mut self, node: &Node) -> Occurs {
        let first = self.expr(node.get(Rule::operand));
        let (min, max) = match self.expr_after(node, Rule::TO, Rule::operand) {
            Some(second) => (Some(first), second),
            None => (None, first),
        };
        let depending_on = node.find(Rule::qualified_name).map(qualified_name);
        Occurs { min, max, depending_on, keys: sort_keys(node), indexes: node.names(), span: node.span() }
    }
}

pub(super) fn sort_keys(node: &Node) -> Vec<SortKey> {
    let keys = node.all(Rule::key_phrase).flat_map(|phrase| {
        let descending = phrase.has(Rule::DESCENDING);
        phrase.all(Rule::qualified_name).map(move |name| SortKey { name: qualified_name(name), descending })
    });
    keys.collect()
}

fn usage(node: &Node) -> Usage {
    let signed = !node.has(Rule::UNSIGNED);
    match node.first().rule {
        Rule::DISPLAY => Usage::Display,
        Rule::DISPLAY_1 => Usage::Display1,
        Rule::ASCII => Usage::Ascii,
        Rule::EBCDIC => Usage::Ebcdic,
        Rule::DATABUS => Usage::Databus,
        Rule::POINTER | Rule::PROGRAM_POINTER => Usage::Pointer,
        Rule::PROCEDURE_POINTER => Usage::ProcedurePointer,
        Rule::INDEX => Usage::Index,
        Rule::BINARY => Usage::Binary,
        Rule::PACKED_DECIMAL => Usage::PackedDecimal,
        Rule::COMP => Usage::Comp,
        Rule::COMP_1 => Usage::Comp1,
        Rule::COMP_2 => Usage::Comp2,
        Rule::COMP_3 => Usage::Comp3,
        Rule::COMP_4 => Usage::Comp4,
        Rule::COMP_5 => Usage::Comp5,
        Rule::COMP_6 => Usage::Comp6,
        Rule::COMP_X => Usage::CompX,
        Rule::COMP_N => Usage::CompN,
        Rule::FLOAT_SHORT => Usage::FloatShort,
        Rule::FLOAT_LONG => Usage::FloatLong,
        Rule::BINARY_CHAR => Usage::Machine { bytes: 1, signed },
        Rule::BINARY_SHORT | Rule::SIGNED_SHORT => Usage::Machine { bytes: 2, signed },
        Rule::BINARY_LONG | Rule::SIGNED_INT => Usage::Machine { bytes: 4, signed },
        Rule::BINARY_DOUBLE | Rule::SIGNED_LONG => Usage::Machine { bytes: 8, signed },
        Rule::UNSIGNED_SHORT => Usage::Machine { bytes: 2, signed: false },
        Rule::UNSIGNED_INT => Usage::Machine { bytes: 4, signed: false },
        Rule::UNSIGNED_LONG => Usage::Machine { bytes: 8, signed: false },
        _ => node.unexpected(),
    }
}
