//! What the programs say of their files.

use serde::{Deserialize, Serialize};

use super::{Charset, Field, Form};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Catalog {
    /// That of the main program's storage.
    pub charset: Charset,
    pub files: Vec<Declaration>,
}

/// A SELECT entry with its file description.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Declaration {
    pub name: String,
    /// The name in ASSIGN, if it is known before the run.
    pub assigned: Option<String>,
    pub form: Form,
    /// Whether its records differ in length.
    pub varies: bool,
    /// Whether it is written with ADVANCING, which makes it text.
    pub is_printed: bool,
    /// If it can hold the ASA characters of a printed file, how many bytes that adds to a record.
    pub control_bytes: Option<usize>,
    /// The descriptions of its records. A group that is moved to or from one stands in for it, if it says more.
    pub records: Vec<Field>,
}
