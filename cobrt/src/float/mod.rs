//! Floating-point fields.

pub(crate) mod format;
mod layout;

use std::fmt;
use std::ops::{AddAssign, SubAssign};

use bytemuck::{Pod, Zeroable, bytes_of, bytes_of_mut};

use self::format::FloatFormat;
pub(crate) use self::layout::FloatLayout;
use crate::arithmetic::Operand;
use crate::charset::Charset;
use crate::number::parse_moved_text;
use crate::{Decimal, Double, Fault, SizeError, Source, Storage, TextBuf, Value, Wide};

/// A floating-point field, named through the aliases of a prelude such as [`HexShort`](crate::cp037::HexShort).
///
/// It receives values as a [`Number`](crate::Number) does, and takes part in expressions by its
/// [`value`](Self::value).
///
/// ```
/// use cobrt::cp037::*;
///
/// let mut weight = HexShort::new(617); // COMP-1
/// weight.set(weight.value() * 2);
/// assert_eq!(weight.as_ref(), [0x43, 0x4D, 0x20, 0x00]);
/// ```
#[repr(transparent)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Float<F>(F::Bytes)
where
    F: FloatFormat;

impl<F: FloatFormat> Float<F> {
    /// A field to which `value` has been moved.
    #[track_caller]
    pub fn new(value: impl Value) -> Self {
        let mut float = Self::default();
        float.set(value);
        float
    }

    /// Stores `value` as closely as the format allows. An undefined value changes nothing, and one that is too large
    /// raises a [`Fault`].
    #[track_caller]
    pub fn set(&mut self, value: impl Value) {
        let value = F::LAYOUT.converted(value.operand());
        if !value.is_nan() && self.store(value).is_err() {
            Fault::raise("exponent overflow");
        }
    }

    /// The same as [`set`](Self::set): `ROUNDED` means nothing here.
    #[track_caller]
    pub fn set_rounded(&mut self, value: impl Value) {
        self.set(value);
    }

    /// `ON SIZE ERROR`: stores `value` unless it is undefined or too large.
    pub fn try_set(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.store(F::LAYOUT.converted(value.operand()))
    }

    /// The same as [`try_set`](Self::try_set).
    pub fn try_set_rounded(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.try_set(value)
    }

    /// `ADD` with `ON SIZE ERROR`.
    pub fn try_add(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.try_set(self.sum(value.operand()))
    }

    /// `SUBTRACT` with `ON SIZE ERROR`.
    pub fn try_sub(&mut self, value: impl Value) -> Result<(), SizeError> {
        self.try_set(self.sum(-value.operand()))
    }

    /// `MOVE` of text: see [`Number::set_text`](crate::Number::set_text).
    pub fn set_text<S: Source<F::Charset>>(&mut self, text: S) {
        const PLACES: u32 = 18;
        let (negative, units) = parse_moved_text(&text.stored(), false, F::Charset::PAGE, 38, PLACES as i32);
        self.set(Decimal::new(if negative { -(units as i128) } else { units as i128 }, PLACES));
    }

    /// The value, for arithmetic in floating point.
    pub fn value(&self) -> Double {
        Double(F::LAYOUT.load(bytes_of(self), F::Charset::PAGE))
    }

    /// The exact value, for arithmetic in decimal, as GnuCOBOL does it.
    pub fn wide(&self) -> Wide {
        Wide::of_float(self.value().0)
    }

    /// -1, 0 or 1 as this is below, about or above `other`. As in GnuCOBOL, they are equal if they agree to one part
    /// in ten million.
    pub fn compare_roughly(&self, other: impl Value) -> i64 {
        let (Double(this), Double(other)) = (self.value(), Double::new(other));
        if (this - other).abs() <= this.abs() * 1e-7 { 0 } else { (this - other).signum() as i64 }
    }

    /// `IS NUMERIC`: whether the bytes are a number in this format.
    pub fn is_numeric(&self) -> bool {
        F::LAYOUT.is_valid(bytes_of(self), F::Charset::PAGE)
    }

    /// What GnuCOBOL's `DISPLAY` shows: 8 or 16 significant digits, with an exponent only if the number is very large
    /// or small.
    pub fn shown(&self) -> TextBuf<F::Charset> {
        let (Double(value), digits) = (self.value(), if size_of::<Self>() == 4 { 8 } else { 16 });
        let text = format!("{value:.*e}", digits as usize - 1);
        let Some((mantissa, Ok(exponent))) = text.split_once('e').map(|(it, power)| (it, power.parse::<i32>())) else {
            return TextBuf::new(text.as_str());
        };
        let (digits, power) = match exponent {
            -4.. if exponent < digits => (format!("{value:.*}", (digits - 1 - exponent) as usize), String::new()),
            _ => (mantissa.into(), format!("E{exponent:+}")),
        };
        let digits = if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits };
        TextBuf::new(format!("{digits}{power}").as_str())
    }

    fn sum(&self, other: impl Operand) -> Double {
        match F::LAYOUT {
            FloatLayout::Ieee => (self.wide() + other.into_wide()).into_double_toward_zero(),
            _ => self.value() + other.into_double(),
        }
    }

    fn store(&mut self, value: f64) -> Result<(), SizeError> {
        F::LAYOUT.store(bytes_of_mut(self), value, F::Charset::PAGE)
    }
}

impl<F: FloatFormat> Default for Float<F> {
    fn default() -> Self {
        let mut zero = Self::zeroed();
        _ = zero.store(0.0);
        zero
    }
}

impl<F: FloatFormat, V: Value> AddAssign<V> for Float<F> {
    #[track_caller]
    fn add_assign(&mut self, value: V) {
        self.set(self.sum(value.operand()));
    }
}

impl<F: FloatFormat, V: Value> SubAssign<V> for Float<F> {
    #[track_caller]
    fn sub_assign(&mut self, value: V) {
        self.set(self.sum(-value.operand()));
    }
}

impl<F: FloatFormat> Storage for Float<F> {
    type Charset = F::Charset;

    const FLOAT: Option<&'static FloatLayout> = Some(F::LAYOUT);
}

impl<F: FloatFormat> AsRef<[u8]> for Float<F> {
    fn as_ref(&self) -> &[u8] {
        bytes_of(self)
    }
}

impl<F: FloatFormat> AsMut<[u8]> for Float<F> {
    fn as_mut(&mut self) -> &mut [u8] {
        bytes_of_mut(self)
    }
}

impl<F: FloatFormat> fmt::Debug for Float<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(f)
    }
}
