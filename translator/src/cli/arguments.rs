//! The commands and their flags.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser};
use cob2rs::dialect::Dialect;

/// Translates COBOL into exact, readable and fast Rust
#[derive(Parser)]
#[command(name = "cob2rs", version)]
pub enum Command {
    /// Translate COBOL programs into a Cargo project
    Translate(Translate),
    /// Translate a program, build it in a cache and run it
    Run(Run),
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
    /// Source files, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The COBOL that the programs are written in: gnucobol, ans85, ibm, ibm-dos, os3, burroughs or datapoint [default: inferred]
    #[arg(long, value_name = "NAME", value_parser = dialect)]
    pub dialect: Option<&'static Dialect>,
    /// An option of the original compiler, such as APOST or OUT=K; may be repeated
    #[arg(long = "option", value_name = "OPTION")]
    pub options: Vec<String>,
    /// The character set of storage [default: that of the dialect's machine]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(Dialect::charsets()))]
    pub charset: Option<String>,
    /// Let a subscript that is out of range reach the neighbouring bytes of its record
    #[arg(long)]
    pub loose_subscripts: bool,
    /// Folder to search for copybooks; may be repeated
    #[arg(short = 'I', value_name = "DIR")]
    pub copy_folders: Vec<PathBuf>,
    /// Source file of a main program; may be repeated [default: inferred]
    #[arg(long = "main", value_name = "FILE")]
    pub mains: Vec<PathBuf>,
}

fn dialect(name: &str) -> Result<&'static Dialect, String> {
    let names = Dialect::ALL.map(|dialect| dialect.name).join(", ");
    Dialect::named(name).ok_or_else(|| format!("there is no such dialect; choose one of {names}"))
}

/// A fault in the arguments that shows only once the disk is read. It ends the command with status 2.
pub fn usage_error(message: String) -> anyhow::Error {
    Command::command().error(ErrorKind::InvalidValue, message).into()
}
