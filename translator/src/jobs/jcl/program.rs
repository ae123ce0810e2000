//! What the PGM of a step does: a utility, the compiler, the linkage editor or a program.

use std::path::Path;

use super::Builder;
use super::dd::full_name;
use super::expand::Exec;
use crate::diagnostics::{Code, Diagnostic};
use crate::jobs::cards::{self, Card};
use crate::jobs::model::{Action, Dd, Module};
use crate::jobs::{Checked, malformed, unsupported, utility};
use crate::source::is_program;

/// The DDs of the system: libraries of programs, dumps and work space.
const SYSTEM_DDS: [&str; 10] =
    ["STEPLIB", "STEPCAT", "SYSUDUMP", "SYSABEND", "SYSMDUMP", "CEEDUMP", "SYSDBOUT", "SYSABOUT", "SORTLIB", "SORTWK"];
const LOADER_DDS: [&str; 4] = ["SYSLIN", "SYSLIB", "SYSLOUT", "SYSTERM"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Idle,
    Generate,
    Sort,
    Idcams,
    Compiler,
    Linker,
    Loader,
    Operator,
    Program,
}

impl Builder<'_, '_> {
    pub(super) fn work(&mut self, exec: &Exec) -> (Vec<Dd>, Checked<Action>) {
        let kind = match exec.program.as_str() {
            "IEFBR14" => Kind::Idle,
            "IEBGENER" | "ICEGENER" | "SYNCGENR" => Kind::Generate,
            "SORT" | "DFSORT" | "ICEMAN" | "SYNCSORT" | "IERRCO00" | "IGHRCO00" => Kind::Sort,
            "IDCAMS" => Kind::Idcams,
            "IGYCRCTL" | "IKFCBL00" => Kind::Compiler,
            "IEWL" | "IEWBLINK" | "HEWL" | "HEWLH096" | "HEWLKED" | "LINKEDIT" => Kind::Linker,
            "LOADER" | "IEWLDRGO" | "HEWLDRGO" => Kind::Loader,
            "SDSF" if only_switches_files(exec) => Kind::Operator,
            _ => Kind::Program,
        };
        let wanted = |name: &str| match kind {
            _ if SYSTEM_DDS.iter().any(|system| name.starts_with(system)) => false,
            Kind::Idle | Kind::Program => true,
            Kind::Generate | Kind::Idcams => name != "SYSIN",
            Kind::Sort => !["SYSIN", "SYMNAMES", "SORTCNTL", "DFSPARM"].contains(&name),
            Kind::Compiler | Kind::Linker | Kind::Operator => false,
            Kind::Loader => !LOADER_DDS.contains(&name),
        };
        (self.dds(exec, wanted), self.action(exec, kind))
    }

    fn action(&mut self, exec: &Exec, kind: Kind) -> Checked<Action> {
        let parm = exec.parm.as_deref().map(parm_text);
        Ok(match kind {
            Kind::Idle => Action::Nothing,
            Kind::Operator => {
                let message = "the program SDSF is not supported, and this step does nothing";
                let hint = "it only has CICS close or open files; stop whatever uses them now before the job runs";
                self.reader
                    .diagnostics
                    .push(Diagnostic::warning(Code::IgnoredStep, exec.span, message).with_hint(hint));
                Action::Obsolete("SDSF had CICS close or open files here. Nothing takes its place.")
            }
            Kind::Generate => Action::Generate(utility::generate(&self.control(exec, "SYSIN")?)?),
            Kind::Sort => {
                let statements =
                    [self.control(exec, "SYSIN")?, self.control(exec, "SORTCNTL")?, self.control(exec, "DFSPARM")?];
                Action::Sort(Box::new(utility::sort(
                    &statements.concat(),
                    &self.control(exec, "SYMNAMES")?,
                    exec.span,
                )?))
            }
            Kind::Idcams => Action::Idcams(utility::idcams(&self.control(exec, "SYSIN")?)?),
            Kind::Compiler => self.compile(exec, &parm.unwrap_or_default()).map(|()| Action::Build)?,
            Kind::Linker => {
                self.link(exec);
                Action::Build
            }
            Kind::Loader => {
                self.link(exec);
                let parm = parm.and_then(|parm| Some(parm.split_once('/')?.1.to_owned()));
                Action::Program { module: self.reader.modules.last_linked(exec.span)?, parm }
            }
            Kind::Program => Action::Program { module: self.module(exec)?, parm: parm.map(without_runtime_options) },
        })
    }

    fn module(&self, exec: &Exec) -> Checked<Module> {
        let Some((step, _)) = exec.program.strip_prefix("*.").and_then(|reference| reference.rsplit_once('.')) else {
            return Ok(self.reader.modules.named(&exec.program));
        };
        let module = self.reader.modules.linked_as(&format!("*.{}", self.scope(exec).step(step, exec.span)?));
        module.map_or_else(|| malformed(exec.span, format!("the step {step} links no COBOL program")), Ok)
    }

    fn compile(&mut self, exec: &Exec, parm: &str) -> Checked<()> {
        self.note_built(exec);
        let Some(&source) = exec.parts("SYSIN").last() else {
            return malformed(exec.span, "the compiler has no SYSIN");
        };
        let Some(cards) = &source.data else {
            let name = source.parameters.get("DSN").unwrap_or_default();
            if name.starts_with("&&") {
                return unsupported(source.span, "compiling what an earlier step writes");
            }
            self.reader.modules.compile(Module::Named(member(name).or(name.rsplit('.').next()).unwrap_or(name).into()));
            return Ok(());
        };
        self.reader.compile_cards(
            cards,
            cards::split(parm).into_iter().map(|option| option.trim().into()).collect(),
            source.span,
        )
    }

    fn link(&mut self, exec: &Exec) {
        self.note_built(exec);
        let control = Vec::from_iter(exec.parts("SYSLIN").into_iter().chain(exec.parts("SYSIN")));
        let operand = |verb: &str| {
            let mut statements =
                control.iter().flat_map(|part| part.data.iter().flatten()).map(|card| cards::word(card.statement()));
            statements.find(|(first, _)| *first == verb).map(|(_, operands)| cards::word(operands).0)
        };
        let output = exec.parts("SYSLMOD").first().and_then(|part| member(part.parameters.get("DSN")?));
        let names = [output, operand("NAME").and_then(|name| name.split('(').next())].into_iter().flatten();
        let object = control.iter().find_map(|part| member(part.parameters.get("DSN")?));
        let names = names.map(String::from).chain([format!("*.{}", exec.name)]);
        self.reader.modules.link(object.or(operand("INCLUDE").and_then(member)), names);
    }

    fn note_built(&mut self, exec: &Exec) {
        let parts = ["SYSLIN", "SYSLMOD"].into_iter().flat_map(|name| exec.parts(name));
        let names = parts.filter_map(|part| full_name(part.parameters.get("DSN")?, part.span).ok());
        self.built.extend(
            names.filter_map(|(name, _)| Some(name.split('(').next().filter(|it| it.starts_with("&&"))?.to_owned())),
        );
    }

    /// The control statements in a DD, which must be in the deck or among the sources.
    fn control(&mut self, exec: &Exec, dd: &str) -> Checked<Vec<Card>> {
        let mut cards = Vec::new();
        for part in exec.parts(dd) {
            match (&part.data, part.parameters.get("DSN")) {
                (Some(data), _) => cards.extend(data.iter().cloned()),
                (None, Some(name)) if name != "NULLFILE" && !part.parameters.has("DUMMY") => {
                    let (name, _) = full_name(name, part.span)?;
                    let libraries = Vec::from_iter(name.split_once('(').map(|(library, _)| library.to_owned()));
                    let is_text = |lines: &[String]| {
                        !lines.first().is_some_and(|first| first.starts_with("//"))
                            && !is_program(Path::new(""), lines.join("\n").as_bytes())
                    };
                    let file = member(&name).unwrap_or(&name);
                    let message = format!("the control statements in {name} are not among the sources");
                    let hint = format!("they become Rust now, so put them in the deck, or in a file named {file}");
                    let found = self.reader.member(&libraries, file, part.span, is_text);
                    cards.extend(
                        found.ok_or_else(|| {
                            Diagnostic::error(Code::MissingMember, part.span, message).with_hint(hint)
                        })?,
                    );
                }
                (None, _) => break,
            }
        }
        Ok(cards)
    }
}

/// Whether every command for the operator's console is like `/F CICS,'CEMT SET FILE(NAME) CLOSED'`.
fn only_switches_files(exec: &Exec) -> bool {
    let is_switch = |card: &Card| card.text.trim_start().starts_with("/F ") && card.text.contains("'CEMT SET FI");
    let parts = exec.parts("ISFIN");
    !parts.is_empty() && parts.iter().all(|part| part.data.as_ref().is_some_and(|cards| cards.iter().all(is_switch)))
}

fn member(name: &str) -> Option<&str> {
    Some(name.strip_suffix(')')?.split_once('(')?.1)
}

/// Outer parentheses and apostrophes are not passed on.
fn parm_text(parm: &str) -> String {
    let text = match cards::inside(parm) {
        Some(list) => Vec::from_iter(cards::split(list).into_iter().map(cards::unquoted)).join(","),
        None => cards::unquoted(parm),
    };
    text.replace("&&", "&")
}

/// Language Environment keeps what follows the last slash, if that is options of its own.
fn without_runtime_options(parm: String) -> String {
    const OPTIONS: &str = "ABTERMENC ALL31 AIXBLD CBLOPTS CBLPSHPOP CBLQDA CHECK DEBUG HEAP MSGFILE NODEBUG NOTEST POSIX \
        RPTOPTS RPTSTG STACK STORAGE TERMTHDACT TEST TRAP";
    let is_option =
        |option: &&str| OPTIONS.split_whitespace().any(|known| option.trim().split('(').next() == Some(known));
    match parm.rsplit_once('/') {
        Some((own, options)) if cards::split(options).iter().all(is_option) => own.into(),
        _ => parm,
    }
}
