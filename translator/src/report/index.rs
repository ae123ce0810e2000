//! The front page.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use cob2rs::diagnostics::{Code, Diagnostic, Severity};

use super::graph;
use super::html::{self, badge, link, list, number, table, text};
use super::model::{Model, Source};
use super::source::class_of;
use crate::verify::{Outcome, Status};

pub fn page(model: &Model) -> String {
    let is_assumption = |diagnostic: &Diagnostic| diagnostic.code == Code::Assumption;
    let sections = [
        ("verify", "Verify results", results(model), "No case was run. `cob2rs verify --report` adds the results."),
        ("inventory", "Inventory", inventory(model), ""),
        ("calls", "Call graph", graph::picture(model), ""),
        ("diagnostics", "Diagnostics", diagnostics(model, |it| !is_assumption(it)), "There is no error or warning."),
        (
            "assumptions",
            "Assumptions",
            diagnostics(model, is_assumption),
            "No result rests on a point that the manuals leave open.",
        ),
    ];
    let (mut navigation, mut main) = (String::new(), figures(model));
    // Results come first if there are any, and otherwise last.
    let skipped = usize::from(model.evidence.outcomes.is_empty());
    for (id, title, content, otherwise) in sections.iter().cycle().skip(skipped).take(sections.len()) {
        let content =
            if content.is_empty() { &format!("<p class=\"faint\">{}</p>\n", html::prose(otherwise)) } else { content };
        navigation += &link(&format!("#{id}"), title);
        main += &format!("<section id=\"{id}\">\n<h2>{title}</h2>\n{content}</section>\n");
    }
    let (title, version) = (format!("Migration report: {}", model.evidence.title), env!("CARGO_PKG_VERSION"));
    let body = format!(
        "<header><h1>{}</h1><nav>{navigation}</nav></header>\n<main>\n{main}</main>\n<footer>Made by cob2rs {version}.</footer>\n",
        text(&title)
    );
    html::document(&title, "", "index", &body)
}

fn figures(model: &Model) -> String {
    let (sources, outcomes) = (&model.sources, model.evidence.outcomes);
    let count = |severity| sources.iter().flat_map(|it| it.diagnostics).filter(|it| it.severity == severity).count();
    let share = |(part, all): (usize, usize), short: &'static str| {
        (format!("{} of {}", number(part), number(all)), if part == all { "good" } else { short })
    };
    let passed = outcomes.iter().filter(|outcome| outcome.status() == Status::Passed).count();
    let translating = sources.iter().filter(|source| !source.programs.is_empty()).count();
    let tally = |count: usize, class| (number(count), if count == 0 { "" } else { class });
    let figures = [
        Some((share((translating, sources.len()), "bad"), "source files translate")),
        Some((
            tally(sources.iter().filter(|it| !it.file.is_embedded).map(|it| it.file.source_map.line_count()).sum(), ""),
            "lines in them",
        )),
        Some((tally(count(Severity::Error), "bad"), if count(Severity::Error) == 1 { "error" } else { "errors" })),
        Some((
            tally(count(Severity::Warning), "warn"),
            if count(Severity::Warning) == 1 { "warning" } else { "warnings" },
        )),
        (!outcomes.is_empty()).then(|| (share((passed, outcomes.len()), "bad"), "cases pass")),
        model.evidence.coverage.map(|coverage| (share(coverage.totals(), "warn"), "paragraphs reached")),
    ];
    let figures = figures
        .into_iter()
        .flatten()
        .map(|((value, class), label)| format!("<div><b class=\"{class}\">{value}</b>{label}</div>"));
    format!("<div class=\"figures\">{}</div>\n", String::from_iter(figures))
}

fn results(model: &Model) -> String {
    let mut outcomes = Vec::from_iter(model.evidence.outcomes);
    outcomes.sort_by_key(|outcome| outcome.status() == Status::Passed);
    let seconds =
        |time: Option<Duration>| time.map_or(String::new(), |time| format!("{:.3}&nbsp;s", time.as_secs_f64()));
    let row = |outcome: &Outcome| {
        let (status, detail) = match outcome.status() {
            Status::Passed => (badge("good", "passed"), text(&outcome.detail())),
            Status::Failed => (badge("bad", "failed"), difference(&outcome.detail())),
            Status::Error => (badge("bad", "error"), difference(&outcome.detail())),
        };
        let beside =
            outcome.reference_time.map(|_| format!("<small>GnuCOBOL&nbsp;{}</small>", seconds(outcome.reference_time)));
        let name = format!("{}<small>{}</small>", text(&outcome.name), text(&outcome.about));
        [name, status, seconds(outcome.time) + &beside.unwrap_or_default(), detail]
    };
    let cases = table(["Case", "Result", "#Run time", "What was compared"], outcomes.into_iter().map(row));
    let missed = model.sources.iter().flat_map(|source| source.programs.iter().map(move |it| (source, it))).filter_map(
        |(source, it)| {
            let missed = it.program.paragraphs.iter().zip(&it.reached).filter(|(_, reached)| **reached == Some(false));
            let links = Vec::from_iter(
                missed.map(|(it, _)| link(&format!("{}#c{}-{}", source.page, source.text_of(it), it.line), &it.name)),
            );
            (!links.is_empty()).then(|| [link(&source.page, &it.program.name), number(links.len()), list(links)])
        },
    );
    cases + &titled("Paragraphs that no case reached", table(["Program", "#Count", "Paragraphs"], missed))
}

fn difference(detail: &str) -> String {
    let line = |line: &str| match line.strip_prefix("  ").and_then(|rest| rest.chars().next()) {
        Some('-') => format!("<del>{}</del>\n", text(line)),
        Some('+') => format!("<ins>{}</ins>\n", text(line)),
        _ => text(line) + "\n",
    };
    format!("<pre>{}</pre>", String::from_iter(detail.lines().map(line)))
}

fn inventory(model: &Model) -> String {
    let program = |source: &Source| {
        let programs = || source.programs.iter().map(|translated| translated.program);
        let paragraphs = match source.coverage() {
            Some((reached, all)) => {
                format!("<meter value=\"{reached}\" max=\"{all}\"></meter> {reached}&nbsp;of&nbsp;{all}")
            }
            None if programs().all(|program| program.is_job) => String::new(),
            None => number(programs().map(|program| program.paragraphs.len()).sum()),
        };
        let binary = list(programs().filter_map(|program| program.binary.as_deref().map(text)));
        let (path, lines) =
            (text(&source.file.path.display().to_string()), number(source.file.source_map.line_count()));
        [
            link(&source.page, &source.title()),
            path,
            source.status(),
            source.file.dialect.name.into(),
            binary,
            lines,
            paragraphs,
        ]
    };
    let mut sources = Vec::from_iter(&model.sources);
    sources.sort_by_key(|source| !source.programs.is_empty());
    let paragraphs = if model.evidence.coverage.is_some() { "#Paragraphs reached" } else { "#Paragraphs" };
    let programs = table(
        ["Program", "Source", "Status", "Dialect", "Binary", "#Lines", paragraphs],
        sources.into_iter().map(program),
    );

    let (mut copybooks, mut files) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, BTreeSet<_>>::new());
    let mut missing = BTreeMap::<_, BTreeSet<_>>::new();
    for source in &model.sources {
        let user = link(&source.page, &source.title());
        source
            .texts
            .iter()
            .skip(1)
            .for_each(|(path, lines)| copybooks.entry((*path, lines.len())).or_default().push(user.clone()));
        for file in source.programs.iter().flat_map(|translated| &translated.program.files) {
            let format = if file.is_printed { "printed".to_owned() } else { file.form.format.to_string() };
            files
                .entry((file.assigned.as_ref().unwrap_or(&file.name), format, file.form.length))
                .or_default()
                .insert(user.clone());
        }
        for diagnostic in source.diagnostics {
            let kind = [
                (Code::MissingCopybook, "copybook"),
                (Code::MissingProgram, "program"),
                (Code::UnknownProgram, "program"),
            ]
            .into_iter()
            .find(|it| it.0 == diagnostic.code);
            if let Some(((_, kind), name)) = kind.zip(diagnostic.subject.as_ref()) {
                missing.entry((kind, name)).or_default().insert(user.clone());
            }
        }
    }
    let missing = missing.into_iter().map(|((kind, name), users)| [text(name), kind.to_owned(), list(users)]);
    let files =
        files.into_iter().map(|((name, format, length), users)| [text(name), format, number(length), list(users)]);
    let copybooks = copybooks
        .into_iter()
        .map(|((path, lines), users)| [text(&path.display().to_string()), number(lines), list(users)]);
    programs
        + &titled("Missing", table(["Name", "Kind", "Needed by"], missing))
        + &titled("Files", table(["Assigned to", "Format", "#Record length", "Used by"], files))
        + &titled("Copybooks", table(["Copybook", "#Lines", "Copied by"], copybooks))
}

/// One row for each message, the gravest and most frequent first.
fn diagnostics(model: &Model, is_wanted: impl Fn(&Diagnostic) -> bool) -> String {
    let mut groups = BTreeMap::<_, (Vec<String>, Option<&String>)>::new();
    for source in &model.sources {
        for diagnostic in source.diagnostics.iter().filter(|diagnostic| is_wanted(diagnostic)) {
            let location = source.file.source_map.locate(diagnostic.span);
            let label = format!("{}:{}", location.path.file_name().unwrap_or_default().display(), location.line);
            let group = groups.entry((diagnostic.severity, diagnostic.code, &diagnostic.message)).or_default();
            group.0.push(link(&format!("{}#{}", source.page, source.anchor(diagnostic.span)), &label));
            group.1 = diagnostic.hint.as_ref();
        }
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|((severity, ..), (places, _))| std::cmp::Reverse((*severity, places.len())));
    let rows = groups.into_iter().map(|((severity, code, message), (places, hint))| {
        let message =
            format!("{}<small>{}</small>", html::prose(message), html::prose(hint.map_or("", String::as_str)));
        [badge(class_of(severity), &code.to_string()), message, number(places.len()), list(places)]
    });
    table(["Code", "Message", "#Count", "Where"], rows)
}

fn titled(title: &str, content: String) -> String {
    if content.is_empty() { content } else { format!("<h3>{title}</h3>\n{content}") }
}
