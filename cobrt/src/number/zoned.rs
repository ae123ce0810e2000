//! Zoned decimal: a byte for each digit, whose high four bits are its *zone*.

use std::ops::Range;

use super::digits::{read_digits, write_marked_digits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SignPlace {
    None,
    /// In the zone of the first digit.
    First,
    /// In the zone of the last digit.
    Last,
    /// A character before the digits.
    Before,
    /// A character after the digits.
    After,
}

/// The conventions of one zoned format.
#[derive(Clone, Copy)]
pub(super) struct Zones {
    pub(super) sign: SignPlace,
    pub(super) ebcdic: bool,
}

impl Zones {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn magnitude(self, bytes: &[u8]) -> u128 {
        read_digits(&bytes[self.digits(bytes)])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store(self, bytes: &mut [u8], negative: bool, magnitude: u128) {
        let digits = self.digits(bytes);
        if self.sign == SignPlace::Last {
            write_marked_digits(bytes, magnitude, self.plain(), self.plain() ^ self.signed(negative));
        } else {
            write_marked_digits(&mut bytes[digits], magnitude, self.plain(), 0);
            self.set_sign(bytes, negative);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_minus(self, bytes: &[u8]) -> bool {
        let byte = bytes[self.sign_index(bytes)];
        match self.sign {
            SignPlace::None => false,
            SignPlace::First | SignPlace::Last => {
                byte & 0xF0 == self.signed(true) || self.ebcdic && byte & 0xF0 == 0xB0
            }
            SignPlace::Before | SignPlace::After => byte == self.separate(true),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_sign(self, bytes: &mut [u8], negative: bool) {
        let byte = &mut bytes[self.sign_index(bytes)];
        match self.sign {
            SignPlace::None => {}
            SignPlace::First | SignPlace::Last => *byte = *byte & 0x0F | self.signed(negative),
            SignPlace::Before | SignPlace::After => *byte = self.separate(negative),
        }
    }

    pub(super) fn is_valid(self, bytes: &[u8]) -> bool {
        let sign_index = self.sign_index(bytes);
        bytes.iter().enumerate().all(|(index, &byte)| match self.sign {
            SignPlace::First | SignPlace::Last if index == sign_index => self.is_digit(self.without_sign(byte)),
            SignPlace::Before | SignPlace::After if index == sign_index => {
                byte == self.separate(false) || byte == self.separate(true)
            }
            _ => self.is_digit(byte),
        })
    }

    /// Copies the digits, valid or not, without the sign.
    pub(super) fn read_characters(self, bytes: &[u8], characters: &mut [u8]) {
        characters.copy_from_slice(&bytes[self.digits(bytes)]);
        if matches!(self.sign, SignPlace::First | SignPlace::Last) {
            let index = self.sign_index(bytes);
            characters[index] = self.without_sign(bytes[index]);
        }
    }

    /// Replaces the digits and keeps the sign, unless its place no longer holds a digit.
    pub(super) fn write_characters(self, bytes: &mut [u8], characters: &[u8]) {
        let (digits, index) = (self.digits(bytes), self.sign_index(bytes));
        let old = bytes[index];
        bytes[digits].copy_from_slice(characters);
        let had_sign = matches!(self.sign, SignPlace::First | SignPlace::Last) && self.without_sign(old) != old;
        if had_sign && self.is_digit(bytes[index]) {
            bytes[index] = old & 0xF0 | bytes[index] & 0x0F;
        }
    }

    fn without_sign(self, byte: u8) -> u8 {
        if [self.signed(false), self.signed(true)].contains(&(byte & 0xF0)) { byte & 0x0F | self.plain() } else { byte }
    }

    fn is_digit(self, byte: u8) -> bool {
        byte ^ self.plain() <= 9
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn digits(self, bytes: &[u8]) -> Range<usize> {
        usize::from(self.sign == SignPlace::Before)..bytes.len() - usize::from(self.sign == SignPlace::After)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sign_index(self, bytes: &[u8]) -> usize {
        if matches!(self.sign, SignPlace::First | SignPlace::Before) { 0 } else { bytes.len() - 1 }
    }

    /// The zone of a digit without a sign.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain(self) -> u8 {
        if self.ebcdic { 0xF0 } else { 0x30 }
    }

    /// The zone of a digit with a sign.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed(self, negative: bool) -> u8 {
        match (self.ebcdic, negative) {
            (false, false) => 0x30,
            (false, true) => 0x70,
            (true, false) => 0xC0,
            (true, true) => 0xD0,
        }
    }

    /// The character `+` or `-`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn separate(self, negative: bool) -> u8 {
        match (self.ebcdic, negative) {
            (false, false) => b'+',
            (false, true) => b'-',
            (true, false) => 0x4E,
            (true, true) => 0x60,
        }
    }
}
