//! The records of the copybook `PAYSLIP.cpy`.

use cobrt::ascii::*;

/// What one employee earns in a week.
///
/// `PAYSLIP`, PAYSLIP.cpy:2
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct Payslip {
    /// `GROSS PIC S9(5)V99 COMP-3`, PAYSLIP.cpy:3
    pub gross: SignedPacked<7, 2>,
    /// `TAX PIC S9(5)V99 COMP-3`, PAYSLIP.cpy:4
    pub tax: SignedPacked<7, 2>,
    /// `NET PIC S9(5)V99 COMP-3`, PAYSLIP.cpy:5
    pub net: SignedPacked<7, 2>,
}
record!(Payslip, 12);
