//! Follows a deck's compiling and linking, to know which program a later step runs.

use std::path::Path;

use super::cards::Card;
use super::model::Module;
use super::{Checked, Reader, Source, malformed, unsupported};
use crate::source::{Span, is_program};

#[derive(Default)]
pub struct Modules {
    /// The first that was compiled since the last link, which is the main program.
    compiled: Option<Module>,
    last_linked: Option<Module>,
    /// Latest last.
    pub names: Vec<(String, Module)>,
}

impl Reader<'_> {
    /// Takes note of in-stream data that is a program, whatever its step does with it.
    pub(super) fn notice_program(&mut self, cards: &[Card]) {
        let text = String::from_iter(cards.iter().map(|card| format!("{}\n", card.text)));
        if is_program(Path::new(""), text.as_bytes()) {
            self.embed(cards);
        }
    }

    /// A compilation of in-stream source.
    pub(super) fn compile_cards(&mut self, cards: &[Card], options: Vec<String>, span: Span) -> Checked<()> {
        if cards.is_empty() {
            return malformed(span, "the compiler has no source");
        }
        let Some(index) = self.embed(cards) else {
            return unsupported(span, "source text inside a catalogued procedure");
        };
        self.deck.sources[index].options = options;
        self.modules.compile(Module::Embedded(index));
        Ok(())
    }

    fn embed(&mut self, cards: &[Card]) -> Option<usize> {
        let (first, last) = (cards.first()?.span, cards.last()?.span);
        if first.file != Span::default().file {
            return None;
        }
        let (lines, sources) = (first.line as usize..last.line as usize + 1, &mut self.deck.sources);
        sources.iter().position(|source| source.lines == lines).or_else(|| {
            sources.push(Source { lines, options: Vec::new() });
            Some(sources.len() - 1)
        })
    }
}

impl Modules {
    pub fn compile(&mut self, module: Module) {
        self.compiled.get_or_insert(module);
    }

    /// Links what was compiled, or else `included`, under some names.
    pub fn link(&mut self, included: Option<&str>, names: impl IntoIterator<Item = String>) {
        self.last_linked = self.compiled.take().or(included.map(|name| self.named(name)));
        if let Some(module) = &self.last_linked {
            self.names.extend(names.into_iter().map(|name| (name, module.clone())));
        }
    }

    pub fn last_linked(&self, span: Span) -> Checked<Module> {
        self.last_linked
            .clone()
            .map_or_else(|| malformed(span, "no COBOL program has been compiled for this step to run"), Ok)
    }

    pub fn linked_as(&self, name: &str) -> Option<Module> {
        self.names.iter().rev().find(|(other, _)| other == name).map(|(_, module)| module.clone())
    }

    pub fn named(&self, name: &str) -> Module {
        self.linked_as(name).unwrap_or(Module::Named(name.into()))
    }
}
