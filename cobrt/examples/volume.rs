//! Passes millions of 100-byte records through a file or a sort, and reports the time and the peak memory.
//!
//! `cargo run --release -p cobrt --example volume -- KIND [RECORDS]`, where KIND is `sequential`,
//! `relative`, `indexed` or `sort`. The data goes to a temporary folder.

use std::process::ExitCode;
use std::time::Instant;

use cobrt::ascii::*;

const LENGTH: usize = 100;

fn main() -> ExitCode {
    cobrt::main(measure)
}

fn measure(run: &mut RunUnit) -> Result {
    let mut arguments = std::env::args().skip(1);
    let usage = || Halt::abort("usage: volume sequential|relative|indexed|sort [RECORDS]");
    let kind = arguments.next().ok_or_else(usage)?;
    let count: u64 = arguments.next().map_or(Ok(5_000_000), |count| count.parse()).map_err(|_| usage())?;
    let folder = tempfile::tempdir().map_err(|error| Halt::abort(error.to_string()))?;
    run.set_environment("COB_FILE_PATH", &folder.path().to_string_lossy());

    let start = Instant::now();
    let read = match kind.as_str() {
        "sequential" => {
            let file = SequentialFile::new("DATA", "data.dat", LENGTH);
            file.open(run, Mode::Output)?;
            write_all(count, |record| file.write(record))?;
            file.close().and_then(|_| file.open(run, Mode::Input))?;
            count_all(|record| file.read(record))?
        }
        "relative" => {
            let file = RelativeFile::new("DATA", "data.rel", LENGTH);
            file.open(run, Mode::Output)?;
            write_all(count, |record| file.write(record))?;
            file.close().and_then(|_| file.open(run, Mode::Input))?;
            count_all(|record| file.read(record))?
        }
        "indexed" => {
            let file = IndexedFile::new("DATA", "data.idx", LENGTH, 0..8);
            let file = file.alternate_key_with_duplicates(8..11).access(Access::Dynamic);
            file.open(run, Mode::Output)?;
            write_all(count, |record| file.write(record))?;
            file.close().and_then(|_| file.open(run, Mode::Input))?;
            file.start(1, Relation::First, b"")?;
            count_all(|record| file.read(record))?
        }
        "sort" => {
            let work = SortFile::new("WORK", LENGTH);
            work.begin(run, [SortKey::ascending::<Text<8>>(0)])?;
            write_all(count, |record| work.release(record))?;
            work.sort()?;
            count_all(|record| work.read(record))?
        }
        _ => return Err(usage()),
    };
    println!("{kind}: {read} records in {:.1?}, peak memory {}", start.elapsed(), peak_memory());
    Ok(())
}

/// Writes records whose keys are all different and in no order.
fn write_all(count: u64, write: impl Fn(&[u8]) -> FileResult) -> Result {
    let mut record = [b'.'; LENGTH];
    for number in 0..count {
        let key = number.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        record[..8].copy_from_slice(&key.to_be_bytes());
        record[8..16].copy_from_slice(&key.wrapping_mul(key).to_be_bytes());
        write(&record)?;
    }
    Ok(())
}

fn count_all(read: impl Fn(&mut [u8]) -> FileResult) -> Result<u64> {
    let (mut record, mut count) = ([0; LENGTH], 0);
    while !read(&mut record).at_end()? {
        count += 1;
    }
    Ok(count)
}

/// The largest resident set so far, as Linux reports it.
fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmHWM:")).map_or("unknown", str::trim).to_owned()
}
