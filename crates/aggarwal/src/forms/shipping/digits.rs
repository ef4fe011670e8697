//! Exact costs and potentials as whole multiples of one power of ten. Unlike a [`Number`], such a
//! multiple needs no heap until it is past 128 bits.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Sub};

use aggarwal_network::Number;
use aggarwal_network::internal::{NumberExt, TENS, scaled_double};
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

/// An integer of any size. Invariant: one that fits `Narrow` is `Narrow`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Digits {
    Narrow(i128),
    Wide(Box<BigInt>),
}

impl Digits {
    pub const ZERO: Self = Self::Narrow(0);

    fn of(integer: BigInt) -> Self {
        (integer.to_i128()).map_or_else(|| Self::Wide(integer.into()), Self::Narrow)
    }

    fn widened(&self) -> Cow<'_, BigInt> {
        match self {
            Self::Narrow(digits) => Cow::Owned((*digits).into()),
            Self::Wide(digits) => Cow::Borrowed(digits),
        }
    }

    #[inline(always)]
    fn combine(
        &self,
        other: &Self,
        narrow: impl Fn(i128, i128) -> Option<i128>,
        wide: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        #[cold]
        fn slowly(a: &Digits, b: &Digits, wide: fn(&BigInt, &BigInt) -> BigInt) -> Digits {
            Digits::of(wide(&a.widened(), &b.widened()))
        }
        match (self, other) {
            (&Self::Narrow(a), &Self::Narrow(b)) => narrow(a, b).map(Self::Narrow),
            _ => None,
        }
        .unwrap_or_else(|| slowly(self, other, wide))
    }

    fn times(&self, other: &Self) -> Self {
        self.combine(other, i128::checked_mul, |a, b| a * b)
    }

    /// The value modulo 2^64.
    pub fn wrapped(&self) -> i64 {
        match self {
            Self::Narrow(digits) => *digits as i64,
            Self::Wide(digits) => (&**digits & BigInt::from(u64::MAX)).to_u64().unwrap_or(0) as i64,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Narrow(0))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        *self < Self::ZERO
    }
}

impl Add<&Digits> for &Digits {
    type Output = Digits;

    #[inline(always)]
    fn add(self, other: &Digits) -> Digits {
        self.combine(other, i128::checked_add, |a, b| a + b)
    }
}

impl Sub<&Digits> for &Digits {
    type Output = Digits;

    #[inline(always)]
    fn sub(self, other: &Digits) -> Digits {
        self.combine(other, i128::checked_sub, |a, b| a - b)
    }
}

impl Ord for Digits {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Narrow(a), Self::Narrow(b)) => a.cmp(b),
            _ => self.widened().cmp(&other.widened()),
        }
    }
}

impl PartialOrd for Digits {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The multiples of 10^-`decimals`, each of which is known by its [`Digits`].
#[derive(Clone, Copy)]
pub struct Grid {
    pub decimals: u32,
    /// The nearest double to one step.
    step: f64,
}

impl Grid {
    pub const INTEGERS: Self = Self {
        decimals: 0,
        step: 1.0,
    };

    pub fn new(decimals: u32) -> Self {
        let step = Number::from_scaled(1, decimals).to_f64();
        Self { decimals, step }
    }

    /// Makes this grid hold numbers of so many `decimals`, and keeps what the `values` stand for.
    pub fn refine<'a>(&mut self, decimals: u32, values: impl Iterator<Item = &'a mut Digits>) {
        if decimals > self.decimals {
            let power = Self::new(decimals - self.decimals).floor(&Number::from(1));
            (values.filter(|it| !it.is_zero())).for_each(|it| *it = it.times(&power));
            *self = Self::new(decimals);
        }
    }

    /// The greatest multiple that is at most `number`.
    #[inline]
    pub fn floor(self, number: &Number) -> Digits {
        let fits = number.decimals() <= self.decimals;
        match fits.then(|| number.to_scaled(self.decimals)) {
            Some(Some(digits)) => Digits::Narrow(digits),
            _ => self.floor_slowly(number),
        }
    }

    /// A number on the grid as a multiple modulo 2^64, which needs no wide product.
    #[inline(always)]
    pub fn wrapped(self, number: &Number) -> i64 {
        let power = TENS.get((self.decimals - number.decimals()) as usize);
        match number.to_scaled(number.decimals()).zip(power) {
            Some((digits, &power)) => (digits as i64).wrapping_mul(power),
            None => self.floor(number).wrapped(),
        }
    }

    fn floor_slowly(self, number: &Number) -> Digits {
        let decimals = number.decimals().max(self.decimals);
        let extra = decimals - self.decimals;
        if let (Some(digits), Some(power)) = (number.to_scaled(decimals), 10i128.checked_pow(extra))
        {
            return Digits::Narrow(digits.div_euclid(power));
        }
        let (digits, power) = (number.to_scaled_big(decimals), BigInt::from(10).pow(extra));
        Digits::of(match digits.sign() {
            Sign::Minus => (digits + 1) / power - 1,
            _ => digits / power,
        })
    }

    /// The same for the shortest decimal of a finite double.
    #[inline]
    pub fn floor_of(self, double: f64) -> Digits {
        match scaled_double(double, self.decimals) {
            Some(digits) => Digits::Narrow(digits),
            None => self.floor(&Number::try_from(double).expect("the double is finite")),
        }
    }

    /// The multiple that is nearest to a finite double, give or take a rounding of that double.
    #[inline]
    pub fn nearest(self, double: f64) -> Digits {
        let steps = double / self.step;
        match (steps.abs(), self.step.is_normal()) {
            (..1e18, true) => Digits::Narrow((steps.round() as i64).into()),
            (..1e38, true) => Digits::Narrow(steps as i128),
            _ => self.floor_of(double),
        }
    }

    #[inline]
    pub fn number(self, digits: &Digits) -> Number {
        match digits {
            Digits::Narrow(digits) => Number::from_scaled(*digits, self.decimals),
            Digits::Wide(digits) => Number::from_scaled_big((**digits).clone(), self.decimals),
        }
    }

    /// The sum of each amount times its multiple.
    pub fn weighted_sum(self, terms: &[(&Number, Digits)]) -> Number {
        let decimals = terms.iter().map(|it| it.0.decimals()).max().unwrap_or(0);
        let (amounts, mut sum) = (Self::new(decimals), Digits::ZERO);
        // Many amounts are equal, and the product of two narrow numbers may be wide.
        for run in terms.chunk_by(|a, b| a.0 == b.0) {
            let costs = run.iter().fold(Digits::ZERO, |sum, it| &sum + &it.1);
            sum = &sum + &costs.times(&amounts.floor(run[0].0));
        }
        Self::new(decimals + self.decimals).number(&sum)
    }

    /// A double within four roundings of the multiple.
    #[inline]
    pub fn double(self, digits: &Digits) -> f64 {
        let double = match digits {
            // A cast from 128 bits would be a call.
            Digits::Narrow(digits) => {
                let size = digits.unsigned_abs();
                let double = (size >> 64) as u64 as f64 * (1u128 << 64) as f64 + size as u64 as f64;
                double.copysign((digits >> 64) as i64 as f64)
            }
            Digits::Wide(digits) => digits.to_f64().unwrap_or(f64::INFINITY),
        };
        match double.is_finite() && self.step.is_normal() {
            true => double * self.step,
            false => self.number(digits).to_f64(),
        }
    }
}
