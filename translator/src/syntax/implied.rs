//! Completes the data descriptions that a dialect's compiler completed, or mended, by itself.

use foldhash::HashMap;

use super::ast::{
    AssignBinding, DataClauses, DataEntry, Expr, ExprKind, Literal, Name, Program, Spanned, ValueClause, ValueRange,
};
use super::token::{TokenKind, Tokens};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{Dialect, Extension};

/// Of the item that GnuCOBOL declares for a name in ASSIGN.
const PATH_PICTURE: &str = "X(4095)";

pub(super) fn complete(program: &mut Program, tokens: &Tokens, dialect: &Dialect, diagnostics: &mut Vec<Diagnostic>) {
    let implies_data = dialect.source.has(Extension::ImpliedData);
    if implies_data {
        declare_paths(program, tokens);
    }
    let data = &mut program.data;
    let records = data.files.iter_mut().map(|file| &mut file.records);
    for entries in records.chain([&mut data.working_storage, &mut data.local_storage, &mut data.linkage]) {
        for index in 0..entries.len() {
            if implies_data {
                diagnostics.extend(imply_picture(&mut entries[index..]));
            }
            if dialect.rules.data.mends_redefines {
                diagnostics.extend(level_redefinition(&mut entries[index..]));
            }
        }
    }
    program.nested.iter_mut().for_each(|nested| complete(nested, tokens, dialect, diagnostics));
}

/// A name that ASSIGN gives and nothing declares is an item that starts as its own name, if a statement uses it.
fn declare_paths(program: &mut Program, tokens: &Tokens) {
    let mut undeclared = HashMap::default();
    for assign in program.environment.files.iter().map(|select| &select.assign) {
        if let Some(ExprKind::Reference(reference)) = assign.target.as_ref().map(|target| &target.kind)
            && assign.binding != Some(AssignBinding::External)
            && !tokens.declared.contains(&reference.name.name.text)
        {
            undeclared.insert(reference.name.name.text.clone(), &reference.name.name);
        }
    }
    if undeclared.is_empty() {
        return;
    }
    let procedures = tokens.tokens.iter().skip_while(|token| !token.is("PROCEDURE"));
    for token in procedures.filter(|token| token.kind == TokenKind::Name) {
        let Some(name) = undeclared.remove(&token.text.to_uppercase()) else { continue };
        let declared = tokens.tokens.iter().find(|token| token.span == name.span && token.is(&name.text));
        program.data.working_storage.push(path_item(name, &declared.unwrap_or(token).text));
    }
}

fn path_item(name: &Name, written: &str) -> DataEntry {
    let span = name.span;
    let first = Expr { kind: ExprKind::Literal(Literal::Text(written.to_owned())), span };
    let clauses = DataClauses {
        picture: Some(Spanned { value: PATH_PICTURE.into(), span }),
        value: Some(ValueClause { ranges: vec![ValueRange { first, last: None }], when_false: None, span }),
        ..DataClauses::default()
    };
    DataEntry { level: 1, name: Some(name.clone()), clauses, comments: Vec::new(), span }
}

/// Gives the first entry the size of its VALUE, if it is elementary and has no PICTURE.
fn imply_picture(entries: &mut [DataEntry]) -> Option<Diagnostic> {
    let (entry, rest) = entries.split_first_mut()?;
    let DataClauses { picture: picture @ None, usage: None, value: Some(value), .. } = &mut entry.clauses else {
        return None;
    };
    let ExprKind::Literal(literal) = &value.ranges[0].first.kind else { return None };
    let is_item = |entry: &&DataEntry| entry.level < 50 || entry.level == 77;
    let is_group = || rest.iter().find(is_item).is_some_and(|next| next.level > entry.level && next.level < 50);
    if matches!(entry.level, 66 | 78 | 88) || is_group() {
        return None;
    }
    let implied = format!("X({})", length(literal).filter(|&length| length > 0)?);
    let warning = Diagnostic::warning(Code::MendedEntry, value.span, format!("PICTURE {implied} is assumed"));
    *picture = Some(Spanned { value: implied, span: value.span });
    Some(warning)
}

/// In bytes. `None` for what is not text, or has characters whose size depends on the character set.
fn length(literal: &Literal) -> Option<usize> {
    match literal {
        Literal::Text(text) => text.is_ascii().then_some(text.len()),
        Literal::Bytes(bytes) => Some(bytes.len()),
        Literal::Concatenation(parts) => parts.iter().map(length).sum(),
        Literal::All(repeated) => length(repeated),
        Literal::Number(_)
        | Literal::Float { .. }
        | Literal::Undigits(_)
        | Literal::Figurative(_)
        | Literal::AllSymbolic(_) => None,
    }
}

/// Raises the second entry to the level of the first, if it redefines that and nothing else shares its level.
fn level_redefinition(entries: &mut [DataEntry]) -> Option<Diagnostic> {
    let [first, second, rest @ ..] = entries else { return None };
    let redefined = second.clauses.redefines.as_ref()?;
    let is_deeper = first.level < second.level && second.level < 50;
    if !is_deeper || first.clauses.picture.is_none() || first.name.as_ref()?.text != redefined.text {
        return None;
    }
    if rest.iter().find(|entry| entry.level <= second.level).is_some_and(|next| next.level > first.level) {
        return None;
    }
    second.level = first.level;
    let message = format!("this entry is taken to have level {:02}, like {}", first.level, redefined.text);
    Some(Diagnostic::warning(Code::MendedEntry, second.span, message))
}
