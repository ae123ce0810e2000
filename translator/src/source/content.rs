//! Tells programs, copybooks and other files apart by what they hold.

use std::path::Path;

use super::cards::starts_with_word;
use super::decode::decode;
use super::format::split_at_column;

const PROGRAM_EXTENSIONS: [&str; 3] = ["cbl", "cob", "cobol"];
const HEADERS: [&str; 5] = ["IDENTIFICATION DIVISION", "ID DIVISION", "PROGRAM-ID", "FUNCTION-ID", "BASIS"];
/// What may come before a program's header.
const PREAMBLE: [&str; 9] = ["CBL", "PROCESS", "EJECT", "SKIP1", "SKIP2", "SKIP3", "TITLE", "REPLACE", "COPY"];
const COPYBOOK_STARTS: &str = "FD SD RD SELECT COPY EXEC MOVE PERFORM IF EVALUATE CALL DISPLAY COMPUTE ADD INITIALIZE";

/// Whether the file holds a program. Its header must come first, unless the file is named as a program.
///
/// What is so named and is not text counts too, so that it gets its error.
pub fn is_program(path: &Path, bytes: &[u8]) -> bool {
    let extension = path.extension().unwrap_or_default();
    let is_named = PROGRAM_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
    let Some(lines) = decode(bytes) else { return is_named };
    let mut lines = code(&lines).filter(|line| !starts_with_any(line, &PREAMBLE));
    match lines.next() {
        Some(first) if starts_with_any(first, &HEADERS) => true,
        _ => is_named && lines.any(|line| starts_with_any(line, &HEADERS[..4])),
    }
}

/// Whether the file starts as an entry, a statement or a paragraph does.
pub(super) fn could_be_copybook(bytes: &[u8]) -> bool {
    let is_start = |text: &str| {
        let (first, rest) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
        let is_name = |name: &str| name.chars().all(|character| character.is_alphanumeric() || character == '-');
        (first.len() <= 2 && first.parse::<u8>().is_ok() && !rest.is_empty())
            || COPYBOOK_STARTS.split(' ').any(|word| first.eq_ignore_ascii_case(word))
            || first.strip_suffix('.').is_some_and(is_name)
            || starts_with_word(rest.trim_start(), "SECTION")
    };
    decode(bytes).is_some_and(|lines| code(&lines).next().is_some_and(|line| readings(line).into_iter().any(is_start)))
}

/// The lines that are no comment or directive in any format.
fn code(lines: &[String]) -> impl Iterator<Item = &str> {
    lines.iter().map(String::as_str).filter(|line| {
        let card = split_at_column(split_at_column(line, 72).0, 6).1;
        let is_aside = |text: &str| text.trim_start().starts_with(['*', '$']) || text.trim_start().starts_with(">>");
        !(card.trim().is_empty() || card.starts_with('/') || is_aside(line) || is_aside(card))
    })
}

/// The text of a line in free and in fixed format.
fn readings(line: &str) -> [&str; 2] {
    [line, split_at_column(line, 6).1]
}

fn starts_with_any(line: &str, phrases: &[&str]) -> bool {
    readings(line).iter().any(|text| {
        let start = Vec::from_iter(text.split_whitespace().take(2)).join(" ");
        phrases.iter().any(|phrase| starts_with_word(&start, phrase))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn programs_are_told_by_content() {
        for (name, text, expected) in [
            ("PAY", "000100* Pay.\n CBL APOST\n000200 ID  DIVISION.", true),
            ("pay.txt", "*> Pay.\n>>SOURCE FREE\nprogram-id. pay.", true),
            ("pay.cbl", "REPLACE\n  ==A== BY ==B==.\nPROGRAM-ID. PAY.", true),
            ("pay.cbl", "      * PROGRAM-ID. PAY.\n       01 WS-PROGRAM-ID PIC X.", false),
            ("pay.md", "# Paying\n\n    IDENTIFICATION DIVISION.", false),
            ("pay.jcl", "//PAY JOB 1\n       IDENTIFICATION DIVISION.", false),
        ] {
            assert_eq!(is_program(Path::new(name), text.as_bytes()), expected, "{text}");
        }
    }
}
