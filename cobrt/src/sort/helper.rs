//! A second thread, with which a sort exchanges *parcels*: items without their key images, end to end.

use std::sync::mpsc::sync_channel;
use std::thread::{self, JoinHandle};

pub(super) const PARCEL_BYTES: usize = 96 << 10;
pub(super) const PARCELS_AHEAD: usize = 8;

/// Does `work` to `value` on a new thread, or gives `value` back if there is no thread to be had.
pub(super) fn hand_over<T: Send + 'static, R: Send + 'static>(
    value: T,
    work: impl FnOnce(T) -> R + Send + 'static,
) -> Result<JoinHandle<Option<R>>, T> {
    let (sender, handed) = sync_channel(1);
    let Ok(thread) = thread::Builder::new().spawn(move || handed.recv().ok().map(work)) else { return Err(value) };
    sender.send(value).map(|()| thread).map_err(|unsent| unsent.0)
}
