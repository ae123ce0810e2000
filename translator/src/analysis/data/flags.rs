//! Finds the free items that only ever take a few known values, and are only compared with constants.
//!
//! Each such value is a *state*. Every test of the item is worked out here for each state, so a flag is exact.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::analysis::Flow;
use crate::ir::{
    Access, Charset, Cond, ConditionId, Encoding, Figurative, Item, ItemId, Kind, Num, Operand, Place, Stmt, Store,
    Text, Unit, Update, Visitor,
};

/// Longer text is data, and its values would be slow to work through.
const MOST_CHARACTERS: usize = 32;
const MOST_STATES: usize = 64;
const MOST_TESTS: usize = 256;
const YES: [&str; 7] = ["Y", "YES", "T", "TRUE", "ON", "y", "1"];

/// A `bool` or an enum.
#[derive(Debug)]
pub struct Flag {
    /// The first is the state in which it starts.
    pub states: Vec<State>,
    /// For a `bool`, the position of the state that is `true`.
    pub truth: Option<usize>,
}

#[derive(Debug)]
pub struct State {
    /// The condition-name that holds in this state alone.
    pub name: Option<ConditionId>,
    values: Vec<Value>,
}

#[derive(Debug, Clone, PartialEq)]
enum Value {
    Text(Vec<u8>),
    Integer(i128),
}

impl Flag {
    /// The item that `cond` compares with constants, if that is all that it does.
    pub fn tested(cond: &Cond) -> Option<&Place> {
        match cond {
            Cond::Named { place, .. } | Cond::Texts(Text::Item(place), ..) | Cond::Numbers(Num::Item(place), ..) => {
                Some(place)
            }
            _ => None,
        }
    }

    /// The item that `stmt` sets.
    pub fn changed(stmt: &Stmt) -> Option<&Place> {
        match stmt {
            Stmt::Move { to, .. } | Stmt::Fill { to, .. } | Stmt::Store(Store { to, .. }) => Some(to),
            _ => None,
        }
    }

    /// Whether the Rust has `condition` as the name of a variant, or of the `bool`.
    pub fn names(&self, condition: ConditionId) -> bool {
        let mut states = self.states.iter().enumerate();
        states.any(|(position, state)| state.name == Some(condition) && self.truth.is_none_or(|it| it == position))
    }

    /// Whether `cond`, which tests this flag, holds in each state.
    pub fn answers(&self, unit: &Unit, cond: &Cond) -> Vec<bool> {
        self.states.iter().map(|state| holds(unit, cond, &state.values[0]) == Some(true)).collect()
    }

    /// The position of the state that `stmt`, which sets this flag, puts it in.
    pub fn state_after(&self, unit: &Unit, stmt: &Stmt) -> usize {
        let value = stored(unit, stmt);
        self.states.iter().position(|state| value.iter().any(|it| state.values.contains(it))).unwrap_or_default()
    }
}

pub(super) fn find(unit: &Unit, flow: &Flow, free: &BTreeSet<ItemId>) -> HashMap<ItemId, Flag> {
    let first = |&id: &ItemId| Some((id, Uses::new(first_value(unit, &unit.items[id])?)));
    let mut collector = Collector { unit, uses: free.iter().filter_map(first).collect(), inner_tests: 0 };
    flow.visit(unit, &mut collector);
    let simple = collector.uses.into_iter().filter(|(_, uses)| uses.simple == uses.all);
    simple.filter_map(|(id, uses)| Some((id, flag(unit, id, &uses)?))).collect()
}

fn flag(unit: &Unit, id: ItemId, uses: &Uses) -> Option<Flag> {
    let item = &unit.items[id];
    let answers = |value: &Value| Vec::from_iter(uses.tests.iter().map(|test| holds(unit, test, value)));
    let names = |value: &Value| {
        let holding = item.conditions.iter().filter(|&&id| holds(unit, &unit.conditions[id].test, value) == Some(true));
        Vec::from_iter(holding.copied())
    };
    // Spaces or zero that no condition-name speaks of mean only "not yet set", like any value that tests the same.
    let is_blank = |value: &Value| Some(value) == blank(unit, item).as_ref() && names(value).is_empty();
    let mut states = Vec::<State>::new();
    for value in &uses.values {
        let is_alike = |other: &Value| (is_blank(value) || is_blank(other)) && answers(value) == answers(other);
        match states.iter_mut().find(|state| state.values.iter().all(is_alike)) {
            Some(state) if is_blank(value) => state.values.push(value.clone()),
            Some(state) => state.values.insert(0, value.clone()),
            None => states.push(State { name: None, values: vec![value.clone()] }),
        }
    }
    let holding = Vec::from_iter(states.iter().map(|state| names(&state.values[0])));
    for (state, own) in states.iter_mut().zip(&holding) {
        state.name = own.iter().copied().find(|name| holding.iter().filter(|all| all.contains(name)).count() == 1);
    }
    let flag = Flag { truth: truth(unit, item, &states), states };
    let can_tell = |test: &&Cond| [true, false].iter().all(|answer| flag.answers(unit, test).contains(answer));
    let unnamed = flag.states.iter().skip(1).filter(|state| state.name.is_none()).count();
    let is_enum = unnamed == 0 && (flag.states[0].name.is_some() || is_blank(&flag.states[0].values[0]));
    (!uses.tests.is_empty() && uses.tests.iter().all(|it| can_tell(&it)) && (flag.truth.is_some() || is_enum))
        .then_some(flag)
}

/// Of two states, the one that means yes, or else the only one that has a name.
fn truth(unit: &Unit, item: &Item, states: &[State]) -> Option<usize> {
    let [first, second] = states else { return None };
    let is_yes = |state: &State| match &state.values[0] {
        Value::Integer(_) => false,
        value => YES.iter().any(|yes| {
            let is_digit = *yes == "1" && (!item.conditions.is_empty() || item.size > 1);
            !is_digit
                && yes.len() <= item.size
                && padded(unit, item, &Text::Literal((*yes).into())).as_ref() == Some(value)
        }),
    };
    match ([first, second].map(is_yes), [first.name, second.name]) {
        ([true, false], _) => Some(0),
        ([false, true], _) | (_, [None, Some(_)]) => Some(1),
        (_, [Some(_), None]) => Some(0),
        _ => None,
    }
}

/// What the code does with an item that might be a flag.
struct Uses {
    all: usize,
    /// Those that set it to a constant or compare it with one.
    simple: usize,
    values: Vec<Value>,
    tests: Vec<Cond>,
}

impl Uses {
    fn new(first: Value) -> Self {
        Self { all: 0, simple: 0, values: vec![first], tests: Vec::new() }
    }
}

struct Collector<'a> {
    unit: &'a Unit,
    uses: HashMap<ItemId, Uses>,
    /// How many of the comparisons to come only spell out the condition-name that has just been seen.
    inner_tests: usize,
}

impl Visitor for Collector<'_> {
    fn visit_place(&mut self, place: &Place, _: Access) {
        self.uses.entry(place.item).and_modify(|uses| uses.all += 1);
    }

    fn visit_stmt(&mut self, stmt: &Stmt) {
        if let Some(uses) = Flag::changed(stmt).and_then(|place| self.uses.get_mut(&place.item))
            && let Some(value) = stored(self.unit, stmt).filter(|_| uses.values.len() < MOST_STATES)
        {
            uses.simple += 1;
            uses.values.extend((!uses.values.contains(&value)).then_some(value));
        }
    }

    fn visit_cond(&mut self, cond: &Cond) {
        let Some(uses) = Flag::tested(cond).and_then(|place| self.uses.get_mut(&place.item)) else { return };
        if uses.tests.len() > MOST_TESTS || holds(self.unit, cond, &uses.values[0]).is_none() {
            uses.all += 1;
            return;
        }
        uses.tests.extend((self.inner_tests == 0 && !uses.tests.contains(cond)).then(|| cond.clone()));
        match cond {
            Cond::Named { meaning, .. } => self.inner_tests = comparisons(meaning),
            _ => (uses.simple, self.inner_tests) = (uses.simple + 1, self.inner_tests.saturating_sub(1)),
        }
    }
}

fn comparisons(cond: &Cond) -> usize {
    match cond {
        Cond::And(left, right) | Cond::Or(left, right) => comparisons(left) + comparisons(right),
        Cond::Not(inner) => comparisons(inner),
        other => usize::from(Flag::tested(other).is_some()),
    }
}

/// Whether `cond` holds when its item has `value`, if it only compares that item with constants.
fn holds(unit: &Unit, cond: &Cond, value: &Value) -> Option<bool> {
    match (cond, value) {
        (Cond::Named { meaning, .. }, _) => holds(unit, meaning, value),
        (Cond::Constant(answer), _) => Some(*answer),
        (Cond::Not(inner), _) => holds(unit, inner, value).map(|answer| !answer),
        (Cond::And(left, right), _) => Some(holds(unit, left, value)? & holds(unit, right, value)?),
        (Cond::Or(left, right), _) => Some(holds(unit, left, value)? | holds(unit, right, value)?),
        (Cond::Numbers(Num::Item(_), relation, right), Value::Integer(left)) => {
            Some(relation.accepts(left.cmp(&right.as_int()?)))
        }
        (Cond::Texts(Text::Item(Place { item, slice: None, .. }), relation, right, None), Value::Text(left)) => {
            Some(relation.accepts(compare(charset(unit, &unit.items[*item]), left, right)?))
        }
        _ => None,
    }
}

fn compare(charset: Charset, left: &[u8], right: &Text) -> Option<Ordering> {
    let repeats = matches!(right, Text::Figurative(_) | Text::All(_));
    let length = if repeats { left.len() } else { left.len().max(charset.constant(right)?.len()) };
    let left = left.iter().copied().chain(std::iter::repeat(charset.page().space())).take(length);
    Some(left.cmp(charset.fitted(right, length)?))
}

/// The value that `stmt` gives its item, if that is a constant.
fn stored(unit: &Unit, stmt: &Stmt) -> Option<Value> {
    match stmt {
        Stmt::Move { from, to: to @ Place { slice: None, .. } }
        | Stmt::Fill { from, to: to @ Place { slice: None, .. } } => padded(unit, &unit.items[to.item], from),
        Stmt::Store(Store { to, update: Update::Set, value, .. }) => integer(&unit.items[to.item], value),
        _ => None,
    }
}

fn first_value(unit: &Unit, item: &Item) -> Option<Value> {
    match &item.value {
        None => blank(unit, item),
        Some(Operand::Text(text)) => padded(unit, item, text),
        Some(Operand::Number(number)) => integer(item, number),
    }
}

fn blank(unit: &Unit, item: &Item) -> Option<Value> {
    padded(unit, item, &Text::Figurative(Figurative::Spaces)).or_else(|| integer(item, &Num::int(0)))
}

fn padded(unit: &Unit, item: &Item, text: &Text) -> Option<Value> {
    let is_plain = matches!(item.kind, Kind::Text { justified: false, .. }) && item.size <= MOST_CHARACTERS;
    is_plain.then(|| charset(unit, item).fitted(text, item.size).map(Value::Text))?
}

fn integer(item: &Item, number: &Num) -> Option<Value> {
    let (Kind::Number(numeric), Some(value)) = (&item.kind, number.as_int()) else { return None };
    let is_integer = numeric.scale == 0 && !matches!(numeric.encoding, Encoding::Float(_) | Encoding::Databus);
    let limit = 10_i128.pow(numeric.digits.min(18).into()).min(1 << (8 * item.size.clamp(1, 8) - 1));
    (is_integer && (if numeric.signed { 1 - limit } else { 0 }..limit).contains(&value))
        .then_some(Value::Integer(value))
}

fn charset(unit: &Unit, item: &Item) -> Charset {
    unit.programs[item.owner].charset
}
