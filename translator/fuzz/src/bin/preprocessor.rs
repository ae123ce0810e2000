//! A source file and its copybooks, with a form feed between them. With no form feed, the file is its own copybook.

#![no_main]

use cob2rs_fuzz::{Copybooks, dialect_for, on_deep_stack, parse};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: &[u8]| on_deep_stack(|| run(input)));

fn run(input: &[u8]) {
    let files = Vec::from_iter(input.split(|&byte| byte == b'\x0C'));
    parse(files[0], dialect_for(input), None, &Copybooks(&files));
}
