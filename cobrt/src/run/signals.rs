//! Closes the files when a signal ends the process, whatever the program is doing.

use std::sync::Arc;
use std::time::Duration;
use std::{io, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::process::complain;
use super::{RunUnit, console};

/// How long a dying process waits for a pipe that nobody reads.
const PIPE_PATIENCE: Duration = Duration::from_secs(5);

pub(super) fn watch(run: &RunUnit) -> io::Result<()> {
    // Catching SIGXFSZ turns a write beyond the file size limit into an error, and so into a status.
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    if !is_ignored(SIGHUP) {
        signals.add_signal(SIGHUP)?;
    }
    let (files, console) = (Arc::clone(&run.files), run.console());
    thread::Builder::new().spawn(move || {
        let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) else { return };
        let die = move || emulate_default_handler(signal).ok();
        let errors = files.close_for_ever(|| {
            let deadline = move || {
                thread::sleep(PIPE_PATIENCE);
                die()
            };
            thread::Builder::new().spawn(deadline).ok();
        });
        errors.iter().for_each(|error| complain(error));
        if let Err(error) = console.flush_for_ever() {
            complain(&console::output_failure(error));
        }
        die();
    })?;
    Ok(())
}

/// Whether the process was started with `signal` ignored, as `nohup` does. Only Linux tells without `unsafe`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
