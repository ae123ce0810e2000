//! The phrases and clauses by which a program asks how a file verb went.

use super::{FileError, FileResult, Status};
use crate::charset::Charset;
use crate::{Result, Storage};

/// `AT END`, `INVALID KEY` and `FILE STATUS`, as methods of [`FileResult`].
///
/// ```
/// use cobrt::prelude::*;
///
/// fn count(cards: &LineFile) -> Result<i64> {
///     let mut count = 0;
///     while !cards.read(&mut [0; 80]).at_end()? {
///         count += 1;
///     }
///     Ok(count)
/// }
/// ```
pub trait FileOutcome: Into<FileResult> {
    /// The I-O status.
    fn status(&self) -> Status;

    /// Whether the `AT END` phrase runs. Any other error aborts.
    #[inline]
    fn at_end(self) -> Result<bool> {
        expect(self.into(), Status::is_at_end)
    }

    /// Whether the `INVALID KEY` phrase runs. Any other error aborts.
    #[inline]
    fn invalid_key(self) -> Result<bool> {
        expect(self.into(), Status::is_invalid_key)
    }

    /// Whether the status begins with 0.
    #[inline]
    fn is_success(&self) -> bool {
        self.status().is_success()
    }

    /// Whether the status begins with 1.
    #[inline]
    fn is_at_end(&self) -> bool {
        self.status().is_at_end()
    }

    /// Whether the status begins with 2.
    #[inline]
    fn is_invalid_key(&self) -> bool {
        self.status().is_invalid_key()
    }

    /// Stores the status in a `FILE STATUS` item, which makes any error the program's to handle.
    #[inline]
    fn report<S: Storage>(self, item: &mut S) -> Outcome {
        let status = self.status();
        for (byte, digit) in bytemuck::bytes_of_mut(item).iter_mut().zip([status.code() / 10, status.code() % 10]) {
            *byte = <S::Charset>::PAGE.stored(b'0') + digit;
        }
        Outcome(status)
    }
}

impl FileOutcome for FileResult {
    #[inline]
    fn status(&self) -> Status {
        self.as_ref().map_or_else(FileError::status, |&status| status)
    }
}

#[inline]
fn expect(result: FileResult, is_expected: impl Fn(Status) -> bool) -> Result<bool> {
    match result {
        Ok(_) => Ok(false),
        Err(error) if is_expected(error.status()) => Ok(true),
        Err(error) => Err(error.into()),
    }
}

/// A status that has been stored in a `FILE STATUS` item, and so may be ignored.
///
/// ```
/// use cobrt::ascii::*;
///
/// let mut status = Text::<2>::default();
/// let outcome = LineFile::new("CARDS", "cards.txt", 80).close().report(&mut status);
/// assert!(!outcome.is_success());
/// assert!(status == "42");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Outcome(Status);

impl Outcome {
    /// The I-O status.
    #[inline]
    pub fn status(self) -> Status {
        self.0
    }

    /// Whether the status begins with 0.
    #[inline]
    pub fn is_success(self) -> bool {
        self.0.is_success()
    }

    /// Whether the status begins with 1.
    #[inline]
    pub fn is_at_end(self) -> bool {
        self.0.is_at_end()
    }

    /// Whether the status begins with 2.
    #[inline]
    pub fn is_invalid_key(self) -> bool {
        self.0.is_invalid_key()
    }
}
