//! PICTURE strings.
//!
//! A *run* is a symbol with the number of times that it stands in a row. A sign or currency symbol *floats* if it
//! stands more than once, and all of its positions but the first then hold digits.

use crate::ir::Notation;
use crate::semantics::operand::MOST_DIGITS;

/// What a picture says of its item.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Meaning {
    pub category: Category,
    /// The characters that it takes as DISPLAY, without a separate sign.
    pub size: usize,
    pub digits: u8,
    pub scale: i32,
    pub signed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Category {
    Alphabetic,
    Alphanumeric,
    EditedText,
    Numeric,
    Edited,
}

/// `text` is in upper case, with `$` for the currency sign. `point` is the decimal point. With
/// `inserts_any`, a character that is no symbol stands for itself.
pub fn parse(text: &str, point: char, inserts_any: bool) -> Result<Meaning, String> {
    let runs = runs(text, inserts_any)?;
    let count = |symbols: &str| runs.iter().filter(|run| symbols.contains(run.0)).map(|run| run.1).sum::<usize>();
    let only = |symbols: &str| runs.iter().all(|run| symbols.contains(run.0));
    let size = count("AX9B0/,.+-Z*$") + 2 * count("CD");
    if count("AX") > 0 {
        let category = match () {
            () if only("A") => Category::Alphabetic,
            () if only("AX9") => Category::Alphanumeric,
            () if only("AX9B0/") => Category::EditedText,
            () => return Err("A and X go only with 9, B, 0 and /".into()),
        };
        return Ok(Meaning { category, size, digits: 0, scale: 0, signed: false });
    }

    let floating: Vec<_> = ['$', '+', '-'].into_iter().filter(|&symbol| count(&symbol.to_string()) > 1).collect();
    let category = if only("9SVP") { Category::Numeric } else { Category::Edited };
    let rules = [
        (count("S") <= 1 && (count("S") == 0 || runs[0].0 == 'S'), "S stands once, at the start"),
        (count("S") == 0 || category == Category::Numeric, "S does not go with editing symbols"),
        (count("V") + count(&point.to_string()) <= 1, "there is more than one decimal point"),
        (
            ["+", "-", "C", "D"].iter().filter(|sign| count(sign) > 0).count() <= 1,
            "there is more than one kind of sign",
        ),
        (count("CD") == 0 || matches!(runs.last(), Some(('C' | 'D', 1))) && count("CD") == 1, "CR or DB comes last"),
        (
            floating.len() + usize::from(count("Z") > 0) + usize::from(count("*") > 0) <= 1,
            "it suppresses zeros in two ways",
        ),
        (
            !runs.iter().skip_while(|run| run.0 != '9').any(|run| "Z*".contains(run.0) || floating.contains(&run.0)),
            "zeros are suppressed only before the first 9",
        ),
    ];
    if let Some((_, broken)) = rules.into_iter().find(|(holds, _)| !holds) {
        return Err(broken.into());
    }
    let (digits, scale) = digits_and_scale(&runs, floating.first().copied(), point)?;
    Ok(Meaning { category, size, digits, scale, signed: count("S+-CD") > 0 })
}

/// The digits and the form of an external floating-point picture.
pub fn parse_floating(text: &str, point: char) -> Option<(u8, Notation)> {
    let (mantissa, exponent) = text.split_once('E')?;
    let (mantissa, exponent) = (runs(mantissa, false).ok()?, runs(exponent, false).ok()?);
    let ([(sign @ ('+' | '-'), 1), mantissa @ ..], [(exponent_sign @ ('+' | '-'), 1), exponent @ ..]) =
        (&mantissa[..], &exponent[..])
    else {
        return None;
    };
    let nines = |runs: &[(char, usize)]| runs.iter().map(|run| (run.0 == '9').then_some(run.1)).sum::<Option<usize>>();
    let at = mantissa.iter().position(|&run| run == (point, 1) || run == ('V', 1))?;
    let (whole, fraction) = (nines(&mantissa[..at])?, nines(&mantissa[at + 1..])?);
    let notation =
        Notation { sign: *sign, integer_digits: whole as u8, point: mantissa[at].0, exponent_sign: *exponent_sign };
    (nines(exponent)? == 2 && (1..=17).contains(&(whole + fraction))).then_some(((whole + fraction) as u8, notation))
}

fn digits_and_scale(runs: &[(char, usize)], floating: Option<char>, point: char) -> Result<(u8, i32), String> {
    let (mut digits, mut places, mut leading_zeros, mut trailing_zeros) = (0, 0, 0, 0);
    let (mut past_point, mut float_began) = (false, false);
    for &(symbol, mut count) in runs {
        if symbol == 'P' {
            *(if digits == 0 { &mut leading_zeros } else { &mut trailing_zeros }) += count;
        }
        past_point |= symbol == point || symbol == 'V' || leading_zeros > 0;
        if Some(symbol) == floating {
            count -= usize::from(!std::mem::replace(&mut float_began, true));
        } else if !"9Z*".contains(symbol) {
            continue;
        }
        if trailing_zeros > 0 {
            return Err("P stands only at one end of the digits".into());
        }
        digits += count;
        places += if past_point { count } else { 0 };
    }
    match digits + leading_zeros + trailing_zeros {
        _ if digits == 0 => Err("it has no place for a digit or a character".into()),
        _ if trailing_zeros > 0 && places > 0 => Err("P stands only at one end of the digits".into()),
        total if total > MOST_DIGITS.into() => Err(format!("a number has at most {MOST_DIGITS} digits")),
        _ => Ok((digits as u8, (places + leading_zeros) as i32 - trailing_zeros as i32)),
    }
}

/// Whether it has IBM's symbols for shillings or pence.
pub fn is_sterling(text: &str) -> bool {
    let mut outside_counts = text.split(['(', ')']).step_by(2);
    text.contains('D') && outside_counts.any(|symbols| symbols.contains(['6', '7', '8']))
}

/// `C` stands for CR, `D` for DB, and `/` also for any other character that is inserted.
fn runs(text: &str, inserts_any: bool) -> Result<Vec<(char, usize)>, String> {
    let (mut runs, mut rest) = (Vec::new(), text);
    while let Some(mut symbol) = rest.chars().next() {
        rest = match symbol {
            'C' if rest.starts_with("CR") => &rest[2..],
            'D' if rest.starts_with("DB") => &rest[2..],
            _ if "AX9SVPB0/,.+-Z*$".contains(symbol) => &rest[1..],
            _ if inserts_any && symbol.is_ascii_graphic() && !"()".contains(symbol) => {
                symbol = '/';
                &rest[1..]
            }
            _ => return Err(format!("`{symbol}` is not a PICTURE symbol")),
        };
        let mut count = 1;
        if let Some(repeat) = rest.strip_prefix('(') {
            let (number, after) = repeat.split_once(')').ok_or("a parenthesis is not closed")?;
            count =
                number.parse::<u32>().ok().filter(|&count| count > 0).ok_or(format!("`{number}` is not a count"))?;
            rest = after;
        }
        runs.push((symbol, count as usize));
    }
    Ok(runs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn size_digits_and_scale() {
        for (picture, category, size, digits, scale) in [
            ("A(3)", Category::Alphabetic, 3, 0, 0),
            ("XX99", Category::Alphanumeric, 4, 0, 0),
            ("XBX/0", Category::EditedText, 5, 0, 0),
            ("S9(3)V99", Category::Numeric, 5, 5, 2),
            ("VPP99", Category::Numeric, 2, 2, 4),
            ("99P(3)V", Category::Numeric, 2, 2, -3),
            ("$$$,$$9.99CR", Category::Edited, 12, 7, 2),
            ("-(4).--", Category::Edited, 7, 5, 2),
            ("+ZZZPP", Category::Edited, 4, 3, -2),
            ("$**.**", Category::Edited, 6, 4, 2),
        ] {
            let meaning = parse(picture, '.', false).unwrap();
            assert_eq!(
                (meaning.category, meaning.size, meaning.digits, meaning.scale),
                (category, size, digits, scale),
                "{picture}"
            );
        }
    }

    #[test]
    fn malformed_pictures_are_refused() {
        for picture in ["", "9S", "9V9V", "X(0)", "9(", "Z*9", "9Z9", "9P9", "X.9", "CR9", "+9-", "Q", "9(39)", "V"] {
            assert!(parse(picture, '.', false).is_err(), "{picture}");
        }
    }
}
