//! Finds the program that each step runs.

use std::collections::{BTreeMap, BTreeSet};

use super::Deck;
use super::model::{Action, Dd, Module, Step, Target};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Charset, NameRule};
use crate::source::distance;
use crate::syntax::ParsedFile;
use crate::syntax::ast::ExprKind;

/// A deck that can be translated.
#[derive(Debug)]
pub struct Linked {
    /// The position of its file.
    pub file: usize,
    pub file_name: String,
    pub deck: Deck,
    /// The file whose first program each module is.
    pub programs: BTreeMap<Module, usize>,
    pub charset: Charset,
}

/// Links the deck in the file at `index`, given the files that have errors.
pub fn link(files: &[ParsedFile], index: usize, left_out: &BTreeSet<usize>) -> Result<Linked, Vec<Diagnostic>> {
    let file = &files[index];
    let mut deck = file.deck.clone().unwrap_or_default();
    let own = index + 1..index + 1 + deck.sources.len();
    let (mut programs, mut charset, mut errors) = (BTreeMap::new(), None, Vec::new());
    for step in deck.jobs.iter_mut().flat_map(|job| &mut job.steps) {
        let Action::Program { module, .. } = step.action.clone() else { continue };
        let (found, name) = match &module {
            Module::Embedded(position) => (Some(own.start + position), "in this deck"),
            Module::Named(name) => (find(files, index, name).or_else(|| linked_elsewhere(files, name)), name.as_str()),
        };
        let error = |code, message: String| Diagnostic::error(code, step.span, message);
        match found.filter(|&found| found < files.len()) {
            None => errors.push(
                error(
                    Code::UnknownProgram,
                    format!("the program {name} is neither among the sources nor a supported utility"),
                )
                .with_hint(
                    "add its COBOL source, or take the step out; the utilities are IEFBR14, IEBGENER, IDCAMS and SORT",
                ),
            ),
            Some(found) if left_out.contains(&found) || files[found].programs.iter().all(|it| it.is_function) => {
                errors.push(error(Code::UntranslatedProgram, format!("the program {name} has errors")));
            }
            Some(found)
                if *charset.get_or_insert(files[found].dialect.rules.charset) != files[found].dialect.rules.charset =>
            {
                let message = format!("the program {name} has another character set than that of an earlier step");
                errors.push(error(Code::MixedCharsets, message).with_hint("give them the same one with `--charset`"));
            }
            Some(found) => {
                programs.insert(module, found);
                own.clone().chain([found]).filter_map(|it| files.get(it)).for_each(|file| follow_units(step, file));
            }
        }
    }
    let file_name = file.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let charset = charset.unwrap_or(file.dialect.rules.charset);
    if errors.is_empty() { Ok(Linked { file: index, file_name, deck, programs, charset }) } else { Err(errors) }
}

/// A load module is named after its source file, or else after its program. The nearest one is taken.
fn find(files: &[ParsedFile], deck: usize, name: &str) -> Option<usize> {
    let from = &files[deck].path;
    let rank = |(index, file): (usize, &ParsedFile)| {
        let has_stem = !file.is_embedded && file.path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(name));
        let declared =
            file.programs.first().map(|program| program.external_name.as_ref().unwrap_or(&program.name.text));
        let is_declared = declared.is_some_and(|declared| {
            declared.eq_ignore_ascii_case(name)
                || [NameRule::FirstEight, NameRule::LinkageEditor].iter().any(|rule| rule.apply(declared) == name)
        });
        let order = (file.path != *from, file.is_embedded, distance(from, &file.path), !has_stem, index);
        (file.deck.is_none() && (has_stem || is_declared)).then_some(order)
    };
    files.iter().enumerate().filter_map(rank).min().map(|(.., index)| index)
}

/// The program that some deck links under another name than its own.
fn linked_elsewhere(files: &[ParsedFile], name: &str) -> Option<usize> {
    files.iter().enumerate().find_map(|(index, file)| {
        match &file.deck.as_ref()?.modules.iter().rfind(|it| it.0 == name)?.1 {
            Module::Embedded(position) => Some(index + 1 + position),
            Module::Named(source) => find(files, index, source),
        }
    })
}

/// DOS assigns a device to a unit, and a file such as `SYS005-UR-1403-S-LIST` is then known by its name alone.
fn follow_units(step: &mut Step, file: &ParsedFile) {
    for select in file.programs.iter().flat_map(|program| &program.environment.files) {
        let Some(ExprKind::Reference(word)) = select.assign.target.as_ref().map(|target| &target.kind) else {
            continue;
        };
        let [unit, _, _, _, name] = Vec::from_iter(word.name.name.text.splitn(5, '-'))[..] else { continue };
        let is_device = |dd: &&Dd| !matches!(dd.target, Target::DataSet(_) | Target::Tape(_));
        if let Some(dd) = step.dds.iter().filter(is_device).find(|dd| dd.name == unit).cloned() {
            let has_label = step.dds.iter().any(|dd| dd.name == name);
            if !has_label || matches!(dd.target, Target::Dummy | Target::Unassigned) {
                step.dds.retain(|dd| dd.name != name);
                step.dds.push(Dd::new(name, dd.target));
            }
        }
    }
}
