//! Blocks of another language, from EXEC to END-EXEC.

use super::{Name, QualifiedName};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Embedded {
    /// `SQL`, `CICS`, `DLI` and the like.
    pub language: Name,
    /// What lies between the language and END-EXEC, on one line and without comments.
    pub text: String,
    /// In SQL, the names after a colon. Elsewhere, the name that starts the argument of an option.
    pub host_variables: Vec<QualifiedName>,
    pub span: Span,
}
