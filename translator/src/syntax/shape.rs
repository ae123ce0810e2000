//! What the grammar makes of an entry or a sentence, whatever names and values it has.
//!
//! COBOL repeats a few shapes over and over, so each thread remembers those that it has met, and pest sees only the new.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::LazyLock;

use foldhash::{HashMap, HashSet};
use include_dir::{Dir, include_dir};

use super::tree::Rule;

/// A longer text is unlikely to come again.
const LONGEST_TEXT: usize = 400;
const MOST_TEXTS: usize = 8192;

/// What one rule matched.
pub(super) struct Shape {
    pub rule: Rule,
    pub tokens: Range<usize>,
    pub children: Vec<Shape>,
}

/// By the text that the grammar reads, and the rule that reads it.
type Known = HashMap<(Rule, String), Rc<[Shape]>>;

thread_local! {
    static KNOWN: RefCell<Known> = RefCell::default();
}

/// The shapes that `rule` finds in `text`. Only if they are not known does it `parse`.
pub(super) fn remembered<E>(
    rule: Rule,
    text: String,
    parse: impl FnOnce(&str) -> Result<Vec<Shape>, E>,
) -> Result<Rc<[Shape]>, E> {
    if text.len() > LONGEST_TEXT {
        return parse(&text).map(Rc::from);
    }
    KNOWN.with_borrow_mut(|known| {
        let key = (rule, text);
        if let Some(shapes) = known.get(&key) {
            return Ok(Rc::clone(shapes));
        }
        if known.len() == MOST_TEXTS {
            known.clear();
        }
        let shapes = Rc::from(parse(&key.1)?);
        known.insert(key, Rc::clone(&shapes));
        Ok(shapes)
    })
}

/// Whether the grammar spells out this word, in upper case. It cannot tell any other names apart.
pub(super) fn is_in_grammar(word: &str) -> bool {
    static GRAMMAR: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/syntax/grammar");
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        let texts = GRAMMAR.files().filter_map(|file| file.contents_utf8());
        texts.flat_map(|text| text.split([' ', '"', '\''])).collect()
    });
    WORDS.contains(word)
}
