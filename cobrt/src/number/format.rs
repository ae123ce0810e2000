//! The ways in which a [`Number`](crate::Number) or a [`Float`](crate::Float) can be stored.
//!
//! Programs use the aliases of a prelude, such as [`ascii::Zoned`](crate::ascii::Zoned), and seldom name these markers.
//! `C` is the character set, `D` the number of digits and `S` the number of decimal places. A PICTURE with `P` makes
//! `S` negative or greater than `D`.

use std::marker::PhantomData;

use bytemuck::{Pod, Zeroable};

use self::sizes::{Digits, Integer, Sizes};
use super::layout::{Encoding, Layout, Range};
use super::vendor::Vendor;
use super::zoned::SignPlace;
use crate::charset::Charset;
pub use crate::float::format::*;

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
        $name:ident<C $(, $integer:ident)?> {
            bytes: $bytes:ty, signed: $signed:expr, encoding: $encoding:expr, $(then: $refined:ident,)?
            example: <$($parameter:tt),*> $stored:expr,
        }
    )*) => {$(
        $(#[$doc])*
        ///
        /// ```
        /// use cobrt::{Number, ascii::*};
        ///
        #[doc = concat!("let field: ", stringify!($name<$($parameter),*>), " = Number::new(-1234);")]
        #[doc = concat!("assert_eq!(field.as_ref(), ", stringify!($stored), ");")]
        /// ```
        #[repr(transparent)]
        #[derive(Clone, Copy, Pod, Zeroable)]
        pub struct $name<C, $($integer,)? const D: usize, const S: i32>(PhantomData<(C, $($integer)?)>);

        impl<C: Charset, $($integer: Integer,)? const D: usize, const S: i32> Format for $name<C, $($integer,)? D, S>
        where
            Digits<D>: Sizes,
        {
            type Charset = C;
            type Bytes = $bytes;

            const LAYOUT: &'static Layout =
                &Layout::new($encoding, D, S, $signed, size_of::<$bytes>(), C::PAGE)$(.$refined())?;
        }
    )*};
}

formats! {
    /// `PIC 9`: a character for each digit.
    Zoned<C> {
        bytes: [u8; D], signed: false, encoding: Encoding::Zoned(SignPlace::None),
        example: <3> b"234",
    }
    /// `PIC S9`: the last digit carries the sign.
    SignedZoned<C> {
        bytes: [u8; D], signed: true, encoding: Encoding::Zoned(SignPlace::Last),
        example: <3> b"23t",
    }
    /// `SIGN LEADING`: the first digit carries the sign.
    LeadingZoned<C> {
        bytes: [u8; D], signed: true, encoding: Encoding::Zoned(SignPlace::First),
        example: <3> b"r34",
    }
    /// `SIGN LEADING SEPARATE`: `+` or `-`, then the digits.
    LeadingSeparate<C> {
        bytes: <Digits<D> as Sizes>::Separate, signed: true, encoding: Encoding::Zoned(SignPlace::Before),
        example: <3> b"-234",
    }
    /// `SIGN TRAILING SEPARATE`: the digits, then `+` or `-`.
    TrailingSeparate<C> {
        bytes: <Digits<D> as Sizes>::Separate, signed: true, encoding: Encoding::Zoned(SignPlace::After),
        example: <3> b"234-",
    }
    /// `PIC 9 COMP-3`: two digits to a byte, then the sign `F`.
    Packed<C> {
        bytes: <Digits<D> as Sizes>::Packed, signed: false, encoding: Encoding::Packed,
        example: <4> [0x01, 0x23, 0x4F],
    }
    /// `PIC S9 COMP-3`: two digits to a byte, then the sign `C` or `D`.
    SignedPacked<C> {
        bytes: <Digits<D> as Sizes>::Packed, signed: true, encoding: Encoding::Packed,
        example: <3> [0x23, 0x4D],
    }
    /// `COMP`: a big-endian `I`. What is stored is cut to `D` digits.
    Binary<C, I> {
        bytes: I::Bytes, signed: I::SIGNED, encoding: Encoding::BigEndian(Range::Digits),
        example: <u16, 3> 234_u16.to_be_bytes(),
    }
    /// `COMP-X`, or `COMP` without truncation: a big-endian `I` that uses its whole range.
    /// An array of `u8` or `i8` stands for an integer of any other size.
    FullBinary<C, I> {
        bytes: I::Bytes, signed: I::SIGNED, encoding: Encoding::BigEndian(Range::Whole),
        example: <u16, 3> 1234_u16.to_be_bytes(),
    }
    /// `COMP-5`: a little-endian `I` that uses its whole range.
    Comp5<C, I> {
        bytes: I::Bytes, signed: I::SIGNED, encoding: Encoding::LittleEndian,
        example: <i16, 3> (-1234_i16).to_le_bytes(),
    }
    /// `COMP` under IBM's `NOTRUNC`: like [`FullBinary`], but a value of more than `D` digits is a size error.
    UncutBinary<C, I> {
        bytes: I::Bytes, signed: I::SIGNED, encoding: Encoding::BigEndian(Range::Uncut),
        example: <u16, 3> 1234_u16.to_be_bytes(),
    }
    /// [`Packed`] on System/360, where computing with a bad digit or sign raises a [`Fault`](crate::Fault).
    CheckedPacked<C> {
        bytes: <Digits<D> as Sizes>::Packed, signed: false, encoding: Encoding::Packed, then: checked,
        example: <4> [0x01, 0x23, 0x4F],
    }
    /// [`CheckedPacked`] with a sign.
    SignedCheckedPacked<C> {
        bytes: <Digits<D> as Sizes>::Packed, signed: true, encoding: Encoding::Packed, then: checked,
        example: <3> [0x23, 0x4D],
    }
    /// `COMP-6`: two digits to a byte, and no sign.
    Comp6<C> {
        bytes: <Digits<D> as Sizes>::Halves, signed: false, encoding: Encoding::Vendor(Vendor::Comp6),
        example: <3> [0x02, 0x34],
    }
    /// Burroughs `COMP`: 39 bits of magnitude in each of one or two 48-bit words, the low bits first.
    Words<C> {
        bytes: <Digits<D> as Sizes>::Words, signed: false, encoding: Encoding::Vendor(Vendor::Words),
        example: <4> [0, 0, 0, 0, 0x04, 0xD2],
    }
    /// [`Words`] with a sign in bit 46.
    SignedWords<C> {
        bytes: <Digits<D> as Sizes>::Words, signed: true, encoding: Encoding::Vendor(Vendor::Words),
        example: <4> [0x40, 0, 0, 0, 0x04, 0xD2],
    }
    /// Burroughs `COMP-2`: four bits to a digit. A last half-byte that is left over is not touched.
    Nibbles<C> {
        bytes: <Digits<D> as Sizes>::Halves, signed: false, encoding: Encoding::Vendor(Vendor::Nibbles),
        example: <3> [0x23, 0x40],
    }
    /// [`Nibbles`] after the sign `C` or `D`.
    SignedNibbles<C> {
        bytes: <Digits<D> as Sizes>::Packed, signed: true, encoding: Encoding::Vendor(Vendor::SignThenNibbles),
        example: <3> [0xD2, 0x34],
    }
    /// [`Nibbles`] before the sign `C` or `D`.
    TrailingNibbles<C> {
        bytes: <Digits<D> as Sizes>::Packed, signed: true, encoding: Encoding::Vendor(Vendor::NibblesThenSign),
        example: <2> [0x34, 0xD0],
    }
    /// Datapoint `DATABUS` with no decimal places: digits after spaces.
    Databus<C> {
        bytes: [u8; D], signed: false, encoding: Encoding::Vendor(Vendor::Databus),
        example: <6> b"  1234",
    }
    /// [`Databus`] with a minus before the first digit. If there is no room for it, storing raises a
    /// [`Fault`](crate::Fault).
    SignedDatabus<C> {
        bytes: [u8; D], signed: true, encoding: Encoding::Vendor(Vendor::Databus),
        example: <6> b" -1234",
    }
    /// [`Databus`] with a point and decimal places.
    DatabusPoint<C> {
        bytes: <Digits<D> as Sizes>::Separate, signed: false, encoding: Encoding::Vendor(Vendor::Databus),
        example: <6, 1> b" 1234.0",
    }
    /// [`SignedDatabus`] with a point and decimal places.
    SignedDatabusPoint<C> {
        bytes: <Digits<D> as Sizes>::Separate, signed: true, encoding: Encoding::Vendor(Vendor::Databus),
        example: <6, 1> b"-1234.0",
    }
    /// Datapoint `EBCDIC`: [`Zoned`] in EBCDIC, whatever the character set of the program.
    EbcdicZoned<C> {
        bytes: [u8; D], signed: false, encoding: Encoding::Vendor(Vendor::Ebcdic),
        example: <2> [0xF3, 0xF4],
    }
    /// [`EbcdicZoned`] whose last digit carries the sign.
    SignedEbcdicZoned<C> {
        bytes: [u8; D], signed: true, encoding: Encoding::Vendor(Vendor::Ebcdic),
        example: <2> [0xF3, 0xD4],
    }
    /// An unsigned item of up to 18 digits whose bytes nothing sees, held as an aligned machine integer.
    Native<C> {
        bytes: <Digits<D> as Sizes>::Native, signed: false, encoding: Encoding::Native,
        example: <3> 234_i32.to_ne_bytes(),
    }
    /// A signed item of up to 18 digits whose bytes nothing sees, held as an aligned machine integer.
    SignedNative<C> {
        bytes: <Digits<D> as Sizes>::Native, signed: true, encoding: Encoding::Native,
        example: <3> (-234_i32).to_ne_bytes(),
    }
}

/// Array lengths cannot be computed from const parameters, so they are listed.
mod sizes {
    use bytemuck::Pod;

    pub struct Digits<const D: usize>;

    #[diagnostic::on_unimplemented(message = "a numeric field has 1 to 38 digits")]
    pub trait Sizes {
        type Packed: Pod;
        type Separate: Pod;
        type Halves: Pod;
        type Words: Pod;
        type Native: Pod;
    }

    #[diagnostic::on_unimplemented(message = "a binary field is an integer of 1 to 8 bytes")]
    pub trait Integer: Pod {
        type Bytes: Pod;
        const SIGNED: bool;
    }

    macro_rules! sizes {
        ($native:ty: $($digits:literal)*) => {$(
            impl Sizes for Digits<$digits> {
                type Packed = [u8; $digits / 2 + 1];
                type Separate = [u8; $digits + 1];
                type Halves = [u8; usize::div_ceil($digits, 2)];
                type Words = [u8; if $digits <= 11 { 6 } else { 12 }];
                type Native = $native;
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

    macro_rules! odd_integers {
        ($($size:literal)*) => {$(
            impl Integer for [u8; $size] {
                type Bytes = Self;
                const SIGNED: bool = false;
            }

            impl Integer for [i8; $size] {
                type Bytes = Self;
                const SIGNED: bool = true;
            }
        )*};
    }

    odd_integers!(3 5 6 7);
    sizes!(i32: 1 2 3 4 5 6 7 8 9);
    sizes!(i64: 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38);
    integers!(u8 i8 u16 i16 u32 i32 u64 i64);
}
