//! Any bytes as a file: its encoding, its format and its dialect are all detected.

#![no_main]

use cob2rs::dialect::Dialect;
use cob2rs::source::is_program;
use cob2rs_fuzz::{Copybooks, dialect_for, on_deep_stack, parse};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: &[u8]| on_deep_stack(|| run(input)));

fn run(input: &[u8]) {
    is_program("main.cbl".as_ref(), input);
    let dialect = Dialect::infer([input]).map_or(dialect_for(input), |inference| inference.dialect);
    parse(input, dialect, None, &Copybooks(&[]));
}
