//! What a dialect means, as against how it is written.

use super::data::DataRules;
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
    pub data: DataRules,
    pub files: FileRules,
    pub language: LanguageRules,
}

impl Rules {
    pub const ANS85: Self = Self {
        charset: Charset::Ascii,
        data: DataRules::ANS85,
        files: FileRules::ANS85,
        language: LanguageRules::ANS85,
        report: ReportRules::ANS85,
        perform_return: PerformReturn::Stack,
    };
    pub const IBM: Self = Self {
        charset: Charset::Cp037,
        data: DataRules::IBM,
        files: FileRules::IBM,
        language: LanguageRules::IBM,
        perform_return: PerformReturn::Cells,
        report: ReportRules::IBM,
        ..Self::ANS85
    };
    pub const IBM_DOS: Self = Self {
        charset: Charset::Cp037,
        data: DataRules::IBM_DOS,
        files: FileRules::IBM_DOS,
        language: LanguageRules::IBM_DOS,
        perform_return: PerformReturn::LastingCells,
        report: ReportRules::IBM_DOS,
        ..Self::ANS85
    };
    pub const OS3: Self = Self {
        charset: Charset::Univac,
        data: DataRules::OS3,
        files: FileRules::OS3,
        language: LanguageRules::OS3,
        ..Self::ANS85
    };
    pub const BURROUGHS: Self = Self {
        charset: Charset::Cp037,
        data: DataRules::BURROUGHS,
        files: FileRules::BURROUGHS,
        language: LanguageRules::BURROUGHS,
        ..Self::ANS85
    };
    pub const DATAPOINT: Self = Self {
        data: DataRules::DATAPOINT,
        files: FileRules::DATAPOINT,
        language: LanguageRules::DATAPOINT,
        ..Self::ANS85
    };
}
