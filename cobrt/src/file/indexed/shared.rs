//! A database that several connectors of one run unit use at once.

use std::ops::Bound;

use super::database::Database;
use super::store::{Entry, Store};
use crate::file::Direction;
use crate::file::status::Attempt;
use crate::file::vendor::Shared;

impl Store for Shared<Database> {
    fn get(&mut self, index: usize, key: &[u8], value: &mut Vec<u8>) -> Attempt<bool> {
        self.with(|database| database.get(index, key, value))
    }

    fn seek(&mut self, index: usize, direction: Direction, from: Bound<&[u8]>, entry: &mut Entry) -> Attempt<bool> {
        self.with(|database| database.seek(index, direction, from, entry))
    }

    fn has_prefix(&mut self, index: usize, least: &[u8], length: usize) -> Attempt<bool> {
        self.with(|database| database.has_prefix(index, least, length))
    }

    fn begin_change(&mut self) -> Attempt<()> {
        self.save(Database::begin_change)
    }

    /// If the database is gone, `begin_change` has reported it.
    fn set(&mut self, index: usize, key: &[u8], value: Option<&[u8]>) {
        let set = |database: &mut Database| {
            database.set(index, key, value);
            Ok(())
        };
        self.with(set).ok();
    }

    fn next_serial(&mut self) -> u64 {
        self.with(|database| Ok(database.next_serial())).unwrap_or_default()
    }

    fn commit(&mut self) -> Attempt<()> {
        self.save(Database::commit)
    }

    fn close(self: Box<Self>) -> Attempt<()> {
        self.release(Database::commit, |database| Box::new(database).close())
    }
}
