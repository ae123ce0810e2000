//! The routines that a CALL finds without their source.

use self::Parameter::{
    AlsoChanged, Changed, Feedback, Ignored, Integer, IntegerOr, Name, Number, Offset, Output, Text, TextOr,
};

pub(super) struct Routine {
    names: &'static [&'static str],
    /// Its name in `cobrt`.
    pub function: &'static str,
    pub parameters: &'static [Parameter],
    pub gives: Gives,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Parameter {
    /// Text without its padding.
    Name,
    Text,
    TextOr(&'static str),
    /// A number, or the bytes of one.
    Integer,
    IntegerOr(u8),
    Number,
    /// Text that is passed, and replaced.
    Changed,
    /// The same, for a routine that replaces two.
    AlsoChanged,
    /// An integer that is passed, and replaced.
    Offset,
    /// A number that is only received, from this field of the reply.
    Output(Field),
    /// Language Environment's feedback code, which may be OMITTED.
    Feedback,
    Ignored,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Integer,
    Seconds,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gives {
    /// A method of the run unit gives the return code.
    Status,
    /// A method of the run unit gives a `Reply`.
    Reply,
    /// A method of the run unit ends the run.
    Halt,
    /// A function gives the changed text.
    Text,
}

impl Routine {
    pub fn named(name: &str) -> Option<&'static Self> {
        ROUTINES.iter().find(|routine| routine.names.contains(&name))
    }

    /// How many arguments a CALL must have.
    pub fn required(&self) -> usize {
        let is_required = |parameter: &Parameter| !matches!(parameter, TextOr(_) | IntegerOr(_) | Feedback | Ignored);
        self.parameters.iter().rposition(is_required).map_or(0, |last| last + 1)
    }
}

pub(super) const FORKING: [&str; 2] = ["CBL_GC_FORK", "CBL_GC_WAITPID"];

const DAY: Parameter = Output(Field::Integer);
const SECONDS: Parameter = Output(Field::Seconds);

const ROUTINES: &[Routine] = &[
    row(&["CEE3ABD"], "cee_abend", &[IntegerOr(0), Ignored], Gives::Halt),
    row(&["CEEDATE"], "cee_date", &[Integer, Text, Changed, Feedback], Gives::Reply),
    row(&["CEEDATM"], "cee_timestamp", &[Number, Text, Changed, Feedback], Gives::Reply),
    row(&["CEEDAYS"], "cee_days", &[Text, Text, DAY, Feedback], Gives::Reply),
    row(&["CEEGMT", "CEEUTC"], "cee_utc", &[DAY, SECONDS, Feedback], Gives::Reply),
    row(&["CEELOCT"], "cee_local_time", &[DAY, SECONDS, Changed, Feedback], Gives::Reply),
    row(&["SYSTEM"], "system", &[Name], Gives::Status),
    row(&["C$SLEEP"], "sleep", &[Number], Gives::Status),
    row(&["CBL_GC_NANOSLEEP", "CBL_OC_NANOSLEEP"], "sleep_nanoseconds", &[Integer], Gives::Status),
    row(&["C$PARAMSIZE"], "parameter_size", &[Integer], Gives::Status),
    row(&["C$NARG"], "parameters", &[Output(Field::Integer)], Gives::Reply),
    row(
        &["CBL_GC_GETOPT", "CBL_OC_GETOPT"],
        "next_option",
        &[Text, Text, Offset, Integer, Changed, AlsoChanged],
        Gives::Reply,
    ),
    row(&["C$GETPID"], "process_id", &[], Gives::Status),
    row(&["CBL_OPEN_FILE"], "open_bytes", &[Name, Integer, Ignored, Ignored, Changed], Gives::Reply),
    row(&["CBL_CREATE_FILE"], "create_bytes", &[Name, Integer, Ignored, Ignored, Changed], Gives::Reply),
    row(&["CBL_READ_FILE"], "read_bytes", &[Text, Offset, Integer, Integer, Changed], Gives::Reply),
    row(&["CBL_WRITE_FILE"], "write_bytes", &[Text, Integer, Integer, Ignored, Text], Gives::Status),
    row(&["CBL_CLOSE_FILE"], "close_bytes", &[Text], Gives::Status),
    row(&["CBL_CHECK_FILE_EXIST"], "file_details", &[Name, Changed], Gives::Reply),
    row(&["CBL_DELETE_FILE", "C$DELETE"], "delete_file", &[Name, Ignored], Gives::Status),
    row(&["CBL_COPY_FILE"], "copy_file", &[Name, Name], Gives::Status),
    row(&["CBL_RENAME_FILE"], "rename_file", &[Name, Name], Gives::Status),
    row(&["CBL_CREATE_DIR"], "create_directory", &[Name], Gives::Status),
    row(&["CBL_DELETE_DIR"], "delete_directory", &[Name], Gives::Status),
    row(&["CBL_CHANGE_DIR"], "change_directory", &[Name], Gives::Status),
    row(&["CBL_GET_CURRENT_DIR"], "current_directory", &[Integer, Integer, Changed], Gives::Reply),
    row(&["CBL_AND"], "bit_and", &[Text, Changed, Integer], Gives::Text),
    row(&["CBL_OR"], "bit_or", &[Text, Changed, Integer], Gives::Text),
    row(&["CBL_XOR"], "bit_xor", &[Text, Changed, Integer], Gives::Text),
    row(&["CBL_NOT"], "bit_not", &[Changed, Integer], Gives::Text),
    row(&["CBL_TOUPPER", "C$TOUPPER"], "upper_case_first", &[Changed, Integer], Gives::Text),
    row(&["CBL_TOLOWER", "C$TOLOWER"], "lower_case_first", &[Changed, Integer], Gives::Text),
    row(&["CBL_GC_PRINTABLE", "C$PRINTABLE"], "printable", &[Changed, TextOr(".")], Gives::Text),
    row(&["C$JUSTIFY"], "justified", &[Changed, TextOr("R")], Gives::Text),
];

const fn row(
    names: &'static [&'static str],
    function: &'static str,
    parameters: &'static [Parameter],
    gives: Gives,
) -> Routine {
    Routine { names, function, parameters, gives }
}
