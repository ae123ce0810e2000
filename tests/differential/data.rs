//! A random WORKING-STORAGE SECTION, and the operands that it offers.

use fastrand::Rng;

use crate::pictures::{self, Number, pick};

pub const OCCURRENCES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Number(Number),
    Float,
    /// With a sign or a currency symbol, it is given only values of this picture.
    Edited(Option<Number>),
    EditedText,
    Text {
        length: usize,
        justified: bool,
    },
}

#[derive(Clone)]
pub struct Item {
    pub name: String,
    pub class: Class,
    /// Items that may share bytes have the same area.
    pub area: usize,
    pub is_writable: bool,
    /// Whether its bytes are printed, and not only its value.
    pub is_exposed: bool,
    pub subscripts: usize,
}

#[derive(Default)]
pub struct Data {
    pub entries: String,
    pub items: Vec<Item>,
    pub conditions: Vec<String>,
}

impl Data {
    pub fn random(random: &mut Rng) -> Self {
        let mut data = Self::default();
        for _ in 0..7 {
            data.elementary(random, 1, 0);
        }
        data.add(1, "PIC S9(5)V99 VALUE 12.5", Class::Number(Number { signed: true, ..Number::unsigned(5, 2) }));
        data.add(1, "PIC X(9) VALUE 'AB,C A,,B'", Class::Text { length: 9, justified: false });
        let (clauses, fitting) = pictures::edited(random);
        data.add(1, &clauses, Class::Edited(fitting));
        data.entries += "01 NEVER-WHOLE.\n";
        for _ in 0..3 {
            data.elementary(random, 5, 0);
        }
        let private = data.items.len();
        data.twins(random);
        data.table(random);
        data.redefinitions(random);
        data.items[private..].iter_mut().for_each(|item| item.is_exposed = true);
        data.flags(random);
        data
    }

    fn elementary(&mut self, random: &mut Rng, level: u8, subscripts: usize) {
        let (class, mut clauses, value) = match random.u8(..20) {
            0..=12 => {
                let number = Number::random(random);
                (Class::Number(number), number.clauses(), Some(number.literal(random)))
            }
            13 => {
                let (clauses, fitting) = pictures::edited(random);
                (Class::Edited(fitting), clauses, None)
            }
            14 => (Class::EditedText, format!("PIC {}", pick(random, &["XXBXX", "X/XX0", "BXXX"])), None),
            15 => (Class::Float, format!("USAGE {}", pick(random, &["COMP-1", "COMP-2"])), None),
            _ => {
                let (length, justified) = (random.usize(1..=10), random.u8(..5) == 0);
                let clauses = format!("PIC X({length}){}", if justified { " JUSTIFIED" } else { "" });
                (Class::Text { length, justified }, clauses, Some(pictures::text(random, length)))
            }
        };
        clauses.extend(value.filter(|_| random.u8(..5) > 0).map(|value| format!(" VALUE {value}")));
        let item = self.add(level, &clauses, class);
        (item.subscripts, item.is_writable) = (subscripts, random.u8(..7) > 0);
    }

    fn add(&mut self, level: u8, clauses: &str, class: Class) -> &mut Item {
        let (area, name) = (self.items.len(), format!("D{}", self.items.len()));
        self.entries += &format!("{level:02} {name} {clauses}.\n");
        self.items.push_mut(Item { name, class, area, is_writable: true, is_exposed: false, subscripts: 0 })
    }

    /// Two groups of one layout, which are moved, compared and initialized whole.
    fn twins(&mut self, random: &mut Rng) {
        let numbers = [Number::random(random), Number::random(random)];
        for group in ["TWIN-A", "TWIN-B"] {
            self.entries += &format!("01 {group}.\n");
            for number in numbers {
                self.add(5, &format!("{} VALUE {}", number.clauses(), number.literal(random)), Class::Number(number));
            }
            self.entries += "05 FILLER PIC X VALUE '#'.\n05 COMMON-PART PIC S9(3) VALUE 7.\n";
            self.add(5, "PIC X(3)", Class::Text { length: 3, justified: false });
        }
    }

    fn table(&mut self, random: &mut Rng) {
        self.entries += &format!("01 SUB PIC 9 {} VALUE 2.\n", pick(random, &["", "COMP", "COMP-3"]));
        self.entries += &format!("01 GRID.\n02 GRID-ROW OCCURS {OCCURRENCES} INDEXED BY IX.\n");
        self.add(5, "PIC 99 VALUE 3", Class::Number(Number::unsigned(2, 0))).subscripts = 1;
        self.elementary(random, 5, 1);
        self.entries += &format!("05 FILLER OCCURS {OCCURRENCES}.\n");
        self.elementary(random, 10, 2);
    }

    /// Views that keep each other's contents valid, and one that only reads the bytes of any usage.
    fn redefinitions(&mut self, random: &mut Rng) {
        let text = |length| Class::Text { length, justified: false };
        let start = self.items.len();
        self.add(1, "PIC 9(8) VALUE 20240229", Class::Number(Number::unsigned(8, 0)));
        self.add(1, &format!("REDEFINES D{start} PIC 9(5)V999"), Class::Number(Number::unsigned(5, 3)));
        self.add(1, &format!("REDEFINES D{start} PIC X(8)"), text(8)).is_writable = false;
        self.entries += &format!("01 FILLER REDEFINES D{start}.\n");
        self.add(5, &format!("PIC 99 OCCURS {OCCURRENCES}"), Class::Number(Number::unsigned(2, 0))).subscripts = 1;
        self.share(start);

        let start = self.items.len();
        self.add(1, &format!("PIC X(8) VALUE {}", pictures::text(random, 8)), text(8));
        self.entries += &format!("01 FILLER REDEFINES D{start}.\n");
        self.add(5, "PIC X(4)", text(4));
        self.add(5, "PIC X(4)", text(4));
        self.share(start);

        let (start, number) = (self.items.len(), Number::random(random));
        self.entries += "01 STORED-BYTES.\n";
        self.add(5, &format!("{} VALUE {}", number.clauses(), number.literal(random)), Class::Number(number));
        self.add(5, &format!("REDEFINES D{start} PIC X"), text(1)).is_writable = false;
        self.share(start);
    }

    fn share(&mut self, start: usize) {
        self.items[start..].iter_mut().for_each(|item| item.area = start);
    }

    /// Items that are reached only through their condition-names, and one that is also an operand.
    fn flags(&mut self, random: &mut Rng) {
        for flag in ["A", "B"] {
            let first = pick(random, &["", "VALUE 'N'", "VALUE 'Y'"]);
            let third = if random.bool() { "'M' 'Y'" } else { "'M'" };
            self.entries += &format!("01 FLAG-{flag} PIC X {first}.\n88 {flag}-ON VALUE 'Y' FALSE 'N'.\n");
            self.entries += &format!("88 {flag}-OFF VALUE 'N'.\n");
            self.conditions.extend([format!("{flag}-ON"), format!("{flag}-OFF")]);
            if random.bool() {
                self.entries += &format!("88 {flag}-MAYBE VALUE {third}.\n");
                self.conditions.push(format!("{flag}-MAYBE"));
            }
        }
        self.add(1, "PIC 99 VALUE 4", Class::Number(Number::unsigned(2, 0)));
        self.entries += "88 IS-SMALL VALUE 1 THRU 9 50.\n";
        self.conditions.push("IS-SMALL".into());
    }
}

impl Item {
    /// Whether a minus sign on a zero would show. GnuCOBOL drops it in some moves to a packed item.
    pub fn shows_packed_sign(&self) -> bool {
        self.is_exposed && matches!(self.class, Class::Number(Number { signed: true, usage: "COMP-3", .. }))
    }
}
