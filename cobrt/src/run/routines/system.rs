//! Commands, pauses and the process.

use std::process::Command;
use std::time::Duration;

use crate::ascii::SignedPacked;
use crate::run::console::output_failure;
use crate::{Fault, RunUnit, Value};

impl RunUnit {
    /// `SYSTEM`: runs a command in the shell, with this run unit's environment and the streams of the process. On Unix
    /// the result is the wait status, which is 256 times the exit status.
    #[track_caller]
    pub fn system(&self, command: &str) -> i64 {
        self.flush_console();
        let (shell, option) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
        let command = command.split('\0').next().unwrap_or_default();
        let status = Command::new(shell).args([option, command]).envs(self.environment.overlay()).status();
        #[cfg(unix)]
        let code = status.ok().map(std::os::unix::process::ExitStatusExt::into_raw);
        #[cfg(not(unix))]
        let code = status.ok().and_then(|status| status.code());
        code.unwrap_or(-1).into()
    }

    /// `C$SLEEP`, which takes fractions of a second too.
    #[track_caller]
    pub fn sleep(&self, seconds: impl Value) -> i64 {
        let nanoseconds = SignedPacked::<18>::new(SignedPacked::<18, 9>::new(seconds) * 1_000_000_000).int();
        if nanoseconds < 0 { -1 } else { self.sleep_nanoseconds(nanoseconds) }
    }

    /// `CBL_GC_NANOSLEEP`.
    #[track_caller]
    pub fn sleep_nanoseconds(&self, nanoseconds: i64) -> i64 {
        self.flush_console();
        std::thread::sleep(Duration::from_nanos(nanoseconds.try_into().unwrap_or(0)));
        0
    }

    /// `C$GETPID`.
    pub fn process_id(&self) -> i64 {
        std::process::id().into()
    }

    #[track_caller]
    fn flush_console(&self) {
        if let Err(error) = self.console.flush() {
            Fault::raise(output_failure(error));
        }
    }
}
