//! Branches, loops and labels.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::place::unsuffixed;
use super::text::string;
use super::{Coder, Expr, Precedence, This};
use crate::ir::{Block, Cond, Label, Node, ParagraphId, Pattern, Program, Repeat, Stmt, Subject, SwitchId};
use crate::lower::docs;
use crate::lower::names::{Namespace, ident, snakes, without_number};

/// A loop or block around the current statement.
pub(super) struct Breakable {
    label: Label,
    name: String,
    is_loop: bool,
    /// Whether any jump has had to name it.
    is_named: bool,
}

impl<'a> Coder<'a, '_> {
    pub(super) fn program(&self) -> &'a Program {
        match self.this {
            This::Program(at) => self.output.codebase.program(at),
            This::Record(group) => &self.unit.programs[self.unit.items[group].owner],
        }
    }

    pub(super) fn branch(&mut self, cond: &Cond, then: &[Stmt], otherwise: &[Stmt]) -> TokenStream {
        self.without_if(cond, then, otherwise).unwrap_or_else(|| {
            let test = self.test(cond, otherwise);
            self.if_chain(&test, then, otherwise)
        })
    }

    /// A shorter form of the branch, if there is one.
    fn without_if(&mut self, cond: &Cond, then: &[Stmt], otherwise: &[Stmt]) -> Option<TokenStream> {
        if then.is_empty() && otherwise.is_empty() {
            let cond = self.condition(cond);
            return Some(quote!(_ = #cond;));
        }
        self.flag_choice(cond, then, otherwise).or_else(|| self.as_match(cond, then, otherwise))
    }

    fn test(&mut self, cond: &Cond, otherwise: &[Stmt]) -> Expr {
        self.lint_chain(cond, otherwise);
        self.condition(cond)
    }

    /// Each `else if` is added at the end, so that a long chain is not copied again for each.
    fn if_chain(&mut self, test: &Expr, then: &[Stmt], mut otherwise: &[Stmt]) -> TokenStream {
        let then = self.block(then);
        let mut code = quote!(if #test { #then });
        let last = loop {
            let [Stmt::If { cond, then, otherwise: rest }] = otherwise else { break self.block(otherwise) };
            if let (hoisted, Some(shorter)) = self.isolated(|this| this.without_if(cond, then, rest)) {
                break quote!(#(#hoisted)* #shorter);
            }
            let (hoisted, test) = self.isolated(|this| this.test(cond, rest));
            if !hoisted.is_empty() {
                let chain = self.if_chain(&test, then, rest);
                break quote!(#(#hoisted)* #chain);
            }
            let then = self.block(then);
            code.extend(quote!(else if #test { #then }));
            otherwise = rest;
        };
        code.extend((!last.is_empty()).then(|| quote!(else { #last })));
        code
    }

    pub(super) fn choice(
        &mut self,
        subject: &Subject,
        arms: &[(Vec<Pattern>, Block)],
        otherwise: Option<&[Stmt]>,
    ) -> TokenStream {
        if let ([], Some(only)) = (arms, otherwise) {
            return self.block(only);
        }
        let scrutinee = match subject {
            Subject::Integer(number) => self.integer(number).tokens,
            Subject::Name(text) => self.chars(text).receiver().call("trimmed", quote!()).tokens,
            Subject::Switch(switch) => {
                let field = ident(&self.scope.switches[switch.index()].0);
                quote!(self.#field)
            }
        };
        let reason = if let Subject::Switch(id) = subject { Some(&self.program().switches[*id].reason) } else { None };
        let reason = docs::comment(&Vec::from_iter(reason.cloned()));
        let two_ways = match (arms, otherwise) {
            ([(patterns, then)], Some(otherwise)) => Some((patterns, then, otherwise)),
            ([(patterns, then), (_, otherwise)], None) => Some((patterns, then, &otherwise[..])),
            _ => None,
        };
        if let Some((patterns, then, otherwise)) = two_ways {
            let (negation, then, otherwise) =
                if then.is_empty() { (true, otherwise, &then[..]) } else { (false, &then[..], otherwise) };
            let test = match (&self.patterns(subject, patterns)[..], patterns.len(), negation) {
                ([only], 1, false) => quote!(#scrutinee == #only),
                ([only], 1, true) => quote!(#scrutinee != #only),
                (several, _, false) => quote!(matches!(#scrutinee, #(#several)|*)),
                (several, _, true) => quote!(!matches!(#scrutinee, #(#several)|*)),
            };
            let (then, otherwise) =
                (self.block(then), Some(self.block(otherwise)).filter(|it| !it.is_empty()).into_iter());
            return quote!(#reason if #test { #then } #(else { #otherwise })*);
        }
        let as_str = matches!(subject, Subject::Name(_)).then(|| quote!(.as_str()));
        let mut lowered = Vec::new();
        for (patterns, body) in arms {
            let patterns = self.patterns(subject, patterns);
            otherwise.into_iter().for_each(|last| self.lint_arm(body, last));
            lowered.push(self.arm(quote!(#(#patterns)|*), body));
        }
        let otherwise = otherwise.map(|it| self.arm(quote!(_), it));
        quote!(#reason match #scrutinee #as_str { #(#lowered)* #otherwise })
    }

    fn patterns(&self, subject: &Subject, patterns: &[Pattern]) -> Vec<TokenStream> {
        let follows =
            |a: &Pattern, b: &Pattern| matches!((a, b), (Pattern::Integer(a), Pattern::Integer(b)) if a + 1 == *b);
        let one = |pattern: &Pattern| match (pattern, subject) {
            (Pattern::Integer(value), _) => quote::ToTokens::into_token_stream(unsuffixed(*value)),
            (Pattern::Name(name), _) => string(name),
            (Pattern::Target(target), Subject::Switch(switch)) => self.variant(*switch, *target),
            (Pattern::Target(_), Subject::Integer(_) | Subject::Name(_)) => unreachable!("only a switch has targets"),
        };
        let run = |run: &[Pattern]| match run {
            [first, _, .., last] => {
                let (first, last) = (one(first), one(last));
                vec![quote!(#first..=#last)]
            }
            _ => run.iter().map(one).collect(),
        };
        patterns.chunk_by(follows).flat_map(run).collect()
    }

    fn variant(&self, switch: SwitchId, target: Option<ParagraphId>) -> TokenStream {
        let This::Program(at) = self.this else { unreachable!("only a program has switches") };
        let name = ident(&self.output.catalog.programs[&at].switches[switch.index()]);
        let variant = ident(&self.scope.switches[switch.index()].1[&target]);
        quote!(#name::#variant)
    }

    pub(super) fn set_switch(
        &self,
        switch: SwitchId,
        target: Option<ParagraphId>,
        program: TokenStream,
    ) -> TokenStream {
        let (field, variant) = (ident(&self.scope.switches[switch.index()].0), self.variant(switch, target));
        quote!(#program.#field = #variant;)
    }

    pub(super) fn repetition(&mut self, label: Label, repeat: &Repeat, mut body: &[Stmt]) -> TokenStream {
        let (mut remarks, mut header) = (quote!(), quote!(loop));
        match repeat {
            Repeat::Times(count) => {
                let is_long = count.as_int().is_some_and(|count| i32::try_from(count).is_err());
                let (start, count) =
                    (if is_long { quote!(0_i64) } else { quote!(0) }, self.integer(count).at(Precedence::Sum));
                header = quote!(for _ in #start..#count);
            }
            Repeat::Each(counter, count) => {
                self.frame.locals.remove(counter);
                let (counter, count) = (ident(counter), self.integer(count));
                header = quote!(for #counter in 1..=#count);
            }
            Repeat::Forever => {
                let leading = body.iter().take_while(|stmt| stmt.is_remark()).count();
                if let [Stmt::If { cond, then, otherwise }, rest @ ..] = &body[leading..]
                    && then[..] == [Stmt::Break(label)]
                    && otherwise.is_empty()
                    && let (hoisted, going) = self.isolated(|this| this.condition(&cond.clone().negated()))
                    && hoisted.is_empty()
                {
                    (remarks, header, body) = (self.block(&body[..leading]), quote!(while #going), rest);
                }
            }
        }
        let (label, body) = self.breakable(label, true, body);
        quote!(#remarks #label #header { #body })
    }

    pub(super) fn labelled(&mut self, label: Label, body: &[Stmt]) -> TokenStream {
        let (label, body) = self.breakable(label, false, body);
        quote!(#label { #body })
    }

    fn breakable(&mut self, label: Label, is_loop: bool, body: &[Stmt]) -> (Option<TokenStream>, TokenStream) {
        let node = |node| match node {
            Node::Paragraph(id) => without_number(&self.program().paragraphs[id].name),
            Node::Dispatcher(_) => "dispatch",
        };
        let wanted = match label {
            Label::Local(word, _) => word.into(),
            Label::Before(target) => format!("to-{}", node(target)),
            Label::Loop(header) => node(header).into(),
            Label::Exit => "exit".into(),
        };
        let outer: Vec<_> = self.frame.breakables.iter().map(|outer| outer.name.as_str()).collect();
        let name = Namespace::reserving(&outer.join(" ")).claim(snakes(&wanted, "loop"));
        self.frame.breakables.push(Breakable { label, name, is_loop, is_named: false });
        let body = self.block(body);
        let name = self.frame.breakables.pop().filter(|it| it.is_named).map(|it| lifetime(&it.name));
        (name.map(|name| quote!(#name:)), body)
    }

    pub(super) fn jump(&mut self, keyword: TokenStream, label: Label) -> TokenStream {
        let mut around = self.frame.breakables.iter_mut().rev().enumerate();
        let Some((depth, target)) = around.find(|(_, it)| it.label == label) else {
            unreachable!("a jump leaves its label")
        };
        if depth == 0 && target.is_loop {
            return quote!(#keyword;);
        }
        target.is_named = true;
        let name = lifetime(&target.name);
        quote!(#keyword #name;)
    }
}

fn lifetime(name: &str) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{name}"), Span::call_site())
}
