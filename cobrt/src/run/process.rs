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
    let print_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !IS_CATCHING.get() {
            print_panic(panic);
        }
    }));
    let spawn = |size: &usize| thread::Builder::new().stack_size(size << 20).spawn(move || execute(program)).ok();
    match STACK_SIZES.iter().find_map(spawn) {
        Some(thread) => thread.join().unwrap_or(ExitCode::FAILURE),
        None => execute(program),
    }
}

fn execute(program: fn(&mut RunUnit) -> Result) -> ExitCode {
    let mut run = RunUnit::new().with_arguments(std::env::args_os().skip(1));
    #[cfg(unix)]
    if let Err(error) = super::signals::watch(&run) {
        complain(&format_args!("cannot watch for signals: {error}"));
        return ExitCode::FAILURE;
    }
    let failure = match catch_unwind(AssertUnwindSafe(|| program(&mut run))) {
        Ok(Ok(()) | Err(Halt::StopRun | Halt::Goback)) => None,
        Ok(Err(Halt::Abort(failure))) => Some(failure.to_string()),
        Ok(Err(Halt::Jump)) => Some("a GO TO left the program".to_owned()),
        Err(panic) => Some(match panic.downcast::<Fault>() {
            Ok(fault) => format!("{} ({})", fault.message, fault.location),
            Err(_) => "the program stopped at a panic".to_owned(),
        }),
    };
    if let Some(failure) = &failure {
        // What was displayed comes before the message. If it cannot, the first failure is still the one to report.
        run.console.flush().ok();
        complain(failure);
    }
    // A file that made the run abort fails again when it is closed, which is no news.
    let is_news = |message: &str| {
        let cause = message.split_once(' ').map_or(message, |(_verb, cause)| cause);
        failure.as_ref().is_none_or(|failure| !failure.ends_with(cause))
    };
    match run.finish() {
        Ok(()) if failure.is_none() => return ExitCode::from(run.return_code.int() as u8),
        Err(error) if is_news(&error.message) => complain(&error),
        Ok(()) | Err(_) => {}
    }
    ExitCode::FAILURE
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
pub(super) fn complain(message: &dyn std::fmt::Display) {
    std::io::stderr().write_all(format!("{message}\n").as_bytes()).ok();
}
