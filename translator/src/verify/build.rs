//! Builds many projects with one run of cargo.
//!
//! The cache holds a workspace, used under a lock, whose members are the runtime and the projects that are wanted now.
//! Each project is named after the hash of its code, and its binaries are kept under that name.

use std::collections::{BTreeMap, BTreeSet};
use std::env::consts::EXE_SUFFIX;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, bail, ensure};
use cob2rs::inventory::{PROBE_CRATE, PROBE_FUNCTION};
use cob2rs::pipeline::Project;
use serde_json::Value;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, value};

use super::arguments::Profile;
use super::coverage::VARIABLE;
use crate::cli::codebase::with_spinner;
use crate::cli::output::{self, Files};
use crate::cli::run::cache_folder;
use crate::cli::runtime;
use crate::records::counted;

/// What a project is called until its hash is known.
pub const PLACEHOLDER: &str = "cob2rsproject";
/// The runtime, as seen from a member.
pub const RUNTIME: &str = "../cobrt";
const WARNINGS: &str = "warnings";
const KEPT_FOR: Duration = Duration::from_secs(7 * 24 * 60 * 60);

/// A project, as a member of the workspace.
pub struct Package {
    name: String,
    files: BTreeMap<String, String>,
    /// The tables that only the root of a workspace may have.
    root: DocumentMut,
}

#[derive(Clone, Copy)]
pub struct Order<'a> {
    pub project: &'a Package,
    pub binary: &'a str,
}

pub struct Built {
    folder: PathBuf,
    /// What the compiler said of each project that failed.
    errors: BTreeMap<String, String>,
}

impl Package {
    pub fn new(project: &Project, has_probes: bool) -> Result<Self> {
        let name = format!("p{}", &output::hash(format!("{:?}", project.files).as_bytes())[..16]);
        let (mut files, mut root) = (BTreeMap::new(), DocumentMut::new());
        for (path, text) in &project.files {
            let (path, mut text) = (path.replace(PLACEHOLDER, &name), text.replace(PLACEHOLDER, &name));
            if Path::new(&path).ends_with("Cargo.toml") {
                let mut manifest: DocumentMut = text.parse()?;
                root.extend(["workspace", "profile"].into_iter().filter_map(|key| Some((key, manifest.remove(key)?))));
                if has_probes {
                    let folder = format!("{}{PROBE_CRATE}", "../".repeat(path.split('/').count()));
                    manifest["dependencies"][PROBE_CRATE] = value(InlineTable::from_iter([("path", folder)]));
                }
                text = manifest.to_string();
            }
            files.insert(path, text);
        }
        Ok(Self { name, files, root })
    }

    /// Its files, with only the `binaries` that are wanted, under names that no other member has.
    fn member(&self, binaries: &BTreeSet<&str>) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.files.iter().filter_map(move |(path, text)| {
            let path = match path.split_once("src/bin/") {
                Some((_, rest)) if !binaries.contains(rest.split(['.', '/']).next()?) => return None,
                Some((folder, rest)) => format!("{folder}src/bin/{}-{rest}", self.name),
                None => path.clone(),
            };
            Some((format!("{}/{path}", self.name), text.clone().into_bytes()))
        })
    }
}

impl Built {
    /// Its path, and the compiler's warnings.
    pub fn binary(&self, order: Order) -> Result<(PathBuf, String)> {
        if let Some(errors) = self.errors.get(&order.project.name) {
            bail!("its Rust does not build, which is a fault in cob2rs\n{errors}");
        }
        let path = self.path(order);
        Ok((path.clone(), fs::read_to_string(path.with_extension(WARNINGS)).unwrap_or_default()))
    }

    fn path(&self, Order { project, binary }: Order) -> PathBuf {
        self.folder.join(format!("{}-{binary}{EXE_SUFFIX}", project.name))
    }
}

pub fn build(orders: &[Order], profile: Profile) -> Result<Built> {
    let cache = cache_folder()?.join("verify");
    let (runtime, profile) = (runtime::files()?, if profile == Profile::Release { "release" } else { "debug" });
    let toolchain = cargo(Command::new("cargo").arg("--version"))?.stdout;
    let key = output::hash(&[output::record(&runtime).as_bytes(), &toolchain, probe_source().as_bytes()].concat());
    let mut built =
        Built { folder: cache.join("bin").join(format!("{profile}-{}", &key[..16])), errors: BTreeMap::new() };
    let mut compile = || -> Result<()> {
        fs::create_dir_all(&built.folder)?;
        let lock = File::create(cache.join("lock"))?;
        lock.lock()?;
        let is_kept =
            |order: &&Order| File::open(built.path(**order)).and_then(|it| it.set_modified(SystemTime::now())).is_ok();
        let missing = Vec::from_iter(orders.iter().filter(|order| !is_kept(order)).copied());
        if !missing.is_empty() {
            let activity = format!("Building {}", counted(missing.len(), "program"));
            with_spinner(&activity, || compile(&cache, profile, runtime.clone(), &missing, &mut built))?;
            remove_old(&cache.join("bin"));
        }
        Ok(())
    };
    compile().with_context(|| format!("cannot build in `{}`", cache.display()))?;
    Ok(built)
}

fn compile(cache: &Path, profile: &str, runtime: Files, orders: &[Order], built: &mut Built) -> Result<()> {
    let mut members = BTreeMap::new();
    for Order { project, binary } in orders {
        members.entry(project.name.as_str()).or_insert((*project, BTreeSet::new())).1.insert(*binary);
    }
    let mut files = probe_crate(&runtime)?;
    files.extend(runtime.into_iter().chain(members.values().flat_map(|(project, binaries)| project.member(binaries))));
    let manifest = workspace(orders[0].project.root.clone(), &files);
    files.insert("Cargo.toml".into(), manifest.into_bytes());
    let (folder, target) = (cache.join("workspace"), cache.join("target"));
    output::write(&folder, &files, true)?;

    let mut command = Command::new("cargo");
    command.args(["build", "--quiet", "--keep-going", "--message-format=json", "--target-dir"]).arg(&target);
    let finished = cargo(command.args((profile == "release").then_some("--release")).current_dir(&folder))?;
    let (mut said, mut executables) = (BTreeMap::<&str, String>::new(), BTreeMap::new());
    for message in serde_json::Deserializer::from_slice(&finished.stdout).into_iter::<Value>().flatten() {
        let manifest = message["manifest_path"].as_str().unwrap_or_default();
        let member = members.keys().find(|name| manifest.contains(*name)).copied().unwrap_or_default();
        said.entry(member).or_default().push_str(message["message"]["rendered"].as_str().unwrap_or_default());
        if let (Some(name), Some(path)) = (message["target"]["name"].as_str(), message["executable"].as_str()) {
            executables.insert(name.to_owned(), PathBuf::from(path));
        }
    }
    let said_of = |member: &str| said.get(member).cloned().unwrap_or_default();
    for &order in orders {
        let (name, path) = (&order.project.name, built.path(order));
        match executables.get(&format!("{name}-{}", order.binary)) {
            _ if path.exists() => {}
            Some(executable) => {
                fs::write(path.with_extension(WARNINGS), said_of("") + &said_of(name))?;
                fs::rename(executable, path)?;
            }
            None => {
                let stderr = String::from_utf8_lossy(&finished.stderr);
                ensure!(said_of(name).contains("error"), "`cargo build` failed\n{}{stderr}", said_of(""));
                built.errors.insert(name.clone(), said_of(name));
            }
        }
    }
    // Only the runtime and its dependencies will be of use again.
    let folders = ["", "deps", "build", ".fingerprint"].map(|part| fs::read_dir(target.join(profile).join(part)));
    for entry in folders.into_iter().flatten().flatten().flatten() {
        if members.keys().any(|name| entry.file_name().to_string_lossy().contains(name)) {
            _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
        }
    }
    Ok(())
}

fn cargo(command: &mut Command) -> Result<Output> {
    command.stdin(Stdio::null()).output().context("cannot start `cargo`, which comes with Rust")
}

fn workspace(mut root: DocumentMut, files: &Files) -> String {
    let members = Array::from_iter(files.keys().filter_map(|path| path.strip_suffix("/Cargo.toml")));
    root["workspace"] = Item::Table(Table::from_iter([("members", value(members)), ("resolver", value("3"))]));
    root["profile"]["dev"] = Item::Table(Table::from_iter([("debug", false), ("incremental", false), ("strip", true)]));
    root.to_string()
}

/// It also asks for every feature of the runtime, which is then the same for all projects and is compiled once.
fn probe_crate(runtime: &Files) -> Result<Files> {
    let manifest: DocumentMut =
        String::from_utf8_lossy(&runtime[&format!("{}/Cargo.toml", runtime::FOLDER)]).parse()?;
    let features = manifest["features"].as_table().into_iter().flatten().map(|(name, _)| name);
    let features = Array::from_iter(features.filter(|name| *name != "sources"));
    let manifest = format!(
        "[package]\nname = \"{PROBE_CRATE}\"\nedition = \"2024\"\n\n\
         [dependencies]\ncobrt = {{ path = \"{RUNTIME}\", features = {features} }}\n"
    );
    let files = [("Cargo.toml", manifest), ("src/lib.rs", probe_source())];
    Ok(files.into_iter().map(|(path, text)| (format!("{PROBE_CRATE}/{path}"), text.into_bytes())).collect())
}

fn probe_source() -> String {
    include_str!("templates/probe.rs.txt").replace("FUNCTION", PROBE_FUNCTION).replace("VARIABLE", VARIABLE)
}

/// Removes the binaries that no case has needed for a week, and the folders that this empties.
fn remove_old(folder: &Path) {
    let is_old = |path: &Path| {
        path.metadata().and_then(|it| it.modified()).is_ok_and(|it| it.elapsed().is_ok_and(|age| age > KEPT_FOR))
    };
    for path in
        walkdir::WalkDir::new(folder).min_depth(1).contents_first(true).into_iter().flatten().map(|it| it.into_path())
    {
        if is_old(&path) && path.extension().is_none_or(|it| it != WARNINGS) {
            _ = fs::remove_file(path.with_extension(WARNINGS));
            _ = fs::remove_file(&path).or_else(|_| fs::remove_dir(&path));
        }
    }
}
