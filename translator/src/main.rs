//! The `cob2rs` command.

mod cli;
mod data;
mod report;
mod verify;

use cob2rs::records;

fn main() -> std::process::ExitCode {
    cli::main()
}
