//! Translates COBOL into Rust. `docs/architecture.md` describes the passes.

pub mod diagnostics;
pub mod dialect;
mod preprocess;
pub mod source;
pub mod syntax;
