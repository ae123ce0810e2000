//! `OCCURS`.

use std::ops::{Index, IndexMut};
use std::slice;

use bytemuck::{Pod, Zeroable};

use crate::{Fault, Storage, Subscript};

/// `OCCURS N`: an array whose subscripts count from 1. A subscript outside it raises a [`Fault`].
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut totals = Table::<Zoned<3>, 4>::default();
/// let quarter = Zoned::<1>::new(2);
/// totals[quarter] += 15;
/// totals[quarter + 1] += 7;
/// assert_eq!(*totals.chars(), "000015007000");
/// ```
#[repr(transparent)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Table<T, const N: usize>([T; N]);

impl<T, const N: usize> Table<T, N> {
    /// A table with `value` in every element.
    #[inline]
    pub const fn repeat(value: T) -> Self
    where
        T: Copy,
    {
        Self([value; N])
    }

    /// The elements in order.
    #[inline]
    pub fn iter(&self) -> slice::Iter<'_, T> {
        self.0.iter()
    }

    /// The elements in order, as receivers.
    #[inline]
    pub fn iter_mut(&mut self) -> slice::IterMut<'_, T> {
        self.0.iter_mut()
    }
}

impl<T, const N: usize, S: Subscript> Index<S> for Table<T, N> {
    type Output = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index(&self, subscript: S) -> &T {
        &self.0[element_index(subscript.position(), N)]
    }
}

impl<T, const N: usize, S: Subscript> IndexMut<S> for Table<T, N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index_mut(&mut self, subscript: S) -> &mut T {
        &mut self.0[element_index(subscript.position(), N)]
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub(crate) fn element_index(subscript: i64, length: usize) -> usize {
    let index = subscript.cast_unsigned().wrapping_sub(1);
    if index < length as u64 { index as usize } else { raise_outside(subscript, length) }
}

#[cold]
#[track_caller]
fn raise_outside(subscript: i64, length: usize) -> ! {
    Fault::raise(format!("subscript {subscript} is outside 1 to {length}"))
}

impl<T: Copy + Default, const N: usize> Default for Table<T, N> {
    #[inline]
    fn default() -> Self {
        Self::repeat(T::default())
    }
}

impl<T, const N: usize> From<[T; N]> for Table<T, N> {
    fn from(elements: [T; N]) -> Self {
        Self(elements)
    }
}

impl<T: Storage, const N: usize> Storage for Table<T, N> {
    type Charset = T::Charset;
}

impl<T: Pod, const N: usize> AsRef<[u8]> for Table<T, N> {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        bytemuck::bytes_of(self)
    }
}

impl<T: Pod, const N: usize> AsMut<[u8]> for Table<T, N> {
    #[inline]
    fn as_mut(&mut self) -> &mut [u8] {
        bytemuck::bytes_of_mut(self)
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a Table<T, N> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a mut Table<T, N> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
