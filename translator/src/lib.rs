//! Translates COBOL into Rust. `docs/architecture.md` describes the passes.

mod analysis;
pub mod diagnostics;
pub mod dialect;
mod emit;
#[doc(hidden)]
pub mod inventory;
mod ir;
pub mod jobs;
mod lower;
pub mod pipeline;
mod preprocess;
#[doc(hidden)]
pub mod records;
mod semantics;
pub mod source;
pub mod syntax;
