//! The statements that do not change the flow of control.

use proc_macro2::TokenStream;
use quote::quote;

use super::text::Form;
use super::{Coder, Expr};
use crate::ir::{Handling, ItemId, Kind, Local, Operand, Place, Stmt, Text};
use crate::lower::docs;
use crate::lower::module::TypeMethod;
use crate::lower::names::ident;

impl Coder<'_, '_> {
    pub fn block(&mut self, block: &[Stmt]) -> TokenStream {
        let mut code = TokenStream::new();
        let mut rest = block;
        while let [stmt, after @ ..] = rest {
            rest = after;
            if let (Stmt::Invoke(method), [Stmt::Return, ..]) = (stmt, after)
                && self.needs_of(*method).can_fail
            {
                let call = self.invocation(*method, quote!(self));
                code.extend(quote!(return #call;));
                break;
            }
            let temporaries = std::mem::take(&mut self.frame.temporaries);
            let (hoisted, lowered) = self.isolated(|this| this.statement(stmt));
            self.frame.temporaries = temporaries;
            code.extend(hoisted.into_iter().chain([lowered]));
        }
        code
    }

    fn statement(&mut self, stmt: &Stmt) -> TokenStream {
        if let Some(setting) = self.flag_setting(stmt) {
            return setting;
        }
        let terminated = |expression: Expr| quote!(#expression;);
        match stmt {
            Stmt::Comment(lines) => docs::comment(lines),
            Stmt::Heading(id) => self.heading(*id),
            Stmt::Store(store) => self.store(store),
            Stmt::Move { from, to } => self.text_move(from, to, false),
            Stmt::Fill { from, to } => self.text_move(from, to, true),
            Stmt::Initialize(place) => {
                self.output.methods.insert(TypeMethod::Initialize(place.item));
                let group = self.locking(vec![self.borrow_of(place.item)], |this| this.path(place, true));
                terminated(group.receiver().call("initialize", quote!()))
            }
            Stmt::Reset(record) => {
                let (value, to) = (self.first_storage(*record), self.path(&Place::of(*record), true).value());
                quote!(#to = #value;)
            }
            Stmt::Bind { record, pointer } => {
                let (field, pointer) = (ident(&self.scope.records[record].0), self.runtime(pointer));
                quote!(self.#field = #pointer;)
            }
            Stmt::SetCondition { condition, place, meaning } => {
                self.condition_call(*condition, place, false).map_or_else(|| self.block(meaning), terminated)
            }
            Stmt::Let { local, value } => self.binding(local, value),
            Stmt::Hold { local, call } => {
                let (name, value) = (ident(local), self.runtime(call));
                quote!(let #name = #value;)
            }
            Stmt::Bisect { index, count, is_match, is_early } => {
                let (probe, count) = (ident(Stmt::PROBE), self.integer(count));
                self.frame.searching = Some(*index);
                let [is_match, is_early] = [is_match, is_early].map(|test| self.lazy_condition(test));
                self.frame.searching = None;
                quote!(let #probe = search_all(#count, |i| #is_match, |i| #is_early);)
            }
            Stmt::Flag { local, when, declare } => {
                let (name, when) = (ident(local), self.condition(when));
                if *declare { quote!(let mut #name = #when;) } else { quote!(#name |= #when;) }
            }
            Stmt::Strings(strings) => self.strings(strings),
            Stmt::Display { operands, to_error, newline } => {
                let name = [["display_inline", "display"], ["display_error_inline", "display_error"]]
                    [usize::from(*to_error)][usize::from(*newline)];
                let (name, run, operands) = (docs::macro_name(name), self.run(), self.shown(operands));
                quote!(#name(#run #(, #operands)*);)
            }
            Stmt::Io(io, handling) => match (self.io(io), handling) {
                (call, Handling::Keep) => {
                    let outcome = ident(Handling::OUTCOME);
                    quote!(let #outcome = #call;)
                }
                (call, Handling::Plain) if io.status.is_some() => terminated(call),
                (call, Handling::Plain) => terminated(Expr::atom(self.tried(call))),
            },
            Stmt::RequireSuccess => terminated(Expr::atom(self.tried(ident(Handling::OUTCOME)))),
            Stmt::Runtime(call) => terminated(self.runtime(call)),
            Stmt::If { cond, then, otherwise } => self.branch(cond, then, otherwise),
            Stmt::Match { subject, arms, otherwise } => self.choice(subject, arms, otherwise.as_deref()),
            Stmt::Loop { label, repeat, body } => self.repetition(*label, repeat, body),
            Stmt::Block { label, body } => self.labelled(*label, body),
            Stmt::Break(label) => self.jump(quote!(break), *label),
            Stmt::Continue(label) => self.jump(quote!(continue), *label),
            Stmt::SetSwitch(switch, target) => self.set_switch(*switch, *target, quote!(self)),
            Stmt::CopySwitch { from, to } => {
                let [from, to] = [from, to].map(|switch| ident(&self.scope.switches[switch.index()].0));
                quote!(self.#to = self.#from;)
            }
            Stmt::Goback | Stmt::StopRun | Stmt::Abort(_) | Stmt::Jump => {
                let error = self.halt(stmt);
                quote!(return #error;)
            }
            Stmt::Enter { entry, arguments } => self.enter(*entry, arguments),
            Stmt::Unload(program) => {
                let (run, program) = (self.run(), self.output.program_path(*program));
                terminated(Expr::atom(self.tried(quote!(#run.cancel::<#program>()))))
            }
            Stmt::Invoke(method) => {
                let call = self.invocation(*method, quote!(self));
                terminated(Expr::atom(if self.needs_of(*method).can_fail { self.tried(call) } else { call }))
            }
            Stmt::Return => self.early_return(),
            Stmt::Call(call) => self.call_missing(call),
            Stmt::Cancel { .. } | Stmt::Perform(_) | Stmt::GoTo(_) | Stmt::FallThrough | Stmt::Resume(_) => {
                unreachable!("analysis leaves no such statement in a method")
            }
        }
    }

    /// With `is_raw`, the receiver's picture plays no part.
    fn text_move(&mut self, from: &Text, to: &Place, is_raw: bool) -> TokenStream {
        let (kind, lock) = (&self.unit.items[to.item].kind, self.borrow_of(to.item));
        if let Text::Item(from @ Place { slice: None, .. }) = from
            && to.slice.is_none()
            && matches!(kind, Kind::Text { .. } | Kind::Group)
            && self.is_read(to.item)
            && self.have_one_type(from.item, to.item)
        {
            let (from, to) =
                (self.path(from, false).value(), self.locking(vec![lock], |this| this.path(to, true)).value());
            return quote!(#to = #from;);
        }
        let converts = !is_raw && to.slice.is_none() && matches!(kind, Kind::Number(_) | Kind::Edited { .. });
        let call = self.locking(vec![lock], |this| {
            let (source, to) = (
                this.source(from),
                match (converts, is_raw) {
                    (true, _) => this.path_for_text(to, true),
                    (false, true) => this.bytes_mut(to),
                    (false, false) => this.characters(to, true),
                },
            );
            to.receiver().call(if converts { "set_text" } else { "set" }, source)
        });
        quote!(#call;)
    }

    /// For an item of text or a group, and any other.
    fn have_one_type(&self, a: ItemId, b: ItemId) -> bool {
        let form = |id: ItemId| {
            let item = &self.unit.items[id];
            let is_justified = matches!(item.kind, Kind::Text { justified: true, .. });
            let is_text = matches!(item.kind, Kind::Text { .. } | Kind::Group);
            (is_text, is_justified, item.size, self.output.catalog.type_of.get(&(self.unit_index, id)))
        };
        form(a) == form(b)
    }

    fn binding(&mut self, local: Local, value: &Operand) -> TokenStream {
        let name = ident(local);
        match value {
            Operand::Number(number) => {
                let (value, width) = self.number(number);
                self.frame.locals.insert(local, width);
                quote!(let #name = #value;)
            }
            Operand::Text(text) => match self.text(text) {
                Form::Owned(value) => quote!(let #name = #value;),
                Form::Inferred(value) => quote!(let #name: TextBuf = #value;),
                other => {
                    let copy = self.with_chars(other).receiver().call("to_owned", quote!());
                    quote!(let #name = #copy;)
                }
            },
        }
    }

    pub(super) fn shown(&mut self, operands: &[Operand]) -> Vec<Expr> {
        let shown = operands.iter().map(|operand| match operand {
            Operand::Number(number) => self.number(number).0,
            Operand::Text(text) => self.operand(text),
        });
        shown.collect()
    }

    /// The `Err` with which `stmt` leaves every active paragraph.
    pub(super) fn halt(&mut self, stmt: &Stmt) -> TokenStream {
        self.frame.needs.can_fail = true;
        match stmt {
            Stmt::Abort(parts) => {
                let (mut template, mut values) = (String::new(), Vec::new());
                for part in parts {
                    match part {
                        Operand::Text(Text::Literal(text)) => template += &text.replace('{', "{{").replace('}', "}}"),
                        Operand::Text(text) => values.push(self.chars(text).receiver().call("trimmed", quote!())),
                        Operand::Number(number) => values.push(self.number(number).0),
                    }
                    template += if matches!(part, Operand::Text(Text::Literal(_))) { "" } else { "{}" };
                }
                let message = match values[..] {
                    [] => super::text::string(&template.replace("{{", "{").replace("}}", "}")),
                    _ => {
                        let template = super::text::string(&template);
                        quote!(format!(#template, #(#values),*))
                    }
                };
                quote!(Err(Halt::abort(#message)))
            }
            Stmt::Goback => quote!(Err(Halt::Goback)),
            Stmt::Jump => quote!(Err(Halt::Jump)),
            _ => quote!(Err(Halt::StopRun)),
        }
    }
}
