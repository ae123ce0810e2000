//! Comments, and the markers that stand for what the printer cannot print.
//!
//! Text from the COBOL stays text: it cannot end a comment, start a doctest or hide the code around it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::analysis::Codebase;
use crate::ir::{Origin, ProgramRef};

/// A macro whose line becomes empty.
pub const BLANK_LINE: &str = "__blank_line";
/// A macro whose argument, in hexadecimal, becomes a `//` comment.
pub const COMMENT: &str = "__comment";
/// Ends the name of a function that becomes a macro. A call is laid out better than a macro's tokens are.
pub const MACRO_SUFFIX: &str = "ǃ";

pub fn blank_line() -> TokenStream {
    let marker = format_ident!("{BLANK_LINE}");
    quote!(#marker!();)
}

/// `items` with a blank line between each two.
pub fn spaced(items: Vec<TokenStream>) -> TokenStream {
    let gaps = std::iter::once(quote!()).chain(std::iter::repeat_with(blank_line));
    gaps.zip(items).map(|(gap, item)| quote!(#gap #item)).collect()
}

pub fn macro_name(name: &str) -> TokenStream {
    let name = format_ident!("{name}{MACRO_SUFFIX}");
    quote!(#name)
}

pub fn comment(lines: &[String]) -> TokenStream {
    let marker = format_ident!("{COMMENT}");
    let texts = lines.iter().map(|line| {
        format_ident!("x{}", printable(line).bytes().map(|byte| format!("{byte:02x}")).collect::<String>())
    });
    quote!(#(#marker!(#texts);)*)
}

pub fn outer(lines: &[String]) -> TokenStream {
    let lines = lines.iter().map(|line| doc_line(line));
    quote!(#(#[doc = #lines])*)
}

pub fn inner(lines: &[String]) -> TokenStream {
    let lines = lines.iter().map(|line| doc_line(line));
    quote!(#(#![doc = #lines])*)
}

/// The source's comments, and then `summary` as a paragraph of its own.
pub fn with_comments(comments: &[String], summary: String) -> Vec<String> {
    let gap = (!comments.is_empty()).then(String::new);
    comments.iter().map(|line| prose(line)).chain(gap).chain([summary]).collect()
}

pub fn code(text: &str) -> String {
    format!("`{}`", text.replace('`', "'"))
}

/// `` `NAME`, file:line ``. The runtime looks for this form to say where a fault happened.
pub fn located(name: &str, origin: &Origin) -> String {
    format!("{}, {}:{}", code(name), origin.file, origin.line)
}

pub fn program(codebase: &Codebase, at: ProgramRef) -> TokenStream {
    let (unit, program) = (&codebase.units[at.unit], codebase.program(at));
    let mut lines = with_comments(&program.comments, located(&program.name, &program.origin));
    let is_used = |holder| {
        codebase.usages.range(at..).take_while(|it| it.0.unit == at.unit).any(|it| it.1.holders.contains(&holder))
    };
    let unused = unit.items.iter().filter(|(id, item)| {
        item.owner == at.program && item.parent.is_none() && item.size > 0 && !is_used(unit.holder_of(*id))
    });
    let unused: Vec<_> = unused.filter_map(|(_, item)| item.name.as_deref()).collect();
    let unreachable: Vec<_> =
        codebase.flows[&at].unreachable.iter().map(|&id| program.paragraphs[id].name.as_str()).collect();
    for (names, reason) in
        [(unused, "Left out because nothing uses them:"), (unreachable, "Left out because nothing reaches them:")]
    {
        if !names.is_empty() {
            lines.extend([String::new(), reason.into()]);
            lines.extend(names.chunks(4).map(|row| row.iter().map(|name| code(name)).collect::<Vec<_>>().join(" ")));
        }
    }
    inner(&lines)
}

/// A line of comment that Markdown will not take for a code block, a heading, a list or a quotation.
fn prose(line: &str) -> String {
    let line = line.trim();
    let after_number = line.trim_start_matches(|it: char| it.is_ascii_digit());
    if line.starts_with(['`', '~', '#', '>', '-', '+', '*', '=', '[']) {
        format!("\\{line}")
    } else if after_number != line && (after_number.starts_with(". ") || after_number.starts_with(") ")) {
        format!("{}\\{after_number}", &line[..line.len() - after_number.len()])
    } else {
        line.into()
    }
}

fn doc_line(line: &str) -> String {
    if line.is_empty() { String::new() } else { format!(" {}", printable(line)) }
}

fn printable(line: &str) -> String {
    let reorders = |it| matches!(it, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    line.replace(|it: char| it.is_control() || reorders(it), " ").replace(MACRO_SUFFIX, "!").trim_end().into()
}
