//! Lays the Rust out with the user's own rustfmt, so that their `cargo fmt` has nothing to change.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use cob2rs::pipeline::RUSTFMT_TOML;
use rayon::prelude::*;

/// The bytes to give to one process. Starting it costs as much as formatting a tenth of them.
const BATCH: usize = 1 << 20;
/// rustfmt can take exponential time over a deeply nested expression. It needs under a second for a usual batch.
const TIME_FOR_A_BATCH: Duration = Duration::from_secs(20);

/// Formats the Rust among `files`. One that cannot be formatted stays as it is.
pub fn format(files: &mut BTreeMap<String, String>) -> Result<()> {
    let sources = Vec::from_iter(files.iter_mut().filter(|(path, _)| path.ends_with(".rs")).map(|(_, text)| text));
    let total: usize = sources.iter().map(|text| text.len()).sum();
    let limit = total.div_ceil(rayon::current_num_threads()).clamp(BATCH / 8, BATCH);
    let mut batches = Vec::<(usize, Vec<_>)>::new();
    for text in sources {
        match batches.last_mut().filter(|(size, _)| *size < limit) {
            Some((size, batch)) => (*size, _) = (*size + text.len(), batch.push(text)),
            None => batches.push((text.len(), vec![text])),
        }
    }
    let results = batches.into_par_iter().map(|(size, mut batch)| format_batch(&mut batch, size));
    Vec::from_par_iter(results).into_iter().collect()
}

fn format_batch(texts: &mut [&mut String], size: usize) -> Result<()> {
    let folder = tempfile::tempdir().context("cannot make a folder for rustfmt")?;
    let names = Vec::from_iter((0..texts.len()).map(|number| format!("{number}.rs")));
    fs::write(folder.path().join("rustfmt.toml"), RUSTFMT_TOML)?;
    for (name, text) in names.iter().zip(&*texts) {
        fs::write(folder.path().join(name), text)?;
        // rustfmt follows `mod`, and must find something there.
        let children =
            text.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'));
        children.into_iter().try_for_each(|child| fs::write(folder.path().join(format!("{child}.rs")), ""))?;
    }
    run(folder.path(), &names, TIME_FOR_A_BATCH * (1 + size / BATCH) as u32)?;
    for (name, text) in names.iter().zip(texts) {
        **text = fs::read_to_string(folder.path().join(name))?;
    }
    Ok(())
}

fn run(folder: &Path, names: &[String], limit: Duration) -> Result<()> {
    let mut command = Command::new("rustfmt");
    command.args(["--edition", "2024"]).args(names).current_dir(folder);
    let spawned = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let (mut child, start) = (spawned.context("cannot start rustfmt")?, Instant::now());
    loop {
        if let Some(status) = child.try_wait()? {
            ensure!(status.success(), "rustfmt failed or is not installed");
            return Ok(());
        }
        if start.elapsed() > limit {
            child.kill().and_then(|()| child.wait())?;
            bail!("rustfmt took too long");
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}
