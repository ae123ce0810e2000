//! Literals, comments, names and paths that look like Rust, TOML, Markdown or HTML must stay text.

use std::fs;
use std::path::Path;
use std::process::Command;

use pulldown_cmark::{Event, Parser, Tag};
use walkdir::WalkDir;

use crate::support::{Slot, cob2rs};

/// Each would break the build, or show as markup, if it were ever more than text.
const PAYLOADS: [&str; 12] = [
    r#"\"); compile_error!("x"); ("\"#,
    r##"*/ compile_error!("x"); /* "# r#" {} {0} {x}"##,
    "```rust",
    "    compile_error!(\"x\");",
    "~~~",
    "`<script>x</script>`<img src=x>",
    "[x](javascript:x) ![x](x) | # x",
    "\"]\u{2028}[[bin]] path = \"x",
    "\u{202e}x\u{2066}\u{200b}",
    "\u{1b}[2J\u{7f}\u{85}x",
    "!/ /! #![x] $x @generated",
    "../../x",
];

/// A program that has `text` in every place where COBOL allows any characters.
fn program(number: usize, text: &str) -> String {
    let literal = format!("'{text}'");
    format!(
        "*>{text}\n*>\n*> {text}\nPROGRAM-ID. P{number} AS {literal}.\nAUTHOR. {text}
        ENVIRONMENT DIVISION. FILE-CONTROL.
        *>{text}\nSELECT F ASSIGN TO {literal}.\nDATA DIVISION. FILE SECTION. FD F. 01 R PIC X.
        WORKING-STORAGE SECTION.\nCOPY 'book{number}.cpy'.\n*>{text}\n01 SELF PIC X(60) VALUE {literal}.
        *>{text}\n88 CRATE VALUE {literal}.\n01 SOME. 02 FN PIC X. 02 RESULT PIC X.\nPROCEDURE DIVISION.\n*>{text}
        LOOP.\n*>{text}\nIF CRATE DISPLAY {literal} SOME BOOK{number} END-IF
        IF FN = 'X' OPEN INPUT F CALL 'absent{text}' USING SELF CALL SELF END-IF GOBACK.
        ENTRY 'entry{text}'.\nGOBACK.\n"
    )
}

#[test]
fn text_from_the_cobol_stays_text() {
    let (root, slot) = (tempfile::tempdir().unwrap(), Slot::take());
    let folder = root.path().join("a\"\n[workspace]\n<img src=x>");
    fs::create_dir(&folder).unwrap();
    let (mut calls, mut expected) = (String::new(), String::new());
    for (number, text) in PAYLOADS.into_iter().enumerate() {
        let name = format!("p{}\n{number}.cbl", text.replace('/', ""));
        fs::write(folder.join(name), program(number, text)).unwrap();
        fs::write(folder.join(format!("book{number}.cpy")), format!("*>{text}\n01 BOOK{number}. 02 A PIC X.\n"))
            .unwrap();
        fs::write(
            folder.join(format!("m{}{number}.cob", text.replace('/', ""))),
            "PROGRAM-ID. M.\nPROCEDURE DIVISION. GOBACK.",
        )
        .unwrap();
        (calls, expected) = (calls + &format!("CALL '{text}'\n"), expected + text + "   \n");
    }
    for name in ["build", "std", "cobrt", "test", "lib", "deps"] {
        fs::write(folder.join(format!("{name}.cbl")), format!("PROGRAM-ID. '{name}'.\nPROCEDURE DIVISION. GOBACK."))
            .unwrap();
    }
    fs::write(folder.join("driver.cbl"), format!("PROGRAM-ID. DRIVER.\nPROCEDURE DIVISION.\n{calls}.")).unwrap();

    let mut translate = cob2rs();
    translate.args(["translate", "--dialect", "gnucobol", "--source-format", "free"]).arg(&folder);
    let binary = slot.build(&mut translate, "driver").unwrap_or_else(|message| panic!("{message}"));
    assert_eq!(String::from_utf8_lossy(&Command::new(binary).output().unwrap().stdout), expected);
    for file in WalkDir::new(slot.project()).into_iter().flatten().filter(|it| it.file_type().is_file()) {
        let text = fs::read_to_string(file.path()).unwrap();
        match file.path().extension().and_then(|it| it.to_str()) {
            Some("md") => check_markdown(&text, file.path(), true),
            Some("rs") => check_markdown(&doc_comments(&text), file.path(), false),
            Some("toml") => check_manifest(&text),
            _ => {}
        }
    }
}

fn doc_comments(rust: &str) -> String {
    let doc = |line: &str| Some(line.strip_prefix("///").or(line.strip_prefix("//!"))?.to_owned());
    let lines = rust.lines().map(|line| doc(line.trim_start()).unwrap_or_default());
    lines.map(|line| line.strip_prefix(' ').unwrap_or(&line).to_owned() + "\n").collect()
}

/// A block of code in a doc comment would be compiled as a test, unless it is marked as text.
fn check_markdown(text: &str, path: &Path, may_have_code: bool) {
    for (event, range) in Parser::new(text).into_offset_iter() {
        let is_markup = match event {
            Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Image { .. }) => true,
            Event::Start(Tag::Link { dest_url, .. }) => dest_url.starts_with("javascript"),
            Event::Start(Tag::CodeBlock(_)) => {
                !may_have_code && !text[range.clone()].trim_start_matches('`').starts_with("text")
            }
            _ => false,
        };
        assert!(!is_markup, "{}: {}", path.display(), &text[range]);
    }
}

fn check_manifest(text: &str) {
    let manifest: toml::Table = text.parse().unwrap();
    let binaries = manifest.get("bin").and_then(toml::Value::as_array).into_iter().flatten();
    for name in binaries.chain(manifest.get("package")).map(|table| table["name"].as_str().unwrap()) {
        assert!(name.chars().all(|it| it.is_ascii_alphanumeric() || "-_".contains(it)), "{name}");
    }
}
