//! `CBL_GC_GETOPT`: the options of the command, one for each call.

use super::Reply;
use crate::charset::Charset;
use crate::{Chars, Ptr, RunUnit, TextBuf};

/// An entry of the table of long options has a name, a digit for its [`Takes`], a pointer and four characters.
const NAME: usize = 25;
const POINTER: usize = NAME + 1;
const KEY: usize = POINTER + 8;
const ENTRY: usize = KEY + 4;

const END: i64 = -1;
const STORED: i64 = 0;
const OPERAND: i64 = 1;
const VALUE_CUT: i64 = 2;
const FOUND: i64 = 3;

/// How far the command has been read.
#[derive(Default)]
pub(in crate::run) struct Options {
    taken: i64,
    /// What is left of a word such as `-abc`.
    letters: String,
    is_ended: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    Value,
    AttachedValue,
}

struct Found {
    status: i64,
    key: Vec<u8>,
    value: Option<String>,
    index: Option<usize>,
}

enum Mistake {
    Unknown(String),
    Ambiguous(String),
    LacksValue(String),
    HasValue(String),
}

impl RunUnit {
    /// `CBL_GC_GETOPT`. The reply has the option's character in `text`, its value in `other_text` and the position
    /// of a long option in `integer`. A mistake in the command is reported on standard error.
    ///
    /// ```
    /// use cobrt::ascii::*;
    ///
    /// let mut run = RunUnit::new().with_arguments(["-bx"]);
    /// let blank = Text::<2>::new(SPACES);
    /// let reply = run.next_option(&Text::<3>::new("ab:"), &blank, 0, 0, &blank, &blank);
    /// assert_eq!((reply.status, &reply.text[..], &reply.other_text[..]), (3, &b"b"[..], &b"x\0"[..]));
    /// ```
    pub fn next_option<C: Charset>(
        &mut self,
        short: &Chars<C>,
        long: &Chars<C>,
        index: i64,
        long_only: i64,
        key: &Chars<C>,
        value: &Chars<C>,
    ) -> Reply {
        let short = short.trimmed();
        let found = match self.find_option(&short, long, long_only != 0) {
            Ok(found) => found.unwrap_or(Found::bare(END, vec![u8::MAX; key.bytes.len()])),
            Err(mistake) => self.complain::<C>(mistake, short.trim_start_matches(['+', '-']).starts_with(':')),
        };
        let mut reply = Reply { status: found.status, text: found.key, ..Reply::default() };
        (reply.integer, reply.other_text) = (found.index.map_or(index, |it| it as i64), value.bytes.to_vec());
        if let Some(given) = found.value {
            reply.other_text = TextBuf::<C>::new(&given).bytes.to_vec();
            reply.status = if reply.other_text.len() > value.bytes.len() { VALUE_CUT } else { reply.status };
            reply.other_text.resize(value.bytes.len(), 0);
        }
        reply
    }

    fn find_option<C: Charset>(
        &mut self,
        short: &str,
        long: &Chars<C>,
        long_only: bool,
    ) -> Result<Option<Found>, Mistake> {
        while self.options.letters.is_empty() {
            let Some(word) = self.next_word::<C>().filter(|word| word != "--" && !self.options.is_ended) else {
                self.options.is_ended = true;
                return Ok(None);
            };
            match word.strip_prefix('-').filter(|rest| !rest.is_empty()) {
                Some(rest) if rest.starts_with('-') => return self.long_option(&rest[1..], long).map(Some),
                Some(rest) if long_only && !(rest.len() == 1 && short.contains(rest)) => {
                    match self.long_option(rest, long) {
                        Err(Mistake::Unknown(_)) => rest.clone_into(&mut self.options.letters),
                        other => return other.map(Some),
                    }
                }
                Some(rest) => rest.clone_into(&mut self.options.letters),
                None if short.starts_with('-') => {
                    return Ok(Some(Found { value: Some(word), ..Found::bare(OPERAND, vec![1]) }));
                }
                None => self.options.is_ended = short.starts_with('+'),
            }
        }
        self.short_option::<C>(short).map(Some)
    }

    fn short_option<C: Charset>(&mut self, short: &str) -> Result<Found, Mistake> {
        let letter = self.options.letters.remove(0);
        let (_, marks) =
            short.split_once(letter).filter(|_| letter != ':').ok_or(Mistake::Unknown(format!("-{letter}")))?;
        let takes = Takes::of(marks.len() - marks.trim_start_matches(':').len());
        let attached = (takes != Takes::Nothing).then(|| std::mem::take(&mut self.options.letters));
        let value = self.option_value::<C>(takes, attached.filter(|it| !it.is_empty()), format!("-{letter}"))?;
        Ok(Found { value, ..Found::bare(FOUND, TextBuf::<C>::new(letter.to_string()).bytes.to_vec()) })
    }

    fn long_option<C: Charset>(&mut self, word: &str, table: &Chars<C>) -> Result<Found, Mistake> {
        let (name, attached) =
            word.split_once('=').map_or((word, None), |(name, value)| (name, Some(value.to_owned())));
        let name_of = |entry: &[u8]| Chars::<C>::from_bytes(&entry[..NAME]).trimmed();
        let fitting = table.bytes.chunks_exact(ENTRY).enumerate().filter(|(_, it)| name_of(it).starts_with(name));
        let (fitting, spelt) = (Vec::from_iter(fitting), format!("--{name}"));
        let (index, entry) = match (fitting.iter().find(|(_, entry)| name_of(entry) == name), &fitting[..]) {
            (Some(only), _) | (None, [only]) => *only,
            (None, []) => return Err(Mistake::Unknown(spelt)),
            (None, _) => return Err(Mistake::Ambiguous(spelt)),
        };
        let value = self.option_value::<C>(Takes::of(usize::from(entry[NAME] & 0x0F)), attached, spelt)?;
        let address = entry[POINTER..KEY].iter().rfold(0, |address, &byte| address << 8 | i64::from(byte));
        let mut found = Found { status: FOUND, key: entry[KEY..].to_vec(), value, index: Some(index) };
        if address != 0 {
            let flag: Ptr<[u8; ENTRY - KEY]> = self.pointer_to(address);
            self[flag].copy_from_slice(&entry[KEY..]);
            (found.status, found.key) = (STORED, vec![0]);
        }
        Ok(found)
    }

    fn option_value<C: Charset>(
        &mut self,
        takes: Takes,
        attached: Option<String>,
        option: String,
    ) -> Result<Option<String>, Mistake> {
        match (takes, attached) {
            (Takes::Nothing, Some(_)) => Err(Mistake::HasValue(option)),
            (Takes::Value, None) => self.next_word::<C>().map(Some).ok_or(Mistake::LacksValue(option)),
            (_, attached) => Ok(attached),
        }
    }

    fn next_word<C: Charset>(&mut self) -> Option<String> {
        (self.options.taken < self.argument_count()).then(|| {
            self.options.taken += 1;
            self.argument::<C>(self.options.taken).trimmed()
        })
    }

    fn complain<C: Charset>(&self, mistake: Mistake, is_quiet: bool) -> Found {
        let (mark, message) = match mistake {
            Mistake::Unknown(option) => (b'?', format!("unrecognized option '{option}'")),
            Mistake::Ambiguous(option) => (b'?', format!("option '{option}' is ambiguous")),
            Mistake::HasValue(option) => (b'?', format!("option '{option}' takes no argument")),
            Mistake::LacksValue(option) => {
                (if is_quiet { b':' } else { b'?' }, format!("option '{option}' requires an argument"))
            }
        };
        if !is_quiet {
            eprintln!("{message}");
        }
        Found::bare(mark.into(), vec![C::PAGE.stored(mark)])
    }
}

impl Takes {
    /// From the number of colons after a letter, or the digit in the table.
    fn of(code: usize) -> Self {
        [Self::Nothing, Self::Value, Self::AttachedValue][code.min(2)]
    }
}

impl Found {
    fn bare(status: i64, key: Vec<u8>) -> Self {
        Self { status, key, value: None, index: None }
    }
}
