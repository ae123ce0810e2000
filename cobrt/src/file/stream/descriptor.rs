//! IBM's record descriptor words.
//!
//! A descriptor is a big-endian halfword that counts its own 4 bytes and the data after them, a flag, and a zero. A
//! record that one descriptor cannot cover is cut into *segments*, and the flag says whether one comes before or after.

use super::input::Input;
use super::organization::HEADER;
use super::reader::truncated;
use crate::file::Status;
use crate::file::status::{Attempt, Problem};

const HAS_NEXT: u8 = 1;
const HAS_PREVIOUS: u8 = 2;

/// The longest record that z/OS keeps whole.
const LONGEST_SEGMENT: usize = 32_756;

pub(super) fn write(mut record: &[u8], out: &mut Vec<u8>) {
    let mut previous = 0;
    loop {
        let (segment, rest) = record.split_at(record.len().min(LONGEST_SEGMENT));
        let [high, low] = ((segment.len() + HEADER) as u16).to_be_bytes();
        out.extend_from_slice(&[high, low, previous | if rest.is_empty() { 0 } else { HAS_NEXT }, 0]);
        out.extend_from_slice(segment);
        if rest.is_empty() {
            return;
        }
        (record, previous) = (rest, HAS_PREVIOUS);
    }
}

/// Hands `take` each segment of the next record, and returns how many there were.
pub(super) fn read(input: &mut Input, mut take: impl FnMut(&[u8])) -> Attempt<usize> {
    let mut count = 0;
    loop {
        let previous = if count == 0 { 0 } else { HAS_PREVIOUS };
        let (length, flag) = match *input.take(HEADER)? {
            [] if count == 0 => return Err(Status::AT_END.into()),
            [high, low, flag, 0] if flag & !HAS_NEXT == previous => (u16::from_be_bytes([high, low]), flag),
            [_, _, _, _] => return Err(missing()),
            _ => return Err(truncated(Status::PERMANENT_ERROR)),
        };
        let length = usize::from(length).checked_sub(HEADER).ok_or_else(missing)?;
        let segment = input.take(length)?;
        take(segment);
        if segment.len() < length {
            return Err(truncated(Status::WRONG_LENGTH));
        }
        count += 1;
        if flag & HAS_NEXT == 0 {
            return Ok(count);
        }
    }
}

fn missing() -> Problem {
    Problem::new(Status::PERMANENT_ERROR, "a record has no descriptor word before it")
}
