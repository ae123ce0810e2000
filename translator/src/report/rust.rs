//! Finds a program's Rust in the project, by the comments that name its COBOL.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::Path;

use cob2rs::inventory::{Paragraph, Program};
use cob2rs::pipeline::Project;
use cob2rs::syntax::ParsedFile;

/// A path in the project, and the text.
pub type RustFile<'a> = (&'a str, &'a str);

#[derive(Default)]
pub struct Modules<'a> {
    files: BTreeMap<&'a str, &'a str>,
    /// The paths of the files that have each line of module documentation, in reverse order.
    by_heading: HashMap<&'a str, Vec<&'a str>>,
}

/// Where a paragraph's code is.
pub struct Home {
    /// The position of the file among those of its program.
    pub file: usize,
    /// Counted from 1.
    pub line: usize,
    /// The name and the lines, from 0, of the method that is made from it, unless it is part of another's.
    pub method: Option<(String, Range<usize>)>,
}

impl<'a> Modules<'a> {
    pub fn of(project: Option<&'a Project>) -> Self {
        let files = project.into_iter().flat_map(|project| &project.files).filter(|(path, _)| path.ends_with(".rs"));
        let mut modules = Self { files: files.map(|(path, text)| (&path[..], &text[..])).collect(), ..Self::default() };
        // Of two programs with one heading, the second has a number after its name.
        let mut paths = Vec::from_iter(modules.files.keys().copied().filter(|path| !path.contains("src/bin/")));
        paths.sort_by_key(|path| std::cmp::Reverse((path.len(), *path)));
        for path in paths {
            for heading in modules.files[path].lines().map_while(|line| line.strip_prefix("//!")) {
                modules.by_heading.entry(heading.trim()).or_default().push(path);
            }
        }
        modules
    }

    /// The module that is made from a copybook, if just one is.
    pub fn of_copybook(&self, path: &Path) -> Option<RustFile<'a>> {
        let name = path.file_name()?.to_str()?;
        let is_named = |text: &str| {
            text.lines()
                .take_while(|it| it.starts_with("//!"))
                .any(|line| line.split([' ', '`', ',']).any(|word| word.trim_end_matches('.') == name))
        };
        let mut found = self.files.iter().filter(|(path, text)| path.contains("/copybooks/") && is_named(text));
        found.next().filter(|_| found.next().is_none()).map(|(path, text)| (*path, *text))
    }

    /// The module of `program`, and the files in its folder if it has one.
    pub fn take(&mut self, file: &ParsedFile, program: &Program) -> Vec<RustFile<'a>> {
        if let Some(binary) = program.binary.as_ref().filter(|_| program.is_job) {
            let found = self.files.get_key_value(format!("src/bin/{binary}.rs").as_str());
            return Vec::from_iter(found.map(|(path, text)| (*path, *text)));
        }
        let name = file.path.file_name().unwrap_or_default().to_string_lossy();
        let heading = format!("`{}`, {name}:{}", program.name, program.line);
        let Some(paths) = self.by_heading.get_mut(heading.as_str()) else { return Vec::new() };
        let at = paths
            .iter()
            .rposition(|path| path.ends_with("/mod.rs"))
            .filter(|&at| paths.last().is_some_and(|last| last.starts_with(paths[at].trim_end_matches("mod.rs"))));
        let Some(root) = at.or(paths.len().checked_sub(1)).map(|at| paths.remove(at)) else { return Vec::new() };
        let folder = format!("{}/", root.strip_suffix("/mod.rs").or(root.strip_suffix(".rs")).unwrap_or(root));
        paths.retain(|path| !path.starts_with(&folder));
        let others = self.files.iter().filter(|(path, _)| path.starts_with(&folder) && **path != root);
        [(root, self.files[root])].into_iter().chain(others.map(|(path, text)| (*path, *text))).collect()
    }
}

/// For each paragraph. One that only marks an exit, or that nothing reaches, has no code.
pub fn homes(files: &[RustFile], paragraphs: &[Paragraph]) -> Vec<Option<Home>> {
    let mut found = HashMap::<&str, Home>::new();
    for (file, (_, text)) in files.iter().enumerate() {
        let lines = Vec::from_iter(text.lines());
        for (index, line) in lines.iter().map(|line| line.trim()).enumerate() {
            if !line.starts_with("//") || !line.contains("`, ") {
                continue;
            }
            let method = method_at(&lines, index);
            let heading = line.trim_start_matches('/').trim();
            if found.get(heading).is_none_or(|earlier| earlier.method.is_none() && method.is_some()) {
                found.insert(heading, Home { file, line: index + 1, method });
            }
        }
    }
    paragraphs.iter().map(|it| found.remove(format!("`{}`, {}:{}", it.name, it.file, it.line).as_str())).collect()
}

/// The method whose documentation holds the line `index`, with the blank line after it.
fn method_at(lines: &[&str], index: usize) -> Option<(String, Range<usize>)> {
    let is_preface = |line: &&str| ["///", "#["].iter().any(|start| line.trim_start().starts_with(start));
    let first = index - lines[..index].iter().rev().take_while(|line| is_preface(line)).count();
    let signature = index + lines[index..].iter().position(|line| !is_preface(line)).filter(|&count| count > 0)?;
    let name = lines[signature].split_once("fn ")?.1.split(['(', '<']).next()?;
    let indent = |line: &str| line.len() - line.trim_start().len();
    let is_end = |line: &&str| indent(line) == indent(lines[signature]) && line.ends_with('}');
    let end = signature + lines[signature..].iter().position(is_end)? + 1;
    Some((name.to_owned(), first..end + usize::from(lines.get(end) == Some(&""))))
}
