//! Colours one line of code. It only ever wraps text in spans, so a wrong guess costs nothing but a colour.

use std::sync::LazyLock;

use regex::Regex;

use super::html::text;

const COBOL_WORDS: &str = "ACCEPT|ADD|ALTER|CALL|CANCEL|CLOSE|COMPUTE|CONTINUE|COPY|DELETE|DISPLAY|DIVIDE|DIVISION|ELSE|\
    END-[A-Z]+|EVALUATE|EXIT|FD|GO|GOBACK|IF|INITIALIZE|INSPECT|MERGE|MOVE|MULTIPLY|OCCURS|OPEN|PERFORM|PIC|PICTURE|\
    PROGRAM-ID|READ|REDEFINES|RELEASE|RETURN|REWRITE|SD|SEARCH|SECTION|SELECT|SET|SORT|START|STOP|STRING|SUBTRACT|THRU|\
    UNSTRING|UNTIL|VALUE|VARYING|WHEN|WRITE";
const RUST_WORDS: &str =
    "break|const|continue|else|enum|fn|for|if|impl|in|let|loop|match|mod|mut|pub|return|struct|use|while";

/// Its groups are a comment, a literal and a keyword.
pub struct Language(LazyLock<Regex>);

pub static COBOL: Language = Language(LazyLock::new(|| {
    language(r"^[^*\x22']{6}[*/].*|\*>.*", r#""[^"]*"|'[^']*'"#, &format!("(?i:{COBOL_WORDS})"))
}));
pub static RUST: Language = Language(LazyLock::new(|| language("//.*", r#""(?:[^"\\]|\\.)*""#, RUST_WORDS)));

fn language(comment: &str, literal: &str, keywords: &str) -> Regex {
    // The last alternative takes a whole name, so that no part of it counts as a keyword.
    let pattern = format!(r"({comment})|({literal})|({keywords})(?:[^A-Za-z0-9_\-]|$)|[A-Za-z0-9_\-]+");
    Regex::new(&pattern).expect("the pattern is a constant")
}

impl Language {
    pub fn is_comment(&self, line: &str) -> bool {
        self.0.captures(line).is_some_and(|found| found.get(1).is_some())
    }

    pub fn highlight(&self, line: &str) -> String {
        let (mut markup, mut done) = (String::new(), 0);
        for found in self.0.captures_iter(line) {
            if let Some((part, class)) =
                (1..).zip(["c", "s", "k"]).find_map(|(group, class)| Some((found.get(group)?, class)))
            {
                markup += &format!(
                    "{}<span class=\"{class}\">{}</span>",
                    text(&line[done..part.start()]),
                    text(part.as_str())
                );
                done = part.end();
            }
        }
        markup + &text(&line[done..])
    }
}
