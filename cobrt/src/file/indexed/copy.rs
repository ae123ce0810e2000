//! Reads a whole table into memory.

use std::thread;

use redb::{AccessGuard, Error, ReadOnlyTable, ReadableTable, ReadableTableMetadata, StorageError};

use super::entries::Entries;
use super::tree::Bytes;
use crate::run::catch_quietly;

/// Below this many bytes, a second thread costs more than it saves.
const PARALLEL_FROM: usize = 128 << 10;

type Source = ReadOnlyTable<Bytes, Bytes>;
type Read<'a> = Result<(AccessGuard<'a, Bytes>, AccessGuard<'a, Bytes>), StorageError>;

/// The entries of `table`, unless they would take more than `limit` bytes.
pub(super) fn of(table: &Source, key_length: usize, limit: usize) -> Result<Option<Entries>, Error> {
    let Some((key, value)) = table.first()? else { return Ok(None) };
    let count = usize::try_from(table.len()?).unwrap_or(usize::MAX);
    let estimate = count.saturating_mul(Entries::size_of(key.value(), value.value()));
    if estimate > limit {
        return Ok(None);
    }
    let fill = |room: &mut [u8], size| from_both_ends(table, key_length, room, size);
    if estimate >= PARALLEL_FROM
        && let Some(entries) = Entries::uniform(count, key_length, value.value().len(), fill)?
    {
        return Ok(Some(entries));
    }
    let mut entries = Entries::default();
    for stored in table.iter()? {
        let (key, value) = stored?;
        if key.value().len() != key_length {
            return Err(Error::Corrupted("a key has the wrong length".to_owned()));
        }
        entries.push_unchanged(key.value(), value.value());
        if entries.size() > limit {
            return Ok(None);
        }
    }
    Ok(Some(entries))
}

/// Fills half of `room` on each of two threads. It gives up if an entry has another `size`, or the other thread fails.
fn from_both_ends(table: &Source, key_length: usize, room: &mut [u8], size: usize) -> Result<bool, Error> {
    let (front, back) = room.split_at_mut(room.len() / size / 2 * size);
    thread::scope(|scope| {
        let backward = || fill(table.iter()?.rev(), key_length, back.rchunks_exact_mut(size));
        let Ok(helper) = thread::Builder::new().spawn_scoped(scope, || catch_quietly(backward)) else {
            return Ok(false);
        };
        let is_front_filled = fill(table.iter()?, key_length, front.chunks_exact_mut(size))?;
        Ok(is_front_filled && matches!(helper.join(), Ok(Some(Ok(true)))))
    })
}

fn fill<'a, 'b>(
    mut stored: impl Iterator<Item = Read<'a>>,
    key_length: usize,
    rooms: impl Iterator<Item = &'b mut [u8]>,
) -> Result<bool, Error> {
    for room in rooms {
        match stored.next().transpose()? {
            Some((key, value))
                if key.value().len() == key_length && Entries::spell(key.value(), value.value(), room) => {}
            Some(_) | None => return Ok(false),
        }
    }
    Ok(true)
}
