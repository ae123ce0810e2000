//! An output file that appears whole or not at all, and never in place of an input.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use same_file::Handle;
use tempfile::TempDir;

use super::arguments::Source;

pub struct Output {
    target: PathBuf,
    /// Holds the draft, beside the target. A pipe or a device is written to directly.
    staging: Option<TempDir>,
}

impl Output {
    pub fn new(path: &Path, source: &Source) -> Result<Self> {
        // Renaming over a symbolic link would replace the link, not the file.
        let target = fs::canonicalize(path).ok().filter(|it| it.exists()).unwrap_or_else(|| path.to_owned());
        ensure!(!target.is_dir(), "`{}` is a folder", path.display());
        if target.exists() && !target.is_file() {
            return Ok(Self { target, staging: None });
        }
        spare_inputs(Handle::from_path(&target).ok(), source)?;
        let folder = Path::new(".").join(target.parent().unwrap_or(&target));
        let staging = tempfile::Builder::new().prefix(".cob2rs-").tempdir_in(&folder);
        let staging =
            staging.map_err(|error| anyhow::anyhow!("cannot write `{}`: {}", path.display(), error.kind()))?;
        Ok(Self { target, staging: Some(staging) })
    }

    /// Where to write.
    pub fn draft(&self) -> PathBuf {
        self.staging.as_ref().map_or_else(|| self.target.clone(), |staging| staging.path().join("draft"))
    }

    pub fn commit(self) -> Result<()> {
        let publish = || {
            File::options().write(true).open(self.draft())?.sync_all()?;
            if let Ok(old) = self.target.metadata() {
                fs::set_permissions(self.draft(), old.permissions())?;
            }
            fs::rename(self.draft(), &self.target)
        };
        self.staging
            .as_ref()
            .map_or(Ok(()), |_| publish())
            .with_context(|| format!("cannot write `{}`", self.target.display()))
    }
}

/// Fails if `output` is the input or the copybook, by whatever name or link.
pub fn spare_inputs(output: Option<Handle>, source: &Source) -> Result<()> {
    for input in [&source.input].into_iter().chain(&source.copybook).filter(|input| input.is_file()) {
        let is_same = output.is_some() && Handle::from_path(input).ok() == output;
        ensure!(
            !is_same,
            "the output is the same file as `{}`, which is never changed; choose another",
            input.display()
        );
    }
    Ok(())
}
