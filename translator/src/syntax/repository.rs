//! The REPOSITORY paragraph, which lets a program leave out the word FUNCTION, and the quotes round a program's name.
//!
//! The paragraph is taken out of the tokens and what was left out is put back, so the grammar knows of neither.

use foldhash::{HashMap, HashSet};

use super::token::{Token, TokenKind};
use crate::diagnostics::{Code, Diagnostic};

/// What `FUNCTION ALL INTRINSIC` stands for.
const INTRINSICS: &str = "
    ABS ACOS ANNUITY ASIN ATAN BOOLEAN-OF-INTEGER BYTE-LENGTH CHAR CHAR-NATIONAL COMBINED-DATETIME CONCAT
    CONCATENATE CONTENT-LENGTH CONTENT-OF COS CURRENCY-SYMBOL CURRENT-DATE DATE-OF-INTEGER DATE-TO-YYYYMMDD
    DAY-OF-INTEGER DAY-TO-YYYYDDD DISPLAY-OF E EXCEPTION-FILE EXCEPTION-FILE-N EXCEPTION-LOCATION
    EXCEPTION-LOCATION-N EXCEPTION-STATEMENT EXCEPTION-STATUS EXP EXP10 FACTORIAL FORMATTED-CURRENT-DATE
    FORMATTED-DATE FORMATTED-DATETIME FORMATTED-TIME FRACTION-PART HIGHEST-ALGEBRAIC INTEGER INTEGER-OF-BOOLEAN
    INTEGER-OF-DATE INTEGER-OF-DAY INTEGER-OF-FORMATTED-DATE INTEGER-PART LENGTH LENGTH-AN LOCALE-COMPARE
    LOCALE-DATE LOCALE-TIME LOCALE-TIME-FROM-SECONDS LOG LOG10 LOWER-CASE LOWEST-ALGEBRAIC MAX MEAN MEDIAN MIDRANGE
    MIN MOD MODULE-CALLER-ID MODULE-DATE MODULE-FORMATTED-DATE MODULE-ID MODULE-PATH MODULE-SOURCE MODULE-TIME
    MONETARY-DECIMAL-POINT MONETARY-THOUSANDS-SEPARATOR NATIONAL-OF NUMERIC-DECIMAL-POINT
    NUMERIC-THOUSANDS-SEPARATOR NUMVAL NUMVAL-C NUMVAL-F ORD ORD-MAX ORD-MIN PI PRESENT-VALUE RANDOM RANGE REM
    REVERSE SECONDS-FROM-FORMATTED-TIME SECONDS-PAST-MIDNIGHT SIGN SIN SQRT STANDARD-COMPARE STANDARD-DEVIATION
    STORED-CHAR-LENGTH SUBSTITUTE SUBSTITUTE-CASE SUM TAN TEST-DATE-YYYYMMDD TEST-DAY-YYYYDDD
    TEST-FORMATTED-DATETIME TEST-NUMVAL TEST-NUMVAL-C TEST-NUMVAL-F TRIM UPPER-CASE VARIANCE WHEN-COMPILED
    YEAR-TO-YYYY
";
const SPECIFIERS: [&str; 4] = ["FUNCTION", "PROGRAM", "CLASS", "INTERFACE"];

pub(crate) fn is_intrinsic(name: &str) -> bool {
    INTRINSICS.split_ascii_whitespace().any(|known| known == name)
}

/// What a name in the paragraph stands for. A function or a program comes with the name that it has outside.
pub(super) enum Meaning {
    Intrinsic,
    Function(String),
    Program(String),
    Class,
}

/// What the paragraphs of the programs that are open have said.
#[derive(Default)]
pub(super) struct Repository {
    names: HashMap<String, Meaning>,
    open_programs: usize,
    in_configuration: bool,
    in_procedures: bool,
}

impl Repository {
    /// If `rest` starts with the paragraph, notes what it says and returns its length.
    pub fn paragraph(&mut self, rest: &[Token], diagnostics: &mut Vec<Diagnostic>) -> Option<usize> {
        self.follow_headers(rest);
        let [header, period, entry @ ..] = rest else { return None };
        let is_header = header.is("REPOSITORY") && (self.in_configuration || header.kind == TokenKind::Reserved);
        if !is_header || period.kind != TokenKind::Period {
            return None;
        }
        let mut length = 0;
        while let Some(kind) = entry.get(length).filter(|token| token.is_any(&SPECIFIERS)) {
            let rest = &entry[length + 1..];
            let is_end = |token: &Token| token.kind == TokenKind::Period || token.is_any(&SPECIFIERS);
            let specifier = &rest[..rest.iter().position(is_end).unwrap_or(rest.len())];
            diagnostics.extend(self.specify(kind, specifier).err());
            length += 1 + specifier.len();
            length += usize::from(entry.get(length).is_some_and(|token| token.kind == TokenKind::Period));
        }
        Some(2 + length)
    }

    /// What the first word of `rest` stands for, if the paragraph has said.
    pub fn meaning(&self, rest: &[Token], declared: &HashSet<String>) -> Option<&Meaning> {
        let token = &rest[0];
        if !self.in_procedures || self.names.is_empty() || !matches!(token.kind, TokenKind::Name | TokenKind::Reserved)
        {
            return None;
        }
        let name = token.text.to_ascii_uppercase();
        let is_free =
            || !declared.contains(&name) && (name != "LENGTH" || rest.get(1).is_some_and(|next| next.is("(")));
        self.names.get(&name).filter(|meaning| !matches!(meaning, Meaning::Intrinsic) || is_free())
    }

    fn follow_headers(&mut self, rest: &[Token]) {
        match rest {
            [first, ..] if first.is_any(&["PROGRAM-ID", "FUNCTION-ID"]) => {
                self.open_programs += 1;
                self.in_procedures = false;
            }
            [first, second, ..] if first.is("END") && second.is_any(&["PROGRAM", "FUNCTION"]) => {
                self.open_programs = self.open_programs.saturating_sub(1);
                self.in_procedures = false;
                if self.open_programs == 0 {
                    self.names.clear();
                }
            }
            [first, second, ..] if second.is("DIVISION") => {
                (self.in_configuration, self.in_procedures) = (first.is("ENVIRONMENT"), first.is("PROCEDURE"));
            }
            _ => {}
        }
    }

    fn specify(&mut self, kind: &Token, specifier: &[Token]) -> Result<(), Diagnostic> {
        let upper = |token: &Token| token.text.to_ascii_uppercase();
        match specifier {
            [all, last] if kind.is("FUNCTION") && all.is("ALL") && last.is("INTRINSIC") => {
                for name in INTRINSICS.split_ascii_whitespace() {
                    self.names.entry(name.to_owned()).or_insert(Meaning::Intrinsic);
                }
            }
            [names @ .., last] if kind.is("FUNCTION") && last.is("INTRINSIC") => {
                self.names.extend(names.iter().map(|name| (upper(name), Meaning::Intrinsic)));
            }
            [name, rest @ ..] if rest.is_empty() || (rest.len() == 2 && rest[0].is_any(&["AS", "IS"])) => {
                let outside = rest.last().unwrap_or(name).text.trim().to_owned();
                let meaning = match upper(kind).as_str() {
                    "FUNCTION" => Meaning::Function(outside.replace(' ', "-")),
                    "PROGRAM" => Meaning::Program(outside),
                    _ => Meaning::Class,
                };
                self.names.insert(upper(name), meaning);
            }
            _ => {
                return Err(Diagnostic::error(Code::Syntax, kind.span, "this entry of the REPOSITORY is not valid")
                    .with_hint("write `FUNCTION ALL INTRINSIC.` or `FUNCTION name ... INTRINSIC.`"));
            }
        }
        Ok(())
    }
}
