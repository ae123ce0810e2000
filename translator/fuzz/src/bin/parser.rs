//! Any text as a program. One that parses goes through every later pass.

#![no_main]

use cob2rs_fuzz::{Copybooks, dialect_for, on_deep_stack, parse, translate};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: &[u8]| on_deep_stack(|| run(input)));

fn run(input: &[u8]) {
    if let Some(file) = parse(input, dialect_for(input), None, &Copybooks(&[])) {
        translate(file);
    }
}
