//! `INSPECT`, `STRING` and `UNSTRING`.

use cobrt::ascii::*;
use cobrt::charset::Ascii;
use fastrand::Rng;

#[track_caller]
fn check_replace<const N: usize>(text: &str, scans: [Scan<Ascii>; N], expected: &str) {
    let mut text = TextBuf::new(text);
    text.replace(scans);
    assert_eq!(text, expected);
}

#[test]
fn replacing() {
    check_replace("AABAABAA", [Scan::leading("A").by("X"), Scan::all("AB").by("--")], "XXBA--AA");
    check_replace("AABAABAA", [Scan::all("AB").by("--"), Scan::leading("A").by("X")], "X--A--AA");
    check_replace(
        "AABAABAA",
        [Scan::first("A").by("X").after("B"), Scan::characters().by(".").before("B")],
        "..BXABAA",
    );
    check_replace("AABAABAA", [Scan::trailing("A").by("X")], "AABAABXX");
    check_replace("ABAACAAA", [Scan::all("A").by("X").before("C").after("B")], "ABXXCAAA");
    check_replace("ABAB", [Scan::all("AB").by(ZEROS).after("Z")], "ABAB");
    check_replace("ABAB", [Scan::all("AB").by(ZEROS).before("Z")], "0000");
}

#[test]
fn converting() {
    let mut text = Text::<7>::new("ABC/ABC");
    text.convert("ABA", "BAZ");
    assert_eq!(text, "BAC/BAC");
    text.convert_within("AB", SPACES, Scan::characters().after("/"));
    assert_eq!(text, "BAC/  C");
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Characters,
    All,
    Leading,
    First,
}

#[derive(Debug)]
struct Operand {
    kind: Kind,
    pattern: String,
    before: Option<String>,
    after: Option<String>,
}

impl Operand {
    fn random(rng: &mut Rng) -> Self {
        let kind = [Kind::Characters, Kind::All, Kind::Leading, Kind::First][rng.usize(..4)];
        let pattern = letters(rng, if kind == Kind::Characters { 1..2 } else { 1..3 });
        let [before, after] = [(); 2].map(|()| (rng.u8(..3) == 0).then(|| letters(rng, 1..4)));
        Self { kind, pattern, before, after }
    }

    fn scan(&self, replacement: &str) -> Scan<Ascii> {
        let scan = match self.kind {
            Kind::Characters => Scan::characters(),
            Kind::All => Scan::all(&self.pattern),
            Kind::Leading => Scan::leading(&self.pattern),
            Kind::First => Scan::first(&self.pattern),
        };
        let scan = self.before.iter().fold(scan, Scan::before);
        self.after.iter().fold(scan, Scan::after).by(replacement)
    }
}

fn letters(rng: &mut Rng, lengths: std::ops::Range<usize>) -> String {
    (0..rng.usize(lengths)).map(|_| rng.char('A'..='C')).collect()
}

/// The standard's comparison cycle, one position at a time. Each match is replaced by the index of its operand.
fn model(text: &str, operands: &[Operand]) -> (String, Vec<i64>) {
    let (mut replaced, mut counts, mut is_spent) =
        (String::new(), vec![0; operands.len()], vec![false; operands.len()]);
    while let position = replaced.len()
        && position < text.len()
    {
        let has_begun = |operand: &Operand| operand.after.as_ref().is_none_or(|after| text[..position].contains(after));
        let winner = operands.iter().zip(&is_spent).position(|(operand, is_spent)| {
            let end = operand.before.as_ref().and_then(|before| text.find(before)).unwrap_or(text.len());
            let fits = !is_spent && has_begun(operand) && position + operand.pattern.len() <= end;
            fits && (operand.kind == Kind::Characters || text[position..].starts_with(&operand.pattern))
        });
        for (index, operand) in operands.iter().enumerate() {
            let has_won = winner == Some(index);
            is_spent[index] |=
                if has_won { operand.kind == Kind::First } else { operand.kind == Kind::Leading && has_begun(operand) };
        }
        if let Some(index) = winner {
            counts[index] += 1;
            replaced += &index.to_string().repeat(operands[index].pattern.len());
        } else {
            replaced += &text[position..=position];
        }
    }
    (replaced, counts)
}

#[test]
fn scans_compete_as_in_the_comparison_cycle() {
    let mut rng = Rng::with_seed(3);
    for round in 0..2000 {
        let text = letters(&mut rng, if round % 20 == 0 { 90..130 } else { 1..20 });
        let operands = [(); 3].map(|()| Operand::random(&mut rng));
        let scans = [0, 1, 2].map(|index| operands[index].scan(&index.to_string()));

        let (replaced, counts) = model(&text, &operands);
        assert_eq!(TextBuf::new(&text).tally(scans.clone()), *counts, "{text} {operands:?}");
        check_replace(&text, scans.clone(), &replaced);

        let ((replaced, counts), [scan, ..]) = (model(&text, &operands[..1]), scans);
        assert_eq!(TextBuf::new(&text).count(scan.clone()), counts[0], "{text} {operands:?}");
        check_replace(&text, [scan], &replaced);
    }
}

/// These follow from the standard's rules, as do the cases of `UNSTRING`.
#[test]
fn string() {
    for (start, expected, pointer, overflowed) in [
        (1, "AB07..", 5, false),
        (3, "..AB07", 7, false),
        (4, "...AB0", 7, true),
        (0, "......", 0, true),
        (7, "......", 7, true),
    ] {
        let mut text = Text::<6>::new(all("."));
        let end =
            text.string_at(start).push_until("AB--C", "--").push(ZEROS).push_until(Packed::<1>::new(7), "Z").end();
        assert_eq!((text.to_string().as_str(), end.pointer, end.overflowed), (expected, pointer, overflowed));
    }
}

#[test]
fn unstring() {
    for (text, start, expected, pointer, overflowed) in [
        ("A;;B", 1, "A<;><;>B<>", 5, false),
        ("A   B;", 1, "A< >B<;>", 7, false),
        ("A;-B;C", 1, "A<;->B<;>C<>", 7, false),
        ("A B C D", 1, "A< >B< >C< >", 7, true),
        ("A B", 3, "B<>", 4, false),
        ("A B", 4, "", 4, true),
        ("A B", 0, "", 0, true),
    ] {
        let text = TextBuf::new(text);
        let mut fields =
            text.unstring([Delimiter::one(";-"), Delimiter::all(SPACES), Delimiter::one(";")]).starting_at(start);
        let found: Vec<_> = (0..3)
            .filter_map(|_| fields.next_field())
            .map(|field| format!("{}<{}>", field.text, field.delimiter))
            .collect();
        assert_eq!((found.concat().as_str(), fields.pointer(), fields.overflowed()), (expected, pointer, overflowed));
        assert_eq!(fields.count(), found.len() as i64);
    }
}

#[test]
fn unstring_without_delimiters_fills_each_receiver() {
    let (text, mut parts) = (Text::<5>::new("ABCDE"), Table::<Text<3>, 3>::repeat(Text::new("***")));
    let mut fields = text.unstring([]);
    parts.iter_mut().for_each(|part| fields.next_into(part));
    assert_eq!((parts.chars().to_string().as_str(), fields.count()), ("ABCDE ***", 2));
}
