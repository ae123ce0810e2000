//! Takes the few writes that redb makes when it opens, recovers and closes a database for input. Readers thus leave the
//! file alone, and any number of them, with no permission to write, can open one whose writer was killed.

use std::io;

#[derive(Debug)]
pub(super) struct Shadow {
    length: u64,
    /// How much of the file still shows through.
    visible: u64,
    /// Offsets and bytes, oldest first.
    writes: Vec<(u64, Vec<u8>)>,
}

impl Shadow {
    pub fn new(length: u64) -> Self {
        Self { length, visible: length, writes: Vec::new() }
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn set_length(&mut self, length: u64) {
        (self.length, self.visible) = (length, self.visible.min(length));
        self.writes.iter_mut().for_each(|(start, bytes)| bytes.truncate(length.saturating_sub(*start) as usize));
    }

    pub fn write(&mut self, offset: u64, data: &[u8]) {
        self.writes.push((offset, data.to_vec()));
    }

    /// How many of `count` bytes at `offset` are to be read from the file.
    pub fn visible(&self, offset: u64, count: usize) -> io::Result<usize> {
        let end = offset.saturating_add(count as u64);
        if end > self.length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(self.visible.min(end).saturating_sub(offset) as usize)
    }

    /// Completes the bytes at `offset`, of which the first `visible` have been read from the file.
    pub fn overlay(&self, offset: u64, out: &mut [u8], visible: usize) {
        let end = offset + out.len() as u64;
        out[visible..].fill(0);
        for (start, bytes) in &self.writes {
            let (from, to) = (offset.max(*start), end.min(start + bytes.len() as u64));
            if from < to {
                let overlap = |base: u64| (from - base) as usize..(to - base) as usize;
                out[overlap(offset)].copy_from_slice(&bytes[overlap(*start)]);
            }
        }
    }
}
