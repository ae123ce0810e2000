//! Data items and their layout.

use cobrt::charset::{self, Charset as _, CodePage};

use super::{Block, Cond, ConditionId, Figurative, ItemId, Operand, Origin, Place, Placement, ProgramId, Text, Unit};

#[derive(Debug, Clone)]
pub struct Item {
    /// `None` for FILLER and slack bytes.
    pub name: Option<String>,
    pub origin: Origin,
    pub comments: Vec<String>,
    /// The clauses that give it its form, for its documentation.
    pub clauses: String,
    pub owner: ProgramId,
    pub parent: Option<ItemId>,
    pub children: Vec<ItemId>,
    pub kind: Kind,
    /// From the start of its record, in the first occurrence.
    pub offset: usize,
    /// Of one occurrence.
    pub size: usize,
    pub placement: Placement,
    pub occurs: Option<Occurs>,
    pub storage: Storage,
    pub value: Option<Operand>,
    pub conditions: Vec<ConditionId>,
    /// What INITIALIZE does to this group, if it is ever asked to. The code omits the group's own subscripts.
    pub initializer: Option<Block>,
}

/// Whose bytes an item has.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Storage {
    /// A part of its parent.
    Member,
    /// Another view of a sibling's bytes. For a record, the sibling is the longest of those that share them.
    Redefines(ItemId),
    /// A view of a stretch of its parent, which is a record.
    Renames,
    /// A record of its program.
    Working,
    /// A file's record area, which starts as zero bytes.
    FileArea,
    Linkage,
    /// One record for the whole run unit, by this name.
    External(String),
    ReturnCode,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Kind {
    /// It has no children if it is a RENAMES entry.
    Group,
    Text {
        alphabetic: bool,
        justified: bool,
    },
    EditedText(Picture),
    Edited {
        picture: Picture,
        digits: u8,
        scale: i32,
    },
    Number(Numeric),
    /// A machine integer that has no bytes, such as an index-name.
    Counter,
}

/// An editing picture, in the form that `cobrt::picture!` takes.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Picture {
    pub text: String,
    pub decimal_comma: bool,
    pub blank_when_zero: bool,
    pub currency: Option<char>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Numeric {
    pub digits: u8,
    /// The value is the digits times ten to the minus `scale`.
    pub scale: i32,
    pub signed: bool,
    pub encoding: Encoding,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Encoding {
    Zoned {
        leading: bool,
        separate: bool,
    },
    Packed,
    /// Packed, and computing with invalid data ends the run.
    CheckedPacked,
    /// Packed, with no sign.
    Comp6,
    Binary {
        bytes: u8,
        range: BinaryRange,
    },
    /// Burroughs words of sign and magnitude.
    Words,
    /// Burroughs digits of four bits. A sign takes four more.
    Nibbles {
        sign_last: bool,
    },
    /// Datapoint's text with a real point and a floating minus.
    Databus,
    /// Zoned in EBCDIC, whatever the program's character set.
    Ebcdic,
    Float(FloatFormat),
    /// A machine integer in place of bytes that nothing can see.
    Native,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum BinaryRange {
    /// Big-endian, cut to the picture's digits.
    Picture,
    /// Big-endian, with all that the bytes can hold.
    Full,
    /// As `Full`, but a size error is judged by the picture.
    Uncut,
    /// Little-endian, with all that the bytes can hold.
    Machine,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum FloatFormat {
    FloatShort,
    FloatLong,
    HexShort,
    HexLong,
    WordFloat,
    DoubleWordFloat,
    External(Notation),
}

/// The PICTURE of an external floating-point item, but for the number of its digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Notation {
    pub sign: char,
    pub integer_digits: u8,
    pub point: char,
    pub exponent_sign: char,
}

impl FloatFormat {
    pub fn is_ieee(self) -> bool {
        matches!(self, Self::FloatShort | Self::FloatLong)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Occurs {
    pub min: usize,
    pub max: usize,
    pub depending_on: Option<ItemId>,
    /// Each key, and whether it descends.
    pub keys: Vec<(ItemId, bool)>,
    pub indexes: Vec<ItemId>,
    /// Whether a subscript out of range reaches the neighbouring bytes of the record.
    pub is_loose: bool,
}

/// A level 88 entry. Its code names the item without subscripts.
#[derive(Debug, Clone)]
pub struct ConditionName {
    pub name: String,
    pub comments: Vec<String>,
    pub item: ItemId,
    pub test: Cond,
    pub set: Block,
}

/// A collating sequence.
#[derive(Debug, Clone)]
pub struct Collation {
    pub name: String,
    /// The rank of each stored byte.
    pub weights: [u8; 256],
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Charset {
    #[default]
    Ascii,
    Cp037,
    Cp500,
    Cp1047,
    Cp1140,
    Univac,
}

impl Charset {
    pub fn page(self) -> &'static CodePage {
        match self {
            Self::Ascii => charset::Ascii::PAGE,
            Self::Cp037 => charset::Cp037::PAGE,
            Self::Cp500 => charset::Cp500::PAGE,
            Self::Cp1047 => charset::Cp1047::PAGE,
            Self::Cp1140 => charset::Cp1140::PAGE,
            Self::Univac => charset::Univac::PAGE,
        }
    }

    /// The stored form of `text`, or the first character that has none.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        match self {
            Self::Ascii => Ok(text.into()),
            _ => text.chars().map(|character| self.page().encode(character).ok_or(character)).collect(),
        }
    }

    /// The stored form of one occurrence of `text`, if it is a constant.
    pub fn constant(self, text: &Text) -> Option<Vec<u8>> {
        let stored = |character| Some(vec![self.page().stored(character)]);
        match text {
            Text::Literal(text) => self.encode(text).ok(),
            Text::Bytes(bytes) => Some(bytes.clone()),
            Text::All(inner) => self.constant(inner),
            Text::Figurative(Figurative::Spaces) => stored(b' '),
            Text::Figurative(Figurative::Zeros) => stored(b'0'),
            Text::Figurative(Figurative::Quotes) => stored(b'"'),
            Text::Figurative(Figurative::HighValues) => Some(vec![u8::MAX]),
            Text::Figurative(Figurative::LowValues) => Some(vec![0]),
            Text::Item(_)
            | Text::Digits(_)
            | Text::Formatted(..)
            | Text::Local(_)
            | Text::Slice(..)
            | Text::Call(_) => None,
        }
    }

    /// The bytes that plain text of `size` characters gets when the constant `text` is moved to it.
    pub fn fitted(self, text: &Text, size: usize) -> Option<Vec<u8>> {
        let bytes = self.constant(text)?;
        let repeated = if matches!(text, Text::Figurative(_) | Text::All(_)) { bytes.clone() } else { Vec::new() };
        let padding = repeated.into_iter().cycle().chain(std::iter::repeat(self.page().space()));
        Some(bytes.into_iter().chain(padding).take(size).collect())
    }
}

impl Kind {
    pub const TEXT: Self = Self::Text { alphabetic: false, justified: false };
}

impl Encoding {
    pub const ZONED: Self = Self::Zoned { leading: false, separate: false };
}

impl Numeric {
    pub fn size(self) -> usize {
        let digits = usize::from(self.digits);
        match self.encoding {
            Encoding::Zoned { separate, .. } => digits + usize::from(separate),
            Encoding::Packed | Encoding::CheckedPacked => digits / 2 + 1,
            Encoding::Comp6 | Encoding::Nibbles { .. } => (digits + usize::from(self.signed)).div_ceil(2),
            Encoding::Words if digits > 11 => 12,
            Encoding::Words | Encoding::Float(FloatFormat::WordFloat) => 6,
            Encoding::Databus => digits + usize::from(self.scale > 0),
            Encoding::Ebcdic => digits,
            Encoding::Float(FloatFormat::FloatShort | FloatFormat::HexShort) => 4,
            Encoding::Float(FloatFormat::FloatLong | FloatFormat::HexLong) => 8,
            Encoding::Float(FloatFormat::DoubleWordFloat) => 12,
            Encoding::Float(FloatFormat::External(it)) => digits + usize::from(it.point != 'V') + "+E+99".len(),
            Encoding::Binary { bytes, .. } => bytes.into(),
            Encoding::Native => 8,
        }
    }

    /// Its size in half-bytes, if it can start or end in the middle of a byte.
    pub fn nibbles(self) -> Option<usize> {
        matches!(self.encoding, Encoding::Nibbles { .. }).then_some(usize::from(self.digits) + usize::from(self.signed))
    }

    /// Whether its bytes are characters.
    pub fn is_display(self) -> bool {
        matches!(self.encoding, Encoding::Zoned { .. } | Encoding::Databus | Encoding::Float(FloatFormat::External(_)))
    }

    /// Whether an `i64` holds every value that its PICTURE allows.
    pub fn is_machine_integer(self) -> bool {
        self.scale == 0 && self.digits <= 18 && !matches!(self.encoding, Encoding::Float(_))
    }

    pub fn is_zoned(self) -> bool {
        matches!(self.encoding, Encoding::Zoned { .. })
    }
}

impl Item {
    /// The name of the record that stands for an argument which is left out. No COBOL item can have it.
    pub const OMITTED: &str = "OMITTED";

    /// A record of working storage that has no clauses yet.
    pub fn new(name: Option<String>, kind: Kind, owner: ProgramId, origin: Origin) -> Self {
        Self {
            name,
            origin,
            comments: Vec::new(),
            clauses: String::new(),
            owner,
            parent: None,
            children: Vec::new(),
            size: if let Kind::Number(numeric) = &kind { numeric.size() } else { 0 },
            kind,
            offset: 0,
            placement: Placement::default(),
            occurs: None,
            storage: Storage::Working,
            value: None,
            conditions: Vec::new(),
            initializer: None,
        }
    }

    /// The size of all its occurrences.
    pub fn extent(&self) -> usize {
        self.size.saturating_mul(self.occurs.as_ref().map_or(1, |occurs| occurs.max))
    }

    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or("FILLER")
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.kind, Kind::Number(_) | Kind::Counter)
    }

    pub fn is_native(&self) -> bool {
        matches!(self.kind, Kind::Number(Numeric { encoding: Encoding::Native, .. }))
    }

    pub fn float(&self) -> Option<FloatFormat> {
        if let Kind::Number(Numeric { encoding: Encoding::Float(format), .. }) = self.kind {
            Some(format)
        } else {
            None
        }
    }

    /// The decimal places that a number stored in it keeps.
    pub fn scale(&self) -> i32 {
        match self.kind {
            Kind::Number(Numeric { scale, .. }) | Kind::Edited { scale, .. } => scale,
            Kind::Group | Kind::Text { .. } | Kind::EditedText(_) | Kind::Counter => 0,
        }
    }
}

impl Unit {
    /// `item`, its parent, and so on up to its record.
    pub fn ancestry(&self, item: ItemId) -> impl Iterator<Item = ItemId> {
        std::iter::successors(Some(item), |&item| self.items[item].parent)
    }

    pub fn record_of(&self, item: ItemId) -> ItemId {
        self.ancestry(item).last().unwrap_or(item)
    }

    /// The record that owns the bytes of `item`.
    pub fn holder_of(&self, item: ItemId) -> ItemId {
        let record = self.record_of(item);
        if let Storage::Redefines(holder) = self.items[record].storage { holder } else { record }
    }

    /// The records that have the bytes of `holder`, itself included, in source order.
    pub fn area(&self, holder: ItemId) -> Vec<ItemId> {
        self.areas.get(&holder).cloned().unwrap_or_else(|| vec![holder])
    }

    /// The record that the others in the area of `holder` redefine, which gives it its first value.
    pub fn first_record(&self, holder: ItemId) -> ItemId {
        self.areas.get(&holder).map_or(holder, |records| records[0])
    }

    /// The tables that hold `item`, outermost first: it takes a subscript for each.
    pub fn tables_of(&self, item: ItemId) -> Vec<ItemId> {
        let mut tables: Vec<_> = self.ancestry(item).filter(|&id| self.items[id].occurs.is_some()).collect();
        tables.reverse();
        tables
    }

    /// The children that have bytes of their own.
    pub fn members(&self, group: ItemId) -> impl Iterator<Item = ItemId> {
        self.items[group].children.iter().copied().filter(|&child| self.items[child].storage == Storage::Member)
    }

    /// `item` and everything under it, in source order.
    pub fn subtree(&self, item: ItemId) -> Vec<ItemId> {
        let (mut found, mut pending) = (Vec::new(), vec![item]);
        while let Some(next) = pending.pop() {
            found.push(next);
            pending.extend(self.items[next].children.iter().rev());
        }
        found
    }

    /// Whether `argument` only stands for one that is left out, and so has no storage.
    pub fn is_omitted(&self, argument: &Place) -> bool {
        let item = &self.items[argument.item];
        item.storage == Storage::Linkage && item.label() == Item::OMITTED
    }

    /// Whether one of the two items is the other or a part of it.
    pub fn are_nested(&self, a: ItemId, b: ItemId) -> bool {
        self.ancestry(a).any(|id| id == b) || self.ancestry(b).any(|id| id == a)
    }

    /// Whether `place` is a whole zoned number with a sign, which INSPECT must not see.
    pub fn has_embedded_sign(&self, place: &Place) -> bool {
        place.slice.is_none() && matches!(self.items[place.item].kind, Kind::Number(it) if it.signed && it.is_zoned())
    }

    /// Whether some occurrences of the two items may have a byte in common.
    pub fn may_overlap(&self, a: ItemId, b: ItemId) -> bool {
        let stretch = |item: ItemId| {
            let whole = &self.items[self.tables_of(item).first().copied().unwrap_or(item)];
            whole.offset..whole.offset + whole.extent().max(1)
        };
        self.holder_of(a) == self.holder_of(b) && {
            let is_computed = [a, b].into_iter().any(|item| self.is_displaced(item) || self.shares_bytes(item));
            let (a, b) = (stretch(a), stretch(b));
            is_computed || (a.start < b.end && b.start < a.end)
        }
    }
}
