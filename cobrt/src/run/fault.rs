//! Traces a fault from its place in the Rust back to the COBOL.

use std::fmt::Write;
use std::panic::Location;
use std::path::Path;

/// The text of a program's paragraphs, in which a [`Fault`](crate::Fault) finds its COBOL item and line.
///
/// A table of lines would go stale with the first edit of the Rust, and this does not.
///
/// ```
/// use cobrt::ascii::*;
///
/// struct Months;
///
/// impl Program for Months {
///     const NAME: &'static str = "MONTHS";
///     // A program in `months.rs` would start from `listing!("months.rs")`.
///     const LISTING: Listing = Listing::NONE.naming(&[("total", "MONTH-TOTAL")]);
///
///     fn load(_: &mut RunUnit) -> Self {
///         Self
///     }
/// }
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Listing {
    text: &'static str,
    /// The file's name, and the path of another in its folder.
    name: &'static str,
    beside: &'static str,
    items: &'static [(&'static str, &'static str)],
}

/// The [`Listing`] of the file with this name, which is in the same folder as the one that says so.
#[macro_export]
macro_rules! listing {
    ($name:literal) => {
        $crate::Listing::new(include_str!($name), $name, file!())
    };
}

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

impl Listing {
    /// With this, a fault gives only its place in the Rust.
    pub const NONE: Self = Self::new("", "", "");

    #[doc(hidden)]
    pub const fn new(text: &'static str, name: &'static str, beside: &'static str) -> Self {
        Self { text, name, beside, items: &[] }
    }

    /// Gives the COBOL name for each Rust name that is not just the same in lower case.
    #[must_use]
    pub const fn naming(self, items: &'static [(&'static str, &'static str)]) -> Self {
        Self { items, ..self }
    }

    /// `MONTH-TOTAL: subscript 13 is outside 1 to 12, in 200-PAY (payroll.cbl:48, src/programs/payroll.rs:120)`, or
    /// as much of that as can be found.
    pub(super) fn describe(&self, message: &str, place: Place<'_>) -> String {
        let is_here = Path::new(self.beside).with_file_name(self.name) == Path::new(place.file);
        let source = if is_here { self.text } else { "" };
        let (before, after) = source.split_at(offset(source, place).unwrap_or(0));
        let mut text = match item(before, after).filter(|_| !before.is_empty()) {
            Some(item) => format!("{}: {message}", self.cobol_name(item)),
            None => message.to_owned(),
        };
        match before.lines().rev().find_map(paragraph) {
            Some((name, origin)) => write!(text, ", in {name} ({origin}, {}:{})", place.file, place.line),
            None => write!(text, " ({}:{})", place.file, place.line),
        }
        .ok();
        text
    }

    fn cobol_name(&self, name: &str) -> String {
        let name = name.strip_suffix("_mut").unwrap_or(name);
        let given = self.items.iter().find(|(rust, _)| *rust == name);
        given.map_or_else(|| name.trim_matches('_').replace('_', "-").to_uppercase(), |(_, cobol)| (*cobol).to_owned())
    }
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
        let listing = Listing::new(source, "pay.rs", "mod.rs").naming(&[("grid", "WS-GRID")]);
        assert_eq!(listing.describe("bad", place), format!("{item}bad, in 200-PAY (pay.cbl:48, pay.rs:3)"));
        assert_eq!(listing.describe("bad", Place { file: "other.rs", ..place }), "bad (other.rs:3)");
    }

    #[test]
    fn the_item_is_found_from_the_location() {
        check("self.year.month_total^[m] += 1;", "MONTH-TOTAL: ");
        check("self.row[i].cell^[self.t[j]].set(1);", "CELL: ");
        check("self.grid[self.t[i]]^[j].set(1);", "WS-GRID: ");
        check("^self.year.month_total[m] += 1;", "MONTH-TOTAL: ");
        check("^run[self.shared].rates_mut()[m] += 1;", "RATES: ");
        check("self.name[i].^part_mut(1, n).set(x);", "NAME: ");
        check("run^[self.shared].total += 1;", "");
        check("if ^a / b > c[1] {", "");
        check("self.total.^int();", "");
    }
}
