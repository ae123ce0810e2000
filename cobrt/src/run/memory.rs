//! Memory that belongs to the run unit, for the items that `&mut` cannot express.

use std::collections::HashMap;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use bytemuck::Pod;

use super::RunUnit;
use crate::charset::Charset;
use crate::{Chars, Fault, Source, Subscript, TextBuf};

const GENERATION_BITS: u32 = 8;

/// The address of a `T` in the memory of a [`RunUnit`], which is indexed with it. A null, freed or stray pointer
/// raises a [`Fault`].
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut run = RunUnit::new();
/// let months = run.allocate(Table::<Text<3>, 12>::default());
/// let march: Ptr<Text<3>> = run.address(months, |months| &months[3]);
/// run[march].set("MAR");
/// assert!(run[months][3] == "MAR");
/// ```
pub struct Ptr<T: ?Sized> {
    /// The block's number, which counts from 1, above its generation.
    block: u32,
    offset: u32,
    /// Only for [`Chars`], whose type does not tell.
    length: u32,
    target: PhantomData<fn(&T)>,
}

impl<T: ?Sized> Ptr<T> {
    /// The pointer to nothing.
    pub const fn null() -> Self {
        Self::new(0, 0)
    }

    /// Whether it is [`null`](Self::null).
    pub const fn is_null(self) -> bool {
        self.block == 0
    }

    /// The same address, as that many characters: the argument for a parameter of `ANY LENGTH`.
    #[track_caller]
    pub fn with_length<C: Charset>(self, length: impl Subscript) -> Ptr<Chars<C>> {
        Ptr { length: u32::try_from(length.position()).unwrap_or(0), ..Ptr::new(self.block, self.offset) }
    }

    /// Is not null, and leads to no block.
    pub(super) const fn dangling() -> Self {
        Self::new(u32::MAX, 0)
    }

    /// The start of its block, and how far into that it points.
    pub(super) fn parts(self) -> (Ptr<u8>, i64) {
        (Ptr::new(self.block, 0), self.offset.into())
    }

    pub(super) fn advanced(self, bytes: i64) -> Self {
        Self::new(self.block, self.offset + bytes as u32)
    }

    const fn new(block: u32, offset: u32) -> Self {
        Self { block, offset, length: 0, target: PhantomData }
    }

    /// Out of range for null.
    #[inline]
    fn index(self) -> usize {
        ((self.block >> GENERATION_BITS) as usize).wrapping_sub(1)
    }
}

#[derive(Default)]
pub(super) struct Memory {
    blocks: Vec<Block>,
    free: Vec<usize>,
    named: HashMap<String, u32>,
}

struct Block {
    /// What pointers to it hold. The generation in it grows when the block is freed, which invalidates them.
    id: u32,
    bytes: Vec<u8>,
}

impl RunUnit {
    /// An `EXTERNAL` item: the block of this name, which starts as zero bytes.
    #[track_caller]
    pub fn external<T: Pod>(&mut self, name: &str) -> Ptr<T> {
        Ptr::new(self.memory.named(name, size_of::<T>()), 0)
    }

    /// The block of this name, overwritten with `value`. A program that is loaded again gets the same address.
    #[track_caller]
    pub fn place<T: Pod>(&mut self, name: &str, value: T) -> Ptr<T> {
        let pointer = self.external(name);
        self[pointer] = value;
        pointer
    }

    /// A new block that holds `value`.
    #[track_caller]
    pub fn allocate<T: Pod>(&mut self, value: T) -> Ptr<T> {
        self.allocate_bytes(bytemuck::bytes_of(&value).to_vec())
    }

    /// A new block that holds `text`, however long that is.
    #[track_caller]
    pub fn allocate_text<C: Charset>(&mut self, text: impl Source<C>) -> Ptr<Chars<C>> {
        let bytes = TextBuf::new(text).bytes.to_vec();
        let length = bytes.len() as i64;
        Ptr::<u8>::new(self.memory.allocate(bytes), 0).with_length(length)
    }

    /// A new block that starts with `bytes`, and has zeros for the rest of a `T`.
    #[track_caller]
    pub(super) fn allocate_bytes<T: Pod>(&mut self, mut bytes: Vec<u8>) -> Ptr<T> {
        bytes.resize(bytes.len().max(size_of::<T>()), 0);
        Ptr::new(self.memory.allocate(bytes), 0)
    }

    /// Frees the block that `pointer` points into. A null pointer is ignored.
    #[track_caller]
    pub fn free<T: ?Sized>(&mut self, pointer: Ptr<T>) {
        if !pointer.is_null() {
            self.memory.free(Ptr::new(pointer.block, 0));
            self.addresses.forget(pointer.parts().0);
        }
    }

    /// The address of the part of a record that `part` returns, as a `U`. The block grows if a `U` does not fit.
    #[track_caller]
    pub fn address<T: ?Sized, P: ?Sized, U: Pod>(&mut self, record: Ptr<T>, part: impl FnOnce(&T) -> &P) -> Ptr<U>
    where
        Self: Index<Ptr<T>, Output = T>,
    {
        let whole = &self[record];
        let offset = std::ptr::from_ref(part(whole)).addr().wrapping_sub(std::ptr::from_ref(whole).addr());
        if offset > size_of_val(whole) {
            Fault::raise("the item whose address is wanted is not part of the record");
        }
        self.cast(Ptr::<T>::new(record.block, record.offset + offset as u32))
    }

    /// The same address as a `U`. The block grows with zero bytes if a `U` does not fit. Null stays null.
    #[track_caller]
    pub fn cast<T: ?Sized, U: Pod>(&mut self, pointer: Ptr<T>) -> Ptr<U> {
        if !pointer.is_null() {
            self.memory.reserve(Ptr::new(pointer.block, pointer.offset), size_of::<U>());
        }
        Ptr::new(pointer.block, pointer.offset)
    }
}

impl Memory {
    #[track_caller]
    pub(super) fn length(&mut self, block: Ptr<u8>) -> usize {
        self.block_mut(block).bytes.len()
    }

    pub(super) fn is_live(&self, block: Ptr<u8>) -> bool {
        self.blocks.get(block.index()).is_some_and(|it| it.id == block.block)
    }

    #[track_caller]
    fn named(&mut self, name: &str, size: usize) -> u32 {
        let id = match self.named.get(name) {
            Some(&id) => id,
            None => {
                let id = self.allocate(Vec::new());
                self.named.insert(name.to_owned(), id);
                id
            }
        };
        self.reserve(Ptr::new(id, 0), size);
        id
    }

    #[track_caller]
    fn allocate(&mut self, bytes: Vec<u8>) -> u32 {
        if let Some(index) = self.free.pop() {
            self.blocks[index].bytes = bytes;
            return self.blocks[index].id;
        }
        let Ok(id) = u32::try_from((self.blocks.len() as u64 + 1) << GENERATION_BITS) else {
            Fault::raise("too many blocks of memory are allocated");
        };
        self.blocks.push(Block { id, bytes });
        id
    }

    #[track_caller]
    fn free(&mut self, pointer: Ptr<()>) {
        let block = self.block_mut(pointer);
        *block = Block { id: block.id + 1, bytes: Vec::new() };
        // A block in its last generation is retired, so that no stale pointer ever becomes valid again.
        if block.id.trailing_ones() < GENERATION_BITS {
            self.free.push(pointer.index());
        }
    }

    #[track_caller]
    fn reserve(&mut self, pointer: Ptr<()>, size: usize) {
        let end = pointer.offset as usize + size;
        if u32::try_from(end).is_err() {
            Fault::raise("a block of memory cannot exceed 4 GiB");
        }
        let bytes = &mut self.block_mut(pointer).bytes;
        bytes.resize(bytes.len().max(end), 0);
    }

    #[inline]
    #[track_caller]
    fn block_mut<T: ?Sized>(&mut self, pointer: Ptr<T>) -> &mut Block {
        match self.blocks.get_mut(pointer.index()) {
            Some(block) if block.id == pointer.block => block,
            Some(_) | None => invalid(pointer.is_null()),
        }
    }
}

impl<T: Pod> Index<Ptr<T>> for RunUnit {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, pointer: Ptr<T>) -> &T {
        const { assert!(align_of::<T>() == 1, "items in shared memory have alignment 1") };
        let start = pointer.offset as usize;
        let block = self.memory.blocks.get(pointer.index()).filter(|block| block.id == pointer.block);
        match block.and_then(|block| block.bytes.get(start..start + size_of::<T>())) {
            Some(bytes) => bytemuck::from_bytes(bytes),
            None => invalid(pointer.is_null()),
        }
    }
}

impl<T: Pod> IndexMut<Ptr<T>> for RunUnit {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, pointer: Ptr<T>) -> &mut T {
        const { assert!(align_of::<T>() == 1, "items in shared memory have alignment 1") };
        let start = pointer.offset as usize;
        match self.memory.block_mut(pointer).bytes.get_mut(start..start + size_of::<T>()) {
            Some(bytes) => bytemuck::from_bytes_mut(bytes),
            None => invalid(false),
        }
    }
}

impl<C: Charset> Index<Ptr<Chars<C>>> for RunUnit {
    type Output = Chars<C>;

    #[track_caller]
    fn index(&self, pointer: Ptr<Chars<C>>) -> &Chars<C> {
        let block = self.memory.blocks.get(pointer.index()).filter(|block| block.id == pointer.block);
        match block.and_then(|block| block.bytes.get(pointer.offset as usize..)?.get(..pointer.length as usize)) {
            Some(bytes) => Chars::from_bytes(bytes),
            None => invalid(pointer.is_null()),
        }
    }
}

impl<C: Charset> IndexMut<Ptr<Chars<C>>> for RunUnit {
    #[track_caller]
    fn index_mut(&mut self, pointer: Ptr<Chars<C>>) -> &mut Chars<C> {
        let start = pointer.offset as usize;
        match self.memory.block_mut(pointer).bytes.get_mut(start..start + pointer.length as usize) {
            Some(bytes) => Chars::from_bytes_mut(bytes),
            None => invalid(false),
        }
    }
}

#[cold]
#[track_caller]
fn invalid(is_null: bool) -> ! {
    Fault::raise(if is_null { "the item has no address" } else { "the item's memory has been freed, or never existed" })
}

impl<T: ?Sized> Clone for Ptr<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Ptr<T> {}

impl<T: ?Sized> Default for Ptr<T> {
    fn default() -> Self {
        Self::null()
    }
}

impl<T: ?Sized> PartialEq for Ptr<T> {
    fn eq(&self, other: &Self) -> bool {
        (self.block, self.offset) == (other.block, other.offset)
    }
}

impl<T: ?Sized> Eq for Ptr<T> {}

impl<T: ?Sized> std::hash::Hash for Ptr<T> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.block, self.offset).hash(state);
    }
}

impl<T: ?Sized> std::fmt::Debug for Ptr<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Ptr({:#010x}{:08x})", self.block, self.offset)
    }
}
