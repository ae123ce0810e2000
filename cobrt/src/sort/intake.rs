//! Takes the records that are released. Once there are many, they go in parcels to a second thread, which makes their
//! key images, waits for new memory and writes the runs, while the program prepares the next.

use std::io;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::JoinHandle;

use super::batch::{LENGTH, append_record, item_at};
use super::helper::{PARCEL_BYTES, PARCELS_AHEAD, hand_over};
use super::sorter::{Sorted, Sorter};
use super::tags::PARALLEL_FROM;

pub(super) struct Intake {
    taker: Taker,
    count: usize,
}

enum Taker {
    Here(Box<Sorter>),
    Away(Helper),
    Failed,
}

struct Helper {
    parcel: Vec<u8>,
    parcels: SyncSender<Vec<u8>>,
    /// It ends at the first error, or when there can be no more parcels.
    thread: JoinHandle<Option<io::Result<Box<Sorter>>>>,
}

impl Intake {
    pub fn new(sorter: Sorter) -> Self {
        Self { taker: Taker::Here(Box::new(sorter)), count: 0 }
    }

    #[inline]
    pub fn push(&mut self, record: &[u8]) -> io::Result<()> {
        self.count += 1;
        if self.count == PARALLEL_FROM {
            self.taker = Helper::start(self.take_sorter()?).map_or_else(Taker::Here, Taker::Away);
        }
        match &mut self.taker {
            Taker::Here(sorter) => sorter.push(record),
            Taker::Away(helper) => {
                append_record(&mut helper.parcel, record);
                let is_full = helper.parcel.len() + LENGTH + record.len() > PARCEL_BYTES;
                if is_full && !helper.send() { self.take_sorter().map(drop) } else { Ok(()) }
            }
            Taker::Failed => Err(lost()),
        }
    }

    pub fn sort(mut self) -> io::Result<Sorted> {
        self.take_sorter()?.sort()
    }

    fn take_sorter(&mut self) -> io::Result<Box<Sorter>> {
        match std::mem::replace(&mut self.taker, Taker::Failed) {
            Taker::Here(sorter) => Ok(sorter),
            Taker::Away(helper) => helper.finish(),
            Taker::Failed => Err(lost()),
        }
    }
}

impl Helper {
    #[cold]
    fn start(sorter: Box<Sorter>) -> Result<Self, Box<Sorter>> {
        let (parcels, received) = sync_channel(PARCELS_AHEAD);
        let thread = hand_over(sorter, move |sorter| unpack(sorter, &received))?;
        Ok(Self { parcel: Vec::with_capacity(PARCEL_BYTES), parcels, thread })
    }

    /// Tells whether the thread is still at work.
    fn send(&mut self) -> bool {
        self.parcels.send(std::mem::replace(&mut self.parcel, Vec::with_capacity(PARCEL_BYTES))).is_ok()
    }

    fn finish(mut self) -> io::Result<Box<Sorter>> {
        // If it has stopped, its result says why.
        self.send();
        drop(self.parcels);
        self.thread.join().ok().flatten().ok_or_else(lost)?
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
