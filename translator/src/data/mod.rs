//! `cob2rs data`: shows, exports, imports and converts record files, one record at a time.

mod arguments;
mod copybook;
mod csv;
mod description;
mod exchange;
mod json;
mod output;
mod row;
mod show;
mod transfer;

use std::io;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, ensure};

pub use self::arguments::Data;
use self::transfer::Purpose;
use crate::cli::say;
use crate::records::counted;

const MOST_FAULTS_SHOWN: usize = 20;

pub fn data(command: &Data) -> Result<ExitCode> {
    let done = match command {
        Data::Show(arguments) => show::show(arguments),
        Data::Export(arguments) => exchange::export(arguments),
        Data::Import(arguments) => exchange::import(arguments),
        Data::Convert(arguments) => transfer::transfer(arguments, Purpose::Convert),
        Data::Load(arguments) => transfer::transfer(arguments, Purpose::Load),
        Data::Unload(arguments) => transfer::transfer(arguments, Purpose::Unload),
    };
    // Whoever closes the pipe, as `head` does, has seen enough.
    let is_unread = |error: &anyhow::Error| {
        error.downcast_ref::<io::Error>().is_some_and(|it| it.kind() == io::ErrorKind::BrokenPipe)
    };
    done.or_else(|error| if is_unread(&error) { Ok(()) } else { Err(error) }).map(|()| ExitCode::SUCCESS)
}

/// Reports bad fields as they are met, so that one run finds them all.
struct Faults<'a> {
    file: &'a Path,
    count: usize,
    /// Whether they are only warnings.
    are_kept: bool,
}

impl<'a> Faults<'a> {
    fn new(file: &'a Path, are_kept: bool) -> Self {
        Self { file, count: 0, are_kept }
    }

    /// `place` is the record or line.
    fn add(&mut self, place: &str, number: u64, faults: impl IntoIterator<Item = String>) {
        for fault in faults {
            self.count += 1;
            if self.count <= MOST_FAULTS_SHOWN {
                let severity = if self.are_kept { "warning" } else { "error" };
                say(format_args!(
                    "{severity}: {}: {place} {number}, {}",
                    self.file.display(),
                    fault.replace(char::is_control, " ")
                ));
            }
        }
    }

    fn are_fatal(&self) -> bool {
        self.count > 0 && !self.are_kept
    }

    /// `advice` ends the message if they are errors.
    fn finish(self, advice: &str) -> Result<()> {
        let shown = if self.count > MOST_FAULTS_SHOWN {
            format!(", of which the first {MOST_FAULTS_SHOWN} are above")
        } else {
            String::new()
        };
        ensure!(!self.are_fatal(), "found {}{shown}{advice}", counted(self.count, "bad field"));
        if self.count > 0 {
            say(format_args!("Kept {}{shown}.", counted(self.count, "bad field")));
        }
        Ok(())
    }
}
