//! Prints a syntax tree, and puts in what the printer leaves out.

use crate::lower::{BLANK_LINE, COMMENT, MACRO_SUFFIX};

pub fn print(file: syn::File) -> String {
    let mut text = String::new();
    let printed = prettyplease::unparse(&file);
    let (mut lines, mut open_macros) = (printed.lines(), Vec::new());
    while let Some(line) = lines.next() {
        let content = line.trim_start();
        if let Some(rest) = content.strip_prefix(COMMENT) {
            // The printer may have put the argument on a line of its own.
            let mut call = rest.to_owned();
            while !call.ends_with(';') {
                call += lines.next().unwrap_or(";").trim();
            }
            let comment = format!("// {}", decode(&call));
            text += &line[..line.len() - content.len()];
            text += comment.trim_end();
        } else if !content.starts_with(BLANK_LINE) {
            // rustfmt keeps the comma after a macro's last argument, even on one line.
            let indent = line.len() - content.len();
            if open_macros.pop_if(|open| *open == indent).is_some() && text.ends_with(",\n") {
                text.remove(text.len() - 2);
            }
            open_macros.extend(line.strip_suffix('(').is_some_and(|it| it.ends_with(MACRO_SUFFIX)).then_some(indent));
            text += &line.replace(MACRO_SUFFIX, "!");
        }
        text.push('\n');
    }
    text
}

fn decode(call: &str) -> String {
    let digits: Vec<_> = call.chars().filter_map(|digit| digit.to_digit(16)).collect();
    String::from_utf8_lossy(&Vec::from_iter(digits.chunks_exact(2).map(|pair| (pair[0] * 16 + pair[1]) as u8)))
        .into_owned()
}
