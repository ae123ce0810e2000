//! Says the same in the way that a Rust programmer would. No jump changes its target here.

use crate::ir::{
    Block, Cond, Kind, Label, Num, Operator, Place, Relation, Repeat, Stmt, Store, Text, Unit, Update, completes,
    count_in, rewrite,
};

pub fn method(unit: &Unit, body: &mut Block) {
    // Each makes work for the other.
    statements(unit, body);
    super::simplify::method(body);
    statements(unit, body);
    shrink(body);
}

/// Most blocks have one statement and room for four.
fn shrink(block: &mut Block) {
    block.shrink_to_fit();
    block.iter_mut().flat_map(Stmt::blocks_mut).for_each(shrink);
}

fn statements(unit: &Unit, body: &mut Block) {
    rewrite(body, &mut |stmt, out| match stmt {
        Stmt::If { cond, then, otherwise } => branch(joined(cond), then, otherwise, out),
        Stmt::Store(store) if store.update == Update::Set && !matches!(store.value, Num::Item(_)) => {
            out.push(Stmt::Store(accumulated(unit, &store).unwrap_or(store)));
        }
        Stmt::Loop { label, repeat, body } if !can_repeat(label, &body) => once(label, repeat, body, out),
        Stmt::Loop { label, repeat: Repeat::Forever, body } => endless(label, body, out),
        Stmt::Comment(lines) if lines.is_empty() => {}
        other => out.push(moved_to_itself(unit, &other).unwrap_or(other)),
    });
}

fn branch(cond: Cond, mut then: Block, mut otherwise: Block, out: &mut Block) {
    // A comment may stand before an `else if`, or hide that nothing else is there.
    let remarks = otherwise.iter().take_while(|stmt| matches!(stmt, Stmt::Comment(_))).count();
    if let (comments @ [_, ..], [Stmt::If { then: inner, .. }]) = otherwise.split_at_mut(remarks) {
        inner.splice(0..0, comments.iter().cloned());
        otherwise.drain(..remarks);
    }
    match (&mut then[..], &mut otherwise[..]) {
        ([], [_, ..]) => branch(cond.negated(), otherwise, then, out),
        (same, other) if same == other && is_pure(&cond) => out.extend(then),
        ([Stmt::If { cond: inner, then: body, otherwise: none }, after @ ..], [])
            if none.is_empty() && after.iter().all(|it| matches!(it, Stmt::Comment(_))) =>
        {
            branch(cond.and(inner.clone()), std::mem::take(body), Vec::new(), out);
            out.extend_from_slice(after);
        }
        (same, [Stmt::If { cond: next, then: body, otherwise: rest }]) if *same == body[..] => {
            branch(cond.or(next.clone()), then, std::mem::take(rest), out);
        }
        _ => out.push(Stmt::If { cond, then, otherwise }),
    }
}

/// `A > B OR A = B` is one comparison.
fn joined(cond: Cond) -> Cond {
    let either = |a, b| match (a, b) {
        (Relation::Equal, Relation::Greater) | (Relation::Greater, Relation::Equal) => Some(Relation::GreaterOrEqual),
        (Relation::Equal, Relation::Less) | (Relation::Less, Relation::Equal) => Some(Relation::LessOrEqual),
        (Relation::Less, Relation::Greater) | (Relation::Greater, Relation::Less) => Some(Relation::NotEqual),
        _ => None,
    };
    let (left, right, is_both) = match cond {
        Cond::Or(left, right) => (joined(*left), joined(*right), false),
        Cond::And(left, right) => (joined(*left), joined(*right), true),
        other => return other,
    };
    let turned = |relation: Relation| if is_both { relation.negated() } else { relation };
    let relation = |one: &Relation, other: &Relation| either(turned(*one), turned(*other)).map(turned);
    let one = match (&left, &right) {
        (Cond::Numbers(a, one, b), Cond::Numbers(c, other, d)) if (a, b) == (c, d) => {
            relation(one, other).map(|relation| Cond::Numbers(a.clone(), relation, b.clone()))
        }
        (Cond::Texts(a, one, b, order), Cond::Texts(c, other, d, same)) if (a, b, order) == (c, d, same) => {
            relation(one, other).map(|relation| Cond::Texts(a.clone(), relation, b.clone(), *order))
        }
        _ => None,
    };
    match one.filter(is_pure) {
        Some(one) => one,
        None if is_both => left.and(right),
        None => left.or(right),
    }
}

/// `COMPUTE A = A + B` as `ADD B TO A`.
fn accumulated(unit: &Unit, store: &Store) -> Option<Store> {
    fn is_fixed(unit: &Unit, number: &Num) -> bool {
        match number {
            Num::Item(place) => unit.items[place.item].is_numeric() && unit.items[place.item].float().is_none(),
            Num::Binary(Operator::Multiply, left, right) => is_fixed(unit, left) && is_fixed(unit, right),
            other => matches!(other, Num::Literal { .. }),
        }
    }
    let Num::Binary(operator, left, right) = &store.value else { return None };
    let is_receiver = |number: &Num| matches!(number, Num::Item(place) if *place == store.to);
    let (update, value) = match operator {
        Operator::Add if is_receiver(left) => (Update::Add, right),
        Operator::Add if is_receiver(right) => (Update::Add, left),
        Operator::Subtract if is_receiver(left) => (Update::Subtract, right),
        _ => return None,
    };
    let is_exact =
        is_fixed(unit, left) && is_fixed(unit, right) && store.to.subscripts.iter().all(|it| is_fixed(unit, it));
    let is_whole = unit.items[store.to.item].kind != Kind::Counter || value.as_int().is_some();
    (is_exact && is_whole && !store.rounded).then(|| Store { update, value: (**value).clone(), ..store.clone() })
}

fn is_pure(cond: &Cond) -> bool {
    let is_plain = |number: &Num| matches!(number, Num::Item(_) | Num::Literal { .. });
    let is_stored = |text: &Text| !matches!(text, Text::Call(_) | Text::Slice(..) | Text::Formatted(..));
    match cond {
        Cond::Constant(_) | Cond::Named { .. } => true,
        Cond::Not(inner) => is_pure(inner),
        Cond::And(left, right) | Cond::Or(left, right) => is_pure(left) && is_pure(right),
        Cond::Numbers(left, _, right) => is_plain(left) && is_plain(right),
        Cond::Texts(left, _, right, _) => is_stored(left) && is_stored(right),
        Cond::Local(_) | Cond::Call(_) | Cond::SizeError(_) | Cond::Io(..) => false,
    }
}

fn can_repeat(label: Label, body: &[Stmt]) -> bool {
    completes(body) || count_in(body, &|stmt| *stmt == Stmt::Continue(label)) > 0
}

/// What a loop does only on its last round comes after it.
fn endless(label: Label, mut body: Block, out: &mut Block) {
    let has = |code: &[Stmt], jump: Stmt| count_in(code, &|stmt| *stmt == jump) > 0;
    let last_repeat = body.iter().rposition(|stmt| has(std::slice::from_ref(stmt), Stmt::Continue(label)));
    let mut after = Vec::new();
    if let Some(position) = last_repeat.filter(|_| !completes(&body) && !has(&body, Stmt::Break(label)))
        && let Stmt::If { cond, then, otherwise } = &body[position]
        && let (Some((Stmt::Continue(next), round)), []) = (then.split_last(), &otherwise[..])
        && *next == label
        && body[..position].iter().all(|stmt| stmt.declared_local().is_none())
    {
        let (exit, round) = (Stmt::when(cond.clone().negated(), vec![Stmt::Break(label)]), round.to_vec());
        after = body.split_off(position + 1);
        body.splice(position.., [exit].into_iter().chain(round));
    }
    out.push(Stmt::Loop { label, repeat: Repeat::Forever, body });
    out.extend(after);
}

/// A loop whose body never comes round again.
fn once(label: Label, repeat: Repeat, body: Block, out: &mut Block) {
    let is_entered = match repeat {
        Repeat::Forever => Cond::Constant(true),
        Repeat::Times(count) => match count.as_int() {
            Some(count) if count > 0 => Cond::Constant(true),
            _ => Cond::Numbers(count, Relation::GreaterOrEqual, Num::int(1)),
        },
        Repeat::Each(..) => return out.push(Stmt::Loop { label, repeat, body }),
    };
    let mut block = vec![Stmt::when(is_entered, vec![Stmt::Block { label, body }])];
    super::simplify::inner(&mut block);
    out.extend(block);
}

fn moved_to_itself(unit: &Unit, stmt: &Stmt) -> Option<Stmt> {
    let (Stmt::Store(Store { to, update: Update::Set, value: Num::Item(from), .. })
    | Stmt::Move { from: Text::Item(from), to }) = stmt
    else {
        return None;
    };
    let item = &unit.items[to.item];
    let is_copy = matches!(item.kind, Kind::Number(_) | Kind::Counter | Kind::Text { .. } | Kind::Group);
    (is_copy && from == to && *to == Place::of(to.item))
        .then(|| Stmt::Comment(vec![format!("`{}` is moved to itself, which changes nothing.", item.label())]))
}
