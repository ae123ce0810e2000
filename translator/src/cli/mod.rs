//! The command line. The passes never touch the disk: this does, and the copybook loader.

mod abridge;
pub mod arguments;
mod check;
pub mod codebase;
pub mod config;
pub mod inputs;
pub mod output;
pub mod run;
pub mod runtime;
pub mod rustfmt;
mod translate;

use std::fmt::Display;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use anyhow::Context;
use clap::{CommandFactory, Parser};

use arguments::Command;

/// The passes recurse as deeply as a program nests. Only the pages in use take up memory.
const STACK_SIZE: usize = 512 << 20;

pub fn main() -> ExitCode {
    let command = Command::parse();
    panic::set_hook(Box::new(|panic| {
        say(format_args!("internal error: cob2rs {} {panic}", env!("CARGO_PKG_VERSION")));
        say("This is a fault in cob2rs, not in your program. Please report it with the source that caused it.");
    }));
    match panic::catch_unwind(AssertUnwindSafe(|| execute(command))) {
        Ok(Ok(status)) => status,
        Ok(Err(error)) => match error.downcast::<clap::Error>() {
            Ok(usage) => usage.exit(),
            Err(error) => {
                say(format_args!("error: {error:#}"));
                ExitCode::FAILURE
            }
        },
        Err(_reported_by_the_hook) => ExitCode::FAILURE,
    }
}

fn execute(command: Command) -> anyhow::Result<ExitCode> {
    let threads = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build().context("cannot start threads")?;
    threads.install(|| match command {
        Command::Translate(arguments) => translate::translate(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Verify(arguments) => crate::verify::verify(&arguments),
        Command::Data(command) => crate::data::data(&command),
        Command::Run(arguments) => run::run(&arguments),
        Command::Completions { shell } => completions(shell),
    })
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<ExitCode> {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "cob2rs", &mut script);
    match io::stdout().write_all(&script) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error).context("cannot write the script"),
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// Writes a line to standard error. If that is closed, there is no one left to tell.
pub fn say(message: impl Display) {
    _ = writeln!(io::stderr().lock(), "{message}");
}
