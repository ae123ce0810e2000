//! Methods and entry points. A method takes only what it needs, so its callees are lowered first.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Coder, Frame, Needs, This};
use crate::analysis::Home;
use crate::ir::{Block, ItemId, Method, MethodId, Origin, ParagraphId, ProgramRef, Role, Stmt, completes, walk};
use crate::lower::docs;
use crate::lower::names::ident;
use crate::lower::scope::{heading, is_section};

pub(super) struct Lowered {
    needs: Needs,
    code: TokenStream,
}

impl<'a> Coder<'a, '_> {
    fn at(&self) -> ProgramRef {
        let This::Program(at) = self.this else { unreachable!("only a program has paragraphs") };
        at
    }

    fn method(&self, id: MethodId) -> &'a Method {
        &self.output.codebase.flows[&self.at()].methods[id]
    }

    pub(super) fn needs_of(&mut self, id: MethodId) -> Needs {
        if !self.methods.contains_key(&id) {
            self.methods.insert(id, None);
            let outer = std::mem::take(&mut self.frame);
            let lowered = self.lower_method(id);
            self.frame = outer;
            self.methods.insert(id, Some(lowered));
        }
        // A method that is still being lowered is calling itself, so it has to be ready for anything.
        self.methods[&id].as_ref().map_or_else(|| self.everything(), |lowered| lowered.needs.clone())
    }

    fn everything(&self) -> Needs {
        let parameters = self.scope.records.iter().filter(|(_, (_, home))| *home == Home::Parameter);
        Needs { run: true, parameters: parameters.map(|(&holder, _)| holder).collect(), can_fail: true }
    }

    /// The call of a method of `program`, without `?`.
    pub(super) fn invocation(&mut self, id: MethodId, program: TokenStream) -> TokenStream {
        let needs = self.needs_of(id);
        let (name, run) = (ident(&self.scope.methods[id.index()]), needs.run.then(|| self.run()));
        let parameters =
            needs.parameters.iter().map(|holder| ident(&self.scope.records[holder].0)).map(|name| quote!(#name));
        let arguments = run.into_iter().chain(parameters);
        let call = quote!(#program.#name(#(#arguments),*));
        self.frame.needs.parameters.extend(needs.parameters);
        self.frame.needs.can_fail |= needs.can_fail;
        call
    }

    fn lower_method(&mut self, id: MethodId) -> Lowered {
        let method = self.method(id);
        let mut body = method.body.clone();
        let doc = docs::outer(&self.method_doc(method, &mut body));
        let mut code = self.function_body(&body);
        let mut returns_early = false;
        walk(&body, &mut |stmt| returns_early |= *stmt == Stmt::Return);
        if returns_early && self.frame.needs.can_fail {
            // Only now is it known that each `return` needs a value.
            self.frame = Frame { needs: std::mem::take(&mut self.frame.needs), ..Frame::default() };
            code = self.function_body(&body);
        }
        let mut needs = std::mem::take(&mut self.frame.needs);
        if self.recurs(id) {
            needs = self.everything();
        }
        let run = needs.run.then(|| quote!(, run: &mut RunUnit));
        let parameters: Vec<_> = needs.parameters.iter().map(|&holder| self.parameter(holder)).collect();
        let (name, result) = (ident(&self.scope.methods[id.index()]), needs.can_fail.then(|| quote!(-> Result)));
        let entries = &self.output.codebase.flows[&self.at()].entries;
        let is_first =
            entries.iter().flatten().any(|stmt| matches!(stmt, Stmt::Invoke(it) | Stmt::Resume(it) if *it == id));
        let visibility = (self.output.is_split && is_first).then(|| quote!(pub(super)));
        let (allowance, lints) = (docs::arity(1 + usize::from(needs.run) + parameters.len()), self.allowances());
        let inline =
            self.output.codebase.flows[&self.at()].never_inlined.contains(&id).then(|| quote!(#[inline(never)]));
        Lowered {
            code: quote!(#doc #allowance #lints #inline #visibility fn #name(&mut self #run #(, #parameters)*) #result { #code }),
            needs,
        }
    }

    pub(super) fn allowances(&mut self) -> TokenStream {
        std::mem::take(&mut self.frame.lints).into_iter().map(|lint| docs::allow(lint, "the COBOL says so")).collect()
    }

    fn recurs(&self, id: MethodId) -> bool {
        self.method(id).role == Role::Recursive
    }

    fn function_body(&mut self, body: &[Stmt]) -> TokenStream {
        let (code, last) = match body.split_last() {
            Some((Stmt::Invoke(method), rest)) if self.needs_of(*method).can_fail => {
                (self.block(rest), self.invocation(*method, quote!(self)))
            }
            Some((halt @ (Stmt::Goback | Stmt::StopRun | Stmt::Jump | Stmt::Abort(_)), rest)) => {
                let (code, (hoisted, error)) = (self.block(rest), self.isolated(|this| this.halt(halt)));
                (code, quote!(#(#hoisted)* #error))
            }
            _ => {
                (self.block(body), if self.frame.needs.can_fail && completes(body) { quote!(Ok(())) } else { quote!() })
            }
        };
        quote!(#code #last)
    }

    pub(super) fn early_return(&self) -> TokenStream {
        if self.frame.needs.can_fail { quote!(return Ok(());) } else { quote!(return;) }
    }

    /// Takes the heading that begins `body`, since the documentation says the same.
    fn method_doc(&self, method: &Method, body: &mut Block) -> Vec<String> {
        let program = self.program();
        if let Role::Stretch(_) = method.role {
            let (name, origin) = self.name_and_origin(method.first);
            return docs::with_comments(
                &["A part of what is too long for one function.".into()],
                docs::located(name, origin),
            );
        }
        let first = heading(body);
        remove_heading(body);
        let section = is_section(program, method).then_some(method.first).filter(|&header| Some(header) != first);
        let mut lines = Vec::new();
        for id in section.into_iter().chain(first) {
            let (name, origin) = self.name_and_origin(id);
            lines.extend((!lines.is_empty()).then(String::new));
            lines.extend(docs::with_comments(&program.paragraphs[id].comments, docs::located(name, origin)));
        }
        match (method.role, &program.paragraphs[method.first]) {
            (Role::Range(last), start) if lines.is_empty() && program.paragraphs[last].origin.is_some() => {
                vec![docs::code(&format!("{} THRU {}", start.name, program.paragraphs[last].name))]
            }
            (Role::Recursive, start) => {
                vec![format!("{} can perform itself, so its depth is limited.", docs::code(&start.name))]
            }
            (_, start) if lines.is_empty() && start.origin.is_some() => {
                vec![format!("The paragraphs from {} on.", docs::code(&start.name))]
            }
            _ if lines.is_empty() => vec!["The paragraphs, in the order in which they run.".into()],
            _ => lines,
        }
    }

    /// A paragraph that has no name of its own goes by the program's.
    fn name_and_origin(&self, id: ParagraphId) -> (&'a str, &'a Origin) {
        let (program, paragraph) = (self.program(), &self.program().paragraphs[id]);
        paragraph.origin.as_ref().map_or((&program.name, &program.origin), |origin| (&paragraph.name, origin))
    }

    /// The comment that begins a paragraph in the middle of a method.
    pub(super) fn heading(&self, id: ParagraphId) -> TokenStream {
        let paragraph = &self.program().paragraphs[id];
        let located = paragraph.origin.as_ref().map(|origin| docs::located(&paragraph.name, origin));
        docs::comment(&Vec::from_iter(located.into_iter().chain(paragraph.comments.iter().cloned())))
    }

    fn parameter(&mut self, holder: ItemId) -> TokenStream {
        let ((name, home), stored) = (&self.scope.records[&holder], self.stored_type(holder));
        let name = ident(name);
        if home.is_pointer() { quote!(#name: Ptr<#stored>) } else { quote!(#name: &mut #stored) }
    }

    /// The public function for one entry point.
    pub fn entry(&mut self, at: ProgramRef, index: usize) -> TokenStream {
        self.frame = Frame::default();
        let (program, mut steps) = (self.program(), Vec::new());
        let holders: Vec<_> = program.entries[index].parameters.iter().map(|&item| self.unit.holder_of(item)).collect();
        for (name, _) in holders.iter().map(|holder| &self.scope.records[holder]).filter(|(_, home)| home.is_pointer())
        {
            let name = ident(name);
            steps.push(quote!(program.#name = #name;));
        }
        for stmt in &self.output.codebase.flows[&at].entries[index] {
            steps.push(match *stmt {
                Stmt::SetSwitch(switch, target) => self.set_switch(switch, target, quote!(program)),
                Stmt::Resume(method) => {
                    let call = self.invocation(method, quote!(program));
                    quote!(loop {
                        match #call {
                            Err(Halt::Jump) => {}
                            result => return result,
                        }
                    })
                }
                Stmt::Invoke(method) => match self.invocation(method, quote!(program)) {
                    call if self.frame.needs.can_fail => call,
                    call => quote!(#call; Ok(())),
                },
                _ => unreachable!("an entry point only starts a method"),
            });
        }
        let mut parameters = Vec::new();
        for (position, &holder) in holders.iter().enumerate() {
            let is_used = self.scope.records[&holder].1.is_pointer() || self.frame.needs.parameters.contains(&holder);
            let parameter = self.parameter(holder);
            let is_repeated = holders[position + 1..].contains(&holder);
            let name = ident(&format!("_{}", if is_repeated { "" } else { &self.scope.records[&holder].0 }));
            let unused = quote!(#name).into_iter().chain(parameter.clone().into_iter().skip(1)).collect();
            parameters.push(if is_used && !is_repeated { parameter } else { unused });
        }
        let (name, enter) = (
            ident(&self.output.catalog.programs[&at].entries[index]),
            ident(match (program.is_recursive, program.is_initial) {
                (true, _) => "enter_recursive",
                (false, true) => "enter_initial",
                (false, false) => "enter",
            }),
        );
        let run = if self.frame.needs.run { quote!(run) } else { quote!(_) };
        let body =
            if steps.len() == 1 && self.frame.needs.can_fail { quote!(#(#steps)*) } else { quote!({ #(#steps)* }) };
        let doc = docs::outer(&[docs::code(&format!("CALL \"{}\"", program.entries[index].name))]);
        let allowance = docs::arity(1 + parameters.len());
        quote! {
            #doc
            #allowance
            pub fn #name(run: &mut RunUnit #(, #parameters)*) -> Result {
                run.#enter(|program: &mut Self, #run| #body)
            }
        }
    }

    /// The methods that the entry points reach, in the order of the source, and then those of condition-names.
    pub fn take_methods(&mut self) -> Vec<TokenStream> {
        let mut lowered = Vec::from_iter(std::mem::take(&mut self.methods));
        lowered.sort_by_key(|&(id, _)| {
            let whole = if let Role::Stretch(owner) = self.method(id).role { owner } else { id };
            (self.method(whole).first, std::cmp::Reverse(whole), id)
        });
        let mut methods: Vec<_> = lowered.into_iter().filter_map(|(_, lowered)| Some(lowered?.code)).collect();
        for (condition, is_test) in std::mem::take(&mut self.conditions) {
            methods.push(self.condition_method(condition, &self.scope.conditions[&condition], is_test, quote!()));
        }
        methods
    }
}

fn remove_heading(body: &mut Block) {
    match body.first_mut() {
        Some(Stmt::Heading(_)) => drop(body.remove(0)),
        Some(Stmt::Loop { body, .. } | Stmt::Block { body, .. }) => remove_heading(body),
        _ => {}
    }
}
