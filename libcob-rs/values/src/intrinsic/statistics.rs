//! The functions over a list of values.

use std::cmp::Ordering;

use super::Value;
use crate::compare::{Collation, compare};
use crate::{Decimal, Field, Scale, numeric};

/// The index of the first of the greatest arguments, or with `Ordering::Less` of the least.
pub fn extreme(arguments: &[Field], order: Ordering, collation: Option<&Collation>) -> Option<usize> {
    (0..arguments.len())
        .reduce(|best, next| if compare(arguments[next], arguments[best], collation) == order { next } else { best })
}

pub fn sum(values: &[Decimal]) -> Decimal {
    values.iter().fold(Decimal::ZERO, |sum, value| &sum + value)
}

pub fn mean(values: &[Decimal]) -> Option<Decimal> {
    sum(values).divide(&Decimal::from(values.len() as i64))
}

pub fn median<'a>(arguments: &[Field<'a>]) -> Option<Value<'a>> {
    let mut sorted: Vec<_> = arguments.iter().map(|&argument| (numeric::load(argument), argument)).collect();
    sorted.sort_by(|left, right| left.0.cmp(&right.0));
    let (upper, argument) = sorted.get(sorted.len() / 2)?;
    if sorted.len() % 2 == 1 {
        return Some(Value::Field(*argument));
    }
    Some(Value::Number(halfway(&sorted[sorted.len() / 2 - 1].0, upper)))
}

pub fn midrange(values: &[Decimal]) -> Option<Decimal> {
    Some(halfway(values.iter().min()?, values.iter().max()?))
}

pub fn range(values: &[Decimal]) -> Option<Decimal> {
    Some(values.iter().max()? - values.iter().min()?)
}

pub fn variance(values: &[Decimal]) -> Option<Decimal> {
    let center = mean(values)?;
    mean(&values.iter().map(|value| (value - &center).raise(2)).collect::<Vec<_>>())
}

fn halfway(one: &Decimal, other: &Decimal) -> Decimal {
    &(one + other) * &Decimal::new(5, Scale(1))
}
