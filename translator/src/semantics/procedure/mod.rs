//! The structure of the procedure division: its paragraphs, their names, and its entry points.

mod alter;
mod debugging;
mod declaratives;
mod entry;
mod labels;
mod parameters;
mod trace;

pub(super) use declaratives::Declarative;
pub(super) use parameters::value_argument;

use foldhash::HashMap;

use super::report::Report;
use super::scope::spelling;
use super::user_function::Calls;
use super::{Checked, Checker};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{
    Arena, Block, Entry, FileId, ItemId, Label, Paragraph, ParagraphId, ProgramId, Range, Stmt, SwitchId, count_in,
};
use crate::source::Span;
use crate::syntax::ast::{self, QualifiedName};

/// What is known of the procedures of the program being checked.
#[derive(Default)]
pub(super) struct Procedures {
    names: HashMap<String, Vec<ParagraphId>>,
    /// The header of each paragraph's section, and its segment number.
    sections: HashMap<ParagraphId, (ParagraphId, u32)>,
    /// The empty paragraph after the end of each section, where EXIT SECTION goes.
    section_ends: HashMap<ParagraphId, ParagraphId>,
    /// The paragraphs that consist of a GO TO, and so can be altered.
    alterable: HashMap<ParagraphId, Option<SwitchId>>,
    /// Where the copy of each containing program's paragraphs begins.
    inherited: HashMap<ProgramId, ParagraphId>,
    /// For a procedure that starts with a debug packet, the paragraph that holds its own statements.
    bodies: HashMap<ParagraphId, ParagraphId>,
    /// Each procedure that has a name, and where that is.
    headers: Vec<(ParagraphId, Span)>,
    /// The switch of READY TRACE.
    tracing: Option<ItemId>,
    label_procedures: labels::LabelProcedures,
    /// Each USE FOR FORM-OVERFLOW.
    overflow_procedures: HashMap<FileId, Range>,
    entries: Vec<entry::PendingEntry>,
    /// What every entry point does first.
    pub prologue: Block,
    pub calls: Calls,
    /// Where RELEASE and RETURN go to call a sort off.
    pub sort_exit: Option<ParagraphId>,
    paragraph: Option<ParagraphId>,
    labels: u32,
    debugging: debugging::Debugging,
    /// For each inline PERFORM around this point, the labels of its end and of the end of its body.
    pub performs: Vec<(Label, Label)>,
}

impl Procedures {
    pub const SENTENCE: Label = Label::Local("sentence", 0);
    pub const PARAGRAPH: Label = Label::Local("paragraph", 0);

    pub fn label(&mut self, word: &'static str) -> Label {
        Label::Local(word, self.serial_number())
    }

    /// A number that nothing else in the program has.
    pub fn serial_number(&mut self) -> u32 {
        self.labels += 1;
        self.labels
    }

    pub fn is_in_statement(&self) -> bool {
        self.paragraph.is_some()
    }

    fn body_of(&self, procedure: ParagraphId) -> ParagraphId {
        self.bodies.get(&procedure).copied().unwrap_or(procedure)
    }

    fn current_section(&self) -> Option<ParagraphId> {
        self.paragraph.and_then(|id| self.section_of(id))
    }

    fn section_of(&self, paragraph: ParagraphId) -> Option<ParagraphId> {
        self.sections.get(&paragraph).map(|(header, _)| *header)
    }
}

impl Checker<'_> {
    pub(super) fn procedure_division(&mut self, program: &ast::Program, mut reports: Vec<Report>) {
        let division = &program.procedure;
        let mut bodies = Vec::new();
        let headers: Vec<_> =
            division.declaratives.iter().map(|section| self.section(section, &division.packets, &mut bodies)).collect();
        let start = self.paragraphs().next_id();
        division.sections.iter().for_each(|section| _ = self.section(section, &division.packets, &mut bodies));
        self.paragraphs().add(Paragraph { name: "END".into(), body: vec![Stmt::Goback], ..Paragraph::default() });

        self.reset_local_storage();
        let (parameters, by_value) = self.parameters(&division.using);
        let opening = self.opening(program);
        let opening = self.reported(opening).unwrap_or_default();
        self.procedures.prologue.extend(opening);
        let name = self.unit.programs[self.current].name.clone();
        self.unit.programs[self.current].entries.push(Entry { name, start, parameters, by_value, has_result: false });
        for (section, header) in division.declaratives.iter().zip(headers) {
            let result = self.declarative(section, header, program, &mut reports);
            self.reported(result);
        }
        self.check_packets(&division.packets);
        self.declare_debug_item(division.span);
        self.report_procedures(&reports);
        bodies.retain(|(id, _)| !self.is_commented_out(*id));
        for (id, paragraph) in bodies {
            self.procedures.paragraph = Some(id);
            let sentences =
                paragraph.sentences.iter().flat_map(|it| labelled(Procedures::SENTENCE, self.block(&it.statements)));
            self.paragraphs()[id].body = labelled(Procedures::PARAGRAPH, sentences.collect());
        }
        self.drop_needless_controls();
        self.debug_procedures(start);
        self.finish_altered_paragraphs();
        self.reset_independent_segments();
        self.add_trace();
        self.finish_entries();
        let result = division.returning.as_ref().map(|name| self.result(name));
        if let Some(result) = result.and_then(|result| self.reported(result)).flatten() {
            let entry = &mut self.unit.programs[self.current].entries[0];
            entry.parameters.push(result);
            entry.has_result = true;
        }
    }

    fn paragraphs(&mut self) -> &mut Arena<Paragraph> {
        &mut self.unit.programs[self.current].paragraphs
    }

    /// Adds the section's paragraphs with empty bodies, and returns its header.
    fn section<'a>(
        &mut self,
        section: &'a ast::Section,
        packets: &'a [ast::Section],
        bodies: &mut Vec<(ParagraphId, &'a ast::Paragraph)>,
    ) -> ParagraphId {
        // Control passes here only by falling into the section.
        self.paragraphs().add(Paragraph::default());
        let header = self.add_paragraph(section.name.as_ref(), &section.comments);
        let opening = if section.name.is_some() { self.add_packets(header, packets, bodies) } else { header };
        for paragraph in &section.paragraphs {
            let id = match &paragraph.name {
                Some(name) => {
                    let head = self.add_paragraph(Some(name), &paragraph.comments);
                    self.add_packets(head, packets, bodies)
                }
                None => {
                    self.paragraphs()[header].comments.extend(paragraph.comments.iter().cloned());
                    opening
                }
            };
            self.note_alterable(id, paragraph);
            bodies.push((id, paragraph));
        }
        let end = self.paragraphs().add(Paragraph::default());
        self.procedures.section_ends.insert(header, end);
        self.paragraphs()[header].section_end = section.name.as_ref().map(|_| end);
        let members =
            (header.index()..=end.index()).map(|id| (ParagraphId::at(id), (header, section.segment.unwrap_or(0))));
        self.procedures.sections.extend(members);
        header
    }

    fn add_paragraph(&mut self, name: Option<&ast::Name>, comments: &[String]) -> ParagraphId {
        let paragraph = Paragraph {
            name: name.map_or("MAIN".into(), |name| name.text.clone()),
            origin: name.map(|name| self.origin(name.span)),
            comments: comments.to_vec(),
            ..Paragraph::default()
        };
        let id = self.paragraphs().add(paragraph);
        if let Some(name) = name {
            self.procedures.names.entry(name.text.clone()).or_default().push(id);
            self.procedures.headers.push((id, name.span));
        }
        id
    }

    /// The paragraph, or the header of the section, with this name. One in the current section comes first.
    pub(super) fn procedure(&self, name: &QualifiedName) -> Checked<ParagraphId> {
        let (procedures, paragraphs) = (&self.procedures, &self.unit.programs[self.current].paragraphs);
        let all = procedures.names.get(&name.name.text).map_or(&[][..], Vec::as_slice);
        let here = procedures.current_section();
        // Every section may have a paragraph of this name, and those of one section lie together.
        let start = here.map_or(0, |header| all.partition_point(|&id| id < header));
        let own = Vec::from_iter(all[start..].iter().copied().take_while(|&id| procedures.section_of(id) == here));
        let mut found = if own.is_empty() || !name.qualifiers.is_empty() { all.to_vec() } else { own };
        if let Some(section) = name.qualifiers.first() {
            found.retain(|&id| {
                procedures.section_of(id).is_some_and(|header| header != id && paragraphs[header].name == section.text)
            });
        }
        if found.iter().any(|&id| procedures.section_of(id) == here) {
            found.retain(|&id| procedures.section_of(id) == here);
        }
        match found[..] {
            [only] => Ok(only),
            [first, ..] if self.rules.language.takes_first_definition => Ok(self.first_definition(first, name)),
            [] => {
                let error = Diagnostic::error(
                    Code::Undefined,
                    name.name.span,
                    format!("there is no paragraph or section {}", spelling(name)),
                );
                Err(
                    match self
                        .closest(&name.name.text, procedures.names.keys())
                        .filter(|other| **other != name.name.text)
                    {
                        Some(similar) => error.with_hint(format!("did you mean {similar}?")),
                        None => error.with_hint("a header is a name in area A, followed by a period"),
                    },
                )
            }
            _ => Err(Diagnostic::error(
                Code::Ambiguous,
                name.name.span,
                format!("{} procedures are named {}", found.len(), spelling(name)),
            )
            .with_hint("add OF and the name of its section, or rename one")),
        }
    }

    pub(super) fn range(&self, range: &ast::ProcedureRange) -> Checked<Range> {
        let first = self.procedure(&range.first)?;
        let last = range.last.as_ref().map_or(Ok(first), |last| self.procedure(last))?;
        let section_end = self.unit.programs[self.current].paragraphs[last].section_end;
        Ok(Range { first, last: section_end.unwrap_or(self.procedures.body_of(last)) })
    }

    pub(super) fn exit_section(&self) -> Block {
        let header = self.procedures.paragraph.and_then(|id| self.procedures.section_of(id));
        header.map(|header| Stmt::GoTo(self.procedures.section_ends[&header])).into_iter().collect()
    }
}

/// `body`, in a block if anything breaks out of it.
pub(super) fn labelled(label: Label, body: Block) -> Block {
    if count_in(&body, &|stmt| *stmt == Stmt::Break(label)) > 0 { vec![Stmt::Block { label, body }] } else { body }
}
