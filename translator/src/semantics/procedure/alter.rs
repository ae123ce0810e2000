//! ALTER, and the independent segments that undo it.

use std::collections::BTreeMap;

use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::Segments;
use crate::ir::{Block, ParagraphId, Pattern, Range, Stmt, Subject, Switch, rewrite};
use crate::semantics::{Checked, Checker};
use crate::syntax::ast::{self, QualifiedName};

const FIRST_INDEPENDENT_SEGMENT: u32 = 50;

impl Checker<'_> {
    pub(in crate::semantics) fn alter(&mut self, paragraph: &QualifiedName, target: &QualifiedName) -> Checked<Stmt> {
        let (id, target) = (self.procedures.body_of(self.procedure(paragraph)?), Some(self.procedure(target)?));
        let name = &paragraph.name.text;
        let Some(switch) = self.procedures.alterable.get_mut(&id) else {
            return Err(Diagnostic::error(
                Code::InvalidStatement,
                paragraph.name.span,
                format!("{name} cannot be altered"),
            )
            .with_hint("ALTER names a paragraph that holds only a GO TO"));
        };
        let switches = &mut self.unit.programs[self.current].switches;
        let switch = *switch.get_or_insert_with(|| {
            let reason = format!("Where the GO TO of `{name}` goes, which ALTER changes.");
            switches.add(Switch::new(format!("{name}-TARGET"), reason, Vec::new()))
        });
        switches[switch].targets.push(target);
        Ok(Stmt::SetSwitch(switch, target))
    }

    pub(super) fn note_alterable(&mut self, id: ParagraphId, paragraph: &ast::Paragraph) {
        let mut statements = paragraph.sentences.iter().flat_map(|sentence| &sentence.statements);
        if statements.next().is_some_and(|first| matches!(first.kind, ast::StatementKind::GoTo(_))) {
            self.procedures.alterable.insert(id, None);
        }
    }

    /// Makes the GO TO of each altered paragraph a choice among its targets.
    pub(super) fn finish_altered_paragraphs(&mut self) {
        let program = &mut self.unit.programs[self.current];
        for (&id, switch) in &self.procedures.alterable {
            let Some(switch) = *switch else { continue };
            let body = &mut program.paragraphs[id].body;
            let Some(jump) = body.iter_mut().find(|stmt| stmt.is_jump()) else { continue };
            let initial = if let Stmt::GoTo(target) = jump { Some(*target) } else { None };
            let targets = &mut program.switches[switch].targets;
            targets.retain(|&target| target != initial);
            targets.sort();
            targets.dedup();
            targets.insert(0, initial);
            let arm =
                |&target: &Option<_>| (vec![Pattern::Target(target)], vec![target.map_or(jump.clone(), Stmt::GoTo)]);
            *jump = Stmt::Match {
                subject: Subject::Switch(switch),
                arms: targets.iter().map(arm).collect(),
                otherwise: None,
            };
        }
    }

    /// An independent segment forgets its ALTERs whenever control enters it from another segment.
    pub(super) fn reset_independent_segments(&mut self) {
        let rule = self.rules.language.segments;
        if rule == Segments::Never {
            return;
        }
        let program = &mut self.unit.programs[self.current];
        let segment = |id: ParagraphId| self.procedures.sections.get(&id).map(|(_, segment)| *segment);
        let mut resets = BTreeMap::<u32, Block>::new();
        for (&id, switch) in BTreeMap::from_iter(&self.procedures.alterable) {
            if let (Some(switch), Some(number @ FIRST_INDEPENDENT_SEGMENT..)) = (*switch, segment(id)) {
                resets.entry(number).or_default().push(Stmt::SetSwitch(switch, program.switches[switch].targets[0]));
            }
        }
        let on_entry = |from, to| {
            segment(to).filter(|&to| Some(to) != from).and_then(|to| resets.get(&to)).cloned().unwrap_or_default()
        };
        let mut here = None;
        for id in program.paragraphs.ids().filter(|_| !resets.is_empty()) {
            let body = &mut program.paragraphs[id].body;
            if segment(id).is_none() {
                body.splice(0..0, on_entry(here, id.next()));
                continue;
            }
            here = segment(id);
            rewrite(body, &mut |stmt, out| {
                if let Stmt::GoTo(target) | Stmt::Perform(Range { first: target, .. }) = stmt {
                    out.extend(on_entry(here, target));
                }
                let on_return = match stmt {
                    Stmt::Perform(range) if rule == Segments::OnEntryAndReturn => on_entry(segment(range.last), id),
                    _ => Block::new(),
                };
                out.push(stmt);
                out.extend(on_return);
            });
        }
    }
}
