//! Numbers as people and spreadsheets write them.
//!
//! `2,5` and `1,234.5` have one reading each, and show the file's decimal mark. `1,234` and `1.234`
//! have two. They are read as fractions, and [`Numbers::finish`] refuses the file unless the rest
//! of it bears that out. So one pass is enough.

use super::error::quote;
use super::{DecimalMark, ReadError, ReadOptions};
use crate::{Number, NumberError};

/// What one file has shown of a decimal mark.
#[derive(Default)]
struct Evidence {
    certain: bool,
    first_doubt: Option<ReadError>,
}

/// Reads the numbers of one file.
pub(super) struct Numbers {
    chosen: Option<DecimalMark>,
    /// Semicolons separate cells where the decimal mark is a comma, so a point is no safe default.
    semicolons: bool,
    point: Evidence,
    comma: Evidence,
}

/// Drops a currency sign, and rewrites a typeset minus and an accountant's parentheses.
fn undecorated(text: &str) -> String {
    let strip = |text: &str| {
        let is_decoration = |c: char| "$€£¥₹".contains(c) || c.is_whitespace();
        text.trim_matches(is_decoration).to_owned()
    };
    let text = strip(&text.replace(['−', '–'], "-"));
    let bracketed = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    match bracketed.or(text.strip_prefix('-')) {
        Some(size) => format!("-{}", strip(size)),
        None => text,
    }
}

/// Reads `text` with this decimal mark. Other marks must group its whole part in threes.
fn read_with(text: &str, mark: DecimalMark) -> Result<Number, NumberError> {
    let (mark, other) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let is_gap = |c: char| c == other || c == '\'' || c == '’' || c.is_whitespace();
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    if let Some((first, rest)) = whole.trim_start_matches(['-', '+']).split_once(is_gap) {
        let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let leads = (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0');
        if !leads
            || !rest
                .split(is_gap)
                .all(|group| group.len() == 3 && digits(group))
        {
            return Err(NumberError::NotANumber);
        }
    }
    let point = if text.contains(mark) { "." } else { "" };
    format!("{}{point}{fraction}", whole.replace(is_gap, "")).parse()
}

impl Numbers {
    pub fn new(options: &ReadOptions, semicolons: bool) -> Self {
        Self {
            chosen: options.decimal,
            semicolons,
            point: Evidence::default(),
            comma: Evidence::default(),
        }
    }

    /// A finite number, which is the `what` of something on this line.
    pub fn finite(&mut self, what: &str, text: &str, line: u64) -> Result<Number, ReadError> {
        let number = self.read(text, line).and_then(|number| {
            let usable = number.in_range();
            usable.then_some(number).ok_or(NumberError::OutOfRange)
        });
        number.map_err(|cause| match text {
            "" => ReadError::new(format_args!("the {what} is missing")),
            _ => ReadError::new(format_args!("the {what} {} {cause}", quote(text))),
        })
    }

    /// A capacity; `None` is unlimited.
    pub fn capacity(&mut self, text: &str, line: u64) -> Result<Option<Number>, ReadError> {
        const UNLIMITED: [&str; 6] = ["", "inf", "infinity", "infinite", "unlimited", "∞"];
        let word = text
            .strip_prefix('+')
            .filter(|word| !word.is_empty())
            .unwrap_or(text);
        if UNLIMITED
            .iter()
            .any(|known| known.eq_ignore_ascii_case(word))
        {
            return Ok(None);
        }
        self.finite("capacity", text, line).map(Some)
    }

    /// Whether a point before this many digits is a decimal point, and would show nothing new.
    #[inline]
    pub fn takes_point(&self, decimals: usize) -> bool {
        let doubted = self.point.first_doubt.is_some();
        match self.chosen {
            Some(mark) => mark == DecimalMark::Point,
            None if self.point.certain => doubted || decimals != 3,
            None => doubted && !self.semicolons,
        }
    }

    fn read(&mut self, text: &str, line: u64) -> Result<Number, NumberError> {
        let decimals = text.bytes().rev().position(|byte| byte == b'.');
        if decimals.is_none_or(|decimals| self.takes_point(decimals))
            && let Ok(number) = text.parse()
        {
            return Ok(number);
        }
        let bare = undecorated(text);
        if let Some(mark) = self.chosen {
            return read_with(&bare, mark);
        }
        match (
            read_with(&bare, DecimalMark::Point),
            read_with(&bare, DecimalMark::Comma),
        ) {
            (Ok(by_point), Ok(by_comma)) if by_point == by_comma => Ok(by_point),
            (Ok(by_point), Ok(by_comma)) => {
                let (evidence, fraction, whole) = if bare.contains(',') {
                    (&mut self.comma, by_comma, by_point)
                } else {
                    (&mut self.point, by_point, by_comma)
                };
                evidence.first_doubt.get_or_insert_with(|| {
                    ReadError::new(format_args!(
                        "{} could be {whole} or {fraction}",
                        quote(text)
                    ))
                    .advise("name the decimal mark: `--decimal point` or `--decimal comma`")
                    .at(line)
                });
                Ok(fraction)
            }
            (Ok(number), Err(_)) => {
                self.point.certain = true;
                Ok(number)
            }
            (Err(_), Ok(number)) => {
                self.comma.certain = true;
                Ok(number)
            }
            (Err(cause), Err(_)) => Err(cause),
        }
    }

    /// Passes on the result of reading the file, unless a number stayed in doubt. A doubt comes
    /// before an error on its own line, which a wrong reading may have caused.
    pub fn finish<T>(self, result: Result<T, ReadError>) -> Result<T, ReadError> {
        let commas = self.comma.certain && !self.point.certain;
        let points = !self.comma.certain && (self.point.certain || !self.semicolons);
        let doubt = (self.comma.first_doubt.filter(|_| !commas))
            .or(self.point.first_doubt.filter(|_| !points));
        match (doubt, result) {
            (Some(doubt), Ok(_)) => Err(doubt),
            (Some(doubt), Err(error)) if doubt.line() == error.line() => Err(doubt),
            (_, result) => result,
        }
    }
}
