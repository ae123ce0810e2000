//! Finds the names that a file declares, before anything knows which of its words are reserved.

use foldhash::HashSet;

use crate::source::{Word, WordKind};

/// Words that are followed by the name of a file or a report.
const INTRODUCERS: [&str; 3] = ["FD", "SD", "RD"];
/// Words that end a list of index-names.
const CLAUSES: [&str; 12] =
    ["PIC", "PICTURE", "USAGE", "VALUE", "REDEFINES", "OCCURS", "BINARY", "COMP", "COMP-1", "COMP-2", "COMP-3", "PC"];

pub(super) fn declared_names(words: &[Word]) -> HashSet<String> {
    let words: Vec<&Word> = words.iter().filter(|word| word.kind != WordKind::Comment).collect();
    let mut names: Vec<&Word> = Vec::new();
    let (mut in_special_names, mut in_procedures) = (false, false);
    for entry in words.split(|word| word.kind == WordKind::Period) {
        let after =
            |keyword: &'static str| entry.windows(2).filter(move |pair| pair[0].is(keyword)).map(|pair| pair[1]);
        match entry {
            [only] if only.is("SPECIAL-NAMES") => in_special_names = true,
            [_, second, ..] if second.is("SECTION") || second.is("DIVISION") => {
                in_special_names = false;
                in_procedures |= entry[0].is("PROCEDURE");
                names.extend((in_procedures && second.is("SECTION")).then_some(entry[0]));
            }
            // One word is a header, unless it is one of the verbs that need no operand.
            [only] if only.is("GOBACK") || ((only.is("CONTINUE") || only.is("COMMIT")) && !only.span.in_area_a()) => {}
            [only] => names.push(only),
            _ if in_special_names => {
                let clauses = entry.windows(3).filter(|clause| clause[1].is("IS"));
                names.extend(clauses.map(|clause| if is_alphabet(clause[2]) { clause[0] } else { clause[2] }));
            }
            [level, name, rest @ ..] if level.text.bytes().all(|byte| byte.is_ascii_digit()) => {
                let has_picture = rest.iter().any(|word| ["PIC", "PICTURE", "PC"].iter().any(|it| word.is(it)));
                names.extend(
                    Some(name).filter(|name| !name.text.starts_with("COMP-") && (has_picture || !name.is("PC"))),
                );
                let indexes = rest.iter().skip_while(|word| !word.is("INDEXED"));
                names.extend(indexes.take_while(|word| !CLAUSES.iter().any(|clause| word.is(clause))));
            }
            _ => {
                names.extend(INTRODUCERS.into_iter().flat_map(after));
                let is_exit = |word: &Word| word.is("HERE") && entry.iter().any(|other| other.is("EXIT"));
                names.extend(after("PERFORM").filter(|name| !is_exit(name)));
                names.extend(entry.windows(3).filter(|it| it[0].is("GO") && it[1].is("TO")).map(|it| it[2]));
            }
        }
    }
    names.into_iter().filter(|word| word.kind == WordKind::Plain).map(|word| word.text.to_ascii_uppercase()).collect()
}

fn is_alphabet(word: &Word) -> bool {
    word.kind == WordKind::Literal || ["NATIVE", "STANDARD-1", "ASCII", "BCL"].iter().any(|alphabet| word.is(alphabet))
}
