//! Finds the items and files that code uses.

use super::{
    Argument, Callee, CollationId, Cond, Element, FileId, Handling, Io, ItemId, Local, Num, Operand, Place, Receiver,
    Repeat, Runtime, Scan, Slice, Stmt, Store, Strings, Subject, Text, Update,
};

/// How a place is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Only its value matters, or for text its characters.
    Read,
    Write,
    ReadBytes,
    /// Its bytes are changed, and perhaps read.
    WriteBytes,
}

impl Access {
    pub fn writes(self) -> bool {
        matches!(self, Self::Write | Self::WriteBytes)
    }
}

/// Implement the `visit_` methods; the others walk.
pub trait Visitor {
    fn visit_place(&mut self, place: &Place, access: Access);

    fn visit_stmt(&mut self, _stmt: &Stmt) {}

    fn visit_cond(&mut self, _cond: &Cond) {}

    fn visit_store(&mut self, _store: &Store) {}

    /// An operand that is displayed.
    fn visit_shown(&mut self, _operand: &Operand) {}

    /// A number whose digits are used as text.
    fn visit_digits(&mut self, _place: &Place) {}

    /// A place whose address is taken or set. It is also visited as a place.
    fn visit_address(&mut self, _place: &Place) {}

    /// An item that says where to find a key in other bytes.
    fn visit_key(&mut self, item: ItemId) {
        self.visit_place(&Place::of(item), Access::ReadBytes);
    }

    /// A use of a local, not its declaration.
    fn visit_local(&mut self, _local: Local) {}

    fn visit_file(&mut self, _file: FileId) {}

    fn visit_collation(&mut self, _collation: CollationId) {}

    fn block(&mut self, block: &[Stmt]) {
        block.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &Stmt) {
        self.own_parts(stmt);
        stmt.blocks().into_iter().for_each(|block| self.block(block));
    }

    /// All of `stmt` but its [`Stmt::blocks`].
    fn own_parts(&mut self, stmt: &Stmt) {
        self.visit_stmt(stmt);
        match stmt {
            Stmt::Store(store) => self.store(store),
            Stmt::Move { from, to } | Stmt::Fill { from, to } => {
                self.text(from);
                self.place(to, Access::WriteBytes);
            }
            Stmt::Reset(record) => self.place(&Place::of(*record), Access::Write),
            Stmt::Bind { record, pointer } => {
                self.argument(&Argument::Pointer(Place::of(*record)));
                self.runtime(pointer);
            }
            Stmt::Initialize(place) => self.place(place, Access::WriteBytes),
            Stmt::SetCondition { meaning, .. } => self.block(meaning),
            Stmt::Let { value, .. } => self.operand(value),
            Stmt::Bisect { count, is_match, is_early, .. } => {
                self.num(count);
                self.cond(is_match);
                self.cond(is_early);
            }
            Stmt::Flag { local, when, declare: false } => {
                self.visit_local(local);
                self.cond(when);
            }
            Stmt::Flag { when: cond, .. } | Stmt::If { cond, .. } => self.cond(cond),
            Stmt::RequireSuccess => self.visit_local(Handling::OUTCOME),
            Stmt::Strings(strings) => self.strings(strings),
            Stmt::Display { operands, .. } | Stmt::Abort(operands) => operands.iter().for_each(|it| self.shown(it)),
            Stmt::Io(io, _) => self.io(io),
            Stmt::Runtime(call) | Stmt::Hold { call, .. } => self.runtime(call),
            Stmt::Match { subject, .. } => match subject {
                Subject::Integer(number) => self.num(number),
                Subject::Name(text) => self.text(text),
                Subject::Switch(_) => {}
            },
            Stmt::Loop { repeat, .. } => match repeat {
                Repeat::Times(count) | Repeat::Each(_, count) => self.num(count),
                Repeat::Forever => {}
            },
            Stmt::Call(call) => {
                self.callee(&call.callee);
                call.arguments
                    .iter()
                    .chain(call.returning.iter().map(|it| &it.item))
                    .for_each(|place| self.place(place, Access::WriteBytes));
            }
            Stmt::Cancel { callee, .. } => self.callee(callee),
            Stmt::Enter { arguments, .. } => arguments.iter().for_each(|place| self.place(place, Access::WriteBytes)),
            Stmt::Comment(_)
            | Stmt::Block { .. }
            | Stmt::Break(_)
            | Stmt::Continue(_)
            | Stmt::SetSwitch(..)
            | Stmt::CopySwitch { .. }
            | Stmt::Goback
            | Stmt::StopRun
            | Stmt::Unload(_)
            | Stmt::Perform(_)
            | Stmt::GoTo(_)
            | Stmt::FallThrough
            | Stmt::Heading(_)
            | Stmt::Invoke(_)
            | Stmt::Return
            | Stmt::Jump
            | Stmt::Resume(_) => {}
        }
    }

    fn callee(&mut self, callee: &Callee) {
        if let Callee::Computed(name) = callee {
            self.text(name);
        }
    }

    fn place(&mut self, place: &Place, access: Access) {
        place.subscripts.iter().for_each(|subscript| self.num(subscript));
        place.slice.iter().for_each(|slice| self.slice(slice));
        self.visit_place(place, access);
    }

    fn slice(&mut self, slice: &Slice) {
        match slice {
            Slice::Part { start, length } => [start].into_iter().chain(length).for_each(|number| self.num(number)),
            Slice::First(length) => self.num(length),
        }
    }

    fn store(&mut self, store: &Store) {
        self.visit_store(store);
        self.num(&store.value);
        if store.update != Update::Set {
            self.visit_place(&store.to, Access::Read);
        }
        self.place(&store.to, Access::Write);
    }

    /// An item whose bytes are read as text.
    fn characters(&mut self, place: &Place) {
        self.place(place, Access::ReadBytes);
    }

    fn shown(&mut self, operand: &Operand) {
        self.visit_shown(operand);
        self.operand(operand);
    }

    fn operand(&mut self, operand: &Operand) {
        match operand {
            Operand::Number(number) => self.num(number),
            Operand::Text(text) => self.text(text),
        }
    }

    fn num(&mut self, number: &Num) {
        match number {
            Num::Literal { .. } | Num::Float(_) => {}
            Num::Local(local) => self.visit_local(local),
            Num::Item(place) => self.place(place, Access::Read),
            Num::Negate(inner) | Num::Adjust(_, inner) => self.num(inner),
            Num::Binary(_, left, right) => {
                self.num(left);
                self.num(right);
            }
            Num::Call(call, _) => self.runtime(call),
        }
    }

    fn text(&mut self, text: &Text) {
        match text {
            Text::Literal(_) | Text::Bytes(_) | Text::Figurative(_) | Text::All(_) => {}
            Text::Local(local) => self.visit_local(local),
            Text::Item(place) => self.characters(place),
            Text::Digits(place) => {
                self.visit_digits(place);
                self.place(place, Access::Read);
            }
            Text::Formatted(number, _) => self.num(number),
            Text::Slice(inner, slice) => {
                self.text(inner);
                self.slice(slice);
            }
            Text::Call(call) => self.runtime(call),
        }
    }

    fn cond(&mut self, cond: &Cond) {
        self.visit_cond(cond);
        match cond {
            Cond::Constant(_) => {}
            Cond::Local(local) => self.visit_local(local),
            Cond::Not(inner) | Cond::Named { meaning: inner, .. } => self.cond(inner),
            Cond::And(left, right) | Cond::Or(left, right) => {
                self.cond(left);
                self.cond(right);
            }
            Cond::Numbers(left, _, right) => {
                self.num(left);
                self.num(right);
            }
            Cond::Texts(left, _, right, collation) => {
                self.text(left);
                self.text(right);
                collation.iter().for_each(|&collation| self.visit_collation(collation));
            }
            Cond::Call(call) => self.runtime(call),
            Cond::SizeError(store) => self.store(store),
            Cond::Io(io, _) => self.io(io),
        }
    }

    fn io(&mut self, io: &Io) {
        self.runtime(&io.call);
        io.status.iter().for_each(|status| self.place(status, Access::WriteBytes));
    }

    fn runtime(&mut self, call: &Runtime) {
        match &call.receiver {
            Receiver::File(file) => self.visit_file(*file),
            Receiver::Collation(collation) => self.visit_collation(*collation),
            Receiver::Text(text) => self.text(text),
            Receiver::Item(place) => self.place(place, Access::ReadBytes),
            Receiver::Prelude | Receiver::Path(_) | Receiver::Run => {}
            Receiver::Local(local) | Receiver::Field(local) => self.visit_local(local),
        }
        call.arguments.iter().for_each(|argument| self.argument(argument));
    }

    fn argument(&mut self, argument: &Argument) {
        match argument {
            Argument::Value(number) | Argument::Integer(number) => self.num(number),
            Argument::Source(text) | Argument::Chars(text) | Argument::Str(text) => self.text(text),
            Argument::Pointer(place) => {
                self.visit_address(place);
                self.place(place, Access::WriteBytes);
            }
            Argument::CharsMut(place) => self.place(place, Access::WriteBytes),
            Argument::Shown(operand) => self.shown(operand),
            Argument::List(elements) => elements.iter().for_each(|element| self.element(element)),
            Argument::Variant(_, parts) | Argument::Array(parts) | Argument::Slice(parts) => {
                parts.iter().for_each(|part| self.argument(part))
            }
            Argument::Struct(_, fields) => fields.iter().for_each(|(_, field)| self.argument(field)),
            Argument::File(file) => self.visit_file(*file),
            Argument::Files(files) => files.iter().for_each(|&file| self.visit_file(file)),
            Argument::SortKey { item, collation, .. } => {
                self.visit_key(*item);
                collation.iter().for_each(|&collation| self.visit_collation(collation));
            }
            Argument::Constant(Handling::OUTCOME) => self.visit_local(Handling::OUTCOME),
            Argument::Bool(_) | Argument::Range(..) | Argument::Constant(_) | Argument::Run | Argument::BuildTime => {}
        }
    }

    fn element(&mut self, element: &Element) {
        match element {
            Element::One(operand) => self.operand(operand),
            Element::Each { count, element, .. } => {
                self.num(count);
                self.element(element);
            }
        }
    }

    fn scan(&mut self, scan: &Scan) {
        [&scan.pattern, &scan.before, &scan.after].into_iter().flatten().for_each(|text| self.text(text));
    }

    fn strings(&mut self, strings: &Strings) {
        match strings {
            Strings::Tally { subject, scans } => {
                self.text(subject);
                for (scan, counter) in scans {
                    self.scan(scan);
                    self.place(counter, Access::Write);
                }
            }
            Strings::Replace { subject, scans } => {
                for (scan, by) in scans {
                    self.scan(scan);
                    self.text(by);
                }
                self.place(subject, Access::WriteBytes);
            }
            Strings::Convert { subject, from, to, within } => {
                self.text(from);
                self.text(to);
                self.scan(within);
                self.place(subject, Access::WriteBytes);
            }
            Strings::Join { into, pointer, parts, .. } => {
                parts.iter().flat_map(|(part, until)| [part].into_iter().chain(until)).for_each(|text| self.text(text));
                pointer.iter().for_each(|pointer| self.num(pointer));
                self.place(into, Access::WriteBytes);
            }
            Strings::Split { source, delimiters, pointer, body } => {
                self.text(source);
                delimiters.iter().for_each(|(delimiter, _)| self.text(delimiter));
                pointer.iter().for_each(|pointer| self.num(pointer));
                self.block(body);
            }
            Strings::NextInto(place) => self.place(place, Access::WriteBytes),
            Strings::Next { size, body } => {
                size.iter().for_each(|size| self.num(size));
                self.block(body);
            }
        }
    }
}

impl<F: FnMut(&Place, Access)> Visitor for F {
    fn visit_place(&mut self, place: &Place, access: Access) {
        self(place, access);
    }
}
