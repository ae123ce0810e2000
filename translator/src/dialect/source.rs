//! How each dialect's text is read.

use super::refusals::{self, Refusal};
use super::reserved;

/// How a dialect's text is read.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SourceRules {
    /// Whether a file with no directive may turn out to be in free or variable format.
    pub detects_free_format: bool,
    /// Words reserved beyond those of ANS-85, in lists separated by white space.
    pub also_reserved: &'static [&'static str],
    /// Words of ANS-85 that are ordinary names, in lists separated by white space.
    pub not_reserved: &'static [&'static str],
    /// Words that are reserved except in a file that declares them.
    pub(crate) reserved_unless_declared: &'static [&'static str],
    /// The cards that speak to the compiler, which are no part of the program's text.
    pub(crate) control_cards: &'static [ControlCard],
    /// Whether it has NOTE, the COPY that follows the name of an entry, devices in ASSIGN, and headers in area B.
    pub(crate) is_ans68: bool,
    /// Whether the program was converted from COBOL-D.
    pub(crate) is_converted: bool,
    pub(crate) extensions: &'static [Extension],
    pub(crate) refusals: &'static [Refusal],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ControlCard {
    /// `CBL` or `PROCESS`, before the program.
    Options,
    /// `$` in column 7.
    DollarOptions,
    /// `EJECT`, `SKIP1` to `SKIP3`, and `TITLE`.
    Listing,
    /// `BASIS`, with its `INSERT` and `DELETE`.
    Basis,
    /// `DEBUG name`, which starts a debug packet.
    Debug,
    /// The same, as `*DEBUG` in columns 1 to 6.
    StarDebug,
}

/// A form of text that no reserved word gives away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extension {
    /// A VALUE implies a PICTURE, and a name in ASSIGN implies its item.
    ImpliedData,
    /// `1.5E3`
    FloatingLiterals,
    /// A quote is never doubled, and a literal that lacks its own closing quote may end at the other kind.
    MixedQuotes,
    /// THEN may stand between any two statements.
    ThenSeparates,
    /// A period is assumed before a header or a record that starts in area A.
    AssumedPeriods,
    /// RETURN with no file is EXIT PROGRAM.
    BareReturn,
    /// A quoted PROGRAM-ID selects the mode for programs converted from IBM's COBOL-D, where INCLUDE is COPY.
    ConversionMode,
    /// The rules that the grammar marks with `burroughs`, undigit literals, and PROGRAM-ID as a comment entry.
    BurroughsGrammar,
}

impl SourceRules {
    pub(super) const ANS85: Self = Self {
        detects_free_format: false,
        also_reserved: &[reserved::COMMON_EXTENSIONS],
        not_reserved: &[],
        reserved_unless_declared: &[],
        control_cards: &[],
        is_ans68: false,
        is_converted: false,
        extensions: &[],
        refusals: &[],
    };

    pub(super) const GNUCOBOL: Self = Self {
        detects_free_format: true,
        also_reserved: &[reserved::COMMON_EXTENSIONS, reserved::GNUCOBOL],
        not_reserved: &[reserved::FREE_IN_GNUCOBOL],
        extensions: &[Extension::ImpliedData],
        ..Self::ANS85
    };

    pub(super) const IBM: Self = Self {
        detects_free_format: true,
        reserved_unless_declared: &[reserved::IBM, reserved::IBM_VERBS],
        control_cards: &[ControlCard::Options, ControlCard::Listing, ControlCard::Basis],
        extensions: &[Extension::FloatingLiterals],
        ..Self::ANS85
    };

    pub(super) const IBM_DOS: Self = Self {
        also_reserved: &[reserved::ANS68],
        not_reserved: &[reserved::SINCE_1974, reserved::SINCE_1985],
        reserved_unless_declared: &[reserved::COMMON_EXTENSIONS, reserved::IBM_VERBS, reserved::IBM_DOS],
        control_cards: &[ControlCard::Options, ControlCard::Listing, ControlCard::Basis, ControlCard::Debug],
        is_ans68: true,
        extensions: &[Extension::FloatingLiterals, Extension::ThenSeparates, Extension::AssumedPeriods],
        refusals: refusals::IBM_DOS,
        ..Self::ANS85
    };

    pub(super) const OS3: Self = Self {
        also_reserved: &[reserved::ANS68, reserved::OS3],
        not_reserved: &[reserved::SINCE_1974, reserved::SINCE_1985, reserved::REPORT_WRITER, reserved::FREE_IN_OS3],
        reserved_unless_declared: &[reserved::COMMON_EXTENSIONS, reserved::IBM_VERBS],
        control_cards: &[ControlCard::StarDebug],
        is_ans68: true,
        extensions: &[
            Extension::FloatingLiterals,
            Extension::MixedQuotes,
            Extension::BareReturn,
            Extension::ConversionMode,
        ],
        refusals: refusals::OS3,
        ..Self::ANS85
    };

    pub(super) const BURROUGHS: Self = Self {
        also_reserved: &[reserved::ANS68],
        not_reserved: &["DAY TAPE TIME"],
        reserved_unless_declared: &[
            reserved::COMMON_EXTENSIONS,
            reserved::SINCE_1985,
            reserved::REPORT_WRITER,
            reserved::SINCE_1974,
            reserved::BURROUGHS,
        ],
        control_cards: &[ControlCard::DollarOptions],
        is_ans68: true,
        extensions: &[Extension::FloatingLiterals, Extension::BurroughsGrammar],
        refusals: refusals::BURROUGHS,
        ..Self::ANS85
    };

    pub(super) const DATAPOINT: Self = Self {
        also_reserved: &[reserved::ANS68, reserved::DATAPOINT],
        not_reserved: &[
            reserved::SINCE_1974,
            reserved::SINCE_1985,
            reserved::REPORT_WRITER,
            reserved::FREE_IN_DATAPOINT,
        ],
        is_ans68: true,
        extensions: &[Extension::ThenSeparates],
        refusals: refusals::DATAPOINT,
        ..Self::ANS85
    };

    pub(crate) fn has(&self, extension: Extension) -> bool {
        self.extensions.contains(&extension)
    }

    pub(crate) fn obeys(&self, card: ControlCard) -> bool {
        self.control_cards.contains(&card)
    }
}
