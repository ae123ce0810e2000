//! The page of one source file. Each *row* has a stretch of the COBOL, and beside it the Rust that is made from that.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use cob2rs::diagnostics::Severity;

use super::highlight::{COBOL, Language, RUST};
use super::html::{self, badge, prose, text};
use super::model::{Model, Source, Translated};
use super::rust::{self, RustFile};

pub fn page(model: &Model, source: &Source) -> String {
    let mut page =
        Page { source, outline: String::new(), rows: BTreeMap::new(), files: Vec::new(), marks: HashMap::new() };
    page.rows.extend((0..source.texts.len()).map(|text| ((text, 0), Vec::new())));
    for (index, translated) in source.programs.iter().enumerate() {
        page.add_program(translated, if index == 0 { 0 } else { translated.program.line as usize - 1 });
    }
    for &(copybook, file) in &source.copybook_modules {
        page.rows.entry((copybook, 0)).or_default().push((page.files.len(), 0..file.1.lines().count()));
        page.files.push((file.0, file.1.lines().collect()));
    }
    page.add_diagnostics();
    let coverage = source.coverage().map(|(reached, all)| format!(" · cases reached {reached} of {all} paragraphs"));
    let body = format!(
        "<header>{} <h1>{}</h1> {} <span class=\"faint\">{}{}</span></header>\n<nav id=\"outline\">\n{}</nav>\n<main>\n{}</main>\n",
        html::link("../index.html", &format!("← {}", model.evidence.title)),
        text(&source.title()),
        source.status(),
        source.file.dialect.name,
        coverage.unwrap_or_default(),
        page.outline,
        page.rows(),
    );
    html::document(&source.title(), "../", "source", &body)
}

struct Page<'a> {
    source: &'a Source<'a>,
    outline: String,
    /// By the text and the line where its COBOL starts, the Rust of each row. Lines count from 0.
    rows: BTreeMap<(usize, usize), Vec<Stretch>>,
    files: Vec<(&'a str, Vec<&'a str>)>,
    /// By the id of a line.
    marks: HashMap<String, Mark>,
}

/// The position of a file of Rust, and some of its lines.
type Stretch = (usize, Range<usize>);

#[derive(Default)]
struct Mark {
    /// At the end of the line.
    link: String,
    below: String,
}

impl<'a> Page<'a> {
    /// Each method goes beside its paragraph, and the rest of the Rust beside the line `start`.
    fn add_program(&mut self, translated: &Translated<'a>, start: usize) {
        let (program, first_file) = (translated.program, self.files.len());
        self.files.extend(translated.rust.iter().map(|&(path, code): &RustFile| (path, code.lines().collect())));
        self.outline += &format!("<h2>{}</h2>\n", html::link(&format!("#c0-{}", program.line), &program.name));
        let mut methods = Vec::new();
        let homes = rust::homes(&translated.rust, &program.paragraphs);
        for (index, (paragraph, home)) in program.paragraphs.iter().zip(homes).enumerate() {
            let (in_text, is_missed) =
                (self.source.text_of(paragraph), translated.reached.get(index) == Some(&Some(false)));
            let cobol = format!("c{in_text}-{}", paragraph.line);
            let before = self.source.texts[in_text].1.iter().take(paragraph.line as usize - 1);
            let comments = before.rev().take_while(|line| COBOL.is_comment(line)).count();
            let row = self.rows.entry((in_text, paragraph.line as usize - 1 - comments)).or_default();
            let about = match home.as_ref().map(|home| (first_file + home.file, &home.method)) {
                Some((file, Some((name, lines)))) => {
                    row.push((file, lines.clone()));
                    methods.push((file, lines.clone()));
                    format!("fn {name}")
                }
                Some((_, None)) => "within another method".to_owned(),
                None => "no code of its own".to_owned(),
            };
            let mut link = if is_missed { badge("warn", "not reached") } else { String::new() };
            if let Some(rust) = home.map(|home| format!("r{}-{}", first_file + home.file, home.line)) {
                link += &html::link(&format!("#{rust}"), &format!("{about} →"));
                self.marks.entry(rust).or_default().link = html::link(&format!("#{cobol}"), "← COBOL");
            } else {
                link += &about;
            }
            let class = if is_missed { " class=\"missed\" title=\"No case reached it\"" } else { "" };
            self.outline +=
                &format!("<a href=\"#{cobol}\"{class}>{}<small>{}</small></a>\n", text(&paragraph.name), text(&about));
            self.marks.entry(cobol).or_default().link += &link;
        }
        methods.extend((first_file..self.files.len()).map(|file| (file, self.files[file].1.len()..0)));
        methods.sort_by_key(|(file, lines)| (*file, lines.start));
        let mut done = 0;
        for (file, lines) in methods {
            self.rows.entry((0, start)).or_default().push((file, done..lines.start));
            done = lines.end;
        }
    }

    /// Each goes below its line.
    fn add_diagnostics(&mut self) {
        self.outline += if self.source.diagnostics.is_empty() { "" } else { "<h2>Diagnostics</h2>\n" };
        for diagnostic in self.source.diagnostics {
            let (anchor, code, message) =
                (self.source.anchor(diagnostic.span), diagnostic.code, prose(&diagnostic.message));
            let hint = diagnostic.hint.as_deref().map(prose).unwrap_or_default();
            self.outline += &format!("<a href=\"#{anchor}\">{code}<small>{message}</small></a>\n");
            self.marks.entry(anchor).or_default().below += &format!(
                "<p class=\"remark {}\"><b>{code}</b> {message}<small>{hint}</small></p>",
                class_of(diagnostic.severity)
            );
        }
    }

    fn rows(&self) -> String {
        let (mut markup, mut last_file) = (String::new(), None);
        for (&(in_text, start), stretches) in &self.rows {
            let (path, lines) = self.source.texts[in_text];
            let next = self.rows.range((in_text, start + 1)..(in_text + 1, 0)).next();
            let mut cobol = if start == 0 { heading(&path.display().to_string()) } else { String::new() };
            cobol += &self.listing(
                &format!("c{in_text}"),
                lines,
                start..next.map_or(lines.len(), |((_, next), _)| *next),
                &COBOL,
            );
            let mut rust = String::new();
            for (file, range) in stretches.iter().filter(|(_, range)| !range.is_empty()) {
                let (path, lines) = &self.files[*file];
                rust.extend((last_file.replace(file) != Some(file)).then(|| heading(path)));
                rust += &self.listing(&format!("r{file}"), lines, range.clone(), &RUST);
            }
            if (in_text, start) == (0, 0) && self.source.programs.is_empty() {
                rust += "<p class=\"empty\">There is no Rust until the errors are mended.</p>\n";
            }
            markup +=
                &format!("<section><div class=\"cobol\">{cobol}</div><div class=\"rust\">{rust}</div></section>\n");
        }
        markup
    }

    /// The style sheet shows the numbers of the lines, so that copying the text leaves them behind.
    fn listing(&self, prefix: &str, lines: &[impl AsRef<str>], range: Range<usize>, language: &Language) -> String {
        let line = |(line, number): (&str, usize)| {
            let (id, code) = (format!("{prefix}-{number}"), language.highlight(line.trim_end()));
            let Mark { link, below } =
                self.marks.get(&id).unwrap_or(const { &Mark { link: String::new(), below: String::new() } });
            let link = if link.is_empty() { String::new() } else { format!("<span class=\"jump\">{link}</span>") };
            format!("<div id=\"{id}\" data-line=\"{number}\"><code>{code}</code>{link}</div>{below}\n")
        };
        let shown = lines.iter().map(AsRef::as_ref).zip(1..).take(range.end).skip(range.start);
        format!("<div class=\"code\">{}</div>", String::from_iter(shown.map(line)))
    }
}

fn heading(path: &str) -> String {
    format!("<h2>{}</h2>", text(path))
}

pub fn class_of(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "bad",
        Severity::Warning => "warn",
        Severity::Note => "note",
    }
}
