//! From the files of the IR to their declarations.

use std::collections::BTreeSet;

use super::fields;
use crate::ir::{
    Argument, File, FileId, ItemId, Kind, Operand, Organization, ProgramId, Receiver, Stmt, Text, Unit, walk,
};
use crate::records::{Declaration, Field, Form, Format, Key};

/// The verbs that move paper.
const PRINTING: [&str; 5] = ["write_after", "write_before", "write_positioned", "print_line", "print_coded_line"];

pub(super) fn declarations(unit: &Unit, program: ProgramId) -> Vec<Declaration> {
    let (mut printed, mut moves) = (BTreeSet::new(), BTreeSet::new());
    for paragraph in unit.programs.values().flat_map(|program| program.paragraphs.values()) {
        walk(&paragraph.body, &mut |stmt| {
            if let Stmt::Io(io, _) = stmt
                && let Receiver::File(file) = io.call.receiver
            {
                printed.extend(PRINTING.contains(&io.call.name).then_some(file));
            } else if let Stmt::Move { from: Text::Item(from), to } | Stmt::Fill { from: Text::Item(from), to } = stmt {
                moves.extend([(from.item, to.item), (to.item, from.item)]);
            }
        });
    }
    let own = unit.files.iter().filter(|(_, file)| file.owner == program);
    own.filter_map(|(id, file): (FileId, _)| declaration(unit, file, printed.contains(&id), &moves)).collect()
}

/// `None` for a sort file, the console, and a direct file, whose bytes are its own.
fn declaration(unit: &Unit, file: &File, is_advanced: bool, moves: &BTreeSet<(ItemId, ItemId)>) -> Option<Declaration> {
    let step = |name: &str| file.setup.iter().find(|(step, _)| *step == name).map(|(_, arguments)| arguments);
    let length =
        step("new")?.iter().find_map(|it| if let Argument::Integer(length) = it { length.as_int() } else { None })?;
    let varies = step("varying_from").is_some();
    let format = match file.organization {
        Organization::Sort | Organization::Direct => return None,
        Organization::Sequential if step("with_descriptors").is_some() => Format::Rdw,
        Organization::Sequential if varies && step("length_in_record").is_none() => Format::Varying,
        Organization::Sequential | Organization::Slots => Format::Fixed,
        Organization::Line => Format::Lines,
        Organization::Relative => Format::Relative,
        Organization::Indexed | Organization::Isam => Format::Indexed,
    };
    let keys = file.setup.iter().flat_map(|(step, arguments)| {
        let has_duplicates = *step == "alternate_key_with_duplicates";
        let key = move |it: &Argument| {
            if let Argument::Range(start, end) = *it { Some(Key { bytes: start..end, has_duplicates }) } else { None }
        };
        arguments.iter().filter_map(key)
    });
    let charset = fields::charset(unit.programs[file.owner].charset);
    let assigned = match file.name_item.map(|item| &unit.items[item].value) {
        None => Some(file.assigned_to.clone()),
        Some(Some(Operand::Text(Text::Literal(name)))) => Some(name.trim_end().to_owned()),
        Some(_) => None,
    };
    let is_added = |arguments: &Vec<Argument>| arguments[..] == [Argument::Constant("ControlByte::Added")];
    let is_spooled = step("control_byte").is_some() && step("printer").is_none() && format != Format::Lines;
    Some(Declaration {
        name: file.name.clone(),
        assigned,
        form: Form { format, length: length as usize, charset, keys: keys.collect() },
        varies,
        is_printed: !is_spooled && (is_advanced || step("printer").is_some() || step("linage").is_some()),
        control_bytes: step("control_byte").map(|arguments| usize::from(is_added(arguments))),
        records: records(unit, file, moves),
    })
}

/// A record that is only a buffer gives way to the groups that are moved to or from it.
fn records(unit: &Unit, file: &File, moves: &BTreeSet<(ItemId, ItemId)>) -> Vec<Field> {
    let mut found = Vec::new();
    for &id in &file.records {
        let own = described(unit, id, moves);
        let is_area = |item: ItemId| unit.items[item].parent.is_none() && unit.holder_of(item) == unit.holder_of(id);
        let others = moves.iter().filter(|&&(area, other)| is_area(area) && unit.items[other].kind == Kind::Group);
        let says_more = |other: &Field| other.detail() > own.detail() && (own.detail() == 1 || other.size == own.size);
        let others = Vec::from_iter(others.map(|&(_, other)| described(unit, other, moves)).filter(says_more));
        for record in if others.is_empty() { vec![own] } else { others } {
            found.extend((!found.contains(&record)).then_some(record));
        }
    }
    found
}

/// A text item in a record takes the fields of the one group of its size that is moved to or from it.
fn described(unit: &Unit, record: ItemId, moves: &BTreeSet<(ItemId, ItemId)>) -> Field {
    let stand_in = |text: ItemId| {
        let partners = moves.range((text, ItemId::at(0))..(text.next(), ItemId::at(0))).map(|&(_, other)| other);
        let mut groups =
            partners.filter(|&it| unit.items[it].kind == Kind::Group && unit.items[it].size == unit.items[text].size);
        groups.next().filter(|_| text != record && groups.next().is_none())
    };
    fields::record(unit, record, &stand_in)
}
