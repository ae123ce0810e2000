//! READY TRACE and debug packets, which add to what happens when control enters a procedure.

use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::Trace;
use crate::ir::{Block, Cond, Item, Kind, Num, Operand, Paragraph, ParagraphId, Place, Relation, Stmt, Text};
use crate::semantics::Checker;
use crate::semantics::scope::unqualified;
use crate::source::Span;
use crate::syntax::ast;

impl Checker<'_> {
    pub(in crate::semantics) fn trace(&mut self, ready: bool, span: Span) -> Block {
        let switch = self.procedures.tracing.unwrap_or_else(|| {
            let switch = Item { clauses: "1 after READY TRACE".into(), ..self.hidden("TRACING", Kind::Counter, span) };
            self.unit.items.add(switch)
        });
        self.procedures.tracing = Some(switch);
        let mut block = vec![Stmt::set(Place::of(switch), Num::int(u8::from(ready)))];
        if self.rules.language.trace == Trace::NameAndCard {
            let card = self.source_map.card_number(span);
            self.assume(span, "a trace numbers lines as the listing did, with comments and copied lines");
            block.push(line(format!("TRACE {} AT {card:05}", if ready { "ON" } else { "OFF" })));
        }
        block
    }

    /// Makes each procedure announce itself, in a program that can turn the trace on.
    pub(super) fn add_trace(&mut self) {
        let Some(switch) = self.procedures.tracing else { return };
        for (id, span) in std::mem::take(&mut self.procedures.headers) {
            let (card, style) = (self.source_map.card_number(span), self.rules.language.trace);
            let paragraph = &mut self.paragraphs()[id];
            let text = match style {
                Trace::Name => paragraph.name.clone(),
                Trace::Card => card.to_string(),
                Trace::NameAndCard => format!("{} {card:05}", paragraph.name),
            };
            let is_on = Cond::Numbers(Num::of(switch), Relation::Equal, Num::int(1));
            paragraph.body.insert(0, Stmt::when(is_on, vec![line(text)]));
        }
    }

    /// Puts the packets for the procedure `head`, if any, straight after its header. Returns the paragraph that is to
    /// hold the procedure's own statements.
    pub(super) fn add_packets<'a>(
        &mut self,
        head: ParagraphId,
        packets: &'a [ast::Section],
        bodies: &mut Vec<(ParagraphId, &'a ast::Paragraph)>,
    ) -> ParagraphId {
        let name = self.paragraphs()[head].name.clone();
        let mut own = packets.iter().filter(|packet| packet.name.as_ref().is_some_and(|it| it.text == name)).peekable();
        if own.peek().is_none() {
            return head;
        }
        for paragraph in own.flat_map(|packet| &packet.paragraphs) {
            let id = match &paragraph.name {
                Some(name) => self.add_paragraph(Some(name), &paragraph.comments),
                None => self.paragraphs().add(Paragraph { name: format!("{name}-PACKET"), ..Paragraph::default() }),
            };
            self.note_alterable(id, paragraph);
            bodies.push((id, paragraph));
        }
        let rest = self.paragraphs().add(Paragraph { name: format!("{name}-PROPER"), ..Paragraph::default() });
        self.procedures.bodies.insert(head, rest);
        rest
    }

    /// Each packet must name one procedure.
    pub(super) fn check_packets(&mut self, packets: &[ast::Section]) {
        for name in packets.iter().filter_map(|packet| packet.name.as_ref()) {
            let found = self.procedure(&unqualified(name)).map(|_| self.procedures.names[&name.text].len());
            if self.reported(found).is_some_and(|count| count > 1) {
                let message = format!("more than one procedure is named {}", name.text);
                self.diagnostics.push(Diagnostic::error(Code::Ambiguous, name.span, message));
            }
        }
    }
}

fn line(text: String) -> Stmt {
    Stmt::Display { operands: vec![Operand::Text(Text::Literal(text))], to_error: false, newline: true }
}
