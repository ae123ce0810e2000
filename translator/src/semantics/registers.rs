//! The names that a program may use without declaring them: special registers, and the functions of Burroughs COBOL.

use super::data::Inherited;
use super::operand::Sender;
use super::scope::Symbol;
use super::{Checked, Checker, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::Contents;
use crate::ir::{
    Argument, BinaryRange, Cond, Encoding, Item, ItemId, Kind, Num, Numeric, Place, Receiver, Relation, Runtime, Stmt,
    Storage, Text,
};
use crate::source::Span;
use crate::syntax::ast::{DataClauses, FunctionCall, Name, QualifiedName, Reference, Spanned};

/// Each function that needs no FUNCTION, and the intrinsic function that it is.
const BARE_FUNCTIONS: [(&str, &str); 9] = [
    ("ABS", "ABS"),
    ("ARCTAN", "ATAN"),
    ("COS", "COS"),
    ("EXP", "EXP"),
    ("LN", "LOG"),
    ("MAX", "MAX"),
    ("MIN", "MIN"),
    ("SIN", "SIN"),
    ("SQRT", "SQRT"),
];

impl Checker<'_> {
    /// A special register that is an item, declared when it is first used.
    pub(super) fn register(&mut self, name: &QualifiedName) -> Checked<Option<ItemId>> {
        let (text, span) = (name.name.text.as_str(), name.name.span);
        let (kind, size, storage) = match self.register_contents(name) {
            None if text == "RETURN-CODE" && self.candidates(name).is_empty() => {
                let encoding = Encoding::Binary { bytes: 4, range: BinaryRange::Machine };
                (Kind::Number(Numeric { digits: 9, scale: 0, signed: true, encoding }), 4, Storage::ReturnCode)
            }
            None => return Ok(None),
            Some(Contents::Item(picture, usage)) => {
                let clauses = DataClauses {
                    picture: Some(Spanned { value: picture.into(), span }),
                    usage: Some(Spanned { value: usage, span }),
                    ..DataClauses::default()
                };
                let (kind, size) = self.kind(&clauses, Inherited::default().with(&clauses), span)?;
                (kind, size, Storage::Working)
            }
            Some(Contents::Shared(size) | Contents::Command(size)) => {
                (Kind::TEXT, size, Storage::External(text.into()))
            }
            Some(Contents::Date | Contents::DateNumber | Contents::Time | Contents::WhenCompiled) => {
                return error(Code::InvalidOperand, span, format!("{text} can only be read"));
            }
        };
        let item = Item { storage, size, clauses: "special register".into(), ..self.hidden(text, kind, span) };
        let item = self.unit.items.add(item);
        if let Some(Contents::Command(_)) = self.register_contents(name) {
            self.load_command_line(item, span);
        }
        self.scope_mut().declare(text, Symbol::Item(item), false);
        Ok(Some(item))
    }

    /// The special register of this name, or the item that the program has declared in its place.
    pub(super) fn register_named(&mut self, name: &str, span: Span) -> Checked<Place> {
        let name = QualifiedName { name: Name { text: name.into(), span }, qualifiers: Vec::new() };
        self.place(&Reference { name, subscripts: Vec::new(), slice: None })
    }

    fn register_contents(&self, name: &QualifiedName) -> Option<Contents> {
        let register = self.rules.language.registers.iter().find(|register| register.name == name.name.text)?;
        self.candidates(name).is_empty().then_some(register.contents)
    }

    /// Whichever program is first to want the command line fetches it, and a flag tells the others.
    fn load_command_line(&mut self, item: ItemId, span: Span) {
        let name = "COMMAND-LINE-LOADED";
        let flag = Item { storage: Storage::External(name.into()), size: 1, ..self.hidden(name, Kind::TEXT, span) };
        let (flag, yes) = (Place::of(self.unit.items.add(flag)), Text::Literal("Y".into()));
        let is_new = Cond::Texts(Text::Item(flag.clone()), Relation::NotEqual, yes.clone(), None);
        let load = Stmt::Move { from: of_run("whole_command_line", []).text(), to: Place::of(item) };
        self.procedures.prologue.push(Stmt::when(is_new, vec![load, Stmt::Move { from: yes, to: flag }]));
    }

    /// The value of a name that is neither declared nor an item: a clock, or a function.
    pub(super) fn predefined(&mut self, reference: &Reference, span: Span) -> Checked<Option<Sender>> {
        let Reference { name, subscripts, slice } = reference;
        if !subscripts.is_empty() {
            let is_function = self.rules.language.has_bare_functions && self.candidates(name).is_empty();
            return if is_function { self.bare_function(reference, span) } else { Ok(None) };
        }
        let value = match self.register_contents(name) {
            Some(Contents::Date) => Sender::Text(of_run("slashed_date", []).text()),
            Some(Contents::DateNumber) => Sender::integer(of_run("date_mmddyy", []).integer(), 6),
            Some(Contents::Time) => Sender::integer(of_run("time_of_day", []).integer(), 6),
            Some(Contents::WhenCompiled) => Sender::Text(of_run("slashed_date_at", [Argument::BuildTime]).text()),
            Some(Contents::Item(..) | Contents::Shared(_) | Contents::Command(_)) | None => return Ok(None),
        };
        let Some(slice) = slice else { return Ok(Some(value)) };
        let text = Box::new(self.as_text(value, span)?);
        Ok(Some(Sender::Text(Text::Slice(text, Box::new(self.slice(slice, None)?)))))
    }

    fn bare_function(&mut self, reference: &Reference, span: Span) -> Checked<Option<Sender>> {
        let (name, arguments) = (&reference.name.name, &reference.subscripts);
        if let ("TIME" | "COMPILETIME", [which]) = (name.text.as_str(), &arguments[..]) {
            let which = self.number(which)?;
            return self.system_time(which, name.text == "COMPILETIME", span).map(Some);
        }
        let Some((_, intrinsic)) = BARE_FUNCTIONS.iter().find(|(bare, _)| *bare == name.text) else {
            return Err(user_intrinsic(name));
        };
        let name = Name { text: (*intrinsic).into(), span: name.span };
        self.function(&FunctionCall { name, arguments: arguments.clone(), side: None, slice: None }, span).map(Some)
    }

    fn system_time(&self, which: Num, at_compilation: bool, span: Span) -> Checked<Sender> {
        let digits = match which.as_int() {
            Some(0 | 10) => 5,
            Some(5 | 15) => 6,
            Some(1..=4 | 11..=14) => 11,
            _ => {
                return Err(Diagnostic::error(Code::VendorFeature, span, "this form of TIME is not supported")
                    .with_hint("its argument is a literal from 0 to 5 or from 10 to 15"));
            }
        };
        if at_compilation {
            self.assume(span, "COMPILETIME is the time when the Rust is built");
        }
        let which = Argument::Integer(which);
        let time = match at_compilation {
            true => of_run("system_time_at", [which, Argument::BuildTime]),
            false => of_run("system_time", [which]),
        };
        Ok(Sender::integer(time.integer(), digits))
    }
}

/// Nothing else tells an installation's own routine from a misspelt name.
pub(super) fn user_intrinsic(name: &Name) -> Diagnostic {
    let message = format!("{} is not declared, and a user intrinsic is not supported", name.text);
    Diagnostic::error(Code::VendorFeature, name.span, message)
        .with_hint("check the spelling; write an intrinsic as a COBOL subprogram, and CALL it by a literal name")
}

pub(super) fn of_run(name: &'static str, arguments: impl Into<Vec<Argument>>) -> Runtime {
    Runtime::new(Receiver::Run, name, arguments)
}
