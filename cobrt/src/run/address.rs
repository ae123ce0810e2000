//! `USAGE POINTER`: addresses as numbers that a program can store, compare and step.
//!
//! A block of memory gets a range of addresses when its address is first taken. No range is given out twice, so a
//! number that outlives its block leads nowhere.

use std::collections::{BTreeMap, HashMap};

use bytemuck::Pod;

use super::{Ptr, RunUnit};
use crate::charset::Charset;
use crate::{Fault, Subscript, TextBuf};

/// Leaves room below for NULL, and between blocks for an address just past the end of one.
const GAP: i64 = 64;
/// The addresses of programs count down from here, away from those of data.
const LAST_ENTRY: i64 = i32::MAX as i64;

#[derive(Default)]
pub(super) struct Addresses {
    /// The block at each first address, and how many addresses it has.
    blocks: BTreeMap<i64, (Ptr<u8>, i64)>,
    starts: HashMap<Ptr<u8>, i64>,
    used: i64,
    /// The names of the programs whose addresses have been taken.
    entries: Vec<String>,
}

impl Addresses {
    pub fn forget(&mut self, block: Ptr<u8>) {
        if let Some(start) = self.starts.remove(&block) {
            self.blocks.remove(&start);
        }
    }
}

impl RunUnit {
    /// `ADDRESS OF`: the number for `pointer`, which is 0 for null.
    ///
    /// ```
    /// use cobrt::ascii::*;
    ///
    /// let mut run = RunUnit::new();
    /// let word = run.allocate(Text::<4>::new("ABCD"));
    /// let address = run.address_of(word);
    /// let tail: Ptr<Text<2>> = run.pointer_to(address + 2);
    /// assert!(run[tail] == "CD");
    /// ```
    #[track_caller]
    pub fn address_of<T: ?Sized>(&mut self, pointer: Ptr<T>) -> i64 {
        if pointer.is_null() {
            return 0;
        }
        let (block, offset) = pointer.parts();
        let length = self.memory.length(block) as i64;
        let Addresses { blocks, starts, used, .. } = &mut self.addresses;
        // A block that has grown out of its range keeps that, and gets a new one too.
        let known = starts.get(&block).copied().filter(|start| offset < blocks[start].1);
        let start = known.unwrap_or_else(|| {
            let start = *used + GAP;
            *used = (start + length + GAP - 1) / GAP * GAP;
            blocks.insert(start, (block, length + GAP));
            starts.insert(block, start);
            start
        });
        start + offset
    }

    /// Like [`address_of`](Self::address_of), for a dialect whose pointers have 31 bits.
    #[track_caller]
    pub fn short_address_of<T: ?Sized>(&mut self, pointer: Ptr<T>) -> i64 {
        match self.address_of(pointer) {
            address if address <= i64::from(i32::MAX) => address,
            _ => Fault::raise("the 2 GiB of addresses that a pointer can hold are used up"),
        }
    }

    /// `SET ADDRESS OF`: a pointer to what lies at `address`. If nothing does, it fails when it is used.
    #[track_caller]
    pub fn pointer_to<T: Pod>(&mut self, address: impl Subscript) -> Ptr<T> {
        let address = address.position();
        match self.addresses.blocks.range(..=address).next_back() {
            Some((&start, &(block, length))) if address - start < length && self.memory.is_live(block) => {
                self.cast(block.advanced(address - start))
            }
            _ if address == 0 => Ptr::null(),
            _ => Ptr::dangling(),
        }
    }

    /// `SET TO ENTRY`: the number that stands for the program `name`.
    ///
    /// ```
    /// use cobrt::ascii::*;
    ///
    /// let mut run = RunUnit::new();
    /// let address = run.entry_address("WAGES");
    /// let name: TextBuf = run.entry_name(address);
    /// assert!(name == "WAGES");
    /// ```
    pub fn entry_address(&mut self, name: &str) -> i64 {
        let entries = &mut self.addresses.entries;
        let position = entries.iter().position(|known| known == name).unwrap_or_else(|| {
            entries.push(name.to_owned());
            entries.len() - 1
        });
        LAST_ENTRY - position as i64
    }

    /// The name for which [`entry_address`](Self::entry_address) gave `address`, or else `NULL`.
    #[track_caller]
    pub fn entry_name<C: Charset>(&self, address: impl Subscript) -> TextBuf<C> {
        let position = usize::try_from(LAST_ENTRY.saturating_sub(address.position())).ok();
        TextBuf::new(position.and_then(|it| self.addresses.entries.get(it)).map_or("NULL", String::as_str))
    }

    /// `ALLOCATE n CHARACTERS`: zero bytes, or null if that many cannot be had.
    #[track_caller]
    pub fn allocate_characters<T: Pod>(&mut self, count: impl Subscript) -> Ptr<T> {
        match usize::try_from(count.position()) {
            Ok(count @ 1..=MOST_CHARACTERS) => self.allocate_bytes(vec![0; count]),
            _ => Ptr::null(),
        }
    }

    /// `FUNCTION CONTENT-LENGTH`: the number of bytes at `address` before a NUL.
    #[track_caller]
    pub fn content_length(&mut self, address: impl Subscript) -> i64 {
        self.content(address.position(), 0).len() as i64
    }

    /// `FUNCTION CONTENT-OF`: `length` bytes at `address`, or if that is 0, those before a NUL.
    #[track_caller]
    pub fn content_of<C: Charset>(&mut self, address: impl Subscript, length: impl Subscript) -> TextBuf<C> {
        TextBuf::new(self.content(address.position(), length.position()))
    }

    #[track_caller]
    fn content(&mut self, address: i64, length: i64) -> Vec<u8> {
        let mut bytes = Vec::new();
        while address != 0 && (length <= 0 || (bytes.len() as i64) < length) {
            let pointer: Ptr<u8> = self.pointer_to(address + bytes.len() as i64);
            match self[pointer] {
                0 if length <= 0 => break,
                byte => bytes.push(byte),
            }
        }
        bytes
    }

    /// `FREE` of a pointer item. Null is passed over.
    #[track_caller]
    pub fn free_address(&mut self, address: impl Subscript) {
        let pointer: Ptr<u8> = self.pointer_to(address);
        self.free(pointer);
    }
}

const MOST_CHARACTERS: usize = 999_999_998;
