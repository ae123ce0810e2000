//! An indexed file as a redb database: a table for each index, and a table of facts about the file.

use std::ops::Bound;
use std::path::Path;
use std::sync::Arc;
use std::thread;

use redb::{Builder, Error, ReadableDatabase, ReadableTable, StorageBackend, TableDefinition, WriteTransaction};

use super::keepsake::{Keepsake, Stamp, new_stamp};
use super::layout::{Layout, PRIMARY};
use super::memory::Memory;
use super::outbox::Outbox;
use super::shadow::Shadow;
use super::store::{Entry, Store};
use super::tree::{Bytes, Tree};
use crate::file::disk::DiskFile;
use crate::file::status::{Attempt, Problem};
use crate::file::{Direction, Mode, Status, disk};
use crate::run::catch_quietly;

/// Holds `format`, `layout`, `serial`, the last serial number given out, and the [`Stamp`] of the last change, if any.
const FACTS: TableDefinition<&str, &str> = TableDefinition::new("cobrt");
const FORMAT: &str = "1";
/// How redb starts a file.
pub(in crate::file) const SIGNATURE: &[u8] = b"redb\x1A\n\xA9\r\n";

/// The memory for redb's pages, and the most for a copy of the records. Alternate keys get no copy.
#[derive(Clone, Copy)]
struct Budget {
    pages: usize,
    copy: usize,
}

const FOR_WRITING: Budget = Budget { pages: 64 << 20, copy: 64 << 20 };
/// The copy is many times quicker than the pages, so it gets most.
const FOR_READING: Budget = Budget { pages: 24 << 20, copy: 168 << 20 };
/// Changes are committed when they take this much memory.
const BATCH_BYTES: usize = 128 << 20;
/// Below this many changes to alternate keys, a second thread costs more than it saves.
const PARALLEL_FROM: usize = 2_000;

pub(super) struct Database {
    trees: Vec<Tree>,
    serial: u64,
    stamp: Option<Stamp>,
    keepsake: Arc<Keepsake>,
    connection: redb::Database,
    /// Last, so that the lock outlasts the connection.
    _lock: DiskFile,
}

impl Database {
    pub fn create(path: &Path, layout: &Layout, keepsake: Arc<Keepsake>) -> Attempt<Self> {
        let (file, database) = disk::replace(path, |file| {
            guarded(|| {
                let database = connect(Outbox::new(file)?, FOR_WRITING)?;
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
        Self::new(file, database, layout, FOR_WRITING, keepsake)
    }

    pub fn open(path: &Path, mode: Mode, layout: &Layout, keepsake: Arc<Keepsake>) -> Attempt<Self> {
        let file = disk::open_locked(path, mode)?;
        // redb would take an empty file for a new database.
        let mut magic = [0; 4];
        if file.metadata()?.len() >= magic.len() as u64 {
            disk::read_at(&file, 0, &mut magic)?;
        }
        if &magic != b"redb" {
            return Err(not_indexed());
        }
        let (connection, budget) = match mode {
            Mode::Input => (guarded(|| connect(Shadow::new(&file)?, FOR_READING))?, FOR_READING),
            _ => (guarded(|| connect(Outbox::new(&file)?, FOR_WRITING))?, FOR_WRITING),
        };
        Self::new(file, connection, layout, budget, keepsake)
    }

    fn new(
        lock: DiskFile,
        connection: redb::Database,
        layout: &Layout,
        budget: Budget,
        keepsake: Arc<Keepsake>,
    ) -> Attempt<Self> {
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
        let limit = |index| if index == PRIMARY { budget.copy } else { 0 };
        let memories = layout.keys.iter().enumerate().map(|(index, key)| Memory::new(limit(index), key.bytes.len()));
        let (mut memories, stamp) = (Vec::from_iter(memories), optional_fact(&connection, "stamp")?);
        if let Some(records) = stamp.as_ref().and_then(|stamp| keepsake.take(stamp)) {
            (memories[PRIMARY].entries, memories[PRIMARY].is_whole) = (records, true);
        }
        let trees = guarded(|| trees(&connection, memories))?;
        Ok(Self { trees, serial, stamp, keepsake, connection, _lock: lock })
    }

    fn weight(&self) -> usize {
        self.trees.iter().map(Tree::weight).sum()
    }

    /// Commits the changes, and leaves no trees.
    fn commit_trees(&mut self) -> Attempt<Vec<Memory>> {
        let saved = std::mem::take(&mut self.trees);
        guarded(|| {
            let transaction = self.connection.begin_write()?;
            save(&saved, &transaction)?;
            let memories = saved.into_iter().map(Tree::into_memory).collect();
            transaction.open_table(FACTS)?.insert("serial", self.serial.to_string().as_str())?;
            transaction.open_table(FACTS)?.insert("stamp", self.stamp.insert(new_stamp()).as_str())?;
            transaction.commit()?;
            Ok(memories)
        })
    }
}

impl Store for Database {
    fn get(&mut self, index: usize, key: &[u8], value: &mut Vec<u8>) -> Attempt<bool> {
        guarded(|| self.trees[index].get(key, value))
    }

    fn seek(&mut self, index: usize, direction: Direction, from: Bound<&[u8]>, entry: &mut Entry) -> Attempt<bool> {
        guarded(|| {
            let is_found = self.trees[index].seek(direction, from, entry)?;
            if let Ok([records, alternate]) = self.trees.get_disjoint_mut([PRIMARY, index]) {
                records.prefetch_for(alternate);
            }
            Ok(is_found)
        })
    }

    fn has_prefix(&mut self, index: usize, least: &[u8], length: usize) -> Attempt<bool> {
        guarded(|| self.trees[index].has_prefix(least, length))
    }

    fn begin_change(&mut self) -> Attempt<()> {
        if self.weight() >= BATCH_BYTES { self.commit() } else { Ok(()) }
    }

    fn set(&mut self, index: usize, key: &[u8], value: Option<&[u8]>) {
        self.trees[index].set(key, value);
    }

    fn add(&mut self, index: usize, key: &[u8], value: &[u8]) {
        self.trees[index].add(key, value);
    }

    fn next_serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }

    /// After an error the trees are gone; the connector then lets no verb reach them.
    fn commit(&mut self) -> Attempt<()> {
        if self.weight() > 0 {
            let mut memories = self.commit_trees()?;
            memories.iter_mut().for_each(Memory::settle);
            self.trees = guarded(|| trees(&self.connection, memories))?;
        }
        Ok(())
    }

    fn close(mut self: Box<Self>) -> Attempt<()> {
        let memories = if self.weight() > 0 {
            self.commit_trees()?
        } else {
            self.trees.drain(..).map(Tree::into_memory).collect()
        };
        let whole = memories.into_iter().nth(PRIMARY).filter(|memory| memory.is_whole);
        if let Some((stamp, memory)) = self.stamp.take().zip(whole) {
            self.keepsake.keep(stamp, memory.entries);
        }
        guarded(|| Ok(self.connection.close()?))
    }
}

/// The [description](Layout::description) that the file at `path` holds.
pub(in crate::file) fn stored_layout(path: &Path) -> Attempt<String> {
    let file = disk::open_locked(path, Mode::Input)?;
    let connection = guarded(|| connect(Shadow::new(&file)?, FOR_READING))?;
    fact(&connection, "layout")
}

fn fact(connection: &redb::Database, name: &str) -> Attempt<String> {
    optional_fact(connection, name)?.ok_or_else(not_indexed)
}

fn optional_fact(connection: &redb::Database, name: &str) -> Attempt<Option<String>> {
    guarded(|| Ok(connection.begin_read()?.open_table(FACTS)?.get(name)?.map(|it| it.value().to_owned())))
}

fn connect(backend: impl StorageBackend, budget: Budget) -> Result<redb::Database, Error> {
    Ok(Builder::new().set_cache_size(budget.pages).create_with_backend(backend)?)
}

fn trees(connection: &redb::Database, memories: Vec<Memory>) -> Result<Vec<Tree>, Error> {
    let snapshot = connection.begin_read()?;
    let tree = |(index, memory)| Tree::new(snapshot.open_table(table(&table_name(index)))?, memory);
    memories.into_iter().enumerate().map(tree).collect()
}

/// Saves the records on this thread, and the alternate keys on another if they have changed much.
fn save(trees: &[Tree], transaction: &WriteTransaction) -> Result<(), Error> {
    let save = |index: usize| trees[index].save(transaction, table(&table_name(index)));
    let save_alternates = || (PRIMARY + 1..trees.len()).try_for_each(save);
    let is_much = trees[PRIMARY + 1..].iter().map(Tree::change_count).sum::<usize>() >= PARALLEL_FROM;
    thread::scope(|scope| {
        let spawn = || thread::Builder::new().spawn_scoped(scope, || catch_quietly(save_alternates)).ok();
        let helper = is_much.then(spawn).flatten();
        let records = save(PRIMARY);
        let Some(helper) = helper else { return records.and_then(|()| save_alternates()) };
        let damaged = || Err(Error::Corrupted("an alternate key cannot be read".to_owned()));
        match (records, helper.join().ok().flatten().unwrap_or_else(damaged)) {
            // The thread that meets a full disk knows the cause, and the other only that something failed.
            (_, Err(cause @ Error::Io(_))) => Err(cause),
            (records, alternates) => records.and(alternates),
        }
    })
}

fn table_name(index: usize) -> String {
    format!("index {index}")
}

fn table(name: &str) -> TableDefinition<'_, Bytes, Bytes> {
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
