//! The logical pages of a file with a `LINAGE` clause.

use crate::file::Status;
use crate::file::status::Attempt;

/// The `LINAGE` clause: the layout of a logical page, in lines.
///
/// ```
/// use cobrt::prelude::*;
///
/// let page = Linage { lines: 60, footing: Some(56), top: 3, bottom: 3 };
/// let report = LineFile::standard_output("REPORT", 132).linage(page);
/// let mut run = RunUnit::new().capturing_output();
/// report.open(&mut run, Mode::Output)?;
/// report.write_after(b"TOTAL", Advance::Lines(55))?;
/// assert_eq!(report.linage_counter(), 56);
/// assert!(report.is_end_of_page());
/// # Ok::<(), Halt>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Linage {
    /// The size of the page body.
    pub lines: i64,
    /// The line of the body from which a `WRITE` raises `END-OF-PAGE`.
    pub footing: Option<i64>,
    /// The margin above the body.
    pub top: i64,
    /// The margin below the body.
    pub bottom: i64,
}

impl Linage {
    fn validated(self) -> Attempt<Self> {
        let has_footing_in_body = self.footing.is_none_or(|footing| (1..=self.lines).contains(&footing));
        let is_valid = self.lines > 0 && self.top >= 0 && self.bottom >= 0 && has_footing_in_body;
        if is_valid { Ok(self) } else { Err(Status::BAD_LINAGE.into()) }
    }
}

/// The position on the page. Every record ends its own line, which counts as the first line of a move.
pub(super) struct Pages {
    current: Linage,
    pub next: Linage,
    pub counter: i64,
    pub is_at_end: bool,
}

impl Pages {
    pub fn new(linage: Linage) -> Attempt<Self> {
        Ok(Self { current: linage.validated()?, next: linage, counter: 1, is_at_end: false })
    }

    pub fn top_margin(&self) -> i64 {
        self.current.top
    }

    /// Moves by `lines`, or else to the next page, and returns the number of blank lines to write.
    pub fn advance(&mut self, lines: Option<i64>) -> Attempt<i64> {
        self.is_at_end = false;
        let Some(lines) = lines else { return self.turn() };
        let line = self.counter.saturating_add(lines.max(0));
        if line > self.current.lines {
            self.is_at_end = true;
            return self.turn();
        }
        self.counter = line;
        self.is_at_end = self.current.footing.is_some_and(|footing| line >= footing);
        Ok(lines.max(1) - 1)
    }

    fn turn(&mut self) -> Attempt<i64> {
        let rest = (self.current.lines - self.counter).saturating_add(self.current.bottom);
        self.current = self.next.validated()?;
        self.counter = 1;
        Ok(rest.saturating_add(self.current.top))
    }
}
