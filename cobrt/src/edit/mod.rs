//! PICTURE editing.

mod compile;
mod pattern;
mod template;

use std::fmt;
use std::marker::PhantomData;

use bytemuck::{Pod, Zeroable};

pub use compile::{Compiled, picture_length};
pub use pattern::Pattern;
use template::Template;

use crate::arithmetic::{Operand, power_of_ten};
use crate::charset::Charset;
use crate::number::{Overflow, parse_moved_text};
use crate::text::text_field;
use crate::{Decimal, Rounding, SPACES, SizeError, Source, Storage, Value};

/// An editing PICTURE, declared by [`picture!`](crate::picture).
///
/// ```
/// use cobrt::{Picture, ascii::*};
///
/// fn print<P: Picture>(amount: Decimal) -> String {
///     Edited::<P>::new(amount).to_string()
/// }
/// picture!(Cheque = "$**9.99");
/// assert_eq!(print::<Cheque>(dec!(7.5)), "$**7.50");
/// ```
pub trait Picture: Pod {
    #[doc(hidden)]
    type Bytes: Pod + AsRef<[u8]> + AsMut<[u8]>;

    #[doc(hidden)]
    const PATTERN: &'static Pattern<'static>;
}

/// Declares a [`Picture`] for [`Edited`] or [`EditedText`], and compiles it at compile time.
///
/// The text is as in COBOL, in upper case, with `$` for the currency symbol. A character that is no PICTURE symbol is
/// inserted as it is. The options `decimal_comma`, `blank_when_zero` and `currency = 'c'` may follow, in that order.
///
/// ```
/// use cobrt::ascii::*;
///
/// picture!(
///     /// An amount in francs.
///     Francs = "$$.$$9,99", decimal_comma, blank_when_zero, currency = 'F'
/// );
/// assert_eq!(Edited::<Francs>::new(dec!(1234.5)), "F1.234,50");
/// assert_eq!(Edited::<Francs>::new(0), SPACES);
/// ```
#[macro_export]
macro_rules! picture {
    ($(#[$attribute:meta])* $name:ident = $text:literal $(, $option:ident $(= $value:literal)?)* $(,)?) => {
        $(#[$attribute])*
        #[repr(transparent)]
        #[derive(Clone, Copy, $crate::bytemuck::Pod, $crate::bytemuck::Zeroable)]
        #[bytemuck(crate = "::cobrt::bytemuck")]
        pub struct $name(());

        impl $crate::Picture for $name {
            type Bytes = [u8; $crate::picture_length($text)];

            const PATTERN: &'static $crate::Pattern<'static> =
                &$crate::Compiled::<{ $crate::picture_length($text) }>::new($text)
                    $(.$option($($value)?))*
                    .finish()
                    .pattern();
        }
    };
}

/// A numeric-edited field. It receives as a number does, and sends as text.
///
/// ```
/// use cobrt::ascii::*;
///
/// picture!(Price = "$$$,$$9.99CR");
/// let price = Edited::<Price>::new(dec!(-1234.567));
/// assert_eq!(price, " $1,234.56CR");
/// assert_eq!(price.value(), dec!(-1234.56));
/// ```
#[repr(transparent)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Edited<C, P>(P::Bytes, PhantomData<C>)
where
    P: Picture;

impl<C: Charset, P: Picture> Edited<C, P> {
    /// A field to which `value` has been moved.
    #[inline]
    pub fn new(value: impl Value) -> Self {
        let mut edited = Self::default();
        edited.set(value);
        edited
    }

    /// Edits `value`, dropping the digits at either end for which there is no room. An undefined value changes nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(&mut self, value: impl Value) {
        _ = self.assign(value.operand(), Rounding::Truncation, Overflow::Cut);
    }

    /// `ROUNDED`: like [`set`](Self::set), but rounds to the nearest, and a half away from zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_rounded(&mut self, value: impl Value) {
        _ = self.assign(value.operand(), Rounding::NearestAwayFromZero, Overflow::Cut);
    }

    /// `ON SIZE ERROR`: edits `value` unless it is undefined or its integer part does not fit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_set(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.assign(value.operand(), Rounding::Truncation, Overflow::Refuse)
    }

    /// `ROUNDED` with `ON SIZE ERROR`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_set_rounded(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.assign(value.operand(), Rounding::NearestAwayFromZero, Overflow::Refuse)
    }

    /// `MOVE` of text, read as [`Number::set_text`](crate::Number::set_text) reads it.
    pub fn set_text<S: Source<C>>(&mut self, text: S) {
        let (negative, magnitude) =
            parse_moved_text(&text.stored(), S::REPEATS, C::PAGE, Self::DIGITS, P::PATTERN.scale);
        P::PATTERN.edit_large(self.0.as_mut(), C::PAGE, negative, magnitude);
    }

    /// De-editing: the number that the characters stand for.
    pub fn value(&self) -> Decimal {
        P::PATTERN.value(self.0.as_ref(), C::PAGE, Self::DIGITS)
    }

    const DIGITS: u32 = {
        assert!(matches!(P::PATTERN.digits, 1..=38), "a numeric-edited field has 1 to 38 digits");
        P::PATTERN.digits
    };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn assign(&mut self, value: impl Operand, rounding: Rounding, overflow: Overflow) -> Result<(), SizeError> {
        match value.small(P::PATTERN.scale, rounding) {
            Some(units) if u128::from(units.unsigned_abs()) < power_of_ten(Self::DIGITS) => {
                self.edit(units);
                Ok(())
            }
            _ => P::PATTERN.assign(self.0.as_mut(), C::PAGE, value, rounding, overflow),
        }
    }

    /// The kernel of this picture: the general code, specialised by a constant pattern.
    #[inline(never)]
    fn edit(&mut self, units: i64) {
        match const { &Template::new(P::PATTERN, C::PAGE) } {
            Some(template) => template.edit(P::PATTERN, self.0.as_mut(), C::PAGE, units),
            None => P::PATTERN.edit(self.0.as_mut(), C::PAGE, units < 0, units.unsigned_abs().into()),
        }
    }
}

impl<C: Charset, P: Picture> Default for Edited<C, P> {
    fn default() -> Self {
        let mut zero = Self::zeroed();
        P::PATTERN.edit_large(zero.0.as_mut(), C::PAGE, false, 0);
        zero
    }
}

impl<C: Charset, P: Picture> Storage for Edited<C, P> {
    type Charset = C;
}

text_field!([C: Charset, P: Picture,] Edited<C, P>);

/// An alphanumeric-edited field: text with `B`, `0` and `/` inserted.
///
/// ```
/// use cobrt::ascii::*;
///
/// picture!(Date = "XX/XXXBX(4)");
/// assert_eq!(EditedText::<Date>::new("31JAN2024"), "31/JAN 2024");
/// ```
#[repr(transparent)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct EditedText<C, P>(P::Bytes, PhantomData<C>)
where
    P: Picture;

impl<C: Charset, P: Picture> EditedText<C, P> {
    /// A field to which `source` has been moved.
    pub fn new(source: impl Source<C>) -> Self {
        let mut edited = Self::zeroed();
        edited.set(source);
        edited
    }

    /// `MOVE`: copies `source` around the inserted characters, cut or padded with spaces on the right.
    pub fn set<S: Source<C>>(&mut self, source: S) {
        P::PATTERN.edit_text(self.0.as_mut(), C::PAGE, &source.stored(), S::REPEATS);
    }
}

impl<C: Charset, P: Picture> Default for EditedText<C, P> {
    fn default() -> Self {
        Self::new(SPACES)
    }
}

impl<C: Charset, P: Picture> Storage for EditedText<C, P> {
    type Charset = C;
}

text_field!([C: Charset, P: Picture,] EditedText<C, P>);
