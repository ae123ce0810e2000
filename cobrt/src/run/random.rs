//! `FUNCTION RANDOM`.

use super::RunUnit;
use crate::{Decimal, Subscript, Value, dec};

/// SplitMix64. It is written out so that a seed gives the same numbers in every release.
#[derive(Default)]
pub(super) struct Generator(u64);

impl Generator {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }
}

impl RunUnit {
    /// `FUNCTION RANDOM`: the next number of nine places from 0 up to, but not including, 1. The first seed is 0.
    pub fn random(&mut self) -> Decimal {
        let billionths = (u128::from(self.random.next()) * 1_000_000_000) >> u64::BITS;
        billionths as i64 * dec!(0.000000001)
    }

    /// `FUNCTION RANDOM (seed)`: the first number of the sequence that the integer part of `seed` names.
    #[track_caller]
    pub fn random_seeded(&mut self, seed: impl Value) -> Decimal {
        self.random = Generator(seed.position().cast_unsigned());
        self.random()
    }
}
