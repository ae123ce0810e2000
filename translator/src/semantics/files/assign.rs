//! What ASSIGN and VALUE OF say of a file's name, its device and its organisation.

use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::files::{Assignment, Limits};
use crate::ir::Organization;
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::{self, AssignBinding, Expr, ExprKind, FileDescription, Literal, Select};

#[derive(Clone, Default)]
pub(in crate::semantics) struct Placement {
    /// What the run looks for.
    pub name: String,
    pub medium: Medium,
    /// The most records that it can hold.
    pub capacity: Option<u64>,
    /// Whether `name` is that of a tape, which may hold several files.
    pub is_on_reel: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::semantics) enum Medium {
    #[default]
    Disk,
    Tape,
    /// With their width, where that can be less than a record's.
    Cards(Option<usize>),
    Printer,
    /// With the constructor of its handle.
    Console(&'static str),
    /// A disk whose file the system-name says is indexed.
    IndexedDisk,
    /// A disk whose file is direct: the `cobrt::file::Disk`, and the letter of the organisation.
    Tracks(&'static str, char),
}

impl Checker<'_> {
    pub(super) fn placement(&self, select: &Select, description: &FileDescription) -> Checked<Placement> {
        let named = |name| Ok(Placement { name, ..Placement::default() });
        match self.rules.files.assignment {
            _ if description.is_sort => named(select.name.text.clone()),
            Assignment::Path => Ok(Placement { name: target(select), medium: stream(select), ..Placement::default() }),
            Assignment::DdName => {
                Ok(Placement { name: dd_name(select), medium: stream(select), ..Placement::default() })
            }
            Assignment::SystemName => system_name(select),
            Assignment::NameAndDevice => name_and_device(select),
            Assignment::SizeAndDevice => size_and_device(select, description),
            Assignment::Device => device(select, description),
        }
    }

    pub(super) fn organization(&self, select: &Select, medium: Medium) -> Organization {
        let rules = &self.rules.files;
        // Where the standard's indexed files exist too, one of the older kind has no ORGANIZATION clause.
        let is_isam = rules.isam.is_some() && (rules.all_follow_vendor || select.organization.is_none());
        let is_marked = select.nominal_key.is_some() || format!("-{}", target(select)).contains("-I-");
        let indexed = if is_isam { Organization::Isam } else { Organization::Indexed };
        let has_slots = rules.slots.is_some_and(|slots| {
            let has_key = select.actual_key.is_some() && !slots.are_relative;
            let is_random = select.access.is_some_and(|access| access.value == ast::Access::Random);
            has_key || is_random || (slots.limits == Limits::Always && !select.limits.is_empty())
        });
        match (select.organization.map(|it| it.value), medium) {
            (Some(ast::Organization::LineSequential), _) => Organization::Line,
            (Some(ast::Organization::Relative), _) if rules.slots.is_some_and(|it| it.are_relative) => {
                Organization::Slots
            }
            (Some(ast::Organization::Relative), _) => Organization::Relative,
            (Some(ast::Organization::Indexed), _) | (_, Medium::IndexedDisk) => indexed,
            (_, Medium::Tracks(..)) => Organization::Direct,
            (_, Medium::Cards(_) | Medium::Printer) | (None, Medium::Console(_)) => Organization::Line,
            (None, Medium::Disk)
                if (rules.all_follow_vendor || (is_isam && is_marked)) && select.record_key.is_some() =>
            {
                indexed
            }
            (_, Medium::Disk | Medium::Tape) if has_slots => Organization::Slots,
            (Some(ast::Organization::Sequential) | None, _) => Organization::Sequential,
        }
    }
}

/// The value that VALUE OF gives to `name`.
pub(super) fn value_of<'a>(description: &'a FileDescription, names: &[&str]) -> Option<&'a Expr> {
    description.value_of.iter().find(|(name, _)| names.contains(&name.text.as_str())).map(|(_, value)| value)
}

/// The names of a Burroughs title in VALUE OF.
pub(super) const TITLE: &[&str] = &["ID", "TITLE"];

pub(super) fn target(select: &Select) -> String {
    match select.assign.target.as_ref().map(|target| &target.kind) {
        Some(ExprKind::Literal(Literal::Text(name))) => name.clone(),
        Some(ExprKind::Reference(reference)) => reference.name.name.text.clone(),
        _ => select.name.text.clone(),
    }
}

fn text(value: &Expr) -> Option<&str> {
    if let ExprKind::Literal(Literal::Text(text)) = &value.kind { Some(text.trim()) } else { None }
}

fn stream(select: &Select) -> Medium {
    match select.assign.device.as_ref().filter(|_| select.assign.target.is_none()).map(|it| it.text.as_str()) {
        Some("KEYBOARD") => Medium::Console("standard_input"),
        Some("DISPLAY") => Medium::Console("standard_output"),
        _ => Medium::Disk,
    }
}

/// What comes before the last hyphen is a comment, unless the name is plainly a path.
fn dd_name(select: &Select) -> String {
    let name = target(select);
    let is_word =
        name.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || b"-@#$".contains(&byte));
    let is_dd = is_word && select.assign.binding != Some(AssignBinding::Dynamic);
    name.rsplit_once('-').filter(|_| is_dd).map_or(&name[..], |(_, last)| last).to_owned()
}

fn system_name(select: &Select) -> Checked<Placement> {
    let word = target(select);
    let malformed = || {
        let hint = "write SYSnnn-class-device-organisation, and then any name, as in SYS010-UT-2400-S-MASTER";
        Err(bad_device(select, &word, "is not a system-name of IBM DOS", hint))
    };
    let parts = Vec::from_iter(word.splitn(5, '-'));
    let [unit, "UR" | "UT" | "DA", device, letter, ref name @ ..] = parts[..] else { return malformed() };
    let disk =
        [("2311", "Disk::Ibm2311"), ("2314", "Disk::Ibm2314"), ("2319", "Disk::Ibm2314"), ("2321", "Disk::Ibm2321")];
    let disk = disk.iter().find(|(number, _)| *number == device).map(|(_, disk)| *disk);
    let medium = match (parts[1], device, letter, disk) {
        ("UR", "1403" | "1404" | "1443" | "1445" | "3211", "S", _) => Medium::Printer,
        ("UR", _, "S", _) => Medium::Cards(None),
        (_, _, "S", _) if device.starts_with("24") || device.starts_with("34") => Medium::Tape,
        (_, _, "S", _) => Medium::Disk,
        (_, _, "I", _) => Medium::IndexedDisk,
        (_, _, "A" | "U" | "D" | "W", Some(disk)) => Medium::Tracks(disk, letter.chars().next().unwrap_or_default()),
        (_, _, "A" | "U" | "D" | "W", None) => {
            return Err(bad_device(select, device, "is not a disk whose tracks are known", "use 2311, 2314 or 2321"));
        }
        _ => return malformed(),
    };
    let is_on_reel = medium == Medium::Tape && name.is_empty();
    Ok(Placement { name: (*name.first().unwrap_or(&unit)).to_owned(), medium, capacity: None, is_on_reel })
}

fn name_and_device(select: &Select) -> Checked<Placement> {
    let medium = |word: &str| match word {
        "DISC" | "DISK" => Some(Medium::Disk),
        "TAPE" | "TAPE-6" => Some(Medium::Tape),
        "CARD-READER" | "CARD-PUNCH" => Some(Medium::Cards(Some(80))),
        "CARD-READER-51" => Some(Medium::Cards(Some(51))),
        "CARD-READER-66" => Some(Medium::Cards(Some(66))),
        "PRINTER" => Some(Medium::Printer),
        _ => word.starts_with("DISC-84").then_some(Medium::Disk),
    };
    let words = &select.assign.words;
    let Some((position, medium)) = words.iter().enumerate().find_map(|(at, word)| Some((at, medium(&word.text)?)))
    else {
        let word = words.last().map_or_else(|| target(select), |word| word.text.clone());
        let is_ibm = word.starts_with("SYS") && word.matches('-').count() >= 3;
        return Err(bad_device(
            select,
            &word,
            if is_ibm { "is IBM's form of ASSIGN, which is not supported" } else { "is not a device of OS/3" },
            "write DISC, TAPE, PRINTER, CARD-READER or CARD-PUNCH",
        ));
    };
    let name = match select.assign.target.as_ref().and_then(text) {
        Some(name) => name.to_owned(),
        None if position > 0 => words[0].text.clone(),
        None => select.name.text.chars().take(8).collect(),
    };
    Ok(Placement { name, medium, ..Placement::default() })
}

fn size_and_device(select: &Select, description: &FileDescription) -> Checked<Placement> {
    let word = select.assign.words.first().map_or_else(|| target(select), |word| word.text.clone());
    let medium = match word.strip_suffix('S').unwrap_or(&word) {
        "DISK" | "DISKPACK" => Medium::Disk,
        "TAPE" | "TAPE7" | "TAPE9" | "PETAPE" => Medium::Tape,
        "PUNCH" | "CARD-PUNCH" | "READER" | "CARD-READER" | "PAPER-TAPE-PUNCH" | "PAPER-TAPE-READER" => {
            Medium::Cards(None)
        }
        "SPO" | "KEYBOARD" | "DISPLAY-UNIT" | "MESSAGE-PRINTER" | "CONSOLE" => Medium::Console("console"),
        "PRINTER" => Medium::Printer,
        other if other.contains("BACKUP") => Medium::Printer,
        "REMOTE" | "READER-SORTER" | "PACKED" => {
            let hint = "assign the file to DISK, and exchange its records as an ordinary file";
            return Err(bad_device(select, &word, "is not supported, since only the Burroughs system had it", hint));
        }
        _ => {
            return Err(bad_device(
                select,
                &word,
                "is not a Burroughs device",
                "write DISK, TAPE, PRINTER, READER or PUNCH",
            ));
        }
    };
    let counts = &select.assign.counts;
    let capacity =
        (medium == Medium::Disk && !counts.is_empty()).then(|| counts.iter().map(|&it| u64::from(it)).product());
    let title = value_of(description, TITLE).and_then(text).map(|title| title.trim_end_matches('.'));
    Ok(Placement { name: title.unwrap_or(&select.name.text).to_owned(), medium, capacity, is_on_reel: false })
}

fn device(select: &Select, description: &FileDescription) -> Checked<Placement> {
    let word = select.assign.words.first().map_or_else(|| target(select), |word| word.text.clone());
    let medium = match word.as_str() {
        _ if word.starts_with("SPECIAL-") => {
            let hint = "assign the file to DISK, or replace its verbs by CALLs of a subprogram";
            return Err(bad_device(
                select,
                &word,
                "is not supported, since an assembler routine did its input and output",
                hint,
            ));
        }
        _ if word.contains("PRINTER") => Medium::Printer,
        _ if word.contains("READER") => Medium::Cards(None),
        _ if word.starts_with("CONSOLE") => Medium::Console("console"),
        _ => Medium::Disk,
    };
    let literal = |name| match value_of(description, &[name]) {
        Some(value) => text(value).map_or_else(|| not_a_name(value.span), |text| Ok(Some(text))),
        None => Ok(None),
    };
    let whole = literal("FILE-NAME")?.map(|whole| whole.split_once(':').map_or(whole, |(name, _drive)| name));
    let (name, extension) =
        whole.and_then(|whole| whole.split_once('/')).map_or((whole, None), |(a, b)| (Some(a), Some(b)));
    let name = name.or(literal("MAIN-NAME")?).unwrap_or(&select.name.text).trim();
    let extension = extension.or(literal("EXTENSION")?).unwrap_or("TXT").trim();
    Ok(Placement { name: format!("{name}.{extension}"), medium, ..Placement::default() })
}

fn not_a_name<T>(span: Span) -> Checked<T> {
    error(Code::InvalidDevice, span, "this part of a file's name must be a nonnumeric literal")
}

fn bad_device(select: &Select, word: &str, fault: &str, hint: &str) -> Diagnostic {
    let span = select.assign.words.first().map_or(select.name.span, |word| word.span);
    Diagnostic::error(Code::InvalidDevice, span, format!("{word} {fault}")).with_hint(hint)
}
