//! Items that do not lie where their record's struct puts them.

use std::ops::{Deref, DerefMut, Range};

use bytemuck::{Pod, bytes_of, bytes_of_mut};

use crate::number::{nibble, set_nibble};
use crate::table::element_index;
use crate::{Storage, Subscript, Table};

/// Ways to reach an item whose position in a record is computed, or is not a whole number of bytes.
///
/// An item that would not lie inside the record raises a [`Fault`](crate::Fault).
///
/// ```
/// use cobrt::ascii::*;
///
/// #[repr(C)]
/// #[derive(Clone, Copy, Pod, Zeroable)]
/// struct Packet {
///     count: Zoned<1>,
///     code: Table<Text<1>, 3>, // OCCURS 0 TO 3 DEPENDING ON COUNT
///     trailer: Text<2>,
/// }
/// record!(Packet, 6);
///
/// let packet = Packet::filled("1AYZ..");
/// assert_eq!(*packet.shifted(|it| &it.trailer, packet.count - 3), "YZ");
/// assert_eq!(*packet.reach(|it| &it.code, 0), "1");
/// assert_eq!(packet.nibbles::<Nibbles<2>>(1..3), 14);
/// ```
pub trait Reach: Storage {
    /// `field`, moved by `distance` bytes.
    #[inline]
    #[track_caller]
    fn shifted<T: Pod>(&self, field: impl FnOnce(&Self) -> &T, distance: impl Subscript) -> &T {
        self.view_at(offset_in(self, field(self)).saturating_add(distance.position()))
    }

    /// [`shifted`](Self::shifted) as a receiver.
    #[inline]
    #[track_caller]
    fn shifted_mut<T: Pod>(&mut self, field: impl FnOnce(&Self) -> &T, distance: impl Subscript) -> &mut T {
        self.view_at_mut(offset_in(self, field(self)).saturating_add(distance.position()))
    }

    /// An element of `table`. A subscript that is out of range reaches the bytes before or after the table.
    #[inline]
    #[track_caller]
    fn reach<T: Pod, const N: usize>(
        &self,
        table: impl FnOnce(&Self) -> &Table<T, N>,
        subscript: impl Subscript,
    ) -> &T {
        self.view_at(element_offset(self, table(self), subscript.position()))
    }

    /// [`reach`](Self::reach) as a receiver.
    #[inline]
    #[track_caller]
    fn reach_mut<T: Pod, const N: usize>(
        &mut self,
        table: impl FnOnce(&Self) -> &Table<T, N>,
        subscript: impl Subscript,
    ) -> &mut T {
        self.view_at_mut(element_offset(self, table(self), subscript.position()))
    }

    /// A copy of the half-bytes in `range`, which counts from 0.
    fn nibbles<T: Pod>(&self, range: Range<usize>) -> T {
        let mut copy = T::zeroed();
        range.enumerate().for_each(|(to, from)| set_nibble(bytes_of_mut(&mut copy), to, nibble(bytes_of(self), from)));
        copy
    }

    /// [`nibbles`](Self::nibbles) as a receiver.
    fn nibbles_mut<T: Pod>(&mut self, range: Range<usize>) -> NibblesMut<'_, T> {
        NibblesMut { copy: self.nibbles(range.clone()), range, record: bytes_of_mut(self) }
    }

    /// The half-bytes of an element of a table that has `count` of them, the first in `first`.
    #[track_caller]
    fn occurrence(first: Range<usize>, count: usize, subscript: impl Subscript) -> Range<usize> {
        let distance = element_index(subscript.position(), count) * first.len();
        first.start + distance..first.end + distance
    }
}

impl<S: Storage> Reach for S {}

#[inline]
fn offset_in<R, T>(record: &R, part: &T) -> i64 {
    std::ptr::from_ref(part).addr().wrapping_sub(std::ptr::from_ref(record).addr()) as i64
}

#[inline]
fn element_offset<R, T, const N: usize>(record: &R, table: &Table<T, N>, subscript: i64) -> i64 {
    subscript.saturating_sub(1).saturating_mul(size_of::<T>() as i64).saturating_add(offset_in(record, table))
}

/// A copy of an item that shares bytes with its neighbours. It goes back into its record when it is dropped.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut bytes = Text::<2>::filled([0x01, 0x20]);
/// *bytes.nibbles_mut::<Nibbles<2>>(1..3) += 5;
/// assert_eq!(bytes.as_ref(), [0x01, 0x70]);
/// ```
pub struct NibblesMut<'a, T: Pod> {
    copy: T,
    range: Range<usize>,
    record: &'a mut [u8],
}

impl<T: Pod> Deref for NibblesMut<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.copy
    }
}

impl<T: Pod> DerefMut for NibblesMut<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.copy
    }
}

impl<T: Pod> Drop for NibblesMut<'_, T> {
    fn drop(&mut self) {
        let copy = bytes_of(&self.copy);
        self.range.clone().enumerate().for_each(|(from, to)| set_nibble(self.record, to, nibble(copy, from)));
    }
}
