//! File verbs as text, so that a test is a list of steps and what each must give.
//!
//! Steps are separated by `;`. A step is a verb, its operands and, unless the status is 00 and nothing is read,
//! `->` with the status and the record area. `_` is a space, and the area holds `*` before a `read`.

use cobrt::prelude::*;

use crate::Sandbox;

#[track_caller]
pub fn check(sandbox: &mut Sandbox, file: &dyn Scripted, script: &str) {
    for step in script.split(';').map(str::trim) {
        let (command, expected) = step.split_once(" -> ").unwrap_or((step, "00"));
        let words: Vec<String> = command.split_whitespace().map(|word| word.replace('_', " ")).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let mut area = vec![b'*'; 4];
        let mut actual = file.perform(sandbox, &words, &mut area).status().to_string();
        if expected.len() > 2 {
            actual = format!("{actual} {}", String::from_utf8_lossy(&area).replace(' ', "_"));
        }
        assert_eq!(actual, expected, "at `{step}` in `{script}`");
    }
}

pub trait Scripted {
    fn perform(&self, run: &mut RunUnit, words: &[&str], area: &mut Vec<u8>) -> FileResult;
}

macro_rules! scripted {
    ($($type:ty),* => |$file:ident, $run:ident, $area:ident| $arms:tt) => {
        $(scripted!(@one $type, $file, $run, $area, $arms);)*
    };
    (@one $type:ty, $file:ident, $run:ident, $area:ident, { $($pattern:pat => $verb:expr,)* }) => {
        impl Scripted for $type {
            fn perform(&self, $run: &mut RunUnit, words: &[&str], $area: &mut Vec<u8>) -> FileResult {
                let $file = self;
                match *words {
                    ["input"] => $file.open($run, Mode::Input),
                    ["output"] => $file.open($run, Mode::Output),
                    ["i-o"] => $file.open($run, Mode::InputOutput),
                    ["extend"] => $file.open($run, Mode::Extend),
                    ["close"] => $file.close(),
                    ["close", "lock"] => $file.close_with_lock(),
                    ["close", "reel"] => $file.close_reel(),
                    ["close", "no-rewind"] => $file.close_no_rewind(),
                    ["read"] => $file.read($area),
                    ["write", record] => $file.write(record),
                    ["rewrite", record] => $file.rewrite(record),
                    $($pattern => $verb,)*
                    _ => panic!("unknown step {words:?}"),
                }
            }
        }
    };
}

scripted!(SequentialFile, LineFile => |file, run, area| {
    ["reversed"] => file.open_reversed(run),
    ["after", lines, record] => file.write_after(record, advance(lines)),
    ["before", lines, record] => file.write_before(record, advance(lines)),
    ["header"] => file.read_label(UserLabel::Header, area),
    ["trailer"] => file.read_label(UserLabel::Trailer, area),
    ["header", label] => file.write_label(UserLabel::Header, label),
    ["trailer", label] => file.write_label(UserLabel::Trailer, label),
    ["page"] => {
        *area = format!("{}{}", file.linage_counter(), if file.is_end_of_page() { " end" } else { "" }).into();
        Ok(Status::SUCCESS)
    },
});

scripted!(RelativeFile => |file, run, area| {
    ["previous"] => file.read_previous(area),
    ["read", key] => file.read_at(number(key), area),
    ["write", key, record] => file.write_at(number(key), record),
    ["rewrite", key, record] => file.rewrite_at(number(key), record),
    ["delete"] => file.delete(),
    ["delete", key] => file.delete_at(number(key)),
    ["start", operator, key] => file.start(relation(operator), number(key)),
    ["key"] => {
        *area = file.key().to_string().into();
        Ok(Status::SUCCESS)
    },
});

scripted!(IndexedFile => |file, run, area| {
    ["previous"] => file.read_previous(area),
    ["read", key, record] => {
        area.copy_from_slice(record.as_bytes());
        file.read_by(number(key) as usize, area)
    },
    ["delete", record] => file.delete(record),
    ["start", key, operator, value] => file.start(number(key) as usize, relation(operator), value),
});

scripted!(DirectFile => |file, run, area| {
    ["key", track, identifier] => {
        file.set_key(&[&(number(track) as u32).to_be_bytes(), identifier.as_bytes()].concat());
        Ok(Status::SUCCESS)
    },
    ["keyed"] => file.read_by_key(area),
});

scripted!(SlotFile => |file, run, area| {
    ["write", key, record] => file.write_at(number(key), record),
});

scripted!(IsamFile => |file, run, area| {});

fn number(word: &str) -> i64 {
    word.parse().unwrap()
}

fn advance(word: &str) -> Advance {
    word.parse().map_or(Advance::Page, Advance::Lines)
}

pub const RELATIONS: [(&str, Relation); 7] = [
    ("=", Relation::Equal),
    (">", Relation::Greater),
    (">=", Relation::GreaterOrEqual),
    ("<", Relation::Less),
    ("<=", Relation::LessOrEqual),
    ("first", Relation::First),
    ("last", Relation::Last),
];

fn relation(word: &str) -> Relation {
    RELATIONS.iter().find(|(name, _)| *name == word).unwrap().1
}
