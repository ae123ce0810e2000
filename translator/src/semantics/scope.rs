//! The names that a program can see, and how qualification picks one.

use std::cell::RefCell;

use foldhash::{HashMap, HashSet};

use super::procedure::Declarative;
use super::report::ReportVerbs;
use super::special_names::SpecialNames;
use super::{Checked, Checker, error};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{ConditionId, FileId, ItemId, ProgramId};
use crate::syntax::ast::{self, Name, QualifiedName};

/// These bound the time that goes into suggestions, in a file with very many names and errors.
const MOST_COMPARISONS: usize = 200_000;
const LONGEST_COMPARED: usize = 63;
/// A name that more things have than this is looked up by its qualifiers.
const MOST_NAMESAKES: usize = 16;

/// A symbol, and whether contained programs see it.
type Declared = (Symbol, bool);

/// The first `count` things of one name, by each name that can qualify them.
#[derive(Default)]
struct Namesakes {
    count: usize,
    by_qualifier: HashMap<String, Vec<Declared>>,
}

#[derive(Default)]
pub(super) struct Scope {
    names: HashMap<String, Vec<Declared>>,
    namesakes: RefCell<HashMap<String, Namesakes>>,
    pub special: SpecialNames,
    /// Level 78 entries and symbolic characters.
    pub constants: HashMap<String, ast::Literal>,
    pub declaratives: Vec<Declarative>,
    pub reports: Vec<ReportVerbs>,
    /// Is set to 1 to suppress a report group.
    pub print_switch: Option<ItemId>,
    /// What SET ... TO FALSE moves.
    pub false_values: HashMap<ConditionId, ast::Expr>,
    /// The values of each condition-name.
    pub true_values: HashMap<ConditionId, Vec<ast::ValueRange>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Item(ItemId),
    Condition(ConditionId),
    File(FileId),
}

impl Scope {
    /// The scope in which a contained program starts.
    pub fn nested(&self) -> Self {
        Self {
            special: self.special.clone(),
            constants: self.constants.clone(),
            false_values: self.false_values.clone(),
            true_values: self.true_values.clone(),
            ..Self::default()
        }
    }

    pub fn declare_unless_named(&mut self, name: &str, symbol: Symbol) {
        self.names.entry(name.to_owned()).or_insert_with(|| vec![(symbol, false)]);
    }

    pub fn declare(&mut self, name: &str, symbol: Symbol, is_global: bool) {
        self.names.entry(name.to_owned()).or_default().push((symbol, is_global));
    }
}

impl Checker<'_> {
    /// The current program, then each that contains it.
    pub(super) fn enclosing(&self) -> impl Iterator<Item = ProgramId> {
        std::iter::successors(Some(self.current), |&id| self.unit.programs[id].parent)
    }

    /// All that `name` could mean, in the innermost program where it means anything.
    pub(super) fn candidates(&self, name: &QualifiedName) -> Vec<Symbol> {
        let in_program = |program: ProgramId| -> Vec<Symbol> {
            let declared = self.namesakes(&self.scopes[program.index()], name).into_iter();
            let visible = declared.filter(|&(_, is_global)| is_global || program == self.current);
            visible.map(|(symbol, _)| symbol).filter(|&symbol| self.is_qualified(symbol, &name.qualifiers)).collect()
        };
        self.enclosing().map(in_program).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// The things in `scope` that have this name, perhaps less some that the qualifiers rule out.
    fn namesakes(&self, scope: &Scope, name: &QualifiedName) -> Vec<Declared> {
        let all = scope.names.get(&name.name.text).map_or(&[][..], Vec::as_slice);
        if all.len() <= MOST_NAMESAKES || name.qualifiers.is_empty() {
            return all.to_vec();
        }
        let mut namesakes = scope.namesakes.borrow_mut();
        let Namesakes { count, by_qualifier } = namesakes.entry(name.name.text.clone()).or_default();
        for &declared in &all[std::mem::replace(count, all.len())..] {
            for qualifier in HashSet::<&str>::from_iter(self.qualifiers_of(declared.0)) {
                by_qualifier.entry(qualifier.to_owned()).or_default().push(declared);
            }
        }
        let lists = name.qualifiers.iter().map(|it| by_qualifier.get(&it.text).map_or(&[][..], Vec::as_slice));
        lists.min_by_key(|list| list.len()).unwrap_or_default().to_vec()
    }

    fn is_qualified(&self, symbol: Symbol, qualifiers: &[Name]) -> bool {
        let mut around = self.qualifiers_of(symbol);
        qualifiers.iter().all(|qualifier| around.any(|name| name == qualifier.text))
    }

    /// The names of the groups and the file that hold `symbol`, innermost first.
    fn qualifiers_of(&self, symbol: Symbol) -> impl Iterator<Item = &str> {
        let (innermost, item) = match symbol {
            Symbol::Item(item) => (self.unit.items[item].parent.or_else(|| self.notes(item).table), Some(item)),
            Symbol::Condition(id) => (Some(self.unit.conditions[id].item), None),
            Symbol::File(_) => (None, None),
        };
        let groups = innermost.into_iter().flat_map(|id| self.unit.ancestry(id));
        let file = innermost.or(item).and_then(|item| self.notes(self.unit.record_of(item)).file);
        groups
            .filter_map(|id| self.unit.items[id].name.as_deref())
            .chain(file.map(|file| self.unit.files[file].name.as_str()))
    }

    pub(super) fn resolve(&self, name: &QualifiedName) -> Checked<Symbol> {
        match self.candidates(name)[..] {
            [only] => Ok(only),
            [] => Err(self.undefined(name)),
            [first, ..] if self.rules.language.takes_first_definition => Ok(self.first_definition(first, name)),
            ref several => {
                let message = format!("{} could be any of {} things", spelling(name), several.len());
                let error = Diagnostic::error(Code::Ambiguous, name.name.span, message)
                    .with_hint("add OF and the name of a group that holds only one of them");
                Err(several.iter().take(4).fold(error, |error, symbol| match symbol {
                    Symbol::Item(item) => error.with_label(self.notes(*item).span, "declared here"),
                    Symbol::Condition(_) | Symbol::File(_) => error,
                }))
            }
        }
    }

    /// Warns that `first` is taken for a name that fits several things.
    pub(super) fn first_definition<T>(&self, first: T, name: &QualifiedName) -> T {
        let message = format!("{} is not unique, so its first definition is taken", spelling(name));
        let warning = Diagnostic::warning(Code::Ambiguous, name.name.span, message).with_hint("qualify it with OF");
        self.warnings.borrow_mut().push(warning);
        first
    }

    fn undefined(&self, name: &QualifiedName) -> Diagnostic {
        if self.scope().special.code_files.contains(&name.name.text) {
            return Diagnostic::error(Code::VendorFeature, name.name.span, "an external code file is not supported")
                .with_hint("CALL the program by its name, as a literal");
        }
        let names = &self.scope().names;
        let hint = match self.closest(&name.name.text, names.keys()) {
            Some(same) if *same == name.name.text => format!("there is a {same}, but not in that group"),
            Some(similar) => format!("did you mean {similar}?"),
            None => "declare it in the DATA DIVISION, or COPY the member that does".into(),
        };
        Diagnostic::error(Code::Undefined, name.name.span, format!("{} is not defined", spelling(name))).with_hint(hint)
    }

    /// The known name that `name` is most likely a misspelling of.
    pub(super) fn closest<'n>(
        &self,
        name: &str,
        known: impl ExactSizeIterator<Item = &'n String>,
    ) -> Option<&'n String> {
        if self.names_compared.replace(self.names_compared.get() + known.len()) > MOST_COMPARISONS {
            return None;
        }
        let near = known.filter(|other| other.len().abs_diff(name.len()) <= 2 && other.len() <= LONGEST_COMPARED);
        let scored = near.map(|other| (strsim::damerau_levenshtein(name, other), other));
        scored.filter(|(distance, _)| *distance <= 2 && distance * 3 <= name.len()).min().map(|(_, other)| other)
    }

    pub(super) fn item(&self, name: &QualifiedName) -> Checked<ItemId> {
        match self.resolve(name)? {
            Symbol::Item(item) => Ok(item),
            Symbol::Condition(_) | Symbol::File(_) => {
                error(Code::WrongKind, name.name.span, format!("{} is not a data item", spelling(name)))
            }
        }
    }

    /// The item of this name inside one of `records`, where the same name may also be in use elsewhere.
    pub(super) fn item_within(&self, name: &QualifiedName, records: &[ItemId]) -> Checked<ItemId> {
        let inside = self.candidates(name).into_iter().filter_map(|symbol| match symbol {
            Symbol::Item(item) => self.unit.ancestry(item).any(|id| records.contains(&id)).then_some(item),
            Symbol::Condition(_) | Symbol::File(_) => None,
        });
        match Vec::from_iter(inside)[..] {
            [only] => Ok(only),
            [] => {
                self.item(name)?;
                let record = records.first().map_or("the record", |&record| self.unit.items[record].label());
                error(Code::WrongKind, name.name.span, format!("{} is not part of {record}", spelling(name)))
            }
            _ => self.item(name),
        }
    }

    pub(super) fn file(&self, name: &Name) -> Checked<FileId> {
        let file = self.candidates(&unqualified(name)).into_iter().find_map(|symbol| match symbol {
            Symbol::File(file) => Some(file),
            Symbol::Item(_) | Symbol::Condition(_) => None,
        });
        file.ok_or_else(|| {
            Diagnostic::error(Code::Undefined, name.span, format!("{} is not a file", name.text))
                .with_hint("a file needs both a SELECT entry and an FD or SD entry")
        })
    }
}

pub(super) fn unqualified(name: &Name) -> QualifiedName {
    QualifiedName { name: name.clone(), qualifiers: Vec::new() }
}

pub(super) fn spelling(name: &QualifiedName) -> String {
    let parts: Vec<_> = [&name.name].into_iter().chain(&name.qualifiers).map(|part| part.text.as_str()).collect();
    parts.join(" OF ")
}
