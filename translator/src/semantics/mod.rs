//! From the syntax tree to the IR: names are resolved, records laid out, and verbs reduced to a few statements.
//!
//! This is the last pass that knows the syntax or the dialect.

mod ascii;
mod condition;
mod data;
mod device;
mod figurative;
mod files;
mod function;
mod index;
mod intermediate;
mod library;
mod operand;
mod place;
mod pointer;
mod procedure;
mod registers;
mod report;
mod scope;
mod signature;
mod special_names;
mod synthetic;
mod user_function;
mod verbs;

use std::cell::{Cell, RefCell};
use std::path::Path;

use foldhash::{HashMap, HashSet};

use self::files::FileInfo;
use self::procedure::Procedures;
use self::scope::Scope;
pub use self::signature::Signatures;
use crate::diagnostics::{Code, Diagnostic, limit_errors};
use crate::dialect::Rules;
use crate::ir::{Charset, FileId, ItemId, Origin, Program, ProgramId, Unit};
use crate::source::{SourceMap, Span};
use crate::syntax::{ParsedFile, SortReturn, ast};

/// Checks a file that can use only its own functions.
pub fn check(file: &ParsedFile) -> (Unit, Vec<Diagnostic>) {
    check_with(file, &Signatures::of(std::slice::from_ref(file)))
}

pub fn check_with(file: &ParsedFile, signatures: &Signatures) -> (Unit, Vec<Diagnostic>) {
    let mut checker = Checker::new(file, signatures);
    file.programs.iter().filter(|program| !program.is_prototype).for_each(|program| checker.program(program, None));
    checker.diagnostics.append(checker.warnings.get_mut());
    checker.diagnostics.sort_by_cached_key(|diagnostic| file.source_map.reading_order(diagnostic.span));
    checker.diagnostics.dedup();
    limit_errors(&mut checker.diagnostics);
    (checker.unit, checker.diagnostics)
}

type Checked<T> = Result<T, Diagnostic>;

struct Checker<'a> {
    path: &'a Path,
    signatures: &'a Signatures,
    source_map: &'a SourceMap,
    rules: &'a Rules,
    sort_return: SortReturn,
    unit: Unit,
    /// One for each program so far.
    scopes: Vec<Scope>,
    current: ProgramId,
    files: HashMap<FileId, FileInfo>,
    notes: HashMap<ItemId, ItemNotes>,
    /// Those of the current program.
    procedures: Procedures,
    diagnostics: Vec<Diagnostic>,
    /// Those that arise where nothing else of the checker changes, and the notes of assumptions.
    warnings: RefCell<Vec<Diagnostic>>,
    /// How many names have been compared with misspelt ones.
    names_compared: Cell<usize>,
    assumed: RefCell<HashSet<(ProgramId, &'static str)>>,
}

/// What this pass knows of an item and later ones need not.
#[derive(Clone, Default)]
struct ItemNotes {
    span: Span,
    /// For a record, the file that it describes.
    file: Option<FileId>,
    /// For an index-name, its table.
    table: Option<ItemId>,
    /// USAGE INDEX.
    is_index_data: bool,
    is_pointer: bool,
    /// As it is written on the item or on a group above it.
    usage: Option<ast::Usage>,
    /// The boundary to which SYNCHRONIZED aligns it.
    boundary: Option<usize>,
    is_synchronized: bool,
    /// The half-bytes of one occurrence, if it has nothing but COMP-2 digits.
    nibbles: Option<usize>,
    /// The item that gives its number of characters.
    length: Option<ItemId>,
}

impl<'a> Checker<'a> {
    fn new(file: &'a ParsedFile, signatures: &'a Signatures) -> Self {
        Self {
            path: &file.path,
            signatures,
            source_map: &file.source_map,
            rules: &file.dialect.rules,
            sort_return: file.sort_return,
            unit: Unit::default(),
            scopes: Vec::new(),
            current: ProgramId::at(0),
            files: HashMap::default(),
            notes: HashMap::default(),
            procedures: Procedures::default(),
            diagnostics: Vec::new(),
            warnings: RefCell::default(),
            names_compared: Cell::default(),
            assumed: RefCell::default(),
        }
    }

    fn program(&mut self, program: &ast::Program, parent: Option<ProgramId>) {
        let id = self.declarations(program, parent);
        let reports = self.report_section(program);
        self.procedure_division(program, reports);
        self.encode_ascii_receivers();
        program.nested.iter().for_each(|nested| self.program(nested, Some(id)));
    }

    /// Makes `program` the current one, and reads it up to the end of its LINKAGE SECTION.
    fn declarations(&mut self, program: &ast::Program, parent: Option<ProgramId>) -> ProgramId {
        let name = program.external_name.as_ref().unwrap_or(&program.name.text);
        if self.unit.programs.values().any(|other| other.name == *name && other.parent == parent) {
            let message = format!("there is already a program named {name} here");
            self.diagnostics.push(Diagnostic::error(Code::Duplicate, program.name.span, message));
        }
        self.warn_if_routine(name, program.name.span);
        let id = self.unit.programs.add(Program {
            name: name.clone(),
            origin: self.origin(program.name.span),
            comments: program.comments.clone(),
            parent,
            is_common: program.is_common,
            is_initial: program.is_initial,
            is_recursive: program.is_recursive,
            is_function: program.is_function,
            charset: self.charset(),
            perform_return: self.rules.perform_return,
            linking: self.rules.language.linking,
            ..Program::default()
        });
        (self.current, self.procedures) = (id, Procedures::default());
        self.scopes.push(parent.map_or_else(Scope::default, |parent| self.scopes[parent.index()].nested()));
        self.special_names(&program.environment);
        self.data_division(program);
        id
    }

    fn scope(&self) -> &Scope {
        &self.scopes[self.current.index()]
    }

    fn scope_mut(&mut self) -> &mut Scope {
        &mut self.scopes[self.current.index()]
    }

    fn charset(&self) -> Charset {
        self.rules.charset
    }

    fn origin(&self, span: Span) -> Origin {
        let location = self.source_map.locate(span);
        let file = location.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Origin { file, line: location.line, in_copybook: location.in_copybook }
    }

    fn notes(&self, item: ItemId) -> ItemNotes {
        self.notes.get(&item).cloned().unwrap_or_default()
    }

    /// Notes, once for each program, that results rest on something that no manual says.
    fn assume(&self, span: Span, assumption: &'static str) {
        let note = Diagnostic::note(Code::Assumption, span, format!("it is assumed that {assumption}"));
        if self.assumed.borrow_mut().insert((self.current, assumption)) {
            self.warnings.borrow_mut().push(note.with_hint("compare the output with that of the original machine"));
        }
    }

    /// Keeps the error, if it is one, so that checking can go on.
    fn reported<T>(&mut self, result: Checked<T>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }
}

fn error<T>(code: Code, span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Diagnostic::error(code, span, message))
}

fn unsupported(span: Span, feature: &str) -> Diagnostic {
    Diagnostic::error(Code::Unsupported, span, format!("{feature} is not supported"))
        .with_hint("rewrite this in standard COBOL-85, or leave the program out")
}
