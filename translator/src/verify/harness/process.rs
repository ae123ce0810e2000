//! Runs a program within a time limit, and leaves nothing of it running.

use std::fs::File;
use std::io::{self, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fmt, thread};

/// A program that writes more than this to one of its streams is taken to be in a loop.
const MOST_OUTPUT: usize = 512 << 20;

pub struct Finished {
    pub ending: Ending,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    pub time: Duration,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Exited(i32),
    Killed(ExitStatus),
    TimedOut(Duration),
    Flooded,
}

pub fn run(command: &mut Command, stdin: Option<File>, limit: Duration) -> io::Result<Finished> {
    command.stdin(stdin.map_or(Stdio::null(), Stdio::from)).stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let (mut child, group) = group::spawn(command)?;
    let (out, error) = (child.stdout.take(), child.stderr.take());
    let (sender, endings) = mpsc::channel();
    thread::scope(|scope| {
        let collect = |stream: Option<Box<dyn Read + Send>>| {
            let sender = sender.clone();
            scope.spawn(move || {
                let mut bytes = Vec::new();
                stream.map_or(Ok(0), |stream| stream.take(MOST_OUTPUT as u64).read_to_end(&mut bytes))?;
                if bytes.len() == MOST_OUTPUT {
                    _ = sender.send(Ok(Ending::Flooded));
                }
                Ok(bytes)
            })
        };
        let streams = [collect(out.map(|it| Box::new(it) as _)), collect(error.map(|it| Box::new(it) as _))];
        scope.spawn(|| {
            sender.send(child.wait().map(|status| status.code().map_or(Ending::Killed(status), Ending::Exited)))
        });
        let ending = endings.recv_timeout(limit).unwrap_or(Ok(Ending::TimedOut(limit)));
        let time = start.elapsed();
        drop(group);
        let [stdout, stderr] =
            streams.map(|it| it.join().unwrap_or_else(|_| Err(io::Error::other("cannot read its output"))));
        let (stdout, stderr): (Vec<u8>, Vec<u8>) = (stdout?, stderr?);
        let is_flooded = stdout.len().max(stderr.len()) == MOST_OUTPUT;
        Ok(Finished { ending: if is_flooded { Ending::Flooded } else { ending? }, stdout, stderr, time })
    })
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exited(code) => write!(f, "{code}"),
            Self::Killed(status) => write!(f, "{status}"),
            Self::TimedOut(limit) => write!(f, "no end within the time limit of {} s", limit.as_secs()),
            Self::Flooded => write!(f, "no end within {} MiB of output", MOST_OUTPUT >> 20),
        }
    }
}

/// A program and all that it starts. Dropping the group ends them.
#[cfg(unix)]
mod group {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};
    use std::sync::{Mutex, MutexGuard, Once, PoisonError};
    use std::{io, thread};

    use rustix::process::{Pid, Signal, kill_process_group};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    pub struct Group(Pid);

    pub fn spawn(command: &mut Command) -> io::Result<(Child, Group)> {
        static WATCH: Once = Once::new();
        WATCH.call_once(watch_for_signals);
        let mut running = running();
        let child = command.process_group(0).spawn()?;
        let leader = Pid::from_child(&child);
        running.push(leader);
        Ok((child, Group(leader)))
    }

    impl Drop for Group {
        fn drop(&mut self) {
            running().retain(|leader| *leader != self.0);
            // It fails if all have ended already.
            _ = kill_process_group(self.0, Signal::KILL);
        }
    }

    fn running() -> MutexGuard<'static, Vec<Pid>> {
        static RUNNING: Mutex<Vec<Pid>> = Mutex::new(Vec::new());
        RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ctrl-C does not reach a group of its own, so it is passed on.
    fn watch_for_signals() {
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGHUP]) else { return };
        thread::spawn(move || {
            for signal in signals.forever() {
                let running = running();
                running.iter().for_each(|&leader| _ = kill_process_group(leader, Signal::KILL));
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }
}

#[cfg(not(unix))]
mod group {
    use std::io;
    use std::process::{Child, Command};

    pub struct Group(u32);

    pub fn spawn(command: &mut Command) -> io::Result<(Child, Group)> {
        let child = command.spawn()?;
        let group = Group(child.id());
        Ok((child, group))
    }

    impl Drop for Group {
        fn drop(&mut self) {
            _ = Command::new("taskkill").args(["/F", "/T", "/PID", &self.0.to_string()]).output();
        }
    }
}
