//! Works out the gross pay for one time card.
//!
//! `WAGES`, wages.cbl:3

use cobrt::ascii::*;

use crate::copybooks::employee::Employee;
use crate::copybooks::payslip::Payslip;

/// The storage of `WAGES`, which lasts from one call to the next.
pub struct Wages {}

impl Wages {
    /// `CALL "WAGES"`
    pub fn call(run: &mut RunUnit, employee: &mut Employee, payslip: &mut Payslip) -> Result {
        run.enter(|program: &mut Self, _| {
            program.pay(employee, payslip);
            Ok(())
        })
    }

    /// Overtime is time and a half.
    ///
    /// `100-PAY`, wages.cbl:10
    fn pay(&mut self, employee: &mut Employee, payslip: &mut Payslip) {
        payslip.gross.set(employee.rate);
        if !employee.is_hourly() {
            return;
        }
        if employee.hours > 40 {
            payslip.gross.set_rounded(employee.rate * (40 + (employee.hours - 40) * dec!(1.5)));
        } else {
            payslip.gross.set_rounded(employee.hours * employee.rate);
        }
    }
}

impl Program for Wages {
    const NAME: &'static str = "WAGES";
    const LISTING: Listing = listing!("wages.rs");

    fn load(_: &mut RunUnit) -> Self {
        Self {}
    }
}
