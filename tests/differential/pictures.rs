//! Random pictures, and literals that fit them.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Number {
    pub whole: usize,
    pub places: usize,
    pub signed: bool,
    pub usage: &'static str,
}

impl Number {
    pub fn random(random: &mut Rng) -> Self {
        const USAGES: [&str; 12] = [
            "",
            "",
            "",
            "COMP-3",
            "COMP-3",
            "COMP",
            "COMP",
            "COMP-5",
            "COMP-6",
            "SIGN LEADING",
            "SIGN LEADING SEPARATE",
            "SIGN TRAILING SEPARATE",
        ];
        let usage = pick(random, &USAGES);
        let places = if random.bool() { 0 } else { random.usize(1..=4) };
        let whole = if random.u8(..6) == 0 { random.usize(1..=14) } else { random.usize(usize::from(places == 0)..=6) };
        Self { whole, places, signed: usage.starts_with("SIGN") || (usage != "COMP-6" && random.bool()), usage }
    }

    pub const fn unsigned(whole: usize, places: usize) -> Self {
        Self { whole, places, signed: false, usage: "" }
    }

    pub fn clauses(self) -> String {
        let part = |mark, count| if count == 0 { String::new() } else { format!("{mark}9({count})") };
        let sign = if self.signed { "S" } else { "" };
        format!("PIC {sign}{}{} {}", part("", self.whole), part("V", self.places), self.usage)
    }

    pub fn literal(self, random: &mut Rng) -> String {
        let count = random.usize(0..=self.whole);
        let (whole, places) = (digits(random, count), digits(random, self.places));
        let is_zero = whole.chars().chain(places.chars()).all(|digit| digit == '0');
        let sign = if self.signed && !is_zero && random.u8(..3) == 0 { "-" } else { "" };
        match (whole.is_empty(), places.is_empty()) {
            (true, true) => "0".into(),
            (false, true) => format!("{sign}{whole}"),
            (_, false) => format!("{sign}{whole}.{places}"),
        }
    }
}

/// Nines and zeros come often, for the sake of carries and zero suppression.
fn digits(random: &mut Rng, count: usize) -> String {
    (0..count).map(|_| char::from(pick(random, b"0001234556789999"))).collect()
}

/// The clauses of a numeric-edited item, and the values that fit it if GnuCOBOL would edit others wrongly.
pub fn edited(random: &mut Rng) -> (String, Option<Number>) {
    let (count, fraction) = (random.usize(1..=5), pick(random, &["", "", ".9", ".99", ".999"]));
    let fitting = |whole| Number { signed: true, ..Number::unsigned(whole, fraction.len().saturating_sub(1)) };
    let whole = match random.u8(..7) {
        0 => "9".repeat(count),
        1 => "Z".repeat(count) + "9",
        2 => "*".repeat(count) + "9",
        3 => "Z".repeat(count) + ",ZZ9",
        4 => "*".repeat(count) + ",**9",
        5 => format!("{}{}99", "9".repeat(count), pick(random, &["/", "B", "0", ","])),
        _ => {
            let symbol = pick(random, &["$", "+", "-"]);
            return (format!("PIC {}9{fraction}", symbol.repeat(count + 1)), Some(fitting(count + 1)));
        }
    };
    let blank = if !whole.contains('*') && random.u8(..6) == 0 { " BLANK WHEN ZERO" } else { "" };
    let signs = [
        ("", ""),
        ("", ""),
        ("", ""),
        ("", ""),
        ("-", ""),
        ("+", ""),
        ("", "-"),
        ("", "+"),
        ("", "CR"),
        ("", "DB"),
        ("$", ""),
    ];
    let (before, after) = pick(random, &signs);
    let is_plain = before.is_empty() && after.is_empty();
    (
        format!("PIC {before}{whole}{fraction}{after}{blank}"),
        (!is_plain).then(|| fitting(whole.matches(['9', 'Z', '*']).count())),
    )
}

/// Few characters, so that searches and comparisons often succeed.
pub fn text(random: &mut Rng, length: usize) -> String {
    format!("'{}'", String::from_iter((0..length).map(|_| char::from(pick(random, b"AAABBC  ,1a")))))
}

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}
