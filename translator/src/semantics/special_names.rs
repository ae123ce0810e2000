//! The configuration section: mnemonics, alphabets, classes and the symbols of editing.

pub(super) use super::device::Device;
use foldhash::HashMap;

use super::{Checked, Checker, error, unsupported};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Charset, Collation, CollationId, Cond};
use crate::syntax::ast::{self, AlphabetKind, ExprKind, Figurative, Literal, Name};

#[derive(Clone, Default)]
pub(super) struct SpecialNames {
    pub mnemonics: HashMap<String, Device>,
    /// What each condition-name of a switch means.
    pub switch_conditions: HashMap<String, Cond>,
    /// The names of programs that only the Burroughs operating system could start.
    pub code_files: Vec<String>,
    pub quote_is_apostrophe: bool,
    /// `None` for the order of the stored bytes.
    pub alphabets: HashMap<String, Option<CollationId>>,
    pub classes: HashMap<String, Vec<u8>>,
    pub collation: Option<CollationId>,
    pub currency: Option<char>,
    pub decimal_comma: bool,
    pub debugging_mode: bool,
}

impl Checker<'_> {
    pub(super) fn special_names(&mut self, environment: &ast::Environment) {
        self.scope_mut().special.decimal_comma |= environment.decimal_point_is_comma;
        self.scope_mut().special.quote_is_apostrophe |=
            environment.quote_is_apostrophe || self.rules.language.quote_is_apostrophe;
        environment.named_literals.iter().for_each(|(name, value)| self.named_literal(name, value));
        self.scope_mut().special.debugging_mode |= environment.debugging_mode;
        let mut results = Vec::new();
        results.extend(environment.currency_sign.iter().map(|sign| self.currency(sign)));
        results.extend(environment.mnemonics.iter().map(|mnemonic| self.mnemonic(mnemonic)));
        results.extend(environment.alphabets.iter().map(|alphabet| self.declare_alphabet(alphabet)));
        results.extend(environment.symbolic_characters.iter().map(|symbol| self.symbolic_character(symbol)));
        results.extend(environment.classes.iter().map(|class| self.class(class)));
        if let Some(name) = &environment.collating_sequence {
            results.push(self.alphabet(name).map(|collation| self.scope_mut().special.collation = collation));
        }
        self.diagnostics.extend(results.into_iter().filter_map(Result::err));
    }

    /// A mnemonic, or a device by its own name.
    pub(super) fn device(&self, name: &str) -> Option<Device> {
        self.scope().special.mnemonics.get(name).copied().or_else(|| Device::named(name, self.rules.language.devices))
    }

    pub(super) fn alphabet(&self, name: &Name) -> Checked<Option<CollationId>> {
        self.scope().special.alphabets.get(&name.text).copied().ok_or_else(|| {
            Diagnostic::error(Code::Undefined, name.span, format!("{} is not an alphabet", name.text))
                .with_hint("declare it with an ALPHABET clause in SPECIAL-NAMES")
        })
    }

    fn currency(&mut self, sign: &ast::Expr) -> Checked<()> {
        let ExprKind::Literal(Literal::Text(text)) = &sign.kind else {
            return error(Code::InvalidClause, sign.span, "the currency sign must be a nonnumeric literal");
        };
        match Vec::from_iter(text.chars())[..] {
            [only] if only.is_ascii() && !"0123456789ABCDPRSVXZ*+-,.;()\"=/ ".contains(only.to_ascii_uppercase()) => {
                self.scope_mut().special.currency = Some(only).filter(|&sign| sign != '$');
                Ok(())
            }
            _ => error(
                Code::InvalidClause,
                sign.span,
                "the currency sign must be one ASCII character that no PICTURE uses",
            ),
        }
    }

    fn mnemonic(&mut self, mnemonic: &ast::Mnemonic) -> Checked<()> {
        let system = &mnemonic.system_name;
        let device = Device::named(&system.text, self.rules.language.devices)
            .ok_or_else(|| unsupported(system.span, &format!("the device or switch {}", system.text)))?;
        self.unit.tests_error_flags |= matches!(device, Device::ErrorFlags(_));
        let special = &mut self.scope_mut().special;
        special.mnemonics.extend(mnemonic.name.iter().map(|name| (name.text.clone(), device)));
        for (name, on) in [(&mnemonic.on, true), (&mnemonic.off, false)] {
            let Some(name) = name else { continue };
            let Some(status) = device.status() else {
                return error(Code::InvalidClause, name.span, "only a switch has an ON or OFF status");
            };
            special.switch_conditions.insert(name.text.clone(), status.negated_if(!on));
        }
        Ok(())
    }

    fn named_literal(&mut self, name: &Name, value: &ast::Expr) {
        match &value.kind {
            ExprKind::Literal(code) if self.rules.language.has_report_codes => {
                self.scope_mut().constants.insert(name.text.clone(), code.clone());
            }
            _ => self.scope_mut().special.code_files.push(name.text.clone()),
        }
    }

    fn declare_alphabet(&mut self, alphabet: &ast::Alphabet) -> Checked<()> {
        let page = self.charset().page();
        let order_of = |other: Charset| std::array::from_fn(|byte| other.page().stored(page.latin1(byte as u8)));
        let weights: [u8; 256] = match &alphabet.kind {
            AlphabetKind::Native => order_of(self.charset()),
            AlphabetKind::Standard => order_of(Charset::Ascii),
            AlphabetKind::Named(name) => match name.text.as_str() {
                "ASCII" => order_of(Charset::Ascii),
                "EBCDIC" | "BCL" if page.is_ebcdic() => order_of(self.charset()),
                "EBCDIC" | "BCL" => order_of(Charset::Cp037),
                other => return Err(unsupported(name.span, &format!("the alphabet {other}"))),
            },
            AlphabetKind::Literal(entries) => self.listed_weights(entries)?,
        };
        let is_native = weights.iter().enumerate().all(|(byte, &weight)| byte == usize::from(weight));
        let name = alphabet.name.text.clone();
        let collation = (!is_native).then(|| self.unit.collations.add(Collation { name: name.clone(), weights }));
        self.scope_mut().special.alphabets.insert(name, collation);
        Ok(())
    }

    fn listed_weights(&self, entries: &[ast::AlphabetEntry]) -> Checked<[u8; 256]> {
        let mut weights = [None; 256];
        let mut rank = 0..=u8::MAX;
        for entry in entries {
            let mut weight = None;
            let listed = self.characters_in(&entry.range)?.into_iter().map(|byte| (byte, false));
            let also = entry.also.iter().map(|also| self.characters(also)).collect::<Checked<Vec<_>>>()?;
            for (byte, is_also) in listed.chain(also.into_iter().flatten().map(|byte| (byte, true))) {
                weight = if is_also { weight } else { rank.next() };
                if std::mem::replace(&mut weights[usize::from(byte)], weight).is_some() {
                    return error(Code::InvalidClause, entry.range.first.span, "this alphabet lists a character twice");
                }
            }
        }
        Ok(weights.map(|weight| weight.or_else(|| rank.next()).unwrap_or(u8::MAX)))
    }

    fn symbolic_character(&mut self, symbol: &ast::SymbolicCharacter) -> Checked<()> {
        let Some(rank) = symbol.ordinal.checked_sub(1).and_then(|rank| u8::try_from(rank).ok()) else {
            return error(Code::InvalidClause, symbol.name.span, "a symbolic character's position is from 1 to 256");
        };
        let collation = symbol.alphabet.as_ref().map(|name| self.alphabet(name)).transpose()?.flatten();
        let byte = collation.and_then(|id| self.unit.collations[id].weights.iter().position(|&weight| weight == rank));
        let literal = Literal::All(Box::new(Literal::Bytes(vec![byte.map_or(rank, |byte| byte as u8)])));
        self.scope_mut().constants.insert(symbol.name.text.clone(), literal);
        Ok(())
    }

    fn class(&mut self, class: &ast::ClassDefinition) -> Checked<()> {
        let members = class.members.iter().map(|range| self.characters_in(range)).collect::<Checked<Vec<_>>>()?;
        self.scope_mut().special.classes.insert(class.name.text.clone(), members.concat());
        Ok(())
    }

    fn characters_in(&self, range: &ast::ValueRange) -> Checked<Vec<u8>> {
        let first = self.characters(&range.first)?;
        let Some(last) = &range.last else { return Ok(first) };
        match (&first[..], &self.characters(last)?[..]) {
            (&[first], &[last]) if first <= last => Ok((first..=last).collect()),
            (&[first], &[last]) => Ok((last..=first).rev().collect()),
            _ => error(Code::InvalidClause, range.first.span, "THRU joins two single characters"),
        }
    }

    /// The stored bytes of a literal in SPECIAL-NAMES, where a number is a position in the native order.
    fn characters(&self, operand: &ast::Expr) -> Checked<Vec<u8>> {
        match &operand.kind {
            ExprKind::Literal(Literal::Number(number)) => match number.digits.parse::<usize>() {
                Ok(ordinal @ 1..=256) => Ok(vec![(ordinal - 1) as u8]),
                _ => error(Code::InvalidClause, operand.span, "a character's position is from 1 to 256"),
            },
            ExprKind::Literal(Literal::Figurative(Figurative::HighValue)) => Ok(vec![u8::MAX]),
            ExprKind::Literal(Literal::Figurative(Figurative::LowValue)) => Ok(vec![0]),
            ExprKind::Literal(literal) => {
                let text = self.text_literal(literal, operand.span)?;
                Ok(self.constant_bytes(&text).unwrap_or_default())
            }
            _ => error(Code::InvalidClause, operand.span, "this must be a literal"),
        }
    }
}
