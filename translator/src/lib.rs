//! Translates COBOL into Rust. `docs/architecture.md` describes the passes.

mod analysis;
pub mod diagnostics;
pub mod dialect;
mod emit;
mod ir;
mod lower;
pub mod pipeline;
mod preprocess;
mod semantics;
pub mod source;
pub mod syntax;
