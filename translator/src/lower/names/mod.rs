//! Every Rust name is made here.

mod renames;
mod shorten;

use std::sync::LazyLock;

use foldhash::{HashMap, HashSet};
use proc_macro2::{Ident, Span};
pub use renames::{Rename, Renames};
pub use shorten::{number_last, without_number, without_prefix, without_record, without_section};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

/// The types, variants and traits that generated code names without a path.
pub const TYPES: &str = "Self Access Advance Binary Box Chars CheckedPacked Clone Collation Comp5 Comp6 ControlByte \
    Copy Databus DatabusPoint Debug Decimal DecimalComma Default Delimiter DirectFile Disk Double DoubleWordFloat \
    EbcdicZoned Edited EditedText Err ExternalFloat FileOutcome FloatLong FloatShort FullBinary Halt HexLong HexShort \
    IndexedFile IsamFile JustifiedText Listing PartialEq LeadingSeparate LeadingZoned Linage LineFile Mode Native Nibbles NibblesMut \
    None Ok Option Packed Pod Program Ptr Quotient Reach Relation RelativeFile Result Rounding RunUnit Scan \
    SequentialFile Show SignedCheckedPacked SignedDatabus SignedDatabusPoint SignedEbcdicZoned SignedNative \
    SignedNibbles SignedPacked SignedWords SignedZoned SlotFile SlotRange Some SortFile SortKey Sought Storage Table Text \
    TextBuf TrailingNibbles TrailingSeparate UncutBinary UserLabel Value Vendor Wide WordFloat Words Zeroable \
    ZeroPadded Zoned";

/// The methods that every record has, and that its views and conditions must not hide.
pub const RECORD_METHODS: &str = "as_mut as_ref chars chars_mut clone consists_of convert convert_within count default \
    deref deref_mut eq filled first first_mut fmt initialize is_alphabetic is_alphabetic_lower is_alphabetic_upper \
    is_numeric length part part_mut replace set show stored string string_at tail tail_mut tally to_owned trimmed \
    character key unstring view view_at view_at_mut view_mut zeroed \
    digit_value digit_value_or_abort nibbles nibbles_mut occurrence reach reach_mut shifted shifted_mut";

pub const PROGRAM_METHODS: &str = "call load";

/// The variables of generated code, which a parameter must not be confused with.
const LOCALS: &str = "run program alternate_key record is_missing foo baz quux end field fields length outcome probe sought remainder size_error start value \
    occurrences reply \
    i j k l m n o p q r s t u v w x";

/// The stems of temporaries, which take a number when a statement has several.
const TEMPORARIES: [&str; 6] = ["amount", "argument", "found", "index", "sender", "text"];

pub const MODULES: &str = "lib main cobrt copybooks core files function missing procedures programs records std";

pub const CONSTANTS: &str = "PRIMARY_KEY CODE_PAGE HIGH_VALUES LOW_VALUES QUOTES SPACES ZEROS";

/// What something could be called, from best to worst.
pub struct Wish<'a> {
    chosen: Option<(String, &'a Rename)>,
    short: String,
    full: [String; 2],
}

#[derive(Clone, Copy)]
pub enum Case {
    Snake,
    /// Snake case, but never in a form that Rust's conventions keep for conversions and constructors.
    Method,
    Camel,
    Upper,
}

impl<'a> Wish<'a> {
    /// `noun` says what kind of thing it is, and is added to a name that cannot stand alone.
    pub fn new(case: Case, noun: &str, chosen: Option<&'a Rename>, short: &str, full: &str) -> Self {
        let spelt = |name: &str| match (case, snake(name, noun)) {
            (Case::Method, plain)
                if plain == "new" || ["to_", "from_", "into_"].iter().any(|it| plain.starts_with(it)) =>
            {
                format!("{noun}_{plain}")
            }
            (Case::Snake | Case::Method, plain) => plain,
            (Case::Camel, _) => camel(name, noun),
            (Case::Upper, plain) => plain.to_ascii_uppercase(),
        };
        let chosen = chosen.map(|rename| (spelt(&rename.words), rename));
        Self { chosen, short: spelt(short), full: [spelt(full), spelt(&format!("{full}-{noun}"))] }
    }

    pub fn shortened(mut self, name: String) -> Self {
        self.short = name;
        self
    }

    /// Replaces the last resort before a number.
    pub fn or(mut self, name: String) -> Self {
        self.full[1] = name;
        self
    }
}

/// Hands out names that differ from each other and from those it reserves.
#[derive(Default)]
pub struct Namespace {
    taken: HashSet<String>,
    /// The last number given to each stem, so that thousands of FILLERs take no longer each than one.
    numbers: HashMap<String, u32>,
    avoids_temporaries: bool,
}

impl Namespace {
    pub fn reserving(names: &str) -> Self {
        Self { taken: names.split_whitespace().map(String::from).collect(), ..Self::default() }
    }

    pub fn of_parameters() -> Self {
        Self { avoids_temporaries: true, ..Self::reserving(LOCALS) }
    }

    pub fn is_free(&self, name: &str) -> bool {
        let is_temporary = || TEMPORARIES.contains(&name.trim_end_matches(|it: char| it.is_ascii_digit() || it == '_'));
        !(self.taken.contains(name) || is_keyword(name) || (self.avoids_temporaries && is_temporary()))
    }

    /// The first of `wanted` that is free, or else the first with a number.
    pub fn claim(&mut self, wanted: impl IntoIterator<Item = String>) -> String {
        self.claim_with(wanted, |name| [name.to_owned()])
    }

    /// Names things that are declared side by side. A short name is used only where it is nobody else's.
    pub fn grant(&mut self, wishes: &[Wish]) -> Vec<String> {
        self.grant_with(wishes, |name| [name.to_owned()])
    }

    /// As [`Self::grant`], for names that bring others with them.
    pub fn grant_with<const N: usize>(&mut self, wishes: &[Wish], forms: impl Fn(&str) -> [String; N]) -> Vec<String> {
        let mut wanted = HashMap::<_, usize>::default();
        for wish in wishes {
            *wanted.entry(&wish.short).or_default() += 1;
            *wanted.entry(&wish.full[0]).or_default() += usize::from(wish.short != wish.full[0]);
        }
        let mut order = Vec::from_iter(0..wishes.len());
        order.sort_by_key(|&index| wishes[index].chosen.is_none());
        let mut names = vec![String::new(); wishes.len()];
        for index in order {
            let Wish { chosen, short, full } = &wishes[index];
            let choices = chosen.iter().map(|(name, _)| name).chain((wanted[short] == 1).then_some(short)).chain(full);
            names[index] = self.claim_with(choices.cloned(), &forms);
            chosen.iter().filter(|(name, _)| *name == names[index]).for_each(|(_, rename)| rename.note_given());
        }
        names
    }

    /// As [`Self::claim`], for a name that brings others with it, such as `x` and `x_mut`.
    pub fn claim_with<const N: usize>(
        &mut self,
        wanted: impl IntoIterator<Item = String>,
        forms: impl Fn(&str) -> [String; N],
    ) -> String {
        let wanted = Vec::from_iter(wanted);
        let stem = if self.avoids_temporaries { wanted.last() } else { wanted.first() };
        let stem = stem.cloned().unwrap_or_default();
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

fn is_keyword(name: &str) -> bool {
    static ALL: LazyLock<HashSet<&str>> = LazyLock::new(|| KEYWORDS.split(' ').collect());
    ALL.contains(name)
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

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}
