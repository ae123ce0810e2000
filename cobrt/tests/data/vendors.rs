//! The vendors' formats. Expected values come from the definitions of the formats.

use cobrt::cp037::*;
use cobrt::format::Format;
use cobrt::{Number, ascii};
use fastrand::Rng;

use crate::{at_scale, check_fault, random_units, shown};

#[test]
fn what_is_stored_is_loaded() {
    fn check<F: Format>(mut field: Number<F>, digits: u32, scale: i32) {
        let mut rng = Rng::with_seed(360);
        for _ in 0..500 {
            let value = at_scale(random_units(&mut rng, digits), scale);
            assert_eq!(field.try_set(value), Ok(()));
            assert!(field == value && field.is_numeric(), "{value} became {field}");
        }
    }
    check(SignedWords::<11, 2>::default(), 11, 2);
    check(SignedWords::<23>::default(), 23, 0);
    check(SignedNibbles::<22, 3>::default(), 22, 3);
    check(TrailingNibbles::<5>::default(), 5, 0);
    check(SignedCheckedPacked::<18>::default(), 18, 0);
    check(FullBinary::<[i8; 5], 11>::default(), 11, 0);
    check(ascii::SignedEbcdicZoned::<18, 4>::default(), 18, 4);
    check(ascii::SignedDatabusPoint::<7, 2>::default(), 6, 2);
    check(SignedDatabus::<19>::default(), 18, 0);
}

#[test]
fn hexadecimal_floating_point() {
    for (value, word) in [
        (0.0, 0_u32),
        (1.0, 0x4110_0000),
        (-118.625, 0xC276_A000),
        (0.1, 0x4019_999A),
        (0.031_25, 0x3F80_0000),
        (15.999_999_9, 0x4210_0000),
        (1e-80, 0),
    ] {
        assert_eq!(HexShort::new(Double(value)).as_ref(), word.to_be_bytes(), "{value}");
    }
    let mut rng = Rng::with_seed(64);
    for _ in 0..500 {
        let value = (rng.f64() - 0.5) * 10_f64.powi(rng.i32(-70..70));
        assert_eq!(HexLong::new(Double(value)).value().0, value);
    }
    assert_eq!(HexLong::default().try_set(Double(1e76)), Err(SizeError));
    check_fault("exponent overflow", || HexShort::new(Double(1e76)));
}

#[test]
fn external_floating_point() {
    type Reading = ExternalFloat<10, '-', 2, '.', '+'>;
    for (value, text, read) in
        [(0.0, " 00.00E+00", 0.0), (-0.012_346, "-12.35E-03", -0.012_35), (99_999.0, " 10.00E+04", 1e5)]
    {
        let field = Reading::new(Double(value));
        assert_eq!((shown(field.chars()).as_str(), field.value().0, field.is_numeric()), (text, read, true));
    }
    assert!(!Reading::filled(SPACES).is_numeric());
}

#[test]
fn a_single_word_keeps_eleven_digits() {
    assert_eq!(WordFloat::new(dec!(-2) / 3).value(), dec!(-0.66666666667));
}

#[test]
fn what_a_machine_would_refuse_raises_a_fault() {
    check_fault("data exception: X'4040' is not a packed number", || CheckedPacked::<3>::filled(SPACES) + 1);
    check_fault("R050: a negative number leaves no room for its sign in a DATABUS item", || {
        SignedDatabus::<2>::new(-10)
    });
    check_fault("R051: \"1A\" is not a number", || Text::<2>::new("1A").digit_value_or_abort("R051"));
    check_fault("no value", || (Double::new(1) / (Double::new(1) / 0)).or_abort("no value"));
    check_fault("bytes 3 to 3 are outside 1 to 2", || *Table::<Text<1>, 2>::default().reach(|table| table, 3));
}
