//! Any text as a PICTURE and the clauses after it, on an item that is then used.

#![no_main]

use cob2rs::source::Format;
use cob2rs_fuzz::{Copybooks, dialect_for, on_deep_stack, parse, translate};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: &[u8]| on_deep_stack(|| run(input)));

fn run(input: &[u8]) {
    let before = b"IDENTIFICATION DIVISION. PROGRAM-ID. P.\nDATA DIVISION. WORKING-STORAGE SECTION.\n01 A PIC ";
    let after = b".\nPROCEDURE DIVISION. MOVE 1 TO A DISPLAY A.\n";
    let source = [before, input, after].concat();
    if let Some(file) = parse(&source, dialect_for(input), Some(Format::Free), &Copybooks(&[])) {
        translate(file);
    }
}
