//! What a dialect means, as against how it is written.

use super::files::FileRules;
use super::language::LanguageRules;
use super::report::ReportRules;
use crate::ir::{Charset, PerformReturn};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rules {
    pub charset: Charset,
    pub perform_return: PerformReturn,
    pub report: ReportRules,
    /// The most digits that a binary item of each size in bytes can have.
    pub binary_sizes: &'static [(u8, u8)],
    pub files: FileRules,
    pub language: LanguageRules,
}

impl Rules {
    pub const ANS85: Self = Self {
        charset: Charset::Ascii,
        binary_sizes: &[(2, 1), (4, 2), (9, 4), (18, 8)],
        files: FileRules::ANS85,
        language: LanguageRules::ANS85,
        report: ReportRules::ANS85,
        perform_return: PerformReturn::Stack,
    };
    pub const IBM: Self = Self {
        files: FileRules::IBM,
        language: LanguageRules::IBM,
        perform_return: PerformReturn::Cells,
        report: ReportRules::IBM,
        ..Self::ANS85
    };
    pub const IBM_DOS: Self = Self {
        files: FileRules::IBM_DOS,
        language: LanguageRules::IBM_DOS,
        perform_return: PerformReturn::LastingCells,
        report: ReportRules::IBM_DOS,
        ..Self::ANS85
    };
    pub const OS3: Self = Self { files: FileRules::OS3, language: LanguageRules::OS3, ..Self::ANS85 };
    pub const BURROUGHS: Self = Self { files: FileRules::BURROUGHS, language: LanguageRules::BURROUGHS, ..Self::ANS85 };
    pub const DATAPOINT: Self = Self { files: FileRules::DATAPOINT, language: LanguageRules::DATAPOINT, ..Self::ANS85 };
}
