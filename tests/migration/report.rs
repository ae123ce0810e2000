//! `--report`.

use std::collections::HashSet;
use std::fs;

use regex::Regex;
use walkdir::WalkDir;

use crate::verify::ledger;
use crate::{Desk, check};

/// Would show in the page, were source text ever taken for markup.
const MARKUP: &str = "</code><script>document.title='RAN'</script><img src=x id=\"&amp;\">";

/// Four programs, of which one is blocked, and a callee that is missing.
fn codebase() -> Desk {
    let desk = Desk::new();
    let main = format!(
        "PROGRAM-ID. TOP.\nDATA DIVISION. WORKING-STORAGE SECTION.\n01 N PIC 9(4) COMP.\nPROCEDURE DIVISION.\n*> {MARKUP}\n\
         FIRST-STEP. PERFORM WORK THRU WORK-EXIT. CALL 'BROKEN'. CALL '<b>GONE'. STOP RUN.\n\
         WORK. COPY STEPS.\nWORK-EXIT. EXIT.\n"
    );
    desk.put("app/top.cbl", main)
        .put("app/STEPS.cpy", "CALL 'HELPER'. PERFORM COPIED. GO TO WORK-EXIT.\nCOPIED. DISPLAY N.\n")
        .put("app/lib/helper.cbl", "PROGRAM-ID. HELPER.\nPROCEDURE DIVISION.\nHELP-OUT. DISPLAY 1. GOBACK.\n")
        .put(
            "app/old/deep/helper.cbl",
            "PROGRAM-ID. HELPER.\nDATA DIVISION. WORKING-STORAGE SECTION. 77 F COMP-1.\n\
             PROCEDURE DIVISION.\nHELP-OUT. DISPLAY 'OLD' F.\n",
        )
        .put("app/cob2rs.toml", "source-format = 'free'\ndialect = 'gnucobol'\n[folder.old]\ndialect = 'ibm-dos'\n")
        .put("app/<i>.cbl", "PROGRAM-ID. BROKEN.\nPROCEDURE DIVISION.\nMOVE 1 TO NOWHERE.\n");
    desk
}

#[track_caller]
fn assert_holds(page: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(page.contains(part), "no `{part}` in:\n{page}"));
}

/// Every link must lead to a file of the report, and to an id in it.
#[track_caller]
fn check_links(desk: &Desk, folder: &str) {
    let reference = Regex::new(r##"(?:href|src)="([^"#]*)(?:#([^"]*))?""##).unwrap();
    let id = Regex::new(r#" id="([^"]*)""#).unwrap();
    for entry in WalkDir::new(desk.path(folder))
        .into_iter()
        .flatten()
        .filter(|it| it.path().extension().is_some_and(|it| it == "html"))
    {
        let page = fs::read_to_string(entry.path()).unwrap();
        let mut ids = HashSet::new();
        assert!(id.captures_iter(&page).all(|found| ids.insert(found[1].to_owned())));
        for found in reference.captures_iter(&page).filter(|found| !found[0].contains("data:,")) {
            let file = found.get(1).map(|it| it.as_str()).filter(|file| !file.is_empty());
            let target =
                fs::read_to_string(file.map_or(entry.path().to_owned(), |file| entry.path().with_file_name(file)));
            let wanted = found.get(2).map_or(String::new(), |it| format!(" id=\"{}\"", it.as_str()));
            assert!(target.is_ok_and(|target| target.contains(&wanted)), "{} in {}", &found[0], entry.path().display());
        }
    }
}

#[test]
fn a_report_is_written_even_if_the_translation_fails() {
    for command in ["check app", "translate app -o out", "translate app -o out --keep-going"] {
        let desk = codebase();
        desk.check(&format!("{command} --report report"), 1, &["report/index.html"]);
        check_links(&desk, "report");
        let index = desk.text("report/index.html");
        assert_holds(
            &index,
            &["3 of 4", "app/STEPS.cpy", "NOWHERE", "it is assumed that", "&lt;b&gt;GONE", "&lt;i&gt;.cbl"],
        );
        assert_holds(&index, &["node main", "node called", "node blocked", "node missing"]);
        let top = desk.text("report/programs/top.html");
        assert_holds(
            &top,
            &["FIRST-STEP<small>fn first_step", "COPIED<small>fn copied", "WORK-EXIT<small>no code", "href=\"#c1-2\""],
        );
        assert!(!top.contains("<script") && !top.contains("<img") && !index.contains("<b>GONE"));
        assert!(!desk.text("report/programs/helper.html").contains("OLD"));
        assert_eq!(desk.text("report/programs/helper-2.html").matches("OLD").count(), 2);
    }
}

#[test]
fn a_report_has_the_results_of_verify() {
    let desk = ledger("about = 'The <usual> run'");
    desk.edit("case/expected/FLAT", "A1", "<a").check("verify case --report report", 1, &[]);
    check_links(&desk, "report");
    let difference = "record 1, ACCT-ID: expected &quot;&lt;a&quot;";
    assert_holds(&desk.text("report/index.html"), &["0 of 1", "3 of 4", "&lt;usual&gt;", difference, "#c0-69\">OBEY"]);
    assert_holds(&desk.text("report/programs/main.html"), &["not reached", "fn obey"]);
}

#[test]
fn a_report_replaces_only_a_report() {
    let desk = codebase();
    desk.put("mine/index.html", "mine").check("check app/lib --report mine", 1, &["index.html", "another folder"]);
    assert_eq!(desk.text("mine/index.html"), "mine");
    desk.check("translate app/lib -o out --report ./out", 2, &["a folder of its own"]);
    desk.check("translate app/lib -o out --report out/report", 0, &[]);
    desk.check("check app/lib --report out", 1, &["holds a project"]);
    desk.check("check app/top.cbl --report out/report", 0, &[]);
    assert!(!desk.path("out/report/programs/helper.html").exists());
}

/// The page as Chromium has it once it has loaded, after `measure` has put a text in its title.
#[cfg(unix)]
fn rendered(desk: &Desk, page: &str, fragment: &str, measure: &str) -> String {
    let script =
        format!("<script>onload = () => setTimeout(() => document.title += `|${{{measure}}}|`)</script></body>");
    desk.edit(page, "</body>", script);
    let mut chromium = desk.command(&std::env::var("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    chromium.args([
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1400,900",
        "--virtual-time-budget=5000",
    ]);
    // It does not start as root otherwise.
    chromium.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", desk.path("profile").display())).arg("--dump-dom");
    check(chromium.arg(format!("file://{}{fragment}", desk.path(page).display())), 0, &[])
}

#[test]
#[cfg(unix)]
#[ignore = "needs Chromium"]
fn chromium_lines_up_a_paragraph_with_its_method_and_shows_source_as_text() {
    let desk = codebase();
    desk.check("check app --report report", 1, &[]);
    let measure = "(() => {
        const cobol = document.querySelector(':target');
        cobol.querySelector('a').click();
        const rust = document.querySelector(':target');
        const [left, right] = [cobol, rust].map((line) => line.getBoundingClientRect());
        const isLevel = cobol.closest('section') == rust.closest('section') && left.left < right.left && right.top > 0 && right.top < innerHeight;
        return [isLevel, rust.nextElementSibling.innerText.trim().split('(')[0], document.images.length];
    })()";
    let page = rendered(&desk, "report/programs/top.html", "#c0-6", measure);
    let as_text = MARKUP.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    assert_holds(&page, &["<title>TOP|true,fn first_step,0|", &as_text]);

    let measure = "[...document.querySelectorAll('svg .node')].map((node) => {
        const [box, label] = ['rect', 'text'].map((it) => node.querySelector(it).getBoundingClientRect());
        return node.querySelector('text').textContent + ':' + (label.width > 0 && label.right <= box.right);
    }).sort()";
    let page = rendered(&desk, "report/index.html", "", measure);
    assert_holds(&page, &["|&lt;b&gt;GONE:true,BROKEN:true,HELPER:true,TOP:true|"]);
}
