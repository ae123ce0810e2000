//! The `cob2rs` command.

mod cli;
mod data;
mod report;
mod verify;

use cob2rs::records;

/// Syntax trees are many small allocations, on which the system's allocator is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
