//! The kind and size of an elementary item, from its clauses.

use super::picture::{self, Category, Meaning};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{BinaryRange, Encoding, Kind, Numeric, Picture};
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::ast::{DataClauses, Literal, Side, SignClause, Spanned, Usage};

/// The clauses that a group hands down.
#[derive(Clone, Copy, Default)]
pub struct Inherited {
    pub usage: Option<Spanned<Usage>>,
    pub sign: Option<SignClause>,
}

impl Inherited {
    pub fn with(self, clauses: &DataClauses) -> Self {
        Self { usage: clauses.usage.or(self.usage), sign: clauses.sign.map(|sign| sign.value).or(self.sign) }
    }

    pub fn usage(self) -> Usage {
        self.usage.map_or(Usage::Display, |usage| usage.value)
    }
}

impl Checker<'_> {
    /// `inherited` already includes the item's own clauses.
    pub(in crate::semantics) fn kind(
        &self,
        clauses: &DataClauses,
        inherited: Inherited,
        span: Span,
    ) -> Checked<(Kind, usize)> {
        let usage = inherited.usage();
        let number = |numeric: Numeric| Ok((Kind::Number(numeric), numeric.size()));
        if let Some(numeric) = numeric_without_picture(usage) {
            return match &clauses.picture {
                Some(picture) => error(Code::InvalidClause, picture.span, "an item of this USAGE takes no PICTURE"),
                None => number(numeric),
            };
        }
        if matches!(
            usage,
            Usage::Comp1
                | Usage::Comp2
                | Usage::FloatShort
                | Usage::FloatLong
                | Usage::Comp6
                | Usage::CompX
                | Usage::CompN
        ) {
            return Err(unsupported(
                inherited.usage.map_or(span, |usage| usage.span),
                &format!("USAGE {}", usage_name(usage)),
            ));
        }
        let Some(written) = &clauses.picture else {
            return Err(Diagnostic::error(Code::InvalidClause, span, "this elementary item has no PICTURE")
                .with_hint("add a PICTURE, or check the level numbers of the entries that follow"));
        };
        let (picture, meaning) = self.picture(written, clauses.blank_when_zero.is_some())?;
        let Meaning { category, size, digits, scale, signed } = meaning;
        let is_text = matches!(category, Category::Alphabetic | Category::Alphanumeric);
        let is_numeric = category == Category::Numeric && !picture.blank_when_zero;
        let rules = [
            (clauses.justified.filter(|_| !is_text), "only an unedited alphanumeric item can be JUSTIFIED"),
            (clauses.blank_when_zero.filter(|_| digits == 0), "BLANK WHEN ZERO needs a numeric or numeric-edited item"),
            (
                clauses.blank_when_zero.filter(|_| signed && category == Category::Numeric),
                "BLANK WHEN ZERO does not go with S",
            ),
            (clauses.sign.map(|sign| sign.span).filter(|_| !(is_numeric && signed)), "SIGN needs a PICTURE with S"),
            (
                Some(written.span).filter(|_| usage != Usage::Display && !is_numeric),
                "this USAGE needs a numeric PICTURE",
            ),
        ];
        if let Some((span, broken)) = rules.into_iter().find_map(|(span, rule)| Some((span?, rule))) {
            return error(Code::InvalidClause, span, broken);
        }
        let kind = match category {
            _ if is_text => {
                Kind::Text { alphabetic: category == Category::Alphabetic, justified: clauses.justified.is_some() }
            }
            _ if is_numeric => {
                return number(Numeric {
                    digits,
                    scale,
                    signed,
                    encoding: self.encoding(meaning, inherited, written.span)?,
                });
            }
            Category::EditedText => Kind::EditedText(Picture { text: picture.text, ..Picture::default() }),
            _ => Kind::Edited { picture, digits, scale },
        };
        Ok((kind, size))
    }

    fn picture(&self, written: &Spanned<String>, blank_when_zero: bool) -> Checked<(Picture, Meaning)> {
        let scope = self.scope();
        let mut text = String::new();
        for (index, part) in written.value.to_ascii_uppercase().split_inclusive(['(', ')']).enumerate() {
            let constant = part.strip_suffix(')').and_then(|name| scope.constants.get(name));
            match (constant, scope.special.currency) {
                (Some(Literal::Number(count)), _) if index > 0 => text += &format!("{})", count.digits),
                (_, Some(sign)) => text += &part.replace(sign.to_ascii_uppercase(), "$"),
                _ => text += part,
            }
        }
        let decimal_comma = scope.special.decimal_comma;
        let meaning = picture::parse(&text, if decimal_comma { ',' } else { '.' }).map_err(|reason| {
            Diagnostic::error(
                Code::InvalidPicture,
                written.span,
                format!("PICTURE {} is not valid: {reason}", written.value),
            )
        })?;
        let currency = scope.special.currency.filter(|_| text.contains('$'));
        Ok((Picture { text, decimal_comma, blank_when_zero, currency }, meaning))
    }

    fn encoding(&self, meaning: Meaning, inherited: Inherited, span: Span) -> Checked<Encoding> {
        let range = match inherited.usage() {
            Usage::Display => {
                let sign = inherited.sign.filter(|_| meaning.signed);
                return Ok(sign.map_or(Encoding::ZONED, |sign| Encoding::Zoned {
                    leading: sign.side == Side::Leading,
                    separate: sign.separate,
                }));
            }
            Usage::PackedDecimal | Usage::Comp3 => return Ok(Encoding::Packed),
            Usage::Comp5 => BinaryRange::Machine,
            _ => BinaryRange::Picture,
        };
        match self.rules.binary_sizes.iter().find(|(digits, _)| meaning.digits <= *digits) {
            Some(&(_, bytes)) => Ok(Encoding::Binary { bytes, range }),
            None => error(Code::Limit, span, "a binary item has at most 18 digits"),
        }
    }
}

fn numeric_without_picture(usage: Usage) -> Option<Numeric> {
    let (bytes, signed, digits) = match usage {
        Usage::Index => (4, true, 9),
        Usage::Machine { bytes, signed } => (bytes, signed, [3, 5, 10, 20][bytes.ilog2() as usize]),
        _ => return None,
    };
    Some(Numeric { digits, scale: 0, signed, encoding: Encoding::Binary { bytes, range: BinaryRange::Machine } })
}

/// The clauses that shape an item, as a reader of COBOL would expect them.
pub fn describe(clauses: &DataClauses, inherited: Inherited) -> String {
    let usage = Some(inherited.usage()).filter(|&usage| usage != Usage::Display).map(usage_name);
    let picture = clauses.picture.as_ref().map(|picture| format!("PIC {}", picture.value));
    picture.into_iter().chain(usage.map(String::from)).collect::<Vec<_>>().join(" ")
}

fn usage_name(usage: Usage) -> &'static str {
    match usage {
        Usage::Display => "DISPLAY",
        Usage::Display1 => "DISPLAY-1",
        Usage::Ascii => "ASCII",
        Usage::Ebcdic => "EBCDIC",
        Usage::Databus => "DATABUS",
        Usage::Index => "INDEX",
        Usage::Binary => "BINARY",
        Usage::PackedDecimal => "PACKED-DECIMAL",
        Usage::Comp => "COMP",
        Usage::Comp1 => "COMP-1",
        Usage::Comp2 => "COMP-2",
        Usage::Comp3 => "COMP-3",
        Usage::Comp4 => "COMP-4",
        Usage::Comp5 => "COMP-5",
        Usage::Comp6 => "COMP-6",
        Usage::CompX => "COMP-X",
        Usage::CompN => "COMP-N",
        Usage::FloatShort => "FLOAT-SHORT",
        Usage::FloatLong => "FLOAT-LONG",
        Usage::Machine { bytes: 1, .. } => "BINARY-CHAR",
        Usage::Machine { bytes: 2, .. } => "BINARY-SHORT",
        Usage::Machine { bytes: 4, .. } => "BINARY-LONG",
        Usage::Machine { .. } => "BINARY-DOUBLE",
    }
}
