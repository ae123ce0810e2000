//! What a build script knew about a file, and its text does not say.

use super::Format;

/// How a source file and its copybooks are read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The format before any directive. Without it, the format is detected.
    pub format: Option<Format>,
    /// The columns from one tab stop to the next.
    pub tab_width: u8,
    /// The names and values that `>>IF` starts with.
    pub defines: Vec<(String, String)>,
}

impl Settings {
    pub(super) const TAB_WIDTH: u8 = 8;
}

impl Default for Settings {
    fn default() -> Self {
        Self { format: None, tab_width: Self::TAB_WIDTH, defines: Vec::new() }
    }
}
