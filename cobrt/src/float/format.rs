//! The ways in which a [`Float`](crate::Float) can be stored.

use std::marker::PhantomData;

use bytemuck::{Pod, Zeroable};

use super::layout::{FloatLayout, Notation};
use crate::charset::Charset;

/// The USAGE of a floating-point field.
///
/// ```
/// use cobrt::{Float, ascii::*, format::FloatFormat};
///
/// fn half<F: FloatFormat>() -> Float<F> {
///     Float::new(dec!(0.5))
/// }
/// let field: HexShort = half();
/// assert_eq!(field.as_ref(), [0x40, 0x80, 0, 0]);
/// ```
pub trait FloatFormat: Pod {
    /// The character set of the program that the field belongs to.
    type Charset: Charset;

    #[doc(hidden)]
    type Bytes: Pod;

    #[doc(hidden)]
    const LAYOUT: &'static FloatLayout;
}

macro_rules! formats {
    ($($(#[$doc:meta])* $name:ident: $layout:ident, $size:literal;)*) => {$(
        $(#[$doc])*
        ///
        /// ```
        /// use cobrt::ascii::*;
        ///
        #[doc = concat!("let field = ", stringify!($name), "::new(dec!(2.5));")]
        #[doc = concat!("assert!(field.value() == dec!(2.5) && size_of_val(&field) == ", $size, ");")]
        /// ```
        #[repr(transparent)]
        #[derive(Clone, Copy, Pod, Zeroable)]
        pub struct $name<C>(PhantomData<C>);

        impl<C: Charset> FloatFormat for $name<C> {
            type Charset = C;
            type Bytes = [u8; $size];

            const LAYOUT: &'static FloatLayout = &FloatLayout::$layout;
        }
    )*};
}

formats! {
    /// GnuCOBOL's `COMP-1` and `FLOAT-SHORT`: a little-endian `f32`.
    FloatShort: Ieee, 4;
    /// GnuCOBOL's `COMP-2` and `FLOAT-LONG`: a little-endian `f64`.
    FloatLong: Ieee, 8;
    /// `COMP-1` of System/360: a sign, a power of 16 and a fraction of 24 bits.
    HexShort: Hexadecimal, 4;
    /// `COMP-2` of System/360, whose fraction has 56 bits.
    HexLong: Hexadecimal, 8;
    /// Burroughs `COMP-4`: 11 digits in one word. The bits are not those of the machine.
    WordFloat: Word, 6;
    /// Burroughs `COMP-5`: an `f64` in two words. The bits are not those of the machine.
    DoubleWordFloat: DoubleWord, 12;
}

/// External floating point of `N` characters. The other parameters follow the PICTURE: the sign, the digits before
/// the point, the point (`'.'`, `','` or `'V'`) and the sign of the exponent.
///
/// ```
/// use cobrt::ascii::*;
///
/// let reading = ExternalFloat::<10, '+', 1, '.', '+'>::new(1248); // PIC +9.999E+99
/// assert_eq!(*reading.chars(), "+1.248E+03");
/// ```
#[repr(transparent)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ExternalFloat<C, const N: usize, const S: char, const I: usize, const P: char, const E: char>(
    PhantomData<C>,
);

impl<C: Charset, const N: usize, const S: char, const I: usize, const P: char, const E: char> FloatFormat
    for ExternalFloat<C, N, S, I, P, E>
{
    type Charset = C;
    type Bytes = [u8; N];

    const LAYOUT: &'static FloatLayout = &FloatLayout::Characters(Notation::new(N, S, I, P, E));
}
