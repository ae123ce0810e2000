//! A case: its folder, and its `case.toml`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use walkdir::WalkDir;

use crate::records::{Charset, Format, View};

pub const SETTINGS: &str = "case.toml";
pub const STDIN: &str = "stdin";
pub const STDOUT: &str = "expected.stdout";
pub const INPUT: &str = "input";
pub const EXPECTED: &str = "expected";

const CLOCK: &str = "COB_CURRENT_DATE";
/// Every part differs, so that a mix-up of two shows.
const DEFAULT_CLOCK: &str = "2001/02/03 04:05:06.07";
const DEFAULT_SECONDS: u32 = 60;
/// All that a program gets of the caller's environment.
const INHERITED: [&str; 5] = ["PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "TMPDIR", "SYSTEMROOT"];
/// The only places outside its folder to which a case may send a file.
const DEVICES: [&str; 5] = ["/dev/null", "/dev/full", "/dev/stdin", "/dev/stdout", "/dev/stderr"];

pub struct Case {
    pub folder: PathBuf,
    pub settings: Settings,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Settings {
    pub about: String,
    /// Where the expected output comes from. It is for people to read.
    pub basis: String,
    pub dialect: Option<String>,
    /// More options for `translate`.
    pub options: Vec<String>,
    /// The program or job to run.
    pub main: Option<String>,
    pub args: Vec<String>,
    pub env: BTreeMap<String, String>,
    pub clock: Option<String>,
    /// In seconds.
    pub timeout: Option<std::num::NonZeroU32>,
    pub exit: i32,
    /// Each must be part of standard error.
    pub stderr: Vec<String>,
    /// Files that are not compared. A `*` stands for any characters.
    pub ignore: Vec<String>,
    /// For standard output and every file.
    pub mask_patterns: Vec<String>,
    pub stdin: Capture,
    pub stdout: Capture,
    pub files: BTreeMap<String, Capture>,
}

/// How a case holds a file, and how to compare it.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Capture {
    pub charset: Option<Charset>,
    pub format: Option<Format>,
    pub length: Option<usize>,
    pub asa: bool,
    /// Whether spaces at the ends of the lines of standard output count.
    pub exact: bool,
    /// The COBOL name of the file, where ASSIGN does not tell.
    pub select: Option<String>,
    pub views: Vec<View>,
    pub mask_fields: Vec<String>,
    pub mask_patterns: Vec<String>,
}

impl Case {
    pub fn read(folder: &Path) -> Result<Self> {
        let text = fs::read_to_string(folder.join(SETTINGS)).with_context(|| format!("cannot read {SETTINGS}"))?;
        let settings: Settings = toml::from_str(text.trim_start_matches('\u{FEFF}')).context(SETTINGS)?;
        for path in settings.files.keys().chain(&settings.ignore).chain(&settings.main) {
            ensure!(is_inside(Path::new(path)), "{SETTINGS}: `{path}` leads out of the case");
        }
        let case = Self { folder: folder.to_owned(), settings };
        let names_file = |name: &&String| name.to_uppercase().starts_with("DD_") || *name == "COB_FILE_PATH";
        case.settings.env.keys().filter(names_file).try_for_each(|name| case.confine(name))?;
        Ok(case)
    }

    /// Fails if the variable `name`, taken as a path, leads out of the scratch folder.
    pub fn confine(&self, name: &str) -> Result<()> {
        let Some(value) = self.settings.env.get(name) else { return Ok(()) };
        ensure!(
            is_inside(Path::new(value)) || DEVICES.contains(&value.as_str()),
            "{SETTINGS}: {name} = \"{value}\" leads out of the scratch folder; put the file in {INPUT}/"
        );
        Ok(())
    }

    pub fn environment(&self) -> BTreeMap<OsString, OsString> {
        let inherited = INHERITED.iter().filter_map(|&name| Some((name.into(), env::var_os(name)?)));
        let own = self.settings.env.iter().map(|(name, value)| (name.into(), value.into()));
        let clock = self.settings.clock.as_ref().or(self.settings.env.get(CLOCK));
        let clock = (CLOCK.into(), clock.map_or(DEFAULT_CLOCK.to_owned(), |clock| completed(clock)).into());
        inherited.chain([("TZ".into(), "UTC".into())]).chain(own).chain([clock]).collect()
    }

    pub fn time_limit(&self) -> Duration {
        Duration::from_secs(self.settings.timeout.map_or(DEFAULT_SECONDS, u32::from).into())
    }

    pub fn ignores(&self, name: &str) -> bool {
        // What a job remembers of its data sets includes their times.
        let is_catalog = name.split('/').any(|part| part == ".catalog");
        is_catalog
            || self.settings.ignore.iter().any(|pattern| {
                let pattern = format!("^{}(/|$)", regex::escape(pattern.trim_end_matches('/')).replace(r"\*", ".*"));
                regex::Regex::new(&pattern).is_ok_and(|pattern| pattern.is_match(name))
            })
    }

    /// Where in the scratch folder a name in ASSIGN leads, by the rules of the runtime.
    pub fn path_of(&self, assigned: &str) -> PathBuf {
        let variable = |name: &str| self.settings.env.get(name).filter(|value| !value.is_empty()).map(String::as_str);
        let mapped =
            |name: &str| ["DD_", "dd_", ""].iter().find_map(|it| variable(&format!("{it}{}", name.replace('.', "_"))));
        let mut path =
            PathBuf::from(if assigned.starts_with('/') { "/" } else { variable("COB_FILE_PATH").unwrap_or("") });
        for (index, part) in assigned.split(['/', '\\']).enumerate() {
            let name = part.strip_prefix('$').or((index == 0).then_some(part));
            path.push(name.and_then(mapped).unwrap_or(part));
        }
        path.components().filter(|part| *part != Component::CurDir).collect()
    }
}

/// A clock that stops short, as a date with no time does, would leave the rest running.
fn completed(clock: &str) -> String {
    let is_like = |(own, usual): (char, char)| own.is_ascii_digit() == usual.is_ascii_digit();
    let is_start = [10, 16, 19].contains(&clock.len()) && clock.chars().zip(DEFAULT_CLOCK.chars()).all(is_like);
    if is_start { format!("{clock}{}", &"0000/00/00 00:00:00.00"[clock.len()..]) } else { clock.to_owned() }
}

pub fn is_inside(path: &Path) -> bool {
    path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
}

/// Relative to `folder`, which need not exist. A `.gitkeep` only holds an empty folder in place.
pub fn files_under(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().filter(|_| folder.exists()) {
        let entry = entry?;
        let name = entry.path().strip_prefix(folder)?.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        names.extend((entry.file_type().is_file() && entry.file_name() != ".gitkeep").then_some(name));
    }
    Ok(names)
}

/// Relative to `folder`, which is itself the first.
pub fn folders_under(folder: &Path) -> Vec<PathBuf> {
    let folders = WalkDir::new(folder).follow_links(true).into_iter().flatten().filter(|it| it.file_type().is_dir());
    folders.filter_map(|entry| Some(entry.path().strip_prefix(folder).ok()?.to_owned())).collect()
}
