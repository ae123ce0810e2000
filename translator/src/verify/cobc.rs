//! GnuCOBOL as the other side.
//!
//! Its storage is ASCII whatever the dialect, and its files have forms of their own. An indexed file is in a database
//! that only GnuCOBOL can read, so a small COBOL program moves records in and out of it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf, absolute};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use cob2rs::source::Format as Columns;

use super::Verify;
use super::arguments::Profile;
use super::harness::{self, EXPECTED, Ending, Expectation, Rule, Rules, STDOUT, Stage, are_equal, files_under};
use super::subject::Subject;
use crate::records::{Charset, Form, Format};

const STANDARDS: [(&str, &str); 3] = [("gnucobol", "default"), ("ans85", "cobol85"), ("ibm", "ibm")];
/// For compiling a program, and for moving the records of a file.
const TIME_LIMIT: Duration = Duration::from_secs(600);

pub struct Cobc {
    command: OsString,
    flags: Vec<String>,
    /// Such as "GnuCOBOL 3.1.2.0".
    pub version: String,
}

impl Cobc {
    pub fn find(arguments: &Verify) -> Result<Self> {
        let command = env::var_os("COBC").unwrap_or("cobc".into());
        let Ok(output) = Command::new(&command).arg("--version").output() else {
            bail!(
                "cannot start `{}`, the compiler of GnuCOBOL. Install it, on Debian and Ubuntu with \
                 `apt-get install gnucobol3`, or set COBC to its path.",
                command.display()
            );
        };
        let version = String::from_utf8_lossy(&output.stdout)
            .lines()
            .next()
            .and_then(|it| it.rsplit(' ').next())
            .map(str::to_owned);
        let optimised = (arguments.profile() == Profile::Release).then(|| "-O2".to_owned());
        let flags = optimised.into_iter().chain(arguments.cobc_option.iter().cloned()).collect();
        Ok(Self { command, flags, version: format!("GnuCOBOL {}", version.unwrap_or_default()) })
    }

    /// Runs the case, and leaves its outputs beside `ours`, where the translated program has run.
    pub fn run(&self, subject: &Subject, binary: &str, rules: &Rules, ours: &Stage) -> Result<(Expectation, Duration)> {
        let stage = Stage::new(rules)?;
        let (folder, program) = (stage.folder(), stage.beside("program"));
        self.compile(subject, binary, &program)?;
        let before = |name: &str| stage.beside("before").join(name);
        for name in files_under(&folder)? {
            let (path, flat) = (folder.join(&name), before(&name));
            let rule = rules.of_file(&name, &path, &path)?;
            fs::create_dir_all(flat.parent().unwrap_or(&flat))?;
            rule.transfer(&path, &rule.own, &flat, &form_of(&rule.own)).with_context(|| name.clone())?;
            fs::remove_file(&path)?;
            match rule.own.format {
                Format::Indexed => {
                    self.move_records("LOAD", &rule.own, &path, &flat, &stage).with_context(|| name.clone())?
                }
                _ => drop(fs::copy(&flat, &path)?),
            }
        }
        let finished = stage.run(rules.case, &program, &[])?;
        let Ending::Exited(exit) = finished.ending else { bail!("its run gave {}", finished.ending) };

        let outputs = ours.beside("reference");
        fs::create_dir_all(outputs.join(EXPECTED))?;
        fs::write(outputs.join(STDOUT), finished.stdout)?;
        let mut alternate_keys = BTreeSet::new();
        for name in files_under(&folder)? {
            let (path, flat) = (folder.join(&name), outputs.join(EXPECTED).join(&name));
            if alternate_keys.contains(&name) {
                continue;
            }
            let own = rules.of_file(&name, &path, &ours.folder().join(&name))?.own;
            alternate_keys.extend((1..own.keys.len()).map(|number| format!("{name}.{number}")));
            if rules.case.ignores(&name) {
                continue;
            }
            fs::create_dir_all(flat.parent().unwrap_or(&flat))?;
            match own.format {
                Format::Indexed => {
                    self.move_records("UNLOAD", &own, &path, &flat, &stage).with_context(|| name.clone())?
                }
                _ => drop(fs::copy(&path, &flat)?),
            }
            if before(&name).exists() && are_equal(&before(&name), &flat)? {
                fs::remove_file(flat)?;
            }
        }
        Ok((Expectation { folder: outputs, exit, stderr: Vec::new(), restate }, finished.time))
    }

    fn compile(&self, subject: &Subject, binary: &str, output: &Path) -> Result<()> {
        let programs = subject.inventory.reached_from(binary);
        ensure!(programs.first().is_some_and(|main| !main.is_job), "it cannot run a job deck");
        let mut seen = BTreeSet::new();
        let files = Vec::from_iter(
            programs.iter().filter(|it| seen.insert(it.source)).map(|it| &subject.codebase.files[it.source]),
        );
        let dialect = files[0].dialect.name;
        let (_, standard) = STANDARDS
            .iter()
            .find(|(name, _)| *name == dialect)
            .with_context(|| format!("it lacks the dialect {dialect}"))?;
        let copybooks = files.iter().flat_map(|file| file.source_map.copybooks());
        let folders = BTreeSet::from_iter(copybooks.flat_map(|path| path.ancestors().skip(1).take(2)));
        let settings = subject.options.settings();
        let mut arguments = vec![OsString::from(format!("-std={standard}"))];
        for folder in folders.into_iter().rev() {
            arguments.extend(["-I".into(), absolute(Path::new(".").join(folder))?.into()]);
        }
        arguments.extend(settings.defines.iter().map(|(name, value)| format!("-D{name}={value}").into()));
        arguments.extend(self.flags.iter().map(OsString::from));
        for file in &files {
            arguments.push(absolute(&file.path)?.into());
        }
        // It does not detect the format, so each is tried in turn.
        let formats = [(Columns::Fixed, "-fixed"), (Columns::Free, "-free"), (Columns::Variable, "-ftext-column=250")];
        let mut errors = Vec::new();
        for (_, flag) in formats.into_iter().filter(|(format, _)| settings.format.is_none_or(|given| given == *format))
        {
            match self.invoke(&[&[flag.into()], &arguments[..]].concat(), output) {
                Ok(()) => return Ok(()),
                Err(error) => errors.push(error),
            }
        }
        Err(errors.swap_remove(0))
    }

    fn invoke(&self, arguments: &[OsString], output: &Path) -> Result<()> {
        let mut command = Command::new(&self.command);
        command.args(["-x", "-w", "-o"]).arg(output).args(arguments).current_dir(output.parent().unwrap_or(output));
        succeed(&mut command).context("it cannot compile the program")
    }

    /// Between an indexed file and a sequential one of the [form](form_of) that stands for it.
    fn move_records(&self, direction: &str, form: &Form, indexed: &Path, flat: &Path, stage: &Stage) -> Result<()> {
        let (source, program): (PathBuf, _) = (stage.beside("mover.cbl"), stage.beside("mover"));
        fs::write(&source, mover(form))?;
        self.invoke(&["-free".into(), source.into()], &program)?;
        let mut command = Command::new(program);
        command.arg(direction).env("DD_KEYED", indexed).env("DD_FLAT", flat).env_remove("COB_VARSEQ_FORMAT");
        succeed(&mut command).with_context(|| format!("it cannot {} the indexed file", direction.to_lowercase()))
    }
}

fn succeed(command: &mut Command) -> Result<()> {
    let finished = harness::run(command, None, TIME_LIMIT)?;
    let said = Vec::from_iter(String::from_utf8_lossy(&finished.stderr).lines().take(10).map(str::to_owned)).join("\n");
    ensure!(finished.ending == Ending::Exited(0), "exit status {}\n{said}", finished.ending);
    Ok(())
}

/// The form in which GnuCOBOL has the records of a file of ours, with an indexed file unloaded.
pub fn form_of(own: &Form) -> Form {
    let format = match own.format {
        Format::Rdw | Format::Indexed => Format::Varying,
        Format::Relative => Format::Slots,
        Format::Fixed | Format::Varying | Format::Lines | Format::Slots => own.format,
    };
    Form { format, charset: Charset::Ascii, ..own.clone() }
}

fn restate(rule: &mut Rule) {
    rule.capture.format = Some(form_of(&rule.own).format).filter(|format| *format != rule.own.format);
    rule.capture.charset = rule.is_from_ebcdic.then_some(Charset::Ascii);
    (rule.capture.length, rule.capture.asa) = (None, false);
}

fn mover(Form { length, keys, .. }: &Form) -> String {
    let (mut clauses, mut records) = (String::new(), String::new());
    for (number, key) in keys.iter().enumerate() {
        let (alternate, duplicates) =
            (if number > 0 { "ALTERNATE" } else { "" }, if key.has_duplicates { "WITH DUPLICATES" } else { "" });
        let before =
            if key.bytes.start > 0 { format!("05 FILLER PIC X({}). ", key.bytes.start) } else { String::new() };
        clauses += &format!("\n        {alternate} RECORD KEY KEY-{number} {duplicates}");
        records += &format!("01 AROUND-{number}. {before}05 KEY-{number} PIC X({}).\n", key.bytes.len());
    }
    let least = keys.iter().map(|key| key.bytes.end).max().filter(|least| least < length);
    let varying =
        least.map_or(String::new(), |least| format!("RECORD VARYING FROM {least} TO {length} DEPENDING ON USED"));
    let parts = [("{keys}", clauses), ("{records}", records), ("{varying}", varying), ("{length}", length.to_string())];
    let parts = parts.into_iter().chain([("{more}", (length + 1).to_string())]);
    parts.fold(include_str!("templates/mover.cbl.txt").to_owned(), |text, (name, part)| text.replace(name, &part))
}
