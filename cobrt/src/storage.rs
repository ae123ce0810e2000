//! Fields and records as bytes.

use std::ops::Range;

use bytemuck::{Pod, bytes_of, bytes_of_mut};

use crate::charset::Charset;
use crate::float::FloatLayout;
use crate::number::Layout;
use crate::{Chars, Fault, Source, Subscript};

/// A field, table or record: plain bytes that can be seen as text or, as `REDEFINES` does, as another type.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut date = Zoned::<8>::new(20240131);
/// assert_eq!(*date.view::<Zoned<4>>(), 2024);
/// *date.view_at_mut::<Zoned<2>>(4) += 2;
/// assert_eq!(*date.chars(), "20240331");
/// ```
pub trait Storage: Pod {
    /// The character set of its text and of its zoned digits.
    type Charset: Charset;

    /// The layout of a numeric field, by whose value it sorts.
    #[doc(hidden)]
    const NUMBER: Option<&'static Layout> = None;

    /// The same for a floating-point field.
    #[doc(hidden)]
    const FLOAT: Option<&'static FloatLayout> = None;

    /// The value whose bytes are `source`, moved as text.
    #[inline]
    fn filled(source: impl Source<Self::Charset>) -> Self {
        let mut storage = Self::zeroed();
        storage.chars_mut().set(source);
        storage
    }

    /// The bytes as text.
    #[inline]
    fn chars(&self) -> &Chars<Self::Charset> {
        Chars::from_bytes(bytes_of(self))
    }

    /// The bytes as text that can be changed.
    #[inline]
    fn chars_mut(&mut self) -> &mut Chars<Self::Charset> {
        Chars::from_bytes_mut(bytes_of_mut(self))
    }

    /// The leading bytes as a `T`. A `T` that is too long does not compile.
    #[inline]
    fn view<T: Pod>(&self) -> &T {
        const { assert!(size_of::<T>() <= size_of::<Self>(), "a view cannot be longer than its storage") };
        view_at(bytes_of(self), 0)
    }

    /// [`view`](Self::view) as a receiver.
    #[inline]
    fn view_mut<T: Pod>(&mut self) -> &mut T {
        const { assert!(size_of::<T>() <= size_of::<Self>(), "a view cannot be longer than its storage") };
        view_at_mut(bytes_of_mut(self), 0)
    }

    /// The bytes from `offset`, which counts from 0, as a `T`. A view that is not inside raises a [`Fault`].
    #[inline]
    #[track_caller]
    fn view_at<T: Pod>(&self, offset: impl Subscript) -> &T {
        view_at(bytes_of(self), offset.position())
    }

    /// [`view_at`](Self::view_at) as a receiver.
    #[inline]
    #[track_caller]
    fn view_at_mut<T: Pod>(&mut self, offset: impl Subscript) -> &mut T {
        view_at_mut(bytes_of_mut(self), offset.position())
    }
}

#[inline]
#[track_caller]
pub(crate) fn view_at<T: Pod>(bytes: &[u8], offset: i64) -> &T {
    const { assert!(align_of::<T>() == 1, "a native field cannot be part of a view") };
    bytemuck::from_bytes(&bytes[view_range(offset, size_of::<T>(), bytes.len())])
}

#[inline]
#[track_caller]
pub(crate) fn view_at_mut<T: Pod>(bytes: &mut [u8], offset: i64) -> &mut T {
    const { assert!(align_of::<T>() == 1, "a native field cannot be part of a view") };
    let range = view_range(offset, size_of::<T>(), bytes.len());
    bytemuck::from_bytes_mut(&mut bytes[range])
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
fn view_range(offset: i64, length: usize, size: usize) -> Range<usize> {
    match usize::try_from(offset) {
        Ok(start) if length <= size && start <= size - length => start..start + length,
        _ => raise_outside(offset, length, size),
    }
}

#[cold]
#[track_caller]
fn raise_outside(offset: i64, length: usize, size: usize) -> ! {
    let (first, last) = (i128::from(offset) + 1, i128::from(offset) + length as i128);
    Fault::raise(format!("bytes {first} to {last} are outside 1 to {size}"))
}

/// The body of each prelude's `record!`.
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    ($charset:ty, $name:ty, $size:expr) => {
        const _: [(); $size] = [(); ::core::mem::size_of::<$name>()];

        impl $crate::Storage for $name {
            type Charset = $charset;
        }

        $crate::__behave_as_text!(
            [] $name, $charset, |this| $crate::bytemuck::bytes_of(this), $crate::bytemuck::bytes_of_mut(this)
        );
    };
}

/// Makes a type behave as the `Chars` of its bytes. Everything is `#[inline]`, so what is not used is not compiled.
#[doc(hidden)]
#[macro_export]
macro_rules! __behave_as_text {
    ([$($generics:tt)*] $type:ty, $charset:ty, |$this:ident| $bytes:expr, $bytes_mut:expr) => {
        impl<$($generics)*> ::core::convert::AsRef<[u8]> for $type {
            #[inline]
            fn as_ref(&self) -> &[u8] {
                let $this = self;
                $bytes
            }
        }

        impl<$($generics)*> ::core::convert::AsMut<[u8]> for $type {
            #[inline]
            fn as_mut(&mut self) -> &mut [u8] {
                let $this = self;
                $bytes_mut
            }
        }

        impl<$($generics)*> ::core::ops::Deref for $type {
            type Target = $crate::Chars<$charset>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                let $this = self;
                $crate::Chars::from_bytes($bytes)
            }
        }

        impl<$($generics)*> ::core::ops::DerefMut for $type {
            #[inline]
            fn deref_mut(&mut self) -> &mut Self::Target {
                let $this = self;
                $crate::Chars::from_bytes_mut($bytes_mut)
            }
        }

        impl<$($generics)*> $crate::Characters<$charset> for $type {
            #[inline]
            fn stored(&self) -> $crate::Stored<'_> {
                let $this = self;
                $crate::Stored::borrowed($bytes)
            }
        }

        impl<$($generics)* __S: $crate::Characters<$charset> + ?::core::marker::Sized> ::core::cmp::PartialEq<__S>
            for $type
        {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn eq(&self, other: &__S) -> bool {
                <$crate::Chars<$charset> as ::core::cmp::PartialEq<__S>>::eq(self, other)
            }
        }

        impl<$($generics)* __S: $crate::Characters<$charset> + ?::core::marker::Sized> ::core::cmp::PartialOrd<__S>
            for $type
        {
            #[inline]
            fn partial_cmp(&self, other: &__S) -> ::core::option::Option<::core::cmp::Ordering> {
                <$crate::Chars<$charset> as ::core::cmp::PartialOrd<__S>>::partial_cmp(self, other)
            }
        }

        impl<$($generics)*> $crate::Show for $type {
            #[inline]
            fn show(&self, line: &mut ::std::vec::Vec<u8>) {
                <$crate::Chars<$charset> as $crate::Show>::show(self, line)
            }
        }

        impl<$($generics)*> ::core::fmt::Debug for $type {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                <$crate::Chars<$charset> as ::core::fmt::Debug>::fmt(self, f)
            }
        }
    };
}
