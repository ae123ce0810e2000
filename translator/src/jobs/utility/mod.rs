//! The control statements of the utilities.

mod idcams;
mod layout;
pub mod model;
mod operands;
mod sort;
mod words;

pub(super) use idcams::idcams;
pub(super) use layout::generate;
pub(super) use sort::sort;
