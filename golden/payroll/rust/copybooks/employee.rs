//! The records of the copybook `EMPLOYEE.cpy`.

use cobrt::ascii::*;

/// One line of the week's time cards, in order of department.
///
/// `EMPLOYEE`, EMPLOYEE.cpy:2
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct Employee {
    /// `DEPARTMENT PIC X(4)`, EMPLOYEE.cpy:3
    pub department: Text<4>,
    /// `FULL-NAME PIC X(20)`, EMPLOYEE.cpy:4
    pub full_name: Text<20>,
    /// `GRADE PIC X`, EMPLOYEE.cpy:5
    pub grade: Text<1>,
    /// `HOURS PIC 9(3)V9`, EMPLOYEE.cpy:7
    pub hours: Zoned<4, 1>,
    /// `RATE PIC 9(4)V99`, EMPLOYEE.cpy:8
    pub rate: Zoned<6, 2>,
}
record!(Employee, 35);

impl Employee {
    /// `HOURLY`
    pub fn is_hourly(&self) -> bool {
        self.grade == "H" || self.grade == "T"
    }

    /// `SET HOURLY TO TRUE`
    pub fn set_hourly(&mut self) {
        self.grade.set("H");
    }
}
