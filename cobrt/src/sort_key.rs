//! Sort keys, and their images.

use std::ops::Range;

use crate::charset::Charset;
use crate::float::FloatLayout;
use crate::{Chars, Collation, Fault, Storage};

/// A key of `SORT` or `MERGE`: a field's type and its offset in the record. Numbers compare by value; anything
/// else, external floating point included, compares by its bytes.
///
/// ```
/// use cobrt::ascii::*;
///
/// const VOWELS_FIRST: Collation = Collation::listing(b"AEIOU");
/// let keys = [SortKey::ascending::<Text<4>>(0).collated(&VOWELS_FIRST), SortKey::descending::<SignedPacked<7, 2>>(4)];
/// ```
#[derive(Clone)]
pub struct SortKey {
    bytes: Range<usize>,
    /// The length of its part of an image.
    width: usize,
    is_descending: bool,
    order: Order,
}

#[derive(Clone)]
enum Order {
    Bytes(WritePart),
    Weights(Box<[u8; 256]>),
    Value(WritePart),
}

/// Writes a field's part of an image, with the bits of the last argument inverted in each byte.
type WritePart = fn(&[u8], &mut [u8], u8);

impl SortKey {
    /// `ASCENDING KEY`.
    pub fn ascending<T: Storage>(offset: usize) -> Self {
        let order = match (T::NUMBER, T::FLOAT) {
            (None, None | Some(FloatLayout::Characters(_))) => Order::Bytes(write_part::<T>),
            (Some(_), _) | (None, Some(_)) => Order::Value(write_part::<T>),
        };
        Self { bytes: offset..offset.saturating_add(size_of::<T>()), width: width::<T>(), is_descending: false, order }
    }

    /// `DESCENDING KEY`.
    pub fn descending<T: Storage>(offset: usize) -> Self {
        Self { is_descending: true, ..Self::ascending::<T>(offset) }
    }

    /// `COLLATING SEQUENCE`. It has no effect on a numeric key.
    #[must_use]
    pub fn collated(self, collation: &Collation) -> Self {
        match self.order {
            Order::Bytes(_) | Order::Weights(_) => {
                Self { order: Order::Weights(Box::new(*collation.weights())), ..self }
            }
            Order::Value(_) => self,
        }
    }

    /// `SORT` of a table: `count` elements in `group`, of which the first is the bytes `first`. The offsets of `keys`
    /// are within an element. Elements with equal keys keep their order.
    #[track_caller]
    pub fn sort_table<C>(group: &mut Chars<C>, first: Range<usize>, count: i64, keys: &[Self]) {
        let size = first.len().max(1);
        let end = usize::try_from(count).ok().and_then(|count| count.checked_mul(size)?.checked_add(first.start));
        let Some(table) = end.and_then(|end| group.bytes.get_mut(first.start..end)) else {
            Fault::raise(format!("the table to sort cannot have {count} elements"));
        };
        if keys.iter().any(|key| key.end() > size) {
            Fault::raise("a sort key lies outside the table's element");
        }
        let mut elements = Vec::from_iter(table.chunks_exact(size));
        elements.sort_by_cached_key(|element| {
            let mut image = vec![0; Self::image_length(keys)];
            Self::write_image(keys, element, &mut image);
            image
        });
        let sorted = elements.concat();
        table.copy_from_slice(&sorted);
    }

    /// An ascending key of the first `length` bytes.
    #[cfg(feature = "jobs")]
    pub(crate) fn prefix(length: usize) -> Self {
        Self { bytes: 0..length, width: length, is_descending: false, order: Order::Bytes(copy) }
    }

    pub(crate) fn end(&self) -> usize {
        self.bytes.end
    }

    pub(crate) fn image_length(keys: &[Self]) -> usize {
        keys.iter().map(|key| key.width).sum()
    }

    /// Fills `image` with bytes that compare as `record` does by `keys`.
    #[inline]
    pub(crate) fn write_image(keys: &[Self], record: &[u8], mut image: &mut [u8]) {
        for key in keys {
            let (field, inversion) = (&record[key.bytes.clone()], if key.is_descending { u8::MAX } else { 0 });
            let part;
            (part, image) = image.split_at_mut(key.width);
            match &key.order {
                Order::Bytes(write) | Order::Value(write) => write(field, part, inversion),
                Order::Weights(weights) => {
                    part.iter_mut().zip(field).for_each(|(to, &byte)| *to = weights[usize::from(byte)] ^ inversion);
                }
            }
        }
    }
}

fn copy(field: &[u8], image: &mut [u8], inversion: u8) {
    image.iter_mut().zip(field).for_each(|(to, byte)| *to = byte ^ inversion);
}

/// The kernel for keys of type `T`: the general code, specialised by a constant layout.
fn write_part<T: Storage>(field: &[u8], image: &mut [u8], inversion: u8) {
    let (field, image) = (&field[..size_of::<T>()], &mut image[..const { width::<T>() }]);
    match (T::NUMBER, T::FLOAT) {
        (Some(layout), _) => {
            // Two's complement orders as bytes do once its sign bit is inverted.
            let ordered = layout.load(field) ^ 1 << (8 * image.len() - 1) ^ i128::from(inversion.cast_signed());
            image.copy_from_slice(&ordered.to_be_bytes()[size_of::<i128>() - image.len()..]);
        }
        (None, None | Some(FloatLayout::Characters(_))) => copy(field, image, inversion),
        (None, Some(layout)) => {
            let (value, sign) = (layout.load(field, T::Charset::PAGE), 1 << 63);
            copy(&if value < 0.0 { !value.to_bits() } else { value.to_bits() | sign }.to_be_bytes(), image, inversion);
        }
    }
}

const fn width<T: Storage>() -> usize {
    match (T::NUMBER, T::FLOAT) {
        (Some(layout), _) => layout.signed_width(),
        (None, None | Some(FloatLayout::Characters(_))) => size_of::<T>(),
        (None, Some(_)) => size_of::<f64>(),
    }
}

impl std::fmt::Debug for SortKey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { bytes, is_descending, .. } = self;
        f.debug_struct("SortKey").field("bytes", bytes).field("is_descending", is_descending).finish_non_exhaustive()
    }
}
