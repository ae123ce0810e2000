//! Data sets on disk: where they lie, what is remembered of them, and their records.

pub(super) mod catalog;
mod format;
mod generations;
mod records;
mod site;

pub(super) use format::{Dcb, Format};
pub(super) use generations::{generations, roll_off};
pub(super) use records::{Reader, Stored, Writer, rebuild};
pub(super) use site::{Scratch, Site, checked, split_member};
