//! The `cob2rs` command, run as a user would.

mod usage;
mod vendor_language;
