//! A run unit as a whole process.

use std::cell::Cell;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::thread;

use super::RunUnit;
use crate::{Fault, Halt, Result};

/// Stack sizes to ask for, in MiB. Records are made on the stack, and only the pages in use take memory.
const STACK_SIZES: [usize; 4] = [1024, 256, 64, 8];

thread_local! {
    /// A panic now would become a file status, so it is not to be printed.
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Runs a main program, closes its files and returns its `RETURN-CODE`. A failure is one line on standard error and
/// exit status 1. SIGINT, SIGTERM and SIGHUP also close the files, and then end the process as they would have.
///
/// ```
/// use cobrt::ascii::*;
///
/// fn payroll(run: &mut RunUnit) -> Result {
///     display!(run, "NOBODY TO PAY");
///     Err(Halt::StopRun)
/// }
///
/// fn main() -> std::process::ExitCode {
///     cobrt::main(payroll)
/// }
/// ```
pub fn main(program: fn(&mut RunUnit) -> Result) -> ExitCode {
    on_large_stack(&|| {
        let mut run = RunUnit::new().with_arguments(std::env::args_os().skip(1));
        #[cfg(unix)]
        if let Err(error) = super::signals::watch(&run) {
            complain(&format_args!("cannot watch for signals: {error}"));
            return ExitCode::FAILURE;
        }
        let failures = run_to_end(&mut run, program);
        failures.iter().for_each(|failure| complain(failure));
        if failures.is_empty() { ExitCode::from(run.return_code.int() as u8) } else { ExitCode::FAILURE }
    })
}

/// Does the whole work of a process.
pub(crate) fn on_large_stack(work: &(dyn Fn() -> ExitCode + Sync)) -> ExitCode {
    let print_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !IS_CATCHING.get() {
            print_panic(panic);
        }
    }));
    thread::scope(|scope| {
        let spawn = |size: &usize| thread::Builder::new().stack_size(size << 20).spawn_scoped(scope, work).ok();
        STACK_SIZES.iter().find_map(spawn).map_or_else(work, |thread| thread.join().unwrap_or(ExitCode::FAILURE))
    })
}

/// Runs a main program and closes its files. Returns what went wrong.
pub(crate) fn run_to_end(run: &mut RunUnit, program: fn(&mut RunUnit) -> Result) -> Vec<String> {
    let failure = match catch_unwind(AssertUnwindSafe(|| program(run))) {
        Ok(Ok(()) | Err(Halt::StopRun | Halt::Goback)) => None,
        Ok(Err(Halt::Abort(failure) | Halt::Missing(failure))) => Some(failure.to_string()),
        Ok(Err(Halt::Jump)) => Some("a GO TO left the program".to_owned()),
        Err(panic) => Some(match panic.downcast::<Fault>() {
            Ok(fault) => format!("{} ({})", fault.message, fault.location),
            Err(_) => "the program stopped at a panic".to_owned(),
        }),
    };
    if failure.is_some() {
        // What was displayed comes before the message. If it cannot, the first failure is still the one to report.
        run.console.flush().ok();
    }
    // A file that made the run abort fails again when it is closed, which is no news.
    let is_news = |message: &String| {
        let cause = message.split_once(' ').map_or(&message[..], |(_verb, cause)| cause);
        failure.as_ref().is_none_or(|failure| !failure.ends_with(cause))
    };
    let closing = run.finish().err().map(|error| error.message).filter(is_news);
    failure.into_iter().chain(closing).collect()
}

/// Runs `operation`, and gives `None` if it panics. Under [`main`] the panic prints nothing.
#[cfg(feature = "indexed")]
#[inline]
pub(crate) fn catch_quietly<T>(operation: impl FnOnce() -> T) -> Option<T> {
    IS_CATCHING.set(true);
    let outcome = catch_unwind(AssertUnwindSafe(operation));
    IS_CATCHING.set(false);
    outcome.ok()
}

/// Unlike `eprintln!`, this does not panic if standard error is full or closed.
pub(crate) fn complain(message: &dyn std::fmt::Display) {
    std::io::stderr().write_all(format!("{message}\n").as_bytes()).ok();
}
