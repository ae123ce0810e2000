//! What a program takes and gives, and what is new in each call.
//!
//! A number passed BY VALUE travels as a 64-bit integer, which the callee moves to a record of its own.

use crate::diagnostics::Code;
use crate::ir::{BinaryRange, Encoding, Item, ItemId, Kind, Num, Numeric, Place, Stmt, Storage, rewrite};
use crate::semantics::scope::unqualified;
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::syntax::ast::{self, PassingMode};

pub(in crate::semantics) const VALUE_ARGUMENT: Numeric = Numeric {
    digits: 18,
    scale: 0,
    signed: true,
    encoding: Encoding::Binary { bytes: 8, range: BinaryRange::Machine },
};

impl Checker<'_> {
    /// The parameters, and the positions of those that are numbers BY VALUE.
    pub(super) fn parameters(&mut self, using: &[ast::Parameter]) -> (Vec<ItemId>, Vec<usize>) {
        let (mut parameters, mut by_value) = (Vec::new(), Vec::new());
        for (position, parameter) in using.iter().enumerate() {
            let item = self.linkage_record(&parameter.name).and_then(|item| match parameter.mode {
                PassingMode::Value if self.unit.items[item].is_numeric() => {
                    by_value.push(position);
                    self.value_parameter(item, &parameter.name)
                }
                PassingMode::Value | PassingMode::Reference | PassingMode::Content => Ok(item),
            });
            parameters.extend(self.reported(item));
        }
        (parameters, by_value)
    }

    fn linkage_record(&self, name: &ast::Name) -> Checked<ItemId> {
        let item = self.item(&unqualified(name))?;
        if self.unit.items[item].parent.is_some()
            || self.unit.items[self.unit.holder_of(item)].storage != Storage::Linkage
        {
            return error(Code::WrongKind, name.span, format!("{} is not a record of the LINKAGE SECTION", name.text));
        }
        Ok(item)
    }

    fn value_parameter(&mut self, item: ItemId, name: &ast::Name) -> Checked<ItemId> {
        if !self.is_integer(item) || self.procedures.paragraph.is_some() {
            return Err(unsupported(
                name.span,
                "a parameter BY VALUE that is not an integer, or that belongs to an ENTRY,",
            ));
        }
        let passed = self.hidden(&format!("{}-VALUE", name.text), Kind::Number(VALUE_ARGUMENT), name.span);
        let (passed, holder) =
            (self.unit.items.add(Item { storage: Storage::Linkage, ..passed }), self.unit.holder_of(item));
        self.unit.items[holder].storage = Storage::Working;
        self.unit.programs[self.current].locals.push(holder);
        self.procedures.prologue.push(Stmt::set(Place::of(item), Num::of(passed)));
        Ok(passed)
    }

    pub(in crate::semantics) fn is_integer(&self, item: ItemId) -> bool {
        let item = &self.unit.items[item];
        item.is_numeric()
            && item.scale() <= 0
            && !matches!(item.kind, Kind::Number(it) if matches!(it.encoding, Encoding::Float(_)))
    }

    /// The RETURNING item, if the caller provides it. Any other is an integer, which goes back as RETURN-CODE.
    pub(super) fn result(&mut self, name: &ast::Name) -> Checked<Option<ItemId>> {
        let item = self.item(&unqualified(name))?;
        if let Ok(provided) = self.linkage_record(name) {
            return Ok(Some(provided));
        }
        if !self.is_integer(item) || self.notes(item).is_pointer || !self.unit.tables_of(item).is_empty() {
            return error(
                Code::WrongKind,
                name.span,
                "a RETURNING item outside the LINKAGE SECTION must be an integer",
            );
        }
        let set_code = Stmt::set(self.register_named("RETURN-CODE", name.span)?, Num::of(item));
        for paragraph in self.paragraphs().values_mut() {
            rewrite(&mut paragraph.body, &mut |stmt, out| {
                out.extend((stmt == Stmt::Goback).then(|| set_code.clone()));
                out.push(stmt);
            });
        }
        Ok(None)
    }

    /// Gives LOCAL-STORAGE its first values on every entry. Each call of a recursive program has its own anyway.
    pub(super) fn reset_local_storage(&mut self) {
        let program = &self.unit.programs[self.current];
        let resets = program.locals.iter().filter(|_| !program.is_recursive).map(|&record| Stmt::Reset(record));
        self.procedures.prologue.splice(0..0, resets);
    }
}
