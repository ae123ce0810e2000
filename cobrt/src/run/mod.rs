//! The run unit: everything that the programs of one run share.

mod address;
mod clock;
mod console;
mod environment;
mod exhibit;
mod fault;
mod instances;
mod job;
mod memory;
mod parameters;
mod process;
mod program;
mod random;
mod routines;
#[cfg(unix)]
mod signals;

use std::any::Any;
use std::cell::Cell;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[doc(hidden)]
pub use console::Line;
pub(crate) use console::{Console, decode_text, encode_text};
pub use exhibit::{Exhibit, Shown};
pub use fault::Listing;
pub use memory::Ptr;
#[cfg(feature = "indexed")]
pub(crate) use process::catch_quietly;
pub use process::main;
#[cfg(feature = "jobs")]
pub(crate) use process::{complain, on_large_stack, run_to_end};
pub use program::Program;
pub use routines::Reply;

use crate::ascii::Comp5;
use crate::file::Registry;
use crate::{Failure, Halt, Result};

/// One run of a COBOL application: its programs, files, console and shared memory. Nothing is global, so any number
/// of run units may exist at once, on any threads.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut run = RunUnit::new().capturing_output().with_input("WORLD\n");
/// let name: TextBuf = run.accept();
/// display!(run, "HELLO, ", name);
/// run.finish()?;
/// assert_eq!(run.take_output(), b"HELLO, WORLD\n");
/// # Ok::<(), cobrt::Failure>(())
/// ```
pub struct RunUnit {
    /// The `RETURN-CODE` of the running program or, between calls, of the last to return.
    pub return_code: Comp5<i32, 9>,
    programs: program::Programs,
    files: Arc<Registry>,
    shared_files: HashMap<String, Box<dyn Any + Send>>,
    #[cfg(feature = "jobs")]
    pub(crate) allocator: Option<Arc<dyn crate::file::allocation::Allocator>>,
    #[cfg(feature = "vendor")]
    site: Arc<crate::file::Site>,
    #[cfg(feature = "indexed")]
    keepsake: Arc<crate::file::Keepsake>,
    console: Arc<Console>,
    /// The buffer of the last `DISPLAY`, kept for the next.
    spare_line: Cell<Vec<u8>>,
    environment: environment::Environment,
    pub(crate) region: job::Region,
    exhibited: exhibit::Exhibited,
    memory: memory::Memory,
    addresses: address::Addresses,
    parameters: parameters::Parameters,
    options: routines::Options,
    random: random::Generator,
    byte_streams: routines::ByteStreams,
}

impl RunUnit {
    /// A run unit with the standard streams and the environment of the process, and no arguments.
    pub fn new() -> Self {
        let mut run = Self {
            return_code: Comp5::default(),
            programs: program::Programs::default(),
            files: Arc::default(),
            shared_files: HashMap::new(),
            #[cfg(feature = "jobs")]
            allocator: None,
            #[cfg(feature = "vendor")]
            site: Arc::default(),
            #[cfg(feature = "indexed")]
            keepsake: Arc::default(),
            console: Arc::default(),
            spare_line: Cell::default(),
            environment: environment::Environment::default(),
            region: job::Region::default(),
            exhibited: exhibit::Exhibited::default(),
            memory: memory::Memory::default(),
            addresses: address::Addresses::default(),
            parameters: parameters::Parameters::default(),
            options: routines::Options::default(),
            random: random::Generator::default(),
            byte_streams: routines::ByteStreams::default(),
        };
        run.load_settings();
        run
    }

    /// An `EXTERNAL` or `GLOBAL` file: the handle first registered under `name`.
    #[track_caller]
    pub fn shared_file<F: Clone + Send + 'static>(&mut self, name: &str, file: F) -> F {
        let first = self.shared_files.entry(name.to_owned()).or_insert_with(|| Box::new(file));
        match first.downcast_ref::<F>() {
            Some(file) => file.clone(),
            None => crate::Fault::raise(format!("the file {name} is declared with two different organizations")),
        }
    }

    /// `COMMIT`: makes what was written to every open file durable.
    pub fn commit(&mut self) -> Result {
        Ok(self.files.commit()?)
    }

    /// Closes every open file and flushes the console. Dropping the run unit does too, but cannot report a failure.
    pub fn finish(&mut self) -> std::result::Result<(), Failure> {
        let closed = self.files.close_all().map_err(|error| error.to_string());
        let flushed = self.console.flush().map_err(console::output_failure);
        closed.and(flushed).map_err(|message| Failure { program: None, message })
    }

    pub(crate) fn files(&self) -> &Registry {
        &self.files
    }

    #[cfg(feature = "vendor")]
    pub(crate) fn site(&self) -> &Arc<crate::file::Site> {
        &self.site
    }

    #[cfg(feature = "jobs")]
    pub(crate) fn allocator(&self) -> Option<&dyn crate::file::allocation::Allocator> {
        self.allocator.as_deref()
    }

    #[cfg(feature = "indexed")]
    pub(crate) fn keepsake(&self) -> Arc<crate::file::Keepsake> {
        Arc::clone(&self.keepsake)
    }

    pub(crate) fn console(&self) -> Arc<Console> {
        Arc::clone(&self.console)
    }

    /// Closes the files of a program instance that has been dropped.
    fn close_abandoned_files(&self) -> Result {
        self.files.close_abandoned().map_err(Halt::from)
    }
}

impl Default for RunUnit {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for RunUnit {
    fn drop(&mut self) {
        self.finish().ok();
    }
}

impl std::fmt::Debug for RunUnit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RunUnit").field("return_code", &self.return_code).finish_non_exhaustive()
    }
}

/// Locks even after a panic, since files must still be closed then.
#[inline]
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
