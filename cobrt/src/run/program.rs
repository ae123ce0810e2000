//! `CALL` and `CANCEL`: the life of a program's state.

use std::any::{Any, TypeId};
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use bytemuck::Pod;

use super::instances::{ByProgram, Instances, ReturnCode};
use super::{Listing, Ptr, RunUnit};
use crate::{Fault, Halt, Result};

/// The deepest that recursive `PERFORM`s may nest.
const MAX_NESTING: u32 = 10_000;

/// The state of a COBOL program, which its run unit keeps between calls.
///
/// ```
/// use cobrt::ascii::*;
///
/// struct Counter {
///     calls: Zoned<2>,
/// }
///
/// impl Program for Counter {
///     const NAME: &'static str = "COUNTER";
///
///     fn load(_: &mut RunUnit) -> Self {
///         Self { calls: Zoned::new(0) }
///     }
/// }
///
/// fn call(run: &mut RunUnit) -> Result {
///     run.enter(|program: &mut Counter, run| {
///         program.calls += 1;
///         display!(run, program.calls);
///         Ok(())
///     })
/// }
///
/// let mut run = RunUnit::new().capturing_output();
/// call(&mut run)?;
/// call(&mut run)?;
/// run.cancel::<Counter>()?;
/// call(&mut run)?;
/// assert_eq!(run.take_output(), b"01\n02\n01\n");
/// # Ok::<(), Halt>(())
/// ```
pub trait Program: Send + Sized + 'static {
    /// The `PROGRAM-ID`.
    const NAME: &'static str;
    /// Whether it is a user-defined function, whose caller keeps its own `RETURN-CODE`.
    const IS_FUNCTION: bool = false;
    /// What leads from a [`Fault`] to its COBOL item and paragraph.
    const LISTING: Listing = Listing::NONE;

    /// The initial state.
    fn load(run: &mut RunUnit) -> Self;
}

#[derive(Default)]
pub(super) struct Programs {
    instances: Instances,
    /// The name of the outermost program that is running.
    pub main: &'static str,
    pub depth: u32,
    nesting: u32,
    /// The LOCAL-STORAGE that active recursive calls have in the run unit's memory.
    locals: Vec<Ptr<u8>>,
    /// The records of recursive programs that have their first value, by program.
    lasting: HashSet<(&'static str, &'static str)>,
    recursive: ByProgram<Recursive>,
}

/// What a recursive program keeps between calls.
#[derive(Default)]
struct Recursive {
    active_calls: u32,
    return_code: ReturnCode,
}

impl RunUnit {
    /// Runs `body` on the state of program `P`, loading it on the first call. [`Halt::Goback`] ends here, and a
    /// [`Fault`] becomes [`Halt::Abort`].
    #[inline]
    pub fn enter<P: Program>(&mut self, body: impl FnOnce(&mut P, &mut Self) -> Result) -> Result {
        let (mut state, mut return_code) = match self.programs.instances.take_nearby::<P>() {
            Some(instance) => instance,
            None => self.find_or_load()?,
        };
        let outcome = self.activate::<P, _>(&mut return_code, |run| returned(body(&mut state, run)));
        self.programs.instances.put_back(state, return_code);
        outcome
    }

    #[cold]
    fn find_or_load<P: Program>(&mut self) -> Result<(Box<P>, ReturnCode)> {
        if let Some(instance) = self.programs.instances.take() {
            return Ok(instance);
        }
        if !self.programs.instances.add(TypeId::of::<P>()) {
            return Err(still_running(P::NAME));
        }
        let mut return_code = ReturnCode::default();
        let state = self.activate::<P, _>(&mut return_code, |run| Ok(load(run)));
        Ok((state.inspect_err(|_| self.programs.instances.remove(TypeId::of::<P>()))?, return_code))
    }

    /// Does `work` as the program `P`, whose own `RETURN-CODE` is `return_code`.
    #[inline]
    fn activate<P: Program, T>(
        &mut self,
        return_code: &mut ReturnCode,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let callers_code = std::mem::replace(&mut self.return_code, *return_code);
        let Programs { depth, nesting, .. } = self.programs;
        if depth == 0 {
            self.programs.main = P::NAME;
        }
        self.programs.depth = depth + 1;
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self)));
        (self.programs.depth, self.programs.nesting, *return_code) = (depth, nesting, self.return_code);
        if P::IS_FUNCTION {
            self.return_code = callers_code;
        }
        match outcome {
            Ok(outcome) => outcome.map_err(|halt| attribute(halt, P::NAME)),
            Err(panic) => Err(recover(panic, P::NAME, &P::LISTING)),
        }
    }

    /// Like [`enter`](Self::enter), for an `INITIAL` program: its state is new each time.
    pub fn enter_initial<P: Program>(&mut self, body: impl FnOnce(&mut P, &mut Self) -> Result) -> Result {
        self.enter(body)?;
        self.cancel::<P>().map_err(|halt| attribute(halt, P::NAME))
    }

    /// Like [`enter`](Self::enter), for a `RECURSIVE` program. Each call loads an instance of its own, which keeps
    /// what must outlast the call in [`place_lasting`](Self::place_lasting).
    pub fn enter_recursive<P: Program>(&mut self, body: impl FnOnce(&mut P, &mut Self) -> Result) -> Result {
        if self.programs.depth >= MAX_NESTING {
            return Err(attribute(Halt::abort("CALL statements are nested more than 10,000 deep"), P::NAME));
        }
        let kept = self.programs.recursive.entry(TypeId::of::<P>()).or_default();
        kept.active_calls += 1;
        let (mut return_code, first_local) = (kept.return_code, self.programs.locals.len());
        let outcome = self.activate::<P, _>(&mut return_code, |run| returned(body(&mut load(run), run)));
        let kept = self.programs.recursive.entry(TypeId::of::<P>()).or_default();
        *kept = Recursive { active_calls: kept.active_calls - 1, return_code };
        self.programs.locals.split_off(first_local).into_iter().for_each(|local| self.free(local));
        outcome
    }

    /// A record of the recursive `program` that all its calls share. It gets `value` once, and again after `CANCEL`.
    #[track_caller]
    pub fn place_lasting<T: Pod>(
        &mut self,
        program: &'static str,
        name: &'static str,
        value: impl FnOnce() -> T,
    ) -> Ptr<T> {
        if self.programs.lasting.insert((program, name)) { self.place(name, value()) } else { self.external(name) }
    }

    /// A record that is freed when the current call of a recursive program ends.
    #[track_caller]
    pub fn place_local<T: Pod>(&mut self, value: T) -> Ptr<T> {
        let pointer = self.allocate(value);
        self.programs.locals.push(pointer.parts().0);
        pointer
    }

    /// `CANCEL`: drops the state of program `P` and closes its files.
    pub fn cancel<P: Program>(&mut self) -> Result {
        self.unload(TypeId::of::<P>(), P::NAME)
    }

    /// Whether the running program was called by another.
    #[inline]
    pub fn is_called(&self) -> bool {
        self.programs.depth > 1
    }

    /// Enters a `PERFORM` that may be recursive. Beyond 10,000 levels the run aborts, before the stack overflows.
    #[inline]
    pub fn nest(&mut self) -> Result {
        if self.programs.nesting == MAX_NESTING {
            return Err(Halt::abort("PERFORM statements are nested more than 10,000 deep"));
        }
        self.programs.nesting += 1;
        Ok(())
    }

    /// Leaves the `PERFORM` that [`nest`](Self::nest) entered.
    #[inline]
    pub fn unnest(&mut self) {
        self.programs.nesting = self.programs.nesting.saturating_sub(1);
    }

    fn unload(&mut self, program: TypeId, name: &str) -> Result {
        let Programs { instances, recursive, .. } = &mut self.programs;
        if instances.is_running(program) || recursive.get(&program).is_some_and(|kept| kept.active_calls > 0) {
            return Err(Halt::abort(format!("CANCEL of {name}, which is still running")));
        }
        instances.remove(program);
        recursive.remove(&program);
        self.programs.lasting.retain(|(owner, _)| *owner != name);
        self.close_abandoned_files()
    }
}

#[inline]
fn returned(outcome: Result) -> Result {
    if let Err(Halt::Goback) = outcome { Ok(()) } else { outcome }
}

/// Out of line, so that a large state is on the stack only while it is made.
#[cold]
#[inline(never)]
fn load<P: Program>(run: &mut RunUnit) -> Box<P> {
    Box::new(P::load(run))
}

#[cold]
fn still_running(name: &str) -> Halt {
    Halt::abort(format!("CALL of {name}, which is still running and is not RECURSIVE"))
}

/// Names the innermost program in a failure.
#[cold]
fn attribute(halt: Halt, name: &'static str) -> Halt {
    match halt {
        Halt::Abort(mut failure) | Halt::Missing(mut failure) => {
            failure.program.get_or_insert(name);
            Halt::Abort(failure)
        }
        other => other,
    }
}

#[cold]
fn recover(panic: Box<dyn Any + Send>, name: &'static str, listing: &Listing) -> Halt {
    match panic.downcast::<Fault>() {
        Ok(fault) => attribute(Halt::abort(listing.describe(&fault.message, fault.location.into())), name),
        Err(other) => resume_unwind(other),
    }
}
