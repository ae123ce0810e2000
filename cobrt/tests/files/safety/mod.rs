//! Kills, signals, full disks, missing permissions, damage and sharing.

mod child;

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::time::Duration;

use child::{Child, Ending, RECORDS};
use cobrt::prelude::*;
use fastrand::Rng;
use rustix::process::Signal;

use crate::Sandbox;
use crate::script::check;

const LENGTH: usize = 40;
const ACCOUNTS: u32 = 200;
const FILES: [&str; 3] = ["journal.dat", "master.idx", "slots.rel"];

fn journal() -> SequentialFile {
    SequentialFile::new("JOURNAL", FILES[0], LENGTH)
}

fn indexed() -> IndexedFile {
    let file = IndexedFile::new("MASTER", FILES[1], LENGTH, 0..8).access(Access::Dynamic);
    file.alternate_key(8..24).alternate_key_with_duplicates(24..26)
}

fn relative() -> RelativeFile {
    RelativeFile::new("SLOTS", FILES[2], LENGTH)
}

/// Both alternate keys change from one generation to the next.
fn account(number: u32, generation: u32) -> Vec<u8> {
    format!("{number:08}{generation:08}{number:08}{:02}{:14}", (number + generation) % 7, "").into()
}

fn generation(account: &[u8]) -> u32 {
    str::from_utf8(&account[8..16]).unwrap().parse().unwrap()
}

fn accounts(count: u32, generation: u32) -> Vec<Vec<u8>> {
    (0..count).map(|number| account(number, generation)).collect()
}

/// A folder whose three files hold the first generation of the accounts.
fn bank() -> Sandbox {
    let (mut sandbox, work) = (Sandbox::new(), SortFile::new("WORK", LENGTH));
    work.begin(&mut sandbox, []).unwrap();
    accounts(ACCOUNTS, 0).iter().try_for_each(|record| work.release(record).map(drop)).unwrap();
    work.sort().and_then(|_| work.giving(&mut sandbox, &[&journal(), &relative(), &indexed()])).unwrap();
    sandbox
}

fn records(read: impl Fn(&mut [u8]) -> FileResult) -> Vec<Vec<u8>> {
    let mut area = [0; LENGTH];
    std::iter::from_fn(|| (!read(&mut area).at_end().unwrap()).then(|| area.to_vec())).collect()
}

/// The records of the indexed file, which every key must agree on.
#[track_caller]
fn master(sandbox: &mut Sandbox) -> Vec<Vec<u8>> {
    let file = indexed();
    file.open(sandbox, Mode::Input).unwrap();
    let by_primary = records(|area| file.read(area));
    for key in 1..=2 {
        if file.start(key, Relation::First, b"").invalid_key().unwrap() {
            assert!(by_primary.is_empty());
            continue;
        }
        let mut by_alternate = records(|area| file.read(area));
        by_alternate.sort();
        assert!(by_alternate == by_primary, "key {key} is out of step");
    }
    file.close().unwrap();
    by_primary
}

#[track_caller]
fn assert_holds(sandbox: &mut Sandbox, count: u32) {
    let (expected, slots) = (accounts(count, 0), relative());
    slots.open(sandbox, Mode::Input).unwrap();
    assert!(records(|area| slots.read(area)) == expected);
    slots.close().unwrap();
    assert!(sandbox.bytes(FILES[0]) == expected.concat());
    assert!(master(sandbox) == expected);
}

#[track_caller]
fn assert_ends(ending: &Ending, code: i32, output: &str, errors: &str) {
    assert_eq!((ending.status.code(), &ending.output[..], &ending.errors[..]), (Some(code), output, errors));
}

fn names(sandbox: &Sandbox) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path("")).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn stop_run_and_an_abort_lose_nothing() {
    for (end, code, errors) in [("stop run", 3, ""), ("abort", 1, "out of paper\n")] {
        let mut sandbox = Sandbox::new();
        assert_ends(
            &Child::start(&sandbox, &format!("write everything, spill, {end}")).wait(),
            code,
            "written\n",
            errors,
        );
        assert_holds(&mut sandbox, RECORDS);
        assert_eq!(names(&sandbox), FILES);
    }
}

#[test]
fn a_signal_loses_nothing() {
    for (signal, activity) in [(Signal::INT, "spin"), (Signal::TERM, "spin"), (Signal::TERM, "wait for input")] {
        let mut sandbox = Sandbox::new();
        let ending = Child::start(&sandbox, &format!("write everything, spill, {activity}")).ready().signal(signal);
        assert_eq!((ending.status.signal(), &ending.output[..]), (Some(signal.as_raw()), "written\n"));
        assert_holds(&mut sandbox, RECORDS);
        assert_eq!(names(&sandbox), FILES);
    }
}

#[test]
fn a_signal_stops_a_busy_writer_between_records() {
    let mut sandbox = bank();
    let mut child = Child::start(&sandbox, "churn");
    child.line();
    let ending = child.signal(Signal::TERM);
    assert_eq!((ending.status.signal(), &ending.errors[..]), (Some(Signal::TERM.as_raw()), ""));
    assert!(master(&mut sandbox).len() as u32 >= ACCOUNTS - 1);
}

#[test]
fn a_kill_loses_nothing_committed_and_leaves_no_work_file() {
    let mut sandbox = Sandbox::new();
    Child::start(&sandbox, "write everything, commit, spill, spin").ready().signal(Signal::KILL);
    assert_holds(&mut sandbox, RECORDS);
    assert_eq!(names(&sandbox), FILES);
}

#[test]
fn a_kill_at_any_moment_leaves_the_indexed_file_at_a_commit() {
    let (mut sandbox, mut rng) = (bank(), Rng::with_seed(1));
    for round in 0..12 {
        let mut child = Child::start(&sandbox, "churn");
        let first = child.line();
        std::thread::sleep(Duration::from_micros(rng.u64(..40_000)));
        let committed: u32 = child.signal(Signal::KILL).output.lines().last().unwrap_or(&first).parse().unwrap();
        // Every other time, it is the next writer that recovers the file.
        if round % 2 == 1 {
            let records = master(&mut sandbox);
            let found = generation(&records[0]);
            assert!((committed..=committed + 1).contains(&found), "{found} after committing {committed}");
            assert!(records == accounts(ACCOUNTS, found));
        }
    }
}

#[test]
fn a_batch_is_committed_between_two_verbs() -> Result {
    let (mut sandbox, file, all) = (Sandbox::new(), indexed(), accounts(700, 0));
    file.open(&mut sandbox, Mode::Output)?;
    all.iter().try_for_each(|record| file.write(record).map(drop))?;
    check(&mut sandbox, &file, "close; i-o");
    // Using the file as a queue fills a batch quickly, since each START passes over all the deletions so far.
    let mut head = [0; LENGTH];
    for expected in &all {
        file.start(0, Relation::First, b"").and(file.read(&mut head)).and(file.delete(&head))?;
        assert_eq!(head[..], *expected);
    }
    let as_if_killed = master(&mut Sandbox::holding(FILES[1], &sandbox.bytes(FILES[1])));
    assert!((1..all.len()).contains(&as_if_killed.len()) && all.ends_with(&as_if_killed));
    Ok(())
}

#[test]
fn a_kill_during_open_output_leaves_the_old_file_or_the_new() {
    let (mut sandbox, mut rng) = (Sandbox::new(), Rng::with_seed(2));
    for _ in 0..12 {
        let child = Child::start(&sandbox, "create for ever").ready();
        std::thread::sleep(Duration::from_micros(rng.u64(..20_000)));
        child.signal(Signal::KILL);
        assert!([accounts(0, 0), accounts(1, 0)].contains(&master(&mut sandbox)));
    }
}

#[test]
fn a_full_disk_is_status_34_until_the_file_is_closed() {
    let (mut sandbox, file) = (Sandbox::new(), SequentialFile::new("F", "/dev/full", 4));
    check(&mut sandbox, &file, "output; write aaaa; close -> 34; close -> 42; output");
    assert_eq!((0..100_000).find_map(|_| file.write(b"aaaa").err()).unwrap().status(), Status::NO_SPACE);
    check(&mut sandbox, &file, "write aaaa -> 34; close -> 34; output; write aaaa");
    assert!(sandbox.finish().unwrap_err().message.starts_with("CLOSE F (/dev/full): status 34, "));
}

#[test]
fn a_full_disk_is_a_plain_message_where_the_program_does_not_ask() {
    let sandbox = Sandbox::new();
    let ending = |program| Child::start(&sandbox, program).wait();
    let too_large = "File too large (os error 27)";
    let journal = format!("WRITE JOURNAL (journal.dat): status 34, {too_large}\n");
    assert_ends(&ending("limit file size, fill the journal"), 1, "", &journal);
    // By then a second thread does the writing.
    assert_ends(&ending("limit file size loosely, fill the journal"), 1, "", &journal);
    let sort =
        format!("RELEASE WORK: status 34, cannot write a work file in {}: {too_large}\n", sandbox.path("").display());
    assert_ends(&ending("limit file size, spill"), 1, "", &sort);
    let console = "cannot write to standard output: No space left on device (os error 28)\n";
    assert_ends(&ending("display to a full device"), 1, "", console);
}

#[test]
fn a_full_disk_leaves_keyed_files_as_last_closed() {
    let mut sandbox = bank();
    assert_ends(&Child::start(&sandbox, "limit file size, grow").wait(), 0, "34 34\n", "");
    assert_holds(&mut sandbox, ACCOUNTS);
}

#[test]
fn a_missing_permission_is_status_37() {
    for (mode, statuses) in [(0o000, "37 37 37 37 37 37 "), (0o444, "00 00 00 37 37 37 ")] {
        let mut sandbox = bank();
        let permit = |name, mode| fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
        permit("", 0o777);
        FILES.iter().for_each(|name| permit(name, mode));
        assert_ends(&Child::start(&sandbox, "give up root, try to open").wait(), 0, statuses, "");
        FILES.iter().for_each(|name| permit(name, 0o644));
        assert_holds(&mut sandbox, ACCOUNTS);
        assert_eq!(names(&sandbox), FILES);
    }
}

#[test]
fn a_writer_keeps_every_other_process_out() {
    let mut sandbox = Sandbox::new();
    let writer = Child::start(&sandbox, "write everything, wait for input").ready();
    assert_ends(&Child::start(&sandbox, "try to open").wait(), 0, "61 61 61 61 61 61 ", "");
    check(&mut sandbox, &indexed(), "i-o -> 61; extend -> 61");
    assert_ends(&writer.wait(), 0, "written\n", "");
    assert_holds(&mut sandbox, RECORDS);
    assert_eq!(names(&sandbox), FILES);
}

#[test]
fn readers_share_an_indexed_file_and_keep_writers_out() {
    let mut sandbox = bank();
    // They all find it in need of recovery.
    let mut writer = Child::start(&sandbox, "churn");
    writer.line();
    writer.signal(Signal::KILL);
    let readers = [(); 3].map(|()| Child::start(&sandbox, "read, wait for input")).map(Child::ready);
    check(&mut sandbox, &indexed(), "i-o -> 61; output -> 61");
    assert_eq!(master(&mut sandbox).len() as u32, ACCOUNTS);
    readers.into_iter().for_each(|reader| assert_ends(&reader.wait(), 0, "", ""));
    check(&mut sandbox, &indexed(), "i-o");
}

#[test]
fn a_truncated_record_stops_a_program_that_does_not_ask() {
    let (mut sandbox, file) = (Sandbox::holding(FILES[0], b"half a record"), journal());
    file.open(&mut sandbox, Mode::Input).unwrap();
    let Err(Halt::Abort(failure)) = file.read(&mut [0; LENGTH]).at_end() else { panic!("no abort") };
    assert!(failure.message.ends_with("journal.dat): status 04, the file ends in the middle of a record"));
}

#[test]
fn a_damaged_indexed_file_gives_a_status() {
    let mut sandbox = bank();
    let whole = sandbox.bytes(FILES[1]);
    let cut = [4, 100, 4096, whole.len() / 2].map(|length| whole[..length].to_vec());
    let overwritten = [0, 1, 2, 0xFF].map(|byte| [&whole[..4096], &vec![byte; whole.len() - 4096]].concat());
    for bytes in cut.iter().chain(&overwritten) {
        for step in ["read", "churn"] {
            fs::write(sandbox.path(FILES[1]), bytes).unwrap();
            let Ending { status, errors, .. } = Child::start(&sandbox, step).wait();
            assert!(errors.starts_with("OPEN MASTER (master.idx): status 30, "), "{errors}");
            assert_eq!((status.code(), errors.lines().count()), (Some(1), 1), "{errors}");
        }
    }
    check(&mut sandbox, &indexed(), "output; close; input");
}
