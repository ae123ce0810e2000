//! The devices, printer channels and switches that SPECIAL-NAMES can name.

use std::ops::RangeInclusive;

use crate::dialect::Devices;
use crate::ir::{Argument, Cond, Num, Receiver, Runtime};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Device {
    /// The job's input, on cards of this many columns.
    Input(usize),
    Output,
    Errors,
    /// Both input and output.
    Console,
    Date,
    Time,
    /// The bytes that OS/3 hands from one job step to the next.
    CommunicationRegion,
    Switch(u8),
    /// Switches 0 to 7 together.
    AllSwitches,
    /// One of the flags that OS/3 sets after a file verb, or all of them.
    ErrorFlags(Option<u8>),
    TopOfPage,
    NoSpacing,
    /// A channel of the printer's carriage tape, by its vendor's number. IBM's first is `TopOfPage`.
    Channel(u8),
    /// A stacker of the card punch.
    Pocket(u8),
}

const LAST_SWITCH: u8 = 36;

impl Device {
    pub const CARDS: Self = Self::Input(80);

    pub fn named(name: &str, devices: Devices) -> Option<Self> {
        let numbered = |prefix: &str, numbers: RangeInclusive<u8>, device: fn(u8) -> Self| {
            let digits = name.strip_prefix(prefix).filter(|digits| digits.bytes().all(|it| it.is_ascii_digit()))?;
            digits.parse().ok().filter(|number| numbers.contains(number)).map(device)
        };
        match (devices, name) {
            (Devices::Univac, "SYSIN") => Some(Self::CARDS),
            (Devices::Univac, "SYSIN-96") => Some(Self::Input(96)),
            (Devices::Univac, "SYSIN-128") => Some(Self::Input(128)),
            (Devices::Univac, "SYSLST") => Some(Self::Output),
            (Devices::Univac, "SYSCONSOLE" | "SYSLOG" | "CONSOLE") => Some(Self::Console),
            (Devices::Univac, "SYSDATE") => Some(Self::Date),
            (Devices::Univac, "SYSTIME") => Some(Self::Time),
            (Devices::Univac, "SYSCOM") => Some(Self::CommunicationRegion),
            (Devices::Univac, "SYSSWCH") => Some(Self::AllSwitches),
            (Devices::Univac, "SYSERR") => Some(Self::ErrorFlags(None)),
            (Devices::Univac, _) => numbered("SYSSWCH-", 0..=7, Self::Switch)
                .or(numbered("SYSERR-", 0..=31, |flag| Self::ErrorFlags(Some(flag))))
                .or(numbered("SYSCHAN-", 1..=15, Self::Channel)),
            (Devices::Burroughs, "SPO" | "KEYBOARD" | "DISPLAY-UNIT" | "MESSAGE-PRINTER" | "CONSOLE") => {
                Some(Self::Console)
            }
            (Devices::Burroughs, "READER" | "CARD-READER" | "PAPER-TAPE-READER") => Some(Self::CARDS),
            (Devices::Burroughs, "PRINTER" | "PUNCH" | "CARD-PUNCH" | "PAPER-TAPE-PUNCH") => Some(Self::Output),
            (Devices::Burroughs, _) => numbered("CHANNEL-", 1..=11, Self::Channel),
            (Devices::Ibm, "SYSPCH" | "SYSPUNCH") => Some(Self::Output),
            (_, "SYSIN" | "SYSIPT" | "STDIN") => Some(Self::CARDS),
            (_, "SYSOUT" | "SYSLST" | "SYSLIST" | "STDOUT" | "PRINTER" | "PRINT" | "PRINTER-1") => Some(Self::Output),
            (_, "SYSERR" | "STDERR") => Some(Self::Errors),
            (_, "CONSOLE") => Some(Self::Console),
            (_, "C01" | "TOP" | "FORMFEED") => Some(Self::TopOfPage),
            (_, "CSP") => Some(Self::NoSpacing),
            (Devices::Ibm, _) => numbered("UPSI-", 0..=7, Self::Switch)
                .or(numbered("C", 2..=12, Self::Channel))
                .or(numbered("S", 1..=2, Self::Pocket)),
            (Devices::Common, _) => {
                ["SWITCH-", "SW-", "UPSI-"].iter().find_map(|prefix| numbered(prefix, 0..=LAST_SWITCH, Self::Switch))
            }
        }
    }

    /// Whether it is on, if it has a status.
    pub fn status(self) -> Option<Cond> {
        let (name, arguments) = match self {
            Self::Switch(number) => ("switch", vec![Argument::Integer(Num::int(number))]),
            Self::AllSwitches => ("any_switch", Vec::new()),
            Self::ErrorFlags(Some(flag)) => ("error_flag", vec![Argument::Integer(Num::int(flag))]),
            Self::ErrorFlags(None) => ("has_error_flags", Vec::new()),
            _ => return None,
        };
        Some(Runtime::new(Receiver::Run, name, arguments).holds())
    }
}
