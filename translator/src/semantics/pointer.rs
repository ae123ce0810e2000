//! Pointers: ADDRESS OF, ALLOCATE and FREE. A pointer item is an unsigned integer that holds an address.

use super::data::Inherited;
use super::operand::Sender;
use super::{Checked, Checker, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{
    Argument, Block, Call, CallKind, Callee, Item, ItemId, Kind, Num, Operand, Operator, Place, Receiver, Runtime,
    Stmt, Storage, Store, Text, Update,
};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind};

impl Checker<'_> {
    pub(super) fn address_of(&mut self, operand: &Expr) -> Checked<Num> {
        let place = self.receiver(operand)?;
        let item = &self.unit.items[place.item];
        if item.kind == Kind::Counter || item.storage == Storage::ReturnCode {
            return error(Code::InvalidOperand, operand.span, format!("{} has no address", item.label()));
        }
        Ok(self.address(Argument::Pointer(place)))
    }

    fn address(&self, pointer: Argument) -> Num {
        let method = if self.rules.data.pointer_bytes < 8 { "short_address_of" } else { "address_of" };
        Runtime::new(Receiver::Run, method, [pointer]).integer()
    }

    /// The record whose address `operand` is, if it is written as ADDRESS OF.
    pub(super) fn addressed_record(&mut self, operand: &Expr) -> Checked<Option<ItemId>> {
        let ExprKind::AddressOf(record) = &operand.kind else { return Ok(None) };
        self.based_record(record).map(Some)
    }

    fn based_record(&mut self, operand: &Expr) -> Checked<ItemId> {
        let item = self.receiver(operand)?.item;
        let holder = self.unit.holder_of(item);
        if self.unit.items[item].placement.is_any_length {
            return error(Code::InvalidOperand, operand.span, "an item of ANY LENGTH is only where its caller put it");
        }
        if self.unit.items[item].parent.is_none() && self.unit.items[holder].storage == Storage::Linkage {
            return Ok(holder);
        }
        let message = format!("the address of {} cannot be changed", self.unit.items[item].label());
        Err(Diagnostic::error(Code::InvalidOperand, operand.span, message)
            .with_hint("only a level 01 or 77 item that is BASED or in the LINKAGE SECTION can be moved"))
    }

    /// A SET of which some target is ADDRESS OF a record.
    pub(super) fn set_addresses(&mut self, targets: &[Expr], update: Update, value: &Expr) -> Checked<Block> {
        let (mut value, mut block) = (self.number(value)?, Vec::new());
        if targets.len() > 1 {
            block.push(Stmt::Let {
                local: "value",
                value: Operand::Number(std::mem::replace(&mut value, Num::Local("value"))),
            });
        }
        for target in targets {
            block.push(match self.addressed_record(target)? {
                Some(record) => {
                    let present = self.address(Argument::Pointer(Place::of(record)));
                    let address = match update {
                        Update::Set => value.clone(),
                        Update::Add => present.apply(Operator::Add, value.clone()),
                        Update::Subtract => present.apply(Operator::Subtract, value.clone()),
                    };
                    self.bind(record, address)
                }
                None => {
                    let to = self.numeric_receiver(target, false)?;
                    Stmt::Store(Store { to, update, value: value.clone(), rounded: false })
                }
            });
        }
        Ok(block)
    }

    /// SET TO ENTRY. A pointer to a program is a number that stands for its name, and is NULL if there is none.
    pub(super) fn set_to_entry(&mut self, targets: &[Expr], name: &Expr) -> Checked<Block> {
        let targets = targets.iter().map(|it| self.numeric_receiver(it, false)).collect::<Checked<Vec<_>>>()?;
        let set_all = |value: Num| targets.iter().map(|to| Stmt::set(to.clone(), value.clone())).collect();
        let callee = self.callee(name)?;
        let text = match &callee {
            Callee::Literal(name) => Text::Literal(name.clone()),
            Callee::Computed(text) => text.clone(),
        };
        Ok(vec![Stmt::Call(Box::new(Call {
            callee,
            kind: CallKind::Lookup,
            scope: self.current,
            arguments: Vec::new(),
            by_value: Vec::new(),
            returning: None,
            missing: Some(set_all(Num::int(0))),
            success: set_all(Runtime::new(Receiver::Run, "entry_address", [Argument::Str(text)]).integer()),
            span: name.span,
        }))])
    }

    /// SET ADDRESS OF `record`.
    pub(super) fn bind(&self, record: ItemId, address: Num) -> Stmt {
        Stmt::Bind { record, pointer: Runtime::new(Receiver::Run, "pointer_to", [Argument::Value(address)]) }
    }

    pub(super) fn allocate_statement(&mut self, allocate: &ast::Allocate) -> Checked<Block> {
        let returning = allocate.returning.as_ref().map(|it| self.numeric_receiver(it, false)).transpose()?;
        let characters = |name, count| Runtime::new(Receiver::Run, name, [Argument::Value(count)]);
        let (record, mut block) = match (allocate.is_characters, &returning) {
            (false, _) => (self.based_record(&allocate.what)?, Vec::new()),
            (true, Some(_)) => (self.unbound_record("ALLOCATED", allocate.what.span), Vec::new()),
            (true, None) => return error(Code::InvalidStatement, allocate.what.span, "this ALLOCATE needs RETURNING"),
        };
        let size = if allocate.is_characters {
            self.number(&allocate.what)?
        } else {
            Num::int(self.unit.items[record].extent())
        };
        block.push(Stmt::Bind { record, pointer: characters("allocate_characters", size) });
        if allocate.is_initialized && !allocate.is_characters {
            let whole = self.receiver(&allocate.what)?;
            block.extend(self.initialize_afresh(whole, allocate.what.span)?);
        }
        block.extend(returning.map(|to| Stmt::set(to, self.address(Argument::Pointer(Place::of(record))))));
        Ok(block)
    }

    /// FREE of a pointer, or of the record that is its operand or follows ADDRESS OF.
    pub(super) fn free(&mut self, operand: &Expr) -> Checked<Block> {
        let record = match self.sender(operand)? {
            Sender::Item(place) if self.notes(place.item).is_pointer => {
                return Ok(vec![free_address(Num::Item(place.clone())), Stmt::set(place, Num::int(0))]);
            }
            _ => self.addressed_record(operand)?.map_or_else(|| self.based_record(operand), Ok)?,
        };
        Ok(vec![free_address(self.address(Argument::Pointer(Place::of(record)))), self.bind(record, Num::int(0))])
    }

    pub(super) fn omitted(&mut self, span: Span) -> Place {
        Place::of(self.unbound_record(Item::OMITTED, span))
    }

    /// A record with no address until one is given to it.
    pub(super) fn unbound_record(&mut self, name: &str, span: Span) -> ItemId {
        self.unit.items.add(Item { size: 1, storage: Storage::Linkage, ..self.hidden(name, Kind::TEXT, span) })
    }

    pub(super) fn pointer_kind(&self, span: Span) -> Checked<(Kind, usize)> {
        let clauses =
            ast::DataClauses { usage: Some(ast::Spanned { value: ast::Usage::Pointer, span }), ..Default::default() };
        self.kind(&clauses, Inherited::default().with(&clauses), span)
    }

    /// An address that is 0 if the parameter `place` was left out.
    pub(super) fn omitted_address(&self, place: Place) -> Num {
        self.address(Argument::Pointer(Place::of(self.unit.holder_of(place.item))))
    }
}

fn free_address(address: Num) -> Stmt {
    Stmt::Runtime(Runtime::new(Receiver::Run, "free_address", [Argument::Value(address)]))
}
