#![doc = include_str!("../../docs/calling.md")]

#[path = "../../golden/payroll/rust/copybooks"]
pub mod copybooks {
    pub mod employee;
    pub mod payslip;
}

#[path = "../../golden/payroll/rust/programs"]
pub mod programs {
    pub mod wages;
    pub mod withhold;
}
