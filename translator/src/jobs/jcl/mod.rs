//! The JCL of z/OS: cards become [`statement`]s, [`expand`] takes out procedures and symbols, and this makes the jobs.

mod condition;
mod dd;
mod expand;
mod parameters;
mod program;
mod statement;

use self::condition::Scope;
use self::expand::{Exec, Expanded, Expander};
use self::parameters::Parameters;
use self::statement::Statement;
use super::cards::{self, Card};
use super::model::{Action, Condition, Flow, Job, Step};
use super::{Checked, Reader, malformed, unsupported};
use crate::source::Span;

pub(super) fn read(reader: &mut Reader<'_>, cards: &[Card], defines: &[(String, String)]) {
    let mut statements = statement::read(reader, cards);
    statements.iter().filter_map(|statement| statement.data.as_ref()).for_each(|data| reader.notice_program(data));
    if statements.first().is_none_or(|first| first.operation != "JOB") {
        let stem = reader.path.file_stem().unwrap_or_default().to_string_lossy().to_uppercase();
        let name = stem.replace(|character: char| !character.is_ascii_alphanumeric(), "-");
        statements.insert(0, Statement { name, operation: "JOB".into(), ..Statement::default() });
    }
    for statements in statements.chunk_by(|_, next| next.operation != "JOB") {
        let job = job(reader, &statements[0], &statements[1..], defines);
        let job = reader.keep(job);
        reader.deck.jobs.extend(job);
    }
}

fn job(
    reader: &mut Reader<'_>,
    card: &Statement,
    statements: &[Statement],
    defines: &[(String, String)],
) -> Checked<Job> {
    let parameters = Parameters::parse(&card.operands, card.span)?;
    if let Some(kind @ ("SCAN" | "COPY")) = parameters.get("TYPRUN") {
        return unsupported(card.span, format_args!("TYPRUN={kind}"));
    }
    let name = super::dos::job_name(if card.name.is_empty() { "JOB" } else { &card.name }, card.span)?;
    let user = ("SYSUID".to_owned(), parameters.get("USER").unwrap_or("SYSUID").to_owned());
    let expanded = Expander::new(reader, [user].into_iter().chain(defines.iter().cloned())).job(statements);
    let job = Job { name, origin: reader.origin(card.span), comments: card.comments.clone(), ..Job::default() };
    let every_step = parameters.get("COND").map(|text| (text, card.span));
    let mut builder = Builder { reader, job, every_step, earlier: Vec::new(), built: Vec::new() };
    let mut rest = expanded.into_iter();
    let mut flow = Vec::new();
    while let (block, end) = builder.block(&mut rest, 0, false)
        && let () = flow.extend(block)
        && let Some((_, span)) = end
    {
        builder.reader.keep::<()>(malformed(span, "this has no IF before it"));
    }
    let mut job = Job { flow, ..builder.job };
    if let Some(step) =
        parameters.get("RESTART").and_then(|value| cards::list(value).first().copied()).filter(|it| *it != "*")
    {
        job.restart = Some(Scope { prefix: "", steps: &job.steps }.step(step, card.span)?);
    }
    Ok(job)
}

struct Builder<'a, 'b> {
    reader: &'a mut Reader<'b>,
    job: Job,
    /// The COND of the JOB statement.
    every_step: Option<(&'a str, Span)>,
    /// The DDs so far, for back references, each with its step.
    earlier: Vec<(String, super::model::Dd)>,
    /// The temporary data sets of the steps that compile and link.
    built: Vec<String>,
}

impl Builder<'_, '_> {
    /// The steps up to an ELSE or an ENDIF, and whether that is an ELSE.
    fn block(
        &mut self,
        rest: &mut impl Iterator<Item = Expanded>,
        depth: usize,
        despite_abend: bool,
    ) -> (Vec<Flow>, Option<(bool, Span)>) {
        let mut flow = Vec::new();
        while let Some(next) = rest.next() {
            let made = match next {
                Expanded::Comment(lines) => Ok(vec![Flow::Comment(lines)]),
                Expanded::Exec(exec) => self.step(*exec, despite_abend),
                Expanded::If { span, .. } if depth >= cards::MAX_NESTING => {
                    malformed(span, "IF statements nest too deeply")
                }
                Expanded::If { text, scope, span } => {
                    let condition = Scope { prefix: &scope, steps: &self.job.steps }.expression(&text, span);
                    self.choice(condition, span, rest, depth + 1, despite_abend)
                }
                Expanded::Else(span) => return (flow, Some((true, span))),
                Expanded::EndIf(span) => return (flow, Some((false, span))),
            };
            flow.extend(self.reader.keep(made).into_iter().flatten());
        }
        (flow, None)
    }

    fn choice(
        &mut self,
        condition: Checked<Condition>,
        span: Span,
        rest: &mut impl Iterator<Item = Expanded>,
        depth: usize,
        despite_abend: bool,
    ) -> Checked<Vec<Flow>> {
        let despite_abend = despite_abend || condition.as_ref().is_ok_and(condition::tests_abend);
        let (then, end) = self.block(rest, depth, despite_abend);
        let (otherwise, end) =
            if matches!(end, Some((true, _))) { self.block(rest, depth, despite_abend) } else { (Vec::new(), end) };
        match end {
            Some((false, _)) => Ok(vec![Flow::If { condition: condition?, then, otherwise }]),
            Some((true, span)) => malformed(span, "this is the second ELSE of its IF"),
            None => malformed(span, "this IF has no ENDIF"),
        }
    }

    fn step(&mut self, exec: Exec, despite_abend: bool) -> Checked<Vec<Flow>> {
        let scope = Scope { prefix: &exec.cond_scope, steps: &self.job.steps };
        let tests = self.every_step.into_iter().chain(exec.cond.as_deref().map(|text| (text, exec.span)));
        let guard = scope.guard(tests);
        let (dds, action) = self.work(&exec);
        // Even a step with errors is one that later conditions may name.
        let action = self.reader.keep(action).unwrap_or(Action::Nothing);
        let (origin, index) = (self.reader.origin(exec.span), self.job.steps.len());
        self.job.steps.push(Step { name: exec.name, span: exec.span, origin, comments: exec.comments, dds, action });
        let (condition, survives) = guard?;
        let step = Flow::Step { index, despite_abend: despite_abend || survives };
        Ok(match condition {
            Some(condition) => {
                let source = exec.cond.iter().map(|text| format!("COND={text}"));
                let source = source.chain(self.every_step.map(|(text, _)| format!("The job's COND={text}")));
                vec![Flow::Comment(source.collect()), Flow::If { condition, then: vec![step], otherwise: Vec::new() }]
            }
            None => vec![step],
        })
    }
}
