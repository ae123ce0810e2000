//! The constructor and the builder methods that describe a file to the runtime.

use super::assign::Medium;
use super::recording::Lengths;
use super::{Declared, FileInfo};
use crate::dialect::files::Control;
use crate::ir::{Argument, FileId, ItemId, Kind, Num, Organization, Text};
use crate::semantics::Checker;
use crate::syntax::ast::{Access, Environment, Select, Technique};

type Step = (&'static str, Vec<Argument>);

impl Checker<'_> {
    pub(super) fn handle(
        &self,
        file: &Declared,
        info: &FileInfo,
        lengths: &Lengths,
        environment: &Environment,
    ) -> Vec<Step> {
        let (select, organization) = (file.select, self.unit.files[file.id].organization);
        let mut steps = vec![self.constructor(file, info, lengths.max)];
        let vendor = self
            .rules
            .files
            .vendor
            .filter(|_| self.rules.files.all_follow_vendor && organization <= Organization::Indexed);
        steps.extend(vendor.map(|vendor| constant("vendor", vendor)));
        steps.extend(info.is_varying.then(|| ("varying_from", vec![integer(lengths.min)])));
        let holds_text = organization <= Organization::Line || organization == Organization::Sort;
        steps.extend((holds_text && self.charset().page().is_ebcdic()).then(|| constant("code_page", "CODE_PAGE")));
        steps.extend(flags([
            (lengths.has_descriptors, "with_descriptors"),
            (select.optional && organization != Organization::Sort, "optional"),
        ]));
        match info.access {
            Access::Sequential => {}
            Access::Random => steps.push(constant("access", "Access::Random")),
            Access::Dynamic | Access::Extended => steps.push(constant("access", "Access::Dynamic")),
        }
        for (key, &item) in select.alternate_keys.iter().zip(info.keys.iter().skip(1)) {
            let name = if key.duplicates { "alternate_key_with_duplicates" } else { "alternate_key" };
            steps.push((name, vec![self.key_range(item)]));
        }
        let key = info.relative_key.filter(|_| organization == Organization::Relative);
        if let Some(Kind::Number(numeric)) = key.map(|key| &self.unit.items[key].kind) {
            steps.push(("key_digits", vec![integer(numeric.digits)]));
        }
        if let Some((linage, false)) = &info.linage {
            steps.push(("linage", vec![linage.clone()]));
        }
        if self.rules.files.all_follow_vendor {
            steps.extend(self.device_steps(file, lengths, environment));
        }
        steps
    }

    fn constructor(&self, file: &Declared, info: &FileInfo, length: usize) -> Step {
        let text = |text: &str| Argument::Str(Text::Literal(text.into()));
        let (name, length) = (text(&file.select.name.text), integer(length));
        let (vendor, disk) = match (self.unit.files[file.id].organization, file.placement.medium) {
            (Organization::Sort, _) => return ("new", vec![name, length]),
            (Organization::Line, Medium::Console(constructor)) => return (constructor, vec![name, length]),
            (Organization::Isam | Organization::Slots, _) => (self.rules.files.vendor, None),
            (Organization::Direct, Medium::Tracks(disk, _)) => (None, Some(disk)),
            _ => (None, None),
        };
        let arguments = vendor.map(Argument::Constant).into_iter().chain([name, text(&file.placement.name), length]);
        (
            "new",
            arguments
                .chain(info.keys.first().map(|&key| self.key_range(key)))
                .chain(disk.map(Argument::Constant))
                .collect(),
        )
    }

    /// What a vendor's device and the APPLY clauses add.
    fn device_steps(&self, file: &Declared, lengths: &Lengths, environment: &Environment) -> Vec<Step> {
        let (select, placement, rules) = (file.select, &file.placement, &self.rules.files);
        let applied = |name| technique(environment, select, name);
        let capacity = placement.capacity.map(|records| ("capacity", vec![integer(records.min(i64::MAX as u64))]));
        let error_flags = rules.has_error_flags.then(|| ("with_error_flags", vec![Argument::Run]));
        let mut steps = Vec::new();
        match (self.unit.files[file.id].organization, placement.medium) {
            (Organization::Sequential, _) => {
                steps.extend(flags([
                    (applied("ASCII").is_some(), "recorded_in_ascii"),
                    (lengths.is_counted, "length_in_record"),
                ]));
                steps.extend(capacity);
                steps.extend(placement.is_on_reel.then(|| match position(environment, select) {
                    Some(position) => ("on_reel_at", vec![integer(position)]),
                    None => ("on_reel", Vec::new()),
                }));
            }
            (Organization::Line, Medium::Cards(Some(columns))) if columns < lengths.max => {
                steps.push(("card_columns", vec![integer(columns)]));
            }
            (Organization::Line, Medium::Printer) => {
                let has_control = rules.printing.control == Control::Positioned;
                steps.extend(flags([
                    (!rules.printing.overflow_channels.is_empty(), "printer"),
                    (rules.printing.skips_at_overflow, "skipping_at_overflow"),
                ]));
                steps.extend(has_control.then(|| constant("control_byte", "ControlByte::Reserved")));
            }
            (Organization::Slots, _) => steps.extend(capacity.into_iter().chain(error_flags)),
            (Organization::Isam, _) => {
                let has_no_room = applied("CYLINDER-OVERFLOW").is_some_and(|it| it.amount == Some(0));
                steps.extend(flags([(has_no_room, "without_overflow_area")]).chain(error_flags));
            }
            (Organization::Direct, Medium::Tracks(_, letter)) => steps.extend(flags([
                (matches!(letter, 'A' | 'U'), "actual_addresses"),
                (matches!(letter, 'A' | 'D'), "updated_by_write"),
                (applied("EXTENDED-SEARCH").is_some(), "extended_search"),
                (lengths.is_spanned, "spanned"),
            ])),
            _ => {}
        }
        steps
    }

    fn key_range(&self, key: ItemId) -> Argument {
        Argument::Range(self.unit.items[key].offset, self.unit.items[key].offset + self.unit.items[key].size)
    }

    /// Adds a builder method that a statement shows the file to need, unless it has it.
    pub(in crate::semantics) fn add_step(
        &mut self,
        file: FileId,
        name: &'static str,
        arguments: impl Into<Vec<Argument>>,
    ) {
        let steps = &mut self.unit.files[file].setup;
        if steps.iter().all(|(other, _)| *other != name) {
            steps.push((name, arguments.into()));
        }
    }

    pub(in crate::semantics) fn remove_step(&mut self, file: FileId, name: &str) {
        self.unit.files[file].setup.retain(|(other, _)| *other != name);
    }
}

/// The APPLY clause of this name, if it is for the file.
pub(super) fn technique<'a>(environment: &'a Environment, select: &Select, name: &str) -> Option<&'a Technique> {
    environment
        .techniques
        .iter()
        .find(|it| it.name.text == name && it.files.iter().any(|file| file.text == select.name.text))
}

/// Where MULTIPLE FILE TAPE puts the file. One with no POSITION follows the one before it.
fn position(environment: &Environment, select: &Select) -> Option<u32> {
    environment.multiple_file_tapes.iter().find_map(|files| {
        let mut position = 0_u32;
        files.iter().find_map(|(name, stated)| {
            position = stated.unwrap_or(position.saturating_add(1));
            (name.text == select.name.text).then_some(position)
        })
    })
}

fn flags<const N: usize>(flags: [(bool, &'static str); N]) -> impl Iterator<Item = Step> {
    flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, name)| (name, Vec::new()))
}

fn constant(name: &'static str, constant: &'static str) -> Step {
    (name, vec![Argument::Constant(constant)])
}

fn integer(value: impl TryInto<i128>) -> Argument {
    Argument::Integer(Num::int(value))
}
