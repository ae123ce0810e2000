//! Fields, arithmetic, editing, the string verbs and the functions.
//!
//! Expected values are the output of GnuCOBOL 3.1.2, unless a test names another source.

mod arithmetic;
mod editing;
mod formats;
mod functions;
mod moves;
mod records;
mod text;
mod vendors;
mod verbs;

use std::panic::{AssertUnwindSafe, catch_unwind};

use cobrt::{Decimal, Fault, Show};
use fastrand::Rng;

fn shown(operand: impl Show) -> String {
    let mut line = Vec::new();
    operand.show(&mut line);
    String::from_utf8(line).unwrap()
}

/// Checks that `action` raises a fault with this message.
#[track_caller]
fn check_fault<T>(message: &str, action: impl FnOnce() -> T) -> Fault {
    let payload = catch_unwind(AssertUnwindSafe(action)).err().expect("no fault was raised");
    let fault = payload.downcast::<Fault>().expect("a panic is not a fault");
    assert_eq!(fault.message, message);
    *fault
}

/// Units of any length up to `digits`, often at the edge of a power of ten or of a machine word.
fn random_units(rng: &mut Rng, digits: u32) -> i128 {
    let limit = 10_i128.pow(rng.u32(0..=digits));
    let magnitude = match rng.u8(..8) {
        0 => limit - 1,
        1 => limit / 2,
        2 => ((1 << (8 * rng.u32(1..=8) - 1)) + rng.i128(-1..=1)) % limit,
        _ => rng.i128(0..limit),
    };
    if rng.bool() { magnitude } else { -magnitude }
}

fn at_scale(units: i128, scale: i32) -> Decimal {
    Decimal::new(units * 10_i128.pow(scale.min(0).unsigned_abs()), scale.max(0).unsigned_abs())
}
