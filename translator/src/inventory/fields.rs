//! From the items of the IR to the fields of a record description.

use crate::diagnostics::Diagnostic;
use crate::ir::{self, BinaryRange, FloatFormat, ItemId, Numeric, Storage, Unit};
use crate::records::{Charset, Encoding, Field, Float, Kind, Number, Occurs, Scalar};
use crate::semantics;
use crate::syntax::ParsedFile;

/// Every record that a source file describes, its character set, and what is wrong with its data.
pub fn records_of(file: &ParsedFile) -> (Vec<Field>, Charset, Vec<Diagnostic>) {
    let (unit, diagnostics) = semantics::check(file);
    let is_written = |item: &ir::Item| item.parent.is_none() && item.kind != ir::Kind::Counter && item.size > 0;
    let records = unit.items.iter().filter(|(_, item)| is_written(item) && item.storage != Storage::ReturnCode);
    (records.map(|(id, _)| record(&unit, id, &|_| None)).collect(), charset(file.dialect.rules.charset), diagnostics)
}

/// An item as the description of a whole record. `stand_in` may give a group to describe a text item's bytes.
pub(super) fn record(unit: &Unit, id: ItemId, stand_in: &dyn Fn(ItemId) -> Option<ItemId>) -> Field {
    let field = field(unit, id, stand_in);
    Field { redefines: false, slides: false, occurs: field.occurs.filter(|_| unit.items[id].parent.is_none()), ..field }
}

fn field(unit: &Unit, id: ItemId, stand_in: &dyn Fn(ItemId) -> Option<ItemId>) -> Field {
    let item = &unit.items[id];
    let children = item.children.iter().copied().filter(|&child| unit.items[child].storage != Storage::Renames);
    let kind = match &item.kind {
        ir::Kind::Group if children.clone().any(|it| unit.items[it].placement.nibbles.is_some()) => {
            Kind::Scalar(Scalar::Bytes)
        }
        ir::Kind::Group if !item.children.is_empty() => {
            Kind::Group(children.map(|it| field(unit, it, stand_in)).collect())
        }
        ir::Kind::Text { .. } => {
            stand_in(id).map_or(Kind::Scalar(Scalar::Text), |group| field(unit, group, &|_| None).kind)
        }
        ir::Kind::Group | ir::Kind::EditedText(_) | ir::Kind::Edited { .. } => Kind::Scalar(Scalar::Text),
        ir::Kind::Number(numeric) if numeric.size() == item.size => Kind::Scalar(scalar(*numeric)),
        ir::Kind::Number(_) | ir::Kind::Counter => Kind::Scalar(Scalar::Bytes),
    };
    let occurs = item.occurs.as_ref().map(|occurs| Occurs {
        min: occurs.min,
        max: occurs.max,
        depending_on: occurs.depending_on.map(|counter| unit.items[counter].label().to_owned()),
    });
    let redefines = matches!(item.storage, Storage::Redefines(_));
    Field { name: item.label().to_owned(), size: item.size, kind, occurs, redefines, slides: item.placement.slides }
}

fn scalar(Numeric { digits, scale, signed, encoding }: Numeric) -> Scalar {
    let encoding = match encoding {
        ir::Encoding::Zoned { leading, separate } => Encoding::Zoned { leading, separate },
        ir::Encoding::Packed | ir::Encoding::CheckedPacked => Encoding::Packed,
        ir::Encoding::Comp6 => Encoding::Comp6,
        ir::Encoding::Binary { range: BinaryRange::Machine, .. } | ir::Encoding::Native => Encoding::LittleEndian,
        ir::Encoding::Binary { .. } => Encoding::BigEndian,
        ir::Encoding::Words => Encoding::Words,
        ir::Encoding::Nibbles { sign_last } => Encoding::Nibbles { sign_last },
        ir::Encoding::Ebcdic => Encoding::Ebcdic,
        ir::Encoding::Databus | ir::Encoding::Float(FloatFormat::External(_)) => return Scalar::Text,
        ir::Encoding::Float(FloatFormat::FloatShort) => return Scalar::Float(Float::Short),
        ir::Encoding::Float(FloatFormat::FloatLong) => return Scalar::Float(Float::Long),
        ir::Encoding::Float(FloatFormat::HexShort) => return Scalar::Float(Float::HexShort),
        ir::Encoding::Float(FloatFormat::HexLong) => return Scalar::Float(Float::HexLong),
        ir::Encoding::Float(FloatFormat::WordFloat) => return Scalar::Float(Float::Word),
        ir::Encoding::Float(FloatFormat::DoubleWordFloat) => return Scalar::Float(Float::DoubleWord),
    };
    Scalar::Number(Number { digits, scale, signed, encoding })
}

pub(super) fn charset(charset: ir::Charset) -> Charset {
    match charset {
        ir::Charset::Ascii => Charset::Ascii,
        ir::Charset::Cp037 => Charset::Cp037,
        ir::Charset::Cp500 => Charset::Cp500,
        ir::Charset::Cp1047 => Charset::Cp1047,
        ir::Charset::Cp1140 => Charset::Cp1140,
        ir::Charset::Univac => Charset::Univac,
    }
}
