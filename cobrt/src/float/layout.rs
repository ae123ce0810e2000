//! A floating-point format as plain data, and its conversion to and from `f64`.

use crate::SizeError;
use crate::arithmetic::Operand;
use crate::charset::CodePage;
use crate::number::{read_big_endian, write_big_endian};

/// How a floating-point value is held in its bytes.
pub enum FloatLayout {
    Ieee,
    Hexadecimal,
    /// A sign bit, a biased power of ten in 10 bits, and 11 digits in 37.
    Word,
    /// A big-endian `f64`, then zeros.
    DoubleWord,
    Characters(Notation),
}

/// The PICTURE of an external floating-point field.
pub struct Notation {
    /// What stands for plus before the mantissa, and before the exponent.
    plus: [u8; 2],
    digits: usize,
    integer_digits: usize,
    point: Option<u8>,
}

const HEX_BIAS: i32 = 64;
const WORD_BIAS: i32 = 512;
const WORD_DIGITS: usize = 11;
const WORD_MANTISSA_BITS: u32 = 37;
const WORD_SIGN: u64 = 1 << 47;

impl FloatLayout {
    /// What is stored for `value`. GnuCOBOL converts toward zero.
    pub(super) fn converted(&self, value: impl Operand) -> f64 {
        if let Self::Ieee = self { value.into_double_toward_zero().0 } else { value.into_double().0 }
    }

    #[inline]
    pub(crate) fn load(&self, bytes: &[u8], page: &CodePage) -> f64 {
        match self {
            Self::Ieee if bytes.len() == 4 => f32::from_bits((read_big_endian(bytes) as u32).swap_bytes()).into(),
            Self::Ieee => f64::from_bits(read_big_endian(bytes).swap_bytes()),
            Self::Hexadecimal => {
                let power = 4 * (i32::from(bytes[0] & 0x7F) - HEX_BIAS) - 8 * (bytes.len() as i32 - 1);
                signed(bytes[0] >= 0x80, read_big_endian(&bytes[1..]) as f64 * 2_f64.powi(power))
            }
            Self::Word => {
                let word = read_big_endian(bytes);
                let power = ((word & !WORD_SIGN) >> WORD_MANTISSA_BITS) as i32 - WORD_BIAS;
                signed(word & WORD_SIGN != 0, from_decimal(word % (1 << WORD_MANTISSA_BITS), power))
            }
            Self::DoubleWord => f64::from_bits(read_big_endian(&bytes[..8])),
            Self::Characters(notation) => notation.load(bytes, page),
        }
    }

    /// A value that is too small for the format becomes zero.
    #[inline]
    pub(super) fn store(&self, bytes: &mut [u8], value: f64, page: &CodePage) -> Result<(), SizeError> {
        if !value.is_finite() {
            return Err(SizeError);
        }
        let value = if value == 0.0 { 0.0 } else { value };
        match self {
            Self::Ieee if bytes.len() == 4 && (value as f32).is_infinite() => return Err(SizeError),
            Self::Ieee if bytes.len() == 4 => bytes.copy_from_slice(&(value as f32).to_le_bytes()),
            Self::Ieee => bytes.copy_from_slice(&value.to_le_bytes()),
            Self::Hexadecimal => write_big_endian(bytes, hexadecimal(value, 8 * (bytes.len() as i32 - 1))?),
            Self::Word if value == 0.0 => bytes.fill(0),
            Self::Word => {
                let ((units, power), sign) = (to_decimal(value, WORD_DIGITS), if value < 0.0 { WORD_SIGN } else { 0 });
                write_big_endian(bytes, sign | ((power + WORD_BIAS) as u64) << WORD_MANTISSA_BITS | units);
            }
            Self::DoubleWord => {
                bytes.fill(0);
                write_big_endian(&mut bytes[..8], value.to_bits());
            }
            Self::Characters(notation) => return notation.store(bytes, value, page),
        }
        Ok(())
    }

    pub(super) fn is_valid(&self, bytes: &[u8], page: &CodePage) -> bool {
        let Self::Characters(notation) = self else { return self.load(bytes, page).is_finite() };
        let template = notation.written([false; 2], 0, 0);
        bytes.iter().zip(template).all(|(&byte, wanted)| match (page.latin1(byte), wanted) {
            (b'0'..=b'9', b'0') | (b'+' | b'-' | b' ', b'+' | b' ') => true,
            (found, wanted) => found == wanted,
        })
    }
}

impl Notation {
    /// The sign, `E`, the exponent's sign and its two digits.
    const OTHER_CHARACTERS: usize = 5;

    pub(super) const fn new(size: usize, sign: char, integer_digits: usize, point: char, exponent_sign: char) -> Self {
        let point = if point == 'V' { None } else { Some(point as u8) };
        let digits = size - Self::OTHER_CHARACTERS - point.is_some() as usize;
        assert!(digits >= 1 && digits <= 18 && integer_digits <= digits, "a mantissa has 1 to 18 digits");
        let plus = [if sign == '+' { b'+' } else { b' ' }, if exponent_sign == '+' { b'+' } else { b' ' }];
        Self { plus, digits, integer_digits, point }
    }

    fn places(&self) -> i32 {
        (self.digits - self.integer_digits) as i32
    }

    fn load(&self, bytes: &[u8], page: &CodePage) -> f64 {
        let append = |value, digit: &u8| value * 10 + u64::from(digit & 0xF);
        let (mantissa, exponent) = bytes[1..].split_at(bytes.len() - Self::OTHER_CHARACTERS);
        let (whole, fraction) =
            (&mantissa[..self.integer_digits], &mantissa[mantissa.len() - self.places() as usize..]);
        let (power, minus) = (exponent[2..].iter().fold(0, append) as i32, page.stored(b'-'));
        let power = if exponent[1] == minus { -power } else { power };
        signed(bytes[0] == minus, from_decimal(whole.iter().chain(fraction).fold(0, append), power - self.places()))
    }

    fn store(&self, bytes: &mut [u8], value: f64, page: &CodePage) -> Result<(), SizeError> {
        let (units, power) = to_decimal(value, self.digits);
        let text = match power + self.places() {
            100.. => return Err(SizeError),
            power @ -99.. if units > 0 => self.written([value < 0.0, power < 0], units, power.unsigned_abs()),
            _ => self.written([false; 2], 0, 0),
        };
        bytes.iter_mut().zip(text).for_each(|(byte, character)| *byte = page.stored(character));
        Ok(())
    }

    fn written(&self, negative: [bool; 2], units: u64, power: u32) -> Vec<u8> {
        let [sign, power_sign] = [0, 1].map(|at| char::from(if negative[at] { b'-' } else { self.plus[at] }));
        let mut text = format!("{sign}{units:00$}E{power_sign}{power:02}", self.digits).into_bytes();
        if let Some(point) = self.point {
            text.insert(1 + self.integer_digits, point);
        }
        text
    }
}

fn signed(negative: bool, magnitude: f64) -> f64 {
    if negative { -magnitude } else { magnitude }
}

/// The nearest word whose fraction has `bits` bits.
fn hexadecimal(value: f64, bits: i32) -> Result<u64, SizeError> {
    if value.abs() < 16_f64.powi(-HEX_BIAS - 1) {
        return Ok(0);
    }
    let binary_power = (value.abs().to_bits() >> 52) as i32 - 1023;
    let mut power = binary_power.div_euclid(4) + 1;
    let mut fraction = (value.abs() * 2_f64.powi(bits - 4 * power)).round() as u64;
    if fraction >> bits != 0 {
        (fraction, power) = (fraction >> 4, power + 1);
    }
    if power >= HEX_BIAS {
        return Err(SizeError);
    }
    Ok((u64::from(value < 0.0) << 7 | (power + HEX_BIAS) as u64) << bits | fraction)
}

/// The magnitude as units of `digits` digits, and the power of ten that multiplies them.
fn to_decimal(value: f64, digits: usize) -> (u64, i32) {
    let text = format!("{:.*e}", digits - 1, value.abs());
    let (mantissa, power) = text.split_once('e').unwrap_or_default();
    (mantissa.replace('.', "").parse().unwrap_or(0), power.parse().unwrap_or(0) - (digits as i32 - 1))
}

fn from_decimal(units: u64, power: i32) -> f64 {
    format!("{units}e{power}").parse().unwrap_or(f64::NAN)
}
