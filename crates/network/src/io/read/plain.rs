//! Reads short, plain numbers straight from bytes. `None` leaves the line to the general reader.

use super::numbers::Numbers;
use crate::Number;

/// 10^19 < 2^64, so a number of this many digits has not wrapped.
const MOST_DIGITS: usize = 19;

/// `digits / 10^decimals`. Unlike a [`Number`], it stays in registers.
#[derive(Clone, Copy, Default)]
pub(super) struct Plain {
    pub digits: i64,
    pub decimals: u32,
}

impl From<Plain> for Number {
    #[inline]
    fn from(plain: Plain) -> Self {
        Self::from_scaled(plain.digits.into(), plain.decimals)
    }
}

/// The unread rest of a line, whose fields each follow spaces or tabs.
pub(super) struct PlainFields<'a>(pub &'a [u8]);

impl PlainFields<'_> {
    #[inline(always)]
    fn gap(&mut self) -> Option<()> {
        let before = self.0.len();
        while let [b' ' | b'\t', rest @ ..] = self.0 {
            self.0 = rest;
        }
        (self.0.len() < before).then_some(())
    }

    #[inline(always)]
    fn skip(&mut self, prefix: &[u8]) -> bool {
        self.0
            .strip_prefix(prefix)
            .map(|rest| self.0 = rest)
            .is_some()
    }

    /// Appends one or more digits to `size`, and says how many.
    #[inline(always)]
    fn digits(&mut self, size: &mut u64) -> Option<usize> {
        let before = self.0.len();
        while let [digit @ b'0'..=b'9', rest @ ..] = self.0 {
            *size = size.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            self.0 = rest;
        }
        Some(before - self.0.len()).filter(|count| (1..=MOST_DIGITS).contains(count))
    }

    #[inline(always)]
    pub fn count(&mut self) -> Option<usize> {
        let mut size = 0;
        self.gap()?;
        self.digits(&mut size)?;
        size.try_into().ok()
    }

    #[inline(always)]
    pub fn number(&mut self, numbers: &Numbers) -> Option<Plain> {
        self.gap()?;
        let sign = if self.skip(b"-") { -1 } else { 1 };
        let (mut size, mut decimals) = (0, 0);
        let whole = self.digits(&mut size)?;
        if self.skip(b".") {
            decimals = self.digits(&mut size)?;
            if whole + decimals > MOST_DIGITS || !numbers.takes_point(decimals) {
                return None;
            }
        }
        Some(Plain {
            digits: sign * i64::try_from(size).ok()?,
            decimals: decimals as u32,
        })
    }

    /// A number, or `Some(None)` for `inf`.
    #[inline(always)]
    pub fn capacity(&mut self, numbers: &Numbers) -> Option<Option<Plain>> {
        if self.skip(b" inf") {
            Some(None)
        } else {
            self.number(numbers).map(Some)
        }
    }

    #[inline(always)]
    pub fn end(self) -> Option<()> {
        self.0.trim_ascii_start().is_empty().then_some(())
    }
}
