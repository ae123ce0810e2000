//! The parts that `INREC` and `OUTREC` make a record of.

use super::Field;
use super::field::Kind;
use crate::charset::CodePage;
use crate::file::Attempt;
use crate::run::encode_text;

/// One part of a new record. It follows the part before it, unless it is put [`at`](Self::at) a column.
///
/// ```
/// use cobrt::job::*;
///
/// // BUILD=(1,6,2X,C'OWES',20:7,5,PD,EDIT=(IIIT.TT))
/// let line = [
///     Item::field(Field::text(1, 6)),
///     Item::blanks(2),
///     Item::text("OWES"),
///     Item::field(Field::packed(7, 5)).edited("IIIT.TT").at(20),
/// ];
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Item {
    column: Option<usize>,
    source: Source,
    shape: Option<Shape>,
    width: Option<usize>,
}

#[derive(Debug, Clone)]
enum Source {
    Field(Field),
    Rest(usize),
    Text(String),
    Bytes(Vec<u8>),
    Sequence { start: i128, step: i128 },
}

#[derive(Debug, Clone)]
enum Shape {
    Stored(Field),
    /// The pattern, and the leading and the trailing signs for plus and for minus.
    Edited(String, [char; 4]),
}

impl Item {
    /// The bytes of a field.
    pub fn field(field: Field) -> Self {
        Self::of(Source::Field(field))
    }

    /// The record from this position to its end.
    pub fn rest(position: usize) -> Self {
        Self::of(Source::Rest(position.saturating_sub(1)))
    }

    /// `C'...'`.
    pub fn text(text: &str) -> Self {
        Self::of(Source::Text(text.into()))
    }

    /// `X'...'`.
    pub fn bytes(bytes: &[u8]) -> Self {
        Self::of(Source::Bytes(bytes.into()))
    }

    /// `nX`.
    pub fn blanks(count: usize) -> Self {
        Self::text(&" ".repeat(count))
    }

    /// `nZ`: binary zeros.
    pub fn zeros(count: usize) -> Self {
        Self::bytes(&vec![0; count])
    }

    /// `SEQNUM`, which then needs a format, such as [`zoned`](Self::zoned).
    pub fn sequence(start: i128, step: i128) -> Self {
        Self::of(Source::Sequence { start, step }).zoned(8)
    }

    /// `c:`. Any gap before it is blank.
    pub fn at(self, column: usize) -> Self {
        Self { column: Some(column.saturating_sub(1)), ..self }
    }

    /// `TO=ZD`.
    pub fn zoned(self, length: usize) -> Self {
        self.stored(length, Kind::Zoned)
    }

    /// `TO=PD`.
    pub fn packed(self, length: usize) -> Self {
        self.stored(length, Kind::Packed)
    }

    /// `TO=BI`.
    pub fn binary(self, length: usize) -> Self {
        self.stored(length, Kind::Binary)
    }

    /// `TO=FI`.
    pub fn signed(self, length: usize) -> Self {
        self.stored(length, Kind::Signed)
    }

    /// `EDIT`: `T` is a digit, `I` is one that is blank as a leading zero, and a first or last `S` is the sign.
    pub fn edited(self, pattern: &str) -> Self {
        self.edited_with_signs(pattern, [' ', '-', ' ', '-'])
    }

    /// `EDIT` with `SIGNS`: leading plus, leading minus, trailing plus and trailing minus.
    pub fn edited_with_signs(self, pattern: &str, signs: [char; 4]) -> Self {
        Self { shape: Some(Shape::Edited(pattern.into(), signs)), ..self }
    }

    /// `LENGTH` of an edited number, which is cut or padded on the left.
    pub fn width(self, width: usize) -> Self {
        Self { width: Some(width), ..self }
    }

    fn stored(self, length: usize, kind: Kind) -> Self {
        Self { shape: Some(Shape::Stored(Field::new(1, length, kind))), ..self }
    }

    fn of(source: Source) -> Self {
        Self { column: None, source, shape: None, width: None }
    }

    fn content(&self, record: &[u8], number: i128, page: &CodePage) -> Attempt<Vec<u8>> {
        let value = match (&self.source, &self.shape) {
            (Source::Field(field), Some(_)) => field.value(record, page)?,
            (Source::Sequence { start, step }, _) => start.saturating_add(step.saturating_mul(number)),
            (Source::Field(field), None) => return field.bytes(record).map(Vec::from),
            (Source::Rest(offset), _) => return Ok(record.get(*offset..).unwrap_or_default().into()),
            (Source::Text(text), _) => return Ok(encoded(text.clone(), page)),
            (Source::Bytes(bytes), _) => return Ok(bytes.clone()),
        };
        Ok(match &self.shape {
            Some(Shape::Stored(field)) => {
                let mut bytes = vec![0; field.length];
                field.store(value, &mut bytes, page);
                bytes
            }
            Some(Shape::Edited(pattern, signs)) => {
                let text = encoded(edit(value, pattern, *signs), page);
                let width = self.width.unwrap_or(text.len());
                [vec![page.space(); width], text.clone()].concat().split_off(text.len())
            }
            None => Vec::new(),
        })
    }
}

/// A way to make one record of another.
#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub items: Vec<Item>,
    /// The items are put over the old record, and not in an empty one.
    pub overlays: bool,
}

impl Layout {
    /// The new form of `record`, which `number` others came before.
    pub fn apply(&self, record: &[u8], number: i128, page: &CodePage) -> Attempt<Vec<u8>> {
        let (mut new, mut at) = (if self.overlays { record.to_vec() } else { Vec::new() }, 0);
        for item in &self.items {
            let content = item.content(if self.overlays { &new } else { record }, number, page)?;
            let start = item.column.unwrap_or(at);
            at = start + content.len();
            new.resize(new.len().max(at), page.space());
            new[start..at].copy_from_slice(&content);
        }
        Ok(new)
    }

    /// How far into a record it looks.
    pub fn reach(&self) -> usize {
        let end = |item: &Item| if let Source::Field(field) = item.source { field.end() } else { 0 };
        self.items.iter().map(end).max().unwrap_or(0)
    }

    /// Whether the new record's length depends on the old one's.
    pub fn is_open(&self) -> bool {
        self.overlays || self.items.iter().any(|item| matches!(item.source, Source::Rest(_)))
    }
}

fn encoded(text: String, page: &CodePage) -> Vec<u8> {
    let mut bytes = text.into_bytes();
    encode_text(page, &mut bytes);
    bytes
}

/// What comes before the first digit place moves up to the first digit that is shown.
fn edit(value: i128, pattern: &str, signs: [char; 4]) -> String {
    let is_place = |character: char| matches!(character, 'I' | 'T');
    let (start, end) = (pattern.find(is_place).unwrap_or(0), pattern.rfind(is_place).map_or(0, |last| last + 1));
    let places = pattern.matches(is_place).count();
    let all_digits = format!("{:0places$}", value.unsigned_abs());
    let mut digits = all_digits[all_digits.len() - places..].chars();
    let (mut shown, mut rest) = (String::new(), pattern[start..end].chars().peekable());
    while let Some(character) = rest.next() {
        let digit = if is_place(character) { digits.next() } else { None };
        let is_significant = character == 'T' || digit.is_some_and(|digit| digit != '0');
        if is_significant || !shown.is_empty() || (character == '.' && rest.peek() == Some(&'T')) {
            shown.push(digit.unwrap_or(character));
        }
    }
    let sign = usize::from(value < 0);
    let prefix = match pattern[..start].strip_prefix('S') {
        Some(rest) => format!("{}{rest}", signs[sign]),
        None => pattern[..start].into(),
    };
    let suffix = match (&pattern[end..], pattern[end..].strip_suffix('S')) {
        ("CR", _) if value >= 0 => "  ".into(),
        (_, Some(rest)) => format!("{rest}{}", signs[2 + sign]),
        (suffix, None) => suffix.into(),
    };
    format!("{:>1$}", format!("{prefix}{shown}{suffix}"), pattern.chars().count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_edit_as_in_dfsort() {
        for (value, pattern, expected) in [
            (1234, "TTTTT.TT", "00012.34"),
            (-1234, "SII,IIT.TT", "    -12.34"),
            (123456, "$II,IIT.TTS", " $1,234.56 "),
            (5, "III.TT", "   .05"),
            (-5, "IT.TTCR", " 0.05CR"),
            (12345, "TTT", "345"),
        ] {
            assert_eq!(edit(value, pattern, [' ', '-', ' ', '-']), expected);
        }
    }
}
