//! What each user-defined function takes and gives. This is all that one source file learns of another.

use std::path::{Path, PathBuf};

use foldhash::HashMap;
use rayon::prelude::*;

use super::Checker;
use super::scope::unqualified;
use crate::ir::{Item, Kind};
use crate::source::distance;
use crate::syntax::ParsedFile;
use crate::syntax::ast::{self, PassingMode};

/// The functions of a codebase, by their names in upper case.
#[derive(Default)]
pub struct Signatures(HashMap<String, Vec<Signature>>);

#[derive(Clone)]
pub(super) struct Signature {
    /// As the linker knows it.
    pub name: String,
    pub parameters: Vec<Formal>,
    pub result: Formal,
    path: PathBuf,
    is_prototype: bool,
}

/// A parameter or a result. A group counts as text.
#[derive(Clone)]
pub(super) struct Formal {
    pub name: String,
    pub kind: Kind,
    pub size: usize,
    pub is_any_length: bool,
    pub is_pointer: bool,
    pub is_by_value: bool,
}

impl Signatures {
    pub fn of(files: &[ParsedFile]) -> Self {
        let declared: Vec<_> = files.par_iter().flat_map_iter(declared_in).collect();
        let mut signatures = Self::default();
        for (name, signature) in declared {
            signatures.0.entry(name).or_default().push(signature);
        }
        signatures
    }

    /// The function that lies nearest to the file `from`. A prototype counts only if there is nothing else.
    pub(super) fn find(&self, name: &str, from: &Path) -> Option<&Signature> {
        self.0.get(name)?.iter().min_by_key(|it| (it.is_prototype, it.path != from, distance(from, &it.path)))
    }

    pub(super) fn names(&self) -> impl ExactSizeIterator<Item = &String> {
        self.0.keys()
    }
}

/// Each function of `file`, under its own name and under the one after AS.
fn declared_in(file: &ParsedFile) -> Vec<(String, Signature)> {
    let (none, mut found) = (Signatures::default(), Vec::new());
    for function in file.programs.iter().filter(|program| program.is_function) {
        let Some(signature) = Checker::new(file, &none).signature(function) else { continue };
        let names = [&function.name.text].into_iter().chain(&function.external_name);
        found.extend(names.map(|name| (name.to_uppercase().replace(' ', "-"), signature.clone())));
    }
    found
}

impl Checker<'_> {
    fn signature(mut self, function: &ast::Program) -> Option<Signature> {
        let id = self.declarations(function, None);
        let formal = |name: &ast::Name, is_by_value| {
            let id = self.item(&unqualified(name)).ok()?;
            let Item { kind, placement, .. } = &self.unit.items[id];
            Some(Formal {
                name: name.text.clone(),
                kind: if *kind == Kind::Group { Kind::TEXT } else { kind.clone() },
                size: self.unit.items[id].extent(),
                is_any_length: placement.is_any_length,
                is_pointer: self.notes(id).is_pointer,
                is_by_value,
            })
        };
        let using = function.procedure.using.iter();
        Some(Signature {
            name: self.unit.programs[id].name.clone(),
            parameters: using.map(|it| formal(&it.name, it.mode == PassingMode::Value)).collect::<Option<_>>()?,
            result: formal(function.procedure.returning.as_ref()?, false)?,
            path: self.path.to_owned(),
            is_prototype: function.is_prototype,
        })
    }
}
