//! Random valid programs must print what they print under GnuCOBOL. `docs/testing.md` tells how to run it.

mod data;
mod flow;
mod pictures;
mod program;
mod statements;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use support::{Slot, cob2rs};

/// Programs that share one crate and one run of `cobc`.
const BATCH: u64 = 50;

#[test]
#[ignore = "needs GnuCOBOL"]
fn random_programs_agree_with_gnucobol() {
    let setting = |name, default| std::env::var(name).map_or(default, |value: String| value.parse().unwrap());
    let first = setting("SEED", 0);
    let (end, slot) = (first + setting("PROGRAMS", BATCH), Slot::take());
    let mut differences = 0;
    for start in (first..end).step_by(BATCH as usize) {
        let seeds = start..end.min(start + BATCH);
        let found = compare(seeds.clone(), &slot);
        eprintln!("{}seeds {seeds:?}: {} differ", found.concat(), found.len());
        differences += found.len();
    }
    assert_eq!(differences, 0);
}

/// Describes each difference. The sources are kept if there is any.
fn compare(seeds: Range<u64>, slot: &Slot) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let sources = Vec::from_iter(seeds.clone().map(program::generate));
    fs::write(folder.path().join("driver.cbl"), driver(seeds.clone())).unwrap();
    fs::write(folder.path().join("programs.cbl"), sources.concat()).unwrap();
    let found = match build(folder.path(), slot) {
        Ok(binaries) => Vec::from_iter(seeds.zip(&sources).filter_map(|(seed, source)| {
            let [expected, actual] = binaries.each_ref().map(|binary| output(Path::new(binary), seed));
            assert!(expected.iter().any(|line| line.starts_with("END ")), "seed {seed} does not end: {expected:?}");
            difference(&expected, &actual, source).map(|text| format!("seed {seed}: {text}\n"))
        })),
        Err(message) => vec![message],
    };
    if !found.is_empty() {
        eprintln!("The sources are in {}.", folder.keep().display());
    }
    found
}

/// A main program that calls the one whose seed is on its command line.
fn driver(seeds: Range<u64>) -> String {
    let calls = String::from_iter(seeds.map(|seed| format!("WHEN '{seed}' CALL 'P{seed}'\n")));
    format!(
        "IDENTIFICATION DIVISION. PROGRAM-ID. DRIVER.\nDATA DIVISION. WORKING-STORAGE SECTION. 01 SEED PIC X(20).\n\
         PROCEDURE DIVISION. ACCEPT SEED FROM COMMAND-LINE EVALUATE SEED\n{calls}END-EVALUATE STOP RUN.\n"
    )
}

/// GnuCOBOL's binary, and ours.
fn build(folder: &Path, slot: &Slot) -> Result<[std::path::PathBuf; 2], String> {
    let sources = ["driver.cbl", "programs.cbl"];
    let mut cobc = Command::new("cobc");
    cobc.args(["-x", "-free", "-w", "-O0", "-o", "reference"]).args(sources).current_dir(folder);
    let compiled = cobc.output().expect("cobc is on the PATH");
    if !compiled.status.success() {
        return Err(String::from_utf8_lossy(&compiled.stderr).into());
    }
    let mut translate = cob2rs();
    translate.args(["translate", "--dialect", "gnucobol", "--source-format", "free"]).args(sources).current_dir(folder);
    Ok([folder.join("reference"), slot.build(&mut translate, "driver")?])
}

/// The lines that a program prints, and then how it ended.
fn output(binary: &Path, seed: u64) -> Vec<String> {
    let output = Command::new("timeout").arg("20").arg(binary).arg(seed.to_string()).output().unwrap();
    let lines = output.stdout.split(|&byte| byte == b'\n').map(|line| line.escape_ascii().to_string());
    let ending = format!("status {:?} {}", output.status.code(), output.stderr.escape_ascii());
    lines.chain([ending]).collect()
}

/// The first line that differs, the statements that printed it, and the last that was seen of their operands.
fn difference(expected: &[String], actual: &[String], source: &str) -> Option<String> {
    let position = expected.iter().zip(actual).position(|(expected, actual)| expected != actual)?;
    let mut text = format!("expected `{}`, got `{}`", expected[position], actual[position]);
    let tags = [expected, actual].map(|lines| format!("'{} ", lines[position].split(' ').next().unwrap_or_default()));
    let statement =
        Vec::from_iter(source.lines().filter(|line| tags.iter().any(|tag| line.contains(tag)))).join("\n    ");
    text += &format!("\n    {}", statement.trim());
    let is_operand = |name: &str| statement.split([' ', '(', ')']).any(|word| word == name);
    for entry in source.lines().filter(|line| line.contains(" PIC ") || line.contains(" USAGE ")) {
        let Some(name) = entry.split_whitespace().nth(1).filter(|name| is_operand(name)) else { continue };
        let last = expected[..position].iter().rfind(|line| line.contains(&format!(" {name}=")));
        text += &format!("\n    {} {}", entry.trim(), last.map_or("", String::as_str));
    }
    Some(text)
}
