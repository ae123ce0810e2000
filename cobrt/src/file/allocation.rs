//! How a job comes between a program's `OPEN` and the disk.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::Mode;
use super::status::Attempt;

/// Says what the names in `ASSIGN` stand for, in place of the environment.
pub(crate) trait Allocator: Send + Sync {
    fn bind(&self, request: &Request<'_>) -> Attempt<Binding>;
}

/// An `OPEN`.
pub(crate) struct Request<'a> {
    pub name: &'a str,
    /// The name with the file's position on its tape, if that is not the first.
    pub on_reel: &'a Path,
    pub mode: Mode,
    pub form: Form,
    pub is_printer: bool,
}

/// The file to open, which has the form that was asked for.
#[derive(Default)]
pub(crate) struct Binding {
    pub path: PathBuf,
    /// What messages call it, if it is a stand-in.
    pub shown: Option<PathBuf>,
    /// The keys that it has, of which the program may declare only some.
    pub keys: Option<Keys>,
    /// A print file is to hold records with control characters.
    pub has_asa: bool,
    /// A sequential file is to be written as lines.
    pub is_text: bool,
    /// The tracks that a direct file has, unless it fills its volume.
    pub extents: Vec<Range<u32>>,
    pub on_close: Option<OnClose>,
}

/// Runs after a successful `CLOSE`, and is told whether the file was written as text.
pub(crate) type OnClose = Box<dyn FnOnce(bool) -> Attempt<()> + Send>;

/// How records lie in a file. The numbers are the length of the longest.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Form {
    Fixed(usize),
    /// After IBM's record descriptor words.
    Described(usize),
    /// After GnuCOBOL's length fields.
    Counted(usize),
    /// The length is 0 if it is not known.
    Lines(usize),
    Relative(usize),
    Indexed(Keys),
    /// A vendor's own, which only its programs read.
    Other,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Keys {
    pub length: usize,
    /// The primary key and then the others, each with whether it has duplicates.
    pub keys: Vec<(Range<usize>, bool)>,
}
