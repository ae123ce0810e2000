//! Carries out SET, INCLUDE and JCLLIB, and puts the steps of each procedure, with their overrides, in place of its call.

use std::collections::HashMap;
use std::rc::Rc;

use super::parameters::{Parameters, substitute};
use super::statement::{self, COMMENT, Statement};
use crate::diagnostics::{Code, Diagnostic};
use crate::jobs::cards::{self, Card};
use crate::jobs::model::unique;
use crate::jobs::{Checked, Reader, malformed, unsupported};
use crate::source::Span;

/// The limits of z/OS.
const MAX_DEPTH: usize = 15;
const MAX_STEPS: usize = 255;
const MAX_VALUE: usize = 255;
/// Keeps members that include each other from multiplying without end.
const MAX_STATEMENTS: usize = 100_000;

const EXEC_KEYWORDS: &str =
    "PGM PROC PARM COND ACCT ADDRSPC CCSID DYNAMNBR DPRTY MEMLIMIT PERFORM RD REGION REGIONX RLSTMOUT TIME";

pub enum Expanded {
    Exec(Box<Exec>),
    /// With the name of the step whose procedure it is in.
    If {
        text: String,
        scope: String,
        span: Span,
    },
    Else(Span),
    EndIf(Span),
    Comment(Vec<String>),
}

#[derive(Default)]
pub struct Exec {
    pub name: String,
    pub span: Span,
    pub comments: Vec<String>,
    pub program: String,
    pub parm: Option<String>,
    pub cond: Option<String>,
    /// The step whose procedure the names in COND are first looked for in.
    pub cond_scope: String,
    /// Each with the parts of its concatenation.
    pub dds: Vec<(String, Vec<Part>)>,
}

#[derive(Clone, Default)]
pub struct Part {
    pub span: Span,
    pub comments: Vec<String>,
    pub parameters: Parameters,
    pub data: Option<Vec<Card>>,
}

pub struct Expander<'a, 'b> {
    reader: &'a mut Reader<'b>,
    /// Those of the job, and then those of each procedure that is being expanded.
    symbols: Vec<HashMap<String, String>>,
    procedures: HashMap<String, Rc<[Statement]>>,
    libraries: Vec<String>,
    out: Vec<Expanded>,
    /// The full name of every EXEC, with those that call procedures.
    names: Vec<String>,
    statement_count: usize,
}

/// The place within one job or procedure.
#[derive(Default)]
struct Frame {
    /// The name of the calling step.
    scope: String,
    depth: usize,
    /// The name of the last EXEC, whether it called a procedure, and where its steps start in the output.
    last: Option<(String, bool, usize)>,
    /// The step that DDs are for, the DD that an unnamed one continues and how many parts of that have been given.
    step: Option<usize>,
    dd: Option<(usize, usize)>,
}

impl<'a, 'b> Expander<'a, 'b> {
    pub fn new(reader: &'a mut Reader<'b>, symbols: impl Iterator<Item = (String, String)>) -> Self {
        let (procedures, libraries, out, names) = Default::default();
        Self { reader, symbols: vec![symbols.collect()], procedures, libraries, out, names, statement_count: 0 }
    }

    pub fn job(mut self, statements: &[Statement]) -> Vec<Expanded> {
        self.expand(statements, &mut Frame::default());
        self.out
    }

    fn expand(&mut self, mut statements: &[Statement], frame: &mut Frame) {
        while let Some((statement, rest)) = statements.split_first() {
            self.statement_count += 1;
            let obeyed = match self.statement_count {
                MAX_STATEMENTS => {
                    malformed(statement.span, format!("the job grows beyond {MAX_STATEMENTS} statements"))
                }
                count if count > MAX_STATEMENTS => return,
                _ if statement.operation == "PROC" => {
                    let end = statements.iter().position(|it| it.operation == "PEND");
                    let (procedure, rest) = statements.split_at(end.map_or(statements.len(), |end| end + 1));
                    self.procedures.insert(statement.name.clone(), procedure.into());
                    statements = rest;
                    self.reader.keep(end.map_or_else(|| malformed(statement.span, "this PROC has no PEND"), Ok));
                    continue;
                }
                _ => self.obey(statement, frame),
            };
            self.reader.keep(obeyed);
            statements = rest;
        }
    }

    fn obey(&mut self, statement: &Statement, frame: &mut Frame) -> Checked<()> {
        let (span, operands) = (statement.span, self.substituted(&statement.operands));
        match statement.operation.as_str() {
            "EXEC" => return self.exec(statement, Parameters::parse(&operands, span)?, frame),
            "DD" => return self.dd(statement, Parameters::of_dd(&operands, span)?, frame),
            _ => self.out.push(Expanded::Comment(statement.comments.clone())),
        }
        match statement.operation.as_str() {
            "IF" => self.out.push(Expanded::If { text: operands, scope: frame.scope.clone(), span }),
            "ELSE" => self.out.push(Expanded::Else(span)),
            "ENDIF" => self.out.push(Expanded::EndIf(span)),
            "SET" => {
                for (name, value) in symbols(Parameters::parse(&operands, span)?.keywords, span)? {
                    let holder = self.symbols.iter().rposition(|symbols| symbols.contains_key(&name)).unwrap_or(0);
                    self.symbols[holder].insert(name, value);
                }
            }
            "JCLLIB" => {
                let parameters = Parameters::parse(&operands, span)?;
                self.libraries =
                    cards::list(parameters.get("ORDER").unwrap_or_default()).into_iter().map(cards::unquoted).collect();
            }
            "INCLUDE" => {
                let name = Parameters::parse(&operands, span)?.get("MEMBER").unwrap_or_default().to_owned();
                let member = self.member(&name, span, frame.depth)?.ok_or_else(|| missing("member", &name, span))?;
                frame.depth += 1;
                self.expand(&member, frame);
                frame.depth -= 1;
            }
            COMMENT | "PEND" | "EXPORT" | "OUTPUT" => {}
            operation => return unsupported(span, format_args!("the statement `{operation}`")),
        }
        Ok(())
    }

    fn exec(&mut self, statement: &Statement, parameters: Parameters, frame: &mut Frame) -> Checked<()> {
        let span = statement.span;
        let own =
            if statement.name.is_empty() { format!("STEP{}", self.names.len() + 1) } else { statement.name.clone() };
        let name = if frame.scope.is_empty() { own.clone() } else { format!("{}.{own}", frame.scope) };
        let name = unique(&name, |name| self.names.iter().any(|other| other == name));
        let procedure = parameters.get("PROC").or(parameters.positional.first().map(String::as_str));
        (frame.last, frame.step, frame.dd) = (Some((name.clone(), procedure.is_some(), self.out.len())), None, None);
        if !cards::is_name(&own) {
            return malformed(span, format!("`{own}` cannot be the name of a step"));
        }
        if self.out.iter().filter(|it| matches!(it, Expanded::Exec(_))).count() >= MAX_STEPS
            || self.names.len() >= 4 * MAX_STEPS
        {
            self.statement_count = MAX_STATEMENTS;
            return malformed(span, format!("the job has more than {MAX_STEPS} steps"));
        }
        self.names.push(name.clone());
        if let Some(procedure) = procedure {
            return self.call(procedure, &name, statement, &parameters, frame.depth);
        }
        let value = |key| parameters.get(key).map(String::from);
        let Some(program) = value("PGM") else { return malformed(span, "EXEC needs PGM or the name of a procedure") };
        let (parm, cond, cond_scope, comments) =
            (value("PARM"), value("COND"), frame.scope.clone(), statement.comments.clone());
        self.out.push(Expanded::Exec(Box::new(Exec {
            name,
            span,
            comments,
            program,
            parm,
            cond,
            cond_scope,
            dds: Vec::new(),
        })));
        match parameters.keywords.iter().find(|(key, _)| !is_exec_keyword(key)) {
            Some((key, _)) => unsupported(span, format_args!("the EXEC parameter {key}")),
            None => Ok(()),
        }
    }

    fn call(
        &mut self,
        procedure: &str,
        caller: &str,
        statement: &Statement,
        parameters: &Parameters,
        depth: usize,
    ) -> Checked<()> {
        let span = statement.span;
        let body = match self.procedures.get(procedure).cloned().filter(|_| depth < MAX_DEPTH) {
            Some(body) => body,
            None => match self.member(procedure, span, depth)? {
                Some(body) => body.into(),
                None => self.standard(procedure, span).ok_or_else(|| missing("procedure", procedure, span))?,
            },
        };
        let header = body.first().filter(|first| first.operation == "PROC");
        let (overrides, given): (Vec<_>, _) = parameters
            .keywords
            .iter()
            .cloned()
            .partition(|(key, _)| is_exec_keyword(key.split('.').next().unwrap_or(key)));
        self.symbols.push(symbols(given, span)?.into_iter().collect());
        let defaults =
            header.map(|header| Parameters::parse(&self.substituted(&header.operands), header.span)).transpose();
        let defaults = defaults.and_then(|defaults| symbols(defaults.unwrap_or_default().keywords, span));
        for (name, value) in self.reader.keep(defaults).into_iter().flatten() {
            self.symbols
                .last_mut()
                .into_iter()
                .for_each(|symbols| _ = symbols.entry(name.clone()).or_insert(value.clone()));
        }
        let start = self.out.len();
        self.expand(
            &body[usize::from(header.is_some())..],
            &mut Frame { scope: caller.into(), depth: depth + 1, ..Frame::default() },
        );
        self.symbols.pop();
        if let Some(first) = execs(&mut self.out[start..]).next() {
            first
                .comments
                .splice(..0, statement.comments.iter().chain(header.iter().flat_map(|it| &it.comments)).cloned());
        }
        overrides.iter().try_for_each(|(key, value)| self.overrule(start, caller, key, value, span))
    }

    /// Applies `PARM` or `COND` of a calling EXEC, which may name one step of the procedure.
    fn overrule(&mut self, start: usize, caller: &str, key: &str, value: &str, span: Span) -> Checked<()> {
        let (key, step) = key.split_once('.').map_or((key, None), |(key, step)| (key, Some(step)));
        let only = step.map(|step| self.step_of(start, caller, step, span)).transpose()?;
        let (value, steps) =
            (Some(value.to_owned()).filter(|it| !it.is_empty()), only.map_or(start..self.out.len(), |it| it..it + 1));
        for (position, exec) in execs(&mut self.out[steps]).enumerate() {
            match key {
                "PARM" => exec.parm = value.clone().filter(|_| position == 0),
                "COND" => {
                    let scope =
                        if only.is_some() { caller } else { caller.rsplit_once('.').map_or("", |(outer, _)| outer) };
                    (exec.cond, exec.cond_scope) = (value.clone(), scope.into());
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn dd(&mut self, statement: &Statement, parameters: Parameters, frame: &mut Frame) -> Checked<()> {
        let span = statement.span;
        // Before the first step there are only libraries of programs, and catalogues.
        let Some((caller, is_call, start)) = frame.last.clone() else { return Ok(()) };
        let Some(first) = self.out.iter().skip(start).position(|it| matches!(it, Expanded::Exec(_))) else {
            return Ok(());
        };
        let mut data = statement.data.clone();
        if parameters.get("SYMBOLS").is_some() {
            data.iter_mut().flatten().for_each(|card| card.text = self.substituted(&card.text));
        }
        let part = Part { span, comments: statement.comments.clone(), parameters, data };
        let (step, name) = match statement.name.split_once('.') {
            Some((step, name)) if is_call => (self.step_of(start, &caller, step, span)?, name),
            Some((_, name)) => (start + first, name),
            None => (frame.step.unwrap_or(start + first), statement.name.as_str()),
        };
        let Expanded::Exec(exec) = &mut self.out[step] else { return Ok(()) };
        let (dd, position) = match (name, exec.dds.iter().position(|(other, _)| other == name)) {
            ("", _) => frame.dd.map_or_else(|| malformed(span, "this DD has no name, and continues no other"), Ok)?,
            _ if !cards::is_name(name) => return malformed(span, format!("`{name}` cannot be the name of a DD")),
            (_, Some(dd)) if is_call => (dd, 0),
            // Of two DDs with one name, programs get the first.
            _ => {
                exec.dds.push((name.into(), Vec::new()));
                (exec.dds.len() - 1, 0)
            }
        };
        (frame.step, frame.dd) = (Some(step), Some((dd, position + 1)));
        match exec.dds[dd].1.get_mut(position) {
            Some(old) => {
                old.comments.extend(part.comments);
                if old.parameters.overrule(part.parameters) {
                    (old.span, old.data) = (span, part.data);
                }
            }
            None => exec.dds[dd].1.push(part),
        }
        Ok(())
    }

    /// Where a step of the procedure that `caller` called lies in the output.
    fn step_of(&self, start: usize, caller: &str, step: &str, span: Span) -> Checked<usize> {
        let find = |is_it: &dyn Fn(&str) -> bool| {
            self.out[start..].iter().position(|it| matches!(it, Expanded::Exec(exec) if is_it(&exec.name)))
        };
        let found = find(&|name| name == format!("{caller}.{step}"))
            .or_else(|| find(&|name| name.split('.').skip(1).any(|part| part == step)));
        found.map_or_else(
            || malformed(span, format!("the procedure has no step named {step}")),
            |found| Ok(start + found),
        )
    }

    fn member(&mut self, name: &str, span: Span, depth: usize) -> Checked<Option<Vec<Statement>>> {
        if depth >= MAX_DEPTH {
            self.statement_count = MAX_STATEMENTS;
            return malformed(span, format!("procedures and INCLUDEs nest more than {MAX_DEPTH} deep"));
        }
        if !cards::is_name(name) {
            return malformed(span, format!("`{name}` cannot be the name of a member"));
        }
        let is_jcl = |lines: &[String]| {
            lines.iter().find(|line| !line.trim().is_empty()).is_some_and(|first| first.starts_with("//"))
                && lines
                    .iter()
                    .map(|line| cards::fields(line).1)
                    .find(|it| !it.is_empty())
                    .is_some_and(|first| first != "JOB")
        };
        let cards = self.reader.member(&self.libraries, name, span, is_jcl);
        Ok(cards.map(|cards| statement::read(self.reader, &cards)))
    }

    /// A procedure of the compiler. All its statements are at the place of the call.
    fn standard(&mut self, name: &str, span: Span) -> Option<Rc<[Statement]>> {
        let lines = include_str!("procedures.txt")
            .lines()
            .skip_while(|line| cards::fields(line).0 != name || cards::fields(line).1 != "PROC");
        let cards =
            lines.take_while(|line| cards::fields(line).1 != "PEND").map(|line| Card { span, text: line.into() });
        Some(statement::read(self.reader, &Vec::from_iter(cards))).filter(|body| !body.is_empty()).map(Rc::from)
    }

    fn substituted(&self, text: &str) -> String {
        substitute(text, |name| self.symbols.iter().rev().find_map(|symbols| symbols.get(name)).map(String::as_str))
    }
}

fn execs(expanded: &mut [Expanded]) -> impl Iterator<Item = &mut Exec> {
    expanded.iter_mut().filter_map(|it| if let Expanded::Exec(exec) = it { Some(&mut **exec) } else { None })
}

fn is_exec_keyword(key: &str) -> bool {
    EXEC_KEYWORDS.split(' ').any(|known| known == key)
}

fn symbols(keywords: Vec<(String, String)>, span: Span) -> Checked<Vec<(String, String)>> {
    let symbol = |(name, value): (String, String)| match value
        .strip_prefix('\'')
        .and_then(|it| it.strip_suffix('\''))
        .unwrap_or(&value)
    {
        value if value.len() > MAX_VALUE => {
            malformed(span, format!("the value of {name} has over {MAX_VALUE} characters"))
        }
        _ => Ok((name, cards::unquoted(&value))),
    };
    keywords.into_iter().map(symbol).collect()
}

fn missing(kind: &str, name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::MissingMember, span, format!("the {kind} {name} is not among the sources"))
        .with_hint(format!("add a file named {name}, with any extension, or give its folder with `-I`"))
}
