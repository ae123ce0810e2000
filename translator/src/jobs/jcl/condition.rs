//! COND, and the expression of an IF.

use std::iter::Peekable;

use crate::jobs::cards;
use crate::jobs::model::{Comparison, Condition, Relation, Step};
use crate::jobs::{Checked, malformed};
use crate::source::Span;

const MAX_CODE: usize = 4095;
const NOT_SIGNS: [char; 3] = ['¬', '^', '!'];

/// The steps that a name may mean.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    /// The step whose procedure the name is in.
    pub prefix: &'a str,
    pub steps: &'a [Step],
}

type Words<'a> = Peekable<std::vec::IntoIter<&'a str>>;

impl Scope<'_> {
    /// The full name of an earlier step, or of one that calls a procedure.
    pub fn step(self, name: &str, span: Span) -> Checked<String> {
        let outer = std::iter::successors(Some(self.prefix), |prefix| Some(prefix.rsplit_once('.')?.0));
        let mut names = outer.map(|prefix| format!("{prefix}.{name}")).chain([name.to_owned()]);
        let exists = |name: &String| {
            self.steps.iter().any(|step| step.name == *name || step.name.starts_with(&format!("{name}.")))
        };
        names.find(exists).map_or_else(|| malformed(span, format!("there is no earlier step named {name}")), Ok)
    }

    /// When a step with these COND parameters runs, and whether it does after an abend.
    pub fn guard<'t>(self, parameters: impl Iterator<Item = (&'t str, Span)>) -> Checked<(Option<Condition>, bool)> {
        let (mut conditions, mut survives) = (Vec::new(), false);
        for (text, span) in parameters {
            let parts = cards::list(text);
            let is_single = parts.first().is_some_and(|first| first.starts_with(|it: char| it.is_ascii_digit()));
            for test in if is_single { vec![text] } else { parts } {
                match cards::list(test)[..] {
                    ["EVEN"] => survives = true,
                    ["ONLY"] => {
                        survives = true;
                        conditions.push(Condition::Abend { step: None, code: None, holds: true });
                    }
                    [code, relation] => conditions.push(of_every_code(passes(code, relation, span)?)),
                    [code, relation, step] => {
                        conditions.push(Condition::Code {
                            step: self.step(step, span)?,
                            comparison: passes(code, relation, span)?,
                            if_absent: true,
                        });
                    }
                    _ => return malformed(span, format!("`{test}` is not a test like (4,LT) or (0,NE,STEP1)")),
                }
            }
        }
        Ok(((!conditions.is_empty()).then(|| Condition::joined(conditions, true)), survives))
    }

    pub fn expression(self, text: &str, span: Span) -> Checked<Condition> {
        cards::require_balance(text, span)?;
        let mut words = words(text).into_iter().peekable();
        let condition = self.terms(&mut words, span)?;
        words
            .next()
            .map_or(Ok(condition), |word| malformed(span, format!("`{word}` is out of place in this condition")))
    }

    /// AND and OR have the same precedence, and go from left to right.
    fn terms(self, words: &mut Words<'_>, span: Span) -> Checked<Condition> {
        let mut condition = self.term(words, span)?;
        while let Some(word) = words.next_if(|word| ["AND", "&", "OR", "|"].contains(word)) {
            condition = Condition::joined(vec![condition, self.term(words, span)?], ["AND", "&"].contains(&word));
        }
        Ok(condition)
    }

    fn term(self, words: &mut Words<'_>, span: Span) -> Checked<Condition> {
        let mut is_negated = false;
        while words.next_if(|word| *word == "NOT" || word.strip_prefix(NOT_SIGNS) == Some("")).is_some() {
            is_negated = !is_negated;
        }
        let condition = match words.next().unwrap_or_default() {
            "(" => (self.terms(words, span)?, words.next_if_eq(&")")).0,
            subject => {
                let relation = words.peek().copied().and_then(Relation::parse).inspect(|_| _ = words.next());
                self.test(subject, relation.map(|relation| (relation, words.next().unwrap_or_default())), span)?
            }
        };
        Ok(if is_negated { condition.negated() } else { condition })
    }

    fn test(self, subject: &str, compared: Option<(Relation, &str)>, span: Span) -> Checked<Condition> {
        let (step, keyword) = subject.rsplit_once('.').map_or((None, subject), |(step, keyword)| (Some(step), keyword));
        let step = step.map(|step| self.step(step, span)).transpose()?;
        let truth = match compared {
            None | Some((Relation::Equal, "TRUE") | (Relation::Unequal, "FALSE")) => Some(true),
            Some((Relation::Equal, "FALSE") | (Relation::Unequal, "TRUE")) => Some(false),
            Some(_) => None,
        };
        Ok(match (keyword, step, compared, truth) {
            ("RC", step, Some((relation, code)), None) => {
                let comparison = Comparison(relation, cards::number(code, 0, MAX_CODE, span)? as i32);
                step.map_or(Condition::Highest(comparison), |step| Condition::Code {
                    step,
                    comparison,
                    if_absent: false,
                })
            }
            ("ABEND", step, _, Some(holds)) => Condition::Abend { step, code: None, holds },
            ("ABENDCC", step, Some((relation @ (Relation::Equal | Relation::Unequal), code)), None) => {
                Condition::Abend { step, code: Some(code.into()), holds: relation == Relation::Equal }
            }
            ("RUN", Some(step), _, Some(holds)) => Condition::Ran { step, holds },
            _ => return malformed(span, format!("`{subject}` does not start a test of RC, ABEND, ABENDCC or RUN")),
        })
    }
}

/// Whether the steps of an IF with this condition run after an abend.
pub fn tests_abend(condition: &Condition) -> bool {
    match condition {
        Condition::Abend { .. } => true,
        Condition::All(conditions) | Condition::Any(conditions) => conditions.iter().any(tests_abend),
        Condition::Highest(_) | Condition::Codes { .. } | Condition::Code { .. } | Condition::Ran { .. } => false,
    }
}

/// COND says when a step does not run, and has the code on the left.
fn passes(code: &str, relation: &str, span: Span) -> Checked<Comparison> {
    let Some(relation) = Relation::parse(relation) else {
        return malformed(span, format!("`{relation}` is not a comparison"));
    };
    Ok(Comparison(relation.mirrored(), cards::number(code, 0, MAX_CODE, span)? as i32).negated())
}

fn of_every_code(comparison: Comparison) -> Condition {
    match comparison {
        Comparison(Relation::AtMost, _) | Comparison(Relation::Less, 1..) | Comparison(Relation::Equal, 0) => {
            Condition::Highest(comparison)
        }
        _ => Condition::Codes { comparison, of_all: true },
    }
}

fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.trim_start().chars().next() {
        text = text.trim_start();
        let is_part = |character: char| character.is_alphanumeric() || ".@#$-_".contains(character);
        let end = match first {
            _ if is_part(first) => text.find(|character| !is_part(character)).unwrap_or(text.len()),
            '(' | ')' | '&' | '|' => 1,
            _ => first.len_utf8() + usize::from(text[first.len_utf8()..].starts_with(['=', '<', '>'])),
        };
        words.push(&text[..end]);
        text = &text[end..];
    }
    words
}
