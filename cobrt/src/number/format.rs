//! The ways in which a [`Number`](crate::Number) can be stored.
//!
//! Programs use the aliases of a prelude, such as [`ascii::Zoned`](crate::ascii::Zoned), and seldom name these markers.
//! `C` is the character set, `D` the number of digits and `S` the number of decimal places. A PICTURE with `P` makes
//! `S` negative or greater than `D`.

use std::marker::PhantomData;

use bytemuck::{Pod, Zeroable};

use super::layout::{Encoding, Layout, Range};
use super::zoned::SignPlace;
use crate::charset::Charset;

/// The PICTURE and USAGE of a numeric field.
///
/// ```
/// use cobrt::{Number, ascii::Packed, format::Format};
///
/// fn double<F: Format>(field: &mut Number<F>) {
///     *field += field.value();
/// }
/// let mut count = Packed::<3>::new(21);
/// double(&mut count);
/// assert_eq!(count, 42);
/// ```
pub trait Format: Pod {
    /// The character set of the program that the field belongs to.
    type Charset: Charset;

    #[doc(hidden)]
    type Bytes: Pod;

    #[doc(hidden)]
    const LAYOUT: &'static Layout;
}

macro_rules! formats {
    ($(
        $(#[$doc:meta])*
        $name:ident<C $(, $integer:ident)?> { bytes: $bytes:ty, signed: $signed:expr, encoding: $encoding:expr }
    )*) => {$(
        $(#[$doc])*
        #[repr(transparent)]
        #[derive(Clone, Copy, Pod, Zeroable)]
        pub struct $name<C, $($integer,)? const D: usize, const S: i32>(PhantomData<(C, $($integer)?)>);

        impl<C: Charset, $($integer: Integer,)? const D: usize, const S: i32> Format for $name<C, $($integer,)? D, S>
        where
            Digits<D>: Sizes,
        {
            type Charset = C;
            type Bytes = $bytes;

            const LAYOUT: &'static Layout = &Layout::new($encoding, D, S, $signed, size_of::<$bytes>(), C::PAGE);
        }
    )*};
}

formats! {
    /// `PIC 9`: a character for each digit.
    Zoned<C> { bytes: [u8; D], signed: false, encoding: Encoding::Zoned(SignPlace::None) }
    /// `PIC S9`: the last digit carries the sign.
    SignedZoned<C> { bytes: [u8; D], signed: true, encoding: Encoding::Zoned(SignPlace::Last) }
    /// `SIGN LEADING`: the first digit carries the sign.
    LeadingZoned<C> { bytes: [u8; D], signed: true, encoding: Encoding::Zoned(SignPlace::First) }
    /// `SIGN LEADING SEPARATE`: `+` or `-`, then the digits.
    LeadingSeparate<C> { bytes: <Digits<D> as Sizes>::Separate, signed: true, encoding: Encoding::Zoned(SignPlace::Before) }
    /// `SIGN TRAILING SEPARATE`: the digits, then `+` or `-`.
    TrailingSeparate<C> { bytes: <Digits<D> as Sizes>::Separate, signed: true, encoding: Encoding::Zoned(SignPlace::After) }
    /// `PIC 9 COMP-3`: two digits to a byte, then the sign `F`.
    Packed<C> { bytes: <Digits<D> as Sizes>::Packed, signed: false, encoding: Encoding::Packed }
    /// `PIC S9 COMP-3`: two digits to a byte, then the sign `C` or `D`.
    SignedPacked<C> { bytes: <Digits<D> as Sizes>::Packed, signed: true, encoding: Encoding::Packed }
    /// `COMP`: a big-endian `I`. What is stored is cut to `D` digits.
    Binary<C, I> { bytes: I::Bytes, signed: I::SIGNED, encoding: Encoding::BigEndian(Range::Digits) }
    /// `COMP-X`, or `COMP` without truncation: a big-endian `I` that uses its whole range.
    FullBinary<C, I> { bytes: I::Bytes, signed: I::SIGNED, encoding: Encoding::BigEndian(Range::Whole) }
    /// `COMP-5`: a little-endian `I` that uses its whole range.
    Comp5<C, I> { bytes: I::Bytes, signed: I::SIGNED, encoding: Encoding::LittleEndian }
    /// An unsigned item of up to 18 digits whose bytes nothing sees, held as an aligned machine integer.
    Native<C> { bytes: i64, signed: false, encoding: Encoding::Native }
    /// A signed item of up to 18 digits whose bytes nothing sees, held as an aligned machine integer.
    SignedNative<C> { bytes: i64, signed: true, encoding: Encoding::Native }
}

use sizes::{Digits, Integer, Sizes};

/// Array lengths cannot be computed from const parameters, so they are listed.
mod sizes {
    use bytemuck::Pod;

    pub struct Digits<const D: usize>;

    #[diagnostic::on_unimplemented(message = "a numeric field has 1 to 38 digits")]
    pub trait Sizes {
        type Packed: Pod;
        type Separate: Pod;
    }

    #[diagnostic::on_unimplemented(message = "a binary field is an integer of 8, 16, 32 or 64 bits")]
    pub trait Integer: Pod {
        type Bytes: Pod;
        const SIGNED: bool;
    }

    macro_rules! sizes {
        ($($digits:literal)*) => {$(
            impl Sizes for Digits<$digits> {
                type Packed = [u8; $digits / 2 + 1];
                type Separate = [u8; $digits + 1];
            }
        )*};
    }

    macro_rules! integers {
        ($($integer:ty)*) => {$(
            impl Integer for $integer {
                type Bytes = [u8; size_of::<$integer>()];
                const SIGNED: bool = <$integer>::MIN != 0;
            }
        )*};
    }

    sizes!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38);
    integers!(u8 i8 u16 i16 u32 i32 u64 i64);
}
