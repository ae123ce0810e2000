//! The vendors' features that have no meaning on Linux, and the words that give each away.

use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Refusal {
    pub feature: &'static str,
    /// In a phrase, `9` is an integer, `_` is any token, and `!A|B` is any token but those words.
    pub phrases: &'static [&'static str],
    pub instead: &'static str,
}

impl Refusal {
    pub fn at(&self, span: Span) -> Diagnostic {
        Diagnostic::error(Code::VendorFeature, span, format!("{} is not supported", self.feature))
            .with_hint(self.instead)
    }
}

const fn refuse(feature: &'static str, phrases: &'static [&'static str], instead: &'static str) -> Refusal {
    Refusal { feature, phrases, instead }
}

pub(crate) const STERLING: Refusal =
    refuse("sterling currency", &["DISPLAY-ST"], "keep the amount in pence in an ordinary numeric item");

const OTHER_LANGUAGE: Refusal = refuse(
    "ENTER of another language",
    &["ENTER !COBOL|LINKAGE"],
    "rewrite the routine in COBOL and CALL it, or add it to the translated Rust",
);

pub(super) const IBM_DOS: &[Refusal] = &[STERLING, OTHER_LANGUAGE];

pub(super) const OS3: &[Refusal] = &[
    STERLING,
    OTHER_LANGUAGE,
    refuse(
        "ORGANIZATION IS DIRECT",
        &["ORGANIZATION DIRECT", "ORGANIZATION IS DIRECT"],
        "OS/3 has no such files; use ORGANIZATION IS RELATIVE",
    ),
    refuse("APPLY ... TO FORM-OVERFLOW", &["TO FORM-OVERFLOW"], "write a USE FOR FORM-OVERFLOW procedure"),
    refuse("SYSPUNCH", &["SYSPUNCH"], "WRITE to a file that is assigned to CARD-PUNCH"),
    refuse(
        "IBM's form of ASSIGN",
        &["UTILITY", "UNIT-RECORD", "DIRECT-ACCESS"],
        "write ASSIGN TO 'name' and a device such as DISC, TAPE or PRINTER",
    ),
];

pub(crate) const FILE_ATTRIBUTE: Refusal = refuse(
    "a file attribute",
    &["( TITLE )", "( KIND )", "( MAXRECSIZE )", "( PRESENT )", "( RESIDENT )", "( LASTRECORD )", "ATTRIBUTE"],
    "name the file with VALUE OF ID, and test for it with SELECT OPTIONAL or FILE STATUS",
);

const NO_TASKS: &str = "run the parts as subprograms with CALL, or as programs of their own";

pub(super) const BURROUGHS: &[Refusal] = &[
    OTHER_LANGUAGE,
    refuse(
        "checkpoint and restart",
        &["CHECKPOINT", "CHECKPOINT-STATUS"],
        "remove it, and rerun a failed job from its start",
    ),
    refuse("GLOBAL, for the binder,", &["GLOBAL"], "pass the shared items with CALL ... USING"),
    refuse("RECEIVED BY", &["RECEIVED"], "declare a parameter in the LINKAGE SECTION; a file cannot be one"),
    refuse("a LOCAL file", &["SELECT LOCAL"], "remove the word LOCAL"),
    refuse("direct I/O", &["DIRECT", "!SAME RECORD AREA"], "use an ordinary file, with READ and WRITE"),
    refuse("LOCAL-STORAGE with LD entries", &["LOCAL-STORAGE", "LD"], "describe parameters in the LINKAGE SECTION"),
    refuse("a switch file", &["INDEX FILE"], "name each file, and choose among them with IF"),
    refuse(
        "the DMS data base",
        &["DATA-BASE", "INVOKE", "FIND", "STORE", "OPEN UPDATE", "OPEN INQUIRY"],
        "unload the data sets into indexed files",
    ),
    refuse("an event or a lock", &["EVENT", "USAGE LOCK", "USAGE IS LOCK", "9 _ LOCK", "LOCK ("], NO_TASKS),
    refuse("an interrupt", &["INTERRUPT", "ATTACH", "DETACH", "ALLOW", "DISALLOW"], NO_TASKS),
    refuse(
        "tasking",
        &[
            "CONTROL-POINT",
            "CP",
            "PROCESS",
            "EXECUTE",
            "CAUSE",
            "WAIT",
            "AWAIT",
            "UNLOCK",
            "MYSELF",
            "ZIP",
            "CALL _ WITH",
            "RUN _ WITH",
            "USE EXTERNAL",
            "USE AS",
        ],
        NO_TASKS,
    ),
    refuse("DUMP or MONITOR", &["DUMP", "MONITOR"], "DISPLAY the items instead"),
    refuse("the HERE phrase", &["HERE"], "remove it; the manual does not say what it does"),
    refuse("REEL-NUMBER", &["REEL-NUMBER"], "remove it; a file is one volume"),
    refuse(
        "WRITE to an AUXILIARY, ALTERNATE or ERROR stacker",
        &["AUXILIARY", "TO ALTERNATE", "TO ERROR", "WRITE _ ALTERNATE", "WRITE _ ERROR"],
        "WRITE those cards to a file of their own",
    ),
    refuse("USE AFTER RECORD SIZE ERROR", &["RECORD SIZE ERROR"], "use a FILE STATUS item or USE AFTER ERROR"),
    refuse("a label procedure", &["LABEL PROCEDURE"], "keep what the labels hold in a file of its own"),
    FILE_ATTRIBUTE,
    refuse("a user intrinsic", &["INTRINSIC"], "write it as a COBOL subprogram, and CALL that"),
];

pub(super) const DATAPOINT: &[Refusal] = &[Refusal { phrases: &["ENTER !COBOL"], ..OTHER_LANGUAGE }];
