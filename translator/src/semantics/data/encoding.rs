//! How a numeric item is stored, from its USAGE and the dialect.

use super::kind::Inherited;
use super::picture::Meaning;
use crate::diagnostics::Code;
use crate::dialect::data::{Form, IndexData};
use crate::ir::{BinaryRange, Encoding, FloatFormat, Kind, Numeric};
use crate::semantics::{Checked, Checker, error};
use crate::source::Span;
use crate::syntax::ast::Side;

/// The digits that GnuCOBOL gives `PIC X(n) COMP-X`, which are also the most that it puts in `n` bytes.
const COMPACT_DIGITS: [u8; 8] = [2, 4, 7, 9, 12, 14, 16, 18];
const WORD_BYTES: usize = 6;
const MOST_DIGITS_IN_WORDS: u8 = 23;

impl Checker<'_> {
    /// With `has_opposite_sign`, the PICTURE has J for S.
    pub(super) fn encoding(
        &self,
        meaning: Meaning,
        form: Form,
        (inherited, has_opposite_sign): (Inherited, bool),
        span: Span,
    ) -> Checked<Encoding> {
        let rules = &self.rules.data;
        let too_long = || error(Code::Limit, span, "a binary item has at most 18 digits");
        let binary = |range| match rules.binary_sizes.iter().find(|(digits, _)| meaning.digits <= *digits) {
            Some(&(_, bytes)) => Ok(Encoding::Binary { bytes, range }),
            None => too_long(),
        };
        Ok(match form {
            Form::Binary => {
                if rules.binary_range == BinaryRange::Uncut {
                    self.assume(span, "a binary item keeps whatever fits its bytes, beyond its PICTURE");
                }
                return binary(rules.binary_range);
            }
            Form::BinaryOf(range) => return binary(range),
            Form::Compact => {
                let holds =
                    |bytes: &u8| 10_u128.pow(meaning.digits.into()) <= 1 << (8 * bytes - u8::from(meaning.signed));
                let Some(bytes) = (1..=8).find(holds) else { return too_long() };
                Encoding::Binary { bytes, range: BinaryRange::Full }
            }
            Form::Comp6 if !meaning.signed => Encoding::Comp6,
            Form::Packed if rules.checks_packed => Encoding::CheckedPacked,
            Form::Packed | Form::Comp6 => Encoding::Packed,
            Form::Words if meaning.digits > MOST_DIGITS_IN_WORDS => {
                return error(Code::Limit, span, format!("two words hold at most {MOST_DIGITS_IN_WORDS} digits"));
            }
            Form::Words => Encoding::Words,
            Form::Nibbles => {
                self.assume(span, "COMP-2 items share bytes, and have a half-byte for a sign only with S or J");
                Encoding::Nibbles { sign_last: has_opposite_sign }
            }
            Form::Databus if !(0..=meaning.digits.into()).contains(&meaning.scale) => {
                return error(Code::InvalidPicture, span, "a DATABUS item cannot have P in its PICTURE");
            }
            Form::Databus => {
                self.assume(span, "a DATABUS item is text with leading spaces, a real point and a floating minus");
                Encoding::Databus
            }
            Form::Ebcdic => Encoding::Ebcdic,
            Form::Display | Form::Index | Form::Machine { .. } | Form::Float(_) => {
                match inherited.sign.filter(|_| meaning.signed) {
                    Some(sign) => Encoding::Zoned { leading: sign.side == Side::Leading, separate: sign.separate },
                    None => Encoding::Zoned { leading: has_opposite_sign, separate: false },
                }
            }
        })
    }

    pub(super) fn numeric_without_picture(&self, form: Form) -> Option<Numeric> {
        let binary = |bytes, range| Encoding::Binary { bytes, range };
        let (digits, signed, encoding) = match (form, self.rules.data.index_data) {
            (Form::Index, IndexData::Occurrence) => (9, true, binary(4, BinaryRange::Machine)),
            (Form::Index, IndexData::Displacement) => (9, true, binary(4, BinaryRange::Full)),
            (Form::Index, IndexData::Both) => (18, true, binary(8, BinaryRange::Full)),
            (Form::Machine { bytes, signed }, _) => {
                ([3, 5, 10, 20][bytes.ilog2() as usize], signed, binary(bytes, BinaryRange::Machine))
            }
            (Form::Float(format), _) => (18, true, Encoding::Float(format)),
            _ => return None,
        };
        Some(Numeric { digits, scale: 0, signed, encoding })
    }

    /// The boundary to which SYNCHRONIZED aligns an item.
    pub(super) fn boundary(&self, kind: &Kind, form: Form) -> Option<usize> {
        let Kind::Number(numeric) = kind else { return None };
        match numeric.encoding {
            _ if form == Form::Index && self.rules.data.index_data == IndexData::Both => None,
            Encoding::Binary { bytes, .. } if bytes.is_power_of_two() => {
                Some(self.rules.data.slack.widest_binary.min(bytes.into()))
            }
            Encoding::Words | Encoding::Float(FloatFormat::WordFloat | FloatFormat::DoubleWordFloat) => {
                Some(WORD_BYTES)
            }
            Encoding::Float(FloatFormat::External(_)) => None,
            Encoding::Float(_) => Some(numeric.size()),
            _ => None,
        }
    }
}

/// `PIC X(size)` with COMP-X or COMP-5.
pub(super) fn numeric_of_size(size: usize, form: Form) -> Option<Numeric> {
    let (digits, size) = (*COMPACT_DIGITS.get(size.checked_sub(1)?)?, size as u8);
    let (bytes, range) = match form {
        Form::Compact => (size, BinaryRange::Full),
        Form::BinaryOf(range) => (size.next_power_of_two(), range),
        _ => return None,
    };
    Some(Numeric { digits, scale: 0, signed: false, encoding: Encoding::Binary { bytes, range } })
}
