//! Prints the weekly payroll register from the time cards.
//!
//! `PAYROLL`, main.cbl:3

use cobrt::ascii::*;

use crate::copybooks::employee::Employee;
use crate::copybooks::payslip::Payslip;
use crate::programs::wages::Wages;
use crate::programs::withhold::Withhold;

/// The storage of `PAYROLL`, which lasts from one call to the next.
pub struct Payroll {
    /// `STAFF`, main.cbl:13
    staff: LineFile,
    /// `REGISTER`, main.cbl:15
    register: LineFile,
    /// `EMPLOYEE`, EMPLOYEE.cpy:2
    employee: Employee,
    /// `PRINT-LINE PIC X(60)`, main.cbl:16
    print_line: Text<60>,
    /// `PAYSLIP`, PAYSLIP.cpy:2
    payslip: Payslip,
    /// `LAST-DEPARTMENT PIC X(4)`, main.cbl:19
    last_department: Text<4>,
    /// `DEPARTMENT-NET PIC S9(7)V99 COMP-3`, main.cbl:20
    department_net: SignedNative<9, 2>,
    /// `TOTAL-NET PIC S9(7)V99 COMP-3`, main.cbl:21
    total_net: SignedNative<9, 2>,
    /// `REJECTS PIC 999`, main.cbl:22
    rejects: Native<3>,
    /// `DETAIL-LINE`, main.cbl:23
    detail_line: DetailLine,
    /// `TOTAL-LINE`, main.cbl:28
    total_line: TotalLine,
}

impl Payroll {
    /// `CALL "PAYROLL"`
    pub fn call(run: &mut RunUnit) -> Result {
        run.enter(|program: &mut Self, run| program.procedure(run))
    }

    /// The paragraphs, in the order in which they run.
    fn procedure(&mut self, run: &mut RunUnit) -> Result {
        self.start(run)?;
        self.next_card(run)?;
        self.finish(run)
    }

    /// `100-START`, main.cbl:33
    fn start(&mut self, run: &mut RunUnit) -> Result {
        self.staff.open(run, Mode::Input)?;
        self.register.open(run, Mode::Output)?;
        self.print_line.set("EMPLOYEE                 GROSS       TAX         NET");
        self.register.write(&self.print_line)?;
        Ok(())
    }

    /// `200-NEXT-CARD`, main.cbl:37
    fn next_card(&mut self, run: &mut RunUnit) -> Result {
        while !self.staff.read(&mut self.employee).at_end()? {
            self.pay(run)?;
        }
        Ok(())
    }

    /// `300-PAY`, main.cbl:41
    fn pay(&mut self, run: &mut RunUnit) -> Result {
        if !self.employee.hours.is_numeric() || !self.employee.rate.is_numeric() {
            display!(run, "REJECTED: ", self.employee.full_name);
            self.rejects += 1;
            return Ok(());
        }
        if self.employee.department != self.last_department {
            self.department_total()?;
        }
        Wages::call(run, &mut self.employee, &mut self.payslip)?;
        Withhold::call(run, &mut self.payslip)?;
        let mut size_error = self.department_net.try_add(self.payslip.net).is_err();
        size_error |= self.total_net.try_add(self.payslip.net).is_err();
        if size_error {
            display!(run, "TOTAL FULL AT ", self.employee.full_name);
        }
        self.detail_line.name_shown = self.employee.full_name;
        self.detail_line.gross_shown.set(self.payslip.gross);
        self.detail_line.tax_shown.set(self.payslip.tax);
        self.detail_line.net_shown.set(self.payslip.net);
        self.print_line.set(&self.detail_line);
        self.register.write(&self.print_line)?;
        Ok(())
    }

    /// `400-DEPARTMENT-TOTAL`, main.cbl:59
    fn department_total(&mut self) -> Result {
        // There is nothing to total before the first card.
        if self.last_department != SPACES {
            self.total_line.of.set(&self.last_department);
            self.total_line.shown.set(self.department_net);
            self.print_line.set(&self.total_line);
            self.register.write_before(&self.print_line, Advance::Lines(2))?;
        }
        self.last_department = self.employee.department;
        self.department_net.set(0);
        Ok(())
    }

    /// `900-FINISH`, main.cbl:67
    fn finish(&mut self, run: &mut RunUnit) -> Result {
        self.department_total()?;
        self.total_line.of.set("ALL DEPARTMENTS");
        self.total_line.shown.set(self.total_net);
        self.print_line.set(&self.total_line);
        self.register.write(&self.print_line)?;
        self.staff.close()?;
        self.register.close()?;
        display!(run, "CARDS REJECTED: ", self.rejects);
        Err(Halt::StopRun)
    }
}

impl Program for Payroll {
    const NAME: &'static str = "PAYROLL";
    const LISTING: Listing = listing!("payroll.rs");

    fn load(_: &mut RunUnit) -> Self {
        Self {
            staff: LineFile::new("STAFF", "TIMECARDS", 35),
            register: LineFile::new("REGISTER", "REGISTER", 60),
            employee: Employee::zeroed(),
            print_line: Text::zeroed(),
            payslip: Payslip::default(),
            last_department: Text::default(),
            department_net: SignedNative::default(),
            total_net: SignedNative::default(),
            rejects: Native::default(),
            detail_line: DetailLine::default(),
            total_line: TotalLine::default(),
        }
    }
}

/// `DETAIL-LINE`, main.cbl:23
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
struct DetailLine {
    /// `NAME-SHOWN PIC X(20)`, main.cbl:24
    name_shown: Text<20>,
    /// `GROSS-SHOWN PIC ZZZ,ZZ9.99`, main.cbl:25
    gross_shown: Edited<Amount6>,
    /// `TAX-SHOWN PIC ZZZ,ZZ9.99`, main.cbl:26
    tax_shown: Edited<Amount6>,
    /// `NET-SHOWN PIC Z,ZZZ,ZZ9.99`, main.cbl:27
    net_shown: Edited<NetShown>,
}
record!(DetailLine, 52);

/// `TOTAL-LINE`, main.cbl:28
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct TotalLine {
    _filler: Text<8>,
    /// `TOTAL-OF PIC X(31)`, main.cbl:30
    of: Text<31>,
    /// `TOTAL-SHOWN PIC $$,$$$,$$9.99`, main.cbl:31
    shown: Edited<TotalShown>,
}
record!(TotalLine, 52);

impl Default for TotalLine {
    fn default() -> Self {
        Self { _filler: Text::new("  TOTAL"), of: Text::default(), shown: Edited::default() }
    }
}

picture!(Amount6 = "ZZZ,ZZ9.99");
picture!(NetShown = "Z,ZZZ,ZZ9.99");
picture!(TotalShown = "$$,$$$,$$9.99");
