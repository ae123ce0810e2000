//! `SEARCH ALL`.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use crate::charset::Charset;
use crate::number::{digit_word, write_digits};
use crate::{Fixed, Number, Wide, ascii, format};

/// Where a binary search ended.
///
/// ```
/// use cobrt::ascii::*;
///
/// let codes = Table::from([10, 20, 30].map(Zoned::<2>::new));
/// let probe = search_all(3, |i| codes[i] == 30, |i| codes[i] < 30);
/// assert!(probe.is_match && probe.index == 3);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Probe {
    /// The last occurrence that was compared, or 1 if there are none.
    pub index: i64,
    /// Whether that is the one wanted.
    pub is_match: bool,
}

/// Searches occurrences 1 to `count` by halving. `is_early` says whether one comes before the one wanted.
///
/// It takes the same steps as GnuCOBOL, which shows if keys repeat or are out of order.
#[inline(always)]
pub fn search_all(count: i64, is_match: impl Fn(i64) -> bool, is_early: impl Fn(i64) -> bool) -> Probe {
    let (mut low, mut high, mut index) = (0, count.saturating_add(1), 1);
    while high > low + 1 {
        index = (low + high) >> 1;
        if is_match(index) {
            return Probe { index, is_match: true };
        }
        // A branch here would be guessed wrong half the time.
        let early = is_early(index);
        low = select_unpredictable(early, index, low);
        high = select_unpredictable(early, high, index);
    }
    Probe { index, is_match: false }
}

/// A number in the form in which unsigned zoned integers of up to 8 digits compare with it fastest.
///
/// ```
/// use cobrt::ascii::*;
///
/// let key = Zoned::<4>::new(25);
/// assert!(key == Sought::new(25) && key < Sought::new(dec!(25.5)) && key > Sought::new(-1));
/// let key = Native::<4>::new(25);
/// assert!(key == Sought::new(25) && key < Sought::new(dec!(25.5)) && key > Sought::new(-1));
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Sought {
    /// Twice the digits, a byte for each, and one more if the number lies just above that.
    digits: i64,
    /// The same for the integer, since a key whose bytes nothing sees is held as one.
    integer: i64,
}

impl Sought {
    /// The most digits that a key can have.
    pub const DIGITS: usize = 8;
    const LARGEST: i64 = 99_999_999;

    /// Prepares `value`.
    #[inline]
    #[track_caller]
    pub fn new(value: impl Fixed + Copy) -> Self {
        let whole = ascii::Native::<{ Self::DIGITS }>::new(value);
        if whole == value { Self::at(whole.int(), 0) } else { Self::between(Wide::from(value)) }
    }

    #[inline]
    fn at(whole: i64, excess: i64) -> Self {
        let mut digits = [0; Self::DIGITS];
        write_digits(&mut digits, whole.unsigned_abs().into(), 0);
        Self { digits: doubled(&digits) + excess, integer: 2 * whole + excess }
    }

    #[cold]
    fn between(value: Wide) -> Self {
        if value < 0 { Self::at(0, -1) } else { Self::at(value.int().min(Self::LARGEST), 1) }
    }
}

#[inline(always)]
fn doubled(digits: &[u8]) -> i64 {
    (digit_word(digits) << 1) as i64
}

macro_rules! compare_with_sought {
    ($($format:ident: |$key:ident| $doubled:expr, $form:ident;)*) => {$(
        impl<C: Charset, const D: usize> PartialEq<Sought> for Number<format::$format<C, D, 0>>
        where
            format::$format<C, D, 0>: format::Format,
        {
            #[inline(always)]
            fn eq(&self, sought: &Sought) -> bool {
                self.partial_cmp(sought) == Some(Ordering::Equal)
            }
        }

        impl<C: Charset, const D: usize> PartialOrd<Sought> for Number<format::$format<C, D, 0>>
        where
            format::$format<C, D, 0>: format::Format,
        {
            #[inline(always)]
            fn partial_cmp(&self, sought: &Sought) -> Option<Ordering> {
                const { assert!(D <= Sought::DIGITS, "this key is too long to compare with a `Sought`") };
                let $key = self;
                Some($doubled.cmp(&sought.$form))
            }
        }
    )*};
}

compare_with_sought! {
    Zoned: |key| doubled(key.as_ref()), digits;
    Native: |key| key.int() << 1, integer;
}
