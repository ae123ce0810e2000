//! Takes the records that are released. Once there are many, they go in parcels to a second thread, which makes their
//! key images, waits for new memory and writes the runs, while the program prepares the next.

use std::io;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use super::batch::{LENGTH, append_record, item_at};
use super::gather::{PARCEL_BYTES, PARCELS_AHEAD};
use super::sorter::{Sorted, Sorter};
use super::tags::PARALLEL_FROM;

pub(super) struct Intake {
    /// `None` while the helper has it.
    sorter: Option<Box<Sorter>>,
    helper: Option<Helper>,
    count: usize,
}

struct Helper {
    /// Items without key images.
    parcel: Vec<u8>,
    parcels: SyncSender<Vec<u8>>,
    /// It ends at the first error, or when there can be no more parcels.
    thread: JoinHandle<io::Result<Box<Sorter>>>,
}

impl Intake {
    pub fn new(sorter: Sorter) -> Self {
        Self { sorter: Some(Box::new(sorter)), helper: None, count: 0 }
    }

    #[inline]
    pub fn push(&mut self, record: &[u8]) -> io::Result<()> {
        self.count += 1;
        if self.count == PARALLEL_FROM {
            self.start_helper();
        }
        match &mut self.helper {
            Some(helper) => {
                append_record(&mut helper.parcel, record);
                let is_full = helper.parcel.len() + LENGTH + record.len() > PARCEL_BYTES;
                if is_full && !helper.send() { self.take_back().map(drop) } else { Ok(()) }
            }
            None => self.sorter.as_mut().ok_or_else(lost)?.push(record),
        }
    }

    pub fn sort(mut self) -> io::Result<Sorted> {
        self.take_back()?.sort()
    }

    /// The sorter stays here if there is no thread to be had.
    #[cold]
    fn start_helper(&mut self) {
        let ((hand_over, handed), (parcels, received)) = (sync_channel(1), sync_channel(PARCELS_AHEAD));
        let work = move || unpack(handed.recv().map_err(|_| lost())?, &received);
        if let Ok(thread) = thread::Builder::new().spawn(work)
            && self.sorter.take().is_some_and(|sorter| hand_over.send(sorter).is_ok())
        {
            self.helper = Some(Helper { parcel: Vec::with_capacity(PARCEL_BYTES), parcels, thread });
        }
    }

    fn take_back(&mut self) -> io::Result<Box<Sorter>> {
        let Some(mut helper) = self.helper.take() else { return self.sorter.take().ok_or_else(lost) };
        // If it has stopped, its result says why.
        helper.send();
        drop(helper.parcels);
        helper.thread.join().map_err(|_| lost())?
    }
}

impl Helper {
    /// Tells whether the thread is still at work.
    fn send(&mut self) -> bool {
        self.parcels.send(std::mem::replace(&mut self.parcel, Vec::with_capacity(PARCEL_BYTES))).is_ok()
    }
}

fn unpack(mut sorter: Box<Sorter>, parcels: &Receiver<Vec<u8>>) -> io::Result<Box<Sorter>> {
    for parcel in parcels {
        let mut rest = &parcel[..];
        while let Some(item) = item_at(rest, 0) {
            sorter.push(&item[LENGTH..])?;
            rest = &rest[item.len()..];
        }
    }
    Ok(sorter)
}

fn lost() -> io::Error {
    io::Error::other("the thread that takes the records has failed")
}
