//! Spans, and the map that leads from one back to a line of a file.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::sequence_number;

/// Some characters on one line. A construct that covers several lines has the span of its first.
///
/// A span means something only with the [`SourceMap`] of the source file it came from. The default is the start of
/// that file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    /// Counted from 0.
    pub(crate) line: u32,
    /// In characters, with tabs expanded, counted from 0.
    pub(crate) start: u16,
    pub(crate) end: u16,
}

impl Span {
    /// Extends the span to the end of `last`, if that lies on the same line.
    #[must_use]
    pub fn to(self, last: Span) -> Span {
        if (self.file, self.line) == (last.file, last.line) {
            Span { end: self.end.max(last.end), ..self }
        } else {
            self
        }
    }

    /// Some of the span's characters, or all of them if the text was continued or replaced and has outgrown it.
    pub(crate) fn part(self, columns: Range<usize>) -> Span {
        if columns.end > usize::from(self.end - self.start) {
            return self;
        }
        Span { start: self.start + columns.start as u16, end: self.start + columns.end as u16, ..self }
    }

    pub(crate) fn touches(self, next: Span) -> bool {
        (self.file, self.line, self.end) == (next.file, next.line, next.start)
    }

    /// Whether it starts in columns 8 to 11.
    pub(crate) fn in_area_a(self) -> bool {
        (7..11).contains(&self.start)
    }

    /// The whole of a line that this span starts.
    pub(crate) fn over(self, line: &str) -> Span {
        let (start, end) = (line.len() - line.trim_start_matches(' ').len(), line.trim_end().chars().count());
        self.at_column(start).to(self.at_column(end.saturating_sub(1)))
    }

    /// One character on the same line.
    pub(super) fn at_column(self, column: usize) -> Span {
        let start = u16::try_from(column).unwrap_or(u16::MAX);
        Span { start, end: start.saturating_add(1), ..self }
    }
}

/// The source file, or one inclusion of a copybook: a copybook copied twice has two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// The text of one source file and of everything it copies.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<File>,
    /// The cards of the source file that hold the program: after BASIS editing, and less the option cards.
    pub(crate) deck: Vec<Span>,
}

#[derive(Clone, Debug)]
struct File {
    path: PathBuf,
    lines: Vec<String>,
    copied_at: Option<Span>,
}

/// Where a span lies, in the terms of someone reading the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub path: &'a Path,
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1.
    pub column: u32,
    /// The sequence number in columns 1 to 6, if the line has one.
    pub card: Option<u32>,
    pub in_copybook: bool,
}

impl SourceMap {
    /// Records a file. The source file comes first, and a copybook comes with the span of its COPY statement.
    pub fn add(&mut self, path: &Path, lines: Vec<String>, copied_at: Option<Span>) -> FileId {
        self.files.push(File { path: path.to_owned(), lines, copied_at });
        FileId(self.files.len() as u32 - 1)
    }

    /// The path of each copybook, once for each time that it is copied.
    pub fn copybooks(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().skip(1).map(|file| file.path.as_path())
    }

    /// The path and the lines of the source file, and then of each copybook as often as it is copied.
    pub fn texts(&self) -> impl Iterator<Item = (&Path, &[String])> {
        self.files.iter().map(|file| (file.path.as_path(), &file.lines[..]))
    }

    /// How many lines the source file has, without its copybooks.
    pub fn line_count(&self) -> usize {
        self.files.first().map_or(0, |file| file.lines.len())
    }

    /// The start of each line of a file.
    pub(crate) fn lines(&self, file: FileId) -> Vec<Span> {
        (0..self.file(file).lines.len() as u32).map(|line| Span { file, line, start: 0, end: 1 }).collect()
    }

    pub fn locate(&self, span: Span) -> Location<'_> {
        let file = self.file(span.file);
        Location {
            path: &file.path,
            line: span.line + 1,
            column: u32::from(span.start) + 1,
            card: sequence_number(self.line(span)),
            in_copybook: file.copied_at.is_some(),
        }
    }

    /// The COPY statements that brought `span` in, innermost first.
    pub fn copy_chain(&self, span: Span) -> impl Iterator<Item = Span> {
        std::iter::successors(self.file(span.file).copied_at, |copy| self.file(copy.file).copied_at)
    }

    /// A key that sorts spans as their text is read, with each copybook in the place of its COPY statement.
    pub(crate) fn reading_order(&self, span: Span) -> Vec<Span> {
        let mut path: Vec<Span> = std::iter::once(span).chain(self.copy_chain(span)).collect();
        path.reverse();
        path
    }

    /// The place of the line that holds `span` in the compiler's listing, where copied lines count too.
    pub(crate) fn card_number(&self, span: Span) -> usize {
        let place = |span: Span| {
            let path = self.reading_order(span);
            let card = self.deck.iter().position(|card| (card.file, card.line) == (path[0].file, path[0].line));
            (card.unwrap_or(0), Vec::from_iter(path[1..].iter().map(|span| (span.file, span.line))))
        };
        let wanted = place(span);
        let copybooks = (0..).zip(&self.files).filter_map(|(id, file)| Some((FileId(id), place(file.copied_at?))));
        let copied = copybooks.map(|(file, (card, copied_at))| {
            let is_before = |line: &Span| (card, [&copied_at[..], &[(file, line.line)]].concat()) <= wanted;
            self.lines(file).partition_point(is_before)
        });
        wanted.0 + 1 + copied.sum::<usize>()
    }

    /// The whole line that holds `span`.
    pub fn line(&self, span: Span) -> &str {
        self.file(span.file).lines.get(span.line as usize).map_or("", String::as_str)
    }

    fn file(&self, id: FileId) -> &File {
        &self.files[id.0 as usize]
    }
}
