//! What each dialect means by its devices, registers, conditions and verbs.

use crate::ir::{Linking, NameRule};
use crate::syntax::ast::Usage;

#[derive(Clone, Copy, Debug)]
pub(crate) struct LanguageRules {
    pub devices: Devices,
    /// How ACCEPT reads the job's input.
    pub input: Input,
    /// The width at which DISPLAY folds on the printer.
    pub printer_width: Option<u32>,
    /// Whether DISPLAY with no UPON goes to the printer, and not to the console.
    pub displays_on_printer: bool,
    pub stop_literal: Stop,
    /// Whether ACCEPT FROM TIME gives hundredths of a second.
    pub has_hundredths: bool,
    pub registers: &'static [Register],
    /// Whether TIME(n), SQRT(x) and the like are written without the word FUNCTION.
    pub has_bare_functions: bool,
    /// Whether `'x' IS name` is the code of a report, and not the title of a program.
    pub has_report_codes: bool,
    pub quote_is_apostrophe: bool,
    /// Whether an ambiguous name means the first thing that it fits.
    pub takes_first_definition: bool,
    /// Whether the NOT of `A = B AND NOT < C` is part of the operator, and so carries on to `OR D`.
    pub carries_abbreviated_not: bool,
    pub alphabetic_is_upper_case: bool,
    /// Whether PERFORM VARYING resets an inner counter before it steps the outer one.
    pub resets_inner_counter_first: bool,
    /// Whether a SEARCH ALL that fails leaves its index at 1.
    pub rewinds_failed_search: bool,
    pub segments: Segments,
    /// What precedes the message for a GO TO that was never altered.
    pub unaltered_code: &'static str,
    pub has_on: bool,
    pub trace: Trace,
    pub exhibit_width: Option<u32>,
    /// Whether a word after CALL is the name of the program, and not an item that holds it.
    pub calls_bare_words: bool,
    /// Whether STOP RUN in a subprogram only returns.
    pub stop_run_returns: bool,
    pub linking: Linking,
    /// Whether no manual survives that defines its conditions and verbs.
    pub is_reconstructed: bool,
}

/// Whose names of devices and switches SPECIAL-NAMES knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Devices {
    /// Those of GnuCOBOL, which take in IBM's best known and Datapoint's.
    Common,
    Ibm,
    Univac,
    Burroughs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    /// One line, moved as text.
    Line,
    /// The bytes of as many cards as the item needs. At the end of input the item is left alone.
    Records,
    /// The same, but the end of input ends the run. A reply on the console has at most so many characters.
    Cards { longest_reply: Option<usize> },
}

/// What STOP does with its literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Display,
    DisplayAsError,
    DisplayAndAsk,
}

/// When a section of priority 50 or more forgets its ALTERs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Segments {
    Never,
    OnEntry,
    /// Also when a PERFORM returns to it from another priority.
    OnEntryAndReturn,
}

/// What READY TRACE prints for each procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trace {
    Name,
    Card,
    /// READY and RESET announce themselves too.
    NameAndCard,
}

/// A special register, other than RETURN-CODE.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Register {
    pub name: &'static str,
    pub contents: Contents,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Contents {
    /// An item of each program, by its picture.
    Item(&'static str, Usage),
    /// So many bytes for the whole run unit, at first zero.
    Shared(usize),
    /// The same, at first the command that started the run.
    Command(usize),
    /// `MM/DD/YY`
    Date,
    /// MMDDYY, as a number.
    DateNumber,
    /// HHMMSS
    Time,
    /// `MM/DD/YYhh.mm.ss`
    WhenCompiled,
}

const fn register(name: &'static str, contents: Contents) -> Register {
    Register { name, contents }
}

const fn binary(name: &'static str, picture: &'static str) -> Register {
    register(name, Contents::Item(picture, Usage::Comp))
}

const IBM_REGISTERS: &[Register] = &[
    binary("TALLY", "9(5)"),
    binary("SORT-RETURN", "S9(4)"),
    binary("SORT-FILE-SIZE", "S9(8)"),
    binary("SORT-CORE-SIZE", "S9(8)"),
    binary("SORT-MODE-SIZE", "S9(5)"),
    binary("NSTD-REELS", "S9(4)"),
    register("CURRENT-DATE", Contents::Date),
    register("TIME-OF-DAY", Contents::Time),
    register("WHEN-COMPILED", Contents::WhenCompiled),
    register("COM-REG", Contents::Shared(11)),
];

impl LanguageRules {
    pub const ANS85: Self = Self {
        devices: Devices::Common,
        input: Input::Line,
        printer_width: None,
        displays_on_printer: true,
        stop_literal: Stop::Display,
        has_hundredths: true,
        registers: &[binary("TALLY", "9(5)"), register("SORT-RETURN", Contents::Item("S9(9)", Usage::Comp5))],
        has_bare_functions: false,
        has_report_codes: false,
        quote_is_apostrophe: false,
        takes_first_definition: false,
        carries_abbreviated_not: true,
        alphabetic_is_upper_case: false,
        resets_inner_counter_first: false,
        rewinds_failed_search: false,
        segments: Segments::OnEntry,
        unaltered_code: "",
        has_on: false,
        trace: Trace::Name,
        exhibit_width: None,
        calls_bare_words: false,
        stop_run_returns: false,
        is_reconstructed: false,
        linking: Linking { names: &[], is_static: false, has_parm: false },
    };

    pub const IBM: Self = Self {
        devices: Devices::Ibm,
        input: Input::Records,
        registers: IBM_REGISTERS,
        has_report_codes: true,
        has_on: true,
        linking: Linking { names: &[NameRule::LinkageEditor], is_static: false, has_parm: true },
        ..Self::ANS85
    };

    pub const IBM_DOS: Self = Self {
        input: Input::Cards { longest_reply: None },
        stop_literal: Stop::DisplayAsError,
        quote_is_apostrophe: true,
        carries_abbreviated_not: false,
        alphabetic_is_upper_case: true,
        resets_inner_counter_first: true,
        segments: Segments::OnEntryAndReturn,
        trace: Trace::Card,
        is_reconstructed: true,
        linking: Linking { names: &[NameRule::LinkageEditor], is_static: true, has_parm: false },
        ..Self::IBM
    };

    pub const OS3: Self = Self {
        devices: Devices::Univac,
        input: Input::Cards { longest_reply: Some(60) },
        printer_width: Some(120),
        displays_on_printer: false,
        has_hundredths: false,
        registers: &[register("TALLY", Contents::Item("9(5)", Usage::Comp3))],
        quote_is_apostrophe: true,
        takes_first_definition: true,
        carries_abbreviated_not: false,
        alphabetic_is_upper_case: true,
        resets_inner_counter_first: true,
        rewinds_failed_search: true,
        trace: Trace::NameAndCard,
        exhibit_width: Some(132),
        calls_bare_words: true,
        linking: Linking {
            names: &[NameRule::FirstEight, NameRule::FirstSixWithoutHyphens],
            is_static: true,
            has_parm: false,
        },
        ..Self::ANS85
    };

    pub const BURROUGHS: Self = Self {
        devices: Devices::Burroughs,
        registers: &[
            register("TALLY", Contents::Item("9(11)", Usage::Comp)),
            register("TODAYS-DATE", Contents::DateNumber),
        ],
        has_bare_functions: true,
        resets_inner_counter_first: true,
        segments: Segments::Never,
        is_reconstructed: true,
        ..Self::ANS85
    };

    pub const DATAPOINT: Self = Self {
        stop_literal: Stop::DisplayAndAsk,
        registers: &[
            register("TALLY", Contents::Item("9(5)", Usage::Display)),
            register("COMMAND-LINE", Contents::Command(79)),
        ],
        resets_inner_counter_first: true,
        unaltered_code: "R002: ",
        is_reconstructed: true,
        linking: Linking { names: &[NameRule::FirstEight], is_static: true, has_parm: false },
        ..Self::ANS85
    };
}
