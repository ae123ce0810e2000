//! Random statements that do not transfer control. Each prints what it changed.
//!
//! None has a result that the standard leaves undefined, or one of those that `docs/language.md` lists as differing.

use crate::data::{Class, Item, OCCURRENCES};
use crate::pictures::{self, Number, pick};
use crate::program::Generator;

/// An item with its subscripts.
struct Operand {
    text: String,
    item: Item,
}

impl Generator {
    pub fn simple_statement(&mut self) -> String {
        self.areas_in_use.clear();
        match self.random.u8(..24) {
            0..=6 => self.move_statement(),
            7..=14 => self.arithmetic(),
            15 => self.string(),
            16 => self.unstring(),
            17 | 18 => self.inspect(),
            19 => self.group_statement(),
            20 => self.table_statement(),
            21 => self.call(),
            _ => match self.random.u8(..5) {
                0 => format!("SET {} TO FALSE", pick(&mut self.random, &["A-ON", "B-ON"])),
                _ => format!("SET {} TO TRUE", self.condition_name()),
            },
        }
    }

    fn move_statement(&mut self) -> String {
        let to = self.operand(true, |_| true);
        let is_justified = matches!(to.item.class, Class::Text { justified: true, .. });
        let from = match to.item.class {
            Class::Float => self.small_literal(),
            Class::Number(_) if to.item.shows_packed_sign() => {
                self.sender(|it| matches!(it, Class::Number(Number { usage: "", .. })))
            }
            Class::Edited(Some(fitting)) => fitting.literal(&mut self.random),
            Class::Number(_) | Class::Edited(None) if self.random.u8(..12) == 0 => "ZERO".into(),
            Class::Number(_) if self.random.u8(..8) == 0 => {
                self.sender(|class| class == Class::Float || is_number(class))
            }
            Class::Number(_) | Class::Edited(None) => self.number(),
            Class::Text { .. } | Class::EditedText => match self.random.u8(..8) {
                0 if to.item.class != Class::EditedText && !is_justified => {
                    pick(&mut self.random, &["SPACES", "ZEROS", "ALL 'AB'", "HIGH-VALUES", "QUOTES", "120"]).into()
                }
                1 | 2 if !is_justified => self.sender(|class| matches!(class, Class::Number(Number { places: 0, .. }))),
                3 => self.sender(|class| matches!(class, Class::Edited(_) | Class::EditedText)),
                _ => self.text(),
            },
        };
        let part = if self.random.u8(..5) == 0 { self.part_of(&to) } else { to.text.clone() };
        format!("MOVE {from} TO {part} {}", self.show(&[&to]))
    }

    fn arithmetic(&mut self) -> String {
        let is_giving = self.random.bool();
        let to = self.operand(true, |class| is_number(class) || (is_giving && class == Class::Edited(None)));
        self.areas_in_use.clear();
        let target = format!("{}{}", to.text, self.rounding());
        let (a, b) = (self.number(), self.number());
        let (verb, text) = match (is_giving, self.random.u8(..8)) {
            (false, 0..=2) => ("ADD", format!("{a} TO {target}")),
            (false, 3) => ("ADD", format!("{a} {b} TO {target}")),
            (false, 4 | 5) => ("SUBTRACT", format!("{a} FROM {target}")),
            (false, 6) => ("MULTIPLY", format!("{a} BY {target}")),
            (false, _) => ("DIVIDE", format!("{a} INTO {target}")),
            (true, 0) => ("SUBTRACT", format!("{a} FROM {b} GIVING {target}")),
            (true, 1) => ("MULTIPLY", format!("{a} BY {b} GIVING {target}")),
            (true, 2) => ("DIVIDE", format!("{a} BY {b} GIVING {target}")),
            (true, 3) => return self.remainder(),
            (true, _) if to.item.shows_packed_sign() => ("COMPUTE", format!("{target} = {} + {a}", self.expression(1))),
            (true, _) => ("COMPUTE", format!("{target} = {}", self.expression(2))),
        };
        let handler = if self.random.u8(..3) == 0 { self.handler("SIZE ERROR") } else { String::new() };
        format!("{verb} {text}{handler} END-{verb} {}", self.show(&[&to]))
    }

    /// The quotient always fits.
    fn remainder(&mut self) -> String {
        let rest = self.operand(true, is_number);
        let (dividend, divisor, rounding) = (self.number(), self.random.u8(1..100), self.rounding());
        format!(
            "DIVIDE {dividend} BY {divisor} GIVING QUOTIENT{rounding} REMAINDER {} {} ' ' QUOTIENT",
            rest.text,
            self.show(&[&rest])
        )
    }

    fn rounding(&mut self) -> String {
        let modes = ["NEAREST-EVEN", "AWAY-FROM-ZERO", "TOWARD-GREATER", "TOWARD-LESSER", "NEAREST-TOWARD-ZERO"];
        match self.random.u8(..10) {
            0 => format!(" ROUNDED MODE {}", pick(&mut self.random, &modes)),
            1..=3 => " ROUNDED".into(),
            _ => String::new(),
        }
    }

    fn expression(&mut self, depth: u8) -> String {
        if depth == 0 || self.random.u8(..5) == 0 {
            return self.sender(is_number);
        }
        let left = self.expression(depth - 1);
        let right = if self.random.bool() { self.expression(depth - 1) } else { self.small_literal() };
        match self.random.u8(..14) {
            0 => format!("({} ** 2)", self.sender(is_number)),
            1 => format!("(- {left})"),
            _ => format!("({left} {} {right})", pick(&mut self.random, &["+", "-", "*", "/"])),
        }
    }

    fn string(&mut self) -> String {
        let into = self.operand(true, is_plain_text);
        let parts = Vec::from_iter((0..self.random.u8(1..=3)).map(|_| {
            let delimiter = if self.random.bool() { "SIZE".into() } else { self.pattern() };
            format!("{} DELIMITED {delimiter}", self.text())
        }));
        let (start, handler) = (self.random.u8(0..5), self.handler("OVERFLOW"));
        let statement = format!("STRING {} INTO {} POINTER AT-CHAR{handler} END-STRING", parts.join(" "), into.text);
        format!("MOVE {start} TO AT-CHAR {statement} {} ' ' AT-CHAR", self.show(&[&into]))
    }

    fn unstring(&mut self) -> String {
        let [first, second] = [(); 2].map(|()| self.operand(true, is_text));
        let (source, one, other) = (self.sender(is_text), self.pattern(), self.pattern());
        let (all, start) = (pick(&mut self.random, &["", "ALL "]), self.random.u8(1..3));
        format!(
            "MOVE {start} TO AT-CHAR UNSTRING {source} DELIMITED {all}{one} OR {other} INTO {} COUNT COUNTED {} \
             POINTER AT-CHAR{} END-UNSTRING {} ' ' AT-CHAR ' ' COUNTED",
            first.text,
            second.text,
            self.handler("OVERFLOW"),
            self.show(&[&first, &second]),
        )
    }

    fn inspect(&mut self) -> String {
        let subject = self.operand(true, is_text);
        let length = self.random.usize(1..=2);
        let [old, new] = [(); 2].map(|()| pictures::text(&mut self.random, length));
        let bound = match self.random.u8(..4) {
            0 => format!(" BEFORE {}", self.pattern()),
            1 => format!(" AFTER {}", self.pattern()),
            _ => String::new(),
        };
        let phrase = match self.random.u8(..6) {
            0 => "TALLYING COUNTED FOR CHARACTERS".into(),
            1 => format!("TALLYING COUNTED FOR {} {old}", pick(&mut self.random, &["ALL", "LEADING"])),
            2 => format!("CONVERTING 'AB,' TO {}", pictures::text(&mut self.random, 3)),
            3 => "REPLACING CHARACTERS BY '*'".into(),
            _ => format!("REPLACING {} {old} BY {new}", pick(&mut self.random, &["ALL", "LEADING", "FIRST"])),
        };
        format!("INSPECT {} {phrase}{bound} {} ' ' COUNTED", subject.text, self.show(&[&subject]))
    }

    fn group_statement(&mut self) -> String {
        let statements = [
            "MOVE TWIN-A TO TWIN-B",
            "MOVE TWIN-B TO TWIN-A",
            "MOVE CORRESPONDING TWIN-A TO TWIN-B",
            "ADD CORRESPONDING TWIN-A TO TWIN-B",
            "INITIALIZE TWIN-A",
            "INITIALIZE TWIN-B REPLACING NUMERIC BY 1 ALPHANUMERIC BY 'Z'",
        ];
        format!("{} {} TWIN-A TWIN-B STORED-BYTES", pick(&mut self.random, &statements), self.trace())
    }

    fn table_statement(&mut self) -> String {
        let position = self.random.usize(1..=OCCURRENCES);
        match self.random.u8(..5) {
            0 => format!("MOVE {position} TO SUB"),
            1 => format!("COMPUTE SUB = FUNCTION MOD(SUB, {OCCURRENCES}) + 1"),
            2 => format!("INITIALIZE GRID-ROW(SUB) {} GRID", self.trace()),
            3 => "SET IX TO SUB".into(),
            _ => {
                let key = self.data.items.iter().find(|item| item.subscripts == 1).map(|item| item.name.clone());
                let (key, limit) = (key.unwrap(), self.random.u8(..6));
                let found = format!("WHEN {key}(IX) > {limit} SET SUB TO IX {} SUB", self.trace());
                format!("SET IX TO {position} SEARCH GRID-ROW AT END SET IX TO 1 {} {found} END-SEARCH", self.trace())
            }
        }
    }

    /// The callee takes two texts of four characters and two numbers of two digits, which may overlap.
    fn call(&mut self) -> String {
        let mut arguments = Vec::new();
        for is_text in [true, true, false, false] {
            self.areas_in_use.clear();
            let operand = self.operand(true, |class| match class {
                Class::Text { length, .. } => is_text && length >= 4,
                class => !is_text && class == Class::Number(Number::unsigned(2, 0)),
            });
            let part = match operand.item.class {
                Class::Text { length, .. } if self.random.bool() => {
                    format!("({}:4)", self.random.usize(1..=length - 3))
                }
                _ => String::new(),
            };
            let mode = if self.random.u8(..5) == 0 { "CONTENT" } else { "REFERENCE" };
            arguments.push((format!("{mode} {}{part}", operand.text), operand));
        }
        let list = Vec::from_iter(arguments.iter().map(|(text, _)| text.as_str())).join(" ");
        let shown = self.show(&Vec::from_iter(arguments.iter().map(|(_, operand)| operand)));
        format!("CALL 'S{}' USING {list} {shown}", self.seed)
    }

    pub fn condition(&mut self, depth: u8) -> String {
        self.areas_in_use.clear();
        let relation = pick(&mut self.random, &["=", "<", ">", "<=", ">=", "NOT =", "NOT >"]);
        match self.random.u8(..if depth == 0 { 11 } else { 14 }) {
            0..=2 => {
                let subject = self.operand(false, is_number);
                format!("{} {relation} {}", subject.text, self.comparand(&subject))
            }
            3 => format!("{} {relation} {}", self.sender(is_text), self.text()),
            4 => format!("{} + {} {relation} {}", self.sender(is_number), self.number(), self.number()),
            5 => {
                let subject = self.operand(false, is_number);
                format!("{} {relation} {} OR {}", subject.text, self.comparand(&subject), self.comparand(&subject))
            }
            6 => format!("{} {}", self.sender(is_number), pick(&mut self.random, &["POSITIVE", "NEGATIVE", "= ZERO"])),
            7 => {
                let tests = ["NUMERIC", "ALPHABETIC", "ALPHABETIC-UPPER", "= SPACES", "> ZEROS", "= ALL 'A'"];
                format!("{} {}", self.sender(is_text), pick(&mut self.random, &tests))
            }
            8..=10 => self.condition_name(),
            11 => format!("NOT ({})", self.condition(depth - 1)),
            _ => {
                let operator = pick(&mut self.random, &["AND", "OR"]);
                format!("({}) {operator} ({})", self.condition(depth - 1), self.condition(depth - 1))
            }
        }
    }

    /// GnuCOBOL settles a comparison with a literal that is too long for the item as if the literal had no sign.
    fn comparand(&mut self, subject: &Operand) -> String {
        match (subject.item.class, self.random.u8(..4)) {
            (Class::Number(number), 0) => number.literal(&mut self.random),
            (_, 1) => self.small_literal().replace('-', ""),
            _ => self.sender(is_number),
        }
    }

    fn condition_name(&mut self) -> String {
        self.data.conditions[self.random.usize(..self.data.conditions.len())].clone()
    }

    pub fn number_item(&mut self) -> String {
        self.sender(is_number)
    }

    pub fn text_item(&mut self) -> String {
        self.sender(is_text)
    }

    fn number(&mut self) -> String {
        if self.random.u8(..4) == 0 { self.small_literal() } else { self.sender(is_number) }
    }

    pub fn small_literal(&mut self) -> String {
        let places = pick(&mut self.random, &[0, 0, 1, 2]);
        let number = Number { signed: true, ..Number::unsigned(3, places) };
        std::iter::repeat_with(|| number.literal(&mut self.random)).find(|it| it.contains(|it| it > '0')).unwrap()
    }

    fn text(&mut self) -> String {
        match self.random.u8(..4) {
            0 => self.pattern(),
            1 => {
                let whole = self.operand(false, is_text);
                self.part_of(&whole)
            }
            _ => self.sender(is_text),
        }
    }

    pub fn pattern(&mut self) -> String {
        let length = pick(&mut self.random, &[1, 1, 1, 2]);
        pictures::text(&mut self.random, length)
    }

    fn part_of(&mut self, whole: &Operand) -> String {
        let Class::Text { length, justified: false } = whole.item.class else { return whole.text.clone() };
        let start = self.random.usize(1..=length);
        match self.random.u8(..3) {
            0 if length > OCCURRENCES => format!("{}(SUB:2)", whole.text),
            1 => format!("{}({start}:)", whole.text),
            _ => format!("{}({start}:{})", whole.text, self.random.usize(1..=length + 1 - start)),
        }
    }

    fn sender(&mut self, fits: impl Fn(Class) -> bool) -> String {
        self.operand(false, fits).text
    }

    /// An item that shares no bytes with a receiver of the statement so far. There is always one.
    fn operand(&mut self, is_receiver: bool, fits: impl Fn(Class) -> bool) -> Operand {
        let suits = |item: &&Item| {
            fits(item.class) && (item.is_writable || !is_receiver) && !self.areas_in_use.contains(&item.area)
        };
        let item = self.random.choice(Vec::from_iter(self.data.items.iter().filter(suits))).unwrap().clone();
        self.areas_in_use.extend(is_receiver.then_some(item.area));
        let choices: [&[&str]; 2] = [&["1", "3", "4", "SUB", "SUB", "IX"], &["1", "2", "SUB"]];
        let choices = if item.name == self.data.items[item.area].name { &choices[..] } else { &choices[1..] };
        let subscripts = Vec::from_iter(choices.iter().take(item.subscripts).map(|it| pick(&mut self.random, it)));
        let text =
            if subscripts.is_empty() { item.name.clone() } else { format!("{}({})", item.name, subscripts.join(", ")) };
        Operand { text, item }
    }

    fn handler(&mut self, phrase: &str) -> String {
        format!(" ON {phrase} {} NOT ON {phrase} {}", self.trace(), self.trace())
    }

    fn show(&mut self, operands: &[&Operand]) -> String {
        let shown = operands.iter().map(|it| format!(" ' {}=' {} '|'", it.item.name, it.text));
        self.trace() + &String::from_iter(shown)
    }
}

fn is_number(class: Class) -> bool {
    matches!(class, Class::Number(_))
}

fn is_text(class: Class) -> bool {
    matches!(class, Class::Text { .. })
}

fn is_plain_text(class: Class) -> bool {
    matches!(class, Class::Text { justified: false, .. })
}
