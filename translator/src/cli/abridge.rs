//! Keeps from rustfmt the code that it would leave as it is, which is most of it.
//!
//! prettyplease and rustfmt agree on a short line with nothing in it but names, calls and operators, and on a block
//! that has only such lines. Each run of that *settled* code gives way to a numbered comment, and is put back afterwards.

use std::fmt::Write;

/// No comment of the COBOL's begins so, as those have a space.
const PLACEHOLDER: &str = "//@";
/// Far enough within rustfmt's width that none of its rules for long lines applies.
const WIDTH: usize = 100;
/// Too much for one line.
const LONG: usize = 120;
/// The macros whose arguments both print alike.
const PLAIN_MACROS: [&str; 3] = ["dec", "display", "record"];

pub struct Abridged<'a> {
    pub text: String,
    runs: Vec<&'a str>,
}

/// What the lines within a pair of braces are.
#[derive(Clone, Copy, PartialEq)]
enum Body {
    /// Items or statements.
    Code,
    /// The same, where an expression at the end stays on its own line.
    Function,
    /// The same, where rustfmt may drop the braces around a single expression.
    Arm,
    Fields,
    Arms,
    Other,
}

#[derive(Clone, Copy)]
struct Line<'a> {
    /// Its place in the source.
    start: usize,
    indent: usize,
    code: &'a str,
}

impl Line<'_> {
    fn end(self) -> usize {
        self.start + self.indent + self.code.len()
    }

    fn is_comment(self) -> bool {
        self.code.starts_with("//")
    }

    fn is_preamble(self) -> bool {
        self.is_comment() || self.code.starts_with("#[")
    }
}

impl<'a> Abridged<'a> {
    pub fn new(source: &'a str) -> Self {
        let mut next = 0;
        let lines = Vec::from_iter(source.split_terminator('\n').map(|line| {
            let (start, code) = (next, line.trim_start_matches(' '));
            next += line.len() + 1;
            Line { start, indent: line.len() - code.len(), code }
        }));
        let mut settled = Vec::new();
        collect(&lines, Body::Code, &mut settled);
        let (mut abridged, mut copied) = (Self { text: String::new(), runs: Vec::new() }, 0);
        for (first, last) in settled {
            abridged.text += &source[copied..first.start + first.indent];
            _ = write!(abridged.text, "{PLACEHOLDER}{}", abridged.runs.len());
            abridged.runs.push(&source[first.start..last.end()]);
            copied = last.end();
        }
        abridged.text += &source[copied..];
        abridged
    }

    /// The whole of the code, given what rustfmt made of [`text`](Self::text), unless it lost or moved a placeholder.
    pub fn restore(&self, formatted: &str) -> Option<String> {
        let (mut whole, mut runs) = (String::new(), self.runs.iter().enumerate());
        for line in formatted.split_terminator('\n') {
            let code = line.trim_start_matches(' ');
            let Some(number) = code.strip_prefix(PLACEHOLDER) else {
                whole.extend([line, "\n"]);
                continue;
            };
            let (_, run) = runs.next().filter(|(expected, _)| number.parse() == Ok(*expected))?;
            let (old_indent, indent) =
                (run.len() - run.trim_start_matches(' ').len(), &line[..line.len() - code.len()]);
            for line in run.split('\n') {
                whole.extend(if line.is_empty() { ["", "", "\n"] } else { [indent, &line[old_indent..], "\n"] });
            }
        }
        runs.next().is_none().then_some(whole)
    }
}

/// The first and the last line of a run.
type Run<'a> = (Line<'a>, Line<'a>);

/// Adds the settled runs among the lines of one body, and tells whether it is all one run.
fn collect<'a>(lines: &[Line<'a>], body: Body, runs: &mut Vec<Run<'a>>) -> bool {
    let (mut rest, mut is_whole, mut is_open) = (lines, !lines.is_empty(), false);
    while !rest.is_empty() {
        let blanks = rest.iter().take_while(|line| line.code.is_empty()).count();
        let is_first = rest.len() == lines.len();
        let node;
        (node, rest) = split_node(&rest[blanks..]);
        let before = runs.len();
        let is_settled = collect_within(node, body, rest.is_empty(), runs)
            && !(body == Body::Arm && is_first && rest.is_empty() && !node[node.len() - 1].code.ends_with(';'));
        is_open &= is_settled && blanks <= 1;
        is_whole &= is_settled && (is_open || is_first && blanks == 0);
        if is_settled {
            runs.truncate(before);
            let first = runs.pop_if(|_| is_open).map_or(node[0], |run| run.0);
            runs.push((first, node[node.len() - 1]));
            is_open = true;
        }
    }
    is_whole
}

/// Splits off one item, field, statement or arm, with the comments and attributes before it.
fn split_node<'a, 'b>(lines: &'b [Line<'a>]) -> (&'b [Line<'a>], &'b [Line<'a>]) {
    let Some(first) = lines.first() else { return (lines, lines) };
    let (mut end, mut has_head) = (0, false);
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.code.is_empty()) {
        let goes_on = line.indent > first.indent || line.code.starts_with(['}', ')', ']']) || line.code == "{";
        if !goes_on && (has_head || index > end) {
            break;
        }
        (end, has_head) = (index + 1, has_head || !line.is_preamble());
    }
    lines.split_at(end)
}

/// Adds the settled runs in the bodies of a node, and tells whether all of the node is settled.
fn collect_within<'a>(node: &[Line<'a>], parent: Body, is_last: bool, runs: &mut Vec<Run<'a>>) -> bool {
    let preamble = node.iter().take_while(|line| line.is_preamble()).count();
    let mut is_settled = node[..preamble].iter().all(|&line| line.is_comment() || is_plain(line, line.code));
    let Some(&head) = node.get(preamble) else { return false };
    let words = ["pub ", "pub(super) "].iter().find_map(|it| head.code.strip_prefix(it)).unwrap_or(head.code);
    let keyword = words.split([' ', '<']).next().unwrap_or_default();
    if node.len() == preamble + 1 {
        let is_complete = match parent {
            Body::Code | Body::Arm => head.code.ends_with(';'),
            Body::Function => head.code.ends_with(';') || is_last,
            Body::Fields => head.code.ends_with(','),
            Body::Arms | Body::Other => false,
        };
        // rustfmt sorts imports and modules.
        return is_settled && is_complete && !["use", "mod"].contains(&keyword) && is_plain(head, head.code);
    }
    if head.code == "Self {" && parent == Body::Function {
        return is_settled && is_long_literal(&node[preamble + 1..]);
    }
    let kind = match keyword {
        _ if parent == Body::Arms && head.code.ends_with("=> {") => Body::Arm,
        _ if matches!(parent, Body::Arms | Body::Fields) => Body::Other,
        "fn" => Body::Function,
        "impl" | "if" | "while" | "for" | "loop" => Body::Code,
        _ if keyword.starts_with('\'') => Body::Code,
        "struct" => Body::Fields,
        "match" => Body::Arms,
        _ => Body::Other,
    };
    is_settled &= !matches!(kind, Body::Arm | Body::Arms | Body::Other);
    let mut rest = &node[preamble..];
    while let [own, others @ ..] = rest {
        let count = others.iter().take_while(|line| line.code.is_empty() || line.indent > head.indent).count();
        let inside;
        (inside, rest) = others.split_at(count);
        let opening = own.code.strip_suffix('{').map(|code| code.strip_prefix("} ").unwrap_or(code));
        is_settled &= match opening.filter(|code| kind != Body::Other && scan(code).is_balanced) {
            Some(code) => collect(inside, kind, runs) && !code.is_empty() && is_plain(*own, code),
            None => own.code == "}" && inside.is_empty() && rest.is_empty(),
        };
    }
    is_settled
}

/// Whether these are plain fields, too many for one line, and then the brace that ends their struct literal.
fn is_long_literal(lines: &[Line<'_>]) -> bool {
    let Some((end, fields)) = lines.split_last() else { return false };
    let is_field = |line: &Line<'_>| !line.is_comment() && line.code.ends_with(',') && is_plain(*line, line.code);
    end.code == "}" && fields.iter().all(is_field) && fields.iter().map(|line| line.code.len()).sum::<usize>() > LONG
}

/// Whether `line` is short, and its `code` has nothing that the two printers might space or break differently.
fn is_plain(line: Line<'_>, code: &str) -> bool {
    let Scanned { is_balanced, is_plain } = scan(code);
    line.indent + line.code.len() <= WIDTH && is_balanced && is_plain
}

struct Scanned {
    is_balanced: bool,
    is_plain: bool,
}

fn scan(code: &str) -> Scanned {
    let (mut depth, mut is_plain, mut index) = (0, true, 0);
    let bytes = code.as_bytes();
    while index < bytes.len() {
        match bytes[index..] {
            [quote @ b'"', ..] | [quote @ b'\'', b'\\', ..] | [quote @ b'\'', _, b'\'', ..] => {
                index += 1;
                while bytes.get(index).is_some_and(|&byte| byte != quote) {
                    index += 1 + usize::from(bytes[index] == b'\\');
                }
            }
            [b' ', b'|', b'|', b' ', ..] => index += 2,
            [b'!', b'(', next, ..] if index > 0 && bytes[index - 1].is_ascii_alphanumeric() => {
                let name = code[..index].rsplit(|it: char| !it.is_ascii_alphanumeric() && it != '_').next();
                is_plain &= name.is_some_and(|name| PLAIN_MACROS.contains(&name)) && next != b'-';
            }
            [b'(' | b'[', next, ..] => {
                (depth, is_plain) = (depth + 1, is_plain && (next != b'(' || bytes.get(index + 2) == Some(&b')')))
            }
            [b'(' | b'['] => depth += 1,
            [b')' | b']', ..] => depth -= 1,
            [b'{' | b'}' | b'|' | 0x80.., ..] => is_plain = false,
            _ => {}
        }
        index += 1;
    }
    Scanned { is_balanced: depth == 0, is_plain }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = r#"use cobrt::ascii::*;

/// A record.
#[repr(C)]
struct Total {
    amount: Zoned<5>,
}
record!(Total, 5);

impl Payroll {
    fn pay(&mut self) -> Result {
        if self.name == "{ |" {
            self.total += dec!(1.5);
        } else {
            return Ok(());
        }
        self.total
            .set(0);
        match self.kind {
            1 => {
                loop {
                    self.step()?;
                }
            }
        }
        Ok(())
    }
}
"#;

    #[test]
    fn only_what_rustfmt_might_change_is_left() {
        let expected = "use cobrt::ascii::*;

//@0

impl Payroll {
    fn pay(&mut self) -> Result {
        //@1
        self.total
            .set(0);
        match self.kind {
            1 => {
                loop {
                    //@2
                }
            }
        }
        //@3
    }
}
";
        let abridged = Abridged::new(SOURCE);
        assert_eq!(abridged.text, expected);
        assert_eq!(abridged.restore(expected).as_deref(), Some(SOURCE));
    }

    #[test]
    fn a_run_follows_its_placeholder_and_is_never_lost() {
        let abridged = Abridged::new("fn f() {\n    a();\n\n    b();\n    x(|| 1);\n}\n");
        assert_eq!(abridged.restore("{\n  //@0\n}\n").as_deref(), Some("{\n  a();\n\n  b();\n}\n"));
        assert_eq!(abridged.restore("{ x(); //@0\n}\n"), None);
        assert_eq!(abridged.restore("//@0\n//@0\n"), None);
    }
}
