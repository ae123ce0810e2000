//! What the translator has to say about its input.

mod code;
mod render;

pub use code::Code;

use crate::source::Span;

/// One message about one place in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub span: Span,
    /// What is wrong, in lower case and without a final period.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// Other places in the same source file that bear on it, each with a few words.
    pub labels: Vec<(Span, String)>,
    /// The name of the copybook or program that is lacking, if that is what is wrong.
    pub subject: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Note,
    Warning,
    /// Nothing is translated.
    Error,
}

impl Diagnostic {
    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            span,
            message: message.into(),
            hint: None,
            labels: Vec::new(),
            subject: None,
        }
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    pub fn note(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(code, span, message) }
    }

    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    #[must_use]
    pub fn with_label(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    pub(crate) fn about(self, subject: &str) -> Self {
        Self { subject: Some(subject.to_owned()), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// How many errors one pass reports of one source file.
pub(crate) const MAX_ERRORS: usize = 1000;

/// Drops all that comes after the first [`MAX_ERRORS`] errors, and says so.
pub(crate) fn limit_errors(diagnostics: &mut Vec<Diagnostic>) {
    let surplus = diagnostics.iter().enumerate().filter(|(_, it)| it.is_error()).nth(MAX_ERRORS);
    if let Some((position, &Diagnostic { span, .. })) = surplus {
        diagnostics.truncate(position);
        let message = format!("there are more than {MAX_ERRORS} errors, and the rest are not shown");
        diagnostics.push(Diagnostic::note(Code::Limit, span, message).with_hint("mend the first ones"));
    }
}
