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
    pub staff: LineFile,
    /// `REGISTER`, main.cbl:15
    pub register: LineFile,
    pub employee: Employee,
    /// `PIC X(60)`
    pub print_line: Text<60>,
    pub payslip: Payslip,
    /// `PIC X(4)`
    pub last_department: Text<4>,
    /// `PIC S9(7)V99 COMP-3`
    pub department_net: SignedNative<9, 2>,
    /// `PIC S9(7)V99 COMP-3`
    pub total_net: SignedNative<9, 2>,
    /// `PIC 999`
    pub rejects: Native<3>,
    pub detail_line: DetailLine,
    pub total_line: TotalLine,
}

impl Payroll {
    /// `CALL "PAYROLL"`
    pub fn call(run: &mut RunUnit) -> Result {
        run.enter(|program: &mut Self, run| program.procedure(run))
    }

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
            self.total_line.total_of.set(&self.last_department);
            self.total_line.total_shown.set(self.department_net);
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
        self.total_line.total_of.set("ALL DEPARTMENTS");
        self.total_line.total_shown.set(self.total_net);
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
    const SOURCE: &'static str = include_str!("payroll.rs");
    const SOURCE_PATH: &'static str = file!();

    fn load(_: &mut RunUnit) -> Self {
        Self {
            staff: LineFile::new("STAFF", "TIMECARDS", 35),
            register: LineFile::new("REGISTER", "REGISTER", 60),
            employee: Employee::zeroed(),
            print_line: Text::zeroed(),
            payslip: Payslip::default(),
            last_department: Text::new(SPACES),
            department_net: SignedNative::new(0),
            total_net: SignedNative::new(0),
            rejects: Native::new(0),
            detail_line: DetailLine::default(),
            total_line: TotalLine::default(),
        }
    }
}

/// `DETAIL-LINE`, main.cbl:23
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct DetailLine {
    /// `PIC X(20)`
    pub name_shown: Text<20>,
    /// `PIC ZZZ,ZZ9.99`
    pub gross_shown: Edited<GrossShown>,
    /// `PIC ZZZ,ZZ9.99`
    pub tax_shown: Edited<GrossShown>,
    /// `PIC Z,ZZZ,ZZ9.99`
    pub net_shown: Edited<NetShown>,
}
record!(DetailLine, 52);

picture!(GrossShown = "ZZZ,ZZ9.99");

picture!(NetShown = "Z,ZZZ,ZZ9.99");

/// `TOTAL-LINE`, main.cbl:28
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct TotalLine {
    /// `PIC X(8)`
    pub filler: Text<8>,
    /// `PIC X(31)`
    pub total_of: Text<31>,
    /// `PIC $$,$$$,$$9.99`
    pub total_shown: Edited<TotalShown>,
}
record!(TotalLine, 52);

impl Default for TotalLine {
    fn default() -> Self {
        Self {
            filler: Text::new("  TOTAL"),
            total_of: Text::default(),
            total_shown: Edited::default(),
        }
    }
}

picture!(TotalShown = "$$,$$$,$$9.99");
