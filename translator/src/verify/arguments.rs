//! The flags of `cob2rs verify`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::cli::config::Options;

#[derive(Args)]
pub struct Verify {
    /// Folders that hold a case.toml, or folders to search for such
    #[arg(required = true, value_name = "CASE")]
    pub cases: Vec<PathBuf>,
    /// The COBOL for cases that have none of their own: a file or a folder; may be repeated
    #[arg(long, value_name = "PATH")]
    pub source: Vec<PathBuf>,
    /// Run the cases of the programs that translate, though others do not
    #[arg(long)]
    pub keep_going: bool,
    /// Compare with a live run of this compiler, and not with the expected outputs
    #[arg(long, value_name = "COMPILER")]
    pub against: Option<Reference>,
    /// A flag to pass to cobc; may be repeated
    #[arg(long, value_name = "FLAG", allow_hyphen_values = true)]
    pub cobc_option: Vec<String>,
    /// Save the outputs of GnuCOBOL as the expected ones
    #[arg(long)]
    pub record: bool,
    /// Let --record replace or remove expected outputs
    #[arg(long, requires = "record")]
    pub force: bool,
    /// How to build [default: release with --against, and otherwise debug]
    #[arg(long, value_name = "NAME")]
    pub profile: Option<Profile>,
    /// Skip the second build and run, which finds the paragraphs that no case reaches
    #[arg(long)]
    pub no_coverage: bool,
    /// Fail a case whose Rust builds with a warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Write a migration report, as HTML, to this folder
    #[arg(long, value_name = "DIR")]
    pub report: Option<PathBuf>,
    #[command(flatten, next_help_heading = "How to read the COBOL, unless a case says otherwise")]
    pub options: Options,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Reference {
    /// GnuCOBOL
    Cobc,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Profile {
    Debug,
    Release,
}

impl Verify {
    pub fn profile(&self) -> Profile {
        self.profile.unwrap_or(if self.against.is_some() { Profile::Release } else { Profile::Debug })
    }
}
