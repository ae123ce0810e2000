//! What differs from one COBOL to another, as plain data.

pub(crate) mod data;
pub(crate) mod files;
mod infer;
mod language;
mod options;
mod refusals;
mod report;
mod reserved;
mod rules;
mod source;

pub use infer::Inference;
pub(crate) use language::{Contents, Devices, Input, Segments, Stop, Trace};
pub use options::OptionError;
pub(crate) use refusals::{FILE_ATTRIBUTE, Refusal, STERLING};
pub(crate) use rules::Rules;
pub use source::SourceRules;
pub(crate) use source::{ControlCard, Extension};

/// One COBOL. Passes read its fields and never ask which dialect it is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Dialect {
    /// As `--dialect` spells it.
    pub name: &'static str,
    pub source: SourceRules,
    pub(crate) rules: Rules,
}

impl Dialect {
    pub const ANS85: Dialect = Dialect { name: "ans85", source: SourceRules::ANS85, rules: Rules::ANS85 };
    pub const GNUCOBOL: Dialect = Dialect { name: "gnucobol", source: SourceRules::GNUCOBOL, ..Self::ANS85 };
    pub const IBM: Dialect = Dialect { name: "ibm", source: SourceRules::IBM, rules: Rules::IBM };
    pub const IBM_DOS: Dialect = Dialect { name: "ibm-dos", source: SourceRules::IBM_DOS, rules: Rules::IBM_DOS };
    pub const OS3: Dialect = Dialect { name: "os3", source: SourceRules::OS3, rules: Rules::OS3 };
    pub const BURROUGHS: Dialect =
        Dialect { name: "burroughs", source: SourceRules::BURROUGHS, rules: Rules::BURROUGHS };
    pub const DATAPOINT: Dialect =
        Dialect { name: "datapoint", source: SourceRules::DATAPOINT, rules: Rules::DATAPOINT };

    pub const ALL: [&'static Dialect; 7] =
        [&Self::ANS85, &Self::GNUCOBOL, &Self::IBM, &Self::IBM_DOS, &Self::OS3, &Self::BURROUGHS, &Self::DATAPOINT];

    pub fn named(name: &str) -> Option<&'static Dialect> {
        Self::ALL.into_iter().find(|dialect| dialect.name == name)
    }
}
