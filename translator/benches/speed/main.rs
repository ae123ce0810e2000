//! Times the programs in `workloads`, translated, beside `cobc -O2`. `docs/performance.md` has the method.

mod build;
mod limits;
mod measure;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, ensure};
use clap::Parser;

use measure::{Contender, median};

#[derive(Parser)]
struct Options {
    /// The workloads to run. Without any, all are run.
    names: Vec<String>,
    /// How often each binary is timed.
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Runs the plain Rust of a workload, which is timed as a process like the others.
    #[arg(long, hide = true)]
    limit: Option<String>,
    /// Passed by `cargo bench`, and not by `cargo test --all-targets`.
    #[arg(long, hide = true)]
    bench: bool,
}

/// How often a binary of ours is run for each run of GnuCOBOL's. Short times need more samples.
const REPEATS: usize = 3;

fn main() -> Result<()> {
    if !env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let options = Options::parse();
    if let Some(limit) = options.limit.as_deref().and_then(limits::find) {
        limit();
        return Ok(());
    }
    let sources = sources(&options.names)?;
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("speed");
    let builds = build::all(&sources, &scratch)?;

    println!("| Workload | cob2rs | GnuCOBOL | Speed-up | Memory | GnuCOBOL's | EBCDIC / ASCII | Plain Rust |");
    println!("|---|---|---|---|---|---|---|---|");
    let speed_ups = sources.iter().map(|source| compare(&build::name(source), &builds, &scratch, options.runs));
    let speed_ups = speed_ups.collect::<Result<Vec<_>>>()?;
    let mean = (speed_ups.iter().map(|ratio| ratio.ln()).sum::<f64>() / speed_ups.len() as f64).exp();
    let least = speed_ups.iter().copied().fold(f64::INFINITY, f64::min);
    println!("\nThe geometric mean is {mean:.1}×, and the least {least:.1}×.");
    Ok(())
}

fn sources(names: &[String]) -> Result<Vec<PathBuf>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/speed/workloads");
    let mut sources = fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    sources.retain(|source| source.extension().is_some_and(|extension| extension == "cbl"));
    for name in names {
        ensure!(sources.iter().any(|source| build::name(source) == *name), "{} has no {name}.cbl", folder.display());
    }
    sources.retain(|source| names.is_empty() || names.contains(&build::name(source)));
    sources.sort();
    Ok(sources)
}

/// Prints the row of one workload, and returns its speed-up.
fn compare(name: &str, builds: &build::Builds, scratch: &Path, runs: u16) -> Result<f64> {
    let contender = |folder: &Path| Contender::new(folder.join(name), &[], scratch);
    let (mut peer, mut ascii, mut ebcdic) =
        (contender(&builds.gnucobol)?, contender(&builds.ascii)?, contender(&builds.ebcdic)?);
    let plain = limits::find(name).map(|_| Contender::new(env::current_exe()?, &["--bench", "--limit", name], scratch));
    let mut plain = plain.transpose()?;
    for (side, other) in [("ASCII", Some(&ascii)), ("EBCDIC", Some(&ebcdic)), ("plain Rust", plain.as_ref())] {
        let agrees = other.is_none_or(|other| other.output == peer.output);
        ensure!(agrees, "the output of {name} in {side} differs from GnuCOBOL's");
    }

    for _ in 0..runs {
        peer.time()?;
        for _ in 0..REPEATS {
            [&mut ascii, &mut ebcdic].into_iter().chain(&mut plain).try_for_each(Contender::time)?;
        }
    }
    let (ours, theirs) = (ascii.seconds(), peer.seconds());
    let ebcdic_ratio = median(ebcdic.times.iter().zip(&ascii.times).map(|(ebcdic, ascii)| ebcdic / ascii).collect());
    println!(
        "| `{name}` | {ours:.3} s | {theirs:.3} s | {:.1}× | {:.0} MiB | {:.0} MiB | {ebcdic_ratio:.2} | {} |",
        theirs / ours,
        ascii.peak_mebibytes,
        peer.peak_mebibytes,
        plain.map(|plain| format!("{:.3} s", plain.seconds())).unwrap_or_default(),
    );
    Ok(theirs / ours)
}
