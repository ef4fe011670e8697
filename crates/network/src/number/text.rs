//! Numbers to and from text.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;

use super::{Number, NumberError, Repr};

/// The most digits read on either side of the point. Above the limits of a network, because an
/// objective sums products of its numbers; low enough that no text takes long to read.
const MAX_DIGITS: i64 = 1000;

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn parse_exponent(text: &str) -> Result<i64, NumberError> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() || !all_digits(digits) {
        return Err(NumberError::NotANumber);
    }
    let size = i64::from(digits.parse().unwrap_or(u32::MAX));
    Ok(if negative { -size } else { size })
}

impl FromStr for Number {
    type Err = NumberError;

    /// Reads `12`, `-0.5`, `+.5`, `3.` or `1.5E-7`, with up to 1,000 digits on either side of the point.
    fn from_str(text: &str) -> Result<Self, NumberError> {
        let (negative, text) = split_sign(text);
        if text.eq_ignore_ascii_case("inf") || text.eq_ignore_ascii_case("infinity") {
            return Err(NumberError::Infinite);
        }
        let (text, exponent) = match text.bytes().position(|byte| byte | 0x20 == b'e') {
            Some(at) => (&text[..at], parse_exponent(&text[at + 1..])?),
            None => (text, 0),
        };
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        if whole.len() + fraction.len() == 0 || !all_digits(whole) || !all_digits(fraction) {
            return Err(NumberError::NotANumber);
        }

        let all = || {
            whole
                .bytes()
                .chain(fraction.bytes())
                .map(|byte| byte - b'0')
        };
        let Some(leading) = all().position(|digit| digit != 0) else {
            return Ok(Self::ZERO);
        };
        let trailing = all().rev().take_while(|&digit| digit == 0).count();
        let length = whole.len() + fraction.len() - leading - trailing;
        let exponent = exponent + trailing as i64 - fraction.len() as i64;
        if -exponent > MAX_DIGITS || length as i64 + exponent > MAX_DIGITS {
            return Err(NumberError::OutOfRange);
        }

        let significant = all().skip(leading).take(length);
        let (zeros, decimals) = (exponent.max(0) as u32, (-exponent).max(0) as u32);
        let sign = if negative { -1 } else { 1 };
        Ok(if length + zeros as usize <= 18 {
            let digits = significant.fold(0, |sum, digit| sum * 10 + i64::from(digit));
            Self(Repr::Small {
                digits: sign * digits * 10i64.pow(zeros),
                decimals,
            })
        } else {
            let digits = significant.fold(BigInt::ZERO, |sum, digit| sum * 10u32 + digit);
            Self::from_scaled_big(sign * digits * BigInt::from(10).pow(zeros), decimals)
        })
    }
}

impl fmt::Display for Number {
    /// Writes every digit and no exponent, whatever the precision. To round, format [`to_f64`](Number::to_f64).
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = match &self.0 {
            Repr::Small {
                digits,
                decimals: 0,
            } => return digits.fmt(f),
            Repr::Small { digits, .. } => digits.unsigned_abs().to_string(),
            Repr::Big { digits, .. } => digits.magnitude().to_string(),
        };
        let decimals = self.decimals() as usize;
        if decimals > 0 {
            text.insert_str(0, &"0".repeat((decimals + 1).saturating_sub(text.len())));
            text.insert(text.len() - decimals, '.');
        }
        f.pad_integral(!self.is_negative(), "", &text)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
