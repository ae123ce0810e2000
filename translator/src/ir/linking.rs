//! How a program's CALLs find their callees, and what it gets from its job.

#[derive(Debug, Clone, Copy, Default)]
pub struct Linking {
    /// The ways in which two names may still agree when they are not the same, in the order to try them.
    pub names: &'static [NameRule],
    /// Whether a callee that is not among the sources is an error.
    pub is_static: bool,
    /// Whether a main program's one parameter is the command line, as a PARM.
    pub has_parm: bool,
}

#[derive(Debug, Clone, Copy)]
pub enum NameRule {
    FirstEight,
    FirstSixWithoutHyphens,
    /// IBM's eight characters: a leading 0 becomes J, 1 to 9 become A to I, and a hyphen becomes 0.
    LinkageEditor,
}

impl NameRule {
    /// The part of `name` that counts.
    pub fn apply(self, name: &str) -> String {
        let characters = name.chars().map(|character| character.to_ascii_uppercase());
        let counted: String = match self {
            Self::FirstEight => characters.take(8).collect(),
            Self::FirstSixWithoutHyphens => characters.filter(|&character| character != '-').take(6).collect(),
            Self::LinkageEditor => {
                let changed = characters.enumerate().map(|(position, character)| match character.to_digit(10) {
                    Some(digit) if position == 0 => char::from(b"JABCDEFGHI"[digit as usize]),
                    _ if character == '-' => '0',
                    _ => character,
                });
                changed.take(8).collect()
            }
        };
        counted.trim_end().to_owned()
    }
}
