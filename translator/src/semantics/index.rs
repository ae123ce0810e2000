//! What the vendors add to subscripts and indexes: index data items that hold displacements, and checks.

use super::Checker;
use crate::dialect::data::{IndexData, MovedText};
use crate::ir::{
    Adjustment, Argument, Cond, ItemId, Kind, Num, Operand, Operator, Place, Receiver, Relation, Runtime, Stmt,
    Storage, Text, Yield,
};

/// OS/3 keeps the occurrence in the high word of an index data item.
const HIGH_WORD: i64 = 1 << 32;

impl Checker<'_> {
    /// `value` as `other` counts, where one of them is an index-name and the other an index data item.
    pub(super) fn converted_index(&self, value: Num, other: ItemId) -> Num {
        let (Num::Item(from), style @ (IndexData::Displacement | IndexData::Both)) =
            (&value, self.rules.data.index_data)
        else {
            return value;
        };
        let (from, to) = (self.notes(from.item), self.notes(other));
        let size = |table: ItemId| Num::int(self.unit.items[table].size);
        match (from.table, to.table) {
            (Some(table), None) if to.is_index_data => {
                let displacement = displacement(value.clone(), size(table));
                if style == IndexData::Both {
                    value.times(Num::int(HIGH_WORD)).plus(displacement)
                } else {
                    displacement
                }
            }
            (None, Some(table)) if from.is_index_data => {
                let low =
                    if style == IndexData::Both { value.apply(Operator::Modulo, Num::int(HIGH_WORD)) } else { value };
                occurrence_at(low, size(table))
            }
            _ => value,
        }
    }

    /// A subscript of `table`. The index of another table leads as many bytes in as it does there.
    pub(super) fn index_into(&self, table: ItemId, subscript: Num) -> Num {
        let size = |table: ItemId| Num::int(self.unit.items[table].size);
        let own = if let Num::Item(index) = &subscript { self.notes(index.item).table } else { None };
        match own.filter(|&own| self.rules.data.index_data != IndexData::Occurrence && size(own) != size(table)) {
            Some(own) => occurrence_at(displacement(subscript, size(own)), size(table)),
            None => subscript,
        }
    }

    /// What follows `SET index TO value` where the value must be in range.
    pub(super) fn index_check(&self, index: &Place, value: &Num) -> Option<Stmt> {
        let table = &self.unit.items[self.notes(index.item).table.filter(|_| self.rules.data.checks_set)?];
        let max = table.occurs.as_ref()?.max;
        if value.as_int().is_some_and(|value| (1..=max as i128).contains(&value)) {
            return None;
        }
        let beyond = |relation, bound| Cond::Numbers(Num::Item(index.clone()), relation, Num::int(bound));
        let text = |text| Operand::Text(Text::Literal(text));
        let message = vec![
            text(format!("INVALID INDEX: {} is set to ", self.unit.items[index.item].label())),
            Operand::Number(Num::Item(index.clone())),
            text(format!(", outside 1 to {max}")),
        ];
        Some(Stmt::when(beyond(Relation::Less, 1).or(beyond(Relation::Greater, max)), vec![Stmt::Abort(message)]))
    }

    /// A subscript or the value of an index. Datapoint checks the digits of an item that text can reach.
    pub(super) fn checked_position(&self, position: Num) -> Num {
        let (Num::Item(place), MovedText::CheckedDigits) = (&position, self.rules.data.moved_text) else {
            return position;
        };
        let item = &self.unit.items[place.item];
        let is_private =
            item.storage == Storage::Working && item.parent.is_none() && !self.unit.areas.contains_key(&place.item);
        match item.kind {
            Kind::Number(numeric) if numeric.is_zoned() && numeric.scale == 0 && !numeric.signed && !is_private => {
                checked_digits(Text::Item(place.clone()), "R052")
            }
            _ => position,
        }
    }
}

fn displacement(occurrence: Num, size: Num) -> Num {
    occurrence.apply(Operator::Subtract, Num::int(1)).times(size)
}

fn occurrence_at(displacement: Num, size: Num) -> Num {
    match size.as_int() {
        Some(1) => displacement,
        _ => displacement.apply(Operator::Divide, size).adjusted(Adjustment::Floor),
    }
    .plus(Num::int(1))
}

/// The value of text that is taken digit by digit.
pub(super) const DIGIT_VALUE: Yield = Yield::Decimal { digits: 32, scale: 0 };

pub(super) fn checked_digits(text: Text, code: &str) -> Num {
    let call = Runtime::new(Receiver::Text(text), "digit_value_or_abort", [Argument::Str(Text::Literal(code.into()))]);
    Num::Call(Box::new(call), DIGIT_VALUE)
}
