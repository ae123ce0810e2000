//! Declarations and statements that the source implies but does not write.

use super::Checker;
use super::data::Pending;
use crate::ir::{Block, Cond, Item, ItemId, Kind, Num, Paragraph, Place, Range, Relation, Stmt, Text};
use crate::source::Span;
use crate::syntax::ast::{DataClauses, DataEntry, Name, Spanned};

/// An entry with a PICTURE, or with an empty one a group. An empty name is FILLER.
pub(super) fn entry(level: u8, name: &str, picture: &str, span: Span) -> DataEntry {
    let picture = (!picture.is_empty()).then(|| Spanned { value: picture.to_owned(), span });
    let name = (!name.is_empty()).then(|| Name { text: name.to_owned(), span });
    DataEntry { level, name, clauses: DataClauses { picture, ..DataClauses::default() }, comments: Vec::new(), span }
}

impl Checker<'_> {
    /// Declares a record whose names the program can use, and returns its items in the order of `entries`.
    pub(super) fn declare_record(&mut self, entries: &[DataEntry], is_global: bool) -> Vec<ItemId> {
        let records = self.records(entries, None, is_global, &mut Pending::default());
        records.into_iter().flat_map(|record| self.unit.subtree(record)).collect()
    }

    /// An item that has no name in the program.
    pub(super) fn private(&mut self, name: &str, kind: Kind, size: usize, span: Span) -> ItemId {
        self.unit.items.add(Item { size, ..self.hidden(name, kind, span) })
    }

    /// A paragraph that only a PERFORM of the returned range reaches.
    pub(super) fn routine(&mut self, name: &str, span: Span, body: Block) -> Range {
        let paragraph = Paragraph {
            name: name.to_owned(),
            origin: Some(self.origin(span)),
            is_implied: true,
            body,
            ..Paragraph::default()
        };
        let paragraphs = &mut self.unit.programs[self.current].paragraphs;
        let id = paragraphs.add(paragraph);
        paragraphs.add(Paragraph { body: vec![Stmt::Goback], ..Paragraph::default() });
        Range { first: id, last: id }
    }
}

pub(super) fn set(item: ItemId, value: impl TryInto<i128>) -> Stmt {
    Stmt::set(Place::of(item), Num::int(value))
}

pub(super) fn set_text(item: ItemId, text: impl Into<String>) -> Stmt {
    Stmt::Move { from: Text::Literal(text.into()), to: Place::of(item) }
}

pub(super) fn test(item: ItemId, relation: Relation, value: impl TryInto<i128>) -> Cond {
    Cond::Numbers(Num::of(item), relation, Num::int(value))
}
