//! Takes tax from the gross pay, by bands.
//!
//! `WITHHOLD`, withhold.cbl:3

use cobrt::ascii::*;

use crate::copybooks::payslip::Payslip;

/// The storage of `WITHHOLD`, which lasts from one call to the next.
pub struct Withhold {
    /// `BANDS`, withhold.cbl:10
    bands: Bands,
    /// `BX index of BAND`, withhold.cbl:11
    bx: i64,
}

impl Withhold {
    /// `CALL "WITHHOLD"`
    pub fn call(run: &mut RunUnit, payslip: &mut Payslip) -> Result {
        run.enter(|program: &mut Self, _| {
            program.deduct(payslip);
            Ok(())
        })
    }

    /// `100-DEDUCT`, withhold.cbl:18
    fn deduct(&mut self, payslip: &mut Payslip) {
        self.bx = 1;
        while self.bx <= 3 {
            if payslip.gross <= self.bands.band[self.bx].ceiling {
                payslip
                    .tax
                    .set_rounded(payslip.gross * self.bands.band[self.bx].tax_rate - self.bands.band[self.bx].rebate);
                break;
            }
            self.bx += 1;
        }
        payslip.net.set(payslip.gross - payslip.tax);
    }
}

impl Program for Withhold {
    const NAME: &'static str = "WITHHOLD";
    const LISTING: Listing = listing!("withhold.rs");

    fn load(_: &mut RunUnit) -> Self {
        Self { bands: Bands::filled(&BandValues::default()), bx: 1 }
    }
}

/// `BAND-VALUES`, withhold.cbl:6
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct BandValues {
    _filler: Text<11>,
    _filler_2: Text<11>,
    _filler_3: Text<11>,
}
record!(BandValues, 33);

impl Default for BandValues {
    fn default() -> Self {
        Self {
            _filler: Text::new("00200000000"),
            _filler_2: Text::new("00700120000"),
            _filler_3: Text::new("99999275085"),
        }
    }
}

/// `BANDS`, withhold.cbl:10
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Bands {
    /// `BAND`, withhold.cbl:11
    band: Table<Band, 3>,
}
record!(Bands, 33);

/// `BAND`, withhold.cbl:11
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Band {
    /// `CEILING PIC 9(5)`, withhold.cbl:12
    ceiling: Zoned<5>,
    /// `TAX-RATE PIC V999`, withhold.cbl:13
    tax_rate: Zoned<3, 3>,
    /// `REBATE PIC 999`, withhold.cbl:14
    rebate: Zoned<3>,
}
record!(Band, 11);
