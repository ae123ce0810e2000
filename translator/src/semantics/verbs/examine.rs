//! EXAMINE and TRANSFORM, which INSPECT replaced, and the Burroughs MOVE of a partial word.

use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Argument, Block, Kind, Num, Operand, Place, Receiver, Runtime, Scan, Slice, Stmt, Strings, Text};
use crate::semantics::condition::is_repeating;
use crate::semantics::operand::Class;
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::{Examine, Expr, ExprKind, Extent, Transform, Translation};

const TABLE_SIZE: usize = 256;
const WORD_SIZE: usize = 6;

impl Checker<'_> {
    pub(super) fn examine(&mut self, examine: &Examine, span: Span) -> Checked<Block> {
        let subject = self.changed_text(&examine.subject)?;
        if matches!(self.unit.items[subject.item].kind, Kind::Number(it) if !it.is_display() && subject.slice.is_none())
        {
            return error(Code::InvalidOperand, examine.subject.span, "EXAMINE needs an item of USAGE DISPLAY");
        }
        let character = self.one_character(&examine.character)?;
        let (kind, constructor) = match examine.extent {
            Extent::All => ("all", "Scan::all"),
            Extent::Leading => ("leading", "Scan::leading"),
            Extent::First => ("first", "Scan::first"),
            Extent::UntilFirst => ("until", "Scan::until"),
        };
        let mut block = Block::new();
        if let Some(replacement) = &examine.replacement {
            let scan = Scan { kind, pattern: Some(character.clone()), before: None, after: None };
            let scans = vec![(scan, self.one_character(replacement)?)];
            block.push(Stmt::Strings(Box::new(Strings::Replace { subject, scans })));
        }
        if examine.tallying {
            let scan = Argument::Variant(constructor, vec![Argument::Source(character)]);
            let mut count = Runtime::new(Receiver::Text(self.inspected(&examine.subject)?), "count", [scan]).integer();
            // TALLY is set last, as it may be a subscript.
            if !block.is_empty() {
                let value = Operand::Number(std::mem::replace(&mut count, Num::Local("found")));
                block.insert(0, Stmt::Let { local: "found", value });
            }
            block.push(Stmt::set(self.register_named("TALLY", span)?, count));
        }
        Ok(block)
    }

    fn one_character(&mut self, operand: &Expr) -> Checked<Text> {
        let text = self.inspected(operand)?;
        match self.fixed_length(&text) {
            Some(1) | None => Ok(text),
            Some(_) => error(Code::InvalidOperand, operand.span, "EXAMINE looks for, and puts in, one character"),
        }
    }

    /// The length of a literal, of one repetition of a figurative constant, or of a whole item.
    fn fixed_length(&self, text: &Text) -> Option<usize> {
        match text {
            Text::Item(Place { item, slice: None, .. }) => Some(self.unit.items[*item].size),
            _ => self.constant_bytes(text).map(|bytes| bytes.len()),
        }
    }

    pub(super) fn transform(&mut self, transform: &Transform) -> Checked<Block> {
        self.each(&transform.subjects, |this, subject| {
            let subject = this.changed_text(subject)?;
            let whole = Argument::Chars(Text::Item(subject.clone()));
            let (name, arguments) = match &transform.translation {
                Translation::Characters { from, to } => match (this.bare_word(from), this.bare_word(to)) {
                    (Some("EBCDIC"), Some("ASCII")) => ("to_ascii", vec![whole]),
                    (Some("ASCII"), Some("EBCDIC")) => ("from_ascii", vec![whole]),
                    _ => return this.convert(subject, from, to),
                },
                Translation::Table(table) => match this.characters_of(table)? {
                    text if this.fixed_length(&text) == Some(TABLE_SIZE) => {
                        ("translated", vec![whole, Argument::Chars(text)])
                    }
                    _ => return error(Code::InvalidOperand, table.span, "a table for TRANSFORM has 256 characters"),
                },
            };
            Ok(vec![Stmt::Fill { from: Runtime::new(Receiver::Path("function"), name, arguments).text(), to: subject }])
        })
    }

    /// The operand, if it is a word that names no data.
    pub(super) fn bare_word<'e>(&self, operand: &'e Expr) -> Option<&'e str> {
        let ExprKind::Reference(reference) = &operand.kind else { return None };
        self.candidates(&reference.name).is_empty().then_some(&reference.name.name.text)
    }

    fn convert(&mut self, mut subject: Place, old: &Expr, new: &Expr) -> Checked<Block> {
        let (from, to) = (self.characters_of(old)?, self.characters_of(new)?);
        if let (Some(old), Some(count @ 2..), false) =
            (self.fixed_length(&from), self.fixed_length(&to), is_repeating(&to))
            && old != count
        {
            let message = format!("this has {count} characters; it must have one, or the {old} that it replaces");
            return error(Code::InvalidOperand, new.span, message);
        }
        // Unlike INSPECT, TRANSFORM sees the sign of a number.
        if self.unit.has_embedded_sign(&subject) {
            subject.slice = Some(Box::new(Slice::Part { start: Num::int(1), length: None }));
        }
        let within = Scan { kind: "characters", pattern: None, before: None, after: None };
        Ok(vec![Stmt::Strings(Box::new(Strings::Convert { subject, from, to, within }))])
    }

    pub(super) fn move_bits(&mut self, source: &Expr, target: &Expr, bits: &[Expr]) -> Checked<Block> {
        let (from, to) = (self.word(source)?, self.word(target)?);
        let mut arguments = vec![Argument::Chars(Text::Item(to.clone())), Argument::Chars(Text::Item(from))];
        for (bit, greatest) in bits.iter().zip([47, 47, 48]) {
            let number = self.number(bit)?;
            if number.as_int().is_some_and(|number| !(0..=greatest).contains(&number)) {
                return error(Code::InvalidOperand, bit.span, format!("this must be from 0 to {greatest}"));
            }
            arguments.push(Argument::Integer(number));
        }
        Ok(vec![Stmt::Fill { from: Runtime::new(Receiver::Path("function"), "with_bits", arguments).text(), to }])
    }

    fn word(&mut self, operand: &Expr) -> Checked<Place> {
        let place = self.receiver(operand).ok().filter(|place| {
            let item = &self.unit.items[place.item];
            let is_zoned = matches!(item.kind, Kind::Number(numeric) if numeric.is_zoned());
            self.class_at(place) == Class::Numeric && !is_zoned && item.size == WORD_SIZE
        });
        place.ok_or_else(|| {
            Diagnostic::error(Code::VendorFeature, operand.span, "a partial word of this is not supported")
                .with_hint("move it to or from a COMP item of at most 11 digits")
        })
    }
}
