//! Compares a finished run with what was expected of it.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};

use super::case::{EXPECTED, INPUT, STDOUT, files_under};
use super::process::{Ending, Finished};
use super::rule::{Rule, Rules, are_equal, is_binary};
use super::{Stage, fields, listing};
use crate::records::{Format, counted};

/// The other side: a folder with an `expected.stdout` and an `expected/`, either of which may be missing.
pub struct Expectation {
    pub folder: PathBuf,
    pub exit: i32,
    /// Each must be part of standard error.
    pub stderr: Vec<String>,
    /// Changes a rule for files that are not held as `case.toml` says.
    pub restate: fn(&mut Rule),
}

#[derive(Default)]
pub struct Verdict {
    pub differences: Vec<Difference>,
    /// How many files were compared, besides standard output.
    pub files: usize,
    /// The files that were written by a case that has no `expected/` to say what they should hold.
    pub unchecked: Vec<String>,
}

pub struct Difference {
    pub subject: String,
    pub lines: Vec<String>,
}

impl Expectation {
    /// What the case itself holds.
    pub fn of(rules: &Rules) -> Result<Self> {
        rules.check_names()?;
        let (folder, settings) = (rules.case.folder.clone(), &rules.case.settings);
        Ok(Self { folder, exit: settings.exit, stderr: settings.stderr.clone(), restate: |_| {} })
    }

    /// Whether a program that does nothing at all would meet it.
    pub fn is_empty(&self, rules: &Rules) -> Result<bool> {
        let has_output = fs::read(self.folder.join(STDOUT)).is_ok_and(|it| !it.trim_ascii().is_empty());
        let has_files = files_under(&self.folder.join(EXPECTED))?.iter().any(|name| !rules.case.ignores(name));
        Ok(!has_output && !has_files && self.exit == 0 && self.stderr.is_empty())
    }
}

pub fn judge(rules: &Rules, expectation: &Expectation, stage: &Stage, finished: &Finished) -> Result<Verdict> {
    ensure!(
        !expectation.is_empty(rules)?,
        "there is nothing to compare: no output is expected, in {STDOUT} or in {EXPECTED}/"
    );
    let mut verdict = Verdict::default();
    let stderr = String::from_utf8_lossy(&finished.stderr);
    let last_words =
        || Vec::from_iter(stderr.lines().rev().take(5)).into_iter().rev().map(|line| format!("standard error: {line}"));
    if finished.ending != Ending::Exited(expectation.exit) {
        let first = format!("expected {}, got {}", expectation.exit, finished.ending);
        verdict.add("exit status", [first].into_iter().chain(last_words()).collect());
    }
    if matches!(finished.ending, Ending::TimedOut(_) | Ending::Flooded) {
        return Ok(verdict);
    }
    let lacking = expectation.stderr.iter().filter(|part| !stderr.contains(*part));
    verdict.add(
        "stderr",
        lacking.flat_map(|part| [format!("expected it to hold \"{part}\"")].into_iter().chain(last_words())).collect(),
    );

    let mut rule = rules.of_stream(&rules.case.settings.stdout)?;
    (expectation.restate)(&mut rule);
    let mut held = expectation.folder.join(STDOUT);
    if !held.exists() {
        held = stage.beside(STDOUT);
        fs::write(&held, "")?;
    }
    verdict
        .add("stdout", listing::compare(&rule, &held, finished.stdout.clone(), !rule.capture.exact).context(STDOUT)?);
    judge_files(rules, expectation, &stage.folder(), &mut verdict)?;
    Ok(verdict)
}

fn judge_files(rules: &Rules, expectation: &Expectation, folder: &Path, verdict: &mut Verdict) -> Result<()> {
    let (expected, input) = (expectation.folder.join(EXPECTED), rules.case.folder.join(INPUT));
    let mut names = [files_under(&expected)?, files_under(&input)?, files_under(folder)?].concat();
    names.sort();
    names.dedup();
    for name in names.iter().filter(|name| !rules.case.ignores(name)) {
        let (own, is_expected) = (folder.join(name), expected.join(name).is_file());
        let held = if is_expected { expected.join(name) } else { input.join(name) };
        let compared = || {
            let mut rule = rules.of_file(name, &held, &own)?;
            if is_expected {
                (expectation.restate)(&mut rule);
            }
            compare(&rule, &held, &own)
        };
        let mut lines = match (held.is_file(), own.is_file()) {
            (true, true) => compared().with_context(|| name.clone())?,
            (true, false) if is_expected => vec!["it was not written".to_owned()],
            (true, false) => vec!["it was removed; if that is right, list it under `ignore`".to_owned()],
            (false, _) => {
                vec![format!("it was written, and is not in {EXPECTED}/; add it there, or list it under `ignore`")]
            }
        };
        if !is_expected && held.is_file() && own.is_file() && !lines.is_empty() {
            lines.insert(0, format!("it was changed, and is not in {EXPECTED}/; here it is beside the input"));
        }
        verdict.files += usize::from(is_expected);
        if expected.is_dir() {
            verdict.add(name, lines);
        } else if !lines.is_empty() {
            verdict.unchecked.push(name.clone());
        }
    }
    Ok(())
}

fn compare(rule: &Rule, held: &Path, own: &Path) -> Result<Vec<String>> {
    let has_masks = !rule.capture.mask_fields.is_empty();
    if !rule.is_stated() && !has_masks && are_equal(held, own)? {
        return Ok(Vec::new());
    }
    let is_unknown = rule.declared.is_none() && rule.own.format == Format::Lines && !rule.is_stated() && !has_masks;
    if is_unknown && (is_binary(held)? || is_binary(own)?) {
        return fields::compare_bytes(held, own);
    }
    if rule.is_text() {
        ensure!(!has_masks, "it is compared as text, which has no fields; mask it with `mask-patterns`");
        let has_asa = rule.capture.asa && !rule.is_printed();
        return listing::compare(rule, held, listing::text_of(own, &rule.own, has_asa)?, false);
    }
    if let Err(error) = fields::is_whole(rule, own) {
        return Ok(vec![format!("the program's file is not whole: {error:#}")]);
    }
    let mut lines = fields::compare(rule, held, own)?;
    // Records can agree while the bytes around them, such as the segments of a long one, do not.
    let is_exact = !rule.is_stated() && !has_masks && rule.patterns.is_empty();
    let is_plain = !matches!(rule.own.format, Format::Indexed | Format::Relative);
    lines.extend(
        (lines.is_empty() && is_exact && is_plain)
            .then(|| "the records agree, but the bytes between them do not".to_owned()),
    );
    Ok(lines)
}

impl Verdict {
    fn add(&mut self, subject: &str, lines: Vec<String>) {
        self.differences.extend((!lines.is_empty()).then(|| Difference { subject: subject.to_owned(), lines }));
    }
}

/// The differences or, if there are none, what was compared.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.differences.is_empty() {
            write!(f, "stdout, exit status and {}", counted(self.files, "file"))?;
            if !self.unchecked.is_empty() {
                write!(f, "; not compared, as there is no {EXPECTED}/: {}", self.unchecked.join(", "))?;
            }
        }
        for Difference { subject, lines } in &self.differences {
            writeln!(f, "{subject}:")?;
            lines.iter().try_for_each(|line| writeln!(f, "  {}", line.replace(char::is_control, " ")))?;
        }
        Ok(())
    }
}
