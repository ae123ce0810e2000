//! Statements and expressions.
//!
//! Each operand records what it borrows as it is lowered. When a statement also borrows one of those mutably, the
//! operand is *hoisted*: copied into a temporary before the statement.

mod call;
mod choice;
mod condition;
mod control;
mod displaced;
mod flags;
mod lints;
mod method;
mod missing;
mod number;
mod place;
mod runtime;
mod statement;
mod strings;
mod text;
mod width;

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use self::control::Breakable;
use self::method::Lowered;
pub use self::text::string;
use self::width::Width;
use super::Output;
use super::names::ident;
use super::scope::Scope;
use crate::analysis::Usage;
use crate::ir::{ConditionId, ItemId, Local, MethodId, ProgramRef, Unit};

pub struct Coder<'a, 'b> {
    pub output: &'b mut Output<'a>,
    pub unit: &'a Unit,
    pub unit_index: usize,
    pub scope: &'b Scope,
    /// The COBOL names of what could be out of range, by Rust name, where the one is not plain from the other.
    pub traced: BTreeMap<String, BTreeSet<&'a str>>,
    /// What `self` is.
    this: This,
    /// `None` while a method is being lowered.
    methods: BTreeMap<MethodId, Option<Lowered>>,
    /// The program's own condition methods that are called, and whether each is the test.
    conditions: BTreeSet<(ConditionId, bool)>,
    frame: Frame,
}

#[derive(Clone, Copy)]
enum This {
    Program(ProgramRef),
    Record(ItemId),
}

/// The state of the function being lowered.
#[derive(Default)]
struct Frame {
    needs: Needs,
    /// What must come before the current statement.
    hoisted: Vec<TokenStream>,
    temporaries: HashMap<&'static str, u32>,
    borrows: Vec<Borrow>,
    /// What the current statement borrows mutably.
    locks: Vec<Borrow>,
    locals: HashMap<Local, Width>,
    breakables: Vec<Breakable>,
    /// The lints that it must allow.
    lints: BTreeSet<&'static str>,
    /// The index that the `i` of a binary search stands for.
    searching: Option<ItemId>,
}

/// What a method takes besides `self`, and whether it returns a `Result`.
#[derive(Clone, Default)]
struct Needs {
    run: bool,
    parameters: BTreeSet<ItemId>,
    can_fail: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Borrow {
    Item(ItemId),
    Run,
}

/// An expression, and how tightly it binds.
#[derive(Clone)]
struct Expr {
    tokens: TokenStream,
    precedence: Precedence,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Postfix,
}

impl Expr {
    fn new(precedence: Precedence, tokens: TokenStream) -> Self {
        Self { tokens, precedence }
    }

    fn atom(tokens: TokenStream) -> Self {
        Self::new(Precedence::Postfix, tokens)
    }

    /// Its tokens, for a position that needs at least this precedence.
    fn at(&self, precedence: Precedence) -> TokenStream {
        let tokens = &self.tokens;
        if self.precedence < precedence { quote!((#tokens)) } else { tokens.clone() }
    }

    fn call(&self, method: &str, arguments: impl ToTokens) -> Self {
        let (receiver, method) = (self.at(Precedence::Postfix), ident(method));
        Self::atom(quote!(#receiver.#method(#arguments)))
    }
}

impl ToTokens for Expr {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl<'a, 'b> Coder<'a, 'b> {
    pub fn for_program(output: &'b mut Output<'a>, at: ProgramRef, scope: &'b Scope) -> Self {
        Self::new(output, at.unit, scope, This::Program(at))
    }

    /// For the methods of the struct of `group`.
    pub fn within(output: &'b mut Output<'a>, unit: usize, scope: &'b Scope, group: ItemId) -> Self {
        Self::new(output, unit, scope, This::Record(group))
    }

    fn new(output: &'b mut Output<'a>, unit_index: usize, scope: &'b Scope, this: This) -> Self {
        let unit = &output.codebase.units[unit_index];
        Self {
            output,
            unit,
            unit_index,
            scope,
            traced: BTreeMap::new(),
            this,
            methods: BTreeMap::new(),
            conditions: BTreeSet::new(),
            frame: Frame::default(),
        }
    }

    pub fn member(&self, item: ItemId) -> &'a str {
        &self.output.catalog.members[&(self.unit_index, item)]
    }

    /// What the program that declares `item` does.
    pub fn usage_of(&self, item: ItemId) -> Option<&'a Usage> {
        self.output.codebase.usages.get(&ProgramRef { unit: self.unit_index, program: self.unit.items[item].owner })
    }

    fn collide(&self, a: Borrow, b: Borrow) -> bool {
        match (a, b) {
            (Borrow::Item(a), Borrow::Item(b)) => self.unit.are_nested(a, b),
            (a, b) => a == b,
        }
    }

    fn run(&mut self) -> TokenStream {
        self.frame.needs.run = true;
        self.frame.borrows.push(Borrow::Run);
        quote!(run)
    }

    /// `expression?`
    fn tried(&mut self, expression: impl ToTokens) -> TokenStream {
        self.frame.needs.can_fail = true;
        quote!(#expression?)
    }

    /// Lowers with `locks` held.
    fn locking<T>(&mut self, locks: Vec<Borrow>, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame.locks, locks);
        let lowered = lower(self);
        self.frame.locks = outer;
        lowered
    }

    /// Lowers an operand whole, and tells whether it borrows something that is locked.
    fn watching<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let start = self.frame.borrows.len();
        let lowered = self.locking(Vec::new(), lower);
        let is_locked = |&borrow: &Borrow| self.frame.locks.iter().any(|&lock| self.collide(borrow, lock));
        (lowered, self.frame.borrows[start..].iter().any(is_locked))
    }

    /// A new name for a temporary of the current statement. `stem` is one of `names::TEMPORARIES`.
    fn temporary(&mut self, stem: &'static str) -> TokenStream {
        let count = self.frame.temporaries.entry(stem).or_default();
        *count += 1;
        ident(&if *count == 1 { stem.into() } else { format!("{stem}_{count}") }).into_token_stream()
    }

    fn hoist(&mut self, stem: &'static str, value: impl ToTokens) -> Expr {
        let name = self.temporary(stem);
        self.frame.hoisted.push(quote!(let #name = #value;));
        Expr::atom(name)
    }

    /// Lowers something whose hoisted statements must stay with it, and returns them too.
    fn isolated<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Vec<TokenStream>, T) {
        let outer = std::mem::take(&mut self.frame.hoisted);
        let lowered = lower(self);
        (std::mem::replace(&mut self.frame.hoisted, outer), lowered)
    }
}
