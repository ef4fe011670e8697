//! Passes over finite doubles that stand for their shortest decimals. Few of those become a [`Number`].

use std::array::from_fn;

use crate::Number;
use crate::number::binary::{decimals_at_most, scaled_double};

/// Adding and taking away this much rounds a double below 2^51 to an integer, whose bits the sum ends in.
const ROUNDER: f64 = 1.5 / f64::EPSILON;
/// An integer below this has at most 15 digits, and no other decimal so short reads as the same double.
const SHORT: f64 = 1e15;
/// Values that are tested at once, on vectors.
const RUN: usize = 16;

#[inline]
pub(super) fn exact(double: f64) -> Number {
    Number::try_from(double).expect("the double is finite")
}

/// The nearest integer to a double below 2^51 in magnitude. Unlike a cast, this runs on vectors.
#[inline(always)]
pub(super) fn rounded(double: f64) -> i64 {
    (double + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// Whether a double is a decimal of at most 15 digits, given as a multiple of `1 / power`.
#[inline(always)]
pub(super) fn is_short(double: f64, power: f64) -> bool {
    let digits = double * power + ROUNDER - ROUNDER;
    (digits.abs() < SHORT) & (digits / power == double)
}

/// 10^`decimals`, or NaN if no double is that.
fn power(decimals: u32) -> f64 {
    match decimals {
        ..=22 => 10u128.pow(decimals) as f64,
        _ => f64::NAN,
    }
}

/// The greatest magnitude.
pub(super) fn largest(values: &[f64]) -> f64 {
    let greater = |most: f64, value: f64| {
        if value.abs() > most {
            value.abs()
        } else {
            most
        }
    };
    let (runs, rest) = values.as_chunks::<RUN>();
    let lanes = (runs.iter()).fold([0.0; RUN], |most, run| {
        from_fn(|i| greater(most[i], run[i]))
    });
    lanes
        .into_iter()
        .chain(rest.iter().copied())
        .fold(0.0, greater)
}

/// The most decimals of any of these finite doubles.
pub fn most_decimals(values: &[f64]) -> u32 {
    // No value from `safe` up can have more decimals than the most so far.
    let (mut most, mut scale, mut safe) = (0, 1.0, f64::INFINITY);
    for run in values.chunks(RUN) {
        if run
            .iter()
            .fold(true, |all, &it| all & ((it.abs() >= safe) | (it == 0.0)))
            || run.iter().fold(true, |all, &it| all & is_short(it, scale))
        {
            continue;
        }
        for &value in run {
            if value.abs() < safe && !is_short(value, scale) {
                most = exact(value).decimals().max(most);
                scale = power(most);
                if decimals_at_most(value) <= most {
                    safe = f64::from_bits(value.abs().to_bits() >> 52 << 52);
                }
            }
        }
    }
    most
}

/// Each value times 10^`scale`. Those must be integers that fit.
#[inline]
pub fn scaled_doubles(values: &[f64], scale: u32) -> impl Iterator<Item = i128> {
    let power = power(scale);
    values.iter().map(move |&value| {
        // The product is within a quarter of the integer.
        if (value * power).abs() < SHORT {
            return rounded(value * power).into();
        }
        scaled_double(value, scale)
            .or_else(|| exact(value).to_scaled(scale))
            .expect("the width was chosen to fit")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_passes_agree_with_the_numbers() {
        let unit =
            |i: u64| (i.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 11) as f64 / (1u64 << 53) as f64;
        for seed in 0..3000 {
            let value = |i: u64| {
                let (random, size) = (
                    unit(seed * 100 + i) - 0.3,
                    10f64.powi((seed % 41) as i32 - 24),
                );
                match if i == seed % 97 { seed / 5 } else { seed } % 5 {
                    0 => random * size,
                    1 => (random * 1e4).round() / 10f64.powi((seed % 29) as i32),
                    2 => (random * 3.0).round(),
                    3 => 2f64.powi((random * 40.0) as i32),
                    _ => random.powi(5),
                }
            };
            let values: Vec<f64> = (0..seed % 90).map(value).collect();
            let numbers = || values.iter().map(|&it| exact(it));
            let most = numbers().map(|it| it.decimals()).max().unwrap_or(0);
            assert_eq!(most_decimals(&values), most, "{values:?}");
            assert_eq!(
                exact(largest(&values)),
                numbers().map(|it| it.abs()).max().unwrap_or_default()
            );
            let scale = most + seed as u32 % 3;
            if let Some(digits) = numbers()
                .map(|it| it.to_scaled(scale))
                .collect::<Option<Vec<_>>>()
            {
                assert!(scaled_doubles(&values, scale).eq(digits), "{values:?}");
            }
        }
    }
}
