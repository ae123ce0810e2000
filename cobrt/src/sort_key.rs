//! Sort keys, and their images.

use std::ops::Range;

use crate::charset::{Charset, CodePage};
use crate::float::FloatLayout;
use crate::number::Layout;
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
    is_descending: bool,
    order: Order,
}

#[derive(Clone)]
enum Order {
    Bytes,
    Weights(Box<[u8; 256]>),
    Value { layout: &'static Layout, width: usize },
    Float(&'static FloatLayout, &'static CodePage),
}

impl SortKey {
    /// `ASCENDING KEY`.
    pub fn ascending<T: Storage>(offset: usize) -> Self {
        let order = match (T::NUMBER, T::FLOAT) {
            (Some(layout), _) => Order::Value { layout, width: layout.signed_width() },
            (None, None | Some(FloatLayout::Characters(_))) => Order::Bytes,
            (None, Some(layout)) => Order::Float(layout, T::Charset::PAGE),
        };
        Self { bytes: offset..offset.saturating_add(size_of::<T>()), is_descending: false, order }
    }

    /// `DESCENDING KEY`.
    pub fn descending<T: Storage>(offset: usize) -> Self {
        Self { is_descending: true, ..Self::ascending::<T>(offset) }
    }

    /// `COLLATING SEQUENCE`. It has no effect on a numeric key.
    #[must_use]
    pub fn collated(self, collation: &Collation) -> Self {
        match self.order {
            Order::Bytes | Order::Weights(_) => Self { order: Order::Weights(Box::new(*collation.weights())), ..self },
            Order::Value { .. } | Order::Float(..) => self,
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
            let mut image = Vec::with_capacity(keys.iter().map(Self::image_length).sum());
            keys.iter().for_each(|key| key.append_image(element, &mut image));
            image
        });
        let sorted = elements.concat();
        table.copy_from_slice(&sorted);
    }

    /// An ascending key of the first `length` bytes.
    #[cfg(feature = "jobs")]
    pub(crate) fn prefix(length: usize) -> Self {
        Self { bytes: 0..length, is_descending: false, order: Order::Bytes }
    }

    pub(crate) fn end(&self) -> usize {
        self.bytes.end
    }

    pub(crate) fn image_length(&self) -> usize {
        match self.order {
            Order::Bytes | Order::Weights(_) => self.bytes.len(),
            Order::Value { width, .. } => width,
            Order::Float(..) => size_of::<f64>(),
        }
    }

    #[inline]
    pub(crate) fn append_image(&self, record: &[u8], image: &mut Vec<u8>) {
        let (field, start) = (&record[self.bytes.clone()], image.len());
        match &self.order {
            Order::Bytes => image.extend_from_slice(field),
            Order::Weights(weights) => image.extend(field.iter().map(|&byte| weights[usize::from(byte)])),
            Order::Value { layout, width } => {
                // Two's complement orders as bytes do once its sign bit is inverted.
                image.extend_from_slice(&layout.load(field).to_be_bytes()[size_of::<i128>() - width..]);
                image[start] ^= 0x80;
            }
            Order::Float(layout, page) => {
                let (value, sign) = (layout.load(field, page), 1 << 63);
                image.extend(if value < 0.0 { !value.to_bits() } else { value.to_bits() | sign }.to_be_bytes());
            }
        }
        if self.is_descending {
            image[start..].iter_mut().for_each(|byte| *byte = !*byte);
        }
    }
}

impl std::fmt::Debug for SortKey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { bytes, is_descending, .. } = self;
        f.debug_struct("SortKey").field("bytes", bytes).field("is_descending", is_descending).finish_non_exhaustive()
    }
}
