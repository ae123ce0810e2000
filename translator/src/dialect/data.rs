//! How a dialect stores data and computes with it.

use crate::ir::{BinaryRange, FloatFormat};
use crate::syntax::ast::Usage;

#[derive(Clone, Copy, Debug)]
pub struct DataRules {
    /// The usages that do not mean what [`DataRules::form`] says of them otherwise.
    pub usages: &'static [(Usage, Form)],
    pub comp_is_packed: bool,
    /// The most digits that a binary item of each size in bytes can have.
    pub binary_sizes: &'static [(u8, u8)],
    pub binary_range: BinaryRange,
    /// Whether computing with an invalid packed item ends the run.
    pub checks_packed: bool,
    /// Whether the NUMERIC test refuses the sign F in a signed item.
    pub needs_preferred_signs: bool,
    pub pointer_bytes: u8,
    pub index_data: IndexData,
    pub pictures: Pictures,
    pub slack: Slack,
    /// Whether a misnamed REDEFINES is taken to mean the entry before it.
    pub mends_redefines: bool,
    pub justifies_values: bool,
    /// Whether what follows a table of varying length moves with its end.
    pub slides: bool,
    /// Whether a receiving group has its current length even if it holds its own count.
    pub receives_at_current_length: bool,
    /// Whether a subscript out of range reaches the neighbouring bytes of its record.
    pub has_loose_subscripts: bool,
    /// Whether SET of an index out of range ends the run.
    pub checks_set: bool,
    pub moved_text: MovedText,
    /// Whether HIGH-VALUE, LOW-VALUE and QUOTE are digits to a numeric receiver.
    pub has_numeric_figuratives: bool,
    /// Whether MOVE of an unsigned item to a signed one leaves the sign F.
    pub moves_missing_sign: bool,
    /// Whether a signed zoned item keeps its sign when it is compared with text.
    pub compares_zones: bool,
    pub shown: Shown,
    pub arithmetic: ArithmeticRules,
    /// Whether the user chose the character set, so that an option card cannot.
    pub has_chosen_charset: bool,
}

/// What a USAGE stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Display,
    Index,
    Packed,
    Binary,
    /// Binary with a range of its own, whatever the options say.
    BinaryOf(BinaryRange),
    /// Binary in as few bytes as its digits need.
    Compact,
    Machine {
        bytes: u8,
        signed: bool,
    },
    Comp6,
    Words,
    Nibbles,
    Databus,
    Ebcdic,
    Float(FloatFormat),
}

/// What an index data item holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexData {
    Occurrence,
    /// The distance in bytes from the first occurrence.
    Displacement,
    /// The occurrence, and then the displacement.
    Both,
}

/// The PICTURE symbols beyond the standard's.
#[derive(Clone, Copy, Debug)]
pub struct Pictures {
    /// `E`
    pub has_exponent: bool,
    /// `H`
    pub has_packed_mark: bool,
    /// `J`, `L`, and any other character as an insertion.
    pub is_burroughs: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Slack {
    /// The widest boundary of a binary item. Below it, the boundary is the item's size.
    pub widest_binary: usize,
    /// Whether SYNCHRONIZED on a group covers its items.
    pub is_inherited: bool,
    /// Whether binary and floating items are aligned without being asked.
    pub is_implied: bool,
    /// Whether an item that happens to be aligned in a table's first element is kept so in the others.
    pub keeps_chance_alignment: bool,
    /// Whether the first item under a redefinition goes without slack.
    pub spares_redefinitions: bool,
}

/// What MOVE of text to a number does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MovedText {
    /// Finds a sign and a point.
    Parsed,
    /// Takes each character for a digit.
    Digits,
    /// Ends the run on anything but digits and spaces, as a subscript does too.
    CheckedDigits,
}

/// How DISPLAY shows a number.
#[derive(Clone, Copy, Debug)]
pub struct Shown {
    /// The method of `cobrt::Number` that gives the characters, unless they are GnuCOBOL's.
    pub method: Option<&'static str>,
    /// The external floating-point pictures for single and double precision.
    pub floats: Option<[&'static str; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub struct ArithmeticRules {
    /// `None` if intermediate results lose nothing.
    pub intermediates: Option<Intermediates>,
    /// The most digits of an intermediate result.
    pub most_digits: i32,
    /// Whether a floating-point literal is computed in floating point.
    pub has_floating_literals: bool,
    /// Whether a floating receiver makes its expression floating.
    pub floats_for_receiver: bool,
    /// Whether a floating result is rounded into a fixed-point receiver, even without ROUNDED.
    pub rounds_floats: bool,
    /// What ends the run when there is no SIZE ERROR phrase.
    pub aborts_on_zero_divisor: bool,
    pub aborts_on_unreal_power: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intermediates {
    Ibm,
    Univac,
}

const HEXADECIMAL: [(Usage, Form); 3] = [
    (Usage::Comp1, Form::Float(FloatFormat::HexShort)),
    (Usage::Comp2, Form::Float(FloatFormat::HexLong)),
    (Usage::Comp5, Form::BinaryOf(BinaryRange::Full)),
];

impl DataRules {
    pub const ANS85: Self = Self {
        usages: &[],
        comp_is_packed: false,
        binary_sizes: &[(2, 1), (4, 2), (9, 4), (18, 8)],
        binary_range: BinaryRange::Picture,
        checks_packed: false,
        needs_preferred_signs: false,
        pointer_bytes: 8,
        index_data: IndexData::Occurrence,
        pictures: Pictures { has_exponent: false, has_packed_mark: false, is_burroughs: false },
        slack: Slack {
            widest_binary: 8,
            is_inherited: false,
            is_implied: false,
            keeps_chance_alignment: false,
            spares_redefinitions: false,
        },
        mends_redefines: false,
        justifies_values: false,
        slides: false,
        receives_at_current_length: false,
        has_loose_subscripts: false,
        checks_set: false,
        moved_text: MovedText::Parsed,
        has_numeric_figuratives: false,
        moves_missing_sign: false,
        compares_zones: false,
        shown: Shown { method: None, floats: None },
        arithmetic: ArithmeticRules {
            intermediates: None,
            most_digits: 30,
            has_floating_literals: false,
            floats_for_receiver: false,
            rounds_floats: false,
            aborts_on_zero_divisor: false,
            aborts_on_unreal_power: false,
        },
        has_chosen_charset: false,
    };

    pub const IBM: Self = Self {
        usages: &HEXADECIMAL,
        binary_sizes: &[(4, 2), (9, 4), (18, 8)],
        pointer_bytes: 4,
        index_data: IndexData::Displacement,
        pictures: Pictures { has_exponent: true, ..Self::ANS85.pictures },
        slack: Slack { widest_binary: 4, is_inherited: true, spares_redefinitions: true, ..Self::ANS85.slack },
        mends_redefines: true,
        slides: true,
        moved_text: MovedText::Digits,
        shown: Shown { method: Some("overpunched"), floats: Some(["-.9(8)E-99", "-.9(17)E-99"]) },
        arithmetic: ArithmeticRules {
            intermediates: Some(Intermediates::Ibm),
            has_floating_literals: true,
            floats_for_receiver: true,
            rounds_floats: true,
            aborts_on_zero_divisor: true,
            ..Self::ANS85.arithmetic
        },
        ..Self::ANS85
    };

    pub const IBM_DOS: Self = Self {
        checks_packed: true,
        justifies_values: true,
        receives_at_current_length: true,
        has_loose_subscripts: true,
        arithmetic: ArithmeticRules { floats_for_receiver: false, ..Self::IBM.arithmetic },
        ..Self::IBM
    };

    pub const OS3: Self = Self {
        index_data: IndexData::Both,
        pictures: Pictures { has_packed_mark: true, ..Self::IBM.pictures },
        slack: Slack { keeps_chance_alignment: true, ..Self::IBM.slack },
        mends_redefines: false,
        slides: false,
        receives_at_current_length: true,
        shown: Shown { method: Some("with_trailing_sign"), floats: Some(["+9.9(6)E+99", "+9.9(15)E+99"]) },
        arithmetic: ArithmeticRules {
            intermediates: Some(Intermediates::Univac),
            rounds_floats: false,
            ..Self::IBM.arithmetic
        },
        ..Self::IBM
    };

    pub const BURROUGHS: Self = Self {
        usages: &[
            (Usage::Comp, Form::Words),
            (Usage::Comp1, Form::Words),
            (Usage::Comp2, Form::Nibbles),
            (Usage::Comp4, Form::Float(FloatFormat::WordFloat)),
            (Usage::Comp5, Form::Float(FloatFormat::DoubleWordFloat)),
        ],
        pictures: Pictures { is_burroughs: true, ..Self::ANS85.pictures },
        slack: Slack { is_inherited: true, ..Self::ANS85.slack },
        checks_set: true,
        moved_text: MovedText::Digits,
        has_numeric_figuratives: true,
        arithmetic: ArithmeticRules { has_floating_literals: true, ..Self::ANS85.arithmetic },
        ..Self::ANS85
    };

    pub const DATAPOINT: Self = Self {
        usages: &[(Usage::Comp, Form::Display)],
        moved_text: MovedText::CheckedDigits,
        arithmetic: ArithmeticRules { aborts_on_unreal_power: true, ..Self::ANS85.arithmetic },
        ..Self::ANS85
    };

    pub fn form(&self, usage: Usage) -> Form {
        let own = self.usages.iter().find(|(spelt, _)| *spelt == usage);
        own.map_or_else(|| self.common_form(usage), |&(_, form)| form)
    }

    fn common_form(&self, usage: Usage) -> Form {
        match usage {
            Usage::Display | Usage::Display1 | Usage::Ascii => Form::Display,
            Usage::Index => Form::Index,
            Usage::ProcedurePointer => Form::Machine { bytes: 8, signed: false },
            Usage::Pointer => Form::Machine { bytes: self.pointer_bytes, signed: false },
            Usage::Comp if self.comp_is_packed => Form::Packed,
            Usage::Binary | Usage::Comp | Usage::Comp4 => Form::Binary,
            Usage::PackedDecimal | Usage::Comp3 => Form::Packed,
            Usage::Comp1 | Usage::FloatShort => Form::Float(FloatFormat::FloatShort),
            Usage::Comp2 | Usage::FloatLong => Form::Float(FloatFormat::FloatLong),
            Usage::Comp5 => Form::BinaryOf(BinaryRange::Machine),
            Usage::Comp6 => Form::Comp6,
            Usage::CompX | Usage::CompN => Form::Compact,
            Usage::Machine { bytes, signed } => Form::Machine { bytes, signed },
            Usage::Databus => Form::Databus,
            Usage::Ebcdic => Form::Ebcdic,
        }
    }
}
