//! What differs from one COBOL to another, as plain data.

mod reserved;
mod rules;

pub(crate) use rules::Rules;

/// One COBOL. Passes read its fields and never ask which dialect it is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Dialect {
    /// As `--dialect` spells it.
    pub name: &'static str,
    /// Whether programs in this dialect can be translated.
    pub supported: bool,
    pub source: SourceRules,
    pub(crate) rules: Rules,
}

/// How a dialect's text is read.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SourceRules {
    /// Whether a file with no directive may turn out to be in free format.
    pub detects_free_format: bool,
    /// Words reserved beyond those of ANS-85, in lists separated by white space.
    pub also_reserved: &'static [&'static str],
    /// Words of ANS-85 that are ordinary names, in lists separated by white space.
    pub not_reserved: &'static [&'static str],
}

impl Dialect {
    pub const ANS85: Dialect = Dialect {
        name: "ans85",
        supported: true,
        rules: Rules::ANS85,
        source: SourceRules {
            detects_free_format: false,
            also_reserved: &[reserved::COMMON_EXTENSIONS],
            not_reserved: &[],
        },
    };

    pub const GNUCOBOL: Dialect = Dialect {
        name: "gnucobol",
        source: SourceRules {
            detects_free_format: true,
            also_reserved: &[reserved::COMMON_EXTENSIONS, reserved::GNUCOBOL],
            not_reserved: &[reserved::FREE_IN_GNUCOBOL],
        },
        ..Self::ANS85
    };

    pub const IBM: Dialect = Dialect { name: "ibm", supported: false, ..Self::ANS85 };
    pub const IBM_DOS: Dialect = Dialect { name: "ibm-dos", supported: false, ..Self::ANS85 };
    pub const OS3: Dialect = Dialect { name: "os3", supported: false, ..Self::ANS85 };
    pub const BURROUGHS: Dialect = Dialect { name: "burroughs", supported: false, ..Self::ANS85 };
    pub const DATAPOINT: Dialect = Dialect { name: "datapoint", supported: false, ..Self::ANS85 };

    pub const ALL: [&'static Dialect; 7] =
        [&Self::ANS85, &Self::GNUCOBOL, &Self::IBM, &Self::IBM_DOS, &Self::OS3, &Self::BURROUGHS, &Self::DATAPOINT];

    pub fn named(name: &str) -> Option<&'static Dialect> {
        Self::ALL.into_iter().find(|dialect| dialect.name == name)
    }
}
