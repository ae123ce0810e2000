//! Every Rust name is made here.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Span};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

/// The types, variants and traits that generated code names without a path.
pub const TYPES: &str = "Self Access Advance Binary Box Chars CheckedPacked Clone Collation Comp5 Comp6 ControlByte \
    Copy Databus DatabusPoint Debug Decimal DecimalComma Default Delimiter DirectFile Disk Double DoubleWordFloat \
    EbcdicZoned Edited EditedText Err ExternalFloat FileOutcome FloatLong FloatShort FullBinary Halt HexLong HexShort \
    IndexedFile IsamFile JustifiedText LeadingSeparate LeadingZoned Linage LineFile Mode Native Nibbles NibblesMut \
    None Ok Option Packed Pod Program Ptr Quotient Reach Relation RelativeFile Result Rounding RunUnit Scan \
    SequentialFile Show SignedCheckedPacked SignedDatabus SignedDatabusPoint SignedEbcdicZoned SignedNative \
    SignedNibbles SignedPacked SignedWords SignedZoned SlotFile SlotRange Some SortFile SortKey Sought Storage Table Text \
    TextBuf TrailingNibbles TrailingSeparate UncutBinary UserLabel Value Vendor Wide WordFloat Words Zeroable \
    ZeroPadded Zoned";

/// The methods that every record has, and that its views and conditions must not hide.
pub const RECORD_METHODS: &str = "as_mut as_ref chars chars_mut clone consists_of convert convert_within count default \
    deref deref_mut eq filled first first_mut fmt initialize is_alphabetic is_alphabetic_lower is_alphabetic_upper \
    is_numeric length part part_mut replace set show stored string string_at tail tail_mut tally to_owned trimmed \
    unstring view view_at view_at_mut view_mut zeroed \
    digit_value digit_value_or_abort nibbles nibbles_mut occurrence reach reach_mut shifted shifted_mut";

pub const PROGRAM_METHODS: &str = "call load";

/// The variables of generated code, which a parameter must not be confused with.
pub const LOCALS: &str = "run program record end field fields length outcome probe sought remainder size_error start value \
    occurrences reply \
    i j k l m n o p q r s t u v w x";

/// The stems of temporaries, which take a number when a statement has several.
pub const TEMPORARIES: [&str; 6] = ["amount", "argument", "found", "index", "sender", "text"];

pub const MODULES: &str = "lib main";

pub const CONSTANTS: &str = "CODE_PAGE HIGH_VALUES LOW_VALUES QUOTES SPACES ZEROS";

/// Hands out names that differ from each other and from those it reserves.
pub struct Namespace {
    taken: HashSet<String>,
    /// The last number given to each stem, so that thousands of FILLERs take no longer each than one.
    numbers: HashMap<String, u32>,
}

impl Namespace {
    pub fn reserving(names: &str) -> Self {
        Self { taken: names.split_whitespace().map(String::from).collect(), numbers: HashMap::new() }
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name) && !KEYWORDS.split(' ').any(|keyword| keyword == name)
    }

    /// The first of `wanted` that is free, or else the first with a number.
    pub fn claim(&mut self, wanted: impl IntoIterator<Item = String>) -> String {
        self.claim_with(wanted, |name| [name.to_owned()])
    }

    /// As [`Self::claim`], for a name that brings others with it, such as `x` and `x_mut`.
    pub fn claim_with<const N: usize>(
        &mut self,
        wanted: impl IntoIterator<Item = String>,
        forms: impl Fn(&str) -> [String; N],
    ) -> String {
        let wanted = Vec::from_iter(wanted);
        let stem = wanted.first().cloned().unwrap_or_default();
        let joint = if stem.starts_with(char::is_uppercase) && !stem.contains('_') { "" } else { "_" };
        let mut number = self.numbers.get(&stem).copied().unwrap_or(1);
        let numbered = std::iter::repeat_with(|| {
            number += 1;
            format!("{stem}{joint}{number}")
        });
        let name = wanted.into_iter().chain(numbered).find(|name| forms(name).iter().all(|form| self.is_free(form)));
        self.numbers.insert(stem, number);
        let name = name.unwrap_or_default();
        self.taken.extend(forms(&name));
        name
    }
}

fn words(name: &str) -> impl Iterator<Item = String> {
    name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_ascii_lowercase)
}

/// `name` in snake case, after `noun` if it could not begin an identifier.
pub fn snake(name: &str, noun: &str) -> String {
    let joined = words(name).collect::<Vec<_>>().join("_");
    match joined.chars().next() {
        Some('a'..='z') => joined,
        Some(_) => format!("{noun}_{joined}"),
        None => noun.into(),
    }
}

/// The choices for a thing called `name`: itself, and itself with `noun`.
pub fn snakes(name: &str, noun: &str) -> [String; 2] {
    let plain = snake(name, noun);
    [plain.clone(), format!("{plain}_{noun}")]
}

pub fn camel(name: &str, noun: &str) -> String {
    let mut joined = String::new();
    for word in words(&snake(name, noun)) {
        // Two numbers in a row would run together.
        if joined.ends_with(|it: char| it.is_ascii_digit()) && word.starts_with(|it: char| it.is_ascii_digit()) {
            joined.push('_');
        }
        joined += &word[..1].to_ascii_uppercase();
        joined += &word[1..];
    }
    joined
}

/// A paragraph's name without the number that orders it: `200-PAY` is `pay`, and `B100-READ` is `read`.
pub fn without_number(name: &str) -> &str {
    let is_number = |word: &str| {
        let digits = word.trim_start_matches(|it: char| it.is_ascii_alphabetic());
        word.len() - digits.len() <= 1
            && digits.len() > usize::from(digits != word)
            && digits.bytes().all(|it| it.is_ascii_digit())
    };
    match name.split_once('-') {
        Some((first, rest)) if is_number(first) && rest.starts_with(|it: char| it.is_ascii_alphabetic()) => rest,
        _ => name,
    }
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}
