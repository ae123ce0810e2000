//! The outline of a file: programs, divisions and sections, and which entries may stand where.

use super::Builder;
use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS};
use crate::dialect::{Extension, SourceRules};
use crate::source::{COMMENT_PARAGRAPHS, Span};
use crate::syntax::ast::{Name, Program, Section};
use crate::syntax::token::Tokens;
use crate::syntax::tree::{Node, Rule, Unit};
use crate::syntax::unit::{has_invalid_token, units};
use crate::syntax::unsupported::refusal;

const MAX_NESTED_PROGRAMS: usize = 100;

/// `stem` names a program that need not name itself.
pub(in crate::syntax) fn programs(
    tokens: &Tokens,
    rules: &SourceRules,
    stem: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Program> {
    let units = units(&tokens.tokens, rules, diagnostics);
    let builder = Builder {
        comments: &tokens.comments,
        embedded: &tokens.embedded,
        ignores_precedence: false,
        rules,
        diagnostics,
    };
    let mut outline = Outline {
        builder,
        tokens,
        stem,
        finished: Vec::new(),
        open: Vec::new(),
        refused: 0,
        place: Place::Heading,
        division: Division::Ended,
    };
    for unit in units {
        if outline.open.len() > MAX_NESTED_PROGRAMS {
            let message = format!("programs are nested more than {MAX_NESTED_PROGRAMS} deep");
            outline.builder.error(Code::NestingLimit, unit.end, message);
            return Vec::new();
        }
        if outline.refused > MAX_ERRORS {
            return Vec::new();
        }
        outline.unit(unit);
    }
    outline.finish()
}

struct Outline<'a> {
    builder: Builder<'a>,
    tokens: &'a Tokens,
    stem: &'a str,
    finished: Vec<Program>,
    /// Outermost first.
    open: Vec<Program>,
    /// How many entries and sentences have had errors.
    refused: usize,
    place: Place,
    /// Of the innermost open program.
    division: Division,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Division {
    Identification,
    Environment,
    Data,
    Procedure,
    /// Only another program, or the end of one, can follow.
    Ended,
}

/// What the last header says the next entry is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Only another header can follow.
    Heading,
    ProgramName,
    SourceComputer,
    ObjectComputer,
    SpecialNames,
    FileControl,
    IoControl,
    Files,
    WorkingStorage,
    LocalStorage,
    Linkage,
    Communication,
    Reports,
    Declaratives,
    Procedures,
    Packets,
    /// After a header that was refused, whose entries would only give more errors.
    Skipped,
}

impl Place {
    fn rule(self) -> Rule {
        match self {
            Place::Heading => Rule::heading_unit,
            Place::ProgramName => Rule::program_name_unit,
            Place::SourceComputer => Rule::source_computer_unit,
            Place::ObjectComputer => Rule::object_computer_unit,
            Place::SpecialNames => Rule::special_names_unit,
            Place::FileControl => Rule::file_control_unit,
            Place::IoControl => Rule::io_control_unit,
            Place::Files => Rule::file_unit,
            Place::WorkingStorage | Place::LocalStorage | Place::Linkage => Rule::storage_unit,
            Place::Communication => Rule::communication_unit,
            Place::Reports => Rule::report_unit,
            Place::Declaratives | Place::Procedures | Place::Packets => Rule::procedure_unit,
            Place::Skipped => Rule::skipped_unit,
        }
    }
}

/// The first word of each header within a program, with its division and what follows it.
const HEADERS: &[(Rule, (Division, Place))] = &[
    (Rule::ENVIRONMENT, (Division::Environment, Place::Heading)),
    (Rule::CONFIGURATION, (Division::Environment, Place::Heading)),
    (Rule::SOURCE_COMPUTER, (Division::Environment, Place::SourceComputer)),
    (Rule::OBJECT_COMPUTER, (Division::Environment, Place::ObjectComputer)),
    (Rule::SPECIAL_NAMES, (Division::Environment, Place::SpecialNames)),
    (Rule::INPUT_OUTPUT, (Division::Environment, Place::Heading)),
    (Rule::I_O, (Division::Environment, Place::Heading)),
    (Rule::FILE_CONTROL, (Division::Environment, Place::FileControl)),
    (Rule::I_O_CONTROL, (Division::Environment, Place::IoControl)),
    (Rule::DATA, (Division::Data, Place::Heading)),
    (Rule::FILE, (Division::Data, Place::Files)),
    (Rule::WORKING_STORAGE, (Division::Data, Place::WorkingStorage)),
    (Rule::CONSTANT, (Division::Data, Place::WorkingStorage)),
    (Rule::LOCAL_STORAGE, (Division::Data, Place::LocalStorage)),
    (Rule::LINKAGE, (Division::Data, Place::Linkage)),
    (Rule::COMMUNICATION, (Division::Data, Place::Communication)),
    (Rule::REPORT, (Division::Data, Place::Reports)),
    (Rule::procedure_division, (Division::Procedure, Place::Procedures)),
    (Rule::DECLARATIVES, (Division::Procedure, Place::Declaratives)),
];

impl Outline<'_> {
    fn unit(&mut self, unit: Unit) {
        let rules = self.builder.rules;
        let parsed = match refusal(unit.tokens, rules.refusals, &self.tokens.declared) {
            _ if has_invalid_token(unit) => Err(None),
            Some(refusal) if self.place != Place::ProgramName => Err(Some(refusal)),
            _ => unit.parse(self.place.rule(), rules).map_err(Some),
        };
        match parsed {
            Ok(nodes) if nodes.first().is_some_and(|node| node.rule == Rule::header) => self.header(&nodes[0]),
            Ok(nodes) => self.entry(&nodes),
            Err(diagnostic) => {
                self.builder.diagnostics.extend(diagnostic);
                self.refused += 1;
                self.recover(unit);
            }
        }
    }

    fn recover(&mut self, unit: Unit) {
        let first = &unit.tokens[0];
        if first.is("PROCEDURE") && !self.open.is_empty() {
            (self.division, self.place) = (Division::Procedure, Place::Procedures);
        } else if matches!(self.place, Place::Heading | Place::ProgramName)
            || first.is("SCREEN")
            || (self.division == Division::Data && unit.tokens.iter().any(|token| token.is("SECTION")))
        {
            self.place = Place::Skipped;
        }
    }

    fn header(&mut self, header: &Node) {
        let name_is_optional = self.builder.rules.has(Extension::BurroughsGrammar);
        match header.first().rule {
            Rule::IDENTIFICATION | Rule::ID if name_is_optional => {
                let name = Name { text: self.stem.to_uppercase(), span: header.span() };
                self.open.push(Program { name, span: header.span(), ..Program::default() });
                (self.division, self.place) = (Division::Identification, Place::Heading);
            }
            Rule::PROGRAM_ID if name_is_optional && self.division == Division::Identification => {
                self.place = Place::ProgramName;
            }
            Rule::IDENTIFICATION | Rule::ID => (self.division, self.place) = (Division::Ended, Place::Heading),
            rule @ (Rule::PROGRAM_ID | Rule::FUNCTION_ID) => {
                let is_function = rule == Rule::FUNCTION_ID;
                if is_function && !self.open.is_empty() {
                    self.builder.error(Code::ProgramStructure, header.span(), "a function cannot be inside a program");
                }
                self.open.push(Program { is_function, span: header.span(), ..Program::default() });
                (self.division, self.place) = (Division::Identification, Place::ProgramName);
            }
            Rule::END if !header.has(Rule::DECLARATIVES) => self.end_program(&header.children[2]),
            Rule::END if self.place == Place::Declaratives => self.place = Place::Procedures,
            Rule::END => self.builder.error(Code::Misplaced, header.span(), "there are no declaratives to end"),
            _ => self.inner_header(header),
        }
    }

    fn inner_header(&mut self, header: &Node) {
        let (division, place) = header.one_of(HEADERS);
        let in_order = match place {
            Place::Declaratives => self.place == Place::Procedures,
            Place::Procedures => self.division < division,
            _ => self.division <= division,
        };
        let has_procedures = |program: &Program| !program.procedure.sections.is_empty();
        let Some(program) = self.open.last_mut().filter(|program| in_order && !has_procedures(program)) else {
            if self.place != Place::Skipped {
                self.builder.diagnostics.push(
                    Diagnostic::error(Code::Misplaced, header.span(), "this header is out of place")
                        .with_hint("the order is PROGRAM-ID, ENVIRONMENT, DATA, PROCEDURE DIVISION, DECLARATIVES"),
                );
            }
            self.place = Place::Skipped;
            return;
        };
        if self.division == Division::Identification {
            program.comments = self.builder.comments_before(header);
            program.comments.retain(|line| !is_bare_header(line));
        }
        if let Some(node) = header.find(Rule::procedure_division) {
            self.builder.procedure_header(node, &mut program.procedure);
        }
        if place == Place::Communication {
            let message = "the communication module is not supported; its records become working storage";
            self.builder.diagnostics.push(Diagnostic::warning(Code::UnusedCommunication, header.span(), message));
        }
        (self.division, self.place) = (division, place);
    }

    fn entry(&mut self, nodes: &[Node]) {
        let (Some(program), Some(node)) = (self.open.last_mut(), nodes.first()) else { return };
        let Program { environment, data, procedure, .. } = program;
        let builder = &mut self.builder;
        match self.place {
            Place::Heading | Place::Skipped => {}
            _ if node.rule == Rule::embedded_block => data.embedded.push(builder.embedded_block(node)),
            Place::ProgramName => {
                program.name = program_name(node);
                program.external_name =
                    node.find(Rule::external_name).map(|node| node.get(Rule::string).text().trim().into());
                program.is_common = node.has(Rule::COMMON);
                program.is_prototype = node.has(Rule::PROTOTYPE);
                program.is_initial = node.has(Rule::INITIAL);
                program.is_recursive = node.has(Rule::RECURSIVE);
                let is_comment_entry = builder.rules.has(Extension::BurroughsGrammar);
                self.place = if is_comment_entry { Place::Skipped } else { Place::Heading };
            }
            Place::SourceComputer => environment.debugging_mode |= node.has(Rule::DEBUGGING),
            Place::ObjectComputer => builder.object_computer(node, environment),
            Place::SpecialNames => nodes.iter().for_each(|node| builder.special_name(node, environment)),
            Place::FileControl => environment.files.extend(builder.select(node)),
            Place::IoControl => nodes.iter().for_each(|node| builder.io_control_clause(node, environment)),
            Place::Files => builder.file_section_entry(node, &mut data.files),
            Place::Communication if node.has(Rule::CD) => data.communication_names.extend(node.names()),
            Place::WorkingStorage | Place::Communication => data.working_storage.push(builder.data_entry(node)),
            Place::LocalStorage => data.local_storage.push(builder.data_entry(node)),
            Place::Linkage => data.linkage.push(builder.data_entry(node)),
            Place::Reports => builder.report_section_entry(node, &mut data.reports),
            Place::Declaratives | Place::Procedures | Place::Packets if node.rule == Rule::packet_header => {
                procedure.packets.push(Section { name: Some(node.name()), span: node.span(), ..Section::default() });
                self.place = Place::Packets;
            }
            Place::Packets if node.has(Rule::SECTION) => {
                builder.error(Code::Misplaced, node.span(), "a debug packet may have paragraphs, but no sections");
            }
            Place::Packets => builder.procedure_unit(nodes, &mut procedure.packets, false),
            Place::Declaratives => builder.procedure_unit(nodes, &mut procedure.declaratives, true),
            Place::Procedures => builder.procedure_unit(nodes, &mut procedure.sections, false),
        }
    }

    fn end_program(&mut self, node: &Node) {
        let name = program_name(node);
        match self.open.last().map(|program| &program.name.text) {
            None => self.builder.error(Code::ProgramStructure, name.span, "there is no program to end"),
            Some(open) if !open.is_empty() && !open.eq_ignore_ascii_case(&name.text) => {
                self.builder.error(Code::ProgramStructure, name.span, format!("the program to end here is `{open}`"));
            }
            Some(_) => {}
        }
        self.close_program();
    }

    fn close_program(&mut self) {
        let Some(program) = self.open.pop() else { return };
        if self.place == Place::Declaratives {
            self.builder.error(Code::ProgramStructure, program.procedure.span, "END DECLARATIVES is missing");
        }
        if self.place == Place::ProgramName {
            self.builder.error(Code::ProgramStructure, program.span, "this program has no name");
        }
        self.builder.require_use_statements(&program.procedure.declaratives);
        self.open.last_mut().map_or(&mut self.finished, |parent| &mut parent.nested).push(program);
        (self.division, self.place) = (Division::Ended, Place::Heading);
    }

    fn finish(mut self) -> Vec<Program> {
        if let [outer, inner, ..] = &self.open[..] {
            let message = format!("`{}` starts inside `{}`, and neither ends", inner.name.text, outer.name.text);
            self.builder.diagnostics.push(
                Diagnostic::error(Code::ProgramStructure, inner.name.span, message)
                    .with_hint("where a file has several programs, end each with `END PROGRAM name.`"),
            );
        }
        while !self.open.is_empty() {
            self.close_program();
        }
        if self.finished.is_empty() && !self.builder.diagnostics.iter().any(Diagnostic::is_error) {
            self.builder.diagnostics.push(
                Diagnostic::error(Code::ProgramStructure, Span::default(), "this file holds no program")
                    .with_hint("a program starts with IDENTIFICATION DIVISION and PROGRAM-ID"),
            );
        }
        self.finished
    }
}

fn program_name(node: &Node) -> Name {
    Name { text: node.text().to_owned(), span: node.tokens[0].span }
}

/// `AUTHOR.` or the like, with no entry on its line.
fn is_bare_header(comment: &str) -> bool {
    comment.strip_suffix('.').is_some_and(|word| COMMENT_PARAGRAPHS.contains(&word))
}
