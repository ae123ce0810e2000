//! From text words to the tokens of the grammar.

use std::iter::Peekable;
use std::vec;

use foldhash::HashSet;

use super::ast::{Embedded, Literal, Number, Sign};
use super::declared::declared_names;
use super::{embedded, unsupported};
use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS};
use crate::dialect::{Extension, SourceRules};
use crate::source::{Gap, Span, Word, WordKind};

/// As many as there may be words, of which one may hold many symbols.
const MAX_TOKENS: usize = 5_000_000;

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    /// As written. For a literal, its characters or its hexadecimal digits.
    pub text: String,
    pub span: Span,
    pub follows_comma: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Reserved,
    Name,
    /// Digits alone, which may also be a level number or the name of a procedure.
    Integer,
    Number,
    Float,
    Undigits,
    Text,
    Hex,
    Picture,
    Symbol,
    Period,
    /// An EXEC block. The text is its position in [`Tokens::embedded`].
    Embedded,
    /// Already reported.
    Invalid,
}

impl Token {
    /// Whether this is the given word or symbol.
    pub fn is(&self, word: &str) -> bool {
        matches!(self.kind, TokenKind::Reserved | TokenKind::Name | TokenKind::Symbol)
            && self.text.eq_ignore_ascii_case(word)
    }

    pub fn is_any(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.is(word))
    }

    /// The value of a token that is a literal.
    pub fn literal(&self) -> Literal {
        let text = &self.text;
        match self.kind {
            TokenKind::Integer | TokenKind::Number => Literal::Number(number(text)),
            TokenKind::Float => {
                let (mantissa, exponent) = text.split_once(['E', 'e']).unwrap_or((text, "0"));
                Literal::Float { mantissa: number(mantissa), exponent: exponent.parse().unwrap_or(i32::MAX) }
            }
            TokenKind::Undigits => Literal::Undigits(text.trim_matches('@').to_ascii_uppercase()),
            TokenKind::Hex => {
                let pairs = (0..text.len()).step_by(2).map(|at| &text[at..at + 2]);
                Literal::Bytes(pairs.filter_map(|pair| u8::from_str_radix(pair, 16).ok()).collect())
            }
            _ => Literal::Text(text.clone()),
        }
    }
}

fn number(text: &str) -> Number {
    Number {
        sign: [('+', Sign::Plus), ('-', Sign::Minus)].iter().find(|(c, _)| text.starts_with(*c)).map(|s| s.1),
        digits: text.chars().filter(char::is_ascii_digit).collect(),
        scale: text.find(['.', ',']).map_or(0, |point| text.len() - point - 1) as u32,
    }
}

pub(super) struct Tokens {
    pub tokens: Vec<Token>,
    /// Each line of comment, with the index of the token that follows it.
    pub comments: Vec<(usize, String)>,
    /// The names that the file declares, where that frees a word.
    pub declared: HashSet<String>,
    pub embedded: Vec<Embedded>,
}

pub(super) fn scan(words: Vec<Word>, rules: &SourceRules, diagnostics: &mut Vec<Diagnostic>) -> Tokens {
    let matters = !rules.reserved_unless_declared.is_empty()
        || !rules.refusals.is_empty()
        || rules.has(Extension::ImpliedData)
        || words.iter().any(|word| word.is("REPOSITORY"));
    let declared = if matters { declared_names(&words) } else { HashSet::default() };
    let mut scanner = Scanner {
        tokens: Vec::with_capacity(words.len()),
        comments: Vec::new(),
        embedded: Vec::new(),
        words: words.into_iter().peekable(),
        rules,
        reserved: rules.reserved_words(&declared),
        after_comma: false,
        rejected: 0,
        modes: Modes::default(),
        parentheses: Vec::new(),
        diagnostics,
    };
    while let Some(word) = scanner.words.next() {
        let span = word.span;
        scanner.word(word);
        if scanner.tokens.len() > MAX_TOKENS {
            let message = format!("this file has more than the limit of {MAX_TOKENS} words and symbols");
            scanner.diagnostics.push(Diagnostic::error(Code::ExpansionLimit, span, message).with_hint("split it"));
            scanner.tokens.clear();
            break;
        }
    }
    Tokens { tokens: scanner.tokens, comments: scanner.comments, declared, embedded: scanner.embedded }
}

struct Scanner<'a> {
    words: Peekable<vec::IntoIter<Word>>,
    tokens: Vec<Token>,
    comments: Vec<(usize, String)>,
    embedded: Vec<Embedded>,
    rules: &'a SourceRules,
    reserved: HashSet<&'static str>,
    /// Whether a comma has been passed since the last token.
    after_comma: bool,
    rejected: usize,
    modes: Modes,
    /// For each open parenthesis, whether it holds subscripts or arguments.
    parentheses: Vec<bool>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// The clauses that change how later text is read. They last to the end of the outermost program.
#[derive(Default)]
struct Modes {
    open_programs: usize,
    in_procedures: bool,
    debugging: bool,
    decimal_comma: bool,
}

impl Scanner<'_> {
    fn word(&mut self, word: Word) {
        if word.on_debugging_line && !self.modes.debugging {
            return;
        }
        let span = word.span;
        match word.kind {
            WordKind::Comment => self.comments.push((self.tokens.len(), word.text)),
            WordKind::Plain if word.is("EXEC") && self.words.peek().is_some_and(embedded::is_language) => {
                self.embedded_block(span);
            }
            WordKind::Plain => self.run(word),
            WordKind::Literal => self.push(TokenKind::Text, word.text, span),
            WordKind::LiteralPrefix => self.prefixed_literal(&word),
            WordKind::Period => self.push(TokenKind::Period, word.text, span),
            WordKind::Packet => self.push(TokenKind::Reserved, word.text, span),
            WordKind::PseudoText | WordKind::Directive => self.push(TokenKind::Symbol, word.text, span),
            WordKind::UnclosedLiteral => self.reject(
                Diagnostic::error(Code::UnclosedLiteral, span, "this literal has no closing quote")
                    .with_hint("text ends at column 72; to go on, put `-` in column 7 of the next line, then a quote"),
            ),
            WordKind::StrayContinuation => self.reject(
                Diagnostic::error(Code::InvalidContinuation, span, "this line cannot continue the one before")
                    .with_hint("the continuation of a literal starts with the same kind of quote"),
            ),
        }
    }

    fn embedded_block(&mut self, span: Span) {
        let Some(language) = self.words.next() else { return };
        let block = embedded::read(span, &language, &mut self.words);
        self.diagnostics.push(unsupported::error(&format!("EXEC {}", block.language.text), block.span));
        self.push(TokenKind::Embedded, self.embedded.len().to_string(), block.span);
        // Among declarations, a block needs no period.
        if !self.modes.in_procedures {
            self.push(TokenKind::Period, ".".into(), block.span);
        }
        self.embedded.push(block);
    }

    fn prefixed_literal(&mut self, prefix: &Word) {
        let Some(literal) = self.words.next_if(|word| word.kind == WordKind::Literal) else { return };
        let (text, span) = (literal.text, prefix.span.to(literal.span));
        match prefix.text.to_ascii_uppercase().as_str() {
            "Z" => self.push(TokenKind::Text, text + "\0", span),
            "X" if text.len() % 2 == 0 && text.bytes().all(|digit| digit.is_ascii_hexdigit()) => {
                self.push(TokenKind::Hex, text, span);
            }
            "H" | "BX" if let Ok(value) = u64::from_str_radix(&text, 16) => {
                self.push(TokenKind::Integer, value.to_string(), span)
            }
            "B" if let Ok(value) = u64::from_str_radix(&text, 2) => {
                self.push(TokenKind::Integer, value.to_string(), span)
            }
            "N" | "NX" | "G" => self.reject(unsupported::error(unsupported::NATIONAL, span)),
            "X" | "H" => self.reject(
                Diagnostic::error(Code::InvalidLiteral, span, "this is not a hexadecimal literal")
                    .with_hint("write two digits from 0-9 and A-F for each byte"),
            ),
            prefix => self.reject(unsupported::error(&format!("a literal of the form {prefix}\"...\""), span)),
        }
    }

    /// Scans words that touch each other as one piece of text.
    fn run(&mut self, first: Word) {
        let is_picture = !first.is("IS") && self.awaits_picture();
        let Word { mut text, mut span, gap, .. } = first;
        while let Some(next) = self.words.next_if(|word| word.kind == WordKind::Plain && word.gap == Gap::None) {
            text.push_str(&next.text);
            span = span.to(next.span);
        }
        if is_picture {
            return self.push(TokenKind::Picture, text, span);
        }
        let (mut start, mut column) = (0, 0);
        self.after_comma = gap == Gap::Comma;
        let mut after_operand = false;
        while start < text.len() && self.tokens.len() <= MAX_TOKENS {
            let (kind, length) = self.lexeme(&text[start..], after_operand);
            let piece = &text[start..start + length];
            let columns = column..column + piece.chars().count();
            (start, column) = (start + length, columns.end);
            after_operand = kind != TokenKind::Symbol || piece == ")";
            if piece == "," {
                self.after_comma = true;
                continue;
            }
            let span = if length == text.len() { span } else { span.part(columns) };
            // Only here does a comma change the meaning: `MAX(A, (B))` and `MAX(A, - B)`.
            if self.after_comma && matches!(piece, "(" | "-") && self.parentheses.last() == Some(&true) {
                self.push(TokenKind::Symbol, ",".to_owned(), span);
            }
            self.push_lexeme(kind, piece, span);
        }
    }

    fn awaits_picture(&self) -> bool {
        let mut before = self.tokens.iter().rev().skip_while(|token| token.is("IS"));
        before.next().is_some_and(|token| token.kind == TokenKind::Reserved && token.is_any(&["PIC", "PICTURE", "PC"]))
    }

    /// The kind and length of the token that starts `text`.
    fn lexeme(&self, text: &str, after_operand: bool) -> (TokenKind, usize) {
        let word_end = text.find(|c: char| !c.is_alphanumeric() && c != '-' && c != '_').unwrap_or(text.len());
        let word = if text.starts_with('-') { "" } else { text[..word_end].trim_end_matches('-') };
        let digits_end = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
        let sign = usize::from(!after_operand && text.starts_with(['+', '-']));
        let whole = digits_end(sign);
        let point = if self.modes.decimal_comma { ',' } else { '.' };
        let is_burroughs = self.rules.has(Extension::BurroughsGrammar);
        if let Some(length) = float_length(text, sign, point).filter(|_| self.rules.has(Extension::FloatingLiterals)) {
            (TokenKind::Float, length)
        } else if let Some(length) = undigits_length(text).filter(|_| is_burroughs) {
            (TokenKind::Undigits, length)
        } else if text[whole..].starts_with(point) && digits_end(whole + 1) > whole + 1 && (whole > 0 || !after_operand)
        {
            (TokenKind::Number, digits_end(whole + 1))
        } else if sign == 1 && whole > 1 {
            (TokenKind::Number, whole)
        } else if !word.is_empty() {
            (if whole == word.len() { TokenKind::Integer } else { TokenKind::Name }, word.len())
        } else if ["**", ">=", "<=", "<>"].iter().any(|symbol| text.starts_with(symbol)) {
            (TokenKind::Symbol, 2)
        } else {
            let kind = match text.as_bytes()[0] {
                b'.' => TokenKind::Period,
                b'(' | b')' | b':' | b',' | b'+' | b'-' | b'*' | b'/' | b'=' | b'<' | b'>' | b'&' => TokenKind::Symbol,
                b'[' | b']' if is_burroughs => TokenKind::Symbol,
                _ => TokenKind::Invalid,
            };
            (kind, text.ceil_char_boundary(1))
        }
    }

    fn push_lexeme(&mut self, kind: TokenKind, text: &str, span: Span) {
        let last = self.tokens.last();
        let touches_number = last.is_some_and(|last| last.kind == TokenKind::Number && last.span.touches(span));
        let kind = match kind {
            TokenKind::Invalid => {
                let message = format!("the character `{}` has no meaning here", text.escape_debug());
                return self.reject(Diagnostic::error(Code::InvalidCharacter, span, message));
            }
            TokenKind::Name if touches_number && text.starts_with(['E', 'e']) => {
                return self.reject(unsupported::error("a floating-point literal", span));
            }
            TokenKind::Name if text.eq_ignore_ascii_case("THEN") && self.rules.has(Extension::ThenSeparates) => return,
            // LENGTH, RANDOM and SUM are both reserved words and functions.
            TokenKind::Name if last.is_some_and(|last| last.kind == TokenKind::Reserved && last.is("FUNCTION")) => {
                TokenKind::Name
            }
            TokenKind::Name if self.reserved.contains(text.to_ascii_uppercase().as_str()) => TokenKind::Reserved,
            kind => kind,
        };
        self.push(kind, text.to_owned(), span);
    }

    fn push(&mut self, kind: TokenKind, text: String, span: Span) {
        let token = Token { kind, text, span, follows_comma: std::mem::take(&mut self.after_comma) };
        let last = self.tokens.last();
        let follows = |word| last.is_some_and(|last| last.is(word));
        match kind {
            TokenKind::Period => self.parentheses.clear(),
            TokenKind::Symbol if token.is("(") => {
                self.parentheses.push(last.is_some_and(|last| last.kind == TokenKind::Name || last.is("SUM")));
            }
            TokenKind::Symbol if token.is(")") => _ = self.parentheses.pop(),
            TokenKind::Reserved if token.is("COMMA") => self.modes.decimal_comma = true,
            TokenKind::Reserved if token.is("MODE") && follows("DEBUGGING") => self.modes.debugging = true,
            TokenKind::Reserved if token.is("DIVISION") => self.modes.in_procedures = follows("PROCEDURE"),
            TokenKind::Reserved if token.is_any(&["PROGRAM-ID", "FUNCTION-ID"]) => self.modes.open_programs += 1,
            TokenKind::Reserved if token.is_any(&["PROGRAM", "FUNCTION"]) && follows("END") => {
                match self.modes.open_programs {
                    0 | 1 => self.modes = Modes::default(),
                    _ => self.modes.open_programs -= 1,
                }
            }
            _ => {}
        }
        self.tokens.push(token);
    }

    fn reject(&mut self, diagnostic: Diagnostic) {
        self.push(TokenKind::Invalid, String::new(), diagnostic.span);
        self.rejected += 1;
        self.diagnostics.extend((self.rejected <= MAX_ERRORS + 1).then_some(diagnostic));
    }
}

/// The length of the floating-point literal that starts `text`, whose sign, if any, ends at `start`.
fn float_length(text: &str, start: usize, point: char) -> Option<usize> {
    let is_digit = |character: char| character.is_ascii_digit();
    let exponent = text[start..].trim_start_matches(is_digit).strip_prefix(point)?.trim_start_matches(is_digit);
    let has_digits = text.len() - exponent.len() > start + 1;
    let exponent = exponent.strip_prefix(['E', 'e']).filter(|_| has_digits)?;
    let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    digits.starts_with(is_digit).then(|| text.len() - digits.trim_start_matches(is_digit).len())
}

fn undigits_length(text: &str) -> Option<usize> {
    let (digits, _) = text.strip_prefix('@')?.split_once('@')?;
    (!digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit())).then_some(digits.len() + 2)
}
