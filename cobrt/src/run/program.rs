//! `CALL` and `CANCEL`: the life of a program's state.

use std::any::{Any, TypeId};
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use bytemuck::Pod;

use super::{Listing, Ptr, RunUnit};
use crate::ascii::Comp5;
use crate::{Fault, Halt, Result};

/// The deepest that recursive `PERFORM`s may nest.
const MAX_NESTING: u32 = 10_000;
const GUESSES: usize = 32;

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
    numbers: HashMap<TypeId, usize, BuildHasherDefault<TypeIdHasher>>,
    /// A guess at a program's number, by its hash, which the compiler works out. It spares most calls the map.
    guesses: [usize; GUESSES],
    slots: Vec<Slot>,
    /// The name of the outermost program that is running.
    pub main: &'static str,
    pub depth: u32,
    nesting: u32,
    /// The LOCAL-STORAGE that active recursive calls have in the run unit's memory.
    locals: Vec<Ptr<u8>>,
    /// The records of recursive programs that have their first value, by program.
    lasting: HashSet<(&'static str, &'static str)>,
}

#[derive(Default)]
struct Slot {
    program: Option<TypeId>,
    /// Empty before the first call, during a call and after `CANCEL`.
    instance: Option<Box<dyn Any + Send>>,
    is_active: bool,
    return_code: Comp5<i32, 9>,
}

impl Programs {
    fn slot<P: Program>(&mut self) -> Option<&mut Slot> {
        self.numbers.get(&TypeId::of::<P>()).map(|&number| &mut self.slots[number])
    }

    #[inline]
    fn number(&mut self, program: TypeId) -> usize {
        let place = self.numbers.hasher().hash_one(program) as usize % GUESSES;
        if self.slots.get(self.guesses[place]).is_none_or(|slot| slot.program != Some(program)) {
            self.guesses[place] = self.find_or_add(program);
        }
        self.guesses[place]
    }

    #[cold]
    fn find_or_add(&mut self, program: TypeId) -> usize {
        *self.numbers.entry(program).or_insert_with(|| {
            self.slots.push(Slot { program: Some(program), ..Slot::default() });
            self.slots.len() - 1
        })
    }
}

impl RunUnit {
    /// Runs `body` on the state of program `P`, loading it on the first call. [`Halt::Goback`] ends here, and a
    /// [`Fault`] becomes [`Halt::Abort`].
    #[inline]
    pub fn enter<P: Program>(&mut self, body: impl FnOnce(&mut P, &mut Self) -> Result) -> Result {
        let callers_code = self.return_code;
        let number = self.programs.number(TypeId::of::<P>());
        let Programs { slots, main, depth, nesting, .. } = &mut self.programs;
        let (slot, nesting) = (&mut slots[number], *nesting);
        if std::mem::replace(&mut slot.is_active, true) {
            return Err(still_running(P::NAME));
        }
        if *depth == 0 {
            *main = P::NAME;
        }
        *depth += 1;
        self.return_code = slot.return_code;
        let mut instance = slot.instance.take().and_then(|any| any.downcast::<P>().ok());
        let outcome = catch_unwind(AssertUnwindSafe(|| body(instance.get_or_insert_with(|| load(self)), self)));

        let slot = &mut self.programs.slots[number];
        (slot.instance, slot.is_active, slot.return_code) = (instance.map(|it| it as _), false, self.return_code);
        if P::IS_FUNCTION {
            self.return_code = callers_code;
        }
        self.programs.depth -= 1;
        self.programs.nesting = nesting;
        match outcome {
            Ok(Ok(()) | Err(Halt::Goback)) => Ok(()),
            Ok(Err(halt)) => Err(attribute(halt, P::NAME)),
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
        let was_active = self.programs.slot::<P>().is_some_and(|slot| std::mem::take(&mut slot.is_active));
        let first_local = self.programs.locals.len();
        let outcome = self.enter(body);
        if let Some(slot) = self.programs.slot::<P>() {
            (slot.instance, slot.is_active) = (None, was_active);
        }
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
        let Some(&number) = self.programs.numbers.get(&program) else { return Ok(()) };
        if self.programs.slots[number].is_active {
            return Err(Halt::abort(format!("CANCEL of {name}, which is still running")));
        }
        self.programs.slots[number] = Slot { program: Some(program), ..Slot::default() };
        self.programs.lasting.retain(|(owner, _)| *owner != name);
        self.close_abandoned_files()
    }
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

/// A `TypeId` is a hash already.
#[derive(Default)]
struct TypeIdHasher(u64);

impl Hasher for TypeIdHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn write_u64(&mut self, hash: u64) {
        self.0 ^= hash;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
