//! The ways in which a program leaves its normal flow.

use std::fmt;
use std::panic::Location;

/// What a paragraph returns when it may end the program or the run.
///
/// ```
/// fn check(balance: i64) -> cobrt::Result {
///     if balance < 0 { Err(cobrt::Halt::abort("overdrawn")) } else { Ok(()) }
/// }
/// assert!(check(-1).is_err());
/// ```
pub type Result<T = ()> = std::result::Result<T, Halt>;

/// Why control is leaving every active paragraph. It travels as `Err`, so that `?` does the unwinding.
///
/// ```
/// use cobrt::{Halt, Result};
///
/// fn finish() -> Result {
///     Err(Halt::StopRun)
/// }
/// assert!(matches!(finish(), Err(Halt::StopRun)));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum Halt {
    /// `STOP RUN`: the run unit ends normally.
    StopRun,
    /// `GOBACK` or `EXIT PROGRAM` inside a `PERFORM`: the caller carries on.
    Goback,
    /// A `GO TO` abandoned every active `PERFORM`; the program's entry point resumes at its target.
    Jump,
    /// The run cannot go on.
    Abort(Box<Failure>),
    /// A `CALL` found no program. Unless it has `ON EXCEPTION`, this becomes [`Halt::Abort`].
    Missing(Box<Failure>),
}

impl Halt {
    /// Ends the run with `message` and exit status 1.
    #[cold]
    pub fn abort(message: impl Into<String>) -> Self {
        Self::Abort(Box::new(Failure { program: None, message: message.into() }))
    }

    /// What the function for the program `name` returns until it is written.
    #[cold]
    pub fn missing(name: &str) -> Self {
        Self::Missing(Box::new(Failure { program: None, message: format!("CALL: there is no program named {name}") }))
    }

    /// Whether the `ON EXCEPTION` phrase of a `CALL` runs. Any other halt is passed on.
    pub fn is_missing(call: Result) -> Result<bool> {
        match call {
            Err(Self::Missing(_)) => Ok(true),
            other => other.map(|()| false),
        }
    }
}

/// The cause of an abnormal end.
///
/// ```
/// use cobrt::Halt;
///
/// let Halt::Abort(failure) = Halt::abort("overdrawn") else { unreachable!() };
/// assert_eq!((failure.program, failure.message.as_str()), (None, "overdrawn"));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The program that was running, once it is known.
    pub program: Option<&'static str>,
    /// The file or item, and what went wrong with it.
    pub message: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.program {
            Some(program) => write!(f, "{program}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Failure {}

/// A failure inside an operator, such as a bad subscript, where there is no `Result` to return.
///
/// It unwinds without running the panic hook, and the run unit turns it into [`Halt::Abort`].
///
/// ```
/// use cobrt::{Fault, ascii::*};
///
/// let unwound = std::panic::catch_unwind(|| Table::<Zoned<1>, 3>::default()[4]).unwrap_err();
/// assert_eq!(unwound.downcast_ref::<Fault>().unwrap().message, "subscript 4 is outside 1 to 3");
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Fault {
    /// What went wrong.
    pub message: String,
    /// The Rust expression at fault.
    pub location: &'static Location<'static>,
}

impl Fault {
    /// Unwinds to the program's entry point.
    #[cold]
    #[track_caller]
    pub fn raise(message: impl Into<String>) -> ! {
        std::panic::resume_unwind(Box::new(Self { message: message.into(), location: Location::caller() }))
    }
}
