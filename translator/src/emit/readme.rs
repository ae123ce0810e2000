//! The README of a generated project.

use std::collections::BTreeSet;

use super::library;
use crate::analysis::Codebase;
use crate::ir::{Organization, ProgramRef};
use crate::lower::Lowered;

pub fn readme(codebase: &Codebase, lowered: &Lowered<String>, name: &str, binaries: &[String]) -> String {
    let mut text =
        format!("# {name}\n\nRust translated from COBOL by cob2rs. Build it with `cargo build --release`.\n");
    text += "\n## Programs\n\n| Program | COBOL | Rust | Binary | Calls |\n|---|---|---|---|---|\n";
    for (at, module) in lowered.modules.iter().filter_map(|module| Some((module.program.as_ref()?, module))) {
        let (program, usage) = (codebase.program(*at), &codebase.usages[at]);
        let binary =
            codebase.mains.iter().position(|main| main == at).map_or(String::new(), |index| cell(&binaries[index]));
        let callees: BTreeSet<_> =
            usage.calls.iter().map(|(entry, _)| cell(&codebase.program(entry.program).name)).collect();
        text += &format!(
            "| {} | {} | {} | {binary} | {} |\n",
            cell(&program.name),
            cell(&program.origin.file),
            cell(&library::path(lowered, module)),
            Vec::from_iter(callees).join(", ")
        );
    }
    if !codebase.decks.is_empty() {
        text += "\n## Jobs\n\nEach runs in the folder of its data sets. `--help` lists its options.\n\n";
        text += "| Job | Deck | Binary | Steps |\n|---|---|---|---|\n";
    }
    for (linked, binary) in codebase.decks.iter().zip(&binaries[codebase.mains.len()..]) {
        for job in &linked.deck.jobs {
            let steps = Vec::from_iter(job.steps.iter().map(|step| cell(&step.name))).join(", ");
            text += &format!("| {} | {} | {} | {steps} |\n", cell(&job.name), cell(&linked.file_name), cell(binary));
        }
    }
    let missing = lowered.modules.iter().filter_map(|module| Some((module.missing.as_ref()?, module)));
    let missing = String::from_iter(
        missing.map(|(name, it)| format!("| {} | {} |\n", cell(name), cell(&library::path(lowered, it)))),
    );
    if !missing.is_empty() {
        text += "\n## Still to write\n\nThese programs are called, but their source was not among the COBOL.\n\n";
        text += &format!("| Program | Its function is in |\n|---|---|\n{missing}");
    }
    let files: String = codebase.usages.keys().map(|&at| file_rows(codebase, at)).collect();
    if !files.is_empty() {
        text += "\n## Files\n\n| Program | File | Organisation | Assigned to |\n|---|---|---|---|\n";
        text += &files;
        text += "\nAn assigned name is looked up in the environment as `DD_name`, `dd_name` and `name`. Failing that it is a path,\n\
                 taken from `COB_FILE_PATH` or else from the current folder.\n";
    }
    text
}

fn file_rows(codebase: &Codebase, at: ProgramRef) -> String {
    let rows = codebase.usages[&at].files.iter().map(|&file| {
        let file = &codebase.units[at.unit].files[file];
        let organization = match file.organization {
            Organization::Sequential => "sequential",
            Organization::Line => "line sequential",
            Organization::Relative | Organization::Slots => "relative",
            Organization::Direct => "direct",
            Organization::Indexed | Organization::Isam => "indexed",
            Organization::Sort => return String::new(),
        };
        format!(
            "| {} | {} | {organization} | {} |\n",
            cell(&codebase.program(at).name),
            cell(&file.name),
            cell(&file.assigned_to)
        )
    });
    rows.collect()
}

/// Text from the COBOL, in a form that cannot end its cell.
fn cell(text: &str) -> String {
    format!("`{}`", text.replace('`', "'").replace('|', "\\|").replace(char::is_control, " "))
}
