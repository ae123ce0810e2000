//! The page of one source file: its COBOL beside its Rust.

use std::collections::{BTreeMap, HashMap};

use cob2rs::diagnostics::Severity;

use super::highlight::{COBOL, Language, RUST};
use super::html::{self, badge, text};
use super::model::{Model, Source};
use super::rust::{self, RustFile};

/// What is added to lines, by their ids.
#[derive(Default)]
struct Marks {
    classes: HashMap<String, &'static str>,
    /// At the end of the line.
    links: HashMap<String, String>,
    below: BTreeMap<String, String>,
}

pub fn page(model: &Model, source: &Source) -> String {
    let (mut marks, mut files) = (Marks::default(), Vec::<RustFile>::new());
    let mut outline = String::new();
    for translated in &source.programs {
        let program = translated.program;
        outline += &format!(
            "<h2><a href=\"#c0-{}\" data-pair=\"r{}-1\">{}</a></h2>\n",
            program.line,
            files.len(),
            text(&program.name)
        );
        for (index, (paragraph, home)) in
            program.paragraphs.iter().zip(rust::homes(&translated.rust, &program.paragraphs)).enumerate()
        {
            let cobol = format!("c{}-{}", source.text_of(paragraph), paragraph.line);
            let is_missed = translated.reached.get(index) == Some(&Some(false));
            let missed = if is_missed { badge("warn", "not reached") } else { String::new() };
            let (pair, about) = match &home {
                Some(home) => {
                    let rust = format!("r{}-{}", files.len() + home.file, home.line);
                    let about =
                        home.method.as_ref().map_or("within another method".to_owned(), |name| format!("fn {name}"));
                    marks.links.insert(cobol.clone(), missed.clone() + &jump(&rust, &cobol, &format!("{about} →")));
                    marks.links.insert(rust.clone(), jump(&cobol, &rust, "← COBOL"));
                    marks.classes.insert(rust.clone(), "start");
                    (format!(" data-pair=\"{rust}\""), about)
                }
                None => {
                    marks
                        .links
                        .insert(cobol.clone(), format!("{missed}<span class=\"jump none\">no code of its own</span>"));
                    (String::new(), "no code of its own".to_owned())
                }
            };
            let class = if is_missed { " class=\"missed\" title=\"No case reached it\"" } else { "" };
            outline += &format!(
                "<a href=\"#{cobol}\"{pair}{class}>{}<small>{}</small></a>\n",
                text(&paragraph.name),
                text(&about)
            );
            marks.classes.insert(cobol, "start");
        }
        files.extend(&translated.rust);
    }
    outline += &diagnostics(source, &mut marks);

    let cobol = source.texts.iter().enumerate().map(|(index, (path, lines))| {
        listing(&path.display().to_string(), &format!("c{index}"), lines.iter().map(String::as_str), &COBOL, &marks)
    });
    let rust = files
        .iter()
        .enumerate()
        .map(|(index, (path, code))| listing(path, &format!("r{index}"), code.lines(), &RUST, &marks));
    let mut rust = String::from_iter(rust);
    if rust.is_empty() {
        rust += "<p class=\"empty\">There is no Rust until the errors are mended.</p>\n";
    }
    let coverage = source.coverage().map(|(reached, all)| format!(" · cases reached {reached} of {all} paragraphs"));
    let body = format!(
        "<header>{} <h1>{}</h1> {} <span class=\"faint\">{}{}</span></header>\n<nav id=\"outline\">\n{outline}</nav>\n\
         <section class=\"pane\" id=\"cobol\" aria-label=\"COBOL\" tabindex=\"0\">\n{}</section>\n\
         <section class=\"pane\" id=\"rust\" aria-label=\"Rust\" tabindex=\"0\">\n{rust}</section>\n",
        html::link("../index.html", &format!("← {}", model.evidence.title)),
        text(&source.title()),
        source.status(),
        source.file.dialect.name,
        coverage.unwrap_or_default(),
        String::from_iter(cobol),
    );
    html::document(&source.title(), "../", "source", &body)
}

fn jump(to: &str, from: &str, label: &str) -> String {
    format!("<a class=\"jump\" href=\"#{to}\" data-pair=\"{from}\">{}</a>", text(label))
}

/// Puts each below its line, and returns their part of the outline.
fn diagnostics(source: &Source, marks: &mut Marks) -> String {
    let mut outline = String::from(if source.diagnostics.is_empty() { "" } else { "<h2>Diagnostics</h2>\n" });
    for diagnostic in source.diagnostics {
        let (anchor, class, message) =
            (source.anchor(diagnostic.span), class_of(diagnostic.severity), text(&diagnostic.message));
        let hint = diagnostic
            .hint
            .as_ref()
            .map_or(String::new(), |hint| format!("<br><span class=\"faint\">{}</span>", text(hint)));
        outline += &format!("<a href=\"#{anchor}\">{}<small>{message}</small></a>\n", diagnostic.code);
        *marks.below.entry(anchor).or_default() +=
            &format!("<p class=\"remark {class}\"><b>{}</b> {message}{hint}</p>", diagnostic.code);
    }
    outline
}

pub fn class_of(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "bad",
        Severity::Warning => "warn",
        Severity::Note => "note",
    }
}

/// The numbers of the lines come from the style sheet, so that copying the text leaves them behind.
fn listing<'a>(
    path: &str,
    prefix: &str,
    lines: impl Iterator<Item = &'a str>,
    language: &Language,
    marks: &Marks,
) -> String {
    let mut markup = format!("<article><h2>{}</h2>\n<div class=\"code\">", text(path));
    for (number, line) in (1..).zip(lines) {
        let id = format!("{prefix}-{number}");
        let class = marks.classes.get(&id).map_or(String::new(), |class| format!(" class=\"{class}\""));
        let [link, below] = [marks.links.get(&id), marks.below.get(&id)].map(|it| it.map_or("", String::as_str));
        markup += &format!(
            "<div id=\"{id}\"{class}><code>{}</code>{link}</div>{below}\n",
            language.highlight(line.trim_end())
        );
    }
    markup + "</div></article>\n"
}
