//! INSPECT, STRING and UNSTRING.

use crate::diagnostics::Code;
use crate::ir::{Block, Kind, Local, Num, Place, Receiver, Runtime, Scan, Stmt, Strings, Text};
use crate::semantics::condition::is_repeating;
use crate::semantics::operand::{Class, Sender};
use crate::semantics::{Checked, Checker, error};
use crate::syntax::ast::{Bounds, Expr, Inspect, Pattern, StringStatement, Unstring, UnstringTarget};

impl Checker<'_> {
    pub(super) fn inspect(&mut self, inspect: &Inspect) -> Checked<Block> {
        let mut steps = Vec::new();
        if !inspect.tallying.is_empty() {
            let subject = self.inspected(&inspect.subject)?;
            let scans = inspect
                .tallying
                .iter()
                .map(|it| Ok((self.scan(&it.pattern, &it.bounds)?, self.numeric_receiver(&it.counter, false)?)));
            steps.push(Strings::Tally { subject, scans: scans.collect::<Checked<_>>()? });
        }
        if !inspect.replacing.is_empty() {
            let mut scans = Vec::new();
            for replacing in &inspect.replacing {
                let (scan, by) = (self.scan(&replacing.pattern, &replacing.bounds)?, self.inspected(&replacing.by)?);
                self.check_same_length(scan.pattern.as_ref(), &by, &replacing.by)?;
                scans.push((scan, by));
            }
            steps.push(Strings::Replace { subject: self.changed_text(&inspect.subject)?, scans });
        }
        if let Some(converting) = &inspect.converting {
            let (from, to) = (self.inspected(&converting.from)?, self.inspected(&converting.to)?);
            self.check_same_length(Some(&from), &to, &converting.to)?;
            let within = self.scan(&Pattern::Characters, &converting.bounds)?;
            steps.push(Strings::Convert { subject: self.changed_text(&inspect.subject)?, from, to, within });
        }
        Ok(steps.into_iter().map(statement).collect())
    }

    /// The operand's characters, less the sign of a signed number.
    pub(super) fn inspected(&mut self, operand: &Expr) -> Checked<Text> {
        Ok(match self.characters_of(operand)? {
            Text::Item(place) if self.unit.has_embedded_sign(&place) => {
                Runtime::new(Receiver::Item(place), "unsigned_chars", []).text()
            }
            other => other,
        })
    }

    /// An item whose characters are changed where they lie, at its current length.
    pub(super) fn changed_text(&mut self, operand: &Expr) -> Checked<Place> {
        let place = self.receiver(operand)?;
        if self.unit.items[place.item].kind == Kind::Counter {
            return error(Code::InvalidOperand, operand.span, "an index-name has no characters");
        }
        Ok(self.sending(place))
    }

    fn check_same_length(&self, old: Option<&Text>, new: &Text, written: &Expr) -> Checked<()> {
        let length = |text: &Text| match text {
            _ if is_repeating(text) => None,
            Text::Item(place @ Place { slice: None, .. }) if self.class_at(place) != Class::Numeric => {
                Some(self.unit.items[place.item].size)
            }
            _ => self.constant_bytes(text).map(|bytes| bytes.len()),
        };
        match (old.and_then(length), length(new)) {
            (Some(old), Some(new)) if old != new => error(
                Code::InvalidOperand,
                written.span,
                format!("this has {new} characters, and what it replaces has {old}"),
            ),
            _ => Ok(()),
        }
    }

    fn scan(&mut self, pattern: &Pattern, bounds: &Bounds) -> Checked<Scan> {
        let (kind, pattern) = match pattern {
            Pattern::Characters => ("characters", None),
            Pattern::All(text) => ("all", Some(text)),
            Pattern::Leading(text) => ("leading", Some(text)),
            Pattern::Trailing(text) => ("trailing", Some(text)),
            Pattern::First(text) => ("first", Some(text)),
        };
        let mut text = |operand: Option<&Expr>| operand.map(|operand| self.inspected(operand)).transpose();
        Ok(Scan {
            kind,
            pattern: text(pattern)?,
            before: text(bounds.before.as_ref())?,
            after: text(bounds.after.as_ref())?,
        })
    }

    pub(super) fn string(&mut self, string: &StringStatement) -> Checked<Block> {
        let overflow = self.branches(&string.overflow);
        let mut parts = Vec::new();
        for source in &string.sources {
            parts.push((
                self.characters_of(&source.value)?,
                source.delimiter.as_ref().map(|it| self.characters_of(it)).transpose()?,
            ));
        }
        self.changed_text(&string.into)?;
        let (into, pointer) = (self.receiver(&string.into)?, self.counter_item(string.pointer.as_ref())?);
        let keep = pointer.is_some() || !overflow.is_empty();
        let field = |name| Runtime::new(Receiver::Field(Strings::END), name, []);
        let mut block = vec![statement(Strings::Join { into, pointer: pointer.clone().map(Num::Item), parts, keep })];
        block.extend(pointer.map(|pointer| Stmt::set(pointer, field("pointer").integer())));
        block.extend((!overflow.is_empty()).then(|| overflow.test(field("overflowed").holds())));
        Ok(block)
    }

    pub(super) fn unstring(&mut self, unstring: &Unstring) -> Checked<Block> {
        let overflow = self.branches(&unstring.overflow);
        let source = self.characters_of(&unstring.source)?;
        let delimiters = unstring.delimiters.iter().map(|it| Ok((self.characters_of(&it.value)?, it.all)));
        let delimiters: Vec<_> = delimiters.collect::<Checked<_>>()?;
        let mut body =
            self.each(&unstring.into, |this, target| this.unstring_target(target, !delimiters.is_empty()))?;
        let pointer = self.counter_item(unstring.pointer.as_ref())?;
        let method = |name| Runtime::new(Receiver::Local(Strings::FIELDS), name, []);
        body.extend(pointer.clone().map(|pointer| Stmt::set(pointer, method("pointer").integer())));
        body.extend(
            self.counter_item(unstring.tallying.as_ref())?.map(|tally| Stmt::add(tally, method("count").integer())),
        );
        let mut block = vec![statement(Strings::Split { source, delimiters, pointer: pointer.map(Num::Item), body })];
        block.extend((!overflow.is_empty()).then(|| overflow.test(method("overflowed").holds())));
        Ok(block)
    }

    fn unstring_target(&mut self, target: &UnstringTarget, is_delimited: bool) -> Checked<Block> {
        let to = self.receiver(&target.item)?;
        let item = &self.unit.items[to.item];
        let is_plain = to.slice.is_some() || matches!(item.kind, Kind::Group | Kind::Text { justified: false, .. });
        if is_plain && target.delimiter_in.is_none() && target.count_in.is_none() {
            return Ok(vec![statement(Strings::NextInto(to))]);
        }
        let size = match item.kind {
            _ if is_delimited => None,
            Kind::Number(numeric) if to.slice.is_none() => Some(Num::int(numeric.digits)),
            _ => Some(Runtime::new(Receiver::Text(Text::Item(to.clone())), "length", []).integer()),
        };
        let part = |name: Local| Runtime::new(Receiver::Field(Strings::FIELD), name, []).text();
        let mut body = vec![self.move_to(Sender::Text(part("text")), to, target.item.span)?];
        if let Some(delimiter) = &target.delimiter_in {
            let to = self.receiver(delimiter)?;
            body.push(self.move_to(Sender::Text(part("delimiter")), to, delimiter.span)?);
        }
        let length = Runtime::new(Receiver::Text(part("text")), "length", []).integer();
        body.extend(self.counter_item(target.count_in.as_ref())?.map(|count| Stmt::set(count, length)));
        Ok(vec![statement(Strings::Next { size, body })])
    }

    fn counter_item(&mut self, operand: Option<&Expr>) -> Checked<Option<Place>> {
        operand.map(|operand| self.numeric_receiver(operand, false)).transpose()
    }
}

fn statement(strings: Strings) -> Stmt {
    Stmt::Strings(Box::new(strings))
}
