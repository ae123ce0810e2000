//! An indexed file as a redb database: a table for each index, and a table of facts about the file.

use std::ops::Bound;
use std::path::Path;

use redb::{Builder, Error, ReadableDatabase, ReadableTable, TableDefinition};

use super::backend::Backend;
use super::layout::{Layout, PRIMARY};
use super::store::{Entry, Store};
use super::tree::Tree;
use crate::file::disk::DiskFile;
use crate::file::status::{Attempt, Problem};
use crate::file::{Direction, Mode, Status, disk};
use crate::run::catch_quietly;

/// Holds `format`, `layout` and `serial`, the last serial number given out.
const FACTS: TableDefinition<&str, &str> = TableDefinition::new("cobrt");
const FORMAT: &str = "1";
/// How redb starts a file.
pub(in crate::file) const SIGNATURE: &[u8] = b"redb\x1A\n\xA9\r\n";

const CACHE_BYTES: usize = 128 << 20;
/// The most that a copy of the records may take. Alternate keys get none.
const MIRROR_BYTES: usize = 64 << 20;
/// Changes are committed when they take this much memory.
const BATCH_BYTES: usize = 128 << 20;

pub(super) struct Database {
    trees: Vec<Tree>,
    serial: u64,
    connection: redb::Database,
    /// Last, so that the lock outlasts the connection.
    _lock: DiskFile,
}

impl Database {
    pub fn create(path: &Path, layout: &Layout) -> Attempt<Self> {
        let (file, database) = disk::replace(path, |file| {
            guarded(|| {
                let database = connect(Backend::new(file, false)?)?;
                let transaction = database.begin_write()?;
                for fact in [("format", FORMAT), ("layout", &layout.description()), ("serial", "0")] {
                    transaction.open_table(FACTS)?.insert(fact.0, fact.1)?;
                }
                for index in 0..layout.keys.len() {
                    transaction.open_table(table(&table_name(index)))?;
                }
                transaction.commit()?;
                Ok(database)
            })
        })?;
        Self::new(file, database, layout)
    }

    pub fn open(path: &Path, mode: Mode, layout: &Layout) -> Attempt<Self> {
        let file = disk::open_locked(path, mode)?;
        // redb would take an empty file for a new database.
        let mut magic = [0; 4];
        if file.metadata()?.len() >= magic.len() as u64 {
            disk::read_at(&file, 0, &mut magic)?;
        }
        if &magic != b"redb" {
            return Err(not_indexed());
        }
        let connection = guarded(|| connect(Backend::new(&file, mode == Mode::Input)?))?;
        Self::new(file, connection, layout)
    }

    fn new(lock: DiskFile, connection: redb::Database, layout: &Layout) -> Attempt<Self> {
        let fact = |name| fact(&connection, name);
        let conflict = |cause: String| Err(Problem::new(Status::CONFLICTING_ATTRIBUTES, cause));
        let format = fact("format")?;
        if format != FORMAT {
            return conflict(format!("its format, {format}, needs a newer runtime"));
        }
        let (stored, declared) = (fact("layout")?, layout.description());
        if stored != declared {
            return conflict(format!("the file has records of {stored}; the program expects {declared}"));
        }
        let serial = fact("serial")?.parse().map_err(|_| not_indexed())?;
        let trees = guarded(|| trees(&connection, layout.keys.len()))?;
        Ok(Self { trees, serial, connection, _lock: lock })
    }

    fn weight(&self) -> usize {
        self.trees.iter().map(Tree::weight).sum()
    }
}

impl Store for Database {
    fn get(&mut self, index: usize, key: &[u8], value: &mut Vec<u8>) -> Attempt<bool> {
        guarded(|| self.trees[index].get(key, value))
    }

    fn seek(&mut self, index: usize, direction: Direction, from: Bound<&[u8]>, entry: &mut Entry) -> Attempt<bool> {
        guarded(|| self.trees[index].seek(direction, from, entry))
    }

    fn begin_change(&mut self) -> Attempt<()> {
        if self.weight() >= BATCH_BYTES { self.commit() } else { Ok(()) }
    }

    fn set(&mut self, index: usize, key: &[u8], value: Option<&[u8]>) {
        self.trees[index].set(key, value);
    }

    fn next_serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }

    /// After an error the trees are gone; the connector then lets no verb reach them.
    fn commit(&mut self) -> Attempt<()> {
        if self.weight() == 0 {
            return Ok(());
        }
        let changes: Vec<_> = self.trees.drain(..).map(Tree::into_changes).collect();
        self.trees = guarded(|| {
            let (transaction, count) = (self.connection.begin_write()?, changes.len());
            for (index, changes) in changes.into_iter().enumerate() {
                changes.apply(&mut transaction.open_table(table(&table_name(index)))?)?;
            }
            transaction.open_table(FACTS)?.insert("serial", self.serial.to_string().as_str())?;
            transaction.commit()?;
            trees(&self.connection, count)
        })?;
        Ok(())
    }

    fn close(mut self: Box<Self>) -> Attempt<()> {
        self.commit()?;
        self.trees.clear();
        guarded(|| Ok(self.connection.close()?))
    }
}

/// The [description](Layout::description) that the file at `path` holds.
pub(in crate::file) fn stored_layout(path: &Path) -> Attempt<String> {
    let file = disk::open_locked(path, Mode::Input)?;
    let connection = guarded(|| connect(Backend::new(&file, true)?))?;
    fact(&connection, "layout")
}

fn fact(connection: &redb::Database, name: &str) -> Attempt<String> {
    let value = guarded(|| Ok(connection.begin_read()?.open_table(FACTS)?.get(name)?.map(|it| it.value().to_owned())));
    value?.ok_or_else(not_indexed)
}

fn connect(backend: Backend) -> Result<redb::Database, Error> {
    Ok(Builder::new().set_cache_size(CACHE_BYTES).create_with_backend(backend)?)
}

fn trees(connection: &redb::Database, count: usize) -> Result<Vec<Tree>, Error> {
    let snapshot = connection.begin_read()?;
    let tree = |index| {
        Tree::new(snapshot.open_table(table(&table_name(index)))?, if index == PRIMARY { MIRROR_BYTES } else { 0 })
    };
    (0..count).map(tree).collect()
}

fn table_name(index: usize) -> String {
    format!("index {index}")
}

fn table(name: &str) -> TableDefinition<'_, &'static [u8], &'static [u8]> {
    TableDefinition::new(name)
}

/// Runs redb and turns its errors into statuses. It trusts the pages it reads, and may panic on a damaged one.
#[inline]
fn guarded<T>(operation: impl FnOnce() -> Result<T, Error>) -> Attempt<T> {
    match catch_quietly(operation) {
        Some(result) => result.map_err(problem),
        None => Err(Problem::new(Status::PERMANENT_ERROR, "the file is damaged")),
    }
}

#[cold]
fn problem(error: Error) -> Problem {
    match error {
        Error::Io(error) => error.into(),
        Error::TableDoesNotExist(_) | Error::TableTypeMismatch(_) => not_indexed(),
        Error::Corrupted(cause) => Problem::new(Status::PERMANENT_ERROR, format_args!("the file is damaged: {cause}")),
        other => Problem::new(Status::PERMANENT_ERROR, other),
    }
}

fn not_indexed() -> Problem {
    Problem::new(Status::CONFLICTING_ATTRIBUTES, "it is not an indexed file")
}
