//! A function for the user to write, in place of a program that has no source.

use proc_macro2::TokenStream;
use quote::quote;

use super::catalog::MissingProgram;
use super::code::Coder;
use super::names::{Namespace, ident, snakes, without_section};
use super::scope::Scope;
use super::{Output, docs};
use crate::analysis::Codebase;

pub fn header(codebase: &Codebase, program: &MissingProgram) -> TokenStream {
    let callers = Vec::from_iter(program.callers.iter().map(|&at| codebase.program(at).name.as_str()));
    let summary = format!("{} is called, but its source was not among the COBOL.", docs::code(&program.name));
    docs::inner(&[vec![summary], docs::list("Its callers:", &callers)].concat())
}

pub fn lower(output: &mut Output, program: &MissingProgram) -> TokenStream {
    let (scope, mut taken) = (Scope::default(), Namespace::reserving("run"));
    let (mut parameters, mut described) = (Vec::new(), Vec::new());
    for parameter in &program.parameters {
        let item = parameter.item.map(|(unit, id)| &output.codebase.units[unit].items[id]);
        let label = item.map_or("OMITTED", |item| item.label());
        let name = format!("_{}", taken.claim(snakes(without_section(label), "arg")));
        described.push(format!("- `{name}`: {}", docs::code(item.map_or(label.into(), docs::declaration).trim())));
        let pointee = match parameter.item.filter(|_| parameter.is_typed) {
            Some((unit, id)) => Coder::within(output, unit, &scope, id).element_type(id),
            None => quote!(Chars),
        };
        let name = ident(&name);
        parameters.push(match parameter.is_optional {
            true => quote!(#name: Option<&mut #pointee>),
            false => quote!(#name: &mut #pointee),
        });
    }
    let mut lines = vec![
        docs::code(&format!("CALL \"{}\"", program.name)),
        String::new(),
        "Write its body here, and put any return code in `run.return_code`. As it is, a call raises".into(),
        "`ON EXCEPTION` or ends the run.".into(),
    ];
    lines.extend((!described.is_empty()).then(String::new).into_iter().chain(described));
    let (doc, name, allowance) =
        (docs::outer(&lines), super::code::string(&program.name), docs::arity(parameters.len() + 1));
    quote!(#doc #allowance pub fn call(_run: &mut RunUnit #(, #parameters)*) -> Result { Err(Halt::missing(#name)) })
}
