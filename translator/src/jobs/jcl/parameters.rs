//! The parameters of a statement, and the symbols in them.

use crate::jobs::Checked;
use crate::jobs::cards;
use crate::source::Span;

/// What makes a DD one kind of thing, so that overriding with one cancels the others.
const KINDS: [&str; 3] = ["DSN", "SYSOUT", "DDNAME"];

#[derive(Clone, Debug, Default)]
pub struct Parameters {
    pub positional: Vec<String>,
    /// The subparameters of DCB are among them, and `DCB` itself is only the model that it names.
    pub keywords: Vec<(String, String)>,
}

impl Parameters {
    pub fn parse(operands: &str, span: Span) -> Checked<Self> {
        cards::require_balance(operands, span)?;
        let mut parameters = Self::default();
        for operand in cards::split(operands) {
            match cards::keyword(operand) {
                Some((key, value)) => parameters.keywords.push((key.into(), value.into())),
                None => parameters.positional.extend((!operand.is_empty()).then(|| operand.into())),
            }
        }
        Ok(parameters)
    }

    /// With the spellings of a DD made uniform.
    pub fn of_dd(operands: &str, span: Span) -> Checked<Self> {
        let Self { positional, keywords } = Self::parse(operands, span)?;
        let mut parameters = Self { positional, keywords: Vec::new() };
        for (key, value) in keywords {
            match key.as_str() {
                "DSNAME" => parameters.keywords.push(("DSN".into(), value)),
                "DCB" => parameters.keywords.extend(cards::list(&value).into_iter().filter_map(|part| {
                    let (key, value) = cards::keyword(part).unwrap_or(("DCB", part));
                    ["DCB", "RECFM", "LRECL", "BLKSIZE", "DSORG"].contains(&key).then(|| (key.into(), value.into()))
                })),
                _ => parameters.keywords.push((key, value)),
            }
        }
        Ok(parameters)
    }

    /// The last value of a keyword, unless that is empty.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.keywords
            .iter()
            .rev()
            .find(|(other, _)| other == key)
            .map(|(_, value)| value.as_str())
            .filter(|it| !it.is_empty())
    }

    pub fn has(&self, positional: &str) -> bool {
        self.positional.iter().any(|other| other == positional)
    }

    /// Applies an overriding DD, and tells whether that makes it another thing.
    pub fn overrule(&mut self, new: Self) -> bool {
        let changes_kind = !new.positional.is_empty() || KINDS.iter().any(|kind| new.get(kind).is_some());
        if changes_kind {
            self.positional = new.positional;
            self.keywords.retain(|(key, _)| !KINDS.contains(&key.as_str()));
        }
        self.keywords.extend(new.keywords);
        changes_kind
    }
}

/// `text` with the value in place of each `&NAME` or `&NAME.` that has one.
pub fn substitute<'a>(mut text: &str, value: impl Fn(&str) -> Option<&'a str>) -> String {
    let mut result = String::new();
    while let Some((before, rest)) = text.split_once('&') {
        result += before;
        let is_part = |character: char| character.is_ascii_alphanumeric() || "@#$_".contains(character);
        let (name, after) = rest.split_at(rest.find(|character| !is_part(character)).unwrap_or(rest.len()));
        text = match (value(name), rest.strip_prefix('&')) {
            (_, Some(after)) => {
                result += "&&";
                after
            }
            (Some(value), None) => {
                result += value;
                after.strip_prefix('.').unwrap_or(after)
            }
            (None, None) => {
                result.push('&');
                rest
            }
        };
    }
    result + text
}
