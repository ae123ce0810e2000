//! `MOVE` between categories, signs of zero, class tests and `DISPLAY`.

use cobrt::ascii::*;
use cobrt::cp037;

use crate::shown;

#[test]
fn display_of_each_usage() {
    let value = dec!(-12.5);
    for (actual, expected) in [
        (shown(Zoned::<5, 2>::new(value)), "012.50"),
        (shown(SignedZoned::<5, 2>::new(value)), "-012.50"),
        (shown(cp037::LeadingZoned::<5, 2>::new(value)), "-012.50"),
        (shown(LeadingSeparate::<5, 2>::new(-value)), "+012.50"),
        (shown(TrailingSeparate::<5, 2>::new(value)), "012.50-"),
        (shown(SignedPacked::<5, 2>::new(value)), "-012.50"),
        (shown(cp037::Packed::<4>::new(value)), "0012"),
        (shown(Binary::<i32, 5, 2>::new(value)), "-012.50"),
        (shown(SignedNative::<5, 2>::new(value)), "-012.50"),
        (shown(FullBinary::<u8, 2>::new(value)), "12"),
        (shown(Binary::<u8, 2>::filled(b"\xFF")), "55"),
        (shown(Comp5::<i8, 2>::new(value)), "-012"),
        (shown(Comp5::<i16, 4, 2>::new(value)), "-01250"),
        (shown(Comp5::<i32, 9>::new(value)), "-0000000012"),
        (shown(Comp5::<u64, 18>::new(value)), "00000000000000000012"),
        (shown(SignedZoned::<2, 2>::new(value)), "-.50"),
        (shown(SignedZoned::<2, 4>::new(dec!(-0.001234))), "-.0012"),
        (shown(Zoned::<2, -2>::new(1234)), "1200"),
        (shown(SignedZoned::<2>::filled("0p")), "+00"),
        (shown(SignedZoned::<3>::filled(SPACES)), "+   "),
    ] {
        assert_eq!(actual, expected);
    }
}

#[test]
fn signs_of_zero() {
    type Action = fn(&mut SignedZoned<2>);
    let cases: [(Action, &str); 6] = [
        (|field| field.set(SignedZoned::<4, 1>::new(dec!(-0.5))), "0p"),
        (|field| field.set(SignedZoned::<4, 1>::new(-100)), "0p"),
        (|field| field.set(SignedZoned::<4, 1>::new(dec!(-0.5)) * 1), "00"),
        (|field| field.set(SignedZoned::<4, 1>::new(-100) * 1), "0p"),
        (|field| *field += 99, "00"),
        (|field| *field -= 1, "0p"),
    ];
    for (action, expected) in cases {
        let mut field = SignedZoned::new(-99);
        action(&mut field);
        assert_eq!(*field.chars(), expected);
        assert_eq!(field, 0);
    }
    assert_eq!(SignedPacked::<2>::new(SignedZoned::<2, 1>::new(dec!(-0.5))).as_ref(), [0x00, 0x0D]);
}

#[test]
fn text_to_number() {
    for (text, expected) in [
        ("123456", dec!(3456)),
        (" 12   ", dec!(12)),
        ("-12.5 ", dec!(-12.5)),
        ("+1,234", dec!(1234)),
        ("1 2 3 ", dec!(123)),
        ("- 5   ", dec!(-5)),
        ("A23456", dec!(3456)),
        ("12.34X", dec!(12.34)),
        ("12.3X ", dec!(0)),
        ("12A456", dec!(0)),
        ("1.2.3 ", dec!(0)),
        ("12-   ", dec!(0)),
        ("      ", dec!(0)),
    ] {
        let (mut zoned, mut packed) = (SignedZoned::<6, 2>::new(1), cp037::SignedPacked::<6, 2>::new(1));
        zoned.set_text(text);
        packed.set_text(text);
        assert_eq!([zoned.value(), packed.value()], [expected; 2], "{text:?}");
    }
}

#[test]
fn number_to_text() {
    for (actual, expected) in [
        (Text::<5>::new(SignedZoned::<3>::new(-12)), "012"),
        (Text::new(SignedPacked::<2>::new(-1234)), "34"),
        (Text::new(Comp5::<i16, 3>::new(-1234)), "234"),
        (Text::new(Zoned::<2, -2>::new(1234)), "1200"),
        (Text::new(LeadingSeparate::<2>::new(-1234)), "34"),
        (Text::new(Zoned::<3>::filled("A B")), "A B"),
    ] {
        assert_eq!(actual, expected);
    }
}

#[test]
fn a_move_between_like_fields_copies_invalid_data() {
    assert_eq!(*Zoned::<3>::new(Zoned::<3>::filled("A B")).chars(), "A B");
}

#[test]
fn invalid_digits_are_read_by_their_low_bits() {
    assert_eq!(Zoned::<3>::filled("A B"), 102);
    assert_eq!(cp037::SignedZoned::<3>::filled(SPACES), 0);
}

/// The EBCDIC cases follow IBM's rules for signs.
#[test]
fn numeric_class() {
    assert!(SignedZoned::<2>::filled("1r").is_numeric());
    assert!(!SignedZoned::<2>::filled("r1").is_numeric());
    assert!(!Zoned::<2>::filled("1r").is_numeric());
    assert!(!LeadingSeparate::<1>::filled(" 1").is_numeric());
    assert!(!SignedPacked::<3>::filled(b"\x12\x3F").is_numeric());
    assert!(!Packed::<3>::filled(b"\x12\x3C").is_numeric());
    assert!(!Packed::<3>::filled(b"\x1A\x3F").is_numeric());
    assert!(cp037::SignedPacked::<3>::filled(b"\x12\x3F").is_numeric());
    assert!(cp037::SignedZoned::<2>::filled("12").is_numeric());
    assert!(!cp037::Zoned::<2>::filled("1B").is_numeric());
}

#[test]
fn inspecting_a_signed_number_keeps_its_sign() {
    let mut ascii = SignedZoned::<4>::new(-1020);
    ascii.with_unsigned_chars(|digits| digits.replace([Scan::all("0").by("7")]));
    let mut ebcdic = cp037::LeadingZoned::<4>::new(-1020);
    ebcdic.with_unsigned_chars(|digits| digits.convert("10", "98"));
    assert_eq!([ascii.int(), ebcdic.int()], [-1727, -9828]);
}
