//! The function of a job: its steps, among plain `if`s.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::{compared, number, text};
use crate::jobs::model::{Comparison, Condition, Constant, Flow, Job, Relation};
use crate::lower::docs;

/// `functions` names that of each step.
pub fn lower(job: &Job, functions: &[Ident]) -> TokenStream {
    Writer { job, functions }.block(&tidied(&job.flow))
}

struct Writer<'a> {
    job: &'a Job,
    functions: &'a [Ident],
}

impl Writer<'_> {
    fn block(&self, flow: &[Flow]) -> TokenStream {
        flow.iter().map(|flow| self.statement(flow)).collect()
    }

    fn statement(&self, flow: &Flow) -> TokenStream {
        match flow {
            Flow::Step { index, despite_abend } => {
                let (name, function) = (&self.job.steps[*index].name, &self.functions[*index]);
                if *despite_abend {
                    quote!(job.step_despite_abend(#name, #function);)
                } else {
                    quote!(job.step(#name, #function);)
                }
            }
            Flow::If { condition, then, otherwise } => {
                let (test, body, rest) =
                    (self.test(condition, then, otherwise), self.block(then), self.block(otherwise));
                match otherwise[..] {
                    [] => quote!(if #test { #body }),
                    [Flow::If { .. }] => quote!(if #test { #body } else #rest),
                    _ => quote!(if #test { #body } else { #rest }),
                }
            }
            Flow::Comment(lines) => docs::comment(lines),
            Flow::Switches(settings) => quote!(job.set_switches(#settings);),
            Flow::Date { year, month, day } => {
                let date = [(*year).into(), (*month).into(), (*day).into()].map(number);
                quote!(job.set_date(#(#date),*);)
            }
            Flow::Region(Constant::Bytes(bytes)) => {
                let bytes = Literal::byte_string(bytes);
                quote!(job.set_region(#bytes);)
            }
            Flow::Region(Constant::Text(region)) => {
                let region = text(region);
                quote!(job.set_region_text(#region);)
            }
            Flow::Region(Constant::Number(digits)) => self.statement(&Flow::Region(Constant::Text(digits.to_string()))),
        }
    }

    /// A job that starts in the branch which the condition would not choose must get there all the same.
    fn test(&self, condition: &Condition, then: &[Flow], otherwise: &[Flow]) -> TokenStream {
        let holds = condition.holds_at_first();
        let steps = self.step_names(if holds { otherwise } else { then });
        // COND=ONLY keeps even the first step from running.
        let is_only = matches!(then, [Flow::Step { despite_abend: true, .. }]) && otherwise.is_empty();
        let test = expression(condition, false);
        match (holds, condition) {
            _ if steps.is_empty() || (is_only && matches!(condition, Condition::Abend { .. })) => test,
            (true, Condition::Any(_)) => quote!((#test) && !job.starts_in(&[#(#steps),*])),
            (true, _) => quote!(#test && !job.starts_in(&[#(#steps),*])),
            (false, _) => quote!(#test || job.starts_in(&[#(#steps),*])),
        }
    }

    fn step_names(&self, flow: &[Flow]) -> Vec<&str> {
        let of = |flow: &Flow| match flow {
            Flow::Step { index, .. } => vec![self.job.steps[*index].name.as_str()],
            Flow::If { then, otherwise, .. } => [self.step_names(then), self.step_names(otherwise)].concat(),
            Flow::Comment(_) | Flow::Switches(_) | Flow::Date { .. } | Flow::Region(_) => Vec::new(),
        };
        flow.iter().flat_map(of).collect()
    }
}

/// With no empty branch, and no `if` that holds only another.
fn tidied(flow: &[Flow]) -> Vec<Flow> {
    let is_idle = |flow: &[Flow]| flow.iter().all(|flow| matches!(flow, Flow::Comment(_)));
    let mut tidy = Vec::new();
    for flow in flow.iter().filter(|flow| !matches!(flow, Flow::Comment(lines) if lines.is_empty())) {
        let Flow::If { condition, then, otherwise } = flow else {
            tidy.push(flow.clone());
            continue;
        };
        let (mut condition, mut then, mut otherwise) = (condition.clone(), tidied(then), tidied(otherwise));
        if is_idle(&then) {
            tidy.append(&mut then);
            (condition, then, otherwise) = (condition.negated(), otherwise, Vec::new());
        }
        let after = if is_idle(&otherwise) { std::mem::take(&mut otherwise) } else { Vec::new() };
        if let ([Flow::If { condition: inner, then: body, otherwise: none }], []) = (&then[..], &otherwise[..])
            && none.is_empty()
        {
            (condition, then) = (Condition::joined(vec![condition, inner.clone()], true), body.clone());
        }
        if is_idle(&then) {
            tidy.extend(then)
        } else {
            tidy.push(Flow::If { condition, then, otherwise })
        }
        tidy.extend(after);
    }
    tidy
}

/// `is_repeated` says that the highest code is tested again beside this, where clippy would judge the deck's logic.
fn expression(condition: &Condition, is_repeated: bool) -> TokenStream {
    let test = |comparison| compared(&quote!(code), comparison);
    let unless = |holds: bool, test: TokenStream| if holds { test } else { quote!(!#test) };
    match condition {
        Condition::Highest(comparison) if is_repeated => {
            let Comparison(relation, value) = *comparison;
            let [value, next] = [value, value + 1].map(Literal::i32_unsuffixed);
            let (matches, pattern) = (
                docs::macro_name("matches"),
                match relation {
                    Relation::Equal | Relation::Unequal => quote!(#value),
                    Relation::Less => quote!(..#value),
                    Relation::AtMost => quote!(..#next),
                    Relation::Greater => quote!(#next..),
                    Relation::AtLeast => quote!(#value..),
                },
            );
            unless(relation != Relation::Unequal, quote!(#matches(job.highest_code(), #pattern)))
        }
        Condition::Highest(comparison) => compared(&quote!(job.highest_code()), *comparison),
        Condition::Codes { comparison, of_all } => {
            let test = test(*comparison);
            if *of_all { quote!(job.codes().all(|code| #test)) } else { quote!(job.codes().any(|code| #test)) }
        }
        Condition::Code { step, comparison, if_absent } => {
            match (Literal::i32_unsuffixed(comparison.1), comparison.0, if_absent, test(*comparison)) {
                (value, Relation::Equal, false, _) => quote!(job.code(#step) == Some(#value)),
                (value, Relation::Unequal, true, _) => quote!(job.code(#step) != Some(#value)),
                (_, _, true, test) => quote!(job.code(#step).is_none_or(|code| #test)),
                (_, _, false, test) => quote!(job.code(#step).is_some_and(|code| #test)),
            }
        }
        Condition::Ran { step, holds } => unless(*holds, quote!(job.ran(#step))),
        Condition::Abend { step, code, holds } => {
            let abend = step.as_ref().map_or(quote!(job.last_abend()), |step| quote!(job.abend(#step)));
            match (step, code.as_deref().map(text), holds) {
                (None, None, _) => unless(*holds, quote!(job.has_abended())),
                (_, None, true) => quote!(#abend.is_some()),
                (_, None, false) => quote!(#abend.is_none()),
                (_, Some(code), true) => quote!(#abend == Some(#code)),
                (_, Some(code), false) => quote!(#abend != Some(#code)),
            }
        }
        Condition::All(parts) | Condition::Any(parts) => {
            let is_repeated = parts.iter().filter(|part| matches!(part, Condition::Highest(_))).count() > 1;
            let parts = parts.iter().map(|part| match (part, expression(part, is_repeated)) {
                (Condition::All(_) | Condition::Any(_), inner) => quote!((#inner)),
                (_, plain) => plain,
            });
            if matches!(condition, Condition::All(_)) { quote!(#(#parts)&&*) } else { quote!(#(#parts)||*) }
        }
    }
}
