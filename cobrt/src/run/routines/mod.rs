//! The routines that compilers supply for programs to `CALL`. An `i64` result is the routine's return code.

mod files;
mod language_environment;
mod options;
mod picture;
mod system;

pub(super) use files::ByteStreams;
pub(super) use options::Options;

use crate::{Decimal, Halt, Result};

/// What a called routine leaves in its arguments. Each routine says which fields it fills.
///
/// ```
/// use cobrt::ascii::*;
///
/// let reply = RunUnit::new().cee_days(&TextBuf::new(b"\0\x0819880516"), &TextBuf::new(b"\0\x08YYYYMMDD"));
/// assert_eq!((reply.integer, reply.feedback), (148_138, [0; 12]));
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Reply {
    /// The return code.
    pub status: i64,
    /// The stored bytes of the text that the routine changes.
    pub text: Vec<u8>,
    /// Those of the second, if it changes two.
    pub other_text: Vec<u8>,
    /// A Lilian day, or an offset in a file.
    pub integer: i64,
    /// Seconds since the start of 14 October 1582.
    pub seconds: Decimal,
    /// Language Environment's condition token, which is all zeros after a success.
    pub feedback: [u8; 12],
}

impl Reply {
    /// Ends the run if a service failed, as it does when its feedback code is `OMITTED`.
    pub fn signal(&self) -> Result {
        match u16::from_be_bytes([self.feedback[2], self.feedback[3]]) {
            0 => Ok(()),
            message => Err(Halt::abort(format!("CEE{message}S: a date service failed, and has no feedback code"))),
        }
    }
}
