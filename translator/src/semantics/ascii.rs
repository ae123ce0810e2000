//! USAGE ASCII in an EBCDIC program. Such an item is decoded when it is read, and encoded after it is changed.

use super::Checker;
use crate::ir::{
    Argument, Block, Cond, Figurative, Num, Place, Receiver, Relation, Runtime, Stmt, Strings, Text, rewrite,
};
use crate::syntax::ast::Usage;

impl Checker<'_> {
    /// The characters of `place`, in the program's character set.
    pub(super) fn text_at(&self, place: Place) -> Text {
        if self.is_ascii(&place) { recoded("from_ascii", Text::Item(place)) } else { Text::Item(place) }
    }

    pub(super) fn is_ascii(&self, place: &Place) -> bool {
        self.notes.get(&place.item).is_some_and(|notes| notes.usage == Some(Usage::Ascii))
            && self.charset().page().is_ebcdic()
    }

    /// Two ASCII items compare by their own codes, the shorter padded with ASCII spaces.
    pub(super) fn ascii_comparison(&self, left: &Place, relation: Relation, right: &Place) -> Cond {
        let size = self.unit.items[left.item].size.max(self.unit.items[right.item].size);
        let [left, right] = [left, right].map(|place| match place.slice {
            None if self.unit.items[place.item].size == size => Text::Item(place.clone()),
            _ => {
                let arguments = [Argument::Source(self.text_at(place.clone())), Argument::Integer(Num::int(size))];
                recoded("to_ascii", Runtime::new(Receiver::Path("TextBuf"), "padded", arguments).text())
            }
        });
        Cond::Texts(left, relation, right, None)
    }

    /// The bytes with which an ASCII item starts.
    pub(super) fn ascii_value(&self, value: &Text, size: usize) -> Text {
        let Some(bytes) = self.constant_bytes(value).filter(|_| !is_raw(value)) else { return value.clone() };
        let ascii: Vec<_> = bytes.into_iter().map(|byte| self.charset().page().latin1(byte)).collect();
        match value {
            Text::Literal(_) => Text::Bytes(ascii.into_iter().chain(std::iter::repeat(b' ')).take(size).collect()),
            _ => Text::All(Box::new(Text::Bytes(ascii))),
        }
    }

    /// Makes all the code of the current program leave its ASCII items in ASCII.
    pub(super) fn encode_ascii_receivers(&mut self) {
        if self.notes.values().all(|notes| notes.usage != Some(Usage::Ascii)) {
            return;
        }
        let mut paragraphs = std::mem::take(&mut self.unit.programs[self.current].paragraphs);
        paragraphs.values_mut().for_each(|paragraph| self.encode_in(&mut paragraph.body));
        self.unit.programs[self.current].paragraphs = paragraphs;
    }

    fn encode_in(&self, block: &mut Block) {
        rewrite(block, &mut |mut stmt, out| {
            // The receiver, and whether the statement reads it first.
            let changed = match &mut stmt {
                Stmt::Move { from, to } | Stmt::Fill { from, to } => (!is_raw(from)).then(|| (to.clone(), false)),
                Stmt::SetCondition { meaning, .. } => {
                    self.encode_in(meaning);
                    return out.append(meaning);
                }
                Stmt::Strings(strings) => match &mut **strings {
                    Strings::Replace { subject, .. } | Strings::Convert { subject, .. } => {
                        Some((subject.clone(), true))
                    }
                    Strings::Join { into, .. } => Some((into.clone(), true)),
                    Strings::NextInto(into) => Some((into.clone(), true)),
                    Strings::Split { body, .. } | Strings::Next { body, .. } => {
                        self.encode_in(body);
                        None
                    }
                    Strings::Tally { subject, .. } => {
                        if let Text::Item(place) = subject {
                            *subject = self.text_at(place.clone());
                        }
                        None
                    }
                },
                _ => None,
            };
            let Some((place, is_read)) = changed.filter(|(place, _)| self.is_ascii(place)) else {
                return out.push(stmt);
            };
            let recode = |name| Stmt::Fill { from: recoded(name, Text::Item(place.clone())), to: place.clone() };
            out.extend(is_read.then(|| recode("from_ascii")).into_iter().chain([stmt, recode("to_ascii")]));
        });
    }
}

/// Whether `text` is the same bytes in both character sets.
pub(super) fn is_raw(text: &Text) -> bool {
    matches!(text, Text::Figurative(Figurative::HighValues | Figurative::LowValues))
}

fn recoded(function: &'static str, text: Text) -> Text {
    Runtime::new(Receiver::Path("function"), function, [Argument::Chars(text)]).text()
}
