//! The commands and their flags.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, ValueEnum};

use super::config::Options;

/// Translates COBOL into exact, readable and fast Rust
#[derive(Parser)]
#[command(name = "cob2rs", version)]
pub enum Command {
    /// Translate COBOL programs and their jobs into a Cargo project
    Translate(Translate),
    /// List what a codebase holds, what it lacks and what keeps it from being translated
    Check(Check),
    /// Translate a program, build it in a cache and run it
    Run(Run),
    /// Run cases through the translated programs, and compare with the old system
    Verify(crate::verify::Verify),
    /// Show, export, import and convert record files, as a copybook describes them
    #[command(subcommand)]
    Data(crate::data::Data),
    /// Print the script that makes a shell complete these commands
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Translate {
    #[command(flatten)]
    pub sources: Sources,
    /// Folder to write the project to
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Depend on the cobrt crate in this folder, instead of on a copy in the project
    #[arg(long, value_name = "DIR")]
    pub runtime_path: Option<PathBuf>,
    /// Overwrite files that cob2rs did not write, or that were edited since
    #[arg(long)]
    pub force: bool,
    /// Write the programs that translate, and list the others
    #[arg(long)]
    pub keep_going: bool,
    /// Put the cases in this folder into the project, as tests for `cargo test`; may be repeated
    #[arg(long, value_name = "DIR")]
    pub golden: Vec<PathBuf>,
    /// Write a migration report, as HTML, to this folder
    #[arg(long, value_name = "DIR")]
    pub report: Option<PathBuf>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub sources: Sources,
    /// The form of the report
    #[arg(long, value_name = "NAME", default_value = "text")]
    pub format: ReportFormat,
    /// Also write a migration report, as HTML, to this folder
    #[arg(long, value_name = "DIR")]
    pub report: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub sources: Sources,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<OsString>,
}

#[derive(Args)]
pub struct Sources {
    /// Source files and job decks, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// File of options [default: cob2rs.toml in the first PATH, or in the current folder]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    pub options: Options,
}

/// A fault in the arguments that shows only once the disk is read. It ends the command with status 2.
pub fn usage_error(message: String) -> anyhow::Error {
    Command::command().error(ErrorKind::InvalidValue, message).into()
}
