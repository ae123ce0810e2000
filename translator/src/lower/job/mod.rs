//! A deck as a binary: a function for each job, which says what runs, and one for each step.

mod flow;
mod idcams;
mod sort;

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::catalog::Catalog;
use super::names::{Namespace, ident, snakes};
use super::{MACRO_SUFFIX, Start, docs};
use crate::analysis::Codebase;
use crate::jobs::Linked;
use crate::jobs::model::{Action, Comparison, Dd, Disposition, Job, Module, Relation, Status, Step, Target};

/// What a job's file names without a path.
const TYPES: &str = "Cluster Dd Deck Disp ExitCode Field Group Idcams Item Job Key Listing Operand OutFile Selection \
    Sort Step StepError StepResult Subject Test Ascii Cp037 Cp500 Cp1047 Cp1140 Univac";

pub(super) fn lower(codebase: &Codebase, catalog: &Catalog, library: &str, linked: &Linked) -> TokenStream {
    let (mut types, mut imports, mut calls) = (Namespace::reserving(TYPES), BTreeMap::new(), BTreeMap::new());
    for (module, unit) in &linked.programs {
        let start = Start::of(codebase, catalog, library, codebase.started[unit]);
        let (path, name) = (&start.path, start.name.to_string());
        let is_imported =
            imports.contains_key(&path.to_string()) || (types.is_free(&name) && types.claim([name.clone()]) == name);
        imports.extend(is_imported.then(|| (path.to_string(), quote!(use #path;))));
        calls.insert(module, if is_imported { start.call(&start.name) } else { start.call(path) });
    }
    let mut functions = Namespace::reserving("main job");
    let (mut plans, mut items) = (Vec::new(), Vec::new());
    for job in &linked.deck.jobs {
        let steps = Vec::from_iter(job.steps.iter().map(|step| ident(&functions.claim(snakes(&step.name, "step")))));
        let function = ident(&functions.claim(snakes(&job.name, "job")));
        plans.push(plan(job, &function));
        let (about, body) = (about(&job.comments, &job.name, &job.origin), flow::lower(job, &steps));
        items.push(quote!(#about fn #function(job: &mut Job) { #body }));
        items.extend(job.steps.iter().zip(&steps).map(|(it, function)| step(it, function, &calls)));
    }
    let header = docs::inner(&[format!(
        "Runs the job control in {}. `--help` lists the options.",
        docs::code(&linked.file_name)
    )]);
    let (blank, charset, imports) =
        (docs::blank_line(), ident(&format!("{:?}", linked.charset)), imports.into_values());
    let assignments = linked.deck.has_standard_assignments.then(|| quote!(.with_standard_assignments()));
    quote! {
        #header
        #blank
        use cobrt::charset::#charset;
        use cobrt::job::*;
        #(#imports)*
        #blank
        fn main() -> std::process::ExitCode {
            Deck::new::<#charset>() #assignments #(#plans)* .main()
        }
        #(#blank #items)*
    }
}

fn plan(job: &Job, function: &Ident) -> TokenStream {
    let (name, steps, restart) = (&job.name, job.steps.iter().map(|step| &step.name), job.restart.iter());
    quote!(.job(#name, &[#(#steps),*], #function) #(.restart(#restart))*)
}

fn about(comments: &[String], name: &str, origin: &str) -> TokenStream {
    docs::outer(&docs::with_comments(comments, format!("{}, {origin}", docs::code(name))))
}

fn step(step: &Step, function: &Ident, calls: &BTreeMap<&Module, TokenStream>) -> TokenStream {
    let (mut note, mut constants) = (Vec::new(), TokenStream::new());
    let work = match &step.action {
        Action::Program { module, parm } => {
            let (parm, call) = (parm.iter().map(|parm| text(parm)), &calls[module]);
            Some(quote!(#(step.parm(#parm);)* step.run(#call)))
        }
        Action::Nothing => None,
        Action::Build => {
            note.push("It compiled or linked, which `cargo build` does now.".into());
            None
        }
        Action::Obsolete(reason) => {
            note.push((*reason).into());
            None
        }
        Action::Generate(items) => {
            let items = sort::Fields::default().items(items);
            Some(quote!(step.iebgener(#items)))
        }
        Action::Sort(it) => {
            let (symbols, work) = sort::lower(it);
            constants = symbols;
            Some(work)
        }
        Action::Idcams(commands) => idcams::lower(commands),
    };
    let parameter = if work.is_none() && step.dds.is_empty() { quote!(_) } else { quote!(step) };
    let note = docs::comment(&note);
    let (about, dds, work) =
        (about(&step.comments, &step.name, &step.origin), step.dds.iter().map(dd), work.unwrap_or(quote!(Ok(()))));
    quote! {
        #about
        fn #function(#parameter: &mut Step) -> StepResult {
            #note
            #constants
            #(#dds)*
            #work
        }
    }
}

fn dd(Dd { name, comments, target, records }: &Dd) -> TokenStream {
    let (mut dd, mut dispositions) = (TokenStream::new(), TokenStream::new());
    dd.extend(match target {
        Target::DataSet(data_set) => {
            for (method, disposition) in [("then", data_set.normal), ("on_abend", data_set.abnormal)] {
                let variant = disposition.map(|disposition| match disposition {
                    Disposition::Keep => quote!(Disp::Keep),
                    Disposition::Delete => quote!(Disp::Delete),
                    Disposition::Pass => quote!(Disp::Pass),
                });
                dispositions.extend(option(method, variant));
            }
            let constructor = ident(match data_set.status {
                Status::New => "new",
                Status::Old => "old",
                Status::Shared => "shared",
                Status::Extended => "extended",
                Status::Labelled => "labelled",
            });
            let (name, library) = (text(&data_set.name), flag("library", data_set.is_library));
            let generation = option("generation", data_set.generation.map(Literal::i32_unsuffixed));
            let extents = data_set.extents.iter().map(|&(first, count)| option("extent", Some(pair(first, count))));
            quote!(Dd::#constructor(#name) #generation #library #(#extents)*)
        }
        Target::Cards(cards) => {
            let cards = cards.iter().map(|card| text(card));
            quote!(Dd::cards(&[#(#cards),*]))
        }
        Target::Sysout => quote!(Dd::sysout()),
        Target::Dummy => quote!(Dd::dummy()),
        Target::Tape(name) => quote!(Dd::tape(#name)),
        Target::Reader => quote!(Dd::reader()),
        Target::Unassigned => quote!(Dd::unassigned()),
    });
    dd.extend(option(if records.is_variable { "variable" } else { "fixed" }, records.length.map(number)));
    dd.extend([flag("asa", records.has_asa), option("like", records.like.as_ref()), dispositions]);
    let (comments, name) = (docs::comment(comments), text(name));
    quote!(#comments step.dd(#name, #dd)?;)
}

/// A call of a builder's method, if it has an argument.
fn option(method: &str, argument: Option<impl quote::ToTokens>) -> TokenStream {
    let (method, argument) = (ident(method), argument.iter());
    quote!(#(.#method(#argument))*)
}

fn flag(method: &str, is_set: bool) -> TokenStream {
    option(method, is_set.then(TokenStream::new))
}

fn compared(subject: &TokenStream, Comparison(relation, value): Comparison) -> TokenStream {
    let value = Literal::i32_unsuffixed(value);
    match relation {
        Relation::Equal => quote!(#subject == #value),
        Relation::Unequal => quote!(#subject != #value),
        Relation::Less => quote!(#subject < #value),
        Relation::AtMost => quote!(#subject <= #value),
        Relation::Greater => quote!(#subject > #value),
        Relation::AtLeast => quote!(#subject >= #value),
    }
}

fn pair(first: usize, second: usize) -> TokenStream {
    let (first, second) = (number(first), number(second));
    quote!(#first, #second)
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A string literal, with an escape for what the printer would take for a marker.
fn text(text: &str) -> Literal {
    let literal = Literal::string(text);
    literal.to_string().replace(MACRO_SUFFIX, &MACRO_SUFFIX.escape_unicode().to_string()).parse().unwrap_or(literal)
}
