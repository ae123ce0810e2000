//! I-O statuses, and the errors that carry them.

use std::path::PathBuf;
use std::sync::Arc;
use std::{fmt, io};

use crate::Halt;

/// What every file verb returns: `Ok` for the statuses 00 to 07.
///
/// The one exception is a sequential file that ends inside a record. That is status 04, but it comes as an `Err`, so
/// that a program which does not look at statuses stops instead of using half a record.
///
/// ```
/// use cobrt::prelude::*;
///
/// let closed: FileResult = LineFile::new("CARDS", "cards.txt", 80).close();
/// assert_eq!(closed.status().code(), 42);
/// ```
pub type FileResult = Result<Status, FileError>;

/// A two-digit I-O status.
///
/// ```
/// use cobrt::file::Status;
///
/// assert_eq!(Status::DUPLICATE_ALTERNATE_KEY.to_string(), "02");
/// assert!(Status::NOT_FOUND.is_invalid_key());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Status(u8);

macro_rules! statuses {
    ($($code:literal $name:ident $meaning:literal)*) => {
        impl Status {
            $(
                #[doc = concat!("Status ", $code, ": ", $meaning, ".")]
                pub const $name: Self = Self($code);
            )*

            fn meaning(self) -> &'static str {
                match self {
                    $(Self::$name => $meaning,)*
                    Self(_) => "unknown status",
                }
            }
        }
    };
}

statuses! {
    0 SUCCESS "success"
    2 DUPLICATE_ALTERNATE_KEY "another record has the same alternate key"
    4 WRONG_LENGTH "the record's length does not fit the file's description"
    5 OPTIONAL_ABSENT "the optional file was not there"
    7 NOT_A_REEL "the file is not on a reel"
    10 AT_END "there are no more records"
    14 SLOT_TOO_LARGE "the record's number does not fit the relative key"
    21 OUT_OF_SEQUENCE "the primary key is out of sequence or was changed"
    22 DUPLICATE_KEY "a record with this key exists already"
    23 NOT_FOUND "there is no record with this key"
    24 KEY_OUT_OF_BOUNDS "the relative key is outside the file's bounds"
    30 PERMANENT_ERROR "the file cannot be used"
    31 BAD_NAME "the file name is blank or invalid"
    34 NO_SPACE "there is no room for more records"
    35 NO_FILE "the file does not exist"
    37 NOT_PERMITTED "the file cannot be opened in this mode"
    38 CLOSED_WITH_LOCK "the file was closed with lock"
    39 CONFLICTING_ATTRIBUTES "the file does not match its description"
    41 ALREADY_OPEN "the file is open already"
    42 NOT_OPEN "the file is not open"
    43 NO_RECORD_READ "the last operation was not a successful READ"
    44 BAD_LENGTH "the record's length is not allowed"
    46 NO_NEXT_RECORD "the last READ or START failed, so there is no next record"
    47 NOT_OPEN_FOR_READING "the file is not open for reading"
    48 NOT_OPEN_FOR_WRITING "the file is not open for writing"
    49 NOT_OPEN_FOR_UPDATE "the file is not open for I-O"
    57 BAD_LINAGE "the LINAGE values do not describe a page"
    61 IN_USE "the file is in use"
    92 NO_ROOM "there is no room for the record where it belongs"
}

impl Status {
    /// The status as a number from 0 to 99.
    #[inline]
    pub const fn code(self) -> u8 {
        self.0
    }

    /// Whether the first digit is 0.
    #[inline]
    pub const fn is_success(self) -> bool {
        self.0 < 10
    }

    /// Whether the first digit is 1.
    #[inline]
    pub const fn is_at_end(self) -> bool {
        matches!(self.0, 10..20)
    }

    /// Whether the first digit is 2.
    #[inline]
    pub const fn is_invalid_key(self) -> bool {
        matches!(self.0, 20..30)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}", self.0)
    }
}

/// A file verb that failed. `?` turns it into [`Halt::Abort`].
///
/// ```
/// use cobrt::prelude::*;
///
/// let calls = SequentialFile::new("CALL-FILE", "no-such-calls.dat", 40);
/// let error = calls.open(&mut RunUnit::new(), Mode::Input).unwrap_err();
/// assert_eq!(error.status(), Status::NO_FILE);
/// assert_eq!(error.to_string(), "OPEN CALL-FILE (no-such-calls.dat): status 35, the file does not exist");
/// ```
#[derive(Debug, Clone)]
pub struct FileError {
    file: Arc<Label>,
    verb: &'static str,
    problem: Problem,
}

impl FileError {
    /// The I-O status.
    #[inline]
    pub fn status(&self) -> Status {
        self.problem.status
    }

    /// The same error as status 30, for a caller that cannot go on after it.
    #[cfg(feature = "sort")]
    pub(crate) fn into_permanent(mut self) -> Self {
        let Problem { status, cause } = &mut self.problem;
        if status.code() < 30 {
            cause.get_or_insert_with(|| status.meaning().into());
            *status = Status::PERMANENT_ERROR;
        }
        self
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.verb, self.file.name)?;
        if let Some(path) = &self.file.path {
            write!(f, " ({})", path.display())?;
        }
        write!(f, ": status {}, {}", self.status(), self.problem.cause())
    }
}

impl std::error::Error for FileError {}

impl From<FileError> for Halt {
    #[cold]
    fn from(error: FileError) -> Self {
        Self::abort(error.to_string())
    }
}

/// How messages name a file. It is shared so that an expected error, such as the end of the file, allocates nothing.
#[derive(Debug)]
pub(crate) struct Label {
    pub name: String,
    pub path: Option<PathBuf>,
}

impl Label {
    pub fn new(name: &str, path: Option<PathBuf>) -> Arc<Self> {
        Arc::new(Self { name: name.to_owned(), path })
    }

    pub fn error(self: &Arc<Self>, verb: &'static str, problem: impl Into<Problem>) -> FileError {
        FileError { file: Arc::clone(self), verb, problem: problem.into() }
    }
}

/// The result of an operation below the level that knows the file's name.
pub(crate) type Attempt<T = Status> = Result<T, Problem>;

/// A failing status, with its cause where the status alone would not explain it.
#[derive(Debug, Clone)]
pub(crate) struct Problem {
    pub status: Status,
    cause: Option<Arc<str>>,
}

impl Problem {
    #[cold]
    pub fn new(status: Status, cause: impl fmt::Display) -> Self {
        Self { status, cause: Some(cause.to_string().into()) }
    }

    pub fn cause(&self) -> &str {
        self.cause.as_deref().unwrap_or(self.status.meaning())
    }

    pub fn with_status(self, status: Status) -> Self {
        Self { status, ..self }
    }
}

impl From<Status> for Problem {
    fn from(status: Status) -> Self {
        Self { status, cause: None }
    }
}

impl From<io::Error> for Problem {
    #[cold]
    fn from(error: io::Error) -> Self {
        use io::ErrorKind::*;
        let status = match error.kind() {
            StorageFull | QuotaExceeded | FileTooLarge => Status::NO_SPACE,
            PermissionDenied | ReadOnlyFilesystem | IsADirectory => Status::NOT_PERMITTED,
            InvalidFilename => Status::BAD_NAME,
            _ => Status::PERMANENT_ERROR,
        };
        Self::new(status, error)
    }
}
