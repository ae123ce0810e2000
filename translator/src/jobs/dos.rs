//! The job control of IBM DOS.

use std::collections::BTreeMap;

use super::cards::{self, Card, WIDTH, split_at_column};
use super::model::{Action, DataSet, Dd, Flow, Job, Step, Target, unique};
use super::{Checked, Reader, malformed, unsupported};
use crate::source::Span;

/// These steer listings, the operator and the layout of a disk.
const ACCEPTED: [&str; 10] = ["OPTION", "LBLTYP", "LISTIO", "PAUSE", "MTC", "CLOSE", "XTENT", "LOG", "NOLOG", "LIBDEF"];
const LINKAGE: [&str; 4] = ["PHASE", "INCLUDE", "ENTRY", "ACTION"];
const COMPILERS: [&str; 2] = ["FCOBOL", "COBOL"];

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
    units: BTreeMap<String, Target>,
    labels: BTreeMap<String, DataSet>,
    /// The file of the last label, if it is a direct one, which EXTENT statements are for.
    direct_file: Option<String>,
    /// The data set on the tape drive at each address.
    tapes: BTreeMap<String, String>,
    /// The file that the last VOL statement named.
    volume_file: Option<String>,
    phase: Option<String>,
    included: Option<String>,
}

impl State {
    fn card(&mut self, reader: &mut Reader<'_>, card: &Card, rest: &mut &[Card]) -> Checked<()> {
        let (text, span) = (card.statement(), card.span);
        if text.starts_with("/&") {
            self.end_job(reader);
        } else if text.starts_with('*') {
            self.comments.extend(cards::comment(text).filter(|text| !text.starts_with("$$")));
        } else if text.starts_with("//") {
            let (_, operation, operands) = cards::fields(text);
            let operands = continued(card, operands, rest);
            let (operands, remark) = cards::operands(&operands, &mut false);
            self.statement(reader, operation, &cards::split(operands), span, rest)?;
            self.comments.extend(cards::comment(remark).filter(|_| operation != "JOB"));
        } else if let (verb, operands) = cards::word(text)
            && LINKAGE.contains(&verb)
        {
            let name = cards::split(cards::word(operands).0).first().map(|&name| name.to_owned());
            match verb {
                "PHASE" => self.phase = self.phase.take().or(name),
                "INCLUDE" => self.included = self.included.take().or(name),
                _ => {}
            }
        } else if !(text.is_empty() || text.starts_with("/*")) {
            embedded_data(rest);
            return malformed(span, "this card is neither a statement nor data that follows an EXEC");
        }
        Ok(())
    }

    fn statement(
        &mut self,
        reader: &mut Reader<'_>,
        operation: &str,
        operands: &[&str],
        span: Span,
        rest: &mut &[Card],
    ) -> Checked<()> {
        let operand = |position: usize| operands.get(position).copied().unwrap_or_default();
        if operation == "JOB" {
            self.end_job(reader);
            let comments = std::mem::take(&mut self.comments);
            self.job = Some(Job {
                name: job_name(operand(0), span)?,
                origin: reader.origin(span),
                comments,
                ..Job::default()
            });
            return Ok(());
        }
        let Some(job) = &mut self.job else { return malformed(span, "this statement is outside any job") };
        match operation {
            "EXEC" => return self.execute(reader, operand(0), span, embedded_data(rest)),
            "ASSGN" if operands.contains(&"ALT") => {}
            "ASSGN" => return self.assign(operand(0), operand(1), span),
            "RESET" => self.units.retain(|unit, _| !["ALL", "PROG", unit].contains(&operand(0))),
            "DLBL" | "TLBL" => {
                let identity = Some(cards::unquoted(operand(1))).filter(|_| operand(1).starts_with('\''));
                let identity = identity.filter(|it| !it.trim().is_empty()).unwrap_or(operand(0).into());
                let data_set = DataSet::labelled(&cards::file_name(identity.trim(), span)?);
                self.labels.insert(cards::file_name(operand(0), span)?, data_set);
                self.direct_file = operands[1..].contains(&"DA").then(|| operand(0).into());
            }
            "EXTENT" => {
                let file = self.direct_file.as_ref().and_then(|file| self.labels.get_mut(file));
                if let Some(file) = file.filter(|_| !operand(5).is_empty()) {
                    let tracks = |position, least| cards::number(operand(position), least, 999_999, span);
                    file.extents.push((tracks(4, 0)?, tracks(5, 1)?));
                }
            }
            "VOL" => self.volume_file = Some(cards::file_name(operand(1), span)?),
            "DLAB" | "TPLAB" => {
                let Some(file) = self.volume_file.take() else {
                    return malformed(span, format!("{operation} must follow VOL"));
                };
                let label = cards::unquoted(operand(0));
                let (identity, _) = split_at_column(&label, if operation == "DLAB" { 44 } else { 17 });
                self.labels.insert(file, DataSet::labelled(&cards::file_name(identity.trim(), span)?));
            }
            "UPSI" => job.flow.push(switches(operand(0), span)?),
            "DATE" => job.flow.push(date(operand(0), [2, 0, 1], span)?),
            _ if ACCEPTED.contains(&operation) => {}
            _ => return unsupported(span, format_args!("the statement {operation}")),
        }
        Ok(())
    }

    /// The addresses are those of the manual's sample site.
    fn assign(&mut self, unit: &str, device: &str, span: Span) -> Checked<()> {
        let address = device.strip_prefix("X'").and_then(|it| it.strip_suffix('\'')).unwrap_or(device);
        let target = match address {
            "UA" => Some(Target::Unassigned),
            "IGN" => Some(Target::Dummy),
            "00C" | "SYSIPT" | "SYSRDR" | "READER" => Some(Target::Reader),
            "00E" | "01F" | "SYSLST" | "SYSLOG" | "PRINTER" => Some(Target::Sysout),
            _ if address.len() == 3 && address.as_bytes()[1] == b'8' => {
                let name = unique(unit, |name| self.tapes.values().any(|other| other == name));
                Some(Target::Tape(self.tapes.entry(address.into()).or_insert(name).clone()))
            }
            "" => return malformed(span, "ASSGN needs a unit and a device"),
            _ => None,
        };
        let is_programmers = unit.strip_prefix("SYS").is_some_and(|number| number.parse::<u8>().is_ok());
        match (unit, target) {
            (_, Some(target)) if is_programmers => _ = self.units.insert(unit.into(), target),
            (_, None) if is_programmers => _ = self.units.remove(unit),
            ("SYSIPT" | "SYSIN" | "SYSRDR", Some(Target::Reader)) => {}
            ("SYSIPT" | "SYSIN" | "SYSRDR", _) => {
                return unsupported(span, format_args!("{unit} on another device than the reader"));
            }
            _ if unit.starts_with("SYS") => {}
            _ => return malformed(span, format!("`{unit}` is not a symbolic unit")),
        }
        Ok(())
    }

    fn execute(&mut self, reader: &mut Reader<'_>, name: &str, span: Span, data: Option<&[Card]>) -> Checked<()> {
        let module = match name {
            _ if COMPILERS.contains(&name) => return reader.compile_cards(data.unwrap_or_default(), Vec::new(), span),
            "LNKEDT" => {
                reader.modules.link(self.included.take().as_deref(), self.phase.take());
                return Ok(());
            }
            "" => reader.modules.last_linked(span)?,
            _ if !cards::is_name(name) => return unsupported(span, format_args!("EXEC {name}")),
            _ => reader.modules.named(name),
        };
        let is_overruled = |file: &str| matches!(self.units.get(file), Some(Target::Dummy | Target::Unassigned));
        let labels = self.labels.iter().filter(|(file, _)| !is_overruled(file));
        let units = self.units.iter().filter(|(unit, _)| is_overruled(unit) || !self.labels.contains_key(*unit));
        let dds = (units.map(|(unit, target)| Dd::new(unit, target.clone())))
            .chain(labels.map(|(file, data_set)| Dd::new(file, Target::DataSet(data_set.clone()))))
            .chain(data.map(sysin))
            .collect();
        let (name, comments) = (if name.is_empty() { "GO" } else { name }.into(), std::mem::take(&mut self.comments));
        let step = Step {
            name,
            span,
            origin: reader.origin(span),
            comments,
            dds,
            action: Action::Program { module, parm: None },
        };
        self.job.iter_mut().for_each(|job| job.push(step.clone()));
        Ok(())
    }

    /// Only the tapes stay on their drives.
    fn end_job(&mut self, reader: &mut Reader<'_>) {
        if let Some(mut job) = self.job.take() {
            job.flow.push(Flow::Comment(std::mem::take(&mut self.comments)));
            reader.deck.jobs.push(job);
            *self = Self { tapes: std::mem::take(&mut self.tapes), ..Self::default() };
        }
    }
}

/// A mark in column 72 continues the operands in column 16 of the next card.
fn continued<'a, 'b: 'a>(mut card: &'a Card, operands: &str, rest: &mut &'b [Card]) -> String {
    let mut text = operands.to_owned();
    while card.statement().chars().count() == WIDTH
        && let Some((next, after)) = rest.split_first().filter(|(next, _)| next.text.starts_with("               "))
    {
        text.pop();
        if text.matches('\'').count().is_multiple_of(2) {
            text.truncate(text.trim_end().len());
        }
        text += split_at_column(next.statement(), 15).1;
        (card, *rest) = (next, after);
    }
    text
}

/// Takes the cards that follow an EXEC, if they are data.
fn embedded_data<'a>(rest: &mut &'a [Card]) -> Option<&'a [Card]> {
    let is_end = |card: &Card| ["/*", "/&", "// "].iter().any(|mark| card.text.starts_with(mark));
    let (data, after) = rest.split_at(rest.iter().position(is_end).unwrap_or(rest.len()));
    let is_control = |card: &Card| {
        card.text.is_empty() || card.text.starts_with("* ") || LINKAGE.contains(&cards::word(&card.text).0)
    };
    let is_closed = after.first().is_some_and(|card| card.text.starts_with("/*"));
    (is_closed || !data.iter().all(is_control)).then(|| {
        *rest = after;
        data
    })
}

pub(super) fn sysin(cards: &[Card]) -> Dd {
    Dd::new("SYSIN", Target::Cards(cards.iter().map(|card| card.text.clone()).collect()))
}

pub(super) fn job_name(name: &str, span: Span) -> Checked<String> {
    if cards::is_name(name) {
        Ok(name.into())
    } else {
        malformed(span, format!("`{name}` cannot be the name of a job"))
    }
}

pub(super) fn switches(settings: &str, span: Span) -> Checked<Flow> {
    if !(1..=8).contains(&settings.len()) || settings.contains(|setting| !"01X".contains(setting)) {
        return malformed(span, "the switches are set by one to eight of the characters 0, 1 and X");
    }
    Ok(Flow::Switches(settings.into()))
}

/// `order` gives the places of the year, the month and the day.
pub(super) fn date(text: &str, order: [usize; 3], span: Span) -> Checked<Flow> {
    const DAYS: [usize; 12] = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let parts = Vec::from_iter(text.split('/'));
    let [year, month, day] = order.map(|place| parts.get(place).copied().unwrap_or_default());
    let year = match cards::number(year, 0, 9999, span)? {
        year @ 0..60 => 2000 + year,
        year @ 60..100 => 1900 + year,
        year => year,
    };
    let month = cards::number(month, 1, 12, span)?;
    let day = cards::number(day, 1, DAYS[month - 1] - usize::from(month == 2 && !year.is_multiple_of(4)), span)?;
    Ok(Flow::Date { year: year as u16, month: month as u8, day: day as u8 })
}
