//! The control statements of SORT.

use super::layout::layout;
use super::model::{Filter, Format, Operand, OutFile, Sort, Test};
use super::operands::{Cursor, Statement, Symbols, require_number, statements};
use crate::jobs::cards::{self, Card};
use crate::jobs::model::{Constant, Relation};
use crate::jobs::{Checked, malformed, unsupported};
use crate::source::Span;

const VERBS: [&str; 11] =
    ["SORT", "MERGE", "OPTION", "INCLUDE", "OMIT", "SUM", "INREC", "OUTREC", "OUTFIL", "RECORD", "END"];
/// These tune the sort, or ask for what is done anyway.
const IGNORED: &str = "EQUALS NOEQUALS FORMAT FILSZ SIZE DYNALLOC MAINSIZE MSGPRT LIST NOLIST CKPT CHKPT ZDPRINT HIPRMAX \
    DSPSIZE MOSIZE AVGRLEN NOVLSHRT NOSZERO WORK FILES VERIFY NOVERIFY RESALL RESINV NOBLKSET";

pub fn sort(cards: &[Card], symbols: &[Card], step: Span) -> Checked<Sort> {
    let (mut sort, symbols, mut has_task) = (Sort::default(), Symbols::read(symbols)?, false);
    for statement in statements(cards, &VERBS, &mut sort.comments)? {
        let (span, verb) = (statement.span, statement.verb.as_str());
        if !VERBS.contains(&verb) {
            return unsupported(span, format_args!("the sort statement {verb}"));
        }
        if verb == "OUTFIL" {
            sort.files.extend(out_files(&statement, &symbols)?);
            continue;
        }
        let keywords = statement.keywords();
        let default = keywords.iter().find(|(key, _)| *key == "FORMAT").map(|(_, format)| *format);
        for (key, value) in keywords.into_iter().filter(|_| verb != "RECORD") {
            let mut list = Cursor::new(value, &symbols, default, span);
            let count = || cards::number(value, 0, i32::MAX as usize, span);
            match (verb, key) {
                ("SORT" | "MERGE", "FIELDS") if list.peek(0) == "COPY" => has_task = true,
                ("OPTION", "COPY") => has_task = true,
                ("SORT" | "MERGE", "FIELDS") => {
                    (has_task, sort.is_merge) = (true, verb == "MERGE");
                    while !list.is_done() {
                        let (field, _) = list.typed_field()?;
                        match list.take() {
                            order @ ("A" | "D") => sort.keys.push((field, order == "D")),
                            other => return malformed(span, format!("`{other}` is not the order A or D")),
                        }
                    }
                }
                ("INCLUDE" | "OMIT", "COND") if sort.filter.is_some() => {
                    return malformed(span, "a sort has only one INCLUDE or OMIT");
                }
                ("INCLUDE" | "OMIT", "COND") => sort.filter = filter(list, verb == "OMIT")?,
                ("SUM", "FIELDS") => {
                    let sums = sort.sums.insert(Vec::new());
                    while !list.is_done() && list.peek(0) != "NONE" {
                        let (field, _) = list.typed_field()?;
                        sums.push(require_number(&field, span).map(|_| field)?);
                    }
                }
                ("INREC", "FIELDS" | "BUILD" | "OVERLAY") => sort.before = Some(layout(list, key == "OVERLAY")?),
                ("OUTREC", "FIELDS" | "BUILD" | "OVERLAY") => sort.after = Some(layout(list, key == "OVERLAY")?),
                (_, "SKIPREC") => sort.skipped = Some(count()?),
                (_, "STOPAFT") => sort.limit = Some(count()?),
                ("OPTION", "VLSHRT" | "VLSCMP") => sort.allows_short_records = true,
                _ if IGNORED.split_whitespace().any(|ignored| ignored == key) => {}
                _ => return unsupported(span, format_args!("{key} in the sort statement {verb}")),
            }
        }
    }
    match has_task {
        true if sort.sums.is_some() && sort.keys.is_empty() => malformed(step, "SUM needs fields to sort or merge by"),
        true => Ok(sort),
        false => malformed(step, "this sort has no SORT, MERGE or OPTION COPY statement"),
    }
}

fn out_files(statement: &Statement, symbols: &Symbols) -> Checked<Vec<OutFile>> {
    let (mut file, mut names, span) = (OutFile::default(), Vec::new(), statement.span);
    for (key, value) in statement.keywords() {
        let list = Cursor::new(value, symbols, None, span);
        match key {
            "FNAMES" => names.extend(cards::list(value).into_iter().map(String::from)),
            "FILES" => names.extend(
                cards::list(value).iter().map(|it| if *it == "OUT" { "SORTOUT".into() } else { format!("SORTOF{it}") }),
            ),
            "INCLUDE" | "OMIT" => file.filter = filter(list, key == "OMIT")?,
            "SAVE" => file.saves = true,
            "OUTREC" | "BUILD" | "OVERLAY" => file.layout = Some(layout(list, key == "OVERLAY")?),
            _ => return unsupported(span, format_args!("{key} in the sort statement OUTFIL")),
        }
    }
    names.extend(names.is_empty().then(|| "SORTOUT".into()));
    Ok(names.into_iter().map(|dd| OutFile { dd, ..file.clone() }).collect())
}

fn filter(list: Cursor<'_>, omits: bool) -> Checked<Option<Filter>> {
    match (list.peek(0), omits) {
        ("ALL", false) | ("NONE", true) => Ok(None),
        _ => Ok(Some(Filter { test: condition(list)?, omits })),
    }
}

/// AND binds more tightly than OR.
fn condition(mut list: Cursor<'_>) -> Checked<Test> {
    let single = |mut tests: Vec<Test>, join: fn(Vec<Test>) -> Test| {
        if tests.len() == 1 { tests.remove(0) } else { join(tests) }
    };
    let (mut any, mut all) = (Vec::new(), Vec::new());
    loop {
        all.push(match list.peek(0).starts_with('(') {
            true => condition(Cursor::new(list.take(), list.symbols, list.default, list.span))?,
            false => test(&mut list)?,
        });
        match (list.is_done(), list.take()) {
            (_, "AND" | "&") => {}
            (is_done @ true, _) | (is_done, "OR" | "|") => {
                any.push(single(std::mem::take(&mut all), Test::All));
                if is_done {
                    return Ok(single(any, Test::Any));
                }
            }
            (false, other) => return malformed(list.span, format!("`{other}` is not AND or OR")),
        }
    }
}

fn test(list: &mut Cursor<'_>) -> Checked<Test> {
    let span = list.span;
    if ["FS", "CSF"].contains(&list.peek(2)) && list.peek(4) == "NUM" {
        // These formats ask for digits alone, as the same test of text does.
        let [position, length, _] = [(); 3].map(|()| list.take());
        ["CH", length, position].into_iter().for_each(|word| list.put_back(word));
    }
    let ((field, format), word) = (list.typed_field()?, list.take());
    let Some(relation) = Relation::parse(word) else {
        return unsupported(span, format_args!("the sort comparison `{word}`"));
    };
    let holds =
        [Relation::Unequal, Relation::Equal].iter().position(|it| *it == relation).map(|position| position == 1);
    let operand = match (list.peek(0), list.symbol(), cards::constant(list.peek(0))) {
        ("NUM", ..) if let Some(holds) = holds => return Ok((list.take(), Test::Numeric(field, holds)).1),
        (_, Some(Operand::Constant(constant)), _) => (list.take(), Operand::Constant(constant)).1,
        (_, None, Some(constant)) if !(list.is_number(0) && list.is_number(1)) => {
            (list.take(), Operand::Constant(constant)).1
        }
        _ => Operand::Field(list.typed_field()?.0),
    };
    match (&operand, holds) {
        (_, Some(holds)) if format == Some("SS") => return Ok(Test::Overlaps(field, operand, holds)),
        (Operand::Constant(Constant::Number(_)), _) => _ = require_number(&field, span)?,
        (Operand::Field(other), _) if field.format != Format::Text && other.format != Format::Text => {
            require_number(&field, span).and(require_number(other, span))?;
        }
        (Operand::Constant(Constant::Text(_) | Constant::Bytes(_)) | Operand::Field(_), _) => {}
    }
    Ok(Test::Compare(field, relation, operand))
}
