//! ENTRY.
//!
//! Control that falls through an ENTRY passes over it, so the paragraph stays whole. The entry point is a new paragraph
//! with a copy of the statements after the ENTRY. As those nearly always follow a GOBACK, the originals are dead.

use super::labelled;
use crate::diagnostics::Code;
use crate::ir::{Block, Entry, Paragraph, ParagraphId, Stmt};
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal, Parameter};

/// An ENTRY statement whose paragraph is not yet complete.
pub(super) struct PendingEntry {
    within: ParagraphId,
    /// A `Heading` of this marks the place of the statement.
    start: ParagraphId,
    span: Span,
}

impl Checker<'_> {
    pub(in crate::semantics) fn entry(&mut self, name: &Expr, using: &[Parameter], span: Span) -> Checked<Block> {
        let name = match &name.kind {
            ExprKind::Literal(Literal::Text(text)) => text.trim().to_owned(),
            ExprKind::Reference(word) if self.rules.language.calls_bare_words => word.name.name.text.clone(),
            _ => return error(Code::InvalidOperand, name.span, "the name of an entry point is a nonnumeric literal"),
        };
        let program = &self.unit.programs[self.current];
        let Some(within) = self.procedures.paragraph.filter(|_| program.parent.is_none()) else {
            return error(Code::InvalidStatement, span, "a contained program cannot have an ENTRY");
        };
        if program.entries.iter().any(|entry| entry.name == name) {
            return error(Code::Duplicate, span, format!("this program already has an entry point named {name}"));
        }
        let paragraph =
            Paragraph { name: format!("ENTRY-{name}"), origin: Some(self.origin(span)), ..Paragraph::default() };
        let (start, (parameters, by_value)) = (self.paragraphs().add(paragraph), self.parameters(using));
        self.unit.programs[self.current].entries.push(Entry { name, start, parameters, by_value, has_result: false });
        self.procedures.entries.push(PendingEntry { within, start, span });
        Ok(vec![Stmt::Heading(start)])
    }

    pub(super) fn finish_entries(&mut self) {
        // From the last, so that no copy holds the mark of a later one.
        for PendingEntry { within, start, span } in std::mem::take(&mut self.procedures.entries).into_iter().rev() {
            let rest = take_mark(&mut self.paragraphs()[within].body, &Stmt::Heading(start));
            let rest = rest
                .map_or_else(|| error(Code::InvalidStatement, span, "ENTRY cannot be inside another statement"), Ok);
            let mut body = self.reported(rest).unwrap_or_default();
            body.push(Stmt::GoTo(within.next()));
            self.paragraphs()[start].body = body;
        }
        let program = &mut self.unit.programs[self.current];
        for entry in &program.entries {
            program.paragraphs[entry.start].body.splice(0..0, self.procedures.prologue.iter().cloned());
        }
    }
}

/// Removes `mark`, and returns a copy of what follows it.
fn take_mark(block: &mut Block, mark: &Stmt) -> Option<Block> {
    let (position, start) = block.iter_mut().enumerate().find_map(|(position, stmt)| match stmt {
        Stmt::Block { label, body } => Some((position, Some(labelled(*label, take_mark(body, mark)?)))),
        _ => (stmt == mark).then_some((position, None)),
    })?;
    let rest = block[position + 1..].to_vec();
    if start.is_none() {
        block.remove(position);
    }
    Some(start.into_iter().flatten().chain(rest).collect())
}
