//! Returns the records of a large sorted batch. They lie all over memory, so a second thread waits for the cache misses
//! and hands them over end to end, while the program works on those before them.

use std::io;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use super::batch::{Batch, LENGTH, item_at};
use super::helper::{PARCEL_BYTES, PARCELS_AHEAD, hand_over};

pub(super) struct Gather {
    parcels: Receiver<Vec<u8>>,
    parcel: Vec<u8>,
    returned: usize,
    remaining: usize,
}

impl Gather {
    /// Gives the batch back if there is no thread to be had. The thread ends when this is dropped, if not before.
    pub fn start(batch: Batch) -> Result<Self, Batch> {
        let ((sender, parcels), remaining) = (sync_channel(PARCELS_AHEAD), batch.count());
        hand_over(batch, move |batch| gather(batch, &sender))?;
        Ok(Self { parcels, parcel: Vec::new(), returned: 0, remaining })
    }

    #[inline]
    pub fn next_record(&mut self) -> io::Result<Option<&[u8]>> {
        if self.remaining == 0 {
            return Ok(None);
        }
        if self.returned == self.parcel.len() {
            (self.parcel, self.returned) = (self.parcels.recv().map_err(io::Error::other)?, 0);
        }
        let item = item_at(&self.parcel[self.returned..], 0).ok_or(io::ErrorKind::UnexpectedEof)?;
        self.returned += item.len();
        self.remaining -= 1;
        Ok(Some(&item[LENGTH..]))
    }
}

fn gather(mut batch: Batch, parcels: &SyncSender<Vec<u8>>) {
    let image_length = batch.image_length;
    loop {
        let mut parcel = Vec::with_capacity(PARCEL_BYTES);
        while let Some(item) = batch.next_item() {
            parcel.extend_from_slice(&item[image_length..]);
            if parcel.len() + item.len() > PARCEL_BYTES {
                break;
            }
        }
        if parcel.is_empty() || parcels.send(parcel).is_err() {
            return;
        }
    }
}
