//! Diagnostics as people read them.

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::source::{SourceMap, Span};

impl Diagnostic {
    /// The message with its source line, the COPY statements that led there and its hint, without a final newline.
    pub fn render(&self, source_map: &SourceMap, colored: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let copies = source_map.copy_chain(self.span).map(|span| (span, "copied here"));
        let labels = self.labels.iter().map(|(span, label)| (*span, label.as_str()));
        let context = copies.chain(labels).map(|(span, label)| snippet(source_map, span, Some(label)));
        let report = level
            .primary_title(&self.message)
            .id(self.code.to_string())
            .element(snippet(source_map, self.span, None))
            .elements(context)
            .elements(
                self.hint
                    .as_deref()
                    .or(self.code.usual_hint())
                    .map(|hint| Level::HELP.message(hint.replace(char::is_control, " "))),
            );
        if colored { Renderer::styled() } else { Renderer::plain() }.render(&[report])
    }
}

/// The line of `span`. The one without a label is what the diagnostic is about.
fn snippet<'a>(source_map: &'a SourceMap, span: Span, label: Option<&'a str>) -> Snippet<'a, Annotation<'a>> {
    let location = source_map.locate(span);
    let line = source_map.line(span).trim_end();
    let offset = |column: u16| line.char_indices().nth(column.into()).map_or(line.len(), |(offset, _)| offset);
    let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
    Snippet::source(line)
        .path(location.path.to_string_lossy())
        .line_start(location.line as usize)
        .annotation(kind.span(offset(span.start)..offset(span.end)).label(label))
}
