//! The results as JUnit XML.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::Result;

use super::{Outcome, Status};

pub fn write(path: &Path, outcomes: &[Outcome]) -> Result<()> {
    let count = |status| outcomes.iter().filter(|outcome| outcome.status() == status).count();
    let seconds = |outcome: &Outcome| outcome.time.unwrap_or_default().as_secs_f64();
    let totals = format!(
        r#"name="cob2rs verify" tests="{}" failures="{}" errors="{}" time="{:.3}""#,
        outcomes.len(),
        count(Status::Failed),
        count(Status::Error),
        outcomes.iter().map(seconds).sum::<f64>()
    );
    let mut xml =
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n");
    for outcome in outcomes {
        let (name, detail) = (escaped(&outcome.name), escaped(&outcome.detail()));
        writeln!(xml, r#"    <testcase classname="cob2rs.verify" name="{name}" time="{:.3}">"#, seconds(outcome))?;
        let message = Vec::from_iter(detail.lines().take(2).map(str::trim)).join(" ");
        match outcome.status() {
            Status::Passed => writeln!(xml, "      <system-out>{detail}</system-out>")?,
            Status::Failed => writeln!(xml, r#"      <failure message="{message}">{detail}</failure>"#)?,
            Status::Error => writeln!(xml, r#"      <error message="{message}">{detail}</error>"#)?,
        }
        xml += "    </testcase>\n";
    }
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    Ok(fs::write(path, xml + "  </testsuite>\n</testsuites>\n")?)
}

/// XML has no way at all to hold most control characters.
fn escaped(text: &str) -> String {
    let is_forbidden = |it: char| it.is_control() && it != '\n' || matches!(it, '\u{FFFE}' | '\u{FFFF}');
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(is_forbidden, "\u{FFFD}")
}
