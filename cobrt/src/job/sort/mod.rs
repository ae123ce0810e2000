//! The `SORT` utility: what its control statements say.

mod field;
mod item;
mod run;
mod test;

pub use field::{Field, Key};
pub use item::Item;
use item::Layout;
pub use test::{Operand, Test};

/// The control statements of one sort. Whatever the order of the calls, records are skipped, selected, changed by
/// `INREC`, ordered, summed and changed by `OUTREC`. Records with equal keys keep their order.
///
/// ```
/// use cobrt::job::*;
///
/// const BRANCH: Field = Field::text(1, 4);
/// const AMOUNT: Field = Field::packed(5, 5);
/// let totals = Sort::by([BRANCH.ascending()]).omit(AMOUNT.equals(0)).sum([AMOUNT]);
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Sort {
    keys: Vec<Key>,
    utility: Utility,
    skipped: usize,
    limit: Option<usize>,
    test: Option<Test>,
    before: Option<Layout>,
    sums: Option<Vec<Field>>,
    after: Option<Layout>,
    files: Vec<OutFile>,
    pads_short_records: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Utility {
    #[default]
    Sort,
    Merge,
    Generate,
}

/// `OUTFIL`: a further output of a sort.
///
/// ```
/// use cobrt::job::*;
///
/// let sort = Sort::copy().file(OutFile::new("NORTH").include(Field::text(1, 1).equals("N"))).file(OutFile::new("REST").save());
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct OutFile {
    dd: String,
    test: Option<Test>,
    saves: bool,
    layout: Option<Layout>,
}

impl Sort {
    /// `SORT FIELDS`.
    pub fn by(keys: impl IntoIterator<Item = Key>) -> Self {
        Self { keys: keys.into_iter().collect(), ..Self::default() }
    }

    /// `MERGE FIELDS`, of `SORTIN01` and those after it, each of which must be in order.
    pub fn merge(keys: impl IntoIterator<Item = Key>) -> Self {
        Self { utility: Utility::Merge, ..Self::by(keys) }
    }

    /// `SORT FIELDS=COPY`.
    pub fn copy() -> Self {
        Self::default()
    }

    pub(super) fn generating(fields: impl IntoIterator<Item = Item>) -> Self {
        let after = layout(fields, false).filter(|layout| !layout.items.is_empty());
        Self { utility: Utility::Generate, after, ..Self::default() }
    }

    /// `SKIPREC`.
    pub fn skip(self, skipped: usize) -> Self {
        Self { skipped, ..self }
    }

    /// `STOPAFT`: how many records are accepted at most.
    pub fn stop_after(self, limit: usize) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// `VLSHRT`: a record of variable length that ends before a field counts as padded with binary zeros.
    pub fn allow_short_records(self) -> Self {
        Self { pads_short_records: true, ..self }
    }

    /// `INCLUDE`.
    pub fn include(self, test: Test) -> Self {
        Self { test: Some(test), ..self }
    }

    /// `OMIT`.
    pub fn omit(self, test: Test) -> Self {
        self.include(test.negated())
    }

    /// `INREC BUILD`.
    pub fn inrec(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self { before: layout(items, false), ..self }
    }

    /// `INREC OVERLAY`.
    pub fn inrec_overlay(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self { before: layout(items, true), ..self }
    }

    /// `SUM`: of records with equal keys the first stays, with the totals. One that would overflow starts anew.
    pub fn sum(self, fields: impl IntoIterator<Item = Field>) -> Self {
        Self { sums: Some(fields.into_iter().collect()), ..self }
    }

    /// `SUM FIELDS=NONE`.
    pub fn drop_duplicates(self) -> Self {
        self.sum([])
    }

    /// `OUTREC BUILD`.
    pub fn outrec(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self { after: layout(items, false), ..self }
    }

    /// `OUTREC OVERLAY`.
    pub fn outrec_overlay(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self { after: layout(items, true), ..self }
    }

    /// `OUTFIL`.
    pub fn file(mut self, file: OutFile) -> Self {
        self.files.push(file);
        self
    }
}

impl OutFile {
    /// `FNAMES`.
    pub fn new(dd: &str) -> Self {
        Self { dd: dd.into(), test: None, saves: false, layout: None }
    }

    /// `INCLUDE`.
    pub fn include(self, test: Test) -> Self {
        Self { test: Some(test), ..self }
    }

    /// `OMIT`.
    pub fn omit(self, test: Test) -> Self {
        self.include(test.negated())
    }

    /// `SAVE`: it gets the records that no other `OUTFIL` takes.
    pub fn save(self) -> Self {
        Self { saves: true, ..self }
    }

    /// `BUILD`.
    pub fn outrec(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self { layout: layout(items, false), ..self }
    }

    /// `OVERLAY`.
    pub fn outrec_overlay(self, items: impl IntoIterator<Item = Item>) -> Self {
        Self { layout: layout(items, true), ..self }
    }
}

fn layout(items: impl IntoIterator<Item = Item>, overlays: bool) -> Option<Layout> {
    Some(Layout { items: items.into_iter().collect(), overlays })
}
