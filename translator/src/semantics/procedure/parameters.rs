//! What a program takes and gives, and what is new in each call.
//!
//! A number passed BY VALUE to a program travels in 64 bits, and the callee moves it to a record of its own. The caller
//! of a function knows its parameters, and makes the copy itself.

use crate::diagnostics::Code;
use crate::ir::{
    Argument, BinaryRange, Block, Cond, Encoding, FloatFormat, Item, ItemId, Kind, Num, Numeric, Place, Relation, Stmt,
    Storage, rewrite,
};
use crate::semantics::registers::of_run;
use crate::semantics::scope::unqualified;
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::syntax::ast::{self, PassingMode};

/// The form in which a number travels BY VALUE.
pub(in crate::semantics) fn value_argument(is_integer: bool) -> Kind {
    let integer = Encoding::Binary { bytes: 8, range: BinaryRange::Machine };
    let encoding = if is_integer { integer } else { Encoding::Float(FloatFormat::FloatLong) };
    Kind::Number(Numeric { digits: 18, scale: 0, signed: true, encoding })
}

impl Checker<'_> {
    /// The parameters, and the positions of those that are numbers BY VALUE.
    pub(super) fn parameters(&mut self, using: &[ast::Parameter]) -> (Vec<ItemId>, Vec<usize>) {
        let (mut parameters, mut by_value) = (Vec::new(), Vec::new());
        for (position, parameter) in using.iter().enumerate() {
            let item = self.linkage_record(&parameter.name).and_then(|item| match parameter.mode {
                PassingMode::Value
                    if self.unit.items[item].is_numeric() && !self.unit.programs[self.current].is_function =>
                {
                    by_value.push(position);
                    self.value_parameter(item, &parameter.name)
                }
                PassingMode::Value | PassingMode::Reference | PassingMode::Content => Ok(item),
            });
            parameters.extend(self.reported(item));
        }
        (parameters, by_value)
    }

    /// What the header makes a program do first: take the command's arguments, or clear a function's result.
    pub(super) fn opening(&mut self, program: &ast::Program) -> Checked<Block> {
        let mut block = Vec::new();
        for (name, number) in program.procedure.chaining.iter().zip(1..) {
            let to = self.register_named(&name.text, name.span)?;
            let from = of_run("argument", [Argument::Integer(Num::int(number))]).text();
            let count = of_run("argument_count", []).integer();
            let is_given = Cond::Numbers(count, Relation::GreaterOrEqual, Num::int(number));
            block.push(Stmt::when(is_given, vec![Stmt::Fill { from, to }]));
        }
        match (&program.procedure.returning, program.is_function) {
            (Some(name), true) => {
                let result = self.linkage_record(name)?;
                if self.unit.items[result].placement.is_any_length {
                    return Err(unsupported(name.span, "a result of ANY LENGTH"));
                }
                block.extend(self.initialize_afresh(Place::of(result), name.span)?);
            }
            (None, true) => return error(Code::InvalidStatement, program.name.span, "a function needs RETURNING"),
            (_, false) => {}
        }
        Ok(block)
    }

    /// What this method of the run unit says of the arguments of the current call.
    pub(in crate::semantics) fn about_arguments(&mut self, method: &'static str, arguments: Vec<Argument>) -> Num {
        self.unit.programs[self.current].measures_arguments = true;
        of_run(method, arguments).integer()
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
        if !(self.is_integer(item) || self.unit.items[item].float().is_some()) || self.procedures.paragraph.is_some() {
            return Err(unsupported(
                name.span,
                "a parameter BY VALUE that has decimal places, or that belongs to an ENTRY,",
            ));
        }
        let passed = self.hidden(&format!("{}-VALUE", name.text), value_argument(self.is_integer(item)), name.span);
        let (passed, holder) =
            (self.unit.items.add(Item { storage: Storage::Linkage, ..passed }), self.unit.holder_of(item));
        self.unit.items[holder].storage = Storage::Working;
        self.unit.programs[self.current].locals.insert(holder);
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
