//! One prelude for each character set.

/// `$d` is a dollar sign, which a macro needs in order to define another.
macro_rules! preludes {
    ($d:tt $($(#[$doc:meta])* $module:ident: $charset:ident, $record:ident;)*) => {$(
        $(#[$doc])*
        pub mod $module {
            pub use crate::prelude::*;

            use crate::charset::$charset;
            use crate::{Float, Number, format};

            /// The code page of storage, which files that hold text need to know.
            pub const CODE_PAGE: &crate::charset::CodePage = <$charset as crate::charset::Charset>::PAGE;

            /// Borrowed text: see [`crate::Chars`].
            pub type Chars = crate::Chars<$charset>;
            /// Owned text of any length: see [`crate::TextBuf`].
            pub type TextBuf = crate::TextBuf<$charset>;
            /// `PIC X(N)`: see [`crate::Text`].
            pub type Text<const N: usize> = crate::Text<$charset, N>;
            /// `PIC X(N) JUSTIFIED RIGHT`: see [`crate::JustifiedText`].
            pub type JustifiedText<const N: usize> = crate::JustifiedText<$charset, N>;
            /// A numeric-edited field: see [`crate::Edited`].
            pub type Edited<P> = crate::Edited<$charset, P>;
            /// An alphanumeric-edited field: see [`crate::EditedText`].
            pub type EditedText<P> = crate::EditedText<$charset, P>;

            numbers!($charset: Zoned SignedZoned LeadingZoned LeadingSeparate TrailingSeparate);
            numbers!($charset: Packed SignedPacked Binary<I> FullBinary<I> Comp5<I> Native SignedNative);
            numbers!($charset: UncutBinary<I> CheckedPacked SignedCheckedPacked Comp6 Words SignedWords);
            numbers!($charset: Nibbles SignedNibbles TrailingNibbles EbcdicZoned SignedEbcdicZoned);
            numbers!($charset: Databus SignedDatabus DatabusPoint SignedDatabusPoint);
            floats!($charset: FloatShort FloatLong HexShort HexLong WordFloat DoubleWordFloat);

            /// A [`Float`] stored as [`format::ExternalFloat`].
            pub type ExternalFloat<const N: usize, const S: char, const I: usize, const P: char, const E: char> =
                Float<format::ExternalFloat<$charset, N, S, I, P, E>>;

            /// Makes a `#[repr(C)]` struct of fields a group item, and checks its size at compile time.
            ///
            /// The struct gains [`Storage`], and behaves as text: see the [guide](crate#records).
            #[doc(hidden)]
            #[macro_export]
            macro_rules! $record {
                ($d name:ty, $d size:expr) => {
                    $crate::__record!($crate::charset::$charset, $d name, $d size);
                };
            }
            #[doc(inline)]
            pub use $record as record;
        }
    )*};
}

macro_rules! numbers {
    ($charset:ident: $($name:ident $(<$integer:ident>)?)*) => {$(
        /// A [`Number`] of `D` digits, `S` of them decimal places,
        #[doc = concat!("stored as [`format::", stringify!($name), "`].")]
        pub type $name<$($integer,)? const D: usize, const S: i32 = 0> =
            Number<format::$name<$charset, $($integer,)? D, S>>;
    )*};
}

macro_rules! floats {
    ($charset:ident: $($name:ident)*) => {$(
        #[doc = concat!("A [`Float`] stored as [`format::", stringify!($name), "`].")]
        pub type $name = Float<format::$name<$charset>>;
    )*};
}

preludes! { $
    /// Everything that a program with ASCII storage needs.
    ascii: Ascii, __ascii_record;
    /// Everything that a program with storage in EBCDIC code page 037 needs.
    cp037: Cp037, __cp037_record;
    /// Everything that a program with storage in EBCDIC code page 500 needs.
    cp500: Cp500, __cp500_record;
    /// Everything that a program with storage in EBCDIC code page 1047 needs.
    cp1047: Cp1047, __cp1047_record;
    /// Everything that a program with storage in EBCDIC code page 1140 needs.
    cp1140: Cp1140, __cp1140_record;
    /// Everything that a program with storage in the EBCDIC of Univac's OS/3 needs.
    univac: Univac, __univac_record;
}
