//! The words of a line that starts with `>>` or `$`.

use super::Format;

/// What may follow `$`. Anything else could be the rest of a PICTURE.
const DOLLAR_VERBS: [&str; 6] = ["SET", "IF", "ELSE", "ELIF", "END", "DISPLAY"];

pub(crate) struct Directive {
    /// In upper case.
    pub verb: String,
    pub operands: Vec<Operand>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    /// A name, a number or a relation, in upper case.
    Word(String),
    Literal(String),
}

impl Directive {
    pub fn parse(line: &str) -> Option<Self> {
        let line = Some(line.trim_start()).filter(|line| !line.starts_with(">>>"))?;
        let mut operands = operands(line.strip_prefix(">>").or_else(|| line.strip_prefix('$'))?);
        let verb = if operands.is_empty() { String::new() } else { operands.remove(0).text().to_owned() };
        (line.starts_with('>') || DOLLAR_VERBS.contains(&verb.as_str())).then_some(Self { verb, operands })
    }

    /// The format that `>>SOURCE` or `SET SOURCEFORMAT` selects.
    pub fn format(&self) -> Option<Format> {
        let mut operands = self.operands.iter().map(Operand::text).filter(|word| !matches!(*word, "FORMAT" | "IS"));
        match self.verb.as_str() {
            "SOURCE" => operands.next(),
            "SET" => operands.skip_while(|word| !matches!(*word, "SOURCEFORMAT" | "SOURCE-FORMAT")).nth(1),
            _ => None,
        }?
        .parse()
        .ok()
    }
}

impl Operand {
    pub fn text(&self) -> &str {
        let (Self::Word(text) | Self::Literal(text)) = self;
        text
    }

    pub fn is(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word == keyword)
    }
}

fn operands(mut text: &str) -> Vec<Operand> {
    let is_relation = |character| matches!(character, '<' | '=' | '>');
    let mut operands = Vec::new();
    loop {
        text = text.trim_start_matches([' ', ',', '.']);
        let Some(first) = text.chars().next().filter(|_| !text.starts_with("*>")) else { return operands };
        if let Some(close) = [('"', '"'), ('\'', '\''), ('(', ')')].iter().find(|it| it.0 == first).map(|it| it.1) {
            let (literal, rest) = text[1..].split_once(close).unwrap_or((&text[1..], ""));
            operands.push(Operand::Literal(literal.to_owned()));
            text = rest;
        } else {
            let end = text.find(|next| " \"'(".contains(next) || is_relation(next) != is_relation(first));
            let (word, rest) = text.split_at(end.unwrap_or(text.len()));
            operands.push(Operand::Word(word.trim_end_matches([',', '.']).to_ascii_uppercase()));
            text = rest;
        }
    }
}
