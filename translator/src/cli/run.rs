//! `cob2rs run`.
//!
//! The cache holds one project and one target folder, which every build reuses under a lock, so that the runtime is
//! compiled once. Each finished binary is kept under the hash of the project that it came from.

use std::env::{self, consts::EXE_SUFFIX};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::arguments::{Run, usage_error};
use super::output::{self, Files};
use super::translate::Translation;

pub fn run(arguments: &Run) -> Result<ExitCode> {
    let Translation { files, binaries, jobs, .. } = Translation::of(&arguments.sources, None, false, None)?;
    // The programs beside a job are its steps.
    let binaries = if jobs.is_empty() || !arguments.sources.options.main.is_empty() { binaries } else { jobs };
    let name = match &binaries[..] {
        [name] => name,
        [] => bail!("there is no main program to run; name one with --main"),
        several => {
            let message = format!("there are several main programs ({}); choose one with --main", several.join(", "));
            return Err(usage_error(message));
        }
    };
    let cache = cache_folder()?;
    let key = output::hash(output::record(&files).as_bytes());
    let binary = cache.join("bin").join(key).join(format!("{name}{EXE_SUFFIX}"));
    if !binary.exists() {
        build(&cache, &files, &binary).with_context(|| format!("cannot build `{name}` in `{}`", cache.display()))?;
    }
    hand_over(Command::new(&binary).args(&arguments.arguments)).with_context(|| format!("cannot run `{name}`"))
}

pub fn cache_folder() -> Result<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let caches = variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    Ok(caches.context("there is no home folder to keep a cache in; set XDG_CACHE_HOME")?.join("cob2rs"))
}

fn build(cache: &Path, files: &Files, binary: &Path) -> Result<()> {
    fs::create_dir_all(binary.parent().unwrap_or(cache))?;
    let lock = File::create(cache.join("lock"))?;
    lock.lock()?;
    // Another run may have built it while this one waited.
    if binary.exists() {
        return Ok(());
    }
    let (project, target) = (cache.join("project"), cache.join("target"));
    output::write(&project, files, true)?;
    let status = Command::new("cargo")
        .args(["build", "--release", "--quiet", "--target-dir"])
        .arg(&target)
        .current_dir(&project)
        .stdin(Stdio::null())
        .stdout(io::stderr())
        .status()
        .context("cannot start `cargo`, which comes with Rust")?;
    ensure!(status.success(), "`cargo build` failed");

    // A copy, as cargo reuses its own file, and a rename, so that no other run sees half of it.
    let partial = binary.with_file_name(".partial");
    fs::copy(target.join("release").join(binary.file_name().unwrap_or_default()), &partial)?;
    Ok(fs::rename(partial, binary)?)
}

/// Becomes the program, so that signals reach it and its exit status is ours.
#[cfg(unix)]
fn hand_over(program: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(program))
}

#[cfg(not(unix))]
fn hand_over(program: &mut Command) -> io::Result<ExitCode> {
    let code = program.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
