//! Programs that run in a process of their own, which is this test binary again.

use std::io::{BufRead, BufReader, Read};
use std::process::{self, ChildStdout, Command, ExitCode, ExitStatus, Stdio};

use cobrt::ascii::*;
use rustix::process::{Pid, Resource, Rlimit, Signal, Uid};

use super::{account, indexed, journal, relative};
use crate::Sandbox;

const PROGRAM: &str = "COBRT_TEST_PROGRAM";
pub const RECORDS: u32 = 3000;

pub struct Child {
    process: process::Child,
    output: BufReader<ChildStdout>,
}

pub struct Ending {
    pub status: ExitStatus,
    pub output: String,
    pub errors: String,
}

impl Child {
    /// Starts one of the programs in [`program`], in the folder of `sandbox`.
    pub fn start(sandbox: &Sandbox, program: &str) -> Self {
        let mut process = Command::new(std::env::current_exe().unwrap())
            .args(["--exact", "safety::child::entry_point", "--ignored", "--nocapture", "--quiet"])
            .current_dir(sandbox.path(""))
            .env_remove("COB_FILE_PATH")
            .env("TMPDIR", sandbox.path(""))
            .env(PROGRAM, program)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut child = Self { output: BufReader::new(process.stdout.take().unwrap()), process };
        while child.line() != "begun" {}
        child
    }

    pub fn line(&mut self) -> String {
        let mut line = String::new();
        assert_ne!(self.output.read_line(&mut line).unwrap(), 0, "the child has ended");
        line.trim_end().to_owned()
    }

    /// Waits for the program to call [`announce`].
    pub fn ready(mut self) -> Self {
        while self.line() != "ready" {}
        self
    }

    pub fn signal(mut self, signal: Signal) -> Ending {
        rustix::process::kill_process(Pid::from_child(&self.process), signal).unwrap();
        // Standard input stays open, so that only the signal can end a wait for it.
        let _input = self.process.stdin.take();
        self.wait()
    }

    pub fn wait(mut self) -> Ending {
        drop(self.process.stdin.take());
        let (mut output, mut errors) = (String::new(), String::new());
        self.output.read_to_string(&mut output).unwrap();
        self.process.stderr.take().unwrap().read_to_string(&mut errors).unwrap();
        Ending { status: self.process.wait().unwrap(), output, errors }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}

#[test]
#[ignore = "the entry point of child processes, not a test"]
fn entry_point() {
    if std::env::var_os(PROGRAM).is_some() {
        println!("\nbegun");
        let status = cobrt::main(program);
        process::exit((0..=u8::MAX).find(|&code| ExitCode::from(code) == status).unwrap().into());
    }
}

fn program(run: &mut RunUnit) -> Result {
    let name = std::env::var(PROGRAM).unwrap();
    name.split(", ").try_for_each(|step| perform(run, step))
}

fn perform(run: &mut RunUnit, step: &str) -> Result {
    match step {
        "write everything" => write_everything(run)?,
        "churn" => churn(run)?,
        "create for ever" => loop {
            let file = indexed();
            file.open(run, Mode::Output)?;
            file.write(&account(0, 0))?;
            file.close()?;
            announce();
        },
        "spill" => spill(run)?,
        "read" => drop(indexed().open(run, Mode::Input)?),
        "try to open" => {
            for mode in [Mode::Input, Mode::Output] {
                let results = [journal().open(run, mode), relative().open(run, mode), indexed().open(run, mode)];
                results.iter().for_each(|result| display_inline!(run, result.status().to_string().as_str(), " "));
            }
        }
        "fill the journal" => {
            let file = journal();
            file.open(run, Mode::Output)?;
            (0..).try_for_each(|number| file.write(&account(number, 0)).map(drop))?;
        }
        "display to a full device" => {
            rustix::stdio::dup2_stdout(std::fs::File::options().write(true).open("/dev/full").unwrap()).unwrap();
            display!(run, "lost");
        }
        "limit file size" | "limit file size loosely" => {
            let size = Some(if step.ends_with("loosely") { 2_000_000 } else { 100_000 });
            let limit = Rlimit { current: size, maximum: size };
            rustix::process::setrlimit(Resource::Fsize, limit).unwrap();
        }
        "grow" => grow(run)?,
        "give up root" if rustix::process::geteuid().is_root() => {
            rustix::thread::set_thread_uid(Uid::from_raw(65534)).unwrap();
        }
        "give up root" => {}
        "commit" => run.commit()?,
        "stop run" => {
            run.return_code.set(3);
            return Err(Halt::StopRun);
        }
        "abort" => return Err(Halt::abort("out of paper")),
        "wait for input" => {
            announce();
            let _: TextBuf = run.accept();
        }
        "spin" => {
            announce();
            loop {
                std::hint::spin_loop();
            }
        }
        _ => panic!("unknown step {step}"),
    }
    Ok(())
}

/// Tells the parent, without flushing the run unit's console.
fn announce() {
    println!("ready");
}

/// Leaves a file of each organisation open, and a line displayed.
fn write_everything(run: &mut RunUnit) -> Result {
    let (journal, relative, indexed) = (journal(), relative(), indexed());
    journal.open(run, Mode::Output).and(relative.open(run, Mode::Output)).and(indexed.open(run, Mode::Output))?;
    for record in (0..RECORDS).map(|number| account(number, 0)) {
        journal.write(&record).and(relative.write(&record)).and(indexed.write(&record))?;
    }
    display!(run, "written");
    Ok(())
}

/// Moves every account to its next generation, again and again, and announces each commit.
fn churn(run: &mut RunUnit) -> Result {
    let (file, mut record) = (indexed(), account(0, 0));
    file.open(run, Mode::InputOutput)?;
    file.read_by(0, &mut record)?;
    for generation in super::generation(&record) + 1.. {
        for record in (0..super::ACCOUNTS).map(|number| account(number, generation)) {
            if generation % 2 == 0 { file.rewrite(&record) } else { file.delete(&record).and(file.write(&record)) }?;
        }
        run.commit()?;
        println!("{generation}");
    }
    Ok(())
}

fn spill(run: &mut RunUnit) -> Result {
    let work = run.shared_file("WORK", SortFile::new("WORK", super::LENGTH));
    run.set_environment("COB_SORT_MEMORY", "64K");
    work.begin(run, [SortKey::descending::<Text<8>>(0)])?;
    Ok((0..RECORDS * 4).try_for_each(|number| work.release(&account(number, 0)).map(drop))?)
}

/// Adds far more to the relative and the indexed file than the size limit allows, and shows the status of each `CLOSE`.
fn grow(run: &mut RunUnit) -> Result {
    let (relative, indexed) = (relative(), indexed());
    relative.open(run, Mode::Extend).and(indexed.open(run, Mode::InputOutput))?;
    for record in (super::ACCOUNTS..RECORDS * 4).map(|number| account(number, 0)) {
        relative.write(&record).and(indexed.write(&record))?;
    }
    display!(run, format!("{} {}", relative.close().status(), indexed.close().status()).as_str());
    Ok(())
}
