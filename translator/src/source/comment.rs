//! Comments without their decoration.

const DECORATION: [char; 8] = ['*', '-', '=', '_', '#', '+', '/', '~'];

/// Drops rules, the sides of boxes and indentation. What held no text leaves one empty line between paragraphs.
pub(crate) fn tidy_comments<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut tidy: Vec<String> = Vec::new();
    for line in lines.map(undecorated) {
        if !line.is_empty() || tidy.last().is_some_and(|last| !last.is_empty()) {
            tidy.push(line.replace(char::is_control, " "));
        }
    }
    tidy.pop_if(|last| last.is_empty());
    tidy
}

fn undecorated(line: &str) -> &str {
    if !line.contains(char::is_alphanumeric) {
        return "";
    }
    let line = line.strip_prefix('>').unwrap_or(line).trim_matches(|c: char| c == '*' || c.is_whitespace());
    // A single mark is more likely a bullet or a sign than a rule.
    let is_rule = |whole: &str, trimmed: &str| whole.len() - trimmed.len() > 1;
    let start = Some(line.trim_start_matches(DECORATION)).filter(|rest| is_rule(line, rest)).unwrap_or(line);
    Some(start.trim_end_matches(DECORATION)).filter(|rest| is_rule(start, rest)).unwrap_or(start).trim()
}
