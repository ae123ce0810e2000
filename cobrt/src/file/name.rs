//! From the name in `ASSIGN` to a path.

use std::ffi::OsString;
use std::path::{MAIN_SEPARATOR_STR, PathBuf};

/// The path that `assigned` stands for in an environment, or `None` if it is blank.
pub(super) fn resolve(assigned: &str, variable: impl Fn(&str) -> Option<OsString>) -> Option<PathBuf> {
    let assigned = assigned.trim_end_matches([' ', '\0']);
    if assigned.is_empty() {
        return None;
    }
    let variable = |name: &str| variable(name).filter(|value| !value.is_empty());
    let mapped = |name: &str| {
        let name = name.replace('.', "_");
        ["DD_", "dd_", ""].iter().find_map(|prefix| variable(&format!("{prefix}{name}")))
    };

    let parts: Vec<&str> = assigned.split(['/', '\\']).collect();
    let mut path = variable("COB_FILE_PATH").map(PathBuf::from).unwrap_or_default();
    for (index, &part) in parts.iter().enumerate() {
        match part.strip_prefix('$') {
            Some(name) => path.extend(mapped(name).or_else(|| (index + 1 == parts.len()).then(|| part.into()))),
            None if index > 0 => path.push(part),
            None if part.is_empty() => path.push(MAIN_SEPARATOR_STR),
            // `_` is set by every shell, so `.` must not be looked up as that.
            None if part.starts_with('.') => path.push(part),
            None => path.push(mapped(part).unwrap_or_else(|| part.into())),
        }
    }
    Some(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(assigned: &str, environment: &[(&str, &str)], expected: Option<&str>) {
        let variable = |name: &str| environment.iter().find(|entry| entry.0 == name).map(|entry| entry.1.into());
        assert_eq!(resolve(assigned, variable), expected.map(PathBuf::from));
    }

    #[test]
    fn names_map_as_in_gnucobol() {
        check("a  ", &[], Some("a"));
        check("  ", &[], None);
        check("a", &[("a", "z"), ("dd_a", "y"), ("DD_a", "x")], Some("x"));
        check("a", &[("a", "z"), ("dd_a", "y")], Some("y"));
        check("a", &[("a", ""), ("COB_FILE_PATH", "")], Some("a"));
        check("a.b", &[("DD_a_b", "x")], Some("x"));
        check("a-b", &[("DD_a_b", "x")], Some("a-b"));
        check("a", &[("a", "q/x"), ("COB_FILE_PATH", "p")], Some("p/q/x"));
        check("/q/a", &[("COB_FILE_PATH", "p")], Some("/q/a"));
        check("./a", &[("_", "/bin/sh")], Some("./a"));
        check("a/b", &[("DD_a", "q")], Some("q/b"));
        check("$z/b", &[], Some("b"));
        check("q/$a", &[("a", "x")], Some("q/x"));
        check("q\\a", &[], Some("q/a"));
    }
}
