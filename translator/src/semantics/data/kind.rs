//! The kind and size of an elementary item, from its clauses.

use super::encoding::numeric_of_size;
use super::picture::{self, Category, Meaning};
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::STERLING;
use crate::dialect::data::Form;
use crate::ir::{Encoding, FloatFormat, Kind, Numeric, Picture};
use crate::semantics::{Checked, Checker, error, unsupported};
use crate::source::Span;
use crate::syntax::NATIONAL;
use crate::syntax::ast::{DataClauses, DataEntry, Literal, SignClause, Spanned, Usage};

/// The clauses that a group hands down.
#[derive(Clone, Copy, Default)]
pub struct Inherited {
    pub usage: Option<Spanned<Usage>>,
    pub sign: Option<SignClause>,
    pub is_synchronized: bool,
}

impl Inherited {
    pub fn with(self, clauses: &DataClauses) -> Self {
        Self {
            usage: clauses.usage.or(self.usage),
            sign: clauses.sign.map(|sign| sign.value).or(self.sign),
            is_synchronized: self.is_synchronized || clauses.synchronized.is_some(),
        }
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
        let mut form = self.rules.data.form(usage);
        let number = |numeric: Numeric| Ok((Kind::Number(numeric), numeric.size()));
        if let Some(numeric) = self.numeric_without_picture(form) {
            return match &clauses.picture {
                Some(picture) => error(Code::InvalidClause, picture.span, "an item of this USAGE takes no PICTURE"),
                None => number(numeric),
            };
        }
        let by_size = clauses.size.map(|size| {
            let symbol = if form == Form::Display && usage != Usage::Comp { 'X' } else { '9' };
            Spanned { value: format!("{symbol}({})", size.value), span: size.span }
        });
        let Some(mut written) = clauses.picture.clone().or(by_size) else {
            return Err(Diagnostic::error(Code::InvalidClause, span, "this elementary item has no PICTURE")
                .with_hint("add a PICTURE, or check the level numbers of the entries that follow"));
        };
        written.value.make_ascii_uppercase();
        let symbols = self.rules.data.pictures;
        if symbols.has_exponent && form == Form::Display && written.value.contains('E') {
            return number(self.external_float(&written)?);
        }
        if symbols.has_packed_mark && written.value.contains('H') {
            (written.value, form) = (written.value.replacen('H', "", 1), Form::Packed);
        }
        if symbols.is_burroughs && clauses.size_depending_on.is_some() && written.value.starts_with('L') {
            written.value.remove(0);
        }
        let has_opposite_sign = symbols.is_burroughs && written.value.starts_with('J');
        if has_opposite_sign {
            written.value.replace_range(..1, "S");
        }
        let (picture, meaning) = self.picture(&written, clauses.blank_when_zero.is_some())?;
        if let (Category::Alphanumeric, Some(numeric)) = (meaning.category, numeric_of_size(meaning.size, form)) {
            return number(numeric);
        }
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
                Some(written.span).filter(|_| (form != Form::Display || usage == Usage::Comp) && !is_numeric),
                "this USAGE needs a numeric PICTURE",
            ),
            (Some(written.span).filter(|_| usage == Usage::Ascii && digits > 0), "an ASCII item cannot be numeric"),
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
                    encoding: self.encoding(meaning, form, (inherited, has_opposite_sign), written.span)?,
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
        let meaning =
            picture::parse(&text, if decimal_comma { ',' } else { '.' }, self.rules.data.pictures.is_burroughs)
                .map_err(|reason| {
                    if picture::is_sterling(&text) {
                        return STERLING.at(written.span);
                    }
                    if text.starts_with(['N', 'G']) {
                        return unsupported(written.span, NATIONAL);
                    }
                    let message = format!("PICTURE {} is not valid: {reason}", written.value);
                    Diagnostic::error(Code::InvalidPicture, written.span, message)
                })?;
        let currency = scope.special.currency.filter(|_| text.contains('$'));
        Ok((Picture { text, decimal_comma, blank_when_zero, currency }, meaning))
    }

    pub(in crate::semantics) fn external_float(&self, written: &Spanned<String>) -> Checked<Numeric> {
        let point = if self.scope().special.decimal_comma { ',' } else { '.' };
        let Some((digits, notation)) = picture::parse_floating(&written.value, point) else {
            let message = format!("PICTURE {} is not valid: with E it has the form +9.999E+99", written.value);
            return error(Code::InvalidPicture, written.span, message);
        };
        Ok(Numeric { digits, scale: 0, signed: true, encoding: Encoding::Float(FloatFormat::External(notation)) })
    }

    /// Burroughs lets a numeric FILLER have any number of digits, since nothing computes with it.
    pub(super) fn long_filler(&self, entry: &DataEntry, inherited: Inherited) -> Option<(Kind, usize)> {
        let is_allowed = self.rules.data.pictures.is_burroughs && entry.name.is_none() && entry.clauses.value.is_none();
        let written = entry.clauses.picture.as_ref().filter(|_| is_allowed && inherited.usage() == Usage::Display)?;
        let meaning = picture::parse(&format!("X{}", written.value), '.', false).ok()?;
        (meaning.category == Category::Alphanumeric).then_some((Kind::TEXT, meaning.size - 1))
    }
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
        Usage::Pointer => "POINTER",
        Usage::ProcedurePointer => "PROCEDURE-POINTER",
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
