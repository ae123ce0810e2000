//! The position of the paper in a printer whose carriage tape marks the foot of the page.

use crate::file::status::Attempt;
use crate::file::stream::organization::Stream;
use crate::file::stream::{Advance, Advancing};

const FORM_LINES: i64 = 66;
const OVERFLOW_LINE: i64 = 60;

pub(super) struct Form {
    /// The last `WRITE` met the overflow mark or, on paper without forms, left the paper beyond it.
    pub is_at_end: bool,
    has_forms: bool,
    skips_at_overflow: bool,
    line: i64,
    is_line_used: bool,
}

impl Form {
    pub fn new(has_forms: bool, skips_at_overflow: bool) -> Self {
        Self { is_at_end: false, has_forms, skips_at_overflow, line: 1, is_line_used: false }
    }

    pub fn print(&mut self, stream: &mut Stream, text: &[u8], advancing: Advancing) -> Attempt {
        if stream.pages().is_some() {
            return stream.put(text, Some(advancing));
        }
        // The skip waits for the next line, so that a program which turns the page itself gets no empty one.
        if self.is_at_end && self.skips_at_overflow && !matches!(advancing, Advancing::After(Advance::Page)) {
            stream.put(&[], Some(Advancing::After(self.advance(Advance::Page))))?;
            self.is_line_used = false;
        }
        let advancing = match advancing {
            Advancing::After(advance) => Advancing::After(self.advance(advance)),
            Advancing::Before(advance) => Advancing::Before(self.advance(advance)),
        };
        let is_after = matches!(advancing, Advancing::After(_));
        if std::mem::replace(&mut self.is_line_used, is_after) && !is_after {
            stream.put(&[], Some(Advancing::After(Advance::Lines(0))))?;
        }
        stream.put(text, Some(advancing))
    }

    /// Moves, and returns the same move as lines or a page.
    fn advance(&mut self, advance: Advance) -> Advance {
        let to_mark = (OVERFLOW_LINE - self.line - 1).rem_euclid(FORM_LINES) + 1;
        let lines = match advance {
            Advance::Page | Advance::Channel(1) => {
                (self.line, self.is_at_end) = (1, false);
                return advance;
            }
            Advance::Lines(lines) => lines.max(0),
            Advance::Overflow if self.has_forms => to_mark,
            Advance::Overflow | Advance::Channel(_) | Advance::Pocket(_) => 1,
        };
        self.line = self.line.saturating_add(lines);
        if self.has_forms {
            self.is_at_end = matches!(advance, Advance::Lines(_)) && lines >= to_mark;
            self.line = (self.line - 1) % FORM_LINES + 1;
        } else {
            self.is_at_end = self.line >= OVERFLOW_LINE;
        }
        Advance::Lines(lines)
    }
}
