//! Translates COBOL into Rust. `docs/architecture.md` describes the passes.
