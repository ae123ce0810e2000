//! SEARCH and SEARCH ALL, as loops.

use cobrt::Sought;

use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{
    Argument, Block, Cond, Encoding, ItemId, Kind, Label, Num, Numeric, Operand, Place, Receiver, Relation, Repeat,
    Runtime, Stmt, Text,
};
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::Search;

impl Checker<'_> {
    pub(super) fn search(&mut self, search: &Search) -> Checked<Block> {
        let label = self.procedures.label("search");
        let leaving =
            |this: &mut Self, body| this.block(body).into_iter().chain([Stmt::Break(label)]).collect::<Block>();
        let at_end = leaving(self, search.at_end.as_deref().unwrap_or_default());
        let mut whens = Vec::new();
        for (test, body) in &search.whens {
            // What SEARCH ALL compares with its keys is the same in every round.
            let (calls, test) =
                if search.all { (Vec::new(), self.condition(test)) } else { self.with_calls(|it| it.condition(test)) };
            whens.push((calls, test, leaving(self, body)));
        }
        let (table, span) = (self.item(&search.table)?, search.table.name.span);
        let indexes = self.unit.items[table].occurs.as_ref().map_or(Vec::new(), |occurs| occurs.indexes.clone());
        let Some(&first) = indexes.first() else {
            return Err(Diagnostic::error(
                Code::InvalidStatement,
                span,
                format!("{} cannot be searched", search.table.name.text),
            )
            .with_hint("SEARCH names an item that has OCCURS and INDEXED BY"));
        };
        if search.all {
            let rewind = self.rules.language.rewinds_failed_search.then(|| Stmt::set(Place::of(first), Num::int(1)));
            let at_end = rewind.into_iter().chain(at_end).collect();
            return self.bisect(label, table, first, at_end, whens, span);
        }
        let mut varying = search.varying.as_ref().map(|other| self.numeric_receiver(other, false)).transpose()?;
        let index = varying.take_if(|other| indexes.contains(&other.item)).unwrap_or(Place::of(first));
        let mut body = vec![Stmt::when(
            Cond::Numbers(Num::Item(index.clone()), Relation::Greater, self.occurrences(table)),
            at_end,
        )];
        body.extend(
            whens.into_iter().flat_map(|(calls, cond, then)| calls.into_iter().chain([Stmt::when(cond, then)])),
        );
        body.extend([index].into_iter().chain(varying).map(|counter| Stmt::add(counter, Num::int(1))));
        Ok(vec![Stmt::Loop { label, repeat: Repeat::Forever, body }])
    }

    fn bisect(
        &self,
        label: Label,
        table: ItemId,
        index: ItemId,
        at_end: Block,
        mut whens: Vec<(Block, Cond, Block)>,
        span: Span,
    ) -> Checked<Block> {
        let (Some((_, wanted, found)), true) = (whens.pop(), whens.is_empty()) else {
            return error(Code::InvalidStatement, span, "SEARCH ALL takes one WHEN");
        };
        let too_early = self.comes_before(table, &wanted).ok_or_else(|| {
            Diagnostic::error(Code::InvalidStatement, span, "SEARCH ALL cannot use this condition")
                .with_hint("it must test keys of the table's KEY clause for equality, joined by AND")
        })?;
        let probe = |field| Runtime::new(Receiver::Field(Stmt::PROBE), field, []);
        let (mut is_match, mut is_early) = (Box::new(wanted), Box::new(too_early));
        let mut block = Vec::from_iter(self.prepare_sought(table, &mut is_match, &mut is_early));
        block.extend([
            Stmt::Bisect { index, count: self.occurrences(table), is_match, is_early },
            Stmt::set(Place::of(index), probe("index").integer()),
            Stmt::If { cond: probe("is_match").holds(), then: found, otherwise: at_end },
        ]);
        Ok(vec![Stmt::Block { label, body: block }])
    }

    /// Where the one key is a short zoned integer, converts the number wanted to digits, rather than each key to a number.
    fn prepare_sought(&self, table: ItemId, is_match: &mut Cond, is_early: &mut Cond) -> Option<Stmt> {
        let (Cond::Numbers(Num::Item(key), _, wanted), Cond::Numbers(_, _, bound)) = (is_match, is_early) else {
            return None;
        };
        let numeric =
            |place: &Place| if let Kind::Number(it) = self.unit.items[place.item].kind { Some(it) } else { None };
        let is_short = |it: Numeric| {
            it.encoding == Encoding::ZONED && !it.signed && it.scale == 0 && usize::from(it.digits) <= Sought::DIGITS
        };
        let is_fixed = match &*wanted {
            Num::Item(place) => {
                place.subscripts.is_empty()
                    && self.is_integer(place.item)
                    && numeric(place).is_some_and(|it| it.digits <= 18)
            }
            _ => false,
        };
        if !is_fixed || !numeric(key).is_some_and(is_short) || !self.unit.are_nested(table, key.item) {
            return None;
        }
        *bound = Num::Local("sought");
        let wanted = Argument::Value(std::mem::replace(wanted, Num::Local("sought")));
        Some(Stmt::Let {
            local: "sought",
            value: Operand::Number(Runtime::new(Receiver::Path("Sought"), "new", [wanted]).integer()),
        })
    }

    /// Whether the current occurrence comes before the one for which `wanted` holds.
    fn comes_before(&self, table: ItemId, wanted: &Cond) -> Option<Cond> {
        let keys = &self.unit.items[table].occurs.as_ref()?.keys;
        let (mut tests, mut pending) = (Vec::new(), vec![wanted]);
        while let Some(cond) = pending.pop() {
            match cond {
                Cond::And(left, right) => pending.extend([&**left, right]),
                Cond::Named { meaning, .. } => pending.push(meaning),
                equality => {
                    let rank = |item: &Option<ItemId>| keys.iter().position(|(key, _)| Some(*key) == *item);
                    let (rank, is_mirrored) = match compared_items(equality)?.each_ref().map(rank) {
                        [Some(rank), _] => (rank, false),
                        [None, rank] => (rank?, true),
                    };
                    let relation = if keys[rank].1 == is_mirrored { Relation::Less } else { Relation::Greater };
                    tests.push((rank, with_relation(equality, relation), equality.clone()));
                }
            }
        }
        tests.sort_by_key(|(rank, ..)| *rank);
        Some(tests.into_iter().rfold(Cond::Constant(false), |minor, (_, before, equal)| before.or(equal.and(minor))))
    }
}

/// The items on the two sides of a test for equality.
fn compared_items(cond: &Cond) -> Option<[Option<ItemId>; 2]> {
    match cond {
        Cond::Numbers(a, Relation::Equal, b) => {
            Some([a, b].map(|it| if let Num::Item(place) = it { Some(place.item) } else { None }))
        }
        Cond::Texts(a, Relation::Equal, b, _) => Some(
            [a, b].map(|it| if let Text::Item(place) | Text::Digits(place) = it { Some(place.item) } else { None }),
        ),
        _ => None,
    }
}

fn with_relation(comparison: &Cond, wanted: Relation) -> Cond {
    let mut comparison = comparison.clone();
    if let Cond::Numbers(_, relation, _) | Cond::Texts(_, relation, ..) = &mut comparison {
        *relation = wanted;
    }
    comparison
}
