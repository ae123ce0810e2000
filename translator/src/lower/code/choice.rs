//! A chain of tests of one item, as a `match` where that is exact.

use std::ops::RangeInclusive;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::place::unsuffixed;
use super::text::string;
use super::{Coder, Expr, Precedence};
use crate::analysis::Flag;
use crate::ir::{Cond, Figurative, Kind, Num, Place, Relation, Slice, Stmt, Text, completes};

/// What one test lets through.
#[derive(Clone, PartialEq)]
enum Key {
    Integers(RangeInclusive<i64>),
    /// In ASCII.
    Characters(RangeInclusive<u8>),
    /// Without the spaces at its end.
    Word(String),
    /// The position of a state of a flag.
    State(usize),
}

/// The item that a branch tests, the values that it singles out, what is done for them, and what for any other.
type Arm<'s> = (Place, Vec<Key>, &'s [Stmt], &'s [Stmt]);

impl Key {
    fn overlaps(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integers(a), Self::Integers(b)) => a.start() <= b.end() && b.start() <= a.end(),
            (Self::Characters(a), Self::Characters(b)) => a.start() <= b.end() && b.start() <= a.end(),
            (Self::Word(_), Self::Word(_)) | (Self::State(_), Self::State(_)) => self == other,
            // One `match` cannot have both.
            _ => true,
        }
    }
}

impl Coder<'_, '_> {
    pub(super) fn as_match(&mut self, cond: &Cond, then: &[Stmt], otherwise: &[Stmt]) -> Option<TokenStream> {
        let (subject, mut seen, body, mut rest) = self.first_arm(cond, then, otherwise)?;
        let (subject, mut arms) = (&subject, vec![(seen.clone(), body)]);
        while let Some((cond, then, otherwise)) = as_choice(rest)
            && let Some((place, keys, body, others)) = self.first_arm(cond, then, otherwise)
            && place == *subject
            && !keys.iter().any(|key| seen.iter().any(|other| key.overlaps(other)))
        {
            seen.extend(keys.iter().cloned());
            arms.push((keys, body));
            rest = others;
        }
        let is_complete = self.flag(subject.item).is_some_and(|flag| flag.states.len() == seen.len());
        if arms.len() < 2 || (is_complete && !rest.is_empty()) {
            return None;
        }
        let scrutinee = self.scrutinee(subject, &seen[0]);
        let mut lowered = Vec::new();
        for (keys, body) in arms {
            let patterns = self.key_patterns(subject, keys);
            self.lint_arm(body, rest);
            lowered.push(self.arm(quote!(#(#patterns)|*), body));
        }
        lowered.extend((!is_complete).then(|| self.arm(quote!(_), rest)));
        Some(quote!(match #scrutinee { #(#lowered)* }))
    }

    /// A test for one of several characters or numbers, or for a range of them.
    pub(super) fn as_matches(&mut self, cond: &Cond) -> Option<Expr> {
        let (Cond::And(..) | Cond::Or(..)) = cond else { return None };
        let (subject, keys, is_negated) = self.keys_either_way(cond)?;
        if matches!(keys[..], [_, _] | [Key::Word(_) | Key::State(_), ..]) {
            return None;
        }
        let scrutinee = self.scrutinee(&subject, &keys[0]);
        let patterns = self.key_patterns(&subject, keys);
        let test = quote!(matches!(#scrutinee, #(#patterns)|*));
        Some(if is_negated { Expr::new(Precedence::Prefix, quote!(!#test)) } else { Expr::atom(test) })
    }

    fn first_arm<'s>(&self, cond: &Cond, then: &'s [Stmt], otherwise: &'s [Stmt]) -> Option<Arm<'s>> {
        let (subject, keys, is_negated) = self.keys_either_way(cond)?;
        Some(if is_negated { (subject, keys, otherwise, then) } else { (subject, keys, then, otherwise) })
    }

    fn keys_either_way(&self, cond: &Cond) -> Option<(Place, Vec<Key>, bool)> {
        let of = |cond: &Cond, is_negated| self.keys(cond).map(|(place, keys)| (place.clone(), keys, is_negated));
        of(cond, false).or_else(|| of(&cond.clone().negated(), true))
    }

    fn scrutinee(&mut self, subject: &Place, kind: &Key) -> Expr {
        match kind {
            Key::Integers(_) => self.integer(&Num::Item(subject.clone())),
            Key::Characters(_) => self.characters(subject, false).receiver().call("character", quote!()),
            Key::Word(_) => self.characters(subject, false).receiver().call("key", quote!()).call("as_str", quote!()),
            Key::State(_) => self.path(subject, false).value(),
        }
    }

    /// An arm of one short statement needs no braces.
    pub(super) fn arm(&mut self, pattern: TokenStream, body: &[Stmt]) -> TokenStream {
        let is_unit = matches!(
            body,
            [Stmt::Store(_) | Stmt::Move { .. } | Stmt::Fill { .. } | Stmt::SetCondition { .. } | Stmt::Display { .. }]
                | [Stmt::Invoke(_) | Stmt::Enter { .. } | Stmt::SetSwitch(..) | Stmt::Initialize(_)]
        ) || matches!(body, [only] if only.is_jump());
        let mut tokens = Vec::from_iter(self.block(body));
        let ends = tokens.iter().filter(|it| matches!(it, proc_macro2::TokenTree::Punct(it) if it.as_char() == ';'));
        if is_unit && ends.count() == 1 {
            tokens.pop();
            return quote!(#pattern => #(#tokens)*,);
        }
        quote!(#pattern => { #(#tokens)* })
    }

    /// Three or more integers that leave no gap are one range.
    fn key_patterns(&mut self, subject: &Place, mut keys: Vec<Key>) -> Vec<TokenStream> {
        let range = |key: &Key| if let Key::Integers(range) = key { Some(range.clone().into_inner()) } else { None };
        let mut ranges = Vec::from_iter(keys.iter().filter_map(range));
        ranges.sort_unstable();
        if let [(first, _), .., (_, last)] = ranges[..]
            && last - first >= 2
            && ranges.windows(2).all(|pair| pair[0].1 + 1 == pair[1].0)
        {
            keys = vec![Key::Integers(first..=last)];
        }
        keys.iter().map(|key| self.pattern(subject, key)).collect()
    }

    fn pattern(&mut self, subject: &Place, key: &Key) -> TokenStream {
        let range =
            |first: Literal, last: Literal, is_one| if is_one { quote!(#first) } else { quote!(#first..=#last) };
        match key {
            Key::Integers(it) => range(unsuffixed(*it.start()), unsuffixed(*it.end()), it.start() == it.end()),
            Key::Characters(it) => {
                let [first, last] = [it.start(), it.end()].map(|&byte| Literal::character(byte.into()));
                range(first, last, it.start() == it.end())
            }
            Key::Word(word) => string(word),
            Key::State(state) => self.state(subject.item, *state).into_token_stream(),
        }
    }

    /// The item that `cond` tests, and all the values for which it holds.
    fn keys<'c>(&self, cond: &'c Cond) -> Option<(&'c Place, Vec<Key>)> {
        if let Some((place, flag)) = Flag::tested(cond).and_then(|place| Some((place, self.flag(place.item)?))) {
            let states = flag.answers(self.unit, cond).into_iter().enumerate().filter(|(_, holds)| *holds);
            return flag.truth.is_none().then(|| (place, states.map(|(state, _)| Key::State(state)).collect()));
        }
        let (place, key) = match cond {
            Cond::Or(left, right) => {
                let ((place, mut keys), (other, more)) = (self.keys(left)?, self.keys(right)?);
                let is_apart = place == other && !keys.iter().any(|key| more.iter().any(|it| key.overlaps(it)));
                keys.extend(more);
                return is_apart.then_some((place, keys));
            }
            Cond::And(first, last) => match (bound(first)?, bound(last)?) {
                ((place, Relation::GreaterOrEqual, first), (other, Relation::LessOrEqual, last)) if place == other => {
                    (place, self.between(place, first, last)?)
                }
                _ => return None,
            },
            _ => match bound(cond)? {
                (place, Relation::Equal, only) => (place, self.between(place, only, only)?),
                _ => return None,
            },
        };
        (self.flag(place.item).is_none() && is_steady(place)).then(|| (place, vec![key]))
    }

    fn between(&self, place: &Place, first: Bound, last: Bound) -> Option<Key> {
        let (item, charset) = (&self.unit.items[place.item], self.program().charset);
        let is_one_character = match place.slice.as_deref() {
            Some(Slice::Part { length: Some(length), .. }) => length.as_int() == Some(1),
            Some(Slice::Part { .. } | Slice::First(_)) => false,
            None => item.size == 1,
        };
        match (first, last) {
            (Bound::Number(first), Bound::Number(last)) => {
                let is_integer = match item.kind {
                    Kind::Number(it) => it.is_machine_integer(),
                    _ => item.kind == Kind::Counter,
                };
                let [first, last] = [first, last].map(|it| i32::try_from(it.as_int()?).ok());
                Some(first?.into()..=last?.into()).filter(|it| is_integer && !it.is_empty()).map(Key::Integers)
            }
            (Bound::Text(first), Bound::Text(last)) if is_one_character => {
                let (&[first], &[last]) = (&charset.constant(first)?[..], &charset.constant(last)?[..]) else {
                    return None;
                };
                // In EBCDIC, other characters lie among the letters.
                let all = Vec::from_iter((first..=last).map(|byte| charset.page().latin1(byte)));
                let range = *all.first()?..=*all.last()?;
                (all.is_ascii() && range.clone().eq(all)).then_some(Key::Characters(range))
            }
            (Bound::Text(only), Bound::Text(last)) if only == last => match only {
                Text::Literal(word) if word.is_ascii() => Some(Key::Word(word.trim_end_matches(' ').into())),
                Text::Figurative(Figurative::Spaces) => Some(Key::Word(String::new())),
                _ => None,
            },
            _ => None,
        }
    }
}

/// `block` as one branch, if that is all that it is.
fn as_choice(block: &[Stmt]) -> Option<(&Cond, &[Stmt], &[Stmt])> {
    match block {
        [Stmt::If { cond, then, otherwise }] => Some((cond, then, otherwise)),
        [Stmt::If { cond, then, otherwise }, rest @ ..] if otherwise.is_empty() && !completes(then) => {
            Some((cond, then, rest))
        }
        _ => None,
    }
}

#[derive(Clone, Copy)]
enum Bound<'a> {
    Number(&'a Num),
    Text(&'a Text),
}

fn bound(cond: &Cond) -> Option<(&Place, Relation, Bound<'_>)> {
    match cond {
        Cond::Numbers(Num::Item(place), relation, bound) => Some((place, *relation, Bound::Number(bound))),
        Cond::Texts(Text::Item(place), relation, bound, None) => Some((place, *relation, Bound::Text(bound))),
        _ => None,
    }
}

/// Whether finding `place` once is the same as finding it for each test.
fn is_steady(place: &Place) -> bool {
    fn is_plain(number: &Num) -> bool {
        match number {
            Num::Item(place) => is_steady(place),
            Num::Binary(_, left, right) => is_plain(left) && is_plain(right),
            other => matches!(other, Num::Literal { .. } | Num::Local(_)),
        }
    }
    let positions = place.slice.iter().flat_map(|slice| match &**slice {
        Slice::Part { start, length } => [Some(start), length.as_ref()],
        Slice::First(length) => [Some(length), None],
    });
    place.subscripts.iter().chain(positions.flatten()).all(is_plain)
}
