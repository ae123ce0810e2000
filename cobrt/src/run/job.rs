//! What a mainframe's job control gave a program: cards, the operator, switches as characters, and its PARM.

use bytemuck::Pod;

use super::console::output_failure;
use super::{Ptr, RunUnit};
use crate::charset::Charset;
use crate::{Chars, Fault, Halt, Result, TextBuf};

/// The switches of the UPSI byte, from its leftmost bit.
const UPSI: std::ops::Range<i64> = 0..8;

/// The bytes of the communication region that come before the UPSI byte.
pub(super) type Region = [u8; 11];

impl RunUnit {
    /// Whether standard input has another line.
    #[track_caller]
    pub fn has_input(&self) -> bool {
        if let Err(error) = self.console.flush() {
            Fault::raise(output_failure(error));
        }
        let has_input = self.console.with_input(|input| input.fill_buf().map(|rest| !rest.is_empty()));
        has_input.unwrap_or_else(|error| Fault::raise(format!("cannot read standard input: {error}")))
    }

    /// `ACCEPT` of `count` cards, each a line cut or padded to `width` characters. The end of input ends the run.
    #[track_caller]
    pub fn accept_cards<C: Charset>(&self, count: i64, width: i64) -> Result<TextBuf<C>> {
        let mut cards = Vec::new();
        for _ in 0..count {
            if !self.has_input() {
                return Err(Halt::abort("ACCEPT: there is no more input"));
            }
            self.add_card::<C>(&mut cards, width);
        }
        Ok(TextBuf::new(&cards[..]))
    }

    /// Like [`accept_cards`](Self::accept_cards), but a card past the end of input is blank.
    #[track_caller]
    pub fn accept_cards_or_blanks<C: Charset>(&self, count: i64, width: i64) -> TextBuf<C> {
        let mut cards = Vec::new();
        for _ in 0..count {
            self.add_card::<C>(&mut cards, width);
        }
        TextBuf::new(&cards[..])
    }

    #[track_caller]
    fn add_card<C: Charset>(&self, cards: &mut Vec<u8>, width: i64) {
        let end = cards.len() + usize::try_from(width).unwrap_or(0);
        cards.extend_from_slice(&self.accept::<C>().bytes);
        cards.resize(end, C::PAGE.space());
    }

    /// Asks on standard error whether to go on, until the reply is Y, N or the end of input. N is `STOP RUN`.
    #[track_caller]
    pub fn ask_to_continue(&self) -> Result {
        loop {
            crate::display_error!(self, "Continue the program? (Y or N)");
            if !self.has_input() {
                return Ok(());
            }
            match self.accept::<crate::charset::Ascii>().trimmed().as_str() {
                "Y" | "y" => return Ok(()),
                "N" | "n" => return Err(Halt::StopRun),
                _ => {}
            }
        }
    }

    /// Whether any of the switches 0 to 7 is on.
    pub fn any_switch(&self) -> bool {
        UPSI.into_iter().any(|number| self.switch(number))
    }

    /// `count` switches from `first` on, each as `0` or `1`.
    #[track_caller]
    pub fn switches<C: Charset>(&self, first: i64, count: i64) -> TextBuf<C> {
        let digits = (first..first + count).map(|number| if self.switch(number) { '1' } else { '0' });
        TextBuf::new(String::from_iter(digits))
    }

    /// Sets up to `count` switches from `first` on: off for a `0` in `settings`, and on for any other character.
    #[track_caller]
    pub fn set_switches<C: Charset>(&mut self, first: i64, count: i64, settings: &Chars<C>) {
        for (number, &setting) in (first..first + count).zip(&settings.bytes) {
            self.set_switch(number, setting != C::PAGE.stored(b'0'));
        }
    }

    /// The 12 bytes of the OS/3 communication region. The last holds the switches 0 to 7.
    pub fn communication_region<C: Charset>(&self) -> TextBuf<C> {
        let upsi = UPSI.fold(0, |byte, number| byte << 1 | u8::from(self.switch(number)));
        TextBuf::new(&[&self.region[..], &[upsi]].concat()[..])
    }

    /// Stores up to 12 bytes at the start of the [communication region](Self::communication_region).
    pub fn set_communication_region<C: Charset>(&mut self, contents: &Chars<C>) {
        self.region.iter_mut().zip(&contents.bytes).for_each(|(byte, new)| *byte = *new);
        if let Some(upsi) = contents.bytes.get(self.region.len()) {
            UPSI.for_each(|number| self.set_switch(number, upsi << number & 0x80 != 0));
        }
    }

    /// The name of the main program, a space, and the [command line](Self::command_line).
    pub fn whole_command_line<C: Charset>(&self) -> TextBuf<C> {
        let name = TextBuf::<C>::new(format!("{} ", self.programs.main));
        TextBuf::new(&[&name.bytes, &self.command_line::<C>().bytes].concat()[..])
    }

    /// The [command line](Self::command_line) as z/OS passes a PARM: its length in a big-endian halfword, then its text.
    #[track_caller]
    pub fn parm<C: Charset, T: Pod>(&mut self) -> Ptr<T> {
        let text = self.command_line::<C>();
        let Ok(length) = i16::try_from(text.length()) else {
            Fault::raise("the arguments are too long for a PARM");
        };
        self.allocate_bytes([&length.to_be_bytes(), &text.bytes].concat())
    }
}
