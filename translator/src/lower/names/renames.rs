//! The names that the user has chosen.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::is_keyword;

/// Rust names by COBOL name, which may follow a qualifier and a point.
#[derive(Debug, Clone, Default)]
pub struct Renames(BTreeMap<String, Arc<Rename>>);

#[derive(Debug)]
pub struct Rename {
    /// As words joined by hyphens, for any Rust case to be made from.
    pub(super) words: String,
    is_given: AtomicBool,
}

impl Renames {
    /// Adds an entry, unless `rust` cannot be a name.
    pub fn add(&mut self, cobol: &str, rust: &str) -> Result<(), String> {
        let is_identifier = rust.starts_with(|it: char| it.is_ascii_alphabetic())
            && rust.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        if !is_identifier || is_keyword(&rust.to_ascii_lowercase()) {
            return Err(format!("`{}` cannot be the Rust name of {}", rust.escape_debug(), cobol.escape_debug()));
        }
        let mut words = String::new();
        for character in rust.chars() {
            let starts_word = character.is_ascii_uppercase() && words.ends_with(|it: char| it.is_ascii_lowercase());
            words.extend(starts_word.then_some('-').into_iter().chain([character]));
        }
        self.0.insert(cobol.to_uppercase(), Arc::new(Rename { words, is_given: AtomicBool::new(false) }));
        Ok(())
    }

    /// The entries that named nothing, or whose Rust name was taken.
    pub fn without_effect(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|(_, it)| !it.is_given.load(Ordering::Relaxed)).map(|(cobol, _)| cobol.as_str())
    }

    /// The entry for `name` with the first of `qualifiers` that has one, or else for `name` alone.
    pub(crate) fn find(&self, qualifiers: &[&str], name: &str) -> Option<&Rename> {
        if self.0.is_empty() {
            return None;
        }
        let keys = qualifiers.iter().map(|qualifier| format!("{qualifier}.{name}")).chain([name.to_owned()]);
        keys.into_iter().find_map(|key| self.0.get(&key.to_uppercase())).map(Arc::as_ref)
    }
}

impl Rename {
    pub(super) fn note_given(&self) {
        self.is_given.store(true, Ordering::Relaxed);
    }
}
