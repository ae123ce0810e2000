//! Binds CALL and CANCEL to programs, and finds the main programs.
//!
//! A call by a data item becomes a choice among the programs that it could name.

use std::collections::{BTreeMap, BTreeSet};

use super::{Sources, names, programs};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{
    Argument, Block, Call, CallKind, Callee, Cond, Encoding, EntryRef, Item, ItemId, Kind, NameRule, Num, Numeric,
    Operand, Pattern, Place, ProgramId, ProgramRef, Receiver, Returning, Runtime, Stmt, Subject, Text, Unit, rewrite,
    walk,
};
use crate::source::distance;

/// The main programs, those that jobs run, and the diagnostics.
type Links = (Vec<ProgramRef>, BTreeMap<usize, ProgramRef>, Vec<(usize, Diagnostic)>);

pub(super) fn link(units: &mut [Unit], sources: &Sources) -> Links {
    let mut linker = Linker::new(units, sources);
    let mut bodies = Vec::new();
    for at in programs(units) {
        for (id, paragraph) in units[at.unit].programs[at.program].paragraphs.iter() {
            let mut has_calls = false;
            walk(&paragraph.body, &mut |stmt| has_calls |= matches!(stmt, Stmt::Call(_) | Stmt::Cancel { .. }));
            if has_calls {
                let mut body = paragraph.body.clone();
                rewrite(&mut body, &mut |stmt, out| linker.statement(at, stmt, out));
                bodies.push((at, id, body));
            }
        }
    }
    let first = |unit: usize| {
        let (program, _) = units[unit].programs.iter().find(|(_, program)| !program.is_function)?;
        Some(ProgramRef { unit, program })
    };
    let can_start = |at: &ProgramRef| can_be_main(&units[at.unit], at.program);
    let firsts = (0..units.len()).filter_map(first);
    let mains: Vec<_> = match sources.mains {
        [] => firsts.filter(|at| !linker.named.contains(at)).filter(can_start).collect(),
        mains => firsts.filter(|at| mains.contains(&at.unit)).collect(),
    };
    let started = BTreeMap::from_iter(sources.started.iter().filter_map(|&unit| Some((unit, first(unit)?))));
    let is_main = |at: &ProgramRef| mains.contains(at) || started.get(&at.unit) == Some(at);
    let Linker { callable, diagnostics, .. } = linker;
    for (at, id, body) in bodies {
        units[at.unit].programs[at.program].paragraphs[id].body = body;
    }
    for at in programs(units).into_iter().filter(|at| !(is_main(at) && callable.contains(at))) {
        settle_exit_program(&mut units[at.unit], at.program, !is_main(&at));
    }
    // A job gives a PARM, whatever the dialect.
    started.values().for_each(|at| units[at.unit].programs[at.program].linking.has_parm = true);
    (mains, started, diagnostics)
}

/// Whether the program takes nothing, or only a PARM, which starts with a halfword.
fn can_be_main(unit: &Unit, program: ProgramId) -> bool {
    let program = &unit.programs[program];
    let is_halfword =
        |id| matches!(unit.items[id].kind, Kind::Number(Numeric { encoding: Encoding::Binary { bytes: 2, .. }, .. }));
    match program.entries[0].parameters[..] {
        [] => true,
        [parm] => program.linking.has_parm && unit.members(parm).next().is_some_and(is_halfword),
        _ => false,
    }
}

/// Tells the run unit the size of each argument of `call`.
fn announcement(unit: &Unit, call: &Call) -> Stmt {
    let size = |place| Argument::Integer(if unit.is_omitted(place) { Num::int(0) } else { unit.length_of(place) });
    let sizes = Argument::Slice(call.arguments.iter().map(size).collect());
    Stmt::Runtime(Runtime::new(Receiver::Run, "announce_parameters", [sizes]))
}

/// EXIT PROGRAM returns only from a called program, and most programs are always called or never.
fn settle_exit_program(unit: &mut Unit, program: ProgramId, is_called: bool) {
    for paragraph in unit.programs[program].paragraphs.values_mut() {
        rewrite(&mut paragraph.body, &mut |stmt, out| match stmt {
            Stmt::If { cond, then, .. } if cond == Cond::is_called() => {
                out.extend(then.into_iter().filter(|_| is_called))
            }
            other => out.push(other),
        });
    }
}

const MQ_CALLS: &str = "BACK BEGIN CB CLOSE CMIT CONN CONNX CTL DISC GET INQ OPEN PUT PUT1 SET STAT SUB SUBRQ";

type Distance = ((usize, usize), bool, bool);

struct Linker<'a> {
    units: &'a [Unit],
    sources: &'a Sources<'a>,
    outermost: BTreeMap<&'a str, Vec<EntryRef>>,
    /// The programs that some CALL names outright.
    named: BTreeSet<ProgramRef>,
    /// Those that some CALL may reach.
    callable: BTreeSet<ProgramRef>,
    /// The names that a pointer to a program can stand for, if they are known.
    pointed_at: Option<BTreeSet<String>>,
    /// The same for each item that names a program, by unit.
    held: BTreeMap<(usize, ItemId), Option<BTreeSet<String>>>,
    diagnostics: Vec<(usize, Diagnostic)>,
}

impl<'a> Linker<'a> {
    fn new(units: &'a [Unit], sources: &'a Sources) -> Self {
        let mut outermost = BTreeMap::<_, Vec<_>>::new();
        for program in programs(units) {
            let declared = &units[program.unit].programs[program.program];
            for (entry, it) in declared.entries.iter().enumerate().filter(|_| declared.parent.is_none()) {
                outermost.entry(it.name.as_str()).or_default().push(EntryRef { program, entry });
            }
        }
        let (named, callable) = Default::default();
        Self {
            units,
            sources,
            outermost,
            named,
            callable,
            pointed_at: names::pointed_at(units),
            held: BTreeMap::new(),
            diagnostics: Vec::new(),
        }
    }

    fn statement(&mut self, at: ProgramRef, stmt: Stmt, out: &mut Block) {
        match stmt {
            Stmt::Call(call) => out.extend(self.call(at, &call)),
            Stmt::Cancel { callee, scope } => {
                let scope = ProgramRef { program: scope, ..at };
                let known = if let Callee::Computed(text) = &callee { self.known_names(at.unit, text) } else { None };
                let unload =
                    |entries: Vec<EntryRef>| entries.first().map_or(Vec::new(), |it| self.unload(it.program, true));
                match callee {
                    Callee::Literal(name) => out.extend(unload(self.find(scope, &name, false))),
                    Callee::Computed(text) => {
                        let names = known.unwrap_or_else(|| self.visible_names(scope));
                        let arms = names.into_iter().map(|name| (self.find(scope, &name, false), name));
                        let arms = arms.filter(|arm| !arm.0.is_empty());
                        let arms = arms.map(|(found, name)| (vec![Pattern::Name(name)], unload(found))).collect();
                        out.push(Stmt::Match { subject: Subject::Name(text), arms, otherwise: Some(Vec::new()) });
                    }
                }
            }
            other => out.push(other),
        }
    }

    fn call(&mut self, at: ProgramRef, call: &Call) -> Block {
        let scope = ProgramRef { program: call.scope, ..at };
        let missing = |name: &Text| {
            let parts = [Text::Literal("CALL: there is no program named ".into()), name.clone()];
            call.missing.clone().unwrap_or_else(|| vec![Stmt::Abort(parts.map(Operand::Text).into())])
        };
        let text = match &call.callee {
            Callee::Computed(text) => text,
            Callee::Literal(name) => {
                return self.enter(scope, call, name, true).unwrap_or_else(|| self.without_source(scope, call, name));
            }
        };
        let known = self.known_names(at.unit, text);
        let is_known = known.is_some();
        let known = if call.kind == CallKind::Pointer { self.pointed_at.clone() } else { known };
        let names = known.unwrap_or_else(|| self.visible_names(scope));
        let is_name = |name: &str| is_known && !name.is_empty() && !name.contains(char::is_whitespace);
        let is_static = self.units[scope.unit].programs[scope.program].linking.is_static;
        let arms = names.into_iter().filter_map(|name| {
            let body = self.enter(scope, call, &name, is_known);
            let body = body.or_else(|| (is_name(&name) && !is_static).then(|| self.without_source(scope, call, &name)));
            Some((body?, name))
        });
        let arms = arms.map(|(body, name)| (vec![Pattern::Name(name)], body)).collect();
        vec![Stmt::Match { subject: Subject::Name(text.clone()), arms, otherwise: Some(missing(text)) }]
    }

    /// A CALL of `name` that is left for a function which the user will write.
    fn without_source(&mut self, scope: ProgramRef, call: &Call, name: &str) -> Block {
        self.diagnostics.push((scope.unit, self.absence(scope, name, call)));
        if call.kind == CallKind::Lookup {
            return call.missing.clone().unwrap_or_default();
        }
        let mut call = Call { callee: Callee::Literal(name.into()), ..call.clone() };
        call.arguments.extend(call.returning.take().map(|returning| returning.item));
        vec![Stmt::Call(Box::new(call))]
    }

    /// What to say of a CALL of `name`, which finds no program.
    fn absence(&self, scope: ProgramRef, name: &str, call: &Call) -> Diagnostic {
        if name.starts_with("MQ") && MQ_CALLS.split(' ').any(|call| call == &name[2..]) {
            let error = Diagnostic::error(Code::Unsupported, call.span, "MQ is not supported");
            return error.with_hint(format!("add a program named {name} that stands in for it"));
        }
        let (code, message, remedy) = match self.lost_distance(scope, name) {
            Some(_) => (Code::UntranslatedProgram, format!("the program {name} has errors"), "mend them"),
            None => (Code::MissingProgram, format!("no program named {name} is among the sources"), "add its source"),
        };
        if self.units[scope.unit].programs[scope.program].linking.is_static {
            let hint = format!("{remedy}; a routine in assembler must first be rewritten in COBOL");
            Diagnostic::error(code, call.span, message).with_hint(hint).about(name)
        } else {
            let hint = format!(
                "{remedy}, or write its function in Rust; until then this CALL raises ON EXCEPTION or ends the run"
            );
            Diagnostic::warning(code, call.span, message).with_hint(hint).about(name)
        }
    }

    /// The code that calls `name`, which is `meant` if the source spells it out.
    fn enter(&mut self, scope: ProgramRef, call: &Call, name: &str, meant: bool) -> Option<Block> {
        let found = self.find(scope, name, call.kind == CallKind::Function);
        let &entry = found.first()?;
        if call.kind == CallKind::Lookup {
            self.named.extend((meant && entry.program != scope).then_some(entry.program));
            return Some(call.success.clone());
        }
        let callee = &self.units[entry.program.unit].programs[entry.program.program];
        let declared = &callee.entries[entry.entry];
        let count = declared.parameters.len() - usize::from(declared.has_result);
        let mut arguments: Vec<_> = call.arguments.iter().take(count).cloned().collect();
        let problem = match found.len() {
            1 if count > 0 && callee.charset != self.units[scope.unit].programs[scope.program].charset => Some(
                Diagnostic::error(Code::MixedCharsets, call.span, format!("{name} has another character set"))
                    .with_hint("give both programs the same one with `--charset`"),
            ),
            1 => self
                .mismatch(scope.unit, call, entry)
                .map(|reason| Diagnostic::error(Code::MismatchedCall, call.span, format!("{name} {reason}"))),
            _ => {
                let [one, other] = [0, 1].map(|index| self.sources.paths[found[index].program.unit].display());
                let hint = format!("this CALL ends the run; pass over `{one}` or `{other}` with `--exclude`");
                let message = format!("more than one program is named {name}");
                Some(Diagnostic::warning(Code::AmbiguousProgram, call.span, message).with_hint(hint))
            }
        };
        if let Some(problem) = problem {
            let message = problem.message.clone();
            self.diagnostics.extend(meant.then_some((scope.unit, problem)));
            return Some(vec![Stmt::abort(format!("CALL: {message}"))]);
        }
        if !meant && (arguments.len() < count || (entry.program == scope && !callee.is_recursive)) {
            return Some(vec![Stmt::abort(format!("CALL: {name} cannot be called from here with these arguments"))]);
        }
        self.named.extend((meant && entry.program != scope).then_some(entry.program));
        self.callable.insert(entry.program);
        let (before, after) = match &call.returning {
            Some(returning) if declared.has_result => {
                arguments.push(returning.item.clone());
                Default::default()
            }
            returning => returning.as_ref().and_then(|it| it.from_code.clone()).unwrap_or_default(),
        };
        let afresh = if callee.is_initial { self.unload(entry.program, false) } else { Vec::new() };
        let sizes = Vec::from_iter(callee.measures_arguments.then(|| announcement(&self.units[scope.unit], call)));
        Some([before, sizes, vec![Stmt::Enter { entry, arguments }], afresh, after, call.success.clone()].concat())
    }

    /// Cancels the programs that `outer` contains, and with `itself` that one too.
    fn unload(&self, outer: ProgramRef, itself: bool) -> Block {
        let programs = &self.units[outer.unit].programs;
        let around =
            |id: ProgramId| std::iter::successors(Some(id), |&id| programs[id].parent).skip(usize::from(!itself));
        let inside = programs.ids().filter(|&id| around(id).any(|it| it == outer.program));
        inside.map(|program| Stmt::Unload(ProgramRef { program, ..outer })).collect()
    }

    /// Why the callee would misread what `call` passes, if it would.
    fn mismatch(&self, unit: usize, call: &Call, entry: EntryRef) -> Option<&'static str> {
        let callee = &self.units[entry.program.unit];
        let declared = &callee.programs[entry.program.program].entries[entry.entry];
        let count = declared.parameters.len() - usize::from(declared.has_result);
        let differs = |position: usize| {
            let given =
                call.by_value.contains(&position).then(|| &self.units[unit].items[call.arguments[position].item].kind);
            given != declared.by_value.contains(&position).then(|| &callee.items[declared.parameters[position]].kind)
        };
        let form = |item: &Item| (item.size, Some(item.kind.clone()).filter(|_| item.is_numeric()));
        match (&call.returning, declared.parameters.last().filter(|_| declared.has_result)) {
            _ if (0..count.min(call.arguments.len())).any(differs) => {
                Some("does not agree on which numbers are BY VALUE")
            }
            (Some(_), Some(_)) if call.arguments.len() < count => {
                Some("takes more arguments before its RETURNING item")
            }
            (Some(wanted), Some(&given))
                if form(&self.units[unit].items[wanted.item.item]) != form(&callee.items[given]) =>
            {
                Some("has a RETURNING item of another size or usage")
            }
            (Some(Returning { from_code: None, .. }), None) => Some("returns only a number"),
            _ => None,
        }
    }

    /// The contained programs that `scope` may call: its own, and the COMMON ones of those around it.
    fn contained(&self, scope: ProgramRef) -> Vec<ProgramId> {
        let programs = &self.units[scope.unit].programs;
        let around: Vec<_> = std::iter::successors(Some(scope.program), |&id| programs[id].parent).collect();
        let is_visible = |id: &ProgramId| {
            let program = &programs[*id];
            program.parent == Some(scope.program)
                || (program.is_common && program.parent.is_some_and(|it| around.contains(&it)) && !around.contains(id))
        };
        programs.ids().filter(is_visible).collect()
    }

    fn find(&self, scope: ProgramRef, name: &str, is_function: bool) -> Vec<EntryRef> {
        let programs = &self.units[scope.unit].programs;
        if let Some(program) =
            self.contained(scope).into_iter().find(|&id| !is_function && programs[id].name.eq_ignore_ascii_case(name))
        {
            return vec![EntryRef { program: ProgramRef { program, ..scope }, entry: 0 }];
        }
        let alike = |rule: &NameRule| {
            let entries = self.outermost.iter().filter(|(other, _)| rule.apply(other) == rule.apply(name));
            Some(Vec::from_iter(entries.flat_map(|(_, entries)| entries).copied())).filter(|found| !found.is_empty())
        };
        let rules = programs[scope.program].linking.names;
        let mut all = self.outermost.get(name).cloned().or_else(|| rules.iter().find_map(alike)).unwrap_or_default();
        all.retain(|it| self.units[it.program.unit].programs[it.program.program].is_function == is_function);
        if let Some(&own) = all.iter().find(|entry| entry.program.unit == scope.unit) {
            return vec![own];
        }
        // A program that is left out still hides those that lie further off.
        let distance = |entry: &EntryRef| self.distance(scope, entry.program.unit, name);
        let least = all.iter().map(distance).chain(self.lost_distance(scope, name)).min();
        all.into_iter().filter(|entry| Some(distance(entry)) == least).collect()
    }

    /// Orders the files that hold a program called `name`: by folder, then the caller's own deck, then by name.
    fn distance(&self, scope: ProgramRef, unit: usize, name: &str) -> Distance {
        let path = self.sources.paths[unit];
        let has_name = path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(name));
        let own = self.sources.paths[scope.unit];
        (distance(own, path), path != own, !has_name)
    }

    fn lost_distance(&self, scope: ProgramRef, name: &str) -> Option<Distance> {
        let lost = self.sources.lost.iter().filter(|(other, _)| other.eq_ignore_ascii_case(name));
        lost.map(|&(_, unit)| self.distance(scope, unit, name)).min()
    }

    fn known_names(&mut self, unit: usize, text: &Text) -> Option<BTreeSet<String>> {
        let Text::Item(Place { item, slice: None, .. }) = text else { return None };
        self.held.entry((unit, *item)).or_insert_with(|| names::known(&self.units[unit], text)).clone()
    }

    fn visible_names(&self, scope: ProgramRef) -> BTreeSet<String> {
        let contained = self.contained(scope).into_iter().map(|id| self.units[scope.unit].programs[id].name.as_str());
        contained.chain(self.outermost.keys().copied()).map(String::from).collect()
    }
}
