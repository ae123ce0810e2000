//! Comments, and the markers that stand for what the printer cannot print.
//!
//! Text from the COBOL stays text: it cannot end a comment, start a doctest or hide the code around it.

use foldhash::HashSet;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Output;
use crate::ir::{ConditionId, Item, Origin, ProgramRef};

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
    prose(comments).chain(gap).chain([summary]).collect()
}

/// The same, to follow other documentation.
pub fn after_gap(comments: &[String], summary: String) -> Vec<String> {
    [vec![String::new()], with_comments(comments, summary)].concat()
}

pub fn code(text: &str) -> String {
    format!("`{}`", text.replace('`', "'"))
}

/// `` `NAME`, file:line ``. The runtime looks for this form to say where a fault happened.
pub fn located(name: &str, origin: &Origin) -> String {
    let is_plain = origin.file.chars().all(|it| it.is_alphanumeric() || " .-_#$@".contains(it));
    format!("{}, {}:{}", code(name), if is_plain { origin.file.clone() } else { code(&origin.file) }, origin.line)
}

/// An item as it is declared, without its level and its VALUE.
pub fn declaration(item: &Item) -> String {
    format!("{} {}", item.label(), item.clauses).trim_end().into()
}

/// The documentation of whatever stands for `item`.
pub fn item(item: &Item, has_comments: bool) -> TokenStream {
    outer(&with_comments(if has_comments { &item.comments } else { &[] }, located(&declaration(item), &item.origin)))
}

/// A paragraph of names under a title, unless there are none.
pub fn list(title: &str, names: &[&str]) -> Vec<String> {
    let rows = names.chunks(4).map(|row| Vec::from_iter(row.iter().map(|name| code(name))).join(" "));
    if names.is_empty() { Vec::new() } else { [String::new(), title.into()].into_iter().chain(rows).collect() }
}

pub fn program(output: &Output, at: ProgramRef) -> TokenStream {
    let (codebase, program) = (output.codebase, output.codebase.program(at));
    let unused = codebase.unused_items(at).into_iter().map(|id| codebase.units[at.unit].items[id].label());
    let unreachable = codebase.flows[&at].unreachable.iter().map(|&id| program.paragraphs[id].name.as_str());
    let types = output.catalog.modules[output.module].types.iter().map(|&id| &output.catalog.types[id]);
    let has_all_methods = HashSet::<_>::from_iter(types.filter(|it| it.is_public).map(|it| it.instances[0].1));
    let unit = &codebase.units[at.unit];
    let is_left_out = |&id: &ConditionId| {
        let item = &unit.items[unit.conditions[id].item];
        !item.origin.in_copybook && !item.parent.is_some_and(|parent| has_all_methods.contains(&parent))
    };
    let conditions = codebase.unused_conditions(at).into_iter().filter(is_left_out);
    let unused = Vec::from_iter(unused.chain(conditions.map(|id| unit.conditions[id].name.as_str())));
    let lines = [
        with_comments(&program.comments, located(&program.name, &program.origin)),
        list("Left out because nothing uses them:", &unused),
        list("Left out because nothing reaches them:", &Vec::from_iter(unreachable)),
    ];
    inner(&lines.concat())
}

/// An exception to a lint, for one item.
pub fn allow(lint: &str, reason: &str) -> TokenStream {
    let lint = lint.split("::").map(|word| format_ident!("{word}"));
    quote!(#[allow(#(#lint)::*, reason = #reason)])
}

/// What a function with this many parameters needs.
pub fn arity(parameters: usize) -> Option<TokenStream> {
    (parameters > 7).then(|| allow("clippy::too_many_arguments", "they are the COBOL's parameters"))
}

/// What an enum needs if its variants begin or end with one word, or with its own name.
pub fn variant_names(name: &proc_macro2::Ident, variants: &[String]) -> Option<TokenStream> {
    let name = name.to_string();
    let first =
        |it: &String| it[..it[1..].find(|it: char| !it.is_lowercase()).map_or(it.len(), |at| at + 1)].to_owned();
    let last = |it: &String| it[it.rfind(char::is_uppercase).unwrap_or(0)..].to_owned();
    let are_alike = |word: &dyn Fn(&String) -> String| variants.iter().all(|it| word(it) == word(&variants[0]));
    let repeats = variants.iter().any(|it| it.starts_with(&name) || it.ends_with(&name));
    (variants.len() > 2 && (repeats || are_alike(&first) || are_alike(&last)))
        .then(|| allow("clippy::enum_variant_names", "they are the COBOL's names"))
}

/// Comments as Markdown. A list stays a list, and nothing else can be taken for markup.
fn prose(comments: &[String]) -> impl Iterator<Item = String> {
    let mut indent = 0;
    comments.iter().map(move |line| match list_item(line.trim()) {
        Some((marker, text)) => {
            indent = marker.len() + 1;
            format!("{marker} {}", escaped(text))
        }
        None if line.trim().is_empty() => {
            indent = 0;
            String::new()
        }
        None => format!("{:indent$}{}", "", escaped(line.trim())),
    })
}

/// The marker that begins `line`, such as `-` or `2.`, and the rest.
fn list_item(line: &str) -> Option<(&str, &str)> {
    let (marker, text) = line.split_once(' ')?;
    let number = marker.strip_suffix(['.', ')']).filter(|it| (1..=9).contains(&it.len()));
    let is_marker =
        ["-", "+", "*"].contains(&marker) || number.is_some_and(|it| it.bytes().all(|it| it.is_ascii_digit()));
    is_marker.then(|| (marker, text.trim_start()))
}

fn escaped(line: &str) -> String {
    let line = &without_links_or_tags(line);
    let after_number = line.trim_start_matches(|it: char| it.is_ascii_digit());
    if line.starts_with(['`', '~', '#', '>', '-', '+', '*', '=']) {
        format!("\\{line}")
    } else if after_number != line && (list_item(line).is_some() || [".", ")"].contains(&after_number)) {
        format!("{}\\{after_number}", &line[..line.len() - after_number.len()])
    } else {
        line.into()
    }
}

fn without_links_or_tags(line: &str) -> String {
    let mut escaped = String::new();
    for (offset, character) in line.char_indices() {
        let rest = &line[offset + character.len_utf8()..];
        let is_markup = match character {
            '[' => true,
            '<' => rest.starts_with(|next: char| next.is_ascii_alphabetic() || "/!?".contains(next)),
            '\\' => rest.starts_with(['[', '<', '\\']),
            _ => false,
        };
        escaped.extend(is_markup.then_some('\\').into_iter().chain([character]));
    }
    escaped
}

fn doc_line(line: &str) -> String {
    if line.is_empty() { String::new() } else { format!(" {}", printable(line)) }
}

fn printable(line: &str) -> String {
    let reorders = |it| matches!(it, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    line.replace(|it: char| it.is_control() || reorders(it), " ").replace(MACRO_SUFFIX, "!").trim_end().into()
}
