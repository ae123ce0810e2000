//! Arguments, environment variables and switches.

use std::collections::HashMap;
use std::ffi::OsString;

use super::RunUnit;
use super::console::text;
use crate::charset::Charset;
use crate::{Fault, TextBuf};

const LAST_SWITCH: i64 = 36;

#[derive(Default)]
pub(super) struct Environment {
    /// Variables set by this run unit, which hide those of the process.
    overlay: HashMap<String, OsString>,
    arguments: Vec<OsString>,
    arguments_taken: usize,
    /// Whether the next argument is number 0, the command's own name.
    is_at_command: bool,
    /// What was displayed upon `COMMAND-LINE`.
    command_line: Option<String>,
    /// What was displayed upon `ENVIRONMENT-NAME`.
    selected: String,
    /// Bit `n` is switch `n`.
    switches: u64,
    is_debugging: bool,
}

impl RunUnit {
    /// Gives the programs a command line, without the command's own name.
    #[must_use]
    pub fn with_arguments(mut self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.environment.arguments = arguments.into_iter().map(Into::into).collect();
        self
    }

    /// `ACCEPT FROM COMMAND-LINE`: the arguments, one space apart.
    pub fn command_line<C: Charset>(&self) -> TextBuf<C> {
        let given = || self.environment.arguments.join(" ".as_ref()).into_encoded_bytes();
        text(self.environment.command_line.clone().map_or_else(given, String::into_bytes))
    }

    /// `DISPLAY UPON COMMAND-LINE`. The single arguments stay as they are.
    pub fn set_command_line(&mut self, line: &str) {
        self.environment.command_line = Some(line.to_owned());
    }

    /// `ACCEPT FROM ARGUMENT-NUMBER`.
    pub fn argument_count(&self) -> i64 {
        self.environment.arguments.len() as i64
    }

    /// `CHAINING`: an argument of the command, counted from 1. It is empty if there is none.
    pub fn argument<C: Charset>(&self, number: i64) -> TextBuf<C> {
        let given = usize::try_from(number.saturating_sub(1)).ok().and_then(|it| self.environment.arguments.get(it));
        text(given.cloned().unwrap_or_default().into_encoded_bytes())
    }

    /// `ACCEPT FROM ARGUMENT-VALUE`.
    pub fn next_argument<C: Charset>(&mut self) -> Option<TextBuf<C>> {
        if std::mem::take(&mut self.environment.is_at_command) {
            return Some(text(std::env::args_os().next().unwrap_or_default().into_encoded_bytes()));
        }
        let argument = self.environment.arguments.get(self.environment.arguments_taken)?.clone();
        self.environment.arguments_taken += 1;
        Some(text(argument.into_encoded_bytes()))
    }

    /// Whether [`next_argument`](Self::next_argument) has one to give.
    pub fn has_argument(&self) -> bool {
        self.environment.is_at_command || self.environment.arguments_taken < self.environment.arguments.len()
    }

    /// [`next_argument`](Self::next_argument), or a space.
    pub fn take_argument<C: Charset>(&mut self) -> TextBuf<C> {
        or_space(self.next_argument())
    }

    /// `DISPLAY UPON ARGUMENT-NUMBER`: makes this argument the next, and tells whether there is one.
    pub fn select_argument(&mut self, number: i64) -> bool {
        let exists = (0..=self.argument_count()).contains(&number);
        if exists {
            self.environment.is_at_command = number == 0;
            self.environment.arguments_taken = (number as usize).saturating_sub(1);
        }
        exists
    }

    /// `DISPLAY UPON ENVIRONMENT-NAME`.
    pub fn select_environment(&mut self, name: &str) {
        name.trim_end().clone_into(&mut self.environment.selected);
    }

    /// The name that was last selected.
    pub fn environment_name<C: Charset>(&self) -> TextBuf<C> {
        TextBuf::new(&self.environment.selected)
    }

    /// `DISPLAY UPON ENVIRONMENT-VALUE`. Tells whether a name was selected.
    pub fn set_selected_environment(&mut self, value: &str) -> bool {
        let name = self.environment.selected.clone();
        if !name.is_empty() {
            self.set_environment(&name, value.trim_end_matches(' '));
        }
        !name.is_empty()
    }

    /// Whether a variable is set.
    pub fn has_environment(&self, name: &str) -> bool {
        self.variable(name.trim_end()).is_some()
    }

    /// [`environment`](Self::environment), or a space.
    pub fn environment_or_space<C: Charset>(&self, name: &str) -> TextBuf<C> {
        or_space(self.environment(name.trim_end()))
    }

    /// `ACCEPT FROM ENVIRONMENT`.
    pub fn environment<C: Charset>(&self, name: &str) -> Option<TextBuf<C>> {
        self.variable(name).map(|value| text(value.into_encoded_bytes()))
    }

    /// `SET ENVIRONMENT`, for this run unit only. File names and `COB_` settings see it.
    pub fn set_environment(&mut self, name: &str, value: &str) {
        self.environment.overlay.insert(name.to_owned(), value.into());
        self.environment.apply_setting(name, value);
    }

    /// Whether a switch, from 0 to 36, is on. `COB_SWITCH_n` gives its first state.
    #[track_caller]
    pub fn switch(&self, number: i64) -> bool {
        self.environment.switches & switch_bit(number) != 0
    }

    /// `SET ... TO ON` or `OFF`.
    #[track_caller]
    pub fn set_switch(&mut self, number: i64, is_on: bool) {
        self.environment.set_switch(switch_bit(number), is_on);
    }

    /// Whether `COB_SET_DEBUG` turns on the `USE FOR DEBUGGING` procedures.
    #[inline]
    pub fn is_debugging(&self) -> bool {
        self.environment.is_debugging
    }

    pub(crate) fn variable(&self, name: &str) -> Option<OsString> {
        self.environment.overlay.get(name).cloned().or_else(|| std::env::var_os(name))
    }

    pub(super) fn load_settings(&mut self) {
        for (name, value) in std::env::vars_os() {
            self.environment.apply_setting(&name.to_string_lossy(), &value.to_string_lossy());
        }
    }
}

impl Environment {
    pub(super) fn overlay(&self) -> &HashMap<String, OsString> {
        &self.overlay
    }

    fn apply_setting(&mut self, name: &str, value: &str) {
        let is_on = || ["1", "Y", "YES", "ON", "TRUE"].iter().any(|word| value.eq_ignore_ascii_case(word));
        if name == "COB_SET_DEBUG" {
            self.is_debugging = is_on();
        } else if let Some(Ok(number @ 0..=LAST_SWITCH)) = name.strip_prefix("COB_SWITCH_").map(str::parse) {
            self.set_switch(switch_bit(number), is_on());
        }
    }

    fn set_switch(&mut self, bit: u64, is_on: bool) {
        self.switches = if is_on { self.switches | bit } else { self.switches & !bit };
    }
}

fn or_space<C: Charset>(value: Option<TextBuf<C>>) -> TextBuf<C> {
    value.filter(|value| value.length() > 0).unwrap_or_else(|| TextBuf::new(" "))
}

#[track_caller]
fn switch_bit(number: i64) -> u64 {
    if !(0..=LAST_SWITCH).contains(&number) {
        Fault::raise(format!("switch {number} is outside 0 to {LAST_SWITCH}"));
    }
    1 << number
}
