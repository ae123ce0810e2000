//! Tells a dialect from the text of its programs.
//!
//! Each dialect has clues of several weights, and the one whose clues weigh most is chosen. One dialect is chosen for
//! all the files, since programs that call each other must agree on their character set.

use std::cmp::Reverse;

use super::Dialect;
use crate::source::{COMMENT_PARAGRAPHS, decode, sequence_number};

/// A dialect, and the heaviest of the clues that led to it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inference {
    pub dialect: &'static Dialect,
    /// The position of the file among those given.
    pub file: usize,
    /// Counted from 1.
    pub line: usize,
    pub clue: String,
}

/// Phrases separated by commas. In a word of one, `#` is a digit, and a `*` at either end is any characters. A literal
/// is spelt `"`, and the start of a file `^`. However often its phrases occur, a row counts once.
type Clues = &'static [(u32, &'static str)];

/// On a tie, the earlier wins.
const CLUES: [(&Dialect, Clues); 6] = [
    (
        &Dialect::GNUCOBOL,
        &[
            (12, ">>SOURCE, SOURCEFORMAT, *-COMPUTER GNU*, FROM COMMAND-LINE, FROM ARGUMENT-*, FROM ENVIRONMENT*"),
            (12, "SCREEN SECTION, BINARY-LONG, BINARY-CHAR, UPON SYSERR, *-COMPUTER IBM-PC*"),
            (12, "LINE SEQUENTIAL"),
            (6, "ASSIGN TO \", ASSIGN \""),
            (3, ANS85),
        ],
    ),
    (
        &Dialect::IBM,
        &[
            (10, "*-COMPUTER IBM-3#0*, *-COMPUTER IBM-####*, *-COMPUTER IBM-Z*, *-COMPUTER IBM-S390*, *-COMPUTER Z-OS"),
            (10, "EXEC CICS, EXEC DLI"),
            (10, "EXEC IGYWC*, EXEC COBUC*, EXEC COB2UC*, EXEC PGM=IGYCRCTL, EXEC PGM=IKFCBL00"),
            (6, "TO UT-S-*, TO UR-S-*, TO DA-S-*, TO UT-####-S-*, TO UR-####*, TO DA-####-*"),
            (4, OPTION_CARD),
            (2, RECORDING_MODE),
            (4, "EXEC PGM=*, EXEC PROC=*, DD DSN=*, DD SYSOUT=*"),
            (2, "BLOCK CONTAINS 0, BLOCK 0"),
            (2, LISTING),
            (3, ANS85),
        ],
    ),
    (
        &Dialect::IBM_DOS,
        &[
            (20, "SYS###-UR-*, SYS###-UT-*, SYS###-DA-*"),
            (11, "*-COMPUTER IBM-360*"),
            (11, "// ASSGN, // DLBL, // TLBL, // UPSI, // EXEC FCOBOL"),
            (4, "// EXEC"),
            (4, OPTION_CARD),
            (4, "^ BASIS, COM-REG, NOMINAL KEY, AFTER POSITIONING, TRACK-AREA, AND EVERY"),
            (2, RECORDING_MODE),
            (2, LISTING),
            (2, IBM_VERBS),
            (2, ANS68),
        ],
    ),
    (
        &Dialect::OS3,
        &[
            (30, "*-COMPUTER UNIVAC*, *-COMPUTER OUK-90*"),
            (30, "DISC-84##, SYSCHAN-*, SYSSWCH*, SYSCONSOLE, SYSERR-#*, FOR FORM-OVERFLOW"),
            (30, "// DVC, // LFD, // FIN, /$"),
            (12, "\" DISC, \" TAPE, \" TAPE-6, \" CARD-READER*, \" CARD-PUNCH, \" PRINTER, SYMBOLIC KEY, INCLUDE \""),
            (2, RECORDING_MODE),
            (2, IBM_VERBS),
            (2, ANS68),
        ],
    ),
    (
        &Dialect::BURROUGHS,
        &[
            (30, "*-COMPUTER B-####, *-COMPUTER B####, *-COMPUTER BURROUGHS*"),
            (11, "$ SET, $SET ANSI74"),
            (12, "SPO IS, UPON SPO, DISKPACK*, WITH CRUNCH, SORT DISK, I-O SECTION, UPPER-BOUND, SAVE-FACTOR"),
            (12, "VA \", PC X, PC 9, OC # TIMES, PREPARED FOR B*, PIC J9*"),
            (2, ANS68),
        ],
    ),
    (
        &Dialect::DATAPOINT,
        &[
            (30, "*-COMPUTER DATAPOINT*"),
            (12, "USAGE DATABUS, IS DATABUS, SERVO-PRINTER, OF MAIN-NAME, IS APOSTROPHE, USING DEBUGGER"),
            (2, ANS68),
        ],
    ),
];

const ANS85: &str = "END-IF, END-PERFORM, END-EVALUATE, END-READ";
const ANS68: &str = "EXAMINE * TALLYING, EXAMINE * REPLACING, ACTUAL KEY, NOTE THIS, NOTE THE, NOTE THAT";
const IBM_VERBS: &str = "READY TRACE, EXHIBIT CHANGED, TRANSFORM * CHARACTERS, OTHERWISE MOVE, ENTER LINKAGE";
const OPTION_CARD: &str = "^ CBL, ^ PROCESS";
const RECORDING_MODE: &str = "RECORDING MODE F, RECORDING MODE IS F, RECORDING F";
const LISTING: &str = "EJECT";

/// The least weight that tells against the default.
const ENOUGH: u32 = 2;

impl Dialect {
    /// The dialect that the source files, and any job control among them, point to, if any does.
    pub fn infer<'a>(files: impl IntoIterator<Item = &'a [u8]>) -> Option<Inference> {
        let files: Vec<_> = files.into_iter().map(words).collect();
        let mut best: Option<(u32, Inference)> = None;
        for (dialect, clues) in CLUES {
            let found = clues.iter().filter_map(|&(weight, phrases)| Some((weight, find(dialect, phrases, &files)?)));
            let found = Vec::from_iter(found);
            let total = found.iter().map(|(weight, _)| weight).sum();
            if total >= ENOUGH && best.as_ref().is_none_or(|(most, _)| total > *most) {
                best = found.into_iter().min_by_key(|(weight, _)| Reverse(*weight)).map(|(_, clue)| (total, clue));
            }
        }
        best.map(|(_, inference)| inference)
    }
}

fn find(dialect: &'static Dialect, phrases: &str, files: &[Vec<(usize, String)>]) -> Option<Inference> {
    let phrases: Vec<Vec<&str>> = phrases.split(", ").map(|phrase| phrase.split(' ').collect()).collect();
    files.iter().enumerate().find_map(|(file, words)| {
        let mut candidates = phrases.iter().flat_map(|phrase| words.windows(phrase.len()).map(move |it| (phrase, it)));
        let (_, found) = candidates.find(|(phrase, it)| phrase.iter().zip(*it).all(|(a, (_, b))| fits(a, b)))?;
        let clue = Vec::from_iter(found.iter().map(|(_, word)| word.as_str()).filter(|&word| word != "^")).join(" ");
        Some(Inference { dialect, file, line: found[0].0, clue })
    })
}

fn fits(pattern: &str, word: &str) -> bool {
    let core = pattern.trim_matches('*').as_bytes();
    let word = word.as_bytes();
    let part = match (pattern.starts_with('*'), pattern.ends_with('*')) {
        (true, _) => word.len().checked_sub(core.len()).map(|start| &word[start..]),
        (false, true) => word.get(..core.len()),
        (false, false) => Some(word).filter(|word| word.len() == core.len()),
    };
    part.is_some_and(|part| core.iter().zip(part).all(|(a, b)| a == b || (*a == b'#' && b.is_ascii_digit())))
}

/// The words of a file outside its comments, each with its line.
fn words(bytes: &[u8]) -> Vec<(usize, String)> {
    let mut words: Vec<(usize, String)> = Vec::new();
    for (number, line) in (1..).zip(decode(bytes).unwrap_or_default()) {
        let line = line.to_ascii_uppercase();
        let is_numbered = sequence_number(&line).is_some();
        let card = line.split("*>").next().unwrap_or_default().chars().take(72);
        let card: String = card.skip(if is_numbered { 6 } else { 0 }).collect();
        let is_remark = COMMENT_PARAGRAPHS.iter().any(|header| card.trim_start().starts_with(header));
        if is_remark || matches!(line.chars().nth(6), Some('*' | '/')) {
            continue;
        }
        if words.is_empty() && !card.trim().is_empty() {
            words.push((number, "^".into()));
        }
        for (index, part) in card.split(['"', '\'']).enumerate() {
            let part = if index % 2 == 0 { part } else { "\"" };
            let pieces = part.split([' ', '.', ',', ';', '(', ')']).filter(|word| !word.is_empty());
            words.extend(pieces.map(|word| (number, word.to_owned())));
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(lines: &[&str], expected: Option<(&str, &str)>) {
        let source: String = lines.iter().map(|line| format!("000100{line}\n")).collect();
        let found = Dialect::infer([source.as_bytes()]);
        assert_eq!(found.as_ref().map(|found| (found.dialect.name, found.clue.as_str())), expected);
    }

    #[test]
    fn the_heaviest_clues_decide() {
        check(&[" SOURCE-COMPUTER. IBM-360-F40."], Some(("ibm-dos", "SOURCE-COMPUTER IBM-360-F40")));
        check(&[" OBJECT-COMPUTER.", "     IBM-370."], Some(("ibm", "OBJECT-COMPUTER IBM-370")));
        check(&[" SOURCE-COMPUTER. IBM-370.", " ASSIGN TO SYS005-UR-1403-S."], Some(("ibm-dos", "SYS005-UR-1403-S")));
        check(&[" SOURCE-COMPUTER. IBM-360 F30.", " ASSIGN TO 'X' PRINTER."], Some(("os3", "\" PRINTER")));
        check(&[" CBL TRUNC(BIN)", " END-IF"], Some(("ibm", "CBL")));
        check(&[" CBL QUOTE", " EXAMINE A TALLYING ALL 1"], Some(("ibm-dos", "CBL")));
        check(&[" END-IF", " BLOCK CONTAINS 0 RECORDS"], Some(("ibm", "END-IF")));
        check(&[" END-IF", " RECORDING F", " ASSIGN TO 'a.txt'."], Some(("gnucobol", "ASSIGN TO \"")));
        check(&[" SYSSWCH-1 IS A"], Some(("os3", "SYSSWCH-1")));
        check(&["$ SET ANSI74"], Some(("burroughs", "$ SET")));
        check(&[" ASSIGN TO SERVO-PRINTER."], Some(("datapoint", "SERVO-PRINTER")));
        check(&[" SOURCE-COMPUTER. IBM-370.", " LINE SEQUENTIAL"], Some(("gnucobol", "LINE SEQUENTIAL")));
    }

    #[test]
    fn job_control_points_to_a_mainframe() {
        let found = Dialect::infer([&b"           END-IF"[..], b"//PAY     JOB 1\n//STEP1   EXEC PGM=PAY"]).unwrap();
        assert_eq!((found.dialect.name, found.file, found.line), ("ibm", 1, 2));
    }

    #[test]
    fn comments_and_literals_are_no_clues() {
        check(&["* READY TRACE", " AUTHOR. SYSCONSOLE.", " DISPLAY 'SERVO-PRINTER'."], None);
    }
}
