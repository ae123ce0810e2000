//! Builds the workloads three ways.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The folders that hold a binary for each workload.
pub struct Builds {
    pub gnucobol: PathBuf,
    pub ascii: PathBuf,
    pub ebcdic: PathBuf,
}

pub fn all(sources: &[PathBuf], scratch: &Path) -> Result<Builds> {
    Ok(Builds {
        gnucobol: compile(sources, scratch)?,
        ascii: translate(sources, "ascii", scratch)?,
        ebcdic: translate(sources, "cp037", scratch)?,
    })
}

/// That of a workload and of its binaries.
pub fn name(source: &Path) -> String {
    source.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn compile(sources: &[PathBuf], scratch: &Path) -> Result<PathBuf> {
    let binaries = scratch.join("gnucobol-binaries");
    fs::create_dir_all(&binaries)?;
    for source in sources {
        run(Command::new("cobc").args(["-x", "-O2", "-o"]).arg(binaries.join(name(source))).arg(source))?;
    }
    Ok(binaries)
}

/// The projects share one target folder, so that `cobrt` is built once. Cargo would take them for the same package if
/// they had one name, which is that of the folder of sources.
fn translate(sources: &[PathBuf], charset: &str, scratch: &Path) -> Result<PathBuf> {
    let (copies, target) = (scratch.join(format!("{charset}-workloads")), scratch.join("target"));
    if copies.exists() {
        fs::remove_dir_all(&copies)?;
    }
    fs::create_dir_all(&copies)?;
    for source in sources {
        fs::copy(source, copies.join(name(source)).with_extension("cbl"))?;
    }
    let project = scratch.join(format!("{charset}-project"));
    run(Command::new(env!("CARGO_BIN_EXE_cob2rs"))
        .args(["translate", "--force", "--dialect", "gnucobol", "--charset", charset, "--runtime-path"])
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("cobrt"))
        .args([&copies, Path::new("-o"), &project]))?;
    run(Command::new(env!("CARGO")).args(["build", "--release", "--target-dir"]).arg(&target).current_dir(&project))?;

    let binaries = scratch.join(format!("{charset}-binaries"));
    fs::create_dir_all(&binaries)?;
    for source in sources {
        fs::copy(target.join("release").join(name(source)), binaries.join(name(source)))?;
    }
    Ok(binaries)
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {}", command.get_program().display()))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}
