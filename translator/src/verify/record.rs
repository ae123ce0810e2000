//! `--record`: saves the outputs of the reference as those that a case expects.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use toml_edit::{DocumentMut, value};

use super::cobc::form_of;
use super::harness::{EXPECTED, Expectation, Rules, SETTINGS, STDOUT, Stage, are_equal, files_under};

/// Says what it did. Unless `force` is given, it changes nothing if anything would be lost.
pub fn record(rules: &Rules, reference: &Expectation, ours: &Stage, version: &str, force: bool) -> Result<Vec<String>> {
    let (case, folder) = (rules.case, &rules.case.folder);
    let mut outputs = outputs(rules, reference, ours)?;
    let held = files_under(&folder.join(EXPECTED))?.into_iter().filter(|name| !case.ignores(name));
    let held = held.map(|name| format!("{EXPECTED}/{name}"));
    let stale = Vec::from_iter(held.filter(|name| outputs.iter().all(|(new, _)| new != name)));
    outputs.retain(|(name, new)| !are_equal(&folder.join(name), new).unwrap_or(false));

    let old = fs::read_to_string(folder.join(SETTINGS))?;
    let mut settings: DocumentMut = old.trim_start_matches('\u{FEFF}').parse()?;
    let changes_exit = case.settings.exit != reference.exit;
    let mut lost =
        Vec::from_iter(outputs.iter().map(|(name, _)| name.clone()).filter(|name| folder.join(name).exists()));
    let is_exit_known = settings.contains_key("exit") || folder.join(STDOUT).exists();
    lost.extend(
        stale.iter().cloned().chain((changes_exit && is_exit_known).then(|| format!("exit = {}", case.settings.exit))),
    );
    ensure!(
        force || lost.is_empty(),
        "nothing was recorded, as {version} does not give what the case holds: {}\nPass --force to lose that.",
        lost.join(", ")
    );

    if changes_exit {
        settings["exit"] = value(i64::from(reference.exit));
    }
    let is_new = changes_exit || !outputs.is_empty() || !stale.is_empty();
    if is_new && (case.settings.basis.is_empty() || !lost.is_empty()) {
        settings["basis"] = value(format!("output of {version}"));
    }
    let mut notes = Vec::from_iter((!lost.is_empty()).then(|| format!("replaced or removed {}", lost.join(", "))));
    notes.extend(
        (!outputs.is_empty())
            .then(|| format!("recorded {}", Vec::from_iter(outputs.iter().map(|it| &it.0[..])).join(", "))),
    );
    if is_new {
        fs::write(ours.beside(SETTINGS), settings.to_string())?;
        outputs.push((SETTINGS.to_owned(), ours.beside(SETTINGS)));
    }
    install(folder, &outputs, &stale).with_context(|| format!("cannot record in `{}`", folder.display()))?;
    Ok(notes)
}

/// Each output, by its path in the case, in the form in which the case is to hold it.
fn outputs(rules: &Rules, reference: &Expectation, ours: &Stage) -> Result<Vec<(String, PathBuf)>> {
    let as_printed = "is to be held as the old machine printed it, which cannot be recorded; take that out of";
    ensure!(!rules.of_stream(&rules.case.settings.stdout)?.is_stated(), "stdout {as_printed} {SETTINGS}");
    let mut outputs = vec![(STDOUT.to_owned(), reference.folder.join(STDOUT))];
    for name in files_under(&reference.folder.join(EXPECTED))? {
        let (given, held) =
            (reference.folder.join(EXPECTED).join(&name), ours.beside(&format!("recorded-{}", outputs.len())));
        let rule = rules.of_file(&name, &given, &ours.folder().join(&name))?;
        ensure!(!(rule.is_stated() && (rule.is_printed() || rule.capture.asa)), "{name} {as_printed} {SETTINGS}");
        rule.transfer(&given, &form_of(&rule.own), &held, &rule.captured(&held)?).with_context(|| name.clone())?;
        outputs.push((format!("{EXPECTED}/{name}"), held));
    }
    Ok(outputs)
}

/// Everything is copied to one side first, so that a full disk changes no file of the case.
fn install(folder: &Path, outputs: &[(String, PathBuf)], stale: &[String]) -> Result<()> {
    let staging = tempfile::Builder::new().prefix(".cob2rs-").tempdir_in(folder)?;
    let staged = |index: usize| staging.path().join(index.to_string());
    for (index, (_, path)) in outputs.iter().enumerate() {
        fs::copy(path, staged(index))?;
    }
    for (index, (name, _)) in outputs.iter().enumerate() {
        fs::create_dir_all(folder.join(name).parent().unwrap_or(folder))?;
        fs::rename(staged(index), folder.join(name))?;
    }
    Ok(stale.iter().try_for_each(|name| fs::remove_file(folder.join(name)))?)
}
