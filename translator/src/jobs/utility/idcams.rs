//! The commands of IDCAMS.

use super::model::{Command, Key, Listing, Organization, Selection, Subject};
use super::operands::LONGEST_RECORD;
use super::words::{END_OF_LINE, Parameter, Words};
use crate::jobs::cards::{self, Card, MAX_NESTING};
use crate::jobs::model::{Comparison, Constant, Relation};
use crate::jobs::{Checked, malformed, unsupported};
use crate::source::Span;

/// Each is a keyword and its abbreviations.
const SPELLINGS: &str = "DEFINE DEF,DELETE DEL,BLDINDEX BIX,LISTCAT LISTC,VERIFY VFY,CLUSTER CL,ALTERNATEINDEX AIX,\
    GENERATIONDATAGROUP GDG,INDEX IX,INDEXED IXD,NONINDEXED NIXD,NUMBERED NUMD,LINEAR LIN,RECORDSIZE RECSZ,RELATE REL,\
    UNIQUEKEY UNQK,PATHENTRY PENT,LIMIT LIM,EMPTY EMP,SCRATCH SCR,FORCE FRC,INFILE IFILE,OUTFILE OFILE,INDATASET IDS,\
    OUTDATASET ODS,DATASET DS,FROMKEY FKEY,TOKEY TKEY,REPLACE REP,NOREPLACE NREP,REUSE RUS,NOREUSE NRUS,CHARACTER CHAR,\
    ENTRIES ENT ENTRY,LEVEL LVL";

const COPY_KEYWORDS: &str = "INFILE OUTFILE INDATASET OUTDATASET FROMKEY TOKEY SKIP COUNT REPLACE NOREPLACE REUSE NOREUSE \
    CHARACTER HEX DUMP";

pub fn idcams(cards: &[Card]) -> Checked<Vec<Command>> {
    let mut words = Words::read(cards);
    let commands = block(&mut words, 0)?;
    if words.skip("END") { malformed(words.span, "this END has no DO") } else { Ok(commands) }
}

/// The commands up to an END.
fn block(words: &mut Words, depth: usize) -> Checked<Vec<Command>> {
    let mut commands = Vec::new();
    loop {
        while words.skip(END_OF_LINE) {}
        commands.extend(words.take_comments().into_iter().map(Command::Comment));
        if ["", "END"].contains(&words.peek()) {
            return Ok(commands);
        }
        commands.extend(command(words, depth)?);
    }
}

fn command(words: &mut Words, depth: usize) -> Checked<Vec<Command>> {
    let (verb, span) = (words.take(), words.span);
    if depth > MAX_NESTING {
        return malformed(span, "the commands nest too deeply");
    }
    Ok(match full(&verb) {
        "IF" => vec![choice(words, depth + 1)?],
        "DO" => match (block(words, depth + 1)?, words.skip("END")) {
            (commands, true) => commands,
            (_, false) => return malformed(span, "this DO has no END"),
        },
        "SET" => match code_test(words)? {
            (of_max, Comparison(Relation::Equal, code)) => vec![Command::Set { of_max, code }],
            _ => return malformed(span, "SET needs `=`"),
        },
        "CANCEL" => return unsupported(span, "the IDCAMS command CANCEL"),
        verb => List { parameters: &words.parameters(0)?, span }.functional(verb)?,
    })
}

fn choice(words: &mut Words, depth: usize) -> Checked<Command> {
    let (of_max, comparison) = code_test(words)?;
    words.skip(END_OF_LINE);
    if !words.skip("THEN") {
        return malformed(words.span, "this IF has no THEN");
    }
    let branch = |words: &mut Words| {
        if ["", END_OF_LINE, "ELSE"].contains(&words.peek()) { Ok(Vec::new()) } else { command(words, depth) }
    };
    let then = branch(words)?;
    words.skip(END_OF_LINE);
    let otherwise = if words.skip("ELSE") { branch(words)? } else { Vec::new() };
    Ok(Command::If { of_max, comparison, then, otherwise })
}

/// `LASTCC` or `MAXCC`, a relation and a number.
fn code_test(words: &mut Words) -> Checked<(bool, Comparison)> {
    let [code, relation, value] = [(); 3].map(|()| words.take());
    match (code.as_str(), Relation::parse(&relation)) {
        ("LASTCC" | "MAXCC", Some(relation)) => {
            Ok((code == "MAXCC", Comparison(relation, cards::number(&value, 0, 99_999, words.span)?.min(16) as i32)))
        }
        _ => malformed(words.span, "LASTCC or MAXCC, a comparison and a number are needed here"),
    }
}

fn full(word: &str) -> &str {
    SPELLINGS
        .split(',')
        .find(|spellings| spellings.split(' ').any(|it| it == word))
        .and_then(|it| it.split(' ').next())
        .unwrap_or(word)
}

#[derive(Clone, Copy)]
struct List<'a> {
    parameters: &'a [Parameter],
    span: Span,
}

impl<'a> List<'a> {
    fn functional(self, verb: &str) -> Checked<Vec<Command>> {
        let (from, to) = (|| self.subject("INFILE", "INDATASET"), || self.subject("OUTFILE", "OUTDATASET"));
        Ok(vec![match verb {
            "DEFINE" => self.define()?,
            "DELETE" => {
                let names = match self.parameters {
                    [Parameter { word, values }, ..] if word.is_empty() => &values[..],
                    [_, ..] => &self.parameters[..1],
                    [] => return malformed(self.span, "DELETE needs a name"),
                };
                let delete = |name| Ok(Command::Delete { name: self.pattern(name)?, is_forced: self.has("FORCE") });
                return names.iter().map(delete).collect();
            }
            "BLDINDEX" => Command::BuildIndex(to()?),
            "REPRO" => Command::Repro { selection: self.selection(verb)?, from: from()?, to: to()? },
            "PRINT" => {
                let listing = [("CHARACTER", Listing::Character), ("HEX", Listing::Hex)]
                    .into_iter()
                    .find(|(word, _)| self.has(word));
                let output = self.first("OUTFILE").map_or("SYSPRINT", |it| &it.word).into();
                Command::Print {
                    selection: self.selection(verb)?,
                    from: from()?,
                    output,
                    listing: listing.map_or(Listing::Dump, |it| it.1),
                }
            }
            "LISTCAT" => match (self.get("ENTRIES"), self.first("LEVEL")) {
                (Some(names), _) => {
                    return names.parameters.iter().map(|name| self.pattern(name).map(Command::ListCatalog)).collect();
                }
                (None, Some(level)) => Command::ListCatalog(self.pattern(level)? + ".**"),
                (None, None) => Command::ListCatalog("**".into()),
            },
            "VERIFY" => Command::Verify(self.subject("FILE", "DATASET")?),
            _ => return unsupported(self.span, format_args!("the IDCAMS command {verb}")),
        }])
    }

    /// What is not read here chooses space, volumes and protection.
    fn define(self) -> Checked<Command> {
        let kind = self.parameters.first().map_or("", |first| full(&first.word));
        let own = self.get(kind).unwrap_or(self);
        let pair = |key| {
            let values = self.get("DATA").and_then(|data| data.get(key)).or(own.get(key));
            values.map(|values| Ok((values.number(0, 1)?, values.number(1, 0)?))).transpose()
        };
        let key = || {
            pair("KEYS")
                .map(|pair| pair.map_or(Key { length: 64, offset: 0 }, |(length, offset)| Key { length, offset }))
        };
        Ok(match kind {
            _ if own.has("MODEL") || own.has("LINEAR") => return unsupported(self.span, "DEFINE with MODEL or LINEAR"),
            "CLUSTER" => {
                let organization = match (own.has("NONINDEXED"), own.has("NUMBERED")) {
                    (true, _) => Organization::Nonindexed,
                    (_, true) => Organization::Numbered,
                    _ => Organization::Indexed(key()?),
                };
                Command::DefineCluster { name: own.name("NAME")?, organization, record_size: pair("RECORDSIZE")? }
            }
            "ALTERNATEINDEX" => Command::DefineIndex {
                name: own.name("NAME")?,
                cluster: own.name("RELATE")?,
                key: key()?,
                is_unique: own.has("UNIQUEKEY"),
            },
            "PATH" => Command::DefinePath { name: own.name("NAME")?, index: own.name("PATHENTRY")? },
            "GENERATIONDATAGROUP" => {
                let limit = own.required("LIMIT")?.number(0, 1)?;
                Command::DefineGroup {
                    name: own.name("NAME")?,
                    limit,
                    empties: own.has("EMPTY"),
                    scratches: own.has("SCRATCH"),
                }
            }
            _ => return unsupported(self.span, format_args!("DEFINE {kind}")),
        })
    }

    fn selection(self, verb: &str) -> Checked<Selection> {
        if let Some(odd) =
            self.parameters.iter().find(|it| !COPY_KEYWORDS.split_whitespace().any(|known| known == full(&it.word)))
        {
            return unsupported(self.span, format_args!("{} in the IDCAMS command {verb}", odd.word));
        }
        let count =
            |key| self.first(key).map(|it| cards::number(&it.word, 0, i32::MAX as usize, self.span)).transpose();
        let key = |keyword| match self.first(keyword).map(|it| (&it.word, cards::constant(&it.word))) {
            Some((_, Some(Constant::Bytes(_)))) => unsupported(self.span, format_args!("a hexadecimal {keyword}")),
            key => Ok(key.map(|(word, _)| cards::unquoted(word.trim_end_matches('*')))),
        };
        let (replaces, reuses) = (self.has("REPLACE"), self.has("REUSE"));
        Ok(Selection {
            skip: count("SKIP")?,
            count: count("COUNT")?,
            lowest: key("FROMKEY")?,
            highest: key("TOKEY")?,
            replaces,
            reuses,
        })
    }

    fn subject(self, dd: &str, data_set: &str) -> Checked<Subject> {
        match self.first(dd) {
            Some(name) => Ok(Subject::Dd(name.word.clone())),
            None if self.has(data_set) => self.name(data_set).map(Subject::DataSet),
            None => malformed(self.span, format!("this command needs {dd} or {data_set}")),
        }
    }

    fn name(self, key: &str) -> Checked<String> {
        cards::data_set_name(&self.required(key)?.parameters.first().map(spelt).unwrap_or_default(), self.span)
    }

    /// A name in which `*` stands for qualifiers.
    fn pattern(self, parameter: &Parameter) -> Checked<String> {
        let name = spelt(parameter);
        let is_wild = name.contains('*') && !name.starts_with('*') && !name.contains('(');
        cards::data_set_name(&if is_wild { name.replace('*', "A") } else { name.clone() }, self.span).map(|_| name)
    }

    fn number(self, position: usize, least: usize) -> Checked<usize> {
        cards::number(self.parameters.get(position).map_or("", |it| &it.word), least, LONGEST_RECORD + 1, self.span)
    }

    fn required(self, key: &str) -> Checked<Self> {
        self.get(key).map_or_else(|| malformed(self.span, format!("this command needs {key}")), Ok)
    }

    fn get(self, key: &str) -> Option<Self> {
        self.parameters.iter().find(|it| full(&it.word) == key).map(|it| Self { parameters: &it.values, ..self })
    }

    fn first(self, key: &str) -> Option<&'a Parameter> {
        self.get(key)?.parameters.first()
    }

    fn has(self, key: &str) -> bool {
        self.get(key).is_some()
    }
}

/// A name, with its member if it has one.
fn spelt(Parameter { word, values }: &Parameter) -> String {
    values.first().map_or(cards::unquoted(word), |member| format!("{word}({})", member.word))
}
