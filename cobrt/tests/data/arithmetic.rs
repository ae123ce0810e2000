//! Arithmetic, against fractions of big integers.

use cobrt::ascii::*;
use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;

use crate::{check_fault, random_units};

/// A value as a count of this many parts of one, which is exact for every operand here.
fn one() -> BigInt {
    BigInt::from(10).pow(18)
}

fn operand(rng: &mut Rng, digits: u32, places: u32) -> (Decimal, BigInt) {
    let (units, scale) = (random_units(rng, digits), rng.u32(0..=places));
    (Decimal::new(units, scale), units * BigInt::from(10).pow(18 - scale))
}

/// Stores `value` in every way, and expects what the fraction gives.
#[track_caller]
fn check(value: impl Value + Clone + std::fmt::Debug, numerator: BigInt, denominator: BigInt) {
    let half = &denominator * if (numerator < BigInt::ZERO) == (denominator < BigInt::ZERO) { 1 } else { -1 };
    let truncated = &numerator * 10_000 / &denominator;
    let rounded = (&numerator * 20_000 + half) / (&denominator * 2);
    let sum = (&numerator * 10_000 - &denominator * 70_001) / &denominator;
    let start = SignedPacked::<17, 4>::new(dec!(-7.0001));
    let [mut a, mut b, mut c, mut d, mut e, mut f] = [start; 6];
    a.set(value.clone());
    b.set_rounded(value.clone());
    c += value.clone();
    let results = [d.try_set(value.clone()), e.try_set_rounded(value.clone()), f.try_add(value.clone())];
    for ((expected, cut, checked), result) in [(truncated, a, d), (rounded, b, e), (sum, c, f)].into_iter().zip(results)
    {
        let kept: BigInt = &expected % 10_i64.pow(17);
        assert_eq!(cut, Decimal::new((&kept).try_into().unwrap(), 4), "{value:?}");
        assert_eq!(
            (checked, result),
            if kept == expected { (cut, Ok(())) } else { (start, Err(SizeError)) },
            "{value:?}"
        );
    }
}

#[test]
fn operators_match_big_integers() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let ((a, x), (b, y), (c, z)) = (operand(&mut rng, 19, 18), operand(&mut rng, 18, 18), operand(&mut rng, 6, 3));
        check(a + b, &x + &y, one());
        check(-a - b, -&x - &y, one());
        check(a * b, &x * &y, one().pow(2));
        check(a.wide() * b * a - c, &x * &y * &x - &z * one().pow(2), one().pow(3));
        assert_eq!((a.cmp(&b), a.wide().partial_cmp(&b)), (x.cmp(&y), Some(x.cmp(&y))), "{a} {b}");
        if b != 0 {
            check(a / b, x.clone(), y.clone());
            check(a.wide() / b, x.clone(), y.clone());
            check(a.modulo(b), x.mod_floor(&y), one());
            check(a.wide().modulo(b), x.mod_floor(&y), one());
            check(a.remainder(b), &x % &y, one());
            check((c / b).floor(), z.div_floor(&y), 1.into());
        }
        if c != 0 {
            check(c - a / c, &z * &z - &x * one(), &z * one());
        }
        check(a.floor(), x.div_floor(&one()), 1.into());
        check(a.low_digits(3).abs(), (&x % (one() * 1000_u32)).magnitude().clone().into(), one());
    }
}

/// A random expression. Many are on a point where rounding changes, or miss it by a hair.
fn expression(rng: &mut Rng, depth: u32) -> Wide {
    let Some(depth) = depth.checked_sub(1) else {
        return match rng.u8(0..8) {
            0 => FloatLong::new(operand(rng, 6, 4).0).wide(),
            1 => operand(rng, 30, 18).0.wide(),
            2 => Decimal::new(rng.i128(-9..=9), rng.u32(15..45)).wide(),
            _ => operand(rng, 4, 3).0.wide(),
        };
    };
    let [left, right] = [depth, rng.u32(0..=depth)].map(|depth| expression(rng, depth));
    let divisor = if right == 0 { Wide::from(7) } else { right.clone() };
    match rng.u8(0..9) {
        0 => left + right,
        1 => left - right,
        2 => left * right,
        3 => left / divisor,
        4 => left / &divisor * divisor,
        5 => function::sqrt(&left).pow(2),
        6 => (1 + left / divisor).abs(),
        7 => (left / 3 + &right) - right,
        _ => divisor.pow(rng.i64(-4..6)),
    }
}

/// The fraction that the digits of `value` spell.
fn digits(value: &Wide) -> (BigInt, BigInt) {
    let text = value.to_string();
    let places = text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    (text.replace('.', "").parse().unwrap(), BigInt::from(10).pow(places as u32))
}

#[test]
fn what_is_stored_or_compared_agrees_with_all_the_digits() {
    let mut rng = Rng::with_seed(2);
    for round in 0..3000 {
        let value = expression(&mut rng, round % 4);
        let (numerator, denominator) = digits(&value);
        check(value.clone(), numerator.clone(), denominator.clone());
        check(value.floor(), numerator.div_floor(&denominator), 1.into());

        let near = value.rounded(rng.i32(0..34), Rounding::NearestEven);
        let (near_numerator, near_denominator) = digits(&near);
        assert_eq!(value.cmp(&near), (numerator * near_denominator).cmp(&(near_numerator * denominator)), "{value}");

        let mut float = FloatLong::default();
        if float.try_set(value.abs()).is_ok() {
            let [stored, next] = [float.value().0, float.value().0.next_up()].map(|it| format!("{it:.1100}"));
            let aligned = |text: &str| {
                let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
                format!("{whole:0>400}{fraction:0<1100}")
            };
            assert!((aligned(&stored)..aligned(&next)).contains(&aligned(&value.abs().to_string())), "{value}");
        }
    }
}

#[test]
fn a_value_can_be_built_up_without_end() {
    let third = dec!(1) / 3;
    let sum = (0..30_000).fold(Wide::default(), |sum, _| sum + third);
    assert_eq!(sum.truncated(2), dec!(9999.99));
    assert_eq!((0..200).fold(third.wide(), |value, _| &value + &value - &value), third);
}

/// The table of rounding modes in the 2014 standard.
#[test]
fn each_rounding_mode() {
    let values = [dec!(2.49), dec!(-2.49), dec!(2.50), dec!(-2.50), dec!(3.50), dec!(-3.51), dec!(4.00)];
    for (mode, expected) in [
        (Rounding::AwayFromZero, [3, -3, 3, -3, 4, -4, 4]),
        (Rounding::NearestAwayFromZero, [2, -2, 3, -3, 4, -4, 4]),
        (Rounding::NearestEven, [2, -2, 2, -2, 4, -4, 4]),
        (Rounding::NearestTowardZero, [2, -2, 2, -2, 3, -4, 4]),
        (Rounding::TowardGreater, [3, -2, 3, -2, 4, -3, 4]),
        (Rounding::TowardLesser, [2, -3, 2, -3, 3, -4, 4]),
        (Rounding::Truncation, [2, -2, 2, -2, 3, -3, 4]),
    ] {
        assert_eq!(values.map(|value| value.rounded(0, mode)), expected, "{mode:?}");
        assert_eq!(values.map(|value| value.wide().rounded(0, mode)), expected, "{mode:?}");
        assert_eq!(values.map(|value| (value * -7 / -7).rounded(0, mode)), expected, "{mode:?}");
    }
    assert_eq!(dec!(4.00).rounded(0, Rounding::Prohibited), 4);
    assert_eq!(dec!(1250).rounded(-2, Rounding::NearestEven), 1200);
}

#[test]
fn an_undefined_value_leaves_its_receiver_unchanged() {
    fn check(value: impl Value + Clone) {
        let mut field = Zoned::<2>::new(5);
        field.set(value.clone());
        field -= value.clone();
        assert_eq!((field.try_set_rounded(value.clone()), field.int()), (Err(SizeError), 5));
        check_fault("division by zero", || field < value.clone());
        check_fault("division by zero", || Table::<i64, 3>::default()[value]);
    }
    let zero = Zoned::<1>::default();
    check(1 / zero);
    check(0 / zero + 1);
    check((1 / zero).truncated(2) * zero + dec!(0.001));
    check((1 / zero).floor().modulo(3).abs());
    check(1 / zero * 0);
    check(dec!(2.5).rounded(0, Rounding::Prohibited));
    check(function::sqrt(1 / zero));
    check(function::median([Wide::from(1), Wide::from(1 / zero)]));
    // The standard makes each of these a size error.
    check(zero.pow(0));
    check(zero.pow(-1));
    check(dec!(-4).pow(dec!(0.5)));
    check(dec!(2).pow(999_999_999_999_999_999));
}

#[test]
fn a_decimal_never_overflows_in_silence() {
    let most = dec!(99999999999999999999999999999999999999);
    let message = "a result has more than 38 digits; start the expression from `.wide()`";
    check_fault(message, || most + most);
    check_fault(message, || most * 2);
    check_fault(message, || most + dec!(0.1));
    let mut field = SignedZoned::<38>::new(most);
    assert_eq!(field.try_add(most), Err(SizeError));
    field += most;
    assert_eq!(field, most - 1);
    assert!(most > dec!(0.1) && most.int() == i64::MAX);
    assert_eq!(Zoned::<20, 18>::new(most), 99);
}

#[test]
fn a_quotient_that_is_used_again_is_truncated() {
    assert_eq!(Zoned::<3, 2>::new(dec!(1) / 3 * 3), dec!(0.99));
    assert_eq!((dec!(2) / 3).wide(), dec!(0.66666666666666666666666666666666666666));
    assert_eq!(dec!(1.5) / dec!(0.008) * 2, 375);
}

#[test]
fn powers() {
    for (power, expected) in [
        (dec!(-1.5).pow(3), "-3.375"),
        (dec!(2).pow(-3), "0.125"),
        (dec!(3).pow(-2).truncated(30), "0.111111111111111111111111111111"),
        (dec!(7).pow(0), "1"),
        (dec!(0).pow(dec!(0.5)), "0"),
        (dec!(-2).pow(dec!(2.00)), "4"),
        (dec!(1.44).pow(dec!(0.5)), "1.2"),
        (dec!(1024).pow(dec!(-0.3)), "0.125"),
        (dec!(1.0001).pow(100_000).truncated(30), "22015.456048552198645701456581658715"),
        (dec!(-1).pow(999_999_999_999_999_999), "-1"),
        (dec!(0.5).pow(999_999_999_999_999_999), "0"),
        ((123_456_789_012_345_678 * dec!(1.0725).pow(dec!(2.583333))).truncated(2), "147924914737822659.03"),
    ] {
        assert_eq!(power.to_string(), expected);
    }
}
