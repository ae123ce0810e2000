//! Storing, then loading, in every format, against a model that works on the digits as a string.

use cobrt::Number;
use cobrt::charset::Charset;
use cobrt::format::Format;
use cobrt::prelude::*;
use fastrand::Rng;

use crate::{at_scale, random_units};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Usage {
    Zoned,
    SignedZoned,
    LeadingZoned,
    LeadingSeparate,
    TrailingSeparate,
    Packed,
    SignedPacked,
    Native,
    SignedNative,
}

fn model(usage: Usage, is_ebcdic: bool, negative: bool, magnitude: u128, digits: usize) -> Vec<u8> {
    let values: Vec<u8> = format!("{magnitude:0digits$}").bytes().map(|digit| digit - b'0').collect();
    let (zone, signed_zone, separate) = match (is_ebcdic, negative) {
        (false, false) => (0x30, 0x30, b'+'),
        (false, true) => (0x30, 0x70, b'-'),
        (true, false) => (0xF0, 0xC0, 0x4E),
        (true, true) => (0xF0, 0xD0, 0x60),
    };
    let mut zoned: Vec<u8> = values.iter().map(|value| zone | value).collect();
    let pack = |sign| {
        [&[0], &values[..], &[sign]].concat().rchunks_exact(2).rev().map(|pair| pair[0] << 4 | pair[1]).collect()
    };
    match usage {
        Usage::Zoned => {}
        Usage::SignedZoned => zoned[digits - 1] = signed_zone | values[digits - 1],
        Usage::LeadingZoned => zoned[0] = signed_zone | values[0],
        Usage::LeadingSeparate => zoned.insert(0, separate),
        Usage::TrailingSeparate => zoned.push(separate),
        Usage::Packed => return pack(0xF),
        Usage::SignedPacked => return pack(if negative { 0xD } else { 0xC }),
        Usage::Native | Usage::SignedNative => {
            let units = if negative { -(magnitude as i64) } else { magnitude as i64 };
            return if digits <= 9 { (units as i32).to_ne_bytes().into() } else { units.to_ne_bytes().into() };
        }
    }
    zoned
}

fn check<F: Format>(usage: Usage, digits: u32, scale: i32) {
    let mut rng = Rng::with_seed(digits.into());
    let is_signed = !matches!(usage, Usage::Zoned | Usage::Packed | Usage::Native);
    for _ in 0..200 {
        let units = random_units(&mut rng, (digits + 2).min(38));
        let (negative, magnitude) = (is_signed && units < 0, units.unsigned_abs() % 10_u128.pow(digits));
        let context = format!("{units} in {usage:?} of {digits} digits");

        let mut field = Number::<F>::new(at_scale(units, scale));
        let bytes = model(usage, F::Charset::PAGE.is_ebcdic(), negative, magnitude, digits as usize);
        assert_eq!(field.as_ref(), bytes, "{context}");
        assert_eq!(
            field,
            at_scale(if negative { -(magnitude as i128) } else { magnitude as i128 }, scale),
            "{context}"
        );
        assert!(field.is_numeric(), "{context}");
        assert_eq!(field.unsigned_chars().to_string()[..digits as usize], format!("{magnitude:0>0$}", digits as usize));
        assert_eq!(field.try_set(at_scale(units, scale)).is_ok(), magnitude == units.unsigned_abs(), "{context}");

        let other = Number::<F>::new(at_scale(random_units(&mut rng, digits), scale));
        assert_eq!(field.partial_cmp(&other), field.wide().partial_cmp(&other.wide()), "{context} against {other}");

        rng.fill(field.as_mut());
        field += 1;
        assert!(field.is_numeric(), "arithmetic on any bytes leaves a valid {usage:?}");
    }
}

macro_rules! check_all {
    ($usages:tt $($digits:literal / $scale:literal)*) => {$(check_all!(@usages $usages $digits $scale);)*};
    (@usages [$($usage:ident)*] $digits:literal $scale:literal) => {$(
        check::<cobrt::format::$usage<cobrt::charset::Ascii, $digits, $scale>>(Usage::$usage, $digits, $scale);
        check::<cobrt::format::$usage<cobrt::charset::Cp037, $digits, $scale>>(Usage::$usage, $digits, $scale);
    )*};
}

#[test]
fn zoned_fields_of_each_word_count_hold_their_digits() {
    check_all!([Zoned SignedZoned] 1/0 2/1 3/-2 4/6 5/0 8/2 9/0 10/0 16/4 17/0 18/18 19/0 25/3 38/0);
    check_all!([LeadingZoned LeadingSeparate TrailingSeparate] 1/0 8/2 18/0 38/5);
}

#[test]
fn packed_fields_of_each_word_count_hold_their_digits() {
    check_all!([Packed SignedPacked] 1/0 2/1 3/-2 4/6 7/0 8/2 9/0 15/2 16/0 18/9 19/0 31/3 32/0 38/0);
}

#[test]
fn native_fields_hold_their_digits() {
    check_all!([Native SignedNative] 1/0 3/-2 9/2 10/0 18/0);
}

macro_rules! check_binary {
    ($($integer:ident $digits:literal)*) => {$(
        let mut rng = Rng::with_seed($digits);
        for _ in 0..300 {
            let units = random_units(&mut rng, 22);
            let (value, kept) = (Decimal::new(units, 2), if $integer::MIN == 0 { units.abs() } else { units });

            let cut = cobrt::ascii::Binary::<$integer, $digits, 2>::new(value);
            let expected = kept % 10_i128.pow($digits);
            assert_eq!(cut.as_ref(), (expected as $integer).to_be_bytes(), "{value}");
            assert_eq!(cut, Decimal::new(expected, 2));

            let mut full = cobrt::cp037::FullBinary::<$integer, $digits, 2>::new(value);
            let mut little = cobrt::ascii::Comp5::<$integer, $digits, 2>::new(value);
            assert_eq!(full.as_ref(), (kept as $integer).to_be_bytes(), "{value}");
            assert_eq!(little.as_ref(), (kept as $integer).to_le_bytes(), "{value}");
            assert!(full == Decimal::new((kept as $integer).into(), 2) && little == full, "{value}");
            let fits = $integer::try_from(kept).is_ok();
            assert_eq!((full.try_set(value).is_ok(), little.try_set(value).is_ok()), (fits, fits), "{value}");
        }
    )*};
}

#[test]
fn binary_fields_match_machine_integers() {
    check_binary!(u8 2 i8 2 u16 4 i16 3 u32 9 i32 9 u64 18 i64 18);
}
