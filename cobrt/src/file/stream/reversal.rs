//! `OPEN REVERSED`: the file is read in blocks of whole records, the last block first.

use std::ops::Range;

use super::descriptor;
use super::input::Input;
use super::organization::BUFFER;
use super::reader::truncated;
use crate::file::Status;
use crate::file::status::Attempt;

pub(super) struct Reversal {
    /// The length of every record, unless they have descriptors.
    fixed_length: Option<usize>,
    /// The parts of the file that are still to be loaded.
    blocks: Vec<Range<u64>>,
    /// The records of the current block, end to end, and where each that is still to come starts.
    bytes: Vec<u8>,
    starts: Vec<usize>,
}

impl Reversal {
    pub fn fixed(size: u64, length: usize) -> Attempt<Self> {
        if !size.is_multiple_of(length as u64) {
            return Err(truncated(Status::PERMANENT_ERROR));
        }
        let step = (BUFFER / length).max(1) * length;
        let blocks = (0..size).step_by(step).map(|start| start..size.min(start + step as u64)).collect();
        Ok(Self { fixed_length: Some(length), blocks, bytes: Vec::new(), starts: Vec::new() })
    }

    /// Descriptors lead only forward, so this reads the file once to find where its blocks begin.
    pub fn described(size: u64, input: &mut Input) -> Attempt<Self> {
        let (mut blocks, mut start) = (Vec::new(), 0);
        while start < size {
            while input.position() < size.min(start + BUFFER as u64) {
                descriptor::read(input, |_| ()).map_err(|problem| problem.with_status(Status::PERMANENT_ERROR))?;
            }
            blocks.push(start..input.position());
            start = input.position();
        }
        Ok(Self { fixed_length: None, blocks, bytes: Vec::new(), starts: Vec::new() })
    }

    pub fn next(&mut self, input: &mut Input) -> Attempt<impl AsRef<[u8]>> {
        if self.starts.is_empty() {
            let block = self.blocks.pop().ok_or(Status::AT_END)?;
            self.load(input, block)?;
        }
        let start = self.starts.pop().ok_or_else(|| truncated(Status::PERMANENT_ERROR))?;
        Ok(self.bytes.drain(start..))
    }

    fn load(&mut self, input: &mut Input, block: Range<u64>) -> Attempt<()> {
        input.seek(block.start)?;
        if let Some(length) = self.fixed_length {
            self.bytes.extend_from_slice(input.take((block.end - block.start) as usize)?);
            self.starts.extend((0..self.bytes.len()).step_by(length));
            return Ok(());
        }
        while input.position() < block.end {
            self.starts.push(self.bytes.len());
            descriptor::read(input, |segment| self.bytes.extend_from_slice(segment))?;
        }
        Ok(())
    }
}
