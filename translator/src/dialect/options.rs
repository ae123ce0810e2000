//! Compiler options, which adjust a copy of a dialect for one source file or for all.

use std::fmt;

use super::Dialect;
use crate::ir::{BinaryRange, Charset};

/// As `--charset` spells them.
const CHARSETS: [(&str, Charset); 6] = [
    ("ascii", Charset::Ascii),
    ("cp037", Charset::Cp037),
    ("cp500", Charset::Cp500),
    ("cp1047", Charset::Cp1047),
    ("cp1140", Charset::Cp1140),
    ("univac", Charset::Univac),
];

/// The options that steer listings, object code, optimisation and debugging. Each may also start with NO.
const WITHOUT_EFFECT: &str = "
    ADATA AFP ARCH AWO BLOCK0 BUF BUFSIZE C CATALR CICS CLIST COMPILE COPYLOC COPYRIGHT D DATA DBCS DECK DIAGTRUNC DLL
    DTR DU DUMP DYN DYNAM EXIT EXPORTALL F FASTSRT FLAG FLAGE FLAGSTD FLAGW FSRT HGPR INITCHECK INLINE LANG LANGUAGE LC
    LIB LINECOUNT LIST LP LST MAP MAXPCF MD MDECK NAME NS NSYMBOL NUM NUMBER OBJ OBJECT OFF OFFSET OPT OPTIMIZE OUT OUTDD
    PGMN PGMNAME RENT RES RESIDENT RMODE RULES S SEQ SEQUENCE SERVICE SIZE SOURCE SPACE SQL SQLCCSID STGOPT STXIT
    SUPMAP SUPPRESS SZ TERM TERMINAL TEST THREAD TUNE VBREF WD WORD X XMLPARSE XP XREF
";

/// Why an option was not set.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OptionError {
    Unknown(String),
    Unsupported { option: String, instead: &'static str },
}

impl Dialect {
    /// Sets an option as its compiler spelt it, such as `TRUNC(BIN)`, `APOST` or `OUT=K`.
    pub fn set_option(&mut self, option: &str) -> Result<(), OptionError> {
        let option = option.to_ascii_uppercase();
        let (name, value) = option.split_once(['(', '=']).unwrap_or((&option, ""));
        let unsupported = |instead| Err(OptionError::Unsupported { option: option.clone(), instead });
        let data = &mut self.rules.data;
        match (name, value.trim_end_matches(')')) {
            ("OUT", "M") => {
                return unsupported("a program for the IMS/90 monitor must be rewritten as a batch program");
            }
            ("QUOTE" | "Q", _) | ("OUT", "R") => self.rules.language.quote_is_apostrophe = false,
            ("ADV" | "NOADV", _) => self.rules.files.printing.add_control_byte(name == "ADV"),
            ("OUT", "V") => self.rules.files.printing.skips_at_overflow = false,
            ("TRUNC", "" | "STD") => data.binary_range = BinaryRange::Picture,
            ("TRUNC", "BIN") => data.binary_range = BinaryRange::Full,
            ("TRUNC", "OPT") | ("NOTRUNC", "") => data.binary_range = BinaryRange::Uncut,
            ("ARITH" | "AR", "COMPAT" | "C") => data.arithmetic.most_digits = 30,
            ("ARITH" | "AR", "EXTEND" | "E") => data.arithmetic.most_digits = 31,
            ("NUMPROC", signs @ ("PFD" | "NOPFD" | "MIG")) => data.needs_preferred_signs = signs == "PFD",
            ("ZWB" | "NOZWB", "") => data.compares_zones = name == "NOZWB",
            ("SSRANGE" | "SSR" | "NOSSRANGE" | "NOSSR", _) => data.has_loose_subscripts = name.starts_with("NO"),
            ("OUT", "K") => data.comp_is_packed = true,
            ("CODEPAGE" | "CP", _) if data.has_chosen_charset => {}
            ("CODEPAGE" | "CP", page) => match charset(&format!("cp{:0>3}", page.trim_start_matches('0'))) {
                Some(charset) => self.rules.charset = charset,
                None => return unsupported("use code page 37, 500, 1047 or 1140, or choose one with --charset"),
            },
            ("APOST", _) => self.rules.language.quote_is_apostrophe = true,
            ("INTDATE", "ANSI") | ("DISPSIGN" | "DS", "COMPAT" | "C") | ("NOCURRENCY" | "NOCURR" | "NOINITIAL", _) => {}
            ("INTDATE", _) => return unsupported("subtract the difference between the two calendars in the program"),
            ("DISPSIGN" | "DS", _) => return unsupported("DISPLAY an edited copy of each signed item"),
            ("CURRENCY" | "CURR", _) => return unsupported("write CURRENCY SIGN in SPECIAL-NAMES"),
            ("INITIAL", _) => return unsupported("write IS INITIAL after the PROGRAM-ID"),
            _ if is_without_effect(name) => {}
            _ => return Err(OptionError::Unknown(option)),
        }
        Ok(())
    }

    /// The names of the character sets that storage can be in.
    pub fn charsets() -> impl Iterator<Item = &'static str> {
        CHARSETS.into_iter().map(|(name, _)| name)
    }

    /// Puts storage in one of the [`charsets`](Self::charsets), whatever the machine or an option card says.
    pub fn set_charset(&mut self, name: &str) -> Result<(), OptionError> {
        self.rules.charset = charset(name).ok_or_else(|| OptionError::Unknown(name.into()))?;
        self.rules.data.has_chosen_charset = true;
        Ok(())
    }

    /// Takes up the rules for a program that was converted to OS/3 from IBM's COBOL-D.
    pub(crate) fn enter_conversion_mode(&mut self) {
        self.source.is_converted = true;
        self.rules.files.enter_conversion_mode();
        self.rules.data.slack.is_implied = true;
        self.rules.data.moves_missing_sign = true;
        self.rules.language.displays_on_printer = true;
        self.rules.language.stop_run_returns = true;
    }
}

fn charset(name: &str) -> Option<Charset> {
    CHARSETS.into_iter().find(|(known, _)| *known == name).map(|(_, charset)| charset)
}

fn is_without_effect(name: &str) -> bool {
    let name = name.strip_suffix(['1', '2', '3']).filter(|&name| name == "SPACE").unwrap_or(name);
    WITHOUT_EFFECT.split_ascii_whitespace().any(|known| known == name || name.strip_prefix("NO") == Some(known))
}

impl fmt::Display for OptionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(option) => write!(f, "`{option}` is not a known compiler option"),
            Self::Unsupported { option, .. } => write!(f, "the compiler option `{option}` is not supported"),
        }
    }
}

impl std::error::Error for OptionError {}
