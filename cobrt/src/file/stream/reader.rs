//! Splits the bytes of a sequential file into records.

use super::descriptor;
use super::input::Input;
use super::organization::{Format, HEADER};
use super::reversal::Reversal;
use crate::file::Status;
use crate::file::connector::{Found, Shape};
use crate::file::disk::DiskFile;
use crate::file::status::{Attempt, Problem};
use crate::run::encode_text;

pub(super) struct Reader {
    pub input: Input,
    format: Format,
    shape: Shape,
    /// The length of the last record in the file, which a `REWRITE` must keep.
    stored_length: usize,
    /// The last record was in several segments.
    is_spanned: bool,
    line: Vec<u8>,
    reversal: Option<Reversal>,
}

impl Reader {
    pub fn new(input: Input, format: Format, shape: Shape) -> Self {
        Self { input, format, shape, stored_length: 0, is_spanned: false, line: Vec::new(), reversal: None }
    }

    pub fn reversed(file: DiskFile, format: Format, shape: Shape) -> Attempt<Self> {
        let (size, mut input) = (file.metadata()?.len(), Input::file(file));
        let reversal = if format == Format::Fixed {
            Reversal::fixed(size, shape.max)
        } else {
            Reversal::described(size, &mut input)
        };
        Ok(Self { reversal: Some(reversal?), ..Self::new(input, format, shape) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&mut self, area: &mut [u8]) -> Attempt<Found> {
        match (self.format, &mut self.reversal) {
            (_, Some(reversal)) => {
                let record = reversal.next(&mut self.input)?;
                Ok(Found::copy(record.as_ref(), area).checked(self.shape.admits(record.as_ref().len())))
            }
            (Format::Fixed, None) => self.read_fixed(area),
            (Format::Variable, None) => self.read_variable(area),
            (Format::Described, None) => self.read_described(area),
            (Format::Lines, None) => self.read_line(area),
        }
    }

    pub fn rewrite(&mut self, record: &[u8]) -> Attempt {
        if record.len() != self.stored_length {
            let cause = format_args!("a record of {} bytes cannot replace one of {}", record.len(), self.stored_length);
            return Err(Problem::new(Status::BAD_LENGTH, cause));
        }
        if self.is_spanned {
            return Err(Problem::new(Status::BAD_LENGTH, "a record in several segments cannot be replaced"));
        }
        self.input.replace_taken(record);
        Ok(Status::SUCCESS)
    }

    /// Replaces the next record of a fixed-length file, or adds one at the end.
    #[cfg(feature = "vendor")]
    pub fn replace_next(&mut self, record: &[u8]) -> Attempt {
        match self.input.take(record.len())?.len() {
            0 => self.input.append(record)?,
            length if length < record.len() => return Err(truncated(Status::PERMANENT_ERROR)),
            _ => self.input.replace_taken(record),
        }
        Ok(Status::SUCCESS)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_fixed(&mut self, area: &mut [u8]) -> Attempt<Found> {
        let record = self.input.take(self.shape.max)?;
        let found = Found::copy(record, area);
        self.stored_length = record.len();
        match record.len() {
            0 => Err(Status::AT_END.into()),
            length if length < self.shape.max => Err(truncated(Status::WRONG_LENGTH)),
            _ => Ok(found),
        }
    }

    fn read_variable(&mut self, area: &mut [u8]) -> Attempt<Found> {
        let length = match *self.input.take(HEADER)? {
            [] => return Err(Status::AT_END.into()),
            [a, b, c, d] if [c, d] == [0, 0] || self.shape.max > 0xFFFF => u32::from_be_bytes([c, d, a, b]) as usize,
            [_, _, _, _] => return Err(Problem::new(Status::PERMANENT_ERROR, "a record has no length before it")),
            _ => return Err(truncated(Status::PERMANENT_ERROR)),
        };
        self.stored_length = length;
        let kept = length.min(self.shape.max);
        let record = self.input.take(kept)?;
        let found = Found::copy(record, area);
        if record.len() < kept || !self.input.skip(length - kept)? {
            return Err(truncated(Status::WRONG_LENGTH));
        }
        Ok(found.checked(self.shape.admits(length)))
    }

    fn read_described(&mut self, area: &mut [u8]) -> Attempt<Found> {
        let (room, mut length) = (area.len().min(self.shape.max), 0);
        let segments = descriptor::read(&mut self.input, |segment| {
            Found::copy(segment, &mut area[length.min(room)..room]);
            length += segment.len();
        })?;
        (self.stored_length, self.is_spanned) = (length, segments > 1);
        Ok(Found { length: length.min(room), status: Status::SUCCESS }.checked(self.shape.admits(length)))
    }

    /// Carriage returns are dropped, and so is whatever does not fit the record.
    fn read_line(&mut self, area: &mut [u8]) -> Attempt<Found> {
        let Shape { max, page, .. } = self.shape;
        let limit = if page.is_ebcdic() { max * char::MAX_LEN_UTF8 } else { max };
        self.line.clear();
        loop {
            let part = self.input.take_line_part()?;
            let text = part.strip_suffix(b"\n").unwrap_or(part);
            let room = limit - self.line.len();
            if memchr::memchr(b'\r', text).is_some() {
                self.line.extend(text.iter().filter(|&&byte| byte != b'\r').take(room));
            } else {
                self.line.extend_from_slice(&text[..text.len().min(room)]);
            }
            match part.last() {
                None if self.line.is_empty() => return Err(Status::AT_END.into()),
                None | Some(b'\n') => break,
                Some(_) => {}
            }
        }
        encode_text(page, &mut self.line);
        let end = max.min(area.len());
        let Found { length, .. } = Found::copy(&self.line, &mut area[..end]);
        area[length..end].fill(page.space());
        Ok(Found { length, status: Status::SUCCESS })
    }
}

pub(super) fn truncated(status: Status) -> Problem {
    Problem::new(status, "the file ends in the middle of a record")
}
