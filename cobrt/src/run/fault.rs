//! Traces a fault from its place in the Rust back to the COBOL.

use std::fmt::Write;
use std::panic::Location;

use super::program::Identity;

/// A [`Location`] that tests can make.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    file: &'a str,
    line: usize,
    column: usize,
}

impl<'a> From<&Location<'a>> for Place<'a> {
    fn from(location: &Location<'a>) -> Self {
        Self { file: location.file(), line: location.line() as usize, column: location.column() as usize }
    }
}

/// `MONTH-TOTAL: subscript 13 is outside 1 to 12, in 200-PAY (payroll.cbl:48, src/programs/payroll.rs:120)`, or as
/// much of that as can be found.
pub(super) fn describe(message: &str, place: Place<'_>, program: &Identity) -> String {
    let source = if place.file == program.source_path { program.source } else { "" };
    let (before, after) = source.split_at(offset(source, place).unwrap_or(0));
    let mut text = match item(before, after).filter(|_| !before.is_empty()) {
        Some(item) => format!("{}: {message}", cobol_spelling(item)),
        None => message.to_owned(),
    };
    match before.lines().rev().find_map(paragraph) {
        Some((name, origin)) => write!(text, ", in {name} ({origin}, {}:{})", place.file, place.line),
        None => write!(text, " ({}:{})", place.file, place.line),
    }
    .ok();
    text
}

fn offset(source: &str, place: Place<'_>) -> Option<usize> {
    let start: usize = source.split_inclusive('\n').take(place.line.checked_sub(1)?).map(str::len).sum();
    source[start..].char_indices().nth(place.column.checked_sub(1)?).map(|(column, _)| start + column)
}

/// The item being indexed or sliced. Rust locates a method call at the method's name, and indexing at its bracket or
/// at the start of the whole expression.
fn item<'a>(before: &'a str, after: &'a str) -> Option<&'a str> {
    let name = if after.starts_with('[') {
        last_name(before)
    } else if let Some(receiver) = before.trim_end().strip_suffix('.') {
        let is_slicing = ["part", "tail", "first", "view"].iter().any(|method| after.starts_with(method));
        last_name(Some(receiver).filter(|_| is_slicing)?)
    } else {
        indexed_name(after)?
    };
    Some(name).filter(|name| !["", "run", "self"].contains(name))
}

/// The last name in a path such as `self.year.month[m]`, passing over subscripts and the calls of views.
fn last_name(path: &str) -> &str {
    let mut depth = 0;
    let path = path.trim_end_matches(|character: char| {
        depth += i32::from(matches!(character, ']' | ')'));
        let is_passed = depth > 0 || character.is_whitespace();
        depth -= i32::from(matches!(character, '[' | '('));
        is_passed
    });
    &path[path.trim_end_matches(is_name_character).len()..]
}

/// The name before the first subscript of the path that `expression` starts with. `run[pointer]` is not one.
fn indexed_name(expression: &str) -> Option<&str> {
    let mut depth = 0;
    for (at, character) in expression.char_indices() {
        match character {
            '[' if depth == 0 && &expression[..at] != "run" => return Some(last_name(&expression[..at])),
            '[' | '(' => depth += 1,
            ']' | ')' if depth > 0 => depth -= 1,
            _ if depth > 0 || character == '.' || character.is_whitespace() || is_name_character(character) => {}
            _ => break,
        }
    }
    None
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn cobol_spelling(name: &str) -> String {
    name.strip_suffix("_mut").unwrap_or(name).trim_matches('_').replace('_', "-").to_uppercase()
}

/// The name and origin in a comment such as ``/// `200-PAY`, payroll.cbl:48``.
fn paragraph(line: &str) -> Option<(&str, &str)> {
    let comment = line.trim().strip_prefix("//")?.trim_start_matches('/');
    let (name, origin) = comment.strip_prefix(" `")?.split_once("`, ")?;
    origin.rsplit_once(':')?.1.parse::<u32>().ok().map(|_| (name, origin))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `^` marks where Rust locates the fault.
    #[track_caller]
    fn check(statement: &str, item: &str) {
        let source = format!("/// `200-PAY`, pay.cbl:48\n// `X`, as before\n{}", statement.replace('^', "")).leak();
        let place = Place { file: "pay.rs", line: 3, column: statement.find('^').unwrap() + 1 };
        let program = Identity { name: "PAY", source, source_path: "pay.rs" };
        assert_eq!(describe("bad", place, &program), format!("{item}bad, in 200-PAY (pay.cbl:48, pay.rs:3)"));
        assert_eq!(describe("bad", Place { file: "other.rs", ..place }, &program), "bad (other.rs:3)");
    }

    #[test]
    fn the_item_is_found_from_the_location() {
        check("self.year.month_total^[m] += 1;", "MONTH-TOTAL: ");
        check("self.row[i].cell^[self.t[j]].set(1);", "CELL: ");
        check("self.grid[self.t[i]]^[j].set(1);", "GRID: ");
        check("^self.year.month_total[m] += 1;", "MONTH-TOTAL: ");
        check("^run[self.shared].rates_mut()[m] += 1;", "RATES: ");
        check("self.name[i].^part_mut(1, n).set(x);", "NAME: ");
        check("run^[self.shared].total += 1;", "");
        check("if ^a / b > c[1] {", "");
        check("self.total.^int();", "");
    }
}
