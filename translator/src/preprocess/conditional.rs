//! Conditional compilation: `>>DEFINE`, `>>SET` and `>>IF`.

use std::cmp::Ordering;

use foldhash::HashMap;

use crate::diagnostics::{Code, Diagnostic};
use crate::source::{Directive, Operand, Span, Word, WordKind};

/// What `>>IF name IS SET` finds true of the machine that the translation stands for.
const SET_FLAGS: [&str; 2] = ["P64", "GNUCOBOL"];

/// The compilation variables, which a source file shares with its copybooks.
pub(super) struct Variables {
    values: HashMap<String, Variable>,
    parameters: HashMap<String, Operand>,
}

struct Variable {
    value: Operand,
    /// Whether the name stands for its value in program text too.
    is_constant: bool,
}

/// The `>>IF` directives that are open in one file, outermost first.
#[derive(Default)]
pub(super) struct Branches(Vec<(Span, Branch)>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Awaited,
    Taken,
    Passed,
}

impl Branches {
    pub fn is_active(&self) -> bool {
        self.0.last().is_none_or(|(_, branch)| *branch == Branch::Taken)
    }

    /// Carries out a directive, and returns what is to be said about it.
    pub fn obey(&mut self, directive: &Directive, span: Span, variables: &mut Variables) -> Result<(), Diagnostic> {
        let Directive { verb, operands } = directive;
        let malformed = |hint| {
            Diagnostic::error(Code::MalformedDirective, span, format!("this `>>{verb}` is not valid")).with_hint(hint)
        };
        let choose = |variables: &Variables| match variables.test(operands) {
            Some(holds) => Ok(if holds { Branch::Taken } else { Branch::Awaited }),
            None => Err(malformed("write `name IS DEFINED`, `name IS SET` or one comparison, with NOT or without")),
        };
        let unopened = || malformed("it needs a `>>IF` before it in the same file");
        match verb.as_str() {
            "IF" => {
                let branch = if self.is_active() { choose(variables) } else { Ok(Branch::Passed) };
                self.0.push((span, *branch.as_ref().unwrap_or(&Branch::Passed)));
                branch?;
            }
            "ELSE" | "ELIF" | "ELSE-IF" => {
                let (_, branch) = self.0.last_mut().ok_or_else(unopened)?;
                *branch = match branch {
                    Branch::Awaited if verb == "ELSE" => Branch::Taken,
                    Branch::Awaited => choose(variables)?,
                    Branch::Taken | Branch::Passed => Branch::Passed,
                };
            }
            "END-IF" | "END" => _ = self.0.pop().ok_or_else(unopened)?,
            // The columns were read before any condition was tested.
            _ if directive.format().is_some() && !self.is_active() => {
                return Err(malformed("the format cannot depend on a condition; move this out of the `>>IF`"));
            }
            _ if !self.is_active() => {}
            "PAGE" | "LISTING" | "DISPLAY" => {}
            "SOURCE" => _ = directive.format().ok_or_else(|| malformed("the formats are FIXED, VARIABLE and FREE"))?,
            "SET" if directive.format().is_some() && operands.len() == 2 => {}
            "DEFINE" | "SET" if verb == "DEFINE" || operands.first().is_some_and(|first| first.is("CONSTANT")) => {
                variables.define(operands).ok_or_else(|| malformed("write `name AS literal` or `name OFF`"))?;
            }
            "SET" | "TURN" => {
                let message = format!("the options of this `{verb}` directive have no effect");
                return Err(Diagnostic::warning(Code::IgnoredDirective, span, message)
                    .with_hint("only SOURCEFORMAT and CONSTANT are obeyed; `--option` sets a compiler's options"));
            }
            _ => {
                let message = format!("the directive `>>{verb}` is not supported");
                return Err(Diagnostic::error(Code::UnsupportedDirective, span, message)
                    .with_hint("those that are include `>>SOURCE`, `>>DEFINE`, `>>IF` and `>>D`"));
            }
        }
        Ok(())
    }

    pub fn unclosed(&self) -> Option<Diagnostic> {
        let (span, _) = self.0.last()?;
        let error = Diagnostic::error(Code::MalformedDirective, *span, "this `>>IF` has no `>>END-IF`");
        Some(error.with_hint("end it in the same file"))
    }
}

impl Variables {
    pub fn new(defines: &[(String, String)]) -> Self {
        let operand = |value: &String| match number(value) {
            Some(_) => Operand::Word(value.clone()),
            None => Operand::Literal(value.clone()),
        };
        let parameters = HashMap::from_iter(defines.iter().map(|(name, value)| (name.to_uppercase(), operand(value))));
        let variable = |value: &Operand| Variable { value: value.clone(), is_constant: false };
        Self { values: parameters.iter().map(|(name, value)| (name.clone(), variable(value))).collect(), parameters }
    }

    /// Appends `word` to `text`, or its value if it names a constant or follows `CONSTANT FROM`.
    pub fn substitute(&self, word: Word, text: &mut Vec<Word>) {
        let is_candidate = word.kind == WordKind::Plain && !self.values.is_empty();
        let Some(variable) = is_candidate.then(|| self.values.get(&word.text.to_ascii_uppercase())).flatten() else {
            return text.push(word);
        };
        match &mut text[..] {
            [.., constant, from] if constant.is("CONSTANT") && from.is("FROM") => from.text = "AS".into(),
            _ if variable.is_constant => {}
            _ => return text.push(word),
        }
        let kind = if matches!(variable.value, Operand::Literal(_)) { WordKind::Literal } else { WordKind::Plain };
        text.push(Word { kind, text: variable.value.text().to_owned(), ..word });
    }

    fn define(&mut self, operands: &[Operand]) -> Option<()> {
        let is_constant = operands.first()?.is("CONSTANT");
        let operands = operands[usize::from(is_constant)..].iter().filter(|it| !it.is("AS") && !it.is("OVERRIDE"));
        let [Operand::Word(name), value] = Vec::from_iter(operands)[..] else { return None };
        let value = match value {
            _ if value.is("OFF") => None,
            _ if value.is("PARAMETER") => self.parameters.get(name),
            _ => Some(self.value(value)?),
        };
        match value.cloned() {
            Some(value) => self.values.insert(name.clone(), Variable { value, is_constant }),
            None => self.values.remove(name),
        };
        Some(())
    }

    /// Whether a condition holds, or `None` if it is malformed.
    fn test(&self, operands: &[Operand]) -> Option<bool> {
        let (subject, rest) = operands.split_first()?;
        let is_noise = |word: &&Operand| ["IS", "NOT", "THAN", "TO", "OR"].iter().any(|noise| word.is(noise));
        let holds = match Vec::from_iter(rest.iter().filter(|word| !is_noise(word)))[..] {
            [only] if only.is("DEFINED") => self.values.contains_key(subject.text()),
            [only] if only.is("SET") => SET_FLAGS.contains(&subject.text()),
            [ref relation @ .., object] if !relation.is_empty() => {
                let accepted = relation.iter().map(|word| orderings(word.text())).collect::<Option<Vec<_>>>()?;
                self.compare(subject, object).is_some_and(|found| accepted.concat().contains(&found))
            }
            _ => return None,
        };
        Some(holds != rest.iter().any(|word| word.is("NOT")))
    }

    /// A name that is not defined compares with nothing, and nor does a number with text.
    fn compare(&self, left: &Operand, right: &Operand) -> Option<Ordering> {
        match (self.value(left)?, self.value(right)?) {
            (Operand::Word(left), Operand::Word(right)) => number(left)?.partial_cmp(&number(right)?),
            (Operand::Literal(left), Operand::Literal(right)) => Some(left.cmp(right)),
            _ => None,
        }
    }

    fn value<'a>(&'a self, operand: &'a Operand) -> Option<&'a Operand> {
        match operand {
            Operand::Word(name) if number(name).is_none() => self.values.get(name).map(|variable| &variable.value),
            _ => Some(operand),
        }
    }
}

fn orderings(relation: &str) -> Option<&'static [Ordering]> {
    Some(match relation {
        "=" | "EQUAL" | "EQUALS" => &[Ordering::Equal],
        "<" | "LESS" => &[Ordering::Less],
        ">" | "GREATER" => &[Ordering::Greater],
        "<=" => &[Ordering::Less, Ordering::Equal],
        ">=" => &[Ordering::Greater, Ordering::Equal],
        "<>" => &[Ordering::Less, Ordering::Greater],
        _ => return None,
    })
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|_| !text.contains(char::is_alphabetic))
}
