//! `INSPECT`.
//!
//! A scan's *region* is the part of the text that its `BEFORE` and `AFTER` phrases leave, found before anything is
//! replaced. At each position the scans are tried in order, and the first that matches takes the characters.

use std::marker::PhantomData;
use std::ops::Range;

use super::search::{count, find};
use super::{Bytes, Case, Chars, Source, fill};
use crate::charset::Charset;

/// One operand of `INSPECT`, with its `BEFORE`, `AFTER` and `BY` phrases.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut amount = Text::<8>::new("0012.500");
/// assert_eq!(amount.count(Scan::all("0").after(".")), 2);
/// amount.replace([Scan::leading("0").by("*"), Scan::first(".").by(",")]);
/// assert_eq!(amount, "**12,500");
/// ```
#[derive(Debug, Clone)]
pub struct Scan<C>(Rule, PhantomData<C>);

#[derive(Debug, Clone)]
struct Rule {
    kind: Kind,
    pattern: Bytes,
    /// Empty when the phrase is absent, as are `after` and `replacement`.
    before: Bytes,
    after: Bytes,
    replacement: Bytes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Characters,
    All,
    Leading,
    First,
    Trailing,
}

impl<C: Charset> Scan<C> {
    /// `CHARACTERS`: every character.
    #[inline]
    pub fn characters() -> Self {
        Self::new(Kind::Characters, Bytes::new())
    }

    /// `ALL`: every occurrence of `pattern`.
    #[inline]
    pub fn all(pattern: impl Source<C>) -> Self {
        Self::new(Kind::All, pattern.stored().into_owned())
    }

    /// `LEADING`: the occurrences that follow one another from the start of the region.
    #[inline]
    pub fn leading(pattern: impl Source<C>) -> Self {
        Self::new(Kind::Leading, pattern.stored().into_owned())
    }

    /// `FIRST`: the first occurrence.
    #[inline]
    pub fn first(pattern: impl Source<C>) -> Self {
        Self::new(Kind::First, pattern.stored().into_owned())
    }

    /// `TRAILING`: the occurrences that follow one another up to the end of the region.
    #[inline]
    pub fn trailing(pattern: impl Source<C>) -> Self {
        Self::new(Kind::Trailing, pattern.stored().into_owned())
    }

    /// `UNTIL FIRST` of `EXAMINE`: the characters before the first `delimiter`, or all if there is none.
    #[inline]
    pub fn until(delimiter: impl Source<C>) -> Self {
        Self::characters().before(delimiter)
    }

    /// `BEFORE INITIAL`: stops at the first `delimiter`, if there is one.
    #[inline]
    #[must_use]
    pub fn before(mut self, delimiter: impl Source<C>) -> Self {
        self.0.before = delimiter.stored().into_owned();
        self
    }

    /// `AFTER INITIAL`: starts after the first `delimiter`, and matches nothing if there is none.
    #[inline]
    #[must_use]
    pub fn after(mut self, delimiter: impl Source<C>) -> Self {
        self.0.after = delimiter.stored().into_owned();
        self
    }

    /// `BY`: what [`Chars::replace`] puts in place of a match, repeated or cut to its length.
    #[inline]
    #[must_use]
    pub fn by(mut self, replacement: impl Source<C>) -> Self {
        self.0.replacement = replacement.stored().into_owned();
        self
    }

    #[inline]
    fn new(kind: Kind, pattern: Bytes) -> Self {
        Self(Rule { kind, pattern, before: Bytes::new(), after: Bytes::new(), replacement: Bytes::new() }, PhantomData)
    }
}

impl<C: Charset> Chars<C> {
    /// `INSPECT TALLYING` with one operand: the number of matches.
    #[inline]
    pub fn count(&self, scan: Scan<C>) -> i64 {
        scan.0.count(&self.bytes) as i64
    }

    /// `INSPECT TALLYING`: the number of matches of each scan.
    pub fn tally<const N: usize>(&self, scans: [Scan<C>; N]) -> [i64; N] {
        let mut counts = [0; N];
        tally(&self.bytes, &mut cursors(&scans, &self.bytes), &mut counts);
        counts
    }

    /// `INSPECT REPLACING`
    #[inline]
    pub fn replace<const N: usize>(&mut self, scans: [Scan<C>; N]) {
        let mut cursors = cursors(&scans, &self.bytes);
        replace(&mut self.bytes, &mut cursors);
    }

    /// `INSPECT CONVERTING`: each character of `from` becomes the one at the same place in `to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn convert(&mut self, from: impl Source<C>, to: impl Source<C>) {
        convert::<C>(&mut self.bytes, &from.stored(), &to.stored());
    }

    /// `INSPECT CONVERTING` within the region that the `before` and `after` of `scan` leave.
    pub fn convert_within(&mut self, from: impl Source<C>, to: impl Source<C>, scan: Scan<C>) {
        let region = scan.0.region(&self.bytes);
        convert::<C>(&mut self.bytes[region], &from.stored(), &to.stored());
    }
}

impl Rule {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn region(&self, text: &[u8]) -> Range<usize> {
        let is_whole = self.before.is_empty() && self.after.is_empty() && self.kind != Kind::Trailing;
        if is_whole { 0..text.len() } else { self.bounded_region(text) }
    }

    fn bounded_region(&self, text: &[u8]) -> Range<usize> {
        let end = find(text, &self.before).unwrap_or(text.len());
        let start = match &*self.after {
            [] => 0,
            after => find(text, after).map_or(end, |index| end.min(index + after.len())),
        };
        if self.kind == Kind::Trailing && !self.pattern.is_empty() {
            let matches =
                text[start..end].rchunks(self.pattern.len()).take_while(|chunk| is_at_start(chunk, &self.pattern));
            return end - matches.count() * self.pattern.len()..end;
        }
        start..end
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count(&self, text: &[u8]) -> usize {
        match (self.kind, &*self.pattern) {
            (Kind::Characters, _) => self.region(text).len(),
            (Kind::All, &[wanted]) => count(&text[self.region(text)], wanted),
            (Kind::Leading, &[wanted]) => text[self.region(text)].iter().take_while(|&&byte| byte == wanted).count(),
            _ => {
                let mut counts = [0];
                tally(text, &mut [Cursor::new(self, text)], &mut counts);
                counts[0] as usize
            }
        }
    }
}

/// A rule at work on one text.
struct Cursor<'a> {
    kind: Kind,
    pattern: &'a [u8],
    replacement: &'a [u8],
    region: Range<usize>,
    /// Where the rule next matches, unless another takes those characters.
    next: usize,
}

/// The place of a match that will not come.
const NEVER: usize = usize::MAX;

impl<'a> Cursor<'a> {
    const IDLE: Self = Self { kind: Kind::All, pattern: &[], replacement: &[], region: 0..0, next: NEVER };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(rule: &'a Rule, text: &[u8]) -> Self {
        let Rule { kind, pattern, replacement, .. } = rule;
        Self { kind: *kind, pattern, replacement, region: rule.region(text), next: NEVER }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek(&mut self, text: &[u8], from: usize) {
        let rest = text.get(from..self.region.end).unwrap_or_default();
        let offset = match self.kind {
            _ if rest.len() < self.pattern.len().max(1) => None,
            Kind::Characters => Some(0),
            Kind::Leading => is_at_start(rest, self.pattern).then_some(0),
            Kind::All | Kind::First | Kind::Trailing => find(rest, self.pattern),
        };
        self.next = offset.map_or(NEVER, |offset| from + offset);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn cursors<'a, C, const N: usize>(scans: &'a [Scan<C>; N], text: &[u8]) -> [Cursor<'a>; N] {
    let mut cursors = [Cursor::IDLE; N];
    for (cursor, scan) in cursors.iter_mut().zip(scans) {
        *cursor = Cursor::new(&scan.0, text);
    }
    cursors
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn start(text: &[u8], cursors: &mut [Cursor<'_>]) {
    for cursor in cursors {
        cursor.seek(text, cursor.region.start);
    }
}

/// The next match: the index of its cursor, and its characters. Only the text after them is read again.
#[cfg_attr(not(debug_assertions), inline(always))]
fn next_match(text: &[u8], cursors: &mut [Cursor<'_>]) -> Option<(usize, Range<usize>)> {
    let (winner, first) = cursors.iter().enumerate().min_by_key(|(_, cursor)| cursor.next)?;
    let start = Some(first.next).filter(|&next| next != NEVER)?;
    let end = start + first.pattern.len().max(1);
    for (index, cursor) in cursors.iter_mut().enumerate() {
        let goes_on = match cursor.kind {
            // LEADING starts at the first position where it may be tried, which a match can push back.
            Kind::Leading if start < cursor.region.start && cursor.region.start < end => {
                cursor.region.start = end;
                true
            }
            _ if cursor.next >= end => continue,
            Kind::First => index != winner,
            Kind::Leading => index == winner,
            Kind::Characters | Kind::All | Kind::Trailing => true,
        };
        if goes_on { cursor.seek(text, end) } else { cursor.next = NEVER }
    }
    Some((winner, start..end))
}

fn tally(text: &[u8], cursors: &mut [Cursor<'_>], counts: &mut [i64]) {
    start(text, cursors);
    while let Some((index, _)) = next_match(text, cursors) {
        counts[index] += 1;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn replace(text: &mut [u8], cursors: &mut [Cursor<'_>]) {
    if let [Cursor { kind, pattern, replacement, region, .. }] = cursors
        && let [new] = **replacement
    {
        let region = &mut text[region.clone()];
        match (*kind, *pattern) {
            (Kind::Characters, _) => return region.fill(new),
            (Kind::All, &[old]) => {
                return region.iter_mut().for_each(|byte| *byte = if *byte == old { new } else { *byte });
            }
            (Kind::Leading, &[old]) => {
                return region.iter_mut().take_while(|byte| **byte == old).for_each(|byte| *byte = new);
            }
            _ => {}
        }
    }
    start(text, cursors);
    while let Some((index, matched)) = next_match(text, cursors) {
        match cursors[index].replacement {
            [] => {}
            whole if whole.len() == matched.len() => text[matched].copy_from_slice(whole),
            other @ &[first, ..] => fill(&mut text[matched], other, first),
        }
    }
}

#[inline]
fn is_at_start(text: &[u8], pattern: &[u8]) -> bool {
    !pattern.is_empty() && text.len() >= pattern.len() && text.iter().zip(pattern).all(|(a, b)| a == b)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn convert<C: Charset>(text: &mut [u8], from: &[u8], to: &[u8]) {
    match Case::converted_to::<C>(from, to) {
        Some(case) => case.apply::<C>(text),
        None => convert_by_table(text, from, to),
    }
}

/// A short `to`, as a figurative constant is, repeats. The first occurrence of a character in `from` counts.
fn convert_by_table(text: &mut [u8], from: &[u8], to: &[u8]) {
    let mut table: [u8; 256] = std::array::from_fn(|byte| byte as u8);
    if to.len() >= from.len() {
        from.iter().zip(to).rev().for_each(|(&old, &new)| table[usize::from(old)] = new);
    } else if !to.is_empty() {
        from.iter().enumerate().rev().for_each(|(index, &old)| table[usize::from(old)] = to[index % to.len()]);
    }
    text.iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]);
}
