//! Carriage control: moving paper, or recording each move in an ASA control character for printing later.

use super::Options;
use super::form::Form;
use crate::file::Status;
use crate::file::connector::{Opening, Shape};
use crate::file::status::Attempt;
use crate::file::stream::organization::Stream;
use crate::file::stream::{Advance, Advancing};
use crate::file::vendor::Habits;

/// Where the ASA control character of a print line goes. Paper gets the movement instead of the character.
///
/// ```
/// use cobrt::prelude::*;
///
/// let mut run = RunUnit::new().capturing_output();
/// let letters = LineFile::standard_output("LETTERS", 133).vendor(Vendor::IbmDos);
/// let letters = letters.printer().control_byte(ControlByte::Reserved);
/// letters.open(&mut run, Mode::Output)?;
/// letters.write_positioned(b"#DEAR SIR", b"0")?;
/// assert_eq!(run.take_output(), b"\n\nDEAR SIR");
/// # Ok::<(), Halt>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ControlByte {
    /// In place of the first byte of the record.
    Reserved,
    /// In front of the record, as under IBM's option `ADV`.
    Added,
}

#[derive(Clone, Copy)]
pub(super) enum Motion {
    Advancing(Advancing),
    /// A control character that the program chose, in ASCII.
    Control(u8),
}

pub(super) struct Carriage {
    medium: Medium,
    /// The size of the control byte in the program's records.
    reserved: usize,
    /// The lengths of the records that are stored.
    shape: Shape,
    buffer: Vec<u8>,
    /// The control character of the last record, in ASCII.
    last_control: u8,
}

enum Medium {
    Paper(Form),
    Cards,
    Spool,
}

const CHANNELS: &[u8; 12] = b"123456789ABC";

impl Carriage {
    pub fn new(opening: &Opening<'_>, habits: &Habits, options: &Options, is_text: bool) -> Option<Self> {
        let is_asked = opening.setting("COB_ASA_").is_some_and(|it| it != "0");
        #[cfg(feature = "jobs")]
        let is_asked = if opening.run.allocator().is_some() { opening.binding.has_asa } else { is_asked };
        let is_spooled = !is_text && options.control.is_some() && is_asked;
        let medium = match options.control {
            #[cfg(feature = "jobs")]
            Some(_) if opening.binding.is_text && !is_text => Medium::Paper(Form::new(habits.has_forms, false)),
            _ if options.is_printer && !is_spooled => {
                Medium::Paper(Form::new(habits.has_forms, options.skips_at_overflow))
            }
            Some(_) if is_text => Medium::Cards,
            Some(_) => Medium::Spool,
            None => return None,
        };
        let [reserved, added] =
            [ControlByte::Reserved, ControlByte::Added].map(|it| usize::from(options.control == Some(it)));
        let shape = Shape { min: opening.shape.min + added, max: opening.shape.max + added, ..opening.shape };
        Some(Self { medium, reserved, shape, buffer: Vec::new(), last_control: b' ' })
    }

    /// Whether what is stored has another form than the program's records.
    pub fn changes_records(&self) -> bool {
        self.reserved == 0 || matches!(self.medium, Medium::Paper(_))
    }

    pub fn is_at_page_end(&self) -> bool {
        matches!(&self.medium, Medium::Paper(form) if form.is_at_end)
    }

    /// What the last `WRITE` put in the first byte of the record, if that is reserved for it.
    pub fn reserved_control(&self) -> Option<u8> {
        (self.reserved > 0).then(|| self.shape.page.stored(self.last_control))
    }

    pub fn write(&mut self, stream: &mut Stream, record: &[u8], motion: Option<Motion>) -> Attempt {
        let motion = motion.unwrap_or(Motion::Advancing(Advancing::After(Advance::Lines(1))));
        self.last_control = match motion {
            Motion::Control(control) => control,
            Motion::Advancing(Advancing::Before(_)) => b'+',
            Motion::Advancing(Advancing::After(Advance::Lines(lines @ 4..))) => {
                control(Advance::Lines((lines - 1) % 3 + 1))
            }
            Motion::Advancing(Advancing::After(advance)) => control(advance),
        };
        self.print(stream, &[], record.get(self.reserved..).unwrap_or_default(), motion)
    }

    /// Outputs a line that has no control byte. In a spool, `code` goes before the control byte.
    pub fn print(&mut self, stream: &mut Stream, code: &[u8], line: &[u8], motion: Motion) -> Attempt {
        let fitting = &line[..line.len().min(self.shape.max.saturating_sub(self.reserved))];
        match (&mut self.medium, motion) {
            (Medium::Cards, _) => stream.put(fitting, None),
            (Medium::Paper(form), Motion::Advancing(advancing)) => form.print(stream, fitting, advancing),
            (Medium::Paper(form), Motion::Control(control)) => {
                form.print(stream, fitting, Advancing::After(meaning(control)))
            }
            (Medium::Spool, Motion::Control(control)) => self.spool(stream, code, control, line),
            (Medium::Spool, Motion::Advancing(Advancing::After(advance))) => {
                self.spool_after(stream, code, advance, line)
            }
            (Medium::Spool, Motion::Advancing(Advancing::Before(advance))) => {
                self.spool(stream, code, b'+', line)?;
                if advance == Advance::Lines(0) {
                    Ok(Status::SUCCESS)
                } else {
                    self.spool_after(stream, code, advance, &[])
                }
            }
        }
    }

    /// One control character moves at most three lines, so blank records make up a longer move.
    fn spool_after(&mut self, stream: &mut Stream, code: &[u8], mut advance: Advance, line: &[u8]) -> Attempt {
        while let Advance::Lines(lines @ 4..) = advance {
            self.spool(stream, code, b'-', &[])?;
            advance = Advance::Lines(lines - 3);
        }
        self.spool(stream, code, control(advance), line)
    }

    fn spool(&mut self, stream: &mut Stream, code: &[u8], control: u8, line: &[u8]) -> Attempt {
        let Shape { min, max, page, .. } = self.shape;
        self.buffer.clear();
        self.buffer.extend(code.iter().chain([&page.stored(control)]).chain(line));
        self.buffer.resize(self.buffer.len().max(min).min(max), page.space());
        stream.put(&self.buffer, None)
    }
}

fn control(advance: Advance) -> u8 {
    match advance {
        Advance::Lines(..=0) => b'+',
        Advance::Lines(2) => b'0',
        Advance::Lines(3..) => b'-',
        Advance::Page => b'1',
        Advance::Overflow => b'C',
        Advance::Channel(channel @ 1..=12) => CHANNELS[channel as usize - 1],
        Advance::Pocket(1) => b'V',
        Advance::Pocket(_) => b'W',
        Advance::Lines(1) | Advance::Channel(_) => b' ',
    }
}

fn meaning(control: u8) -> Advance {
    match control {
        b'+' => Advance::Lines(0),
        b'0' => Advance::Lines(2),
        b'-' => Advance::Lines(3),
        b'1' => Advance::Page,
        b'C' => Advance::Overflow,
        _ => CHANNELS
            .iter()
            .zip(1..)
            .find(|(it, _)| **it == control)
            .map_or(Advance::Lines(1), |(_, n)| Advance::Channel(n)),
    }
}
