//! The indexed files of the systems before ANS-74: one key, no deletion, and a search argument outside the record.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use super::layout::{Key, PRIMARY};
use super::organization::Indexed;
use crate::file::connector::{Connector, Found, Opening, Organization, Record, Shape};
use crate::file::status::{Attempt, Problem};
use crate::file::vendor::{Customs, vendor_verbs};
use crate::file::verbs::common_verbs;
use crate::file::{Access, Direction, FileResult, Mode, Relation, Status, Vendor};
use crate::run::lock;

/// An indexed file with a `NOMINAL KEY` or `SYMBOLIC KEY`. It is stored as an [`IndexedFile`](super::IndexedFile) is.
///
/// ```
/// use cobrt::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("customers").display().to_string();
///
/// let mut run = RunUnit::new();
/// let customers = IsamFile::new(Vendor::Datapoint, "CUSTOMERS", &path, 7, 0..3).access(Access::Random);
/// customers.open(&mut run, Mode::InputOutput)?;
/// customers.write(b"B07BOYD")?;
///
/// let mut customer = [0; 7];
/// customers.set_key(b"B07");
/// customers.read_by_key(&mut customer)?;
/// assert_eq!(&customer, b"B07BOYD");
/// # Ok::<(), Halt>(())
/// ```
#[derive(Clone)]
pub struct IsamFile(Arc<Mutex<Connector<Isam>>>);

common_verbs!(IsamFile);
vendor_verbs!(IsamFile);

impl IsamFile {
    /// Describes a file by its vendor, its COBOL name, its assigned name, its longest record and its `RECORD KEY`.
    pub fn new(vendor: Vendor, name: &str, assigned: &str, length: usize, key: Range<usize>) -> Self {
        let options = Options { rules: Rules::of(vendor), key, has_overflow_area: true };
        let connector = Connector::shared(name, assigned, Shape::fixed(length), options);
        lock(&connector).customs = Some(Customs::new(vendor));
        Self(connector)
    }

    /// `ACCESS MODE`. That which OS/3 calls `EXTENDED` is dynamic.
    #[must_use]
    pub fn access(self, access: Access) -> Self {
        lock(&self.0).access = access;
        self
    }

    /// `APPLY CYLINDER-OVERFLOW AREA OF 0 PERCENT`: no record can be inserted.
    #[must_use]
    pub fn without_overflow_area(self) -> Self {
        lock(&self.0).options.has_overflow_area = false;
        self
    }

    /// Gives the search argument for the verbs that follow.
    pub fn set_key(&self, key: &(impl AsRef<[u8]> + ?Sized)) {
        if let Some(isam) = lock(&self.0).organization() {
            key.as_ref().clone_into(&mut isam.wanted);
        }
    }

    /// `READ` of the record whose key is the search argument.
    pub fn read_by_key(&self, record: &mut (impl AsMut<[u8]> + ?Sized)) -> FileResult {
        lock(&self.0).read_with(|isam| isam.read_by_key(record.as_mut()))
    }

    /// `START` at the first record whose key begins with the search argument.
    pub fn start(&self) -> FileResult {
        lock(&self.0).start("START", |isam| isam.start(Relation::Equal))
    }

    /// `SEEK` of the first record whose key is not below the search argument. If there is none, the next `READ` fails.
    pub fn seek(&self) -> FileResult {
        lock(&self.0).start("SEEK", |isam| isam.start(Relation::GreaterOrEqual))
    }

    /// `INSERT`.
    pub fn insert(&self, record: &(impl AsRef<[u8]> + ?Sized)) -> FileResult {
        let mut connector = lock(&self.0);
        let Shape { min, max, .. } = connector.shape;
        connector.update("INSERT", |isam| isam.insert(Record::whole(record.as_ref()).within(min, max)?))
    }
}

#[derive(Clone, Copy)]
struct Rules {
    /// `OPEN OUTPUT` adds to a file that exists.
    output_extends: bool,
    /// `OPEN I-O` makes a file that does not exist.
    update_creates: bool,
    /// In random access, `WRITE` and `REWRITE` are for the search argument, which the record's key must equal.
    writes_by_argument: bool,
    /// Under I-O, `WRITE` means `REWRITE` in sequential access and straight after a `READ`.
    write_updates: bool,
    /// Other verbs may come between a `READ` and its `REWRITE`.
    remembers_read: bool,
    reads_past_end: bool,
}

impl Rules {
    fn of(vendor: Vendor) -> Self {
        let (is_univac, is_datapoint) = (vendor == Vendor::Os3, vendor == Vendor::Datapoint);
        Self {
            output_extends: is_univac,
            update_creates: is_datapoint,
            writes_by_argument: !is_univac && !is_datapoint,
            write_updates: is_univac,
            remembers_read: is_datapoint,
            reads_past_end: vendor.habits().reads_past_end,
        }
    }
}

#[derive(Clone)]
struct Options {
    rules: Rules,
    key: Range<usize>,
    has_overflow_area: bool,
}

struct Isam {
    indexed: Indexed,
    options: Options,
    mode: Mode,
    access: Access,
    /// The search argument.
    wanted: Vec<u8>,
    /// Holds the record last read, so that a search that fails leaves the program's area alone.
    buffer: Vec<u8>,
    /// The key and the length of the record that a `REWRITE` may replace.
    last_read: Option<(Vec<u8>, usize)>,
    has_ended: bool,
}

impl Isam {
    fn read_by_key(&mut self, area: &mut [u8]) -> Attempt<Found> {
        self.forget_read();
        if self.wanted.len() != self.options.key.len() {
            return Err(Status::NOT_FOUND.into());
        }
        self.buffer[self.options.key.clone()].copy_from_slice(&self.wanted);
        self.indexed.forget_row();
        let found = self.indexed.read_by(PRIMARY, &mut self.buffer)?;
        Ok(self.deliver(found, area))
    }

    fn deliver(&mut self, found: Found, area: &mut [u8]) -> Found {
        self.last_read = Some((self.buffer[self.options.key.clone()].to_vec(), found.length));
        self.has_ended = false;
        Found { status: found.status, ..Found::copy(&self.buffer[..found.length], area) }
    }

    fn start(&mut self, relation: Relation) -> Attempt {
        self.forget_read();
        let started = self.indexed.start(PRIMARY, relation, &self.wanted);
        self.has_ended = started.is_err();
        started
    }

    fn insert(&mut self, record: &[u8]) -> Attempt {
        self.forget_read();
        if !self.options.has_overflow_area && !self.indexed.has_primary(self.key_of(record))? {
            return Err(Problem::new(Status::NO_ROOM, "the file has no overflow area to insert into"));
        }
        self.indexed.write(record)
    }

    /// Adds a record after the highest. A key equal to the highest is a duplicate, and a lower one out of sequence.
    fn load(&mut self, record: &[u8]) -> Attempt {
        match self.indexed.write(record) {
            Err(problem) if problem.status == Status::OUT_OF_SEQUENCE => {
                let is_lower = self.indexed.start(PRIMARY, Relation::Greater, self.key_of(record)).is_ok();
                Err(if is_lower { problem } else { Status::DUPLICATE_KEY.into() })
            }
            written => written,
        }
    }

    fn goes_by_argument(&self) -> bool {
        self.options.rules.writes_by_argument && self.access != Access::Sequential
    }

    fn require_key(&self, record: &[u8], key: &[u8]) -> Attempt<()> {
        if self.key_of(record) == key { Ok(()) } else { Err(Status::OUT_OF_SEQUENCE.into()) }
    }

    fn key_of<'a>(&self, record: &'a [u8]) -> &'a [u8] {
        record.get(self.options.key.clone()).unwrap_or_default()
    }

    fn forget_read(&mut self) {
        self.last_read.take_if(|_| !self.options.rules.remembers_read);
    }
}

impl Organization for Isam {
    type Options = Options;
    const IS_ISAM: bool = true;

    fn open(opening: &Opening<'_>, options: &Options) -> Attempt<Self> {
        let Opening { mode, access, shape, path, .. } = *opening;
        let is_loading = matches!(mode, Mode::Output | Mode::Extend);
        let mut inner = Opening { access: if is_loading { Access::Sequential } else { Access::Dynamic }, ..*opening };
        if mode == Mode::Output && options.rules.output_extends && path.try_exists()? {
            (inner.mode, inner.is_new) = (Mode::Extend, false);
        }
        let indexed = Indexed::open_shared(&inner, Key { bytes: options.key.clone(), has_duplicates: false })?;
        let (options, buffer) = (options.clone(), vec![0; shape.max]);
        Ok(Self { indexed, options, mode, access, wanted: Vec::new(), buffer, last_read: None, has_ended: false })
    }

    #[cfg(feature = "jobs")]
    fn form(options: &Options, shape: Shape) -> (crate::file::allocation::Form, bool) {
        Indexed::form(&vec![Key { bytes: options.key.clone(), has_duplicates: false }], shape)
    }

    fn is_created_by(mode: Mode, options: &Options) -> bool {
        mode == Mode::InputOutput && options.rules.update_creates
    }

    fn checks_order(&self) -> bool {
        true
    }

    fn takes_write_in_update(&self) -> bool {
        self.options.rules.write_updates
    }

    fn read(&mut self, direction: Direction, area: &mut [u8]) -> Attempt<Found> {
        self.forget_read();
        if std::mem::replace(&mut self.has_ended, true) {
            return Err(if self.options.rules.reads_past_end { Status::AT_END } else { Status::NO_NEXT_RECORD }.into());
        }
        let found = self.indexed.read(direction, &mut self.buffer)?;
        Ok(self.deliver(found, area))
    }

    fn write(&mut self, record: &[u8]) -> Attempt {
        if self.mode != Mode::InputOutput {
            return self.load(record);
        }
        if self.options.rules.write_updates && (self.access == Access::Sequential || self.last_read.is_some()) {
            return self.rewrite(record);
        }
        if self.goes_by_argument() {
            self.require_key(record, &self.wanted)?;
        }
        self.insert(record)
    }

    fn rewrite(&mut self, record: &[u8]) -> Attempt {
        let last_read = self.last_read.clone();
        self.forget_read();
        if self.goes_by_argument() {
            self.require_key(record, &self.wanted)?;
        } else {
            let (key, length) = last_read.ok_or(Status::NO_RECORD_READ)?;
            self.require_key(record, &key)?;
            if record.len() != length {
                return Err(Problem::new(Status::OUT_OF_SEQUENCE, "the record's length was changed"));
            }
        }
        self.indexed.rewrite(record)
    }

    fn commit(&mut self) -> Attempt<()> {
        self.indexed.commit()
    }

    fn close(self) -> Attempt<()> {
        self.indexed.close()
    }
}
