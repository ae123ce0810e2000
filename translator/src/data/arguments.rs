//! The subcommands of `cob2rs data` and their flags.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use cob2rs::dialect::Dialect;
use cob2rs::source::Format as Columns;

use crate::cli::config::dialect;
use crate::records::{Charset, Format, View};

#[derive(Subcommand)]
pub enum Data {
    /// Print a record file as a table
    Show(Show),
    /// Write a record file as JSON Lines or CSV
    Export(Export),
    /// Make a record file from JSON Lines or CSV
    Import(Import),
    /// Copy a record file to another character set or format, field by field
    Convert(Transfer),
    /// Make an indexed or relative file from a sequential one
    Load(Transfer),
    /// Make a sequential file from an indexed or relative one
    Unload(Transfer),
}

#[derive(Args)]
pub struct Show {
    #[command(flatten)]
    pub source: Source,
    /// Pass over this many records
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub skip: usize,
    /// Stop after this many records
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    /// Give each field a line of its own, FILLER too
    #[arg(long)]
    pub vertical: bool,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub source: Source,
    /// File to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// What to write [default: csv if the output's name ends so, and otherwise jsonl]
    #[arg(long, value_name = "NAME")]
    pub to: Option<Notation>,
    /// Export a field that is not valid as empty, with its bytes under @exact
    #[arg(long)]
    pub keep_invalid: bool,
}

#[derive(Args)]
pub struct Import {
    #[command(flatten)]
    pub source: Source,
    /// Record file to write, as --charset, --format and --length describe it
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// What to read [default: jsonl if the file starts with a brace, and otherwise csv]
    #[arg(long, value_name = "NAME")]
    pub from: Option<Notation>,
    /// The decimal mark of numbers in CSV [default: either, where only one reading makes sense]
    #[arg(long, value_name = "NAME")]
    pub decimal: Option<Mark>,
    #[command(flatten)]
    pub keys: Keys,
}

#[derive(Args)]
pub struct Transfer {
    #[command(flatten)]
    pub source: Source,
    /// File to write
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// The character set to write [default: that of the input]
    #[arg(long, value_name = "NAME", requires = "copybook")]
    pub to_charset: Option<Charset>,
    /// The format to write
    #[arg(long, value_name = "NAME")]
    pub to_format: Option<Format>,
    /// Write the signs of zoned numbers in ASCII as {, A to I, } and J to R
    #[arg(long, requires = "to_charset")]
    pub overpunch: bool,
    /// Go on after a field that is not valid: a zoned one is converted as text, and any other is left as it is
    #[arg(long)]
    pub keep_invalid: bool,
    #[command(flatten)]
    pub keys: Keys,
}

#[derive(Args)]
pub struct Keys {
    /// Write an indexed file with this primary key: a field, or START:LENGTH counted from 1
    #[arg(long, value_name = "KEY")]
    pub key: Option<String>,
    /// An alternate key; may be repeated
    #[arg(long, value_name = "KEY", requires = "key")]
    pub alternate_key: Vec<String>,
    /// An alternate key WITH DUPLICATES; may be repeated
    #[arg(long, value_name = "KEY", requires = "key")]
    pub duplicate_key: Vec<String>,
    /// Write a relative file
    #[arg(long, conflicts_with = "key")]
    pub relative: bool,
}

#[derive(Args)]
pub struct Source {
    /// File to read
    #[arg(value_name = "FILE")]
    pub input: PathBuf,
    /// The copybook, or the program, that describes the records
    #[arg(short, long, value_name = "FILE")]
    pub copybook: Option<PathBuf>,
    /// The record or group to use, where there are several; may be repeated
    #[arg(long, value_name = "NAME", requires = "copybook")]
    pub record: Vec<String>,
    /// The record or REDEFINES to follow: NAME, or NAME:FIELD=VALUE,VALUE for only some records; may be repeated
    #[arg(long, value_name = "VIEW", requires = "copybook")]
    pub view: Vec<View>,
    /// The character set of the record file: ascii, cp037, cp500, cp1047, cp1140 or univac [default: the dialect's]
    #[arg(long, value_name = "NAME")]
    pub charset: Option<Charset>,
    /// The format of the record file: fixed, rdw, lines, gnucobol-varying or gnucobol-relative [default: detected]
    #[arg(long, value_name = "NAME")]
    pub format: Option<Format>,
    /// The length of a record [default: that of the copybook]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1 << 24))]
    pub length: Option<u32>,
    /// The COBOL whose sizes binary fields have [default: ibm with EBCDIC, and otherwise gnucobol]
    #[arg(long, value_name = "NAME", value_parser = dialect)]
    pub dialect: Option<&'static Dialect>,
    /// Text to replace in the copybook, as COPY REPLACING does; may be repeated
    #[arg(long, value_name = "OLD=NEW", requires = "copybook")]
    pub replacing: Vec<String>,
    /// The format of the copybook: fixed, variable or free [default: detected]
    #[arg(long, value_name = "NAME")]
    pub source_format: Option<Columns>,
    /// Folder to search for the copybooks that it copies; may be repeated
    #[arg(short = 'I', value_name = "DIR")]
    pub copy_folders: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Notation {
    #[value(alias = "json")]
    Jsonl,
    Csv,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Mark {
    Point,
    Comma,
}
