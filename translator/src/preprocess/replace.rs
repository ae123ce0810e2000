//! Replacing words, for COPY REPLACING and for REPLACE.

use super::Budget;
use super::statement::{Cursor, ReplaceStatement};
use crate::diagnostics::Diagnostic;
use crate::source::{Gap, Word, WordKind};

#[derive(Clone)]
pub(super) struct Replacement {
    pub pattern: Pattern,
    pub by: Vec<Word>,
}

#[derive(Clone)]
pub(super) enum Pattern {
    /// Never empty.
    Words(Vec<Word>),
    Leading(String),
    Trailing(String),
}

/// Applies each REPLACE statement to the words between it and the next.
pub(super) fn obey_replace_statements(
    words: Vec<Word>,
    debugging_mode: bool,
    budget: &mut Budget,
) -> Result<Vec<Word>, Diagnostic> {
    let is_statement = |word: &Word| word.is("REPLACE") && (debugging_mode || !word.on_debugging_line);
    let mut output = Vec::with_capacity(words.len());
    let mut in_force: Vec<Vec<Replacement>> = Vec::new();
    let mut words = words.into_iter();
    loop {
        let length = words.as_slice().iter().position(is_statement).unwrap_or(words.len());
        let replacements: Vec<_> = in_force.iter().rev().flatten().cloned().collect();
        output.append(&mut replace(words.by_ref().take(length).collect(), &replacements, budget)?);
        let Some(verb) = words.next() else { return Ok(output) };
        budget.spend(replacements.len(), 0, verb.span)?;
        match Cursor::new(&mut words, verb.span).replace_statement()? {
            ReplaceStatement::Set(replacements) => in_force = vec![replacements],
            ReplaceStatement::Also(replacements) => in_force.push(replacements),
            ReplaceStatement::LastOff => _ = in_force.pop(),
            ReplaceStatement::Off => in_force.clear(),
        }
    }
}

/// At each word the first replacement that matches wins, and what it puts in is not looked at again.
pub(super) fn replace(
    words: Vec<Word>,
    replacements: &[Replacement],
    budget: &mut Budget,
) -> Result<Vec<Word>, Diagnostic> {
    if replacements.is_empty() {
        return Ok(words);
    }
    let mut output = Vec::with_capacity(words.len());
    let mut words = words.into_iter();
    // The gap before words that were replaced by nothing.
    let mut gap = Gap::None;
    while let Some(first) = words.as_slice().first() {
        let start = output.len();
        gap = gap.max(first.gap);
        let found = replacements.iter().find_map(|it| it.apply(words.as_slice(), &mut budget.comparisons));
        budget.check_comparisons(first.span)?;
        if let Some((length, by)) = found {
            budget.spend(by.len(), by.iter().map(|word| word.text.len()).sum(), first.span)?;
            let Word { span, on_debugging_line, .. } = *first;
            let placed =
                |word: Word| Word { span, on_debugging_line: on_debugging_line | word.on_debugging_line, ..word };
            output.extend(by.into_iter().map(placed));
            words.nth(length - 1);
        } else {
            output.extend(words.next());
        }
        if let Some(word) = output.get_mut(start) {
            word.gap = std::mem::replace(&mut gap, Gap::None);
        }
    }
    Ok(output)
}

impl Replacement {
    /// How many of `words` match, and what takes their place.
    fn apply(&self, words: &[Word], comparisons: &mut usize) -> Option<(usize, Vec<Word>)> {
        *comparisons += 1;
        let first = words.first().filter(|word| word.kind != WordKind::Comment)?;
        let by = self.by.first().map_or("", |word| &word.text);
        let text = match &self.pattern {
            Pattern::Words(pattern) => {
                return matched_length(pattern, words, comparisons).map(|length| (length, self.by.clone()));
            }
            Pattern::Leading(_) | Pattern::Trailing(_) if first.kind != WordKind::Plain => return None,
            Pattern::Leading(part) => {
                let (start, rest) = first.text.split_at_checked(part.len())?;
                start.eq_ignore_ascii_case(part).then(|| format!("{by}{rest}"))?
            }
            Pattern::Trailing(part) => {
                let (rest, end) = first.text.split_at_checked(first.text.len().checked_sub(part.len())?)?;
                end.eq_ignore_ascii_case(part).then(|| format!("{rest}{by}"))?
            }
        };
        Some((1, if text.is_empty() { Vec::new() } else { vec![Word { text, ..*first }] }))
    }
}

fn matched_length(pattern: &[Word], words: &[Word], comparisons: &mut usize) -> Option<usize> {
    let mut words =
        words.iter().inspect(|_| *comparisons += 1).enumerate().filter(|(_, word)| word.kind != WordKind::Comment);
    pattern.iter().try_fold(0, |_, wanted| {
        let (index, word) = words.next()?;
        let same_text = match word.kind {
            WordKind::Literal => word.text == wanted.text,
            _ => word.text.eq_ignore_ascii_case(&wanted.text),
        };
        (word.kind == wanted.kind && same_text).then_some(index + 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Span;

    #[test]
    fn comparisons_are_limited_even_if_nothing_matches() {
        let word = |text: &str| Word {
            kind: WordKind::Plain,
            text: text.into(),
            gap: Gap::Space,
            on_debugging_line: false,
            span: Span::default(),
        };
        let replacements = [Replacement { pattern: Pattern::Words(vec![word("A"), word("B")]), by: Vec::new() }];
        let fits = |count| {
            let mut budget = Budget { comparisons: Budget::COMPARISONS - 100, ..Budget::default() };
            replace(vec![word("A"); count], &replacements, &mut budget).is_ok()
        };
        assert!(fits(10) && !fits(100));
    }
}
