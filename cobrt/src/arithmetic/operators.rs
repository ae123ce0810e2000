//! The operators between the kinds of number, and the kind that each gives.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Decimal, Double, Evaluate, Fixed, Operand, Quotient, Units, Value, Wide};
use crate::Number;
use crate::format::Format;
use crate::number::{Layout, digit_word};

/// Implements the four operators for a pair of types. Each result is its type and the function of the two operands.
macro_rules! operators {
    ([$($generics:tt)*] $left:ty, $right:ty: $sum:tt $difference:tt $product:tt $quotient:tt) => {
        operators!(@one [$($generics)*] $left, $right, Add add $sum);
        operators!(@one [$($generics)*] $left, $right, Sub sub $difference);
        operators!(@one [$($generics)*] $left, $right, Mul mul $product);
        operators!(@one [$($generics)*] $left, $right, Div div $quotient);
    };
    (@one [$($generics:tt)*] $left:ty, $right:ty, $operator:ident $method:ident ($output:ty, $function:expr)) => {
        impl<$($generics)*> $operator<$right> for $left {
            type Output = $output;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: $right) -> $output {
                $function(self.operand(), other.operand())
            }
        }
    };
}

macro_rules! fixed_operators {
    ($([$($generics:tt)*] $left:ty, $right:ty;)*) => {$(
        operators!([$($generics)*] $left, $right:
            (Decimal, sum) (Decimal, difference) (Decimal, product) (Quotient, quotient));
    )*};
}

macro_rules! wide_operators {
    ($([$($generics:tt)*] $left:ty, $right:ty;)*) => {$(
        operators!([$($generics)*] $left, $right:
            (Wide, wide_sum) (Wide, wide_difference) (Wide, wide_product) (Wide, wide_quotient));
    )*};
}

macro_rules! operators_of_fixed_with_others {
    ($([$($generics:tt)*] $left:ty;)*) => {$(
        operators!([$($generics)*] $left, Quotient:
            (Quotient, |fixed, lazy| lazy_sum(lazy, fixed))
            (Quotient, |fixed, lazy| -lazy_difference(lazy, fixed))
            (Wide, wide_product)
            (Wide, wide_quotient));
        wide_operators! {
            [$($generics)*] $left, Wide;
            [$($generics)*] $left, &Wide;
        }
    )*};
}

fixed_operators! {
    [V: Fixed] Decimal, V;
    [F: Format, V: Fixed] Number<F>, V;
    [] i64, Decimal;
    [F: Format] i64, Number<F>;
}

operators_of_fixed_with_others! {
    [] i64;
    [] Decimal;
    [F: Format] Number<F>;
}

operators!([V: Fixed] Quotient, V:
    (Quotient, lazy_sum) (Quotient, lazy_difference) (Wide, wide_product) (Wide, wide_quotient));

wide_operators! {
    [] Quotient, Quotient;
    [] Quotient, Wide;
    [] Quotient, &Wide;
    [V: Value] Wide, V;
    [V: Value] &Wide, V;
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn sum(left: Decimal, right: Decimal) -> Decimal {
    let (left, right, scale) = left.aligned(right);
    Decimal { units: left.plus(right), scale }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn difference(left: Decimal, right: Decimal) -> Decimal {
    let (left, right, scale) = left.aligned(right);
    Decimal { units: left.minus(right), scale }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn product(left: Decimal, right: Decimal) -> Decimal {
    Decimal { units: left.units.times(right.units), scale: left.scale.saturating_add(right.scale) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn quotient(dividend: Decimal, divisor: Decimal) -> Quotient {
    Quotient { dividend, divisor }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn lazy_sum(Quotient { dividend, divisor }: Quotient, other: Decimal) -> Quotient {
    quotient(sum(dividend, product(other, divisor)), divisor)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn lazy_difference(Quotient { dividend, divisor }: Quotient, other: Decimal) -> Quotient {
    quotient(difference(dividend, product(other, divisor)), divisor)
}

#[inline(never)]
fn wide_sum(left: impl Operand, right: impl Operand) -> Wide {
    left.into_wide().plus(right.into_wide())
}

#[inline(never)]
fn wide_difference(left: impl Operand, right: impl Operand) -> Wide {
    left.into_wide().minus(right.into_wide())
}

#[inline(never)]
fn wide_product(left: impl Operand, right: impl Operand) -> Wide {
    left.into_wide().times(right.into_wide())
}

#[inline(never)]
fn wide_quotient(left: impl Operand, right: impl Operand) -> Wide {
    left.into_wide().over(right.into_wide())
}

impl Neg for Decimal {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        Self { units: Units::from_small(0).minus(self.units), ..self }
    }
}

impl<F: Format> Neg for Number<F> {
    type Output = Decimal;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Decimal {
        -self.value()
    }
}

impl Neg for Quotient {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        Self { dividend: -self.dividend, ..self }
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated()
    }
}

impl Neg for &Wide {
    type Output = Wide;

    fn neg(self) -> Wide {
        self.clone().negated()
    }
}

macro_rules! comparisons {
    ($([$($generics:tt)*] $left:ty, $right:ty;)*) => {$(
        impl<$($generics)*> PartialEq<$right> for $left {
            comparisons!(@tests $right: eq is_eq);
        }

        impl<$($generics)*> PartialOrd<$right> for $left {
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[track_caller]
            fn partial_cmp(&self, other: &$right) -> Option<Ordering> {
                Some(comparisons!(@compare self, other: $right))
            }

            comparisons!(@tests $right: lt is_lt le is_le gt is_gt ge is_ge);
        }
    )*};
    (@tests $right:ty: $($method:ident $test:ident)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[track_caller]
        fn $method(&self, other: &$right) -> bool {
            comparisons!(@compare self, other: $right).$test()
        }
    )*};
    (@compare $this:ident, $other:ident: $right:ty) => {
        if const { Layout::orders_as_words(Self::LAYOUT, <$right>::LAYOUT) } {
            digit_word($this.field_bytes()).cmp(&digit_word($other.field_bytes()))
        } else {
            compare($this.operand(), $other.operand())
        }
    };
}

comparisons! {
    [V: Value] Decimal, V;
    [F: Format, V: Value] Number<F>, V;
    [V: Value] Quotient, V;
    [V: Value] Wide, V;
    [V: Value] Double, V;
    [] i64, Double;
    [] i64, Decimal;
    [F: Format] i64, Number<F>;
    [] i64, Quotient;
    [] i64, Wide;
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
fn compare(left: impl Operand, right: impl Operand) -> Ordering {
    match (left.as_decimal(), right.as_decimal()) {
        (Some(left), Some(right)) => left.compare(right),
        _ => left.into_wide().compare(&right.into_wide()),
    }
}

impl Eq for Decimal {}

impl Ord for Decimal {
    #[inline]
    #[track_caller]
    fn cmp(&self, other: &Self) -> Ordering {
        self.compare(*other)
    }
}

impl Eq for Wide {}

impl Ord for Wide {
    #[track_caller]
    fn cmp(&self, other: &Self) -> Ordering {
        compare(self.clone(), other.clone())
    }
}
