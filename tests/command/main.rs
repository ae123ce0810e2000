//! The `cob2rs` command, run as a user would.

mod codebase;
mod diagnostics;
mod hostile;
mod jobs;
mod limits;
mod mutations;
mod project;
mod structure;
#[path = "../support/mod.rs"]
mod support;
mod usage;
mod vendor_data;
mod vendor_files;
mod vendor_language;
