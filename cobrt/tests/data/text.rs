//! Moving and comparing text. Expected values follow from the standard's rules.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use cobrt::ascii::*;
use cobrt::charset::{Ascii, Charset, Cp037};
use cobrt::{Source, cp037, cp1140};

use crate::{check_fault, shown};

#[test]
fn comparison_pads_with_spaces() {
    #[track_caller]
    fn check(left: &str, right: impl Source<Ascii>, expected: Ordering) {
        let left = TextBuf::new(left);
        assert_eq!((left.partial_cmp(&right), left == right), (Some(expected), expected.is_eq()));
        assert_eq!(Collation::listing(b"").compare(&left, right), expected);
    }
    check("AB", "AB           ", Equal);
    check("AB           ", "AB", Equal);
    check("AB          C", "AB", Greater);
    check("AB", "AB\t", Greater);
    check("AB", "AC", Less);
    check("", SPACES, Equal);
    check("0000000001", ZEROS, Greater);
    check("ABABA", all("AB"), Equal);
    check("ABAA", all("AB"), Less);
    check("\0\0", LOW_VALUES, Equal);
    check("012", SignedPacked::<3>::new(-12), Equal);
}

#[test]
fn ebcdic_has_its_own_bytes_and_order() {
    use cp037::Text;
    assert_eq!(Text::<4>::new("a\"0").as_ref(), [0x81, 0x7F, 0xF0, 0x40]);
    assert!(Text::<1>::new("a") < "A" && Text::<1>::new("Z") < ZEROS && Text::<2>::new(QUOTES) == "\"\"");
    assert_eq!(shown(Text::<3>::new("é¬")), "é¬ ");
    assert_eq!(Text::<1>::new("€").as_ref(), [0x3F]);
    assert_eq!(cp1140::Text::<1>::new("€").as_ref(), [0x9F]);
    let long = "LONGER THAN ANY BUFFER ON THE STACK ".repeat(3);
    assert_eq!(Text::<200>::new(&long).trimmed(), long.trim());
}

#[test]
fn classes() {
    for (text, expected) in [
        ("123", [true, false, false, false, false]),
        ("12 ", [false; 5]),
        ("A B", [false, true, true, false, true]),
        ("a b", [false, true, false, true, false]),
        ("aB", [false, true, false, false, false]),
        ("A}", [false; 5]),
    ] {
        let text = cp037::TextBuf::new(text);
        let (upper, lower) = (text.is_alphabetic_upper(), text.is_alphabetic_lower());
        assert_eq!(
            [text.is_numeric(), text.is_alphabetic(), upper, lower, text.consists_of("AB ")],
            expected,
            "{text:?}"
        );
    }
}

#[test]
fn a_collation_orders_listed_characters_first() {
    const ORDER: Collation = Collation::listing(b"ZA");
    assert_eq!(["Z", "A", "\0", "B"].map(|text| ORDER.ordinal(&TextBuf::new(text))), [1, 2, 3, 68]);
    assert_eq!([2, 68, 0].map(|ordinal| ORDER.character(ordinal)), [*b"A", *b"B", *b"Z"]);
    assert_eq!(ORDER.compare(&TextBuf::new("BA"), "B"), Less);
}

#[test]
fn a_part_outside_its_text_is_a_fault() {
    let text = Text::<5>::default();
    assert_eq!([text.part(5, 1), text.tail(1), text.first(0)].map(Chars::length), [1, 5, 0]);
    check_fault("position 0 is outside 1 to 5", || text.part(0, 1));
    check_fault("position 6 is outside 1 to 5", || text.tail(6));
    check_fault("length 0 is outside 1 to 5", || text.part(1, 0));
    check_fault("length 6 is outside 0 to 5", || text.first(6));
    check_fault("bytes 1 to 3 are outside 1 to 2", || text.tail(4).view::<Text<3>>());
    let fault = check_fault("length 3 is outside 1 to 2", || text.part(4, 3));
    assert_eq!((fault.location.file(), fault.location.line()), (file!(), line!() - 1));
}

/// Text is read a word at a time, so each length has its own overlaps.
#[test]
fn searches_agree_with_those_of_str_at_every_length() {
    let mut rng = fastrand::Rng::with_seed(1);
    for length in (0..110_usize).flat_map(|length| [length; 20]) {
        let mut letters = |count| String::from_iter((0..count).map(|_| ['a', 'b', 'c', 'd', ' '][rng.usize(..5)]));
        let string = letters(length / 2) + &letters(length.div_ceil(2)).replace(['a', 'b', 'c'], " ");
        let text = TextBuf::new(&string);
        assert_eq!(text.key().as_str(), string.trim_end());
        for pattern in [1, 2, 3].map(&mut letters) {
            let expected = [string.find(&pattern).unwrap_or(length), string.matches(&pattern).count()];
            let found = [Scan::until(&pattern), Scan::all(&pattern)].map(|scan| text.count(scan) as usize);
            assert_eq!(found, expected, "{pattern:?} in {string:?}");
        }
    }
}

#[test]
fn only_the_letters_a_to_z_change_case() {
    const UPPER: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    fn check<C: Charset>() {
        let bytes = Vec::from_iter(0..=u8::MAX);
        for part in (1..40).flat_map(|length| bytes.chunks(length)) {
            let text = cobrt::Chars::<C>::from_bytes(part);
            let each = |change: fn(&u8) -> u8| part.iter().map(move |&it| C::PAGE.stored(change(&C::PAGE.latin1(it))));
            let (upper, lower) =
                (Vec::from_iter(each(u8::to_ascii_uppercase)), Vec::from_iter(each(u8::to_ascii_lowercase)));
            assert!(function::upper_case(text) == upper && function::lower_case(text) == lower, "{part:?}");
            let mut converted = text.to_owned();
            converted.convert(UPPER.to_lowercase(), UPPER);
            assert_eq!(converted, upper);
            converted.convert(UPPER, UPPER.to_lowercase());
            assert_eq!(converted, lower);
        }
    }
    check::<Ascii>();
    check::<Cp037>();
}
