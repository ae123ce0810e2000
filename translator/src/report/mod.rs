//! `--report`: the state of a migration, as static HTML that needs no network.

mod graph;
mod highlight;
mod html;
mod index;
mod layers;
mod model;
mod rust;
mod source;

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use cob2rs::inventory::Inventory;
use cob2rs::pipeline::{self, Project};
use rayon::prelude::*;

use self::model::Model;
use crate::cli::codebase::Codebase;
use crate::cli::output::{self, Files};
use crate::cli::{rustfmt, say};
use crate::verify::{Coverage, Outcome};

/// What a report is made from.
#[derive(Default)]
pub struct Evidence<'a> {
    pub title: String,
    /// `verify` has one for each case that brings its own COBOL.
    pub parts: Vec<Part<'a>>,
    pub outcomes: &'a [Outcome],
    pub coverage: Option<&'a Coverage>,
}

pub struct Part<'a> {
    pub codebase: &'a Codebase,
    pub inventory: &'a Inventory,
    pub project: Option<&'a Project>,
}

/// The report on a codebase that has not been run. With no `project`, it shows what `--keep-going` would write.
pub fn write_for(folder: &Path, codebase: &Codebase, project: Option<&Project>) -> Result<()> {
    let made = project.is_none().then(|| project_of(codebase)).flatten();
    let project = project.or(made.as_ref());
    let inventory = &codebase.inventory();
    let parts = vec![Part { codebase, inventory, project }];
    write(folder, &Evidence { title: codebase.options.name.clone(), parts, ..Evidence::default() })
}

/// The Rust of the programs that translate.
pub fn project_of(codebase: &Codebase) -> Option<Project> {
    let mut options = codebase.options.clone();
    options.keep_going = true;
    let mut project = pipeline::translate(&codebase.files, &options).0?;
    // Without rustfmt it is only laid out less well.
    _ = rustfmt::format(&mut project.files);
    Some(project)
}

pub fn write(folder: &Path, evidence: &Evidence) -> Result<()> {
    // The two would share one list of files, and each would remove the other's.
    let is_project = fs::read_to_string(folder.join(output::RECORD)).is_ok_and(|list| list.contains("  Cargo.toml\n"));
    ensure!(!is_project, "`{}` holds a project; give the report a folder of its own", folder.display());
    let model = Model::of(evidence);
    let pages = model.sources.par_iter().map(|it| (it.page.clone(), source::page(&model, it).into_bytes()));
    let mut files: Files = pages.collect();
    files.insert("index.html".into(), index::page(&model).into_bytes());
    files.insert("report.css".into(), include_bytes!("report.css").into());
    output::write_or_advise(folder, &files, Some("Choose another folder for the report."))?;
    say(format_args!("Wrote the report `{}`.", folder.join("index.html").display()));
    Ok(())
}
