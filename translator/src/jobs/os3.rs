//! The job control stream of Univac's OS/3.

use std::collections::BTreeMap;

use super::cards::{self, Card};
use super::dos::{date, job_name, switches, sysin};
use super::model::{Action, Constant, DataSet, Dd, Flow, Job, Module, Step, Target};
use super::{Checked, Reader, malformed, unsupported};
use crate::source::Span;

/// These give volumes, space and work files.
const ACCEPTED: [&str; 9] = ["VOL", "EXT", "WORK1", "WORK2", "WORK3", "SPL", "VFB", "LCB", "OPR"];
/// What the linkage editor calls a load module that is given no name.
const DEFAULT_MODULE: &str = "LNKLOD";

pub(super) fn read(reader: &mut Reader<'_>, mut cards: &[Card]) {
    let mut state = State::default();
    while let Some((card, rest)) = cards.split_first() {
        cards = rest;
        let obeyed = state.card(reader, card, &mut cards);
        reader.keep(obeyed);
    }
    state.end_job(reader);
}

#[derive(Default)]
struct State {
    job: Option<Job>,
    comments: Vec<String>,
    /// The logical unit number and the label of the device assignment set that an LFD will end.
    device: Option<u16>,
    label: Option<String>,
    files: BTreeMap<String, Target>,
    /// `OPTION GO`: what is compiled next is also run.
    goes: bool,
}

/// What follows an EXEC or the call of a procedure.
#[derive(Default)]
struct Input<'a> {
    parameters: Vec<&'a Card>,
    data_sets: Vec<&'a [Card]>,
}

impl State {
    fn card(&mut self, reader: &mut Reader<'_>, card: &Card, rest: &mut &[Card]) -> Checked<()> {
        let (mut text, span) = (card.statement(), card.span);
        if text.starts_with("/&") {
            self.end_job(reader);
        } else if let Some(comment) = text.strip_prefix("//*").or(text.strip_prefix('*')).or(text.strip_prefix("/.")) {
            self.comments.extend(cards::comment(comment));
        } else if !(text.is_empty() || text.starts_with("//")) {
            return malformed(span, "this card is neither a statement nor between /$ and /* after an EXEC");
        }
        // A card may hold several statements.
        while text.starts_with("//") && !text.starts_with("//*") {
            let (label, operation, after) = cards::fields(text);
            let (operands, remark) =
                if after.starts_with("//") { ("", after) } else { cards::operands(after, &mut false) };
            let mut operands = operands.to_owned();
            while let Some((next, after)) =
                rest.split_first().filter(|(next, _)| cards::fields(&next.text).0.parse::<u8>().is_ok())
            {
                operands += cards::fields(next.statement()).1;
                *rest = after;
            }
            self.statement(reader, (label, operation), &cards::split(&operands), span, rest)?;
            text = remark;
        }
        Ok(())
    }

    fn statement(
        &mut self,
        reader: &mut Reader<'_>,
        (label, operation): (&str, &str),
        operands: &[&str],
        span: Span,
        rest: &mut &[Card],
    ) -> Checked<()> {
        let operand = |position: usize| operands.get(position).copied().unwrap_or_default();
        if ["JOB", "FIN"].contains(&operation) {
            self.end_job(reader);
            if operation == "JOB" {
                let (name, comments) = (job_name(operand(0), span)?, std::mem::take(&mut self.comments));
                self.job = Some(Job { name, origin: reader.origin(span), comments, ..Job::default() });
            }
            return Ok(());
        }
        if operation == "RST" {
            return unsupported(span, "RST, a restart from a checkpoint,");
        }
        let Some(job) = &mut self.job else { return malformed(span, "this statement is outside any job") };
        match (operation, operand(0)) {
            ("DVC", unit) => (self.device, self.label) = (unit.parse().ok(), None),
            ("LBL", identity) => self.label = Some(cards::file_name(cards::unquoted(identity).trim(), span)?),
            ("LFD", name) => {
                let name = cards::file_name(name.trim_start_matches('*'), span)?;
                let target = match (self.device.take(), self.label.take()) {
                    (Some(20..30), _) => Target::Sysout,
                    (Some(30..40), _) => Target::Reader,
                    (_, label) => Target::DataSet(DataSet::labelled(label.as_ref().unwrap_or(&name))),
                };
                self.files.insert(name, target);
            }
            ("SET", "DATE") => job.flow.push(date(operand(1), [0, 1, 2], span)?),
            ("SET", "UPSI") => job.flow.push(switches(operand(1), span)?),
            ("SET", "COMREG") => job.flow.push(Flow::Region(match cards::constant(operand(1)) {
                Some(constant @ (Constant::Text(_) | Constant::Bytes(_))) => constant,
                Some(Constant::Number(_)) | None => Constant::Text(operand(1).into()),
            })),
            ("OPTION", _) => self.goes |= operands.contains(&"GO"),
            ("EXEC", "COBOL" | "COBOLB") => return self.compile(reader, ("", "COBOL"), &[], span, Input::take(rest)?),
            ("COBOL" | "COBOLL" | "COBOLLG", _) => {
                return self.compile(reader, (label, operation), operands, span, Input::take(rest)?);
            }
            ("EXEC", "LNKEDT") => link(reader, label, None, Input::take(rest)?.data_sets.first().copied()),
            ("LINK", module) => link(
                reader,
                label,
                Some(module).filter(|it| cards::is_name(it)),
                Input::take(rest)?.data_sets.first().copied(),
            ),
            ("EXEC", name) if cards::is_name(name) => {
                self.run(reader, name, reader.modules.named(name), span, &Input::take(rest)?)
            }
            ("EXEC", _) => return malformed(span, "EXEC needs the name of a program"),
            _ if ACCEPTED.contains(&operation) => {}
            _ => return unsupported(span, format_args!("the statement {operation}")),
        }
        Ok(())
    }

    /// The data sets that follow are, in order, the source, the linkage editor's input and the program's.
    fn compile(
        &mut self,
        reader: &mut Reader<'_>,
        (label, procedure): (&str, &str),
        operands: &[&str],
        span: Span,
        input: Input<'_>,
    ) -> Checked<()> {
        let parameters = input.parameters.iter().flat_map(|card| cards::split(cards::fields(card.statement()).2));
        let settings = Vec::from_iter(operands.iter().copied().chain(parameters).filter_map(cards::keyword));
        let values = |wanted: &'static str| {
            settings.iter().filter(move |(key, _)| key.trim() == wanted).map(|(_, value)| value.trim())
        };
        let data_set = |position: usize| input.data_sets.get(position).copied();
        match values("IN").next() {
            Some(_) if data_set(0).is_some_and(|corrections| !corrections.is_empty()) => {
                return unsupported(span, "correcting a source module as it is compiled");
            }
            Some(source) => {
                let name = if label.is_empty() { source.split('/').next().unwrap_or_default() } else { label };
                reader.modules.compile(Module::Named(name.into()));
            }
            None => {
                let options = values("OUT").flat_map(cards::list).map(|letter| format!("OUT={letter}")).collect();
                reader.compile_cards(data_set(0).unwrap_or_default(), options, span)?;
            }
        }
        let goes = std::mem::take(&mut self.goes) || procedure == "COBOLLG";
        if goes || procedure == "COBOLL" {
            link(reader, label, None, data_set(1));
        }
        if goes {
            let input = Input { parameters: Vec::new(), data_sets: input.data_sets.into_iter().skip(2).collect() };
            self.run(
                reader,
                if cards::is_name(label) { label } else { "GO" },
                reader.modules.last_linked(span)?,
                span,
                &input,
            );
        }
        Ok(())
    }

    /// ACCEPT gets the PARAM statements too.
    fn run(&mut self, reader: &Reader<'_>, name: &str, module: Module, span: Span, input: &Input<'_>) {
        let cards =
            Vec::from_iter(input.parameters.iter().copied().chain(input.data_sets.iter().copied().flatten()).cloned());
        let has_input = !(input.parameters.is_empty() && input.data_sets.is_empty());
        let files = self.files.iter().map(|(name, target)| Dd::new(name, target.clone()));
        let (dds, comments) =
            (files.chain(has_input.then(|| sysin(&cards))).collect(), std::mem::take(&mut self.comments));
        let step = Step {
            name: name.into(),
            span,
            origin: reader.origin(span),
            comments,
            dds,
            action: Action::Program { module, parm: None },
        };
        self.job.iter_mut().for_each(|job| job.push(step.clone()));
    }

    fn end_job(&mut self, reader: &mut Reader<'_>) {
        if let Some(mut job) = self.job.take() {
            job.flow.push(Flow::Comment(std::mem::take(self).comments));
            reader.deck.jobs.push(job);
        }
    }
}

fn link(reader: &mut Reader<'_>, label: &str, module: Option<&str>, control: Option<&[Card]>) {
    let operand = |verb: &str| {
        let mut statements = control.into_iter().flatten().map(|card| cards::word(card.statement()));
        statements
            .find(|(first, _)| *first == verb)
            .and_then(|(_, operands)| operands.split([',', ' ', '/', '(']).next())
    };
    let names = [operand("LOADM").unwrap_or(DEFAULT_MODULE), label].map(String::from);
    reader.modules.link(module.or(operand("INCLUDE")), names);
}

impl<'a> Input<'a> {
    fn take(rest: &mut &'a [Card]) -> Checked<Self> {
        let mut input = Self::default();
        while let Some((card, after)) = rest.split_first() {
            if cards::fields(&card.text).1 == "PARAM" {
                input.parameters.push(card);
                *rest = after;
            } else if card.text.starts_with("/$") {
                let Some(end) = after.iter().position(|card| card.text.starts_with("/*")) else {
                    *rest = &[];
                    return malformed(card.span, "this data has no /* after it");
                };
                input.data_sets.push(&after[..end]);
                *rest = &after[end + 1..];
            } else {
                break;
            }
        }
        Ok(input)
    }
}
