//! Functions of any number of arguments. With none, each gives zero.

use std::cmp::Ordering;

use super::math::sqrt;
use crate::{Decimal, Value, Wide};

const HALF: Decimal = Decimal::new(5, 1);

/// `MAX`: the first of the greatest arguments.
pub fn max<T: Ord + Default>(arguments: impl IntoIterator<Item = T>) -> T {
    extreme(arguments, Ordering::Greater).map(|(_, value)| value).unwrap_or_default()
}

/// `MIN`: the first of the least arguments.
pub fn min<T: Ord + Default>(arguments: impl IntoIterator<Item = T>) -> T {
    extreme(arguments, Ordering::Less).map(|(_, value)| value).unwrap_or_default()
}

/// `ORD-MAX`: the position of [`max`], from 1.
pub fn ord_max<T: Ord>(arguments: impl IntoIterator<Item = T>) -> i64 {
    extreme(arguments, Ordering::Greater).map_or(0, |(position, _)| position)
}

/// `ORD-MIN`: the position of [`min`], from 1.
pub fn ord_min<T: Ord>(arguments: impl IntoIterator<Item = T>) -> i64 {
    extreme(arguments, Ordering::Less).map_or(0, |(position, _)| position)
}

fn extreme<T: Ord>(arguments: impl IntoIterator<Item = T>, wanted: Ordering) -> Option<(i64, T)> {
    (1..).zip(arguments).reduce(|best, next| if next.1.cmp(&best.1) == wanted { next } else { best })
}

/// `SUM`
pub fn sum(arguments: impl IntoIterator<Item = Wide>) -> Wide {
    arguments.into_iter().fold(Wide::default(), |sum, argument| sum + argument)
}

/// `MEAN`
pub fn mean(arguments: impl IntoIterator<Item = Wide>) -> Wide {
    summarise(arguments, |values| sum(values.iter().cloned()) / values.len() as i64)
}

/// `MEDIAN`: the middle argument in order, or the mean of the middle two.
pub fn median(arguments: impl IntoIterator<Item = Wide>) -> Wide {
    summarise(arguments, |values| {
        values.sort();
        (&values[(values.len() - 1) / 2] + &values[values.len() / 2]) * HALF
    })
}

/// `MIDRANGE`: the mean of the least and the greatest.
pub fn midrange(arguments: impl IntoIterator<Item = Wide>) -> Wide {
    summarise(arguments, |values| (max(values.iter().cloned()) + min(values.iter().cloned())) * HALF)
}

/// `RANGE`: the greatest less the least.
pub fn range(arguments: impl IntoIterator<Item = Wide>) -> Wide {
    summarise(arguments, |values| max(values.iter().cloned()) - min(values.iter().cloned()))
}

/// `VARIANCE`: the mean of the squared differences from the mean.
pub fn variance(arguments: impl IntoIterator<Item = Wide>) -> Wide {
    summarise(arguments, |values| {
        // This form divides once, at the end, and so loses nothing on the way.
        let (count, total) = (values.len() as i64, sum(values.iter().cloned()));
        (sum(values.iter().map(|value| value * value)) * count - &total * &total) / (count * count)
    })
}

/// `STANDARD-DEVIATION`: the square root of the [`variance`].
pub fn standard_deviation(arguments: impl IntoIterator<Item = Wide>) -> Wide {
    sqrt(variance(arguments))
}

/// `PRESENT-VALUE`: the worth now of `amounts` paid at the ends of successive periods, discounted at `rate`.
pub fn present_value(rate: impl Value, amounts: impl IntoIterator<Item = Wide>) -> Wide {
    let growth = Wide::from(1) + rate;
    if !growth.is_undefined() && growth == 0 {
        return growth;
    }
    let start = (Wide::default(), Wide::from(1));
    let (future_value, compounded) =
        amounts.into_iter().fold(start, |(value, compounded), amount| (value * &growth + amount, compounded * &growth));
    future_value / compounded
}

/// Gives `summary` at least one value, and none that is undefined.
fn summarise(arguments: impl IntoIterator<Item = Wide>, summary: fn(&mut [Wide]) -> Wide) -> Wide {
    let mut values = Vec::from_iter(arguments);
    if values.iter().any(Wide::is_undefined) {
        Wide::UNDEFINED
    } else if values.is_empty() {
        Wide::default()
    } else {
        summary(&mut values)
    }
}
