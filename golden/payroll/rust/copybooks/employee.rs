//! The records of the copybook `EMPLOYEE.cpy`.

use cobrt::ascii::*;

/// One line of the week's time cards, in order of department.
///
/// `EMPLOYEE`, EMPLOYEE.cpy:2
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Employee {
    /// `PIC X(4)`
    pub department: Text<4>,
    /// `PIC X(20)`
    pub full_name: Text<20>,
    /// `PIC X`
    pub grade: Text<1>,
    /// `PIC 9(3)V9`
    pub hours: Zoned<4, 1>,
    /// `PIC 9(4)V99`
    pub rate: Zoned<6, 2>,
}
record!(Employee, 35);

impl Employee {
    /// `HOURLY`
    pub fn is_hourly(&self) -> bool {
        self.grade == "H" || self.grade == "T"
    }

    pub fn set_hourly(&mut self) {
        self.grade.set("H");
    }
}
