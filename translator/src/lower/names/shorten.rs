//! Drops the parts of COBOL names that Rust says in other ways: paragraph numbers, and the prefixes of records.

/// Prefixes that say in which section a record is.
const SECTION_TAGS: [&str; 11] = ["WS", "W", "WK", "WRK", "WSS", "LS", "LK", "L", "LNK", "LINK", "WA"];
const PARAGRAPH_TAGS: [&str; 3] = ["-PARA", "-PARAGRAPH", "-SECTION"];

/// A paragraph's name without the number that orders it: `200-PAY` is `PAY`, and `B100-A-READ-PARA` is `READ`.
pub fn without_number(name: &str) -> &str {
    let is_number = |word: &str| {
        let digits = word.trim_start_matches(|it: char| it.is_ascii_alphabetic());
        let letters = word.len() - digits.len();
        let digits =
            digits.strip_suffix(|it: char| it.is_ascii_alphabetic()).filter(|_| letters == 0).unwrap_or(digits);
        letters <= 2 && digits.len() > letters && digits.bytes().all(|it| it.is_ascii_digit())
    };
    let mut rest = name;
    while let Some((first, after)) = rest.split_once('-')
        && (is_number(first) || (first.len() <= 1 && rest.len() < name.len()))
    {
        rest = after;
    }
    let rest = PARAGRAPH_TAGS.iter().find_map(|tag| rest.strip_suffix(tag)).filter(|it| it.len() > 2).unwrap_or(rest);
    if is_word(rest) { rest } else { name }
}

/// A name that must keep its number, with that at the end: `200-PAY` is `PAY-200`.
pub fn number_last(name: &str) -> String {
    match name.split_once('-') {
        Some((number, rest)) if number.starts_with(|it: char| it.is_ascii_digit()) => format!("{rest}-{number}"),
        _ => name.into(),
    }
}

/// A record's name without a prefix such as `WS-`.
pub fn without_section(name: &str) -> &str {
    match name.split_once('-') {
        Some((tag, rest)) if SECTION_TAGS.contains(&tag) && is_word(rest) => rest,
        _ => name,
    }
}

/// The names of the members of `group` without the leading words that they have in common.
///
/// A word goes if most of them have it, and it only labels them: it is a short tag, it recalls the group's name, or so
/// many have it that it can hardly mean more.
pub fn without_prefix<'a>(group: &str, names: &[&'a str]) -> Vec<&'a str> {
    let (mut rests, mut sharing) = (names.to_vec(), Vec::from_iter(0..names.len()));
    let first_word = |name: &'a str| name.split_once('-').map(|(word, _)| word);
    for position in 0.. {
        let mut words = Vec::from_iter(sharing.iter().filter_map(|&index| first_word(rests[index])));
        words.sort_unstable();
        let Some(run) = words.chunk_by(|a, b| a == b).max_by_key(|run| run.len()) else { break };
        let (word, count) = (run[0], run.len());
        let is_tag = position == 0 && (count >= 4 || (count >= 2 && word.len() <= 3) || SECTION_TAGS.contains(&word));
        let is_common = if position == 0 { count * 2 > names.len() } else { count == sharing.len() };
        if !is_common || !(is_tag || recalls(word, group)) {
            break;
        }
        sharing.retain(|&index| first_word(rests[index]) == Some(word) && is_word(&rests[index][word.len() + 1..]));
        sharing.iter().for_each(|&index| rests[index] = &rests[index][word.len() + 1..]);
    }
    rests
}

/// A condition-name without a first word that only recalls its record, as `ACCT-OPEN` does `ACCOUNT-RECORD`.
pub fn without_record<'a>(record: &str, name: &'a str) -> &'a str {
    match name.split_once('-') {
        Some((word, rest)) if word.len() > 2 && rest.len() > 2 && recalls(word, record) && is_word(rest) => rest,
        _ => name,
    }
}

/// Whether `word` is in `name` or abbreviates a part of it, as `ACCT` does `ACCOUNT-RECORD`.
fn recalls(word: &str, name: &str) -> bool {
    name.split('-').any(|part| {
        let mut letters = part.chars();
        part.chars().next() == word.chars().next() && word.chars().all(|wanted| letters.any(|it| it == wanted))
    })
}

/// Whether what is left can stand alone as a name.
fn is_word(rest: &str) -> bool {
    rest.starts_with(|it: char| it.is_ascii_alphabetic()) && !super::is_keyword(&rest.to_ascii_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_paragraph_loses_its_number() {
        let names =
            ["200-PAY", "B100-READ", "AA010-GO-ON", "1500-A-LOOKUP", "10-20-SUM-PARA", "010A-X", "D2-X", "90-LOOP"];
        assert_eq!(names.map(without_number), ["PAY", "READ", "GO-ON", "LOOKUP", "SUM", "X", "D2-X", "90-LOOP"]);
    }

    #[test]
    fn members_lose_only_a_prefix_that_labels_them() {
        let check = |group, names: &str, expected: &str| {
            assert_eq!(without_prefix(group, &Vec::from_iter(names.split(' '))).join(" "), expected);
        };
        check("ACCOUNT-RECORD", "ACCT-ID ACCT-TYPE ACCT-OPEN-DATE", "ID ACCT-TYPE OPEN-DATE");
        check("WS-COUNTERS", "WS-READ-COUNT WS-READ-ERRORS", "READ-COUNT READ-ERRORS");
        check("CUST-ADDR", "CUST-ADDR-LINE-1 CUST-ADDR-ZIP", "LINE-1 ZIP");
        check("HEADING", "PAGE-TITLE PAGE-NUMBER", "PAGE-TITLE PAGE-NUMBER");
        check("LINES", "LINE-1 LINE-2", "LINE-1 LINE-2");
        check("DETAIL", "DL-NAME DL-AMOUNT CARRIAGE", "NAME AMOUNT CARRIAGE");
    }
}
