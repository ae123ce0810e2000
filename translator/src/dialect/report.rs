//! How a dialect's Report Writer differs.

#[derive(Clone, Copy, Debug)]
pub struct ReportRules {
    /// Whether lines and pages move by carriage control, rather than by empty lines in a text file.
    pub uses_carriage_control: bool,
    /// Whether a SUM without UPON adds an item only for the DETAIL groups that have it as a SOURCE.
    pub correlates_sums: bool,
    /// The length of a record where the FD gives none.
    pub record_length: usize,
}

impl ReportRules {
    pub const ANS85: Self = Self { uses_carriage_control: false, correlates_sums: false, record_length: 256 };
    pub const IBM: Self = Self { uses_carriage_control: true, correlates_sums: false, record_length: 133 };
    pub const IBM_DOS: Self = Self { correlates_sums: true, ..Self::IBM };
}
