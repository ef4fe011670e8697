//! Exact decimal numbers.

mod arithmetic;
pub(crate) mod binary;
mod convert;
mod text;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

pub use convert::IntoNumber;
pub(crate) use convert::SealedNumber;

/// An exact decimal number of any size.
///
/// Sums, differences and products never round or wrap. Like comparisons and conversions, they take
/// O(1) time while the digits fit 64 bits, and otherwise at most time quadratic in the digits. An
/// `f64` stands for its shortest decimal spelling, so `0.1` is one tenth.
///
/// ```
/// use aggarwal_network::Number;
///
/// let tenth = Number::try_from(0.1)?;
/// assert_eq!(&tenth * &Number::from(3), "0.3".parse::<Number>()?);
/// assert_eq!(tenth.to_i64(), None);
/// assert_eq!(tenth * Number::from(20), 2);
/// # Ok::<(), aggarwal_network::NumberError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// `digits / 10^decimals`. Invariant, which makes equal numbers equal here: no zero ends the
/// decimals, and digits that fit `Small` are `Small`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small { digits: i64, decimals: u32 },
    Big { digits: Box<BigInt>, decimals: u32 },
}

/// Why a value is no usable number. The message continues a sentence that names the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// NaN, or text that spells no number.
    #[error("is not a number")]
    NotANumber,
    /// Infinity, where a finite number is needed.
    #[error("is infinite")]
    Infinite,
    /// Too many digits before or after the decimal point.
    #[error(
        "is out of range: the limit is {} digits before the decimal point and {} after it",
        Number::MAX_WHOLE_DIGITS,
        Number::MAX_DECIMALS
    )]
    OutOfRange,
}

impl Number {
    /// Zero.
    pub const ZERO: Self = Self::integer(0);
    /// The most digits before the point in a network's number. An `f64` needs 309.
    pub const MAX_WHOLE_DIGITS: u32 = 320;
    /// The most digits after the point in a network's number. An `f64` needs 324.
    pub const MAX_DECIMALS: u32 = 350;

    #[inline]
    pub(crate) const fn integer(digits: i64) -> Self {
        Self(Repr::Small {
            digits,
            decimals: 0,
        })
    }

    /// `digits / 10^decimals`.
    #[inline]
    pub(crate) fn from_scaled(digits: i128, mut decimals: u32) -> Self {
        match i64::try_from(digits) {
            Ok(digits) if decimals == 0 || digits == 0 => Self::integer(digits),
            Ok(mut digits) => {
                // A remainder in 128 bits would be a call.
                while decimals > 0 && digits % 10 == 0 {
                    (digits, decimals) = (digits / 10, decimals - 1);
                }
                Self(Repr::Small { digits, decimals })
            }
            Err(_) => Self::trimmed(digits, decimals),
        }
    }

    fn trimmed(mut digits: i128, mut decimals: u32) -> Self {
        while decimals > 0 && digits % 10 == 0 {
            (digits, decimals) = (digits / 10, decimals - 1);
        }
        Self(match i64::try_from(digits) {
            Ok(digits) => Repr::Small { digits, decimals },
            Err(_) => Repr::Big {
                digits: Box::new(digits.into()),
                decimals,
            },
        })
    }

    /// `digits / 10^decimals`.
    pub(crate) fn from_scaled_big(mut digits: BigInt, mut decimals: u32) -> Self {
        loop {
            if let Some(digits) = digits.to_i128() {
                return Self::from_scaled(digits, decimals);
            }
            if decimals == 0 || digits.is_odd() || !(&digits % 10u32).is_zero() {
                return Self(Repr::Big {
                    digits: Box::new(digits),
                    decimals,
                });
            }
            digits /= 10u32;
            decimals -= 1;
        }
    }

    /// The number of digits after the decimal point.
    #[inline]
    pub fn decimals(&self) -> u32 {
        let (Repr::Small { decimals, .. } | Repr::Big { decimals, .. }) = self.0;
        decimals
    }

    /// `self * 10^scale` if it fits. `scale` is at least `self.decimals()`.
    #[inline]
    pub(crate) fn to_scaled(&self, scale: u32) -> Option<i128> {
        const POWERS: [i128; 39] = {
            let (mut powers, mut i) = ([1; 39], 1);
            while i < 39 {
                powers[i] = powers[i - 1] * 10;
                i += 1;
            }
            powers
        };
        let shift = (scale - self.decimals()) as usize;
        match &self.0 {
            // 2^63 * 10^19 < 2^127.
            Repr::Small { digits, .. } if shift <= 19 => Some(i128::from(*digits) * POWERS[shift]),
            Repr::Small { digits: 0, .. } => Some(0),
            Repr::Small { digits, .. } => POWERS.get(shift)?.checked_mul((*digits).into()),
            Repr::Big { digits, .. } => POWERS.get(shift)?.checked_mul(digits.to_i128()?),
        }
    }

    /// `self * 10^scale`. `scale` is at least `self.decimals()`.
    pub(crate) fn to_scaled_big(&self, scale: u32) -> BigInt {
        let power = BigInt::from(10).pow(scale - self.decimals());
        match &self.0 {
            Repr::Small { digits, .. } => power * digits,
            Repr::Big { digits, .. } => power * &**digits,
        }
    }

    /// A `b` with `|self| * 10^scale < 2^b`, at most 2 above the least.
    #[inline]
    pub(crate) fn scaled_bits(&self, scale: u32) -> u32 {
        let bits = match &self.0 {
            Repr::Small { digits: 0, .. } => return 0,
            Repr::Small { digits, .. } => 64 - digits.unsigned_abs().leading_zeros(),
            Repr::Big { digits, .. } => digits.bits() as u32,
        };
        // log2(10) < 3402 / 1024.
        bits + ((scale - self.decimals()) * 3402).div_ceil(1024)
    }

    /// Whether a network may hold this number.
    #[inline(always)]
    pub(crate) fn in_range(&self) -> bool {
        #[cold]
        fn has_at_most(digits: &BigInt, most: u32) -> bool {
            digits.bits() <= u64::from(3 * most) || digits.abs() < BigInt::from(10).pow(most)
        }
        self.decimals() <= Self::MAX_DECIMALS
            && match &self.0 {
                Repr::Small { .. } => true,
                Repr::Big { digits, decimals } => {
                    has_at_most(digits, Self::MAX_WHOLE_DIGITS + decimals)
                }
            }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small { digits: 0, .. })
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small { digits, .. } => *digits < 0,
            Repr::Big { digits, .. } => digits.is_negative(),
        }
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small {
                digits,
                decimals: 0,
            } => Some(digits),
            _ => None,
        }
    }

    /// The value, if it is an integer that fits.
    pub fn to_i128(&self) -> Option<i128> {
        if self.decimals() == 0 {
            self.to_scaled(0)
        } else {
            None
        }
    }

    /// The nearest `f64`; infinite past its range.
    pub fn to_f64(&self) -> f64 {
        match self.to_i64() {
            Some(integer) => integer as f64,
            None => (self.to_scaled(self.decimals()))
                .and_then(|digits| binary::nearest(digits, self.decimals()))
                .unwrap_or_else(|| self.to_string().parse().expect("a decimal spells an f64")),
        }
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}
